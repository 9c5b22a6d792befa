"""The pieces of a sampled object."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from flint import fmpq

from mexstat.constructions.pieces import PieceConstruction
from mexstat.model.integers import factorial
from mexstat.runtime.exact_random import ExactRandom


class Piece(NamedTuple):
    """One piece of a sampled object."""

    weight: int
    # Which of the pieces of this weight, from 0.
    kind: int
    # Its share of 1..n, in a labelled construction.
    labels: tuple[int, ...] = ()


def piece_coefficient(construction: PieceConstruction, weight: int) -> fmpq:
    """Return the coefficient of x^weight in the series of the pieces."""
    return fmpq(construction.pieces(weight), factorial(weight if construction.exponential else 0))


def independent_pieces(
    construction: PieceConstruction, weights: Sequence[int], random: ExactRandom
) -> list[Piece]:
    """Return uniformly random pieces of these weights, with labels if they are labelled."""
    labels = iter(random.shuffled(range(1, sum(weights) + 1)) if construction.exponential else ())
    return [
        Piece(w, random.below(construction.pieces(w)) if w else 0, tuple(sorted(islice(labels, w))))
        for w in weights
    ]
