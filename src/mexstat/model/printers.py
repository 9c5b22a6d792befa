"""The hooks by which results print. `formats`, which stands above them, registers the code."""

from functools import singledispatch
from typing import Any


@singledispatch
def written(result: object, format_name: str) -> str:
    """Return a result as text in a named format."""
    raise TypeError(type(result))


@singledispatch
def displayed(result: object, is_rich: bool) -> str:
    """Return a result shortened for a notebook: as HTML or LaTeX if `is_rich`, and else as text."""
    raise TypeError(type(result))


class Displayed:
    """A result that IPython shows shortened."""

    def __init_subclass__(cls) -> None:
        # IPython prefers a class's own __repr__ to an inherited _repr_pretty_.
        cls._repr_pretty_ = Displayed._repr_pretty_  # type: ignore[method-assign]

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """Print the shortened text. IPython would otherwise store the whole `repr` in
        the notebook.
        """
        printer.text(displayed(self, False))
