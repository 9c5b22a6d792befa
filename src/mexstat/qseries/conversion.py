"""Converting a SymPy formula to its normal form."""

import itertools
from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import lru_cache, reduce
from operator import mul
from typing import NamedTuple

import sympy
from flint import fmpq

from mexstat.expressions.evaluation import Bindings, as_rational, integer, number, unpack_indexed
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import Dissect, Pochhammer, at_argument, product, x
from mexstat.model.errors import SeriesError
from mexstat.qseries.citations import cite, collect_citations
from mexstat.qseries.monomials import Monomial, TermReader, is_integer_valued
from mexstat.qseries.normal_forms import MOST_TERMS, Basis, NormalForm, Ratio
from mexstat.qseries.pochhammers import as_pochhammers
from mexstat.qseries.product_terms import as_product, product_or_none
from mexstat.qseries.products import EulerProduct, NoFormError
from mexstat.qseries.summations import classical_sum
from mexstat.qseries.thetas import as_thetas, is_theta

_ONE = NormalForm.constant(1)


class Quotient(NamedTuple):
    """A series as a quotient of two normal forms."""

    numerator: NormalForm
    denominator: NormalForm = _ONE

    def plus(self, other: "Quotient") -> "Quotient":
        (p, q), (r, s) = self, other
        return Quotient(p + r, q) if q == s else Quotient(p * s + r * q, q * s)

    def times(self, other: "Quotient") -> "Quotient":
        return Quotient(*map(mul, self, other))

    def raised(self, times: fmpq) -> "Quotient":
        if times.q != 1:
            return Quotient(self.normal_form**times)
        p, q = (side ** abs(times) for side in (self if times >= 0 else self[::-1]))
        with suppress(NoFormError):
            return Quotient(p * q**-1)
        return Quotient(p, q)

    @property
    def normal_form(self) -> NormalForm:
        """The series as one normal form. Raises NoFormError if it has a sum for a denominator."""
        if self.denominator != _ONE:
            raise NoFormError
        return self.numerator


class Converter:
    """Converts a formula to its normal form, or raises NoFormError.

    With `is_eager` each infinite sum is turned into a product first, where that is possible.
    """

    def __init__(self, is_eager: bool = False) -> None:
        self._is_eager = is_eager

    def value(self, expression: Expr, bound: Bindings) -> Quotient:
        if not expression.is_Add and (single := product_or_none(expression, bound)):
            return Quotient(NormalForm.of_term(single))
        parts = (self.value(part, bound) for part in expression.args)
        if expression.is_Add or expression.is_Mul:
            return reduce(Quotient.plus if expression.is_Add else Quotient.times, parts)
        if expression.is_Pow and not expression.exp.has(x):
            return next(parts).raised(number(expression.exp, bound))
        if isinstance(expression, sympy.exp | sympy.log):
            return Quotient(getattr(next(parts).normal_form, type(expression).__name__)())
        if isinstance(expression, sympy.sinh | sympy.cosh):
            return self.value(expression.rewrite(sympy.exp), bound)
        if isinstance(expression, Dissect):
            form, theorems = _form_to_dissect(expression.args[0], self._is_eager)
            cite(*theorems)
            return Quotient(form.dissected(*map(int, expression.args[1:])))
        if isinstance(expression, Pochhammer):
            return self.value(expression.as_product(), bound)
        if isinstance(expression, sympy.Sum | sympy.Product):
            return self._convert_sum_or_product(expression, bound)
        raise NoFormError

    def _convert_sum_or_product(self, expression: Expr, bound: Bindings) -> Quotient:
        term, index, first, last = unpack_indexed(expression)
        is_sum = isinstance(expression, sympy.Sum)
        if not (first.is_infinite or last.is_infinite):
            start, stop = integer(first, bound), integer(last, bound) + 1
            if 0 <= stop - start <= MOST_TERMS:
                each = (self.value(term, {**bound, index: i}) for i in range(start, stop))
                empty = Quotient(NormalForm.constant(int(not is_sum)))
                return reduce(Quotient.plus if is_sum else Quotient.times, each, empty)
        elif is_sum:
            return self._by_known_summation(expression, bound) or self._by_terms(expression, bound)
        raise NoFormError

    def _by_known_summation(self, expression: Expr, bound: Bindings) -> Quotient | None:
        """Return an infinite sum by the table of classical summations, or None if none fits."""
        term, index, first, _ = unpack_indexed(expression)
        tries = itertools.product((x, -x), (0, -1, 1))
        for q, moved in tries if self._is_eager and not first.is_infinite else ():
            with suppress(NoFormError, SeriesError):
                start = integer(first, bound)
                reader = TermReader(index, start + moved, 1, bound)
                source, ratio = classical_sum(at_argument(term, q), reader)
                if q != x:
                    written = product(
                        as_rational(ratio.constant), x**ratio.shift, as_pochhammers(ratio.binomials)
                    )
                    ratio = as_product(at_argument(written, q), {})
                lead, early = (
                    as_product(term, {**bound, index: start + j}) for j in (moved, min(moved, 0))
                )
                if lead.constant:
                    cite(source)
                    correction = NormalForm.of_term(early * EulerProduct.monomial(moved))
                    return Quotient(NormalForm.of_term(lead * ratio) + correction)
        return None

    def _by_terms(self, expression: Expr, bound: Bindings) -> Quotient:
        found = _infinite_sum(expression, bound)
        return Quotient(found.as_products(True) if self._is_eager else found)


@lru_cache(maxsize=4)  # A search for congruences dissects one series again and again.
def _form_to_dissect(series: Expr, is_eager: bool) -> tuple[NormalForm, tuple[str, ...]]:
    """Return the normal form of a series, in products where possible, and the theorems used."""
    with collect_citations() as theorems:
        form = normal_form(series, {}, is_eager).as_products(is_thorough=True)
        # The theta series that are left over may together make a further product.
        return form.as_products(is_thorough=True), tuple(theorems)


def normal_form(
    expression: Expr, bindings: Bindings | None = None, is_eager: bool = False
) -> NormalForm:
    """Return the normal form of a series whose sums converge, or raise NoFormError."""
    return Converter(is_eager).value(expression, bindings or {}).normal_form


def _infinite_sum(expression: Expr, bindings: Bindings) -> NormalForm:
    term, index, first, last = unpack_indexed(expression)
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
        for summed, constant, shift in _basic_sums(one)
        if constant
    )
    return reduce(mul, fixed, NormalForm.of(terms))


def _basic_sums(term: Monomial) -> Iterator[tuple[Hashable, fmpq, int]]:
    """Yield (key, c, s): the sum of the term over k >= 0 adds up c x^s times each key's series."""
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


def normal_forms(expression: Expr) -> Iterator[tuple[NormalForm, tuple[str, ...]]]:
    """Yield each (normal form, theorems used), both with and without sums turned into products."""
    for is_eager in (False, True):
        with suppress(NoFormError):
            with collect_citations() as theorems:
                form, used = normal_form(expression, is_eager=is_eager), tuple(theorems)
                in_products = form.as_products()
            yield from ((in_products, tuple(theorems)), (form, used))
