"""Counts straight from the definition, with none of the library's counting code."""

from collections import Counter
from functools import cache

MOST_OBJECTS = 2500


def growth(rows):
    return max(rows[-1].total() / max(rows[-2].total(), 1), 2) if len(rows) > 1 else 2


@cache
def census(structure):
    """For each size that is quick to list, how many objects have each multiset of weights."""
    rows = []
    while not rows or (rows[-1].total() * growth(rows) < MOST_OBJECTS and len(rows) < 19):
        objects = structure.objects(len(rows))
        rows.append(Counter(tuple(sorted(structure.weights(obj))) for obj in objects))
    return rows


def reach(structure):
    return len(census(structure)) - 1


def meets(weights, present, absent):
    return set(present) <= set(weights) and not any(weight in absent for weight in weights)


def value(name, weights, start=1, step=1):
    """Each statistic in the words of its definition."""
    kind, _, digits = name.partition(":")
    if kind == "pieces":
        tests = {"": lambda w: True, "2..": lambda w: w >= 2, "0,3": lambda w: w in (0, 3)}
        return sum(map(tests[digits], weights))
    number, top, ones = int(digits or 1), max(weights, default=0), weights.count(1)
    rungs = range(start, top + start + (2 * number + 2) * step, step)
    there, missing = [r for r in rungs if r in weights], [r for r in rungs if r not in weights]

    def is_run(first):
        return all(first + i * step in missing for i in range(number))

    def maex():
        ends = (r + (number - 1) * step for r in missing if is_run(r))
        return max((r for r in ends if there and r < there[-1]), default=0)

    return {
        "mex": lambda: missing[0],
        "gap": lambda: next(r for r in rungs if weights.count(r) < number),
        "chain": lambda: next(filter(is_run, missing)),
        "nth": lambda: missing[number - 1],
        "maex": maex,
        "distinct": lambda: len(there),
        "holes": lambda: sum(there[0] < r < there[-1] for r in missing) if there else 0,
        "largest": lambda: top,
        "smallest": lambda: min(weights, default=0),
        "spt": lambda: weights.count(min(weights, default=0)),
        "rank": lambda: top - len(weights),
        "crank": lambda: len([w for w in weights if w > ones]) - ones if ones else top,
        "above": lambda: len([w for w in weights if w > next(filter(is_run, missing))]),
    }[kind]()


def sequence(structure, present=(), absent=()):
    return [
        sum(n for weights, n in row.items() if meets(weights, present, absent))
        for row in census(structure)
    ]


def rows(structure, start=1, step=1, statistic="mex", present=(), absent=()):
    """For each size, the counts by mex without zeros."""
    result = []
    for row in census(structure):
        result.append(Counter())
        for weights, n in row.items():
            if meets(weights, present, absent):
                result[-1][value(statistic, weights, start, step)] += n
    return [dict(row) for row in result]


def without_zeros(row):
    return {mex: n for mex, n in row.items() if n}
