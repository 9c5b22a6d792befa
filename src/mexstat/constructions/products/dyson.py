"""The rank and the crank of ordinary partitions, from their sparse numerators.

State: the numerator of one value, or of a whole weighted sum, over (q; q).
Step: add (-1)^(k-1) q^(k(ak-1)/2 + k|m|) (1 - q^k) for the next k, where a is 3 or 1.
Cost: N^2 log N additions for a table, and one series product for a sum.
See "Any statistic" in docs/methods/statistics.md.
"""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import count, takewhile
from operator import add, sub

from mexstat.constructions.products.multisets import Unordered
from mexstat.model.integers import Integer, partition_number
from mexstat.model.number_sets import parts_of
from mexstat.protocol.algorithm import AlgorithmOf
from mexstat.protocol.request import Columns, Request
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series import sparse
from mexstat.series.dense import divide


def _terms(request: Request) -> Iterator[tuple[int, int, int]]:
    """Yield (k, sign, exponent) for the terms of Dyson's series at value 0, up to the last size."""
    quadratic = request.selection.statistic.dyson_quadratic or 0
    every = ((k, 1 if k % 2 else -1, k * (quadratic * k - 1) // 2) for k in count(1))
    return takewhile(lambda term: term[2] <= request.sizes[-1], every)


class DysonSeries(AlgorithmOf[Unordered]):
    """Counts partitions by rank or by crank, as a sparse series divided by (q; q)."""

    name = "Dyson's series"

    def takes(self, request: Request) -> bool:
        selection = request.selection
        is_narrowed = selection.where or selection.condition.weight_count
        return selection.statistic.dyson_quadratic is not None and not is_narrowed

    def counts(self, request: Request) -> Columns:
        first, selection = request.sizes.start, request.selection
        columns = self._table(request) if request.is_table else {0: self._sums(request)}
        # The series is wrong for the empty partition or for the partition 1.
        for size in range(min(request.sizes.stop, 2)):
            for column in columns.values():
                column[size] = 0
            if (value := selection.value_of((1,) * size)) is not None:
                score = request.score(value) if request.score else 1
                columns[value if request.is_table else 0][size] = score
        return {key: column[first:] for key, column in columns.items()}

    def _table(self, request: Request) -> dict[int, list[Integer]]:
        size, ring = request.sizes[-1], request.ring
        totals = list(map(int, self._construction.totals(size, ring)))
        columns: dict[int, list[Integer]] = {}
        for value in tracked(range(size + 1), size + 1, exponent=0.3):
            numerator = Counter[int]()
            for k, sign, power in _terms(request):
                numerator.update({power + k * value: sign, power + k * value + k: -sign})
            counts = sparse.multiply(totals, numerator)
            columns |= {
                one: counts.copy() for one in (value, -value) if request.selection.wants(one)
            }
        return columns

    def _sums(self, request: Request) -> list[Integer]:
        """Return the request's sum at each size, by partial summation over |rank| or |crank|."""
        size, ring, wants = request.sizes[-1], request.ring, request.selection.wants
        score = request.score or (lambda value: 1)
        scores = [sum(score(v) for v in {m, -m} if wants(v)) for m in range(size + 1)]
        changes = list(map(sub, scores, [0, *scores]))
        # An interval of values has only a few changes.
        length = max((m + 1 for m, change in enumerate(changes) if change), default=0)
        numerator = [0] * (size + 1)
        for k, sign, power in _terms(request):
            places = slice(power, power + k * length, k)
            numerator[places] = map(add if sign > 0 else sub, numerator[places], changes)
        if self._one_size_cost(request).seconds < self._series_cost(request).seconds:
            terms = [pair for pair in enumerate(numerator) if pair[1]]
            each = (times * partition_number(size - at) for at, times in tracked(terms, len(terms)))
            return [*[0] * size, sum(each)]
        euler = self._construction.avoiding_fraction(size, (), ring)[1]
        series = divide(ring.poly(numerator), euler, size + 1)
        return ring.coefficients(series, size + 1)

    def cost(self, request: Request) -> Cost:
        return min(
            self._series_cost(request), self._one_size_cost(request), key=lambda c: c.seconds
        )

    def _one_size_cost(self, request: Request) -> Cost:
        """Estimate the cost of one count as a sum of partition numbers."""
        size, parts = request.sizes[-1], parts_of(request.selection.values or ())
        if len(request.sizes) > 1 or not request.is_count:
            return Cost(math.inf)
        changes = sum(2 * (1 if getattr(part, "step", 0) == 1 else len(part)) for part in parts)
        terms = min(changes * math.sqrt(2 * size), size + 1)
        return cost.partition_number(size) * terms + Cost(2e-6 * size, 50 * size)

    def _series_cost(self, request: Request) -> Cost:
        size, ring = request.sizes[-1], request.ring
        bits, passes = ring.bits(self._construction.bits(size)), math.log(size + 2)
        totals = self._construction.totals_cost(size, ring)
        if request.is_table:
            return (
                totals
                + cost.additions(size**2 * passes / 2, bits)
                + cost.storage(2 * size**2, bits)
            )
        return totals + cost.additions(size * (passes + 20), 0) + cost.residue_series(size, bits, 1)
