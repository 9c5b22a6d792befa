"""Integer partitions, also into distinct or odd parts, weighted by their parts."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

from flint import fmpz

from mexstat.constructions.least_sizes import weights_are_multiplicities
from mexstat.constructions.pieces import ProvedSeries
from mexstat.constructions.products import MultisetOf, SetOf
from mexstat.constructions.walks.known import KnownWalk
from mexstat.model.errors import InputError
from mexstat.model.integers import brief, partition_number
from mexstat.notation.partitions import Partition, checked_partition, read_partition
from mexstat.notation.reading import row_reader, write_row
from mexstat.structures import sketches
from mexstat.structures.family import Family, as_drawn, row_of_weights
from mexstat.structures.multiplicities import (
    BY_MULTIPLICITY,
    of_each,
    parts_placed,
    smallest_part_first,
)


def _descending(n: int, gap: int, largest: Callable[[int, int], int]) -> Iterator[Partition]:
    """Yield partitions in reverse lexicographic order, with at least `gap` between parts.

    `largest(bound, rest)` is the largest part up to `bound` that can begin `rest`, or 0.
    """
    parts: list[int] = []
    rest = bound = n
    while True:
        while rest and (part := largest(min(bound, rest), rest)) > 0:
            parts.append(part)
            rest, bound = rest - part, part - gap
        if not rest:
            yield tuple(parts)
        if not parts:
            return
        rest, bound = rest + parts[-1], parts.pop() - 1


def partitions(n: int) -> Iterator[Partition]:
    return _descending(n, 0, lambda bound, rest: bound)


def distinct_partitions(n: int) -> Iterator[Partition]:
    return _descending(n, 1, lambda bound, rest: bound * (bound * (bound + 1) >= 2 * rest))


def odd_partitions(n: int) -> Iterator[Partition]:
    return _descending(n, 0, lambda bound, rest: bound - 1 + bound % 2)


def _distinct_partition(value: Any) -> Partition:
    parts = checked_partition(value)
    for position, (before, part) in enumerate(pairwise(parts), start=2):
        if part == before:
            raise InputError(
                f"The parts must differ, but position {position} repeats {brief(part)}."
            )
    return parts


def _odd_partition(value: Any) -> Partition:
    parts = checked_partition(value)
    for position, part in enumerate(parts, start=1):
        if not part % 2:
            raise InputError(f"The parts must be odd, but position {position} has {brief(part)}.")
    return parts


def crank(partition: Any) -> int:
    """Return Andrews and Garvan's crank of a partition.

    Without ones it is the largest part. Otherwise it is the number of parts larger than the number
    of ones, minus the number of ones.

    Args:
        partition: A partition, as its parts or in its notation.

    >>> crank([4, 2]), crank([4, 3, 1, 1])
    (4, 0)
    """
    parts = read_partition(partition)
    ones = parts.count(1)
    return sum(part > ones for part in parts) - ones if ones else max(parts, default=0)


def _distinct_total(n: int) -> fmpz:
    """Count the partitions into distinct parts: P(x) times Euler's pentagonal series in x^2."""
    reach = int(fmpz(n).isqrt()) + 1
    terms = (partition_number(n - k * (3 * k - 1)) * (1 - k % 2 * 2) for k in range(-reach, reach))
    return sum(terms, fmpz(0))


def _odd_series(x: Any) -> Any:
    from sympy import Product, oo
    from sympy.abc import k

    return Product(1 / (1 - x ** (2 * k - 1)), (k, 1, oo))


def _multiplicity_series(forbidden: frozenset[int], x: Any) -> Any:
    from sympy import Product, oo
    from sympy.abc import k

    return Product(1 / (1 - x**k) - sum(x ** (k * t) for t in forbidden if t), (k, 1, oo))


_PARTS: dict[str, Any] = dict(
    size_name="sum",
    size=sum,
    weights=tuple,
    write=write_row,
    build=row_of_weights,
    sketch=sketches.ferrers,
)


class Partitions(Family):
    """Partitions of n, as tuples of parts that never increase.

    A part weighs its value, or each different part weighs how often it occurs.

    >>> Partitions().mex("4+2+1+1")
    3
    """

    name = "partitions"
    in_words = "partitions of n"
    aliases = ("IP",)
    definitions = {
        "part": dict(
            _PARTS,
            in_words="a part",
            objects=partitions,
            read=read_partition,
            construction=MultisetOf(),
            total=partition_number,
        ),
        "multiplicity": dict(
            _PARTS | BY_MULTIPLICITY,
            objects=partitions,
            read=read_partition,
            sketch=lambda sketch, parts: sketches.rows(
                sketch, [*zip(parts, of_each(parts), strict=True)]
            ),
            construction=KnownWalk(
                smallest_part_first(is_ordered=False),
                weights_are_multiplicities,
                lambda steps, random: tuple(parts_placed(steps)[::-1]),
                _multiplicity_series,
            ),
            build=as_drawn,
            total=partition_number,
        ),
    }


class DistinctPartitions(Family):
    """Partitions of n into parts that all differ.

    >>> DistinctPartitions().sequence(6, mex=1)
    [1, 0, 1, 1, 1, 2, 2]
    """

    name = "distinct-partitions"
    in_words = "partitions of n into distinct parts"
    definitions = {
        "part": dict(
            _PARTS,
            in_words="a part",
            objects=distinct_partitions,
            read=row_reader(_distinct_partition, may_ascend=True),
            construction=SetOf(),
            total=_distinct_total,
        )
    }


class OddPartitions(Family):
    """Partitions of n into odd parts. Their mex is at most 2, unless the ladder has step 2.

    >>> OddPartitions().mex([5, 3, 1], step=2)
    7
    """

    name = "odd-partitions"
    in_words = "partitions of n into odd parts"
    definitions = {
        "part": dict(
            _PARTS,
            in_words="a part",
            objects=odd_partitions,
            read=row_reader(_odd_partition, may_ascend=True),
            construction=MultisetOf(lambda part: part % 2, series=ProvedSeries(_odd_series)),
            total=_distinct_total,
        )
    }
