"""The objects of a `ProductOf`: listing, reading and writing them."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, product
from typing import Any

from mexstat.constructions.products.capped_lists import capped_partitions
from mexstat.constructions.products.kinds import PartKind
from mexstat.model.errors import InputError
from mexstat.model.integers import brief, to_decimal
from mexstat.model.names import in_words
from mexstat.model.number_sets import common_divisor
from mexstat.notation.partitions import read_marked, read_partition
from mexstat.notation.reading import untypeset

# A part by its size and the index of its kind.
Part = tuple[int, int]


class MarkedPartitions:
    """The objects of a `ProductOf`: tuples of parts, the largest first, with their marks.

    A part is its size if no kind has a mark, and else the pair of its size and its kind's label.
    Among equal sizes the later kinds come first.
    """

    def __init__(
        self, kinds: Sequence[PartKind], marks: Sequence[str], labels: Sequence[Hashable]
    ) -> None:
        self._kinds, self._marks, self._labels = kinds, marks, labels
        self.is_marked = any(marks)
        self._are_all_pieces = all(kind.is_piece for kind in kinds)
        self._at_size: dict[int, dict[Hashable, int]] = {}

    def _kind_index_by_label(self, size: int) -> dict[Hashable, int]:
        if size not in self._at_size:
            indices = (index for index, kind in enumerate(self._kinds) if size in kind.sizes)
            self._at_size[size] = {self._labels[index]: index for index in indices}
        return self._at_size[size]

    def kinds_at(self, size: int) -> list[int]:
        """Return the indices of the kinds that have this size."""
        return list(self._kind_index_by_label(size).values())

    def parts(self, obj: Any) -> list[Part]:
        """Return the size and the index of the kind of each part."""
        pairs = obj if self.is_marked else ((size, "") for size in obj)
        return [(size, self._kind_index_by_label(size)[label]) for size, label in pairs]

    def object_from_parts(self, parts: Iterable[Part]) -> tuple[Any, ...]:
        """Return the object with these parts."""
        ordered = sorted(parts, reverse=True)
        return tuple((size, self._labels[at]) if self.is_marked else size for size, at in ordered)

    def size(self, obj: Any) -> int:
        return sum(size for size, _ in obj) if self.is_marked else sum(obj)

    def pieces(self, obj: Any) -> Sequence[Any]:
        if self._are_all_pieces:
            return tuple(obj)
        kinds = (self._kinds[index] for _, index in self.parts(obj))
        return [part for part, kind in zip(obj, kinds, strict=True) if kind.is_piece]

    def weights(self, obj: Any) -> Sequence[int]:
        return [size for size, _ in self.pieces(obj)] if self.is_marked else self.pieces(obj)

    def write(self, obj: Any) -> str:
        return f"[{','.join(self._part_text(*part) for part in self.parts(obj))}]"

    def _part_text(self, size: int, index: int) -> str:
        return to_decimal(size) + self._marks[index]

    def read(self, value: Any) -> tuple[Any, ...]:
        """Return the checked object that a text or a Python value stands for."""
        if self.is_marked:
            pairs = read_marked(value, dict(zip(self._marks, self._labels, strict=True)))
        else:
            plain = untypeset(value) if isinstance(value, str) else value
            pairs = [(size, "") for size in read_partition(plain, self._require_allowed_sizes)]
        return self.object_from_parts(self._validated_parts(pairs))

    def _require_allowed_sizes(self, sizes: Sequence[int]) -> None:
        self._validated_parts([(size, "") for size in sizes])

    def _validated_parts(self, pairs: Sequence[tuple[int, Hashable]]) -> list[Part]:
        seen = Counter[Part]()
        for position, (size, label) in enumerate(pairs, start=1):
            if (index := self._kind_index_by_label(size).get(label)) is None:
                allowed = [self._part_text(size, index) for index in self.kinds_at(size)]
                advice = (
                    f"write {in_words(allowed[:3] + allowed[3:][-1:])}"
                    if allowed
                    else "take it out"
                )
                raise InputError(
                    f"The part {brief(size)} at position {position} is not allowed; {advice}."
                )
            seen[size, index] += 1
            if seen[size, index] > (cap := self._kinds[index].cap or math.inf):
                times = "once" if cap == 1 else f"{cap} times"
                raise InputError(
                    f"Position {position} repeats {self._part_text(size, index)[:40]}, which may "
                    f"occur only {times}; take it out."
                )
        return list(seen.elements())

    def objects(self, size: int) -> Iterator[tuple[Any, ...]]:
        """Yield the objects by their parts in reverse lexicographic order, then by marks."""

        @cache
        def most(part: int) -> int:
            return min(sum(self._kinds[at].cap or size for at in self.kinds_at(part)), size // part)

        markings = cache(lambda run: list(self._markings(*run)))
        for runs in capped_partitions(
            size, most, math.gcd(*(common_divisor(k.sizes) for k in self._kinds))
        ):
            for marked in product(*map(markings, runs)):
                yield tuple(chain.from_iterable(marked))

    def _markings(self, size: int, count: int) -> Iterator[tuple[Any, ...]]:
        """Yield the ways to give kinds to so many equal parts, with the earlier kinds first."""
        indices = self.kinds_at(size)
        rooms = [min(self._kinds[index].cap or count, count) for index in indices]
        waiting: list[tuple[int, list[Part]]] = [(0, [])]
        while waiting:
            at, chosen = waiting.pop()
            if not (left := count - len(chosen)):
                yield self.object_from_parts(chosen)
                continue
            uses = range(max(left - sum(rooms[at + 1 :]), 0), min(rooms[at], left) + 1)
            waiting += ((at + 1, chosen + [(size, indices[at])] * used) for used in uses)
