"""Labelled posets, weighted by the number of upper covers of each element."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import count
from operator import itemgetter
from typing import Any

from mexstat.constructions.least_sizes import least_size_above_weights
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.notation.reading import Pairs, read_pairs, write_with_size
from mexstat.structures.family import Family

Poset = tuple[Pairs, int]
# For each element, the elements strictly above it, as the bits of a number.
Order = Sequence[int]


def _members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def _subsets(bits: int) -> Iterator[int]:
    subset = 0
    yield subset
    while subset := (subset - bits) & bits:
        yield subset


def _extensions(order: Order) -> Iterator[Order]:
    """Yield each way to add one element to a poset, by choosing what is above and below it."""
    size = len(order)
    for above in _subsets((1 << size) - 1):
        if any(order[element] & ~above for element in _members(above)):
            continue
        under_all = sum(1 << e for e, ups in enumerate(order) if ups & above == above)
        for below in _subsets(under_all):
            if not any(ups & below and not below >> e & 1 for e, ups in enumerate(order)):
                yield [*(ups | (below >> e & 1) << size for e, ups in enumerate(order)), above]


def _covers(order: Order) -> Pairs:
    found = []
    for element, ups in enumerate(order):
        further = 0
        for upper in _members(ups):
            further |= order[upper]
        found += [(element, cover) for cover in _members(ups & ~further)]
    return tuple(found)


def posets(n: int, shard: int = 0, shards: int = 1) -> Iterator[Poset]:
    """Yield the posets, by extending each poset on 0..n-2 with the element n-1."""
    stack: list[Iterator[Order]] = [iter([[]])]
    # The shards take turns at the posets of this size.
    fork, turns = min(max(n - 2, 0), 5), count()
    while stack:
        order = next(stack[-1], None)
        if order is None:
            stack.pop()
        elif len(order) == fork and next(turns) % shards != shard:
            continue
        elif len(order) == n:
            yield _covers(order), n
        else:
            stack.append(_extensions(order))


def upper_cover_counts(poset: Poset) -> list[int]:
    counts = [0] * poset[1]
    for lower, _ in poset[0]:
        counts[lower] += 1
    return counts


def read_poset(value: Any) -> Poset:
    """Read a poset from any relations that generate it, and keep only its covers."""
    relations, n = read_pairs(value, "a poset", "relation", ordered=True)
    uppers: dict[int, set[int]] = {}
    for lower, upper in relations:
        uppers.setdefault(lower, set()).add(upper)
    try:
        from_top = list(TopologicalSorter(uppers).static_order())
    except CycleError as error:
        cycle = brief(error.args[1][::-1])
        raise InputError(
            f"An order has no cycle, but the relations make a cycle through {cycle}."
        ) from None
    bit = {element: 1 << index for index, element in enumerate(from_top)}
    order: dict[int, int] = {}
    covers = []
    for element in from_top:
        further = 0
        for upper in uppers.get(element, ()):
            further |= order[upper]
        covers += [
            (element, upper) for upper in uppers.get(element, ()) if not further & bit[upper]
        ]
        order[element] = further | sum(bit[upper] for upper in uppers.get(element, ()))
    return tuple(sorted(covers)), n


class Posets(Family):
    """Posets on 0..n-1, as (cover relations, n). An element weighs its number of upper covers.

    >>> Posets().weights("([(0,1),(0,2)],3)")
    (2, 0, 0)
    """

    name = "posets"
    in_words = "partial orders on n labeled elements"
    definitions = {
        "upper-covers": dict(
            in_words="the number of upper covers of an element",
            size_name="elements",
            size=itemgetter(1),
            objects=posets,
            shard=posets,
            pieces=lambda poset: range(poset[1]),
            weights=upper_cover_counts,
            least_size=least_size_above_weights,
            read=read_poset,
            write=write_with_size,
        )
    }
