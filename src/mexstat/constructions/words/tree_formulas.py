"""Formulas for trees. The generating function is a signed sum of algebraic series."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import islice

import sympy
from flint import fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from mexstat.algorithms.inclusion_exclusion import Forbidden, dense_cost, signed_terms
from mexstat.asymptotics.leading_terms import Growth
from mexstat.constructions.piece_series import number_of_shown_terms, piece_term, with_o_term
from mexstat.constructions.restriction import FiniteAbsenceFormulas
from mexstat.constructions.words import closed_forms, growth
from mexstat.constructions.words.trees import Trees, deriving_cost
from mexstat.expressions import symbols
from mexstat.expressions.forms import Form, NamedValue
from mexstat.expressions.symbols import Root, polynomial, power, product, quotient, total, x, y
from mexstat.model.condition import Condition
from mexstat.model.integers import to_decimal
from mexstat.protocol.formulas import LazyForms, LazyFormula, LazyRecurrence
from mexstat.runtime.cost import power_of_two
from mexstat.series import dense
from mexstat.series.algebraic import tree_recurrence
from mexstat.series.factored import FactoredFraction, factorise, multiply_out
from mexstat.series.rational import RationalSeries
from mexstat.series.recurrence import LinearRecurrence
from mexstat.series.sparse import poly_of

_FIRST_TERMS = 10
# Resultants and their factors are quick up to this degree in y.
_LARGEST_MINIMAL = 20


def allowed_vertices(tree: Trees, pieces: RationalSeries, forbidden: Forbidden) -> RationalSeries:
    """Return phi: the series of the vertices that are not forbidden, by weight."""
    return pieces.plus({0: tree.leaves}).plus({w: -tree.pieces(w) for w in forbidden})


class TreeFormulas(FiniteAbsenceFormulas[Trees]):
    """The formulas for the trees that meet a condition."""

    closed_from = 1

    def generating_functions(self) -> LazyForms:
        tree, condition = self.finite
        pieces = tree.rational_pieces
        length = power_of_two(len(condition.present)) * 12 * (condition.weight_count + 6)
        found = [
            LazyFormula(
                "series",
                length,
                lambda name: _signed_sum(name, tree, pieces, condition),
                work=dense_cost(condition),
            )
        ]
        if pieces is None or len(condition.present) > 2:
            return found
        degrees = (max([0, *forbidden]) + pieces.degree for _, forbidden in _terms(condition))
        if math.prod(max(degree, 2) for degree in degrees) > _LARGEST_MINIMAL:
            return found
        minimal = cache(lambda: _minimal_polynomial(tree, pieces, condition))
        found.append(
            LazyFormula("minimal-polynomial", 1e4, lambda name: _equation(name, minimal()[0]))
        )
        if len(minimal()[0]) <= 3:
            found.insert(0, LazyFormula("radical", 1e3, lambda name: _radical(name, *minimal())))
        return found

    def closed_forms(self) -> LazyForms:
        is_plain = self.construction.pieces_per_weight == 1 and not self.construction.by_edges
        return closed_forms.lazy_forms(self.condition, is_tree=True) if is_plain else ()

    def term_recurrence(self) -> LazyRecurrence | None:
        tree, forbidden = self.finite[0], tuple(self.finite[1].absent)
        if (pieces := tree.rational_pieces) is None:
            return None

        def build(name: str) -> LinearRecurrence:
            if 0 in forbidden:
                return LinearRecurrence({0: fmpz_poly([1])}, fmpz_poly([int(tree.has_empty)]))
            found = tree_recurrence(allowed_vertices(tree, pieces, forbidden))
            if tree.by_edges:
                later = {lag: poly(fmpz_poly([1, 1])) for lag, poly in found.factors.items()}
                return LinearRecurrence(later, found.source.right_shift(1))
            empty_tree = poly_of({lag: int(poly(lag)) for lag, poly in found.factors.items()})
            return LinearRecurrence(found.factors, found.source + empty_tree * int(tree.has_empty))

        degree = min(max(forbidden, default=0), 1e18) + pieces.degree
        return LazyFormula("algebraic", degree**5, build, work=deriving_cost(degree))

    def leading_term(self) -> Growth:
        return growth.tree_growth(*self.finite)


def _terms(condition: Condition) -> list[tuple[int, Forbidden]]:
    """Return the signed sets T, without those that hold 0: a nonempty tree has a leaf."""
    return [(sign, forbidden) for sign, forbidden in signed_terms(condition) if 0 not in forbidden]


def _empty_count(tree: Trees, condition: Condition) -> int:
    return int(tree.has_empty and not tree.by_edges and not condition.present)


def _first_terms(tree: Trees, forbidden: Forbidden, length: int) -> fmpz_poly:
    """Return the first terms of the series y of the trees that are not empty, by their vertices."""
    phi = fmpz_poly(list(islice(tree.phi(length, forbidden).expand(), length)))
    return fmpz_poly([0, *(phi.pow_trunc(n, n)[n - 1] / n for n in range(1, length))])


def _signed_sum(
    name: str, tree: Trees, pieces: RationalSeries | None, condition: Condition
) -> Form:
    summands, definitions, details = [], [], []
    for index, (sign, forbidden) in enumerate(_terms(condition), start=1):
        symbol = sympy.Symbol(f"y{index}")
        if pieces:
            phi = allowed_vertices(tree, pieces, forbidden)
            root = Root(polynomial(phi.denominator.left_shift(1), y), polynomial(phi.numerator, y))
        else:
            inner = map(tree.pieces, range(1, number_of_shown_terms(tree, condition)))
            every = with_o_term([tree.leaves, *inner], y)
            taken = (product(-1, piece_term(tree, w, y)) for w in forbidden)
            root = Root(y, total([*every.args, *taken]))
        first = dense.coefficients(_first_terms(tree, forbidden, _FIRST_TERMS), _FIRST_TERMS)
        digits = [to_decimal(value) for value in first]
        weights = (
            f"without {', '.join(map(str, forbidden))}" if forbidden else f"{tree.every} trees"
        )
        summands.append(product(sign, symbol))
        definitions.append(NamedValue(symbol, root, f"{weights}: {', '.join(digits)}, ..."))
        details.append({"symbol": str(symbol), "sign": sign, "absent": forbidden, "terms": digits})
    expression = total([_empty_count(tree, condition), *summands])
    expression = quotient(expression, x) if tree.by_edges else expression
    return Form(name, expression, tuple(definitions), details={"series": details})


def _minimal_polynomial(
    tree: Trees, pieces: RationalSeries, condition: Condition
) -> tuple[list[fmpz_poly], fmpz_poly]:
    """Return the series' minimal polynomial, a coefficient for each power, and its first terms."""
    ring = fmpz_mpoly_ctx.get(("x", "y", "t"), "lex")
    size, summed, part = ring.gens()

    def at_part(poly: fmpz_poly) -> fmpz_mpoly:
        return ring.from_dict({(0, 0, e): value for e, value in enumerate(poly.coeffs())})

    vanishing = summed - _empty_count(tree, condition)
    for sign, forbidden in _terms(condition):
        phi = allowed_vertices(tree, pieces, forbidden)
        equation = part * at_part(phi.denominator) - size * at_part(phi.numerator)
        vanishing = vanishing.compose(size, summed - sign * part, part).resultant(equation, "t")
    if tree.by_edges:
        vanishing = vanishing.compose(size, size * summed, part)
    candidates, length = [_by_power_of_y(factor) for factor, _ in vanishing.factor()[1]], 16
    # The series is a root of exactly one factor, so enough terms rule out all the others.
    while True:
        length *= 2
        terms = (sign * _first_terms(tree, t, length + 1) for sign, t in _terms(condition))
        series = sum(terms, fmpz_poly([_empty_count(tree, condition)])).right_shift(tree.by_edges)
        candidates = [poly for poly in candidates if not _evaluate(poly, series, length)]
        if len(candidates) <= 1:
            (found,) = candidates
            sign = 1 if found[-1][dense.valuation(found[-1])] > 0 else -1
            return [sign * poly for poly in found], series.truncate(length)


def _by_power_of_y(poly: fmpz_mpoly) -> list[fmpz_poly]:
    rows = [fmpz_poly() for _ in range(poly.degrees()[1] + 1)]
    for (x_power, y_power, _), value in poly.terms():
        rows[y_power][int(x_power)] = value
    return rows


def _evaluate(rows: Sequence[fmpz_poly], series: fmpz_poly, length: int) -> fmpz_poly:
    result = fmpz_poly()
    for row in reversed(rows):
        result = result.mul_low(series, length) + row.truncate(length)
    return result


def _equation(name: str, rows: Sequence[fmpz_poly]) -> Form:
    terms = [
        product(symbols.factored_polynomial(fmpq_poly(row)), power(y, e))
        for e, row in enumerate(rows)
    ]
    details = {"coefficients": [[to_decimal(value) for value in row.coeffs()] for row in rows]}
    return Form(name, total(reversed(terms)), is_equation=True, details=details)


def _radical(name: str, rows: Sequence[fmpz_poly], series: fmpz_poly) -> Form:
    """Return the root, of a polynomial of degree 1 or 2, whose first terms are `series`."""
    if len(rows) == 2:
        value = FactoredFraction.sum([FactoredFraction.of(-rows[0], rows[1])])
        return Form(name, symbols.fraction(value))
    c, b, a = rows
    discriminant = b * b - 4 * a * c
    outside = multiply_out(Counter({f: e // 2 for f, e in factorise(discriminant)[1].items()}))
    # 2a y + b is a square root of the discriminant, and its lowest term says which.
    root = 2 * a * series + b
    scaled = fmpq_poly(outside) * root[dense.valuation(root)] / outside[dense.valuation(outside)]
    inside = fmpq_poly(discriminant) / scaled**2
    radicand = quotient(polynomial(inside.numer()), sympy.Integer(int(inside.denom())))
    radical = product(symbols.factored_polynomial(scaled), power(radicand, sympy.S.Half))
    numerator = total([symbols.factored_polynomial(fmpq_poly(-b)), radical])
    return Form(name, quotient(numerator, symbols.factored_polynomial(fmpq_poly(2 * a))))
