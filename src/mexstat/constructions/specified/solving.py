"""Running a circuit, one coefficient after another, for many sets T and primes side by side.

State: the coefficients so far of each gate, with one lane for each prime and set.
Step: a product adds its near terms to the far ones, which came from one matrix product for a block.
Cost: N^2 / 2 for each product and lane.
See docs/methods/specifications.md.
"""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from flint import fmpq

from mexstat.algorithms.inclusion_exclusion import Forbidden
from mexstat.constructions.specified import circuits
from mexstat.constructions.specified.circuits import Gate
from mexstat.runtime import progress
from mexstat.series.fields import Array, Field

_BLOCK = 24


def solve_circuit(
    field: Field, gates: Sequence[Gate], length: int, sets: Sequence[Forbidden]
) -> dict[Gate, Array]:
    """Return the first coefficients of each gate, indexed by the power, the prime and the set."""
    shape = (length + 2 * _BLOCK, field.layers, len(sets))
    series = {gate: np.zeros(shape) for gate in gates}
    primes = np.array(field.moduli, float)[:, None].repeat(len(sets), 1)
    inverses, lookups = 1 / primes, [set(forbidden) for forbidden in sets]
    scratch = np.zeros((primes.size, _BLOCK, 2 * _BLOCK + 1))
    number = cache(lambda value: field.array([value]))
    lacks = cache(lambda weight: np.array([weight not in one for one in lookups], float))
    divisors: list[list[int]] = [[] for _ in range(length)]
    for d in range(1, length):
        for multiple in range(d, length, d):
            divisors[multiple].append(d)

    def rule(gate: Gate) -> Callable[[int], Array]:
        """Return the function that gives a coefficient of the gate, not yet reduced."""
        kind, inputs = gate.kind, [series[one.gate] for one in gate.inputs]
        if kind == circuits.PRODUCT:
            return _OnlineProduct(inputs[0], inputs[1], scratch)
        if kind == circuits.POINT:
            return lambda n: inputs[0][n] * n
        if kind == circuits.UNPOINT:
            return lambda n: inputs[0][n] * number(fmpq(1, n))
        if kind == circuits.SIEVE:
            return lambda n: inputs[0][n] * lacks(n)
        if kind == circuits.REPEAT:
            repeats = cache(gate.repeats)
            return lambda n: sum(inputs[0][n // d] * repeats(d) for d in divisors[n] if repeats(d))
        factors = [number(one.factor) * lacks(one.weight) for one in gate.inputs]
        terms = list(zip(inputs, factors, gate.inputs, strict=True))
        return lambda n: (
            sum(
                source[(n - shift) // stride] * factor
                for source, factor, (_, _, shift, stride, _) in terms
                if n >= shift and not n % stride
            )
            + (kind == circuits.ONE and not n)
        )

    rules = [(gate.least, series[gate], rule(gate)) for gate in gates]
    for n in progress.tracked(range(length), length, exponent=1.5):
        for least, target, coefficient in rules:
            if n >= least:
                value = coefficient(n)
                np.subtract(value, np.rint(value * inverses) * primes, out=target[n])
    return series


class _OnlineProduct:
    """Multiplies two series online: coefficient n needs only theirs up to n."""

    def __init__(self, left: Array, right: Array, scratch: Array) -> None:
        self._left, self._right, self._scratch = left, right, scratch
        # For each lane, the finished blocks after the first: of the right factor in reverse.
        self._blocks = np.zeros((2, len(scratch), len(left) // _BLOCK, _BLOCK))
        # The sums of the terms left[i] right[j] with i and j past the first block, for two blocks.
        self._far, self._start = np.zeros((2 * _BLOCK, *left.shape[1:])), _BLOCK

    def __call__(self, n: int) -> Array:
        left, right, near = self._left, self._right, min(n + 1, _BLOCK)
        total = np.einsum("ijk,ijk->jk", left[:near], right[n + 1 - near : n + 1][::-1])
        if (near := min(n + 1 - _BLOCK, _BLOCK)) <= 0:
            return total
        while n >= self._start + _BLOCK:
            self._advance()
        total += np.einsum("ijk,ijk->jk", right[:near], left[n + 1 - near : n + 1][::-1])
        return total + self._far[n - self._start]

    def _advance(self) -> None:
        """Add the contributions of all finished blocks of coefficients to the next block."""
        start, count = self._start, self._start // _BLOCK
        self._start, (left, right), products = start + _BLOCK, self._blocks, self._scratch
        left[:, count - 1] = self._left[start : start + _BLOCK].reshape(_BLOCK, -1).T
        right[:, -count] = self._right[start : start + _BLOCK].reshape(_BLOCK, -1).T
        np.matmul(left[:, :count].swapaxes(1, 2), right[:, -count:], out=products[..., :_BLOCK])
        sums = Field.sheared(products, -1, 2 * _BLOCK).sum(axis=1).T.reshape(self._far.shape)
        sums[:_BLOCK] += self._far[_BLOCK:]
        self._far = sums
