"""The sweep of every construction whose series is a product, with one factor for each weight.

For words the series is exponential in a second variable, which counts their letters. A state is
(letters, total weight).
"""

import math
from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from flint import fmpq

from mexstat.protocol.sweep import Move, State, Sweep, Vector, Ways

if TYPE_CHECKING:
    from mexstat.series.fields import Field

# A term of a factor: the pieces that it makes, the letters and weight that it adds, its ways.
FactorTerm = tuple[int, int, int, Ways]


class FactorSweep(Sweep):
    """A sweep that multiplies by the factor of each weight, given by its terms."""

    def __init__(self, construction: Any, size: int, letters: int = 0, top: int = -1) -> None:
        super().__init__(size, size if top < 0 else top, construction.bits(size))
        self._construction, self.shape = construction, (letters + 1, self.top + 1)
        self._bands = (size + 1) * (math.log(size + 1) + 1)
        self.step_count = (letters / 2 + 1) * (size + 1) * (self._bands / 2 + size)
        self._last: tuple[int, Sequence[FactorTerm]] = (-1, ())

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_last": (-1, ())}

    @abstractmethod
    def terms(self, weight: int) -> Iterable[FactorTerm]:
        """Yield the terms of this weight's factor that fit, by rising number of pieces."""

    def _terms(self, weight: int, pieces: range) -> Sequence[FactorTerm]:
        if (last := self._last)[0] != weight:
            last = self._last = weight, [term for term in self.terms(weight) if term[3]]
        start, stop = (bisect_left(last[1], (end,)) for end in (pieces.start, pieces.stop))
        return last[1][start:stop]

    def bound(self) -> int:
        return int(max(self._construction.totals(self.size)))

    def most_pieces(self, weight: int) -> int:
        return self.top // weight if weight and self._construction.pieces(weight) else 0

    def least_size_per_piece(self, weight: int) -> int:
        return weight

    def steps(self, state: State, weight: int, pieces: range) -> Iterable[tuple[int, State, Ways]]:
        (k, s), (rows, columns) = state, self.shape
        for used, letters, total, ways in self._terms(weight, pieces):
            if k + letters < rows and s + total < columns:
                yield used, (k + letters, s + total), ways

    def move(self, field: "Field", weight: int, pieces: range) -> Move | None:
        terms, (rows, columns) = self._terms(weight, pieces), self.shape
        if [term[1:] for term in terms] == [(0, 0, 1)]:
            return None
        products = sum(ways != 1 for *_, ways in terms)
        factors: Vector = products and field.factor(field.array(t[3] for t in terms)[:, None])

        def add(vector: Vector, result: Vector) -> None:
            for at, (_, letters, total, ways) in enumerate(terms):
                part = vector[:, : rows - letters, : columns - total]
                if ways != 1:
                    part = field.times(factors[..., at : at + 1], part)
                result[:, letters:, total:] += part

        return Move(add, products + 1)

    def move_cost(self) -> tuple[float, float]:
        entries = self.shape[0] * self.shape[1]
        return entries * (self._bands * 0.25e-9 + self.top * 0.8e-9), 2 * self._bands


def exp_coefficients(rate: fmpq, count: int, repeats: int = 0) -> Iterable[Ways]:
    """Yield the first coefficients of exp(rate x), or of (1 - repeats x)^(-rate / repeats)."""
    value = fmpq(1)
    for used in range(count):
        yield value.numerator if value.denominator == 1 else value
        value = value * (rate + repeats * used) / (used + 1)
