"""The size of a picture, as people give it."""

import re
from collections.abc import Sequence

from mexstat.model.errors import InputError
from mexstat.model.integers import brief

# A width, or a width and a height: in inches, or as text with a unit.
FigureSize = float | str | Sequence[float] | None

_INCHES = {"in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4, "pt": 1 / 72.27}
_LENGTH = r"(\d{1,9}(?:\.\d{0,20})?) ?(in|cm|mm|pt)?"


def inches(size: FigureSize) -> list[float]:
    if size is None:
        return []
    text = "x".join(map(str, size)) if isinstance(size, list | tuple) else str(size)
    if found := re.fullmatch(rf"{_LENGTH}(?: ?[x,×] ?{_LENGTH})?", text.strip().lower()):  # noqa: RUF001
        pairs = (found[1], found[2] or found[4]), (found[3], found[4] or found[2])
        lengths = [float(length) * _INCHES[unit or "in"] for length, unit in pairs if length]
        if all(1 <= length <= 30 for length in lengths):
            return lengths
    raise InputError(
        f"{brief(size)} is not a valid picture size; give a width, or a width and a height, from 1 "
        "to 30 inches, such as 5, 5x3 or 12x8cm."
    )
