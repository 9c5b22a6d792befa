"""Sequences of pieces, whose weights add up to the size.

State: the last few coefficients of a rational series G_T; or see `blanks`.
Step: its recurrence, or for one far coefficient Bostan and Mori's halving.
Cost: N m for a column of G_T with m weights, and log N short products for one size.
See "Sequences" in docs/methods/counting.md.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import itemgetter

from flint import fmpz_poly

from mexstat.algorithms.by_conditions import relative_cost_of_sizes
from mexstat.algorithms.inclusion_exclusion import Forbidden, InclusionExclusion
from mexstat.constructions.pieces import PieceConstruction, PieceCounts
from mexstat.constructions.words import blanks
from mexstat.constructions.words.blank_matrices import BlankMatrices
from mexstat.constructions.words.sieve_matrices import WordMatrices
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
    """Rows of unlabelled pieces."""

    name = "sequence"

    def __init__(self, pieces: PieceCounts = 1) -> None:
        super().__init__(pieces)  # Its formulas come from the pieces, so it takes no series.

    def avoiding_series(self, size: int, forbidden: Forbidden) -> RationalSeries:
        """Return a rational series that agrees with G_T through x^size."""
        return self.piece_series(size, forbidden).quasi_inverse()

    def totals(self, size: int) -> Sequence[Integer]:
        return list(islice(self.avoiding_series(size, ()).expand(), size + 1))

    def words(self, size: int, ring: Ring = INTEGERS) -> blanks.BlankWords:
        """Return the `BlankWords` that count the sequences up to this size."""
        return _SequenceWords(self, size, [1] * (size + 1), ring)

    def algorithms(self) -> Sequence[Algorithm]:
        is_plain = self.pieces_per_weight == 1
        return [
            blanks.BlankWordsAlgorithm(self, is_division_free=True),
            BlankMatrices(self, RationalExpansion(self)) if is_plain else WordMatrices(self),
            RationalExpansion(self),
            BostanMori(self),
        ]


class _SequenceWords(blanks.BlankWords):
    def totals(self) -> Column:
        return (
            self._pieces.piece_series(self.size)
            .quasi_inverse()
            .truncated(self.size + 1, self._ring)
        )


class BostanMori(InclusionExclusion[Sequences]):
    """Finds one coefficient of a rational G_T by the method of Bostan and Mori."""

    name, is_division_free = "Bostan-Mori halving", True

    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        for forbidden in sets:
            series = self._construction.avoiding_series(sizes[-1], forbidden)
            yield [series.coefficient(size, self.ring) for size in sizes]

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        size, ring, words = sizes[-1], self.ring, self._construction
        degree, bits = largest + words.piece_degree(size) + 2, words.bits(size)
        # The polynomials are cut to n terms as n halves, so they peak where n meets the degree.
        peak = cost.series_product(degree, ring.bits(bits * 2 / max(degree / 4, 1)))
        rounds = math.log2(size + 2)
        heavy_rounds = math.log2(degree) / 5 if ring.modulus is None else 2 * rounds
        work = peak * heavy_rounds + Cost(rounds * (5e-6 + degree * 0.5e-6))
        held = cost.storage(3 * len(sizes), ring.bits(bits))
        return work * relative_cost_of_sizes(sizes) + words.pieces_cost(size) + held


class RationalExpansion(InclusionExclusion[Sequences]):
    """Expands each G_T by its recurrence, or in residues by Newton's iteration."""

    name, is_division_free = "rational series", True

    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        for forbidden in sets:
            series = self._construction.avoiding_series(sizes[-1], forbidden)
            if self.ring.modulus:
                yield series.truncated(sizes.stop, self.ring)[sizes.start :]
            else:
                yield _terms_at(series, sizes)

    def _signed_columns(
        self, sizes: range, terms: Iterable[tuple[int, Forbidden]]
    ) -> Iterator[tuple[int, Column]]:
        """Yield (sign, counts) for the G_T. For many sizes, several G_T are added as fractions."""
        if sizes.stop < _SUMMED_FROM or self.ring.modulus:
            yield from super()._signed_columns(sizes, terms)
            return
        numerator, denominator = fmpz_poly(), fmpz_poly([1])
        for sign, forbidden in _sort_batches(iter(terms)):
            series = self._construction.avoiding_series(sizes[-1], forbidden)
            if (
                not denominator.is_one()
                and denominator.degree() + series.denominator.degree() > LARGEST_BLOCKED
            ):
                yield 1, _terms_at(RationalSeries(numerator, denominator), sizes)
                numerator, denominator = fmpz_poly(), fmpz_poly([1])
            numerator = numerator * series.denominator + sign * series.numerator * denominator
            denominator *= series.denominator
        yield 1, _terms_at(RationalSeries(numerator, denominator), sizes)

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        if self.ring.modulus:
            return cost.residue_series(sizes.stop, self.ring.bits(math.inf), 1)
        size, typical = sizes[-1], relative_cost_of_sizes(sizes) / len(sizes)
        terms, bits = self._construction.piece_term_count(size), self._construction.bits(size)
        held = cost.storage(3 * len(sizes) + largest + terms + 120, bits * typical)
        return cost.additions(size * (terms + weights + 1) * 1.5, bits / 8) + held + Cost(25e-6)


def _sort_batches(terms: Iterator[tuple[int, Forbidden]]) -> Iterator[tuple[int, Forbidden]]:
    """Yield the (sign, T) sorted in batches, so that adjacent G_T have counts of like length."""
    while batch := sorted(islice(terms, 256), key=itemgetter(1)):
        yield from batch


def _terms_at(series: RationalSeries, sizes: range) -> Column:
    return list(islice(series.expand(), sizes.start, sizes.stop))
