"""Compositions in which neighbours differ, weighted by their parts."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from flint import fmpz_poly

from mexstat.constructions.walks.known import KnownWalk
from mexstat.constructions.walks.steps import Rules, Step
from mexstat.engine.definition import as_drawn
from mexstat.model.condition import Condition
from mexstat.model.errors import InputError
from mexstat.model.integers import Integer, brief
from mexstat.notation.reading import read_row, row_reader, write_row
from mexstat.protocol.formulas import Formulas
from mexstat.series.dense import coefficients, inverse
from mexstat.structures import sketches
from mexstat.structures.family import Family


def carlitz_compositions(n: int) -> Iterator[tuple[int, ...]]:
    """Yield the Carlitz compositions of size n in lexicographic order."""
    parts: list[int] = []
    rest, part = n, 1
    while True:
        if (part := part + (parts[-1:] == [part])) <= rest:
            parts.append(part)
            rest, part = rest - part, 1
            continue
        if not rest:
            yield tuple(parts)
        if not parts:
            return
        rest, part = rest + parts[-1], parts.pop() + 1


@row_reader
def _read(value: Any) -> tuple[int, ...]:
    parts = read_row(value, "a Carlitz composition", "[1, 3, 1]", "part", least=1)
    for position, (before, part) in enumerate(pairwise(parts), start=2):
        if part == before:
            raise InputError(
                f"Neighbours must differ, but position {position} repeats {brief(part)}."
            )
    return parts


def _steps(last: int, room: int) -> Iterator[Step]:
    return (Step(part, part, (part,), part) for part in range(1, room + 1) if part != last)


def _series(forbidden: frozenset[int], x: Any) -> Any:
    from sympy import Sum, oo
    from sympy.abc import k

    every = Sum(x**k / (1 + x**k), (k, 1, oo))
    return 1 / (1 - every + sum(x**w / (1 + x**w) for w in forbidden if w))


def _counts(forbidden: frozenset[int], n: int) -> list[Integer]:
    denominator = [1] + [0] * n
    for part in set(range(1, n + 1)) - forbidden:
        for times in range(1, n // part + 1):
            denominator[times * part] += (-1) ** times
    return coefficients(inverse(fmpz_poly(denominator), n + 1), n + 1)


class _CarlitzWalk(KnownWalk):
    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.constructions.words.carlitz import CarlitzFormulas

        return CarlitzFormulas(_series, condition)


class CarlitzCompositions(Family):
    """Compositions of n with no two equal parts side by side. A part weighs its value.

    >>> CarlitzCompositions().sequence(6, mex=3)
    [0, 0, 0, 2, 1, 1, 2]
    """

    name = "carlitz-compositions"
    in_words = "Carlitz compositions of n"
    definitions = {
        "part": dict(
            in_words="a part",
            size_name="sum",
            size=sum,
            objects=carlitz_compositions,
            weights=tuple,
            read=_read,
            write=write_row,
            sketch=sketches.bars,
            construction=_CarlitzWalk(Rules(0, _steps), series=_series),
            avoiding_counts=_counts,
            build=as_drawn,
            total=lambda n: _counts(frozenset(), n)[n],
        )
    }
