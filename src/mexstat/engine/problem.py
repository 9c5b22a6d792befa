"""A question about a structure, with the means to count its objects."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from mexstat.engine import planning
from mexstat.formulas.results import DERIVED, GUESSED
from mexstat.model.condition import BEYOND_REACH, Condition
from mexstat.model.errors import InputError, TooLargeError, UnsupportedError
from mexstat.model.integers import brief, whole_number
from mexstat.model.question import Question
from mexstat.model.results import Counts, Table
from mexstat.protocol.construction import MOST_LISTED, Construction, NotOfferedError
from mexstat.protocol.route import Route
from mexstat.runtime import settings
from mexstat.runtime.limits import MAX_SIZE, Budget
from mexstat.series.ring import Ring

T = TypeVar("T")

MOST_CHARACTERS = 5e6
_CHECK_MEMORY = 1e9
_MOST_PIECE_BITS = 5e6


@dataclass(frozen=True)
class Problem:
    question: Question
    construction: Construction
    routes: Sequence[Route]
    condition: Condition
    # A formula with more characters than this is refused, unless forced.
    longest: float = MOST_CHARACTERS

    @property
    def name(self) -> str:
        return self.question.subject.structure

    @property
    def status(self) -> str:
        return GUESSED if not self.is_impossible and self.construction.is_guessed else DERIVED

    @property
    def chosen(self) -> Sequence[Route]:
        """The routes of the method that the settings name."""
        return planning.routes_of(self.routes, self.name)

    def simplified(self) -> "Problem":
        """Without the absent weights that no piece has."""
        present, absent = self.condition.present, self.condition.absent
        if len(present) >= BEYOND_REACH or len(absent) > MOST_LISTED:
            raise TooLargeError("There are too many weights for any formula; ask for fewer.")
        bits = self.construction.piece_bits(min(self.condition.largest, MAX_SIZE))
        if bits * self.condition.weight_count > _MOST_PIECE_BITS and not settings.current().force:
            raise TooLargeError(
                "The numbers of pieces of these weights are too long for a formula; "
                "ask for fewer or smaller weights, or pass force=True."
            )
        kept = tuple(filter(self.construction.may_have, absent))
        is_same = len(kept) == len(absent)  # A range that loses nothing stays a range.
        return self if is_same else replace(self, condition=Condition(present, kept))

    @cached_property
    def is_impossible(self) -> bool:
        """Whether some required weight belongs to no piece."""
        return not all(map(self.construction.may_have, self.condition.present[:MOST_LISTED]))

    @property
    def is_void(self) -> bool:
        """Whether the construction proves that no object above size 0 meets the condition."""
        return self.is_impossible or (self.construction.needs_zero and 0 in self.condition.absent)

    @cached_property
    def least_size(self) -> int:
        """Smaller sizes have no such object."""
        return (
            0 if self.is_impossible else int(self.construction.least_size(self.condition.present))
        )

    def column(self, sizes: range) -> planning.ColumnRequest:
        ring = Ring(self.question.subject.modulus)
        return planning.ColumnRequest(self.construction, sizes, self.condition, ring=ring)

    def split(self, sizes: range, max_mex: int | None = None) -> planning.TableRequest:
        subject, width = self.question.subject, BEYOND_REACH
        if max_mex is not None:
            width = (max_mex - subject.ladder.start) // subject.ladder.step + 1
        ring = Ring(subject.modulus)
        return planning.TableRequest(self.construction, sizes, subject.ladder, width, ring=ring)

    def table(self, sizes: range, max_mex: int | None = None) -> Table:
        subject = self.question.subject
        if max_mex is not None:
            max_mex = whole_number(max_mex, "The largest mex", least=subject.ladder.start)
        request = self.split(sizes, max_mex)
        return request.table(subject, planning.solve(request, self.routes, self.name), max_mex)

    def counts(self, sizes: range) -> Counts:
        if sizes[-1] > MAX_SIZE:
            raise TooLargeError("These counts start beyond every method; ask for smaller weights.")
        request = self.column(sizes)
        return planning.solve(request, self.routes, self.name)

    def seconds(self, sizes: range) -> float:
        return min(self.column(sizes).cost(route).seconds for route in self.chosen)

    def can_count(self, sizes: range, seconds: float) -> bool:
        """By the estimate alone, so that the answer is the same on every machine."""
        if sizes[-1] > MAX_SIZE:
            return False
        return planning.fits(self.column(sizes), self.chosen, Budget(seconds, _CHECK_MEMORY))

    def offered(self, ask: Callable[[Condition], T | None], what: str, instead: str) -> T:
        """What the construction gives for the condition, or a refusal."""
        try:
            if found := ask(self.condition):
                return found
        except NotOfferedError as reason:
            instead = str(reason)
        raise UnsupportedError(f"mexstat has no {what} for {self.question.subject}; {instead}.")


def sizes_between(first: int, last: int) -> range:
    last, first = whole_number(last, "The size"), whole_number(first, "The first size")
    if last > MAX_SIZE:
        raise TooLargeError(f"The size {brief(last)} is beyond every method; stay within 10^18.")
    if first > last:
        raise InputError(f"The first size {brief(first)} is above the last, {last}; lower first=.")
    return range(first, last + 1)
