"""What is known of a structure's objects without counting them."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache

from mexstat.model.condition import Condition
from mexstat.model.integers import last_true
from mexstat.model.ladder import Ladder
from mexstat.model.number_sets import BEYOND_REACH, initial_segment


class Bounds(ABC):
    """Which weights fit a size, and how large the counts are."""

    # Whether `least_size` grows with the weights, so that a size bounds the mex.
    bounds_sizes = True

    @abstractmethod
    def least_size(self, present: Sequence[int]) -> float:
        """Return a size below which no object has all of these ascending weights."""

    @abstractmethod
    def bits(self, size: int) -> float:
        """Estimate log2 of the largest count up to `size`."""

    def likely_rungs(self, size: int, rungs: range) -> range:
        """Return those of the rungs that an object of this size is likely to have all together."""
        return rungs

    def fitting_rungs(self, size: int, ladder: Ladder, most: int = BEYOND_REACH) -> range:
        """Return the lowest rungs, as many as one object of this size might have together."""
        return ladder.rungs(last_true(lambda k: self.least_size(ladder.rungs(k)) <= size, most))

    @lru_cache(maxsize=16)  # noqa: B019  # Every algorithm asks, and a large set is slow to cut.
    def feasible_part(self, sizes: range, condition: Condition) -> tuple[range, Condition]:
        """Return the sizes that can meet a condition, and the condition cut to weights that fit."""
        least, last, absent = self.least_size(condition.present), sizes[-1], condition.absent
        if least > last:
            return range(0), Condition()
        if absent and self.least_size(absent[:1]) > last:  # Weight 0, which may never occur.
            absent = absent[1:]
        absent = initial_segment(absent, lambda weight: self.least_size((weight,)) <= last)
        return range(max(sizes.start, int(least)), last + 1), Condition(condition.present, absent)
