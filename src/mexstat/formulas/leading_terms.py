"""The two shapes of a leading term."""

from collections.abc import Callable, Sequence
from typing import Any

import sympy
from flint import arb

from mexstat.formulas.certified import certified
from mexstat.formulas.forms import Definition, Expr, Form, LeadingTerm
from mexstat.formulas.symbols import n, power, product

# A leading term, for so many significant digits.
ByDigits = Callable[[int], LeadingTerm]

NAME = "leading-term"


def exact(term: Expr, *definitions: Definition) -> ByDigits:
    """Return a leading term that has no digits to round."""
    return lambda digits: LeadingTerm(Form(NAME, term, definitions))


def exponential(
    enclose: Callable[[], Sequence[arb]], exponent: str, growth: str = "", **more: Any
) -> ByDigits:
    """Return the leading term c g^n n^exponent.

    `enclose` gives c at Arb's current precision, and g unless that is exact.
    """

    def rounded(digits: int) -> LeadingTerm:
        constant, rate, *_ = *certified(enclose, digits), growth
        c, g = sympy.symbols("c g")
        term = product(c, power(g, n), power(n, sympy.Rational(exponent)))
        values = Definition(c, _decimal(constant)), Definition(g, _decimal(rate))
        return LeadingTerm(Form(NAME, term, values), constant, rate, exponent, **more)

    return rounded


def _decimal(text: str) -> Expr:
    return sympy.Integer(text) if text.isdigit() else sympy.Float(text, "")
