"""Fitting a linear recurrence with polynomial coefficients to exact terms."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import fmpz_mat, fmpz_poly, nmod_mat

from mexstat.runtime.progress import tracked

_PRIME = 2**29 - 3
# A fit has this many more equations than unknowns, so that it cannot succeed by counting alone.
_SURPLUS = 5
_SHORTEST_PART = 40


@dataclass(frozen=True)
class CountWindow:
    """The counts of the sizes from `first` on."""

    first: int
    counts: Sequence[int]

    def largest_order(self, degree: int) -> int:
        """Return the highest order of a recurrence of this degree that the terms overdetermine."""
        return (len(self.counts) - _SURPLUS - degree - 1) // (degree + 2)

    @property
    def largest_degree(self) -> int:
        return (len(self.counts) - _SURPLUS - 3) // 2

    def equations(self, order: int, degree: int, modulus: int = 0) -> list[list[int]]:
        """Return the linear system of a recurrence: for each size n, the values n^d a(n - j)."""
        counts = [count % modulus for count in self.counts] if modulus else self.counts
        rows = []
        for index in range(order, len(counts)):
            powers = [pow(self.first + index, d, modulus or None) for d in range(degree + 1)]
            rows.append([counts[index - lag] * p for lag in range(order + 1) for p in powers])
        return rows

    def may_fit(self, order: int, degree: int) -> bool:
        """Whether a recurrence fits modulo a prime. If not, none fits in integers."""
        rank = nmod_mat(self.equations(order, degree, _PRIME), _PRIME).rank()
        return rank < (order + 1) * (degree + 1)

    def fit(self, order: int, degree: int) -> list[fmpz_poly] | None:
        """Return the coefficients by lag, from an exact nullspace, if there is one."""
        basis, nullity = fmpz_mat(self.equations(order, degree)).nullspace()
        if not nullity:
            return None
        values = [basis[row, 0] for row in range(basis.nrows())]
        return [fmpz_poly(values[at : at + degree + 1]) for at in range(0, len(values), degree + 1)]


def candidates(window: CountWindow) -> Iterator[tuple[list[fmpz_poly], int]]:
    """Yield each recurrence that fits the first terms, and how many terms it fits.

    The number of terms that are used doubles each time, so that a short recurrence is found
    quickly.
    """
    lengths = [len(window.counts)]
    while lengths[-1] > _SHORTEST_PART:
        lengths.append(lengths[-1] // 2)
    for length in tracked(lengths[::-1], len(lengths), exponent=6):
        part = CountWindow(window.first, window.counts[:length])
        for order, degree in sorted(_shapes(part), key=lambda s: ((s[0] + 1) * (s[1] + 1), s)):
            if found := part.fit(order, degree):
                yield found, window.first + length


def _shapes(window: CountWindow) -> Iterator[tuple[int, int]]:
    """Yield the minimal pairs (order, degree) for which a recurrence may fit."""
    # Of the degrees that allow the same largest order, the highest includes the others.
    corners = {window.largest_order(d): d for d in range(window.largest_degree + 1)}
    order = len(window.counts)
    for most, highest in tracked(corners.items(), len(corners)):
        if (most := min(most, order - 1)) > 0 and window.may_fit(most, highest):
            order, degree = _least_shape(window, most, highest)
            yield order, degree


def _least_shape(window: CountWindow, most: int, highest: int) -> tuple[int, int]:
    order = bisect_left(range(most), True, key=lambda order: window.may_fit(order, highest))
    return order, bisect_left(range(highest), True, key=lambda d: window.may_fit(order, d))
