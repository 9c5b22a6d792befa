"""Sampling inversion sequences from left to right, by the required values that are still owed."""

from collections.abc import Callable

from mexstat.model.condition import Condition
from mexstat.protocol.sampler import EmptyClassError, Sampler
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost, factorial_bits
from mexstat.runtime.exact_random import ExactRandom
from mexstat.runtime.progress import tracked


def sampler(size: int, condition: Condition) -> Sampler[tuple[int, ...]]:
    """Return the sampler of the sequences of one length that meet a condition."""
    entries, bits = size * (len(condition.present) + 1), factorial_bits(size) / 2
    tables = cost.additions(3 * entries, bits) + cost.storage(entries, bits)
    each = cost.conversions(4 * size, bits) + Cost(3e-6 * (size + 1))
    return Sampler(tables, each, lambda: _draw_function(size, condition))


def _draw_function(size: int, condition: Condition) -> Callable[[ExactRandom], tuple[int, ...]]:
    present, absent = set(condition.present), set(condition.absent)
    # endings[i][r] counts the ways to fill the places from i on, with r values owed before them.
    endings, allowed, most = [[1] + [0] * len(present)], size - len(absent), len(present)
    for value in tracked(reversed(range(size)), size):
        later, is_new = endings[-1], value in present
        endings.append(
            [
                (owed * later[owed - 1] if owed else 0) + (allowed - owed) * later[owed]
                for owed in range(is_new, most + 1)
            ]
        )
        allowed, most = allowed - (value not in absent), most - is_new
    endings.reverse()
    if not endings[0][0]:
        raise EmptyClassError

    def draw(random: ExactRandom) -> tuple[int, ...]:
        word: list[int] = []
        owed: list[int] = []
        free: list[int] = []
        for value in range(size):
            total = endings[value][len(owed)]
            if value not in absent:
                (owed if value in present else free).append(value)
            if owed and random.below(total) < len(owed) * endings[value + 1][len(owed) - 1]:
                free.append(owed.pop(random.below(len(owed))))
                word.append(free[-1])
            else:
                word.append(free[random.below(len(free))])
        return tuple(word)

    return draw
