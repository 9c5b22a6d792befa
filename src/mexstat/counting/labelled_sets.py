"""Sets of labelled pieces, whose weights add up to the size."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from operator import mul

from flint import fmpq_poly, fmpz, fmpz_poly

from mexstat import cost
from mexstat.cost import Cost
from mexstat.counting.construction import PieceConstruction
from mexstat.counting.inclusion_exclusion import Forbidden, InclusionExclusion
from mexstat.counting.route import Column, Route
from mexstat.counting.sieve import Sieve
from mexstat.integers import Integer, factorial
from mexstat.series import dense


def falling_factorials(size: int) -> list[fmpz]:
    """size!/n! for n = 0..size: the factors that make an exponential series integral."""
    return list(accumulate(range(size, 0, -1), mul, initial=fmpz(1)))[::-1]


def counts_of_scaled(scaled: Sequence[Integer], sizes: range) -> Column:
    """The counts at `sizes`, from an exponential series times the factorial of the last size."""
    counts, scale = [], fmpz(1)
    for size in reversed(sizes):
        counts.append(scaled[size] // scale)
        scale *= size
    return counts[::-1]


def factorial_bits(size: int) -> float:
    return math.lgamma(size + 1) / math.log(2)


class LabelledSet(PieceConstruction):
    """The labels 1..n shared out among pieces: set partitions, for one piece per weight."""

    name = "labelled set"

    def scaled_series(self, size: int, forbidden: Forbidden = ()) -> list[Integer]:
        """size! exp(sum of pieces(w) x^w / w!), over the weights that are not forbidden."""
        scales, skipped = falling_factorials(size), {0, *forbidden}
        exponent = [0 if w in skipped else self.pieces(w) * scale for w, scale in enumerate(scales)]
        series = dense.exponential(fmpq_poly(fmpz_poly(exponent), scales[0]), size + 1)
        return dense.coefficients(series.numer() * (scales[0] // series.denom()), size + 1)

    def product_cost(self, size: int) -> Cost:
        return cost.series_product(size, max(self.bits(size), factorial_bits(size)))

    def reading_cost(self, sizes: range) -> Cost:
        bits = factorial_bits(sizes[-1])
        return cost.multiplications(len(sizes), bits / 2, self.bits(sizes[-1]) / 2)

    def totals(self, size: int) -> Sequence[Integer]:
        return counts_of_scaled(self.scaled_series(size), range(size + 1))

    def routes(self) -> Sequence[Route]:
        theorem = InclusionExclusion("exponential formula", self._avoiding, self._avoiding_cost)
        return [_Exponentials(self), theorem]

    def _avoiding(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        for forbidden in sets:
            yield counts_of_scaled(self.scaled_series(sizes[-1], forbidden), sizes)

    def _avoiding_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        return self.series_cost(sizes[-1]) + self.reading_cost(sizes)

    def series_cost(self, size: int) -> Cost:
        bits = max(self.bits(size), factorial_bits(size))
        return self.product_cost(size) * 4 + cost.storage(8 * size, bits) + Cost(100e-6)


class _Exponentials(Sieve[Integer]):
    """The state is the exponential series times N!, for the largest size N."""

    def __init__(self, construction: LabelledSet) -> None:
        self._construction = construction

    def unrestricted(self, size: int) -> list[Integer]:
        return self._construction.scaled_series(size)

    def without(self, state: list[Integer], weight: int) -> list[Integer]:
        """Multiply by exp(-pieces x^weight / weight!), one residue class of powers at a time."""
        lowest = next((size for size, value in enumerate(state) if value), len(state) - 1)
        most = (len(state) - 1 - lowest) // weight
        pieces, orders = fmpz(self._construction.pieces(weight)), factorial(weight)
        common = pieces.gcd(orders)
        above, below = -pieces // common, orders // common
        terms = [below**most * factorial(most)]
        for used in range(1, most + 1):
            terms.append(terms[-1] * above // (below * used))
        factor, result = fmpz_poly(terms), state.copy()
        for first in range(lowest, min(lowest + weight, len(state))):
            part = state[first::weight]
            product = fmpz_poly(part).mul_low(factor, len(part)) // terms[0]
            result[first::weight] = dense.coefficients(product, len(part))
        return result

    def read(self, state: list[Integer], sizes: range) -> Column:
        return counts_of_scaled(state, sizes)

    def sweep_cost(self, sizes: range, weights: int, readings: int) -> Cost:
        size, construction = sizes[-1], self._construction
        step = construction.product_cost(size).seconds * 0.6 + 2e-6 * size
        reading = construction.reading_cost(sizes) * readings
        return construction.series_cost(size) + Cost(step * weights) + reading
