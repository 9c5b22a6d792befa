"""The exponents of a series as a product of powers of 1 - q^n, and their period."""

import math
from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq_poly, nmod_poly

from mexstat.findings.results import ProductForm
from mexstat.series.dense import inverse

# A count that is 0 modulo this prime is taken for 0.
LARGE_PRIME = 2**31 - 1
# A period must recur so often, and predict so many exponents.
_REPEATS, _PREDICTED = 3, 8


def period_of(exponents: Sequence[int | Fraction]) -> int | None:
    length = len(exponents)
    periods = range(1, min(length // _REPEATS, length - _PREDICTED) + 1)
    starts = (p for p in periods if exponents[p : p + 20] == exponents[: min(20, length - p)])
    return next((p for p in starts if exponents[p:] == exponents[:-p]), None)


def first_mismatch(periodic: ProductForm, terms: Sequence[int]) -> int | None:
    """Return the first index where `terms` differ from the periodic product, modulo a prime.

    It compares q f' with f times the product's logarithmic derivative.
    """
    length, prime = len(terms), LARGE_PRIME
    exponents, cycle = list(periodic.exponents), periodic.cycle
    exponents += (cycle[at % len(cycle)] for at in range(len(exponents), length - 1))
    # One denominator for all, so that nothing is divided by the prime.
    scale = math.lcm(*(exponent.denominator for exponent in periodic.exponents))
    sums = [0] * length
    for d, exponent in enumerate(exponents, start=1):
        summand = int(d * exponent * scale) % prime
        for multiple in range(d, length, d):
            sums[multiple] += summand
    series = nmod_poly([term % prime for term in terms], prime)
    slope = series.derivative().left_shift(1) * (scale % prime)
    rest = slope + series.mul_low(nmod_poly(sums, prime), length)
    return next((at for at, value in enumerate(rest.coeffs()) if value), None)


def exponents_of(terms: Sequence[int]) -> tuple[int | Fraction, ...]:
    """Return the exponents e_n for which the series f is a constant times Product (1 - q^n)^e_n.

    The coefficient of q^n in q f'/f is minus the sum of d e_d over the divisors d of n.
    """
    series, length = fmpq_poly(list(terms)) / terms[0], len(terms)
    slope = series.derivative().mul_low(inverse(series, length), length - 1).left_shift(1)
    numerator, denominator = slope.numer(), int(slope.denom())
    sums = [-int(numerator[n]) for n in range(length)]
    for d in range(1, length // 2 + 1):
        for multiple in range(2 * d, length, d):
            sums[multiple] -= sums[d]
    exponents = (Fraction(sums[n], n * denominator) for n in range(1, length))
    return tuple(e.numerator if e.denominator == 1 else e for e in exponents)
