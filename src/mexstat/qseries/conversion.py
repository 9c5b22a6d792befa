"""Converting a SymPy formula to its normal form, and comparing two formulas by theirs."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import reduce
from operator import add, mul

import sympy
from flint import fmpq

from mexstat.expressions.evaluation import Bindings, integer, number, outermost
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import Pochhammer, x
from mexstat.qseries.monomials import Monomial, TermReader, is_integer_valued
from mexstat.qseries.normal_forms import MOST_TERMS, Basis, NormalForm, Ratio
from mexstat.qseries.product_terms import if_product
from mexstat.qseries.products import EulerProduct, NoFormError
from mexstat.qseries.thetas import as_thetas, is_theta


def normal_form(
    expression: Expr, bindings: Bindings | None = None, is_eager: bool = False
) -> NormalForm:
    """Return the normal form of a series whose sums converge, or raise NoFormError.

    With `is_eager` each sum becomes a product at once if it can, before it meets any other.
    """
    bound = bindings or {}
    if not expression.is_Add and (single := if_product(expression, bound)):
        return NormalForm.of_term(single)
    parts = (normal_form(part, bound, is_eager) for part in expression.args)
    if expression.is_Add or expression.is_Mul:
        return reduce(add if expression.is_Add else mul, parts)
    if expression.is_Pow and not expression.exp.has(x):
        if (times := number(expression.exp, bound)).denominator == 1:
            return next(parts) ** int(times)
    elif isinstance(expression, Pochhammer):
        return normal_form(expression.as_product(), bound, is_eager)
    elif isinstance(expression, sympy.Sum | sympy.Product):
        term, index, first, last = outermost(expression)
        is_sum = isinstance(expression, sympy.Sum)
        if not (first.is_infinite or last.is_infinite):
            start, stop = integer(first, bound), integer(last, bound) + 1
            if 0 <= stop - start <= MOST_TERMS:
                each = (
                    normal_form(term, {**bound, index: i}, is_eager) for i in range(start, stop)
                )
                return reduce(add if is_sum else mul, each, NormalForm.constant(int(not is_sum)))
        elif is_sum:
            found = _infinite_sum(expression, bound)
            return found.as_products() if is_eager else found
    raise NoFormError


def _infinite_sum(expression: Expr, bindings: Bindings) -> NormalForm:
    term, index, first, last = outermost(expression)
    factors = sympy.Mul.make_args(term)
    fixed = (normal_form(factor, bindings) for factor in factors if not factor.has(index))
    varying = sympy.Mul(*(factor for factor in factors if factor.has(index)), evaluate=False)
    if first.is_infinite and last.is_infinite:
        directions = [(0, 1), (-1, -1)]
    else:
        directions = (
            [(integer(first, bindings), 1)] if last.is_infinite else [(integer(last, bindings), -1)]
        )
    monomials = (
        one for way in directions for one in TermReader(index, *way, bindings).monomials(varying)
    )
    terms = (
        (Basis(EulerProduct(), summed), Ratio.monomial(constant, shift))
        for one in monomials
        for summed, constant, shift in _summed(one)
        if constant
    )
    return reduce(mul, fixed, NormalForm.of(terms))


def _summed(term: Monomial) -> Iterator[tuple[Hashable, fmpq, int]]:
    """Yield the sum of a term over k >= 0 as multiples c x^s of sums, or of 1 as None."""
    if not (is_integer_valued(term.exponent) and is_integer_valued(term.sign)):
        raise NoFormError
    if is_theta(term):
        yield from as_thetas(term)
        return
    shift = term.exponent[0]
    signs = tuple(int(term.sign(k)) % 2 for k in range(max(len(term.sign), 4)))
    for degree, coefficient in enumerate(term.coefficient.coeffs()):
        rest = Monomial(exponent=term.exponent - shift, others=term.others)
        yield (degree, signs, rest.key), coefficient, int(shift)


def normal_forms(expression: Expr) -> Iterator[NormalForm]:
    """Yield the normal forms that a series has: with products in place of sums, and without."""
    for is_eager in (False, True):
        with suppress(NoFormError):
            yield (form := normal_form(expression, is_eager=is_eager)).as_products()
            yield form


def is_product(expression: Expr, term: EulerProduct) -> bool:
    """Whether normal forms prove that a series is this product. False proves nothing."""
    with suppress(NoFormError):
        # Dividing spares multiplying out long finite parts.
        if own := if_product(expression, {}):
            return NormalForm.of_term(own * term**-1) == NormalForm.constant(1)
        return NormalForm.of_term(term) in normal_forms(expression)
    return False


def are_equal(one: Expr, other: Expr, first: int = 0) -> bool:
    """Whether normal forms prove two series equal from x^first on. False proves nothing."""
    if if_product(one, {}) and (term := if_product(other, {})) and is_product(one, term):
        return True
    for is_eager in (False, True):
        with suppress(NoFormError):
            left, right = (normal_form(side, is_eager=is_eager) for side in (one, other))
            rest = (left + right * NormalForm.constant(-1)).as_products().ratio
            if rest is not None and len(rest.denominator) == 1 and len(rest.numerator) <= first:
                return True
    return False
