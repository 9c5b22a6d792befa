"""Our formulas as lines for the FORMULA section of an OEIS entry."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy

from mexstat.engine.closed_forms import closed_form
from mexstat.engine.generating import generating_function
from mexstat.engine.problem import Problem
from mexstat.expressions.multinomial import MultinomialSum
from mexstat.expressions.printing import code
from mexstat.expressions.symbols import Root, equations, inlined
from mexstat.findings.base import DERIVED
from mexstat.findings.results import GeneratingFunction
from mexstat.formats.findings.printers import OEIS
from mexstat.model.errors import TooLargeError, UnsupportedError

_LONGEST = 2000


def formulas(problem: Problem, offset: int) -> list[str]:
    """Return the formula lines that exist and are short enough for an entry."""
    found = []
    for lines in (_series, _closed_form_lines):
        with suppress(TooLargeError, UnsupportedError):
            short = replace(problem, longest=20 * _LONGEST)
            found += [line for line in lines(short, offset) if len(line) <= _LONGEST][:1]
    return found


def _series(problem: Problem, offset: int) -> Iterator[str]:
    result = generating_function(problem, None)
    if not isinstance(result, GeneratingFunction):
        return
    # An entry's generating function has no terms below its offset.
    if offset <= problem.least_size:
        start = "E.g.f.: " if result.exponential else "G.f.: "
    else:
        start = "a(n) = n! * [x^n] " if result.exponential else "a(n) = [x^n] "
    start = start if result.status == DERIVED else f"Conjecture: {start}"
    for form in result.written:
        expression = inlined(form)
        if not (form.is_equation or any(d.value.has(sympy.Order) for d in form.definitions)):
            where = " and ".join(f"{code(e.lhs)} = {code(e.rhs)}" for e in equations(form))
            roots = f", where {where}" if where else ""
            if any(isinstance(d.value, Root) for d in form.definitions):
                roots += ", each series being 0 at x = 0"
            text = code(expression, OEIS)
            yield f"{start}{text if start.endswith(': ') else f'({text})'}{roots}."


def _closed_form_lines(problem: Problem, offset: int) -> Iterator[str]:
    result = closed_form(problem, None)
    validity = f" for n >= {result.holds_from}" if result.holds_from > offset else ""
    for form in result.written:
        if not form.expression.has(MultinomialSum):
            zero = (
                ", where A000041(k) = 0 for k < 0" if form.expression.has(sympy.partition) else ""
            )
            yield f"a(n) = {code(form.expression, OEIS)}{validity}{zero}."
