"""Sequences of pieces, whose weights add up to the size.

State: the last few coefficients of a rational series G_T; or see `blanks`.
Step: its recurrence, or for one far coefficient Bostan and Mori's halving.
Cost: N m for a column of G_T with m weights, and log N short products for one size.
See "Sequences" in docs/methods.md.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import itemgetter

from flint import fmpz_poly

from mexstat.algorithms.by_conditions import ByConditionsOf, effective_count
from mexstat.algorithms.inclusion_exclusion import Avoiding, Forbidden, InclusionExclusion, TermCost
from mexstat.constructions.pieces import PieceConstruction
from mexstat.constructions.words import blanks
from mexstat.constructions.words.blank_matrices import BlankMatrices
from mexstat.constructions.words.sieve_matrices import WordMatrices
from mexstat.model.condition import Condition
from mexstat.model.integers import Integer
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.series.rational import LARGEST_BLOCKED, RationalSeries
from mexstat.series.ring import INTEGERS, Ring

# Summing the fractions first gains a third at size 10,000, and nothing below about this size.
_SUMMED_FROM = 1000


class Sequences(PieceConstruction):
    name = "sequence"

    def avoiding_series(self, size: int, forbidden: Forbidden) -> RationalSeries:
        """Return G_T, right up to x^size."""
        return self.piece_series(size, forbidden).sequences()

    def totals(self, size: int) -> Sequence[Integer]:
        return list(islice(self.avoiding_series(size, ()).expand(), size + 1))

    def words(self, size: int, ring: Ring = INTEGERS) -> blanks.BlankWords:
        """Return the words of blanks from which the sequences up to this size are built."""
        return blanks.BlankWords(self, size, [1] * (size + 1), ring)

    def algorithms(self) -> Sequence[Algorithm]:
        is_plain = self.pieces_per_weight == 1
        return [
            BlankSlots(self),
            BlankMatrices(self, RationalExpansion(self)) if is_plain else WordMatrices(self),
            RationalExpansion(self),
            InclusionExclusion("Bostan-Mori halving", *self._halved(INTEGERS), self._halved),
        ]

    def _halved(self, ring: Ring) -> tuple[Avoiding, TermCost]:
        """Return the functions for G_T and its cost that find each coefficient by halving."""

        def avoiding(sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
            for forbidden in sets:
                series = self.avoiding_series(sizes[-1], forbidden)
                yield [series.coefficient(size, ring) for size in sizes]

        def term_cost(sizes: range, weights: float, largest: int) -> Cost:
            size = sizes[-1]
            degree, bits = largest + self.piece_degree(size) + 2, self.bits(size)
            # The polynomials are cut to n terms as n halves, so they peak where n meets the degree.
            peak = cost.series_product(degree, ring.bits(bits * 2 / max(degree / 4, 1)))
            rounds = math.log2(size + 2)
            heavy_rounds = math.log2(degree) / 5 if ring.modulus is None else 2 * rounds
            work = peak * heavy_rounds + Cost(rounds * (5e-6 + degree * 0.5e-6))
            held = cost.storage(3 * len(sizes), ring.bits(bits))
            return work * effective_count(sizes) + self.pieces_cost(size) + held

        return avoiding, term_cost


class RationalExpansion(InclusionExclusion):
    """Inclusion-exclusion that expands each G_T by its recurrence."""

    def __init__(self, construction: Sequences) -> None:
        super().__init__("rational series", self._expanded, self._expanded_cost, self._inverted)
        self._construction = construction

    def _expanded(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        for forbidden in sets:
            yield _terms_at(self._construction.avoiding_series(sizes[-1], forbidden), sizes)

    def _signed_columns(
        self, sizes: range, terms: Iterable[tuple[int, Forbidden]]
    ) -> Iterator[tuple[int, Column]]:
        """Yield signs and columns. For a long column, fractions are first added up in
        small groups.
        """
        if sizes.stop < _SUMMED_FROM:
            yield from super()._signed_columns(sizes, terms)
            return
        above, below = fmpz_poly(), fmpz_poly([1])
        for sign, forbidden in _by_growth(iter(terms)):
            series = self._construction.avoiding_series(sizes[-1], forbidden)
            if (
                not below.is_one()
                and below.degree() + series.denominator.degree() > LARGEST_BLOCKED
            ):
                yield 1, _terms_at(RationalSeries(above, below), sizes)
                above, below = fmpz_poly(), fmpz_poly([1])
            above = above * series.denominator + sign * series.numerator * below
            below *= series.denominator
        yield 1, _terms_at(RationalSeries(above, below), sizes)

    def _expanded_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        size = sizes[-1]
        terms, bits = self._construction.piece_terms(size), self._construction.bits(size)
        held = cost.storage(3 * len(sizes) + largest + terms + 120, bits * _mean_share(sizes))
        return cost.additions(size * (terms + weights + 1) * 1.5, bits / 8) + held + Cost(25e-6)

    def _inverted(self, ring: Ring) -> tuple[Avoiding, TermCost]:
        """Return the functions for G_T and its cost that invert a series of residues."""

        def avoiding(sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
            for forbidden in sets:
                series = self._construction.avoiding_series(sizes[-1], forbidden)
                yield series.truncated(sizes.stop, ring)[sizes.start :]

        def term_cost(sizes: range, weights: float, largest: int) -> Cost:
            return cost.residue_series(sizes.stop, ring.bits(math.inf), 1)

        return avoiding, term_cost


def _by_growth(terms: Iterator[tuple[int, Forbidden]]) -> Iterator[tuple[int, Forbidden]]:
    """Yield the terms so that sets with the same lowest weights, which grow alike, come
    together.
    """
    while batch := sorted(islice(terms, 256), key=itemgetter(1)):
        yield from batch


def _terms_at(series: RationalSeries, sizes: range) -> Column:
    return list(islice(series.expand(), sizes.start, sizes.stop))


def _mean_share(sizes: range) -> float:
    return effective_count(sizes) / len(sizes)


class BlankSlots(ByConditionsOf[Sequences]):
    """Counts through `BlankWords`, in integers or residues."""

    name = "blank slots"
    is_division_free = True

    def count_under(self, sizes: range, condition: Condition) -> Column:
        return self._construction.words(sizes[-1], self.ring).counts_under_condition(condition)[
            sizes.start :
        ]

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        construction, size = self._construction, sizes[-1]
        totals = construction.avoiding_series(size, ()).truncated(size + 1, self.ring)
        return construction.words(size, self.ring).count_by_mex(rungs, sizes, totals)

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        return blanks.condition_cost(self._construction, sizes[-1], condition, self.ring)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        return blanks.by_mex_cost(self._construction, sizes[-1], rungs, self.ring)
