"""The first rung with too few parts, where each weight has at most one piece.

Having R parts w is the factor x^(R w), so each column is G_T times a difference of two powers.
A sum over the columns is one sparse numerator and one product.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count

from mexstat.constructions.products.multisets import Unordered
from mexstat.model.breakdown import Breakdown
from mexstat.model.condition import total_weight
from mexstat.protocol.construction import PROBE
from mexstat.protocol.route import Column, Score, Tallier
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.series import sparse
from mexstat.series.ring import Poly, Ring


class SparseNumerator(Tallier):
    name = "sparse numerator"

    def __init__(self, multisets: Unordered) -> None:
        self._multisets = multisets

    def offers(self, breakdown: Breakdown) -> bool:
        return breakdown.statistic.is_settled(1)

    def _applies(self, size: int, breakdown: Breakdown) -> bool:
        if self._multisets.pieces_per_weight is not None:
            return self._multisets.pieces_per_weight == 1
        rungs = breakdown.ladder.rungs(min(math.isqrt(2 * size) + 2, PROBE**2))
        weights = (*rungs, *breakdown.condition.present[: PROBE**2])
        is_seen = size < PROBE**4 // 4
        return is_seen and all(self._multisets.pieces(w) <= 1 for w in weights if 0 < w <= size)

    def _numerators(self, size: int, breakdown: Breakdown) -> Iterator[tuple[int, sparse.Terms]]:
        condition, may_have = breakdown.condition, self._multisets.may_have
        if (power := total_weight(condition.present)) > size or not all(
            map(may_have, condition.present)
        ):
            return
        for column in count():
            rung = breakdown.ladder.rung(column)
            more = (breakdown.statistic.threshold - (rung in condition.present)) * rung
            is_last = power + more > size or rung in condition.absent or not may_have(rung)
            if breakdown.wants(column) and (is_last or more):
                yield column, {power: 1} if is_last else {power: 1, power + more: -1}
            if is_last:
                return
            power += more

    def _series(self, size: int, breakdown: Breakdown, ring: Ring) -> Poly:
        return self._multisets.avoiding(size, breakdown.condition.absent, ring)

    def tally(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Iterable[tuple[int, Column]]:
        counts = list(
            map(int, ring.coefficients(self._series(sizes[-1], breakdown, ring), sizes.stop))
        )
        for column, terms in self._numerators(sizes[-1], breakdown):
            yield column, sparse.multiply(counts, terms)[sizes.start :]

    def scored(self, sizes: range, breakdown: Breakdown, ring: Ring, worth: Score) -> Column:
        numerator = Counter[int]()
        for column, terms in self._numerators(sizes[-1], breakdown):
            factor = worth(column) if worth else 1
            numerator.update({power: sign * factor for power, sign in terms.items()})
        series = self._series(sizes[-1], breakdown, ring)
        product = series.mul_low(ring.poly(sparse.poly_of(numerator)), sizes.stop)
        return ring.coefficients(product, sizes.stop)[sizes.start :]

    def tally_cost(self, sizes: range, breakdown: Breakdown, ring: Ring) -> Cost:
        size = sizes[-1]
        steps = self._multisets.step_cost(size, ring) * min(math.sqrt(2 * size), breakdown.width)
        return self.scored_cost(sizes, breakdown, ring, None) + steps

    def scored_cost(self, sizes: range, breakdown: Breakdown, ring: Ring, worth: Score) -> Cost:
        if not self._applies(size := sizes[-1], breakdown):
            return Cost(math.inf)
        product = cost.residue_series(size, ring.bits(self._multisets.bits(size)), 1)
        return self._multisets.avoiding_cost(size, breakdown.condition.absent, ring) + product
