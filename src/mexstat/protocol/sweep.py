"""Any statistic on any construction: an automaton times a sweep of the weights, upwards."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from flint import fmpq

from mexstat.model.integers import Integer
from mexstat.runtime.exact_random import ExactRandom

if TYPE_CHECKING:
    from mexstat.series.fields import Field

State = tuple[int, int]
Ways = Integer | fmpq
# An array with an entry for each state, or anything else that can be added and scaled.
Vector = Any
Move = Callable[[Vector], Vector]
# For each weight in turn: how many pieces have it, and the state after them.
Path = Sequence[tuple[int, State]]


class Sweep(ABC):
    """Builds the objects up to `size` from the state (0, 0), placing the weights 0..top in turn.

    It is given twice: step by step in exact numbers, and on whole arrays of residues.
    """

    # The shape of the array of states.
    shape: tuple[int, int]
    # For estimates: the steps from all states over all weights, and the most different weights.
    step_count: float
    together: float

    def __init__(self, size: int, top: int, bits: float) -> None:
        self.size, self.top, self.bits = size, top, bits

    @abstractmethod
    def bound(self) -> int:
        """No size has more objects."""

    @abstractmethod
    def steps(self, state: State, weight: int, pieces: range) -> Iterable[tuple[int, State, Ways]]:
        """For each number of pieces in the range: the states reached, and in how many ways."""

    @abstractmethod
    def ending(self, state: State) -> tuple[int, Ways] | None:
        """The size of the objects that end in this state, and a last factor."""

    @abstractmethod
    def move(self, field: "Field", weight: int, pieces: range) -> Move:
        """`steps` on a reduced array. It may return that array, and never changes it."""

    @abstractmethod
    def move_cost(self) -> tuple[float, float]:
        """The seconds for one prime and the calls into NumPy, to move one array by all weights."""

    @abstractmethod
    def drawn(self, path: Path, random: ExactRandom) -> Any:
        """A uniform object among those of this path, as the samplers give it."""
