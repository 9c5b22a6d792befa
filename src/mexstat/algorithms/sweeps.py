"""Any statistic on any construction: an automaton times a sweep of the weights, upwards."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING, Any

from flint import fmpq

from mexstat.algorithms.by_primes import by_primes, primes_cost
from mexstat.model.breakdown import Branch, Breakdown
from mexstat.protocol.route import Column, Score, Tallier
from mexstat.protocol.sampler import EmptyClassError, Sampler
from mexstat.protocol.sweep import State, Sweep, Vector, Ways
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom, whole_odds
from mexstat.runtime.progress import tracked
from mexstat.series.ring import Ring

if TYPE_CHECKING:
    from mexstat.series.fields import Field


def _live(sweep: Sweep, breakdown: Breakdown) -> tuple[float, float]:
    """Estimate the states of the automaton at a typical weight, and the columns."""
    statistic, rungs = breakdown.statistic, breakdown.ladder.count_up_to(sweep.top) + 1
    if statistic.settles:
        states = 1 if statistic.is_settled(1) else min(statistic.number, rungs)
        return states, min(rungs, (sweep.together + 1) * states, breakdown.width)
    columns = min(rungs, breakdown.width)
    return columns / 3, columns


def _wanted(breakdown: Breakdown, columns: float) -> float:
    return columns if breakdown.values is None else min(columns, len(breakdown.values))


class SweepModuloPrimes(Tallier):
    name = "sweep modulo primes"
    is_parallel = True

    def __init__(self, sweep: Callable[[int], Sweep]) -> None:
        self._sweep = sweep

    def tally(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Iterable[tuple[int, Column]]:
        columns = self._columns(sizes, breakdown)
        places = {column: (place, 1) for place, column in enumerate(columns)}
        return zip(columns, self._sums(sizes, breakdown, places, ring), strict=False)

    def scored(self, sizes: range, breakdown: Breakdown, ring: Ring, worth: Score) -> Column:
        columns = self._columns(sizes, breakdown)
        worths = ring.reduced(map(worth, columns)) if worth else [1] * len(columns)
        longest = max(map(abs, worths), default=0).bit_length()
        if not ring.modulus and longest > 64 + self._sweep(sizes[-1]).bits * len(columns):
            # Such factors would take more primes than a count for each column does.
            return super().scored(sizes, breakdown, ring, worth)
        places = {column: (0, factor) for column, factor in zip(columns, worths, strict=True)}
        return self._sums(sizes, breakdown, places, ring)[0]

    def _columns(self, sizes: range, breakdown: Breakdown) -> list[int]:
        lowest = breakdown.statistic.column(breakdown.statistic.start, 0)
        rungs = breakdown.ladder.count_up_to(self._sweep(sizes[-1]).top)
        return list(filter(breakdown.wants, range(lowest, lowest + rungs + 1)))

    def _sums(
        self, sizes: range, breakdown: Breakdown, places: "_Places", ring: Ring
    ) -> list[list[int]]:
        sweep = self._sweep(sizes[-1])
        bound = sweep.bound() * max([1, *(abs(factor) for _, factor in places.values())])
        work = partial(_swept, sweep, breakdown, places)
        rows = by_primes(work, sweep.size + 1, max(bound, 1), math.prod(sweep.shape), ring)
        return [row[sizes.start :] for row in rows]

    def tally_cost(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Cost:
        sweep = self._sweep(sizes[-1])
        return self._cost(sweep, breakdown, _wanted(breakdown, _live(sweep, breakdown)[1]), ring)

    def scored_cost(self, sizes: range, breakdown: Breakdown, ring: Ring, worth: Score) -> Cost:
        return self._cost(self._sweep(sizes[-1]), breakdown, 1, ring)

    def _cost(self, sweep: Sweep, breakdown: Breakdown, columns: float, ring: Ring) -> Cost:
        (states, _), (seconds, calls) = _live(sweep, breakdown), sweep.move_cost()
        moves, entries = 2 * states + columns / 2 + 1, sweep.shape[0] * sweep.shape[1]
        each = Cost(seconds * moves, entries * 8 * (6 * states + 2 * columns + 12))
        calls = (calls + 12 * sweep.top) * moves
        return primes_cost(
            sweep.size + 1, sweep.bits, entries, columns * sweep.size, each, ring, calls=calls
        )


# For each wanted column, the row of the result that it is added to, and a factor.
_Places = dict[int, tuple[int, int]]


def _swept(sweep: Sweep, breakdown: Breakdown, places: _Places, field: "Field") -> Vector:
    """Once a branch knows its column it joins all others of its row, which `column` then names."""

    def add(vectors: dict[Branch, Vector], branch: Branch, vector: Vector) -> None:
        vectors[branch] = field.reduce(vectors[branch] + vector) if branch in vectors else vector

    def settle(vectors: dict[Branch, Vector], column: int, vector: Vector) -> None:
        row, worth = places[column]
        if worth != 1:
            vector = field.reduce(
                field.times(field.factor(field.array([worth])[..., None]), vector)
            )
        add(vectors, Branch(None, row), vector)

    def feed(
        vectors: dict[Branch, Vector], fed: list[Branch], vector: Vector, is_live: bool
    ) -> None:
        for branch in fed:
            if is_live and branch.state is None:
                settle(vectors, branch.column, vector)
            else:
                add(vectors, branch, vector)

    vectors: dict[Branch, Vector] = {}
    first = field.zeros(*sweep.shape)
    first[:, 0, :1] = field.array([1])
    feed(vectors, breakdown.starts(), first, True)
    for weight in tracked(range(sweep.top + 1), sweep.top + 1):
        move, earlier, vectors = cache(partial(sweep.move, field, weight)), vectors, {}
        for branch, vector in earlier.items():
            for pieces, fed in breakdown.moves(branch, weight):
                if (moved := move(pieces)(vector)) is vector or moved.any():
                    feed(vectors, fed, moved, branch.state is not None)
    for branch in [branch for branch in vectors if branch.state is not None]:
        if (column := breakdown.ending(branch, sweep.top)) is not None:
            settle(vectors, column, vectors[branch])
    result = field.zeros(max((row for row, _ in places.values()), default=0) + 1, sweep.size + 1)
    if breakdown.condition.present and breakdown.condition.present[-1] > sweep.top:
        return result
    every = ((k, s) for k in range(sweep.shape[0]) for s in range(sweep.shape[1]))
    ends = [(*state, *end) for state in every if (end := sweep.ending(state))]
    ks, ss, sizes, ways = map(list, zip(*ends, strict=True))
    factors = field.factor(field.array(ways))
    for branch, vector in vectors.items():
        if branch.state is None:
            field.add_at(result[:, branch.column], sizes, field.times(factors, vector[:, ks, ss]))
    return field.reduce(result)


class SweepInIntegers(Tallier):
    """Slower, and independent of the arrays. It also keeps the layers that sampling retraces."""

    name = "sweep in integers"

    def __init__(self, sweep: Callable[[int], Sweep]) -> None:
        self._sweep = sweep

    def tally(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Iterable[tuple[int, Column]]:
        sweep = self._sweep(sizes[-1])
        columns: defaultdict[int, list[fmpq]] = defaultdict(lambda: [fmpq()] * (sweep.size + 1))
        for layer in _layers(sweep, breakdown):  # noqa: B007  # Only the last is needed.
            pass
        for (branch, state), ways in layer.items():
            column, end = breakdown.ending(branch, sweep.top), sweep.ending(state)
            if column is not None and end:
                columns[column][end[0]] += ways * end[1]
        return ((at, [n.numerator for n in row[sizes.start :]]) for at, row in columns.items())

    def tally_cost(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Cost:
        return _exact_cost(self._sweep(sizes[-1]), breakdown, 2)


def _exact_cost(sweep: Sweep, breakdown: Breakdown, layers: int) -> Cost:
    states, columns = _live(sweep, breakdown)
    branches = states + _wanted(breakdown, columns) / 2 + 1
    held = cost.storage(sweep.shape[0] * sweep.shape[1] * branches * layers, 2 * sweep.bits + 1000)
    return Cost(sweep.step_count * branches * (0.8e-6 + sweep.bits * 2e-9)) + held


_Node = tuple[Branch, State]


def _edges(
    sweep: Sweep, breakdown: Breakdown, node: _Node, weight: int
) -> Iterator[tuple[int, _Node, Ways]]:
    for pieces, fed in breakdown.moves(node[0], weight):
        for used, state, ways in sweep.steps(node[1], weight, pieces):
            for branch in fed:
                yield used, (branch, state), ways


def _layers(sweep: Sweep, breakdown: Breakdown) -> Iterator[dict[_Node, Any]]:
    """The ways to each node, before any weight and after each."""
    yield (layer := {(branch, (0, 0)): 1 for branch in breakdown.starts()})
    for weight in tracked(range(sweep.top + 1), sweep.top + 1):
        earlier, layer = layer, defaultdict[_Node, Any](int)
        for node, count in earlier.items():
            for _, reached, ways in _edges(sweep, breakdown, node, weight):
                layer[reached] += count * ways
        yield layer


def sampler(sweep: Sweep, breakdown: Breakdown) -> Sampler[Any]:
    """Count the ways to finish from each node, and draw a path by them."""

    def prepare() -> Callable[[ExactRandom], Any]:
        layers = list(_layers(sweep, breakdown))
        for branch, state in layers[-1]:
            size, ways = sweep.ending(state) or (None, 0)
            is_wanted = size == sweep.size and breakdown.ending(branch, sweep.top) is not None
            layers[-1][branch, state] = ways if is_wanted else 0

        def options(node: _Node, weight: int) -> list[tuple[tuple[int, _Node], Ways]]:
            edges, later = _edges(sweep, breakdown, node, weight), layers[weight + 1]
            return [((used, to), ways * later[to]) for used, to, ways in edges if later[to]]

        for weight in reversed(range(sweep.top + 1)):
            layers[weight] = {n: sum(w for _, w in options(n, weight)) for n in layers[weight]}
        if not any(layers[0].values()):
            raise EmptyClassError

        odds = lru_cache(maxsize=4096)(lambda *at: whole_odds(options(*at)))

        def draw(random: ExactRandom) -> Any:
            node, path = random.choose(layers[0].items()), []
            for weight in range(sweep.top + 1):
                used, node = random.pick(*odds(node, weight))
                path.append((used, node[1]))
            return sweep.drawn(path, random)

        return draw

    tables = _exact_cost(sweep, breakdown, sweep.top + 2) * 2
    return Sampler(tables, Cost(30e-6 * (sweep.size + 1)), prepare)
