"""`prove`: the verdict on a statement about two series."""

from numbers import Rational
from typing import TYPE_CHECKING, Annotated, Any, Unpack
from warnings import warn

from mexstat.model import keywords as kw
from mexstat.model.declarations import library_keyword
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.signatures import with_keywords
from mexstat.q_series import QSeries
from mexstat.runtime.settings import Settings
from mexstat.structures.requests import requested_series

if TYPE_CHECKING:
    from mexstat.findings.verdicts import Verdict
    from mexstat.qseries.typed import TypedSeries

_Side = QSeries | str | int


@with_keywords
def prove(
    left: Annotated[_Side, library_keyword("A series, its text or a number; or the statement.")],
    right: Annotated[_Side | None, library_keyword("The other side.")] = None,
    modulus: Annotated[int | None, library_keyword("Prove a congruence modulo this.")] = None,
    *,
    to: kw.LastCompared = None,
    **keywords: Unpack[kw.ForceKeywords],
) -> "Verdict":
    """Compare two series, and prove them equal or congruent where that can be done.

    >>> prove("[5n+4] 1/f1 = 5 f5^5/f1^6").certificate.rule
    'valence formula'
    >>> from mexstat import Partitions
    >>> prove(Partitions().series(moment=1), "(-q;q)^2").proved
    True
    """
    from mexstat.engine.comparing.series import compare
    from mexstat.expressions.parsing.statements import sides_of

    if right is None:
        left, right, stated = sides_of(left)
        if stated is not None and modulus not in (None, stated):
            raise InputError("The statement has its own modulus; leave out modulus=.")
        modulus = modulus if stated is None else stated
    with Settings.of(keywords).applied():
        return compare(*_power_series(left, right), modulus, to)


def _power_series(left: _Side, right: _Side) -> tuple["TypedSeries", "TypedSeries"]:
    """Return both sides, divided by any fractional or negative power of q at which they start."""
    from mexstat.expressions.symbols import power, product, x
    from mexstat.qseries.typed import NegativePowersError, TypedSeries

    (one, own), (other, others), lowest = _series(left), _series(right), 0
    sides, fractions = [one, other], [own, others]
    if len({r for side, r in zip(sides, fractions, strict=True) if side.expression != 0}) > 1:
        raise InputError(
            f"The exponents of q are {fractions[0]} modulo 1 on the left, but {fractions[1]} on "
            "the right; if you meant eta(q) without its factor q^(1/24), write E(q)."
        )
    for side in sides:
        try:
            side.validated()
        except NegativePowersError as error:
            lowest = min(lowest, error.lowest)
    variable = next((side.variable for side in sides if side.variable != "q"), "q")
    if max(fractions) and (shift := lowest + max(fractions)):
        warn(f"Both sides were divided by {variable}^({shift}).", stacklevel=2)
    if lowest or variable != "q":
        sides = [TypedSeries(product(power(x, -lowest), s.expression), variable) for s in sides]
    return sides[0], sides[1]


def _series(side: _Side) -> tuple["TypedSeries", Any]:
    """Return a side as a series F and a fraction r, where it is q^r F."""
    from mexstat.qseries.typed import TypedSeries

    if isinstance(side, str):
        return TypedSeries.read_side(side, requested_series)
    if not isinstance(side, Rational | QSeries):
        raise InputError(
            f"Each side must be a QSeries, a series as text or an exact number, not {brief(side)}; "
            "for a structure, give structure.series(...)."
        )
    return (side if isinstance(side, QSeries) else QSeries("0") + side)._series, 0
