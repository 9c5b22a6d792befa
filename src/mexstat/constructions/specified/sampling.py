"""Drawing the objects of a specification uniformly, by the recursive method.

Each choice has odds from exact counts. An unlabelled set or cycle is drawn with one of its
symmetries, by the terms of its cycle index.
"""

from collections.abc import Generator, Iterator, Sequence
from functools import cache
from itertools import accumulate
from operator import mul
from typing import Any, cast

from flint import fmpq, fmpq_poly, fmpz

from mexstat.constructions.specified import algebra
from mexstat.constructions.specified.algebra import CYC, MSET, PSET, SEQ, Collection, Node
from mexstat.constructions.specified.circuits import repeat_factor
from mexstat.constructions.specified.counting import node_counts
from mexstat.constructions.specified.objects import Atoms, ObjectBuilder, SpecifiedObject
from mexstat.model.condition import Condition
from mexstat.model.errors import TooLargeError
from mexstat.model.integers import factorial
from mexstat.runtime import progress
from mexstat.runtime.exact_random import ExactRandom

# A draw that yields each part that it needs, as a node and its atoms, and is sent that part.
_Draw = Generator[tuple[Node, Atoms], SpecifiedObject, SpecifiedObject]
_MOST_TRIES = 100_000


class DrawTables:
    """The tables for drawing objects of a node that lack some weights, up to one size."""

    def __init__(
        self, objects: ObjectBuilder, node: Node, size: int, absent: Sequence[int], bits: float
    ) -> None:
        self._objects, self._system, self._length = objects, objects.system, size + 1
        self._absent, nodes = absent, self._system.descendants(node)
        rows = node_counts(self._system, nodes, range(size + 1), Condition((), absent), bits)
        # Labelled series are exponential. Odds are their coefficients times these scales.
        labels = range(1, size + 1) if self._system.is_labelled else [1] * size
        self._scales = list(accumulate(labels, mul, initial=fmpz(1)))
        self.counts = dict(zip(nodes, rows, strict=True))
        self._series, self._rest = cache(self._new_series), cache(self._new_product_tail)
        self._tuples: dict[tuple[Node, str], list[fmpq_poly]] = {}

    def draw(self, node: Node, atoms: Atoms, random: ExactRandom) -> SpecifiedObject:
        """Return a uniform object on these atoms, which are in random order."""
        stack = [self._draw_node(node, atoms, random)]  # Recursion would fail on a tall tree.
        part: Any = None
        while stack:
            try:
                stack.append(self._draw_node(*stack[-1].send(part), random))
                part = None
            except StopIteration as done:
                part = done.value
                stack.pop()
        return cast(SpecifiedObject, part)

    def _new_series(self, node: Node) -> fmpq_poly:
        top, pairs = self._scales[-1], zip(self.counts[node], self._scales, strict=True)
        return fmpq_poly([count * (top // scale) for count, scale in pairs], top)

    def _new_product_tail(self, node: Node, used: int) -> fmpq_poly:
        """Return the series of a product without its first `used` factors."""
        rest = fmpq_poly([1])
        for part in node.parts[used:]:
            rest = rest.mul_low(self._series(part), self._length)
        return rest

    def _with_components(self, component: Node, operator: str, k: int) -> fmpq_poly:
        """Return the series of the sequences, multisets or sets of k components."""
        found = self._tuples.setdefault((component, operator), [fmpq_poly([1])])
        series, length = self._series(component), self._length
        while (count := len(found)) <= k:
            progress.report_size_reached(None)
            total = series.mul_low(found[-1], length)
            for d in range(2, count + 1) if operator != SEQ else ():
                inflated = fmpq_poly(series.numer().truncate(length // d + 1).inflate(d))
                total += inflated.mul_low(found[-d], length) * repeat_factor(operator, False, d)
            found.append(total if operator == SEQ else total / count)
        return found[k]

    def _splits(
        self, first: Node, rest: fmpq_poly, size: int, d: int = 1
    ) -> Iterator[tuple[int, fmpq]]:
        """Yield (s, count) for the objects made of d copies of a `first` of size s, and a rest."""
        counts, last = self.counts[first], size // d
        for at in range(last + 1):
            if counts[own := last - at // 2 if at % 2 else at // 2]:
                yield (
                    own,
                    counts[own] * (self._scales[size] // self._scales[own]) * rest[size - d * own],
                )

    def _draw_sizes(self, component: Node, k: int, size: int, random: ExactRandom) -> list[int]:
        """Return the sizes in a uniform sequence of k components."""
        sizes = []
        for count in range(k, 0, -1):
            total, rest = (self._with_components(component, SEQ, j) for j in (count, count - 1))
            sizes.append(
                random.pick(total[size] * self._scales[size], self._splits(component, rest, size))
            )
            size -= sizes[-1]
        return sizes

    def _draw_node(self, node: Node, atoms: Atoms, random: ExactRandom) -> _Draw:
        size, inside, option = len(atoms), self._system.children(node), 0
        if isinstance(node, algebra.Terminal):
            return self._objects.terminal_object(node, atoms, random.below(node.number))
        # Each part to draw, with its size and how often it occurs.
        plan: list[tuple[Node, int, int]] = []
        turns = 1
        if isinstance(node, Collection):
            turns, sizes = self._draw_components(node, size, random)
            plan = [(inside[0], own, times) for own, times in sizes]
        elif isinstance(node, algebra.Product):
            for used, part in enumerate(inside):
                total = self._rest(node, used)[size] * self._scales[size]
                own = random.pick(total, self._splits(part, self._rest(node, used + 1), size))
                plan, size = [*plan, (part, own, 1)], size - own
        else:
            odds = [(at, self.counts[part][size]) for at, part in enumerate(inside)]
            plan = [(inside[option := random.choose(odds)], size, 1)]
        parts, start = list[SpecifiedObject](), 0
        for part, own, times in plan:
            built = yield part, atoms[start : start + own]
            while getattr(node, "operator", "") == PSET and built in parts:
                built = yield part, atoms[start : start + own]
            parts, start = parts + [built] * times, start + own
        return self._objects.from_parts(node, parts * turns, option)

    def _draw_components(
        self, node: Collection, size: int, random: ExactRandom
    ) -> tuple[int, list[tuple[int, int]]]:
        """Draw the shape of a collection: (d, [(size, multiplicity) of each component]).

        The components are to be repeated d times. Only a symmetric cycle has d > 1.
        """
        component, operator = node.parts[0], node.operator
        allowed = (k for k in node.counts if not (node.is_piece and k in self._absent))
        odds = ((k, sum(odds for _, odds in self._symmetries(node, k, size))) for k in allowed)
        k = random.pick(self.counts[node][size], odds)
        if operator == MSET:
            return 1, list(self._draw_multiset_sizes(component, k, size, random))
        turns = random.choose(self._symmetries(node, k, size))
        for _ in range(_MOST_TRIES):
            sizes = self._draw_sizes(component, k // turns, size // turns, random)
            # A sequence with these sizes gives a set if its components are different.
            drawn = ((random.below(self.counts[component][own]), own) for own in sizes)
            if operator != PSET or len(set(drawn)) == k:
                return turns, [(own, 1) for own in sizes]
        raise TooLargeError(
            "Random components of this PSet repeat too often to draw one; ask for a smaller size."
        )

    def _symmetries(self, node: Collection, k: int, size: int) -> Iterator[tuple[int, fmpq]]:
        """Yield each order d of a symmetry, with its term in the count for k components."""
        component, operator, is_labelled = node.parts[0], node.operator, self._system.is_labelled
        if operator in (MSET, PSET):
            yield 1, self._with_components(component, operator, k)[size]
            return
        orders = {SEQ: 1, CYC: k}.get(operator) or factorial(k)
        for d in range(1, k + 1) if operator == CYC else [1]:
            if not (k % d or size % d) and (factor := repeat_factor(CYC, is_labelled, d)):
                series = self._with_components(component, SEQ, k // d)
                yield d, series[size // d] * self._scales[size] * factor / orders

    def _draw_multiset_sizes(
        self, component: Node, k: int, size: int, random: ExactRandom
    ) -> Iterator[tuple[int, int]]:
        """Yield the size of a component and how often it occurs, by Newton's identity."""
        while k:
            odds = (
                ((own, d), ways)
                for d in range(1, k + 1)
                for own, ways in self._splits(
                    component, self._with_components(component, MSET, k - d), size, d
                )
            )
            own, d = random.pick(k * self._with_components(component, MSET, k)[size], odds)
            yield own, d
            k, size = k - d, size - own * d
