"""Series from the literature for the sum of a statistic, which are quicker than the general way."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from mexstat.constructions.products import MultisetOf, SetOf
from mexstat.constructions.products.multisets import Unordered
from mexstat.model.selection import Selection
from mexstat.model.statistics import MEX, BaseStatistic
from mexstat.model.statistics.excludants import Maex
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.request import Columns, Power, Request
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.series.binary_splitting import nested_sum
from mexstat.series.dense import divide
from mexstat.series.ring import Poly, Ring


@dataclass(frozen=True, eq=False)
class PublishedSum(Algorithm):
    """Computes the sum of a statistic over all objects by a series from the literature."""

    name: str
    objects: Unordered
    statistic: BaseStatistic
    # The multiple to so many terms, as a numerator and a denominator.
    multiple: Callable[[int, Ring], tuple[Poly, Poly]]
    # Its cost, in series products.
    products: float

    def takes(self, request: Request) -> bool:
        return request.score == Power(1) and request.selection == Selection(
            statistic=self.statistic
        )

    def counts(self, request: Request) -> Columns:
        length, ring = request.sizes.stop, request.ring
        fractions = (
            self.multiple(length, ring),
            self.objects.avoiding_fraction(length - 1, (), ring),
        )
        numerator, denominator = (
            one.mul_low(other, length) for one, other in zip(*fractions, strict=True)
        )
        return {
            0: ring.coefficients(divide(numerator, denominator, length), length)[
                request.sizes.start :
            ]
        }

    def cost(self, request: Request) -> Cost:
        size, ring = request.sizes[-1], request.ring
        own = cost.residue_series(size, ring.bits(self.objects.bits(size) * 0.7), self.products)
        return own + self.objects.totals_cost(size, ring)


def _chern_series(length: int, ring: Ring) -> tuple[Poly, Poly]:
    """Return the sum over k >= 1 of d(k) x^k + (-1)^k x^(k^2) / (x; x^2)_k."""
    steps = ((int(k > 1), 2 * k - 1, {0: -1}, {0: 1, 2 * k - 1: -1}) for k in count(1))
    numerator, denominator = nested_sum(steps, length, ring)
    divisors = [0] * length
    for d in range(1, math.isqrt(length - 1) + 1):
        divisors[d * d :: d] = (pairs + 2 for pairs in divisors[d * d :: d])
        divisors[d * d] -= 1
    return numerator + ring.poly(divisors).mul_low(denominator, length), denominator


def _ramanujan_sigma(length: int, ring: Ring) -> tuple[Poly, Poly]:
    """Return the sum of (-1)^(n+j) x^(n(3n+1)/2 - j^2) (1 - x^(2n+1)) over n >= |j|."""
    terms = [0] * length
    for n in range(math.isqrt(2 * length) + 1):
        for top, sign in ((n * (3 * n + 1) // 2, 1), (n * (3 * n + 5) // 2 + 1, -1)):
            for j in range(n, -1, -1):
                if top - j * j >= length:
                    break
                terms[top - j * j] += (-sign if (n + j) % 2 else sign) * (2 if j else 1)
    return ring.poly(terms), ring.poly([1])


# Chern, arXiv:1905.06304.
CHERN = PublishedSum("Chern's series", MultisetOf(), Maex(), _chern_series, 5)
# Kaur, Bhoria, Eyyunni and Maji, arXiv:2105.13875, with the double sum of Andrews, Dyson and
# Hickerson.
SIGMA = PublishedSum("Ramanujan's sigma(q)", SetOf(), MEX, _ramanujan_sigma, 2)
