"""Series that are quotients of two integer polynomials."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat

from flint import fmpq_poly, fmpz, fmpz_poly

from mexstat.integers import Integer
from mexstat.series.sparse import Terms, multiply, poly_of, quotient, terms_of

_LARGEST_FIT = 24


@dataclass(frozen=True)
class RationalSeries:
    """numerator / denominator, where the denominator has constant term 1."""

    numerator: fmpz_poly
    denominator: fmpz_poly

    @cached_property
    def _terms(self) -> tuple[Terms, Terms]:
        return terms_of(self.numerator), terms_of(self.denominator)

    @property
    def degree(self) -> int:
        return max(self.numerator.degree(), self.denominator.degree())

    @property
    def term_count(self) -> int:
        return sum(map(len, self._terms))

    def plus(self, terms: Terms) -> "RationalSeries":
        return RationalSeries(self.numerator + poly_of(terms) * self.denominator, self.denominator)

    def sequences(self) -> "RationalSeries":
        """1 / (1 - self), for a series with constant term 0."""
        return RationalSeries(self.denominator, self.denominator - self.numerator)

    def expand(self) -> Iterator[Integer]:
        """All coefficients, without end."""
        return quotient(chain(self.numerator.coeffs(), repeat(fmpz(0))), self._terms[1])

    def times(self, values: Sequence[Integer]) -> list[Integer]:
        """The product with a truncated series, to as many coefficients."""
        above, below = self._terms
        return list(quotient(multiply(values, above), below))

    def coefficient(self, n: int) -> fmpz:
        """The coefficient of x^n in O(log n) products, by Bostan and Mori's halving."""
        above, below = self.numerator, self.denominator
        while n:
            mirror = fmpz_poly([-c if power % 2 else c for power, c in enumerate(below.coeffs())])
            above = fmpz_poly(above.mul_low(mirror, n + 1).coeffs()[n % 2 :: 2])
            below = fmpz_poly(below.mul_low(mirror, n + 1).coeffs()[::2])
            n //= 2
        return above[0]


def shortest_fraction(series: fmpz_poly, length: int) -> RationalSeries:
    """A fraction that has the first `length` coefficients of `series`, with few terms if possible.

    A Pade approximant of the first terms is the candidate, and it is compared on all of them.
    """
    half = min(length // 4, _LARGEST_FIT)
    above, previous_above = fmpq_poly(series.truncate(2 * half)), fmpq_poly([0, 1]) ** (2 * half)
    below, previous_below = fmpq_poly([1]), fmpq_poly()
    while above.degree() >= half:
        factor, remainder = divmod(previous_above, above)
        above, previous_above = remainder, above
        below, previous_below = previous_below - factor * below, below
    if below[0] and (below := below / below[0]).denom() == 1:
        numerator = series.mul_low(below.numer(), length)
        if numerator.degree() < half:
            return RationalSeries(numerator, below.numer())
    return RationalSeries(series, fmpz_poly([1]))
