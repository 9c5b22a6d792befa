"""The search for a shift of the indices that would make someone's terms equal to ours."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from mexstat.model.errors import TooLargeError

FARTHEST_SHIFT = 10


def least_shift(
    shifts: Iterable[int], is_equal: Callable[[int], bool], terms: Iterable[int], fewest: int = 3
) -> int | None:
    """Return the shift of least absolute value for which `is_equal` holds, or None.

    With fewer than `fewest` nonzero terms it returns None, since so few may agree by chance.
    """
    if sum(map(bool, terms)) >= fewest:
        with suppress(TooLargeError):
            return next(filter(is_equal, sorted(shifts, key=abs)), None)
    return None
