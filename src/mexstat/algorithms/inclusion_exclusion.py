"""The theorem of arXiv:2605.29936: a signed sum of the series G_T of the objects that avoid T.

State: the sum so far.
Step: add or subtract G_T, for T the absent weights and one subset of the required ones.
Cost: 2^k series G_T for k required weights.
See "Inclusion-exclusion" in docs/methods/counting.md.
"""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import tee
from operator import add, sub
from typing import Any

from mexstat.algorithms.by_conditions import ByConditionsOf
from mexstat.model.condition import Condition
from mexstat.protocol.algorithm import INCLUSION_EXCLUSION, Owner
from mexstat.protocol.request import Column
from mexstat.runtime import parallel, settings
from mexstat.runtime.cost import Cost, power_of_two
from mexstat.runtime.progress import tracked

Forbidden = tuple[int, ...]


def signed_terms(
    condition: Condition, masks: Iterable[int] | None = None
) -> Iterator[tuple[int, Forbidden]]:
    """Yield (sign, T) for each T made of the absent weights and a subset of the present ones.

    Subsets are numbered by their bit masks. If `masks` is given, only those are used.
    """
    for mask in range(2 ** len(condition.present)) if masks is None else masks:
        subset = [condition.present[bit] for bit in range(mask.bit_length()) if mask >> bit & 1]
        yield (-1) ** len(subset), tuple(sorted((*subset, *condition.absent)))


def signed_sum(columns: Iterator[tuple[int, Iterable[Any]]]) -> list[Any]:
    """Add or subtract one column after another, entry by entry."""
    sign, first = next(columns)
    total = list(first) if sign > 0 else [-value for value in first]
    for sign, column in columns:
        total = list(map(add if sign > 0 else sub, total, column))
    return total


class InclusionExclusion(ByConditionsOf[Owner]):
    """The signed sum of 2^k series G_T, for k required weights. It suits a small mex."""

    method = INCLUSION_EXCLUSION
    is_parallel = True

    @abstractmethod
    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        """Yield the counts of G_T at these sizes, for each T in turn."""

    @abstractmethod
    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        """Estimate the cost of one G_T, from the typical number of weights in T and the largest."""

    def count_where(self, sizes: range, condition: Condition) -> Column:
        terms = power_of_two(len(condition.present))
        if not (workers := settings.current().workers):
            return self._signed_sum(sizes, tracked(signed_terms(condition), terms))
        # Runs of terms, enough of them to keep every worker busy to the end.
        every, runs = range(2 ** len(condition.present)), int(min(terms, 4 * workers + terms / 256))
        length = -(-every.stop // runs)
        tasks = (
            partial(self._partial_signed_sum, sizes, condition, every[start : start + length])
            for start in every[::length]
        )
        return signed_sum((1, part) for part in tracked(parallel.run_tasks(tasks), runs))

    def _partial_signed_sum(self, sizes: range, condition: Condition, masks: range) -> Column:
        return list(map(int, self._signed_sum(sizes, signed_terms(condition, masks))))

    def _signed_sum(self, sizes: range, terms: Iterable[tuple[int, Forbidden]]) -> Column:
        return signed_sum(self._signed_columns(sizes, terms))

    def _signed_columns(
        self, sizes: range, terms: Iterable[tuple[int, Forbidden]]
    ) -> Iterator[tuple[int, Column]]:
        signs, sets = tee(terms)
        columns = self.avoiding_counts(sizes, (forbidden for _, forbidden in sets))
        return zip((sign for sign, _ in signs), columns, strict=True)

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        typical = len(condition.present) / 2 + len(condition.absent)
        term = self.term_cost(sizes, typical, condition.largest) + Cost(15e-6)
        return term * power_of_two(len(condition.present))

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        return self.condition_cost(sizes, Condition(rungs)) * 2


def dense_cost(condition: Condition) -> Cost:
    """Estimate the cost of one pass, for each G_T, over a polynomial of degree max T."""
    degree = min(condition.largest, 1e18)
    return Cost(degree * 1e-6, degree * 200) * power_of_two(len(condition.present))


def factoring_cost(condition: Condition) -> Cost:
    """Estimate the cost of factoring, for each G_T, a polynomial of degree max T."""
    degree = min(condition.largest, 1e18)
    return Cost(degree**3 * 2e-9, degree**2 * 100) * power_of_two(len(condition.present))
