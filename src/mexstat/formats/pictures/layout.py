"""Fitting a sketch to a page: its scales, colours, labels and key, for any painter."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from mexstat.formats.pictures.sizes import FigureSize, inches
from mexstat.model.errors import TooLargeError, UnsupportedError
from mexstat.model.ladder import Ladder
from mexstat.model.sketch import Point, Sketch
from mexstat.structure import Structure

INK_COLOUR, FAINT_COLOUR, MISSING_COLOUR = "222222", "DDDDDD", "CC3311"
# Points of Matplotlib's viridis. Its lightness rises evenly, for grey print and colour blindness.
_RAMP = ("440154", "414487", "2A788E", "22A884", "7AD151", "FDE725")
# More colours than this cannot be told apart, so they get a scale in place of a key.
_MOST_IN_KEY = 9
_LARGEST_SIZE = 300
# In inches.
_UNIT, _WIDEST, _LEAST_HEIGHT, _MARGIN, _KEY_ROW, _LABEL = 0.32, 6.5, 1.8, 0.33, 0.22, 0.15


def shade(fraction: float) -> str:
    place = min(int(fraction * (len(_RAMP) - 1)), len(_RAMP) - 2)
    beyond = fraction * (len(_RAMP) - 1) - place
    pairs = zip(*map(bytes.fromhex, _RAMP[place : place + 2]), strict=True)
    return bytes(round(low + (high - low) * beyond) for low, high in pairs).hex().upper()


@dataclass(frozen=True)
class Layout:
    """A sketch placed on a page. All lengths are inches from its lower left corner."""

    width: float
    height: float
    # Its points are places on the page, and its labels are those that have room.
    sketch: Sketch
    cell: Point
    radius: float
    colours: dict[int, str]
    # The key: patches by corner, width and colour (None for the missing weight), and its words.
    patches: list[tuple[Point, float, str | None]]
    words: list[tuple[Point, str]]


def lay_out(
    structure: Structure, obj: Any, ladder: Ladder, size: FigureSize, title: bool
) -> Layout:
    if structure._sketcher is None:
        raise UnsupportedError(
            f"mexstat cannot draw {structure.name} by {structure.weight_name}; the command 'of' "
            "prints an object's weights and mex."
        )
    if (n := structure.size(obj)) > _LARGEST_SIZE:
        raise TooLargeError(
            f"An object of size {n} is too large to draw legibly; stay within {_LARGEST_SIZE}."
        )
    weights = sorted(set(structure.weights(obj)))
    mex, wanted = ladder.first_missing(weights), inches(size)
    sketch = Sketch(mex, 0 < mex <= max(weights, default=0) + 3)
    structure._sketcher(sketch, obj)
    (left, across), (bottom, up) = _extent(sketch)
    colours, entries = _colours(weights), _key_entries(weights, mex)
    needed = sum(length for _, length in entries) + 0.1
    width = (
        wanted[0]
        if wanted
        else max(min(across * _UNIT + 2 * _MARGIN, _WIDEST), min(needed, _WIDEST))
    )
    heading = structure.weight_name.replace("-", " ") * title
    patches, words, below = _layout_legend(entries, colours, heading, width)
    wide = min((width - 2 * _MARGIN) / across, _UNIT * (3 if wanted else 1))
    if wanted[1:]:
        high = max(wanted[1] - below - 2 * _MARGIN, 0.1) / up
        wide, high = (wide, min(high, 12 * wide)) if sketch.may_stretch else [min(wide, high)] * 2
    else:
        wide = wide if sketch.may_stretch else min(wide, _WIDEST / up)
        high = max(wide, min(_LEAST_HEIGHT / up, _UNIT / 2) * sketch.may_stretch)
        high = min(high, _WIDEST / up)
    height = wanted[1] if wanted[1:] else up * high + below + 2 * _MARGIN
    corner = (width - across * wide) / 2, (height + below - up * high) / 2

    def at(point: Point) -> Point:
        return corner[0] + (point[0] - left) * wide, corner[1] + (point[1] - bottom) * high

    placed = replace(
        sketch,
        cells=[(at(point), weight) for point, weight in sketch.cells],
        dots=[(at(point), weight) for point, weight in sketch.dots],
        marks=list(map(at, sketch.marks)),
        lines=[(list(map(at, points)), style) for points, style in sketch.lines],
        labels=_legible_labels([(at(point), value) for point, value in sketch.labels]),
    )
    radius = max(0.26 * min(wide, high), 0.032)
    return Layout(width, height, placed, (wide, high), radius, colours, patches, words)


def _extent(sketch: Sketch) -> list[tuple[float, float]]:
    """For each axis, where the sketch begins and how far it goes."""
    points = [point for point, _ in (*sketch.cells, *sketch.dots, *sketch.labels)]
    points += [(x + 1, y + 1) for (x, y), _ in sketch.cells]
    points += [point for line, _ in sketch.lines for point in line]
    axes = zip(*points or [(0, 0)], strict=True)
    return [(min(axis), max(max(axis) - min(axis), 0.5)) for axis in axes]


def _colours(weights: list[int]) -> dict[int, str]:
    if len(weights) > _MOST_IN_KEY:
        return {w: shade((w - weights[0]) / (weights[-1] - weights[0])) for w in weights}
    return {w: shade((rank + 0.3) / (len(weights) - 0.4)) for rank, w in enumerate(weights)}


def _legible_labels(labels: list[tuple[Point, int]]) -> list[tuple[Point, int]]:
    """Return the labels moved clear of the drawing, leaving out those that would collide."""
    if not labels:
        return []
    labels = sorted(labels)
    is_upright = len(labels) > 1 and labels[0][0][0] == labels[1][0][0]
    room = min(
        (abs(b[is_upright] - a[is_upright]) for (a, _), (b, _) in pairwise(labels)), default=1
    )
    needed = _LABEL if is_upright else 0.04 + 0.07 * len(str(max(value for _, value in labels)))
    every = next(step for step in (1, 2, 5, 10, 20, 50, 100, 10**9) if step * room >= needed)
    if every > 1 and any(b != a + 1 for (_, a), (_, b) in pairwise(labels)):
        return []
    dx, dy = (-0.13, 0) if is_upright else (0, -0.17)
    return [((x + dx, y + dy), value) for (x, y), value in labels if not value % every]


def _key_entries(weights: list[int], mex: int) -> list[tuple[int | list[int] | str, float]]:
    """Return the entries of the drawing's key, each with its width."""
    missing = f"{mex} (mex)", 0.72 + 0.07 * len(str(mex))
    if len(weights) > _MOST_IN_KEY:
        return [([weights[0], weights[-1]], 1.9), missing]
    listed = [(weight, 0.3 + 0.07 * len(str(weight))) for weight in weights]
    below = sum(weight < mex for weight in weights)
    return [*listed[:below], missing, *listed[below:]]


def _layout_legend(
    entries: list[tuple[Any, float]], colours: dict[int, str], heading: str, width: float
) -> tuple[list[tuple[Point, float, str | None]], list[tuple[Point, str]], float]:
    """Return the key's centred rows at the foot of the page, and their height."""
    rows: list[list[tuple[Any, float]]] = [[]]
    for entry in entries:
        if rows[-1] and sum(length for _, length in rows[-1]) + entry[1] > width:
            rows.append([])
        rows[-1].append(entry)
    patches: list[tuple[Point, float, str | None]] = []
    words = [((width / 2, _KEY_ROW * (len(rows) + 0.6)), heading)] if heading else []
    for number, row in enumerate(reversed(rows)):
        x, y = (width - sum(length for _, length in row)) / 2 + 0.06, _KEY_ROW * (number + 0.6)
        for what, length in row:
            if isinstance(what, list):
                patches += [((x + 0.2 + i * 0.05, y), 0.05, shade(i / 23)) for i in range(24)]
                words += [((x + 0.07, y), str(what[0])), ((x + 1.53, y), str(what[1]))]
            else:
                patches.append(((x, y), 0.13, None if isinstance(what, str) else colours[what]))
                words.append(((x + 0.04 + length / 2, y), str(what)))
            x += length
    return patches, words, _KEY_ROW * (len(rows) + bool(heading))
