"""What a file of counts states."""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(slots=True)
class FileCount:
    """One count in a file. A zero that the file leaves out has `line` 0."""

    line: int
    index: int
    # Set in a file that lists counts by size and mex.
    mex: int | None
    count: int

    @property
    def place(self) -> str:
        return f"line {self.line}" if self.line else "no line"


class FileCounts(Sequence[FileCount]):
    """The counts of a file, stored by columns to take a fifth of a list's memory."""

    def __init__(self, terms: Iterable[FileCount] = ()) -> None:
        self._lines, self._indices = array("I"), array("q")
        self._values: list[int | None] = []
        self._counts: list[int] = []
        for term in terms:
            self._lines.append(term.line)
            self._indices.append(term.index)
            self._values.append(term.mex)
            self._counts.append(term.count)

    def __len__(self) -> int:
        return len(self._lines)

    def __iter__(self) -> Iterator[FileCount]:
        return map(FileCount, self._lines, self._indices, self._values, self._counts)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return [self[one] for one in range(len(self))[at]]
        return FileCount(self._lines[at], self._indices[at], self._values[at], self._counts[at])


@dataclass(frozen=True)
class CountFile:
    """The contents of a file of counts: its terms, and what it says that they count."""

    name: str
    terms: Sequence[FileCount]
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
    # What else the text may mean, where that is in doubt.
    other_reading: "CountFile | None" = None

    @property
    def has_mex(self) -> bool:
        return self.terms[0].mex is not None if self.terms else True
