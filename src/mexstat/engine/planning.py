"""Choosing the cheapest route for a request, and refusing what no route can do."""

import math
import time
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import Any, Generic, Self, TypeVar

from mexstat.model.condition import Condition
from mexstat.model.errors import TooLargeError, UnsupportedError
from mexstat.model.integers import round_down
from mexstat.model.ladder import Ladder
from mexstat.model.names import choose, in_words
from mexstat.model.number_sets import BEYOND_REACH, lowest_while
from mexstat.model.question import Question
from mexstat.model.results import Counts, Table
from mexstat.protocol.construction import Construction
from mexstat.protocol.route import (
    LISTING,
    METHODS,
    Algorithm,
    ByConditions,
    Column,
    effective_count,
)
from mexstat.runtime import cost, settings
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import Budget
from mexstat.runtime.overruns import OverrunError, watched
from mexstat.runtime.settings import AUTO, Settings
from mexstat.series.ring import INTEGERS, Ring

Answer = TypeVar("Answer")
Part = TypeVar("Part", bound="Request[Any]")
Routes = Sequence[Algorithm]

_TASK_SECONDS = 0.01
# What is spent on work that only an extrapolation calls too large, and up to which size.
_TRIAL_SECONDS, _LARGEST_TRIED = 2.0, 10**6


@dataclass(frozen=True)
class Request(ABC, Generic[Answer]):
    """Counts wanted at consecutive sizes, which any route of the structure can supply."""

    construction: Construction
    sizes: range
    ring: Ring = field(default=INTEGERS, kw_only=True)

    def accepts(self, route: Algorithm) -> bool:
        return isinstance(route, ByConditions)

    @abstractmethod
    def cost(self, route: Any) -> Cost:
        """Estimate the work of the route and the result itself."""

    @abstractmethod
    def answer(self, route: Any) -> Answer: ...

    @property
    def is_void(self) -> bool:
        """Whether the answer is known to be all zeros."""
        return False

    def up_to(self, size: int) -> Self:
        """The same request with another last size."""
        return replace(self, sizes=range(min(self.sizes.start, size), size + 1))

    def _result_cost(self, sizes: range, columns: float, more_bits: float = 0) -> Cost:
        count = len(sizes) * columns
        bits = self.ring.bits(self.construction.bits(sizes[-1]) + more_bits)
        # Counts of partitions grow slowest in length, and average two thirds of the last.
        mean_bits = bits * math.sqrt(effective_count(sizes) / len(sizes))
        return (
            cost.storage(count + len(sizes), mean_bits)
            + cost.conversions(count, mean_bits)
            + cost.printing(count, mean_bits)
        )


@dataclass(frozen=True)
class ColumnRequest(Request[Counts]):
    """The objects that meet one condition."""

    condition: Condition

    @cached_property
    def reduced(self) -> tuple[range, Condition]:
        """Leave out the sizes that are too small and the absent weights that cannot occur."""
        least_size, last = self.construction.least_size, self.sizes[-1]
        least = least_size(self.condition.present)
        if least > last:
            return range(0), Condition()
        absent = self.condition.absent
        if absent and least_size(absent[:1]) > last:  # Weight 0, which may never occur.
            absent = absent[1:]
        absent = lowest_while(absent, lambda weight: least_size((weight,)) <= last)
        sizes = range(max(self.sizes.start, int(least)), last + 1)
        return sizes, Condition(self.condition.present, absent)

    @property
    def is_void(self) -> bool:
        return not self.reduced[0]

    def cost(self, route: ByConditions) -> Cost:
        sizes, condition = self.reduced
        zeros = Cost(len(self.sizes) * 20e-9, len(self.sizes) * 24)
        if not sizes:
            return zeros
        work = shared(route, route.over(self.ring).column_cost(sizes, condition))
        return zeros + work + self._result_cost(sizes, 1)

    def answer(self, route: ByConditions) -> Counts:
        sizes, condition = self.reduced
        counts = route.over(self.ring).column(sizes, condition) if sizes else []
        return Counts([0] * (len(self.sizes) - len(sizes)) + self.ring.reduced(map(int, counts)))


@dataclass(frozen=True)
class TableRequest(Request[tuple[Counts, ...]]):
    """All objects by mex: a column for each rung, at most `width` of them."""

    ladder: Ladder
    width: int = BEYOND_REACH

    @cached_property
    def rungs(self) -> range:
        """The lowest rungs, as many as one object might have together."""
        ladder, least_size = self.ladder, self.construction.least_size
        return ladder.rungs(
            largest(
                lambda count: least_size(ladder.rungs(count)) <= self.sizes[-1],
                min(self.width, BEYOND_REACH),
            )
        )

    @property
    def is_cut(self) -> bool:
        """Whether a mex beyond the width might occur."""
        may_reach = len(self.rungs) == self.width or not self.construction.bounds_sizes
        return may_reach and self.width < BEYOND_REACH

    @property
    def is_exact(self) -> bool:
        """Whether it takes exact counts to see where rows of residues end."""
        return not self.construction.bounds_sizes

    def cost(self, route: Any) -> Cost:
        rungs = self.construction.likely_rungs(self.sizes[-1], self.rungs)
        # In a whole table the large mex values occur only at the large sizes.
        filled = 1.0 if self.is_cut or len(self.sizes) == 1 else 0.7
        result = self._result_cost(self.sizes, (len(rungs) + 1) * filled)
        return shared(route, route.over(self.ring).split_cost(self.sizes, rungs)) + result

    def answer(self, route: Any) -> tuple[Counts, ...]:
        exact = replace(self, ring=INTEGERS) if self.is_exact else self
        columns = [Counts(exact.ring.reduced(map(int, column))) for column in exact.stream(route)]
        while columns and not any(columns[-1]):
            columns.pop()
        return tuple(columns)

    def stream(self, route: Any) -> Iterator[Column]:
        return islice(
            route.over(self.ring).split(self.sizes, self.rungs), min(self.width, BEYOND_REACH)
        )

    def table(self, question: Question, columns: tuple[Counts, ...], max_mex: int | None) -> Table:
        """The table of an `answer`."""
        cut = max_mex if self.is_cut else None
        table = Table(
            question.subject, self.sizes, columns, cut, None, question.present, question.absent
        )
        if self.ring.modulus is None:
            return table
        if self.is_exact:
            lengths = tuple(map(len, table))
            columns = tuple(Counts(self.ring.reduced(column)) for column in columns)
        else:
            rungs = self.rungs
            needed = [self.construction.least_size(rungs[:k]) for k in range(len(rungs) + 1)]
            lengths = tuple(min(bisect_right(needed, size), self.width) for size in self.sizes)
            columns += (Counts([0] * len(self.sizes)),) * (lengths[-1] - len(columns))
        return replace(table, _columns=columns, _row_lengths=lengths)


def shared(route: Algorithm, estimate: Cost) -> Cost:
    """The cost of work that the current executor's workers share."""
    if route.is_parallel and (workers := settings.current().workers):
        return Cost(
            _TASK_SECONDS + estimate.seconds / workers, estimate.memory * min(workers + 1, 8)
        )
    return estimate


def routes_of(request: Request[Answer], routes: Routes, structure: str) -> Routes:
    """The routes that can answer, and that a user's choice of method leaves."""
    method = choose(settings.current().method, (AUTO, *METHODS), "method")
    if not (able := list(filter(request.accepts, routes))):
        raise UnsupportedError(
            f"This statistic does not follow from the G_T of {structure}; "
            "add objects= and weights=, or a construction, to its definition."
        )
    if not (chosen := [route for route in able if method in (AUTO, route.method)]):
        others = in_words(dict.fromkeys(route.method for route in able))
        what = "this statistic of " * any(route.method == method for route in routes)
        raise UnsupportedError(
            f"The method {method} does not apply to {what}{structure}; use {others}."
        )
    return chosen


def cheapest(request: Request[Answer], routes: Routes, budget: Budget) -> tuple[Algorithm, Cost]:
    """The quickest route among those within the budget, or among all if none is."""
    options = [(route, request.cost(route)) for route in routes if request.accepts(route)]
    return min(options, key=lambda option: (not budget.allows(option[1]), option[1].seconds))


def fits(request: Request[Answer], routes: Routes, budget: Budget) -> bool:
    """Whether some route is within the budget."""
    return any(budget.allows(request.cost(route)) for route in routes if request.accepts(route))


def largest(holds: Callable[[int], bool], limit: int) -> int:
    """The last of 0..limit for which `holds` is true, or -1. It must not turn true again."""
    low, high = -1, limit  # `bisect` cannot take a range longer than 2^63.
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if holds(middle) else (low, middle - 1)
    return low


def solve(request: Request[Answer], routes: Routes, structure: str) -> Answer:
    """Answer a request by the cheapest route of the method, unless it is too large."""
    try:
        return _solved(request, routes, structure)
    except RecursionError:
        raise TooLargeError(
            f"The definition of {structure} recurses too deeply here; ask for less."
        ) from None
    except MemoryError:
        raise TooLargeError(
            f"This request for {structure} ran out of memory; ask for a smaller size."
        ) from None


def _solved(request: Request[Answer], routes: Routes, structure: str) -> Answer:
    """An estimate may be wrong either way: too low is noticed, and too high is put to the test."""
    chosen, budget = routes_of(request, routes, structure), Budget.of_machine()
    estimates = {route: request.cost(route) for route in chosen}
    quickest = min(estimates, key=lambda route: estimates[route].seconds)
    seconds = {route: work.seconds for route, work in estimates.items() if budget.allows(work)}
    if settings.current().force and not seconds:
        seconds = {quickest: estimates[quickest].seconds}
    refused = [route for route in chosen if route not in seconds]
    stopped = None
    while seconds:
        route = min(seconds, key=seconds.__getitem__)
        estimate = seconds.pop(route)
        rival = min(seconds.values(), default=math.inf)
        try:
            with watched(estimate, is_rough=route.is_extrapolated, rival=rival):
                return request.answer(route)
        except OverrunError as overrun:
            if overrun.is_final:
                stopped = overrun.with_traceback(None)
            else:
                seconds[route] = overrun.projected
    doubtful = [route for route in refused if route.is_extrapolated and route.may_be_tried]
    for route in doubtful if request.sizes[-1] <= _LARGEST_TRIED else ():
        answer: Answer
        part, answer = as_far_as_possible(request, route, _TRIAL_SECONDS / len(doubtful))
        if part.sizes == request.sizes:
            return answer
    if stopped:
        raise stopped.refusal(f"This request for {structure}")
    raise TooLargeError(
        f"This request for {structure} would {budget.excess(estimates[quickest])}; "
        f"{_feasible(request, chosen, routes, budget)}, or pass force=True to try anyway."
    )


def as_far_as_possible(request: Part, route: Algorithm, seconds: float) -> tuple[Part, Any]:
    """Answer the request for growing sizes until the time is up, whatever the estimates say.

    Return the last of those requests with its answer. For listing the sizes grow slowly, because a
    user's generator cannot be interrupted between two objects.
    """
    deadline, last = time.thread_time() + seconds, request.sizes[-1]
    part = request.up_to(0)
    with Settings(force=True).applied():
        answer = part.answer(route)
        with suppress(OverrunError, TooLargeError, RecursionError):
            while (size := part.sizes[-1]) < last and time.thread_time() < deadline:
                stride = size // 8 if route.method == LISTING and size < 64 else size
                larger = request.up_to(last if 3 * stride > last else min(size + stride + 1, last))
                with watched(0, limit=deadline - time.thread_time()):
                    part, answer = larger, larger.answer(route)
    return part, answer


def _feasible(request: Request[Answer], chosen: Routes, routes: Routes, budget: Budget) -> str:
    last = request.sizes[-1]
    size = largest(lambda size: fits(request.up_to(size), chosen, budget), last)
    if fits(request, routes, budget):
        way_out = "leave out method="
        return (
            way_out
            if size < 0 or request.up_to(size).is_void
            else f"{way_out}, stay within size {round_down(size, 2)}"
        )
    if size < 0:
        is_much = not fits(request.up_to(0), chosen, Budget(budget.seconds, 1e9))
        return "name fewer or smaller numbers" if is_much else "free some memory"
    if request.up_to(size).is_void:
        return "ask for a smaller mex and size"
    # Two digits are all that an estimate is good for.
    return f"stay within size {round_down(size, 2)}"
