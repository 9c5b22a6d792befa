"""Integer partitions, weighted by their parts or by how often they occur."""

from collections.abc import Iterator
from importlib import import_module
from typing import Any

from mexstat.constructions.products import MultisetOf
from mexstat.model.integers import partition_number
from mexstat.notation.partitions import Partition, read_partition
from mexstat.notation.reading import write_row
from mexstat.structures import sketches
from mexstat.structures.family import Family, row_of_weights
from mexstat.structures.published_sums import CHERN


def partitions(n: int) -> Iterator[Partition]:
    """Yield the partitions in reverse lexicographic order, independently of any construction."""
    parts: list[int] = []
    rest = bound = n
    while True:
        while rest and bound:
            parts.append(bound := min(bound, rest))
            rest -= bound
        if not rest:
            yield tuple(parts)
        if not parts:
            return
        rest, bound = rest + parts[-1], parts.pop() - 1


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


_PARTS: dict[str, Any] = dict(
    size_name="sum",
    size=sum,
    objects=partitions,
    read=read_partition,
    total=partition_number,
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
    definitions = {
        "part": dict(
            _PARTS,
            in_words="a part",
            construction=MultisetOf(),
            published=[CHERN],
        ),
        "multiplicity": _PARTS,
    }

    def _parts(self, weight: str) -> dict[str, Any]:
        if weight == "part":
            return super()._parts(weight)
        from mexstat.structures import multiplicities  # Only these weights need the walks.

        return super()._parts(weight) | multiplicities.OF_PARTITIONS[weight]


def __getattr__(name: str) -> Any:
    """Return DistinctPartitions or OddPartitions, which stored pickles look for in this module."""
    if name not in ("DistinctPartitions", "OddPartitions"):
        raise AttributeError(name)
    return getattr(import_module("mexstat.structures.ruled_partitions"), name)
