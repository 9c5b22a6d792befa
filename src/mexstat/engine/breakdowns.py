"""Requests by any statistic, and what the routes for conditions can do for them."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from operator import add, sub
from typing import Any

from mexstat.engine.planning import ColumnRequest, Request, TableRequest, shared
from mexstat.model.breakdown import Breakdown
from mexstat.model.condition import Condition
from mexstat.model.number_sets import BEYOND_REACH
from mexstat.model.results import Counts
from mexstat.protocol.construction import Construction
from mexstat.protocol.route import Algorithm, ByConditions, Column, Score, Tallier
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import require
from mexstat.series.ring import INTEGERS, Ring

summands = lru_cache(maxsize=8)(Breakdown.summands)


def _reduced(request: Request[Any], breakdown: Breakdown, route: Tallier) -> Breakdown | None:
    """Without the weights that cannot occur, or None if no object can."""
    whole = ColumnRequest(request.construction, request.sizes, breakdown.condition)
    fitting, condition = whole.reduced
    reduced = replace(breakdown, condition=condition)
    # An absent weight may be what lets the automaton settle.
    return None if not fitting else reduced if route.offers(reduced) else breakdown


def _accepts(route: Algorithm, breakdown: Breakdown) -> bool:
    return isinstance(route, Tallier) and route.offers(breakdown)


@dataclass(frozen=True)
class SumRequest(Request[Counts]):
    """The wanted objects, each counted by its worth."""

    breakdown: Breakdown
    worth: Score
    moment: int = 0

    @property
    def is_void(self) -> bool:
        return ColumnRequest(self.construction, self.sizes, self.breakdown.condition).is_void

    def accepts(self, route: Algorithm) -> bool:
        return _accepts(route, self.breakdown)

    def cost(self, route: Tallier) -> Cost:
        size, breakdown = self.sizes[-1], _reduced(self, self.breakdown, route)
        if breakdown is None:
            return cost.storage(len(self.sizes), 0)
        largest = breakdown.scale.rung(min(size + breakdown.statistic.number, breakdown.width) + 2)
        bits = self.moment * math.log2(largest)
        work = shared(route, route.scored_cost(self.sizes, breakdown, self.ring, self.worth))
        longer = 1 + self.ring.bits(bits) / (self.construction.bits(size) + 64)
        powers = cost.multiplications(math.sqrt(size) + 4, bits, bits)
        return work * longer + powers + self._result_cost(self.sizes, 1, bits)

    def answer(self, route: Tallier) -> Counts:
        if (work := _reduced(self, self.breakdown, route)) is None:
            return Counts([0] * len(self.sizes))
        sums = route.scored(self.sizes, work, self.ring, self.worth)
        return Counts(self.ring.reduced(map(int, sums)))


@dataclass(frozen=True)
class TallyRequest(TableRequest):
    """A table by any statistic, among the objects that meet a condition."""

    whole: Breakdown | None = None

    @cached_property
    def breakdown(self) -> Breakdown:
        assert self.whole
        values = range(self.whole.scale.rung(self.width - 1) + 1) if self.is_cut else None
        return replace(self.whole, values=values)

    @cached_property
    def _columns(self) -> int:
        """No object lies beyond, where sizes bound the weights; otherwise it is an estimate."""
        assert self.whole
        return self.whole.statistic.column(self.whole.statistic.start, 0) + self.sizes[-1] + 3

    @property
    def is_cut(self) -> bool:
        return self.width < (self._columns if self.construction.bounds_sizes else BEYOND_REACH)

    @property
    def is_exact(self) -> bool:
        return True

    def accepts(self, route: Algorithm) -> bool:
        return _accepts(route, self.breakdown)

    def cost(self, route: Tallier) -> Cost:
        if (work := _reduced(self, self.breakdown, route)) is None:
            return Cost()
        columns = min(self._columns, self.width)
        filled = (
            len(self.rungs) * min(work.statistic.number, 3) + 1
            if work.statistic.settles
            else columns / 2
        )
        result = self._result_cost(self.sizes, min(columns, filled))
        if work.statistic.number > self.sizes[-1]:
            result += cost.storage(columns * len(self.sizes), 0)
        return shared(route, route.tally_cost(self.sizes, work, INTEGERS)) + result

    def stream(self, route: Tallier) -> Iterator[Column]:
        work, zeros = _reduced(self, self.breakdown, route), [0] * len(self.sizes)
        found: dict[int, Column] = {}
        for column, counts in route.tally(self.sizes, work, INTEGERS) if work else ():
            found[column] = list(map(add, found[column], counts)) if column in found else counts
        width = max((column for column in found if any(found[column])), default=-1) + 1
        require(cost.storage(min(width, 1e18) * len(zeros), 0), "So wide a table", "set max_mex=")
        return (found.get(column, zeros) for column in range(width))


class _FromRoute(Tallier):
    def __init__(self, route: ByConditions, construction: Construction) -> None:
        self._route, self._construction = route, construction
        self.method, self.name, self.is_parallel = route.method, route.name, False
        self.is_extrapolated, self.may_be_tried = route.is_extrapolated, route.may_be_tried

    def _table(self, sizes: range, breakdown: Breakdown, ring: Ring) -> TableRequest:
        width = min(breakdown.width, BEYOND_REACH)
        return TableRequest(self._construction, sizes, breakdown.ladder, width, ring=ring)


class BySplit(_FromRoute):
    """The columns of the plain table, one at a time."""

    def offers(self, breakdown: Breakdown) -> bool:
        return breakdown.statistic.is_mex and not breakdown.condition.weight_count

    def tally(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Iterable[tuple[int, Column]]:
        columns = enumerate(self._table(sizes, breakdown, ring).stream(self._route))
        return (pair for pair in columns if breakdown.wants(pair[0]))

    def tally_cost(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Cost:
        rungs = self._construction.likely_rungs(
            sizes[-1], self._table(sizes, breakdown, ring).rungs
        )
        adding = cost.additions(
            2 * len(sizes) * len(rungs), ring.bits(self._construction.bits(sizes[-1]))
        )
        return shared(self._route, self._route.over(ring).split_cost(sizes, rungs)) + adding


class ByEachCondition(_FromRoute):
    """A count for each way in which the automaton can settle."""

    def offers(self, breakdown: Breakdown) -> bool:
        is_narrowed_mex = breakdown.statistic.is_mex and breakdown.condition.weight_count > 0
        return is_narrowed_mex or summands(breakdown, False) is not None

    def _request(self, sizes: range, condition: Condition, ring: Ring) -> ColumnRequest:
        return ColumnRequest(self._construction, sizes, condition, ring=ring)

    def tally(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Iterable[tuple[int, Column]]:
        if (few := summands(breakdown, False)) is not None:
            yield from (
                (at, self._request(sizes, rule, ring).answer(self._route)) for at, rule in few
            )
            return
        assert breakdown.statistic.is_mex
        # Exact counts show when every object has its column.
        left: Any = self._request(sizes, breakdown.condition, INTEGERS).answer(self._route)
        column, condition, ladder = 0, breakdown.condition, breakdown.ladder
        while any(left) and column < breakdown.width:
            if (rung := ladder.rung(column)) not in condition.present:
                request = self._request(
                    sizes, breakdown.narrowed(ladder.rungs(column), (rung,)), INTEGERS
                )
                counts = request.answer(self._route)
                left = list(map(sub, left, counts))
                yield from [(column, counts)] * breakdown.wants(column)
            column += 1

    def tally_cost(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Cost:
        if (few := summands(breakdown, False)) is not None:
            costs = [self._request(sizes, rule, ring).cost(self._route) for _, rule in few]
            return Cost(sum(c.seconds for c in costs), max((c.memory for c in costs), default=0))
        rungs = self._construction.likely_rungs(
            sizes[-1], self._table(sizes, breakdown, ring).rungs
        )
        condition = breakdown.condition
        # Inclusion-exclusion is dearest at the end, and a sweep early on.
        tried = (rungs[: len(rungs) * share // 8] for share in (1, 4, 7))
        rules = (
            Condition(max(part, condition.present, key=len), condition.absent) for part in tried
        )
        costs = [self._request(sizes, rule, INTEGERS).cost(self._route) for rule in rules]
        return Cost(
            sum(c.seconds for c in costs) / 3 * (len(rungs) + 2), max(c.memory for c in costs)
        )
