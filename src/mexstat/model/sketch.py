"""An object as its family draws it, in units of one cell or step, for any format to paint."""

from collections.abc import Iterable
from dataclasses import dataclass, field

Point = tuple[float, float]

INK, FAINT, MISSING = "ink", "faint", "missing"


@dataclass
class Sketch:
    """The shapes of a drawing, coloured by their weights."""

    mex: int
    # Whether the missing weight is small enough to be marked in the picture, and not only named.
    shows_mex: bool
    # Whether its two axes may have different scales.
    may_stretch: bool = True
    # Unit squares by their lower left corners.
    cells: list[tuple[Point, int]] = field(default_factory=list)
    dots: list[tuple[Point, int]] = field(default_factory=list)
    # Small rings that belong to no weight.
    marks: list[Point] = field(default_factory=list)
    lines: list[tuple[list[Point], str | int]] = field(default_factory=list)
    # In one row at the foot of the drawing, or in one column at its left edge.
    labels: list[tuple[Point, int]] = field(default_factory=list)

    def line(self, points: Iterable[Point], style: str | int = INK) -> None:
        self.lines.append((list(points), style))

    def draw_mex_line(self, width: float) -> None:
        """Draw a dashed horizontal line at the height of the mex, if `shows_mex` is set."""
        if self.shows_mex:
            self.line([(-0.3, self.mex), (width + 0.3, self.mex)], MISSING)
