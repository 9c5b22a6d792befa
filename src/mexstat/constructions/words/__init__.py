"""Sequences, labelled sequences and trees: words of pieces."""

from collections.abc import Sequence
from typing import Any

from mexstat.asymptotics.boltzmann import Absence, word_absence
from mexstat.constructions.pieces import PieceConstruction
from mexstat.constructions.words import sampling
from mexstat.constructions.words.labelled_sequences import LabelledSequences
from mexstat.constructions.words.sequences import Sequences
from mexstat.constructions.words.sweep import TreeSweep, WordSweep
from mexstat.constructions.words.trees import Trees
from mexstat.findings.base import FITTED
from mexstat.model.condition import Condition
from mexstat.model.signatures import documented
from mexstat.protocol.formulas import Formulas
from mexstat.protocol.sampler import Samplers


class _SequenceOffers:
    """The base of labelled and unlabelled sequences, with their samplers and their sweep."""

    def samplers(self: Any, size: int, condition: Condition) -> Samplers:
        return sampling.sequence_samplers(self, size, condition)

    def sweep(self, size: int) -> WordSweep:
        return WordSweep(self, size, letters=size)

    def absence_model(self: Any, size: int, absent: Sequence[int]) -> Absence:
        return word_absence(self.float_piece_series(size, absent), size)


class _WithFittedPieces(PieceConstruction):
    """A construction whose formulas use a fraction fitted to the numbers of pieces."""

    @property
    def guess(self) -> str:
        is_fitted = self.pieces_per_weight is None and self.rational_pieces is not None
        return FITTED if is_fitted else ""


@documented
class SequenceOf(_SequenceOffers, _WithFittedPieces, Sequences):
    """Pieces in a row: compositions, for one piece per weight.

    The size is the sum of the weights.

    >>> from mexstat import Structure
    >>> tilings = Structure("tilings", construction=SequenceOf(lambda w: w <= 2))
    >>> tilings.sequence(6)
    [1, 1, 2, 3, 5, 8, 13]
    """

    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.constructions.words.sequence_formulas import SequenceFormulas

        return SequenceFormulas(self, condition)


@documented
class LabelledSequenceOf(_SequenceOffers, LabelledSequences):
    """Ordered rows of pieces on the labels 1..n. With pieces=1 they are ordered set partitions.

    `pieces` counts the pieces on a given set of labels, and a piece weighs its number of labels.

    >>> from mexstat import Structure
    >>> rankings = Structure("rankings", construction=LabelledSequenceOf())
    >>> rankings.sequence(4)
    [1, 1, 3, 13, 75]
    """

    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.constructions.words.sequence_formulas import LabelledSequenceFormulas

        return LabelledSequenceFormulas(self, condition)


@documented
class TreeOf(_WithFittedPieces, Trees):
    """Plane trees with pieces(w) kinds of vertex with w children. Such a vertex has the weight w.

    If the size counts vertices, there is an empty tree, of size 0. If it counts edges, there is no
    empty tree, and leaves do not count as pieces.

    >>> from mexstat import Structure
    >>> binary = Structure("binary", construction=TreeOf(lambda w: w in (0, 2)))
    >>> binary.sequence(7)
    [1, 1, 0, 1, 0, 2, 0, 5]
    """

    def samplers(self, size: int, condition: Condition) -> Samplers:
        return sampling.tree_samplers(self, size, condition)

    def sweep(self, size: int) -> TreeSweep:
        return TreeSweep(self, size)

    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.constructions.words.tree_formulas import TreeFormulas

        return TreeFormulas(self, condition)
