"""The statistics that look at all pieces, whatever the ladder. With no pieces, each is 0."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from mexstat.model.condition import Condition
from mexstat.model.ladder import AllIntegers, Ladder
from mexstat.model.number_sets import (
    BEYOND_REACH,
    intersect,
    is_infinite,
    last_named,
    union_with,
    with_all_from,
)
from mexstat.model.statistics.base import (
    MOST_CONDITIONS,
    SETTLED,
    BaseStatistic,
    Transition,
    ValueCondition,
)
from mexstat.model.statistics.excludants import Chain

# The states of a guess at the heaviest piece: it is still to come, or no piece may follow.
_OPEN, _CLOSED = "open", "closed"


def _heaviest_transitions(state: str, weight: int, pieces: int) -> list[Transition]:
    """Return the transitions that guess which piece is the heaviest, and add its weight."""
    if not pieces:
        return [(state, 0)]
    return [(_OPEN, 0), (_CLOSED, weight)] if state == _OPEN else []


class _OfPieces(BaseStatistic):
    """A statistic of all the pieces. Each value v first occurs at a size of about v."""

    def weights_reaching(self, index: int, ladder: Ladder) -> Sequence[int]:
        return (index + 1,)

    def only_rises(self, state: Any) -> bool:
        return True


@dataclass(frozen=True)
class Pieces(_OfPieces):
    """The number of pieces, or of those with a weight in a set."""

    weights: Sequence[int] | None = None
    # The set as it was typed.
    text: str = field(default="", compare=False)

    usage, noun, is_counter = "pieces[:SET]", "number of pieces", True

    def __str__(self) -> str:
        return "pieces" if self.weights is None else f"pieces:{self.text}"

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        return sum(self.weights is None or weight in self.weights for weight in weights)

    def threshold(self, weight: int, ladder: Ladder) -> int:
        return BEYOND_REACH if self.weights is None or weight in self.weights else 0

    def read(self, state: int, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return [(0, pieces)]

    @property
    def largest_named(self) -> int:
        return last_named(self.weights or ())

    def weights_reaching(self, index: int, ladder: Ladder) -> Sequence[int]:
        return ((index + 1) * max(self.largest_named, 1),)


class Largest(_OfPieces):
    """The largest weight."""

    usage, noun, ignores_repeats = "largest", "largest weight", True

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        return max(weights, default=0)

    def threshold(self, weight: int, ladder: Ladder) -> int:
        return 1

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        return [(_OPEN, 0), (_CLOSED, 0)]

    def read(self, state: Any, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return _heaviest_transitions(state, weight, pieces)

    def finish(self, state: Any) -> int | None:
        return None if state == _OPEN else 0

    def is_final(self, state: Any) -> bool:
        return bool(state == _CLOSED)

    def conditions(
        self, ladder: Ladder, base: Condition, values: Sequence[int] | None, may_merge: bool
    ) -> list[ValueCondition] | None:
        if values is None or is_infinite(values):
            return None
        is_merged = may_merge and len(values) == values[-1] + 1
        if not is_merged and len(values) > MOST_CONDITIONS:
            return None
        found = []
        for value in values[-1:] if is_merged else values:
            needed = (value,) if value and not is_merged else ()
            if max(base.present[-1:], default=0) <= value and not intersect(needed, base.absent):
                absent = with_all_from(base.absent, value + 1)
                found.append((value, Condition(union_with(base.present, needed), absent)))
        return found


class _Dyson(Largest):
    """The base of the rank and the crank, which may be negative."""

    ignores_repeats, is_counter = False, True

    def scale(self, ladder: Ladder) -> Ladder:
        return AllIntegers(start=0)

    def threshold(self, weight: int, ladder: Ladder) -> int:
        return BEYOND_REACH

    def likely_values(self, size: int, rung_count: int) -> float:
        return 1.5 * size + 1

    conditions = BaseStatistic.conditions


class Rank(_Dyson):
    """Dyson's rank: the largest weight minus the number of pieces."""

    usage, noun, dyson_quadratic = "rank", "rank", 3
    meaning = "the largest weight minus the number of pieces"

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        return max(weights, default=0) - len(weights)

    def read(self, state: str, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return [
            (after, added - pieces) for after, added in _heaviest_transitions(state, weight, pieces)
        ]

    def only_rises(self, state: Any) -> bool:
        return False


class Crank(_Dyson):
    """Andrews and Garvan's crank.

    The automaton's state is None until weight 1 is read. After that it is the state of `Largest` if
    there are no ones, and otherwise the number of ones, above which pieces are counted.
    """

    usage, noun, dyson_quadratic = "crank", "crank", 1
    meaning = (
        "the largest weight if no piece weighs 1, and otherwise the number of pieces heavier than "
        "the number of 1's minus the number of 1's"
    )

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        ones = sum(weight == 1 for weight in weights)
        return sum(w > ones for w in weights) - ones if ones else max(weights, default=0)

    def threshold(self, weight: int, ladder: Ladder) -> int:
        return BEYOND_REACH if weight else 0

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        return [(None, 0)]

    def read(self, state: Any, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        if state is None:
            return [(pieces, -pieces)] if pieces else super().starts(ladder)
        if isinstance(state, str):
            return _heaviest_transitions(state, weight, pieces)
        # Once the number of ones is passed, all later pieces count, and the states merge.
        return [(state, 0)] if weight < state else [(1, pieces if weight > state else 0)]

    def only_rises(self, state: Any) -> bool:
        return state is not None


class Smallest(_OfPieces):
    """The smallest weight."""

    usage, noun, ignores_repeats = "smallest", "smallest weight", True

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        return min(weights, default=0)

    def threshold(self, weight: int, ladder: Ladder) -> int:
        return 1

    def read(self, state: int, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return [(SETTLED, weight) if pieces else (0, 0)]

    def conditions(
        self, ladder: Ladder, base: Condition, values: Sequence[int] | None, may_merge: bool
    ) -> list[ValueCondition] | None:
        if values is None or 0 in values or values[-1] > MOST_CONDITIONS:
            return None
        lightest = min(base.present[:1], default=values[-1])
        possible = (value for value in values if value <= lightest and value not in base.absent)
        return [(value, base.joined(Condition((value,), range(value)))) for value in possible]


class SmallestCount(_OfPieces):
    """The number of pieces of the smallest weight, whose sum over partitions is Andrews's spt."""

    usage, noun = "spt", "number of pieces of the smallest weight"

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        smallest = min(weights, default=0)
        return sum(weight == smallest for weight in weights)

    def read(self, state: int, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return [(SETTLED, pieces) if pieces else (0, 0)]


class Above(_OfPieces):
    """The number of pieces heavier than the mex; in above:R, heavier than the value of chain:R.

    The automaton guesses where the run of R absent rungs begins. Its state is (whether that run has
    begun, the number of absent rungs in a row).
    """

    usage, is_counter = "above[:R]", True

    @property
    def noun(self) -> str:  # type: ignore[override]
        return (
            "number of pieces heavier than the "
            + ("{number}-chain " if self.number > 1 else "")
            + "mex"
        )

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        bound = Chain(self.number).of(weights, ladder)
        return sum(weight > bound for weight in weights)

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        return [((False, 0), 0)]

    def read(
        self, state: tuple[bool, int], weight: int, pieces: int, ladder: Ladder
    ) -> Iterable[Transition]:
        is_counting, absent = state
        if weight not in ladder or absent == self.number:
            return [(state, pieces if is_counting else 0)]
        if pieces:
            return [] if is_counting else [((False, 0), 0)]
        if is_counting:
            return [((True, absent + 1), 0)]
        passed_over = [((False, absent + 1), 0)] if absent + 1 < self.number else []
        return passed_over if absent else [*passed_over, ((True, 1), 0)]

    def finish(self, state: tuple[bool, int]) -> int | None:
        is_counting, absent = state
        return 0 if is_counting or not absent else None

    def weights_reaching(self, index: int, ladder: Ladder) -> Sequence[int]:
        return ((index + 1) * ladder.rung(self.number),)
