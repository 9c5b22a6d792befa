"""A table as the OEIS reads it: row after row."""

from collections.abc import Iterator

from mexstat.results import Table


def triangle_rows(table: Table) -> Iterator[list[int]]:
    """Each row up to its largest mex. A table cut short does not know that, so it is square."""
    ladder = table.subject.ladder
    width = 1 if table.max_mex is None else (table.max_mex - ladder.start) // ladder.step + 1
    for row in table:
        yield [*row.values(), *[0] * (width - len(row))]
