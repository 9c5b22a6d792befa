"""Random choices with exact integer odds."""

from collections.abc import Iterable
from functools import reduce
from random import Random
from typing import TypeVar

from flint import fmpq, fmpz

from mexstat.model.integers import Integer

T = TypeVar("T")


def integer_odds(
    options: Iterable[tuple[T, Integer | fmpq]],
) -> tuple[Integer, list[tuple[T, Integer]]]:
    """Return the total of some rational odds, and the options with integers for odds."""
    listed = list(options)
    scale = reduce(fmpz.lcm, (odds.denominator for _, odds in listed), fmpz(1))
    integral: list[tuple[T, Integer]] = [
        (option, (odds * scale).numerator) for option, odds in listed
    ]
    return sum(odds for _, odds in integral), integral


class ExactRandom(Random):
    """A random generator that follows integer odds exactly, however large, with no floats."""

    def below(self, bound: Integer) -> int:
        """Return a uniform integer from 0 to bound - 1."""
        return self.randrange(int(bound))

    def pick(self, total: Integer | fmpq, options: Iterable[tuple[T, Integer | fmpq]]) -> T:
        """Draw an option from lazy pairs (option, odds), whose integer odds add up to `total`."""
        left: fmpz | fmpq = fmpz(self.below(total.numerator))
        for option, odds in options:
            left -= odds
            if left < 0:
                return option
        raise AssertionError(
            "The odds of a draw add up to less than their total; report this fault."
        )

    def choose(self, options: Iterable[tuple[T, Integer | fmpq]]) -> T:
        """Return one option, by odds that may be fractions."""
        return self.pick(*integer_odds(options))

    def shuffled(self, items: Iterable[T]) -> list[T]:
        order = list(items)
        self.shuffle(order)
        return order

    def subset(self, bound: int, size: int) -> list[int]:
        """Return so many different numbers below `bound`, ascending, by Floyd's method."""
        chosen: set[int] = set()
        for top in range(bound - size, bound):
            number = self.below(top + 1)
            chosen.add(top if number in chosen else number)
        return sorted(chosen)

    def cycle_lemma_rotation(self, steps: list[int]) -> list[int]:
        """Return a uniform rotation among those whose earlier partial sums all exceed the total.

        By the cycle lemma there are k of them for a total of -k, one after each of the last k
        minima.
        """
        height, lows = 0, [0]
        for index, step in enumerate(steps, start=1):
            height += step
            if height == -len(lows):
                lows.append(index)
        cut = lows[-1 - self.below(-height)]
        return steps[cut:] + steps[:cut]
