"""Generating functions: each construction writes its forms, and each is expanded and checked."""

from dataclasses import replace
from operator import methodcaller

import sympy
from flint import fmpq_poly

from mexstat.engine.checking import check_forms, mismatch_error, require_short
from mexstat.engine.closed_forms import closed_form
from mexstat.engine.parts import formulas_of
from mexstat.engine.problem import Problem
from mexstat.expressions.expansion import Expander, Expansion, expanded_to
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.symbols import inlined, y
from mexstat.findings.results import Check, ClosedForm, GeneratingFunction
from mexstat.model.errors import TooLargeError, UnsupportedError
from mexstat.model.integers import factorial
from mexstat.runtime.limits import require

_TERMS_CHECKED = 40
_DIVERGES = "The series diverges for every x other than 0, so here are its coefficients."


def generating_function(problem: Problem, form: str | None) -> GeneratingFunction | ClosedForm:
    """Return the checked generating function, or a closed form if the series diverges."""
    if problem.construction.diverges:
        return replace(closed_form(problem, form), note=_DIVERGES)

    offer = methodcaller("generating_functions")
    try:
        forms, check = check_forms(problem, _TERMS_CHECKED, offer, form, _compare)
    except UnsupportedError:
        if problem.given is None or problem.given is problem.construction:
            raise
        return generating_function(replace(problem, construction=problem.given), form)
    exponential = problem.construction.exponential
    result = GeneratingFunction(problem.question, problem.status, forms, check, exponential)
    return problem.with_guess_reason(result)


def unchecked_series(problem: Problem) -> Expr:
    """Return the generating function as one expression, without comparing it with counts."""
    first = formulas_of(problem).generating_functions()[0]
    require_short("The series", first.length, problem)
    require(first.work, "The series", "name fewer or smaller weights")
    return inlined(first.build(first.name))


def _compare(form: Form, problem: Problem, check: Check) -> int:
    """Compare a form's expansion with the counts. Return how many it reached, or raise."""
    first, end = check.first_size, check.first_size + len(check.counts)
    if form.is_equation:
        expander = Expander(end)
        expander.bind(y, Expansion.of(fmpq_poly(list(check.counts)), first, end))
        if (rest := expander.expand_form(form)).poly:
            raise mismatch_error(form, problem, rest.shift)
        return len(check.counts)
    series = expanded_to(form, end, first)
    if series.poly and series.shift < first:
        raise mismatch_error(form, problem, series.shift)
    scale = factorial(first if problem.construction.exponential else 0)
    for size, count in enumerate(check.counts, start=first):
        value = series[size]
        # Only a formula that itself ends in an O term may leave counts unchecked.
        if size >= series.precision:
            parts = (form.expression, *(definition.value for definition in form.definitions))
            if size > first and any(part.has(sympy.Order) for part in parts):
                return size - first
            raise TooLargeError(
                f"So many terms of the {form.name} form cancel that it cannot be "
                "checked against the counts; "
                "name smaller numbers."
            )
        if value.numerator * scale != count * value.denominator:
            raise mismatch_error(form, problem, size)
        scale *= size + 1 if problem.construction.exponential else 1
    return len(check.counts)
