"""Integer partitions, weighted by their parts."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from mexstat.counting.multisets import MultisetOf
from mexstat.errors import InputError
from mexstat.integers import brief, partition_number
from mexstat.structures.family import Family
from mexstat.structures.reading import numbers


def partitions(n: int) -> Iterator[tuple[int, ...]]:
    """In reverse lexicographic order."""
    parts = [n] if n else []
    while True:
        yield tuple(parts)
        ones = parts.count(1)
        del parts[len(parts) - ones :]
        if not parts:
            return
        part = parts.pop() - 1
        copies, rest = divmod(part + 1 + ones, part)
        parts += [part] * copies + [rest] * (rest > 0)


def read_partition(value: Any) -> tuple[int, ...]:
    parts = numbers(value, "a partition", "[3, 1, 1]", "part", least=1)
    for position, (before, part) in enumerate(pairwise(parts), start=2):
        if part > before:
            raise InputError(
                f"The parts of a partition never increase, but {brief(part)} at position "
                f"{position} follows {brief(before)}; put the largest first."
            )
    return parts


class Partitions(Family):
    """Partitions of n, as tuples of parts that never increase. A part weighs its value.

    >>> Partitions().mex((4, 2, 1, 1))
    3
    """

    name = "partitions"
    aliases = ("IP",)
    definitions = {
        "part": dict(
            size_name="sum",
            objects=partitions,
            weights=tuple,
            read=read_partition,
            construction=MultisetOf(),
            total=partition_number,
        )
    }
