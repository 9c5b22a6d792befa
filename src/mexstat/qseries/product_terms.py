"""Recognising a formula as a number, times a power of x, times powers of 1 - x^n."""

import math
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from functools import reduce
from operator import mul

import sympy
from flint import fmpq, fmpq_poly, fmpz

from mexstat.expressions.evaluation import Bindings, exact_power, integer, number, unpack_indexed
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import Pochhammer, x
from mexstat.qseries.monomials import TermReader
from mexstat.qseries.products import LARGEST_EXPONENT, EulerProduct, NoFormError

_HIGHEST_FACTORED = 1000


def _power(base: EulerProduct, exponent: Expr, bindings: Bindings) -> EulerProduct:
    """Return base^exponent, or raise NoFormError if the exponent is a fraction or is huge."""
    times = number(exponent, bindings)
    largest = max(map(abs, base.exponents.values()), default=0) * abs(times)
    if times.denominator != 1 or (times < 0 and not base.constant) or largest > LARGEST_EXPONENT:
        raise NoFormError
    constant = exact_power(base.constant, int(times))
    return base.binomials ** int(times) * EulerProduct.monomial(constant, base.shift * int(times))


def as_product(expression: Expr, bindings: Bindings) -> EulerProduct:
    """Return an expression as one product, or raise NoFormError."""
    if expression == x:
        return EulerProduct.monomial(1, 1)
    if expression.is_Mul:
        return reduce(mul, (as_product(part, bindings) for part in expression.args))
    if expression.is_Pow and not expression.exp.has(x):
        return _power(as_product(expression.base, bindings), expression.exp, bindings)
    if expression.is_Add:
        terms = defaultdict[int, fmpq](fmpq)
        for term in (_monomial(part, bindings) for part in expression.args):
            terms[term.shift] += term.constant
        return of_polynomial(terms)
    if isinstance(expression, Pochhammer):
        first, ratio = (_monomial(part, bindings) for part in expression.args[:2])
        count = expression.args[2]
        return qpoch(first, ratio, None if count == sympy.oo else integer(count, bindings))
    if isinstance(expression, sympy.Product):
        return _from_sympy_product(expression, bindings)
    if expression.has(x, sympy.Sum, sympy.Product) or expression.free_symbols - bindings.keys():
        raise NoFormError
    return EulerProduct.monomial(number(expression, bindings))


def product_or_none(expression: Expr, bindings: Bindings) -> EulerProduct | None:
    """Return an expression as one product, if it is written as one."""
    with suppress(NoFormError):
        return as_product(expression, bindings)
    return None


def _monomial(expression: Expr, bindings: Bindings) -> EulerProduct:
    if (term := as_product(expression, bindings)).exponents:
        raise NoFormError
    return term


def of_polynomial(terms: Mapping[int, fmpq]) -> EulerProduct:
    """Return a polynomial as an EulerProduct. Its nonzero roots must be roots of unity."""
    if not (powers := sorted(power for power, value in terms.items() if value)):
        return EulerProduct.monomial(0)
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
    return EulerProduct.monomial(constant, shift) * EulerProduct.of(exponents)


def qpoch(first: EulerProduct, ratio: EulerProduct, count: int | None) -> EulerProduct:
    """Return (first; ratio)_count as an EulerProduct. A count of None is infinite."""
    if abs(first.constant) != 1 or abs(ratio.constant) != 1 or ratio.shift < 1:
        raise NoFormError
    if count is not None and count < 0:
        return qpoch(first * ratio**count, ratio, -count) ** -1
    if ratio.constant < 0:
        counts = (None, None) if count is None else ((count + 1) // 2, count // 2)
        return qpoch(first, ratio**2, counts[0]) * qpoch(first * ratio, ratio**2, counts[1])
    power, step, early = first.shift, ratio.shift, EulerProduct()
    if -power > _HIGHEST_FACTORED * step:
        raise NoFormError
    while power < 1 and count != 0:
        early *= of_polynomial(
            {0: 1 - first.constant} if not power else {0: fmpq(1), power: -first.constant}
        )
        power, count = power + step, count and count - 1
    ends = [((power, step), 1), *([] if count is None else [((power + count * step, step), -1)])]
    binomials = EulerProduct.of(ends)
    product = binomials if first.constant > 0 else binomials.inflated(2) * binomials**-1
    return early * product


def _from_sympy_product(expression: Expr, bindings: Bindings) -> EulerProduct:
    """Return a Product over k of polynomials in x^(a k + b)."""
    factor, index, first, last = unpack_indexed(expression)
    start = integer(first, bindings) if first.is_infinite is not True else None
    count = None if start is None or last == sympy.oo else integer(last, bindings) - start + 1
    if start is None or (count is not None and count < 0):
        raise NoFormError
    term = TermReader(index, start, 1, bindings)

    def over_index(part: Expr) -> EulerProduct:
        if part.is_Mul:
            return reduce(mul, map(over_index, part.args))
        if part.is_Pow and not part.exp.has(index, x):
            return _power(over_index(part.base), part.exp, bindings)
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
        powers = (EulerProduct.monomial(1, int(offset)), EulerProduct.monomial(1, step))
        symbols = (
            qpoch(powers[0] ** d, powers[1] ** d, count) ** exponent
            for (d, _), exponent in each.exponents.items()
        )
        return reduce(mul, symbols, EulerProduct())

    return over_index(factor)
