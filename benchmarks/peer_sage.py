"""A mex table by listing in Sage. Prints the milliseconds, then every count, column by column."""

import sys
import time
from collections import Counter
from itertools import count

import sage.all__sagemath_combinat  # noqa: F401  # Sage's modules need this to be imported first.
from sage.combinat.composition import Compositions
from sage.combinat.dyck_word import DyckWords
from sage.combinat.set_partition import SetPartitions


def peak_heights(path):
    heights = path.heights()
    return {heights[peak + 1] for peak in path.peaks()}


FAMILIES = {
    "compositions": (Compositions, set),
    "dyck-paths": (DyckWords, peak_heights),
    "set-partitions": (SetPartitions, lambda blocks: set(map(len, blocks))),
}


def main(name, size):
    objects, weights = FAMILIES[name]
    began = time.perf_counter()
    rows = [
        Counter(next(m for m in count(1) if m not in found) for found in map(weights, objects(n)))
        for n in range(int(size) + 1)
    ]
    print(1000 * (time.perf_counter() - began))
    for mex in range(1, max(map(max, rows)) + 1):
        print(*(row[mex] for row in rows), sep="\n")
    print(flush=True)
    sys.stdin.read()


if __name__ == "__main__":
    main(*sys.argv[1:])
