"""Writing a laid-out drawing for LaTeX's TikZ."""

from collections.abc import Iterator
from itertools import groupby

from mexstat.formats.escaping import as_document, latex_text
from mexstat.formats.pictures.layout import FAINT_COLOUR, INK_COLOUR, MISSING_COLOUR, Layout
from mexstat.model.sketch import FAINT, INK, MISSING, Point

# In inches, within the margins.
_A4_WIDTH, _A4_HEIGHT = 6.69, 10.0
# TeX's memory holds about ten times as many.
_MOST_CELLS = 2000
_STYLES: dict[str | int, str] = {
    INK: f"mex{INK_COLOUR}, line width=0.9pt",
    FAINT: f"mex{FAINT_COLOUR}, line width=0.6pt",
    MISSING: f"mex{MISSING_COLOUR}, dashed, line width=1.3pt",
}


def _coordinate(point: Point) -> str:
    return f"({point[0]:.3f},{point[1]:.3f})"


def lines(layout: Layout, is_document: bool) -> Iterator[str]:
    """Return a tikzpicture. As a document it also compiles alone."""
    if is_document:
        return as_document([r"\noindent", *_picture(layout)], _paper(layout), "tikz")
    return _picture(layout)


def _paper(layout: Layout) -> str:
    """A4 if the drawing fits it, and otherwise a page of its own size."""
    if layout.width <= _A4_WIDTH and layout.height <= _A4_HEIGHT:
        return "a4paper"
    return f"papersize={{{layout.width + 1.7:.1f}in,{layout.height + 1.9:.1f}in}}"


def _rectangles(layout: Layout) -> Iterator[tuple[Point, Point, int]]:
    """The corner, size and weight of each cell, or of each column of cells if they are many."""
    cells, (wide, high) = layout.sketch.cells, layout.cell
    if len(cells) <= _MOST_CELLS:
        yield from ((corner, layout.cell, weight) for corner, weight in cells)
        return
    for (_, weight), column in groupby(cells, lambda cell: (cell[0][0], cell[1])):
        corners = [corner for corner, _ in column]
        yield min(corners), (wide, high * len(corners)), weight


def _picture(layout: Layout) -> Iterator[str]:
    sketch, colours = layout.sketch, layout.colours
    yield r"\begin{tikzpicture}[x=1in, y=1in, line join=round, font=\footnotesize]"
    used = {*colours.values(), *(fill for *_, fill in layout.patches if fill)}
    for colour in sorted({*used, INK_COLOUR, FAINT_COLOUR, MISSING_COLOUR}):
        yield rf"\definecolor{{mex{colour}}}{{HTML}}{{{colour}}}"
    yield rf"\useasboundingbox (0,0) rectangle {_coordinate((layout.width, layout.height))};"
    rule = f"draw=white, line width={min(8 * min(layout.cell), 1):.2f}pt"
    for at, extent, weight in _rectangles(layout):
        square = f"{_coordinate(at)} rectangle +{_coordinate(extent)}"
        yield rf"\filldraw[fill=mex{colours[weight]}, {rule}] {square};"
    for points, style in sorted(sketch.lines, key=lambda line: line[1] != FAINT):
        thick = f"line width={1.4 + 16 * layout.radius:.1f}pt"
        look = f"mex{colours[style]}, {thick}" if isinstance(style, int) else _STYLES[style]
        yield rf"\draw[{look}] {' -- '.join(map(_coordinate, points))};"
    dots = [(at, f"mex{colours[weight]}") for at, weight in sketch.dots]
    for at, fill in [*dots, *((at, "white") for at in sketch.marks)]:
        circle = f"{_coordinate(at)} circle ({layout.radius:.3f})"
        yield rf"\filldraw[fill={fill}, draw=mex{INK_COLOUR}] {circle};"
    for (x, y), length, shade in layout.patches:
        command = f"fill[mex{shade}]" if shade else f"draw[{_STYLES[MISSING]}]"
        yield rf"\{command} {_coordinate((x, y - 0.065))} rectangle +{_coordinate((length, 0.13))};"
    for at, text in (*sketch.labels, *layout.words):
        yield rf"\node at {_coordinate(at)} {{{latex_text(str(text))}}};"
    yield r"\end{tikzpicture}"
