"""Timing a call in a process of its own, with its peak memory. Linux only."""

import multiprocessing
import time
from pathlib import Path
from typing import NamedTuple


class Measurement(NamedTuple):
    seconds: float
    # Bytes of address space that the call adds: what `ulimit -v` and the estimates count.
    added: int
    # Peak resident bytes of the whole process.
    resident: int
    summary: object


def _status(field):
    line = next(x for x in Path("/proc/self/status").read_text().splitlines() if field in x)
    return int(line.split()[1]) * 1024


def _run(function, summarise, connection):
    before, began = _status("VmSize"), time.perf_counter()
    result = function()
    figures = time.perf_counter() - began, _status("VmPeak") - before, _status("VmHWM")
    connection.send(Measurement(*figures, summarise(result)))


def measure(function, summarise=lambda result: None):
    """`summarise` runs on the result afterwards, outside the measurement."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=_run, args=(function, summarise, theirs))
    process.start()
    theirs.close()
    result = ours.recv()
    process.join()
    return result
