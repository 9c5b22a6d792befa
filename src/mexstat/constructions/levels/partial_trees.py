"""Growing plane trees one level at a time, with a rule on the leaves of each level."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice, pairwise

from flint import fmpz, fmpz_mat

from mexstat.model.integers import Integer
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.series.catalan import catalan_numbers
from mexstat.series.ring import INTEGERS, Ring

# Narrow blocks skip more of the zero triangles, and wide ones multiply faster per entry.
_BLOCK = 48


class Leaves(Enum):
    """Whether a level must have no leaf, must have some, or may have any."""

    NONE = auto()
    SOME = auto()
    ANY = auto()


@dataclass(frozen=True)
class LevelCounts:
    """The trees cut off at one level, counted by the vertices on it and the edges above them."""

    least_above: int
    rows: list[list[Integer]]

    def count(self, vertices: int, above: int) -> Integer:
        row = self.rows[vertices - 1] if vertices <= len(self.rows) else []
        return row[above - self.least_above] if 0 <= above - self.least_above < len(row) else 0

    def entries(self) -> Iterator[tuple[int, int, Integer]]:
        for vertices, row in enumerate(self.rows, start=1):
            for above, ways in enumerate(row, start=self.least_above):
                yield vertices, above, ways


class PartialTrees:
    """All trees with up to `size` edges, cut off below the current level.

    Row k - 1 counts those with k vertices on this level, by the number of edges above them. The
    trees that do not reach this level are counted by the series `_ended`.
    """

    def __init__(self, size: int, room: int, ring: Ring = INTEGERS) -> None:
        """Start on level 1, with at most `room` edges down to it."""
        self._size, self._above, self._ended = size, 0, ring.poly([1])
        self._ring = ring
        self._rows: list[list[Integer]] = [[1, *[0] * (room - k)] for k in range(1, room + 1)]
        self._attachments: dict[Leaves, list[list[fmpz]]] = {}

    @property
    def level_counts(self) -> LevelCounts:
        return LevelCounts(self._above, self._rows)

    def add_level(self, leaves: Leaves, room: int) -> None:
        """Hang the next level below this one, with at most `room` edges in all."""
        # Line up the tops by their number of edges: column c has above + 1 + c of them.
        skewed = [[0] * k + row for k, row in enumerate(self._rows)]
        if leaves is Leaves.SOME:
            self._ended = self._ring.poly()
        if leaves is not Leaves.NONE:
            all_leaves = self._ring.poly([sum(column) for column in zip(*skewed, strict=True)])
            self._ended += all_leaves.left_shift(self._above + 1)
        # A level with a leaf and a child has two vertices, so its column 0 is empty.
        first = int(leaves is Leaves.SOME)
        self._above += 1 + first
        end = first + (max(room - self._above, 0) if skewed else 0)
        # The room may have grown; tops beyond the old room could not be completed.
        skewed = [row + [0] * (end - len(row)) for row in skewed]
        ways = self._attachment_matrix(leaves, end)
        self._rows = [[] for _ in range(first, end)]
        for left, right in pairwise([*range(first, end, _BLOCK), end]):
            parents, children = min(right, len(skewed)), end - left
            attach = fmpz_mat([row[:parents] for row in ways[:children]])
            tops = fmpz_mat([row[left:right] for row in skewed[:parents]])
            for j, block_row in enumerate((attach * tops).tolist()):
                self._rows[j] += self._ring.reduced(block_row[: children - j])

    def _attachment_matrix(self, leaves: Leaves, width: int) -> list[list[fmpz]]:
        """Return the matrix whose entry [j - 1][k - 1] counts the ways to hang j vertices from k.

        It is filled where j + k - 1 <= width.
        """
        if len(self._attachments.setdefault(leaves, [])) < width:
            zero = fmpz(0)
            self._attachments[leaves] = [
                self._ring.reduced(count_attachments(leaves, k, j) for k in range(1, width - j + 2))
                + [zero] * (j - 1)
                for j in range(1, width + 1)
            ]
        return self._attachments[leaves]

    def counts(self) -> list[Integer]:
        """Count the complete trees by their edges, with any subtrees below the current level.

        Each vertex of the level becomes y = x C(x). Since y^2 = y - x, no higher power is needed.
        """
        length = max(self._size + 1 - self._above, 0)
        ring = self._ring
        plain, with_y = ring.poly(), ring.poly()
        for row in reversed(self._rows):
            plain, with_y = -with_y.left_shift(1), plain + with_y + ring.poly(row)
        y = ring.poly([0, *islice(catalan_numbers(), length)])
        reaching = (plain + with_y.mul_low(y, length)).left_shift(self._above)
        return ring.coefficients(reaching + self._ended, self._size + 1)


def count_attachments(leaves: Leaves, parents: int, children: int) -> fmpz:
    """Count the ways to share out ordered children among parents, under the rule on leaves."""
    no_leaf = fmpz.bin_uiui(children - 1, parents - 1)
    if leaves is Leaves.NONE:
        return no_leaf
    every_way = fmpz.bin_uiui(parents + children - 1, children)
    return every_way - no_leaf if leaves is Leaves.SOME else every_way


def adding_levels_cost(
    size: int, widths: tuple[int, int], levels: int, readings: int, ring: Ring
) -> Cost:
    """Estimate the cost of adding levels that narrow evenly from widths[0] to widths[1]."""
    (widest, narrowest), bits = widths, ring.bits(size)
    samples = [narrowest + (widest - narrowest) * (part + 0.5) / 4 for part in range(4)]
    square, cube = (sum(width**power for width in samples) / 4 for power in (2, 3))
    products = Cost(cube / 6 * (2e-9 + bits * 1e-10)) + cost.additions(square * 6, bits)
    reading = cost.additions(square * 2, bits) + cost.series_product(size, 2 * bits)
    held = cost.storage(widest**2 * 2.5, bits * 1.5)
    return (products + Cost(30e-6)) * levels + reading * readings + held + Cost(widest**2 * 0.4e-6)
