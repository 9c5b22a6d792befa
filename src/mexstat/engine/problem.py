"""A question about a structure, with the means to count its objects."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from mexstat.engine import breakdowns, planning
from mexstat.formulas.results import DERIVED, FITTED, GUESSED, Finding
from mexstat.model.condition import Condition
from mexstat.model.errors import InputError, TooLargeError
from mexstat.model.integers import brief, whole_number
from mexstat.model.ladder import Ladder
from mexstat.model.number_sets import BEYOND_REACH, is_endless
from mexstat.model.question import Question
from mexstat.model.results import Counts, Table
from mexstat.model.statistics import MEX
from mexstat.protocol.construction import MOST_LISTED, Construction, NotOfferedError
from mexstat.runtime import settings
from mexstat.runtime.limits import MAX_SIZE, Budget
from mexstat.series.ring import Ring

T = TypeVar("T")
Result = TypeVar("Result", bound=Finding)

MOST_CHARACTERS = 5e6
_CHECK_MEMORY = 1e9
_MOST_PIECE_BITS = 5e6


@dataclass(frozen=True)
class Problem:
    question: Question
    construction: Construction
    routes: planning.Routes
    condition: Condition
    # A formula with more characters than this is refused, unless forced.
    longest: float = MOST_CHARACTERS
    # The formula for G_T, where the definition has one.
    given: Construction | None = None

    @property
    def name(self) -> str:
        return self.question.subject.structure

    @property
    def status(self) -> str:
        return GUESSED if not self.is_impossible and self.construction.guess else DERIVED

    def labelled(self, result: Result) -> Result:
        """The result, with the construction's reason if it is a guess."""
        return replace(result, reason=self.construction.guess or FITTED)

    @cached_property
    def summands(self) -> list[tuple[int, Condition]] | None:
        """The count as a sum of multiples of counts by conditions, if a few will do."""
        question = self.question
        if question.is_condition:
            return [(1, self.condition)]
        found = breakdowns.summands(question.breakdown, not question.is_sum)
        return found and [(worth, rule) for at, rule in found if (worth := question.worth(at))]

    def under(self, condition: Condition) -> "Problem":
        """The plain count of the objects that meet another condition."""
        subject = replace(self.question.subject, ladder=Ladder(), statistic=MEX)
        question = Question(subject, None, condition.present, condition.absent)
        return replace(self, question=question, condition=condition)

    def modulo(self, modulus: int | None) -> "Problem":
        """The same problem for residues, or with None for exact counts."""
        subject = replace(self.question.subject, modulus=modulus)
        return replace(self, question=replace(self.question, subject=subject))

    @property
    def has_parts(self) -> bool:
        return self.summands is not None and not is_endless(self.condition.absent)

    @cached_property
    def parts(self) -> list[tuple[int, "Problem"]]:
        """The summands that a formula is made of."""
        if not self.has_parts:
            raise NotOfferedError("it is no signed sum of a few series G_T")
        if self.question.is_condition:
            return [(1, self._simplified())]
        return [(times, self.under(rule)._simplified()) for times, rule in self.summands or ()]

    def _simplified(self) -> "Problem":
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
        if not self.question.is_condition and self.summands:
            return min(self.under(rule).least_size for _, rule in self.summands)
        return (
            0 if self.is_impossible else int(self.construction.least_size(self.condition.present))
        )

    def column(self, sizes: range) -> planning.Request[Counts]:
        question, ring = self.question, Ring(self.question.subject.modulus)
        if question.is_condition:
            return planning.ColumnRequest(self.construction, sizes, self.condition, ring=ring)
        if not question.is_sum and len(self.summands or ()) == 1:
            return self.under((self.summands or [])[0][1]).column(sizes)
        worth, moment = question.worth if question.is_sum else None, question.moment or 0
        return breakdowns.SumRequest(
            self.construction, sizes, question.breakdown, worth, moment, ring=ring
        )

    def split(self, sizes: range, max_mex: int | None = None) -> planning.TableRequest:
        question, subject = self.question, self.question.subject
        width = BEYOND_REACH if max_mex is None else subject.scale.count_up_to(max_mex)
        shape, ring = (self.construction, sizes, subject.ladder, width), Ring(subject.modulus)
        if subject.statistic.is_mex and not question.is_narrowed:
            return planning.TableRequest(*shape, ring=ring)
        return breakdowns.TallyRequest(*shape, question.breakdown, ring=ring)

    def table(self, sizes: range, max_mex: int | None = None) -> Table:
        if max_mex is not None:
            least = self.question.subject.scale.rung(0)
            max_mex = whole_number(max_mex, "The largest mex", least=least)
        request = self.split(sizes, max_mex)
        return request.table(
            self.question, planning.solve(request, self.routes, self.name), max_mex
        )

    def counts(self, sizes: range) -> Counts:
        if sizes[-1] > MAX_SIZE:
            raise TooLargeError("These counts start beyond every method; ask for smaller weights.")
        return planning.solve(self.column(sizes), self.routes, self.name)

    def seconds(self, sizes: range) -> float:
        request = self.column(sizes)
        return min(
            request.cost(r).seconds for r in planning.routes_of(request, self.routes, self.name)
        )

    def can_count(self, sizes: range, seconds: float) -> bool:
        """By the estimate alone, so that the answer is the same on every machine."""
        if sizes[-1] > MAX_SIZE:
            return False
        request = self.column(sizes)
        chosen = planning.routes_of(request, self.routes, self.name)
        return planning.fits(request, chosen, Budget(seconds, _CHECK_MEMORY))

    def offered(self, ask: Callable[[Condition], T | None], reason: str = "") -> T:
        """What the construction gives for the condition. Without any, raise NotOfferedError."""
        if found := ask(self.condition):
            return found
        raise NotOfferedError(reason)


def sizes_between(first: int, last: int) -> range:
    last, first = whole_number(last, "The size"), whole_number(first, "The first size")
    if last > MAX_SIZE:
        raise TooLargeError(f"The size {brief(last)} is beyond every method; stay within 10^18.")
    if first > last:
        raise InputError(f"The first size {brief(first)} is above the last, {last}; lower first=.")
    return range(first, last + 1)
