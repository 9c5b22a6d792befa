"""The first rung with too few parts, where each rung has at most one piece, with no cap.

Having R parts w is the factor x^(R w), so each column is G_T times a difference of two powers.
A sum over the columns is one sparse numerator and one product.
"""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import count

from mexstat.constructions.products.multisets import Unordered
from mexstat.model.condition import total_weight
from mexstat.model.selection import Selection
from mexstat.protocol.algorithm import AlgorithmOf
from mexstat.protocol.request import Columns, Request
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.extrapolation import PROBE
from mexstat.series import sparse


class SparseNumerator(AlgorithmOf[Unordered]):
    """Computes `gap:R` and the mex as the series of all objects times a sparse polynomial."""

    name = "sparse numerator"

    def takes(self, request: Request) -> bool:
        selection, size = request.selection, request.sizes[-1]
        if (
            request.is_condition_or_mex
            or selection.where
            or selection.statistic.first_rung_below is None
        ):
            return False
        rungs = selection.ladder.rungs(min(math.isqrt(2 * size) + 2, PROBE**2))
        weights = (w for w in (*rungs, *selection.condition.present[: PROBE**2]) if w <= size)
        is_seen = size < PROBE**4 // 4 and len(selection.condition.present) <= PROBE**2
        return self._construction.is_ordinary or (
            is_seen and self._construction.has_free_pieces(weights)
        )

    def _numerators(self, size: int, selection: Selection) -> Iterator[tuple[int, sparse.Terms]]:
        """Yield each selected value v, with the polynomial P for which P G_T counts its objects."""
        condition, may_have = selection.condition, self._construction.may_have
        power, repeats = total_weight(condition.present), selection.statistic.first_rung_below or 1
        if power > size or not all(map(may_have, condition.present)):
            return
        for rung in count(selection.ladder.start, selection.ladder.step):
            more = (repeats - (rung in condition.present)) * rung
            is_last = power + more > size or rung in condition.absent or not may_have(rung)
            if selection.wants(rung) and (is_last or more):
                yield rung, {power: 1} if is_last else {power: 1, power + more: -1}
            if is_last:
                return
            power += more

    def counts(self, request: Request) -> Columns:
        sizes = request.sizes
        ring = request.ring
        absent = request.fitting_selection.condition.absent
        numerators = self._numerators(sizes[-1], request.selection)
        if request.is_table:
            totals = list(map(int, self._construction.avoiding(sizes[-1], absent, ring)))
            return {v: sparse.multiply(totals, terms)[sizes.start :] for v, terms in numerators}
        numerator = Counter[int]()
        for value, terms in numerators:
            factor = request.score(value) if request.score else 1
            numerator.update({power: sign * factor for power, sign in terms.items()})
        return {0: self._construction.avoiding(sizes[-1], absent, ring, numerator)[sizes.start :]}

    def cost(self, request: Request) -> Cost:
        size, ring, multisets = request.sizes[-1], request.ring, self._construction
        series = multisets.avoiding_cost(size, request.fitting_selection.condition.absent, ring)
        product = cost.residue_series(size, ring.bits(multisets.bits(size)), 1)
        columns = min(math.sqrt(2 * size), request.value_count) if request.is_table else 0
        return series + product + multisets.step_cost(size, ring) * columns
