"""A user's formula for G_T: its counts, and the generating functions made of it."""

from collections.abc import Callable
from typing import Any

import sympy

from mexstat.algorithms.inclusion_exclusion import Forbidden, dense_cost, signed_terms
from mexstat.expressions.expansion import expanded_to
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.symbols import product, total, x
from mexstat.model.errors import DefinitionError, TooLargeError
from mexstat.model.integers import brief
from mexstat.protocol.formulas import FormulasOf, LazyForms, LazyFormula
from mexstat.runtime.cost import power_of_two

Avoiding = Callable[[frozenset[int], Expr], Any]


def _call_user(avoiding: Avoiding, forbidden: Forbidden) -> Expr:
    given = avoiding(frozenset(forbidden), x)
    formula = sympy.Integer(given) if isinstance(given, int) else given
    formula = formula._sympy_() if hasattr(formula, "_sympy_") else formula  # As Sage's have.
    if not isinstance(formula, sympy.Expr) or formula.has(sympy.Float):
        raise DefinitionError(
            f"avoiding= gave {brief(given)}; make it return an exact SymPy expression in its "
            "second argument, with sympy.Rational for fractions."
        )
    return formula


def counts_of_formula(
    avoiding: Avoiding, forbidden: Forbidden, size: int, exponential: bool, where: str
) -> list[int]:
    """Return the counts of the sizes 0..size, from the user's formula for one G_T."""
    try:
        series = expanded_to(Form("", _call_user(avoiding, forbidden)), size + 1)
    except OverflowError:
        raise TooLargeError(
            f"The series G_T {where} has too large a number; ask for smaller weights."
        ) from None
    if series.precision <= size or (series.poly and series.shift < 0):
        raise DefinitionError(f"G_T {where} is not a power series up to x^{size}; check avoiding=.")
    counts, scale = [], 1
    for n in range(size + 1):
        count = series[n] * scale
        if count.denominator != 1:
            advice = "check avoiding=" if exponential else "check it, or set exponential=True"
            raise DefinitionError(f"G_T {where} gives a fraction at size {n}; {advice}.")
        counts.append(int(count.numerator))
        scale *= n + 1 if exponential else 1
    return counts


class GivenFormulas(FormulasOf[Avoiding]):
    """The generating function as the signed sum of the formulas for G_T."""

    def generating_functions(self) -> LazyForms:
        condition = self.condition

        def build(name: str) -> Form:
            signed = signed_terms(condition)
            return Form(
                name, total(product(s, _call_user(self.construction, t)) for s, t in signed)
            )

        length = power_of_two(len(condition.present)) * 30 * (min(condition.largest, 1e18) + 1)
        return [LazyFormula("terms", length, build, work=dense_cost(condition))]
