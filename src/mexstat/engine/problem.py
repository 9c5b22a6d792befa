"""A question about a structure, with the means to count its objects."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from mexstat.engine import planning, tables
from mexstat.engine.estimates import estimate
from mexstat.findings.base import DERIVED, FITTED, GUESSED, Finding
from mexstat.model.condition import Condition
from mexstat.model.errors import InputError, TooLargeError
from mexstat.model.integers import brief, checked_integer
from mexstat.model.ladder import Ladder
from mexstat.model.number_sets import BEYOND_REACH, is_infinite
from mexstat.model.question import Question
from mexstat.model.results import Counts, Table
from mexstat.model.selection import Selection
from mexstat.model.statistics import MEX, NO_STATISTIC
from mexstat.protocol.construction import MOST_LISTED, Construction
from mexstat.protocol.formulas import Formulas
from mexstat.protocol.request import Power, Request
from mexstat.runtime import settings
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import MAX_SIZE, Budget
from mexstat.series.ring import Ring

AnyFinding = TypeVar("AnyFinding", bound=Finding)

MOST_CHARACTERS = 5e6
_CHECK_MEMORY = 1e9
_MOST_PIECE_BITS = 5e6


@dataclass(frozen=True)
class Problem:
    """A question, with the construction and the algorithms of the structure that it is about."""

    question: Question
    construction: Construction
    algorithms: planning.Algorithms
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
        """Whether a formula from the construction is derived or only guessed."""
        return GUESSED if not self.is_impossible and self.construction.guess else DERIVED

    def with_guess_reason(self, result: AnyFinding) -> AnyFinding:
        """Return a guessed result, with the reason why no formula was derived instead."""
        return replace(result, reason=self.construction.guess or FITTED)

    @cached_property
    def summands(self) -> list[tuple[int, Condition]] | None:
        """The count as a short linear combination [(multiple, condition), ...], or None."""
        question = self.question
        if question.is_condition:
            return [(1, self.condition)]
        request = self.request(range(1))
        if (conditions := request.conditions) is None:
            return None
        scored = ((request.score(v) if request.score else 1, one) for v, one in conditions)
        return [(times, condition) for times, condition in scored if times]

    def restricted_to(self, condition: Condition) -> "Problem":
        """Return the problem of counting the objects that meet another condition."""
        subject = replace(self.question.subject, ladder=Ladder(), statistic=MEX)
        question = Question(subject, None, condition.present, condition.absent)
        return replace(self, question=question, condition=condition)

    def modulo(self, modulus: int | None) -> "Problem":
        """Return the same problem modulo `modulus`. None asks for exact counts."""
        subject = replace(self.question.subject, modulus=modulus)
        return replace(self, question=replace(self.question, subject=subject))

    @property
    def has_parts(self) -> bool:
        """Whether the count is a finite signed sum of series G_T that have formulas."""
        conditions = [self.condition, *(condition for _, condition in self.summands or ())]
        is_finite = not any(is_infinite(condition.absent) for condition in conditions)
        return self.summands is not None and (is_finite or self.construction.takes_infinite)

    @cached_property
    def formulas(self) -> Formulas:
        """The construction's formulas for the objects that meet `condition`."""
        return self.construction.formulas(self.condition)

    @cached_property
    def parts(self) -> list[tuple[int, "Problem"]]:
        """The summands as problems of their own, each with its multiple, for a formula."""
        assert self.has_parts
        if self.question.is_condition:
            return [(1, self._simplified())]
        return [
            (times, self.restricted_to(rule)._simplified()) for times, rule in self.summands or ()
        ]

    def _simplified(self) -> "Problem":
        """Return the problem without the absent weights that no piece has."""
        present, absent = self.condition.present, self.condition.absent
        if is_infinite(absent) and len(present) <= MOST_LISTED:
            return self
        if len(present) >= BEYOND_REACH or len(absent) > MOST_LISTED:
            raise TooLargeError(
                "Too many weights must be present or absent for a formula to be written; "
                "ask for a smaller mex, or for fewer weights."
            )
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
        """A size below which no object is selected."""
        if not self.question.is_condition and self.summands:
            return min(self.restricted_to(rule).least_size for _, rule in self.summands)
        return (
            0 if self.is_impossible else int(self.construction.least_size(self.condition.present))
        )

    def request(self, sizes: range) -> Request:
        """Return the request for the question's count, or sum, at these sizes."""
        question, score = self.question, self.question.score and self.question.checked_score
        score = score if question.moment is None else Power(question.moment)
        selection = question.selection
        if not question.reads_statistic:  # The first filter takes the statistic's place.
            statistic, values = question.where[0] if question.where else (NO_STATISTIC, None)
            ladder, others = question.subject.ladder, question.where[1:]
            selection = Selection(self.condition, statistic, ladder, values, others)
        return Request(
            self.construction, sizes, selection, False, score, Ring(question.subject.modulus)
        )

    def table_request(self, sizes: range, max_mex: int | None = None) -> Request:
        """Return the request for the question's table."""
        return tables.table_request(self.question, self.construction, sizes, max_mex)

    def table(self, sizes: range, max_mex: int | None = None) -> Table:
        """Count the objects of these sizes by value, stopping at `max_mex` if that is given."""
        if max_mex is not None:
            scale = self.question.subject.scale
            least = -MAX_SIZE if scale.is_signed else scale.rung(0)
            max_mex = checked_integer(max_mex, "The largest mex", least=least)
        request = self.table_request(sizes, max_mex)
        return tables.table_of(
            self.question, request, planning.solve(request, self.algorithms, self.name)
        )

    def counts(self, sizes: range) -> Counts:
        """Return the question's count, or sum, at each of these sizes."""
        if sizes[-1] > MAX_SIZE:
            raise TooLargeError(
                "The smallest such object is larger than 10^18; ask for smaller weights."
            )
        found = planning.solve(self.request(sizes), self.algorithms, self.name)
        return found[0] if found else Counts([0] * len(sizes))

    def cost(self, sizes: range) -> Cost:
        """Estimate `counts`, by the quickest algorithm."""
        request = self.request(sizes)
        chosen = planning.applicable_algorithms(request, self.algorithms, self.name)
        return min((estimate(request, one) for one in chosen), key=lambda work: work.seconds)

    def can_count(self, sizes: range, seconds: float) -> bool:
        """Whether the estimated time of `counts` is at most `seconds`."""
        return sizes[-1] <= MAX_SIZE and self.can_answer(self.request(sizes), seconds)

    def can_answer(self, request: Request, seconds: float) -> bool:
        chosen = planning.applicable_algorithms(request, self.algorithms, self.name)
        return planning.fits(request, chosen, Budget(seconds, _CHECK_MEMORY))


def sizes_between(first: int, last: int) -> range:
    """Return the checked range of sizes from `first` to `last`."""
    last, first = checked_integer(last, "The size"), checked_integer(first, "The first size")
    if last > MAX_SIZE:
        raise TooLargeError(
            f"The size {brief(last)} is too large for every method; stay within 10^18."
        )
    if first > last:
        raise InputError(f"The first size {brief(first)} is above the last, {last}; lower first=.")
    return range(first, last + 1)
