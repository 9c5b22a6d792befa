"""Telling walks apart by the weights that they have, in a dictionary or in one long integer."""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache

from mexstat.constructions.walks.graph import Graph, Weights


class CountsByCode(dict[int, int]):
    """The number of walks for each code of `WeightCodes`."""

    def __add__(self, other: "CountsByCode") -> "CountsByCode":
        small, large = sorted((self, other), key=len)
        total = CountsByCode(large)
        for code, count in small.items():
            total[code] = total.get(code, 0) + count
        return total

    def __mul__(self, ways: int) -> "CountsByCode":
        return CountsByCode({code: count * ways for code, count in self.items()})


class WeightCodes:
    """A code has a field for each weight that matters: how many pieces have it, up to `cap`."""

    def __init__(self, matters: Callable[[int], bool], cap: int, absent: Container[int]) -> None:
        self._cap, self._width, self._shifts = cap, cap.bit_length(), dict[int, int]()
        self._mask = 2**self._width - 1

        @cache
        def fields(weights: Weights) -> list[int] | None:
            if any(weight in absent for weight in weights):
                return None
            shifts = self._shifts
            return [shifts.setdefault(w, len(shifts) * self._width) for w in weights if matters(w)]

        self._fields = fields

    def layers(self, graph: Graph) -> Iterator[dict[int, CountsByCode]]:
        return graph.layers(CountsByCode({0: 1}), self._marked)

    def _marked(self, bag: CountsByCode, weights: Weights) -> CountsByCode | None:
        if (fields := self._fields(weights)) is None:
            return None
        for shift in fields:
            earlier, bag = bag, CountsByCode()
            for code, count in earlier.items():
                after = code + (1 << shift) if code >> shift & self._mask < self._cap else code
                bag[after] = bag.get(after, 0) + count
        return bag

    def before(self, code: int, weights: Weights) -> list[int]:
        """The codes that a step with these weights turns into this one."""
        if (fields := self._fields(weights)) is None:
            return []
        codes = [code]
        for shift in fields:
            full = [code for code in codes if code >> shift & self._mask == self._cap]
            codes = full + [code - (1 << shift) for code in codes if code >> shift & self._mask]
        return codes

    def weights(self, code: int) -> list[int]:
        return [w for w, shift in self._shifts.items() for _ in range(code >> shift & self._mask)]


def avoiding(graph: Graph, absent: Container[int]) -> Iterator[dict[int, int]]:
    is_allowed = cache(lambda weights: not any(weight in absent for weight in weights))
    return graph.layers(1, lambda count, weights: is_allowed(weights) and count)


def packed(graph: Graph, tracked: Sequence[int], absent: Container[int]) -> Iterator[list[int]]:
    """For each size, the counts by the subset of `tracked` that occurs, numbered in binary.

    They stand side by side in one integer, and zeros at the end are left out.
    """
    # No digit exceeds the number of all walks from its state.
    plain = [
        (layer.get(graph.start, 0), max(layer.values(), default=0))
        for layer in avoiding(graph, absent)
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
    def fields(weights: Weights) -> set[int] | None:
        is_allowed = not any(weight in absent for weight in weights)
        return {places[w] for w in weights if w in places} if is_allowed else None

    def marked(value: int, weights: Weights) -> int:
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
