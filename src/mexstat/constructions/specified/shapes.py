"""Recognising a specification as one of the constructions that have polynomial tables."""

from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpz_poly

from mexstat.constructions.pieces import PieceConstruction
from mexstat.constructions.products import LabelledSetOf, MultisetOf, ProductOf, SetOf
from mexstat.constructions.products.parts import Parts
from mexstat.constructions.specified import algebra
from mexstat.constructions.specified.algebra import (
    CYC,
    MSET,
    PSET,
    SEQ,
    SET,
    Collection,
    Node,
    System,
)
from mexstat.constructions.specified.counting import counting_cost, node_counts
from mexstat.constructions.words import LabelledSequenceOf, SequenceOf, TreeOf
from mexstat.constructions.words.labelled_trees import LabelledTrees
from mexstat.model.condition import Condition
from mexstat.model.integers import factorial
from mexstat.model.number_sets import has_all_from, is_open_above, last_named, parts_of, set_text
from mexstat.qseries.products import NoFormError
from mexstat.runtime import cost
from mexstat.runtime.limits import require
from mexstat.series.rational import RationalSeries
from mexstat.series.sparse import poly_of

# A fraction up to this degree is the one that a construction fits to its pieces.
_HIGHEST_DEGREE = 100
_UNLABELLED = {SEQ: SequenceOf, MSET: MultisetOf, PSET: SetOf}
_LABELLED = {SEQ: LabelledSequenceOf, SET: LabelledSetOf}


class Shape(NamedTuple):
    """A construction with the same objects and weights as a specification."""

    construction: PieceConstruction
    # The node of the pieces, and whether the construction's own formulas follow from theirs.
    piece: Node
    has_formulas: bool


class _Arrangements(NamedTuple):
    """Gives the number of sequences, sets or cycles of w things, for the w that are allowed."""

    node: Collection
    is_labelled: bool

    def __call__(self, w: int) -> int:
        operator = self.node.operator
        if w not in self.node.counts or (operator == PSET and w > 1):
            return 0
        return int(factorial(w - (operator == CYC))) if self.is_labelled and operator != SET else 1

    def simplest(self, first: int) -> Any:
        """Return the constant 1 if this function is 1 at every w >= first, and else itself."""
        is_single = self.node.operator == SET if self.is_labelled else self.node.operator != PSET
        return 1 if is_single and has_all_from(self.node.counts, first, 1) else self


class _NodeCounter:
    """Gives the number of objects of a node by their size."""

    def __init__(self, system: System, node: Node, series: RationalSeries | None) -> None:
        self._system, self._node, self._known = system, node, [0]
        self._fraction = series and [
            list(map(int, p.coeffs())) for p in (series.numerator, series.denominator)
        ]

    def __call__(self, size: int) -> int:
        if size >= (length := len(self._known)):
            last = max(size, min(2 * length, length + 100), length * 5 // 4, 32)
            bits = max(map(int.bit_length, self._known)) * last / length
            if self._fraction:
                require(cost.storage(last, bits), "Counting the pieces", "name smaller weights")
                terms = RationalSeries(*map(fmpz_poly, self._fraction)).expand()
                self._known = list(map(int, islice(terms, last + 1)))
            else:
                work = counting_cost(self._system, last, Condition(), bits)
                require(work, "Counting the pieces", "ask for less, or pass force=True")
                self._known = node_counts(
                    self._system, [self._node], range(last + 1), Condition(), 1.3 * bits
                )[0]
        return self._known[size]


def shape_of(system: System) -> Shape | None:
    """Return the known shape of a specification, if it has one."""
    root = system.resolved(system.root)
    if not isinstance(root, Collection):
        return _tree_shape(system, root)
    piece = system.resolved(root.parts[0])
    kind = (_LABELLED if system.is_labelled else _UNLABELLED).get(root.operator)
    is_by_size = isinstance(piece, algebra.PieceMark) and piece.weight is None
    if not (
        kind and is_by_size and has_all_from(root.counts, 0, 1) and system.pieces(root) == [piece]
    ):
        return None
    inner = system.resolved(piece.parts[0])
    fraction = None if system.is_labelled else _rational_series(system, inner)
    pieces: Any = _NodeCounter(system, inner, fraction)
    if isinstance(inner, Collection) and _is_atom(system, *inner.parts):
        pieces = _Arrangements(inner, system.is_labelled).simplest(1)
        if pieces != 1 and kind in (MultisetOf, SetOf) and inner.operator != PSET:
            parts = Parts(set_text(inner.counts), 1 if kind is SetOf else None)
            return Shape(ProductOf(parts), piece, True)
    elif (
        fraction and fraction.numerator.degree() == 1 and fraction.denominator == fmpz_poly([1, -1])
    ):
        pieces = int(fraction.numerator[1])
    has_formulas = isinstance(pieces, int) or (kind is SequenceOf and fraction is not None)
    return Shape(kind(pieces), piece, has_formulas)


def _is_atom(system: System, node: Node) -> bool:
    return getattr(system.resolved(node), "size", 0) == 1


def _tree_shape(system: System, root: Node) -> Shape | None:
    """Return the shape of T = Z * Piece(Seq(T), count) and the like, or of 1 + T."""
    parts = [system.resolved(part) for part in root.parts]
    empty = [p for p in parts if isinstance(p, algebra.Terminal) and (p.number, p.size) == (1, 0)]
    if has_empty := isinstance(root, algebra.Union) and len(parts) == 2 and len(empty) == 1:
        root = parts[parts[0] in empty]
        parts = [system.resolved(part) for part in root.parts]
    others = [part for part in parts if not _is_atom(system, part)]
    if not isinstance(root, algebra.Product) or (len(parts), len(others)) != (2, 1):
        return None
    (children,) = others
    if not (isinstance(children, Collection) and children.is_piece):
        return None
    if system.resolved(*children.parts) is not root or not (
        system.is_labelled or children.operator == SEQ
    ):
        return None
    kind = LabelledTrees if system.is_labelled else TreeOf
    trees = kind(_Arrangements(children, system.is_labelled).simplest(0))
    trees.has_empty = has_empty
    is_short = last_named(children.counts) < _HIGHEST_DEGREE // 2
    return Shape(trees, children, is_short and not system.is_labelled)


def _rational_series(system: System, start: Node) -> RationalSeries | None:
    """Return the rational series of an unlabelled node without pieces, if it is of low degree."""

    @cache
    def value(node: Node) -> tuple[fmpz_poly, fmpz_poly]:
        if isinstance(node, algebra.Terminal):
            return poly_of({node.size: node.number}), fmpz_poly([1])
        (p, q), *others = map(value, system.children(node))
        if isinstance(node, Collection):
            is_word = node.operator == SEQ or (
                node.operator != PSET and _is_atom(system, *node.parts)
            )
            if not is_word or last_named(node.counts) > _HIGHEST_DEGREE:
                raise NoFormError
            terms: list[tuple[fmpz_poly, fmpz_poly]] = []
            for part in parts_of(node.counts):
                step = part[1] - part[0] if is_open_above(part) else 0
                ratio = q**step - p**step if step else 1
                terms += ((p**k * q**step, q**k * ratio) for k in (part[:1] if step else part))
            (p, q), *others = terms or [(p * 0, q)]
        for r, s in others:
            p, q = p * r if isinstance(node, algebra.Product) else p * s + r * q, q * s
            p, q = p / (common := p.gcd(q)), q / common
        if max(p.degree(), q.degree()) > _HIGHEST_DEGREE:
            raise NoFormError
        return p * q[0], q * q[0]

    with suppress(NoFormError):
        if not any(map(system.is_recursive, system.descendants(start))):
            return RationalSeries(*value(start))
    return None
