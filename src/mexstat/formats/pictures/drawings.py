"""Painting a laid-out drawing with Matplotlib."""

from typing import Any

from matplotlib.collections import PatchCollection
from matplotlib.patches import Circle, Rectangle

from mexstat.formats.pictures.figure import Figure
from mexstat.formats.pictures.layout import FAINT_COLOUR, INK_COLOUR, MISSING_COLOUR, Layout
from mexstat.model.sketch import FAINT, INK, MISSING

_INK = f"#{INK_COLOUR}"
_DASHED: dict[str, Any] = {
    "color": f"#{MISSING_COLOUR}",
    "linestyle": (0, (3, 2)),
    "linewidth": 1.3,
}
_STYLES: dict[str | int, dict[str, Any]] = {
    INK: {"color": _INK, "linewidth": 0.9},
    FAINT: {"color": f"#{FAINT_COLOUR}", "linewidth": 0.6, "zorder": 0},
    MISSING: _DASHED,
}


def paint(layout: Layout) -> Figure:
    figure, sketch = Figure(figsize=(layout.width, layout.height)), layout.sketch
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, layout.width), ylim=(0, layout.height))
    axes.set_axis_off()
    colours = {weight: f"#{colour}" for weight, colour in layout.colours.items()}
    squares = [Rectangle(at, *layout.cell) for at, _ in sketch.cells]
    fills = [colours[w] for _, w in sketch.cells]
    rule = min(8 * min(layout.cell), 1)
    axes.add_collection(
        PatchCollection(squares, facecolors=fills, edgecolors="white", linewidths=rule)
    )
    for points, style in sketch.lines:
        thick = {"linewidth": 1.4 + 16 * layout.radius}
        look: Any = {"color": colours[style], **thick} if isinstance(style, int) else _STYLES[style]
        axes.plot(*zip(*points, strict=True), **look)
    dots = [*((at, colours[w]) for at, w in sketch.dots), *((at, "white") for at in sketch.marks)]
    for at, colour in dots:
        axes.add_patch(Circle(at, layout.radius, fc=colour, ec=_INK, linewidth=0.4, zorder=3))
    for (x, y), length, fill in layout.patches:
        look = {"facecolor": f"#{fill}"} if fill else {"fill": False, **_DASHED}
        axes.add_patch(Rectangle((x, y - 0.065), length, 0.13, **look))
    for gid, texts in (("label", sketch.labels), ("key", layout.words)):
        for (x, y), text in texts:
            centred: Any = {"ha": "center", "va": "center_baseline", "parse_math": False}
            axes.text(x, y, str(text), color=_INK, fontsize=8, gid=gid, **centred)
    return figure
