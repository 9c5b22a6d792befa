"""Rational functions in lowest terms, with the denominator kept as a product."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from operator import add, mul

from flint import fmpq_poly, fmpz_poly

from mexstat.model.integers import tree_reduce
from mexstat.series.dense import valuation

# An irreducible polynomial, by its coefficients. The lowest one that is not zero is positive.
Factor = tuple[int, ...]


def factorise(poly: fmpz_poly) -> tuple[int, Counter[Factor]]:
    """Return a polynomial's constant, and its irreducible factors with their powers."""
    content, found = poly.factor()
    constant, factors = int(content), Counter[Factor]()
    for factor, power in found:
        sign = 1 if factor[valuation(factor)] > 0 else -1
        constant *= sign**power
        factors[tuple(sign * int(value) for value in factor.coeffs())] = power
    return constant, factors


def multiply_out(factors: Counter[Factor]) -> fmpz_poly:
    """Return the product of factors with these powers."""
    powers = (fmpz_poly(list(factor)) ** power for factor, power in factors.items())
    return tree_reduce(mul, powers, fmpz_poly([1]))


@dataclass(frozen=True)
class FactoredFraction:
    """A rational function whose denominator is kept factored, which makes long sums cheap."""

    numerator: fmpq_poly
    factors: Counter[Factor]

    @classmethod
    def of(cls, numerator: fmpz_poly, denominator: fmpz_poly) -> "FactoredFraction":
        constant, factors = factorise(denominator)
        return cls(fmpq_poly(numerator) / constant, factors)

    @classmethod
    def sum(cls, terms: Iterable["FactoredFraction"]) -> "FactoredFraction":
        """Return the sum in lowest terms."""
        total = tree_reduce(add, terms, cls(fmpq_poly(), Counter()))
        if not total.numerator:
            return cls(total.numerator, Counter())
        cancelled = factorise(total.numerator.numer().gcd(total.denominator))[1]
        return cls(total.numerator / multiply_out(cancelled), total.factors - cancelled)

    @property
    def denominator(self) -> fmpz_poly:
        return multiply_out(self.factors)

    def __add__(self, other: "FactoredFraction") -> "FactoredFraction":
        common = self.factors | other.factors
        left, right = (one.numerator * multiply_out(common - one.factors) for one in (self, other))
        return FactoredFraction(left + right, common)

    def __mul__(self, other: "FactoredFraction") -> "FactoredFraction":
        return FactoredFraction(self.numerator * other.numerator, self.factors + other.factors)

    def __pow__(self, exponent: int) -> "FactoredFraction":
        base = self
        if exponent < 0:
            numerator = self.denominator * self.numerator.denom()
            base = FactoredFraction.of(numerator, self.numerator.numer())
        factors = Counter({factor: power * abs(exponent) for factor, power in base.factors.items()})
        return FactoredFraction(base.numerator ** abs(exponent), +factors)
