"""Noticing that work far outlasts its estimate.

Time is that of the processor in this thread, so a busy machine or a slow cluster is no overrun.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from mexstat.model.errors import TooLargeError
from mexstat.runtime import progress, settings
from mexstat.runtime.limits import MAX_SECONDS

_CHECK_EVERY = 0.02


class OverrunError(Exception):
    """The work was given up after `seconds`, with about `projected` needed in all."""

    def __init__(self, seconds: float, projected: float, size: int | None, is_final: bool) -> None:
        self.seconds, self.projected, self.size = seconds, projected, size
        # False if it only made way for another algorithm.
        self.is_final = is_final

    def refusal(self, what: str) -> TooLargeError:
        """Return the error that a user sees."""
        where, way_out = "", "ask for a smaller size"
        if self.size:
            where, way_out = f" at size {self.size}", f"stay within size {self.size * 3 // 4}"
        return TooLargeError(
            f"{what} far outlasted its estimate, and was stopped{where} after "
            f"{self.seconds:.0f} seconds; {way_out}, or pass force=True to go on."
        )


class _Stopwatch:
    def __init__(self, estimate: float, is_rough: bool, rival: float, limit: float) -> None:
        self._rival, self._limit = rival, limit
        self._switch_from = max(4 * estimate + 0.25, rival)
        # Without any sign of progress, only a long wait shows that something is wrong.
        self._stalled_from = math.inf if settings.current().force else 10 * estimate + 20
        is_watched_closely = is_rough and not settings.current().force
        patience = min(4 * estimate, estimate + 60) + 2
        self._stop_from = patience if is_watched_closely else self._stalled_from
        # Progress may be uneven, so a run is not given up early for a far slower rival.
        self._stop_from = max(self._stop_from, rival / 10 if rival < math.inf else 0)
        self._began, self._next_check = time.thread_time(), time.monotonic() + _CHECK_EVERY
        # Pairs of the seconds spent and the fraction done. Both ascend.
        self._history: list[tuple[float, float]] = []

    def __call__(self, done: float, size: int | None) -> None:
        if (now := time.monotonic()) < self._next_check:
            return
        spent = time.thread_time() - self._began
        self._next_check = now + max(_CHECK_EVERY, spent / 100)
        projected = self._projected(spent, done)
        is_stalled = projected == math.inf
        is_hopeless = projected > MAX_SECONDS and spent > (
            self._stalled_from if is_stalled else self._stop_from
        )
        if is_hopeless or spent > self._limit:
            raise OverrunError(spent, projected, size, is_final=True)
        if spent > self._switch_from and projected - spent > self._rival:
            raise OverrunError(spent, 4 * spent, size, is_final=False)

    def _projected(self, spent: float, done: float) -> float:
        """Return the total seconds, extrapolated from the second half of the work so far."""
        history = self._history
        while history and history[-1][1] > done:  # Another pass has begun.
            history.pop()
        history.append((spent, done))
        then, earlier = next((mark for mark in reversed(history) if mark[0] <= spent / 2), (0, 0))
        if done <= earlier:
            return math.inf
        exponent = math.log(spent / then) / math.log(done / earlier) if then and earlier else 1
        return spent * math.exp(min(-max(exponent, 1) * math.log(done), 100))


@contextmanager
def abort_on_overrun(
    estimate: float, *, is_rough: bool = False, rival: float = math.inf, limit: float = math.inf
) -> Iterator[None]:
    """Raise OverrunError from the work in the block if it far outlasts `estimate` seconds.

    It is given up once it has taken longer than a `rival` algorithm should, or than `limit`, or
    once its progress shows that it would take over an hour. A rough estimate gets less patience.
    """
    with progress.with_progress_check(_Stopwatch(estimate, is_rough, rival, limit)):
        yield
