"""Plane trees by number of vertices, where a vertex weighs its number of children.

With phi the sum of pieces(w) t^w, Lagrange inversion counts the trees with n vertices as [t^(n-1)]
phi^n / n. The empty tree is counted apart.

State: a few coefficients of phi^n, or of G_T; or see `blanks`.
Step: a recurrence from the differential equation of phi^n, or from the algebraic one of G_T.
Cost: N m for one size of a G_T with m weights, and N m^2 for its column.
See "Trees" in docs/methods/counting.md.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, islice
from typing import Annotated, Self

from flint import fmpz, fmpz_poly

from mexstat.algorithms.by_conditions import (
    ByConditionsOf,
    OneSizeAlgorithm,
    SizeShifted,
    relative_cost_of_sizes,
)
from mexstat.algorithms.inclusion_exclusion import Forbidden, InclusionExclusion
from mexstat.asymptotics.boltzmann import Absence, word_absence
from mexstat.constructions.pieces import PieceConstruction, PieceCounts
from mexstat.constructions.sieve import Sieve
from mexstat.constructions.words import blanks
from mexstat.constructions.words.packed_words import PackedWords
from mexstat.constructions.words.sieve_matrices import TreeMatrices
from mexstat.model.condition import Condition, total_weight
from mexstat.model.declarations import library_keyword
from mexstat.model.errors import DefinitionError
from mexstat.model.integers import Integer
from mexstat.model.names import choose
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.request import Column
from mexstat.runtime import cost, settings
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.algebraic import tree_recurrence
from mexstat.series.rational import RationalSeries
from mexstat.series.recurrence import power_terms

_SizeOfTree = Annotated[str, library_keyword('What the size counts: "vertices" or "edges".')]


class Trees(PieceConstruction):
    name = "tree"
    # Whether the empty tree is an object, where the size counts vertices.
    has_empty = True

    def __init__(self, pieces: PieceCounts = 1, *, size: _SizeOfTree = "vertices") -> None:
        super().__init__(pieces)
        self.by_edges = choose(size, ("vertices", "edges"), "size of a tree") == "edges"

    @property
    def needs_zero(self) -> bool:  # type: ignore[override]
        return not self.by_edges

    def with_pieces(self, pieces: PieceCounts) -> Self:
        other = type(self)(pieces, size="edges" if self.by_edges else "vertices")
        other.has_empty = self.has_empty
        return other

    @property
    def leaves(self) -> int:
        """The number of kinds of leaf."""
        if kinds := 1 if self.by_edges else self.pieces(0):
            return kinds
        raise DefinitionError(
            "There is no piece of weight 0, so these trees can have no leaves; "
            "in the definition, give weight 0 at least one piece."
        )

    def phi(self, vertices: int, forbidden: Forbidden = ()) -> RationalSeries:
        """Return the series of the allowed vertices by weight, for trees up to this size."""
        return self.piece_series(vertices, forbidden).plus({0: self.leaves})

    def least_size(self, present: Sequence[int]) -> float:
        if self.by_edges:
            return super().least_size(present)
        return total_weight(present) + 1 if present else 0

    def totals(self, size: int) -> Sequence[Integer]:
        sizes = range(self.by_edges, size + 1 + self.by_edges)
        with settings.Settings().applied():
            return PackedWords(self).count_where(sizes, Condition())

    def absence_model(self, size: int, absent: Sequence[int]) -> Absence:
        chance, last = word_absence(self.float_piece_series(size, absent), size, self.leaves)
        return Absence(lambda weight: chance(weight) if weight else float(self.by_edges), last)

    def words(self, vertices: int) -> blanks.BlankWords:
        """Return the words of child counts with the leaves placed, and a blank for each other."""
        leaves = fmpz(self.leaves)
        places = [fmpz.bin_uiui(vertices, k) * leaves ** (vertices - k) for k in range(vertices)]
        return blanks.BlankWords(self, vertices - 1, places)

    def algorithms(self) -> Sequence[Algorithm]:
        kinds = PowerSieve, TreeBlankAlgorithm, PackedWords, LagrangeInversion, DerivedRecurrence
        algorithms = [SizeShifted(kind(self), 1) if self.by_edges else kind(self) for kind in kinds]
        return [*algorithms, TreeMatrices(self)]


class LagrangeInversion(InclusionExclusion[Trees]):
    """Finds each coefficient of a G_T from a power of phi."""

    name = "Lagrange inversion"

    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        for forbidden in sets:
            if 0 in forbidden:  # Only the empty tree has no leaf.
                yield [int(size == 0 and self._construction.has_empty) for size in sizes]
            else:
                yield self._tree_counts(self._construction.phi(sizes[-1], forbidden), sizes)

    def _tree_counts(self, phi: RationalSeries, sizes: range) -> Column:
        return [
            _lagrange(phi, size) if size else int(self._construction.has_empty) for size in sizes
        ]

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        size, trees = sizes[-1], self._construction
        bits, terms = trees.bits(size), trees.piece_term_count(size) + 2 * weights
        steps = cost.additions(size * terms * 4, bits / 5) + Cost(30e-6 + largest * 1e-6)
        return steps * relative_cost_of_sizes(sizes) + cost.storage(
            3 * len(sizes) + largest + terms, bits
        )


class DerivedRecurrence(LagrangeInversion):
    """Runs the recurrence that the algebraic equation of a G_T gives."""

    name = "derived recurrence"

    def _tree_counts(self, phi: RationalSeries, sizes: range) -> Column:
        terms = tree_recurrence(phi).terms(lambda size: _lagrange(phi, size))
        counts = list(islice(terms, sizes.start, sizes.stop))
        return counts if sizes.start else [int(self._construction.has_empty), *counts[1:]]

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        size, trees = sizes[-1], self._construction
        bits, degree = trees.bits(size), largest + trees.piece_degree(size)
        order = degree**2 / 2 + 3
        steps = cost.multiplications(size * order, bits / 2, 8 * degree**2)
        held = cost.storage(3 * relative_cost_of_sizes(sizes) + order, bits)
        return deriving_cost(degree) + steps + cost.additions(size * order * degree * 0.7, 0) + held


def deriving_cost(degree: float) -> Cost:
    """Estimate `tree_recurrence` for an equation of this degree."""
    return Cost(600e-6 + 2.4e-8 * degree**7, memory=40 * degree**5)


def _lagrange(phi: RationalSeries, size: int) -> fmpz:
    """Return the coefficient of x^size in y = x phi(y), by Lagrange inversion."""
    if not size:
        return fmpz(0)
    return next(islice(tracked(power_terms(phi, size), size), size - 1, None)) / size


class PowerSieve(Sieve[fmpz_poly], ByConditionsOf[Trees]):
    """Counts trees by removing weights from the powers of phi. It suits a small table.

    Its state is a list: the count of the empty tree, and then phi^n to n terms for each n >= 1.
    """

    def initial_state(self, size: int) -> list[fmpz_poly]:
        phi = fmpz_poly(list(islice(self._construction.phi(size).expand(), size)))
        powers = accumulate([phi] * size, lambda power, _: power.mul_low(phi, size))
        return [fmpz_poly([1]), *(power.truncate(n) for n, power in enumerate(powers, start=1))]

    def without_weight(self, state: list[fmpz_poly], weight: int) -> list[fmpz_poly]:
        """Expand (phi - pieces t^weight)^n by the binomial theorem."""
        if not weight:
            return [state[0], *(fmpz_poly() for _ in state[1:])]
        pieces, result = self._construction.pieces(weight), state[:1]
        for n in tracked(range(1, len(state)), len(state), exponent=3):
            total, factor = state[n], fmpz(1)
            for used in range(1, (n - 1) // weight + 1):
                if not (rest := state[n - used].truncate(n - used * weight)):
                    break  # Lower powers, cut shorter, are zero too.
                factor = factor * (-pieces * (n - used + 1)) // used
                total += (rest * factor).left_shift(used * weight)
            result.append(total)
        return result

    def counts_from_state(self, state: list[fmpz_poly], sizes: range) -> Column:
        return [
            state[n][n - 1] / n if n else state[0][0] * self._construction.has_empty for n in sizes
        ]

    def sweep_cost(self, sizes: range, weights: int, readings: int) -> Cost:
        size, stages = sizes[-1], math.log(weights + 1) + 0.8
        bits = self._construction.bits(size)
        each = 60e-9 + (bits / 64) ** 2 * 0.05e-9
        steps = Cost(size**3 / 6 * stages * each + size**2 * (stages * 1e-6 + weights * 30e-9))
        return steps + cost.storage(2 * size**2, bits * 0.75)


class TreeBlankAlgorithm(OneSizeAlgorithm, blanks.BlankWordsAlgorithm):
    """Counts the trees of each size through the `BlankWords` of their inner vertices."""

    def count(self, size: int, condition: Condition) -> Integer:
        if not size:
            return int(self._construction.has_empty and not condition.present)
        if 0 in condition.absent:
            return 0
        inner = Condition([weight for weight in condition.present if weight], condition.absent)
        words: blanks.BlankWords = self._construction.words(size)
        return words.counts_under_condition(inner)[-1] // size

    def counts_of_size_by_mex(self, size: int, rungs: range) -> Sequence[Integer]:
        if not size:
            return [int(self._construction.has_empty)]
        leafless = [0] if 0 in rungs else []
        columns = self._construction.words(size).count_by_mex(
            rungs[len(leafless) :], range(size - 1, size)
        )
        return [*leafless, *(column[0] // size for column in columns)]

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        return super().condition_cost(sizes, condition) * relative_cost_of_sizes(sizes)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        return super().by_mex_cost(sizes, rungs) * relative_cost_of_sizes(sizes)
