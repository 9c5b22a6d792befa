"""Plots and drawings, as Matplotlib figures. Matplotlib is imported only when one is asked for."""

from typing import TYPE_CHECKING, Any

from mexstat.model.extras import optional
from mexstat.model.ladder import Ladder
from mexstat.model.names import choose
from mexstat.structure import Structure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot(structure: Structure, n: int, kind: str = "distribution", **options: Any) -> "Figure":
    """Plot the distribution of the mex at size n, or its "heatmap" or "mean" over all sizes.

    The options are those of `Structure.distribution`.
    """
    kind = choose(kind, ("distribution", "heatmap", "mean"), "kind of plot")
    optional("matplotlib", "plot", "Plotting")
    from mexstat.formats.pictures import plots

    if kind == "distribution":
        return plots.distribution(structure.distribution(n, **options), structure._definition.shape)
    table = structure.table(n, **options)
    return plots.heatmap(table) if kind == "heatmap" else plots.mean(table)


def draw(structure: Structure, obj: Any, *, start: int = 1, step: int = 1) -> "Figure":
    """Draw an object with its pieces coloured by weight, and mark the missing weight."""
    optional("matplotlib", "plot", "Drawing")
    from mexstat.formats.pictures import drawings

    return drawings.drawing(structure, structure.parse(obj), Ladder(start, step))
