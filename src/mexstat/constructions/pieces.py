"""Constructions from a given number of different pieces of each weight."""

import time
from abc import abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice
from typing import Annotated, Any, Self

from flint import fmpz_poly

from mexstat.asymptotics.boltzmann import NoLawError, PieceSeries
from mexstat.constructions.least_sizes import least_size_by_sum
from mexstat.model.declarations import library_keyword
from mexstat.model.errors import DefinitionError
from mexstat.model.integers import Integer, as_integer, brief, checked_integer
from mexstat.protocol.construction import Construction
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.extrapolation import PROBE, GrowthEstimate
from mexstat.series.rational import RationalSeries, shortest_fraction

PieceCounts = Annotated[
    int | Callable[[int], Any],
    library_keyword(
        "The number of different pieces of each weight: one number, or a function of the weight."
    ),
]
_SeriesKeyword = Annotated[
    Callable[[Any], Any] | None,
    library_keyword(
        "A function from a SymPy symbol to the series of all objects, for formulas to use. It is "
        "compared with finitely many counts, so they are labelled as guessed."
    ),
]

# A short fraction is fitted to the first values of a function, and then tested on all cheap ones.
_FITTED_WEIGHTS, _TESTED_WEIGHTS, _TESTING_SECONDS = 500, 10**6, 1.0


class PieceConstruction(Construction):
    """A construction that is given the number of different pieces of each weight."""

    takes_infinite = True
    # What a formula calls the whole of its objects.
    every = "all"

    def __init__(self, pieces: PieceCounts = 1, *, series: _SeriesKeyword = None) -> None:
        self._pieces = (
            pieces if callable(pieces) else checked_integer(pieces, "The number of pieces")
        )
        self.closed_series = series

    @property
    def guess(self) -> str:
        if self.closed_series is None or isinstance(self.closed_series, ProvedSeries):
            return ""
        return "the given series was compared with finitely many counts"

    @cached_property
    def _growth_estimate(self) -> GrowthEstimate:
        return GrowthEstimate(self.totals)

    @cached_property
    def _cached_fitted_series(self) -> Callable[[int], RationalSeries]:
        return lru_cache(maxsize=1)(self.fitted_series)

    @abstractmethod
    def totals(self, size: int) -> Sequence[Integer]:
        """Return the number of objects of each size up to `size`."""

    def with_pieces(self, pieces: PieceCounts) -> Self:
        """Return the same construction with other numbers of pieces."""
        return type(self)(pieces)

    def bits(self, size: int) -> float:
        return self._growth_estimate(size)

    @property
    def pieces_per_weight(self) -> int | None:
        """The number of pieces, if it is known to be the same for every weight."""
        return None if callable(self._pieces) else self._pieces

    def has_equal_pieces(self, weights: Sequence[int]) -> bool:
        """Whether one formula is known to give the pieces of each of these weights."""
        return self.pieces_per_weight is not None

    def pieces(self, weight: int) -> int:
        """Return the number of different pieces of a weight."""
        if not callable(self._pieces):
            return self._pieces
        value = self._pieces(weight)
        number = int(value) if isinstance(value, bool) else as_integer(value, floats=False)
        if number is None or number < 0:
            raise DefinitionError(
                f"The number of pieces of weight {brief(weight)} is {brief(value)}; "
                "make the function return an integer, 0 or more."
            )
        return number

    def piece_series(self, size: int, without: Sequence[int] = ()) -> RationalSeries:
        """Return the sum of pieces(w) x^w for w >= 1 not in `without`, correct up to x^size."""
        if self.pieces_per_weight is not None:
            series = RationalSeries(fmpz_poly([0, self.pieces_per_weight]), fmpz_poly([1, -1]))
        else:
            series = self._cached_fitted_series(size)
        return series.plus({w: -self.pieces(w) for w in without if 0 < w <= size})

    def fitted_series(self, size: int) -> RationalSeries:
        """Return a short rational series whose coefficient of x^w is pieces(w), for w <= size."""
        return shortest_fraction(fmpz_poly([0, *map(self.pieces, range(1, size + 1))]), size + 1)

    @cached_property
    def rational_pieces(self) -> RationalSeries | None:
        """The series of the pieces of positive weight, if it is rational or seems to be."""
        if self.pieces_per_weight is not None:
            return self.piece_series(0)
        series = self.fitted_series(_FITTED_WEIGHTS)
        if series.degree >= _FITTED_WEIGHTS // 4:
            return None
        deadline = time.thread_time() + _TESTING_SECONDS
        # A function that reads a table or uses floats fails somewhere, and so ends the test.
        with suppress(LookupError, OverflowError):
            for weight, count in islice(enumerate(series.expand()), 1, _TESTED_WEIGHTS):
                if count != self.pieces(weight):
                    return None
                if not weight % 64 and time.thread_time() > deadline:
                    break
        return series

    @cached_property
    def _trial_terms_and_degree(self) -> tuple[int, int]:
        series = self.fitted_series(PROBE)
        return series.term_count, series.degree

    def _terms_and_degree(self, size: int) -> tuple[int, int]:
        if self.pieces_per_weight is not None:
            return 3, 1
        is_short = size >= PROBE and self._trial_terms_and_degree[1] < PROBE // 2
        return self._trial_terms_and_degree if is_short else (size + 3, size)

    def piece_term_count(self, size: int) -> int:
        """Estimate how many terms `piece_series` has."""
        return size if self.exponential else self._terms_and_degree(size)[0]

    def piece_degree(self, size: int) -> int:
        """Estimate the degree of `piece_series`."""
        return self._terms_and_degree(size)[1]

    def pieces_cost(self, size: int) -> Cost:
        """Estimate the cost of calling the user's function for the number of pieces."""
        return Cost(size * 1e-6) + cost.storage(size, 0) if callable(self._pieces) else Cost()

    def float_piece_series(self, size: int, absent: Sequence[int]) -> PieceSeries:
        """Return the series of the allowed pieces in floating point."""
        if self.diverges:
            raise NoLawError(
                "the series of its pieces diverges, so a large object is typically almost all one "
                "piece"
            )
        return PieceSeries(self.pieces, self.exponential, size, absent)

    def may_have(self, weight: int) -> bool:
        return super().may_have(weight) and self.pieces(weight) > 0

    def piece_bits(self, weight: int) -> float:
        return 0 if self.pieces_per_weight else self.bits(weight)

    def least_size(self, present: Sequence[int]) -> float:
        return least_size_by_sum(present)


@dataclass(frozen=True)
class ProvedSeries:
    """Marks a closed form as a theorem about a built-in family, and not a user's claim."""

    of: Callable[[Any], Any]
    # For a labelled family: the coefficient in the series of its pieces, at a symbolic weight.
    piece: Callable[[Any], Any] | None = None

    def __call__(self, x: Any) -> Any:
        return self.of(x)
