"""The algebra of the symbolic method: its six kinds of node, and a checked system of rules."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from mexstat.model.errors import InputError
from mexstat.model.number_sets import is_infinite

SEQ, SET, MSET, PSET, CYC = "Seq", "Set", "MSet", "PSet", "Cyc"
MOST_COMPONENTS = 10_000


@dataclass(frozen=True, eq=False)
class Node:
    """A class of objects in a specification, which is made from the classes in `parts`."""

    parts: tuple["Node", ...] = ()

    def nodes(self) -> Iterator["Node"]:
        """Yield this node and all nodes below it, without following the names of rules."""
        yield self
        for part in self.parts:
            yield from part.nodes()


@dataclass(frozen=True, eq=False)
class Terminal(Node):
    """A class of `number` objects of size 0, or of one atom of size 1."""

    number: int = 1
    size: int = 0


@dataclass(frozen=True, eq=False)
class Name(Node):
    name: str = ""


class Union(Node): ...


class Product(Node): ...


@dataclass(frozen=True, eq=False)
class Collection(Node):
    """Sequences, sets or cycles of its one part, with a number of components in `counts`."""

    operator: str = SEQ
    counts: Sequence[int] = ()
    # Whether each is a piece that weighs its number of components.
    is_piece: bool = False


@dataclass(frozen=True, eq=False)
class PieceMark(Node):
    """Marks each object of its part as a piece. If `weight` is None, a piece weighs its size."""

    weight: int | None = None


class System:
    """Rules that give each name a node. The first name is that of the objects."""

    def __init__(self, rules: Mapping[str, Node], is_labelled: bool) -> None:
        self.rules, self.is_labelled, self.start = rules, is_labelled, next(iter(rules))
        self.root = rules[self.start]
        every = [(name, node) for name, rule in rules.items() for node in rule.nodes()]
        for name, node in every:
            if isinstance(node, Name) and node.name not in rules:
                raise InputError(
                    f"The rule for {name} uses {node.name}, which is not defined; "
                    "add a rule for it, or correct the name."
                )
        # For each node, a size below which it has no object.
        self.least: dict[Node, float] = {node: math.inf for _, node in every}
        self._most_objects: dict[Node, float] = {}
        while changed := {n: low for _, n in every if (low := self._least_size(n)) < self.least[n]}:
            self.least |= changed
        self._require_well_founded(every)

    def children(self, node: Node) -> tuple[Node, ...]:
        """Return the parts of a node, or the rule of a name."""
        return (self.rules[node.name],) if isinstance(node, Name) else node.parts

    def resolved(self, node: Node) -> Node:
        """Return the node that a name stands for, following names; any other node is unchanged."""
        return self.resolved(self.rules[node.name]) if isinstance(node, Name) else node

    def descendants(self, node: Node) -> list[Node]:
        """Return the node and all that its objects are made from."""
        found, waiting = dict[Node, None](), [node]
        while waiting:
            if (one := waiting.pop()) not in found:
                found[one] = None
                waiting += reversed(self.children(one))
        return list(found)

    def pieces(self, node: Node) -> list[Node]:
        """Return the descendants of a node that are marked as pieces."""
        reached = self.descendants(node)
        return [
            one for one in reached if isinstance(one, PieceMark) or getattr(one, "is_piece", False)
        ]

    def is_recursive(self, node: Node) -> bool:
        """Whether its objects may contain one of their own class."""
        return any(node in self.descendants(part) for part in self.children(node))

    def _least_size(self, node: Node) -> float:
        sizes = [self.least[part] for part in self.children(node)]
        if isinstance(node, Terminal):
            return node.size
        if not isinstance(node, Collection):
            return sum(sizes) if isinstance(node, Product) else min(sizes)
        if not node.counts or (node.operator == PSET and self._most(*node.parts) < node.counts[0]):
            return math.inf
        return node.counts[0] and node.counts[0] * sizes[0]

    def _most(self, node: Node) -> float:
        """Return an upper bound on its number of objects, of all sizes."""
        if node not in self._most_objects:
            self._most_objects[node] = math.inf
            each = [self._most(part) for part in self.children(node)] or [
                getattr(node, "number", 0)
            ]
            if isinstance(node, Collection):
                is_few = not node.counts or node.counts[-1] < 20
                each = [each[0] ** k for k in node.counts] if is_few else []
            most = math.prod(each) if isinstance(node, Product) else sum(each or [math.inf])
            self._most_objects[node] = most if most <= MOST_COMPONENTS else math.inf
        return self._most_objects[node]

    def _parts_of_full_size(self, node: Node) -> Sequence[Node]:
        """Return the children of a node that can make up one of its objects with no other atom."""
        parts = self.children(node)
        if isinstance(node, Collection):
            return parts if 1 in node.counts or not self.least[parts[0]] else ()
        nonempty = [part for part in parts if self.least[part]]
        if isinstance(node, Product) and nonempty:
            return nonempty if len(nonempty) == 1 else ()
        return parts

    def _require_well_founded(self, every: Sequence[tuple[str, Node]]) -> None:
        for name, node in every:
            if not isinstance(node, Collection) or self.least[node.parts[0]]:
                continue
            if is_infinite(node.counts) or (self.is_labelled and node.operator != SEQ):
                raise InputError(
                    f"The rule for {name} is not well-founded, since its {node.operator} has "
                    "components of size 0; give each component an atom Z."
                )
        try:
            TopologicalSorter({node: self._parts_of_full_size(node) for _, node in every}).prepare()
        except CycleError as cycle:
            name = next(node.name for node in cycle.args[1] if isinstance(node, Name))
            raise InputError(
                f"The rule for {name} is not well-founded, since {name} contains itself at the "
                f"same size; put an atom Z beside that {name}."
            ) from None
        for name in reversed(
            [name for name, rule in self.rules.items() if self.least[rule] == math.inf]
        ):
            raise InputError(
                f"The rule for {name} produces no finite object; "
                "give it a base case, such as the Z in T = Z + Z*T*T."
            )
