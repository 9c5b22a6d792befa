"""The cost of a walk. A user's function cannot be seen into, so small sizes are extrapolated."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mexstat.constructions.walks.graph import WalkGraph
from mexstat.constructions.walks.steps import Rules, misused_room_error
from mexstat.constructions.walks.weight_codes import WeightCodes, avoiding_layers
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.extrapolation import (
    ENOUGH_WORK,
    TOO_MUCH_WORK,
    Extrapolation,
    OverBudgetError,
    extrapolated,
)


class PassSize(NamedTuple):
    """The numbers of states and steps that counting the walks goes through."""

    states: float
    edges: float
    # The entries of all layers, the most that are held at once, and the steps between them.
    entries: float
    held: float
    visits: float
    # The length of the largest count.
    bits: float

    def graph_cost(self) -> Cost:
        """Estimate building the graph."""
        return Cost(self.states * 6e-6 + self.edges * 2.5e-6, self.states * 700 + self.edges * 220)

    def pass_cost(self, bits: float) -> Cost:
        """Estimate one pass with integers of this length."""
        return cost.additions(self.visits * 1.6, bits * 1.5) + cost.storage(self.held, bits)

    def codes_cost(self, codes: float, is_kept: bool) -> Cost:
        """Estimate the cost of the graph and of one pass that keeps `codes` multisets per state."""
        held = cost.storage((self.entries if is_kept else self.held) * (codes + 2), self.bits + 600)
        return self.graph_cost() + Cost(self.visits * (0.7e-6 + codes * 0.12e-6)) + held


class WalkEstimates:
    """The extrapolated sizes of one walk's passes."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._plain, self._marked = Extrapolation(self._measure), Extrapolation(self._measure_codes)

    def pass_size(self, size: int) -> PassSize:
        """Estimate how large a pass up to this size is."""
        return PassSize(*self._plain(size)[1:7])

    def codes(self, size: int, cap: int) -> float:
        """Estimate the number of multisets of weights for one state, with repeats up to `cap`."""
        bits, reach = math.log2(self._marked(size)[1]), self._marked.largest_measured_size
        if size > reach:  # Small sizes pass for polynomial growth, so the bits follow a power law.
            earlier, last = (math.log2(self._marked(n)[1]) for n in (reach // 2, reach))
            bits = max(bits, extrapolated((earlier, last), size / reach, 0, 1.15 if earlier else 0))
        return cost.power_of_two(min(bits * (1 if cap == 1 else 1.4), self.pass_size(size).bits))

    def most_weights(self, size: int) -> float:
        """Estimate the largest number of different weights in one object."""
        return min(self._marked(size)[2], 1e6)

    def _measure(self, size: int) -> Sequence[float]:
        graph = WalkGraph(self._rules, size, TOO_MUCH_WORK)
        layers = list(avoiding_layers(graph, ()))
        self._check_room(graph, layers)
        entries = widest = visits = largest = 0
        for rest, layer in enumerate(layers):
            entries, widest = entries + len(layer), max(widest, len(layer))
            visits += sum(graph.steps_followed(rest, state) for state in layer)
            largest = max([largest, *layer.values()])
        held = min(entries, widest * (graph.max_step_size + 1))
        work, bits = visits + 8 * graph.edges, math.log2(largest + 1)
        return work, len(graph.numbers), graph.edges, entries, held, visits, bits

    def _check_room(self, graph: WalkGraph, layers: list[dict[int, int]]) -> None:
        """Refuse a step function that uses `room`, the size left, for more than pruning."""
        for state, number in graph.numbers.items() if graph.edges < ENOUGH_WORK else ():
            for rest in range(min(graph.size - graph.nearest[number], 8) + 1):
                steps = self._rules.outgoing_steps(state, rest)
                later = (
                    layers[rest - s.size].get(graph.numbers.get(s.state, -1), 0) for s in steps
                )
                count = sum(step.ways * one for step, one in zip(steps, later, strict=True))
                if count + (not rest and self._rules.may_end(state)) != layers[rest].get(number, 0):
                    raise misused_room_error(state)

    def _measure_codes(self, size: int) -> Sequence[float]:
        graph = WalkGraph(self._rules, size, TOO_MUCH_WORK)
        codes = WeightCodes(lambda weight: 1, ())
        visits = work = together = 1
        for rest, layer in enumerate(codes.layers(graph)):
            for state, by_code in layer.items():
                steps = graph.steps_followed(rest, state)
                visits, work = visits + steps, work + steps * len(by_code)
            together = max([together, *(code.bit_count() for code in layer.get(graph.start, ()))])
            if work > TOO_MUCH_WORK:
                raise OverBudgetError
        return work + 8 * graph.edges, work / visits, together
