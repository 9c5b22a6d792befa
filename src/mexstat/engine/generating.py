"""Generating functions: each construction writes its forms, and each is expanded and checked."""

from collections.abc import Sequence
from dataclasses import replace

import sympy
from flint import fmpq_poly

from mexstat.constructions.inversions.counting import Inversions
from mexstat.constructions.levels import series as level_series
from mexstat.constructions.levels.counting import Levels
from mexstat.constructions.piece_series import status_of
from mexstat.constructions.products import series as product_series
from mexstat.constructions.products.labelled_sets import LabelledSetOf
from mexstat.constructions.products.multisets import Unordered
from mexstat.constructions.words import sequence_series, tree_series
from mexstat.constructions.words.labelled_sequences import LabelledSequenceOf
from mexstat.constructions.words.sequences import SequenceOf
from mexstat.constructions.words.trees import TreeOf
from mexstat.engine import given_series
from mexstat.engine.checking import Recipe, checked, chosen_forms, mismatch
from mexstat.engine.closed_forms import closed_form
from mexstat.engine.problem import Problem
from mexstat.formulas.expansion import Expander, Expansion, expanded_to
from mexstat.formulas.results import DERIVED, Check, ClosedForm, Form, GeneratingFunction
from mexstat.formulas.symbols import y
from mexstat.model.integers import factorial

_TERMS_CHECKED = 40
_DIVERGES = "The series diverges for every x other than 0, so here are its coefficients."


def generating_function(problem: Problem, form: str | None) -> GeneratingFunction | ClosedForm:
    construction = problem.construction
    if isinstance(construction, Inversions):
        return replace(closed_form(problem, form), note=_DIVERGES)

    def build(problem: Problem) -> tuple[Form, ...]:
        return chosen_forms(_recipes(problem), form, problem)

    forms, check = checked(problem, _TERMS_CHECKED, build, _compare)
    status = DERIVED if problem.is_impossible else status_of(construction)
    return GeneratingFunction(problem.question, status, forms, check, problem.exponential)


def _recipes(problem: Problem) -> Sequence[Recipe]:
    if problem.is_impossible:
        return [Recipe("zero", 1, lambda name: Form(name, sympy.Integer(0)))]
    match problem.construction:
        case Unordered() | LabelledSetOf() as construction:
            return product_series.recipes(construction, problem.condition)
        case SequenceOf() | LabelledSequenceOf() as construction:
            return sequence_series.recipes(construction, problem.condition)
        case TreeOf() as construction:
            return tree_series.recipes(construction, problem.condition)
        case Levels():
            return level_series.recipes(problem.condition)
    if problem.given:
        return given_series.recipes(problem.given[0], problem.condition)
    raise problem.unsupported(
        "generating function", "that takes a construction or a formula for G_T"
    )


def _compare(form: Form, problem: Problem, check: Check) -> int:
    first, end = check.first_size, check.first_size + len(check.counts)
    if form.is_equation:
        expander = Expander(end)
        expander.bind(y, Expansion.of(fmpq_poly(list(check.counts)), first, end))
        if (rest := expander.form(form)).poly:
            raise mismatch(form, problem, rest.shift)
        return len(check.counts)
    series = expanded_to(form, end, first)
    if series.poly and series.shift < first:
        raise mismatch(form, problem, series.shift)
    scale = factorial(first if problem.exponential else 0)
    for size, count in enumerate(check.counts, start=first):
        value = series[size]
        # Only a formula that itself ends in an O term may leave counts unchecked.
        if size >= series.known:
            parts = (form.expression, *(definition.value for definition in form.definitions))
            if size > first and any(part.has(sympy.Order) for part in parts):
                return size - first
            raise mismatch(form, problem, size)
        if value.numerator * scale != count * value.denominator:
            raise mismatch(form, problem, size)
        scale *= size + 1 if problem.exponential else 1
    return len(check.counts)
