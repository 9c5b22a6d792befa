"""Walks as objects: listed and read straight from the steps, without the graph."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, Self

from flint import fmpz

from mexstat.constructions.walks.steps import Rules, Step, check_chain
from mexstat.model.containers import is_collection
from mexstat.model.errors import InputError
from mexstat.model.integers import as_integer, brief
from mexstat.runtime.limits import MemoryGuard

_WORD = re.compile(r"""[^][\s,()'"]+""")
# A walk is read in growing rooms, since the room may be what ends an infinite choice of steps.
_ROOMS = (2**6, *(2**bits for bits in range(12, 31, 2)))
# No larger room follows one that offered so many steps.
_MOST_TRIED = 20_000


class Walk(tuple[Any, ...]):
    """A walk as a tuple of labels. It also keeps its steps, since labels may be ambiguous."""

    steps: Sequence[Step]

    @classmethod
    def of(cls, taken: Sequence[tuple[Step, int]]) -> Self:
        """Return the walk from pairs (step, i), where i says which of its `ways` is taken."""
        walk = cls(_label(*one) for one in taken)
        walk.steps = [step for step, _ in taken]
        return walk

    @property
    def weights(self) -> list[int]:
        return [weight for step in self.steps for weight in step.weights]

    @property
    def size(self) -> int:
        return sum(step.size for step in self.steps)


def _label(step: Step, way: int) -> Any:
    label = step.state if step.label is None else step.label
    return label if step.ways == 1 else (label, way)


# From a step and a place in what is being matched: each way to take it, and the place after that.
_Takes = Callable[[Step, int], Iterator[tuple[int, int]]]


def _walks(
    rules: Rules, size: int, takes: _Takes, is_done: Callable[[int, int], bool]
) -> Iterator[Walk]:
    """Yield the walks that `takes` allows, depth first.

    A dead end is entered only once, so listing never stalls for long.
    """

    def options(state: Any, room: int, place: int) -> Iterator[tuple[Step, int, int]]:
        return ((s, *one) for s in rules.outgoing_steps(state, room) for one in takes(s, place))

    taken: list[tuple[Step, int]] = []
    stack: list[tuple[tuple[Any, int, int], Iterator[tuple[Step, int, int]], int, int]] = []
    node, chain, found, dead, watch = (rules.start, size, 0), 0, 0, set(), MemoryGuard()
    while True:
        if node in dead:
            taken.pop()
        else:
            stack.append((node, options(*node), found, chain))
            if is_done(*node[1:]) and rules.may_end(node[0]):
                found += 1
                yield Walk.of(taken)
        while (option := next(stack[-1][1], None)) is None:
            node, _, earlier, _ = stack.pop()
            if found == earlier:
                dead.add(node)
                watch(size)
            if not stack:
                return
            taken.pop()
        (step, way, place), ((_, room, _), _, _, chain) = option, stack[-1]
        taken.append((step, way))
        node, chain = (step.state, room - step.size, place), 0 if step.size else chain + 1
        check_chain(step.state, chain, room)


class WalkObjects:
    """Lists, reads and weighs the walks of some rules."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules

    def objects(self, size: int) -> Iterator[Walk]:
        def every_way(step: Step, place: int) -> Iterator[tuple[int, int]]:
            return ((way, 0) for way in range(step.ways))

        return _walks(self._rules, size, every_way, lambda room, place: not room)

    def weights(self, obj: Any) -> list[int]:
        return self.read(obj).weights

    def size(self, obj: Any) -> int:
        return self.read(obj).size

    def read(self, value: Any) -> Walk:
        """Return the one walk with these labels, given as they are or as text."""
        if isinstance(value, Walk):
            return value
        if isinstance(value, str):
            words = _WORD.findall(value)
            tries = [words, [*words[0]]] if len(words) == 1 else [words]
        else:
            tries = [list(value)] if is_collection(value, ordered=True) else []
        spelt = (lambda one: _WORD.findall(str(one))) if isinstance(value, str) else _as_singleton
        searched = []
        for labels in tries:
            searched.append(0)
            for room in (4 * len(labels) + more for more in _ROOMS):
                matcher = _LabelMatcher(labels, spelt)
                walks = list(islice(_walks(self._rules, room, matcher, matcher.is_done), 2))
                if len(walks) > 1:
                    raise InputError(
                        f"{brief(value)} matches more than one walk; in the structure's "
                        "definition, give the steps labels that tell them apart."
                    )
                if walks:
                    return walks[0]
                searched[-1] = room
                if room > _ROOMS[1] and matcher.validated > _MOST_TRIED:
                    break
        bound = f" of size up to {min(searched)}" if searched else ""
        raise InputError(
            f"{brief(value)} is not a walk of this structure{bound}; write it in the form in which "
            "mexstat prints its walks."
        )


class _LabelMatcher:
    """Matches the steps of a walk against the labels of an object that is being read."""

    def __init__(self, labels: list[Any], spelt: Callable[[Any], list[Any]]) -> None:
        self._labels, self._spelt, self.validated = labels, spelt, 0

    def is_done(self, room: int, place: int) -> bool:
        return place == len(self._labels)

    def __call__(self, step: Step, place: int) -> Iterator[tuple[int, int]]:
        self.validated += 1
        length = len(self._spelt(_label(step, 0)))
        words = self._labels[place : place + length]
        way = 0 if step.ways == 1 else _last_number(words)
        if way is not None and 0 <= way < step.ways and words == self._spelt(_label(step, way)):
            yield way, place + length


def _last_number(words: list[Any]) -> int | None:
    """Return the integer that ends the last of these words, or None if there is none."""
    last = words[-1] if words else None
    if isinstance(last, str):
        return int(fmpz(last)) if last.isascii() and last.isdigit() else None
    return as_integer(last[-1]) if isinstance(last, tuple) and last else None


def _as_singleton(label: Any) -> list[Any]:
    return [label]
