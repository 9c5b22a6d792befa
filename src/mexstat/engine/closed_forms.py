"""Closed forms for the count of size n."""

from mexstat.engine.checking import ZERO, checked, mismatch
from mexstat.engine.problem import Problem
from mexstat.expressions.evaluation import value_at
from mexstat.expressions.forms import Form
from mexstat.findings.results import Check, ClosedForm
from mexstat.protocol.construction import LazyForms, NotOfferedError

_TERMS_CHECKED = 18


def closed_form(problem: Problem, form: str | None) -> ClosedForm:
    """Return the closed form, checked against the counts, with the first sizes where it fails."""
    forms, check = checked(problem, _TERMS_CHECKED, _lazy_forms, form, _compare, _first_checked)
    start = _holds_from(problem)
    earlier = range(problem.least_size, start)
    counts = zip(earlier, problem.counts(earlier) if earlier else (), strict=True)
    exceptions = tuple((size, count) for size, count in counts if count)
    return problem.labelled(
        ClosedForm(problem.question, problem.status, forms, check, start, exceptions)
    )


def _holds_from(problem: Problem) -> int:
    if not problem.has_parts:
        return 0
    conditions = (part.condition for _, part in problem.parts if not part.is_impossible)
    return max(map(problem.construction.closed_from, conditions), default=0)


def _first_checked(problem: Problem) -> int:
    # Where it costs little, start at once, so that the zeros and the first size are checked too.
    start, least = _holds_from(problem), problem.least_size
    return start if least - start < 4 else least


def _compare(form: Form, problem: Problem, check: Check) -> int:
    for size, count in enumerate(check.counts, start=check.first_size):
        if value_at(form.expression, size) != count:
            raise mismatch(form, problem, size)
    return len(check.counts)


def _lazy_forms(problem: Problem) -> LazyForms:
    if not problem.has_parts:
        if found := problem.sum_formulas.closed_forms():
            return found
        raise NotOfferedError
    if problem.is_void:
        return ZERO
    return problem.offered(problem.construction.closed_forms)
