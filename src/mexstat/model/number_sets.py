"""Sets of integers such as `-1,3`, `2..9`, `4..`, `odd` and `1mod4`.

A set is any ascending sequence, and every function here takes each kind. A short set stays a tuple
and one progression a range, as results show and store them. Only a union needs a `NumberSet`.
"""

import heapq
import math
import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, pairwise
from typing import Any

from mexstat.model.errors import InputError
from mexstat.model.integers import brief, to_decimal
from mexstat.model.ladder import weight_set
from mexstat.model.numerals import parse_number

# Above every size and every number of distinct weights that can be counted, and within `len`.
BEYOND_REACH = 2**61
_LARGEST_END, _LONGEST_PERIOD, _MOST_SPELT_OUT = 10**18, 10**4, 1000
_DOTTED = re.compile(r"(-?[0-9]{1,18}), (-?[0-9]{1,18}), \.\.\., (-?[0-9]{1,18})")
_CLASSES = {"odd": "1mod2", "even": "0mod2"}


@dataclass(frozen=True)
class NumberSet(Sequence[int]):
    """A set of integers as disjoint ranges and tuples. An infinite range ends at BEYOND_REACH."""

    parts: tuple[Sequence[int], ...]
    text: str = field(default="", compare=False)

    def __len__(self) -> int:
        return sum(map(len, self.parts))

    def __iter__(self) -> Iterator[int]:
        return iter(heapq.merge(*self.parts))

    def __contains__(self, number: Any) -> bool:
        return any(_contains(part, number) for part in self.parts)

    def __getitem__(self, index: Any) -> Any:
        places = range(len(self))[index]
        if isinstance(places, int):
            # Of the k least numbers, each part has at most its first k.
            low = min(part[0] for part in self.parts)
            high = max(part[: places + 1][-1] for part in self.parts)
            if places == len(self) - 1:
                return high
            return low + bisect_right(range(low, high + 1), places, key=self._count_up_to)
        if len(places) in (0, len(self)):
            return self if places else ()
        low, high = self[places[0]], self[places[-1]]
        return _set_of([p[_rank(p, low - 1) : _rank(p, high)] for p in self.parts])

    def _count_up_to(self, number: int) -> int:
        return sum(_rank(part, number) for part in self.parts)


def _contains(part: Sequence[int], number: int) -> bool:
    """Whether a number is in one part of a set, also beyond where an infinite range is cut."""
    if not isinstance(part, range):
        return number in part
    is_above, is_below = number >= part.start or is_open_below(part), number < part.stop
    return is_above and (is_below or is_open_above(part)) and not (number - part.start) % part.step


def is_open_below(part: range) -> bool:
    """Whether a part of a set of signed numbers has no least number."""
    return part.start < -_LARGEST_END


def _rank(part: Sequence[int], number: int) -> int:
    """Return how many numbers of an ascending part are at most this one."""
    if isinstance(part, range):
        return len(range(part.start, min(part.stop, number + 1), part.step))
    return bisect_right(part, number)


def initial_segment(numbers: Sequence[int], holds: Callable[[int], bool]) -> Sequence[int]:
    """Return the initial segment of a set on which `holds` is true; it must fail on the rest."""
    if not isinstance(numbers, NumberSet):
        return numbers[: bisect_right(numbers, False, key=lambda number: not holds(number))]
    low, high = numbers[0], numbers[-1]
    last = bisect_right(range(high + 1), False, lo=low, key=lambda number: not holds(number)) - 1
    return numbers if last == high else _set_of(p[: _rank(p, last)] for p in numbers.parts)


def is_open_above(part: Sequence[int]) -> bool:
    """Whether a part of a set has no largest number."""
    return isinstance(part, range) and part.stop == BEYOND_REACH


def _set_of(parts: Iterable[Sequence[int]], text: str = "") -> Sequence[int]:
    numbers = NumberSet(tuple(filter(None, parts)), text)
    if len(numbers) <= _MOST_SPELT_OUT and not is_infinite(numbers):
        return tuple(numbers)
    if any(part[-1] > BEYOND_REACH for part in numbers.parts):
        raise InputError(
            "In a set with an infinite or very long range, keep every number within 10^18."
        )
    return numbers if text or len(numbers.parts) > 1 else numbers.parts[0]


def parts_of(numbers: Sequence[int]) -> Sequence[Sequence[int]]:
    """Return the disjoint ascending parts of a set."""
    return numbers.parts if isinstance(numbers, NumberSet) else [numbers]


def progression(first: int, step: int = 1) -> NumberSet:
    """Return the infinite set first, first + step, ..."""
    return NumberSet((range(first, BEYOND_REACH, step),))


def is_infinite(numbers: Sequence[int]) -> bool:
    """Whether the set has no largest number."""
    return isinstance(numbers, NumberSet) and any(map(is_open_above, numbers.parts))


def common_divisor(numbers: Sequence[int]) -> int:
    """Return the greatest common divisor of the numbers."""
    telling = (part[:2] if isinstance(part, range) else part for part in parts_of(numbers))
    return math.gcd(*chain.from_iterable(telling))


def last_named(numbers: Sequence[int]) -> int:
    """Return the number beyond which, in absolute value, the set is empty or periodic."""
    ends = (
        (part[0], part[:2][-1] if is_open_above(part) else part[-1])
        for part in parts_of(numbers)
        if part
    )
    return max((abs(end) for pair in ends for end in pair if end >= -_LARGEST_END), default=0)


def has_all_from(numbers: Sequence[int], first: int, step: int) -> bool:
    """Whether a single part of the set holds all of first, first + step, ..."""
    infinite = (part for part in parts_of(numbers) if is_infinite(numbers) and is_open_above(part))
    return any(first in part and first + step in part for part in infinite)


def union_with(numbers: Sequence[int], more: Iterable[int]) -> Sequence[int]:
    """Return the set with a few more numbers."""
    if not (new := tuple(sorted(number for number in more if number not in numbers))):
        return numbers
    is_short = isinstance(numbers, tuple)
    return tuple(sorted((*numbers, *new))) if is_short else _set_of([*parts_of(numbers), new])


def with_all_from(numbers: Sequence[int], first: int) -> Sequence[int]:
    """Return the set with every number from `first` on."""
    lower = _set_of(part[: _rank(part, first - 1)] for part in parts_of(numbers))
    named = set_text(lower) or set_text(numbers) if lower else ""
    text = ",".join(filter(None, (named, f"{first}..")))
    return NumberSet((*filter(None, parts_of(lower)), range(first, BEYOND_REACH)), text)


def intersect(numbers: Sequence[int], others: Sequence[int]) -> list[Sequence[int]]:
    """Return the numbers that two sets share, as disjoint ascending parts."""
    shared = (
        _intersect_parts(part, other) for part in parts_of(numbers) for other in parts_of(others)
    )
    return list(filter(None, shared))


def _intersect_parts(part: Sequence[int], other: Sequence[int]) -> Sequence[int]:
    if not isinstance(part, range):
        holds = partial(_contains, other) if isinstance(other, range) else set(other).__contains__
        return tuple(filter(holds, part))
    if not isinstance(other, range):
        return _intersect_parts(other, part)
    divisor, step = math.gcd(part.step, other.step), math.lcm(part.step, other.step)
    if (other.start - part.start) % divisor:
        return ()
    turns = (other.start - part.start) // divisor
    member = part.start + part.step * turns * pow(part.step // divisor, -1, other.step // divisor)
    low = max(part.start, other.start)
    return range(low + (member - low) % step, min(part.stop, other.stop), step)


def eventual_period(numbers: Sequence[int]) -> tuple[int, int]:
    """Return a number from which the set repeats itself, and the period."""
    parts = [
        (part, is_infinite(numbers) and is_open_above(part)) for part in parts_of(numbers) if part
    ]
    steps = [part[1] - part[0] if is_open else 0 for part, is_open in parts]
    starts = (
        part[0] - step + 1 if step else part[-1] + 1
        for (part, _), step in zip(parts, steps, strict=True)
    )
    return max([0, *starts]), math.lcm(*filter(None, steps))


def without_zero(numbers: Sequence[int]) -> Sequence[int]:
    """Return the positive numbers of a set, which may be infinite."""
    if 0 not in numbers:
        return numbers
    parts = [
        range(part.step, part.stop, part.step)
        if isinstance(part, range) and 0 in part
        else part[1:]
        if 0 in part
        else part
        for part in parts_of(numbers)
    ]
    return NumberSet(tuple(filter(None, parts)))


def set_text(numbers: Sequence[int]) -> str:
    """Return the set as text for a caption, which `number_set` reads back."""
    if isinstance(numbers, NumberSet):
        return numbers.text
    if isinstance(numbers, range) and len(numbers) > 5:
        return f"{set_text(numbers[:2])}, ..., {to_decimal(numbers[-1])}"
    return ", ".join(map(to_decimal, numbers))


def items_of(numbers: Sequence[int]) -> list[int | range]:
    """Return the items of a set in ascending order: numbers, intervals and classes."""
    if not isinstance(numbers, NumberSet):
        return list(numbers)
    items = (_parse_item(word, "", -BEYOND_REACH) for word in numbers.text.split(","))
    return sorted(items, key=lambda item: item if isinstance(item, int) else item.start)


def number_set(
    given: str | Iterable[int] | None, what: str, is_signed: bool = False
) -> Sequence[int]:
    """Read text, a collection or a range, as ascending numbers: from 0, unless `is_signed`.

    >>> number_set("7, 1mod4", "mex=")[:5]
    (1, 5, 7, 9, 13)
    >>> -3 in number_set("1mod4", "value=", is_signed=True)
    True
    """
    lowest = -BEYOND_REACH if is_signed else 0
    if isinstance(given, range) and given.start >= lowest and given.step > 0:
        return given[:BEYOND_REACH]
    if not isinstance(given, str):
        return () if given is None else tuple(sorted(weight_set(given, what, is_signed)))
    if dotted := _DOTTED.fullmatch(given):
        first, second, last = map(int, dotted.groups())
        if lowest <= first < second <= last and not (last - first) % (second - first):
            return range(first, last + 1, second - first)
    words = words_of_set(given)
    items = [_parse_item(word, what, lowest) for word in words]
    runs = _disjoint_ranges([item for item in items if isinstance(item, range)], what, lowest)
    singles = {n for n in items if isinstance(n, int) and n not in NumberSet(runs)}
    return (
        _set_of([*runs, tuple(sorted(singles))], ",".join(words)) if runs else (*sorted(singles),)
    )


def words_of_set(text: str) -> list[str]:
    """Return the different items of a typed set, each without spaces."""
    tight = re.sub(r" ?(\.\.|mod) ?", r"\1", " ".join(text.lower().split()))
    return list(dict.fromkeys(re.split(r" ?, ?| ", tight.strip("{}[] "))))


def _parse_item(word: str, what: str, lowest: int) -> int | range:
    """Read a number, an interval or a residue class. The last two are returned as ranges."""
    left, mark, right = re.split(r"(\.\.|mod|$)", _CLASSES.get(word, word), maxsplit=1)
    with suppress(InputError):
        first, second = (_parse_signed(end, what) if end else None for end in (left, right))
        if not mark and first is not None and (lowest or first >= 0):
            return first
        if max(abs(first or 0), abs(second or 0)) <= _LARGEST_END:
            if mark == "mod" and first is not None and second and second > 0:
                return range(first % second if second > 1 else lowest, BEYOND_REACH, second)
            start = lowest if first is None else max(first, lowest)
            stop = BEYOND_REACH if second is None else second + 1
            if mark == ".." and (left or right) and start < stop:
                return range(start, stop)
    numbers = "integers" if lowest else "integers, 0 or more,"
    raise InputError(
        f"{what} cannot take {brief(word)}; give {numbers} "
        "as a comma list of items such as 7, 2..9, 4.., odd, even or 1mod4."
    )


def _parse_signed(text: str, what: str) -> int:
    return -parse_number(text[1:], what) if text[0] == "-" else parse_number(text, what)


def _disjoint_ranges(runs: Sequence[range], what: str, lowest: int) -> tuple[range, ...]:
    """Return the union of intervals and residue classes as disjoint ranges.

    Each interval is kept whole. The gaps between them get one range for each residue.
    """
    classes = [run for run in runs if run.step > 1]
    period = math.lcm(*(run.step for run in classes))
    if sum(period // run.step for run in classes) > _LONGEST_PERIOD:
        raise InputError(f"The residue classes of {what} are too many; give fewer moduli.")
    residues = sorted({number for run in classes for number in range(run.start, period, run.step)})
    cuts = [lowest]  # Every other stretch between cuts is an interval.
    for run in sorted((run for run in runs if run.step == 1), key=lambda run: run.start):
        if len(cuts) > 1 and run.start <= cuts[-1]:
            cuts[-1] = max(cuts[-1], run.stop)
        else:
            cuts += [run.start, run.stop]
    parts: list[range] = []
    for place, (low, high) in enumerate(pairwise([*cuts, BEYOND_REACH])):
        among = (range(low + (residue - low) % period, high, period) for residue in residues)
        parts += [range(low, high)] if place % 2 else among
    return tuple(filter(None, parts))
