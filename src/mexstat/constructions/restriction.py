"""Taking infinitely many weights out of a construction, which leaves one of the same kind."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import TypeVar

import sympy
from flint import fmpz_poly

from mexstat.constructions.labelled import LabelledConstruction
from mexstat.constructions.pieces import PieceConstruction, ProvedSeries
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import factorial, k, power, product, total
from mexstat.model.condition import Condition
from mexstat.model.errors import TooLargeError
from mexstat.model.number_sets import eventual_period, is_infinite
from mexstat.protocol.formulas import FormulasOf
from mexstat.series.rational import RationalSeries
from mexstat.series.sparse import poly_of

Pieced = TypeVar("Pieced", bound=PieceConstruction)

_MOST_IRREGULAR = 2000


def allowed_weights(absent: Sequence[int]) -> tuple[list[int], list[int], int]:
    """Return the allowed weights as (single ones, the starts of progressions, their step)."""
    start, period = eventual_period(absent)
    if (start := max(start, 1)) + period > _MOST_IRREGULAR:
        raise TooLargeError(
            "The set of absent weights has too large a number or modulus for a formula; "
            "ask for a smaller mex, or use smaller numbers in absent=."
        )
    allowed = [weight for weight in range(1, start + period) if weight not in absent]
    return [w for w in allowed if w < start], [w for w in allowed if w >= start], period


def remove_absent(construction: Pieced, condition: Condition) -> tuple[Pieced, Condition]:
    """Return an equivalent construction and condition that forbid only finitely many weights."""
    if not is_infinite(absent := condition.absent):
        return construction, condition
    rest = construction.with_pieces(lambda w: 0 if w and w in absent else construction.pieces(w))
    rest.every = "all allowed"
    few, firsts, period = allowed_weights(absent)
    if construction.exponential:
        assert isinstance(construction, LabelledConstruction)
        assert isinstance(rest, LabelledConstruction)
        if not firsts or construction.piece_formula:
            pieces = partial(_labelled_pieces, construction, few, firsts, period)
            rest.closed_series = ProvedSeries(lambda x: construction.egf_formula(pieces(x)))
    elif not firsts or construction.pieces_per_weight is not None:
        early, late = (poly_of({w: construction.pieces(w) for w in some}) for some in (few, firsts))
        denominator = poly_of({0: 1, period: -1}) if firsts else fmpz_poly([1])
        common = (numerator := early * denominator + late).gcd(denominator)
        common *= int(common[0])  # Its constant term is 1 or -1.
        rest.rational_pieces = RationalSeries(numerator // common, denominator // common)
    elif construction.rational_pieces is None:
        rest.rational_pieces = None  # A fit would make a guess of what is not labelled as one.
    return rest, Condition(
        condition.present, (0,) if 0 in absent and construction.may_have(0) else ()
    )


class FiniteAbsenceFormulas(FormulasOf[Pieced]):
    """Formulas that need the absent weights to be finitely many."""

    @cached_property
    def finite(self) -> tuple[Pieced, Condition]:
        """An equivalent construction and condition that forbid only finitely many weights."""
        return remove_absent(self.construction, self.condition)


def _labelled_pieces(
    construction: LabelledConstruction, few: list[int], firsts: list[int], period: int, x: Expr
) -> Expr:
    """Return the exponential series of the allowed pieces."""
    terms = [product(construction.pieces(w), power(x, w), power(factorial(w), -1)) for w in few]
    for first in firsts:
        if (count := construction.pieces_per_weight) is not None and first <= period == 2:
            terms += (
                [product(count, sympy.sinh(x))]
                if first == 1
                else [product(count, sympy.cosh(x)), sympy.Integer(-count)]
            )
        elif construction.piece_formula:
            weight = total([period * k, first])
            terms.append(
                sympy.Sum(
                    product(power(x, weight), construction.piece_formula(weight)), (k, 0, sympy.oo)
                )
            )
    return total(sorted(terms, key=lambda term: term.has(x)))
