"""The mex and its relatives. Each is an automaton that reads the rungs of a ladder upwards."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import ClassVar

from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.ladder import Ladder, ZeroAndRungs
from mexstat.model.numerals import parse_number


@dataclass(frozen=True)
class Statistic(ABC):
    """States are integers. A value is given by its column: its place among the `scale`."""

    number: int = 1

    # The name, with a letter for the number if it takes one.
    usage: ClassVar[str]
    # Words that define it, from the number or its ordinal, the rungs and what a weight is.
    meaning: ClassVar[str]
    # What prose calls it, from the number and its ordinal.
    noun: ClassVar[str]
    start: ClassVar[int] = 0
    # Whether it stops by itself. If not, its value is read just after the last present rung.
    settles: ClassVar[bool] = False

    def __str__(self) -> str:
        kind, colon, _ = self.usage.partition(":")
        return f"{kind}:{self.number}" if colon else kind

    @property
    def threshold(self) -> int:
        """A rung with so many pieces is present."""
        return 1

    @property
    def is_mex(self) -> bool:
        return self.settles and self.number == 1

    def scale(self, ladder: Ladder) -> Ladder:
        return Ladder(start=0)

    @abstractmethod
    def present(self, state: int) -> int:
        """The state after a present rung."""

    @abstractmethod
    def absent(self, state: int, run: int, read: int) -> int:
        """The state after a run of absent rungs, which makes `read` rungs in all."""

    def column(self, state: int, read: int) -> int:
        """If no further rung is present. One that is can only raise it."""
        return max(state, 0)

    def is_settled(self, state: int) -> bool:
        return False

    def weights_reaching(self, column: int, ladder: Ladder) -> Sequence[int]:
        """Weights that take the statistic as far as this column, each with `threshold` pieces."""
        return ladder.rungs(column)

    def column_of(self, weights: Collection[int], ladder: Ladder) -> int:
        counted = Counter(weight for weight in weights if weight in ladder)
        state, read = self.start, 0
        for rung in sorted(rung for rung in counted if counted[rung] >= self.threshold):
            if (index := ladder.count_up_to(rung) - 1) > read:
                state, read = self.absent(state, index - read, index), index
            if self.is_settled(state):
                break
            state, read = self.present(state), read + 1
        return self.column(state, read)

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        return self.scale(ladder).rung(self.column_of(weights, ladder))


class Chain(Statistic):
    """The state is the length of the current run of absent rungs."""

    usage, noun, settles = "chain:R", "{number}-chain mex", True
    meaning = "the least {rung} that starts {number} such in a row none of which is {weight}"

    def scale(self, ladder: Ladder) -> Ladder:
        return ladder

    def present(self, state: int) -> int:
        return 0

    def absent(self, state: int, run: int, read: int) -> int:
        return state + run

    def column(self, state: int, read: int) -> int:
        return read - state

    def is_settled(self, state: int) -> bool:
        return state >= self.number


class Mex(Chain):
    usage, noun, meaning = "mex", "mex", "the least {rung} that is not {weight}"


class Gap(Chain):
    usage, noun = "gap:R", "least {number}-gap"
    meaning = "the least {rung} that is {weight} fewer than {number} times"

    @property
    def threshold(self) -> int:
        return self.number

    def is_settled(self, state: int) -> bool:
        return state > 0


class Nth(Chain):
    """The state counts the absent rungs."""

    usage, noun = "nth:K", "{ordinal} excludant"
    meaning = "the {ordinal} smallest {rung} that is not {weight}"

    def present(self, state: int) -> int:
        return state

    def column(self, state: int, read: int) -> int:
        return read - state + self.number - 1


class Maex(Statistic):
    """The state is the column of the last absent rung."""

    usage, noun = "maex", "maximal excludant"
    meaning = "the largest {rung} that is not {weight} while a larger one is, or 0 if there is none"

    def scale(self, ladder: Ladder) -> Ladder:
        if not ladder.start:
            raise InputError("A maex of 0 means that no rung is skipped; set start= to 1 or more.")
        return ZeroAndRungs(ladder.start, ladder.step)

    def weights_reaching(self, column: int, ladder: Ladder) -> Sequence[int]:
        return (ladder.rung(column),)

    def present(self, state: int) -> int:
        return state

    def absent(self, state: int, run: int, read: int) -> int:
        return read


class Distinct(Statistic):
    usage, noun = "distinct", "number of distinct weights"
    meaning = "the number of {rungs} that are {weight}"

    def present(self, state: int) -> int:
        return state + 1

    def absent(self, state: int, run: int, read: int) -> int:
        return state


class Holes(Statistic):
    """The state counts the absent rungs since the first present one."""

    usage, noun, start = "holes", "number of holes", -1
    meaning = "the number of {rungs} that are not {weight} but lie between two that are"

    def weights_reaching(self, column: int, ladder: Ladder) -> Sequence[int]:
        return ladder.start, ladder.rung(column + 1)

    def present(self, state: int) -> int:
        return max(state, 0)

    def absent(self, state: int, run: int, read: int) -> int:
        return state + run * (state >= 0)


MEX = Mex()
_KINDS = {kind.usage.split(":")[0]: kind for kind in (Mex, Gap, Chain, Nth, Maex, Distinct, Holes)}
USAGES = ", ".join(kind.usage for kind in _KINDS.values())


def statistic_named(name: object) -> Statistic:
    """Read a name as the command spells it.

    >>> statistic_named("gap:2").of([1, 1, 2, 4, 7], Ladder())
    2
    """
    word, colon, digits = (
        name.strip().lower().partition(":") if isinstance(name, str) else ("",) * 3
    )
    if (kind := _KINDS.get(word)) and (":" in kind.usage) == bool(colon):
        try:
            if 1 <= (number := parse_number(digits or "1" * (not colon), "")) <= 10**18:
                return kind(number)
        except InputError:
            pass
    raise InputError(
        f"{brief(name)} is no statistic; use one of {USAGES}, "
        "where R and K are whole numbers from 1, as in gap:2."
    )
