"""Objects drawn as the field draws them, in units of one cell or step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import to_hex
from matplotlib.patches import Arc, Circle, Patch, Rectangle

from mexstat.formats.pictures.figure import Figure
from mexstat.model.errors import TooLargeError, UnsupportedError
from mexstat.model.ladder import Ladder
from mexstat.structure import Structure
from mexstat.structures.dyck_paths import ascents, peaks
from mexstat.structures.plane_trees import vertices_with_children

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


@dataclass(frozen=True)
class _Canvas:
    axes: Axes
    colours: dict[int, str]
    mex: int
    # Whether the missing weight is small enough to be marked in the picture, and not only named.
    shows_mex: bool

    def cells(self, corners: Sequence[tuple[float, float]], weight: int) -> None:
        squares = [Rectangle(corner, 1, 1) for corner in corners]
        self.axes.add_collection(
            PatchCollection(
                squares, facecolor=self.colours[weight], edgecolor="white", linewidth=0.8
            )
        )

    def dot(self, x: float, y: float, weight: int, radius: float = 0.2) -> None:
        colour = self.colours[weight]
        self.axes.add_patch(
            Circle((x, y), radius, facecolor=colour, edgecolor=_INK, linewidth=0.6, zorder=3)
        )

    def label(self, x: float, y: float, text: object) -> None:
        self.axes.text(x, y, str(text), ha="center", va="center", color=_INK, gid="label")
        self.axes.update_datalim([(x, y - 0.3)])

    def missing_level(self, width: float) -> None:
        if self.shows_mex:
            self.axes.plot([-0.3, width + 0.3], [self.mex] * 2, **_DASHED)


def _ferrers(canvas: _Canvas, parts: Sequence[int]) -> None:
    """The missing part is an empty row in its place."""
    rows = sorted([*parts, *[canvas.mex] * canvas.shows_mex], reverse=True)
    for row, part in enumerate(rows):
        if part == canvas.mex:
            canvas.axes.add_patch(
                Rectangle((0.04, 0.08 - row), part - 0.08, 0.84, fill=False, **_DASHED)
            )
        else:
            canvas.cells([(column, -row) for column in range(part)], part)


def _bars(canvas: _Canvas, entries: Sequence[int]) -> None:
    for column, entry in enumerate(entries):
        canvas.cells([(column, row) for row in range(entry)], entry)
        canvas.label(column + 0.5, -0.5, entry)
    canvas.axes.plot([0, len(entries)], [0, 0], color=_INK, linewidth=0.8)
    canvas.missing_level(len(entries))


def _bars_under_stairs(canvas: _Canvas, entries: Sequence[int]) -> None:
    """The staircase shows the largest entry that each place allows."""
    places = range(len(entries) + 1)
    heights = [min(place, len(entries) - 1) for place in places]
    canvas.axes.step(places, heights, where="post", color=_GREY, linewidth=0.8)
    _bars(canvas, entries)


def _path(canvas: _Canvas, word: str) -> list[int]:
    heights = list(accumulate((1 if step == "U" else -1 for step in word), initial=0))
    canvas.axes.hlines(
        range(max(heights) + 1), 0, len(word), color="#E5E5E5", linewidth=0.6, zorder=0
    )
    canvas.axes.plot(range(len(heights)), heights, color=_INK, linewidth=1.3)
    return heights


def _path_with_peaks(canvas: _Canvas, word: str) -> None:
    for height in range(max(_path(canvas, word)) + 1):
        canvas.label(-0.9, height, height)
    for x, y in peaks(word):
        canvas.dot(x, y, y, radius=0.28)
    canvas.missing_level(len(word))


def _path_with_ascents(canvas: _Canvas, word: str) -> None:
    _path(canvas, word)
    for (x, y), (length, foot) in zip(peaks(word), ascents(word), strict=True):
        ends = [x - length, x], [foot, y]
        canvas.axes.plot(*ends, color=canvas.colours[length], linewidth=4, solid_capstyle="round")


def _arcs(canvas: _Canvas, blocks: Sequence[Sequence[int]]) -> None:
    for block in blocks:
        for left, right in pairwise(block):
            span, colour = right - left, canvas.colours[len(block)]
            arc = Arc(
                (left + span / 2, 0),
                span,
                0.7 * span + 0.3,
                theta2=180,
                color=colour,
                linewidth=1.6,
            )
            canvas.axes.add_artist(arc)
            canvas.axes.update_datalim([(left, 0.35 * span + 0.15)])
        for element in block:
            canvas.dot(element, 0, len(block))
            canvas.label(element, -0.6, element)


def _tree(canvas: _Canvas, tree: str) -> None:
    """Leaves stand one unit apart, and each other vertex midway over its children."""
    families = {vertex: children for vertex, *children in vertices_with_children(tree)}
    leaves, left, depth = dict.fromkeys(families, 1), {1: 0}, {1: 0}
    for vertex, children in reversed(families.items()):
        leaves[vertex] = sum(leaves[child] for child in children) or 1
    for vertex, children in families.items():
        starts = accumulate((leaves[child] for child in children), initial=left[vertex])
        for child, start in zip(children, starts, strict=False):
            left[child], depth[child] = start, depth[vertex] + 1
    x: dict[int, float] = {}
    for vertex, children in reversed(families.items()):
        x[vertex] = (x[children[0]] + x[children[-1]]) / 2 if children else left[vertex]
        canvas.dot(x[vertex], -1.2 * depth[vertex], len(children), radius=0.26)
        for child in children:
            ends = [x[vertex], x[child]], [-1.2 * depth[vertex], -1.2 * depth[child]]
            canvas.axes.plot(*ends, color=_INK, linewidth=0.9)


_PAINTERS: dict[tuple[str, str], Callable[[_Canvas, Any], None]] = {
    ("partitions", "part"): _ferrers,
    ("distinct-partitions", "part"): _ferrers,
    ("odd-partitions", "part"): _ferrers,
    ("compositions", "part"): _bars,
    ("inversion-sequences", "entry"): _bars_under_stairs,
    ("dyck-paths", "peak-height"): _path_with_peaks,
    ("dyck-paths", "ascent"): _path_with_ascents,
    ("set-partitions", "block-size"): _arcs,
    ("plane-trees", "children"): _tree,
}


def _palette(weights: Sequence[int]) -> dict[int, str]:
    """Small weights keep their colours from one drawing to the next."""
    positive = [weight for weight in weights if weight]
    if max(positive, default=0) <= len(_COLOURS):
        return {0: _GREY} | {weight: _COLOURS[weight - 1] for weight in positive}
    shades = colormaps["turbo"].resampled(len(positive) + 2)
    return {0: _GREY} | {weight: to_hex(shades(rank)) for rank, weight in enumerate(positive, 1)}


def drawing(structure: Structure, obj: Any, ladder: Ladder) -> Figure:
    painter = _PAINTERS.get((structure.name, structure.weight_name))
    if painter is None:
        raise UnsupportedError(
            f"mexstat cannot draw {structure.name}; it draws partitions, compositions, inversion "
            "sequences, Dyck paths, set partitions and plane trees."
        )
    if (size := structure.size(obj)) > _LARGEST_SIZE:
        raise TooLargeError(f"An object of size {size} is illegible; stay within {_LARGEST_SIZE}.")
    weights = sorted(set(structure.weights(obj)))
    mex, figure = ladder.first_missing(weights), Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    canvas = _Canvas(axes, _palette(weights), mex, 0 < mex <= max(weights, default=0) + 3)
    painter(canvas, obj)
    _fit(figure, axes, _legend(canvas, weights, structure.weight_name))
    return figure


def _legend(canvas: _Canvas, weights: Sequence[int], title: str) -> int:
    """Returns the number of its rows."""
    shown = sorted([*weights[:_MOST_IN_LEGEND], canvas.mex])
    handles = [
        Patch(fill=False, label=f"{weight} (mex)", **_DASHED)
        if weight == canvas.mex
        else Patch(
            facecolor=canvas.colours[weight], edgecolor=_INK, linewidth=0.5, label=str(weight)
        )
        for weight in shown
    ]
    rows = -(-len(handles) // 9)
    columns = -(-len(handles) // rows)
    # Matplotlib fills a legend column by column.
    ordered = [handle for column in range(columns) for handle in handles[column::columns]]
    canvas.axes.figure.legend(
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
