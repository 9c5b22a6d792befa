"""Checking and printing integers of any length."""

import operator
import reprlib
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeVar

from flint import fmpz

from mexstat.model.errors import InputError

Integer = int | fmpz
T = TypeVar("T")

# Up to here `str` beats a trip through FLINT, and stays below the lowest limit that Python allows.
_QUICK_BITS = 2000
_LARGEST_EXACT_FLOAT = 2**53


def to_decimal(number: Integer | Fraction) -> str:
    """Write an integer or a fraction in full, also past the 4,300 digits that `str` allows.

    Args:
        number: An integer or a Fraction.

    >>> len(to_decimal(10**5000))
    5001
    >>> to_decimal(Fraction(57, 484))
    '57/484'
    """
    if type(number) is int and number.bit_length() < _QUICK_BITS:
        return str(number)
    if isinstance(number, Fraction):
        numerator, denominator = map(fmpz, number.as_integer_ratio())
        return str(numerator) if denominator == 1 else f"{numerator}/{denominator}"
    return str(fmpz(number if isinstance(number, Integer) else operator.index(number)))


def round_down(number: int, digits: int) -> int:
    """Return a number rounded down to `digits` significant digits."""
    unit: int = 10 ** max(len(str(number)) - digits, 0)
    return number // unit * unit


def factorial(n: int) -> fmpz:
    return fmpz.fac_ui(n)  # type: ignore[arg-type]  # python-flint's stub is wrong.


def partition_number(n: int) -> fmpz:
    return fmpz(n).partitions_p() if n >= 0 else fmpz(0)


class _ShortRepr(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        digits = to_decimal(x)
        return digits if len(digits) <= self.maxlong else f"{digits[:12]}...{digits[-12:]}"


def brief(value: object) -> str:
    """Quote a user's value in a message: short, however long or deep the value is."""
    return _ShortRepr().repr(value)


def as_integer(value: Any, floats: bool = True) -> int | None:
    """Return `value` as an int, if it is any library's integer or an integral float."""
    if isinstance(value, float):
        exact = floats and value.is_integer() and abs(value) <= _LARGEST_EXACT_FLOAT
        return int(value) if exact else None
    try:
        return None if isinstance(value, bool) else int(operator.index(value))
    except TypeError:
        return None


def checked_integer(value: Any, what: str, least: int = 0) -> int:
    """Return `value` as a plain int, or raise an InputError in which `what` names it."""
    number = as_integer(value)
    if number is None or number < least:
        raise InputError(f"{what} must be an integer, {least} or more, not {brief(value)}.")
    return number


def integer(value: Any, what: str) -> int:
    """Return `value` as a plain int of either sign, or raise an InputError that names `what`."""
    if (number := as_integer(value)) is None:
        raise InputError(f"{what} must be an integer, not {brief(value)}.")
    return number


def last_true(holds: Callable[[int], bool], limit: int) -> int:
    """Return the largest n <= limit for which `holds(n)`, or -1. `holds` must be monotone."""
    low, high = -1, limit  # `bisect` cannot take a range longer than 2^63.
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if holds(middle) else (low, middle - 1)
    return low


def tree_reduce(operation: Callable[[T, T], T], items: Iterable[T], empty: T) -> T:
    """Combine items in a balanced tree, which is quickest for long numbers."""
    level = list(items)
    while len(level) > 1:
        level = [*map(operation, level[::2], level[1::2]), *level[len(level) // 2 * 2 :]]
    return level[0] if level else empty
