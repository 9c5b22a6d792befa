"""Wording the refusal of a formula. Each way out is tried before it is offered."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from mexstat.engine import approximating
from mexstat.engine.parts import formulas_of
from mexstat.engine.problem import Problem
from mexstat.engine.recurrences import has_quick_recurrence
from mexstat.model.errors import MexstatError, UnsupportedError
from mexstat.model.number_sets import is_infinite
from mexstat.model.question import Question
from mexstat.model.statistics import MEX
from mexstat.protocol.formulas import NotOfferedError

_SERIES = "generating_functions"


@contextmanager
def advise_if_not_offered(problem: Problem, what: str, offer: str) -> Iterator[None]:
    """Turn a NotOfferedError into advice. `offer` names the method of `Formulas` that failed."""
    try:
        yield
    except NotOfferedError as reason:
        since = f", since {reason}" if str(reason) else ""
        raise UnsupportedError(
            f"mexstat has no {what} for {problem.question}{since}; {_way_out(problem, offer)}."
        ) from None


def _way_out(problem: Problem, offer: str) -> str:
    if (
        offer == "leading_term"
        and problem.question.moment
        and approximating.has_approximate_law(problem)
    ):
        return "for the mean at any size, use distribution with approximate=True"
    for advice, question in _simpler_questions(problem.question):
        other = replace(problem, question=question, condition=question.condition)
        if question != problem.question and _is_offered(other, offer):
            return advice
    if offer != _SERIES and _is_offered(problem, _SERIES):
        return "try the generating function"
    return "try a recurrence" if has_quick_recurrence(problem) else "use sequence for the counts"


def _simpler_questions(question: Question) -> Iterator[tuple[str, Question]]:
    """Yield simpler questions, the most similar first, each with the advice to ask it."""
    subject = replace(question.subject, statistic=MEX)
    yield "leave out where=", replace(question, where=())
    yield "leave out present=", replace(question, present=())
    if question.values is None:
        yield "the mex has one, so leave out statistic=", replace(question, subject=subject)
    if is_infinite(question.absent):
        yield "name finitely many absent weights", replace(question, absent=question.absent[:1])
    if not question.is_condition or is_infinite(question.absent):
        yield "ask for a single mex and nothing else", Question(subject, subject.ladder.start)


def _is_offered(problem: Problem, offer: str) -> bool:
    with suppress(MexstatError):
        return bool(getattr(formulas_of(problem), offer)())
    return False
