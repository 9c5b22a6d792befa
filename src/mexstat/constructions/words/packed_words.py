"""Inclusion-exclusion for trees at moderate sizes, on the words of their inner vertices.

State: for each total weight, the words of all lengths as the digits of one integer.
Step: the recurrence of the words' rational series, in which a letter is a shift.
Cost: N additions of integers of N^2 bits, for each G_T.
See "Trees" in docs/methods/counting.md.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from operator import add, mul, sub
from typing import Any

from mexstat.algorithms.inclusion_exclusion import Forbidden, InclusionExclusion
from mexstat.model.condition import Condition
from mexstat.model.integers import Integer
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.series.sparse import plus_recurrence_step, terms_of


class PackedWords(InclusionExclusion[Any]):
    """Counts trees as words of child counts, by total and length, with all lengths in one integer.

    Giving each vertex 2^b kinds puts the words of length k into the k-th digit in base 2^b. The
    signed sum is taken on these integers, and only its result is unpacked.

    Vertices with one child are left out and put back on the edges at the end. That halves the
    number of terms and the length of the words.
    """

    name = "packed words"

    def _digit_bytes(self, vertices: int) -> int:
        every_word = self._construction.piece_series(vertices, (1,)).quasi_inverse().expand()
        return max((n.bit_length() for n in islice(every_word, vertices)), default=0) // 8 + 1

    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        digit = 8 * self._digit_bytes(sizes[-1])
        for forbidden in sets:
            pieces = self._construction.piece_series(sizes[-1], forbidden)
            numerator, denominator = terms_of(pieces.numerator), terms_of(-pieces.denominator)
            # The words are 1 / (1 - 2^b pieces); only the empty tree has no leaf.
            words: list[Integer] = []
            for weight in range(0 if 0 in forbidden else sizes[-1]):
                total = plus_recurrence_step(
                    plus_recurrence_step(None, numerator, words) << digit, denominator, words
                )
                words.append(total - denominator[weight] if weight in denominator else total)
            column: list[Integer] = [
                int(self._construction.has_empty),
                *words,
                *[0] * (sizes[-1] - len(words)),
            ]
            yield column[sizes.start :]

    def count_where(self, sizes: range, condition: Condition) -> Column:
        bare = self._counts_without_unary(sizes[-1], _forbid_weight_one(condition))
        if 1 in condition.absent:
            return bare[sizes.start :]
        counts = _subdivided(bare, self._construction.pieces(1))
        return (list(map(sub, counts, bare)) if 1 in condition.present else counts)[sizes.start :]

    def _counts_without_unary(self, last: int, condition: Condition) -> list[Integer]:
        """Count the trees of each size that meet a condition which forbids weight 1."""
        width, leaves = self._digit_bytes(last), self._construction.leaves
        counts: list[Integer] = []
        digits = [slice(-at - width, -at or None) for at in range(0, width * last, width)]
        # places[k] counts the ways to put k inner vertices among the leaves.
        places = [1]
        for size, packed in enumerate(super().count_where(range(last + 1), condition)):
            lengths = size // 2 + 1
            data = int(packed).to_bytes(width * lengths)
            words = map(int.from_bytes, map(data.__getitem__, digits[:lengths]))
            counts.append(sum(map(mul, places, words)) // size if size else packed)
            with_leaf = places if leaves == 1 else [leaves * ways for ways in places]
            places = list(map(add, [*with_leaf, 0], [0, *places[: last // 2]]))
        return counts

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        size = sizes[-1]
        bits = size * self._construction.bits(size) / 10
        passes = size * (self._construction.piece_term_count(size) + weights + 2)
        return cost.additions(passes, bits / 3) + cost.storage(4 * size, bits) + Cost(60e-6)

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        bits = self._construction.bits(sizes[-1]) / 2
        unpacking = cost.multiplications(sizes[-1] ** 2, bits, bits)
        fraction = 0.5 if 1 in condition.present else 1
        return super().condition_cost(sizes, condition) * fraction + unpacking * 0.5


def _forbid_weight_one(condition: Condition) -> Condition:
    present = [weight for weight in condition.present if weight != 1]
    return Condition(present, sorted({1, *condition.absent}))


def _subdivided(counts: list[Integer], kinds: int) -> list[Integer]:
    """Return the counts after a chain of vertices with one child is put above each vertex."""
    result, row = counts[:1], counts[1:]
    while row:
        result.append(row[0])
        row = list(map(add, row if kinds == 1 else [kinds * count for count in row], row[1:]))
    return result
