"""Striking one weight at a time out of all words, as matrix products.

State: entry (s, k) is the number of words of k pieces and total weight s, divided by k!.
Step: the factor of a weight w acts along the direction (w, 1), as one triangular Toeplitz matrix.
Cost: N^3 log N in all for each prime.
See "Matrix products modulo primes" in docs/methods/counting.md.
"""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from flint import fmpq

from mexstat.algorithms.matrices import Array, MatrixAlgorithm, block_bounds
from mexstat.constructions.piece_draws import piece_coefficient
from mexstat.model.condition import Condition, total_weight
from mexstat.model.integers import factorial
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked

if TYPE_CHECKING:
    from mexstat.series.fields import Field

# The totals in a block, and its fewest rows. Half of either is a tenth slower at size 600.
_HEIGHT, _FEWEST = 96, 12


class _WordSieve:
    """The numbers of words that meet the condition, less one piece of each required weight."""

    def __init__(self, field: "Field", pieces: Any, top: int) -> None:
        self._field, self._pieces, self._top, length = field, pieces, top, top + 1
        self.least = self.required = 0
        by_pieces = field.zeros(length, 2 * length)
        by_pieces[:, 0, :1] = field.array([1])
        if pieces.pieces_per_weight and not pieces.exponential:
            field.sheared(by_pieces[:, 1:, 1:], 1, top)[:] = field.binomials(length)[:, :top, :top]
            scale = field.exp_coefficients(fmpq(pieces.pieces_per_weight), length)
        else:
            power = field.array(piece_coefficient(pieces, w) if w else 0 for w in range(length))[
                ..., None
            ]
            for precision in (2**bit for bit in range(top.bit_length())):
                times = field.factor(field.toeplitz(power[..., 0]))
                more = min(precision, length - precision)
                rows = field.matmul(times, by_pieces[:, :more, :length].swapaxes(1, 2))
                by_pieces[:, precision : precision + more, :length] = field.reduce(rows).swapaxes(
                    1, 2
                )
                power = field.reduce(field.matmul(times, power))
            scale = field.exp_coefficients(fmpq(1), length)
        # A view below reaches into the zeros at the end of the row before.
        self._words = field.zeros(2 * length + 1, 2 * length + 8)[:, 1:]
        scaled = field.times(field.factor(scale[:, None]), by_pieces[..., :length].swapaxes(1, 2))
        field.reduce(scaled, self._words[:, :length, :length])

    def strike(self, weight: int, is_required: bool) -> None:
        """Keep only the words that have this weight if `is_required`, else those that lack it."""
        from numpy.lib.stride_tricks import as_strided

        field, words = self._field, self._words
        self.least, self.required = self.least + weight * is_required, self.required + is_required
        if (count := (self._top - self.least) // weight + 1) <= 0:
            return
        terms = field.exp_coefficients(-piece_coefficient(self._pieces, weight), count + 1)
        series = -terms[:, 1:] if is_required else terms[:, :-1]
        matrix = field.factor(field.toeplitz(series)[:, None])
        layers, down, across = words.strides
        flat = words.base.reshape(field.layers, -1)
        for top, bottom in reversed(block_bounds(0, count, max(_HEIGHT // weight, _FEWEST))):
            # Entry (r, i, d) has s = r + i weight and k = i + d + 1 - bottom.
            shape = field.layers, weight, bottom, weight * bottom + 1
            start = flat[:, down // across + 1 - bottom :]
            lines = as_strided(start, shape, (layers, down, weight * down + across, across))
            field.multiply(matrix[..., top:bottom, :bottom], lines, lines[:, :, top:])

    def sums(self, factors: Array) -> Array:
        """Return, for each total s, the sum over lengths k of the count times factors[s, k]."""
        least, required, sums = self.least, self.required, self._field.zeros(self._top + 1)
        for top, bottom in block_bounds(0, self._top + 1 - least, 2 * _HEIGHT):
            part = factors[..., least + top : least + bottom, required : required + bottom]
            dots = self._field.dots(part, self._words[:, top:bottom, :bottom])
            sums[:, least + top : least + bottom] = dots
        return self._field.reduce(sums)


class WordMatrices(MatrixAlgorithm[Any]):
    """Counts sequences of any pieces, labelled or not, through `_WordSieve`."""

    divides = True

    def count_bound(self, size: int) -> int:
        return int(max(self._construction.totals(size)))

    def _max_total_weight(self, size: int) -> int:
        """Return the largest total weight of a word of this size."""
        return size

    def _final_factors(self, field: "Field", top: int) -> tuple[Array, Array]:
        """Return the factors that undo the sieve's scaling: by total and length, and by total."""
        orders = field.array(map(factorial, range(top + 1)))
        labels = orders if self._construction.exponential else field.array([1] * (top + 1))
        return orders[:, None].repeat(top + 1, 1), labels

    def _stages(self, field: "Field", size: int, rules: Any, is_table: bool) -> Iterator[Array]:
        """Yield the counts after each weight for a table, and otherwise after the last."""
        top = self._max_total_weight(size)
        sieve = _WordSieve(field, self._construction, top)
        by_pieces, by_size = map(field.factor, self._final_factors(field, top))
        for stage, rule in enumerate(tracked([None, *rules], len(rules) + 1, exponent=0.5)):
            if rule and rule[0]:
                sieve.strike(*rule)
            if is_table or stage == len(rules):
                counts = field.zeros(size + 1)
                sums = field.reduce(field.times(by_size, sieve.sums(by_pieces)))
                if (0, False) not in rules:
                    counts[:, size - top :] = sums
                if self._construction.needs_zero and self._construction.has_empty:
                    counts[:, :1] = field.array([not any(there for _, there in rules[:stage])])
                yield counts

    def counts_with_lowest_rungs(self, field: "Field", size: int, rungs: range) -> Iterator[Array]:
        return self._stages(field, size, [(rung, True) for rung in rungs], True)

    def counts_under_condition(self, field: "Field", size: int, condition: Condition) -> Array:
        return next(self._stages(field, size, condition.requirements(), False))

    def prime_cost(self, size: int, condition: Condition, is_table: bool) -> Cost:
        stages = min(condition.weight_count, size)
        filled = 1 - min(total_weight(condition.present) / (size + 1), 1) / 2
        products = (
            size**3
            * 1.2e-11
            * (math.log(stages + 1) + 3 * (not self._construction.pieces_per_weight))
        )
        passes = size**2 * (12e-9 + stages * 1e-9 * filled)
        return Cost(
            products + passes + (stages + 50) * (size + 100) * 0.1e-6, 110 * (size + 50) ** 2
        )


class TreeMatrices(WordMatrices):
    """Counts trees as words of inner vertices and leaves, by the cycle lemma."""

    def _max_total_weight(self, size: int) -> int:
        return max(size - 1 + self._construction.by_edges, 0)

    def _final_factors(self, field: "Field", top: int) -> tuple[Array, Array]:
        leaves = field.exp_coefficients(fmpq(self._construction.leaves), top + 2)
        labels = self._construction.exponential
        orders = (
            factorial(edges) * factorial(edges + 1 if labels else 0) for edges in range(top + 1)
        )
        return field.toeplitz(leaves[:, 1:]), field.array(orders)
