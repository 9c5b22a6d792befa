"""The mex and its relatives, which look only at the rungs of a ladder."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from mexstat.model.condition import Condition
from mexstat.model.errors import InputError
from mexstat.model.ladder import Ladder, ZeroAndRungs
from mexstat.model.number_sets import has_all_from, is_infinite
from mexstat.model.statistics.base import (
    MOST_CONDITIONS,
    SETTLED,
    BaseStatistic,
    Transition,
    ValueCondition,
)

# No condition on more rungs is spelt out.
_MOST_RUNGS = 2000


def _present_indices(weights: Collection[int], ladder: Ladder) -> list[int]:
    """Return the places on the ladder, from 0, of the rungs among the weights."""
    return sorted({ladder.count_up_to(weight) - 1 for weight in weights if weight in ladder})


class _OnRungs(BaseStatistic):
    """A statistic that asks of each rung only whether it is present."""

    ignores_repeats = is_on_rungs = True

    def threshold(self, weight: int, ladder: Ladder) -> int:
        return self.repeats_needed if weight in ladder else 0

    def only_rises(self, state: Any) -> bool:
        return True


class Chain(_OnRungs):
    """The least rung that starts a run of `number` absent rungs. The state is the run's length."""

    usage, noun = "chain:R", "{number}-chain mex"
    meaning = "the least {rung} that starts {number} such in a row none of which is {weight}"

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        first = 0
        for index in _present_indices(weights, ladder):
            if index - first >= self.number:
                break
            first = index + 1
        return ladder.rung(first)

    def scale(self, ladder: Ladder) -> Ladder:
        return ladder

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        return [(0, ladder.start)]

    def read(self, state: int, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        if pieces:
            return [(0, (state + 1) * ladder.step)]
        return [(state + 1 if state + 1 < self.number else SETTLED, 0)]

    def last_weight(self, largest_value: int, ladder: Ladder) -> int:
        return largest_value + (self.number - 1) * ladder.step

    @property
    def first_rung_below(self) -> int | None:
        return 1 if self.number == 1 else None

    def likely_values(self, size: int, rung_count: int) -> float:
        return rung_count * min(self.number, 3) + 1

    def conditions(
        self, ladder: Ladder, base: Condition, values: Sequence[int] | None, may_merge: bool
    ) -> list[ValueCondition] | None:
        """Return the conditions found by running the automaton until each value is decided."""
        if self.repeats_needed > 1 or len(base.present) > _MOST_RUNGS:
            return None
        found: list[ValueCondition] = []
        runs: list[tuple[Any, int, Condition]]
        runs = [(*start, Condition()) for start in self.starts(ladder)]
        for rung in ladder.rungs(_MOST_RUNGS):
            earlier, runs = runs, []
            for state, value, seen in earlier:
                is_merged = may_merge and has_all_from(values or (), value, ladder.step)
                if state is SETTLED or is_merged:
                    found.append((value, base.joined(seen)))
                    continue
                for pieces, more in _rung_cases(rung, base, seen):
                    ((after, added),) = self.read(state, rung, pieces, ladder)
                    if _may_be_wanted(value + added, after is SETTLED, values):
                        runs.append((after, value + added, more))
            if not runs or len(runs) + len(found) > MOST_CONDITIONS:
                break
        return None if runs else found


def _rung_cases(rung: int, base: Condition, seen: Condition) -> Iterator[tuple[int, Condition]]:
    """Yield (0 or 1 pieces, `seen` extended by that case) for each case that `base` allows."""
    if rung not in base.present:
        yield 0, Condition(seen.present, (*seen.absent, rung))
    if rung not in base.absent:
        yield 1, Condition((*seen.present, rung), seen.absent)


def _may_be_wanted(value: int, is_settled: bool, values: Sequence[int] | None) -> bool:
    if values is None:
        return True
    return value in values if is_settled else is_infinite(values) or value <= values[-1]


class Mex(Chain):
    """The first absent rung."""

    usage, noun, meaning = "mex", "mex", "the least {rung} that is not {weight}"

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        return ladder.first_missing(weights if isinstance(weights, frozenset) else set(weights))

    def conditions(
        self, ladder: Ladder, base: Condition, values: Sequence[int] | None, may_merge: bool
    ) -> list[ValueCondition] | None:
        is_single = values is not None and values[0] == values[-1] and values[0] in ladder
        if values and is_single and not base.weight_count:  # However large it is.
            return [(values[0], Condition.of_mex(values[0], ladder))]
        return super().conditions(ladder, base, values, may_merge)


class Gap(Chain):
    """The first rung with fewer than R pieces."""

    usage, noun, ignores_repeats = "gap:R", "least {number}-gap", False
    meaning = "the least {rung} that is {weight} fewer than {number} times"

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        often = {weight for weight, times in Counter(weights).items() if times >= self.number}
        return ladder.first_missing(often)

    def read(self, state: int, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return [(0, ladder.step) if pieces >= self.number else (SETTLED, 0)]

    def last_weight(self, largest_value: int, ladder: Ladder) -> int:
        return largest_value

    @property
    def first_rung_below(self) -> int:
        return self.number

    @property
    def repeats_needed(self) -> int:
        return self.number


class Nth(Chain):
    """The K-th absent rung. The state counts the absent rungs so far."""

    usage, noun = "nth:K", "{ordinal} excludant"
    meaning = "the {ordinal} smallest {rung} that is not {weight}"

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        wanted = self.number - 1
        for index in _present_indices(weights, ladder):
            wanted += index <= wanted
        return ladder.rung(wanted)

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        return [(0, ladder.rung(self.number - 1))]

    def read(self, state: int, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return [(state, ladder.step)] if pieces else super().read(state, weight, 0, ladder)

    def last_weight(self, largest_value: int, ladder: Ladder) -> int:
        return largest_value


class Maex(_OnRungs):
    """The largest absent rung below a present one, or 0. In maex:R, it is the last of R such.

    The automaton guesses which rung that is. Its state says whether the guess has been made, and
    counts the absent rungs since the last present one.
    """

    usage = "maex[:R]"

    @property
    def noun(self) -> str:  # type: ignore[override]
        return ("{number}-chain " if self.number > 1 else "") + "maximal excludant"

    @property
    def meaning(self) -> str:  # type: ignore[override]
        run = "ends {number} such in a row none of which is" if self.number > 1 else "is not"
        return (
            "the largest {rung} that " + run + " {weight} while a larger one is, "
            "or 0 if there is none"
        )

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        neighbours = pairwise([-1, *_present_indices(weights, ladder)])
        ends = (ladder.rung(high - 1) for low, high in neighbours if high - low > self.number)
        return max(ends, default=0)

    def scale(self, ladder: Ladder) -> Ladder:
        if not ladder.start:
            raise InputError(
                "The maex is 0 when an object has none, which is ambiguous on a ladder that starts "
                "at 0; set start= to 1 or more."
            )
        return ZeroAndRungs(ladder.start, ladder.step)

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        return [((False, 0), 0), ((True, 0), 0)]

    def read(
        self, state: tuple[bool, int], weight: int, pieces: int, ladder: Ladder
    ) -> Iterable[Transition]:
        has_guessed, absent = state
        if not pieces:
            return [((has_guessed, min(absent + 1, self.number)), 0)]
        if absent < self.number:
            return [((has_guessed, 0), 0)]
        return [] if has_guessed else [((False, 0), 0), ((True, 0), weight - ladder.step)]

    def finish(self, state: tuple[bool, int]) -> int | None:
        return 0 if state[0] else None

    @property
    def is_last_skipped_rung(self) -> bool:
        return self.number == 1

    def is_final(self, state: tuple[bool, int]) -> bool:
        return state[0]

    def weights_reaching(self, index: int, ladder: Ladder) -> Sequence[int]:
        return (ladder.rung(index + self.number - 1),)


class Distinct(_OnRungs):
    """The number of present rungs."""

    usage, noun, is_counter = "distinct", "number of distinct weights", True
    meaning = "the number of {rungs} that are {weight}"

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        return len(_present_indices(weights, ladder))

    def read(self, state: int, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return [(0, int(pieces > 0))]


class Holes(_OnRungs):
    """The number of absent rungs between present ones.

    The state is "before", "between" or "after". The automaton guesses the last present rung.
    """

    usage, noun, is_counter = "holes", "number of holes", True
    meaning = "the number of {rungs} that are not {weight} but lie between two that are"

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        return sum(high - low - 1 for low, high in pairwise(_present_indices(weights, ladder)))

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        return [("before", 0)]

    def read(self, state: str, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        if not pieces:
            return [(state, int(state == "between"))]
        return [] if state == "after" else [("between", 0), ("after", 0)]

    def finish(self, state: str) -> int | None:
        return None if state == "between" else 0

    def is_final(self, state: str) -> bool:
        return state == "after"

    def weights_reaching(self, index: int, ladder: Ladder) -> Sequence[int]:
        return ladder.start, ladder.rung(index + 1)
