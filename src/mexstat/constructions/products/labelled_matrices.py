"""Striking one weight at a time out of the labelled sets, modulo small primes.

State: the exponential series of the objects that meet the condition so far.
Step: multiply by exp(-c x^w / w!), as one matrix product.
Cost: N^2 log N in all for each prime.
See "Matrix products modulo primes" in docs/methods/counting.md.
"""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from mexstat.algorithms.matrices import Array, MatrixAlgorithm
from mexstat.model.condition import Condition
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.dense import newton_steps

if TYPE_CHECKING:
    from mexstat.series.fields import Field


_LARGEST_LOGARITHM = 100


class _LabelledSieve:
    """The exponential series, modulo some primes, of the objects that are still selected."""

    def __init__(self, field: "Field", pieces: Array) -> None:
        self._field, self._length = field, pieces.shape[-1]
        self._orders, inverse_orders = field.factorials(self._length)
        self._pieces = self._times(pieces, inverse_orders)
        self._inverse_orders, self._least = inverse_orders, 0
        # Of 1, 2, 3, ...
        self._inverses = self._times(self._orders[:, :-1], inverse_orders[:, 1:])
        self._terms = self._exponential()

    def _times(self, left: Array, right: Array) -> Array:
        return self._field.reduce(self._field.times(self._field.factor(left), right))

    def _exponential(self) -> Array:
        """Return exp of the pieces by Newton's method, as `dense.exponential` does."""
        field, length = self._field, self._length
        slope = self._times(
            self._times(self._orders[:, 1:], self._inverse_orders[:, :-1]), self._pieces[:, 1:]
        )
        result, reciprocal = field.zeros(length), field.zeros(length)
        result[:, :1] = reciprocal[:, :1] = field.array([1])
        for precision, wanted in newton_steps(length):
            excess = field.convolved(result, reciprocal[:, :precision])
            excess[:, 0] = 0
            reciprocal[:, :precision] -= field.convolved(reciprocal, excess)
            field.reduce(reciprocal)
            defect = field.convolved(result, slope[:, : wanted - 1])[:, precision - 1 :]
            error = self._times(
                self._inverses[:, precision - 1 : wanted - 1], field.convolved(reciprocal, defect)
            )
            result[:, precision:wanted] = field.convolved(result, error)
        return result

    def strike(self, weight: int, is_required: bool) -> None:
        """Keep only the objects that have this weight if `is_required`, else those that lack it."""
        field, terms = self._field, self._terms[:, self._least :]
        count = (terms.shape[-1] - 1) // weight + 1
        ratios = self._times(-self._pieces[:, weight : weight + 1], self._inverses[:, : count - 1])
        factor = field.running_products(ratios)
        if is_required:
            factor[:, 0] = 0
        terms[:] = field.convolved(-factor if is_required else factor, terms, weight)
        self._least += weight * is_required

    def counts(self) -> Array:
        return self._times(self._orders, self._terms)


class LabelledSetMatrices(MatrixAlgorithm[Any]):
    """Counts labelled sets through `_LabelledSieve`."""

    divides = True

    def count_bound(self, size: int) -> int:
        """Return Cauchy's bound n! exp(A(r)) / r^n, for the series A of the pieces and a good r."""
        pieces = ((w, self._construction.pieces(w)) for w in range(1, size + 1))
        logs = [(w, math.log(count) - math.lgamma(w + 1)) for w, count in pieces if count]

        def logarithm(log_radius: float) -> float:
            powers = [log + w * log_radius for w, log in logs]
            if max(powers, default=0) > _LARGEST_LOGARITHM:
                return math.inf
            return sum(map(math.exp, powers)) + max(math.lgamma(size + 1) - size * log_radius, 0)

        low, high = -max((log / w for w, log in logs), default=0) - 30, 30.0
        while high - low > 1e-3:  # It is convex.
            third = (high - low) / 3
            if logarithm(low + third) <= logarithm(high - third):
                high -= third
            else:
                low += third
        # The margin covers the rounding of floats.
        return int(2 ** math.ceil(logarithm(low) / math.log(2) * (1 + 1e-9) + 1))

    def _all_objects(self, field: "Field", size: int) -> _LabelledSieve:
        if (count := self._construction.pieces_per_weight) is not None:
            return _LabelledSieve(field, field.array([0, count]).repeat([1, size], axis=-1))
        return _LabelledSieve(
            field, field.array([0, *map(self._construction.pieces, range(1, size + 1))])
        )

    def counts_with_lowest_rungs(self, field: "Field", size: int, rungs: range) -> Iterator[Array]:
        series = self._all_objects(field, size)
        yield series.counts()
        for rung in tracked(rungs, len(rungs), exponent=0.5):
            series.strike(rung, True)
            yield series.counts()

    def counts_under_condition(self, field: "Field", size: int, condition: Condition) -> Array:
        series = self._all_objects(field, size)
        for rule in tracked(condition.requirements(), condition.weight_count, exponent=0.5):
            series.strike(*rule)
        return series.counts()

    def call_entries(self, size: int) -> float:
        return 3 * size + 1

    def prime_cost(self, size: int, condition: Condition, is_table: bool) -> Cost:
        stages = min(condition.weight_count, size)
        products = size**2 * 1e-10 * (3 + math.log(stages + 1))
        return Cost(products + (stages + 30) * (size + 100) * 2.5e-8, 50 * (size + 50) ** 1.5)
