"""Exact arithmetic in arrays of doubles, modulo several small primes at once.

An array's first axis runs over the primes. A reduced entry is an integer of size at most `half`,
and every sum stays below 2^53, so it is exact in any order of summation, with or without FMA.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from flint import fmpq
from numpy.lib.stride_tricks import as_strided

from mexstat.model.integers import Integer

Array = Any
EXACT = 2**53


class Field:
    _binomials = np.zeros(0)

    def __init__(self, primes: Sequence[int]) -> None:
        self.moduli, self.layers = primes, len(primes)
        self._primes = np.array(primes, float)
        # a/p is found to within 2/p, so a - p rint(a/p) is at most p/2 + 2.
        self.half = max(primes) // 2 + 3

    def check_sum(self, terms: int) -> None:
        """Of so many products of reduced entries. One more covers the step that reduces it."""
        assert (terms + 1) * self.half**2 < EXACT, "A sum could be rounded."

    def zeros(self, *shape: int) -> Array:
        return np.zeros((self.layers, *shape))

    def array(self, values: Iterable[Integer | fmpq]) -> Array:
        pairs = [(value.numerator, value.denominator) for value in values]
        rows = [
            [int(a % q) if b == 1 else int(a % q) * pow(int(b % q), -1, q) % q for a, b in pairs]
            for q in self.moduli
        ]
        return self._held(rows)

    def _held(self, rows: list[list[int]]) -> Array:
        return self.reduce(np.array(rows, float))

    def reduce(self, array: Array) -> Array:
        """In place."""
        primes = self._primes.reshape(-1, *[1] * (array.ndim - 1))
        quotients = array * (1 / primes)
        np.rint(quotients, out=quotients)
        quotients *= primes
        array -= quotients
        return array

    def factor(self, array: Array) -> Array:
        """A reduced array, made ready to multiply by. Index only its last axes."""
        return array

    def times(self, factor: Array, array: Array) -> Array:
        """Entry by entry, not reduced."""
        return factor * array

    def product(self, factor: Array, array: Array) -> Array:
        """Of matrices, not reduced."""
        self.check_sum(factor.shape[-1])
        return factor @ array

    def add_at(self, target: Array, places: Any, products: Array) -> None:
        where: Any = slice(None), places
        np.add.at(target, where, self.reduce(products))

    def binomials(self, length: int) -> Array:
        """Entry (i, j) is C(i + j, j), for i and j below `length`. Do not change it."""
        if self._binomials.shape[-1] < length:
            self.check_sum(length)
            table = self._binomials = self.zeros(length, length)
            table[:, :1] = self.array([1])[..., None]
            for row in range(1, length):
                self.reduce(np.cumsum(table[:, row - 1], axis=-1, out=table[:, row]))
        return self._binomials[:, :length, :length]


def sheared(array: Array, shift: int, width: int) -> Array:
    """A view whose row i starts i * shift places further right. The caller leaves room for it."""
    *outer, down, across = array.strides
    return as_strided(array, (*array.shape[:-1], width), (*outer, down + shift * across, across))
