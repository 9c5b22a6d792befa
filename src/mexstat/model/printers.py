"""The hook by which results print. The code is in `formats`, which is loaded on demand."""

from enum import Enum, auto
from importlib import import_module
from typing import Any


class View(Enum):
    """A way to show a result in a notebook: as short text, as HTML or LaTeX, or as bare LaTeX."""

    SHORT = auto()
    RICH = auto()
    FORMULA = auto()


def printed(result: object, how: str | View) -> str:
    """Return a result written in the named format, or shortened for a notebook's `View`."""
    return str(import_module("mexstat.formats.notebook").printed(result, how))


class Displayed:
    """A result that IPython shows shortened."""

    def __init_subclass__(cls) -> None:
        # IPython prefers a class's own __repr__ to an inherited _repr_pretty_.
        cls._repr_pretty_ = Displayed._repr_pretty_  # type: ignore[method-assign]

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """Print the shortened text, so that a notebook does not store all of `repr`."""
        printer.text(printed(self, View.SHORT))
