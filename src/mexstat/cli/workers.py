"""The executors behind --jobs and --scheduler."""

import logging
import multiprocessing
import os
import sys
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import flint

from mexstat.cli.supervisor import follow_parent
from mexstat.errors import InputError, UnsupportedError
from mexstat.extras import optional
from mexstat.integers import brief

_CONNECTING_SECONDS = 3


@contextmanager
def local_pool(jobs: int) -> Iterator[Executor | None]:
    """Processes for the work that splits, and FLINT's threads for the work that does not."""
    cores = os.cpu_count() or 1
    most = max(4 * cores, 32)
    if not 1 <= jobs <= most:
        raise InputError(f"--jobs must be from 1 to {most} on this machine, not {brief(jobs)}.")
    if jobs == 1:
        yield None
        return
    if hasattr(os, "fork"):
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), follow_parent)
    else:
        pool = ProcessPoolExecutor(jobs)
    # Fork first: a process forked later would wait for ever on threads that it does not have.
    pool.submit(int).result()
    flint.ctx.threads = min(jobs, cores)
    try:
        yield pool
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    distributed = optional("distributed", "cluster", "A cluster")
    logging.disable(logging.ERROR)  # Dask logs each fault that it recovers from.
    try:
        client = distributed.Client(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
        client.wait_for_workers(1, timeout=_CONNECTING_SECONDS)
    except TimeoutError:
        raise UnsupportedError(f"The scheduler at {address} has no worker; start one.") from None
    except (OSError, ValueError, AssertionError):
        raise InputError(
            f"No Dask scheduler answers at {brief(address)}; start one, or check the address, "
            "which looks like tcp://host:8786."
        ) from None
    with client:

        def version() -> str | None:
            return getattr(find_spec("mexstat") and import_module("mexstat"), "__version__", None)

        if set(client.run(version).values()) != {version()}:
            raise UnsupportedError(f"Not every worker has mexstat {version()}; install it on each.")
        executor = _Watched(client)
        try:
            yield executor
        except distributed.KilledWorker:
            raise UnsupportedError(
                "One task keeps ending its worker; give them more memory."
            ) from None
    if not executor.was_used:
        print("mexstat: warning: this method does not split, so it ran here.", file=sys.stderr)


class _Watched(Executor):
    """A client's executor that remembers whether it got any work."""

    def __init__(self, client: Any) -> None:
        self._client, self._executor, self.was_used = client, client.get_executor(pure=False), False

    def submit(self, *call: Any, **options: Any) -> Any:
        self.was_used = True
        return self._executor.submit(*call, **options)
