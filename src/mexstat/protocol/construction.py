"""A construction says how objects are put together from pieces, and offers routes to count them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import accumulate

from mexstat.model.integers import Integer
from mexstat.protocol.route import Route

# Estimates look at exact values up to this size, which takes a few milliseconds.
PROBE = 128


class Construction(ABC):
    """The shape of a family of objects."""

    name: str
    # Whether its generating functions divide the count of size n by n!.
    exponential = False
    # Whether every object above size 0 has a piece of weight 0.
    needs_zero = False

    @abstractmethod
    def routes(self) -> Sequence[Route]:
        """The polynomial and inclusion-exclusion routes."""

    @abstractmethod
    def least_size(self, present: Sequence[int]) -> float:
        """A size below which no object has all of these ascending weights."""

    @abstractmethod
    def bits(self, size: int) -> float:
        """Estimate log2 of the largest count up to `size`."""

    def likely_rungs(self, size: int, rungs: range) -> range:
        """For estimates: those of the rungs that `least_size` allows that a table will reach."""
        return rungs


class GrowthProbe:
    """Estimates `Construction.bits` from the exact totals of the small sizes."""

    def __init__(self, totals: Callable[[int], Sequence[Integer]]) -> None:
        self._totals = totals
        self._known: list[float] = []

    def __call__(self, size: int) -> float:
        known, reach = self._known, min(size, PROBE)
        if len(known) <= reach:
            logarithms = (math.log2(max(int(total), 1)) for total in self._totals(reach))
            known = self._known = list(accumulate(logarithms, max))
        return known[size] if size <= PROBE else doubling_law(known, size)


def doubling_law(known: Sequence[float], size: int) -> float:
    """Extrapolate bits: what a doubling of the size adds grows geometrically, by 2 for 2^n."""
    end = (len(known) - 1) // 4 * 4
    earlier, last = known[end // 2] - known[end // 4], known[end] - known[end // 2]
    ratio = min(max(last / earlier, 1.01), 4.2) if earlier else 2.0
    return known[end] + last * ratio * (math.pow(ratio, math.log2(size / end)) - 1) / (ratio - 1)
