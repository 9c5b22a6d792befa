"""Series whose coefficients obey a linear recurrence with polynomial coefficients."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from flint import fmpz, fmpz_poly

from mexstat.series.dense import valuation
from mexstat.series.factored import FactoredFraction
from mexstat.series.rational import RationalSeries
from mexstat.series.sparse import poly_of


@dataclass(frozen=True)
class LinearRecurrence:
    """The sum over lags j of factors[j](n) a(n - j) is the coefficient of x^n in `source`.

    It holds for every n >= 0, with a(n) = 0 for negative n.
    """

    factors: Mapping[int, fmpz_poly]
    source: fmpz_poly

    @classmethod
    def from_differential_equation(
        cls, multipliers: Sequence[fmpz_poly], source: fmpz_poly
    ) -> "LinearRecurrence":
        """Return the recurrence of the f whose sum of multipliers[i] (x d/dx)^i f is `source`."""
        common = min(valuation(poly) for poly in multipliers if poly)
        multipliers = [poly.right_shift(common) for poly in multipliers]
        lags = sorted({lag for poly in multipliers for lag in range(len(poly)) if poly[lag]})
        factors = {
            lag: fmpz_poly([poly[lag] for poly in multipliers])(fmpz_poly([-lag, 1]))
            for lag in lags
        }
        return cls(factors, source.right_shift(common))

    @classmethod
    def of_sum(cls, terms: Sequence[tuple[int, "LinearRecurrence"]]) -> "LinearRecurrence | None":
        """Return a recurrence for a linear combination; None unless all coefficients are constant.

        A multiple of a single sequence always has one.
        """
        if len(terms) == 1:
            return cls(terms[0][1].factors, terms[0][0] * terms[0][1].source)
        if any(poly.degree() > 0 for _, one in terms for poly in one.factors.values()):
            return None
        value = FactoredFraction.sum(
            FactoredFraction.of(
                times * one.source, poly_of({j: int(p[0]) for j, p in one.factors.items()})
            )
            for times, one in terms
        )
        return cls.of_fraction(value)

    @classmethod
    def of_fraction(cls, value: FactoredFraction) -> "LinearRecurrence":
        """Return the recurrence of a rational series."""
        denominator = value.denominator * value.numerator.denom()
        return cls.from_differential_equation([denominator], value.numerator.numer())

    def terms(self, otherwise: Callable[[int], fmpz]) -> Iterator[fmpz]:
        """Yield a(0), a(1), ...; `otherwise(n)` gives those that the recurrence leaves open."""
        lead, order = self.factors[0], max(self.factors)
        lagged = [(-lag, factor) for lag, factor in self.factors.items() if lag]
        window = deque([fmpz(0)] * order, maxlen=order)
        for n in map(fmpz, count()):
            if divisor := lead(n):
                total = self.source[int(n)]
                for lag, factor in lagged:
                    total -= factor(n) * window[lag]
                value = total / divisor  # FLINT raises if this is not exact.
            else:
                value = otherwise(int(n))
            window.append(value)
            yield value


def power_terms(base: RationalSeries, exponent: int) -> Iterator[fmpz]:
    """Yield the coefficients of base^exponent, for base(0) != 0, from its first-order equation."""
    numerator, denominator = base.numerator, base.denominator
    slope = exponent * (numerator.derivative() * denominator - numerator * denominator.derivative())
    recurrence = LinearRecurrence.from_differential_equation(
        [-slope.left_shift(1), numerator * denominator], fmpz_poly()
    )
    # The leading factor is a multiple of n, so only the constant term is left open.
    return recurrence.terms(lambda _: numerator[0] ** exponent)
