"""The base of the algorithms that run a sweep as products of matrices modulo small primes."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any, TypeVar

from mexstat.algorithms.by_conditions import ByConditionsOf
from mexstat.algorithms.by_primes import by_primes, multimodular_cost
from mexstat.model.condition import Condition
from mexstat.protocol.construction import Construction
from mexstat.protocol.request import Column
from mexstat.runtime.cost import Cost

if TYPE_CHECKING:
    from mexstat.series.fields import Field

Array = Any


AnyConstruction = TypeVar("AnyConstruction", bound=Construction)


class MatrixAlgorithm(ByConditionsOf[AnyConstruction]):
    """Counts modulo several primes, and recovers the integers by Chinese remaindering."""

    name = "matrix products modulo primes"
    is_parallel = is_division_free = True
    # Whether it needs the inverses of the numbers up to the size.
    divides = False

    @abstractmethod
    def count_bound(self, size: int) -> int:
        """Return a number that no count up to this size exceeds."""

    @abstractmethod
    def counts_with_lowest_rungs(self, field: "Field", size: int, rungs: range) -> Iterable[Array]:
        """Yield the counts of each size with the lowest 0, 1, 2, ... rungs present."""

    @abstractmethod
    def counts_under_condition(self, field: "Field", size: int, condition: Condition) -> Array:
        """Return the counts of each size of the objects that meet the condition."""

    @abstractmethod
    def prime_cost(self, size: int, condition: Condition, is_table: bool) -> Cost:
        """Estimate the work for one prime. For a table, the condition requires all its rungs."""

    def call_entries(self, size: int) -> float:
        """Estimate the entries in a typical call into NumPy, for one prime."""
        return size**2 / 10 + 1

    def _count_rows(self, work: Any, sizes: range) -> list[list[int]]:
        size = sizes[-1]
        work = partial(_from_first_size, work, sizes.start)
        bands = block_bounds(0, len(sizes), max(len(sizes) // 8, 200))
        bounds = {
            stop: self.count_bound(sizes[stop - 1])
            for _, stop in bands[-1 if self.ring.modulus else 0 :]
        }
        return by_primes(work, size + 1, bounds, self.call_entries(size), self.ring, self.divides)

    def count_where(self, sizes: range, condition: Condition) -> Column:
        return self._count_rows(partial(self._condition_row, sizes[-1], condition), sizes)[0]

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        return iter(self._count_rows(partial(self._mex_rows, sizes[-1], rungs), sizes))

    def _condition_row(self, size: int, condition: Condition, field: "Field") -> Array:
        return self.counts_under_condition(field, size, condition)[:, None]

    def _mex_rows(self, size: int, rungs: range, field: "Field") -> Array:
        rows = field.zeros(len(rungs) + 2, size + 1)
        for index, counts in enumerate(self.counts_with_lowest_rungs(field, size, rungs)):
            rows[:, index] = counts
        return field.reduce(rows[:, :-1] - rows[:, 1:])

    def _cost(self, sizes: range, condition: Condition, columns: int) -> Cost:
        size, construction = sizes[-1], self._construction
        each, bits = self.prime_cost(size, condition, columns > 1), construction.bits(size)
        results = columns * len(sizes)
        return multimodular_cost(
            size + 1, bits, self.call_entries(size), results, each, self.ring, self.divides
        )

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        return self._cost(sizes, condition, 1)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        return self._cost(sizes, Condition(rungs), len(rungs) + 1)


def _from_first_size(work: Any, first: int, field: "Field") -> Array:
    return work(field)[..., first:]


def block_bounds(start: int, stop: int, width: int) -> Sequence[tuple[int, int]]:
    """Return the bounds of blocks of about this width, all alike, that cover a range."""
    count = max(round((stop - start) / width), 1)
    cuts = [start + (stop - start) * index // count for index in range(count + 1)]
    return list(pairwise(cuts)) if start < stop else []
