"""Running a command's work in a child process.

FLINT holds the interpreter during a long call and aborts it when memory runs out. The parent
stays free to draw the progress bar, to obey Ctrl-C at once, and to turn an abort into a sentence.
"""

import ctypes
import mmap
import multiprocessing
import os
import signal
import struct
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from multiprocessing.connection import Connection, Pipe
from typing import NoReturn, TypeVar

from mexstat.cli.user_code import explain_error
from mexstat.model.errors import TooLargeError
from mexstat.runtime import progress

Result = TypeVar("Result")

_FRACTION = struct.Struct("d")
_QUIET_SECONDS = 0.7
_PR_SET_PDEATHSIG = 1
_OUT_OF_MEMORY = "The work ran out of memory or was stopped from outside; ask for a smaller size."


def supervise(compute: Callable[[], Result], write: Callable[[Result], int]) -> int:
    """Return `write(compute())`, or raise the MexstatError that either raised."""
    if not hasattr(os, "fork"):
        return _status_or_raise(_outcome(compute, write, lambda: None))
    ours, theirs = Pipe()
    done = mmap.mmap(-1, _FRACTION.size)
    sys.stdout.flush()
    parent_id, child = os.getpid(), os.fork()
    if not child:
        ours.close()
        _run_child(compute, write, theirs, done, parent_id)
    try:
        theirs.close()
        with _exiting_on_termination():
            _show_progress(ours, lambda: _FRACTION.unpack_from(done)[0])
            outcome = ours.recv()
            if outcome is None:  # The result is ready, and the bar is out of its way.
                ours.send(None)
                outcome = ours.recv()
    except (EOFError, ConnectionError):
        outcome = TooLargeError(_OUT_OF_MEMORY)
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        ours.close()
    return _status_or_raise(outcome)


def _status_or_raise(outcome: int | Exception) -> int:
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _outcome(
    compute: Callable[[], Result], write: Callable[[Result], int], ready: Callable[[], None]
) -> int | Exception:
    try:
        with _stdout_to_stderr():
            result = compute()
        ready()
        return write(result)
    except MemoryError:
        return TooLargeError(_OUT_OF_MEMORY)
    except (Exception, SystemExit) as error:
        return explain_error(error)


def _run_child(
    compute: Callable[[], Result],
    write: Callable[[Result], int],
    parent: Connection,
    done: mmap.mmap,
    parent_id: int,
) -> NoReturn:
    def ready() -> None:
        parent.send(None)
        parent.recv()

    try:
        set_up_child_process(parent_id)
        with progress.reporting_progress(lambda x: _FRACTION.pack_into(done, 0, x)):
            parent.send(_outcome(compute, write, ready))
    finally:
        os._exit(0)


def set_up_child_process(parent_id: int) -> None:
    """Set up a child process: it ignores Ctrl-C, ends with its parent, and dumps no core."""

    is_spawned = multiprocessing.get_start_method(allow_none=True) == "spawn"

    def wait() -> None:
        if is_spawned and (parent := multiprocessing.parent_process()):
            parent.join()
        else:
            while os.getppid() == parent_id:
                time.sleep(0.1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(ImportError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if sys.platform == "linux" and not is_spawned:
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent_id:
            os._exit(1)
    else:
        threading.Thread(target=wait, daemon=True).start()


@contextmanager
def _stdout_to_stderr() -> Iterator[None]:
    """Redirect standard output to standard error, for stray prints and FLINT's aborts."""
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        sys.stderr.flush()
        os.dup2(saved, 1)
        os.close(saved)


@contextmanager
def _exiting_on_termination() -> Iterator[None]:
    """Let `kill` unwind the stack, so that no child or draft file is left."""
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


def _show_progress(child: Connection, fraction: Callable[[], float]) -> None:
    """Draw a progress bar on a terminal, if the child is slow, until it has an answer."""
    if not sys.stderr.isatty() or child.poll(_QUIET_SECONDS):
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    columns = "Counting", BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task, furthest = bar.add_task("", total=1), 0.0
        while not child.poll(0.1):
            furthest = max(furthest, fraction())
            bar.update(task, completed=furthest)
