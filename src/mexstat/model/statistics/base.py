"""What every statistic provides: its definition, an automaton, and any shortcuts."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from mexstat.model.condition import Condition
from mexstat.model.ladder import Ladder
from mexstat.model.number_sets import BEYOND_REACH

# The state in which the value is known, whatever pieces follow. Unlike object(), it pickles.
SETTLED = Ellipsis
# A next state of an automaton, and what the way there adds to the value.
Transition = tuple[Hashable, int]
# A longer sum of conditions is of no use, as a formula or as a way to count.
MOST_CONDITIONS = 128
# A value, and the condition that the objects with this value meet.
ValueCondition = tuple[int, Condition]


@dataclass(frozen=True)
class BaseStatistic(ABC):
    """An integer that depends on the weights of an object's pieces, and perhaps on a ladder.

    Listing uses only the definition, `of`. Faster algorithms run the automaton, which reads how
    many pieces have each weight 0, 1, 2, ... in turn. The value is the sum of what its transitions
    add. It may be nondeterministic, provided that exactly one run accepts each object.

    The methods under "Shortcuts" are optional, and only make counting faster.
    """

    # The R or K of a name such as gap:R.
    number: int = 1

    # The name, with a letter for the number if it takes one, in brackets if that may be left out.
    usage: ClassVar[str]
    # What prose calls it, from the number and its ordinal.
    noun: ClassVar[str]
    # Words that define it, from the number or its ordinal, the rungs and what a weight is.
    meaning: ClassVar[str] = ""
    # Whether the weights do not tell its value. Then it has only `on`, and must be listed.
    needs_object: ClassVar[bool] = False

    def __str__(self) -> str:
        kind, colon, _ = self.usage.partition(":")
        is_optional = kind.endswith("[")
        has_number = colon and not (is_optional and self.number == 1)
        return kind.rstrip("[") + (f":{self.number}" if has_number else "")

    @abstractmethod
    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        """Return the value on an object whose pieces have these weights."""

    def on(self, obj: Any, weights: Collection[int], ladder: Ladder) -> int:
        """Return the value on an object with these weights."""
        return self.of(weights, ladder)

    def scale(self, ladder: Ladder) -> Ladder:
        """Return the values that it can take, which head the columns of a table."""
        return Ladder(start=0)

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        """Return the automaton's first states, each with its value so far."""
        return [(0, 0)]

    @abstractmethod
    def read(self, state: Any, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        """Return the transitions from a state, if `pieces` pieces have this weight."""

    def finish(self, state: Any) -> int | None:
        """Return what is added to the value if no heavier piece follows; None rejects the run."""
        return 0

    # Shortcuts.

    # Whether the value is the same however many pieces share a weight.
    ignores_repeats: ClassVar[bool] = False
    # Whether it reads no weight but the rungs.
    is_on_rungs: ClassVar[bool] = False
    # Whether it adds up over many weights, to at most the size plus 1 either way. Its moments
    # then follow from sums of powers, with no state for each value.
    is_counter: ClassVar[bool] = False
    # For Dyson's statistics, the a for which value m has, on the partitions from size 2 on, the
    # series sum over k >= 1 of (-1)^(k-1) q^(k(ak-1)/2 + k|m|) (1 - q^k) / (q; q).
    dyson_quadratic: ClassVar[int | None] = None

    @property
    def is_last_skipped_rung(self) -> bool:
        """Whether this statistic is the maex: the last absent rung below a present one, or 0."""
        return False

    def threshold(self, weight: int, ladder: Ladder) -> int:
        """Return the t such that t or more pieces of this weight all give the same transition.

        With 0, the weight is not read at all.
        """
        return BEYOND_REACH

    def is_final(self, state: Any) -> bool:
        """Whether the value cannot change from this state, though the run may be rejected."""
        return state is SETTLED

    def only_rises(self, state: Any) -> bool:
        """Whether the value can no longer decrease from this state."""
        return False

    def last_weight(self, largest_value: int, ladder: Ladder) -> int | None:
        """Return the largest weight that must be read to find a value <= `largest_value`."""
        return None

    @property
    def first_rung_below(self) -> int | None:
        """The R for which the value is the first rung with fewer than R pieces: 1 for the mex."""
        return None

    def conditions(
        self, ladder: Ladder, base: Condition, values: Sequence[int] | None, may_merge: bool
    ) -> list[ValueCondition] | None:
        """Return a few disjoint conditions that select the objects with `base` and these values.

        None means that there is no such short list. With `may_merge`, one condition may cover a
        value v and all values above v.
        """
        return None

    # Estimates.

    def likely_values(self, size: int, rung_count: int) -> float:
        """Estimate how many values occur at this size, if `rung_count` rungs are present."""
        return size / 2 + 2

    @property
    def repeats_needed(self) -> int:
        """How many pieces an object needs of each weight that `weights_reaching` returns."""
        return 1

    @property
    def largest_named(self) -> int:
        """The largest weight that appears in the statistic's name, or 0."""
        return 0

    def weights_reaching(self, index: int, ladder: Ladder) -> Sequence[int]:
        """Return the lightest weights that an object needs to have the value scale.rung(index)."""
        return ladder.rungs(index)


class NoStatistic(BaseStatistic):
    """The constant 0, for a request that only counts objects."""

    usage, ignores_repeats = "none", True

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        return 0

    def read(self, state: Any, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return [(SETTLED, 0)]

    def threshold(self, weight: int, ladder: Ladder) -> int:
        return 0

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        return [(SETTLED, 0)]

    def last_weight(self, largest_value: int, ladder: Ladder) -> int:
        return 0

    def conditions(
        self, ladder: Ladder, base: Condition, values: Sequence[int] | None, may_merge: bool
    ) -> list[ValueCondition]:
        return [(0, base)]


NO_STATISTIC = NoStatistic()
