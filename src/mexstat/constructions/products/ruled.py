"""Partitions with rules: several kinds of parts, each with its sizes and its cap."""

from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

from mexstat.constructions.products.kinds import PartKind, WeightFactor, common_period
from mexstat.constructions.products.marked import MarkedPartitions
from mexstat.constructions.products.partitions import PartitionConstruction
from mexstat.constructions.products.sampling import draw_multiplicities
from mexstat.qseries.products import EulerProduct
from mexstat.runtime.exact_random import ExactRandom


class RuledPartitions(PartitionConstruction):
    """Partitions whose parts are of several kinds, which are told apart by their marks."""

    name = "product"

    def __init__(self, kinds: Sequence[PartKind], marks: Sequence[str]) -> None:
        super().__init__()
        self._each, self._marks = kinds, marks
        self._labels: Sequence[Hashable] = marks
        self._factors: dict[int, WeightFactor] = {}
        self._regular, self._period = common_period([kind.sizes for kind in self.kinds])

    @cached_property
    def kinds(self) -> Sequence[PartKind]:
        return [kind._replace(colours=n) for kind, n in Counter(self._each).items()]

    def _product_and_rest(
        self, size: int, absent: Sequence[int]
    ) -> tuple[EulerProduct | None, range]:
        return self.euler_product(absent), range(0)

    def factor(self, weight: int) -> WeightFactor:
        weight = min(weight, self._regular + (weight - self._regular) % self._period)
        if weight not in self._factors:
            kinds = (kind for kind in self.kinds if kind.is_piece and weight in kind.sizes)
            self._factors[weight] = WeightFactor.of((kind.cap, kind.colours) for kind in kinds)
        return self._factors[weight]

    def pieces(self, weight: int) -> int:
        return self.factor(weight).colours

    @property
    def pieces_per_weight(self) -> int | None:
        return None

    def piece_bits(self, weight: int) -> float:
        return 0

    @cached_property
    def non_pieces(self) -> "RuledPartitions | None":
        rules = zip(self._each, self._marks, strict=True)
        rest = [(kind._replace(is_piece=True), mark) for kind, mark in rules if not kind.is_piece]
        return RuledPartitions(*zip(*rest, strict=True)) if rest else None

    @cached_property
    def _objects(self) -> MarkedPartitions:
        return MarkedPartitions(self._each, self._marks, self._labels)

    def own_objects(self) -> MarkedPartitions:
        return self._objects

    def draw_object(self, uses: Counter[int], rest: int, random: ExactRandom) -> Any:
        more = (
            draw_multiplicities(self.non_pieces, self.non_pieces.totals(rest), set(), random)
            if self.non_pieces
            else {}
        )
        parts = list[tuple[int, int]]()
        for is_piece, counts in ((True, uses), (False, more)):
            for size, count in counts.items():
                parts += ((size, at) for at in self._draw_kinds(size, count, is_piece, random))
        return self._objects.object_from_parts(parts)

    def _draw_kinds(self, size: int, count: int, is_piece: bool, random: ExactRandom) -> list[int]:
        """Return uniformly random kinds, by their indices, for `count` equal parts."""
        indices = [i for i in self._objects.kinds_at(size) if self._each[i].is_piece == is_piece]
        caps, drawn = Counter(self._each[index].cap for index in indices), list[int]()
        for index in indices:
            if not (left := count - len(drawn)):
                break
            caps[cap := self._each[index].cap] -= 1
            later = WeightFactor.of(caps.items()).ways(left + 1)
            odds = ((used, later[left - used]) for used in range(min(left, cap or left) + 1))
            drawn += [index] * random.choose(odds)
        return drawn
