"""The term of a Sum or a Product as a function of its index k, in a shape that can be compared."""

import math
from collections import Counter
from collections.abc import Hashable, Mapping
from functools import reduce
from typing import NamedTuple

import sympy
from flint import fmpq, fmpq_poly

from mexstat.expressions.evaluation import Bindings, exact_power, number
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import Pochhammer, x
from mexstat.qseries.products import NoFormError

_HIGHEST_DEGREE, _MOST_MONOMIALS = 200, 2000
_ZERO, _ONE = fmpq_poly(), fmpq_poly([1])


class Monomial(NamedTuple):
    """A term c(k) (-1)^s(k) x^e(k), with polynomials c, s and e, times any other factors."""

    coefficient: fmpq_poly = _ONE
    sign: fmpq_poly = _ZERO
    exponent: fmpq_poly = _ZERO
    # Each other factor by a key that determines it, with its power.
    others: Mapping[Hashable, int] = {}

    def times(self, other: "Monomial") -> "Monomial":
        others = Counter(self.others)
        others.update(other.others)
        return Monomial(
            self.coefficient * other.coefficient,
            self.sign + other.sign,
            self.exponent + other.exponent,
            {key: power for key, power in others.items() if power},
        )

    @property
    def key(self) -> Hashable:
        """A hashable value that is equal for equal monomials."""
        polynomials = (tuple(poly.coeffs()) for poly in self[:3])
        return tuple(polynomials), frozenset(self.others.items())


def is_integer_valued(poly: fmpq_poly) -> bool:
    """Whether a polynomial is an integer at every integer."""
    return all(poly(k).denominator == 1 for k in range(len(poly)))


class TermReader:
    """Converts expressions to monomials in k, where `index` stands for first + step k."""

    def __init__(self, index: Expr, first: int, step: int, bindings: Bindings) -> None:
        self._index, self._value, self._bindings = index, fmpq_poly([first, step]), bindings

    def polynomial(self, expression: Expr) -> fmpq_poly:
        """Return an expression without x as a polynomial in the index k."""
        if expression == self._index:
            return self._value
        if expression.has(x):
            raise NoFormError
        if not expression.has(self._index):
            return fmpq_poly([number(expression, self._bindings)])
        if expression.is_Add:
            return sum(map(self.polynomial, expression.args), _ZERO)
        if expression.is_Mul:
            return math.prod(map(self.polynomial, expression.args), start=_ONE)
        if expression.is_Pow or isinstance(expression, sympy.binomial):
            base, times = self.polynomial(expression.args[0]), self._integer(expression.args[1])
            if times >= 0 and times * len(base) <= 2 * _HIGHEST_DEGREE:
                factors = (
                    base if expression.is_Pow else (base - j) / (j + 1) for j in range(times)
                )
                return math.prod(factors, start=_ONE)
        raise NoFormError

    def _integer(self, expression: Expr) -> int:
        if len(poly := self.polynomial(expression)) > 1 or poly[0].denominator != 1:
            raise NoFormError
        return int(poly[0])

    def monomials(self, expression: Expr) -> list[Monomial]:
        """Return an expression multiplied out."""
        if expression == x:
            return [Monomial(exponent=_ONE)]
        if expression.is_Add:
            return [one for part in expression.args for one in self.monomials(part)]
        if expression.is_Mul:
            return reduce(_product, map(self.monomials, expression.args))
        if isinstance(expression, Pochhammer):
            first, ratio, count = expression.args
            length = None if count == sympy.oo else tuple(self.polynomial(count).coeffs())
            return [Monomial(others={("symbol", self._key(first), self._key(ratio), length): 1})]
        if expression.is_Pow:
            return self._power(*expression.args)
        return [Monomial(self.polynomial(expression))]

    def _key(self, expression: Expr) -> Hashable:
        return frozenset(Counter(one.key for one in self.monomials(expression)).items())

    def _power(self, base: Expr, exponent: Expr) -> list[Monomial]:
        times, terms = self.polynomial(exponent), self.monomials(base)
        if not is_integer_valued(times):
            raise NoFormError
        if len(terms) == 1 and len(terms[0].coefficient) == 1:
            return [_monomial_power(terms[0], times)]
        if (integer := self._integer(exponent)) < 0:
            return [Monomial(others={("sum", self._key(base)): integer})]
        if integer > _HIGHEST_DEGREE:
            raise NoFormError
        return reduce(_product, [terms] * integer, [Monomial()])


def _product(left: list[Monomial], right: list[Monomial]) -> list[Monomial]:
    if len(left) * len(right) > _MOST_MONOMIALS:
        raise NoFormError
    return [one.times(other) for one in left for other in right]


def _monomial_power(base: Monomial, times: fmpq_poly) -> Monomial:
    """Return base^times, for a monomial `base` whose coefficient is a nonzero constant."""
    constant, sign, exponent = base.coefficient[0], base.sign * times, base.exponent * times
    if len(times) <= 1:
        others = {key: power * int(times[0]) for key, power in base.others.items() if times}
        return Monomial(fmpq_poly([exact_power(constant, int(times[0]))]), sign, exponent, others)
    if base.others:
        raise NoFormError
    key: Hashable = "power", abs(constant), tuple(times.coeffs())
    sign += times if constant < 0 else _ZERO
    return Monomial(_ONE, sign, exponent, {} if abs(constant) == fmpq(1) else {key: 1})
