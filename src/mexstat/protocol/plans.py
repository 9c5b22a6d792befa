"""What every sampler has in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, NamedTuple, TypeVar

from flint import fmpq

from mexstat.constructions.pieces import PieceConstruction
from mexstat.model.integers import factorial
from mexstat.protocol.dice import Dice
from mexstat.runtime.cost import Cost

Drawn = TypeVar("Drawn")


class EmptyClassError(Exception):
    """No object meets the condition. `Structure` words it for the user."""


@dataclass(frozen=True)
class Plan(Generic[Drawn]):
    """`prepare` builds the tables of counts, and returns the function that draws from them."""

    tables: Cost
    each: Cost
    prepare: Callable[[], Callable[[Dice], Drawn]]

    def cost(self, count: int) -> Cost:
        return self.tables + self.each * count


# Draws from a wider class, each with its weights.
Shortcut = Plan[tuple[Any, set[int]]]


class Piece(NamedTuple):
    """One piece of a sampled object."""

    weight: int
    # Which of the pieces of this weight, from 0.
    kind: int
    # Its share of 1..n, in a labelled construction.
    labels: tuple[int, ...] = ()


def mass(construction: PieceConstruction, weight: int) -> fmpq:
    """The coefficient of x^weight in the series of the pieces."""
    return fmpq(construction.pieces(weight), factorial(weight if construction.exponential else 0))


def independent_pieces(
    construction: PieceConstruction, weights: Sequence[int], dice: Dice
) -> list[Piece]:
    """Give each weight a kind of its own and, if the construction is labelled, its labels."""
    labels = iter(dice.shuffled(range(1, sum(weights) + 1)) if construction.exponential else ())
    return [
        Piece(w, dice.below(construction.pieces(w)) if w else 0, tuple(sorted(islice(labels, w))))
        for w in weights
    ]
