"""Multisets, sets and labelled sets, weight by weight."""

from collections import Counter
from collections.abc import Iterable

from mexstat.constructions.factors import FactorSweep, Term, powers
from mexstat.constructions.piece_draws import Piece, piece_coefficient
from mexstat.constructions.products.sampling import arranged, repeats
from mexstat.model.integers import factorial
from mexstat.protocol.sweep import Path, State, Ways
from mexstat.runtime.exact_random import ExactRandom


class ProductSweep(FactorSweep):
    def most_pieces(self, weight: int) -> int:
        most, construction = super().most_pieces(weight), self._construction
        return (
            min(most, construction.pieces(weight)) if most and repeats(construction) < 0 else most
        )

    def terms(self, weight: int) -> Iterable[Term]:
        if not weight:
            return [(0, 0, 0, 1)]
        construction = self._construction
        ways = powers(
            piece_coefficient(construction, weight), self.size // weight + 1, repeats(construction)
        )
        return ((used, 0, used * weight, value) for used, value in enumerate(ways))

    def ending(self, state: State) -> tuple[int, Ways]:
        return state[1], factorial(state[1] if self._construction.exponential else 0)

    def drawn(self, path: Path, random: ExactRandom) -> list[Piece]:
        uses = Counter({weight: used for weight, (used, _) in enumerate(path) if used})
        return arranged(self._construction, uses, random)
