"""Objects drawn as the field draws them, in units of one cell or step."""

from collections.abc import Sequence
from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import to_hex
from matplotlib.patches import Circle, Patch, Rectangle

from mexstat.formats.pictures.figure import Figure
from mexstat.model.errors import TooLargeError, UnsupportedError
from mexstat.model.ladder import Ladder
from mexstat.model.sketch import FAINT, INK, MISSING, Sketch
from mexstat.structure import Structure

# Paul Tol's muted scheme, which stays distinct for colour-blind readers.
_COLOURS = (
    "#332288",
    "#88CCEE",
    "#44AA99",
    "#DDCC77",
    "#CC6677",
    "#117733",
    "#AA4499",
    "#999933",
    "#882255",
)
_GREY, _INK, _MISSING = "#BBBBBB", "#222222", "#CC3311"
_DASHED: dict[str, Any] = {"color": _MISSING, "linestyle": (0, (3, 2)), "linewidth": 1.3}
_LARGEST_SIZE = 300
_INCHES_PER_UNIT, _MOST_INCHES = 0.32, 9
_MOST_IN_LEGEND = 24


_STYLES: dict[str | int, dict[str, Any]] = {
    INK: {"color": _INK, "linewidth": 1.1},
    FAINT: {"color": "#DDDDDD", "linewidth": 0.6, "zorder": 0},
    MISSING: _DASHED,
}


def _paint(axes: Axes, sketch: Sketch, colours: dict[int, str]) -> None:
    squares = [
        Rectangle(at, 1, 1, facecolor=colours[w], edgecolor="white") for at, w in sketch.cells
    ]
    if squares:
        axes.add_collection(PatchCollection(squares, match_original=True))
    for at, weight in sketch.dots:
        axes.add_patch(
            Circle(at, 0.26, facecolor=colours[weight], edgecolor=_INK, linewidth=0.6, zorder=3)
        )
    for at in sketch.marks:
        axes.add_patch(Circle(at, 0.2, facecolor="white", edgecolor=_INK, linewidth=0.8, zorder=3))
    for points, style in sketch.lines:
        options = (
            {"color": colours[style], "linewidth": 3} if isinstance(style, int) else _STYLES[style]
        )
        axes.plot(*zip(*points, strict=True), **options)
    for (x, y), text in sketch.labels:
        axes.text(x, y, str(text), ha="center", va="center", color=_INK, gid="label")
        axes.update_datalim([(x, y - 0.3)])


def _palette(weights: Sequence[int]) -> dict[int, str]:
    """Small weights keep their colours from one drawing to the next."""
    positive = [weight for weight in weights if weight]
    if max(positive, default=0) <= len(_COLOURS):
        return {0: _GREY} | {weight: _COLOURS[weight - 1] for weight in positive}
    shades = colormaps["turbo"].resampled(len(positive) + 2)
    return {0: _GREY} | {weight: to_hex(shades(rank)) for rank, weight in enumerate(positive, 1)}


def drawing(structure: Structure, obj: Any, ladder: Ladder) -> Figure:
    if structure._sketcher is None:
        raise UnsupportedError(
            f"mexstat cannot draw {structure.name} by {structure.weight_name}; try 'of'."
        )
    if (size := structure.size(obj)) > _LARGEST_SIZE:
        raise TooLargeError(f"An object of size {size} is illegible; stay within {_LARGEST_SIZE}.")
    weights = sorted(set(structure.weights(obj)))
    mex, figure = ladder.first_missing(weights), Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    sketch, colours = Sketch(mex, 0 < mex <= max(weights, default=0) + 3), _palette(weights)
    structure._sketcher(sketch, obj)
    _paint(axes, sketch, colours)
    _fit(figure, axes, _legend(figure, mex, colours, weights, structure.weight_name))
    return figure


def _legend(
    figure: Figure, mex: int, colours: dict[int, str], weights: Sequence[int], title: str
) -> int:
    """Returns the number of its rows."""
    shown = sorted([*weights[:_MOST_IN_LEGEND], mex])
    handles = [
        Patch(fill=False, label=f"{weight} (mex)", **_DASHED)
        if weight == mex
        else Patch(facecolor=colours[weight], edgecolor=_INK, linewidth=0.5, label=str(weight))
        for weight in shown
    ]
    rows = -(-len(handles) // 9)
    columns = -(-len(handles) // rows)
    # Matplotlib fills a legend column by column.
    ordered = [handle for column in range(columns) for handle in handles[column::columns]]
    figure.legend(
        handles=ordered,
        title=title.replace("-", " "),
        loc="lower center",
        ncols=columns,
        frameon=False,
        fontsize=9,
        title_fontsize=9,
        handlelength=1.1,
        handleheight=1.1,
        handletextpad=0.4,
        columnspacing=1.0,
    )
    return rows


def _fit(figure: Figure, axes: Axes, legend_rows: int) -> None:
    """Size the page to the drawing, with the legend below it."""
    if not axes.has_data():
        axes.update_datalim([(0, 0), (1, 1)])
    box = axes.dataLim.padded(0.5)
    scale = min(_INCHES_PER_UNIT, _MOST_INCHES / max(box.width, box.height))
    legend = figure.legends[0].get_window_extent().width / figure.dpi
    width, below = max(box.width * scale, legend + 0.3), 0.35 + 0.22 * legend_rows
    height = box.height * scale + below
    figure.set_size_inches(width, height)
    share = box.width * scale / width
    axes.set_position(((1 - share) / 2, below / height, share, 1 - below / height))
    axes.set(xlim=tuple(box.intervalx), ylim=tuple(box.intervaly))
    axes.set_axis_off()
    for text in axes.texts:
        text.set_fontsize(min(9, 40 * scale))
