"""Telling walks apart by the weights that they have, in a dictionary or in one long integer."""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from mexstat.constructions.walks.graph import StepWeights, WalkGraph

# No walk that can be counted has so many pieces.
_HIGHEST_CAP = 2**40 - 1


class _BitField(NamedTuple):
    shift: int
    mask: int
    cap: int


class CountsByCode(dict[int, int]):
    """The number of walks for each code of `WeightCodes`. Such counts can be added and scaled."""

    def __add__(self, other: "CountsByCode") -> "CountsByCode":
        small, large = sorted((self, other), key=len)
        total = CountsByCode(large)
        for code, count in small.items():
            total[code] = total.get(code, 0) + count
        return total

    def __mul__(self, ways: int) -> "CountsByCode":
        return CountsByCode({code: count * ways for code, count in self.items()})


class WeightCodes:
    """Codes for multisets of weights: integers with a field of bits for each weight that matters.

    The field counts the pieces of that weight, up to `cap(weight)`.
    """

    def __init__(self, cap: Callable[[int], int], absent: Container[int]) -> None:
        self._cap, self._absent = cap, absent
        self._fields: dict[int, _BitField] = {}
        self._bits_used = 0
        self._fields_of = cache(self._new_fields)

    def _new_fields(self, weights: StepWeights) -> list[_BitField] | None:
        """Return the counters that a step increments, or None if it has an absent weight."""
        if any(weight in self._absent for weight in weights):
            return None
        for weight in weights:
            if weight not in self._fields and (cap := min(self._cap(weight), _HIGHEST_CAP)):
                self._fields[weight] = _BitField(self._bits_used, 2 ** cap.bit_length() - 1, cap)
                self._bits_used += cap.bit_length()
        return [self._fields[weight] for weight in weights if weight in self._fields]

    def layers(self, graph: WalkGraph) -> Iterator[dict[int, CountsByCode]]:
        """Yield the layers of `Graph.layers`, with the walks counted by their codes."""
        return graph.layers(CountsByCode({0: 1}), self._with_step)

    def _with_step(self, counts: CountsByCode, weights: StepWeights) -> CountsByCode | None:
        if (fields := self._fields_of(weights)) is None:
            return None
        for shift, mask, cap in fields:
            earlier, counts = counts, CountsByCode()
            for code, count in earlier.items():
                after = code + (1 << shift) if code >> shift & mask < cap else code
                counts[after] = counts.get(after, 0) + count
        return counts

    def predecessor_codes(self, code: int, weights: StepWeights) -> list[int]:
        """Return the codes that become `code` after a step with these weights."""
        if (fields := self._fields_of(weights)) is None:
            return []
        codes = [code]
        for shift, mask, cap in fields:
            full = [code for code in codes if code >> shift & mask == cap]
            codes = full + [code - (1 << shift) for code in codes if code >> shift & mask]
        return codes

    def weights(self, code: int) -> list[int]:
        """Return the multiset that a code stands for."""
        fields = self._fields.items()
        return [weight for weight, (shift, mask, _) in fields for _ in range(code >> shift & mask)]


def avoiding_layers(graph: WalkGraph, absent: Container[int]) -> Iterator[dict[int, int]]:
    """Yield the layers of `Graph.layers`, for the walks without the absent weights."""
    is_allowed = cache(lambda weights: not any(weight in absent for weight in weights))
    return graph.layers(1, lambda count, weights: is_allowed(weights) and count)


def count_by_subset(
    graph: WalkGraph, tracked: Sequence[int], absent: Container[int]
) -> Iterator[list[int]]:
    """Yield, for each size, a list whose entry m counts the walks with the subset m of `tracked`.

    The index m is a bit mask. While counting, the entries are packed into one integer. Zeros at the
    end are left out.
    """
    # No digit exceeds the number of all walks from its state.
    plain = [
        (layer.get(graph.start, 0), max(layer.values(), default=0))
        for layer in avoiding_layers(graph, absent)
    ]
    if not tracked:
        yield from ([total] for total, _ in plain)
        return
    largest = max(most for _, most in plain)
    length, places = largest.bit_length() // 8 + 1, {w: at for at, w in enumerate(tracked)}

    @cache
    def lacking(place: int) -> int:
        block = b"\xff" * (length << place) + bytes(length << place)
        return int.from_bytes(block * 2 ** (len(tracked) - place - 1), "little")

    @cache
    def fields(weights: StepWeights) -> set[int] | None:
        is_allowed = not any(weight in absent for weight in weights)
        return {places[w] for w in weights if w in places} if is_allowed else None

    def marked(value: int, weights: StepWeights) -> int:
        if (found := fields(weights)) is None:
            return 0
        for place in found:
            moving = value & lacking(place)
            value = (value ^ moving) + (moving << (8 * length << place))
        return value

    for layer in graph.layers(1, marked):
        value = layer.get(graph.start, 0)
        data = value.to_bytes((value.bit_length() + 7) // 8, "little")
        yield [int.from_bytes(data[i : i + length], "little") for i in range(0, len(data), length)]
