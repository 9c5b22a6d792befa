"""The numbers of partitions of several kinds, by identities independent of the products."""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import accumulate
from math import isqrt

from flint import fmpz

from mexstat.model.integers import partition_number

Total = Callable[[int], fmpz]


def count_regular(divisor: int) -> Total:
    """Count the partitions with no part that is a multiple of `divisor`, as f_divisor / f_1.

    By Glaisher's theorem, it also counts those with no part repeated `divisor` times.
    """

    def total(n: int) -> fmpz:
        turns = range(-isqrt(n // divisor) - 1, isqrt(n // divisor) + 2)
        terms = (
            partition_number(n - divisor * k * (3 * k - 1) // 2) * (1 - k % 2 * 2) for k in turns
        )
        return sum(terms, fmpz(0))

    return total


def _by_recurrence(
    lagged: Callable[[int], Iterable[tuple[int, int]]], divides: bool = False
) -> Total:
    """Count by a(n) = Sum c a(n - j) over the pairs (j, c); if `divides`, divide that by n."""
    counts = {0: fmpz(1)}

    def total(n: int) -> fmpz:
        for size in range(len(counts), n + 1):
            terms = (counts[size - lag] * times for lag, times in lagged(size) if lag <= size)
            counts[size] = sum(terms, fmpz(0)) // (size if divides else 1)
        return counts[n]

    return total


def _pentagonal(n: int) -> Iterable[tuple[int, int]]:
    """Return the powers from 1 to about n in Euler's series, each with its sign."""
    return ((k * (3 * k - 1) // 2, 1 - k % 2 * 2) for k in range(-isqrt(n), isqrt(n) + 1) if k)


def count_coloured(colours: int) -> Total:
    """Count the partitions with parts in so many colours, by the recurrence for f_1^-colours."""
    return _by_recurrence(
        lambda n: ((j, sign * (j - colours * j - n)) for j, sign in _pentagonal(n)), divides=True
    )


def count_overlined() -> Total:
    """Count overpartitions. By Gauss, the reciprocal series is the sum of all (-1)^k x^(k^2)."""
    return _by_recurrence(lambda n: ((k * k, k % 2 * 4 - 2) for k in range(1, isqrt(n) + 1)))


def count_pod() -> Total:
    """Count the partitions with no repeated odd part, as 1 / Sum (-x)^(k(k+1)/2)."""
    return _by_recurrence(
        lambda n: ((j, j % 2 * 2 - 1) for j in accumulate(range(1, isqrt(2 * n) + 1)))
    )


def count_cubic() -> Total:
    """Count the pairs of a partition and one into even parts."""
    known = cache(partition_number)
    return lambda n: sum((known(k) * known(n - 2 * k) for k in range(n // 2 + 1)), fmpz(0))
