"""The executors behind --jobs and --scheduler."""

import multiprocessing
import os
import sys
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from mexstat.cli.cluster import cluster
from mexstat.cli.messages import warn
from mexstat.cli.supervisor import set_up_child_process
from mexstat.model.errors import InputError
from mexstat.model.integers import brief

_MOST_ON_WINDOWS = 61


class _UseRecorder(Executor):
    """An executor that remembers whether it got any work."""

    def __init__(self, executor: Executor, workers: int) -> None:
        self._executor, self._max_workers, self.was_used = executor, workers, False

    def submit(self, *call: Any, **options: Any) -> Any:
        self.was_used = True
        return self._executor.submit(*call, **options)


@contextmanager
def _warn_if_unused(executor: Executor, workers: int) -> Iterator[Executor]:
    watched = _UseRecorder(executor, workers)
    yield watched
    if not watched.was_used:
        warn("the quickest method for this request does not split, so it ran on one core.")


def _start_worker(parent_id: int) -> None:
    sys.stdout = sys.stderr
    set_up_child_process(parent_id)


@contextmanager
def local_pool(jobs: int) -> Iterator[Executor | None]:
    most = max(4 * (os.cpu_count() or 1), 32)
    most = most if hasattr(os, "fork") else min(most, _MOST_ON_WINDOWS)
    if not 1 <= jobs <= most:
        raise InputError(f"--jobs must be from 1 to {most} on this machine, not {brief(jobs)}.")
    if jobs == 1:
        yield None
        return
    context = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (os.getpid(),))
    try:
        with _warn_if_unused(pool, jobs) as executor:
            yield executor
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def _remote_pool(address: str) -> Iterator[Executor]:
    with cluster(address) as pool, _warn_if_unused(*pool) as executor:
        yield executor


def pool_of(jobs: int | None, scheduler: str | None) -> AbstractContextManager[Executor | None]:
    if jobs is not None and scheduler is not None:
        raise InputError("A cluster has its own workers; give --jobs or --scheduler, not both.")
    return local_pool(jobs or 0) if scheduler is None else _remote_pool(scheduler)
