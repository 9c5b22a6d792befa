"""The base of the algorithms that count objects by the weights that are present and absent.

They take a request if its statistic declares a shortcut to such conditions: that its value is the
mex, or that the wanted values amount to a few conditions.
"""

import copy
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, zip_longest
from operator import sub

from mexstat.model.condition import Condition
from mexstat.model.integers import Integer
from mexstat.protocol.algorithm import Algorithm, AlgorithmOf, Owner
from mexstat.protocol.request import Column, Columns, Request
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.ring import INTEGERS, Ring

# A way to get the counts of each value, with its cost.
_Way = tuple[Cost, Callable[[Request], Iterable[tuple[int, Column]]]]


class ByConditions(Algorithm):
    """An algorithm that can count the objects under one condition, and all objects by their mex.

    It may assume that each weight fits the largest size, and that the required ones fit together.
    """

    # Whether it never divides, and so can work on residues throughout.
    is_division_free = False
    ring = INTEGERS

    @abstractmethod
    def count_where(self, sizes: range, condition: Condition) -> Column:
        """Count the objects that meet the condition."""

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        """Yield the counts for each rung as the mex, and then for the objects with all the rungs.

        Columns of zeros at the end may be left out.
        """
        for index in tracked(range(len(rungs) + 1), len(rungs) + 1):
            yield self.count_where(sizes, Condition(rungs[:index], rungs[index : index + 1]))

    @abstractmethod
    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        """Estimate the cost of `count_where`. This must be quick for any arguments."""

    @abstractmethod
    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        """Estimate the cost of `count_by_mex`. This must be quick for any arguments."""

    def in_ring(self, ring: Ring) -> "ByConditions":
        """Return a version of this algorithm that may compute modulo the ring's modulus."""
        if ring == self.ring or not self.is_division_free:
            return self
        twin = copy.copy(self)
        twin.ring = ring
        return twin

    def takes(self, request: Request) -> bool:
        return request.selection.is_by_mex or request.conditions is not None

    def cost(self, request: Request) -> Cost:
        return self._cheapest_way(request)[0]

    def counts(self, request: Request) -> Columns:
        return request.to_columns(self._cheapest_way(request)[1](request))

    def _cheapest_way(self, request: Request) -> _Way:
        ways: list[_Way] = []
        if not request.is_mex_table and (conditions := request.conditions) is not None:
            each = [self._cost_where(request, one, request.ring) for _, one in conditions]
            ways.append((cost.total_cost(each), self._by_declared_conditions))
        if request.selection.is_by_mex and request.single_condition is None:
            if not request.selection.condition.weight_count:
                ways.append((self._table_cost(request), self._from_table))
            elif not ways:
                ways.append((self._mex_by_mex_cost(request), self._mex_by_mex))
        return min(ways, key=lambda way: way[0].seconds)

    def _count_within_bounds(self, request: Request, condition: Condition, ring: Ring) -> Column:
        sizes, fitting = request.bounds.feasible_part(request.sizes, condition)
        counts = self.in_ring(ring).count_where(sizes, fitting) if sizes else []
        return [*[0] * (len(request.sizes) - len(sizes)), *counts]

    def _cost_where(self, request: Request, condition: Condition, ring: Ring) -> Cost:
        sizes, fitting = request.bounds.feasible_part(request.sizes, condition)
        return self.in_ring(ring).condition_cost(sizes, fitting) if sizes else Cost()

    def _by_declared_conditions(self, request: Request) -> Iterator[tuple[int, Column]]:
        for value, condition in request.conditions or ():
            yield value, self._count_within_bounds(request, condition, request.ring)

    def _from_table(self, request: Request) -> Iterator[tuple[int, Column]]:
        columns = self.in_ring(request.ring).count_by_mex(request.sizes, request.rungs)
        for index, counts in enumerate(islice(columns, request.value_count)):
            yield request.selection.ladder.rung(index), counts

    def _table_cost(self, request: Request) -> Cost:
        sizes, ring = request.sizes, request.ring
        rungs = request.bounds.likely_rungs(sizes[-1], request.rungs)
        bits = ring.bits(request.bounds.bits(sizes[-1]))
        adding = cost.additions(0 if request.is_table else 2 * len(sizes) * len(rungs), bits)
        return self.in_ring(ring).by_mex_cost(sizes, rungs) + adding

    def _mex_by_mex(self, request: Request) -> Iterator[tuple[int, Column]]:
        """Yield the counts for each mex in turn, until every selected object has been counted."""
        base, ladder = request.selection.condition, request.selection.ladder
        left = self._count_within_bounds(request, base, INTEGERS)
        for index in range(request.value_count):
            if not any(left):
                return
            if (mex := ladder.rung(index)) not in base.present:
                counts = self._count_within_bounds(
                    request, base.joined(Condition.of_mex(mex, ladder)), INTEGERS
                )
                left = list(map(sub, left, counts))
                yield mex, counts

    def _mex_by_mex_cost(self, request: Request) -> Cost:
        base = request.selection.condition
        rungs = request.bounds.likely_rungs(request.sizes[-1], request.rungs)
        # Inclusion-exclusion is dearest at the end, and a sweep early on.
        tried = (rungs[: len(rungs) * eighths // 8] for eighths in (1, 4, 7))
        conditions = (Condition(max(part, base.present, key=len), base.absent) for part in tried)
        three = cost.total_cost([self._cost_where(request, one, INTEGERS) for one in conditions])
        return three * ((len(rungs) + 2) / 3)


class ByConditionsOf(ByConditions, AlgorithmOf[Owner]):
    """A `ByConditions` algorithm that holds the construction whose objects it counts."""


class OneSizeAlgorithm(ByConditions):
    """An algorithm that reaches one size without passing through the smaller ones."""

    @abstractmethod
    def count(self, size: int, condition: Condition) -> Integer:
        """Count the objects of one size that meet the condition."""

    @abstractmethod
    def counts_of_size_by_mex(self, size: int, rungs: range) -> Sequence[Integer]:
        """Return the counts of `count_by_mex` for one size."""

    def count_where(self, sizes: range, condition: Condition) -> Column:
        return [int(self.count(size, condition)) for size in tracked(sizes, len(sizes))]

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        # Converting at once keeps one copy of each count, not two.
        rows = [
            list(map(int, self.counts_of_size_by_mex(size, rungs)))
            for size in tracked(sizes, len(sizes))
        ]
        return zip_longest(*rows, fillvalue=0)


class SizeShifted(ByConditions):
    """Wraps an algorithm, and asks it for size n + offset to get the count of size n."""

    def __init__(self, algorithm: ByConditions, offset: int) -> None:
        self._algorithm = algorithm
        self._offset = offset
        self.method = algorithm.method
        self.name = algorithm.name
        self.is_parallel = algorithm.is_parallel

    def _shifted(self, sizes: range) -> range:
        return range(sizes.start + self._offset, sizes.stop + self._offset)

    def count_where(self, sizes: range, condition: Condition) -> Column:
        return self._algorithm.count_where(self._shifted(sizes), condition)

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        return self._algorithm.count_by_mex(self._shifted(sizes), rungs)

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        return self._algorithm.condition_cost(self._shifted(sizes), condition)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        return self._algorithm.by_mex_cost(self._shifted(sizes), rungs)


def relative_cost_of_sizes(sizes: range) -> float:
    """Estimate the cost of all `sizes`, as a multiple of the cost of the largest."""
    return max(1.0, len(sizes) * (sizes[0] + sizes[-1] + 2) / (2 * sizes[-1] + 2))


def mex_differences(with_lowest_rungs: Iterable[Column]) -> Iterator[Column]:
    """Return the counts by mex, from those with the lowest 0, 1, 2, ... rungs present."""
    columns = iter(with_lowest_rungs)
    fewer = next(columns)
    for more in columns:
        yield list(map(sub, fewer, more))
        fewer = more
    yield fewer
