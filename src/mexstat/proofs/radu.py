"""Radu's criterion, which reduces a congruence of an eta quotient to finitely many terms.

The quotient is the product of (x^d; x^d)^r over its pairs (d, r), and the progression is m n + t.
The names are those of "Proofs" in docs/methods.md, after Radu, Ramanujan J. 20 (2009).
"""

import itertools
import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache

from flint import fmpz

from mexstat.proofs.results import RaduCheck

_Pairs = tuple[tuple[int, int], ...]
# Beyond these the terms to check are far too many, and even finding their number is slow.
_HIGHEST_LEVEL, _MOST_GCDS = 10**7, 10**6


def finite_check(eta: Mapping[int, int], m: int, t: int) -> RaduCheck | None:
    """Return the terms that decide the progression, for 0 <= t < m; or None if far too many."""
    pairs, s = tuple(eta.items()), sum(d * r for d, r in eta.items())
    level = _least_level(pairs, m, t)
    if level > _HIGHEST_LEVEL or (added := _added_power(pairs, m, level)) is None:
        return None
    residues = sorted({(t * square + s * (square - 1) // 24) % m for square in _unit_squares(m)})
    index = level * math.prod(Fraction(p + 1, p) for p in _primes(level))
    sturm = Fraction((sum(eta.values()) + added) * index - added, 24)
    bound = math.floor(sturm - Fraction(s, 24 * m) - Fraction(residues[0], m))
    return RaduCheck(t, level, tuple(residues), added, bound)


def _primes(number: int) -> list[int]:
    return [int(prime) for prime, _ in fmpz(number).factor()]


@lru_cache(maxsize=256)
def _unit_squares(m: int) -> set[int]:
    return {unit * unit % (24 * m) for unit in range(24 * m) if math.gcd(unit, 24 * m) == 1}


def _least_level(pairs: _Pairs, m: int, t: int) -> int:
    """Return the least level N that meets the criterion's conditions."""
    k, s = math.gcd(m * m - 1, 24), sum(d * r for d, r in pairs)
    # The product of d^|r| is 2^e j, with j odd.
    e = sum(abs(r) * ((d & -d).bit_length() - 1) for d, r in pairs)
    j = math.prod(pow(d // (d & -d), abs(r), 8) for d, r in pairs)
    divisor = math.lcm(
        *_primes(m),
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


def _cusps(level: int) -> Iterator[tuple[int, int]]:
    """Yield one fraction a/c for each cusp of Gamma_0(level)."""
    small = [c for c in range(1, math.isqrt(level) + 1) if not level % c]
    for c in {*small, *(level // c for c in small)}:
        width = math.gcd(c, level // c)
        for residue in (a for a in range(width) if math.gcd(a, width) == 1):
            yield next(a for a in itertools.count(residue, width) if math.gcd(a, c) == 1), c


@lru_cache(maxsize=1024)
def _added_power(pairs: _Pairs, m: int, level: int) -> int | None:
    """Return A, the power of eta that removes the poles at all cusps; or None if that is slow."""
    cusps, k = list(_cusps(level)), math.gcd(m * m - 1, 24)
    if len(cusps) * m * len(pairs) > _MOST_GCDS:
        return None
    common = math.lcm(*(d for d, _ in pairs))
    orders = (
        sum(r * math.gcd(d * (a + k * shift * c), m * c) ** 2 * (common // d) for d, r in pairs)
        for a, c in cusps
        for shift in range(m)
    )
    return math.ceil(Fraction(-min(orders), common * m))
