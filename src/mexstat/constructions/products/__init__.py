"""Multisets, sets and labelled sets: a product with one factor for each weight."""

from collections.abc import Hashable, Sequence
from typing import Self

from mexstat.asymptotics.boltzmann import Absence, find_root, poisson_absence
from mexstat.constructions.products import sampling
from mexstat.constructions.products.labelled_sets import LabelledSets
from mexstat.constructions.products.partitions import PartitionConstruction
from mexstat.constructions.products.parts import Parts, kinds_of
from mexstat.constructions.products.ruled import RuledPartitions
from mexstat.constructions.products.sweep import ProductSweep
from mexstat.model.condition import Condition
from mexstat.model.signatures import documented
from mexstat.protocol.formulas import Formulas
from mexstat.protocol.sampler import Samplers


@documented
class MultisetOf(PartitionConstruction):
    """Any number of copies of each piece, in no order: partitions, for one piece per weight.

    The size is the sum of the weights.

    >>> from mexstat import Structure
    >>> plane = Structure("plane", construction=MultisetOf(lambda weight: weight))
    >>> plane.sequence(6)
    [1, 1, 3, 6, 13, 24, 48]
    """

    name = "multiset"


@documented
class SetOf(PartitionConstruction):
    """Sets of distinct pieces: with one piece of each weight, partitions into distinct parts.

    The size is the sum of the weights.

    >>> from mexstat import Structure
    >>> strict = Structure("strict", construction=SetOf())
    >>> strict.sequence(6, mex=1)
    [1, 0, 1, 1, 1, 2, 2]
    """

    name, cap = "set", 1


class ProductOf(RuledPartitions):
    """Partitions whose parts are of several kinds. A part weighs its size.

    It lists, reads, writes and samples its objects. An object is a tuple of parts that never
    increase: their sizes, or pairs of a size and a mark if any kind has one.

    Args:
        parts: One `Parts` for each kind. Kinds that share a size need different marks.

    >>> from mexstat import Parts, Structure
    >>> pod = Structure("pod", construction=ProductOf(Parts("odd", most=1), Parts("even")))
    >>> list(pod.objects(5, mex=2)), pod.count(10, mex=2)
    ([(4, 1)], 3)
    """

    def __init__(self, *parts: Parts) -> None:
        super().__init__(kinds_of(parts), [one.mark for one in parts])

    def _labelled(self, *labels: Hashable) -> Self:
        """Set the label by which objects name each kind of part, and return self."""
        self._labels = labels
        return self


@documented
class LabelledSetOf(LabelledSets):
    """The labels 1..n shared out among pieces: set partitions, for one piece per weight.

    `pieces` counts the pieces on a given set of labels, and a piece weighs its number of labels.

    >>> from mexstat import Structure
    >>> involutions = Structure("involutions", construction=LabelledSetOf(lambda w: w <= 2))
    >>> involutions.sequence(6)
    [1, 1, 2, 4, 10, 26, 76]
    """

    def samplers(self, size: int, condition: Condition) -> Samplers:
        return sampling.sampler(self, size, condition), None

    def sweep(self, size: int) -> ProductSweep:
        return ProductSweep(self, size)

    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.constructions.products.labelled_formulas import LabelledSetFormulas

        return LabelledSetFormulas(self, condition)

    def absence_model(self, size: int, absent: Sequence[int]) -> Absence:
        series = self.float_piece_series(size, absent)
        return poisson_absence(series, find_root(lambda t: series.moment(t, 1) - size))
