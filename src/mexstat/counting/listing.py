"""Counting from the definition: look at every object."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from mexstat.condition import Condition
from mexstat.cost import Cost, power_of_two
from mexstat.counting.route import LISTING, SizeBySize
from mexstat.ladder import Ladder
from mexstat.progress import tracked

_BATCH = 2048


class Listing(SizeBySize):
    """List the objects of a size and read their weights. `bits(n)` is log2 of how many."""

    method = LISTING
    name = "every object"

    def __init__(
        self,
        objects: Callable[[int], Iterable[Any]],
        weights: Callable[[Any], Iterable[int]],
        bits: Callable[[int], float],
    ) -> None:
        self._objects, self._weights, self._bits = objects, weights, bits

    def _weight_sets(self, size: int) -> Iterator[set[int]]:
        objects = iter(self._objects(size))
        batches = iter(lambda: list(islice(objects, _BATCH)), [])
        expected = power_of_two(self._bits(size)) / _BATCH
        return map(set, map(self._weights, chain.from_iterable(tracked(batches, expected))))

    def count(self, size: int, condition: Condition) -> int:
        present, absent = set(condition.present), set(condition.absent)
        return sum(
            present <= weights and absent.isdisjoint(weights) for weights in self._weight_sets(size)
        )

    def row(self, size: int, rungs: range) -> Sequence[int]:
        ladder = Ladder(rungs.start, rungs.step)
        tally = Counter(map(ladder.first_missing, self._weight_sets(size)))
        highest = min(ladder.index(max(tally, default=ladder.start)), len(rungs))
        counts = [tally[rung] for rung in rungs[:highest]]
        return [*counts, tally.total() - sum(counts)]

    def _size_cost(self, size: int) -> Cost:
        objects = power_of_two(self._bits(size))
        return Cost(
            10e-6 + objects * (0.6e-6 + 0.15e-6 * size), min(objects, _BATCH) * 100.0 * size
        )

    def _sizes_cost(self, sizes: range) -> Cost:
        # The largest sizes are all that matters, but there may be very many small ones.
        near, far = sizes[-40:], sizes[:-40]
        seconds = sum(self._size_cost(size).seconds for size in near)
        seconds += self._size_cost(near[0]).seconds * len(far)
        return Cost(seconds, self._size_cost(sizes[-1]).memory)

    def column_cost(self, sizes: range, condition: Condition) -> Cost:
        return self._sizes_cost(sizes)

    def split_cost(self, sizes: range, rungs: range) -> Cost:
        return self._sizes_cost(sizes)
