"""A table as the OEIS reads it: row after row."""

from collections.abc import Callable, Iterator

from mexstat.model.ladder import Ladder
from mexstat.model.results import Table
from mexstat.protocol.construction import Construction

WITHOUT_ZERO = "rows without the column for 0"


def triangle_rows(table: Table) -> Iterator[list[int]]:
    """Yield each row up to its largest value. A table cut short does not know that, so it is
    square.
    """
    width = 1 if table.max_mex is None else table.subject.scale.count_up_to(table.max_mex)
    for row in table:
        negatives = sum(value < 0 for value in row) if table.max_mex is not None else 0
        yield padded(list(row.values()), width + negatives)


def padded(row: list[int], width: int) -> list[int]:
    return row + [0] * (width - len(row))


def paddings(construction: Construction, ladder: Ladder) -> dict[str, Callable[[int], int]]:
    """Return the ways in which the OEIS pads rows with zeros: words, and the width for
    each size.
    """

    def room(size: int) -> int:
        rungs = construction.fitting_rungs(size, ladder)
        return min(len(rungs) + 1, size + 2)

    return {
        "rows padded with zeros to the room of each size": room,
        "rows padded with zeros to n terms": lambda size: size,
        "rows padded with zeros to n + 1 terms": lambda size: size + 1,
    }
