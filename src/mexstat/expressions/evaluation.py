"""The exact value of a SymPy formula, computed in FLINT."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from operator import mul

import sympy
from flint import fmpq, fmpz

from mexstat.expressions.forms import Expr
from mexstat.expressions.multinomial import MultinomialSum
from mexstat.expressions.symbols import Stirling, TypedProduct, TypedSum, n
from mexstat.model.errors import SeriesError, TooLargeError
from mexstat.model.integers import brief, factorial, partition_number, tree_reduce
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import MAX_SIZE, require

Bindings = Mapping[Expr, int]


_longest_number = ContextVar("mexstat_longest_number", default=2**30)
_MOST_TERMS = 10**7


def cannot_expand(part: Expr, advice: str) -> SeriesError:
    """Return the error that says that this part of a formula cannot be expanded, with advice."""
    text = str(part)
    shown = text if len(text) <= 90 else f"{text[:60]} ... {text[-25:]}"
    error = SeriesError(f"mexstat cannot expand {shown}; {advice}.")
    error.cause = part, advice
    return error


def as_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def as_rational(value: fmpq) -> Expr:
    return sympy.Rational(int(value.p), int(value.q))


def as_fmpq(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _binomial(top: int, bottom: int) -> fmpz:
    if bottom <= 0:
        return fmpz(bottom == 0)
    if top < 0:
        return _binomial(bottom - top - 1, bottom) * (-1 if bottom % 2 else 1)
    if top >= 2**64:  # FLINT's function takes machine words.
        return fmpz(top - bottom + 1).rising(bottom) // factorial(bottom)
    return fmpz.bin_uiui(top, bottom)


# FLINT's versions, for integer arguments. SymPy evaluates everything else.
_FUNCTIONS: dict[Expr, Callable[..., fmpz | None]] = {
    sympy.factorial: lambda value: factorial(value) if value >= 0 else None,
    sympy.binomial: _binomial,
    sympy.partition: partition_number,
    sympy.totient: lambda value: fmpz(value).euler_phi(),
    sympy.divisor_sigma: lambda value: fmpz(value).divisor_sigma(1) if value > 0 else None,
    sympy.mobius: lambda value: fmpz(fmpz(value).moebius_mu()) if value > 0 else None,
    Stirling: fmpz.stirling_s2,
}


def number(expression: Expr, bindings: Bindings) -> fmpq:
    """Return the value of an expression whose symbols are all bound to integers."""
    if (value := _flint_value(expression, bindings)) is not None:
        return value
    if not expression.free_symbols <= bindings.keys() or expression.has(sympy.Sum, sympy.Product):
        raise cannot_expand(
            expression, "build the series from rational functions, exp, log, sqrt, Sum and Product"
        )
    try:
        exact = expression.subs(bindings).doit()
    except (ValueError, TypeError, ZeroDivisionError):
        exact = sympy.nan
    if not getattr(exact, "is_Rational", False):
        where = "".join(f" for {s} = {bindings[s]}" for s in list(expression.free_symbols)[:1])
        raise cannot_expand(expression, f"make it a rational number{where}")
    return fmpq(exact.p, exact.q)


def _flint_value(expression: Expr, bindings: Bindings) -> fmpq | None:
    if expression.is_Rational:
        return fmpq(expression.p, expression.q)
    if expression in bindings:
        return fmpq(bindings[expression])
    if isinstance(expression, MultinomialSum):
        return expression.value(bindings[n])
    if isinstance(expression, sympy.Sum | sympy.Product):
        term, index, *_ = unpack_indexed(expression)
        values = [number(term, {**bindings, index: i}) for i in indices(expression, bindings)]
        is_sum = isinstance(expression, sympy.Sum)
        return sum(values, fmpq()) if is_sum else tree_reduce(mul, values, fmpq(1))
    kind = expression.func
    if kind is sympy.floor and (root := expression.args[0]).is_Pow and root.exp == sympy.S.Half:
        square = number(root.base, bindings)
        return fmpq(square.floor().isqrt()) if square >= 0 else None
    if kind not in (sympy.Add, sympy.Mul, sympy.Pow, sympy.floor, *_FUNCTIONS):
        return None
    parts = [number(part, bindings) for part in expression.args]
    if expression.is_Add:
        return sum(parts, fmpq())
    if expression.is_Mul:
        return tree_reduce(mul, parts, fmpq(1))
    if kind is sympy.floor:
        return fmpq(parts[0].floor())
    if expression.is_Pow:
        is_defined = parts[1].denominator == 1 and (parts[0] or parts[1] >= 0)
        return exact_power(parts[0], int(parts[1].numerator)) if is_defined else None
    if any(part.denominator != 1 for part in parts):
        return None
    require_holdable_number(_bit_bound(kind, *(abs(int(part.numerator)) for part in parts)))
    if kind in (sympy.divisor_sigma, sympy.mobius) and parts[0] > MAX_SIZE:
        raise cannot_expand(
            expression, "keep its argument within 10^18, so that it can be factored"
        )
    value = _FUNCTIONS[kind](*(int(part.numerator) for part in parts))
    return None if value is None else fmpq(value)


def _bit_bound(kind: Expr, first: int, second: int = 0) -> int:
    """Return a bound on the bits of a factorial or binomial coefficient; 0 for other functions."""
    factors = {sympy.factorial: first, sympy.binomial: second}.get(kind, 0)
    return factors * (first + second).bit_length()


def require_holdable_number(bits: int) -> None:
    """Refuse a number that is too long to hold."""
    if bits > _longest_number.get():
        raise TooLargeError("A number in this formula is too long to hold; ask for a smaller size.")


@contextmanager
def number_length_limit(bits: int) -> Iterator[None]:
    """Refuse longer numbers than this inside the block."""
    token = _longest_number.set(bits)
    try:
        yield
    finally:
        _longest_number.reset(token)


def exact_power(base: fmpq, times: int) -> fmpq:
    """Return a power, or refuse one that is too long to hold."""
    if abs(base) in (0, 1):
        return base ** (times and 2 + times % 2)
    require_holdable_number(base.height_bits() * abs(times))
    return base**times


def integer(expression: Expr, bindings: Bindings) -> int:
    """Return the value of a limit of a Sum or a Product, which must be an integer."""
    if expression.is_infinite:
        raise cannot_expand(
            expression,
            "a Sum or Product without the variable cannot be infinite, so give it finite limits",
        )
    if (value := number(expression, bindings)).denominator != 1:
        raise cannot_expand(
            expression,
            f"a limit of a Sum or Product must be an integer, and this one is {value}, so put it "
            "in floor(...)",
        )
    return int(value.numerator)


def unpack_indexed(indexed: Expr) -> tuple[Expr, Expr, Expr, Expr]:
    """Return the term, index and limits of a Sum or a Product.

    SymPy merges nested ones into one.
    """
    *inner, (index, first, last) = indexed.limits
    return indexed.func(indexed.function, *inner) if inner else indexed.function, index, first, last


def indices(indexed: Expr, bindings: Bindings) -> range:
    """Return the values of the outermost index of a finite Sum or Product."""
    term, index, *ends = unpack_indexed(indexed)
    first, last = (integer(end, bindings) for end in ends)
    if last < first and isinstance(indexed, TypedSum | TypedProduct):
        return range(0)
    if abs(last - first) > _MOST_TERMS:
        raise cannot_expand(indexed, "give it at most ten million terms, or let it run to oo")
    # SymPy takes the terms between reversed limits away, where most people mean no terms at all.
    neutral = int(isinstance(indexed, sympy.Product))
    if any(term.subs({**bindings, index: i}).doit() != neutral for i in range(last + 1, first)):
        raise cannot_expand(
            indexed,
            f"its lower limit {first} is above its upper limit {last}, so use Max to keep them in "
            "order",
        )
    return range(first, last + 1)


def value_at(formula: Expr, size: int) -> fmpq:
    """Return the value of a closed form at one size, unless that is too much work."""
    require(_cost(formula, size), f"The formula at size {brief(size)}", "use count instead")
    return number(formula, {n: size})


def _cost(formula: Expr, size: int) -> Cost:
    size = min(size, MAX_SIZE)
    for multinomial in formula.atoms(MultinomialSum):
        surplus = max(multinomial.surplus(size), 0)
        terms = cost.power_of_two(3.7 * math.sqrt(surplus)) / (7 * surplus + 1)
        return (Cost(20e-6) + cost.multiplications(5, *[cost.factorial_bits(size)] * 2)) * terms
    if numbers := formula.atoms(sympy.partition):
        terms = len(numbers) * (2 * math.sqrt(size) + 1 if formula.has(sympy.Sum) else 1)
        return (cost.partition_number(size) + Cost(50e-6)) * terms
    if formula.has(sympy.binomial):
        return (Cost(100e-6) + cost.multiplications(10, 2 * size, size)) * size
    bits = cost.factorial_bits(size)
    # Of the sums with factorials, those that run up to a multiple of n have more terms with it.
    depth = sum(
        one.has(sympy.floor) or one[2].has(n) for s in formula.atoms(sympy.Sum) for one in s.limits
    )
    each = cost.multiplications(10 * len(formula.args) + 10, bits, bits) + Cost(100e-6)
    return each * ((size + 1.0) ** depth / math.factorial(depth) ** 2) + cost.storage(8, bits)
