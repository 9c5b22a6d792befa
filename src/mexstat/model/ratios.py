"""Quotients of long integers, to a few digits."""

from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction


def decimal_ratio(numerator: int, denominator: int, digits: int = 6) -> str:
    """Return numerator / denominator to a few digits, even where a float would overflow."""
    working = Context(prec=digits + 12, Emax=MAX_EMAX, Emin=MIN_EMIN)
    dropped = [max(part.bit_length() - 4 * working.prec, 0) for part in (numerator, denominator)]
    ratio = working.divide(numerator >> dropped[0], denominator >> dropped[1])
    value = working.multiply(ratio, working.power(2, dropped[0] - dropped[1]))
    working.prec = digits
    return f"{working.plus(value):g}"


def decimal_fraction(value: Fraction, digits: int = 10) -> str:
    return decimal_ratio(value.numerator, value.denominator, digits)
