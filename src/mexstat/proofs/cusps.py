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


@dataclass(frozen=True)
class Group:
    """The congruence subgroup Gamma_0(level)."""

    level: int

    @property
    def index(self) -> int:
        """Its index in the modular group, which is the sum of the widths of its cusps."""
        return int(self.level * math.prod(Fraction(p + 1, p) for p in primes_of(self.level)))

    def cusps(self) -> Iterator[Cusp]:
        """Yield one fraction for each cusp."""
        level = self.level
        small = [c for c in range(1, math.isqrt(level) + 1) if not level % c]
        for c in sorted({*small, *(level // c for c in small)}):
            common = math.gcd(c, level // c)
            for residue in (a for a in range(common) if math.gcd(a, common) == 1):
                yield next(a for a in itertools.count(residue, common) if math.gcd(a, c) == 1), c


def weight(product: EulerProduct) -> Fraction:
    """Return the weight of a product as a modular form."""
    return Fraction(sum(e for (first, step), e in product.exponents.items() if first == step), 2)


def order(product: EulerProduct, cusp: Cusp) -> Fraction:
    """Return the order at a cusp, in powers of q, of the modular form that a product belongs to.

    That form is the product times q to its order at infinity.
    """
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
