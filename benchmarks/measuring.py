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


def status(field, process="self"):
    line = next(x for x in Path(f"/proc/{process}/status").read_text().splitlines() if field in x)
    return int(line.split()[1]) * 1024


def _run(function, summarise, warm_up, connection):
    warm_up()
    before, began = status("VmSize"), time.perf_counter()
    result = function()
    figures = time.perf_counter() - began, status("VmPeak") - before, status("VmHWM")
    connection.send(Measurement(*figures, summarise(result)))


def measure(function, summarise=lambda result: None, warm_up=lambda: None):
    """`warm_up` runs before the measurement, and `summarise` on the result after it."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=_run, args=(function, summarise, warm_up, theirs))
    process.start()
    theirs.close()
    result = ours.recv()
    process.join()
    return result


def rounded(*figures):
    """To two digits, as cells of a table."""
    return " | ".join(f"{float(f'{figure:.2g}'):,g}" for figure in figures)
