"""What is known in closed form about a construction's pieces and about all its objects."""

import sympy
from sympy import Rational

from mexstat.constructions.pieces import NamedSeriesConstruction, PieceConstruction
from mexstat.constructions.products.labelled_sets import LabelledSetOf
from mexstat.constructions.products.multisets import Unordered
from mexstat.constructions.words.sequences import SequenceOf
from mexstat.constructions.words.trees import TreeOf
from mexstat.formulas.results import DERIVED, GUESSED, Definition, Expr
from mexstat.formulas.symbols import factorial, k, power, product, total, x
from mexstat.model.condition import Condition
from mexstat.model.errors import TooLargeError
from mexstat.protocol.construction import Construction

SHOWN_TERMS = 16
_MOST_SHOWN = 2000


def shown_terms(construction: Construction, condition: Condition) -> int:
    """How far to write a series of pieces, so that a signed sum still shows the first counts."""
    least = construction.least_size(condition.present)
    if least > _MOST_SHOWN:
        raise TooLargeError(
            f"The pieces have no closed form, and these objects start beyond size {_MOST_SHOWN}; "
            "ask for fewer or smaller weights."
        )
    return int(least) + SHOWN_TERMS


def status_of(construction: Construction) -> str:
    """A formula that rests on a fraction fitted to the pieces is only a guess."""
    if isinstance(construction, SequenceOf | TreeOf) and construction.pieces_per_weight is None:
        return GUESSED if construction.rational_pieces else DERIVED
    return DERIVED


def piece_term(construction: PieceConstruction, weight: Expr, variable: Expr = x) -> Expr:
    """The pieces of one weight, which may be symbolic if all weights have equally many."""
    scale = power(factorial(weight), -1) if construction.exponential else 1
    return product(piece_count(construction, weight), power(variable, weight), scale)


def piece_count(construction: PieceConstruction, weight: Expr) -> int:
    constant = construction.pieces_per_weight
    return construction.pieces(int(weight)) if constant is None else constant


def truncated(values: list[Expr], variable: Expr = x) -> Expr:
    """A series by its first terms, with an O term for the rest."""
    terms = (product(value, power(variable, size)) for size, value in enumerate(values))
    return total([*terms, sympy.Order(variable ** len(values))])


def all_objects(
    construction: NamedSeriesConstruction, length: int = SHOWN_TERMS
) -> tuple[Expr, tuple[Definition, ...]]:
    """The series of all objects: an expression, or a symbol with its definition."""
    symbol, remark, count = (
        sympy.Symbol("F"),
        "the series of all objects",
        construction.pieces_per_weight,
    )
    if construction.closed_series:
        value = sympy.sympify(construction.closed_series(x), strict=True)
        if not value.has(sympy.Sum, sympy.Product):
            return value, ()
    elif count is None:
        totals = enumerate(construction.totals(length - 1))
        scale = sympy.factorial if construction.exponential else lambda _: 1
        value = truncated([Rational(int(number), scale(size)) for size, number in totals])
    elif isinstance(construction, Unordered):
        sign = construction.sign
        factor = power(total([1, sign * x**k]), sign * count)
        value = sympy.Product(factor, (k, 1, sympy.oo))
    else:
        pieces = total([product(count, sympy.exp(x)), -count])
        if isinstance(construction, LabelledSetOf):
            return sympy.exp(pieces, evaluate=False), ()
        return power(total([1 + count, product(-count, sympy.exp(x))]), -1), ()
    return symbol, (Definition(symbol, value, remark),)
