"""Leading terms from the least pole of a series whose coefficients are not negative."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce

import flint
from flint import arb, fmpq_poly, fmpz_poly

from mexstat.asymptotics.certified import complex_roots, least_positive_root, refine_until
from mexstat.asymptotics.leading_terms import Exponential
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import require
from mexstat.series.dense import valuation

# For a point, yields each term of a series and of its derivative, with a bound on all later ones.
Summands = Callable[[arb], Iterator[tuple[arb, arb, arb]]]


def require_small_degree(degree: float) -> None:
    """Refuse to find the roots of a polynomial of too high a degree."""
    require(Cost(degree**2.6 * 2e-7, degree**2 * 50), "Finding the roots", "name smaller weights")


def rational_growth(numerator: fmpq_poly, denominator: fmpq_poly) -> Exponential | None:
    """Return the leading term of a reduced fraction's coefficients; None if they oscillate."""
    shift = valuation(numerator)
    sides = numerator.right_shift(shift), denominator
    period = math.gcd(*(power for side in sides for power, c in enumerate(side.coeffs()) if c))
    numerator, denominator = (fmpq_poly(side.coeffs()[::period]) for side in sides)
    require_small_degree(denominator.degree())
    factors = denominator.numer().factor()[1]
    least = _least_pole(factors)
    if least is None:
        return None
    factor, order = least
    rest = denominator // fmpq_poly(factor) ** order

    def enclose() -> Sequence[arb]:
        root = least_positive_root(factor)
        residue = _evaluate(numerator, root) / (
            _evaluate(rest, root) * (-root * factor.derivative()(root)) ** order
        )
        growth = 1 / root.root(period)
        return residue / (math.factorial(order - 1) * period ** (order - 1) * growth**shift), growth

    is_whole = factor.degree() == 1 and abs(factor[0]) == 1 and (period == 1 or abs(factor[1]) == 1)
    source = abs(int(factor[1])) if is_whole else tuple(factor.coeffs())
    return Exponential(enclose, str(order - 1), source, period=period, residue=shift % period)


def _evaluate(poly: fmpq_poly, point: arb) -> arb:
    return poly.numer()(point) / poly.denom()


def _least_pole(factors: list[tuple[fmpz_poly, int]]) -> tuple[fmpz_poly, int] | None:
    """Return the factor with the dominant pole and its multiplicity, or None if no pole dominates.

    By Pringsheim's theorem no pole is nearer to 0 than the least positive one.
    """
    found: list[tuple[fmpz_poly, int]] = []

    def margin() -> arb:
        roots = [(root, *pair) for pair in factors for root in complex_roots(pair[0])]
        positive = (one for one in roots if one[0].imag.is_zero() and not one[0].real < 0)
        least = min(positive, key=lambda one: one[0].real.mid())
        found[:] = [least[1:]]
        rivals = (
            abs(one[0])
            for one in roots
            if one is not least
            and (one[2] >= least[2] or (one[0].imag.is_zero() and one[0].real > 0))
        )
        return reduce(arb.min, (rival - least[0].real for rival in rivals), arb(1))

    return found[0] if refine_until(margin, most_bits=1024) == 1 else None


def simple_pole_constants(terms: Summands, points: Iterable[float]) -> tuple[arb, arb]:
    """Return enclosures of c and g with [x^n] 1/(1 - H) ~ c g^n, for an increasing H(x).

    H must exceed 1 at one of the ascending `points`, and converge up to there.
    """

    def value(point: arb) -> tuple[arb, arb]:
        excess, slope, small = arb(-1), arb(), arb(2) ** -flint.ctx.prec
        for term, derivative, rest in terms(point):
            excess, slope = excess + term, slope + derivative
            if rest < small:
                break
        return excess + arb(0, rest.upper()), slope + arb(0, rest.upper())

    low, high = arb(), next(arb(point) for point in points if value(arb(point))[0] > 0)
    with flint.ctx.workprec(64):
        for _ in range(45):
            middle = ((low + high) / 2).mid()
            low, high = (low, middle) if value(middle)[0] > 0 else (middle, high)
    for _ in range(flint.ctx.prec.bit_length() - 3):  # Newton's method.
        excess, slope = value(high)
        high = (high - excess / slope).mid()
    radius = high * arb(2) ** (30 - flint.ctx.prec)
    if not value(high - radius)[0] < 0 < value(high + radius)[0]:
        return arb.nan(), arb.nan()
    root = high + arb(0, radius.upper())
    return 1 / (root * value(root)[1]), 1 / root
