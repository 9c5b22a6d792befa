"""What a file of counts states, and the numbers in it as people really save them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from flint import fmpz

from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.runtime.limits import MAX_SIZE

Line = tuple[int, str]

GROUPED = re.compile(r"[1-9][0-9]{0,2}([,'_ \u00a0\u2009\u202f\u2019])[0-9]{3}(?:\1[0-9]{3})*+")
_WHOLE = re.compile(r"'?\+?(-?[0-9]+)(?:\.0{1,2})?")
_ROUNDED = re.compile(r"[0-9]+(?:[.,][0-9]+)?[eE][-+]?[0-9]+")


@dataclass(frozen=True)
class Term:
    # Words for where it stands, such as "line 7".
    place: str
    index: int
    # Set in a file that lists counts by size and mex.
    mex: int | None
    count: int


@dataclass(frozen=True)
class CountFile:
    name: str
    terms: Sequence[Term]
    # Whether the indices are known to be sizes. In a b-file they may run along rows.
    is_by_size: bool
    # What the file says of its own question: the structure, the weight and the keywords.
    stated: Mapping[str, Any] = field(default_factory=dict)
    # The sizes of a table that says which rows it has, and its last column if it says so.
    rows: range | None = None
    max_mex: int | None = None
    # The total, mean, variance and shares of a distribution, as written.
    summary: Mapping[str, str | None] = field(default_factory=dict)
    # Sentences on what was passed over.
    notes: Sequence[str] = ()
    # The one that a heading names.
    statistic: str | None = None
    # False where the terms or rows are only numbered by their place, from the first size.
    has_indices: bool = True
    # Whether a term's `mex` is only the number of its column, from 0.
    by_column: bool = False

    @property
    def has_mex(self) -> bool:
        return self.terms[0].mex is not None if self.terms else True


def number(text: str, place: str) -> int:
    text = text.strip()
    if whole := _WHOLE.fullmatch(text):
        return int(fmpz(whole[1]))
    if GROUPED.fullmatch(text):
        return int(fmpz(re.sub("[^0-9]", "", text)))
    if _ROUNDED.fullmatch(text):
        raise rounded(text, place)
    raise InputError(f"{place}: {brief(text)} is not a whole number; mend or remove it.")


def rounded(text: str, place: str) -> InputError:
    return InputError(
        f"{place}: {brief(text)} has been rounded, probably by a spreadsheet; "
        "export the counts again, as text."
    )


def index(text: str, place: str) -> int:
    value = number(text, place)
    if not 0 <= value <= MAX_SIZE:
        raise InputError(f"{place}: {brief(value)} is no size; number the terms from 0 up.")
    return value
