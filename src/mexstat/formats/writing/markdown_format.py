"""A pipe table under its caption."""

from collections.abc import Iterator
from functools import singledispatch

from mexstat.formats.escaping import markdown_text
from mexstat.formats.writing.layout import unwritable
from mexstat.formats.writing.sheets import Tabular, sheet

render = singledispatch(unwritable)


@render.register
def _tabular(result: Tabular, width: int | None) -> Iterator[str]:
    table = sheet(result)
    count = len(table.headings)
    yield markdown_text(table.caption)
    yield ""
    yield "| " + " | ".join(map(markdown_text, table.headings)) + " |"
    yield "|" + "--:|" * count
    for row in table.rows(slice(0, count)):
        yield "| " + " | ".join([*row, *[""] * (count - len(row))]) + " |"
