"""A statistic's automaton, with as much of its value as a request must remember."""

import math
from abc import ABC, abstractmethod
from collections.abc import Container, Hashable, Iterable, Sequence
from functools import lru_cache
from itertools import product
from typing import Any

from mexstat.model.number_sets import has_all_from, is_infinite, is_open_above, last_named, parts_of
from mexstat.model.selection import Selection
from mexstat.model.statistics.base import SETTLED, Transition
from mexstat.protocol.request import Score

# A reader's next state, and the factor by which the way there multiplies the counts.
Weighted = tuple[Hashable, int]


class Reader(ABC):
    """An automaton that reads the weights in turn. Each transition has an integer factor."""

    @abstractmethod
    def threshold(self, weight: int) -> int:
        """Return the t such that t or more pieces of this weight all give the same transition."""

    @abstractmethod
    def is_settled(self, state: Any) -> bool:
        """Whether no later weight can change the state."""

    @abstractmethod
    def starts(self) -> list[Weighted]:
        """Return the first states."""

    @abstractmethod
    def read(self, state: Any, weight: int, pieces: int) -> list[Weighted]:
        """Return the next states with their factors, if `pieces` pieces have this weight."""

    @abstractmethod
    def finish(self, state: Any) -> tuple[int, int] | None:
        """Return (column, factor) for the objects that end in a state, or None if unselected."""


class _StatisticAutomaton(Reader):
    """An automaton whose state is the statistic's own state and a record of the value so far."""

    def __init__(self, selection: Selection) -> None:
        self._selection, self._statistic = selection, selection.statistic

    def threshold(self, weight: int) -> int:
        return self._statistic.threshold(weight, self._selection.ladder)

    def is_settled(self, state: Any) -> bool:
        return state[0] is SETTLED

    def starts(self) -> list[Weighted]:
        return self._advance(0, self._statistic.starts(self._selection.ladder))

    def read(self, state: Any, weight: int, pieces: int) -> list[Weighted]:
        inner, memory = state
        if inner is SETTLED or not self.threshold(weight):
            return [(state, 1)]
        ladder = self._selection.ladder
        return self._advance(memory, self._statistic.read(inner, weight, pieces, ladder))

    def finish(self, state: Any) -> tuple[int, int] | None:
        inner, memory = state
        added = 0 if inner is SETTLED else self._statistic.finish(inner)
        return None if added is None else self._column_and_factor(memory, added)

    @abstractmethod
    def _advance(self, memory: Any, transitions: Iterable[Transition]) -> list[Weighted]: ...

    @abstractmethod
    def _column_and_factor(self, memory: Any, added: int) -> tuple[int, int] | None: ...


class ValueAutomaton(_StatisticAutomaton):
    """An automaton that keeps the statistic's value so far in its state.

    If a sum is asked for, the value becomes None once the object's score is final, so states merge.
    """

    def __init__(self, selection: Selection, is_table: bool, score: Score | None) -> None:
        super().__init__(selection)
        self._is_table, self._score, self._largest = is_table, score, selection.largest_value
        # A count only asks whether the value is in a set, which may repeat from some value on.
        self._period, self._periodic_from = 0, math.inf
        if not (is_table or score) and (values := selection.values) and is_infinite(values):
            classes = [part for part in parts_of(values) if is_open_above(part)]
            self._period = math.lcm(*(part[1] - part[0] for part in classes))
            is_pure = all(is_open_above(p) and 0 <= p[0] < p[1] - p[0] for p in parts_of(values))
            self._periodic_from = (
                -math.inf if is_pure and self._period > 1 else last_named(values) + 1
            )

    def _advance(self, memory: int | None, transitions: Iterable[Transition]) -> list[Weighted]:
        if memory is None:
            return [((inner, None), 1) for inner, _ in transitions]
        reached = (self._next_state(inner, memory + added) for inner, added in transitions)
        return [one for one in reached if one and one[1]]

    def _next_state(self, inner: Hashable, value: int) -> Weighted | None:
        if self._statistic.is_final(inner):
            if not (ending := self._column_and_factor(value, 0)):
                return None
            return (inner, value if self._is_table else None), ending[1]
        if self._selection.values is not None and self._statistic.only_rises(inner):
            if self._largest is not None and value > self._largest:
                return None
            is_count = not self._is_table and self._score is None
            if is_count and has_all_from(self._selection.values, value, 1):
                return (inner, None), 1
            if value >= self._periodic_from > 0:
                value -= int(value - self._periodic_from) // self._period * self._period
        return (inner, value % self._period if self._periodic_from < 0 else value), 1

    def _column_and_factor(self, memory: int | None, added: int) -> tuple[int, int] | None:
        if memory is None:
            return 0, 1
        if not self._selection.wants(value := memory + added):
            return None
        return (value, 1) if self._is_table else (0, self._score(value) if self._score else 1)


class PowerSums(_StatisticAutomaton):
    """An automaton for a moment. Its state i counts each object v^i times, for its value v so far.

    Adding to the value mixes these power sums by the binomial theorem.
    """

    def __init__(self, selection: Selection, moment: int) -> None:
        super().__init__(selection)
        self._moment = moment

    def _advance(self, memory: int, transitions: Iterable[Transition]) -> list[Weighted]:
        return [
            ((inner, higher), math.comb(higher, memory) * added ** (higher - memory))
            for inner, added in transitions
            for higher in (range(memory, self._moment + 1) if added else [memory])
        ]

    def _column_and_factor(self, memory: int, added: int) -> tuple[int, int]:
        return 0, math.comb(self._moment, memory) * added ** (self._moment - memory)


class ProductAutomaton(Reader):
    """The product of several automata. The first gives the value, and the others filter.

    hopeful[i][w] is the set of states of filter i, after weight w, that can still be accepted.
    """

    def __init__(
        self, readers: Sequence[Reader], hopeful: Sequence[Sequence[Container[Any]]]
    ) -> None:
        self._readers, self._hopeful = readers, hopeful
        # A part's state comes back in many joint ones.
        self._read_part = lru_cache(maxsize=2**16)(self._read_component)

    def threshold(self, weight: int) -> int:
        return max(reader.threshold(weight) for reader in self._readers)

    def is_settled(self, state: Any) -> bool:
        return all(part[0] is SETTLED for part in state)

    def starts(self) -> list[Weighted]:
        return _product_states([reader.starts() for reader in self._readers])

    def read(self, state: Any, weight: int, pieces: int) -> list[Weighted]:
        return _product_states(
            [self._read_part(at, part, weight, pieces) for at, part in enumerate(state)]
        )

    def _read_component(self, at: int, state: Any, weight: int, pieces: int) -> list[Weighted]:
        reached = self._readers[at].read(state, weight, pieces)
        if not at:
            return reached
        hopeful = self._hopeful[at - 1]  # It ends where the filter has settled.
        return [one for one in reached if one[0] in hopeful[min(weight, len(hopeful) - 1)]]

    def finish(self, state: Any) -> tuple[int, int] | None:
        endings = [reader.finish(part) for reader, part in zip(self._readers, state, strict=True)]
        return endings[0] if all(endings) else None


def _product_states(options: Sequence[list[Weighted]]) -> list[Weighted]:
    """Return the product automaton's states, each with the factor of the first reader."""
    return [(tuple([state for state, _ in choice]), choice[0][1]) for choice in product(*options)]
