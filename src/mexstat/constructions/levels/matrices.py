"""The levels of Dyck paths from the deepest up, as matrix products.

Going upwards, a rung adds the same levels whatever lies below, so one pass gives every column of a
table.

State: entry (k, s) counts the rows of k trees with s vertices in all.
Step: put a level of roots on top, by one triangular matrix.
Cost: N^3 for each level and prime.
See "Matrix products modulo primes" in docs/methods/counting.md.
"""

import copy
from collections.abc import Iterator
from typing import TYPE_CHECKING

from mexstat.algorithms.matrices import Array, MatrixAlgorithm, block_bounds
from mexstat.constructions.levels.partial_trees import Leaves
from mexstat.model.condition import Condition
from mexstat.protocol.construction import Construction
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.catalan import catalan_numbers

if TYPE_CHECKING:
    from mexstat.series.fields import Field

# From 40 to 64 the time is the same at sizes 300 to 1000.
_BLOCK = 48


class _Forests:
    """The numbers of ordered forests below the current level of a tree, modulo some primes."""

    def __init__(self, field: "Field", size: int) -> None:
        self._field, self._size, length = field, size, size + 2
        # A block spills over the size by less than its width.
        self._forests, self._spare = (field.zeros(length, length + 2 * _BLOCK) for _ in range(2))
        # Taking a root away leaves its children and the other roots.
        by_size = field.zeros(length, length)
        by_size[:, 0, :1] = field.array([1])
        for s in range(1, size + 1):
            field.running_sums(by_size[:, s - 1, s - 1 :: -1], by_size[:, s, s:0:-1])
        self._forests[..., :length] = by_size.swapaxes(1, 2)
        # Entry (k, j): the ways to hang j vertices from k, with any leaves or with none.
        self._any, self._none = field.zeros(length, length), field.zeros(length, 2 * length)
        self._any[:, 1:] = field.binomials(length)[:, :-1]
        field.sheared(self._none[:, 1:, 1:], 1, length)[:] = field.binomials(length)[:, :-1]
        self._any[:, 0, :1] = self._none[:, 0, :1] = field.array([1])
        self._ones = field.zeros(length)[0] + 1
        self._ways: dict[Leaves, Array] = {}
        # No forest is smaller, here and in the spare array.
        self._least = self._stale = 0

    def _matrix(self, leaves: Leaves) -> Array:
        if leaves not in self._ways:
            none = self._none[..., : self._size + 2]
            ways = {Leaves.ANY: self._any, Leaves.NONE: none}.get(leaves)
            ways = self._field.reduce(self._any - none) if ways is None else ways
            self._ways[leaves] = self._field.factor(ways)
        return self._ways[leaves]

    def add_level(self, leaves: Leaves, room: int) -> None:
        """Add a level of roots above the forests, and keep those with up to `room` vertices."""
        field, ways, least = self._field, self._matrix(leaves), self._least
        # Row k moves k places to the right, for its new roots.
        above = field.sheared(self._spare, 1, self._size + 1)
        # The room grows by at most 2 a level, into columns that still hold an earlier one.
        self._spare[..., max(room - 4, 0) : room + 1] = 0
        for left, right in block_bounds(self._stale, room + 1, _BLOCK):
            roots, children = room - left + 1, max(min(right - least + 2, self._size + 2), 1)
            below = self._forests[:, :children, left:right]
            field.multiply(ways[..., :roots, :children], below, above[:, :roots, left:right])
        self._forests, self._spare, self._stale = self._spare, self._forests, max(least - 2, 0)
        if least or leaves is Leaves.SOME:
            self._least += 1 + (least > 0 and leaves is Leaves.SOME)

    def copy(self) -> "_Forests":
        twin = copy.copy(self)
        twin._forests, twin._spare = self._forests.copy(), self._spare.copy()
        return twin

    def counts(self) -> Array:
        """Count the trees of each size whose root has the current forests as its children."""
        size, least, counts = self._size, self._least, self._field.zeros(self._size + 1)
        rows = min(size - least + 3, size + 2)
        self._field.require_exact_sum(rows)
        counts[:, least:] = self._ones[:rows] @ self._forests[:, :rows, least : size + 1]
        return self._field.reduce(counts)


class LevelMatrices(MatrixAlgorithm[Construction]):
    """Counts Dyck paths by peak height through `_Forests`."""

    def count_bound(self, size: int) -> int:
        return int(next(catalan_numbers(size)))

    def counts_with_lowest_rungs(self, field: "Field", size: int, rungs: range) -> Iterator[Array]:
        forests = _Forests(field, size)
        yield forests.counts()
        for index in tracked(range(len(rungs)), len(rungs), exponent=0.3):
            for _ in range(rungs.step - rungs.start if index else 0):
                forests.add_level(Leaves.ANY, size)
            forests.add_level(Leaves.SOME, size)
            top = forests if rungs.start <= rungs.step else forests.copy()
            for level in range(1, rungs.start):
                top.add_level(Leaves.ANY, size)
                if top is not forests and level < rungs.step:
                    forests.add_level(Leaves.ANY, size)
            yield top.counts()

    def counts_under_condition(self, field: "Field", size: int, condition: Condition) -> Array:
        forests, rules = _Forests(field, size), dict(condition.requirements())
        deepest, required = max(condition.present[-1:], default=0), len(condition.present)
        for level in tracked(range(condition.largest, 0, -1), condition.largest):
            required -= rules.get(level, False)
            leaves = {True: Leaves.SOME, False: Leaves.NONE, None: Leaves.ANY}[rules.get(level)]
            # Each level above needs a vertex, and one more for a leaf.
            forests.add_level(leaves, size - (level - 1 + required) * (level <= deepest))
        return forests.counts()

    def prime_cost(self, size: int, condition: Condition, is_table: bool) -> Cost:
        levels, present = condition.largest, condition.present
        narrowest = max(size - (present[-1] + len(present) if present else 0), 0)
        widths = [narrowest + (size - narrowest) * (part + 0.5) / 4 * is_table for part in range(4)]
        if is_table and isinstance(present, range) and present.start > present.step:
            levels += len(present) * present.start
        if levels > max(present[-1:], default=0) + 1 and not is_table:
            widths = [size] * 4
        level = sum(w**3 * 0.8e-11 + w**2 * 1.5e-9 + w * 0.3e-6 + 20e-6 for w in widths) / 4
        return Cost(level * levels + size**2 * 20e-9 + size * 20e-6, 90 * (size + 100) ** 2)
