"""Adding up several formulas, with their like terms collected."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy
from flint import fmpq, fmpq_poly
from sympy import Add, Mul

from mexstat.expressions import symbols
from mexstat.expressions.forms import Expr, Form, NamedValue
from mexstat.expressions.symbols import product, replaced, total, x
from mexstat.series.factored import FactoredFraction

# A higher power of x stays as it is written, since FLINT's polynomials are dense.
_HIGHEST_POWER = 10**4
# These forms are meant to show each G_T, so their fractions are not added up.
_TERM_BY_TERM = ("terms", "continued-fraction")


def sum_of_forms(name: str, terms: Sequence[tuple[int, Form]]) -> Form:
    """Return the sum of these multiples of forms, with like terms collected.

    Terms are alike if their quotient is rational in x. Forms that show each G_T need it constant.
    """
    adds_fractions = name not in _TERM_BY_TERM
    expressions, definitions = _with_shared_symbols([form for _, form in terms])
    if adds_fractions:
        fractions = {d.symbol: d.value for d in definitions if _is_fraction(d.value)}
        expressions = [replaced(expression, fractions) for expression in expressions]
    coefficients = defaultdict[Expr, list[Expr]](list)
    for (times, _), expression in zip(terms, expressions, strict=True):
        for coefficient, rest in _split_terms(expression, adds_fractions):
            coefficients[rest].append(product(times, coefficient))
    products = (product(_add_fractions(parts), rest) for rest, parts in coefficients.items())
    collected = total(term for one in products for term in Add.make_args(one))
    used = (d for d in definitions if collected.has(d.symbol) or d.symbol.is_Function)
    return Form(name, collected, tuple(used))


def _with_shared_symbols(forms: Sequence[Form]) -> tuple[list[Expr], list[NamedValue]]:
    """Return the forms' expressions and definitions, with one symbol for each defined value."""

    def key(definition: NamedValue) -> tuple[str, Expr]:
        if definition.symbol.is_Function:  # Its name already says which series it is.
            return definition.symbol.name, 0
        return definition.symbol.name.rstrip("0123456789"), definition.value

    every = {key(d): d for form in forms for d in form.definitions}
    letters, used, renamed = Counter(letter for letter, _ in every), Counter[str](), {}
    for (letter, value), definition in every.items():
        used[letter] += 1
        is_numbered = letters[letter] > 1 or letter != definition.symbol.name
        numbered = sympy.Symbol(f"{letter}{used[letter]}")
        renamed[letter, value] = numbered if is_numbered else definition.symbol
    expressions = [
        replaced(form.expression, {d.symbol: renamed[key(d)] for d in form.definitions})
        for form in forms
    ]
    return expressions, [replace(d, symbol=renamed[name]) for name, d in every.items()]


def _split_terms(expression: Expr, adds_fractions: bool) -> Iterator[tuple[Expr, Expr]]:
    """Yield each term as its coefficient and the rest."""
    for term in Add.make_args(expression):
        coefficient, rest = list[Expr](), list[Expr]()
        for factor in Mul.make_args(term):
            is_coefficient = _is_fraction(factor) if adds_fractions else factor.is_Rational
            (coefficient if is_coefficient else rest).append(factor)
        yield product(*coefficient), product(*rest)


def _is_fraction(expression: Expr) -> bool:
    """Whether it is a rational function of x with moderate exponents."""
    if expression.is_Pow:
        exponent = expression.exp
        is_moderate = exponent.is_Integer and abs(exponent) <= _HIGHEST_POWER
        return bool(is_moderate) and _is_fraction(expression.base)
    if expression.is_Add or expression.is_Mul:
        return all(map(_is_fraction, expression.args))
    return bool(expression.is_Rational or expression == x)


def _add_fractions(coefficients: Sequence[Expr]) -> Expr:
    if len(coefficients) == 1:
        return coefficients[0]
    value = FactoredFraction.sum(map(_fraction_of, coefficients))
    if value.factors or value.numerator.denom() != 1:
        return symbols.fraction(value)
    return symbols.polynomial(value.numerator.numer())


def _fraction_of(fraction: Expr) -> FactoredFraction:
    """The exact value of an expression for which `_is_fraction` holds."""
    if fraction.is_Add:
        return FactoredFraction.sum(map(_fraction_of, fraction.args))
    if fraction.is_Pow:
        return _fraction_of(fraction.base) ** int(fraction.exp)
    if fraction.is_Mul:
        first, *others = map(_fraction_of, fraction.args)
        for factor in others:
            first *= factor
        return first
    coefficients = [0, 1] if fraction == x else [fmpq(fraction.p, fraction.q)]
    return FactoredFraction(fmpq_poly(coefficients), Counter())
