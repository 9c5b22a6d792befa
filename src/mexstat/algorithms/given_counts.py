"""Inclusion-exclusion where no bound on the weights is known, as for series G_T that a user gives.

State: the counts of the objects that have no column yet.
Step: take out the objects with the next mex, until none is left.
Cost: 2^m series G_T for the mex m.
See "Inclusion-exclusion" in docs/methods/counting.md.
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from operator import sub
from typing import Any

from mexstat.algorithms.inclusion_exclusion import Forbidden, InclusionExclusion
from mexstat.algorithms.no_construction import NoConstruction
from mexstat.model.condition import Condition
from mexstat.model.errors import DefinitionError
from mexstat.model.integers import Integer
from mexstat.protocol.algorithm import Owner
from mexstat.protocol.formulas import Formulas
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.extrapolation import GrowthEstimate, extrapolated
from mexstat.runtime.limits import require
from mexstat.runtime.progress import tracked

_PROBED_SIZE = 24
_PROBED_RUNGS = 6


class UnboundedInclusionExclusion(InclusionExclusion[Owner]):
    """Inclusion-exclusion for a structure with no known bound on the mex at a given size."""

    is_extrapolated = True

    @abstractmethod
    def most_rungs(self, size: int) -> float:
        """Estimate how many of the lowest weights one object of this size can have."""

    def signed_sum(self, sizes: range, condition: Condition) -> Column:
        """Return the counts under a condition, as the signed sum of the series G_T."""
        return super().count_where(sizes, condition)

    def sum_cost(self, sizes: range, condition: Condition) -> Cost:
        return super().condition_cost(sizes, condition)

    def count_where(self, sizes: range, condition: Condition) -> Column:
        # A huge mex has no object, and that shows from its lowest weights alone.
        for top in range(self._rungs_to_try(sizes, condition), len(condition.present)):
            lowest = Condition(condition.present[:top])
            advice = "ask for a smaller size, or pass force=True"
            require(self.sum_cost(sizes, lowest), "This count", advice)
            if not any(zeros := self.signed_sum(sizes, lowest)):
                return zeros
        return self._checked_column(sizes, condition)

    def _checked_column(self, sizes: range, condition: Condition) -> Column:
        return _require_nonnegative(self.signed_sum(sizes, condition), sizes)

    def _rungs_to_try(self, sizes: range, condition: Condition) -> int:
        if len(condition.present) <= _PROBED_RUNGS:
            return len(condition.present)
        return math.ceil(self.most_rungs(sizes[-1])) + 1

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        """Yield the counts for each mex in turn, until every object has been counted."""
        left = self.count_where(sizes, Condition())
        for index in tracked(range(len(rungs)), self.most_rungs(sizes[-1]), exponent=4):
            column = self._checked_column(sizes, Condition(rungs[:index], rungs[index : index + 1]))
            yield column
            left = _require_nonnegative(list(map(sub, left, column)), sizes)
            if not any(left):
                return
        yield left

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        top = self._rungs_to_try(sizes, condition)
        is_cut = top < len(condition.present)
        return self.sum_cost(sizes, Condition(condition.present[:top]) if is_cut else condition)


class GivenSeries(UnboundedInclusionExclusion[None]):
    """Inclusion-exclusion on a user's G_T.

    `counts(T, n)` gives the number of objects without the weights in T, at the sizes 0..n.
    """

    name = "the given G_T"

    def __init__(self, counts: Callable[[Forbidden, int], Sequence[int]]) -> None:
        self._counts = counts
        self.bits = GrowthEstimate(lambda size: counts((), size))

    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        return (self._counts(forbidden, sizes[-1])[sizes.start :] for forbidden in sets)

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        """Guess the user's work for one G_T: a few series operations for each weight."""
        size = sizes[-1]
        bits, steps = self.bits(size), min(largest, 1e18) + min(weights, 1e18) + 3
        step = Cost(200e-6) + cost.series_product(size, bits + size) * 3
        return step * steps + cost.storage(8 * size + steps, bits + size)

    @cached_property
    def _least_sizes(self) -> list[int]:
        """For each small j, the least size of an object that has all the weights 1..j."""
        sizes = range(_PROBED_SIZE + 1)
        found: list[int] = []
        for top in range(1, _PROBED_RUNGS + 1):
            column = self.count_where(sizes, Condition(range(1, top + 1)))
            found += islice((size for size in sizes if column[size]), 1)
        return found

    def most_rungs(self, size: int) -> float:
        least = self._least_sizes
        rungs = sum(needed <= size for needed in least)
        if rungs < len(least) or (rungs < _PROBED_RUNGS and (size <= _PROBED_SIZE or rungs < 3)):
            return rungs + 1
        half, last = rungs // 2, least[-1] + 1
        if (spacing := last / (least[half - 1] + 1)) == 1:
            return 1e3
        return extrapolated((half, rungs), (size + 1) / last, 0, 1.5, spacing)


def _require_nonnegative(column: Sequence[Integer], sizes: range) -> Column:
    for size, count in zip(sizes, column, strict=True):
        if count < 0:
            raise DefinitionError(
                f"The definition's series G_T lead to a negative count at size {size}; "
                "check the function that returns them."
            )
    return column


class GivenConstruction(NoConstruction):
    """A substitute for a construction, where the user's definition gives G_T as a formula."""

    counts_by_series = True

    def __init__(
        self, algorithm: GivenSeries, avoiding: Callable[..., Any], exponential: bool
    ) -> None:
        super().__init__(algorithm.bits, algorithm.most_rungs)
        self._avoiding, self.exponential = avoiding, exponential

    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.algorithms.given_series import GivenFormulas

        return GivenFormulas(self._avoiding, condition)
