"""The kinds of parts of a partition, and the factor that they give to one weight."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from flint import fmpq

from mexstat.constructions.factors import exp_coefficients
from mexstat.model.number_sets import eventual_period, progression
from mexstat.qseries.products import EulerProduct
from mexstat.series import sparse
from mexstat.series.sparse import Terms

# How often a part may occur, or None for any number of times.
Cap = int | None
ALL_SIZES = progression(1)


class PartKind(NamedTuple):
    """A kind of part: its sizes, its number of colours, and how often each may occur."""

    sizes: Sequence[int]
    cap: Cap
    is_piece: bool = True
    colours: int = 1

    def product(self, sizes: Sequence[int]) -> EulerProduct:
        """Return the series of the partitions into parts of this kind, with only these sizes."""
        return capped_product(EulerProduct.from_number_set(sizes), self.cap) ** self.colours


def common_period(sets: Iterable[Sequence[int]]) -> tuple[int, int]:
    """Return (start, period) such that all these sets are periodic from start >= 1 on."""
    starts, periods = zip((1, 1), *map(eventual_period, sets), strict=True)
    return max(starts), math.lcm(*periods)


def capped_product(binomials: EulerProduct, cap: Cap) -> EulerProduct:
    """Return Product (1 + x^n + ... + x^(cap n)), given Product (1 - x^n) over the same n."""
    return binomials**-1 * (EulerProduct() if cap is None else binomials.inflated(cap + 1))


@dataclass(frozen=True)
class WeightFactor:
    """The series in z whose term z^j counts the ways to take j parts of one size."""

    # Each cap, with the number of different parts that have it.
    caps: tuple[tuple[Cap, int], ...] = ()

    @classmethod
    def of(cls, caps: Iterable[tuple[Cap, int]]) -> "WeightFactor":
        """Return the factor of parts with these caps, one cap for each colour."""
        colours = Counter[Cap]()
        for cap, more in caps:
            colours[cap] += more
        return cls(tuple(sorted((+colours).items(), key=lambda pair: pair[0] or 0)))

    @property
    def colours(self) -> int:
        """The number of different parts."""
        return sum(colours for _, colours in self.caps)

    @cached_property
    def max_parts(self) -> float:
        """The largest number of parts of this size that an object can have."""
        return sum(math.inf if cap is None else cap * colours for cap, colours in self.caps)

    @property
    def pole_order(self) -> int:
        """The power of 1 - z in the denominator of `fraction`."""
        return sum(colours for cap, colours in self.caps if cap != 1)

    @property
    def linear_coefficient(self) -> int:
        """The c for which this factor is 1 + c z / D, with D as in `fraction`; or 0 if none is."""
        is_linear = self.caps in (((None, 1),), ((1, 1),), ((None, 1), (1, 1)))
        return self.colours if is_linear else 0

    @property
    def binomials(self) -> list[tuple[Terms, int]]:
        """The factor as powers of 1 + z and of 1 - z^j, with the power of 1 - z last."""
        capped = [
            ({0: 1, 1: 1} if cap == 1 else {0: 1, cap + 1: -1}, n) for cap, n in self.caps if cap
        ]
        return [*capped, ({0: 1, 1: -1}, -self.pole_order)]

    @property
    def singularity_at_one(self) -> tuple[int, int]:
        """The d and c for which the factor is about c / (1 - z)^d, as z tends to 1."""
        order = sum(colours for cap, colours in self.caps if cap is None)
        return order, math.prod((cap + 1) ** colours for cap, colours in self.caps if cap)

    @lru_cache(maxsize=1024)  # noqa: B019  # Equal factors are shared by many weights.
    def fraction(self, length: int) -> tuple[Terms, Terms]:
        """Return the factor's sparse numerator and denominator, modulo z^length."""
        numerator: Terms = {0: 1}
        for cap, colours in self.caps:
            if cap is not None:
                power, sign = (1, 1) if cap == 1 else (cap + 1, -1)
                numerator = sparse.product(
                    numerator, _binomial(power, sign, colours, length), length
                )
        return numerator, _binomial(1, -1, self.pole_order, length)

    @lru_cache(maxsize=64)  # noqa: B019
    def ways(self, length: int) -> Sequence[int]:
        """Return the numbers of ways to take 0, 1, ..., length - 1 parts."""
        free = list(map(int, exp_coefficients(fmpq(self.pole_order), length, 1)))
        return list(map(int, sparse.multiply(free, self.fraction(length)[0])))

    @lru_cache(maxsize=1024)  # noqa: B019
    def numerator(self, parts: range, length: int) -> Terms:
        """Return the numerator of the factor cut to z^j for j in `parts`, as in `fraction`."""
        numerator, denominator = self.fraction(length)
        if parts.stop < min(length, self.max_parts + 1):
            ways = self.ways(2 ** parts.stop.bit_length())  # Few lengths, so that it is cached.
            return sparse.product({j: ways[j] for j in parts}, denominator, length)
        rest = Counter(numerator)
        rest.subtract(sparse.product(dict(enumerate(self.ways(parts.start))), denominator, length))
        return {power: value for power, value in rest.items() if value}


NO_PARTS = WeightFactor()
ONE_FREE_PART = WeightFactor(((None, 1),))
ONE_PART_ONCE = WeightFactor(((1, 1),))


def _binomial(power: int, sign: int, exponent: int, length: int) -> Terms:
    """Return (1 + sign z^power)^exponent, without the powers from `length` on."""
    used = range(min(exponent, (length - 1) // power) + 1)
    return {power * j: sign**j * math.comb(exponent, j) for j in used}
