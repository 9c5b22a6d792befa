"""Recognising a formula as a number, times a power of x, times powers of 1 - x^n."""

import math
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce
from operator import mul

import sympy
from flint import fmpq, fmpq_poly, fmpz

from mexstat.expressions.evaluation import Bindings, exact_power, number, outermost, whole
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import Pochhammer, x
from mexstat.qseries.monomials import NoFormError, Term
from mexstat.qseries.products import LARGEST_EXPONENT, EulerProduct

_HIGHEST_FACTORED = 1000


@dataclass(frozen=True)
class ProductTerm:
    """The series constant x^shift product."""

    constant: fmpq
    shift: int = 0
    product: EulerProduct = field(default_factory=EulerProduct)

    def __mul__(self, other: "ProductTerm") -> "ProductTerm":
        constant, shift = self.constant * other.constant, self.shift + other.shift
        return ProductTerm(constant, shift, self.product * other.product)

    def __pow__(self, times: int) -> "ProductTerm":
        product = self.product**times
        largest = max(map(abs, product.exponents.values()), default=0)
        if (times < 0 and not self.constant) or largest > LARGEST_EXPONENT:
            raise NoFormError
        return ProductTerm(exact_power(self.constant, times), self.shift * times, product)


ONE = ProductTerm(fmpq(1))


def product_term(expression: Expr, bindings: Bindings) -> ProductTerm:
    """Return an expression as one product, or raise NoFormError."""
    if expression == x:
        return ProductTerm(fmpq(1), 1)
    if expression.is_Mul:
        return reduce(mul, (product_term(part, bindings) for part in expression.args))
    if expression.is_Pow and not expression.exp.has(x):
        if (times := number(expression.exp, bindings)).denominator != 1:
            raise NoFormError
        return product_term(expression.base, bindings) ** int(times)
    if expression.is_Add:
        terms = defaultdict[int, fmpq](fmpq)
        for term in (_monomial(part, bindings) for part in expression.args):
            terms[term.shift] += term.constant
        return of_polynomial(terms)
    if isinstance(expression, Pochhammer):
        first, ratio = (_monomial(part, bindings) for part in expression.args[:2])
        count = expression.args[2]
        return symbol(first, ratio, None if count == sympy.oo else whole(count, bindings))
    if isinstance(expression, sympy.Product):
        return _of_product(expression, bindings)
    if expression.has(x, sympy.Sum, sympy.Product) or expression.free_symbols - bindings.keys():
        raise NoFormError
    return ProductTerm(number(expression, bindings))


def as_term(expression: Expr, bindings: Bindings) -> ProductTerm | None:
    """Return an expression as one product, if it is written as one."""
    with suppress(NoFormError):
        return product_term(expression, bindings)
    return None


def _monomial(expression: Expr, bindings: Bindings) -> ProductTerm:
    if (term := product_term(expression, bindings)).product.exponents:
        raise NoFormError
    return term


def of_polynomial(terms: Mapping[int, fmpq]) -> ProductTerm:
    """Return a polynomial as one product, which takes all its other roots to be roots of unity."""
    if not (powers := sorted(power for power, value in terms.items() if value)):
        return ProductTerm(fmpq())
    shift, constant = powers[0], terms[powers[0]]
    unit = math.gcd(*(power - shift for power in powers)) or 1
    if abs(terms[powers[-1]]) != abs(constant) or powers[-1] - shift > _HIGHEST_FACTORED * unit:
        raise NoFormError
    poly = fmpq_poly([terms.get(power, 0) for power in range(shift, powers[-1] + 1, unit)])
    exponents = []
    for factor, times in poly.numer().factor()[1]:
        if not (order := factor.is_cyclotomic()):
            raise NoFormError
        divisors = (d for d in range(1, order + 1) if not order % d)
        exponents += [((d * unit, 0), int(fmpz(order // d).moebius_mu()) * times) for d in divisors]
    return ProductTerm(constant, shift, EulerProduct.of(exponents))


def symbol(first: ProductTerm, ratio: ProductTerm, count: int | None) -> ProductTerm:
    """Return the q-Pochhammer symbol of two monomials, with so many factors or endless."""
    if abs(first.constant) != 1 or abs(ratio.constant) != 1 or ratio.shift < 1:
        raise NoFormError
    if count is not None and count < 0:
        return symbol(first * ratio**count, ratio, -count) ** -1
    if ratio.constant < 0:
        counts = (None, None) if count is None else ((count + 1) // 2, count // 2)
        return symbol(first, ratio**2, counts[0]) * symbol(first * ratio, ratio**2, counts[1])
    power, step, early = first.shift, ratio.shift, ONE
    if -power > _HIGHEST_FACTORED * step:
        raise NoFormError
    while power < 1 and count != 0:
        early *= of_polynomial(
            {0: 1 - first.constant} if not power else {0: fmpq(1), power: -first.constant}
        )
        power, count = power + step, count and count - 1
    ends = [((power, step), 1), *([] if count is None else [((power + count * step, step), -1)])]
    binomials = EulerProduct.of(ends)
    product = binomials if first.constant > 0 else binomials.stretched(2) * binomials**-1
    return early * ProductTerm(fmpq(1), 0, product)


def _of_product(expression: Expr, bindings: Bindings) -> ProductTerm:
    """Return a Product whose factors are polynomials in a power of x that is linear in
    the index.
    """
    factor, index, first, last = outermost(expression)
    start = whole(first, bindings) if first.is_infinite is not True else None
    count = None if start is None or last == sympy.oo else whole(last, bindings) - start + 1
    if start is None or (count is not None and count < 0):
        raise NoFormError
    term = Term(index, start, 1, bindings)

    def over_index(part: Expr) -> ProductTerm:
        if part.is_Mul:
            return reduce(mul, map(over_index, part.args))
        if part.is_Pow and not part.exp.has(index, x):
            if (times := number(part.exp, bindings)).denominator != 1:
                raise NoFormError
            return over_index(part.base) ** int(times)
        found = term.monomials(part)
        if any(len(m.coefficient) > 1 or m.sign or m.others or len(m.exponent) > 2 for m in found):
            raise NoFormError
        slopes = [m.exponent[1] for m in found]
        if min(slopes) < 0 or any(slope.denominator != 1 for slope in slopes):
            raise NoFormError
        step = math.gcd(*map(int, slopes)) or 1
        offset = max(found, key=lambda m: m.exponent[1]).exponent[0] * step / (max(slopes) or 1)
        terms = defaultdict[int, fmpq](fmpq)
        for one, slope in zip(found, slopes, strict=True):
            if offset.denominator != 1 or one.exponent[0] * step != offset * slope:
                raise NoFormError
            terms[int(slope) // step] += one.coefficient[0]
        if (each := of_polynomial(terms)).constant != 1 or each.shift:
            raise NoFormError
        powers = (ProductTerm(fmpq(1), int(offset)), ProductTerm(fmpq(1), step))
        symbols = (
            symbol(powers[0] ** d, powers[1] ** d, count) ** exponent
            for (d, _), exponent in each.product.exponents.items()
        )
        return reduce(mul, symbols, ONE)

    return over_index(factor)
