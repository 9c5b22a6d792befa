"""The exact value of a SymPy formula, computed in FLINT."""

import math
from collections.abc import Callable, Mapping
from operator import mul

import sympy
from flint import fmpq, fmpz

from mexstat import cost
from mexstat.analysis.multinomial import MultinomialSum
from mexstat.analysis.results import Expr
from mexstat.analysis.symbols import Stirling, n
from mexstat.cost import Cost
from mexstat.errors import UnsupportedError
from mexstat.integers import balanced, brief, factorial, partition_number
from mexstat.limits import MAX_SIZE, require

Bindings = Mapping[Expr, int]


def _binomial(top: int, bottom: int) -> fmpz:
    if bottom <= 0:
        return fmpz(bottom == 0)
    if top < 0:
        return fmpz.bin_uiui(bottom - top - 1, bottom) * (-1 if bottom % 2 else 1)
    return fmpz.bin_uiui(top, bottom)


_FUNCTIONS: dict[Expr, Callable[..., fmpz]] = {
    sympy.factorial: factorial,
    sympy.binomial: _binomial,
    sympy.partition: partition_number,
    Stirling: fmpz.stirling_s2,
}


def number(expression: Expr, bindings: Bindings) -> fmpq:
    """The value of an expression whose symbols are all bound to integers."""
    if expression.is_Rational:
        return fmpq(expression.p, expression.q)
    if expression in bindings:
        return fmpq(bindings[expression])
    if isinstance(expression, MultinomialSum):
        return expression.value(bindings[n])
    if isinstance(expression, sympy.Sum):
        ((index, *ends),) = expression.limits
        first, last = (whole(end, bindings) for end in ends)
        terms = (
            number(expression.function, {**bindings, index: i}) for i in range(first, last + 1)
        )
        return sum(terms, fmpq())
    parts = [number(part, bindings) for part in expression.args]
    if expression.is_Add:
        return sum(parts, fmpq())
    if expression.is_Mul:
        return balanced(mul, parts, fmpq(1))
    if expression.is_Pow and parts[1].denominator == 1:
        return parts[0] ** int(parts[1].numerator)
    if isinstance(expression, sympy.floor):
        return fmpq(parts[0].floor())
    if expression.func in _FUNCTIONS:
        return fmpq(_FUNCTIONS[expression.func](*(int(part.numerator) for part in parts)))
    raise UnsupportedError(
        f"mexstat cannot expand {brief(str(expression))}; write the series with rational "
        "functions, exp, log, sqrt, Sum and Product."
    )


def whole(expression: Expr, bindings: Bindings) -> int:
    return int(number(expression, bindings).numerator)


def value_at(formula: Expr, size: int) -> fmpq:
    """A closed form at one size, unless that is too much work."""
    require(_cost(formula, size), f"The formula at size {brief(size)}", "use count instead")
    return number(formula, {n: size})


def _cost(formula: Expr, size: int) -> Cost:
    size = min(size, MAX_SIZE)
    for multinomial in formula.atoms(MultinomialSum):
        surplus = max(multinomial.surplus(size), 0)
        terms = cost.power_of_two(3.7 * math.sqrt(surplus)) / (7 * surplus + 1)
        return (Cost(20e-6) + cost.multiplications(5, *[cost.factorial_bits(size)] * 2)) * terms
    if numbers := formula.atoms(sympy.partition):
        return cost.partition_number(size) * len(numbers)
    if formula.has(sympy.binomial):
        return (Cost(100e-6) + cost.multiplications(10, 2 * size, size)) * size
    bits = cost.factorial_bits(size)
    return cost.multiplications(10 * len(formula.args) + 10, bits, bits) + cost.storage(8, bits)
