"""Levels, weights and orders at cusps, which the rules for modular forms share.

A product here runs over complete residue classes, and its exponents have e(n) = e(-n).
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpz

from mexstat.qseries.products import EulerProduct

# The fraction a/c, in lowest terms.
Cusp = tuple[int, int]
INFINITY: Cusp = (1, 0)


def primes_of(number: int) -> list[int]:
    return [int(prime) for prime, _ in fmpz(number).factor()]


def divisors_of(number: int) -> list[int]:
    small = [d for d in range(1, math.isqrt(number) + 1) if not number % d]
    return sorted({*small, *(number // d for d in small)})


@dataclass(frozen=True)
class Group:
    """The congruence subgroup Gamma_0(level) or Gamma_1(level)."""

    level: int
    subscript: int = 0

    @property
    def index(self) -> int:
        """The sum of the widths of its cusps."""
        index = int(self.level * math.prod(Fraction(p + 1, p) for p in primes_of(self.level)))
        return index * int(fmpz(self.level).euler_phi()) // 2 if self._is_finer else index

    @property
    def _is_finer(self) -> bool:
        return self.subscript == 1 and self.level > 4

    def cusps(self) -> Iterator[tuple[Cusp, int, int]]:
        """Yield (cusp a/c, width, count) for the cusps with c | level; 1/level is infinity.

        On Gamma_1, a/c represents `count` conjugate cusps, at which a series with rational
        coefficients has the same order. On Gamma_0 the count is 1.
        """
        level = self.level
        for c in divisors_of(level):
            if self._is_finer:
                count = int(fmpz(level // c).euler_phi()) // (1 if c > 2 else 2)
                tops = (a for a in range(1, max(c // 2, 1) + 1) if math.gcd(a, c) == 1)
                yield from (((a, c), level // c, count) for a in tops)
                continue
            common = math.gcd(c, level // c)
            for residue in (a for a in range(1, common + 1) if math.gcd(a, common) == 1):
                top = next(a for a in itertools.count(residue, common) if math.gcd(a, c) == 1)
                yield (top, c), level // math.gcd(level, c * c), 1


def weight(product: EulerProduct) -> Fraction:
    """Return the weight of a product as a modular form."""
    return Fraction(sum(e for (first, step), e in product.exponents.items() if first == step), 2)


def order(product: EulerProduct, cusp: Cusp) -> Fraction:
    """Return the order at a cusp of q^r times the product, for the r that makes that modular."""
    (a, c), total = cusp, 0
    period = math.lcm(*(step for _, step in product.exponents))
    for (first, step), exponent in product.exponents.items():
        d = math.gcd(step, c)
        r = a * first % d
        total += exponent * (6 * r * r - 6 * r * d + d * d) * (period // step)
    return Fraction(total, 24 * period)


def dissected_order(product: EulerProduct, m: int, cusp: Cusp) -> Fraction:
    """Return a lower bound on the order at a cusp, once every m-th coefficient is taken."""
    a, c = cusp
    tops = ((a + shift * c, math.gcd(a + shift * c, m * c)) for shift in range(m))
    return min(g * g * order(product, (top // g, m * c // g)) for top, g in tops) / m
