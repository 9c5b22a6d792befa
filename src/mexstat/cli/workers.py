"""The executors behind --jobs and --scheduler."""

import logging
import multiprocessing
import os
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from mexstat.cli.messages import warn
from mexstat.cli.supervisor import follow_parent
from mexstat.model.errors import InputError, UnsupportedError
from mexstat.model.extras import optional
from mexstat.model.integers import brief

_CONNECTING_SECONDS = 3


class _Watched(Executor):
    """An executor that remembers whether it got any work."""

    def __init__(self, executor: Executor, workers: int) -> None:
        self._executor, self._max_workers, self.was_used = executor, workers, False

    def submit(self, *call: Any, **options: Any) -> Any:
        self.was_used = True
        return self._executor.submit(*call, **options)


@contextmanager
def _watched(executor: Executor, workers: int) -> Iterator[Executor]:
    watched = _Watched(executor, workers)
    yield watched
    if not watched.was_used:
        warn("the quickest method for this request does not split, so it ran on one core.")


@contextmanager
def local_pool(jobs: int) -> Iterator[Executor | None]:
    most = max(4 * (os.cpu_count() or 1), 32)
    if not 1 <= jobs <= most:
        raise InputError(f"--jobs must be from 1 to {most} on this machine, not {brief(jobs)}.")
    if jobs == 1:
        yield None
        return
    if hasattr(os, "fork"):
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), follow_parent)
    else:
        pool = ProcessPoolExecutor(jobs)
    try:
        with _watched(pool, jobs) as executor:
            yield executor
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    distributed = optional("distributed", "cluster", "A cluster")
    logging.disable(logging.ERROR)  # Dask logs each fault that it recovers from.
    try:
        client = distributed.Client(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError, AssertionError):
        raise InputError(
            f"No Dask scheduler answers at {brief(address)}; start one, or check the address, "
            "which looks like tcp://host:8786."
        ) from None

    def version() -> str | None:
        return getattr(find_spec("mexstat") and import_module("mexstat"), "__version__", None)

    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECTING_SECONDS)
        except TimeoutError:
            raise UnsupportedError(
                f"The scheduler at {address} has no worker; start one."
            ) from None
        if set(client.run(version).values()) != {version()}:
            raise UnsupportedError(f"Not every worker has mexstat {version()}; install it on each.")
        try:
            with _watched(client.get_executor(pure=False), len(client.nthreads())) as executor:
                yield executor
        except distributed.KilledWorker:
            raise UnsupportedError(
                "A task keeps ending its worker; give them more memory."
            ) from None


def pool_of(jobs: int | None, scheduler: str | None) -> AbstractContextManager[Executor | None]:
    if jobs is not None and scheduler is not None:
        raise InputError("A cluster has its own workers; give --jobs or --scheduler, not both.")
    return local_pool(jobs or 0) if scheduler is None else cluster(scheduler)
