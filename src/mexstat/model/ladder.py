"""The mex itself, and the ladder of weights that it climbs."""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

from mexstat.model.containers import is_collection
from mexstat.model.errors import InputError
from mexstat.model.integers import brief, checked_integer, integer


@dataclass(frozen=True)
class Ladder:
    """The weights start, start + step, start + 2 step, ...: the values that a mex can take."""

    start: int = 1
    step: int = 1
    is_signed: ClassVar[bool] = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "start", checked_integer(self.start, "The ladder's start"))
        object.__setattr__(self, "step", checked_integer(self.step, "The ladder's step", least=1))

    def __str__(self) -> str:
        return ", ".join(brief(self.rung(index)) for index in range(3)) + ", ..."

    def __contains__(self, value: int) -> bool:
        return value >= self.start and not (value - self.start) % self.step

    def rung(self, index: int) -> int:
        """Return the rung at this place, counted from 0."""
        return self.start + index * self.step

    def count_up_to(self, value: int) -> int:
        """Return how many rungs are at most this value."""
        return max((value - self.start) // self.step + 1, 0)

    def rungs(self, count: int) -> range:
        """Return the lowest `count` rungs."""
        return range(self.start, self.start + count * self.step, self.step)

    def index(self, value: object, what: str = "mex") -> int:
        """Return the number of rungs below `value`, which must itself be a rung."""
        if (rung := checked_integer(value, f"The {what}")) not in self:
            raise InputError(
                f"The {what} {brief(rung)} is not on the ladder {self}; "
                "choose one of these, or change start= and step=."
            )
        return self.count_up_to(rung) - 1

    def first_missing(self, weights: Container[int]) -> int:
        """Return the lowest rung that is not among `weights`."""
        rung = self.start
        while rung in weights:
            rung += self.step
        return rung


class ZeroAndRungs(Ladder):
    """The number 0 and then the rungs: the values of a statistic such as the maex."""

    def __contains__(self, value: int) -> bool:
        return not value or super().__contains__(value)

    def rung(self, index: int) -> int:
        return super().rung(index - 1) if index else 0

    def count_up_to(self, value: int) -> int:
        return super().count_up_to(value) + 1

    def rungs(self, count: int) -> Any:
        return tuple(map(self.rung, range(count)))


class AllIntegers(Ladder):
    """The values of a signed statistic: it contains all integers, but lists only those >= 0."""

    is_signed = True

    def __contains__(self, value: int) -> bool:
        return True

    def index(self, value: object, what: str = "mex") -> int:
        return integer(value, f"The {what}")


def mex(weights: Iterable[int], *, start: int = 1, step: int = 1) -> int:
    """Return the least of start, start + step, ... that is not among `weights`.

    Args:
        weights: A collection of integers.
        start: The first candidate.
        step: The distance between candidates.

    >>> mex([1, 2, 4])
    3
    >>> mex([1, 2, 4], start=0)
    0
    >>> mex([1, 2, 3], step=2)
    5
    """
    return Ladder(start, step).first_missing(weight_set(weights, "The weights"))


def weight_set(weights: Iterable[int], what: str, is_signed: bool = False) -> set[int]:
    """Return a user's collection of weights as a checked set."""
    if not is_collection(weights):
        raise InputError(f"{what} must be a collection such as {{1, 2}}, not {brief(weights)}.")
    if is_signed:
        return {integer(value, "A value") for value in weights}
    return {checked_integer(weight, "A weight") for weight in weights}
