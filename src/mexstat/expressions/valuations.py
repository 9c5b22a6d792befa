"""Proved lower bounds on the order in x of all late terms of an infinite Sum or Product.

The index is K + t for every t >= 0 at once, so a bound is a polynomial in t. Since t is never
negative, one polynomial is below another if each of its coefficients is. None is no bound.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce

import sympy
from flint import fmpq, fmpq_poly

from mexstat.expressions.evaluation import Bindings, number, unpack_indexed
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import Pochhammer, x

Bound = fmpq_poly | None

# These never fall as their argument rises from 0.
_RISING = (sympy.factorial, sympy.fibonacci, sympy.catalan, sympy.bell, sympy.partition)
_LARGEST_ARGUMENT = 64


def _termwise(pick: Callable[[fmpq, fmpq], fmpq], one: Bound, other: Bound) -> Bound:
    if one is None or other is None:
        return None
    return fmpq_poly([pick(one[e], other[e]) for e in range(max(len(one), len(other)))])


def _plus(one: Bound, other: Bound) -> Bound:
    return None if one is None or other is None else one + other


def at_least(bound: Bound, floor: int | fmpq_poly) -> bool:
    """Whether a bound, a polynomial in t, is known to be at least `floor` for all t >= 0."""
    return bound is not None and all(value >= 0 for value in (bound - floor).coeffs())


def _is_positive(bound: Bound) -> bool:
    return bound is not None and at_least(bound, 0) and bound[0] > 0


@dataclass(frozen=True)
class Interval:
    """A lower and an upper bound on a number, as polynomials in t."""

    low: Bound = None
    high: Bound = None

    def __neg__(self) -> "Interval":
        return Interval(*(None if end is None else -end for end in (self.high, self.low)))

    def __add__(self, other: "Interval") -> "Interval":
        return Interval(_plus(self.low, other.low), _plus(self.high, other.high))

    def __mul__(self, other: "Interval") -> "Interval":
        ends = [
            end
            for interval in (self, other)
            for end in (interval.low, interval.high)
            if end is not None
        ]
        if len(ends) == 4:
            corners: list[Bound] = [a * b for a in ends[:2] for b in ends[2:]]
            low, high = (reduce(lambda a, b: _termwise(pick, a, b), corners) for pick in (min, max))
            return Interval(low, high)
        for sign, (one, two) in enumerate([(self, other), (-self, other), (self, -other)]):
            if one.low is not None and two.low is not None:  # noqa: SIM102
                if at_least(one.low, 0) and at_least(two.low, 0):
                    return -Interval(one.low * two.low) if sign else Interval(one.low * two.low)
        return Interval()

    @property
    def excludes_zero(self) -> bool:
        return _is_positive(self.low) or _is_positive((-self).low)


def point_interval(*coefficients: int | fmpq) -> Interval:
    """Return the interval whose two ends are the polynomial in t with these coefficients."""
    return Interval(fmpq_poly(list(coefficients)), fmpq_poly(list(coefficients)))


Intervals = Mapping[Expr, Interval]


def interval(expression: Expr, intervals: Intervals, bindings: Bindings) -> Interval:
    """Return bounds on an expression's value while its indices run over their intervals."""
    if expression.is_infinite:
        return Interval()
    if expression.free_symbols.isdisjoint(intervals):
        return point_interval(number(expression, bindings))
    if expression.is_Symbol:
        return intervals[expression]
    if isinstance(expression, sympy.binomial) and expression.args[1].is_Integer:
        return interval(sympy.expand_func(expression), intervals, bindings)
    if not all(isinstance(part, sympy.Expr) for part in expression.args):
        return Interval()
    first, *others = (interval(part, intervals, bindings) for part in expression.args)
    if expression.is_Add:
        return sum(others, first)
    if expression.is_Mul:
        return math.prod(others, start=first)
    if expression.is_Pow:
        return _power_interval(expression.exp, first, others[0])
    if isinstance(expression, sympy.floor | sympy.ceiling):
        return first + Interval(fmpq_poly([-1]), fmpq_poly([1]))
    if isinstance(expression, sympy.Max):
        lows = (part.low for part in (first, *others) if part.low is not None)
        return Interval(
            max(lows, key=lambda low: (low.leading_coefficient() > 0, len(low)), default=None)
        )
    if isinstance(expression, sympy.Abs):
        return next(
            (side for side in (first, -first) if at_least(side.low, 0)), Interval(fmpq_poly())
        )
    if isinstance(expression, sympy.Mod) and _is_positive(others[0].low):
        return Interval(fmpq_poly(), others[0].high)
    if isinstance(expression, _RISING) and not others and at_least(first.low, 0):
        return Interval(fmpq_poly([number(expression.func(_least_value(first)), {})]))
    return Interval()


def _exponent_interval(exponent: Expr, intervals: Intervals, bindings: Bindings) -> Interval:
    """Return an interval for an exponent. A quadratic is bounded below by its vertex."""
    found = interval(exponent, intervals, bindings)
    for index in (one for one in intervals if found.low is None and intervals[one].high is None):
        poly = exponent.as_poly(index)
        if poly is not None and poly.degree() == 2 and poly.LC().is_Rational and poly.LC() > 0:
            a, b, c = poly.all_coeffs()
            vertex = sympy.expand(c - b**2 / (4 * a))
            return Interval(_exponent_interval(vertex, intervals, bindings).low)
    return found


def _least_value(values: Interval) -> int:
    assert values.low is not None
    return min(int(values.low[0].floor()), _LARGEST_ARGUMENT)


def _power_interval(written: Expr, base: Interval, exponent: Interval) -> Interval:
    if written.is_Integer and 0 < written <= _LARGEST_ARGUMENT:
        return math.prod([base] * int(written), start=point_interval(1))
    if base.low is not None and at_least(base.low, 1) and at_least(exponent.low, 0):
        return Interval(fmpq_poly([base.low[0] ** _least_value(exponent)]))
    return Interval()


@dataclass(frozen=True)
class ValuationBound:
    """A series as a `constant` plus a rest, with a lower bound on the valuation of the rest."""

    constant: Expr
    order: Bound
    # Whether there are no such terms.
    is_flat: bool = False


_UNKNOWN = ValuationBound(sympy.S.Zero, None)


def _least_bound(constant: Expr, orders: list[Bound]) -> ValuationBound:
    if not orders:
        return ValuationBound(constant, None, is_flat=True)
    return ValuationBound(constant, reduce(lambda a, b: _termwise(min, a, b), orders))


def _times(left: ValuationBound, right: ValuationBound) -> ValuationBound:
    pairs = (left, right), (right, left)
    orders = [one.order for one, other in pairs if not one.is_flat and other.constant != 0]
    if not (left.is_flat or right.is_flat):
        orders.append(_plus(left.order, right.order))
    return _least_bound(left.constant * right.constant, orders)


class ValuationBounds:
    """Finds lower bounds on the valuation of a series that depends on indices.

    `fixed` gives the bound of a series that has no index, and whether that bound is attained.
    """

    def __init__(
        self, fixed: Callable[[Expr], tuple[ValuationBound, bool]], bindings: Bindings
    ) -> None:
        self._fixed, self._bindings = fixed, bindings

    def tail_bound(
        self, term: Expr, index: Expr, first: int, neutral: int, outer: Intervals
    ) -> Bound:
        """Return a lower bound on the valuation of term - neutral at the index first + t."""
        found = self._bound(term, {**outer, index: point_interval(first, 1)})
        return found.order if found.constant == neutral else None

    def _bound(self, series: Expr, intervals: Intervals) -> ValuationBound:
        symbols = series.free_symbols
        if x not in symbols:
            return _least_bound(series, [])
        if symbols.isdisjoint(intervals):
            return self._fixed(series)[0]
        if isinstance(series, Pochhammer):
            return self._bound(series.as_product(), intervals)
        if series.is_Add:
            bounds = [self._bound(part, intervals) for part in series.args]
            orders = [bound.order for bound in bounds if not bound.is_flat]
            return _least_bound(sympy.Add(*(bound.constant for bound in bounds)), orders)
        if series.is_Mul:
            # Adding the exponents of x first lets them cancel, as in x^j x^(k - j).
            powers = [part for part in series.args if part.as_base_exp()[0] == x]
            exponent = sympy.Add(*(part.as_base_exp()[1] for part in powers))
            rest = (self._bound(part, intervals) for part in series.args if part not in powers)
            return reduce(_times, rest, self._bound(x**exponent, intervals))
        if series.is_Pow and not series.exp.has(x):
            return self._power(series.base, series.exp, intervals)
        if isinstance(series, sympy.sinh | sympy.cosh):
            return self._bound(series.rewrite(sympy.exp), intervals)
        if isinstance(series, sympy.exp | sympy.log):
            inner, needed = self._bound(series.args[0], intervals), isinstance(series, sympy.log)
            if inner.constant == int(needed) and _is_positive(inner.order):
                return ValuationBound(sympy.Integer(not needed), inner.order)
        if isinstance(series, sympy.Sum | sympy.Product):
            return self._sum_or_product_bound(series, intervals)
        return _UNKNOWN

    def _power(self, base: Expr, exponent: Expr, intervals: Intervals) -> ValuationBound:
        times = _exponent_interval(exponent, intervals, self._bindings)
        is_fixed = base.free_symbols.isdisjoint(intervals)
        bound, is_met = self._fixed(base) if is_fixed else (self._bound(base, intervals), False)
        if bound.constant == 0:
            orders = Interval(bound.order, bound.order if is_met else None)
            return ValuationBound(bound.constant, (orders * times).low)
        if _is_positive(bound.order) and self._never_zero(bound.constant, intervals):
            return ValuationBound(bound.constant**exponent, bound.order)
        is_series = at_least(bound.order, 0) and at_least(times.low, 0)
        if is_series or (at_least((-times).low, 0) and self._has_constant_term(base, intervals)):
            return ValuationBound(sympy.S.Zero, fmpq_poly())
        return _UNKNOWN

    def _has_constant_term(self, series: Expr, intervals: Intervals) -> bool:
        """Whether a series is a + b x^e with a != 0 and e != 0, so its term in x^0 is a."""
        constant, rest = series.as_independent(x, as_Add=True)
        base, exponent = rest.as_independent(x, as_Add=False)[1].as_base_exp()
        if base != x or exponent.has(x) or not self._never_zero(constant, intervals):
            return False
        return interval(exponent, intervals, self._bindings).excludes_zero

    def _never_zero(self, constant: Expr, intervals: Intervals) -> bool:
        if constant.is_Mul or constant.is_Pow:
            factors = constant.args if constant.is_Mul else [constant.base]
            return all(self._never_zero(factor, intervals) for factor in factors)
        return interval(constant, intervals, self._bindings).excludes_zero

    def _sum_or_product_bound(self, series: Expr, intervals: Intervals) -> ValuationBound:
        term, index, first, last = unpack_indexed(series)
        lowest, highest, count = (
            interval(end, intervals, self._bindings) for end in (first, last, last - first + 1)
        )
        if not (last == sympy.oo or at_least(count.low, 0)):
            return _UNKNOWN
        bound = self._bound(term, {**intervals, index: Interval(lowest.low, highest.high)})
        is_sum = isinstance(series, sympy.Sum)
        if bound.constant == int(not is_sum) and (is_sum or _is_positive(bound.order)):
            return bound
        if is_sum:
            return ValuationBound(sympy.S.Zero, _termwise(min, bound.order, fmpq_poly()))
        if not at_least(bound.order, 0):
            return _UNKNOWN
        each = Interval(bound.order if bound.constant == 0 else fmpq_poly())
        return ValuationBound(sympy.S.Zero, (each * Interval(count.low or fmpq_poly())).low)
