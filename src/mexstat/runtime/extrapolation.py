"""Estimating work that cannot be seen into, by measuring it at small sizes."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from contextvars import Context
from itertools import accumulate
from operator import sub

from mexstat.model.integers import Integer
from mexstat.runtime import cost

# Estimates look at exact values up to this size, which takes a few milliseconds.
PROBE = 128
_SIZES = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)
# In steps and not in seconds, so that an estimate is the same on every machine.
ENOUGH_WORK, TOO_MUCH_WORK = 8000, 300_000


class OverBudgetError(Exception):
    """A measurement has taken more steps than it may."""


def extrapolated(
    figures: Sequence[float], factor: float, least: float, most: float, spacing: float = 2
) -> float:
    """Return f(factor n), fitting f(n) = a + b n^p with p kept between `least` and `most`.

    With s = `spacing`, the figures are f(n/s^2), f(n/s), f(n); or f(n/s), f(n), which sets a = 0.
    """
    earlier, last = figures if len(figures) == 2 else map(sub, figures[1:], figures)
    ratio = min(max(last / earlier if earlier else 2, spacing**least), spacing**most)
    scale = last if len(figures) == 2 else last * ratio / (ratio - 1)
    return figures[-1] + scale * (math.pow(factor, math.log(ratio, spacing)) - 1)


class Extrapolation:
    """Predicts at any size the figures that `measure(size)` returns at small sizes.

    The first figure must be the number of steps that the measurement took.
    """

    def __init__(self, measure: Callable[[int], Sequence[float]]) -> None:
        self._measure, self._is_done = measure, False
        self._logs: tuple[list[float], ...] = ()

    @property
    def largest_measured_size(self) -> int:
        """The largest size that has been measured."""
        return _SIZES[max(len(self._logs) - 1, 0)]

    def __call__(self, size: int) -> list[float]:
        logs = self._logs
        while not self._is_done and (not logs or _SIZES[len(logs)] <= size):
            figures: Sequence[float] = ()
            with suppress(OverBudgetError):  # No progress is reported from here.
                figures = Context().run(self._measure, _SIZES[len(logs)])
                logs = self._logs = (*logs, [math.log2(max(figure, 1)) for figure in figures])
            is_enough = len(logs) >= 5 and (not figures or figures[0] > ENOUGH_WORK)
            self._is_done = is_enough or not figures or len(logs) == len(_SIZES)
        logs = logs[: max(sum(known <= size for known in _SIZES), 1)] or ([18.0] * 7,)
        return [
            cost.power_of_two(_extrapolated_log(column, size)) for column in zip(*logs, strict=True)
        ]


def _extrapolated_log(logs: Sequence[float], size: int) -> float:
    """Return log f(size), from the logarithms of a figure f at the measured sizes."""
    end = _SIZES[len(logs) - 1]
    if len(logs) < 5:
        return logs[-1] * max(size / end, 1)
    earlier, last = logs[-3] - logs[-5], max(logs[-1] - logs[-3], 0.0)
    if last > 2.6 * earlier + 0.5:  # Faster than any exponential: one jump, such as a long step.
        last = earlier
    ratio = last / earlier if earlier > 0.5 else 1
    if ratio < 1.3 or last < 3:  # log f(2n) - log f(n) is constant for polynomial growth.
        return logs[-1] + last * math.sqrt(min(max(ratio, 1), 1.3)) * math.log2(size / end)
    # Each doubling of the size may add up to 2^1.1375 = 2.2 times what the last one added.
    return extrapolated(logs[-5::2], size / end, 0, 1.1375)


class GrowthEstimate:
    """Estimates `Construction.bits` from the exact totals of the small sizes."""

    def __init__(self, totals: Callable[[int], Sequence[Integer]]) -> None:
        self._totals = totals
        self._known: list[float] = []

    def __call__(self, size: int) -> float:
        if len(known := self._known) <= min(size, PROBE):
            reach = min(max(size, 2 * len(known)), PROBE)  # Sizes are often asked for in turn.
            logarithms = (math.log2(max(int(total), 1)) for total in self._totals(reach))
            known = self._known = list(accumulate(logarithms, max))
        return extrapolated_bits(known, size)


def extrapolated_bits(bits: Sequence[float], size: int) -> float:
    """Return the bits of the counts at a size, from those at five or more first sizes."""
    if (ahead := size - len(bits) + 1) <= 0:
        return bits[size]
    if (end := (len(bits) - 1) // 4 * 4) >= 24:
        # The bits grow like n^p: from nearly log n, as for a polynomial, to n^2, as for graphs.
        return extrapolated([bits[end // part] for part in (4, 2, 1)], size / end, 0.0144, 2.07)
    # A parabola, two sizes at a time, for families that skip every other size.
    slope, earlier = (bits[-1] - bits[-3]) / 2, (bits[-3] - bits[-5]) / 2
    bend = max(slope - earlier, 0) / 2
    return bits[-1] + (slope + bend) * ahead + bend * ahead**2 / 2
