"""Telling a listener how far a computation has come. Without a listener it costs nothing."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass
class _Tracker:
    report: Callable[[float], None]
    # The part of all the work that belongs to the step now running.
    low: float = 0.0
    high: float = 1.0
    # The last size that the work has finished, if it goes size by size.
    size: int | None = None


_tracker: ContextVar[_Tracker | None] = ContextVar("mexstat_progress", default=None)


@contextmanager
def reporting_progress(report: Callable[[float], None]) -> Iterator[None]:
    """Call `report` with the fraction done, for the work of this thread inside the block."""
    token = _tracker.set(_Tracker(report))
    try:
        yield
    finally:
        _tracker.reset(token)


@contextmanager
def with_progress_check(check: Callable[[float, int | None], None]) -> Iterator[None]:
    """Call `check` as the block's work goes on, with the fraction done and any size reached.

    A listener outside the block still hears of the work.
    """
    outer = _tracker.get()

    def report(fraction: float) -> None:
        check(fraction, inner.size)
        if outer is not None:
            outer.report(outer.low + (outer.high - outer.low) * fraction)

    token = _tracker.set(inner := _Tracker(report))
    try:
        yield
    finally:
        _tracker.reset(token)


def report_size_reached(size: int | None) -> None:
    """Report that the work goes on, with the size reached if it goes size by size."""
    if (tracker := _tracker.get()) is not None:
        tracker.size = size
        tracker.report(tracker.low)


def tracked(steps: Iterable[T], count: float, exponent: float = 1.0) -> Iterable[T]:
    """Yield the `count` steps, and report progress after each. Such loops may be nested.

    After a fraction f of the steps, f^exponent of the work is taken as done. Use an exponent above
    1 if the later steps are slower, and below 1 if they are faster.
    """
    tracker = _tracker.get()
    return steps if tracker is None else _report_steps(steps, max(count, 1), exponent, tracker)


def _report_steps(
    steps: Iterable[T], count: float, exponent: float, tracker: _Tracker
) -> Iterator[T]:
    low, high = tracker.low, tracker.high
    for done, step in enumerate(steps):
        tracker.low = low + (high - low) * min(done / count, 1) ** exponent
        tracker.high = low + (high - low) * min((done + 1) / count, 1) ** exponent
        tracker.report(tracker.low)
        yield step
    tracker.low, tracker.high = low, high
