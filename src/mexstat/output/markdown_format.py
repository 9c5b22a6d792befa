"""A pipe table under its caption."""

from collections.abc import Iterator
from functools import singledispatch

from mexstat.escaping import markdown_text
from mexstat.output.sheets import Tabular, sheet


@singledispatch
def render(result: object, width: int | None) -> Iterator[str]:
    raise TypeError(type(result))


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
