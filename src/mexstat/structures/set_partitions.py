"""Set partitions, weighted by the sizes of their blocks."""

from collections.abc import Iterator
from typing import Any

from flint import fmpz

from mexstat.counting.labelled_sets import LabelledSetOf
from mexstat.errors import InputError
from mexstat.integers import brief
from mexstat.structures.family import Family
from mexstat.structures.reading import items, numbers

Blocks = tuple[tuple[int, ...], ...]


def set_partitions(n: int) -> Iterator[Blocks]:
    """In lexicographic order of the word whose i-th letter is the number of i's block."""
    blocks: list[tuple[int, ...]] = [tuple(range(1, n + 1))] if n else []
    homes = [0] * n
    while True:
        yield tuple(blocks)
        element = n
        # An element that opens the last block has nowhere further to go.
        while element and blocks[-1] == (element,):
            blocks.pop()
            element -= 1
        if not element:
            return
        home = homes[element - 1]
        blocks[home] = blocks[home][:-1]
        if home + 1 == len(blocks):
            blocks.append(())
        blocks[home + 1] += (element,)
        blocks[0] += tuple(range(element + 1, n + 1))
        homes[element - 1 :] = [home + 1] + [0] * (n - element)


def block_sizes(blocks: Blocks) -> Iterator[int]:
    return map(len, blocks)


def read_blocks(value: Any) -> Blocks:
    """Blocks that share out 1..n, in the order given."""
    blocks = tuple(
        tuple(sorted(numbers(block, "a block", "[1, 3]", f"element of block {index}", least=1)))
        for index, block in enumerate(items(value, "a set partition", "[[1, 3], [2]]"), start=1)
    )
    seen: set[int] = set()
    for index, block in enumerate(blocks, start=1):
        if not block:
            raise InputError(f"No block may be empty, but block {index} is; leave it out.")
        for element in block:
            if element in seen:
                raise InputError(
                    f"Each element occurs once, but {brief(element)} is repeated in block {index}."
                )
            seen.add(element)
    if missing := set(range(1, len(seen) + 1)) - seen:
        raise InputError(f"The blocks must hold 1 to {len(seen)}, but {min(missing)} is missing.")
    return blocks


def read_set_partition(value: Any) -> Blocks:
    return tuple(sorted(read_blocks(value)))


class SetPartitions(Family):
    """Partitions of {1, ..., n}, as tuples of blocks by least element. A block weighs its size.

    >>> SetPartitions().mex([[1, 3], [2]])
    3
    """

    name = "set-partitions"
    aliases = ("SP",)
    definitions = {
        "block-size": dict(
            size_name="elements",
            objects=set_partitions,
            pieces=tuple,
            weights=block_sizes,
            read=read_set_partition,
            construction=LabelledSetOf(),
            total=fmpz.bell_number,
        )
    }
