"""Pieces of layout that several formats share."""

from collections.abc import Iterable, Iterator, Sequence

GAP = "  "


def line(cells: Iterable[str], widths: Iterable[int]) -> str:
    """Return cells flush right in their columns."""
    return GAP.join(cell.rjust(width) for cell, width in zip(cells, widths, strict=False)).rstrip()


def columns(rows: Sequence[Sequence[str]], align: str) -> Iterator[str]:
    """Yield rows in columns as wide as their contents; `align` has '<' or '>' for each."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, align, widths, strict=True)
        yield GAP.join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip()


def column_blocks(widths: Sequence[int], room: int | None, gap: int = len(GAP)) -> Iterator[slice]:
    """Yield the runs of columns that fit side by side."""
    start = used = 0
    for index, width in enumerate(widths):
        used += gap + width
        if room is not None and used > room and index > start:
            yield slice(start, index)
            start, used = index, gap + width
    yield slice(start, len(widths))


def unwritable(result: object, width: int | None) -> Iterator[str]:
    """Raise the error for a kind of result that a format cannot write."""
    raise TypeError(type(result))
