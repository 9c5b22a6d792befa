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
    # The share of the whole that belongs to the step now running.
    low: float = 0.0
    high: float = 1.0


_tracker: ContextVar[_Tracker | None] = ContextVar("mexstat_progress", default=None)


@contextmanager
def listening(report: Callable[[float], None]) -> Iterator[None]:
    """Call `report` with the fraction done, for the work of this thread inside the block."""
    token = _tracker.set(_Tracker(report))
    try:
        yield
    finally:
        _tracker.reset(token)


def tracked(steps: Iterable[T], count: float, shape: float = 1.0) -> Iterable[T]:
    """Pass on `count` steps and report each. A loop inside a step shares out that step's part.

    After a fraction f of the steps, f^shape of the work is done: give a shape above 1 where the
    steps get dearer, and below 1 where they get cheaper.
    """
    tracker = _tracker.get()
    return steps if tracker is None else _reporting(steps, max(count, 1), shape, tracker)


def _reporting(steps: Iterable[T], count: float, shape: float, tracker: _Tracker) -> Iterator[T]:
    low, high = tracker.low, tracker.high
    for done, step in enumerate(steps):
        tracker.low = low + (high - low) * min(done / count, 1) ** shape
        tracker.high = low + (high - low) * min((done + 1) / count, 1) ** shape
        tracker.report(tracker.low)
        yield step
    tracker.low, tracker.high = low, high
