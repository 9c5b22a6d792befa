"""What stands in for the construction of a structure that has none."""

import math
from collections.abc import Callable, Sequence

from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.construction import Construction


class NoConstruction(Construction):
    """A substitute for a missing construction. It only estimates how large the counts are.

    Without `least_size`, it assumes that any weights may occur at any size.
    """

    name = "none"
    bounds_sizes = False

    def __init__(
        self,
        bits: Callable[[int], float],
        most_rungs: Callable[[int], float] = float,
        least_size: Callable[[Sequence[int]], float] | None = None,
    ) -> None:
        self._bits, self._most_rungs, self._least_size = bits, most_rungs, least_size

    def algorithms(self) -> Sequence[Algorithm]:
        return []

    def least_size(self, present: Sequence[int]) -> float:
        return self._least_size(present) if self._least_size else 0

    def bits(self, size: int) -> float:
        return self._bits(size)

    def likely_rungs(self, size: int, rungs: range) -> range:
        return rungs[: math.ceil(self._most_rungs(size))]
