"""Getting integers back from their residues, by the Chinese remainder theorem in BLAS."""

import math
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from mexstat.series.fields import EXACT, Array, Field

_BITS, _CHUNK = 16, 2048


def from_residues(
    residues: Array, primes: Sequence[int], bound: int, threads: int = 1
) -> list[int]:
    """Return the integers of absolute value at most `bound` whose residues are the columns.

    One prime p is spare, so a wrong residue gives a number beyond the bound with chance 1 - 1/p.
    """
    field, modulus = Field(primes), math.prod(primes)
    assert modulus > 4 * bound * max(primes)
    assert len(primes) * field.half << _BITS + 1 < EXACT, "A sum could be rounded."
    width = modulus.bit_length() // _BITS + 1
    basis = [*(modulus // prime for prime in primes), modulus]
    digits = np.array([np.frombuffer(n.to_bytes(2 * width, "little"), "<u2") for n in basis], float)
    inverses = field.reduce(np.array([[pow(modulus // p, -1, p)] for p in primes], float))
    numbers, places = [0] * residues.shape[1], np.flatnonzero(residues.any(axis=0))

    def convert(chunk: Array) -> None:
        scaled = Field(primes).reduce(residues[:, chunk] * inverses)
        turns = np.rint(1 / np.array(primes) @ scaled)
        sums = (digits.T @ np.vstack([scaled, -turns])).astype(np.int64)
        for place in range(1, width):
            sums[place] += sums[place - 1] >> _BITS
        data = sums.astype("<u2").T.tobytes()
        for at, start in zip(chunk.tolist(), range(0, len(data), 2 * width), strict=True):
            numbers[at] = int.from_bytes(data[start : start + 2 * width], "little", signed=True)

    chunks = np.split(places, range(_CHUNK, len(places), _CHUNK))
    if threads > 1:  # NumPy lets go of the interpreter's lock.
        with ThreadPoolExecutor(min(threads, os.cpu_count() or 1)) as pool:
            list(pool.map(convert, chunks))
    else:
        list(map(convert, chunks))
    if numbers and not -bound <= min(numbers) <= max(numbers) <= bound:
        raise ArithmeticError(
            "A count rebuilt from its residues modulo primes failed its check; report this fault."
        )
    return numbers
