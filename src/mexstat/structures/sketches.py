"""The drawings that several families share."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from mexstat.model.sketch import FAINT, MISSING, Sketch


def ferrers(sketch: Sketch, parts: Sequence[int]) -> None:
    """Draw a Ferrers diagram, with an empty row where a part equal to the mex would be."""
    sketch.may_stretch = False
    for row, part in enumerate(sorted([*parts, *[sketch.mex] * sketch.shows_mex], reverse=True)):
        if part == sketch.mex:
            xs, ys = (0.04, part - 0.04), (0.08 - row, 0.92 - row)
            sketch.line(((xs[i // 2 % 2], ys[(i + 1) // 2 % 2]) for i in range(5)), MISSING)
        else:
            sketch.cells += [((column, -row), part) for column in range(part)]


def rows(sketch: Sketch, parts: Sequence[tuple[int, int | None]]) -> None:
    """Draw a Ferrers diagram from a (length, weight or None) for each row."""
    sketch.may_stretch = False
    for row, (length, weight) in enumerate(parts):
        if weight is None:
            sketch.line([(0, -row), (length, -row), (length, 1 - row), (0, 1 - row), (0, -row)])
        else:
            sketch.cells += [((column, -row), weight) for column in range(length)]


def bars(sketch: Sketch, entries: Sequence[int], weights: Sequence[int] = ()) -> None:
    """Draw a bar for each entry, coloured by `weights`, or by default by its height."""
    for column, entry in enumerate(entries):
        sketch.cells += [((column, row), (weights or entries)[column]) for row in range(entry)]
        sketch.labels.append(((column + 0.5, 0), entry))
    sketch.line([(0, 0), (len(entries), 0)])
    if not weights:
        sketch.draw_mex_line(len(entries))


def path(sketch: Sketch, word: str) -> int:
    """Draw a lattice path, and return its height."""
    heights = list(accumulate(((step == "U") - (step == "D") for step in word), initial=0))
    for height in range(max(heights) + 1):
        sketch.line([(0, height), (len(word), height)], FAINT)
    sketch.line(enumerate(heights))
    return max(heights)


def path_with_peaks(sketch: Sketch, word: str, peaks: Iterable[tuple[int, int]]) -> None:
    """Draw a lattice path with a dot on each peak."""
    sketch.labels += [((0, height), height) for height in range(path(sketch, word) + 1)]
    sketch.dots += [(peak, peak[1]) for peak in peaks]
    sketch.draw_mex_line(len(word))
