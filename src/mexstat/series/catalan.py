"""Series that are rational in x and the Catalan series C = 1 + x C^2."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, count, islice, repeat
from operator import add

from flint import fmpz, fmpz_poly

from mexstat.model.integers import Integer
from mexstat.series.dense import doubling, inverse, valuation
from mexstat.series.ring import Poly, Ring
from mexstat.series.sparse import quotient, terms_of


def catalan_numbers(first: int = 0) -> Iterator[fmpz]:
    """Yield the Catalan numbers from the index `first` on."""
    value = fmpz.bin_uiui(2 * first, first) // (first + 1)
    for n in count(first):
        yield value
        value = value * (4 * n + 2) // (n + 2)


def catalan_series(length: int, ring: Ring) -> Poly:
    """Return C to `length` terms by Newton's method, which unlike the recurrence never divides."""
    series = ring.poly([1])
    for _, wanted in doubling(length):
        y = series.left_shift(1)
        error = 1 + y.mul_low(series, wanted) - series
        series += error.mul_low(inverse(1 - 2 * y, wanted), wanted)
    return series


@dataclass(frozen=True)
class CatalanForm:
    """The series (plain + with_catalan C) / denominator."""

    plain: fmpz_poly
    with_catalan: fmpz_poly
    denominator: fmpz_poly

    @classmethod
    def of_quotient(cls, p: fmpz_poly, q: fmpz_poly, r: fmpz_poly, s: fmpz_poly) -> "CatalanForm":
        """Return (p + q C) / (r + s C), multiplied above and below by the divisor's conjugate."""
        trace = r.left_shift(1) + s
        return cls(p * trace + q * s, (q * r - p * s).left_shift(1), r * trace + s * s)

    def expand(self, catalans: Iterable[fmpz]) -> Iterator[Integer]:
        """Yield all coefficients, from the Catalan numbers. `with_catalan` must be x^k or -x^k.

        That is so for every G_T, where it is the determinant of the continued fraction.
        """
        ((power, sign),) = terms_of(self.with_catalan).items()
        shifted: Iterator[Integer] = chain(repeat(0, power), catalans)
        above = chain(map(add, (self.plain * sign).coeffs(), shifted), shifted)
        common = valuation(self.denominator)
        below = terms_of(self.denominator.right_shift(common) * sign)
        return quotient(islice(above, common, None), below)
