"""Expanding a SymPy formula as a power series in FLINT, so that what we print is what we check."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

import sympy
from flint import fmpq, fmpq_poly

from mexstat.analysis.evaluation import Bindings, number, whole
from mexstat.analysis.results import Expr, Form
from mexstat.analysis.symbols import Root, x, y
from mexstat.errors import UnsupportedError
from mexstat.series import dense

# A sum keeps this many powers beyond the usual length, in case its lowest ones cancel later.
_MOST_CANCELLED = 5000


@dataclass(frozen=True)
class Expansion:
    """x^shift * poly + O(x^known), where poly(0) != 0 unless poly is 0."""

    poly: fmpq_poly
    shift: int
    known: float

    @classmethod
    def of(cls, poly: fmpq_poly, shift: int, known: float) -> "Expansion":
        if known < math.inf:
            poly = poly.truncate(max(int(known) - shift, 0))
        if not poly:
            return cls(poly, int(known) if known < math.inf else 0, known)
        zeros = dense.valuation(poly)
        return cls(poly.right_shift(zeros), shift + zeros, known)

    def __getitem__(self, power: int) -> fmpq:
        return self.poly[power - self.shift] if 0 <= power - self.shift < len(self.poly) else fmpq()


class Expander:
    """Expands with about `length` terms after the lowest, and tracks how many are right."""

    def __init__(self, length: int) -> None:
        self._length = length
        self._values: dict[Expr, Expansion] = {x: Expansion(fmpq_poly([1]), 1, math.inf)}

    def bind(self, symbol: Expr, value: Expansion) -> None:
        self._values[symbol] = value

    def form(self, form: Form) -> Expansion:
        for definition in form.definitions:
            self.bind(definition.symbol, self.expand(definition.value, {}))
        return self.expand(form.expression, {})

    def expand(self, expression: Expr, bindings: Bindings) -> Expansion:
        if expression.is_Symbol and expression in self._values:
            return self._values[expression]
        if bindings or not expression.is_Pow:
            return self._expand(expression, bindings)
        # A formula built step by step shares its parts, and may be exponentially large as a tree.
        if expression not in self._values:
            self._values[expression] = self._expand(expression, bindings)
        return self._values[expression]

    def _expand(self, expression: Expr, bindings: Bindings) -> Expansion:
        parts = (self.expand(part, bindings) for part in expression.args)
        if expression.is_Add:
            return self._sum(parts)
        if expression.is_Mul:
            return reduce(self._times, parts)
        if expression.is_Pow:
            return self._power(next(parts), number(expression.exp, bindings))
        if isinstance(expression, sympy.exp):
            return self._exp(next(parts))
        if isinstance(expression, sympy.sinh | sympy.cosh):
            return self.expand(expression.rewrite(sympy.exp), bindings)
        if isinstance(expression, sympy.log):
            return self._log(next(parts))
        if isinstance(expression, sympy.Order):
            return Expansion.of(fmpq_poly(), 0, next(parts).shift)
        if isinstance(expression, sympy.Sum | sympy.Product):
            return self._indexed(expression, bindings)
        if isinstance(expression, Root):
            return self._root(*expression.args)
        return _constant(number(expression, bindings))

    def _sum(self, parts: Iterable[Expansion]) -> Expansion:
        terms = list(parts)
        known = min(term.known for term in terms)
        terms = [term for term in terms if term.poly]
        shift = min((term.shift for term in terms), default=0)
        longest = self._length + _MOST_CANCELLED
        if any(term.shift + len(term.poly) > shift + longest for term in terms):
            known = min(known, shift + longest)
        moved = (term.poly.left_shift(term.shift - shift) for term in terms if term.shift < known)
        return Expansion.of(sum(moved, fmpq_poly()), shift, known)

    def _times(self, left: Expansion, right: Expansion) -> Expansion:
        shift, length = left.shift + right.shift, self._length
        known = min(left.shift + right.known, right.shift + left.known)
        if min(len(left.poly), len(right.poly)) <= 1:  # A monomial loses nothing.
            return Expansion.of(left.poly * right.poly, shift, known)
        if len(left.poly) + len(right.poly) > length + 1:
            known = min(known, shift + length)
        return Expansion.of(left.poly.mul_low(right.poly, length), shift, known)

    def _power(self, base: Expansion, exponent: fmpq) -> Expansion:
        if exponent.denominator != 1:
            return self._root_power(base, exponent)
        times, lead = int(exponent.numerator), base.poly[0]
        if not times:
            return _constant(fmpq(1))
        if len(base.poly) <= 1:
            if not lead and times < 0:
                return Expansion(fmpq_poly(), 0, 0)  # Nothing is known; more terms may help.
            shift = base.shift * times
            return Expansion(fmpq_poly([lead**times]), shift, shift + (base.known - base.shift))
        length = int(min(self._length, base.known - base.shift))
        poly = base.poly if times > 0 else dense.inverse(base.poly / lead, length) / lead
        shift = base.shift * times
        return Expansion.of(_power_of(poly, abs(times), length), shift, shift + length)

    def _root_power(self, base: Expansion, exponent: fmpq) -> Expansion:
        lead, degree = base.poly[0], int(exponent.denominator)
        if lead <= 0 or base.shift % degree:
            raise _not_formal("a root")
        root = fmpq(lead.numerator.root(degree), lead.denominator.root(degree))
        if root**degree != lead:
            raise _not_formal("a root")
        unit = Expansion(base.poly / lead, 0, base.known - base.shift)
        lowest = Expansion(fmpq_poly([root]), base.shift // degree, math.inf)
        scale = self._power(lowest, fmpq(exponent.numerator))
        return self._times(scale, self._exp(self._times(_constant(exponent), self._log(unit))))

    def _exp(self, exponent: Expansion) -> Expansion:
        if exponent.poly and exponent.shift < 1:
            raise _not_formal("exp")
        length = int(min(exponent.known, min(exponent.shift, _MOST_CANCELLED) + self._length))
        poly = exponent.poly.left_shift(exponent.shift) if exponent.shift < length else fmpq_poly()
        result = 1 + poly if 2 * exponent.shift >= length else dense.exponential(poly, length)
        return Expansion.of(result, 0, length)

    def _log(self, value: Expansion) -> Expansion:
        if value.shift or value[0] != 1:
            raise _not_formal("log")
        length = int(min(value.known, self._length))
        slope = value.poly.derivative().mul_low(dense.inverse(value.poly, length), length)
        return Expansion.of(slope.integral(), 0, length)

    def _indexed(self, expression: Expr, bindings: Bindings) -> Expansion:
        """In a sum or a product without end, the term of index k must start at x^k or later."""
        ((index, first, last),) = expression.limits
        endless = last == sympy.oo
        indices = range(
            whole(first, bindings), self._length if endless else whole(last, bindings) + 1
        )
        terms = [self.expand(expression.function, {**bindings, index: i}) for i in indices]
        tail = [Expansion.of(fmpq_poly(), 0, self._length)] if endless else []
        if isinstance(expression, sympy.Sum):
            return self._sum([_constant(fmpq()), *terms, *tail])
        return reduce(self._times, terms, self._sum([_constant(fmpq(1)), *tail]))

    def _root(self, left: Expr, right: Expr) -> Expansion:
        """Lagrange inversion of y = x phi(y), for phi = y right / left."""
        inner = Expander(self._length)
        inner.bind(y, self._values[x])
        sides = inner.expand(y * right, {}), inner._power(inner.expand(left, {}), fmpq(-1))
        phi = inner._times(*sides)
        length = int(min(phi.known, self._length))
        series, power = fmpq_poly(), fmpq_poly([1])
        for size in range(1, length + 1):
            power = power.mul_low(phi.poly, length)
            series[size] = power[size - 1] / size
        return Expansion.of(series, 0, length + 1)


def _constant(value: fmpq) -> Expansion:
    return Expansion(fmpq_poly([value]), 0, math.inf)


def _power_of(poly: fmpq_poly, times: int, length: int) -> fmpq_poly:
    """Like `pow_trunc`, whose exponent must fit a machine word."""
    result = fmpq_poly([1])
    for bit in bin(times)[2:]:
        result = result.mul_low(result, length)
        result = result.mul_low(poly, length) if bit == "1" else result
    return result


def _not_formal(function: str) -> UnsupportedError:
    return UnsupportedError(
        f"The series takes {function} where that has no rational coefficients; rewrite it so that "
        "exp is taken of a series that starts with 0, and log and roots of one that starts with 1."
    )
