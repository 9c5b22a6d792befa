"""Multisets, sets and labelled sets: a product with one factor for each weight."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from mexstat.constructions.products import sampling
from mexstat.constructions.products.dyson import DysonSeries
from mexstat.constructions.products.labelled_sets import LabelledSets
from mexstat.constructions.products.multisets import Multisets, Sets
from mexstat.constructions.products.numerators import SparseNumerator
from mexstat.constructions.products.sweep import ProductSweep
from mexstat.formulas.forms import LeadingTerm
from mexstat.formulas.laws import Law, independent_law
from mexstat.model.condition import Condition
from mexstat.model.integers import factorial
from mexstat.model.signatures import documented
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.construction import LazyForms
from mexstat.protocol.sampler import Samplers


class _Product:
    """What the three products share: their samplers, sweep and generating functions."""

    def samplers(self: Any, size: int, condition: Condition) -> Samplers:
        return sampling.sampler(self, size, condition), None

    def sweep(self, size: int) -> ProductSweep:
        return ProductSweep(self, size)

    def generating_functions(self: Any, condition: Condition) -> LazyForms:
        from mexstat.constructions.products import series

        return series.lazy_forms(self, condition)


@documented
class MultisetOf(_Product, Multisets):
    """Any number of copies of each piece, in no order: partitions, for one piece per weight.

    The size is the sum of the weights.

    >>> from mexstat import Structure
    >>> plane = Structure("plane", construction=MultisetOf(lambda weight: weight))
    >>> plane.sequence(6)
    [1, 1, 3, 6, 13, 24, 48]
    """

    def algorithms(self) -> Sequence[Algorithm]:
        dyson = [DysonSeries(self)] if self.pieces_per_weight == 1 else []
        return [*super().algorithms(), SparseNumerator(self), *dyson]

    def closed_forms(self, condition: Condition) -> LazyForms:
        from mexstat.constructions.products import series

        return [series.partition_numbers(condition)] if self.pieces_per_weight == 1 else ()

    def leading_term(self, condition: Condition) -> Callable[[int], LeadingTerm] | None:
        from mexstat.constructions.products.asymptotics import hardy_ramanujan

        return hardy_ramanujan(condition.absent) if self.pieces_per_weight == 1 else None

    def limit_law(self, size: int, rungs: range) -> Law | None:
        rate = math.pi / math.sqrt(6 * size)
        law = independent_law("Rayleigh limit law", rungs, lambda w: -math.expm1(-rate * w))
        return law if self.pieces_per_weight == 1 else None


@documented
class SetOf(_Product, Sets):
    """Each piece at most once, in no order: partitions into distinct parts, for one per weight.

    The size is the sum of the weights.

    >>> from mexstat import Structure
    >>> strict = Structure("strict", construction=SetOf())
    >>> strict.sequence(6, mex=1)
    [1, 0, 1, 1, 1, 2, 2]
    """

    def limit_law(self, size: int, rungs: range) -> Law | None:
        law = independent_law("geometric limit law", rungs, lambda w: 0.5)
        return law if self.pieces_per_weight == 1 else None


@documented
class LabelledSetOf(_Product, LabelledSets):
    """The labels 1..n shared out among pieces: set partitions, for one piece per weight.

    `pieces` counts the pieces on a given set of labels, and a piece weighs its number of labels.

    >>> from mexstat import Structure
    >>> involutions = Structure("involutions", construction=LabelledSetOf(lambda w: w <= 2))
    >>> involutions.sequence(6)
    [1, 1, 2, 4, 10, 26, 76]
    """

    def leading_term(self, condition: Condition) -> Callable[[int], LeadingTerm] | None:
        from mexstat.constructions.products import asymptotics

        if self.pieces_per_weight:
            return asymptotics.saddle_point(self, self.pieces_per_weight, condition.absent)
        share = partial(asymptotics.factorial_share, self, condition)
        return share if asymptotics.is_all_orders(self) else None

    def limit_law(self, size: int, rungs: range) -> Law | None:
        from mexstat.constructions.products.asymptotics import is_all_orders

        if not is_all_orders(self):
            return None
        return independent_law(
            "limit", rungs, lambda w: math.exp(-self.pieces(w) / int(factorial(w)))
        )
