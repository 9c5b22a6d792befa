"""Closed forms for the count of size n."""

from operator import methodcaller

from mexstat.engine.checking import check_forms, mismatch_error
from mexstat.engine.parts import formulas_of
from mexstat.engine.problem import Problem
from mexstat.expressions.evaluation import value_at
from mexstat.expressions.forms import Form
from mexstat.findings.results import Check, ClosedForm

_TERMS_CHECKED = 18


def closed_form(problem: Problem, form: str | None) -> ClosedForm:
    """Return the checked closed form, with the counts at the small sizes where it fails."""
    offer = methodcaller("closed_forms")
    forms, check = check_forms(problem, _TERMS_CHECKED, offer, form, _compare, _first_size)
    start = formulas_of(problem).closed_from
    earlier = range(problem.least_size, start)
    counts = zip(earlier, problem.counts(earlier) if earlier else (), strict=True)
    exceptions = tuple((size, count) for size, count in counts if count)
    return problem.with_guess_reason(
        ClosedForm(problem.question, problem.status, forms, check, start, exceptions)
    )


def _first_size(problem: Problem) -> int:
    # Where it costs little, start at once, so that the zeros and the first size are checked too.
    start, least = formulas_of(problem).closed_from, problem.least_size
    return start if least - start < 4 else least


def _compare(form: Form, problem: Problem, check: Check) -> int:
    for size, count in enumerate(check.counts, start=check.first_size):
        if value_at(form.expression, size) != count:
            raise mismatch_error(form, problem, size)
    return len(check.counts)
