"""Dyck paths by peak height, as plane trees whose leaves weigh their levels.

State: the trees cut off at a level, by the vertices on it and the edges above it.
Step: hang the next level below, by one product of integer matrices.
Cost: N^3 for each level, and so N^4 for a table.
See "Levels" in docs/methods/counting.md.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from mexstat.algorithms.by_conditions import ByConditions, mex_differences, relative_cost_of_sizes
from mexstat.algorithms.inclusion_exclusion import Forbidden, InclusionExclusion
from mexstat.constructions.levels.partial_trees import Leaves, PartialTrees, adding_levels_cost
from mexstat.model.condition import Condition
from mexstat.model.integers import Integer
from mexstat.protocol.construction import Construction
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.catalan import DYCK, catalan_numbers, catalan_series
from mexstat.series.dense import divide
from mexstat.series.ring import INTEGERS, Ring


class ContinuedFraction(InclusionExclusion[Construction]):
    """Expands each G_T from its continued fraction: by a recurrence, or modulo Q by division."""

    name, is_division_free = "continued fraction", True

    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        if self.ring.modulus:
            yield from self._residues(sizes, sets)
            return
        # One far count streams the Catalan numbers; a column can afford to keep them for every T.
        kept = list(islice(catalan_numbers(), len(sizes)))
        for forbidden in sets:
            terms = DYCK.avoiding(forbidden).expand(chain(kept, catalan_numbers(len(kept))))
            yield list(islice(tracked(terms, sizes.stop, exponent=2), sizes.start, sizes.stop))

    def _residues(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        length, ring = sizes.stop, self.ring
        catalan = catalan_series(length, ring)
        for forbidden in sets:
            p, q, r, s = map(ring.poly, DYCK.continued_fraction(forbidden))
            sides = p + q.mul_low(catalan, length), r + s.mul_low(catalan, length)
            yield ring.coefficients(divide(*sides, length), length)[sizes.start :]

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        size, degree = sizes[-1], 1.5 * largest + 2
        fraction = cost.additions(largest * (30 + largest), largest)
        if self.ring.modulus:
            series = cost.residue_series(sizes.stop, self.ring.bits(math.inf), 5)
            return fraction + cost.storage(9 * largest, largest) + series
        steps = cost.multiplications(size * (degree + 3) * 1.6, size, degree)
        held = cost.storage(4 * relative_cost_of_sizes(sizes) + degree, 2 * size)
        return fraction + cost.storage(30 * degree, degree) + steps + held


def levels_under_condition(
    size: int, condition: Condition, ring: Ring = INTEGERS
) -> Iterator[tuple[Leaves, PartialTrees]]:
    """Yield, level by level, the rule on its leaves and the counts of the trees down to it."""
    present, absent = set(condition.present), set(condition.absent)
    deepest = max(present, default=0)

    def room(level: int) -> int:
        """Return how many edges may lie above `level`, given the leaves required below."""
        deeper = len(present) - bisect_right(condition.present, level)
        return size - (deepest - level + deeper - 1 if deeper else 0)

    trees = PartialTrees(size, room(1), ring)
    for level in tracked(range(1, condition.largest + 1), condition.largest):
        leaves = Leaves.SOME if level in present else Leaves.NONE if level in absent else Leaves.ANY
        yield leaves, trees
        trees.add_level(leaves, room(level + 1))
    yield Leaves.ANY, trees


def widest_level(size: int, condition: Condition) -> int:
    """Return the most vertices that one level can have under the condition."""
    present = condition.present
    return size - (present[-1] + len(present) - 2 if present else 0)


def levels_cost(size: int, condition: Condition, ring: Ring = INTEGERS) -> Cost:
    width = widest_level(size, condition)
    return adding_levels_cost(size, (width, width), condition.largest, 1, ring)


class LevelByLevel(ByConditions):
    """Grows the trees from the root down, in integers or residues."""

    name = "level by level"
    is_division_free = True

    def count_where(self, sizes: range, condition: Condition) -> Column:
        *_, (_, trees) = levels_under_condition(sizes[-1], condition, self.ring)
        return trees.counts()[sizes.start :]

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        return mex_differences(
            counts[sizes.start :] for counts in self._with_lowest_rungs(sizes[-1], rungs)
        )

    def _with_lowest_rungs(self, size: int, rungs: range) -> Iterator[Sequence[Integer]]:
        trees, last = PartialTrees(size, size, self.ring), rungs[-1] if rungs else 0
        yield trees.counts()
        for level in tracked(range(1, last + 1), last, exponent=0.45):
            trees.add_level(Leaves.SOME if level in rungs else Leaves.ANY, size)
            if level in rungs:
                yield trees.counts()

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        return levels_cost(sizes[-1], condition, self.ring)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        size, last = sizes[-1], rungs[-1] if rungs else 0
        return adding_levels_cost(
            size, (size, size - last - len(rungs)), last, len(rungs) + 1, self.ring
        )
