"""Writing results. Each format is a module with one `render`, which dispatches on the result."""

import re
from collections.abc import Iterator
from pathlib import Path

from mexstat.formats import notebook  # noqa: F401  # It registers how results display.
from mexstat.formats.reports import Picture
from mexstat.formats.writing import (
    bfile_format,
    csv_format,
    json_format,
    latex_format,
    lookups,  # noqa: F401
    markdown_format,
    oeis_format,
    text,
)
from mexstat.formulas.results import Finding, Written, formats_of
from mexstat.model.errors import InputError, UnsupportedError
from mexstat.model.integers import brief
from mexstat.model.names import choose, in_words, normalise
from mexstat.model.printers import written
from mexstat.model.results import Distribution, Table

_RENDERERS = {
    "text": text.render,
    "csv": csv_format.render,
    "json": json_format.render,
    "latex": latex_format.render,
    "markdown": markdown_format.render,
    "bfile": bfile_format.render,
    "oeis": oeis_format.render,
}
_PICTURES = ["png", "svg", "pdf"]
_BY_ENDING = {
    **{
        f".{name}": name
        for name in ("csv", "json", "markdown", "bfile", "oeis", "sage", *_PICTURES)
    },
    ".tex": "latex",
    ".md": "markdown",
    ".b": "bfile",
    ".gp": "pari",
    ".mpl": "maple",
    ".wl": "mathematica",
}
_BFILE_NAME = re.compile(r"b\d{6}\.txt", re.IGNORECASE)


def formats_for(kind: type) -> list[str]:
    """The formats in which a kind of result can be written."""
    if kind is Picture:
        return _PICTURES
    if issubclass(kind, Finding):
        return formats_of(kind)
    return [name for name, render in _RENDERERS.items() if kind in render.registry]


def choose_format(kind: type, name: str | None, path: Path | None) -> str:
    """The format that was named, or else the one that the file's name implies."""
    if name is None and path:
        name = "bfile" if _BFILE_NAME.fullmatch(path.name) else _BY_ENDING.get(path.suffix.lower())
    if kind is Picture and not (name and path):
        raise InputError(
            "A picture needs a file; give --output one that ends in .png, .svg or .pdf."
        )
    name, offered = "text" if name is None else name, formats_for(kind)
    if normalise(name) in {*_RENDERERS, *_PICTURES, *formats_of(Written)} - set(offered):
        raise UnsupportedError(
            f"This command does not write {normalise(name)}; give --format {in_words(offered)}."
        )
    return choose(name, offered, "format")


def render(result: object, format_name: str, width: int | None = None) -> Iterator[str]:
    """The lines of a result, without their ends. `width` is the terminal's, if there is one."""
    if isinstance(result, Finding):
        return iter([result.format(format_name)])
    return _RENDERERS[format_name](result, width)


@written.register
def _finding(result: Finding, format_name: str) -> str:
    from mexstat.formats.findings import display

    return "\n".join(display.lines(result, format_name))


def export(result: Table | Distribution | Finding, format: str) -> str:
    """Return a table, a distribution or a formula as the command writes it with `--format`.

    >>> from mexstat import Compositions
    >>> print(export(Compositions().distribution(2), "csv"), end="")
    n,mex,count
    2,1,1
    2,2,1
    """
    if not isinstance(result, Table | Distribution | Finding):
        raise InputError(f"Export a table, a distribution or a formula, not {brief(result)}.")
    name = choose(format, formats_for(type(result)), "format for this result")
    return "".join(line + "\n" for line in render(result, name))
