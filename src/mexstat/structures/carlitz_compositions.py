"""Compositions in which neighbours differ, weighted by their parts."""

from collections.abc import Iterator
from itertools import count, pairwise
from typing import TYPE_CHECKING, Any

from flint import arb, fmpz_poly

from mexstat.constructions.walks.known import KnownWalk
from mexstat.constructions.walks.steps import Rules, Step
from mexstat.engine.definition import as_drawn
from mexstat.model.condition import Condition
from mexstat.model.errors import InputError, TooLargeError
from mexstat.model.integers import Integer, brief
from mexstat.notation.reading import numbers, row_reader, write_row
from mexstat.series.dense import coefficients, inverse
from mexstat.structures import sketches
from mexstat.structures.family import Family

if TYPE_CHECKING:
    from mexstat.asymptotics.leading_terms import Growth

_MOST_ABSENT = 200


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
    parts = numbers(value, "a Carlitz composition", "[1, 3, 1]", "part", least=1)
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
    below = [1] + [0] * n
    for part in set(range(1, n + 1)) - forbidden:
        for times in range(1, n // part + 1):
            below[times * part] += (-1) ** times
    return coefficients(inverse(fmpz_poly(below), n + 1), n + 1)


class _CarlitzWalk(KnownWalk):
    def leading_term(self, condition: Condition) -> "Growth":
        """Return the term from the pole of G_T, which a further absent weight moves outwards."""
        from mexstat.asymptotics.leading_terms import Exponential
        from mexstat.asymptotics.poles import where_one

        if len(absent := condition.absent) > _MOST_ABSENT:
            raise TooLargeError(
                f"This term is given for up to {_MOST_ABSENT} absent weights; name fewer."
            )

        def terms(point: arb) -> Iterator[tuple[arb, arb, arb]]:
            power = arb(1)
            for part in count(1):
                slope, power = part * power, power * point
                is_allowed, rest = int(part not in absent), (part + 1) * power / (1 - point) ** 2
                yield is_allowed * power / (1 + power), is_allowed * slope / (1 + power) ** 2, rest

        return Exponential(lambda: where_one(terms, (1 - 0.7**e for e in count(1))), "0", absent)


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
