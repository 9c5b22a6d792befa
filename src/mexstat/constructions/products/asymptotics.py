"""Leading terms of set partitions and permutations."""

from collections.abc import Sequence

import sympy
from flint import arb
from sympy import Integer, exp, pi

from mexstat.asymptotics.leading_terms import Exact, FactorialShare, Growth
from mexstat.constructions.piece_series import piece_term
from mexstat.constructions.products.labelled_sets import LabelledSets
from mexstat.constructions.products.series import labelled_product
from mexstat.expressions.forms import Definition, Expr
from mexstat.expressions.symbols import Saddle, n, power, product, quotient, total, x
from mexstat.model.condition import Condition
from mexstat.model.errors import DefinitionError
from mexstat.model.integers import factorial
from mexstat.runtime.extrapolation import PROBE


def saddle_point(construction: LabelledSets, count: int, absent: Sequence[int]) -> Growth:
    """Hayman's estimate for G_T = exp(f). The required weights are almost surely there."""
    r = sympy.Symbol("r")

    def taken(moment: int) -> list[Expr]:
        return [product(-(w**moment), piece_term(construction, w, r)) for w in absent]

    f = total([product(count, exp(r)), -count, *taken(0)])
    mean = total([product(count, r, exp(r)), *taken(1)])
    variance = total([product(count, r, total([r, 1]), exp(r)), *taken(2)])
    below = product(power(r, n), power(product(2, pi, variance), sympy.S.Half))
    term = quotient(product(sympy.factorial(n), exp(f, evaluate=False)), below)
    # The largest weight in which two sets differ makes the one that has it the rarer.
    order = (*(-weight for weight in reversed(absent)), 0)
    return Exact(term, 1, order, (Definition(r, Saddle(mean), "the positive root"),))


def is_all_orders(construction: LabelledSets) -> bool:
    """Whether its definition gives the series 1/(1 - x), and the first totals bear that out."""
    if construction.closed_series is None:
        return False
    value = sympy.sympify(construction.closed_series(x), strict=True)
    if not (value.is_rational_function(x) and sympy.cancel(value * (1 - x)) == 1):
        return False
    for size, count in enumerate(construction.totals(PROBE)):
        if count != factorial(size):
            raise DefinitionError(
                f"series= differs from the count at size {size}; mend it or leave it out."
            )
    return True


def factorial_share(construction: LabelledSets, condition: Condition) -> Growth:
    """The series is an entire function over 1 - x, so the share tends to its value at 1."""

    def enclose() -> arb:
        share = arb(1)
        for weight, required in condition.requirements():
            minus_mean = -arb(construction.pieces(weight)) / factorial(weight)
            share *= -minus_mean.expm1() if required else minus_mean.exp()
        return share

    return FactorialShare(labelled_product(construction, condition, Integer(1)).subs(x, 1), enclose)
