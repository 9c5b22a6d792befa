"""Time long sums over partitions modulo a prime, beside PARI/GP; and the command's start-up.

python benchmarks/partition_sums.py [peer] [reach] [start]
"""

import subprocess
import sys
import time
from functools import partial
from statistics import median

import numpy as np  # noqa: F401  # Loading it is start-up, which neither side counts.
from measuring import measure, rounded
from peers import HERE, run_peer, summarise

from mexstat import get_structure

Q = 1_000_003
BESIDE_PEER = [
    ("partitions", "mex", 10**5),
    ("distinct-partitions", "mex", 10**5),
    ("overpartitions", "mex", 30_000),
    ("partitions", "maex", 20_000),
]
KINDS = "distinct odd over coloured:3 regular:5 capped:2 capped:7 cubic pod ped"


def name_of(kind):
    word, colon, number = kind.partition(":")
    return f"{word}{'-' * (word != 'over')}partitions{colon}{number}"


def timed(name, statistic, size):
    call = partial(get_structure(name).sequence, statistic=statistic, moment=1, modulus=Q)
    return measure(partial(call, size), summarise, partial(call, 100))


def peer():
    print("| the sum of | PARI/GP, s | mexstat, s | ratio |\n|---|--:|--:|--:|")
    command = ["gp", "-qf", "-s", "1G", HERE / "partition_sums.gp"]
    for name, statistic, size in BESIDE_PEER:
        program = f"timed({name.replace('-', '')}{statistic}, {size}, {Q})\n"
        pairs = [(run_peer(command, program), timed(name, statistic, size)) for _ in range(5)]
        if any(theirs[2] != ours.summary[0] for theirs, ours in pairs):
            sys.exit(f"PARI/GP differs on {name}.")
        theirs, ours = (median(pair[side][0] for pair in pairs) for side in (0, 1))
        print(f"| {statistic}, {name}, to {size:,} | {rounded(theirs, ours, theirs / ours)} |")


def reach():
    print("| the sum of | s | MB |\n|---|--:|--:|")
    for name, statistic, size in [
        *(("partitions", statistic, 10**6) for statistic in ("mex", "chain:2", "nth:2")),
        *((name_of(kind), "mex", 10**6) for kind in KINDS.split()),
        ("partitions", "holes", 20_000),
        *(
            (name_of(kind), one, 20_000)
            for kind in ("over", "coloured:3")
            for one in ("maex", "holes")
        ),
    ]:
        run = timed(name, statistic, size)
        figures = rounded(run.seconds, run.resident / 1e6)
        print(f"| {statistic}, {name}, to {size:,} | {figures} |", flush=True)


def start():
    def seconds(*words):
        began = time.perf_counter()
        subprocess.run([sys.executable, *words], check=True, capture_output=True)
        return time.perf_counter() - began

    line = "count compositions 21 --mex 4"
    runs = [
        (seconds("-c", "import flint, click"), seconds("-m", "mexstat", *line.split()))
        for _ in range(40)
    ]
    least, ours = map(median, zip(*runs, strict=True))
    print(f"{line} takes {ours:.2f} s, {ours / least:.1f} times the import of FLINT and Click.")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (peer, reach, start)}
    for part in sys.argv[1:] or parts:
        parts[part]()
        print()
