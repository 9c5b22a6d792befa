"""Integer compositions, weighted by their parts."""

from collections.abc import Iterator
from itertools import groupby
from random import Random
from typing import Any

from mexstat.constructions.least_sizes import weights_are_multiplicities
from mexstat.constructions.walks.known import KnownWalk
from mexstat.constructions.walks.steps import Rules, Step
from mexstat.constructions.words import SequenceOf
from mexstat.notation.reading import numbers, row_reader, write_row
from mexstat.structures import sketches
from mexstat.structures.family import Family, as_drawn, row_of_weights
from mexstat.structures.multiplicities import (
    BY_MULTIPLICITY,
    of_each,
    parts_placed,
    smallest_part_first,
)


def compositions(n: int) -> Iterator[tuple[int, ...]]:
    """Yield the compositions of size n in lexicographic order."""
    parts = [1] * n
    while True:
        yield tuple(parts)
        if len(parts) < 2:
            return
        last = parts.pop()
        parts[-1] += 1
        parts += [1] * (last - 1)


def _composition(value: Any) -> tuple[int, ...]:
    return numbers(value, "a composition", "[1, 3, 1]", "part", least=1)


def runs(parts: tuple[int, ...]) -> list[tuple[int, ...]]:
    return [tuple(run) for _, run in groupby(parts)]


def _next_runs(last: int, room: int) -> Iterator[Step]:
    for part in range(1, room + 1):
        for times in range(1, room // part + 1) if part != last else ():
            yield Step(part, part * times, (times,), part)


def _run_series(forbidden: frozenset[int], x: Any) -> Any:
    from sympy import Sum, oo
    from sympy.abc import k

    run = x**k / (1 - x**k) - sum(x ** (k * t) for t in forbidden if t)
    return 1 / (1 - Sum(run / (1 + run), (k, 1, oo)))


def _shuffled(steps: list[Step], random: Random) -> tuple[int, ...]:
    parts = parts_placed(steps)
    return tuple(random.sample(parts, len(parts)))


_ROWS: dict[str, Any] = dict(
    size_name="sum",
    size=sum,
    objects=compositions,
    read=row_reader(_composition),
    write=write_row,
    total=lambda n: 2 ** max(n - 1, 0),
)


class Compositions(Family):
    """Compositions of n, as tuples of positive parts.

    A part weighs its value, or each different part how often it occurs, or a maximal run of equal
    parts its length.

    >>> Compositions().mex((1, 4, 2))
    3
    """

    name = "compositions"
    in_words = "compositions of n"
    definitions = {
        "part": dict(
            _ROWS,
            in_words="a part",
            weights=tuple,
            sketch=sketches.bars,
            construction=SequenceOf(),
            build=row_of_weights,
        ),
        "multiplicity": dict(
            _ROWS | BY_MULTIPLICITY,
            sketch=lambda sketch, parts: sketches.bars(sketch, parts, of_each(parts)),
            construction=KnownWalk(
                smallest_part_first(is_ordered=True), weights_are_multiplicities, _shuffled
            ),
            build=as_drawn,
        ),
        "run-length": dict(
            _ROWS,
            in_words="the length of a maximal run of equal parts",
            pieces=runs,
            weights=lambda parts: list(map(len, runs(parts))),
            sketch=lambda sketch, parts: sketches.bars(
                sketch, parts, [len(run) for run in runs(parts) for _ in run]
            ),
            construction=KnownWalk(
                Rules(0, _next_runs),
                build=lambda steps, random: tuple(parts_placed(steps)),
                series=_run_series,
            ),
            build=as_drawn,
        ),
    }
