"""Pieces of layout that several formats share."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction

GAP = "  "


def line(cells: Iterable[str], widths: Iterable[int]) -> str:
    """Cells flush right in their columns."""
    return GAP.join(cell.rjust(width) for cell, width in zip(cells, widths, strict=False)).rstrip()


def columns(rows: Sequence[Sequence[str]], align: str) -> Iterator[str]:
    """Rows in columns as wide as their contents; `align` has '<' or '>' for each."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, align, widths, strict=True)
        yield GAP.join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip()


def approximate(above: int, below: int, digits: int = 6) -> str:
    """above/below to a few digits, also where it or its parts overflow a float."""
    working = Context(prec=digits + 12, Emax=MAX_EMAX, Emin=MIN_EMIN)
    dropped = [max(part.bit_length() - 4 * working.prec, 0) for part in (above, below)]
    ratio = working.divide(above >> dropped[0], below >> dropped[1])
    value = working.multiply(ratio, working.power(2, dropped[0] - dropped[1]))
    working.prec = digits
    return f"{working.plus(value):g}"


def approximate_fraction(value: Fraction, digits: int = 10) -> str:
    return approximate(value.numerator, value.denominator, digits)
