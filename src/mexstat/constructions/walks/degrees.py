"""Labelled graphs by degree: finish one vertex at a time, and choose its later neighbours.

A state counts the unfinished vertices by their degree so far, up to a cap. The vertex at hand
also has its own degree there, and the class of vertices that it chooses from next.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from random import Random
from typing import Any

from mexstat.constructions.least_sizes import least_size_above_weights
from mexstat.constructions.walks.estimates import PassSize
from mexstat.constructions.walks.graph import WalkGraph
from mexstat.constructions.walks.known import KnownWalk
from mexstat.constructions.walks.steps import Rules, Step
from mexstat.runtime.cost import power_of_two
from mexstat.runtime.exact_random import ExactRandom

_DegreeState = tuple[tuple[int, ...], int, int]
_BETWEEN = -1


def _steps(cap: int, state: _DegreeState | None, room: int) -> Iterator[Step]:
    if state is None:
        for n in range(room + 1):
            yield Step(((n, *[0] * cap), 0, _BETWEEN), 0, label=(n, cap))
        return
    counts, degree, at = state
    size = int(at == _BETWEEN)
    if size:  # Finishing the highest degree first leaves the fewest states.
        if not any(counts):
            return
        degree = at = max(d for d, count in enumerate(counts) if count)
        counts = (*counts[:degree], counts[degree] - 1, *counts[degree + 1 :])
    # Classes go downwards, so that no vertex is chosen twice.
    following, have = at - 1, counts[at]
    while following >= 0 and not counts[following]:
        following -= 1
    head, tail = counts[:at], counts[at + 2 :]
    for chosen in range(have + 1):
        after = (*head, have - chosen, counts[at + 1] + chosen, *tail) if at < cap else counts
        reached, ways = min(degree + chosen, cap), math.comb(have, chosen)
        if following >= 0:
            yield Step((after, reached, following), size, (), (at, chosen), ways)
        else:
            yield Step((after, 0, _BETWEEN), size, (reached,), (at, chosen), ways)


def _build_graph(steps: list[Any], random: Random) -> Any:
    (n, cap), edges = steps[0].label, []
    classes = [list(range(n)), *([] for _ in range(cap))]
    for step in steps[1:]:
        at, chosen = step.label
        if step.size:
            vertex = classes[at].pop()
        for other in random.sample(classes[at], chosen):
            edges.append((min(vertex, other), max(vertex, other)))
            classes[at].remove(other)
            classes[min(at + 1, cap)].append(other)
    return tuple(sorted(edges)), n


def degrees(graph: tuple[Sequence[tuple[int, int]], int]) -> list[int]:
    """Return the degree of each vertex."""
    edges, n = graph
    counts = [0] * n
    for one, other in edges:
        counts[one] += 1
        counts[other] += 1
    return counts


def _random_graph(n: int, random: ExactRandom) -> tuple[Any, list[int]]:
    graph = tuple(pair for pair in combinations(range(n), 2) if random.getrandbits(1)), n
    return graph, degrees(graph)


class Degrees(KnownWalk):
    """The walk that builds labelled graphs vertex by vertex, where a vertex weighs its degree."""

    # Rows of residues end where the exact ones do.
    bounds_sizes = False

    def __init__(self) -> None:
        super().__init__(
            self.rules(0), least_size_above_weights, _build_graph, shortcut=_random_graph
        )

    def rules(self, top: int) -> Rules:
        return Rules(None, partial(_steps, top + 1), lambda state: state and not any(state[0]))

    def graph(self, size: int, top: int) -> WalkGraph:
        return super().graph(size, min(top, size))

    def bits(self, size: int) -> float:
        return size * (size - 1) / 2

    def codes(self, size: int, cap: int) -> float:
        return power_of_two(size / 3 if cap == 1 else size / 2)

    def pass_size(self, size: int, top: int) -> PassSize:
        """Estimate the work of one pass over the graph, by extrapolating from smaller graphs."""
        classes = min(top + 1, size / 2, 200) + 1
        logs = math.lgamma(size + classes + 1) - math.lgamma(size + 1) - math.lgamma(classes + 1)
        states = power_of_two(logs / math.log(2)) * (1 + 4 / classes)
        edges = states * (size / (classes + 1) + 1)
        return PassSize(states, edges, states, states / 3, edges + 2 * states, self.bits(size))
