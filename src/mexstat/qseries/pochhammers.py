"""Writing a product of powers of 1 - x^n as the literature does: by (a;q)_n, or by f1, f2, ..."""

import math
from collections import Counter
from functools import reduce
from operator import mul

import sympy

from mexstat.expressions.forms import Expr
from mexstat.expressions.printing import READING, code
from mexstat.expressions.symbols import (
    Pochhammer,
    factored_polynomial,
    power,
    product,
    quotient,
    replaced,
    total,
    x,
)
from mexstat.qseries.normal_forms import Basis, NormalForm, Ratio
from mexstat.qseries.product_terms import product_or_none
from mexstat.qseries.products import EulerProduct, Progression
from mexstat.series.dense import valuation

_MOST_SPELT_OUT, _MOST_SPLIT, _DEEPEST_POLE = 3, 100, 1500


def pochhammer(first: Expr, ratio: Expr, count: Expr = sympy.oo) -> Expr:
    """Return the symbol (first; ratio)_count, written out if it has at most one factor."""
    if count in (0, 1):
        return total([1, product(-count, first)])
    return Pochhammer(first, ratio, count)


def as_pochhammers(value: EulerProduct, prefers_plus: bool = False) -> Expr:
    """Return an EulerProduct as a short product of q-Pochhammer symbols.

    With `prefers_plus`, (-x; x) wins a tie with 1 / (x; x^2).
    """
    classes, rest = value.split(_MOST_SPLIT)
    shapes = [value, *(one * rest for one in (classes.by_least_period, classes.canonical) if one)]
    written = [
        _factors(shape, pairs) for pairs in (prefers_plus, not prefers_plus) for shape in shapes
    ]
    return product(*min(written, key=len))


def _factors(value: EulerProduct, pairs: bool) -> list[Expr]:
    """Return a product's factors as (a; q)_n. With `pairs`, also use (-a; q)_n."""
    infinite, factors = Counter[Progression](), []
    for first, step, count, exponent in value.progressions():
        if count is None:
            infinite[first, step] = exponent
        elif count <= _MOST_SPELT_OUT:
            factors += [
                power(pochhammer(x ** (first + step * j), x, 1), exponent) for j in range(count)
            ]
        else:
            factors.append(power(pochhammer(x**first, x**step, count), exponent))
    for first, step in sorted(infinite):
        own, doubled = infinite[first, step], infinite[2 * first, 2 * step]
        if pairs and own * doubled < 0 and abs(doubled) <= abs(own):
            factors.append(power(pochhammer(-(x**first), x**step), doubled))
            infinite.update({(first, step): doubled, (2 * first, 2 * step): -doubled})
        if exponent := infinite[first, step]:
            factors.append(power(pochhammer(x**first, x**step), exponent))
    return factors


def factored_expression(ratio: Ratio) -> Expr:
    """Return a rational function in factors."""
    return quotient(factored_polynomial(ratio.numerator), factored_polynomial(ratio.denominator))


def as_eta_quotients(form: NormalForm) -> Expr | None:
    """Return a series as a sum of multiples of eta quotients, if its normal form is one."""
    if any(basis != Basis(basis.product) or basis.product.eta is None for basis in form.terms):
        return None
    # The quotients would start far below x^0, and nearly all of them would have to cancel.
    if any(valuation(ratio.denominator) > _DEEPEST_POLE for ratio in form.terms.values()):
        return None
    return total(
        product(factored_expression(ratio), *_factors(basis.product, pairs=False))
        for basis, ratio in form.terms.items()
    )


class EtaFunction(sympy.Symbol):  # type: ignore[misc]
    """The symbol fk, for (x^k; x^k)_inf."""


def with_eta_functions(expression: Expr) -> Expr:
    """Return a formula with each eta quotient in lowest terms, as f1, f2, ... where shorter."""
    if not expression.has(Pochhammer, sympy.Product):
        return expression
    factors = sympy.Mul.make_args(expression)
    infinite = {at: one for at, factor in enumerate(factors) if (one := _infinite_product(factor))}
    if reduce(mul, infinite.values(), EulerProduct()).eta is None:
        infinite = {at: one for at, one in infinite.items() if one.eta is not None}
    if not infinite:
        return replaced(expression, {part: with_eta_functions(part) for part in expression.args})
    others = [with_eta_functions(one) for at, one in enumerate(factors) if at not in infinite]
    others.insert(min(infinite), _eta_quotient(reduce(mul, infinite.values())))
    return product(*others)


def _infinite_product(factor: Expr) -> EulerProduct | None:
    """Return the value of a factor that is a product over complete residue classes."""
    if factor.free_symbols != {x} or factor.is_Add or not (value := product_or_none(factor, {})):
        return None
    is_complete = all(first <= step for first, step in value.exponents)
    return value if is_complete and value == value.binomials else None


def _eta_quotient(value: EulerProduct) -> Expr:
    """Return an eta quotient by its eta functions, or by (a;q)_inf if that is shorter."""
    powers = (power(EtaFunction(f"f{d}"), e) for d, e in (value.eta or {}).items())
    if math.lcm(*value.eta or ()) > _MOST_SPLIT:
        return product(*powers)
    return min(product(*powers), as_pochhammers(value.in_etas), key=lambda one: len(code(one)))


def series_text(expression: Expr, variable: str) -> str:
    """Return a series as text for people, with eta quotients as f1, f2, ... and full brackets."""
    return code(with_eta_functions(expression), READING, variable=variable)
