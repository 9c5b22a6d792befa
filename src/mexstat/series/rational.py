"""Series that are quotients of two integer polynomials."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, repeat

from flint import fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from mexstat.model.integers import Integer
from mexstat.series import dense
from mexstat.series.ring import INTEGERS, Ring
from mexstat.series.sparse import Terms, multiply, poly_of, quotient, terms_of

_LARGEST_FIT = 24
# Blocks this long keep the matrix's entries to about one word, and run twice as fast as long
# division. Setting the matrix up costs about as much as dividing out 200 terms.
_BLOCK, LARGEST_BLOCKED, _UNBLOCKED = 56, 24, 200


@dataclass(frozen=True)
class RationalSeries:
    """The series numerator / denominator, where the denominator has constant term 1."""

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
        """Return the series plus a sparse polynomial."""
        return RationalSeries(self.numerator + poly_of(terms) * self.denominator, self.denominator)

    def quasi_inverse(self) -> "RationalSeries":
        """Return 1 / (1 - self), for a series with constant term 0."""
        return RationalSeries(self.denominator, self.denominator - self.numerator)

    def expand(self) -> Iterator[Integer]:
        """Yield all coefficients, without end."""
        terms = quotient(chain(self.numerator.coeffs(), repeat(fmpz(0))), self._terms[1])
        if not 2 <= self.denominator.degree() <= LARGEST_BLOCKED:
            return terms
        return chain.from_iterable(self._blocks(terms))

    def _blocks(self, terms: Iterator[Integer]) -> Iterator[Sequence[Integer]]:
        """Yield the coefficients in blocks. Each block after the second is one matrix product."""
        order = self.denominator.degree()
        block: Sequence[Integer] = []
        for length in (_BLOCK, len(self.numerator) + _UNBLOCKED):
            yield (block := list(islice(terms, length)))
        # Row j continues the recurrence from a 1 among zeros, j places into the last terms.
        response = dense.inverse(self.denominator, _BLOCK)
        tails = (-self.denominator.right_shift(order - j) for j in range(order))
        ahead = fmpz_mat([dense.coefficients(t.mul_low(response, _BLOCK), _BLOCK) for t in tails])
        while True:
            yield (block := (fmpz_mat(1, order, block[-order:]) * ahead).entries())

    def times(self, values: Sequence[Integer]) -> list[Integer]:
        """Return the first len(values) coefficients of its product with the series `values`."""
        numerator, denominator = self._terms
        return list(quotient(multiply(values, numerator), denominator))

    def truncated(self, length: int, ring: Ring) -> list[Integer]:
        """Return the first coefficients by Newton's method, which is quickest for small moduli."""
        numerator, denominator = ring.poly(self.numerator), ring.poly(self.denominator)
        return ring.coefficients(dense.divide(numerator, denominator, length), length)

    def coefficient(self, n: int, ring: Ring = INTEGERS) -> Integer:
        """Return the coefficient of x^n in O(log n) products, by Bostan and Mori's halving."""
        numerator, denominator = ring.poly(self.numerator), ring.poly(self.denominator)
        while n:
            length = min(n + 1, len(numerator) + 2 * len(denominator))
            mirror = ring.poly(
                [-c if power % 2 else c for power, c in enumerate(denominator.coeffs())]
            )
            numerator = ring.poly(numerator.mul_low(mirror, length).coeffs()[n % 2 :: 2])
            denominator = ring.poly(denominator.mul_low(mirror, length).coeffs()[::2])
            n //= 2
        return ring.coefficients(numerator, 1)[0]


def shortest_fraction(series: fmpz_poly, length: int, half: int = 0) -> RationalSeries:
    """Return a rational series, short if possible, with these first `length` coefficients.

    It tries the Pade approximant to the first 2 * half terms, and checks it on all `length` terms.
    """
    half = half or min(length // 4, _LARGEST_FIT)
    rest, earlier_rest = fmpq_poly(series.truncate(2 * half)), fmpq_poly([0, 1]) ** (2 * half)
    denominator, earlier = fmpq_poly([1]), fmpq_poly()
    while rest.degree() >= half:
        factor, remainder = divmod(earlier_rest, rest)
        rest, earlier_rest = remainder, rest
        denominator, earlier = earlier - factor * denominator, denominator
    if denominator[0] and (denominator := denominator / denominator[0]).denom() == 1:
        numerator = series.mul_low(denominator.numer(), length)
        if numerator.degree() < half:
            return RationalSeries(numerator, denominator.numer())
    return RationalSeries(series, fmpz_poly([1]))
