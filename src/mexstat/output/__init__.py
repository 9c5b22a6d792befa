"""Writing results. Each format is a module with one `render`, which dispatches on the result."""

from collections.abc import Iterator
from pathlib import Path

from mexstat.analysis.results import Finding, Written, formats_of
from mexstat.errors import UnsupportedError
from mexstat.names import choose, in_words, normalise
from mexstat.output import csv_format, json_format, text

_RENDERERS = {"text": text.render, "csv": csv_format.render, "json": json_format.render}
_BY_ENDING = {".csv": "csv", ".json": "json", ".tex": "latex"}


def formats_for(kind: type) -> list[str]:
    """The formats in which a kind of result can be written."""
    if issubclass(kind, Finding):
        return formats_of(kind)
    return [name for name, render in _RENDERERS.items() if kind in render.registry]


def choose_format(kind: type, name: str | None, path: Path | None) -> str:
    """The format that was named, or else the one that the file's ending implies."""
    if name is None:
        name = _BY_ENDING.get(path.suffix.lower(), "text") if path else "text"
    offered = formats_for(kind)
    if normalise(name) in {*_RENDERERS, *formats_of(Written)} - set(offered):
        raise UnsupportedError(
            f"This command does not write {normalise(name)}; give --format {in_words(offered)}."
        )
    return choose(name, offered, "format")


def render(result: object, format_name: str, width: int | None = None) -> Iterator[str]:
    """The lines of a result, without their ends. `width` is the terminal's, if there is one."""
    if isinstance(result, Finding):
        return iter([result.format(format_name)])
    return _RENDERERS[format_name](result, width)
