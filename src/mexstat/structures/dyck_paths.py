"""Dyck paths, weighted by the heights of their peaks."""

from collections.abc import Iterator
from typing import Any

from flint import fmpz

from mexstat.counting.levels import Levels
from mexstat.errors import InputError
from mexstat.integers import brief
from mexstat.structures.family import Family


def dyck_paths(n: int) -> Iterator[str]:
    """In lexicographic order, with U before D."""
    path = "U" * n + "D" * n
    while True:
        yield path
        turn = path.rfind("UDD")  # The last up step that starts above the ground.
        if turn < 0:
            return
        path = (path[:turn] + "D" + "U" * path.count("U", turn)).ljust(2 * n, "D")


def peaks(path: str) -> Iterator[tuple[int, int]]:
    """The coordinates of each peak."""
    x = y = 0
    for valley in path.split("UD")[:-1]:
        x += len(valley)
        y += 2 * valley.count("U") - len(valley)
        yield x + 1, y + 1
        x += 2


def peak_heights(path: str) -> list[int]:
    return [height for _, height in peaks(path)]


def read_dyck_path(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"{brief(value)} is not a Dyck path; write it like 'UUDD'.")
    height = 0
    for position, step in enumerate(value, start=1):
        if step not in "UD":
            raise InputError(f"Step {position} of the Dyck path must be U or D, not {step!r}.")
        height += 1 if step == "U" else -1
        if height < 0:
            raise InputError(f"A Dyck path never goes below its start, but step {position} does.")
    if height:
        raise InputError(f"A Dyck path ends at height 0, not {height}; add the missing down steps.")
    return value


def catalan(n: int) -> fmpz:
    return fmpz.bin_uiui(2 * n, n) // (n + 1)


class DyckPaths(Family):
    """Dyck paths of semilength n, as words in U and D. A peak (x, y) weighs its height y.

    >>> DyckPaths().weights("UDUUDD")
    (1, 2)
    """

    name = "dyck-paths"
    aliases = ("DP",)
    definitions = {
        "peak-height": dict(
            size_name="semilength",
            objects=dyck_paths,
            pieces=peaks,
            weights=peak_heights,
            read=read_dyck_path,
            construction=Levels(),
            total=catalan,
        )
    }
