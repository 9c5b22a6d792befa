"""Radu's criterion, which reduces a congruence of an eta quotient to finitely many terms.

The quotient is the product of (x^d; x^d)^r over its pairs (d, r), and the progression is m n + t.
The names are those of docs/methods/proofs.md, after Radu, Ramanujan J. 20 (2009).
"""

import itertools
import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from mexstat.proofs.cusps import Group, dissected_order, primes_of, weight
from mexstat.proofs.results import RaduCheck
from mexstat.qseries.products import EulerProduct

_EtaPairs = tuple[tuple[int, int], ...]
# Beyond these the terms to check are far too many, and even finding their number is slow.
_HIGHEST_LEVEL, _MOST_GCDS = 10**7, 10**6


def finite_check(eta: Mapping[int, int], m: int, t: int) -> RaduCheck | None:
    """Return the finite check that proves a congruence on m n + t; None if it is too long."""
    pairs, s = tuple(eta.items()), sum(d * r for d, r in eta.items())
    quotient = EulerProduct.of_eta(eta)
    level = _least_level(pairs, m, t)
    if level > _HIGHEST_LEVEL or (added := _pole_clearing_exponent(quotient, m, level)) is None:
        return None
    residues = sorted({(t * square + s * (square - 1) // 24) % m for square in _unit_squares(m)})
    sturm = ((2 * weight(quotient) + added) * Group(level).index - added) / 24
    bound = math.floor(sturm - Fraction(s, 24 * m) - Fraction(residues[0], m))
    return RaduCheck(t, level, tuple(residues), added, bound)


@lru_cache(maxsize=256)
def _unit_squares(m: int) -> set[int]:
    return {unit * unit % (24 * m) for unit in range(24 * m) if math.gcd(unit, 24 * m) == 1}


def _least_level(pairs: _EtaPairs, m: int, t: int) -> int:
    """Return the least level N that meets the criterion's conditions."""
    k, s = math.gcd(m * m - 1, 24), sum(d * r for d, r in pairs)
    # The product of d^|r| is 2^e j, with j odd.
    e = sum(abs(r) * ((d & -d).bit_length() - 1) for d, r in pairs)
    j = math.prod(pow(d // (d & -d), abs(r), 8) for d, r in pairs)
    divisor = math.lcm(
        *primes_of(m),
        *(d // math.gcd(d, m) for d, _ in pairs),
        24 * m // math.gcd(k * (24 * t + s), 24 * m),
    )

    def is_level(level: int) -> bool:
        if k * level * sum(r * m * level // d for d, r in pairs) % 24:
            return False
        if k * level * sum(r for _, r in pairs) % 8:
            return False
        first_case = k * level % 4 == 0 and level * e % 8 == 0
        return m % 2 == 1 or first_case or (e % 2 == 0 and level * (j - 1) % 8 == 0)

    return next(filter(is_level, itertools.count(divisor, divisor)))


@lru_cache(maxsize=1024)
def _pole_clearing_exponent(quotient: EulerProduct, m: int, level: int) -> int | None:
    """Return A, the power of eta that removes the poles at all cusps; or None if that is slow."""
    cusps = [cusp for cusp, _, _ in Group(level).cusps()]
    if len(cusps) * m * len(quotient.exponents) > _MOST_GCDS:
        return None
    return math.ceil(-24 * min(dissected_order(quotient, m, cusp) for cusp in cusps))
