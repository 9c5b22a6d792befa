"""Time the library beside a plain prototype on python-flint, without printing.

    python benchmarks/targets.py

The prototype's seconds were measured on the machine named in docs/performance.md, so the ratios
mean something only on a machine like it.
"""

from functools import partial
from statistics import median

from measuring import measure

from mexstat import get_structure

PROTOTYPE_SECONDS = {
    ("table", "partitions", 10_000): 2.2,
    ("table", "inversion-sequences", 1000): 4,
    ("table", "set-partitions", 1000): 6,
    ("table", "compositions", 300): 0.4,
    ("table", "compositions", 1000): 11,
    ("table", "dyck-paths", 100): 0.6,
    ("table", "dyck-paths", 200): 10,
    ("table", "plane-trees", 200): 2.3,
    ("table", "plane-trees", 300): 10,
    ("sequence", "compositions", 10_000): 0.6,
    ("count", "partitions", 10**9): 0.3,
    ("count", "compositions", 10**6): 2.2,
    ("count", "plane-trees", 10**4): 4.3,
}


def main():
    print("| request | mexstat, s | prototype, s | times faster | memory, MB |")
    print("|---|--:|--:|--:|--:|")
    for (request, name, size), target in PROTOTYPE_SECONDS.items():
        options = {} if request == "table" else {"mex": 5}
        call = partial(getattr(get_structure(name), request), size, **options)
        times, _, memories, _ = zip(*(measure(call) for _ in range(3)), strict=True)
        label = f"{request} {name} {size}" + (", mex 5" if options else "")
        seconds, megabytes = median(times), max(memories) / 1e6
        print(f"| {label} | {seconds:.2f} | {target} | {target / seconds:.1f} | {megabytes:.0f} |")


if __name__ == "__main__":
    main()
