"""What the labelled constructions share: exponential series, kept integral by a factor N!."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate
from operator import mul

from flint import fmpq_poly, fmpz, fmpz_poly

from mexstat.algorithms.inclusion_exclusion import Forbidden, InclusionExclusion
from mexstat.constructions.pieces import PieceConstruction, ProvedSeries
from mexstat.expressions.forms import Expr
from mexstat.model.integers import Integer, factorial
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost, factorial_bits
from mexstat.series import dense


def unscale_counts(scaled: Sequence[Integer], sizes: range) -> Column:
    """Return the counts at `sizes`, from N! times an exponential series; N is the last size."""
    counts, scale = [], fmpz(1)
    for size in reversed(sizes):
        counts.append(scaled[size] // scale)
        scale *= size
    return counts[::-1]


class LabelledConstruction(PieceConstruction):
    """A construction on labels, where pieces(w) counts the pieces on a given set of w labels."""

    exponential = True

    @abstractmethod
    def egf_from_pieces(self, pieces: fmpq_poly, length: int) -> fmpq_poly:
        """Return the exponential series of the objects, from that of the pieces."""

    @abstractmethod
    def egf_formula(self, pieces: Expr) -> Expr:
        """Return the formula for the series of the objects, from that for the pieces."""

    @property
    def piece_formula(self) -> Callable[[Expr], Expr] | None:
        """Return the coefficient of x^w in the series of the pieces as a formula in w, if known."""
        if (count := self.pieces_per_weight) is None:
            return (
                self.closed_series.piece if isinstance(self.closed_series, ProvedSeries) else None
            )
        from sympy import factorial

        return lambda weight: count / factorial(weight)

    def piece_egf(self, size: int, without: Sequence[int] = ()) -> fmpq_poly:
        """Return the sum of pieces(w) x^w / w! for w in 1..size, leaving out `without`."""
        scales, skipped = list(accumulate(range(size, 0, -1), mul, initial=fmpz(1))), {0, *without}
        scaled = [0 if w in skipped else self.pieces(w) * scales[size - w] for w in range(size + 1)]
        return fmpq_poly(fmpz_poly(scaled), scales[-1])

    def scaled_series(self, size: int, forbidden: Forbidden = ()) -> list[Integer]:
        """Return the coefficients of size! G_T, up to x^size."""
        series = self.egf_from_pieces(self.piece_egf(size, forbidden), size + 1)
        return dense.coefficients(series.numer() * (factorial(size) // series.denom()), size + 1)

    def totals(self, size: int) -> Sequence[Integer]:
        return unscale_counts(self.scaled_series(size), range(size + 1))

    def scaled_bits(self, size: int) -> float:
        """Estimate the length of a coefficient of `scaled_series`."""
        return max(self.bits(size), factorial_bits(size))

    def product_cost(self, size: int) -> Cost:
        return cost.series_product(size, self.scaled_bits(size))

    def series_cost(self, size: int) -> Cost:
        held = cost.storage(16 * size, self.scaled_bits(size))
        return self.product_cost(size) * 3 + held + Cost(100e-6)

    def unscaling_cost(self, sizes: range) -> Cost:
        """Estimate the cost of `unscale_counts`."""
        bits = factorial_bits(sizes[-1])
        return cost.multiplications(len(sizes), bits / 2, self.bits(sizes[-1]) / 2)


class LabelledSignedSum(InclusionExclusion[LabelledConstruction]):
    """Inclusion-exclusion on the exponential series G_T."""

    def __init__(self, construction: LabelledConstruction, name: str) -> None:
        self._construction, self.name = construction, name

    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        for forbidden in sets:
            yield unscale_counts(self._construction.scaled_series(sizes[-1], forbidden), sizes)

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        return self._construction.series_cost(sizes[-1]) + self._construction.unscaling_cost(sizes)
