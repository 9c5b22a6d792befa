"""Dyck paths as plane trees, level by level. A state is (vertices on the next level, edges).

Of k vertices, j are leaves and the others share i children, in C(k, j) C(i - 1, k - j - 1) ways.
"""

from collections.abc import Iterable
from itertools import islice, pairwise
from typing import TYPE_CHECKING

from flint import fmpz

from mexstat.constructions.levels.sampling import draw_child_counts, path_of_subtrees
from mexstat.protocol.sweep import Move, Path, State, Sweep, Vector, Ways
from mexstat.runtime.exact_random import ExactRandom
from mexstat.series.catalan import catalan_numbers

if TYPE_CHECKING:
    from mexstat.series.fields import Field


class LevelSweep(Sweep):
    """The sweep for Dyck paths: it adds one level at a time, by its number of leaves."""

    def __init__(self, size: int, bits: float) -> None:
        super().__init__(size, size, bits)
        self.shape = (size + 1, size + 1)
        self.step_count = size**5 / 120 + size**3

    def bound(self) -> int:
        return int(next(catalan_numbers(self.size)))

    def most_pieces(self, weight: int) -> int:
        return self.size - weight + 1 if weight else 0

    def least_size_per_piece(self, weight: int) -> int:
        return 1

    def steps(self, state: State, weight: int, pieces: range) -> Iterable[tuple[int, State, Ways]]:
        vertices, edges = state
        if not weight:  # The root is no peak, even of the empty path.
            yield from ((0, (i, i), 1) for i in range(self.size + 1) if 0 in pieces)
            return
        if vertices in pieces:
            yield vertices, (0, edges), 1
        for leaves in range(pieces.start, min(pieces.stop, vertices)):
            choices, inner = fmpz.bin_uiui(vertices, leaves), vertices - leaves
            for i in range(inner, self.size - edges + 1):
                yield leaves, (i, edges + i), choices * fmpz.bin_uiui(i - 1, inner - 1)

    def size_and_ways(self, state: State) -> tuple[int, Ways] | None:
        return None if state[0] else (state[1], 1)

    def move(self, field: "Field", weight: int, pieces: range) -> Move:
        length = self.size + 1
        # A tree that goes on has a vertex on every level so far.
        reach = length - max(weight - 1, 0)
        # choices[q, k] picks the q vertices that have children, and shares[i, q] shares those out.
        choices, shares = field.zeros(reach, 2 * reach), field.zeros(reach, 2 * reach)
        leaves = slice(pieces.start, min(pieces.stop, reach))
        field.sheared(choices, 1, reach)[..., leaves] = field.binomials(length)[:, :reach, leaves]
        field.sheared(shares[:, 1:, 1:], 1, reach)[:] = field.binomials(length)[
            :, : reach - 1, :reach
        ]
        shares[:, 0, :1] = field.array([1])
        ways = field.matmul(field.factor(shares[..., :reach].swapaxes(1, 2)), choices[..., :reach])
        if not weight:
            ways[:, :, :1] = field.array([0 in pieces])[..., None]
        matrix = field.factor(field.reduce(ways))

        def add(vector: Vector, result: Vector) -> None:
            moved = field.zeros(length, 2 * length)
            below = field.matmul(matrix, vector[:, :reach])
            field.sheared(moved[:, :reach], 1, length)[:] = below
            result += moved[..., :length]

        return Move(add, reach)

    def move_cost(self) -> tuple[float, float]:
        return self.size**3 * 1.5e-9 + self.size**4 * 1.5e-11, 12 * self.size

    def draw_object(self, path: Path, random: ExactRandom) -> str:
        subtrees: list[str] = []
        for (leaves, _), (_, (vertices, _)) in pairwise(reversed(path)):
            hanging = iter(subtrees)
            children_of = draw_child_counts(vertices, vertices - leaves, len(subtrees), random)
            subtrees = [path_of_subtrees(islice(hanging, children)) for children in children_of]
        return path_of_subtrees(iter(subtrees))
