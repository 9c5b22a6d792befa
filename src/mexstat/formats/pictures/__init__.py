"""Plots and drawings, as Matplotlib figures. Matplotlib is imported only when one is asked for."""

from functools import partial
from typing import TYPE_CHECKING, Any

from mexstat.formats.pictures.layout import Layout, laid_out
from mexstat.formats.pictures.sizes import Size, inches
from mexstat.formats.reports import Drawing
from mexstat.model.errors import InputError
from mexstat.model.extras import optional
from mexstat.model.ladder import Ladder
from mexstat.model.names import choose
from mexstat.structure import Structure
from mexstat.structures import get_structure
from mexstat.structures.loading import find_structure

if TYPE_CHECKING:
    from mexstat.formats.pictures.figure import Figure


def plot(
    structure: Structure | str,
    n: int,
    kind: str = "distribution",
    *,
    weight: str | None = None,
    size: Size = None,
    title: bool = True,
    **options: Any,
) -> "Figure":
    """Plot the distribution of the mex at size n, or its "heatmap" or "mean" over all sizes.

    The other options are those of `Structure.distribution`.
    """
    structure, lengths = _named(structure, weight), inches(size)
    kind = choose(kind, ("distribution", "heatmap", "mean"), "kind of plot")
    optional("matplotlib", "plot", "Plotting")
    from mexstat.formats.pictures import plots

    if kind == "distribution":
        counts = structure.distribution(n, **options)
        figure = plots.distribution(counts, structure._definition.effective_construction)
    else:
        figure = (plots.heatmap if kind == "heatmap" else plots.mean)(structure.table(n, **options))
    plots.fit(figure, lengths, title)
    return figure


def draw(
    structure: Structure | str,
    obj: Any,
    *,
    start: int = 1,
    step: int = 1,
    weight: str | None = None,
    size: Size = None,
    title: bool = True,
) -> "Figure":
    """Draw an object with its pieces coloured by weight, and mark the missing weight."""
    found = drawing(_named(structure, weight), obj, Ladder(start, step), size, title)
    figure: Figure = found.figure()
    figure.drawing = found
    return figure


def drawing(structure: Structure, obj: Any, ladder: Ladder, size: Size, title: bool) -> Drawing:
    layout = laid_out(structure, structure.parse(obj), ladder, size, title)
    return Drawing(partial(_painted, layout), layout)


def _painted(layout: Layout) -> "Figure":
    optional("matplotlib", "plot", "Drawing")
    from mexstat.formats.pictures.drawings import painted

    return painted(layout)


def _named(structure: Structure | str, weight: str | None) -> Structure:
    if not isinstance(structure, Structure):
        return (
            find_structure(structure, weight)
            if isinstance(structure, str)
            else get_structure(structure)
        )
    if weight is not None:
        raise InputError("A Structure has its weight already; give weight= only with a name.")
    return structure
