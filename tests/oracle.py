"""Counts straight from the definition, with none of the library's counting code."""

from collections import Counter
from functools import cache
from itertools import count

MOST_OBJECTS = 2500


def growth(rows):
    return max(rows[-1].total() / max(rows[-2].total(), 1), 2) if len(rows) > 1 else 2


@cache
def census(structure):
    """For each size that is quick to list, how many objects have each set of weights."""
    rows = []
    while not rows or (rows[-1].total() * growth(rows) < MOST_OBJECTS and len(rows) < 19):
        objects = structure.objects(len(rows))
        rows.append(Counter(frozenset(structure.weights(obj)) for obj in objects))
    return rows


def reach(structure):
    return len(census(structure)) - 1


def sequence(structure, present=(), absent=()):
    return [
        sum(n for weights, n in row.items() if set(present) <= weights and not weights & {*absent})
        for row in census(structure)
    ]


def rows(structure, start=1, step=1):
    """For each size, the counts by mex without zeros."""
    result = []
    for row in census(structure):
        result.append(Counter())
        for weights, n in row.items():
            result[-1][next(m for m in count(start, step) if m not in weights)] += n
    return [dict(row) for row in result]


def without_zeros(row):
    return {mex: n for mex, n in row.items() if n}
