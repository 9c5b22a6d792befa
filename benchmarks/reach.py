"""The largest requests beside those a tenth of their size, and the gain from a second core.

python benchmarks/reach.py [growth] [cores]
"""

import math
import subprocess
import sys
import time
from functools import partial
from statistics import median

from measuring import measure

from mexstat import get_structure

MEX_5 = {"mex": 5}
REQUESTS = [
    ("table", "dyck-paths", 400, {}),
    ("table", "compositions", 2000, {}),
    ("table", "plane-trees", 600, {}),
    ("table", "set-partitions", 2500, {}),
    ("sequence", "partitions", 10_000, MEX_5),
    ("sequence", "compositions", 10_000, MEX_5),
    ("sequence", "inversion-sequences", 10_000, MEX_5),
    ("sequence", "dyck-paths", 10_000, MEX_5),
    ("sequence", "plane-trees", 10_000, MEX_5),
    ("sequence", "set-partitions", 5000, MEX_5),
    ("sequence", "partitions", 10**6, {"mex": 3, "modulus": 5}),
]
COMMANDS = [
    "count polyominoes 12 --mex 3",
    "table polyominoes 12",
    "count dyck-paths 20000 --mex 7",
]


def growth():
    print("| request | s | MB | at a tenth: s | MB | exponent of the time |")
    print("|---|--:|--:|--:|--:|--:|")
    for request, name, size, options in REQUESTS:
        call = partial(getattr(get_structure(name), request), **options)
        large, small = measure(partial(call, size)), measure(partial(call, size // 10))
        label = ", ".join([f"{request} {name} {size}", *(f"{k} {v}" for k, v in options.items())])
        figures = " | ".join(f"{m.seconds:.2g} | {m.resident / 1e6:.0f}" for m in (large, small))
        print(
            f"| {label} | {figures} | {math.log10(large.seconds / small.seconds):.1f} |", flush=True
        )


def wall_time(line):
    began = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "mexstat", *line.split()], stdout=subprocess.DEVNULL, check=True
    )
    return time.perf_counter() - began


def cores():
    print("| command | s | with `--jobs 2`, s | ratio |")
    print("|---|--:|--:|--:|")
    for line in COMMANDS:
        pairs = [(wall_time(line), wall_time(f"{line} --jobs 2")) for _ in range(11)]
        alone, shared = map(median, zip(*pairs, strict=True))
        # The two runs of a pair meet the machine at much the same speed.
        ratio = median(one / two for one, two in pairs)
        print(f"| `{line}` | {alone:.2f} | {shared:.2f} | {ratio:.2f} |", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ["growth", "cores"]:
        {"growth": growth, "cores": cores}[part]()
        print()
