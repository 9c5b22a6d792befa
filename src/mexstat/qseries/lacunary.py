"""Eta quotients with about sqrt(n) terms up to x^n, and writing others by the fewest of them."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from mexstat.series.sparse import Terms


class Lacunary(NamedTuple):
    """The sum of sign^k (slope k + 1) x^((square k^2 + linear k) / 2) over all integers k."""

    square: int
    linear: int
    sign: int = 1
    slope: int = 0

    def inflated(self, by: int) -> "Lacunary":
        return self._replace(square=self.square * by, linear=self.linear * by)

    def terms(self, length: int) -> Terms:
        found, last = Counter[int](), math.isqrt(2 * length // self.square) + 2
        for k in range(-last, last + 1):
            if (power := (self.square * k + self.linear) * k // 2) < length:
                found[power] += self.sign ** (k % 2) * (self.slope * k + 1)
        return found


_EULER = Lacunary(3, 1, -1)
# Each with its exponents of f1, f2 and f4: by Jacobi, by Gauss, and by the quintuple product.
_SERIES = {
    Lacunary(4, 2, slope=4): {1: 3},
    Lacunary(2, 0, -1): {1: 2, 2: -1},
    Lacunary(4, 2): {1: -1, 2: 2},
    Lacunary(2, 0): {1: -2, 2: 5, 4: -2},
    Lacunary(4, 2, -1): {1: 1, 2: -1, 4: 1},
    Lacunary(3, 1, slope=6): {1: 5, 2: -2},
    Lacunary(6, 4, slope=3): {1: 2, 2: -1, 4: 2},
}


def multiplication_count(exponent: int) -> int:
    """Return how many multiplications it takes to multiply by a series to this power."""
    return exponent and abs(exponent).bit_length() + abs(exponent).bit_count() - 1


def lacunary_powers(eta: Mapping[int, int]) -> dict[Lacunary, int]:
    """Return an eta quotient as powers of lacunary series that are cheap to multiply out."""
    rest, found = Counter(eta), Counter[Lacunary]()

    def choices() -> Iterator[tuple[int, Lacunary, int, int]]:
        for series, own in _SERIES.items():
            for step, times in {
                (d // j, round(rest[d] / own[j])) for d in rest for j in own if not d % j
            }:
                left = ((rest[step * j], times * e) for j, e in own.items())
                saved = sum(
                    multiplication_count(old) - multiplication_count(old - taken)
                    for old, taken in left
                )
                yield saved - multiplication_count(times), series, step, times

    while rest and (best := max(choices()))[0] > 0:
        _, series, step, times = best
        found[series.inflated(step)] += times
        rest.subtract({step * j: times * e for j, e in _SERIES[series].items()})
    found.update({_EULER.inflated(d): exponent for d, exponent in rest.items()})
    return {series: exponent for series, exponent in found.items() if exponent}
