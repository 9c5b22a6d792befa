"""The usual kinds of partition, each given by the rules for its parts."""

from functools import partial
from typing import Any

from mexstat.constructions.products import ProductOf
from mexstat.constructions.products.parts import Parts
from mexstat.model.sketch import Sketch
from mexstat.structures import partition_totals as totals
from mexstat.structures import sketches
from mexstat.structures.family import Family, NumberedFamily, Parameter
from mexstat.structures.published_sums import SIGMA


def _sketch(product: ProductOf, sketch: Sketch, obj: Any) -> None:
    """Draw a row for each part. Only the rows of parts that are pieces are shaded.

    An overlined part gets a ring, and a coloured part the number of its colour.
    """
    objects = product.own_objects()
    if not objects.is_marked:
        sketches.ferrers(sketch, obj)
        return
    pieces = set(objects.pieces(obj))
    sketches.rows(sketch, [(part[0], part[0] if part in pieces else None) for part in obj])
    for row, (size, label) in enumerate(obj):
        if isinstance(label, bool):
            sketch.marks += [(size - 0.5, 0.5 - row)] * label
        else:
            sketch.labels.append(((0, 0.5 - row), label))


def _product_arguments(
    product: ProductOf, total: totals.Total, in_words: str = "a part"
) -> dict[str, Any]:
    sketch = partial(_sketch, product)
    return dict(
        construction=product, total=total, in_words=in_words, size_name="sum", sketch=sketch
    )


class DistinctPartitions(Family):
    """Partitions of n into parts that all differ.

    >>> DistinctPartitions().sequence(6, mex=1)
    [1, 0, 1, 1, 1, 2, 2]
    """

    name = "distinct-partitions"
    in_words = "partitions of n into distinct parts"
    definitions = {
        "part": dict(
            _product_arguments(ProductOf(Parts(most=1)), totals.count_regular(2)), published=[SIGMA]
        )
    }


class OddPartitions(Family):
    """Partitions of n into odd parts. Their mex is at most 2, unless the ladder has step 2.

    >>> OddPartitions().mex([5, 3, 1], step=2)
    7
    """

    name = "odd-partitions"
    in_words = "partitions of n into odd parts"
    definitions = {"part": _product_arguments(ProductOf(Parts("odd")), totals.count_regular(2))}


def _overpartitions(in_words: str, plain: bool = True, overlined: bool = True) -> dict[str, Any]:
    product = ProductOf(Parts(is_piece=plain), Parts(most=1, mark="'", is_piece=overlined))
    return _product_arguments(product._labelled(False, True), totals.count_overlined(), in_words)


class Overpartitions(Family):
    """Partitions of n in which the first of equal parts may be overlined, as pairs (part, bar).

    >>> Overpartitions().mex("[3,2',1]"), Overpartitions("plain-part").mex("[3,2',1]")
    (4, 2)
    """

    name = "overpartitions"
    in_words = "overpartitions of n"
    definitions = {
        "part": _overpartitions("a part"),
        "plain-part": _overpartitions("a non-overlined part", overlined=False),
        "overlined-part": _overpartitions("an overlined part", plain=False),
    }


class ColouredPartitions(NumberedFamily):
    """Partitions of n in which each part has one of K colours, as pairs (part, colour).

    >>> ColouredPartitions(2).mex("[2_1,1_2]")
    3
    >>> ColouredPartitions(2, "first-colour").mex("[2_1,1_2]")
    1
    """

    name = "coloured-partitions"
    in_words = "partitions of n with parts of {} colours"
    parameter = Parameter("K", "colours", "The number of colours", range(1, 1001), 2)
    definitions = {
        "part": {"in_words": "a part"},
        "first-colour": {"in_words": "a part of the first colour"},
    }

    def __init__(self, colours: int, weight: str | None = None) -> None:
        self._init_with_parameter(colours, weight)

    def _parts(self, weight: str) -> dict[str, Any]:
        colours = range(1, self._number + 1)
        parts = (Parts(mark=f"_{c}", is_piece=weight == "part" or c == 1) for c in colours)
        product = ProductOf(*parts)._labelled(*colours)
        return _product_arguments(
            product, totals.count_coloured(len(colours)), **self.definitions[weight]
        )


class RegularPartitions(NumberedFamily):
    """Partitions of n with no part that is a multiple of a given number.

    >>> dict(RegularPartitions(3).distribution(10))
    {1: 6, 2: 7, 3: 9}
    """

    name = "regular-partitions"
    in_words = "partitions of n with no part a multiple of {}"
    parameter = Parameter("T", "divisor", "The number that divides no part", range(2, 1001), 3)
    definitions = {"part": {}}

    def __init__(self, divisor: int, weight: str | None = None) -> None:
        self._init_with_parameter(divisor, weight)

    def _parts(self, weight: str) -> dict[str, Any]:
        sizes = ",".join(f"{residue}mod{self._number}" for residue in range(1, self._number))
        return _product_arguments(ProductOf(Parts(sizes)), totals.count_regular(self._number))


class CappedPartitions(NumberedFamily):
    """Partitions of n in which no part occurs more than a given number of times.

    >>> dict(CappedPartitions(2).distribution(10))
    {1: 10, 2: 6, 3: 4, 4: 1, 5: 1}
    """

    name = "capped-partitions"
    in_words = "partitions of n with each part of multiplicity at most {}"
    parameter = Parameter("R", "most", "The most times that a part occurs", range(1, 10**9 + 1), 2)
    definitions = {"part": {}}

    def __init__(self, most: int, weight: str | None = None) -> None:
        self._init_with_parameter(most, weight)

    def _parts(self, weight: str) -> dict[str, Any]:
        return _product_arguments(
            ProductOf(Parts(most=self._number)), totals.count_regular(self._number + 1)
        )


class CubicPartitions(Family):
    """Partitions of n in which an even part has colour 1 or 2, as pairs (part, colour).

    >>> CubicPartitions().parse("4_2+2+1")
    ((4, 2), (2, 1), (1, 1))
    """

    name = "cubic-partitions"
    in_words = "partitions of n with even parts of two colours"
    definitions = {
        "part": _product_arguments(
            ProductOf(Parts(), Parts("even", mark="_2"))._labelled(1, 2), totals.count_cubic()
        )
    }


class PodPartitions(Family):
    """Partitions of n whose odd parts are distinct.

    >>> list(PodPartitions().objects(4))
    [(4,), (3, 1), (2, 2)]
    """

    name = "pod-partitions"
    in_words = "partitions of n whose odd parts are distinct"
    definitions = {
        "part": _product_arguments(
            ProductOf(Parts("odd", most=1), Parts("even")), totals.count_pod()
        )
    }


class PedPartitions(Family):
    """Partitions of n whose even parts are distinct.

    >>> list(PedPartitions().objects(4))
    [(4,), (3, 1), (2, 1, 1), (1, 1, 1, 1)]
    """

    name = "ped-partitions"
    in_words = "partitions of n whose even parts are distinct"
    definitions = {
        "part": _product_arguments(
            ProductOf(Parts("even", most=1), Parts("odd")), totals.count_regular(4)
        )
    }
