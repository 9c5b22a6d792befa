"""Running one computation modulo enough small primes, and putting the integers together again.

State: the residues of a matrix of counts, for a group of primes.
Step: run the work for the next group, as a task of its own; then Chinese remainders.
Cost: the work, once for every 23 bits of the counts.
See "Matrix products modulo primes" in docs/methods/counting.md.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import accumulate, count, pairwise
from operator import mul
from typing import TYPE_CHECKING, Any

from flint import fmpz

from mexstat.model.errors import TooLargeError
from mexstat.runtime import blas, cost, parallel, settings
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.ring import Ring

if TYPE_CHECKING:
    from mexstat.series.fields import Field

# Gives a reduced matrix of counts for each prime of the field.
Work = Callable[["Field"], Any]
# Importing NumPy, whose BLAS also takes a buffer.
_START = Cost(0.1, 150e6)
# Primes go side by side until their arrays hold this many entries, to share Python's overhead.
_SIDE_BY_SIDE = 60_000


def _largest_prime(size: int) -> int:
    """Return the largest modulus for which a sum of size + 2 products is exact in a double.

    A residue must also fit a 32-bit float.
    """
    return min(2 * math.isqrt(2**53 // (size + 4)) - 8, 2**24)


def _most_primes(size: int) -> int:
    """Return how many primes the Chinese remainder step can take with exact sums."""
    return 2**36 // max(_largest_prime(size), 1)


def primes_for(size: int, bound: int) -> list[int]:
    """Return enough primes for integers of absolute value up to `bound`, and one to check them."""
    primes, covered = list[int](), 1
    for candidate in range(_largest_prime(size), size + 1, -1):
        if len(primes) == _most_primes(size):
            break
        if fmpz(candidate).is_prime():
            primes.append(candidate)
            if covered > 8 * bound:
                return primes
            covered *= candidate
    raise TooLargeError(
        "These counts are too long to recover from residues modulo small primes; "
        "ask for a smaller size."
    )


def _primes_per_task(primes: float, entries: float) -> int:
    """Return how many primes to work on side by side."""
    tasks = 4 * settings.current().workers or 1
    return max(int(min(_SIDE_BY_SIDE / entries, primes / tasks)), 1)


def limb_count(size: int, ring: Ring, divides: bool) -> int:
    """Return how many floats one residue needs, or 0 if the ring's modulus cannot be used."""
    modulus = ring.modulus
    if not modulus or modulus >> 200 or (divides and not _has_inverses(modulus, size)):
        return 0
    if modulus <= _largest_prime(size):
        return 1
    return next(n for n in count(2) if modulus < _largest_prime(4 * n * (size + 4)) ** n)


def _has_inverses(modulus: int, size: int) -> bool:
    return modulus > size + 1 and bool(fmpz(modulus).is_probable_prime())


def by_primes(
    work: Work,
    size: int,
    bounds: Mapping[int, int],
    entries: float,
    ring: Ring,
    divides: bool = True,
) -> list[list[int]]:
    """Return the rows of the integer matrix that `work` computes modulo primes.

    If bounds[k] = b, the entries of the first k columns are at most b in absolute value; the
    largest key is the number of columns. No sum in `work` may have over size + 2 products, and it
    may divide by numbers up to size + 1 only if `divides` is set. `entries` is the typical size of
    its arrays.
    """
    if limbs := limb_count(size, ring, divides):
        return _compute_modulo(work, ring.modulus or 0, limbs)
    import numpy as np

    from mexstat.series.remainders import from_residues

    primes = primes_for(size, max(bounds.values()))
    covered = list(accumulate(primes, mul))
    bands = [
        (slice(start, stop), min(bisect_right(covered, 8 * bounds[stop]) + 2, len(primes)))
        for start, stop in pairwise([0, *bounds])
    ]
    group = _primes_per_task(len(primes), entries)
    starts = range(0, len(primes), group)
    tasks = (partial(_residue_task, work, bands, at, primes[at : at + group]) for at in starts)
    workers = settings.current().workers
    done = parallel.run_tasks(tasks) if workers else (task() for task in tasks)
    residues: list[Any] = []
    for at, parts in tracked(done, len(starts)):
        residues = residues or [
            np.empty((used, *part.shape[1:]), np.float32)
            for (_, used), part in zip(bands, parts, strict=True)
        ]
        for total, part in zip(residues, parts, strict=True):
            total[at : at + group] = part
    rows: list[list[int]] = [[] for _ in range(residues[0].shape[1])]
    for bound in bounds.values():
        used, _, width = (band := residues.pop(0)).shape
        with blas.one_thread():
            numbers = from_residues(band.reshape(used, -1), primes[:used], bound, workers or 1)
        for index, row in enumerate(rows):
            row += numbers[index * width : (index + 1) * width]
    return rows


def _compute_modulo(work: Work, modulus: int, limbs: int) -> list[list[int]]:
    """Return the rows of the matrix, computed directly modulo the user's modulus."""
    from mexstat.series.fields import Field, LimbField

    with blas.one_thread():
        if limbs == 1:
            return list((work(Field([modulus]))[0] % modulus).astype(int).tolist())
        field = LimbField(modulus, limbs)
        return list(map(field.integers, work(field).swapaxes(0, 1)))


def _residue_task(
    work: Work, bands: Sequence[tuple[slice, int]], at: int, primes: list[int]
) -> tuple[int, list[Any]]:
    """Run `work` modulo the primes from index `at`. Return `at` and the needed residues."""
    from mexstat.series.fields import Field

    with blas.one_thread():
        found = work(Field(primes))
    return at, [found[: max(used - at, 0), :, band].astype("float32") for band, used in bands]


def multimodular_cost(
    size: int,
    bits: float,
    entries: float,
    results: float,
    each: Cost,
    ring: Ring,
    divides: bool = True,
    calls: float = 0,
) -> Cost:
    """Estimate the cost of `by_primes`, where `each` is the cost for one prime."""
    if limbs := limb_count(size, ring, divides):
        # It does not split, though the planner takes it to.
        seconds = (each.seconds + calls * 1e-6) * limbs**2 * (settings.current().workers or 1)
        return _START + Cost(seconds, each.memory * limbs**2) + cost.conversions(results, 64)
    primes = bits / math.log2(max(_largest_prime(size), 2)) + 2
    if primes > min((_largest_prime(size) - size) / 20, _most_primes(size)):
        return Cost(math.inf)
    group = _primes_per_task(primes, entries)
    work = Cost((each.seconds + calls * 1e-6 / group) * primes, each.memory * group)
    held = Cost(results * primes * (4e-9 + primes * 2e-11), results * primes * 4 + primes**2 * 50)
    return _START + work + held + cost.conversions(results, bits)
