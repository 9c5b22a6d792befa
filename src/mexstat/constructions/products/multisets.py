"""Unlabelled pieces in no order, whose weights add up to the size."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, reduce
from operator import mul
from typing import Any

from flint import fmpz

from mexstat.algorithms.by_conditions import (
    ByConditionsOf,
    OneSizeAlgorithm,
    mex_differences,
    relative_cost_of_sizes,
)
from mexstat.algorithms.inclusion_exclusion import Forbidden, InclusionExclusion
from mexstat.constructions.piece_draws import Piece
from mexstat.constructions.pieces import PieceConstruction
from mexstat.constructions.products.kinds import (
    ALL_SIZES,
    NO_PARTS,
    ONE_FREE_PART,
    Cap,
    PartKind,
    WeightFactor,
    capped_product,
)
from mexstat.constructions.sieve import CountSieve
from mexstat.model.condition import Condition, total_weight
from mexstat.model.integers import Integer, partition_number
from mexstat.model.number_sets import intersect
from mexstat.protocol.request import Column
from mexstat.qseries.products import LARGEST_EXPONENT, EulerProduct, fitted_product
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom
from mexstat.runtime.extrapolation import PROBE
from mexstat.runtime.progress import tracked
from mexstat.series import dense, sparse
from mexstat.series.ring import INTEGERS, Poly, Ring
from mexstat.series.sparse import Terms


class Unordered(PieceConstruction):
    """Pieces in no order: the series is a product, with one `factor` for each weight."""

    # How often each piece may occur.
    cap: Cap = None

    @cached_property
    def kinds(self) -> Sequence[PartKind] | None:
        """The kinds of parts, or None if the numbers of pieces come from a user's function."""
        colours = self.pieces_per_weight
        return None if colours is None else [PartKind(ALL_SIZES, self.cap, True, colours)]

    def factor(self, weight: int) -> WeightFactor:
        """Return the ways to take 0, 1, 2, ... pieces of a positive weight."""
        colours = self.pieces(weight)
        return WeightFactor(((self.cap, colours),)) if colours else NO_PARTS

    def draw_object(self, uses: Counter[int], rest: int, random: ExactRandom) -> Any:
        """Return a uniform object in which each weight has the number of pieces given in `uses`.

        Any parts that do not count as pieces add up to `rest`.
        """
        pieces, again = [], self.cap is None
        for weight, used in sorted(uses.items(), reverse=True):
            # A multiset of kinds is a set of positions among stars and bars.
            chosen = random.subset(self.pieces(weight) + again * (used - 1), used)
            pieces += [Piece(weight, kind - again * index) for index, kind in enumerate(chosen)]
        return pieces

    @cached_property
    def non_pieces(self) -> "Unordered | None":
        """The construction for the parts that do not count as pieces, or None if all count."""
        return None

    @cached_property
    def is_ordinary(self) -> bool:
        """Whether its objects are the ordinary partitions."""
        return self.kinds is not None and list(self.kinds) == [PartKind(ALL_SIZES, None)]

    @cached_property
    def widest_factor(self) -> WeightFactor:
        """The factor with the most terms among the weights 1..16. Estimates take it as typical."""
        return max(map(self.factor, range(1, 17)), key=lambda f: sum(map(len, f.fraction(64))))

    def common_factor_of(self, weights: Sequence[int]) -> WeightFactor | None:
        """Return the F for which each of these weights w contributes F(x^w), if one is known."""
        if self.kinds is None:
            return None
        shared = (
            sum(map(len, intersect(kind.sizes, weights))) for kind in self.kinds if kind.is_piece
        )
        return self.factor(weights[0]) if set(shared) <= {0, len(weights)} else None

    def has_equal_pieces(self, weights: Sequence[int]) -> bool:
        return self.common_factor_of(weights) is not None and not self.non_pieces

    def has_free_pieces(self, weights: Iterable[int]) -> bool:
        """Whether each of these weights has no piece, or one piece that may repeat freely."""
        return all(self.factor(w) in (NO_PARTS, ONE_FREE_PART) for w in weights if w)

    def euler_product(self, absent: Sequence[int] = ()) -> EulerProduct | None:
        """Return G_T as a product, if the kinds of parts are known."""
        if self.kinds is None:
            return None
        return reduce(
            mul, (kind.product(kind.sizes) for kind in self.kinds), self.absence_ratio(absent)
        )

    def absence_ratio(self, absent: Sequence[int]) -> EulerProduct:
        """Return G_T divided by the series of all objects, for these absent weights."""
        shared = (
            (kind, part) for kind in self.kinds or () for part in intersect(kind.sizes, absent)
        )
        each = (kind.product(part) ** -1 for kind, part in shared if kind.is_piece)
        return EulerProduct.of(power for one in each for power in one.exponents.items())

    def _product_and_rest(
        self, size: int, absent: Sequence[int]
    ) -> tuple[EulerProduct | None, Sequence[int]]:
        """Return (P, weights), where G_T up to `size` is P divided by those weights' factors."""
        product, rest = self.euler_product(absent), absent[:0]
        if product is None:
            binomials = fitted_product(self.piece_series(size))
            product, rest = binomials and capped_product(binomials, self.cap), absent
        if product and max(map(abs, product.exponents.values()), default=0) <= LARGEST_EXPONENT:
            return product, rest
        return None, absent

    def without_weight(self, counts: Sequence[int], weight: int) -> list[int]:
        """Divide the series in `counts` by the factor of one weight."""
        fraction = self.factor(weight).fraction((len(counts) - 1) // weight + 1)
        numerator, denominator = (sparse.inflated(terms, weight) for terms in fraction)
        product = counts if denominator == {0: 1} else sparse.multiply(counts, denominator)
        return list(map(int, sparse.quotient(product, numerator)))

    def totals(self, size: int, ring: Ring = INTEGERS) -> Sequence[Integer]:
        return self.avoiding(size, (), ring)

    def avoiding(
        self, size: int, absent: Sequence[int], ring: Ring, multiplier: Terms = sparse.ONE
    ) -> Sequence[Integer]:
        """Return the coefficients up to x^size of G_T times the polynomial `multiplier`."""
        product, rest = self._product_and_rest(size, absent)
        if product and not rest:
            return product.coefficients(size + 1, ring, multiplier)
        series = self.avoiding_fraction(size, absent, ring)[0]
        return ring.coefficients(
            series.mul_low(ring.poly(sparse.poly_of(multiplier)), size + 1), size + 1
        )

    def avoiding_fraction(self, size: int, absent: Sequence[int], ring: Ring) -> tuple[Poly, Poly]:
        """Return G_T up to x^size as a quotient, so that a later division can be shared."""
        product, rest = self._product_and_rest(size, absent)
        if product and not rest:
            return product.fraction(size + 1, ring)
        totals = self.totals(size, ring) if rest else self._totals_by_logarithm(size)
        counts = reduce(self.without_weight, filter(None, rest), list(map(int, totals)))
        return ring.poly(counts), ring.poly([1])

    def _totals_by_logarithm(self, size: int) -> Sequence[Integer]:
        """Return the totals from the logarithmic derivative of the product."""
        slope = [0] * (size + 1)
        for weight in range(1, size + 1):
            for cap, colours in self.factor(weight).caps:
                for part, sign in [(weight, 1), *([(weight * (cap + 1), -1)] if cap else [])]:
                    slope[part::part] = (s + sign * part * colours for s in slope[part::part])
        return dense.from_logarithmic_derivative(list(map(fmpz, slope)))

    def avoiding_cost(self, size: int, absent: Sequence[int], ring: Ring) -> Cost:
        """Estimate `avoiding`, with its conversion to a list."""
        bits = self.bits(size)
        product, rest = self._product_and_rest(size if self.kinds else min(size, PROBE), absent)
        steps = self.step_cost(size, ring) * len(rest) + self.pieces_cost(size)
        if product:
            each = cost.series_product(size, ring.bits(bits * 0.7))
            return (
                steps + each * product.products(size + 1) + cost.conversions(size, ring.bits(bits))
            )
        products = cost.series_product(size, bits * 0.6) * math.log2(size / 32 + 2)
        return steps + products + cost.additions(size * 50, bits) + cost.storage(3 * size, bits)

    def totals_cost(self, size: int, ring: Ring = INTEGERS) -> Cost:
        """Estimate `totals`."""
        return self.avoiding_cost(size, (), ring)

    def step_cost(self, size: int, ring: Ring = INTEGERS) -> Cost:
        """Estimate `without_weight`."""
        bits = ring.bits(self.bits(size))
        numerator, denominator = map(len, self.widest_factor.fraction(min(size, 64) + 1))
        if max(numerator, denominator) > sparse.MOST_PASSES:
            return cost.series_product(size, bits) + cost.conversions(3 * size, bits)
        return cost.additions(size * (denominator + (numerator + 2) * (numerator > 1)), bits)

    def bits(self, size: int) -> float:
        if not self.is_ordinary:
            return super().bits(size)
        hardy_ramanujan = math.pi * math.sqrt(2 * size / 3) - math.log(1 + 4 * math.sqrt(3) * size)
        return max(hardy_ramanujan / math.log(2), 0)


class ProductFormula(InclusionExclusion[Unordered]):
    """Divides the factors of the weights in T out of the series of all objects."""

    name, is_division_free = "product formula", True

    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        totals = list(map(int, self._construction.totals(sizes[-1], self.ring)))
        for forbidden in sets:
            counts = reduce(self._construction.without_weight, forbidden, totals)
            yield self.ring.reduced(counts[sizes.start :])

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        size, product, ring = sizes[-1], self._construction, self.ring
        totals = product.totals_cost(size, ring) * (1 / cost.power_of_two(max(2 * weights - 2, 0)))
        held = cost.storage(5 * size, ring.bits(product.bits(size)))
        return totals + product.step_cost(size, ring) * (weights + 1) + held


class FactorSieve(CountSieve, ByConditionsOf[Unordered]):
    def initial_state(self, size: int) -> list[int]:
        return list(map(int, self._construction.totals(size, self.ring)))

    def count_where(self, sizes: range, condition: Condition) -> Column:
        state = list(map(int, self._construction.avoiding(sizes[-1], condition.absent, self.ring)))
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
        if self._construction.factor(weight) == ONE_FREE_PART:
            return ([0] * weight + state)[: len(state)]  # 1 - (1 - x^weight) only shifts.
        return super().with_weight(state, weight)

    def sweep_cost(self, sizes: range, weights: int, readings: int) -> Cost:
        size, construction, ring = sizes[-1], self._construction, self.ring
        is_shift = construction.widest_factor == ONE_FREE_PART and readings == 1
        return (
            construction.totals_cost(size, ring)
            + construction.step_cost(size, ring) * (1 + weights / 8 if is_shift else weights * 1.5)
            + cost.storage(4 * size, ring.bits(construction.bits(size)))
        )


class RademacherSeries(OneSizeAlgorithm, ByConditionsOf[Unordered]):
    """A few partition numbers, each from the Hardy-Ramanujan-Rademacher series."""

    name = "single partition numbers"

    def count(self, size: int, condition: Condition) -> Integer:
        rest = size - total_weight(condition.present)
        factor = absent_factor(condition.absent, rest + 1)
        terms = tracked(factor.items(), len(factor))
        return sum(value * partition_number(rest - power) for power, value in terms)

    def counts_of_size_by_mex(self, size: int, rungs: range) -> Sequence[Integer]:
        taken = tracked(range(len(rungs) + 1), len(rungs) + 1)
        with_lowest_rungs = ([partition_number(size - total_weight(rungs[:k]))] for k in taken)
        return [column[0] for column in mex_differences(with_lowest_rungs)]

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        rest = sizes[-1] - total_weight(condition.present)
        absent = condition.absent
        terms = min(cost.power_of_two(len(absent)), total_weight(absent) + 1, rest + 1)
        expanding = cost.additions(5 * terms * len(absent), 64) + cost.storage(4 * terms, 64)
        return (cost.partition_number(rest) * terms + expanding) * relative_cost_of_sizes(sizes)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        row = cost.partition_number(sizes[-1]) * ((len(rungs) + 1) * 0.8)
        held = cost.storage(len(rungs), self._construction.bits(sizes[-1]))
        return row * relative_cost_of_sizes(sizes) + held


def absent_factor(absent: Sequence[int], length: int) -> Terms:
    """The product of 1 - x^w over the absent weights, without the powers from `length` on."""
    factor: Terms = {0: 1}
    for weight in absent:
        factor = sparse.product(factor, {0: 1, weight: -1}, length)
    return factor
