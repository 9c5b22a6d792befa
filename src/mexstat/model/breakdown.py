"""The objects that meet a condition, told apart by the value of a statistic."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mexstat.model.condition import Condition
from mexstat.model.ladder import Ladder
from mexstat.model.number_sets import BEYOND_REACH, has_all_from, is_endless, joined
from mexstat.model.statistics import Statistic

# A longer sum of conditions is of no use, as a formula or as a way to count.
_MOST_SUMMANDS, _MOST_RUNGS = 128, 2000


class Branch(NamedTuple):
    """Where a sweep stands: in a state of the automaton, or else with its column known."""

    state: int | None
    column: int = 0


@dataclass(frozen=True)
class Breakdown:
    statistic: Statistic
    ladder: Ladder
    condition: Condition
    # The values that matter, if not all.
    values: Sequence[int] | None = None

    @cached_property
    def scale(self) -> Ladder:
        return self.statistic.scale(self.ladder)

    @cached_property
    def width(self) -> int:
        """No later column is wanted."""
        if self.values is None or is_endless(self.values):
            return BEYOND_REACH**2
        return self.scale.count_up_to(self.values[-1]) if self.values else 0

    def wants(self, column: int) -> bool:
        return self.values is None or self.scale.rung(column) in self.values

    def column_of(self, weights: Collection[int]) -> int | None:
        """For an object with these weights, unless it is left out."""
        if not self.condition.holds(set(weights)):
            return None
        column = self.statistic.column_of(weights, self.ladder)
        return column if self.wants(column) else None

    def starts(self) -> list[Branch]:
        return [Branch(self.statistic.start), *self._guessed_last(self.statistic.start, 0)]

    def moves(self, branch: Branch, weight: int) -> Iterator[tuple[range, list[Branch]]]:
        """Each range for the number of pieces of this weight, with the branches that it feeds."""
        statistic, state = self.statistic, branch.state
        least = int(weight in self.condition.present)
        end = 1 if weight in self.condition.absent else BEYOND_REACH
        few = range(least, min(statistic.threshold, end))
        if weight not in self.ladder or (state is None and statistic.settles):
            yield range(least, end), [branch]
        elif state is None:
            yield from [(few, [branch])] * bool(few)
        else:
            read = self.ladder.count_up_to(weight)
            if few and (fed := self._reached(statistic.absent(state, 1, read), read)):
                yield few, fed
            after, many = statistic.present(state), range(statistic.threshold, end)
            if many and (fed := self._reached(after, read) + self._guessed_last(after, read)):
                yield many, fed

    def ending(self, branch: Branch, weight: int) -> int | None:
        """The column of a branch after the last weight that can occur."""
        if self.condition.present and self.condition.present[-1] > weight:
            return None
        if branch.state is None:
            return branch.column if self.wants(branch.column) else None
        column = self.statistic.column(branch.state, self.ladder.count_up_to(weight))
        return column if self.statistic.settles and self.wants(column) else None

    def _reached(self, state: int, read: int) -> list[Branch]:
        column = self.statistic.column(state, read)
        if self.statistic.is_settled(state):
            return [Branch(None, column)] * self.wants(column)
        return [Branch(state)] * (column < self.width)

    def _guessed_last(self, state: int, read: int) -> list[Branch]:
        """The branch on which no further rung may occur. This spares a state for each pair."""
        column = self.statistic.column(state, read)
        return [Branch(None, column)] * (not self.statistic.settles and self.wants(column))

    def summands(self, is_counting: bool) -> list[tuple[int, Condition]] | None:
        """Disjoint conditions for the wanted objects, each with its column, if a few will do.

        `is_counting` lets one condition stand for all columns from its own on.
        """
        if self.statistic.threshold > 1 or not self.statistic.settles:
            return None
        if len(self.condition.present) > _MOST_RUNGS:
            return None
        found: list[tuple[int, Condition]] = []
        paths: list[tuple[Branch, tuple[int, ...], tuple[int, ...]]] = [(self.starts()[0], (), ())]
        for read in range(_MOST_RUNGS):
            rung, earlier, paths = self.ladder.rung(read), paths, []
            for branch, present, absent in earlier:
                column = (
                    branch.column
                    if branch.state is None
                    else self.statistic.column(branch.state, read)
                )
                if branch.state is None or (is_counting and self._wants_all_from(column)):
                    found.append((column, self.narrowed(present, absent)))
                    continue
                for pieces, (fed,) in self.moves(branch, rung):
                    sides = (
                        ((*present, rung), absent) if pieces.start else (present, (*absent, rung))
                    )
                    paths.append((fed, *sides))
            if not paths or len(paths) + len(found) > _MOST_SUMMANDS:
                break
        return None if paths else found

    def _wants_all_from(self, column: int) -> bool:
        return has_all_from(self.values or (), self.scale.rung(column), self.scale.step)

    def narrowed(self, present: Sequence[int], absent: Sequence[int]) -> Condition:
        condition = self.condition
        return Condition(joined(condition.present, present), joined(condition.absent, absent))
