"""The objects of a specification: how one is put together and written, and listing them all.

The listing follows the definitions, and uses no counts.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations
from operator import ge, gt

from mexstat.constructions.specified import algebra
from mexstat.constructions.specified.algebra import (
    CYC,
    MSET,
    PSET,
    SEQ,
    SET,
    Collection,
    Node,
    System,
)
from mexstat.model.errors import TooLargeError

# The labels of an object, or as many zeros for an unlabelled one.
Atoms = tuple[int, ...]
_BRACKETS = {"": "(%s)", SEQ: "[%s]", SET: "{%s}", MSET: "{%s}", PSET: "{%s}", CYC: "<%s>"}
_MAY_FOLLOW = {MSET: ge, PSET: gt}
# The objects up to this size are kept, since larger ones use them again and again.
_LARGEST_KEPT = 5


@dataclass(frozen=True, order=True, slots=True)
class SpecifiedObject:
    """An object of a specification, which prints as its text."""

    least_label: float
    size: int
    text: str
    weights: tuple[int, ...] = ()

    def __repr__(self) -> str:
        return self.text


class ObjectBuilder:
    """Builds and lists the objects of one system."""

    def __init__(self, system: System) -> None:
        self.system, self._marks = system, cache(self._first_symbols)
        self._is_ambiguous = cache(self._options_print_alike)
        self._kept = cache(lambda node, atoms: list(self._generate_objects(node, atoms)))
        # These two keep the listing out of dead ends.
        self._exists = cache(lambda node, size: any(self._generate_objects(node, self.atoms(size))))
        self._completes = cache(
            lambda node, used, size: any(
                True for _ in self._completions(node, used, self.atoms(size), None)
            )
        )

    def __reduce__(self) -> tuple[type, tuple[System]]:
        return ObjectBuilder, (self.system,)

    def terminal_object(self, node: algebra.Terminal, atoms: Atoms, index: int) -> SpecifiedObject:
        """Return the object of a `Terminal`: an atom, or the empty object with this index."""
        if atoms:
            return SpecifiedObject(atoms[0], 1, str(atoms[0] or "Z"))
        return SpecifiedObject(math.inf, 0, f"#{index + 1}" if node.number > 1 else "()")

    def from_parts(
        self, node: Node, parts: Sequence[SpecifiedObject], option: int = 0
    ) -> SpecifiedObject:
        """Return a node's object with these parts. For a union, `option` says which summand."""
        if isinstance(node, algebra.PieceMark):
            weight = parts[0].size if node.weight is None else node.weight
            return replace(parts[0], weights=(weight, *parts[0].weights))
        if not isinstance(node, algebra.Product | Collection):
            is_plain = isinstance(node, algebra.Name) or not self._is_ambiguous(node)
            return parts[0] if is_plain else replace(parts[0], text=f"{option + 1}:{parts[0].text}")
        operator, parts = getattr(node, "operator", ""), list(parts)
        if operator == CYC:
            least = min(parts)
            parts = min(parts[at:] + parts[:at] for at, one in enumerate(parts) if one == least)
        elif operator in (SET, MSET, PSET):
            parts.sort()
        weights = (len(parts),) if getattr(node, "is_piece", False) else ()
        return SpecifiedObject(
            min((one.least_label for one in parts), default=math.inf),
            sum(one.size for one in parts),
            _BRACKETS[operator] % ",".join(one.text for one in parts),
            (*weights, *(weight for one in parts for weight in one.weights)),
        )

    def _first_symbols(self, node: Node) -> list[str]:
        """Return the symbols with which the text of an object of this node may begin."""
        if isinstance(node, algebra.Terminal):
            return ["atom" if node.size else "empty"]
        if isinstance(node, algebra.Product | Collection):
            return [_BRACKETS[getattr(node, "operator", "")]]
        return [mark for part in self.system.children(node) for mark in set(self._marks(part))]

    def _options_print_alike(self, union: Node) -> bool:
        """Whether objects from two options of a union may print alike, and so need a prefix."""
        marks = self._marks(union)
        return len(set(marks)) < len(marks) or any(map(self._has_option_prefix, union.parts))

    def _has_option_prefix(self, node: Node) -> bool:
        if isinstance(node, algebra.Union):
            return self._is_ambiguous(node)
        is_passed_on = isinstance(node, algebra.Name | algebra.PieceMark)
        return is_passed_on and self._has_option_prefix(*self.system.children(node))

    def objects(self, size: int) -> Iterator[SpecifiedObject]:
        """Yield the objects of one size."""
        try:
            yield from self._generate_objects(self.system.root, self.atoms(size))
        except RecursionError:
            raise TooLargeError(
                "These objects are too long or too deeply nested to be listed; "
                "ask for a smaller size, or use sample to draw random ones."
            ) from None

    def atoms(self, size: int) -> Atoms:
        return tuple(range(1, size + 1)) if self.system.is_labelled else (0,) * size

    def _objects(self, node: Node, atoms: Atoms) -> Iterable[SpecifiedObject]:
        return (
            self._kept(node, atoms)
            if len(atoms) <= _LARGEST_KEPT
            else self._generate_objects(node, atoms)
        )

    def _generate_objects(self, node: Node, atoms: Atoms) -> Iterator[SpecifiedObject]:
        if len(atoms) < self.system.least[node]:
            return
        if isinstance(node, algebra.Terminal):
            indices = range(node.number if len(atoms) == node.size else 0)
            yield from (self.terminal_object(node, atoms, index) for index in indices)
        elif isinstance(node, algebra.Product | Collection):
            for parts in self._completions(node, 0, atoms, None):
                # A cycle of unlabelled components is listed by its least rotation.
                if getattr(node, "operator", "") != CYC or all(
                    parts <= parts[at:] + parts[:at] for at in range(len(parts))
                ):
                    yield self.from_parts(node, parts)
        else:
            for option, part in enumerate(self.system.children(node)):
                yield from (
                    self.from_parts(node, [one], option) for one in self._objects(part, atoms)
                )

    def _completions(
        self, node: Node, used: int, atoms: Atoms, before: SpecifiedObject | None
    ) -> Iterator[tuple[SpecifiedObject, ...]]:
        """Yield each way to finish a product or a collection that has `used` parts already."""
        operator = getattr(node, "operator", "")
        counts = getattr(node, "counts", (len(node.parts),))
        if not atoms and used in counts:
            yield ()
        if not counts or used >= counts[-1]:
            return
        part, least = node.parts[0 if operator else used], self.system.least
        later = [part] * max(counts[0] - used - 1, 0) if operator else node.parts[used + 1 :]
        # A set lists its components in ascending order, and a labelled cycle begins with the least.
        is_first_taken = operator == SET or (operator == CYC and not used)
        for size in range(len(atoms) + 1):
            left = len(atoms) - size
            if left < sum(least[one] for one in later) or size < least[part]:
                continue
            if self._completes(node, used + 1, left) and self._exists(part, size):
                for own, others in _splits(atoms, size, is_first_taken):
                    for one in self._objects(part, own):
                        if not (before and operator in _MAY_FOLLOW) or _MAY_FOLLOW[operator](
                            one, before
                        ):
                            yield from (
                                (one, *rest)
                                for rest in self._completions(node, used + 1, others, one)
                            )


def _splits(atoms: Atoms, size: int, is_first_taken: bool) -> Iterator[tuple[Atoms, Atoms]]:
    """Yield each way to choose `size` of the atoms, with the atoms that remain."""
    if not any(atoms):
        yield atoms[:size], atoms[size:]
        return
    first = atoms[:is_first_taken]
    for chosen in combinations(atoms[len(first) :], size - len(first)):
        own = first + chosen
        yield own, tuple(label for label in atoms if label not in own)
