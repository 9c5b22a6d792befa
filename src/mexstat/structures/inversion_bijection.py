"""A bijection on inversion sequences of length n that takes the mex to n minus the maximum.

docs/paper.md describes it and proves it.
"""

from collections.abc import Iterable

from mexstat.model.ladder import mex
from mexstat.structures.inversion_sequences import read_inversion_sequence


class _DrawnFirstList:
    """An order of the coupons 0..top with those drawn so far in front. `top` is drawn first."""

    def __init__(self, top: int) -> None:
        self.order, self.drawn = [top, *range(top)], 1

    def draw(self, index: int) -> int:
        coupon = self.order[index]
        if index >= self.drawn:
            self.order.insert(self.drawn, self.order.pop(index))
            self.drawn += 1
        return coupon


def _swapped(digits: Iterable[int], one: int, other: int) -> list[int]:
    return [other if digit == one else one if digit == other else digit for digit in digits]


def mex_to_max(sequence: Iterable[int]) -> tuple[int, ...]:
    """Map an inversion sequence of length n and mex m to one with largest entry n - m.

    Args:
        sequence: An inversion sequence.

    >>> mex_to_max((0, 1, 0, 2, 4))
    (0, 1, 0, 2, 2)
    """
    word = list(read_inversion_sequence(sequence))
    if not word:
        return ()
    missing = mex(word)
    top = len(word) - missing
    word = [entry - (entry > missing) for entry in word]
    coupons, digits = _DrawnFirstList(top), []
    for value in range(missing - 1, 0, -1):
        last = len(word) - 1 - word[::-1].index(value)
        word[last:] = [entry - (entry > value) for entry in word[last + 1 :]]
        digits.append(coupons.draw(last - value))
    final = coupons.order[word.pop(coupons.drawn - 1)]
    return (*word, *_swapped(digits, final, top), final)


def max_to_mex(sequence: Iterable[int]) -> tuple[int, ...]:
    """The inverse of `mex_to_max`.

    Args:
        sequence: An inversion sequence.

    >>> max_to_mex(mex_to_max((0, 1, 0, 2, 4)))
    (0, 1, 0, 2, 4)
    """
    image = read_inversion_sequence(sequence)
    if not image:
        return ()
    top, final = max(image), image[-1]
    word, coupons, places = list(image[:top]), _DrawnFirstList(top), []
    for digit in _swapped(image[top:-1], final, top):
        places.append(coupons.order.index(digit))
        coupons.draw(places[-1])
    word.insert(coupons.drawn - 1, coupons.order.index(final))
    for value, place in enumerate(reversed(places), start=1):
        last = place + value
        word[last:] = [value, *(entry + (entry >= value) for entry in word[last:])]
    missing = len(image) - top
    return tuple(entry + (entry >= missing) for entry in word)
