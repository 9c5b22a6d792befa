"""The expander with shortcuts for products of powers of 1 - x^n, and for sums of them.

A sum of such products goes by Horner's rule, since each is the last times a short fraction.
All else, and the cutting of infinite sums, is left to the plain expander.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import pairwise

import sympy
from flint import fmpq, fmpq_poly

from mexstat.expressions.evaluation import Bindings, integer, unpack_indexed
from mexstat.expressions.expansion import Expander, Expansion
from mexstat.expressions.forms import Expr
from mexstat.model.errors import SeriesError, TooLargeError
from mexstat.qseries.product_terms import as_product
from mexstat.qseries.products import EulerProduct, NoFormError
from mexstat.qseries.sources import Computed
from mexstat.runtime import progress
from mexstat.series import binary_splitting, sparse
from mexstat.series.binary_splitting import AffineMap
from mexstat.series.dense import divide
from mexstat.series.ring import INTEGERS, Poly, Ring
from mexstat.series.sparse import Terms, poly_of

_MOST_MULTIPLIED_OUT, _MOST_IN_RATIO = 64, 24
# One step of Horner's rule, in products of two series.
_LAYER = 0.03


class ProductExpander(Expander):
    """An `Expander` with shortcuts for products. It counts its work and limits its memory."""

    def __init__(self, length: int, most_bits: float) -> None:
        super().__init__(length)
        self._most_bits = most_bits
        # The parts of the formula that were visited, and the products of two series.
        self.steps, self.products = 0, 0.0

    def _expand(self, expression: Expr, bindings: Bindings) -> Expansion:
        self._count_step()
        if isinstance(expression, Computed):
            values = expression.args[0].values(self._length, INTEGERS)
            return Expansion.of(fmpq_poly(list(values)), 0, self._length)
        with suppress(NoFormError):
            terms, is_cut = self._terms(expression, bindings)
            if is_cut or any(term.exponents for term in terms):
                return self._of_terms(terms, self._length if is_cut else math.inf)
        return super()._expand(expression, bindings)

    def _count_step(self) -> None:
        self.steps += 1
        progress.report_size_reached(None)

    def _mul_low(self, left: fmpq_poly, right: fmpq_poly, length: int) -> fmpq_poly:
        self._count_step()
        self.products += 1
        bits = sum(p.numer().height_bits() + p.denom().bit_length() for p in (left, right))
        require_bits_within(bits * min(length, len(left) + len(right)), self._most_bits)
        return super()._mul_low(left, right, length)

    def _index_values(self, expression: Expr, bindings: Bindings) -> tuple[Sequence[int], bool]:
        """Return the index values that affect the expansion, and whether any were left out."""
        _, _, first, last = unpack_indexed(expression)
        if not (first.is_infinite or last.is_infinite):
            start = integer(first, bindings)
            if (count := integer(last, bindings) - start) > 4 * self._length:
                with suppress(SeriesError):
                    if len(taken := self._needed_indices(expression, start, 1, bindings)) <= count:
                        return taken, True
        return super()._index_values(expression, bindings)

    def _terms(self, expression: Expr, bindings: Bindings) -> tuple[list[EulerProduct], bool]:
        """Return an expression as a sum of products, and whether that sum was truncated."""
        if not isinstance(expression, sympy.Sum):
            return _multiplied_out(expression, bindings), False
        term, index, *_ = unpack_indexed(expression)
        if term.has(sympy.Sum):
            raise NoFormError
        taken, is_cut = self._index_values(expression, bindings)
        terms = []
        for value in reversed(taken):  # A number that is too long is met at once.
            self._count_step()
            terms += _multiplied_out(term, {**bindings, index: value})
        return terms, is_cut

    def _of_terms(self, terms: Sequence[EulerProduct], precision: float) -> Expansion:
        shift = min((term.shift for term in terms if term.constant), default=0)
        precision = min(precision, shift + self._length)
        scale = math.lcm(*(int(term.constant.denominator) for term in terms))
        moved = [term * EulerProduct.monomial(scale, -shift) for term in terms]
        poly = self._sum_in_ring(moved, int(precision) - shift, INTEGERS)
        return Expansion.of(fmpq_poly(poly) / scale, shift, precision)

    def in_ring(self, expression: Expr, ring: Ring) -> Poly:
        """Return the series' first terms over a ring; NoFormError if that needs a division."""
        with suppress(NoFormError):
            return self._sum_in_ring(self._terms(expression, {})[0], self._length, ring)
        if isinstance(expression, Computed):
            values = expression.args[0].values(self._length, ring)
            if not any(isinstance(value, fmpq) for value in values):
                return ring.poly(values)
            raise NoFormError
        parts = (self.in_ring(part, ring) for part in expression.args)
        if expression.is_Add:
            return sum(parts, ring.poly())
        if expression.is_Mul:
            return reduce(lambda left, right: left.mul_low(right, self._length), parts)
        if expression.is_Pow and expression.exp.is_Integer:
            base, times = next(parts), int(expression.exp)
            # A constant term that is 1 only as a residue leaves fractions. FLINT takes 0^0 for 0.
            if times > 0 or (times < 0 and self._constant_term(expression.base) == 1):
                base = base if times > 0 else divide(ring.poly([1]), base, self._length)
                return base.pow_trunc(abs(times), self._length)
        raise NoFormError

    def _constant_term(self, expression: Expr) -> int:
        return int(ProductExpander(1, self._most_bits).in_ring(expression, INTEGERS)[0])

    def _sum_in_ring(self, terms: Sequence[EulerProduct], length: int, ring: Ring) -> Poly:
        """Return the sum of terms, which must have integer constants and no negative powers."""
        by_product = defaultdict[EulerProduct, Counter[int]](Counter)
        for term in terms:
            if term.constant.denominator != 1 or term.shift < 0:
                raise NoFormError
            if term.constant and term.shift < length:
                by_product[term.binomials][term.shift] += int(term.constant)
        total = ring.poly()
        for first, layers in _horner_groups(by_product, length):
            self.products += first.products(length) + _LAYER * len(layers)
            require_bits_within(length * ring.bits(first.bits(length)), self._most_bits)
            if len(layers) == 1:  # Its many terms would each cost a pass.
                numerator, denominator = ring.poly(poly_of(layers[0].constants[0])), ring.poly([1])
            else:
                (numerator,), denominator = binary_splitting.compose(
                    layers, length, ring, self._count_step
                )
            front, divisor = first.fraction(length, ring)
            total += divide(
                front.mul_low(numerator, length), divisor.mul_low(denominator, length), length
            )
        return total


def require_bits_within(bits: float, most_bits: float) -> None:
    if bits > most_bits:
        raise TooLargeError("The numbers in this series grow too long; ask for fewer terms.")


def _multiplied_out(expression: Expr, bindings: Bindings) -> list[EulerProduct]:
    """Return an expression without infinite sums as a few products, or raise NoFormError."""
    if expression.is_Add:
        return [term for part in expression.args for term in _multiplied_out(part, bindings)]
    if not expression.is_Mul:
        return [as_product(expression, bindings)]
    terms = [EulerProduct()]
    for factor in expression.args:
        others = _multiplied_out(factor, bindings)
        if min(len(terms), len(others)) > 1 and len(terms) * len(others) > _MOST_MULTIPLIED_OUT:
            raise NoFormError
        terms = [one * other for one in terms for other in others]
    return terms


def _horner_groups(
    by_product: dict[EulerProduct, Counter[int]], length: int
) -> Iterator[tuple[EulerProduct, list[AffineMap]]]:
    """Yield a sum of products in groups, each as (first product, steps of Horner's rule)."""
    ordered = sorted(by_product, key=lambda product: min(by_product[product]))
    layers: list[AffineMap] = []
    for product, following in pairwise([*ordered, None]):
        assert product is not None
        if not layers:
            first, reached = product, 0
        own = {power - reached: value for power, value in by_product[product].items() if value}
        ratio = (
            None
            if following is None
            else (following * product**-1).finite_exponents(_MOST_IN_RATIO)
        )
        if following is None or ratio is None or sum(map(abs, ratio.values())) > _MOST_IN_RATIO:
            yield first, [*layers, AffineMap(0, [[]], [own], {0: 1})]
            layers = []
        else:
            numerator, denominator = (_binomials(ratio, side, length) for side in (1, -1))
            shift = min(by_product[following]) - reached
            constants = [sparse.product(own, denominator, length)]
            layers.append(AffineMap(shift, [[(0, numerator)]], constants, denominator))
            reached += shift


def _binomials(exponents: dict[int, int], side: int, length: int) -> Terms:
    """Return the product of the factors 1 - x^n whose exponents have the sign `side`."""
    factors = ({0: 1, n: -1} for n, times in exponents.items() for _ in range(side * times))
    return reduce(lambda terms, factor: sparse.product(terms, factor, length), factors, sparse.ONE)
