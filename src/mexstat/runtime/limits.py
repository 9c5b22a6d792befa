"""What this machine can be asked to do, and how a refusal words it."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from mexstat.model.errors import TooLargeError
from mexstat.runtime import progress, settings
from mexstat.runtime.cost import Cost

MAX_SECONDS = 3600.0
MAX_SIZE = 10**18

# The allocator and FLINT's pool of integers grow in steps that no estimate sees.
RESERVE = 16 * 2**20
_ASSUMED_MEMORY = 8 * 2**30
_CGROUPS, _OWN_CGROUPS = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


@dataclass(frozen=True)
class Budget:
    """The most that a request may cost."""

    seconds: float
    memory: float

    @classmethod
    def of_machine(cls, seconds: float = MAX_SECONDS) -> "Budget":
        return cls(seconds, max(available_memory() - RESERVE, 2**20))

    def allows(self, cost: Cost) -> bool:
        return cost.seconds <= self.seconds and cost.memory <= self.memory

    def excess_text(self, cost: Cost) -> str:
        """Return a phrase such as "take about 3 hours" for a cost that exceeds the budget."""
        parts = []
        if cost.seconds > self.seconds:
            parts.append(f"take {_duration_text(cost.seconds)}")
        if cost.memory > self.memory:
            parts.append(
                f"need {_bytes_text(cost.memory)} of memory ({_bytes_text(self.memory)} is free)"
            )
        return " and ".join(parts)


def require(cost: Cost, what: str, advice: str) -> None:
    """Refuse work that is over this machine's budget."""
    if settings.current().force:
        return
    budget = Budget.of_machine()
    if not budget.allows(cost):
        raise TooLargeError(f"{what} would {budget.excess_text(cost)}; {advice}.")


class MemoryGuard:
    """Raises TooLargeError when memory runs low, for work that has no reliable estimate.

    Call it often with the size reached, which it also reports as progress.
    """

    def __init__(self) -> None:
        self._next, self._least = time.monotonic() + 0.02, 0.0

    def __call__(self, size: int) -> None:
        if (now := time.monotonic()) < self._next:
            return
        self._next, free = now + 0.02, available_memory()
        self._least = self._least or min(free / 4, 1e9)
        if free < self._least:
            raise TooLargeError(
                f"This request is running out of memory at size {size}; "
                f"stay within size {size * 3 // 4}."
            )
        progress.report_size_reached(size)


def available_memory() -> int:
    """Return the bytes still free, by the least of RAM, the cgroup and the ulimit."""
    bounds = [_read_proc_bytes("/proc/meminfo", "MemAvailable") or _physical_memory()]
    for folder, version in set(_control_groups()):
        for name in version.limits:
            with suppress(OSError, ValueError):  # A group without a limit has 'max'.
                bounds.append(int((folder / name).read_text()) - _usage(folder, version))
    if sys.platform != "win32":
        import resource

        for kind, used in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
            limit = resource.getrlimit(kind)[0]
            if limit != resource.RLIM_INFINITY:
                bounds.append(limit - _process_bytes(used))
    return min(bounds)


class _GroupFiles(NamedTuple):
    """The names of the memory files in one version of Linux control groups."""

    limits: tuple[str, ...]
    usage: str
    # The fields of memory.stat for cached files, which the kernel gives up on demand.
    caches: tuple[str, ...]


_UNIFIED = _GroupFiles(
    ("memory.max", "memory.high"), "memory.current", ("active_file", "inactive_file")
)
_LEGACY = _GroupFiles(
    ("memory.limit_in_bytes",),
    "memory.usage_in_bytes",
    ("total_active_file", "total_inactive_file"),
)


def _control_groups() -> Iterator[tuple[Path, _GroupFiles]]:
    """Yield the folders of this process's Linux control group and of its ancestors."""
    lines = ["0::/", "0:memory:/"]
    with suppress(OSError, ValueError):
        lines += _OWN_CGROUPS.read_text().splitlines()
    for _, controllers, name in (line.split(":", 2) for line in lines):
        group = Path(name.lstrip("/"))
        for level in (group, *group.parents):
            if not controllers:
                yield _CGROUPS / level, _UNIFIED
            elif "memory" in controllers.split(","):
                yield _CGROUPS / "memory" / level, _LEGACY


def _usage(folder: Path, version: _GroupFiles) -> int:
    """Return the bytes that a control group uses, or those of this process if they are more."""
    used = 0
    with suppress(OSError, ValueError):
        figures = dict(map(str.split, (folder / "memory.stat").read_text().splitlines()))
        cached = sum(int(figures.get(name, 0)) for name in version.caches)
        used = int((folder / version.usage).read_text()) - cached
    return max(used, _process_bytes("VmRSS"))


def _process_bytes(field: str) -> int:
    return _read_proc_bytes("/proc/self/status", field)


def _read_proc_bytes(path: str, field: str) -> int:
    with suppress(OSError), open(path, errors="replace") as lines:
        for line in lines:
            if line.startswith(field + ":"):
                return int(line.split()[1]) * 1024
    return 0


def _physical_memory() -> int:
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return _ASSUMED_MEMORY


def _duration_text(seconds: float) -> str:
    year = 365 * 86400
    if seconds > 1000 * year:
        return "more than a thousand years"
    for unit, length in (("years", year), ("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"about {seconds / length:.0f} {unit}"
    return f"about {seconds:.0f} seconds"


def _bytes_text(size: float) -> str:
    if size > 1e15:
        return "over 1000 TB"
    for unit, length in (("TB", 1e12), ("GB", 1e9)):
        if size >= length:
            return f"{size / length:.1f} {unit}"
    return f"{size / 1e6:.0f} MB"
