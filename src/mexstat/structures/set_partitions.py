"""Set partitions, plain and ordered, weighted by the sizes of their blocks."""

import math
import re
from collections.abc import Callable, Iterator
from itertools import chain, pairwise, permutations
from typing import Any

from flint import fmpz

from mexstat.constructions.products import LabelledSetOf
from mexstat.constructions.words import LabelledSequenceOf
from mexstat.model.errors import InputError
from mexstat.model.integers import brief, factorial
from mexstat.model.sketch import Sketch
from mexstat.notation.reading import (
    is_digits,
    items,
    parse_nested,
    read_row,
    unbracketed,
    unique_parse,
    write_row,
)
from mexstat.structures.family import Family

Blocks = tuple[tuple[int, ...], ...]


def set_partitions(n: int) -> Iterator[Blocks]:
    """Yield the set partitions in the order of their restricted growth words."""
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


def _blocks(value: Any, ordered: bool = True) -> Blocks:
    """Return the checked blocks of a set partition of 1..n, in the order given."""
    given = items(
        value, "a row of blocks" if ordered else "a set partition", "[[1, 3], [2]]", ordered
    )
    blocks = tuple(
        tuple(sorted(read_row(block, "a block", "[1, 3]", f"element of block {index}", 1, False)))
        for index, block in enumerate(given, start=1)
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


def read_blocks(value: Any, ordered: bool = True) -> Blocks:
    if not isinstance(value, str):
        return _blocks(value, ordered)
    text = value.strip()
    if not text or text[0] in "[({":
        groups = parse_nested(text)
        is_one_block = text.startswith("{") and text.count("{") == 1 and groups != [[]]
        return _blocks(groups if is_one_block else unbracketed(groups))
    # Blanking the bars keeps each character's position for a message about it.
    parse_nested(re.sub("[|/]", " ", text))
    parts = [part.strip() for part in re.split("[|/]", text)]
    readings = [lambda: _blocks(map(parse_nested, parts))]
    if all(map(is_digits, parts)):
        readings.insert(len(parts) > 9, lambda: _blocks(map(int, part) for part in parts))
    return unique_parse(text, readings, _writer("[]"))


def _writer(brackets: str) -> Callable[[Blocks], str]:
    return lambda blocks: brackets[0] + ",".join(write_row(b, "{}") for b in blocks) + brackets[1]


def ordered_set_partitions(n: int) -> Iterator[Blocks]:
    """Yield the ordered set partitions, by their set partition and then by the blocks' order."""
    return chain.from_iterable(map(permutations, set_partitions(n)))


def _ordered_bell(n: int) -> fmpz:
    return sum((factorial(k) * fmpz.stirling_s2(n, k) for k in range(n + 1)), fmpz(0))


def _arcs(sketch: Sketch, blocks: Blocks) -> None:
    turns = [math.pi * part / 24 for part in range(25)]
    for block in blocks:
        for left, right in pairwise(block):
            radius = (right - left) / 2
            arc = (
                (left + radius * (1 - math.cos(t)), (0.7 * radius + 0.15) * math.sin(t))
                for t in turns
            )
            sketch.line(arc, len(block))
        sketch.dots += [((element, 0), len(block)) for element in block]
        sketch.labels += [((element, 0), element) for element in block]


_BLOCKS = dict(
    size_name="elements",
    size=lambda blocks: sum(block_sizes(blocks)),
    pieces=tuple,
    weights=block_sizes,
)


class SetPartitions(Family):
    """Partitions of {1, ..., n}, as tuples of blocks by least element. A block weighs its size.

    >>> SetPartitions().mex([[1, 3], [2]])
    3
    """

    name = "set-partitions"
    in_words = "set partitions of [n]"
    definitions = {
        "block-size": dict(
            _BLOCKS,
            in_words="the size of a block",
            objects=set_partitions,
            sketch=_arcs,
            read=lambda value: tuple(sorted(read_blocks(value, ordered=False))),
            write=_writer("{}"),
            construction=LabelledSetOf(),
            build=lambda pieces, _: tuple(sorted(piece.labels for piece in pieces)),
            total=fmpz.bell_number,
        )
    }


class OrderedSetPartitions(Family):
    """Partitions of {1, ..., n} into a row of blocks. A block weighs its size.

    >>> OrderedSetPartitions().weights("2|13")
    (1, 2)
    """

    name = "ordered-set-partitions"
    in_words = "ordered set partitions of [n]"
    definitions = {
        "block-size": dict(
            _BLOCKS,
            in_words="the size of a block",
            objects=ordered_set_partitions,
            read=read_blocks,
            write=_writer("[]"),
            construction=LabelledSequenceOf(),
            build=lambda pieces, _: tuple(piece.labels for piece in pieces),
            total=_ordered_bell,
        )
    }
