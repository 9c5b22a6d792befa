"""Series that are rational in x and C, the series of all Dyck paths or of all Motzkin paths."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, count, islice, repeat
from operator import add
from typing import NamedTuple

from flint import fmpz, fmpz_poly

from mexstat.model.integers import Integer
from mexstat.series.dense import inverse, newton_steps, valuation
from mexstat.series.ring import Poly, Ring
from mexstat.series.sparse import quotient, terms_of


def catalan_numbers(first: int = 0) -> Iterator[fmpz]:
    """Yield the Catalan numbers from the index `first` on."""
    value = fmpz.bin_uiui(2 * first, first) // (first + 1)
    for n in count(first):
        yield value
        value = value * (4 * n + 2) // (n + 2)


def catalan_series(length: int, ring: Ring) -> Poly:
    """Return `length` terms of the Catalan series, by Newton's method, which never divides."""
    series = ring.poly([1])
    for _, wanted in newton_steps(length):
        y = series.left_shift(1)
        error = 1 + y.mul_low(series, wanted) - series
        series += error.mul_low(inverse(1 - 2 * y, wanted), wanted)
    return series


@dataclass(frozen=True)
class CatalanForm:
    """The series (`plain` + `with_catalan` * C) / `denominator`, where C is the Catalan series."""

    plain: fmpz_poly
    with_catalan: fmpz_poly
    denominator: fmpz_poly

    def expand(self, catalans: Iterable[fmpz]) -> Iterator[Integer]:
        """Yield the coefficients of this series, given those of C, the Catalan numbers.

        It needs `with_catalan` to be x^k or -x^k, which holds for every G_T.
        """
        ((power, sign),) = terms_of(self.with_catalan).items()
        shifted: Iterator[Integer] = chain(repeat(0, power), catalans)
        numerator = chain(map(add, (self.plain * sign).coeffs(), shifted), shifted)
        common = valuation(self.denominator)
        denominator = terms_of(self.denominator.right_shift(common) * sign)
        return quotient(islice(numerator, common, None), denominator)


class Paths(NamedTuple):
    """Dyck or Motzkin paths, whose series is C = 1 / (head - step C).

    A level at which peaks are forbidden has head + step in place of head. That is the continued
    fraction of Eu, Liu and Yeh, as arXiv:2605.29936 uses it.
    """

    head: fmpz_poly
    step: fmpz_poly
    # The counts grow like this power.
    growth: int

    @property
    def radicand(self) -> fmpz_poly:
        """The D for which C = (head - sqrt(D)) / (2 step)."""
        return self.head**2 - 4 * self.step

    def continued_fraction(self, forbidden: Collection[int]) -> tuple[fmpz_poly, ...]:
        """Return the polynomials p, q, r, s for which G_T = (p + q C) / (r + s C)."""
        p, q, r, s = fmpz_poly(), fmpz_poly([1]), fmpz_poly([1]), fmpz_poly()
        banned, shift = set(forbidden), self.step.degree()
        for level in range(max(banned, default=0), 0, -1):
            head = self.head + self.step if level in banned else self.head
            p, q, r, s = r, s, head * r - p.left_shift(shift), head * s - q.left_shift(shift)
        return p, q, r, s

    def avoiding(self, forbidden: Collection[int]) -> CatalanForm:
        """Return G_T with C cleared from its denominator, by the conjugate."""
        p, q, r, s = self.continued_fraction(forbidden)
        trace = self.step * r + self.head * s
        return CatalanForm(p * trace + q * s, self.step * (q * r - p * s), r * trace + s * s)


DYCK = Paths(fmpz_poly([1]), fmpz_poly([0, 1]), 4)
MOTZKIN = Paths(fmpz_poly([1, -1]), fmpz_poly([0, 0, 1]), 3)
