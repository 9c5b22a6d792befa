"""A route is one algorithm together with an estimate of its cost."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from operator import add, sub
from typing import Generic, TypeVar

from mexstat.model.breakdown import Breakdown
from mexstat.model.condition import Condition
from mexstat.model.integers import Integer
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.ring import INTEGERS, Ring

LISTING = "listing"
INCLUSION_EXCLUSION = "inclusion-exclusion"
POLYNOMIAL = "polynomial"
METHODS = (LISTING, INCLUSION_EXCLUSION, POLYNOMIAL)

# One count for each size asked for.
Column = Sequence[Integer]
# What one object adds, by its column. None counts each once.
Score = Callable[[int], int] | None
Shape = TypeVar("Shape")


class Algorithm:
    method = POLYNOMIAL
    name: str
    # Whether it hands tasks to an executor.
    is_parallel = False
    # Whether its cost is only extrapolated from small sizes, and if so, whether it is safe to try.
    is_extrapolated, may_be_tried = False, True


class Tallier(Algorithm, ABC):
    """One way to count by any statistic."""

    def offers(self, breakdown: Breakdown) -> bool:
        return True

    @abstractmethod
    def tally(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Iterable[tuple[int, Column]]:
        """Each wanted column with its counts. One that comes several times is added up."""

    @abstractmethod
    def tally_cost(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Cost: ...

    def scored(self, sizes: range, breakdown: Breakdown, ring: Ring, worth: Score) -> Column:
        """The sum of the wanted columns, each times its worth."""
        total: list[Integer] = [0] * len(sizes)
        for column, counts in self.tally(sizes, breakdown, ring):
            factor = worth(column) if worth and any(counts) else 1
            total = list(map(add, total, counts if factor == 1 else (factor * n for n in counts)))
        return total

    def scored_cost(self, sizes: range, breakdown: Breakdown, ring: Ring, worth: Score) -> Cost:
        return self.tally_cost(sizes, breakdown, ring)


class ByConditions(Algorithm, ABC):
    """One way to count by a condition, or by the mex.

    Where the structure has a construction, a route is only given weights that can occur at the
    largest of the sizes, and required weights that can occur there together.
    """

    # Whether it never divides, and so can work on residues throughout.
    is_division_free = False
    ring = INTEGERS

    def over(self, ring: Ring) -> "ByConditions":
        """This route for counts that will be reduced to `ring`."""
        if ring == self.ring or not self.is_division_free:
            return self
        twin = copy.copy(self)
        twin.ring = ring
        return twin

    @abstractmethod
    def column(self, sizes: range, condition: Condition) -> Column:
        """Count the objects that meet the condition."""

    def split(self, sizes: range, rungs: range) -> Iterator[Column]:
        """For each rung, count the objects that miss it first; last, those that miss none.

        It may stop as soon as all that remain are zero.
        """
        for index in tracked(range(len(rungs) + 1), len(rungs) + 1):
            yield self.column(sizes, Condition(rungs[:index], rungs[index : index + 1]))

    @abstractmethod
    def column_cost(self, sizes: range, condition: Condition) -> Cost:
        """Estimate `column`, quickly whatever the arguments."""

    @abstractmethod
    def split_cost(self, sizes: range, rungs: range) -> Cost:
        """Estimate `split`, quickly whatever the arguments."""


class ByConditionsOf(ByConditions, Generic[Shape]):
    """A route that reads its numbers from a construction."""

    def __init__(self, construction: Shape) -> None:
        self._construction = construction


class SizeBySize(ByConditions):
    """A route that reaches one size without passing through the smaller ones."""

    @abstractmethod
    def count(self, size: int, condition: Condition) -> Integer:
        """`column` for one size."""

    @abstractmethod
    def row(self, size: int, rungs: range) -> Sequence[Integer]:
        """`split` for one size."""

    def column(self, sizes: range, condition: Condition) -> Column:
        return [int(self.count(size, condition)) for size in tracked(sizes, len(sizes))]

    def split(self, sizes: range, rungs: range) -> Iterator[Column]:
        # Converting at once keeps one copy of each count, not two.
        rows = [list(map(int, self.row(size, rungs))) for size in tracked(sizes, len(sizes))]
        return zip_longest(*rows, fillvalue=0)


class Shifted(ByConditions):
    """Another route, for objects whose size is smaller than it reckons by a constant."""

    def __init__(self, route: ByConditions, offset: int) -> None:
        self._route, self._offset, self.method, self.name = route, offset, route.method, route.name
        self.is_parallel = route.is_parallel

    def _moved(self, sizes: range) -> range:
        return range(sizes.start + self._offset, sizes.stop + self._offset)

    def column(self, sizes: range, condition: Condition) -> Column:
        return self._route.column(self._moved(sizes), condition)

    def split(self, sizes: range, rungs: range) -> Iterator[Column]:
        return self._route.split(self._moved(sizes), rungs)

    def column_cost(self, sizes: range, condition: Condition) -> Cost:
        return self._route.column_cost(self._moved(sizes), condition)

    def split_cost(self, sizes: range, rungs: range) -> Cost:
        return self._route.split_cost(self._moved(sizes), rungs)


def effective_count(sizes: range) -> float:
    """How many times the work of the largest size all `sizes` take, if work grows with size."""
    return max(1.0, len(sizes) * (sizes[0] + sizes[-1] + 2) / (2 * sizes[-1] + 2))


def differences(with_lowest_rungs: Iterable[Column]) -> Iterator[Column]:
    """Turn the counts with the lowest 0, 1, 2, ... rungs present into those of `Route.split`."""
    columns = iter(with_lowest_rungs)
    fewer = next(columns)
    for more in columns:
        yield list(map(sub, fewer, more))
        fewer = more
    yield fewer
