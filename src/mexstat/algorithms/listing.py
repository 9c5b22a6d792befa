"""Counting from the definition: look at every object. It takes no shortcut, and so checks the rest.

State: the number of objects seen with each value.
Step: weigh the next object, and apply the statistic's definition.
Cost: the number of objects.
See "The three methods" in docs/methods/counting.md.
"""

import math
import time
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import accumulate, islice
from typing import Any

from mexstat.model.containers import is_collection, snapshot
from mexstat.model.errors import DefinitionError
from mexstat.model.integers import as_integer, brief
from mexstat.model.selection import Selection
from mexstat.protocol.algorithm import LISTING, Algorithm
from mexstat.protocol.request import Columns, Request
from mexstat.runtime import parallel, settings
from mexstat.runtime.cost import Cost, power_of_two
from mexstat.runtime.extrapolation import extrapolated_bits
from mexstat.runtime.progress import tracked

Lister = Callable[[int], Iterable[Any]]
WeightFunction = Callable[[Any], Iterable[int]]
# Keeps what matters of the weights of an object.
Gather = Callable[[Iterable[int]], Collection[int]]
Shard = Callable[[int, int, int], Iterable[Any]]

_BATCH = 2048
_MOST_SHARDS = 512


def objects_of(objects: Lister, size: int) -> Iterator[Any]:
    """Return an iterator over the objects of one size, from a user's function."""
    found = objects(size)
    if not is_collection(found) and not isinstance(found, str):
        raise DefinitionError(
            f"The function for the objects gave {brief(found)} at size {size}; "
            "make it yield them or return a list."
        )
    return iter(found)


def weights_of(weights: WeightFunction, obj: Any) -> tuple[int, ...]:
    """Return the checked weights of an object, from a user's function."""
    found = weights(obj)
    values = list(found) if is_collection(found) or isinstance(found, bytes) else None
    numbers = [n for value in values or () if (n := as_integer(value)) is not None and n >= 0]
    if values is None or len(numbers) < len(values):
        raise DefinitionError(
            f"The weights of {brief(obj)} are {brief(found if values is None else values)}; "
            "make the function give a collection of integers, 0 or more."
        )
    return tuple(numbers)


def tally_weights(
    objects: Iterator[Any], weights: WeightFunction, gather: Gather = frozenset
) -> Iterator[Counter[Any]]:
    """Yield, for each batch of objects, how many have each collection of weights.

    An object is weighed before the next is made, in case the generator reuses it.
    """
    while True:
        tally: Counter[Any] = Counter()
        for obj in islice(objects, _BATCH):
            try:
                found = gather(given := weights(obj))
            except TypeError:
                found = gather(weights_of(weights, obj))  # This says what is wrong.
            if found not in tally and not (
                is_collection(given) and all(type(w) is int and w >= 0 for w in found)
            ):
                found = gather(weights_of(weights, obj))
            tally[found] += 1
        if not tally:
            return
        yield tally


def _tally_of_weights(
    source: Callable[[], Iterable[Any]],
    weights: WeightFunction,
    selection: Selection,
    batches: float,
) -> Counter[Any]:
    """Return the number of objects with each value of a statistic that needs only the weights."""
    is_set = all(statistic.ignores_repeats for statistic in selection.statistics)
    batched = tally_weights(iter(source()), weights, frozenset if is_set else _as_multiset)
    tally = Counter[Any]()
    for batch in tracked(batched, batches):
        for found, number in batch.items():
            tally[selection.value_of(found)] += number
    return tally


def _tally_of_objects(
    source: Callable[[], Iterable[Any]],
    weights: WeightFunction,
    selection: Selection,
    batches: float,
) -> Counter[Any]:
    """Return how many objects have each value, where the statistics look at the object itself."""
    objects, tally = iter(source()), Counter[Any]()
    values = (selection.value_of(weights_of(weights, obj), obj) for obj in objects)
    for batch in tracked(iter(lambda: list(islice(values, _BATCH)), []), batches):
        tally.update(batch)
    return tally


def _as_multiset(weights: Iterable[int]) -> tuple[int, ...]:
    return tuple(sorted(weights))


class Listing(Algorithm):
    """Lists the objects and reads their weights. `bits(n)`, if known, is log2 of their number."""

    method = LISTING
    name = "every object"
    is_parallel = True

    def __init__(
        self,
        objects: Lister,
        weights: WeightFunction,
        bits: Callable[[int], float] | None,
        shard: Shard | None = None,
        slowness: float = 1,
    ) -> None:
        self._objects, self._weights, self._shard = objects, weights, shard
        trial = _TrialListing(objects, weights)
        self.bits, self.is_extrapolated = bits or trial.bits, bits is None
        self._seconds_each = partial(_usual_seconds, slowness) if bits else trial.seconds_each

    def _tally(self, size: int, selection: Selection) -> Counter[Any]:
        """Return how many objects of a size have each value, with None for those left out."""
        tally = _tally_of_objects if selection.needs_object else _tally_of_weights
        weights, expected = self._weights, power_of_two(self.bits(size))
        if not (workers := settings.current().workers):
            source = partial(objects_of, self._objects, size)
            return tally(source, weights, selection, expected / _BATCH)
        sources: Iterable[Callable[[], Iterable[Any]]]
        if self._shard:
            # Short shards share out evenly, and little is lost with a worker.
            seconds = self.size_cost(size).seconds
            tasks = int(min(max(seconds, min(50 * seconds, 32 * workers), workers), _MOST_SHARDS))
            sources = (partial(self._shard, size, index, tasks) for index in range(tasks))
        else:
            # A generator's order may differ between processes, so it runs only here.
            objects = map(snapshot, objects_of(self._objects, size))
            length = int(min(expected / (8 * workers) + 16, 4 * _BATCH))
            batches = iter(lambda: [*islice(objects, length)], [])
            sources, tasks = (partial(iter, batch) for batch in batches), int(expected / length)
        parts = parallel.run_tasks(
            partial(tally, source, weights, selection, 1) for source in sources
        )
        return sum(tracked(parts, tasks), Counter())

    def takes(self, request: Request) -> bool:
        return True

    def counts(self, request: Request) -> Columns:
        selection, sizes = request.selection, request.sizes
        rows = [self._tally(n, selection) for n in tracked(sizes, len(sizes))]
        values = set().union(*rows) - {None}
        return request.to_columns((value, [row[value] for row in rows]) for value in values)

    def size_cost(self, size: int) -> Cost:
        """Estimate listing the objects of one size."""
        each = self._seconds_each(size)
        return Cost(10e-6 + power_of_two(self.bits(size)) * each, 1e3 * size)

    def cost(self, request: Request) -> Cost:
        sizes = request.sizes
        # The largest sizes are all that matters, but there may be very many small ones.
        near, far = sizes[-40:], sizes[:-40]
        seconds = sum(self.size_cost(size).seconds for size in reversed(near))
        seconds += self.size_cost(near[0]).seconds * len(far)
        return Cost(seconds, self.size_cost(sizes[-1]).memory)


def _usual_seconds(slowness: float, size: int) -> float:
    return (0.6e-6 + 0.15e-6 * size) * slowness


class _TrialListing:
    """Lists the small sizes, to estimate the number of objects and the time to list each."""

    _SECONDS, _SECONDS_FOR_A_SIZE = 0.02, 1.0
    _LARGEST = 128

    def __init__(self, objects: Lister, weights: WeightFunction) -> None:
        self._objects, self._weights = objects, weights
        # For each size listed so far, the objects and the seconds.
        self._seen: tuple[tuple[int, float], ...] = ()

    def _list_up_to(self, size: int) -> tuple[tuple[int, float], ...]:
        seen = self._seen
        while len(seen) <= min(size, self._LARGEST) and (
            len(seen) < 5 or sum(seconds for _, seconds in seen) < self._SECONDS
        ):
            began = time.thread_time()
            tallies = tally_weights(objects_of(self._objects, len(seen)), self._weights)
            number = 0
            for tally in tallies:
                number += tally.total()
                if time.thread_time() - began > self._SECONDS_FOR_A_SIZE:
                    break  # The objects have multiplied all at once.
            seen = self._seen = (*seen, (number, time.thread_time() - began))
        return seen

    def seconds_each(self, size: int) -> float:
        seen = self._list_up_to(size)[: size + 1]
        numbers, seconds = zip(*seen[-2:], strict=True)
        return float(sum(seconds) / max(sum(numbers), 1) * (size + 1) / len(seen))

    def bits(self, size: int) -> float:
        logarithms = (math.log2(number or 1) for number, _ in self._list_up_to(size))
        return extrapolated_bits(list(accumulate(logarithms, max)), size)
