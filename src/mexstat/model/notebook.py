"""Showing large results in Jupyter and IPython, shortened."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from mexstat.model.integers import to_decimal

T = TypeVar("T")

_MOST_ROWS, _MOST_COLUMNS, _MOST_DIGITS = 24, 12, 30
GAP = "…"


def short_number(number: int) -> str:
    digits = to_decimal(number)
    if len(digits) <= _MOST_DIGITS:
        return digits
    return f"{digits[:6]}{GAP}{digits[-6:]} ({len(digits)} digits)"


def _ends(items: Sequence[T], most: int) -> list[T | None]:
    """None stands for the items left out."""
    return list(items) if len(items) <= most else [*items[: most - 4], None, *items[-3:]]


def grid(
    corner: str, rows: Sequence[int], columns: Sequence[T], cell: Callable[[int, T], str]
) -> list[list[str]]:
    """The headings and the cells that fit a screen."""
    shown = _ends(columns, _MOST_COLUMNS)
    lines = [[corner, *(GAP if column is None else str(column) for column in shown)]]
    for row in _ends(rows, _MOST_ROWS):
        cells = (GAP if row is None or column is None else cell(row, column) for column in shown)
        lines.append([GAP if row is None else to_decimal(row), *cells])
    return lines


class Displayed:
    """A result that says how it looks as a caption and a grid."""

    def __init_subclass__(cls) -> None:
        # IPython prefers a class's own __repr__ to an inherited _repr_pretty_.
        cls._repr_pretty_ = Displayed._repr_pretty_  # type: ignore[method-assign]

    def _display(self) -> tuple[str, list[list[str]]]:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        import html  # Only a notebook pays for this import.

        caption, (headings, *rows) = self._display()
        head = "".join(f"<th>{html.escape(cell)}</th>" for cell in headings)
        body = "".join(
            f"<tr><th>{label}</th>"
            + "".join(f'<td style="white-space:nowrap">{cell}</td>' for cell in cells)
            + "</tr>"
            for label, *cells in rows
        )
        # The class keeps MathJax from reading a dollar sign in a user's name as mathematics.
        return (
            '<table class="tex2jax_ignore mathjax_ignore">'
            f"<caption>{html.escape(caption)}</caption>"
            f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        )

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython would otherwise store the whole `repr` in the notebook."""
        caption, rows = self._display()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ("  ".join(map(str.rjust, row, widths)).rstrip() for row in rows)
        printer.text("\n".join([caption, *lines]))
