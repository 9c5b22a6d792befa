"""Any sum over a product, from the statistic's automaton with each weight as a short fraction.

State: for each state of the automaton, what it adds to the sum, divided by G_T.
Step: one weight is an `AffineMap`, whose entries are the terms of its factor over all of it.
Cost: quasi-linear for a statistic that settles, after sqrt(N) rungs; and N^2 for the others.
See "Sums over products" in docs/methods/statistics.md.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from mexstat.algorithms.state_graph import StateGraph
from mexstat.algorithms.sweeps import SweepAlgorithm
from mexstat.constructions.products.kinds import NO_PARTS, WeightFactor
from mexstat.constructions.products.multisets import Unordered
from mexstat.constructions.products.sweep import ProductSweep
from mexstat.model.statistics import NO_STATISTIC
from mexstat.protocol.request import Columns, Request
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series import binary_splitting, sparse
from mexstat.series.binary_splitting import AffineMap
from mexstat.series.dense import divide
from mexstat.series.sparse import Terms

_TERM_SECONDS, _EDGE = 3e-6, Cost(25e-6, 1000)


class _GraphShape(NamedTuple):
    """The size of a state graph: its number of layers, last weight, states and edges."""

    weights: int
    last: int
    states: float
    edges: float


class SumByBinarySplitting(SweepAlgorithm):
    """Computes a sum as G_T times a product of transfer matrices, by binary splitting."""

    name = "fractions by halves"
    _may_stop = True

    def __init__(self, product: Unordered) -> None:
        super().__init__(partial(ProductSweep, product))
        self._product = product

    def takes(self, request: Request) -> bool:
        selection = request.selection
        has_work = selection.condition.present or selection.statistics != [NO_STATISTIC]
        return bool(has_work) and not (request.is_table or selection.needs_object)

    def counts(self, request: Request) -> Columns:
        size, ring, length = request.sizes[-1], request.ring, request.sizes.stop
        if not (graph := self._build_state_graph(request)).ends:
            return {}
        absent = request.fitting_selection.condition.absent

        def factor(weight: int) -> WeightFactor:
            return self._product.factor(weight) if weight and weight not in absent else NO_PARTS

        layers = list(_layers(graph, factor, size))[::-1]
        steps = iter(tracked(layers, len(layers)))
        (ratio,), denominator = binary_splitting.compose(layers, length, ring, partial(next, steps))
        avoiding, divisor = self._product.avoiding_fraction(size, absent, ring)
        series = divide(
            ratio.mul_low(avoiding, length), denominator.mul_low(divisor, length), length
        )
        return {0: ring.coefficients(series, length)[request.sizes.start :]}

    def _shape(self, request: Request) -> _GraphShape:
        """Estimate the size of the state graph, from the rungs that fit or from a trial run."""
        size, selection = request.sizes[-1], request.selection
        ladder, present = selection.ladder, selection.condition.present
        statistics = [one for one in selection.statistics if one != NO_STATISTIC]
        if any(one.last_weight(0, ladder) is None for one in statistics):
            graph = self._graph_size(request)
            return _GraphShape(size, size, graph.states, graph.edges / (size + 1))
        states = math.prod(1 if one.first_rung_below else one.number for one in statistics)
        fitting = request.bounds.fitting_rungs(
            size * min(states, size), ladder, request.value_count
        )
        rungs = min(len(fitting) + states, size) if statistics else 0
        last = min(max([ladder.rung(rungs), *present[-1:]]), size)
        states = min(states, size + 1)
        return _GraphShape(min(rungs + len(present), size), last, states, 2 * states)

    def cost(self, request: Request) -> Cost:
        size, product, ring = request.sizes[-1], self._product, request.ring
        count, last, states, edges = self._shape(request)
        numerator, denominator = product.widest_factor.fraction(size // max(last // 2, 1) + 4)
        terms = edges * (len(numerator) + len(denominator) + 2) / 3 + len(numerator) - 1
        repeats = max(one.repeats_needed for one in request.selection.statistics)
        degree = count * last / 2 * max(*numerator, *denominator, 1) * repeats
        bits = ring.bits(product.bits(size) * 0.7 + request.score_bits)
        addition = cost.series_product(size, bits).seconds / 160 if bits > 64 else size * 1.2e-9
        solving = addition * binary_splitting.addition_count(count, degree, states, terms, size)
        building = _TERM_SECONDS * count * terms + _EDGE.seconds * last * states
        series_held = (states + 2) ** (2 if count < size else 1)
        held = _EDGE.memory * last * edges + series_held * (size + 1) * (16 + bits / 4)
        avoiding = product.avoiding_cost(size, request.fitting_selection.condition.absent, ring)
        return Cost(solving + building, held) + avoiding + cost.residue_series(size, bits, 2)


def _least_sizes(graph: StateGraph) -> list[dict[int, int]]:
    """Return the least size with which each state is reached, before each weight and at the end."""
    least = [dict.fromkeys(graph.starts, 0)]
    for weight, edges in enumerate(graph.layers):
        reached: dict[int, int] = {}
        for source, pieces, target, _ in edges:
            size = least[-1][source] + weight * pieces.start
            reached[target] = min(reached.get(target, size), size)
        least.append(reached)
    return least


def _layers(
    graph: StateGraph, factor_of: Callable[[int], WeightFactor], size: int
) -> Iterator[AffineMap]:
    """Yield the graph's layers as affine maps, last first, and then the sum of the start states.

    Each state has a series: the total score of the objects through it, divided by G_T. The constant
    term is kept apart. The other terms are multiplied by x^(least size of the state) and divided by
    a power of x common to the layer, so that few of them are needed.
    """
    least = _least_sizes(graph)
    constants = defaultdict(int, {state: value for state, (_, value) in graph.ends.items()})
    # The place of each state that has a series, and the power of x that is taken out of them all.
    places: dict[int, int] = {}
    lowest = 0
    for weight, edges in reversed(list(enumerate(graph.layers))):
        factor, length = factor_of(weight), size // max(weight, 1) + 1
        most, before, after = min(factor.max_parts, length - 1), least[weight], least[weight + 1]
        reading = {e.source for e in edges if e.pieces.start or e.pieces.stop <= most}
        factor = factor if reading else NO_PARTS
        unsettled = reading | {e.source for e in edges if e.target in places}
        varying = sorted(state for state in unsettled if before[state] + weight <= size)
        start = min((before[state] for state in varying), default=0) + weight
        rows: dict[int, list[tuple[int, Terms]]] = {state: [] for state in varying}
        own = {state: defaultdict[int, int](int) for state in varying}
        earlier, denominator = defaultdict[int, int](int), factor.fraction(length)[0]
        for state, pieces, target, times in edges:
            earlier[state] += 0 if pieces.start else times * constants[target]
            if state in rows:
                ratio = factor.numerator(pieces, length)
                _add_multiple(own[state], ratio, times * constants[target])
                if target in places:
                    shift = before[state] - after[target]
                    rows[state].append((places[target], _substitute(ratio, times, weight, shift)))
        for state, terms in own.items():
            _add_multiple(terms, denominator, -earlier[state])
        if varying:
            sums = [_substitute(terms, 1, weight, before[s] - start) for s, terms in own.items()]
            shift = lowest - start if places else 0
            yield AffineMap(shift, list(rows.values()), sums, sparse.inflated(denominator, weight))
        constants, places, lowest = earlier, {state: at for at, state in enumerate(varying)}, start
    row = [(places[state], {0: times}) for state, times in graph.starts.items() if state in places]
    total = sum(times * constants[state] for state, times in graph.starts.items())
    yield AffineMap(0, [row], [{0: total} if total else {}], {0: 1})


def _substitute(terms: Terms, times: int, step: int, shift: int) -> Terms:
    """Return times * x^shift * p(x^step), for the polynomial p with these terms."""
    return {power * step + shift: times * value for power, value in terms.items() if value}


def _add_multiple(total: dict[int, int], terms: Terms, times: int) -> None:
    for power, value in terms.items() if times else ():
        total[power] += times * value
