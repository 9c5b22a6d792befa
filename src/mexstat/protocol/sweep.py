"""A sweep builds a construction's objects weight by weight. Offering one gives every statistic."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq

from mexstat.model.integers import Integer
from mexstat.runtime.exact_random import ExactRandom

if TYPE_CHECKING:
    from mexstat.series.fields import Field

# What a sweep remembers of a partly built object, such as its pieces and its size so far.
State = tuple[int, int]
Ways = Integer | fmpq
# An array of residues with an entry for each prime and each state.
Vector = Any
# For each weight in turn: how many pieces have it, and the state after them.
Path = Sequence[tuple[int, State]]


class Move(NamedTuple):
    """The sweep's step for one weight, as an operation on a whole vector of counts."""

    # Adds to its second argument what the steps make of the first, which is reduced.
    add: Callable[[Vector, Vector], None]
    # How many products of residues that adds to an entry, at most size + 3.
    products: int


class Sweep(ABC):
    """The transfer-matrix method for the objects up to `size`, placing the weights 0..top in turn.

    The first state is (0, 0). `steps` gives the transitions in exact numbers, and `move` gives the
    same ones on arrays of residues.
    """

    # The shape of the array of states.
    shape: tuple[int, int]
    # For estimates: the number of steps from all states over all weights.
    step_count: float

    def __init__(self, size: int, top: int, bits: float) -> None:
        self.size, self.top, self.bits = size, top, bits

    @abstractmethod
    def bound(self) -> int:
        """Return a number that no count up to the size exceeds."""

    @abstractmethod
    def most_pieces(self, weight: int) -> int:
        """Return a bound on the pieces of this weight in one object."""

    @abstractmethod
    def least_size_per_piece(self, weight: int) -> int:
        """Return a lower bound on what each piece of this weight adds to the size."""

    @abstractmethod
    def steps(self, state: State, weight: int, pieces: range) -> Iterable[tuple[int, State, Ways]]:
        """Yield the transitions from a state: the number of pieces, the next state, the ways."""

    @abstractmethod
    def size_and_ways(self, state: State) -> tuple[int, Ways] | None:
        """Return (size, factor on the count) for the objects that end in this state, or None."""

    @abstractmethod
    def move(self, field: "Field", weight: int, pieces: range) -> Move | None:
        """Return `steps` as an operation on whole vectors, or None if it is the identity."""

    @abstractmethod
    def move_cost(self) -> tuple[float, float]:
        """Estimate (seconds per prime modulus, calls to NumPy) for one move at every weight."""

    @abstractmethod
    def draw_object(self, path: Path, random: ExactRandom) -> Any:
        """Return a uniform object among those that follow this path of the sweep."""
