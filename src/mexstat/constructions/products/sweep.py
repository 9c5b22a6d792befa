"""Multisets, sets and labelled sets, weight by weight."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from mexstat.constructions.factors import FactorSweep, FactorTerm
from mexstat.constructions.products.multisets import Unordered
from mexstat.constructions.products.sampling import draw_object, factor_terms
from mexstat.model.integers import factorial
from mexstat.protocol.sweep import Path, State, Ways
from mexstat.runtime.exact_random import ExactRandom


class ProductSweep(FactorSweep):
    """The sweep for products. Parts that do not count as pieces are placed with weight 0."""

    def most_pieces(self, weight: int) -> int:
        most, construction = super().most_pieces(weight), self._construction
        is_capped = most and isinstance(construction, Unordered)
        return int(min(most, construction.factor(weight).max_parts)) if is_capped else most

    def terms(self, weight: int) -> Iterable[FactorTerm]:
        if weight:
            each = enumerate(factor_terms(self._construction, weight, self.size))
            return ((used, 0, used * weight, value) for used, value in each)
        others = isinstance(self._construction, Unordered) and self._construction.non_pieces
        totals = others.totals(self.size) if others else [1]
        return ((0, 0, size, value) for size, value in enumerate(totals))

    def size_and_ways(self, state: State) -> tuple[int, Ways]:
        return state[1], factorial(state[1] if self._construction.exponential else 0)

    def draw_object(self, path: Path, random: ExactRandom) -> Any:
        uses = Counter({weight: used for weight, (used, _) in enumerate(path) if used})
        return draw_object(self._construction, uses, self.size, random)
