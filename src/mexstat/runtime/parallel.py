"""Spreading tasks over any `concurrent.futures.Executor`."""

import pickle
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextvars import Context
from itertools import islice
from typing import Any, TypeVar

from mexstat.model.errors import UnsupportedError
from mexstat.runtime import settings
from mexstat.runtime.user_modules import UserFile, loaded_sources

T = TypeVar("T")

_LOADING = threading.Lock()


def run_tasks(tasks: Iterable[Callable[[], T]]) -> Iterator[T]:
    """Run the tasks, and yield their results as they come. Only a few are under way at a time."""
    executor, tasks, sources = settings.current().executor, iter(tasks), loaded_sources()
    assert executor is not None
    running: set[futures.Future[T]] = set()
    room = 3 * settings.current().workers
    try:
        while True:
            for task in islice(tasks, room - len(running)):
                running.add(executor.submit(_run_in_worker, sources, _pickled(task)))
            if not running:
                return
            done, running = futures.wait(running, return_when=futures.FIRST_COMPLETED)
            yield from (future.result() for future in done)
    except (futures.BrokenExecutor, futures.CancelledError):
        raise UnsupportedError(
            "The workers ended before the work did, perhaps for lack of memory; try with fewer."
        ) from None
    finally:
        for future in running:
            future.cancel()


def _pickled(task: Callable[[], T]) -> bytes:
    import cloudpickle  # Unlike pickle, it can send lambdas and what a notebook defines.

    try:
        return bytes(cloudpickle.dumps(task))
    except (pickle.PicklingError, TypeError) as error:
        raise UnsupportedError(
            f"The structure cannot be sent to workers ({error}); count it in one process."
        ) from None


def _load_task(sources: list[UserFile], task: bytes) -> Any:
    try:
        with _LOADING:
            for source in sources:
                if not source.has_run and (source.module_name.encode() in task or not source.code):
                    source.run()
        return pickle.loads(task)
    except ImportError as error:
        raise UnsupportedError(
            f"A worker cannot import {error.name}, which the structure needs; install it on each "
            "worker, or put all of the structure in one file."
        ) from None


def _run_in_worker(sources: list[UserFile], task: bytes) -> T:  # type: ignore[type-var]
    try:
        # A forked worker must not inherit the executor or the progress listener.
        return Context().run(_load_task(sources, task))  # type: ignore[no-any-return]
    except Exception as error:
        # A traceback does not cross processes, and the command shows the user's line.
        frames = traceback.extract_tb(error.__traceback__)
        vars(error)["worker_frames"] = [(f.filename, f.lineno, f.name, f.line) for f in frames]
        raise
