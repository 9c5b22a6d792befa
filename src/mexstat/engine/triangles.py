"""A table as the OEIS reads it: row after row."""

from collections.abc import Callable, Iterator

from mexstat.model.ladder import Ladder
from mexstat.model.results import Table
from mexstat.protocol.construction import Construction
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import require

WITHOUT_ZERO = "rows without the column for 0"


def triangle_rows(table: Table) -> Iterator[list[int]]:
    """Yield each row up to its largest value, with a term for every value in between.

    A table with `max_mex` does not know its largest values, so its rows all end there.
    """
    scale = table.subject.scale
    width = 1 if table.max_mex is None else scale.count_up_to(table.max_mex)
    if scale.is_signed and (values := table.mex_values):
        terms = min((max(values[-1], width) - min(values[0], 0)) * len(table), 10**18)
        work = Cost(terms * 2e-6, terms * 20)
        require(work, "Rows with a term for every value", "write CSV, which leaves out zeros")
    for row in table:
        least = min([0, *row]) if scale.is_signed else 0
        values = range(least, max(row, default=-1) + 1) if scale.is_signed else list(row)
        negatives = 0 if table.max_mex is None else -least
        yield padded([row.get(value, 0) for value in values], width + negatives)


def padded(row: list[int], width: int) -> list[int]:
    return row + [0] * (width - len(row))


def row_paddings(construction: Construction, ladder: Ladder) -> dict[str, Callable[[int], int]]:
    """Return the OEIS's ways to pad rows with zeros: {description: width of each size's row}."""

    def room(size: int) -> int:
        rungs = construction.fitting_rungs(size, ladder)
        return min(len(rungs) + 1, size + 2)

    return {
        "rows padded with zeros to the room of each size": room,
        "rows padded with zeros to n terms": lambda size: size,
        "rows padded with zeros to n + 1 terms": lambda size: size + 1,
    }
