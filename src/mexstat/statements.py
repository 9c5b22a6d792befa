"""`prove`: the verdict on a statement about two series."""

import re
from numbers import Rational
from typing import TYPE_CHECKING, Annotated, Unpack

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
    **keywords: Unpack[kw.Forcing],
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
    """Return both sides, times a power of q if they start below q^0."""
    from mexstat.expressions.parsing.reading import read
    from mexstat.expressions.symbols import power, product, x
    from mexstat.qseries.typed import NegativePowersError, TypedSeries

    sides, lowest = [], 0
    for side in (left, right):
        try:
            sides.append(_series(side))
        except NegativePowersError as error:
            if re.match(r"\s*\[[\d\s*]*n", str(side)):
                raise
            sides.append(TypedSeries(*read(str(side), requested_series)))
            lowest = min(lowest, error.lowest)
    variable = next((side.variable for side in sides if side.variable != "q"), "q")
    if lowest or variable != "q":
        sides = [TypedSeries(product(power(x, -lowest), one.expression), variable) for one in sides]
    return sides[0], sides[1]


def _series(side: _Side) -> "TypedSeries":
    from mexstat.qseries.typed import TypedSeries

    if isinstance(side, str):
        return TypedSeries.read(side, requested_series)
    if not isinstance(side, Rational | QSeries):
        raise InputError(
            f"A side is a QSeries, its text or an exact number, unlike {brief(side)}; "
            "for a structure, give structure.series(...)."
        )
    return (side if isinstance(side, QSeries) else QSeries("0") + side)._series
