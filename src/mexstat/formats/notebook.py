"""How results print themselves: whole, or shortened for Jupyter and IPython."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from mexstat.formats import render
from mexstat.formats.writing.layout import columns
from mexstat.model.integers import to_decimal
from mexstat.model.printers import View
from mexstat.model.ratios import decimal_fraction, decimal_ratio
from mexstat.model.results import Approximation, Distribution, Table

T = TypeVar("T")

_MOST_ROWS, _MOST_COLUMNS, _MOST_DIGITS, _MOST_CHARACTERS = 24, 12, 30, 4000
GAP = "…"


def short_number(number: int) -> str:
    digits = to_decimal(number)
    if len(digits) <= _MOST_DIGITS:
        return digits
    return f"{digits[:6]}{GAP}{digits[-6:]} ({len(digits)} digits)"


def _first_and_last(items: Sequence[T], most: int) -> list[T | None]:
    """Return the first and last few items, with None for those left out."""
    return list(items) if len(items) <= most else [*items[: most - 4], None, *items[-3:]]


def shortened_grid(
    corner: str, rows: Sequence[int], headings: Sequence[T], cell: Callable[[int, T], str]
) -> list[list[str]]:
    """Return the headings and the cells that fit a screen."""
    shown = _first_and_last(headings, _MOST_COLUMNS)
    lines = [[corner, *(GAP if column is None else str(column) for column in shown)]]
    for row in _first_and_last(rows, _MOST_ROWS):
        cells = (GAP if row is None or column is None else cell(row, column) for column in shown)
        lines.append([GAP if row is None else to_decimal(row), *cells])
    return lines


def _table(table: Table) -> tuple[str, list[list[str]]]:
    def cell(size: int, mex: int) -> str:
        return short_number(row[mex]) if mex in (row := table.row(size)) else ""

    caption = table.question.table_caption("by size and")
    return caption, shortened_grid(f"n \\ {table.statistic}", table.sizes, table.mex_values, cell)


def _distribution(counts: Distribution) -> tuple[str, list[list[str]]]:
    total = counts.total

    def cell(mex: int, heading: str) -> str:
        return (
            short_number(counts[mex]) if heading == "count" else decimal_ratio(counts[mex], total)
        )

    subject = counts.subject
    caption = f"{subject}{counts.question.narrowing} of size {counts.size}{subject.on_ladder}"
    if total:
        mean, variance = (decimal_fraction(value, 6) for value in (counts.mean, counts.variance))
        caption += f": mean {mean}, variance {variance}"
    return caption, shortened_grid(counts.statistic, list(counts), ("count", "share"), cell)


def printed(result: Any, how: str | View) -> str:
    """Return a result written in the named format, or shortened for a notebook's `View`."""
    if isinstance(result, Approximation):
        return "\n".join(render(result, "text"))
    if isinstance(result, Table | Distribution):
        return _view_counts(result, how is View.RICH)
    from mexstat.formats.findings import display

    if how is View.SHORT:
        text, rest = str(result), f" ... ({result.status}; print it to see all)"
        return text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + rest
    if isinstance(how, View):
        return display.for_notebook(result) if how is View.RICH else display.bare_formula(result)
    return "\n".join(display.lines(result, how))


def _view_counts(result: Table | Distribution, is_rich: bool) -> str:
    caption, rows = _table(result) if isinstance(result, Table) else _distribution(result)
    if not is_rich:
        return "\n".join([caption, *columns(rows, ">" * len(rows[0]))])
    import html  # Only a notebook pays for this import.

    head = "".join(f"<th>{html.escape(cell)}</th>" for cell in rows[0])
    body = "".join(
        f"<tr><th>{label}</th>"
        + "".join(f'<td style="white-space:nowrap">{cell}</td>' for cell in cells)
        + "</tr>"
        for label, *cells in rows[1:]
    )
    # The class keeps MathJax from reading a dollar sign in a user's name as mathematics.
    return (
        '<table class="tex2jax_ignore mathjax_ignore">'
        f"<caption>{html.escape(caption)}</caption>"
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    )
