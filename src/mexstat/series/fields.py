"""Exact arithmetic in arrays of doubles, modulo several small primes at once.

An array's first axis runs over the primes. A reduced entry is an integer of size at most `half`,
and every sum stays below 2^53, so it is exact in any order of summation, with or without FMA.
"""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq, fmpz
from numpy.lib.stride_tricks import as_strided, sliding_window_view

from mexstat.model.integers import Integer, factorial

Array = Any
EXACT = 2**53
# No allocator goes to the system for so few entries.
_SMALL = 6000


class Field:
    """The residues modulo several primes, side by side."""

    _binomials = _spare = np.zeros(0)

    def __init__(self, primes: Sequence[int]) -> None:
        self.moduli, self.layers = primes, len(primes)
        self._primes = np.array(primes, float)
        # a/p is found to within 2/p, so a - p rint(a/p) is at most p/2 + 2.
        self.half = max(primes) // 2 + 3
        # How large an entry may grow before it is reduced.
        self.room = EXACT - self.half**2

    def require_exact_sum(self, terms: int) -> None:
        """Assert that a sum of so many products of reduced entries is exact."""
        assert terms * self.half**2 < self.room, "A sum could be rounded."

    def zeros(self, *shape: int) -> Array:
        return np.zeros((self.layers, *shape))

    def array(self, values: Iterable[Integer | fmpq]) -> Array:
        """Return the reduced residues of these numbers, whose denominators must be invertible."""
        pairs = [(value.numerator, value.denominator) for value in values]
        rows = [
            [int(a % q) if b == 1 else int(a % q) * pow(int(b % q), -1, q) % q for a, b in pairs]
            for q in self.moduli
        ]
        return self._from_integers(rows)

    def _from_integers(self, rows: list[list[int]]) -> Array:
        return self.reduce(np.array(rows, float))

    def reduce(self, array: Array, out: Array = None) -> Array:
        """Reduce an array in place, or into `out`, and return the result."""
        primes: Array = float(self.moduli[0])
        if self.layers > 1:
            primes = self._primes.reshape(-1, *[1] * (array.ndim - 1))
        spare = self._scratch(array.shape, 1) if array.size > _SMALL else None
        quotients = np.multiply(array, 1 / primes, out=spare)
        np.rint(quotients, out=quotients)
        quotients *= primes
        if out is None:
            return np.subtract(array, quotients, out=array)
        out[...] = np.subtract(array, quotients, out=quotients)  # Quicker than a strided result.
        return out

    def _scratch(self, shape: Sequence[int], half: int) -> Array:
        """Return a scratch array in reused memory: fresh blocks double the time under Dask."""
        if len(self._spare) < 2 * (size := math.prod(shape)):
            self._spare = np.empty(3 * size)
        return self._spare[half * size : (half + 1) * size].reshape(shape)

    def multiply(self, factor: Array, array: Array, out: Array) -> None:
        """Write the reduced product of two matrices into `out`, which may overlap `array`."""
        self.require_exact_sum(factor.shape[-1])
        self.reduce(np.matmul(factor, array, out=self._scratch(out.shape, 0)), out)

    def factor(self, array: Array) -> Array:
        """Return an array of residues in the form that `times` and `matmul` take on the left."""
        return array

    def times(self, factor: Array, array: Array) -> Array:
        """Return the product entry by entry, not reduced."""
        return factor * array

    def matmul(self, factor: Array, array: Array) -> Array:
        """Return the product of two matrices, not reduced."""
        self.require_exact_sum(factor.shape[-1])
        return factor @ array

    def dots(self, factor: Array, array: Array) -> Array:
        """Return the dot product of each row with the same row of the other, not reduced."""
        return self.matmul(factor[..., None, :], array[..., None])[..., 0, 0]

    def convolved(self, series: Array, other: Array, step: int = 1) -> Array:
        """Return series(x^step) times other(x), reduced, to as many terms as `other` has.

        Blocks of `other` are the rows of one matrix product, whose results are added with overlap.
        """
        length = other.shape[-1]
        terms = -(-length // step)
        width = min(terms, math.isqrt(2 * length) + 1)
        blocks = -(-terms // width)
        self.require_exact_sum(terms)
        padded, delayed = self.zeros(blocks * width * step), self.zeros(terms + width - 1)
        padded[:, :length] = other
        delayed[:, width - 1 :][:, : series.shape[-1]] = series[:, :terms]
        rows = padded.reshape(self.layers, blocks, width, step).swapaxes(2, 3)
        band = sliding_window_view(delayed, terms, axis=-1)[:, ::-1].copy()
        parts = self.matmul(self.factor(rows.reshape(self.layers, -1, width)), band)
        total = parts[:, :step]
        for block in range(1, blocks):
            total[..., block * width :] += parts[:, block * step :][:, :step, : -block * width]
        return self.reduce(total.swapaxes(1, 2).reshape(self.layers, -1)[:, :length])

    def add_at(self, target: Array, places: Any, products: Array) -> None:
        """Add products to these places of the target, which may repeat."""
        where: Any = slice(None), places
        np.add.at(target, where, self.reduce(products))

    def running_sums(self, array: Array, out: Array) -> None:
        """Write the reduced running sums along the last axis into `out`.

        NumPy adds integers up five times faster than floats.
        """
        assert array.shape[-1] * self.half < self.room, "A sum could be rounded."
        self.reduce(np.add.accumulate(array.astype(np.int64), -1).astype(float), out)

    def exp_coefficients(self, rate: fmpq, count: int) -> Array:
        """Return the first coefficients of exp(rate x)."""
        rows = []
        for q in self.moduli:
            inverses = self._inverses.setdefault(q, [])
            inverses += (pow(n, -1, q) for n in range(len(inverses) + 1, count))
            base, row = int(rate.p % q) * pow(int(rate.q % q), -1, q), [1]
            for inverse in inverses[: count - 1]:
                row.append(row[-1] * base * inverse % q)
            rows.append(row)
        return self._from_integers(rows)

    def running_products(self, array: Array) -> Array:
        """Return the products of the first 0, 1, 2, ... entries of a reduced row, by doubling."""
        products, lag = np.concatenate([self.array([1]), array], axis=-1), 1
        while lag < array.shape[-1]:
            earlier = self.factor(products[:, 1:-lag])
            self.reduce(self.times(earlier, products[:, lag + 1 :]), products[:, lag + 1 :])
            lag *= 2
        return products

    def factorials(self, count: int) -> tuple[Array, Array]:
        """Return the first factorials from 0!, and their inverses."""
        numbers = self.reduce(self.array([1]) * np.arange(1.0, count))
        falling = self.running_products(numbers[:, ::-1])[:, ::-1]
        last = self.factor(self.array([fmpq(1, factorial(count - 1))]))
        return self.running_products(numbers), self.reduce(self.times(last, falling))

    @cached_property
    def _inverses(self) -> dict[int, list[int]]:
        return {}

    def binomials(self, length: int) -> Array:
        """Return the shared table whose entry (i, j) is C(i + j, j), for i and j below `length`."""
        if self._binomials.shape[-1] < length:
            table = self._binomials = self.zeros(length, length)
            table[:, :1] = self.array([1])[..., None]
            for row in range(1, length):
                self.running_sums(table[:, row - 1], table[:, row])
        return self._binomials[:, :length, :length]

    @staticmethod
    def toeplitz(values: Array) -> Array:
        """Return the lower triangular matrix that multiplies a column by this series."""
        length = values.shape[-1]
        padded = np.concatenate([values[..., ::-1], np.zeros_like(values)], axis=-1)
        return sliding_window_view(padded, length, axis=-1)[..., :length, :][..., ::-1, :].copy()

    @staticmethod
    def sheared(array: Array, shift: int, width: int) -> Array:
        """Return a view whose row i is moved right by i * shift. The array must have room."""
        *outer, down, across = array.strides
        return as_strided(
            array, (*array.shape[:-1], width), (*outer, down + shift * across, across)
        )


class LimbField(Field):
    """The residues modulo one large number, held as digits in a balanced base."""

    def __init__(self, modulus: int, limbs: int) -> None:
        self.moduli, self.layers = [modulus], limbs
        self._base = base = int(fmpz(modulus).root(limbs)) + 1
        self._digits = self._split([modulus])[:, 0]
        self._shares = np.array([base**place / modulus for place in range(limbs)])
        # A quotient is below 2 room / base, so taking it off leaves each digit below 2^53.
        self.half, self.room = base // 2 + 3, EXACT // 4
        assert base ** (limbs - 1) * (base - 1) <= modulus * 1.01
        assert base > 2**8

    def require_exact_sum(self, terms: int) -> None:
        super().require_exact_sum(terms * self.layers)

    def _split(self, numbers: Sequence[int]) -> Array:
        digits, base = [], self._base
        for _ in range(self.layers - 1):
            digits.append([(number + base // 2) % base - base // 2 for number in numbers])
            numbers = [(number + base // 2) // base for number in numbers]
        return np.array([*digits, numbers], float)

    def _from_integers(self, rows: list[list[int]]) -> Array:
        return self.reduce(self._split(rows[0]))

    def reduce(self, array: Array, out: Array = None) -> Array:
        out, carry = array if out is None else out, 0
        quotients = np.rint(
            sum(weight * limb for weight, limb in zip(self._shares, array, strict=True))
        )
        for place, digit in enumerate(self._digits):
            limb = array[place] - quotients * digit + carry
            if place + 1 < self.layers:
                carry = np.rint(limb * (1 / self._base))
                limb -= carry * self._base
            out[place] = limb
        return out

    def factor(self, array: Array) -> Array:
        """Return the array's multiples by the powers of the base."""
        multiples = [array]
        for _ in range(self.layers - 1):
            multiples.append(self.reduce(multiples[-1] * self._base))
        return np.array(multiples)

    def times(self, factor: Array, array: Array) -> Array:
        return sum(map(np.multiply, factor, array))

    def matmul(self, factor: Array, array: Array) -> Array:
        self.require_exact_sum(factor.shape[-1])
        total = factor[0] @ array[0]
        for multiple, limb in zip(factor[1:], array[1:], strict=True):
            total += multiple @ limb
        return total

    def multiply(self, factor: Array, array: Array, out: Array) -> None:
        self.reduce(self.matmul(factor, array), out)

    def integers(self, array: Array) -> list[int]:
        """Return the residues of a reduced row as integers."""
        limbs = array.astype(np.int64).astype(object)
        total: Array = sum(limb * self._base**place for place, limb in enumerate(limbs))
        return list(total % self.moduli[0])
