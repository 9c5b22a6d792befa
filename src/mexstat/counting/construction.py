"""A construction says how objects are put together from pieces, and offers routes to count them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import accumulate

from mexstat.counting.route import Route
from mexstat.integers import Integer

# Estimates look at exact values up to this size, which takes a few milliseconds.
PROBE = 128


class Construction(ABC):
    """The shape of a family of objects."""

    name: str
    # Whether its generating functions divide the count of size n by n!.
    exponential = False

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
