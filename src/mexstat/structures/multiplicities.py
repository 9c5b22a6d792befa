"""Partitions and compositions whose pieces are their groups of equal parts, counted as walks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import comb
from random import Random
from typing import Any

from mexstat.constructions.least_sizes import least_size_by_multiplicities
from mexstat.constructions.walks.known import KnownWalk
from mexstat.constructions.walks.steps import Rules, Step
from mexstat.engine.definition import as_drawn
from mexstat.structures import sketches

# The next part to try, the parts so far if their order matters, and whether one was just placed.
_RunState = tuple[int, int, bool]

_BY_MULTIPLICITY: dict[str, Any] = {
    "in_words": "the multiplicity of a part",
    "pieces": lambda parts: Counter(parts).keys(),
    "weights": lambda parts: list(Counter(parts).values()),
}


def _multiplicities(parts: Sequence[int]) -> list[int]:
    """Return the multiplicity of each part in turn."""
    return list(map(Counter(parts).__getitem__, parts))


def _smallest_part_first(is_ordered: bool) -> Rules:
    """Return the rules that build an object by adding all copies of 1, then of 2, and so on."""

    def steps(state: _RunState, room: int) -> Iterator[Step]:
        part, placed, _ = state
        if part < room:
            yield Step((part + 1, placed, False), 0)
        for times in range(1, room // part + 1):
            after, ways = placed + times * is_ordered, comb(placed + times, times)
            yield Step((part + 1, after, True), part * times, (times,), part, ways)

    return Rules((1, 0, True), steps, lambda state: state[2])


def _parts_placed(steps: list[Any]) -> list[int]:
    """Return the parts that a list of steps from `_smallest_part_first` adds."""
    return [step.label for step in steps for times in step.weights for _ in range(times)]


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


def _random_composition(steps: list[Step], random: Random) -> tuple[int, ...]:
    parts = _parts_placed(steps)
    return tuple(random.sample(parts, len(parts)))


def _multiplicity_series(forbidden: frozenset[int], x: Any) -> Any:
    from sympy import Product, oo
    from sympy.abc import k

    return Product(1 / (1 - x**k) - sum(x ** (k * t) for t in forbidden if t), (k, 1, oo))


# What these weights add to the definition of a family.
OF_PARTITIONS: dict[str, dict[str, Any]] = {
    "multiplicity": dict(
        _BY_MULTIPLICITY,
        sketch=lambda sketch, parts: sketches.rows(
            sketch, [*zip(parts, _multiplicities(parts), strict=True)]
        ),
        construction=KnownWalk(
            _smallest_part_first(is_ordered=False),
            least_size_by_multiplicities,
            lambda steps, random: tuple(_parts_placed(steps)[::-1]),
            _multiplicity_series,
        ),
        build=as_drawn,
    ),
}
OF_COMPOSITIONS: dict[str, dict[str, Any]] = {
    "multiplicity": dict(
        _BY_MULTIPLICITY,
        sketch=lambda sketch, parts: sketches.bars(sketch, parts, _multiplicities(parts)),
        construction=KnownWalk(
            _smallest_part_first(is_ordered=True), least_size_by_multiplicities, _random_composition
        ),
        build=as_drawn,
    ),
    "run-length": dict(
        in_words="the length of a maximal run of equal parts",
        pieces=runs,
        weights=lambda parts: list(map(len, runs(parts))),
        sketch=lambda sketch, parts: sketches.bars(
            sketch, parts, [len(run) for run in runs(parts) for _ in run]
        ),
        construction=KnownWalk(
            Rules(0, _next_runs),
            build=lambda steps, random: tuple(_parts_placed(steps)),
            series=_run_series,
        ),
        build=as_drawn,
    ),
}
