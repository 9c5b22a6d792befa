"""The outcome of comparing a file with our counts."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from mexstat.engine.comparing.count_file import FileCount
from mexstat.engine.comparing.identify import Match
from mexstat.model.integers import to_decimal

_SPREADSHEET_DIGITS = 15


@dataclass(frozen=True)
class Mismatch:
    """The first term of a file that differs from ours."""

    place: str
    index: int
    mex: int | None
    theirs: str
    ours: str

    @property
    def looks_rounded(self) -> bool:
        """Whether the file has our count as a spreadsheet would keep it."""
        kept, length = _SPREADSHEET_DIGITS, len(self.ours)
        if not (len(self.theirs) == length > kept and (self.theirs + self.ours).isdigit()):
            return False
        gap = int(self.theirs[:kept]) - int(self.ours[:kept])
        return gap in (0, 1) and not self.theirs[kept:].strip("0")


@dataclass(frozen=True)
class Comparison:
    """The verdict on a file, with any hints."""

    # What the file was compared with, and how many of its terms.
    subject: str
    compared: int
    difference: Mismatch | None = None
    # If set, adding this to every index makes the file right; with `mex`, for that selection.
    shift: int | None = None
    mex: int | None = None
    notes: Sequence[str] = ()
    statistic: str = "mex"
    # How the first terms agree with ours after all, in another arrangement.
    match: Match | None = None

    @property
    def ok(self) -> bool:
        return self.difference is None


def first_mismatch(terms: Iterable[FileCount], ours: Callable[[FileCount], int]) -> Mismatch | None:
    """Return the first term that differs from ours, if any does."""
    for term in terms:
        if term.count != (count := ours(term)):
            return Mismatch(term.place, term.index, term.mex, *map(to_decimal, (term.count, count)))
    return None
