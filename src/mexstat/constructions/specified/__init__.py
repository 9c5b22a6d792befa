"""Any structure of the symbolic method: one small algebra, and a module for each way to read it."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from mexstat.asymptotics.boltzmann import Absence
from mexstat.constructions import piece_draws
from mexstat.constructions.products.ruled import RuledPartitions
from mexstat.constructions.specified import algebra
from mexstat.constructions.specified.algebra import Collection, Node, System
from mexstat.constructions.specified.counting import SystemsModuloPrimes, counting_cost, node_counts
from mexstat.constructions.specified.objects import ObjectBuilder, SpecifiedObject
from mexstat.constructions.specified.sampling import DrawTables
from mexstat.constructions.specified.shapes import Shape, shape_of
from mexstat.model.condition import Condition
from mexstat.model.errors import TooLargeError
from mexstat.model.integers import brief
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.construction import Construction
from mexstat.protocol.formulas import Formulas, FormulasOf, LazyForms, LazyFormula
from mexstat.protocol.request import Request
from mexstat.protocol.sampler import EmptyClassError, Sampler, Samplers
from mexstat.protocol.sweep import Sweep
from mexstat.runtime import cost, settings
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom
from mexstat.runtime.extrapolation import GrowthEstimate

if TYPE_CHECKING:
    from mexstat.asymptotics.leading_terms import Growth

# Up to 2^this many objects, a sample is drawn from their list.
_FEW_BITS, _MOST_TRIES = 10, 10_000


class Specified(Construction):
    """The construction of any specification."""

    name, has_polynomial_tables, bounds_sizes, listing_slowness = "specification", False, False, 15

    def __init__(self, system: System) -> None:
        self.system, self.exponential, self.objects = (
            system,
            system.is_labelled,
            ObjectBuilder(system),
        )
        self._pieces, self._least = system.pieces(system.root), system.least[system.root]
        # The growth is estimated from the first sizes that have objects, if those are small.
        self._probed = int(min(self._least, 1000))

    @cached_property
    def _growth(self) -> GrowthEstimate:
        return GrowthEstimate(
            lambda n: self._counts(range(self._probed, self._probed + n + 1), Condition(), 8 * n)
        )

    def _counts(self, sizes: range, condition: Condition, bits: float) -> list[int]:
        return node_counts(self.system, [self.system.root], sizes, condition, bits)[0]

    def bits(self, size: int) -> float:
        return self._growth(max(size - self._probed, 0)) if self._probed == self._least else size

    def algorithms(self) -> Sequence[Algorithm]:
        return [self._system_solver]

    @cached_property
    def _system_solver(self) -> SystemsModuloPrimes:
        return SystemsModuloPrimes(self.system, self.bits)

    def likely_rungs(self, size: int, rungs: range) -> range:
        return rungs[: math.ceil(self._system_solver.most_rungs(size))]

    def least_size(self, present: Sequence[int]) -> float:
        sizes = (
            self._least_size_with(node, weight) for weight in present[-1:] for node in self._pieces
        )
        return max(min(sizes, default=math.inf if present else 0), self._least)

    def _least_size_with(self, node: Node, weight: int) -> float:
        """Return a size below which this node has no piece of this weight or more."""
        if isinstance(node, Collection):
            is_allowed = weight <= node.counts[-1]
            return weight and weight * self.system.least[node.parts[0]] if is_allowed else math.inf
        own = getattr(node, "weight", None)
        return weight if own is None else 0 if weight <= own else math.inf

    def formulas(self, condition: Condition) -> Formulas:
        return _SystemFormulas(self, condition)

    def samplers(self, size: int, condition: Condition) -> Samplers | None:
        """Return samplers by the recursive method. Required weights are met by rejection."""
        if (bits := self.bits(size)) < _FEW_BITS and size < 50:
            return None
        system, each = self.system, Cost(size * (60e-6 + bits * 1e-7) + 1e-4)
        tables = counting_cost(system, size, Condition((), condition.absent), bits) * 2
        tables += cost.series_product(size, 2 * bits) * math.sqrt(size) + cost.storage(
            size**1.5, bits
        )

        def prepare() -> Callable[[ExactRandom], tuple[SpecifiedObject, set[int]]]:
            drawing = DrawTables(self.objects, system.root, size, condition.absent, bits)
            if not drawing.counts[system.root][size]:
                raise EmptyClassError

            def draw(random: ExactRandom) -> tuple[SpecifiedObject, set[int]]:
                atoms = tuple(random.shuffled(self.objects.atoms(size)))
                return (built := drawing.draw(system.root, atoms, random)), set(built.weights)

            return draw

        def prepare_rare() -> Callable[[ExactRandom], SpecifiedObject]:
            sizes, draw = range(size, size + 1), prepare()
            (wider,) = self._counts(sizes, Condition((), condition.absent), bits)
            if not (number := self._system_solver.count_where(sizes, condition)[0]):
                raise EmptyClassError
            if wider > number * _MOST_TRIES and not settings.current().force:
                raise TooLargeError(
                    f"Sampling would take about {brief(wider // number)} tries for each object, "
                    "since the selected objects are so rare; select more common ones, or pass "
                    "force=True."
                )
            return lambda random: next(
                o for o, w in iter(lambda: draw(random), None) if condition.holds(w)
            )

        counting = self._system_solver.condition_cost(range(size, size + 1), condition)
        return Sampler(tables + counting, each, prepare_rare), Sampler(tables, each, prepare)

    def build(self, drawn: Any, random: ExactRandom) -> SpecifiedObject:
        """Return the object for what a sampler drew."""
        assert isinstance(drawn, SpecifiedObject)
        return drawn


class OfKnownShape(Specified):
    """A specification that equals a construction such as `SequenceOf`, whose algorithms it uses."""

    has_polynomial_tables = bounds_sizes = True

    def __init__(self, system: System, shape: Shape) -> None:
        super().__init__(system)
        self.known, self._piece, self.has_formulas = shape
        self.needs_zero, self.takes_infinite = self.known.needs_zero, self.has_formulas

    def bits(self, size: int) -> float:
        return self.known.bits(size)

    def algorithms(self) -> Sequence[Algorithm]:
        return self.known.algorithms()

    def likely_rungs(self, size: int, rungs: range) -> range:
        return rungs

    def least_size(self, present: Sequence[int]) -> float:
        return self.known.least_size(present)

    def may_have(self, weight: int) -> bool:
        return self.known.may_have(weight)

    def piece_bits(self, weight: int) -> float:
        return self.known.piece_bits(weight)

    def absence_model(self, size: int, absent: Sequence[int]) -> Absence:
        return self.known.absence_model(size, absent)

    def sweep(self, size: int) -> Sweep | None:
        return self.known.sweep(size)

    def formulas(self, condition: Condition) -> Formulas:
        return (
            self.known.formulas(condition)
            if self.has_formulas
            else _SystemFormulas(self, condition)
        )

    def sum_formulas(self, request: Request) -> Formulas:
        return (
            self.known.sum_formulas(request) if self.has_formulas else super().sum_formulas(request)
        )

    def samplers(self, size: int, condition: Condition) -> Samplers | None:
        if isinstance(self._piece, Collection) and not size:
            return None
        return self.known.samplers(size, condition) or super().samplers(size, condition)

    @lru_cache(maxsize=1)  # noqa: B019
    def _draw_tables(self, size: int) -> DrawTables:
        return DrawTables(self.objects, self._piece, size, (), self.bits(size))

    def build(self, drawn: Any, random: ExactRandom) -> SpecifiedObject:
        if isinstance(drawn, SpecifiedObject):
            return drawn
        if isinstance(self._piece, Collection):
            return self._tree([piece.weight for piece in drawn], random)
        if isinstance(self.known, RuledPartitions):
            drawn = [piece_draws.Piece(weight, 0) for weight in drawn]
        heaviest = max((piece.weight for piece in drawn), default=0)
        drawing = self._draw_tables(
            max(2 ** heaviest.bit_length() if heaviest < 256 else heaviest, 64)
        )
        # Different kinds of a piece get different objects, at random.
        objects: dict[piece_draws.Piece, SpecifiedObject] = {}
        for piece in dict.fromkeys(drawn):
            while piece not in objects:
                atoms = tuple(random.shuffled(piece.labels)) or (0,) * piece.weight
                if (built := drawing.draw(self._piece, atoms, random)) not in objects.values():
                    objects[piece] = built
        return self.objects.from_parts(
            self.system.resolved(self.system.root), [objects[p] for p in drawn]
        )

    def _tree(self, preorder: list[int], random: ExactRandom) -> SpecifiedObject:
        """Return the tree whose vertices have these numbers of children, with random labels."""
        system, built, subtrees = self.system, self.objects.from_parts, list[SpecifiedObject]()
        root, vertex = system.resolved(system.root), system.resolved(*self._piece.parts)
        labels = random.shuffled(self.objects.atoms(len(preorder)))
        for count, label in zip(reversed(preorder), labels, strict=True):
            parts = [built(self._piece, [subtrees.pop() for _ in range(count)])]
            atom = self.objects.terminal_object(algebra.Terminal(size=1), (label,), 0)
            parts.insert(system.resolved(vertex.parts[0]) is self._piece, atom)
            subtrees.append(built(vertex, parts))
        if root is vertex:
            return subtrees[0]
        return built(root, subtrees, int(system.resolved(root.parts[1]) is vertex))


class _SystemFormulas(FormulasOf[Specified]):
    def generating_functions(self) -> LazyForms:
        from mexstat.constructions.specified.equations import signed_sum

        system, condition = self.construction.system, self.condition
        least = self.construction.least_size(condition.present)
        reach = int(min(max(least, condition.largest), 1e9))
        systems, nodes = cost.power_of_two(len(condition.present)), len(system.least)
        work = (counting_cost(system, reach + 64, Condition(), 8 * reach) + Cost(0.2)) * systems
        length = systems * nodes * (10 + 20 * condition.weight_count)
        return [
            LazyFormula(
                "equations",
                length,
                lambda name: signed_sum(name, system, condition, reach),
                work=work,
            )
        ]

    def leading_term(self) -> "Growth | None":
        known = getattr(self.construction, "known", None)
        return known.formulas(self.condition).leading_term() if known and not known.guess else None


def construction_of(system: System) -> Specified:
    shape = shape_of(system)
    return OfKnownShape(system, shape) if shape else Specified(system)
