"""Reading a partition."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from mexstat.model.containers import is_mapping
from mexstat.model.errors import InputError
from mexstat.model.integers import brief, whole_number
from mexstat.notation.reading import implied_size, numbers, row_reader

Partition = tuple[int, ...]


def _parts_of(multiplicities: Mapping[Any, Any]) -> list[int]:
    """Return the parts of a partition that maps each to how often it occurs, as SymPy's do."""
    counted = [
        (whole_number(part, "A part", least=1), whole_number(times, "A part's multiplicity"))
        for part, times in multiplicities.items()
    ]
    implied_size(sum(times for _, times in counted))
    return [part for part, times in sorted(counted, reverse=True) for _ in range(times)]


def checked_partition(value: Any) -> Partition:
    if is_mapping(value):
        value = _parts_of(value)
    elif isinstance(value, set | frozenset):
        value = _parts_of(dict.fromkeys(value, 1))
    parts = numbers(value, "a partition", "[3, 1, 1]", "part", least=1)
    for position, (before, part) in enumerate(pairwise(parts), start=2):
        if part > before:
            raise InputError(
                f"The parts of a partition never increase, but {brief(part)} at position "
                f"{position} follows {brief(before)}; put the largest first."
            )
    return parts


read_partition = row_reader(checked_partition, may_ascend=True)
