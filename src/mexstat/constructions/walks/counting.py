"""The algorithms of every walk.

State: for each state of the walk and each size left, the ways to an end, told apart by the weights
that matter.
Step: put one step in front.
Cost: the steps times the size, times 2^k for k weights that matter.
See "Walks" in docs/methods/counting.md.
"""

import math
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice, zip_longest

from mexstat.algorithms.by_conditions import ByConditionsOf
from mexstat.algorithms.given_counts import UnboundedInclusionExclusion
from mexstat.algorithms.inclusion_exclusion import Forbidden
from mexstat.constructions.walks.estimates import PassSize, WalkEstimates
from mexstat.constructions.walks.graph import WalkGraph
from mexstat.constructions.walks.steps import Rules
from mexstat.constructions.walks.weight_codes import WeightCodes, avoiding_layers, count_by_subset
from mexstat.model.condition import Condition
from mexstat.model.selection import Selection
from mexstat.protocol.algorithm import Algorithm, AlgorithmOf
from mexstat.protocol.construction import MOST_LISTED, Construction
from mexstat.protocol.request import Column, Columns, Request
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import require

# Beyond any weight that a walk will have.
_INFINITE = 2**200


class Walks(Construction):
    """The base of the constructions of walks. Its methods merge all weights above their `top`."""

    name = "walk"
    has_polynomial_tables = False

    @abstractmethod
    def rules(self, top: int) -> Rules:
        """Return the walk's start, steps and ends."""

    @cached_property
    def estimates(self) -> WalkEstimates:
        return WalkEstimates(self.rules(0))

    def graph(self, size: int, top: int) -> WalkGraph:
        """Return the graph of all states up to this size."""
        return WalkGraph(self.rules(top), size)

    def pass_size(self, size: int, top: int) -> PassSize:
        """Estimate the work of counting all walks up to this size."""
        return self.estimates.pass_size(size)

    def codes(self, size: int, cap: int) -> float:
        """Estimate the number of multisets of weights for one state, with repeats up to `cap`."""
        return self.estimates.codes(size, cap)

    def most_rungs(self, size: int) -> float:
        """Estimate how many different weights one object of this size can have, plus one."""
        return self.estimates.most_weights(size) + 1

    def likely_rungs(self, size: int, rungs: range) -> range:
        return rungs[: math.ceil(self.most_rungs(size))]

    def bits(self, size: int) -> float:
        return self.pass_size(size, 0).bits

    def algorithms(self) -> Sequence[Algorithm]:
        return [PackedSubsets(self), WalkInclusionExclusion(self), WeightMultisetAlgorithm(self)]


class WalkInclusionExclusion(UnboundedInclusionExclusion[Walks]):
    """Inclusion-exclusion, with one pass over the graph for each G_T."""

    name = "one pass for each G_T"

    def count_where(self, sizes: range, condition: Condition) -> Column:
        if len(absent := condition.absent) > MOST_LISTED:
            weights = self._construction.graph(sizes[-1], condition.largest).weights
            absent = sorted(weight for weight in weights if weight in condition.absent)
        return super().count_where(sizes, Condition(condition.present, absent))

    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        graph, top = None, -1
        for forbidden in sets:
            if graph is None or max(forbidden, default=0) > top:
                top = max(forbidden, default=0)
                graph = self._construction.graph(sizes[-1], top)
            layers = avoiding_layers(graph, set(forbidden))
            yield [layer.get(graph.start, 0) for layer in layers][sizes.start :]

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        pass_size = self._construction.pass_size(sizes[-1], largest)
        return pass_size.graph_cost() * (1 / (weights + 1)) + pass_size.pass_cost(pass_size.bits)

    def most_rungs(self, size: int) -> float:
        return self._construction.most_rungs(size)


class PackedSubsets(ByConditionsOf[Walks]):
    """Counts for all subsets of the required weights at once, side by side in one long integer."""

    name = "sets of weights, packed"
    # It is not tried against its estimate, which sets how many weights it packs into one integer.
    is_extrapolated, may_be_tried = True, False

    def _rows(self, sizes: range, wanted: Sequence[int], absent: Sequence[int]) -> list[list[int]]:
        """Return, for each size, the numbers of walks by their least missing weight in `wanted`.

        Only the first few of `wanted` are tracked. More are added while some walk misses none.
        """
        size = sizes[-1]
        count = min(len(wanted), math.ceil(self._construction.most_rungs(size)))
        while True:
            tracked = wanted[:count]
            graph = self._construction.graph(size, Condition(tracked, absent).largest)
            rows = [
                [sum(digits[2**at - 1 :: 2 ** (at + 1)]) for at in range(count + 1)]
                for digits in islice(count_by_subset(graph, tracked, absent), sizes.start, None)
            ]
            if count == len(wanted) or not any(row[-1] for row in rows):
                return rows
            count = min(count + 2, len(wanted))
            more = self._cost(sizes, Condition(wanted[:count], absent))
            require(more, "This count", f"stay within size {size * 3 // 4}, or pass force=True")

    def _needs_too_many(self, sizes: range, condition: Condition) -> bool:
        """Whether the condition requires far more weights than an object of the last size has."""
        return len(condition.present) > 2 * (sizes[-1] + self._construction.most_rungs(sizes[-1]))

    def count_where(self, sizes: range, condition: Condition) -> Column:
        if self._needs_too_many(sizes, condition):
            weights = self._construction.graph(sizes[-1], condition.largest).weights
            if not all(weight in weights for weight in condition.present):
                return [0] * len(sizes)
            require(self.by_mex_cost(sizes, condition.present), "This count", "ask for less")
        return [row[-1] for row in self._rows(sizes, condition.present, condition.absent)]

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        return zip_longest(*self._rows(sizes, rungs, ()))

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        likely = (
            0
            if self._needs_too_many(sizes, condition)
            else self._construction.most_rungs(sizes[-1])
        )
        return self._cost(
            sizes, Condition(condition.present[: math.ceil(likely)], condition.absent)
        )

    def _cost(self, sizes: range, condition: Condition) -> Cost:
        pass_size = self._construction.pass_size(sizes[-1], condition.largest)
        digits = cost.power_of_two(len(condition.present))
        bits = digits * (pass_size.bits + 8)
        reading = cost.conversions(digits * len(sizes), pass_size.bits) + cost.storage(digits, 0)
        masks = cost.storage(len(condition.present) + 6, bits)
        passes = pass_size.pass_cost(pass_size.bits) + pass_size.pass_cost(bits)
        return pass_size.graph_cost() + passes + reading + masks

    def by_mex_cost(self, sizes: range, rungs: Sequence[int]) -> Cost:
        likely = rungs[: math.ceil(self._construction.most_rungs(sizes[-1]))]
        return self._cost(sizes, Condition(likely))


def _last_weight(selection: Selection) -> int:
    wanted = _INFINITE if selection.largest_value is None else selection.largest_value
    last = selection.statistic.last_weight(wanted, selection.ladder)
    return _INFINITE if last is None else last


class TrackedWeights:
    """What must be remembered of a walk's weights, to compute its statistics at the end."""

    def __init__(self, walks: Walks, size: int, selection: Selection) -> None:
        self._walks, self._size, self._selection = walks, size, selection
        # Each statistic, with the heaviest weight that it looks at.
        self._reach = [
            (one.statistic, _last_weight(one)) for one in (selection, *selection.filter_selections)
        ]
        self._last = max(last for _, last in self._reach)
        self._top = max(selection.condition.largest, self._last)

    def _cap(self, weight: int) -> int:
        """Return up to how many pieces of this weight must be counted."""
        ladder, present = self._selection.ladder, self._selection.condition.present
        read = (one.threshold(weight, ladder) for one, last in self._reach if weight <= last)
        return max([*read, int(weight in present)])

    def graph_and_codes(self) -> tuple[WalkGraph, WeightCodes]:
        """Return the walk's graph, and the `WeightCodes` that record the relevant weights."""
        codes = WeightCodes(self._cap, self._selection.condition.absent)
        return self._walks.graph(self._size, self._top), codes

    def cost(self, is_kept: bool) -> Cost:
        """Estimate the pass, with all of its layers kept or only the last few."""
        lowest = range(min(self._last, 100) + 1)
        rungs = self._selection.ladder.rungs(
            min(self._selection.ladder.count_up_to(self._last), 100)
        )
        weights = {*lowest, *rungs, *self._selection.condition.present[:100]}
        caps = [min(self._cap(weight), self._size + 1) for weight in weights]
        codes = cost.power_of_two(sum(math.log2(cap + 1) for cap in caps))
        codes = min(codes, self._walks.codes(self._size, max(caps))) if any(caps) else 1
        return self._walks.pass_size(self._size, self._top).codes_cost(codes, is_kept)


class WeightMultisetAlgorithm(AlgorithmOf[Walks]):
    """Counts the walks by which weights they have, and applies the statistic's definition."""

    name = "sets of weights"
    is_extrapolated = True

    def takes(self, request: Request) -> bool:
        return not (request.is_condition_or_mex or request.selection.needs_object)

    def _tracked(self, request: Request) -> TrackedWeights:
        return TrackedWeights(self._construction, request.sizes[-1], request.fitting_selection)

    def counts(self, request: Request) -> Columns:
        (graph, codes), sizes = self._tracked(request).graph_and_codes(), request.sizes
        columns = defaultdict[int, list[int]](lambda: [0] * len(sizes))
        for at, layer in enumerate(islice(codes.layers(graph), sizes.start, None)):
            for code, count in layer.get(graph.start, {}).items():
                if (value := request.selection.value_of(codes.weights(code))) is not None:
                    columns[value][at] += count
        return request.to_columns(columns.items())

    def cost(self, request: Request) -> Cost:
        return self._tracked(request).cost(is_kept=False)
