"""Listing the partitions in which each part has a cap of its own."""

import re
from collections.abc import Callable, Iterator


def capped_partitions(
    size: int, most: Callable[[int], int], divisor: int
) -> Iterator[list[tuple[int, int]]]:
    """Yield the partitions with capped multiplicities, as pairs (part, multiplicity).

    All parts are multiples of `divisor`. The same list is reused.
    """
    least_top = _least_largest_parts(size, most, divisor)

    def first_runs(rest: int, bound: int) -> Iterator[tuple[int, int, int]]:
        for part in range(min(rest, bound), least_top[rest] - 1, -1):
            for count in range(min(most(part), rest // part), 0, -1):
                if least_top[left := rest - count * part] < part:
                    yield part, count, left

    runs: list[tuple[int, int]] = []
    if not size:
        yield runs
    stack = [first_runs(size, size)] if size else []
    while stack:
        if (step := next(stack[-1], None)) is None:
            stack.pop()
            continue
        part, count, left = step
        runs[len(stack) - 1 :] = [(part, count)]
        if left:
            stack.append(first_runs(left, part - 1))
        else:
            yield runs


def _least_largest_parts(size: int, most: Callable[[int], int], divisor: int) -> list[int]:
    """Return for each n the least largest part of its capped partitions; size + 1 if none.

    With this, listing meets no dead end. A set of reachable sums is kept as a bit mask.
    """
    tops, sums = [0] + [size + 1] * size, 1
    goal = int("1" + ("0" * (divisor - 1) + "1") * (size // divisor), 2) if divisor <= size else 1
    for part in range(divisor, size + 1, divisor):
        if not (goal & ~sums) >> part:
            break
        more, left, batch = sums, most(part), 1
        while used := min(batch, left):
            more, left, batch = (more | more << used * part) & goal, left - used, 2 * batch
        for match in re.finditer("1", bin(more ^ sums)[::-1]):
            tops[match.start()] = part
        sums = more
    return tops
