"""Writing results. Each format is a module with one `render`, which dispatches on the result."""

import re
import warnings
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from mexstat.findings.base import SYSTEMS, Finding
from mexstat.formats.reports import CountSequence, Drawing, Picture
from mexstat.formats.writing.layout import unwritable
from mexstat.model.errors import InputError, UnsupportedError
from mexstat.model.integers import brief
from mexstat.model.names import choose, in_words, normalise
from mexstat.model.results import Approximation, Distribution, Table

_FORMATS = ["text", "csv", "tsv", "json", "latex", "markdown", "bfile", "oeis"]
PICTURES = ["png", "svg", "pdf"]
_BY_ENDING = {
    **{
        f".{name}": name
        for name in ("csv", "tsv", "tikz", "json", "markdown", "bfile", "oeis", "sage", *PICTURES)
    },
    ".tex": "latex",
    ".md": "markdown",
    ".b": "bfile",
    ".gp": "pari",
    ".mpl": "maple",
    ".wl": "mathematica",
}
_ALIASES = {"tex": "latex", "md": "markdown", "b-file": "bfile", "gp": "pari", "txt": "text"}
# Other programs will expect more than text of these.
_FOREIGN = re.compile(
    r"\.(xls[xm]?|ods|numbers|html?|docx?|odt|rtf|xml|ya?ml|ipynb|parquet|gz|zip|jpe?g|gif|eps)"
)
_BFILE_NAME = re.compile(r"b\d{6}\.txt", re.IGNORECASE)


def _renderer(name: str) -> Any:
    """Return the `render` of a format, whose module is loaded only now."""
    return import_module(
        f"mexstat.formats.writing.{name}" + ("_format" if name != "text" else "")
    ).render


def formats_for(kind: type) -> list[str]:
    """Return the formats in which a kind of result can be written."""
    if issubclass(kind, Picture):
        return [*PICTURES, *(["tikz", "latex"] if kind is Drawing else [])]
    if issubclass(kind, Finding):
        return list(kind.formats)
    return [name for name in _FORMATS if _can_write(kind, name)]


def _can_write(kind: type, name: str) -> bool:
    return name in _FORMATS and _renderer(name).dispatch(kind) is not unwritable


def choose_format(kind: type, name: str | None, path: Path | None) -> str:
    """The format that was named, or else the one that the file's name implies."""
    if name is None and path:
        name = "bfile" if _BFILE_NAME.fullmatch(path.name) else _BY_ENDING.get(path.suffix.lower())
    name = name and _ALIASES.get(normalise(name), name)
    if issubclass(kind, Picture) and (name is None or (name in PICTURES and not path)):
        raise InputError(
            "A picture needs a file; give --output one that ends in .png, .svg or .pdf."
        )
    if name is None and path and _FOREIGN.fullmatch(path.suffix.lower()):
        advice = f"--format takes {in_words(formats_for(kind))}"
        warnings.warn(
            f"mexstat does not write {path.suffix}, so {path} gets plain text; {advice}.",
            stacklevel=1,
        )
    if _can_write(kind, name := "text" if name is None else name):
        return name
    offered = formats_for(kind)
    if normalise(name) in {*_FORMATS, *PICTURES, "tikz", *SYSTEMS} - set(offered):
        raise UnsupportedError(
            f"This command does not write {normalise(name)}; give --format {in_words(offered)}."
        )
    return choose(name, offered, "format")


def render(result: object, format_name: str, width: int | None = None) -> Iterator[str]:
    """The lines of a result, without their ends. `width` is the terminal's, if there is one."""
    if isinstance(result, Finding):
        return iter([result.format(format_name)])
    if isinstance(result, Drawing):
        from mexstat.formats.pictures import tikz

        return tikz.lines(result.layout, is_document=format_name == "latex")
    if not _can_write(type(result), format_name):
        raise UnsupportedError(
            f"This result cannot be written in the format {format_name}; "
            "give --format text or json."
        )
    lines: Iterator[str] = _renderer(format_name)(result, width)
    return lines


def export(result: Any, format: str, *, first: int | None = None) -> str:
    """Return the text that the command writes for a result with this `--format`.

    Args:
        result: A table, a distribution, a formula, a drawing, or counts.
        format: Such as "csv" or "latex". Counts cannot be written as "json" or "oeis".
        first: The size at which a plain list begins; by default 0.

    >>> from mexstat import Compositions
    >>> print(export(Compositions().distribution(2), "csv"), end="")
    n,mex,count
    2,1,1
    2,2,1
    """
    if isinstance(result, list | tuple) and result:
        result = CountSequence.of(result, first)
    elif first is not None:
        raise InputError("Only a list of counts takes first=; leave it out.")
    result = getattr(result, "drawing", result)
    if not isinstance(
        result, Table | Distribution | Approximation | Finding | CountSequence | Drawing
    ):
        raise InputError(
            f"Export a table, counts, a distribution, a formula or a drawing, not {brief(result)}."
        )
    offered = [name for name in formats_for(type(result)) if name not in PICTURES]
    alias = _ALIASES.get(normalise(format), format) if isinstance(format, str) else format
    name = choose(alias, offered, "format for this result")
    return "".join(line + "\n" for line in render(result, name))
