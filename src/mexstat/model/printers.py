"""Results are data. `formats`, which stands above them, registers here how they print."""

from functools import singledispatch
from typing import Any


@singledispatch
def written(result: object, format_name: str) -> str:
    raise TypeError(type(result))


@singledispatch
def displayed(result: object, is_rich: bool) -> str:
    """Shortened for a notebook: as HTML or LaTeX if `is_rich`, and otherwise as text."""
    raise TypeError(type(result))


class Displayed:
    def __init_subclass__(cls) -> None:
        # IPython prefers a class's own __repr__ to an inherited _repr_pretty_.
        cls._repr_pretty_ = Displayed._repr_pretty_  # type: ignore[method-assign]

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython would otherwise store the whole `repr` in the notebook."""
        printer.text(displayed(self, False))
