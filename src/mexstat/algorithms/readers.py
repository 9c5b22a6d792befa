"""A statistic's automaton, with as much of its value as a request must remember."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from typing import Any

from mexstat.model.number_sets import has_all_from
from mexstat.model.selection import Selection
from mexstat.model.statistics.base import SETTLED, Transition
from mexstat.protocol.request import Score

# A reader's next state, and the factor by which the way there multiplies the counts.
Weighted = tuple[Hashable, int]


class Reader(ABC):
    """An automaton whose transitions multiply the counts. A state begins with the statistic's."""

    def __init__(self, selection: Selection) -> None:
        self._selection, self._statistic = selection, selection.statistic

    def threshold(self, weight: int) -> int:
        """Return the number of pieces of this weight from which more make no difference."""
        return self._statistic.threshold(weight, self._selection.ladder)

    def is_settled(self, state: Any) -> bool:
        """Whether no later weight can change the state."""
        return state[0] is SETTLED

    def starts(self) -> list[Weighted]:
        """Return the first states."""
        return self._followed(0, self._statistic.starts(self._selection.ladder))

    def read(self, state: Any, weight: int, pieces: int) -> list[Weighted]:
        """Return the next states, where so many pieces have this weight."""
        inner, memory = state
        if inner is SETTLED or not self.threshold(weight):
            return [(state, 1)]
        ladder = self._selection.ladder
        return self._followed(memory, self._statistic.read(inner, weight, pieces, ladder))

    def finish(self, state: Any) -> tuple[int, int] | None:
        """Return the key of the column that a last state adds to, and a factor; or None."""
        inner, memory = state
        added = 0 if inner is SETTLED else self._statistic.finish(inner)
        return None if added is None else self._finished(memory, added)

    @abstractmethod
    def _followed(self, memory: Any, transitions: Iterable[Transition]) -> list[Weighted]: ...

    @abstractmethod
    def _finished(self, memory: Any, added: int) -> tuple[int, int] | None: ...


class RunningValue(Reader):
    """Remembers the value so far.

    A sum forgets it, as None, as soon as it knows what the object adds. Then all such runs merge,
    and no table is ever built.
    """

    def __init__(self, selection: Selection, is_table: bool, score: Score | None) -> None:
        super().__init__(selection)
        self._is_table, self._score, self._largest = is_table, score, selection.largest_value

    def _followed(self, memory: int | None, transitions: Iterable[Transition]) -> list[Weighted]:
        if memory is None:
            return [((inner, None), 1) for inner, _ in transitions]
        reached = (self._reached(inner, memory + added) for inner, added in transitions)
        return [one for one in reached if one and one[1]]

    def _reached(self, inner: Hashable, value: int) -> Weighted | None:
        if self._statistic.is_final(inner):
            if not (ending := self._finished(value, 0)):
                return None
            return (inner, value if self._is_table else None), ending[1]
        if self._selection.values is not None and self._statistic.only_rises(inner):
            if self._largest is not None and value > self._largest:
                return None
            is_count = not self._is_table and self._score is None
            if is_count and has_all_from(self._selection.values, value, 1):
                return (inner, None), 1
        return (inner, value), 1

    def _finished(self, memory: int | None, added: int) -> tuple[int, int] | None:
        if memory is None:
            return 0, 1
        if not self._selection.wants(value := memory + added):
            return None
        return (value, 1) if self._is_table else (0, self._score(value) if self._score else 1)
