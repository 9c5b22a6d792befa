"""The one question behind every count: which weights are present, and which are absent."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

from mexstat.model.ladder import Ladder
from mexstat.model.number_sets import BEYOND_REACH, last_named, parts_of, union_with


@dataclass(frozen=True)
class Condition:
    """The condition that an object has every weight in `present`, and no weight in `absent`.

    Both are in ascending order. A range is never turned into a list, so a mex of 10^9 is cheap.
    """

    present: Sequence[int] = ()
    absent: Sequence[int] = ()

    @classmethod
    def of_mex(cls, mex: int, ladder: Ladder) -> "Condition":
        """Return the condition that the mex on this ladder has this value."""
        below = ladder.index(mex)
        rung = ladder.start + below * ladder.step
        return cls(ladder.rungs(min(below, BEYOND_REACH)), (rung,))

    @property
    def weight_count(self) -> int:
        """How many weights the condition requires or forbids."""
        return len(self.present) + len(self.absent)

    @property
    def largest(self) -> int:
        """The largest weight that the condition requires or forbids, or 0."""
        return max([*self.present[-1:], *self.absent[-1:]], default=0)

    @property
    def last_named(self) -> int:
        """The largest weight that it names. An infinite set names those before it repeats."""
        return max(map(last_named, (self.present, self.absent)))

    def holds(self, weights: Set[int]) -> bool:
        """Whether an object with these weights meets the condition."""
        present, absent = self.present, self.absent
        if len(present) > len(weights) or not all(weight in weights for weight in present):
            return False
        if not isinstance(absent, tuple | list):
            return not any(weight in absent for weight in weights)
        return weights.isdisjoint(absent)

    def joined(self, other: "Condition") -> "Condition":
        """Return the conjunction of this condition and `other`, which must have few weights."""
        return Condition(
            union_with(self.present, other.present), union_with(self.absent, other.absent)
        )

    def requirements(self) -> list[tuple[int, bool]]:
        """Return each weight in ascending order, with True if it must be present."""
        return sorted([(w, True) for w in self.present] + [(w, False) for w in self.absent])


def total_weight(weights: Sequence[int]) -> int:
    """Return the sum of the weights. For a range this takes constant time."""
    return sum(
        len(part) * (part[0] + part[-1]) // 2 if isinstance(part, range) and part else sum(part)
        for part in parts_of(weights)
    )
