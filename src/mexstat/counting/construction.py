"""A construction says how objects are put together from pieces, and offers routes to count them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import accumulate

from flint import fmpz_poly

from mexstat.condition import total_weight
from mexstat.counting.route import Route
from mexstat.integers import Integer
from mexstat.series.rational import RationalSeries

# Estimates look at exact values up to this size, which takes a few milliseconds.
PROBE = 128


class Construction(ABC):
    """The shape of a family of objects."""

    name: str

    def __init__(self) -> None:
        self._probed_bits: list[float] = []

    @abstractmethod
    def routes(self) -> Sequence[Route]:
        """The polynomial and inclusion-exclusion routes."""

    @abstractmethod
    def totals(self, size: int) -> Sequence[Integer]:
        """The number of objects of each size up to `size`."""

    @abstractmethod
    def least_size(self, present: Sequence[int]) -> float:
        """A size below which no object has all of these ascending weights."""

    def bits(self, size: int) -> float:
        """Estimate log2 of the largest count up to `size`."""
        known, reach = self._probed_bits, min(size, PROBE)
        if len(known) <= reach:
            logarithms = (math.log2(int(total) or 1) for total in self.totals(reach))
            known = self._probed_bits = list(accumulate(logarithms, max))
        if size <= PROBE:
            return known[size]
        # What a doubling of the size adds grows geometrically: by 2 for exponential growth.
        earlier, last = known[PROBE // 2] - known[PROBE // 4], known[PROBE] - known[PROBE // 2]
        ratio = min(max(last / earlier, 1.1), 4.2) if earlier else 2.0
        gain = ratio * (math.pow(ratio, math.log2(size / PROBE)) - 1) / (ratio - 1)
        return known[PROBE] + last * gain


class PieceConstruction(Construction):
    """A construction from a given number of different pieces of each positive weight."""

    def __init__(self, pieces: int | Callable[[int], int] = 1) -> None:
        super().__init__()
        self._pieces = pieces

    @property
    def one_piece_per_weight(self) -> bool:
        return self._pieces == 1

    def pieces(self, weight: int) -> int:
        """The number of different pieces of a weight."""
        return self._pieces if isinstance(self._pieces, int) else self._pieces(weight)

    def piece_series(self, size: int, without: Sequence[int] = ()) -> RationalSeries:
        """The sum of pieces(w) x^w over the positive w not in `without`, right up to x^size."""
        if isinstance(self._pieces, int):
            series = RationalSeries(fmpz_poly([0, self._pieces]), fmpz_poly([1, -1]))
        else:
            values = [self.pieces(weight) for weight in range(1, size + 1)]
            series = RationalSeries(fmpz_poly([0, *values]), fmpz_poly([1]))
        return series.plus({w: -self.pieces(w) for w in without if 0 < w <= size})

    def piece_terms(self, size: int) -> int:
        """Estimate how many terms `piece_series` has."""
        series = self.piece_series(min(size, PROBE))
        return size if series.degree > PROBE // 2 else series.term_count

    def least_size(self, present: Sequence[int]) -> float:
        return math.inf if 0 in present[:1] else total_weight(present)
