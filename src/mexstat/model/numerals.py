"""Integers as people type them in a shell, and as programs print them."""

import re
from fractions import Fraction

from mexstat.model.errors import InputError
from mexstat.model.integers import brief

_DIGITS = r"\d+(?:_\d+)*"
_DECIMAL = re.compile(rf"\+?({_DIGITS}(?:\.\d*)?)(?:[eE]([+-]?\d+))?", re.ASCII)
_POWER = re.compile(rf"(?:({_DIGITS})\*)?({_DIGITS})(?:\^|\*\*)(\d+)", re.ASCII)
_MOST_DIGITS = 1000
_LIST_TYPE = re.compile(
    r"\b(?:Vec|Vecsmall|Col|Mat|Matrix|matrix|Vector|vector|List|array|Table)(?:\[row\])?(?=\()"
    r"|, *dtype=\w+|'[^']*', rows="
)
_TYPED_NUMBER = re.compile(r"\b(?:np\.\w+|mpz|fmpz|Integer)\((-?\d+)\)")


def parse_number(text: str, what: str) -> int:
    """Read 1000000, 1_000_000, 1e6, 10^6 or 2*10^6.

    >>> parse_number("2.5e3", "The size")
    2500
    """
    text = text.strip()
    if decimal := _DECIMAL.fullmatch(text):
        factor, base, exponent = decimal[1], "10", decimal[2] or "0"
    elif power := _POWER.fullmatch(text):
        factor, base, exponent = power[1] or "1", power[2], power[3]
    else:
        raise _not_integer(text, what)
    if len(text) > _MOST_DIGITS or abs(int(exponent)) * len(base) > 2 * _MOST_DIGITS:
        raise InputError(f"{what}, {brief(text)}, has too many digits; give a smaller number.")
    value = Fraction(factor.replace("_", "")) * Fraction(int(base)) ** int(exponent)
    if value.denominator != 1:
        raise _not_integer(text, what)
    return value.numerator


def _not_integer(text: str, what: str) -> InputError:
    return InputError(
        f"{what} must be an integer, 0 or more (such as 30, 1e6 or 10^6), not {brief(text)}."
    )


def without_type_names(text: str) -> str:
    """Return a pasted text without the names of types, such as Vec or np.int64.

    >>> without_type_names("Vecsmall([np.int64(3), 1])")
    '([3, 1])'
    """
    return _LIST_TYPE.sub("", _TYPED_NUMBER.sub(r"\1", text))
