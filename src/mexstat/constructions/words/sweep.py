"""Sequences and trees, weight by weight."""

from collections.abc import Iterable

from flint import fmpq

from mexstat.constructions.factors import FactorSweep, FactorTerm, exp_coefficients
from mexstat.constructions.piece_draws import Piece, independent_pieces, piece_coefficient
from mexstat.constructions.words.sampling import random_tree
from mexstat.constructions.words.trees import Trees
from mexstat.model.integers import factorial
from mexstat.protocol.sweep import Path, State, Ways
from mexstat.runtime.exact_random import ExactRandom


def _weights(path: Path) -> list[int]:
    return [weight for weight, (used, _) in enumerate(path) if weight for _ in range(used)]


class WordSweep(FactorSweep):
    """Multiplies by exp(c x^w y) for each weight, where y marks the letters."""

    def terms(self, weight: int) -> Iterable[FactorTerm]:
        if not weight:
            return [(0, 0, 0, 1)]
        ways = exp_coefficients(
            piece_coefficient(self._construction, weight), self.top // weight + 1
        )
        return ((used, used, used * weight, value) for used, value in enumerate(ways))

    def size_and_ways(self, state: State) -> tuple[int, Ways] | None:
        letters, total = state
        labels = factorial(total if self._construction.exponential else 0)
        return (total, factorial(letters) * labels) if letters <= total else None

    def draw_object(self, path: Path, random: ExactRandom) -> list[Piece]:
        return independent_pieces(self._construction, random.shuffled(_weights(path)), random)


class TreeSweep(WordSweep):
    """The sweep for trees, as words of n child counts. By the cycle lemma, 1/n are trees."""

    def __init__(self, tree: Trees, size: int) -> None:
        vertices = size + tree.by_edges
        super().__init__(tree, size, vertices, max(vertices - 1, 0))

    def most_pieces(self, weight: int) -> int:
        has_leaves = not (weight or self._construction.by_edges)
        return self.size if has_leaves else super().most_pieces(weight)

    def terms(self, weight: int) -> Iterable[FactorTerm]:
        if weight:
            return super().terms(weight)
        ways = exp_coefficients(fmpq(self._construction.leaves), self.shape[0])
        is_piece = not self._construction.by_edges
        return ((leaves * is_piece, leaves, 0, value) for leaves, value in enumerate(ways))

    def size_and_ways(self, state: State) -> tuple[int, Ways] | None:
        (vertices, edges), by_edges = state, self._construction.by_edges
        if vertices == edges + 1:
            labels = factorial(vertices if self._construction.exponential else 0)
            return vertices - by_edges, factorial(edges) * labels
        has_empty = self._construction.has_empty and not by_edges
        return (0, 1) if state == (0, 0) and has_empty else None

    def draw_object(self, path: Path, random: ExactRandom) -> list[Piece]:
        return random_tree(self._construction, path[-1][1][0], _weights(path), random)
