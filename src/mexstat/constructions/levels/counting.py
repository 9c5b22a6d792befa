"""Dyck paths by peak height, as plane trees whose leaves weigh their levels.

State: the trees cut off at a level, by the vertices on it and the edges above it.
Step: hang the next level below, by one product of integer matrices.
Cost: N^3 for each level, and so N^4 for a table.
See "Levels" in docs/methods.md.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from flint import fmpz_poly

from mexstat.algorithms.by_conditions import ByConditions, differences, effective_count
from mexstat.algorithms.inclusion_exclusion import Avoiding, Forbidden, InclusionExclusion, TermCost
from mexstat.constructions.levels.partial_trees import Leaves, PartialTrees, levels_cost
from mexstat.model.condition import Condition
from mexstat.model.integers import Integer
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.catalan import CatalanForm, catalan_numbers, catalan_series
from mexstat.series.dense import inverse
from mexstat.series.ring import INTEGERS, Ring


def algorithms() -> Sequence[ByConditions]:
    """Return the algorithms in integers: level by level, and by continued fractions."""
    theorem = InclusionExclusion("continued fraction", _avoiding, _avoiding_cost, _residue_terms)
    return [LevelByLevel(), theorem]


def _continued_fraction(forbidden: Forbidden) -> tuple[fmpz_poly, ...]:
    """Return G_T as (p + q C) / (r + s C), by the fraction of Eu, Liu and Yeh in
    arXiv:2605.29936.
    """
    p, q, r, s = fmpz_poly(), fmpz_poly([1]), fmpz_poly([1]), fmpz_poly()
    banned = set(forbidden)
    for level in range(max(banned, default=0), 0, -1):
        head = fmpz_poly([1, int(level in banned)])
        p, q, r, s = r, s, head * r - p.left_shift(1), head * s - q.left_shift(1)
    return p, q, r, s


def avoiding_form(forbidden: Forbidden) -> CatalanForm:
    """Return G_T in terms of the Catalan series."""
    return CatalanForm.of_quotient(*_continued_fraction(forbidden))


def _residue_terms(ring: Ring) -> tuple[Avoiding, TermCost]:
    """Return the functions for G_T and its cost that never divide, for a ring of residues."""

    def avoiding(sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        length = sizes.stop
        catalan = catalan_series(length, ring)
        for forbidden in sets:
            p, q, r, s = map(ring.poly, _continued_fraction(forbidden))
            above, below = p + q.mul_low(catalan, length), r + s.mul_low(catalan, length)
            series = above.mul_low(inverse(below, length), length)
            yield ring.coefficients(series, length)[sizes.start :]

    def term_cost(sizes: range, weights: float, largest: int) -> Cost:
        fraction = cost.additions(largest * (30 + largest), largest) + cost.storage(
            9 * largest, largest
        )
        return fraction + cost.residue_series(sizes.stop, ring.bits(math.inf), 5)

    return avoiding, term_cost


def _avoiding(sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
    # One far count streams the Catalan numbers; a column can afford to keep them for every T.
    kept = list(islice(catalan_numbers(), len(sizes)))
    for forbidden in sets:
        terms = tracked(
            avoiding_form(forbidden).expand(chain(kept, catalan_numbers(len(kept)))),
            sizes.stop,
            exponent=2,
        )
        yield list(islice(terms, sizes.start, sizes.stop))


def _avoiding_cost(sizes: range, weights: float, largest: int) -> Cost:
    size, degree = sizes[-1], 1.5 * largest + 2
    form = cost.additions(largest * (30 + largest), largest) + cost.storage(30 * degree, degree)
    steps = cost.multiplications(size * (degree + 3) * 1.6, size, degree)
    return form + steps + cost.storage(4 * effective_count(sizes) + degree, 2 * size)


def levels_under_condition(
    size: int, condition: Condition, ring: Ring = INTEGERS
) -> Iterator[tuple[Leaves, PartialTrees]]:
    """Yield each level's rule with the trees cut off there, down to the first free level."""
    present, absent = set(condition.present), set(condition.absent)
    deepest = max(present, default=0)

    def room(level: int) -> int:
        """Return the most edges down to `level` that leave enough for the leaves required below."""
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


def condition_cost(size: int, condition: Condition, ring: Ring = INTEGERS) -> Cost:
    width = widest_level(size, condition)
    return levels_cost(size, (width, width), condition.largest, 1, ring)


class LevelByLevel(ByConditions):
    """Grows the trees from the root down, in integers or residues."""

    name = "level by level"
    is_division_free = True

    def count_under(self, sizes: range, condition: Condition) -> Column:
        *_, (_, trees) = levels_under_condition(sizes[-1], condition, self.ring)
        return trees.counts()[sizes.start :]

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        return differences(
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
        return condition_cost(sizes[-1], condition, self.ring)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        size, last = sizes[-1], rungs[-1] if rungs else 0
        return levels_cost(size, (size, size - last - len(rungs)), last, len(rungs) + 1, self.ring)
