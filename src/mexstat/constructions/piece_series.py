"""What is known in closed form about a construction's pieces and about all its objects."""

from collections.abc import Callable, Sequence

import sympy
from sympy import Rational

from mexstat.constructions.pieces import PieceConstruction
from mexstat.expressions.forms import Expr, NamedValue
from mexstat.expressions.symbols import (
    factorial,
    is_long_range,
    over_range,
    power,
    product,
    total,
    x,
)
from mexstat.model.condition import Condition
from mexstat.model.errors import TooLargeError
from mexstat.protocol.construction import Construction

SHOWN_TERMS = 16
_MOST_SHOWN = 2000


def number_of_shown_terms(construction: Construction, condition: Condition) -> int:
    """Return how many terms of the pieces' series to print: a few more than the least size."""
    least = construction.least_size(condition.present)
    if least > _MOST_SHOWN:
        raise TooLargeError(
            "The series of the pieces has no closed form, and this formula would have to list over "
            f"{_MOST_SHOWN} of its terms; ask for a smaller mex, or fewer or smaller weights."
        )
    return int(least) + SHOWN_TERMS


def piece_term(construction: PieceConstruction, weight: Expr, variable: Expr = x) -> Expr:
    """Return the term of one weight in the series of the pieces.

    The weight may be a symbol if all weights have equally many pieces.
    """
    scale = power(factorial(weight), -1) if construction.exponential else 1
    return product(piece_count(construction, weight), power(variable, weight), scale)


def piece_count(construction: PieceConstruction, weight: Expr) -> int:
    """Return the number of pieces of a weight, which may be a number or a symbol."""
    constant = construction.pieces_per_weight
    return construction.pieces(int(weight)) if constant is None else constant


def with_o_term(values: list[Expr], variable: Expr = x) -> Expr:
    """Return a series by its first terms, with an O term for the rest."""
    terms = (product(value, power(variable, size)) for size, value in enumerate(values))
    return total([*terms, sympy.Order(variable ** len(values))])


def series_of_all_objects(
    construction: PieceConstruction, closed: Callable[[int], Expr], length: int = SHOWN_TERMS
) -> tuple[Expr, tuple[NamedValue, ...]]:
    """Return the series of all objects: an expression, or a symbol with its definition.

    `closed(c)` gives it for a construction with c pieces of every weight.
    """
    if construction.closed_series:
        value = sympy.sympify(construction.closed_series(x), strict=True)
    elif construction.pieces_per_weight is not None:
        value = closed(construction.pieces_per_weight)
    else:
        totals = enumerate(construction.totals(length - 1))
        scale = sympy.factorial if construction.exponential else lambda _: 1
        value = with_o_term([Rational(int(number), scale(size)) for size, number in totals])
    return with_symbol_if_long(value, construction.every)


def with_symbol_if_long(value: Expr, every: str = "all") -> tuple[Expr, tuple[NamedValue, ...]]:
    """Return (value, no definitions) if a series is short, and else (F, the definition of F)."""
    if not value.has(sympy.Sum, sympy.Product, sympy.Order):
        return value, ()
    symbol = sympy.Symbol("F")
    return symbol, (NamedValue(symbol, value, f"the series of {every} objects"),)


def prefers_indexed_product(construction: PieceConstruction, weights: Sequence[int]) -> bool:
    """Whether a product over these weights is better written with an index than term by term."""
    return is_long_range(weights) and construction.has_equal_pieces(weights)


def product_over_weights(
    construction: PieceConstruction, weights: Sequence[int], factor: Callable[[Expr], Expr]
) -> Expr:
    """Return the product of a factor over some weights."""
    if prefers_indexed_product(construction, weights):
        return over_range(sympy.Product, weights, factor)
    return product(*(factor(sympy.Integer(weight)) for weight in weights))


def factors_length(construction: PieceConstruction, condition: Condition) -> int:
    """Estimate the printed length of a product with a factor for each weight of the condition."""
    sets = condition.present, condition.absent
    return 30 * sum(
        len(weights) for weights in sets if not prefers_indexed_product(construction, weights)
    )
