"""Wording the refusal of a formula. Each way out is tried before it is offered."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from mexstat.engine.problem import Problem
from mexstat.engine.recurrences import has_quick_recurrence
from mexstat.model.condition import Condition
from mexstat.model.errors import MexstatError, UnsupportedError
from mexstat.model.number_sets import is_endless
from mexstat.protocol.construction import NotOfferedError

Offer = Callable[[Condition], object]


@contextmanager
def advising(problem: Problem, what: str, offer: Offer) -> Iterator[None]:
    """Turn a NotOfferedError into a sentence. `offer` is the construction's method for `what`."""
    try:
        yield
    except NotOfferedError as reason:
        since = f", since {reason}" if str(reason) else ""
        raise UnsupportedError(
            f"mexstat has no {what} for {problem.question}{since}; {_way_out(problem, offer)}."
        ) from None


def _way_out(problem: Problem, offer: Offer) -> str:
    question, series = problem.question, problem.construction.generating_functions
    is_plain = question.is_condition and not is_endless(question.absent)
    if not is_plain and _is_offered(offer, [Condition((), (1,))]):
        return "ask for a single mex, with no moment and finitely many absent weights"
    if offer != series and _is_offered(series, [rule for _, rule in problem.summands or ()]):
        return "try the generating function"
    return "try a recurrence" if has_quick_recurrence(problem) else "use sequence for the counts"


def _is_offered(offer: Offer, conditions: list[Condition]) -> bool:
    if not conditions or any(is_endless(condition.absent) for condition in conditions):
        return False
    with suppress(MexstatError):
        return all(map(offer, conditions))
    return False
