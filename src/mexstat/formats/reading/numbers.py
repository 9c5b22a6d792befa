"""The numbers in a file of counts, as people really save them."""

import re
from fractions import Fraction

from flint import fmpz

from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.runtime.limits import MAX_SIZE

Line = tuple[int, str]

# A sequence in the OEIS may start a little below 0.
LOWEST_OFFSET = -10

GROUPED = re.compile(r"[1-9][0-9]{0,2}([,'_ \u00a0\u2009\u202f\u2019])[0-9]{3}(?:\1[0-9]{3})*+")
_INTEGER = re.compile(r"'?\+?(-?[0-9]+)(?:\.0{1,2})?")
_FULL_FLOAT = re.compile(r"(?<![\d.])\d\.\d{16,30}[eE]\+\d\d(?!\d)")
_ROUNDED = re.compile(r"[0-9]+(?:[.,][0-9]+)?[eE][-+]?[0-9]+")


def read_int(text: str, place: str) -> int:
    """Read an integer, perhaps with thousands separators. An error names `place`, as "line 3"."""
    text = text.strip()
    if integer := _INTEGER.fullmatch(text):
        return int(fmpz(integer[1]))
    if GROUPED.fullmatch(text):
        return int(fmpz(re.sub("[^0-9]", "", text)))
    if _ROUNDED.fullmatch(text):
        raise rounded_error(text, place)
    raise InputError(f"{place}: {brief(text)} is not an integer; mend or remove it.")


def with_exact_floats(line: str) -> str:
    """Return a line with floats such as 1.0e+02 written as integers, where that is exact."""

    def exact(found: re.Match[str]) -> str:
        value = Fraction(found[0])
        return str(value) if value.denominator == 1 and value < 2**53 else found[0]

    return _FULL_FLOAT.sub(exact, line)


def rounded_error(text: str, place: str) -> InputError:
    """Return the error for a count that has lost digits."""
    return InputError(
        f"{place}: {brief(text)} has been rounded, probably by a spreadsheet; "
        "export the counts again, as text."
    )


def read_index(text: str, place: str, least: int = 0) -> int:
    """Read a size or an offset."""
    value = read_int(text, place)
    if not least <= value <= MAX_SIZE:
        raise InputError(
            f"{place}: {brief(value)} is negative or too large to be a size; "
            "number the terms from 0 up."
        )
    return value
