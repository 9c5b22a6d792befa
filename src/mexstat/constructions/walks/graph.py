"""All the states of a walk up to a size, and the one pass over them that every count makes."""

import gc
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from heapq import heappop, heappush
from typing import Any

from mexstat.constructions.walks.steps import Rules, check_chain
from mexstat.runtime.extrapolation import OverBudgetError
from mexstat.runtime.limits import MemoryGuard
from mexstat.runtime.progress import tracked

StepWeights = tuple[int, ...]
# A count, or anything else that can be added and scaled. A false one stands for no walks.
Value = Any
# The least size of a walk that ends with this step, the step's size, its source, and its ways.
_Arrival = tuple[int, int, int, int]


@contextmanager
def _gc_paused() -> Iterator[None]:
    """Pause the garbage collector, which would double the time among millions of tuples."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class WalkGraph:
    """The states that a walk reaches up to a size, with the steps between them.

    Each state is asked for its steps once, at the least size at which it is reached. States are
    numbered so that a step of size 0 leads to a lower number.
    """

    @_gc_paused()
    def __init__(self, rules: Rules, size: int, most_edges: float = float("inf")) -> None:
        self.rules, self.size, self.edges = rules, size, 0
        self.numbers: dict[Any, int] = {}
        # The least size at which each state is reached.
        self.nearest: list[int] = []
        arrivals: defaultdict[Any, dict[StepWeights, list[_Arrival]]] = defaultdict(dict)
        waiting, watch = defaultdict[int, list[Any]](list, {0: [rules.start]}), MemoryGuard()
        for used in range(size + 1):
            for state, steps in self._explore(waiting.pop(used, []), size - used):
                watch(used)
                source = self.numbers[state] = len(self.numbers)
                self.nearest.append(used)
                for target, length, weights, _, ways in steps:
                    arrival = used + length, length, source, ways
                    arrivals[target].setdefault(weights, []).append(arrival)
                    if length and target not in self.numbers:
                        waiting[used + length].append(target)
                self.edges += len(steps)
                if self.edges > most_edges:
                    raise OverBudgetError
        self._ends = [number for state, number in self.numbers.items() if rules.may_end(state)]
        self._into = [
            [(weights, sorted(group)) for weights, group in arrivals.pop(state, {}).items()]
            for state in self.numbers
        ]

    @property
    def max_step_size(self) -> int:
        """The size of the longest step."""
        return max((a[1] for groups in self._into for _, group in groups for a in group), default=0)

    def _explore(self, states: list[Any], room: int) -> Iterator[tuple[Any, list[Any]]]:
        """Yield each new state with its steps, after the states that its steps of size 0 reach."""
        path: dict[Any, list[Any]] = {}
        stack = [(None, iter(states))]
        while stack:
            for state in stack[-1][1]:
                if state not in self.numbers:
                    check_chain(state, len(path), room, state in path)
                    steps = path[state] = self.rules.outgoing_steps(state, room)
                    stack.append((state, iter([step.state for step in steps if not step.size])))
                    break
            else:
                state, _ = stack.pop()
                if stack:
                    yield state, path.pop(state)

    @property
    def weights(self) -> set[int]:
        return {weight for groups in self._into for weights, _ in groups for weight in weights}

    @property
    def start(self) -> int:
        return self.numbers[self.rules.start]

    def layers(
        self, one: Value, marked: Callable[[Value, StepWeights], Value]
    ) -> Iterator[dict[int, Value]]:
        """Yield, for each size from 0, the number of walks of that size from each state to an end.

        The numbers may be of any type: `one` counts the empty walk, and `marked(number, weights)`
        prepends a step with those weights. States that no walk from the start can use are left out.
        """
        pending = defaultdict[int, dict[int, Value]](dict, {0: dict.fromkeys(self._ends, one)})
        watch, into = MemoryGuard(), self._into
        for rest in tracked(range(self.size + 1), self.size + 1, exponent=1.5):
            layer, following, room = pending[rest], pending[rest + 1], self.size - rest
            heap = sorted(layer)
            while heap:
                watch(rest)
                value = layer[state := heappop(heap)]
                for weights, arrivals in into[state]:
                    if not (moved := marked(value, weights) if weights else value):
                        continue
                    for reach, length, source, ways in arrivals:
                        if reach > room:
                            break
                        part = moved if ways == 1 else moved * ways
                        target = following if length == 1 else pending[rest + length]
                        if source in target:
                            target[source] += part
                        else:
                            target[source] = part
                            if not length:
                                heappush(heap, source)
            yield pending.pop(rest)

    def steps_followed(self, rest: int, state: int) -> int:
        """Return how many steps the pass follows from this state, with the size `rest` left."""
        room = self.size - rest
        return 2 + sum(arrival[0] <= room for _, group in self._into[state] for arrival in group)
