"""Expanding a SymPy formula as a power series in FLINT, so that what we print is what we check."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, reduce

import sympy
from flint import fmpq, fmpq_poly

from mexstat.expressions.evaluation import (
    Bindings,
    as_rational,
    cannot_expand,
    exact_power,
    indices,
    integer,
    number,
    unpack_indexed,
)
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.symbols import Dissect, O, Pochhammer, Root, Solution, product, total, x, y
from mexstat.expressions.valuations import Interval, ValuationBound, ValuationBounds, at_least
from mexstat.model.errors import SeriesError
from mexstat.runtime.progress import tracked
from mexstat.series import dense

# A sum keeps this many powers beyond the usual length, in case its lowest ones cancel later.
_MOST_CANCELLED = 5000
# An infinite Sum or Product may take so many terms for each power of x, beyond the first few.
_MOST_PER_POWER, _MOST_BEFORE = 100, 10_000
_UNBOUNDED = "its late terms must tend to {} by powers of x that provably rise with {}"


class TooFewTermsError(Exception):
    """All computed terms of a divisor or an argument are 0. A higher precision may help."""


@dataclass(frozen=True)
class Expansion:
    """A series x^shift * poly + O(x^precision), where poly(0) != 0 unless poly is 0."""

    poly: fmpq_poly
    shift: int
    precision: float

    @classmethod
    def of(cls, poly: fmpq_poly, shift: int, precision: float) -> "Expansion":
        if precision < math.inf:
            poly = poly.truncate(max(int(precision) - shift, 0))
        if not poly:
            return cls(poly, int(precision) if precision < math.inf else 0, precision)
        zeros = dense.valuation(poly)
        return cls(poly.right_shift(zeros), shift + zeros, precision)

    def __getitem__(self, power: int) -> fmpq:
        return self.poly[power - self.shift] if 0 <= power - self.shift < len(self.poly) else fmpq()


class Expander:
    """Expands formulas to about `length` terms after the lowest, and tracks the precision."""

    def __init__(self, length: int) -> None:
        self._length = length
        self._values: dict[Expr, Expansion] = {x: Expansion(fmpq_poly([1]), 1, math.inf)}
        # For each infinite Sum or Product met, the furthest index that mattered on either side.
        self.reach: dict[Expr, int] = {}
        # Whether 1/m! was taken to be 0 for a negative m.
        self.met_pole = False
        self._is_solving = False

    def bind(self, symbol: Expr, value: Expansion) -> None:
        self._values[symbol] = value

    def expand_form(self, form: Form) -> Expansion:
        """Return the expansion of a form, with its definitions."""
        solved = {d.symbol: d.value.args for d in form.definitions if isinstance(d.value, Solution)}
        for symbol, (_, terms) in solved.items():
            poly = fmpq_poly([number(term, {}) for term in terms])
            self._is_solving = True
            self.bind(symbol.func, Expansion.of(poly, 0, len(terms)))
        for symbol, (right, _) in solved.items():
            if self.expand(total([symbol, product(-1, right)]), {}).poly:
                raise SeriesError(
                    f"The equation of {symbol} fails for its counts; report this fault."
                )
        for definition in (d for d in form.definitions if d.symbol not in solved):
            self.bind(definition.symbol, self.expand(definition.value, {}))
        return self.expand(form.expression, {})

    def expand(self, expression: Expr, bindings: Bindings) -> Expansion:
        """Return the expansion of an expression, whose indices have these values."""
        if expression.is_Symbol and expression in self._values and expression not in bindings:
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
            return self._expand_pow(expression, bindings)
        if isinstance(expression, sympy.exp):
            return self._exp(next(parts))
        if isinstance(expression, sympy.sinh | sympy.cosh):
            return self.expand(expression.rewrite(sympy.exp), bindings)
        if isinstance(expression, sympy.log):
            return self._log(next(parts))
        if isinstance(expression, O | sympy.Order) and not any(getattr(expression, "point", ())):
            return Expansion.of(fmpq_poly(), 0, next(parts).shift)
        if isinstance(expression, sympy.Sum | sympy.Product):
            return self._sum_or_product(expression, bindings)
        if isinstance(expression, Pochhammer):
            return self._pochhammer(expression, bindings)
        if expression.func in self._values:  # A function that a Solution defines, at a power of x.
            value, d = self._values[expression.func], next(parts).shift
            poly = value.poly.truncate(self._length // d + 1)
            precision = min(value.precision * d, (value.shift + self._length // d + 1) * d)
            return Expansion.of(
                fmpq_poly(poly.numer().inflate(d), poly.denom()), value.shift * d, precision
            )
        if isinstance(expression, Dissect):
            series, (m, t) = expression.args[0], map(int, expression.args[1:])
            found = expanded_to(Form("", series), m * (self._length - 1) + t + 1)
            sizes = range(t, int(min(found.precision, m * self._length)), m)
            return Expansion.of(fmpq_poly([found[n] for n in sizes]), 0, len(sizes))
        if isinstance(expression, Root):
            return self._lagrange_inversion(*expression.args)
        return _constant(number(expression, bindings))

    def _expand_pow(self, power: Expr, bindings: Bindings) -> Expansion:
        base, exponent = power.args
        if exponent.has(x) and x not in bindings:
            logarithm = self._log(self.expand(base, bindings))
            return self._exp(self._times(self.expand(exponent, bindings), logarithm))
        times = number(exponent, bindings)
        if isinstance(base, sympy.factorial) and times < 0:
            value = number(base.args[0], bindings)
            if value < 0 and value.denominator == 1:
                self.met_pole = True
                return _constant(fmpq())
        if isinstance(base, Pochhammer) and times < 0 and base.args[2] != sympy.oo:
            first, ratio, count = base.args
            if (factors := integer(count, bindings)) < 0:  # As 1/(q; q)_(-1), it may be 0.
                inverse = Pochhammer(first * ratio**factors, ratio, -factors)
                return self._power(self._pochhammer(inverse, bindings), -times)
        series = self.expand(base, bindings)
        if times < 0 and not series.poly and series.precision == math.inf:
            raise cannot_expand(power, "it divides by zero, so leave that term out")
        return self._power(series, times)

    def _sum(self, parts: Iterable[Expansion]) -> Expansion:
        terms = list(parts)
        precision = min(term.precision for term in terms)
        terms = [term for term in terms if term.poly]
        shift = min((term.shift for term in terms), default=0)
        longest = self._length + _MOST_CANCELLED
        if any(term.shift + len(term.poly) > shift + longest for term in terms):
            precision = min(precision, shift + longest)
        moved = (
            term.poly.left_shift(term.shift - shift) for term in terms if term.shift < precision
        )
        return Expansion.of(sum(moved, fmpq_poly()), shift, precision)

    def _times(self, left: Expansion, right: Expansion) -> Expansion:
        shift, length = left.shift + right.shift, self._length
        precision = min(left.shift + right.precision, right.shift + left.precision)
        if min(len(left.poly), len(right.poly)) <= 1:  # A monomial loses nothing.
            return Expansion.of(left.poly * right.poly, shift, precision)
        if len(left.poly) + len(right.poly) > length + 1:
            precision = min(precision, shift + length)
        return Expansion.of(self._mul_low(left.poly, right.poly, length), shift, precision)

    def _power(self, base: Expansion, exponent: fmpq) -> Expansion:
        if exponent.denominator != 1:
            return self._fractional_power(base, exponent)
        times, lead = int(exponent.numerator), base.poly[0]
        if not times:
            return _constant(fmpq(1))
        if len(base.poly) <= 1:
            if not lead and times < 0:
                raise TooFewTermsError
            shift, value = base.shift * times, exact_power(lead, times)
            return Expansion(fmpq_poly([value]), shift, shift + (base.precision - base.shift))
        length = int(min(self._length, base.precision - base.shift))
        poly = base.poly if times > 0 else dense.inverse(base.poly / lead, length) / lead
        shift = base.shift * times
        return Expansion.of(self._power_of(poly, abs(times), length), shift, shift + length)

    def _power_of(self, poly: fmpq_poly, times: int, length: int) -> fmpq_poly:
        """Return a truncated power. `pow_trunc` takes only exponents that fit a machine word."""
        result = fmpq_poly([1])
        for bit in bin(times)[2:]:
            result = self._mul_low(result, result, length)
            result = self._mul_low(result, poly, length) if bit == "1" else result
        return result

    def _mul_low(self, left: fmpq_poly, right: fmpq_poly, length: int) -> fmpq_poly:
        """Return a truncated product."""
        return left.mul_low(right, length)

    def _fractional_power(self, base: Expansion, exponent: fmpq) -> Expansion:
        lead, degree = base.poly[0], int(exponent.denominator)
        if not lead:
            if exponent > 0 and base.precision == math.inf:
                return base
            raise TooFewTermsError
        if lead < 0 or base.shift % degree:
            raise _irrational_error("a root")
        root = fmpq(lead.numerator.root(degree), lead.denominator.root(degree))
        if root**degree != lead:
            raise _irrational_error("a root")
        unit = Expansion(base.poly / lead, 0, base.precision - base.shift)
        lowest = Expansion(fmpq_poly([root]), base.shift // degree, math.inf)
        scale = self._power(lowest, fmpq(exponent.numerator))
        return self._times(scale, self._exp(self._times(_constant(exponent), self._log(unit))))

    def _exp(self, exponent: Expansion) -> Expansion:
        if exponent.poly and exponent.shift < 1:
            raise _irrational_error("exp")
        if exponent.precision < 1:
            raise TooFewTermsError
        length = int(min(exponent.precision, min(exponent.shift, _MOST_CANCELLED) + self._length))
        poly = exponent.poly.left_shift(exponent.shift) if exponent.shift < length else fmpq_poly()
        result = 1 + poly if 2 * exponent.shift >= length else dense.exponential(poly, length)
        return Expansion.of(result, 0, length)

    def _log(self, value: Expansion) -> Expansion:
        if value.precision < 1:
            raise TooFewTermsError
        if value.shift or value[0] != 1:
            raise _irrational_error("log")
        length = int(min(value.precision, self._length))
        slope = value.poly.derivative().mul_low(dense.inverse(value.poly, length), length)
        return Expansion.of(slope.integral(), 0, length)

    def _pochhammer(self, symbol: Expr, bindings: Bindings) -> Expansion:
        term, ratio = (self.expand(part, bindings) for part in symbol.args[:2])
        count = math.inf if symbol.args[2] == sympy.oo else integer(symbol.args[2], bindings)
        if not ratio.poly or (ratio.shift < 1 and abs(count) > _MOST_BEFORE):
            raise cannot_expand(
                symbol,
                "the q in (a;q) must be a positive power of the variable, so change what follows "
                "the semicolon",
            )
        if count < 0:
            term = self._times(term, self._power(ratio, fmpq(int(count))))
        if term.shift < -_MOST_BEFORE:
            raise cannot_expand(symbol, "it has too many factors with negative powers")
        result, left = _constant(fmpq(1)), abs(count)
        while left and term.poly and (term.shift < self._length or ratio.shift < 1):
            factor = self._sum([_constant(fmpq(1)), self._times(_constant(fmpq(-1)), term)])
            result, term, left = self._times(result, factor), self._times(term, ratio), left - 1
        if left:  # The other factors are 1 to this precision.
            result = self._times(
                result, Expansion(fmpq_poly([1]), 0, min(self._length, term.precision))
            )
        if count < 0 and not result.poly:
            raise cannot_expand(symbol, "it divides by zero, so leave that term out")
        return result if count >= 0 else self._power(result, fmpq(-1))

    def _index_values(self, expression: Expr, bindings: Bindings) -> tuple[Sequence[int], bool]:
        """Return the index values that affect the first terms, and whether there are others."""
        _, _, first, last = unpack_indexed(expression)
        if (first, last) == (-sympy.oo, sympy.oo):
            upwards = self._needed_indices(expression, 0, 1, bindings)
            return [*upwards, *self._needed_indices(expression, -1, -1, bindings)], True
        if last == sympy.oo:
            return self._needed_indices(expression, integer(first, bindings), 1, bindings), True
        if first == -sympy.oo:
            return self._needed_indices(expression, integer(last, bindings), -1, bindings), True
        return indices(expression, bindings), False

    def _sum_or_product(self, expression: Expr, bindings: Bindings) -> Expansion:
        term, index, *_ = unpack_indexed(expression)
        taken, is_cut = self._index_values(expression, bindings)
        tail = [Expansion.of(fmpq_poly(), 0, self._length)] if is_cut else []
        # The last term goes first, so that a number that is too long is met at once.
        values = tracked(reversed(taken), len(taken))
        terms = (self.expand(term, {**bindings, index: i}) for i in values)
        if isinstance(expression, sympy.Sum):
            return self._sum([_constant(fmpq()), *terms, *tail])
        return reduce(self._times, terms, self._sum([_constant(fmpq(1)), *tail]))

    def _needed_indices(self, expression: Expr, first: int, step: int, bindings: Bindings) -> range:
        """Return the indices from `first` on, up to where the rest provably cannot matter."""
        term, index, *_ = unpack_indexed(expression)
        if self._is_solving and any(f.func in self._values for f in term.atoms(sympy.Function)):
            return range(first, first + self._length)  # Its k-th term starts at x^k or later.
        term = term if step > 0 else term.subs(index, -index)
        orders, neutral = self._order_bounds(bindings), int(isinstance(expression, sympy.Product))

        def is_enough(count: int) -> bool:
            order = orders.tail_bound(term, index, step * first + count, neutral, {})
            return at_least(order, self._length)

        most, count = _MOST_PER_POWER * self._length + _MOST_BEFORE + abs(first), self._length
        while not is_enough(count):
            if (count := 2 * count) > most:
                raise cannot_expand(expression, _UNBOUNDED.format(neutral, index))
        # Whatever the search does, it ends on a count that was itself proved enough.
        count = bisect_left(range(count), True, key=is_enough)
        reach = max(abs(first), abs(first + step * count))
        self.reach[expression] = max(self.reach.get(expression, 0), reach)
        return range(first, first + step * count, step)

    def rises_with_index(self, infinite: Expr, outer: Mapping[Expr, Expr]) -> bool:
        """Whether the term of index k starts at x^k or later, from k = 3 on.

        `outer` has the least value of each index of the sums and products around it.
        """
        term, index, first, _ = unpack_indexed(infinite)
        lows = {i: Interval(fmpq_poly([int(low)])) for i, low in outer.items() if low.is_Integer}
        if not (first.is_Integer and infinite.free_symbols <= {x, *lows}):
            return False
        neutral = int(isinstance(infinite, sympy.Product))
        order = self._order_bounds({}).tail_bound(term, index, 3, neutral, lows)
        return at_least(order, fmpq_poly([3, 1]))

    def _order_bounds(self, bindings: Bindings) -> ValuationBounds:
        @cache
        def fixed(series: Expr) -> tuple[ValuationBound, bool]:
            value = self.expand(series, bindings)
            constant = value[0] if value.shift == 0 else fmpq()
            rest = self._sum([value, _constant(-constant)])
            is_flat = not rest.poly and rest.precision == math.inf
            return ValuationBound(as_rational(constant), fmpq_poly([rest.shift]), is_flat), bool(
                rest.poly
            )

        return ValuationBounds(fixed, bindings)

    def _lagrange_inversion(self, left: Expr, right: Expr) -> Expansion:
        """Return the y with y = x phi(y), for phi = y * `right` / `left`, by Lagrange inversion."""
        inner = Expander(self._length)
        inner.bind(y, self._values[x])
        sides = inner.expand(y * right, {}), inner._power(inner.expand(left, {}), fmpq(-1))
        phi = inner._times(*sides)
        length = int(min(phi.precision, self._length))
        series, power = fmpq_poly(), fmpq_poly([1])
        for size in range(1, length + 1):
            power = power.mul_low(phi.poly, length)
            series[size] = power[size - 1] / size
        return Expansion.of(series, 0, length + 1)


def expanded_to(
    form: Form, end: int, start: int = 0, expander: Callable[[int], Expander] = Expander
) -> Expansion:
    """Return the expansion of a form up to x^(end - 1), or as far as it can be found.

    No terms are expected below x^start.
    """
    found, length = Expansion(fmpq_poly(), 0, 0), end - start + 8
    # Cancellation costs terms, and how many shows only afterwards.
    longer = [end + 8, 2 * end + 64, 4 * end + 1024] if start < _MOST_CANCELLED else []
    while True:
        lacking = 0.0
        with suppress(TooFewTermsError):
            previous, found = found, expander(length).expand_form(form)
            if (lacking := end - found.precision) <= 0 or found.precision == previous.precision > 0:
                return found
        if not (longer := [more for more in longer if more > length]):
            return found
        length = max(longer[0], length + int(min(lacking, _MOST_CANCELLED)) + 8)


def _constant(value: fmpq) -> Expansion:
    return Expansion(fmpq_poly([value]), 0, math.inf)


def _irrational_error(function: str) -> SeriesError:
    return SeriesError(
        f"The series takes {function} where that has no rational coefficients; rewrite it so that "
        "exp is taken of a series that starts with 0, and log and roots of one that starts with 1."
    )
