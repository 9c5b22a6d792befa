"""Multisets and sets of unlabelled pieces, whose weights add up to the size."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain

from flint import fmpz

from mexstat.algorithms.by_conditions import (
    ByConditionsOf,
    SizeBySize,
    differences,
    effective_count,
)
from mexstat.algorithms.inclusion_exclusion import Avoiding, Forbidden, InclusionExclusion, TermCost
from mexstat.constructions.pieces import NamedSeriesConstruction
from mexstat.constructions.sieve import CountSieve
from mexstat.model.condition import Condition, total_weight
from mexstat.model.integers import Integer, partition_number
from mexstat.model.number_sets import parts_of
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.extrapolation import PROBE
from mexstat.runtime.progress import tracked
from mexstat.series import dense, sparse
from mexstat.series.eta import divisor_sum_of, eta_quotient, progression_product
from mexstat.series.ring import INTEGERS, Poly, Ring
from mexstat.series.sparse import Terms

# From about this many weights on, a progression is quicker as a whole than one by one.
_LONG_RUN = 60


class Unordered(NamedSeriesConstruction):
    """A product of one factor for each weight: (1 + sign x^w)^(sign pieces(w))."""

    sign: int

    def binomial(self, weight: int, size: int) -> Terms:
        """(1 + sign x^weight)^pieces(weight), up to x^size."""
        pieces = self.pieces(weight)
        uses = range(min(pieces, size // weight) + 1)
        return {weight * used: self.sign**used * math.comb(pieces, used) for used in uses}

    @abstractmethod
    def without_weight(self, counts: Sequence[int], weight: int) -> list[int]:
        """Take the factor of one weight out of the series."""

    def totals(self, size: int, ring: Ring = INTEGERS) -> Sequence[Integer]:
        if (exponents := self._eta_exponents(size)) is not None:
            return ring.coefficients(eta_quotient(exponents, size + 1, ring), size + 1)
        slope = [0] * (size + 1)
        for weight in range(1, size + 1):
            term = weight * self.pieces(weight)
            for multiple in range(weight, size + 1, weight):
                slope[multiple] += term
                term *= -self.sign
        return ring.reduced(dense.from_logarithmic_derivative(list(map(fmpz, slope))))

    def _runs(self, absent: Sequence[int]) -> tuple[list[range], list[Sequence[int]]]:
        """The long progressions among these weights, which go as a whole, and the rest."""
        runs, rest = [], []
        for part in parts_of(absent):
            if self.pieces_per_weight == 1 and isinstance(part, range) and len(part) > _LONG_RUN:
                runs.append(part)
            else:
                rest.append(part)
        return runs, rest

    def avoiding(self, size: int, absent: Sequence[int], ring: Ring) -> Poly:
        """G_T."""
        (runs, rest), length = self._runs(absent), size + 1
        exponents = self._eta_exponents(size)
        series = (
            ring.poly(self.totals(size, ring))
            if exponents is None
            else eta_quotient(exponents, length, ring)
        )
        for run in runs:
            ends = [(run[0], run.step, 1), (run[-1] + run.step, run.step, -1)]
            if self.sign > 0:  # 1 / (1 + x) is (1 - x) / (1 - x^2).
                ends += [(2 * first, 2 * step, -power) for first, step, power in ends]
            for first, step, power in ends:
                if first <= size:
                    above, below = progression_product(first, step, length, ring)[::power]
                    series = series.mul_low(above, length).mul_low(
                        dense.inverse(below, length), length
                    )
        if not any(rest):
            return series
        counts = list(map(int, ring.coefficients(series, length)))
        return ring.poly(reduce(self.without_weight, chain(*rest), counts))

    def avoiding_cost(self, size: int, absent: Sequence[int], ring: Ring) -> Cost:
        runs, rest = self._runs(absent)
        products = cost.series_product(size, ring.bits(self.bits(size))) * (12 * len(runs))
        steps = self.step_cost(size, ring) * sum(map(len, rest))
        return self.totals_cost(size, ring) + steps + (products if runs else Cost())

    def _eta_exponents(self, size: int) -> dict[int, int] | None:
        """The series up to x^size as a product of a few powers of P(x^d), if it is one."""
        exponents = divisor_sum_of(self.piece_series(size))
        if exponents is not None and self.sign > 0:  # 1 + x is (1 - x^2) / (1 - x).
            return exponents | {2 * d: exponents.get(2 * d, 0) - e for d, e in exponents.items()}
        return exponents

    def totals_cost(self, size: int, ring: Ring = INTEGERS) -> Cost:
        bits, exponents = self.bits(size), self._eta_exponents(min(size, PROBE))
        if exponents is not None:
            products = sum(abs(e).bit_length() for e in exponents.values()) + 1
            each = cost.series_product(size, ring.bits(bits * 0.7))
            return (
                each * products + cost.conversions(size, ring.bits(bits)) + self.pieces_cost(size)
            )
        product = cost.series_product(size, bits * 0.6)
        return (
            product * math.log2(size / 32 + 2)
            + cost.additions(size * 50, bits)
            + cost.storage(3 * size, bits)
        )

    def step_cost(self, size: int, ring: Ring = INTEGERS) -> Cost:
        """Estimate `without_weight`."""
        bits = ring.bits(self.bits(size))
        if max(map(self.pieces, range(1, min(size, 16) + 1)), default=0) > sparse.MOST_PASSES:
            return cost.series_product(size, bits) + cost.conversions(3 * size, bits)
        return cost.additions(size * (2 if self.sign < 0 else 5), bits)

    def algorithms(self) -> Sequence[Algorithm]:
        theorem = InclusionExclusion("product formula", *self._terms(INTEGERS), self._terms)
        return [FactorSieve(self), theorem]

    def _terms(self, ring: Ring) -> tuple[Avoiding, TermCost]:
        def avoiding(sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
            totals = list(map(int, self.totals(sizes[-1], ring)))
            for forbidden in sets:
                yield ring.reduced(reduce(self.without_weight, forbidden, totals)[sizes.start :])

        def term_cost(sizes: range, weights: float, largest: int) -> Cost:
            size = sizes[-1]
            shared = self.totals_cost(size, ring) * (1 / cost.power_of_two(max(2 * weights - 2, 0)))
            held = cost.storage(5 * size, ring.bits(self.bits(size)))
            return shared + self.step_cost(size, ring) * (weights + 1) + held

        return avoiding, term_cost


class Multisets(Unordered):
    name = "multiset"
    sign = -1

    def without_weight(self, counts: Sequence[int], weight: int) -> list[int]:
        return list(map(int, sparse.multiply(counts, self.binomial(weight, len(counts) - 1))))

    def bits(self, size: int) -> float:
        if self.pieces_per_weight != 1:
            return super().bits(size)
        hardy_ramanujan = math.pi * math.sqrt(2 * size / 3) - math.log(1 + 4 * math.sqrt(3) * size)
        return max(hardy_ramanujan / math.log(2), 0)

    def algorithms(self) -> Sequence[Algorithm]:
        return [
            *super().algorithms(),
            *([RademacherSeries(self)] if self.pieces_per_weight == 1 else []),
        ]


class Sets(Unordered):
    name = "set"
    sign = 1

    def without_weight(self, counts: Sequence[int], weight: int) -> list[int]:
        return list(map(int, sparse.quotient(counts, self.binomial(weight, len(counts) - 1))))


class FactorSieve(CountSieve, ByConditionsOf[Unordered]):
    def unrestricted(self, size: int) -> list[int]:
        return list(map(int, self._construction.totals(size, self.ring)))

    def count_under(self, sizes: range, condition: Condition) -> Column:
        series = self._construction.avoiding(sizes[-1], condition.absent, self.ring)
        state = list(map(int, self.ring.coefficients(series, sizes.stop)))
        for weight in tracked(condition.present, len(condition.present)):
            state = self.with_weight(state, weight)
        return state[sizes.start :]

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        size, construction = sizes[-1], self._construction
        absent = construction.avoiding_cost(size, condition.absent, self.ring).seconds
        extra = absent - construction.totals_cost(size, self.ring).seconds
        return self.sweep_cost(sizes, len(condition.present), 1) + Cost(extra)

    def without_weight(self, state: list[int], weight: int) -> list[int]:
        return self.ring.reduced(self._construction.without_weight(state, weight))

    def with_weight(self, state: list[int], weight: int) -> list[int]:
        if self._construction.sign < 0 and self._construction.pieces(weight) == 1:
            return ([0] * weight + state)[: len(state)]  # 1 - (1 - x^weight) only shifts.
        return super().with_weight(state, weight)

    def sweep_cost(self, sizes: range, weights: int, readings: int) -> Cost:
        size, construction, ring = sizes[-1], self._construction, self.ring
        is_shift = construction.sign < 0 and construction.pieces_per_weight == 1 and readings == 1
        return (
            construction.totals_cost(size, ring)
            + construction.step_cost(size, ring) * (1 + weights / 8 if is_shift else weights * 1.5)
            + cost.storage(4 * size, ring.bits(construction.bits(size)))
        )


class RademacherSeries(SizeBySize, ByConditionsOf[Multisets]):
    """A few partition numbers, each from the Hardy-Ramanujan-Rademacher series."""

    name = "single partition numbers"

    def count(self, size: int, condition: Condition) -> Integer:
        rest = size - total_weight(condition.present)
        factor = absent_factor(condition.absent, rest + 1)
        terms = tracked(factor.items(), len(factor))
        return sum(value * partition_number(rest - power) for power, value in terms)

    def row_by_mex(self, size: int, rungs: range) -> Sequence[Integer]:
        taken = tracked(range(len(rungs) + 1), len(rungs) + 1)
        with_lowest_rungs = ([partition_number(size - total_weight(rungs[:k]))] for k in taken)
        return [column[0] for column in differences(with_lowest_rungs)]

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        rest = sizes[-1] - total_weight(condition.present)
        absent = condition.absent
        terms = min(cost.power_of_two(len(absent)), total_weight(absent) + 1, rest + 1)
        expanding = cost.additions(5 * terms * len(absent), 64) + cost.storage(4 * terms, 64)
        return (cost.partition_number(rest) * terms + expanding) * effective_count(sizes)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        row = cost.partition_number(sizes[-1]) * ((len(rungs) + 1) * 0.8)
        held = cost.storage(len(rungs), self._construction.bits(sizes[-1]))
        return row * effective_count(sizes) + held


def absent_factor(absent: Sequence[int], length: int) -> Terms:
    """The product of 1 - x^w over the absent weights, without the powers from `length` on."""
    factor: Terms = {0: 1}
    for weight in absent:
        factor = sparse.product(factor, {0: 1, weight: -1}, length)
    return factor
