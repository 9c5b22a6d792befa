"""Formulas for Dyck and Motzkin paths by peak height. Each series is rational in x and one root."""

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from operator import add

import sympy
from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from mexstat.algorithms.inclusion_exclusion import Forbidden, signed_terms
from mexstat.asymptotics.leading_terms import Exponential, Growth
from mexstat.expressions import symbols
from mexstat.expressions.evaluation import as_fraction
from mexstat.expressions.forms import Expr, Form, NamedValue
from mexstat.expressions.symbols import power, product, quotient, total, x
from mexstat.model.errors import TooLargeError
from mexstat.model.integers import tree_reduce
from mexstat.protocol.formulas import FormulasOf, LazyForms, LazyFormula, LazyRecurrence
from mexstat.runtime.cost import Cost, power_of_two
from mexstat.runtime.limits import require
from mexstat.runtime.progress import tracked
from mexstat.series.catalan import DYCK, Paths
from mexstat.series.factored import FactoredFraction, multiply_out
from mexstat.series.recurrence import LinearRecurrence

_C = sympy.Symbol("C")
_ROOT = power(symbols.polynomial(DYCK.radicand), sympy.S.Half)
_CATALAN = NamedValue(_C, quotient(total([1, product(-1, _ROOT)]), 2 * x), "the Catalan series")
# SymPy's printers recurse, a few calls for each level of a continued fraction.
_DEEPEST_FRACTION = 25


class LevelFormulas(FormulasOf[Paths]):
    """The formulas for the paths that meet a condition on their peaks."""

    @cached_property
    def _catalan_parts(self) -> tuple[FactoredFraction, FactoredFraction]:
        """The rational A and B for which the series is A + B C, where C counts all paths."""
        forms = [(s, self.construction.avoiding(t)) for s, t in signed_terms(self.condition)]
        plain = (FactoredFraction.of(sign * f.plain, f.denominator) for sign, f in forms)
        with_c = (FactoredFraction.of(sign * f.with_catalan, f.denominator) for sign, f in forms)
        return FactoredFraction.sum(plain), FactoredFraction.sum(with_c)

    def _radical_parts(self) -> tuple[FactoredFraction, FactoredFraction]:
        """Return the rational R and S for which the series is R + S sqrt(radicand)."""
        (plain, with_c), (head, step, _) = self._catalan_parts, self.construction
        of_c = (FactoredFraction.of(side, 2 * step) for side in (head, fmpz_poly([-1])))
        rational, with_root = (with_c * part for part in of_c)
        return FactoredFraction.sum([plain, rational]), FactoredFraction.sum([with_root])

    @property
    def _printed_length(self) -> float:
        """An estimate of the number of characters in the generating function."""
        terms = power_of_two(len(self.condition.present))
        degree = terms * (1.5 * min(self.condition.largest, 1e18) + 2)
        return degree * (degree / 6 + 40) * self.construction.step.degree() ** 2

    def generating_functions(self) -> LazyForms:
        condition, length = self.condition, self._printed_length
        if self.construction != DYCK:
            return [LazyFormula("radical", length, self._radical_form)]
        is_single = not condition.present and 0 < condition.largest <= _DEEPEST_FRACTION
        nested = power_of_two(len(condition.present)) * 12 * min(condition.largest, 1e18)
        return [
            LazyFormula("catalan", length, self._catalan_form),
            LazyFormula("radical", length, self._radical_form, shown=length < 1e5),
            LazyFormula("continued-fraction", nested, self._fraction_form, is_single),
        ]

    def _catalan_form(self, name: str) -> Form:
        a, b = sympy.symbols("A B")
        values = map(NamedValue, (a, b), map(symbols.fraction, self._catalan_parts))
        details = dict(zip("AB", map(symbols.fraction_details, self._catalan_parts), strict=True))
        return Form(name, total([a, product(b, _C)]), (*values, _CATALAN), details=details)

    def _radical_form(self, name: str) -> Form:
        plain, with_root = map(symbols.fraction, self._radical_parts())
        root = power(symbols.polynomial(self.construction.radicand), sympy.S.Half)
        return Form(name, total([plain, product(with_root, root)]))

    def _fraction_form(self, name: str) -> Form:
        if self.condition.largest > _DEEPEST_FRACTION:
            raise TooLargeError(
                f"The continued fraction would be more than {_DEEPEST_FRACTION} levels deep, too "
                "deep to write; set form= to catalan for the same series in another form."
            )
        terms = (product(sign, _continued_fraction(t)) for sign, t in signed_terms(self.condition))
        return Form(name, total(terms), (_CATALAN,))

    def recurrence(self) -> LazyRecurrence:
        def build(name: str) -> LinearRecurrence:
            return _radical_recurrence(*self._radical_parts(), self.construction.radicand)

        return LazyFormula("first-order", 10 * self._printed_length, build)

    def limit(self) -> fmpq:
        """Return the limit of the probability that a path meets the condition.

        It is the derivative of the series with respect to C, at the singularity of C.
        """
        condition, point = self.condition, fmpq(1, self.construction.growth)
        head, step = (fmpq_poly(poly)(point) for poly in self.construction[:2])
        terms, depth = power_of_two(len(condition.present)), min(condition.largest, 1e18)
        seconds = terms * depth * (3e-6 + depth * 1e-8) + (terms * depth) ** 1.3 * 1e-7
        require(Cost(seconds, terms * 500), "The exact limit", "ask for fewer or smaller weights")

        def slopes() -> Iterator[fmpq]:
            for sign, forbidden in tracked(signed_terms(condition), terms):
                value, slope, banned = head / (2 * step), fmpq(sign), set(forbidden)
                for level in range(max(forbidden, default=0), 0, -1):
                    value = 1 / (head + step * ((level in banned) - value))
                    slope *= value * value * step
                yield slope

        return tree_reduce(add, slopes(), fmpq())

    def leading_term(self) -> Growth:
        limit, growth = self.limit(), self.construction.growth

        def enclose() -> Sequence[arb]:
            square = 1 if self.construction == DYCK else fmpq(27, 4)
            return arb(limit) * (arb(square) / arb.pi()).sqrt(), arb(growth)

        return Exponential(enclose, "-1.5", growth, limit=as_fraction(limit))


def _continued_fraction(forbidden: Forbidden) -> Expr:
    value, below = _C, product(x, _C)
    for level in range(max(forbidden, default=0), 0, -1):
        denominator = total([1, x if level in forbidden else 0, product(-1, below)])
        value, below = power(denominator, -1), quotient(x, denominator)
    return value


def _radical_recurrence(
    plain: FactoredFraction, with_root: FactoredFraction, under_root: fmpz_poly
) -> LinearRecurrence:
    """Return the recurrence of f = plain + with_root sqrt(under_root).

    It comes from the polynomials r, q, p with q f + p x f' = r.
    """
    common = plain.factors | with_root.factors
    a, b = (part.numerator * multiply_out(common - part.factors) for part in (plain, with_root))
    d, radicand, x = fmpq_poly(multiply_out(common)), fmpq_poly(under_root), fmpq_poly([0, 1])
    # u = d f - a is b times the root, so that scale u' = slope u.
    scale, slope = x * b * radicand, x * (b.derivative() * radicand + b * radicand.derivative() / 2)
    polys = [
        scale * a.derivative() - slope * a,
        scale * d.derivative() - slope * d,
        b * radicand * d,
    ]
    divisor = reduce(fmpq_poly.gcd, polys)
    polys = [poly / divisor for poly in polys]
    denominator = reduce(fmpz.lcm, (poly.denom() for poly in polys))
    source, *multipliers = ((poly * denominator).numer() for poly in polys)
    return LinearRecurrence.from_differential_equation(multipliers, source)
