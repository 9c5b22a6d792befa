"""Time whole tables exactly, modulo a prime, and on two cores.

    python benchmarks/tables.py [exact] [residues] [cores] [largest]

The outputs of each pair must be equal. `cores` needs the extra `cluster`.
"""

import hashlib
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from measuring import measure, rounded

from mexstat import get_structure

TABLES = {"dyck-paths": 400, "plane-trees": 600, "compositions": 2000, "set-partitions": 2500}
PRIMES = [1_000_003, 2**31 - 1, 2**61 - 1]


def peak():
    """Operations per second in one large product of matrices."""
    import numpy as np

    square = np.ones((2000, 2000))
    runs = (measure(partial(np.matmul, square, square)).seconds for _ in range(5))
    return 2 * len(square) ** 3 / min(runs)


def exact():
    from mexstat.algorithms.by_primes import primes_for

    print("| table | s |\n|---|--:|")
    for name, size in TABLES.items():
        table = get_structure(name).table
        seconds = measure(partial(table, size), warm_up=partial(table, 200)).seconds
        print(f"| {name} {size} | {rounded(seconds)} |", flush=True)
        if name == "dyck-paths":  # Only the products that are not zero count.
            rate = len(primes_for(size, 4**size)) * size**4 / 24 / seconds
    best = peak()
    print(f"\nThe Dyck table reaches {rate / best:.0%} of the peak of {best / 1e9:.0f} GFLOPS.")


def residues():
    print("| table |", *(f"{q.bit_length()} bits |" for q in PRIMES))
    print("|---|" + "--:|" * len(PRIMES))
    for name, size in TABLES.items():
        table = partial(get_structure(name).table, size)
        runs = [
            measure(partial(table, modulus=q), list, partial(table.func, 200))
            for q in (None, *PRIMES)
        ]
        for q, run in zip(PRIMES, runs[1:], strict=True):
            rows = zip(run.summary, runs[0].summary, strict=True)
            if any(row[mex] != count % q for row, exact in rows for mex, count in exact.items()):
                sys.exit(f"The residues of {name} differ.")
        ratios = (runs[0].seconds / run.seconds for run in runs[1:])
        print(f"| {name} {size} | {rounded(*ratios)} |", flush=True)


def command(line):
    """Its seconds, the largest resident memory of any of its processes, and a digest."""
    with tempfile.TemporaryDirectory() as folder:
        path, began = Path(folder, "out.csv"), time.perf_counter()
        words = [sys.executable, "-m", "mexstat", *line.split(), "--output", path]
        _, status, usage = os.wait4(subprocess.Popen(words).pid, 0)
        if status:
            sys.exit(f"{line} failed.")
        seconds = time.perf_counter() - began
        return seconds, usage.ru_maxrss * 1024, hashlib.sha256(path.read_bytes()).digest()


def cores():
    from distributed import LocalCluster

    print("| command | s | `--jobs 2`, s | ratio | two Dask workers, s | ratio |")
    print("|---|--:|--:|--:|--:|--:|")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    for line in ("table dyck-paths 650", "table set-partitions 2500", "table polyominoes 13"):
        runs = [command(line), command(f"{line} --jobs 2")]
        with LocalCluster(n_workers=2, **options) as cluster:
            runs.append(command(f"{line} --scheduler {cluster.scheduler_address}"))
        (one, jobs, dask), _, digests = zip(*runs, strict=True)
        if len(set(digests)) > 1:
            sys.exit(f"The outputs of {line} differ.")
        print(f"| `{line}` | {rounded(one, jobs, one / jobs, dask, one / dask)} |", flush=True)


def largest():
    seconds, memory, _ = command(line := "table dyck-paths 1000 --jobs 2")
    print(f"{line}: {seconds:.0f} s, and {memory / 1e6:.0f} MB in its largest process.")


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    parts = {part.__name__: part for part in (exact, residues, cores, largest)}
    for name in sys.argv[1:] or parts:
        parts[name]()
        print()
