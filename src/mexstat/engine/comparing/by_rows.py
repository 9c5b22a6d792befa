"""Comparing a b-file with a table, whose rows the file does not mark."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, islice

from mexstat.engine.comparing.count_file import CountFile
from mexstat.engine.comparing.shifts import FARTHEST_SHIFT, least_shift
from mexstat.engine.comparing.verdicts import Comparison, first_mismatch
from mexstat.engine.problem import Problem
from mexstat.engine.triangles import WITHOUT_ZERO, padded, row_paddings, triangle_rows
from mexstat.model.errors import TooLargeError

# Up to this size the rows are computed one at a time, since each may cost many times the last.
_ONE_BY_ONE = 24
_WIDEST_GUESSED = 100


@dataclass(frozen=True)
class _RowLayout:
    """One way in which a file may lay out the rows of a table."""

    words: str
    least_width: Callable[[int], int] = lambda size: 1
    # Set if every row is cut to so many terms.
    width: int | None = None
    # Whether rows of residues end where the exact rows do.
    is_exact: bool = False
    skipped: int = 0


class _Rows:
    """The rows of a table, which are computed only when they are read."""

    def __init__(self, problem: Problem, needed: int) -> None:
        self._subject, self._needed = problem.question.subject, needed
        self._tables = cache(problem.table), cache(problem.modulo(None).table)

    def __call__(self, layout: _RowLayout, first: int) -> Iterator[list[int]]:
        modulus, width = self._subject.modulus, layout.width
        last, left = first, self._needed
        while True:
            top = self._subject.scale.rung(width - 1) if width and last > _ONE_BY_ONE else None
            table = self._tables[layout.is_exact](range(first, last + 1), top)
            for size, whole in zip(table.sizes, triangle_rows(table), strict=True):
                row = padded(whole, width or layout.least_width(size))[layout.skipped : width]
                row = row or [0]
                left -= len(row)
                yield [count % modulus for count in row] if modulus else row
            stride = min(left // len(row), last) if last > _ONE_BY_ONE else 1
            first, last = last + 1, last + max(stride, 1)


def _layouts(problem: Problem, file: CountFile) -> Iterator[_RowLayout]:
    """Yield the layouts that the file might have, the usual one first."""
    subject, needed = problem.question.subject, len(file.terms)
    yield _RowLayout("rows")
    widths = list(range(2, min(needed // 2, _WIDEST_GUESSED) + 1))
    if file.rows and not needed % len(file.rows):
        widths.insert(0, needed // len(file.rows))
    for width in dict.fromkeys(widths):
        yield _RowLayout(
            f"rows that end at {subject.statistic} {subject.scale.rung(width - 1)}", width=width
        )
    for words, least_width in row_paddings(problem.construction, subject.ladder).items():
        yield _RowLayout(words, least_width)
    if subject.modulus:
        yield _RowLayout(
            f"rows that end at the largest {subject.statistic} that occurs", is_exact=True
        )
    if not subject.scale.rung(0):
        yield _RowLayout(WITHOUT_ZERO, skipped=1)


def compare_by_rows(problem: Problem, file: CountFile) -> Comparison:
    """Compare a file with the table's rows, trying each way in which rows may be laid out.

    The file's first index is taken as the size of the first row, as in the OEIS.
    """
    offset, needed = file.terms[0].index, len(file.terms)
    rows = _Rows(problem, needed)

    def compared(layout: _RowLayout, first: int) -> Comparison:
        ours = chain.from_iterable(rows(layout, first))
        words = f"{problem.question.table_caption()}, read by {layout.words}"
        return Comparison(words, needed, first_mismatch(file.terms, lambda _: next(ours)))

    def is_whole(layout: _RowLayout) -> bool:
        """Whether the file has exactly the rows that its header comment announces."""
        if not file.rows:
            return True
        ends = islice(rows(layout, offset), min(len(file.rows), needed + 1))
        total = 0
        return all((total := total + len(row)) <= needed for row in ends) and total == needed

    layouts, tried, cut_short = list(_layouts(problem, file)), [], None
    for layout in layouts:
        try:
            tried.append(found := compared(layout, offset))
        except TooLargeError:
            if not (layout.is_exact and tried):
                raise
        if found.ok and is_whole(layout):
            return found
        cut_short = cut_short or (found if found.ok and layout.width is None else None)
    if cut_short:
        return replace(cut_short, notes=["The file does not have the rows that its comment names."])
    shifts = (shift for shift in range(-min(FARTHEST_SHIFT, offset), 3) if shift)
    counts = (term.count for term in file.terms)
    if shift := least_shift(shifts, lambda s: compared(layouts[0], offset + s).ok, counts, 4):
        return replace(tried[0], shift=shift)
    return max(tried, key=lambda one: one.difference.index if one.difference else -1)
