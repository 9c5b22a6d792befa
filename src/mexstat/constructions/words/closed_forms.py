"""Closed forms for compositions and plane trees: sums of multinomials and of binomials."""

import sympy
from sympy import Integer, Sum, binomial, floor

from mexstat.algorithms.inclusion_exclusion import Forbidden, signed_terms
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.multinomial import MultinomialSum
from mexstat.expressions.symbols import k, n, product, quotient, total
from mexstat.model.condition import Condition
from mexstat.model.number_sets import is_infinite, is_open_above, parts_of, without_zero
from mexstat.protocol.construction import MOST_LISTED
from mexstat.protocol.formulas import LazyForms, LazyFormula


def lazy_forms(condition: Condition, is_tree: bool) -> LazyForms:
    """Return the closed forms for compositions or, with `is_tree`, for plane trees."""
    present = condition.present[0 in condition.present :]

    absent: list[int | tuple[int, int]] = []
    if is_tree and 0 in condition.absent:
        return ()
    for part in parts_of(without_zero(condition.absent)):
        is_open = is_infinite(condition.absent) and is_open_above(part)
        absent += [(part[0], part[1] - part[0])] if is_open else part[: MOST_LISTED + 1]
    if len(absent) > MOST_LISTED:
        return ()

    def build(name: str) -> Form:
        weights = sympy.Tuple(*present), sympy.Tuple(*absent)
        return Form(name, MultinomialSum(*weights, Integer(is_tree)))

    has_binomials = is_tree and not is_infinite(condition.absent)
    binomials = _binomial_sums(Condition(present, condition.absent)) if has_binomials else []
    return [*binomials, LazyFormula("multinomial", 50 * (len(present) + len(absent)), build)]


def _binomial_sums(condition: Condition) -> LazyForms:
    """Return the form with one sum for each G_T, if every T is one weight or the weights 1..t."""
    if len(condition.present) > 2 or not all(
        map(_has_binomial_sum, (t for _, t in signed_terms(condition)))
    ):
        return []

    def build(name: str) -> Form:
        sums = (product(sign, _trees_times_size(t)) for sign, t in signed_terms(condition))
        return Form(name, quotient(total(sums), n))

    return [LazyFormula("binomial", 400, build)]


def _has_binomial_sum(forbidden: Forbidden) -> bool:
    return len(forbidden) <= 1 or forbidden[-1] == len(forbidden)


def _trees_times_size(forbidden: Forbidden) -> Expr:
    """Return n [x^n] G_T = [t^(n-1)] phi^n as a binomial sum, which holds from n = 1."""
    if not forbidden:
        return binomial(2 * n - 2, n - 1)
    top = forbidden[-1]
    if len(forbidden) == 1:
        sign, upper, stride = (-1) ** k, total([2 * n, -2, -(top + 1) * k]), top
    else:
        sign, upper, stride = 1, total([n, -2, -top * k]), top + 1
    term = product(sign, binomial(n, k), binomial(upper, total([n, -1, -stride * k])))
    last = total([n, -1])
    return Sum(
        term, (k, 0, floor(quotient(last, Integer(stride)), evaluate=False) if stride > 1 else last)
    )
