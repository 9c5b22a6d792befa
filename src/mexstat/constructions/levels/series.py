"""Generating functions of Dyck paths by peak height: rational in x and the Catalan series."""

from functools import cache, reduce

import sympy
from flint import fmpq_poly, fmpz, fmpz_poly

from mexstat.algorithms.inclusion_exclusion import Forbidden, signed_terms
from mexstat.expressions import symbols
from mexstat.expressions.forms import Definition, Expr, Form
from mexstat.expressions.symbols import power, product, quotient, total, x
from mexstat.model.condition import Condition
from mexstat.model.errors import TooLargeError
from mexstat.protocol.construction import LazyForms, LazyFormula
from mexstat.runtime.cost import power_of_two
from mexstat.series.catalan import DYCK
from mexstat.series.factored import FactoredFraction, multiplied
from mexstat.series.recurrence import LinearRecurrence

_C = sympy.Symbol("C")
_RADICAND = fmpz_poly([1, -4])
_RADICAL = power(total([1, -4 * x]), sympy.Rational(1, 2))
_CATALAN = Definition(_C, quotient(total([1, product(-1, _RADICAL)]), 2 * x), "the Catalan series")
# SymPy's printers recurse, a few calls for each level of a continued fraction.
_DEEPEST_FRACTION = 25


def catalan_parts(condition: Condition) -> tuple[FactoredFraction, FactoredFraction]:
    """Return the rational A and B for which the series is A + B C."""
    forms = [(sign, DYCK.avoiding(forbidden)) for sign, forbidden in signed_terms(condition)]
    plain = (FactoredFraction.of(sign * f.plain, f.denominator) for sign, f in forms)
    with_c = (FactoredFraction.of(sign * f.with_catalan, f.denominator) for sign, f in forms)
    return FactoredFraction.sum(plain), FactoredFraction.sum(with_c)


def radical_parts(
    plain: FactoredFraction, with_c: FactoredFraction
) -> tuple[FactoredFraction, FactoredFraction]:
    """Return the rational R and S for which A + B C is R + S sqrt(1 - 4x)."""
    half, minus_half = with_c.over(2, (0, 1)), with_c.over(-2, (0, 1))
    return FactoredFraction.sum([plain, half]), FactoredFraction.sum([minus_half])


def reduced_length(condition: Condition) -> float:
    """Estimate the characters of A and B in lowest terms."""
    terms, degree = power_of_two(len(condition.present)), 1.5 * min(condition.largest, 1e18) + 2
    return terms * degree * (terms * degree / 6 + 40)


def lazy_forms(condition: Condition) -> LazyForms:
    """Return the forms of the generating function."""
    parts = cache(lambda: catalan_parts(condition))

    def catalan(name: str) -> Form:
        a, b = sympy.symbols("A B")
        values = [Definition(s, symbols.fraction(p)) for s, p in zip((a, b), parts(), strict=True)]
        details = dict(zip("AB", map(symbols.fraction_details, parts()), strict=True))
        return Form(name, total([a, product(b, _C)]), (*values, _CATALAN), details=details)

    def radical(name: str) -> Form:
        return radical_form(name, *radical_parts(*parts()), _RADICAND)

    def continued(name: str) -> Form:
        if condition.largest > _DEEPEST_FRACTION:
            raise TooLargeError(
                f"A continued fraction is written only to depth {_DEEPEST_FRACTION}; "
                "set form= to catalan."
            )
        terms = (product(sign, _continued_fraction(t)) for sign, t in signed_terms(condition))
        return Form(name, total(terms), (_CATALAN,))

    length, terms = reduced_length(condition), power_of_two(len(condition.present))
    is_single = not condition.present and 0 < condition.largest <= _DEEPEST_FRACTION
    return [
        LazyFormula("catalan", length, catalan),
        LazyFormula("radical", length, radical, shown=length < 1e5),
        LazyFormula(
            "continued-fraction", terms * 12 * min(condition.largest, 1e18), continued, is_single
        ),
    ]


def radical_form(
    name: str, plain: FactoredFraction, with_root: FactoredFraction, radicand: fmpz_poly
) -> Form:
    """Return the form plain + with_root sqrt(radicand)."""
    root = power(symbols.polynomial(radicand), sympy.Rational(1, 2))
    return Form(name, total([symbols.fraction(plain), product(symbols.fraction(with_root), root)]))


def _continued_fraction(forbidden: Forbidden) -> Expr:
    value, below = _C, product(x, _C)
    for level in range(max(forbidden, default=0), 0, -1):
        denominator = total([1, x if level in forbidden else 0, product(-1, below)])
        value, below = power(denominator, -1), quotient(x, denominator)
    return value


def recurrence(condition: Condition) -> LazyFormula[LinearRecurrence]:
    """Return the recurrence that the series' differential equation gives."""

    def build(name: str) -> LinearRecurrence:
        return first_order(*radical_parts(*catalan_parts(condition)), _RADICAND)

    return LazyFormula("first-order", 10 * reduced_length(condition), build)


def first_order(
    plain: FactoredFraction, with_root: FactoredFraction, under_root: fmpz_poly
) -> LinearRecurrence:
    """Return the recurrence of f = plain + with_root sqrt(under_root).

    It comes from the polynomials r, q, p with q f + p x f' = r.
    """
    common = plain.factors | with_root.factors
    a, b = (part.numerator * multiplied(common - part.factors) for part in (plain, with_root))
    d, radicand, x = fmpq_poly(multiplied(common)), fmpq_poly(under_root), fmpq_poly([0, 1])
    # u = d f - a is b times the root, so that scale u' = slope u.
    scale, slope = x * b * radicand, x * (b.derivative() * radicand + b * radicand.derivative() / 2)
    polys = [
        scale * a.derivative() - slope * a,
        scale * d.derivative() - slope * d,
        b * radicand * d,
    ]
    divisor = reduce(fmpq_poly.gcd, polys)
    polys = [poly / divisor for poly in polys]
    denominator = reduce(fmpz.lcm, (poly.denom() for poly in polys))
    source, *multipliers = ((poly * denominator).numer() for poly in polys)
    return LinearRecurrence.from_differential_equation(multipliers, source)
