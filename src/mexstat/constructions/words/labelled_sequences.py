"""Sequences of labelled pieces, whose weights add up to the size."""

from collections.abc import Callable, Iterable, Sequence

from flint import fmpq, fmpq_poly, fmpz_poly

from mexstat.constructions.labelled import LabelledConstruction, LabelledSignedSum, unscale_counts
from mexstat.constructions.words import blanks
from mexstat.constructions.words.sieve_matrices import WordMatrices
from mexstat.expressions.forms import Expr
from mexstat.model.integers import Integer, factorial
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.request import Column
from mexstat.series import dense
from mexstat.series.ring import INTEGERS, Ring


class LabelledSequences(LabelledConstruction):
    name = "labelled sequence"

    def egf_from_pieces(self, pieces: fmpq_poly, length: int) -> fmpq_poly:
        return dense.inverse(1 - pieces, length)

    def egf_formula(self, pieces: Expr) -> Expr:
        from mexstat.expressions.symbols import power, product, total

        number, terms = pieces.as_coeff_add()
        return power(total([1 - number, *(product(-1, term) for term in terms)]), -1)

    def words(self, size: int, ring: Ring = INTEGERS) -> blanks.BlankWords:
        """Return the `BlankWords` that count the sequences up to this size."""
        return _LabelledWords(self, size)

    def algorithms(self) -> Sequence[Algorithm]:
        return [
            blanks.BlankWordsAlgorithm(self),
            LabelledSignedSum(self, "reciprocal series"),
            WordMatrices(self),
        ]


class _LabelledWords(blanks.BlankWords):
    """Words counted by exponential series, times N! so that every entry is an integer."""

    def __init__(self, construction: LabelledSequences, size: int) -> None:
        self._construction, self._scale = construction, factorial(size)
        super().__init__(construction, size, [1] * (size + 1))

    def _fill_counts(self, weight: int, count: int) -> Iterable[Integer]:
        orders = factorial(weight)
        return (ways // orders**j for j, ways in enumerate(super()._fill_counts(weight, count)))

    def _taylor_shift_function(self, weight: int) -> Callable[[fmpz_poly], fmpz_poly]:
        shift = fmpq_poly([fmpq(self._construction.pieces(weight), factorial(weight)), 1])
        return lambda poly: poly(shift).numer()

    def _fill_function(self, without: Sequence[int]) -> Callable[[list[Integer]], list[Integer]]:
        pieces = self._construction.piece_egf(self.size, without)
        numerator, denominator = pieces.numer(), pieces.denom()
        return lambda words: dense.coefficients(
            fmpz_poly(words).mul_low(numerator, len(words)) // denominator, len(words)
        )

    def counts(self, entries: Column, sizes: range) -> Column:
        return unscale_counts(entries, sizes)

    def totals(self) -> Column:
        return self._construction.scaled_series(self.size)
