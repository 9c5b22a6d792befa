"""Inversion sequences, value by value. A state is (the places filled so far, 0).

With d places filled by smaller values, j copies of w go in C(d - w + j, j) ways. The first w places
cannot take w, so a word with d < w is finished.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from flint import fmpz

from mexstat.model.integers import factorial
from mexstat.protocol.sweep import Move, Path, State, Sweep, Vector, Ways
from mexstat.runtime.cost import factorial_bits
from mexstat.runtime.exact_random import ExactRandom

if TYPE_CHECKING:
    from mexstat.series.fields import Field


class ValueSweep(Sweep):
    """Places all entries of one value at a time."""

    def __init__(self, size: int) -> None:
        super().__init__(size, max(size - 1, 0), factorial_bits(size))
        self.shape, self.step_count = (size + 1, 1), size**3 / 6 + size**2

    def bound(self) -> int:
        return int(factorial(self.size))

    def most_pieces(self, weight: int) -> int:
        return self.size - weight

    def least_size_per_piece(self, weight: int) -> int:
        return 1

    def steps(self, state: State, weight: int, pieces: range) -> Iterable[tuple[int, State, Ways]]:
        filled = state[0]
        for used in range(pieces.start, min(pieces.stop, self.size - filled + 1)):
            if used and filled < weight:
                return
            yield used, (filled + used, 0), fmpz.bin_uiui(max(filled - weight, 0) + used, used)

    def size_and_ways(self, state: State) -> tuple[int, Ways]:
        return state[0], 1

    def move(self, field: "Field", weight: int, pieces: range) -> Move | None:
        if pieces == range(1):
            return None
        length = self.size + 1
        ways = field.zeros(length, 2 * length)
        by_count = field.sheared(ways, 1, length)
        by_count[:, :, :1] = field.array([0 in pieces])[..., None]
        counts = slice(pieces.start, min(pieces.stop, length))
        by_count[:, weight:, counts] = field.binomials(length)[:, : length - weight, counts]
        matrix = field.factor(ways[..., :length].swapaxes(1, 2))

        def add(vector: Vector, result: Vector) -> None:
            result += field.matmul(matrix, vector)

        return Move(add, length)

    def move_cost(self) -> tuple[float, float]:
        return self.size**3 * 0.3e-9, 8 * self.size

    def draw_object(self, path: Path, random: ExactRandom) -> tuple[int, ...]:
        """Return a uniform sequence in which each value occurs as often as the path says."""
        word, free = [0] * self.size, list[int]()
        for value in reversed(range(self.size)):
            free.append(value)
            for _ in range(path[value][0]):
                word[free.pop(random.below(len(free)))] = value
        return tuple(word)
