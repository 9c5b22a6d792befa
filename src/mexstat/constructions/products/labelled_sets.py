"""Sets of labelled pieces, whose weights add up to the size.

State: the exponential series of the objects that meet the condition so far.
Step: multiply by exp(-c x^w / w!), for the c pieces of weight w.
Cost: one series product for each weight.
See "Multisets, sets and labelled sets" in docs/methods/counting.md.
"""

import math
from collections.abc import Sequence
from operator import mul

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from mexstat.algorithms.by_conditions import ByConditionsOf
from mexstat.constructions.labelled import LabelledConstruction, LabelledSignedSum, unscale_counts
from mexstat.constructions.products.labelled_matrices import LabelledSetMatrices
from mexstat.constructions.sieve import Sieve
from mexstat.expressions.forms import Expr
from mexstat.model.condition import Condition, total_weight
from mexstat.model.integers import Integer, factorial, tree_reduce
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series import dense


class LabelledSets(LabelledConstruction):
    name = "labelled set"

    def egf_from_pieces(self, pieces: fmpq_poly, length: int) -> fmpq_poly:
        return dense.exponential(pieces, length)

    def egf_formula(self, pieces: Expr) -> Expr:
        from sympy import exp

        return exp(pieces, evaluate=False)

    def algorithms(self) -> Sequence[Algorithm]:
        theorem = LabelledSignedSum(self, "exponential formula")
        return [
            ExponentialSieve(self),
            RequiredPiecesFirst(self),
            theorem,
            LabelledSetMatrices(self),
        ]


class ExponentialSieve(Sieve[Integer], ByConditionsOf[LabelledSets]):
    """A sieve whose state is N! times the exponential series, where N is the largest size."""

    def initial_state(self, size: int) -> list[Integer]:
        return self._construction.scaled_series(size)

    def without_weight(self, state: list[Integer], weight: int) -> list[Integer]:
        """Multiply by exp(-pieces x^weight / weight!), one residue class of powers at a time."""
        lowest = next((size for size, value in enumerate(state) if value), len(state) - 1)
        most = (len(state) - 1 - lowest) // weight
        pieces, orders = fmpz(self._construction.pieces(weight)), factorial(weight)
        common = pieces.gcd(orders)
        numerator, denominator = -pieces // common, orders // common
        terms = [denominator**most * factorial(most)]
        for used in range(1, most + 1):
            terms.append(terms[-1] * numerator // (denominator * used))
        factor, result = fmpz_poly(terms), state.copy()
        for first in range(lowest, min(lowest + weight, len(state))):
            part = state[first::weight]
            product = fmpz_poly(part).mul_low(factor, len(part)) // terms[0]
            result[first::weight] = dense.coefficients(product, len(part))
        return result

    def counts_from_state(self, state: list[Integer], sizes: range) -> Column:
        return unscale_counts(state, sizes)

    def sweep_cost(self, sizes: range, weights: int, readings: int) -> Cost:
        size, construction = sizes[-1], self._construction
        step = construction.product_cost(size).seconds * 0.6 + 2e-6 * size
        reading = construction.unscaling_cost(sizes) * readings
        return construction.series_cost(size) + Cost(step * weights) + reading


class RequiredPiecesFirst(ByConditionsOf[LabelledSets]):
    """The algorithm that sets aside one piece of each required weight, and counts the rest."""

    name = "surplus labels"

    def count_where(self, sizes: range, condition: Condition) -> Column:
        construction, present = self._construction, condition.present
        least = total_weight(present)
        length = sizes.stop - least
        pieces = construction.piece_egf(length - 1, condition.absent)
        series = construction.egf_from_pieces(pieces, length)
        for weight in tracked([weight for weight in present if weight < length], len(present)):
            # (1 - exp(-a)) / a, for the series a of the pieces of this weight.
            factor, ratio = fmpq_poly([1]), fmpq(-construction.pieces(weight), factorial(weight))
            for used in range(1, (length - 1) // weight + 1):
                factor[used * weight] = factor[(used - 1) * weight] * ratio / (used + 1)
            series = series.mul_low(factor, length)
        choices = tree_reduce(mul, (fmpz(construction.pieces(w)) for w in present), fmpz(1))
        ways = choices * factorial(least) // tree_reduce(mul, map(factorial, present), fmpz(1))
        counts: list[Integer] = [0] * (least - sizes.start)
        numerator, denominator = series.numer(), series.denom()
        for size in range(least, sizes.stop):
            if size in sizes:
                counts.append(ways * numerator[size - least] // denominator)
            ways *= size + 1
        return counts

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        construction, required = self._construction, len(condition.present)
        surplus, bits = sizes[-1] - total_weight(condition.present), construction.bits(sizes[-1])
        wide = construction.scaled_bits(surplus + min(required, surplus)) * 1.5
        products = cost.series_product(surplus, wide) * (min(required, surplus) * 1.5)
        multinomial = cost.multiplications(3 * math.log2(required + 2), bits, bits)
        reading = cost.multiplications(2 * len(sizes), bits, wide) + cost.additions(surplus, bits)
        held = cost.storage(len(sizes) + 4, bits) + cost.storage(required, 0)
        return construction.series_cost(surplus) + products + multinomial + reading + held

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        return self.condition_cost(sizes, Condition(rungs[: len(rungs) // 3])) * (len(rungs) + 1)
