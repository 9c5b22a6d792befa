"""The sweep of blank slots as matrix products, for one piece of each weight.

State: entry (k, t) counts the words with k blanks that weigh t if each blank takes the next weight.
Step: filling blanks with that weight keeps t, and then each blank that is left adds 1.
Cost: N^3 in all for each prime.
See "Matrix products modulo primes" in docs/methods/counting.md.
"""

import math
from collections.abc import Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

from mexstat.algorithms.by_conditions import ByConditions
from mexstat.algorithms.matrices import Array, MatrixAlgorithm, block_bounds
from mexstat.constructions.pieces import PieceConstruction
from mexstat.model.condition import Condition
from mexstat.protocol.request import Column
from mexstat.runtime import settings
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked

if TYPE_CHECKING:
    from mexstat.series.fields import Field

# From 48 to 192, either width changes the time by under a tenth at size 2000.
_COLUMNS, _ROWS = 96, 96


class _Blanks:
    """The numbers, modulo some primes, of words in which some letters are still blank."""

    def __init__(self, field: "Field", size: int, fills: bool | None) -> None:
        """Place weight 1: at least once if `fills`, never if it is False, and freely if None."""
        self._field, self._size, self._weight, self._least = field, size, 1, int(fills is True)
        # A block spills over the size by no more than its rows.
        rows, width = size // 2 + 2, size + size // 3 + 8
        self._words, self._spare = field.zeros(rows, width), field.zeros(size // 3 + 2, width)
        # Entry (k, k + j) is C(k + j, k), which keeps k blanks and fills j.
        self._keep = field.zeros(rows, rows)
        choices = field.zeros(size + 2) + field.array([1])
        for k in range(rows - 1):
            self._keep[:, k, k:] = choices[:, : rows - k]
            filled = slice(self._least, 1 if fills is False else size + 1 - 2 * k)
            self._words[:, k, 2 * k :][:, filled] = choices[:, filled]
            choices = choices[:, : max(size - 2 * k, rows - k)]
            field.running_sums(choices, choices)
        self._ways: dict[bool | None, Array] = {}

    def _matrix(self, fills: bool | None) -> Array:
        if fills not in self._ways:
            keep, diagonal = self._keep * (fills is not False), range(self._keep.shape[1])
            keep[:, diagonal, diagonal] = self._field.array([not fills])
            self._ways[fills] = self._field.factor(keep)
        return self._ways[fills]

    def place(self, fills: bool | None) -> None:
        """Fill blanks with the least unused weight: some if `fills`, none if False, any if None."""
        field, size, least, ways = self._field, self._size, self._least, self._matrix(fills)
        weight = self._weight = self._weight + 1
        self._least += weight * (fills is True)
        self._spare[:, : (size - least) // (weight + 1) + 2, : size + 1] = 0
        after = field.sheared(self._spare, 1, size + 1)
        for left, right in block_bounds(least, size + 1, _COLUMNS * (1 + weight // 4)):
            blanks = (right - 1 - least) // weight + 1
            kept = min(blanks, size + 1 - left, (size - least) // (weight + 1) + 1)
            for top, bottom in block_bounds(0, kept, _ROWS):
                words = self._words[:, top:blanks, left:right]
                out = after[:, top:bottom, left:right]
                field.multiply(ways[..., top:bottom, top:blanks], words, out)
        self._words, self._spare = self._spare, self._words

    def counts(self) -> Array:
        """Count the finished words by size, by Horner's rule: a blank is a factor 1 / (1 - x)."""
        field, size, lightest = self._field, self._size, self._weight + 1
        total, largest = field.zeros(size + 1).astype("int64"), 0
        for k in range((size - self._least) // lightest, -1, -1):
            part = total[:, self._least + lightest * k :]
            if largest * part.shape[1] + field.half >= field.room:
                part[:] = field.reduce(part.astype(float))
                largest = field.half
            part.cumsum(-1, out=part)
            part += self._words[:, k, self._least + lightest * k : size + 1].astype("int64")
            largest = largest * part.shape[1] + field.half
        return field.reduce(total.astype(float))


class BlankMatrices(MatrixAlgorithm[PieceConstruction]):
    """Counts compositions through `_Blanks`, with the first columns from inclusion-exclusion."""

    def __init__(self, construction: PieceConstruction, theorem: ByConditions) -> None:
        super().__init__(construction)
        self._theorem = theorem

    def count_bound(self, size: int) -> int:
        return 1 << size

    def call_entries(self, size: int) -> float:
        return max(size**2 / 270, 5000)

    def _early_columns(self, size: int, rungs: range) -> int:
        """Return how many of the first columns are cheaper by inclusion-exclusion."""
        return max(min(size.bit_length() - 4, len(rungs)), 0)

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        early, later = self._early_columns(sizes[-1], rungs), super().count_by_mex(sizes, rungs)
        with settings.Settings().applied():
            first = list(islice(self._theorem.in_ring(self.ring).count_by_mex(sizes, rungs), early))
        return chain(first, islice(later, early, None))

    def counts_with_lowest_rungs(self, field: "Field", size: int, rungs: range) -> Iterator[Array]:
        words, early = _Blanks(field, size, 1 in rungs or None), self._early_columns(size, rungs)
        yield 0 if early else field.array(1 << max(n - 1, 0) for n in range(size + 1))
        for weight in tracked(range(1, rungs[-1] + 1 if rungs else 0), len(rungs), exponent=0.3):
            if weight > 1:
                words.place(weight in rungs or None)
            if weight in rungs:
                yield 0 if rungs.index(weight) + 1 < early else words.counts()

    def counts_under_condition(self, field: "Field", size: int, condition: Condition) -> Array:
        rules = dict(condition.requirements())
        words = _Blanks(field, size, rules.get(1))
        for weight in tracked(range(2, condition.largest + 1), condition.largest, exponent=0.3):
            words.place(rules.get(weight))
        return words.counts()

    def prime_cost(self, size: int, condition: Condition, is_table: bool) -> Cost:
        stages = math.log(min(condition.largest, size) + 1)
        passes = size**2 * (5e-9 + stages * (2e-9 + 1e-9 * is_table))
        calls = size * (10e-6 + 2e-6 * stages) + min(condition.largest, size) * 100e-6
        return Cost((size**3 * 4e-12 + passes + calls) * 0.45, 20 * (size + 100) ** 2)
