"""Sequences, labelled sequences and trees: words of pieces."""

from collections.abc import Callable
from typing import Any

from mexstat.constructions.pieces import PieceConstruction
from mexstat.constructions.words import sampling
from mexstat.constructions.words.labelled_sequences import LabelledSequences
from mexstat.constructions.words.sequences import Sequences
from mexstat.constructions.words.sweep import TreeSweep, WordSweep
from mexstat.constructions.words.trees import Trees
from mexstat.formulas.forms import LeadingTerm
from mexstat.formulas.results import FITTED
from mexstat.model.condition import Condition
from mexstat.protocol.construction import LazyForms, LazyFormula
from mexstat.protocol.sampler import Samplers
from mexstat.series.recurrence import LinearRecurrence


class _Row:
    def samplers(self: Any, size: int, condition: Condition) -> Samplers:
        return sampling.sequence_samplers(self, size, condition)

    def sweep(self, size: int) -> WordSweep:
        return WordSweep(self, size, letters=size)

    def generating_functions(self: Any, condition: Condition) -> LazyForms:
        from mexstat.constructions.words import sequence_series

        return sequence_series.lazy_forms(self, condition)


class _Fitted(PieceConstruction):
    """Its formulas use a fraction fitted to the pieces, if one passes."""

    @property
    def guess(self) -> str:
        is_fitted = self.pieces_per_weight is None and self.rational_pieces is not None
        return FITTED if is_fitted else ""


class SequenceOf(_Row, _Fitted, Sequences):
    """Pieces in a row: compositions, for one piece per weight."""

    def closed_forms(self, condition: Condition) -> LazyForms:
        from mexstat.constructions.words.closed_forms import lazy_forms

        return lazy_forms(condition, is_tree=False) if self.pieces_per_weight == 1 else ()

    def recurrence(self, condition: Condition) -> LazyFormula[LinearRecurrence] | None:
        from mexstat.constructions.words import sequence_series

        return sequence_series.recurrence(self, condition)

    def leading_term(self, condition: Condition) -> Callable[[int], LeadingTerm]:
        from mexstat.constructions.words import growth

        return growth.of_sequences(self, condition)


class LabelledSequenceOf(_Row, LabelledSequences):
    """The labels 1..n shared out among a row of pieces: ordered set partitions, for one each."""


class TreeOf(_Fitted, Trees):
    """Plane trees with pieces(w) kinds of vertex that have w children.

    The size counts the vertices, and the empty tree has size 0. With size="edges" there is no
    empty tree, and a leaf is no piece.
    """

    def samplers(self, size: int, condition: Condition) -> Samplers:
        return sampling.tree_samplers(self, size, condition)

    def sweep(self, size: int) -> TreeSweep:
        return TreeSweep(self, size)

    def generating_functions(self, condition: Condition) -> LazyForms:
        from mexstat.constructions.words import tree_series

        return tree_series.lazy_forms(self, condition)

    def closed_forms(self, condition: Condition) -> LazyForms:
        from mexstat.constructions.words.closed_forms import lazy_forms

        is_plain = self.pieces_per_weight == 1 and not self.by_edges
        return lazy_forms(condition, is_tree=True) if is_plain else ()

    def term_recurrence(self, forbidden: tuple[int, ...]) -> LazyFormula[LinearRecurrence] | None:
        from mexstat.constructions.words import tree_series

        return tree_series.recurrence(self, forbidden)

    def closed_from(self, condition: Condition) -> int:
        return 1

    def leading_term(self, condition: Condition) -> Callable[[int], LeadingTerm]:
        from mexstat.constructions.words import growth

        return growth.of_trees(self, condition)
