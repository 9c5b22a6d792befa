"""Timing a call in a process of its own, with its peak memory. Linux only."""

import multiprocessing
import time
from pathlib import Path


def _status(field):
    line = next(x for x in Path("/proc/self/status").read_text().splitlines() if field in x)
    return int(line.split()[1]) * 1024


def _run(function, connection):
    before, began = _status("VmSize"), time.perf_counter()
    function()
    connection.send((time.perf_counter() - began, _status("VmPeak") - before))


def measure(function):
    """Return the seconds that `function()` takes and the bytes of address space that it adds."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=_run, args=(function, theirs))
    process.start()
    theirs.close()
    result = ours.recv()
    process.join()
    return result
