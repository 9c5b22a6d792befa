"""Products of powers of the partition series P(x^d), which need no division to expand."""

from collections.abc import Mapping
from functools import reduce
from itertools import count, islice, takewhile
from typing import Any

from flint import fmpz_poly

from mexstat.model.integers import balanced
from mexstat.series.dense import inverse
from mexstat.series.rational import RationalSeries
from mexstat.series.ring import Poly, Ring
from mexstat.series.sparse import poly_of

_LONGEST_PERIOD = 12
_LARGEST_EXPONENT = 2**16


def divisor_sum_of(pieces: RationalSeries) -> dict[int, int] | None:
    """The few e_d for which the coefficient of x^w is the sum of e_d over the divisors d of w."""
    if pieces.degree > _LONGEST_PERIOD:
        return None
    exponents: dict[int, int] = {}
    above, below = fmpz_poly(), fmpz_poly([1])
    for d, value in islice(enumerate(pieces.expand()), 1, _LONGEST_PERIOD + 1):
        if exponent := int(value) - sum(e for divisor, e in exponents.items() if not d % divisor):
            exponents[d], period = exponent, poly_of({0: 1, d: -1})
            above, below = above * period + poly_of({d: exponent}) * below, below * period
    is_small = all(abs(exponent) <= _LARGEST_EXPONENT for exponent in exponents.values())
    return (
        exponents if is_small and above * pieces.denominator == below * pieces.numerator else None
    )


def eta_quotient(exponents: Mapping[int, int], length: int, ring: Ring) -> Poly:
    """The product of P(x^d)^e_d to `length` terms, from Euler's pentagonal series 1/P."""

    def product(sign: int) -> Poly:
        powers = (
            ring.poly(_pentagonal(d, length)).pow_trunc(sign * e, length)
            for d, e in exponents.items()
            if sign * e > 0
        )
        return reduce(lambda a, b: a.mul_low(b, length), powers, ring.poly([1]))

    result, factor = inverse(product(1), length), product(-1)
    return result if factor == 1 else result.mul_low(factor, length)


def progression_product(first: int, step: int, length: int, ring: Ring) -> tuple[Poly, Poly]:
    """The product of 1 - x^w over w = first, first + step, ..., as a quotient, to `length` terms.

    Euler's sum for it has about sqrt(length) terms, each the last times -x^w / (1 - x^(k step)).
    They are added by halves, with no division.
    """
    one, terms, power = ring.poly([1]), [], 0
    for k in count(1):
        if (power := power + (weight := first + (k - 1) * step)) >= length:
            break
        terms.append((weight, -1, one - one.left_shift(k * step), -one.left_shift(weight)))

    def join(left: Any, right: Any) -> Any:
        """Each run has the power and sign of its last term, its denominator and its sum."""
        later = (left[1] * right[3]).left_shift(left[0])
        total = (left[3] * right[2] + later).truncate(length)
        return left[0] + right[0], left[1] * right[1], left[2].mul_low(right[2], length), total

    _, _, below, above = balanced(join, terms, (0, 1, one, ring.poly()))
    return above + below, below


def _pentagonal(d: int, length: int) -> fmpz_poly:
    turns = takewhile(lambda k: d * k * (3 * k - 1) // 2 < length, count())
    return poly_of({d * k * (3 * k + side) // 2: (-1) ** k for k in turns for side in (-1, 1)})
