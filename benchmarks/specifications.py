"""Time one-line structures: beside PARI/GP, as they grow, and beside the built-in families.

python benchmarks/specifications.py [peer] [growth] [shapes]
"""

import subprocess
import sys
from functools import partial
from pathlib import Path

from measuring import measure, rounded

from mexstat import Specification, get_structure

UNORDERED = Specification("unlabelled: T = Z * Piece(MSet(T), count)")
ROOTED = Specification("labelled: T = Z * Piece(Set(T), count)")
SHAPES = [
    ("partitions", "unlabelled: P = MSet(Piece(Seq(Z, 1..)))", 10_000),
    ("compositions", "unlabelled: C = Seq(Piece(Seq(Z, 1..)))", 500),
    ("set-partitions", "labelled: S = Set(Piece(Set(Z, 1..)))", 500),
    ("plane-trees", "unlabelled: T = Z * Piece(Seq(T), count)", 400),
]


def peer():
    command = ["gp", "-qf", "-s", "1G", Path(__file__).with_suffix(".gp")]
    done = subprocess.run(command, input="bymex(5, 1000)", text=True, capture_output=True)
    milliseconds, *terms = map(int, done.stdout.split())
    ours = measure(partial(UNORDERED.sequence, 1000, mex=5), list)
    if ours.summary != terms:
        sys.exit("PARI/GP differs.")
    print("| PARI/GP, s | mexstat, s | ratio |\n|--:|--:|--:|")
    print(f"| {rounded(milliseconds / 1000, ours[0], milliseconds / 1000 / ours[0])} |")


def growth():
    print("| request | s | MB |\n|---|--:|--:|")
    for size in 300, 1000, 3000:
        run = measure(partial(UNORDERED.sequence, size, mex=5))
        print(
            f"| unordered trees with mex 5, to {size} | {rounded(run[0], run[1] / 1e6)} |",
            flush=True,
        )
    run = measure(partial(ROOTED.table, 200))
    print(f"| the table of rooted labelled trees, to 200 | {rounded(run[0], run[1] / 1e6)} |")


def shapes():
    print("| table | built in, s | in one line, s | ratio |\n|---|--:|--:|--:|")
    for name, text, size in SHAPES:
        built_in, typed = (
            measure(partial(one.table, size))[0]
            for one in (get_structure(name), Specification(text))
        )
        print(f"| {name}, to {size:,} | {rounded(built_in, typed, typed / built_in)} |", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ("peer", "growth", "shapes"):
        globals()[part]()
