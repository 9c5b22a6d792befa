"""What partitions and compositions share when a part weighs how often it occurs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import comb
from typing import Any

from mexstat.constructions.walks.steps import Rules, Step

# The next part to try, the parts so far if their order matters, and whether one was just placed.
_State = tuple[int, int, bool]

BY_MULTIPLICITY = {
    "in_words": "the multiplicity of a part",
    "pieces": lambda parts: Counter(parts).keys(),
    "weights": lambda parts: list(Counter(parts).values()),
}


def of_each(parts: Sequence[int]) -> list[int]:
    """Return the multiplicity of each part in turn."""
    return list(map(Counter(parts).__getitem__, parts))


def smallest_part_first(is_ordered: bool) -> Rules:
    """Return the walk that places all copies of one part at a time, from the smallest up."""

    def steps(state: _State, room: int) -> Iterator[Step]:
        part, placed, _ = state
        if part < room:
            yield Step((part + 1, placed, False), 0)
        for times in range(1, room // part + 1):
            after, ways = placed + times * is_ordered, comb(placed + times, times)
            yield Step((part + 1, after, True), part * times, (times,), part, ways)

    return Rules((1, 0, True), steps, lambda state: state[2])


def parts_placed(steps: list[Any]) -> list[int]:
    """Return the parts that the steps of such a walk place."""
    return [step.label for step in steps for times in step.weights for _ in range(times)]
