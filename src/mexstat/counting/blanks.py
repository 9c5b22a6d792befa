"""Words of pieces, built weight by weight from words of blank slots."""

import math
from collections.abc import Callable, Iterator, Sequence
from operator import add

from mexstat import cost
from mexstat.condition import Condition, total_weight
from mexstat.cost import Cost
from mexstat.counting.pieces import PieceConstruction
from mexstat.counting.route import Column, differences
from mexstat.integers import Integer
from mexstat.progress import tracked
from mexstat.series.ring import INTEGERS, Poly, Ring


class BlankWords:
    """words[k][s] counts the words with k blanks whose filled slots weigh s in all.

    A blank will take a weight above those handled so far, so few blanks fit at later stages.
    """

    _scale: Integer = 1

    def __init__(
        self,
        pieces: PieceConstruction,
        size: int,
        lengths: Sequence[Integer],
        ring: Ring = INTEGERS,
    ) -> None:
        """Start from lengths[k] words of k blanks, to be filled up to a total weight `size`."""
        self._pieces, self.size, self._handled = pieces, size, 0
        self._ring = ring
        self._words: list[list[Integer]] = [[ways] for ways in lengths]

    def meeting(self, condition: Condition) -> list[Integer]:
        """The finished words that meet the condition, by total weight."""
        for _ in self.sweep(condition):
            pass
        return self._finished(condition.absent)

    def sweep(self, condition: Condition) -> Iterator[int]:
        """Place the weights up to the last required one, and yield each when it is done."""
        present, absent = set(condition.present), set(condition.absent)
        last = max(present, default=0)
        later, later_weight = len(present), total_weight(condition.present)
        for weight in tracked(range(1, last + 1), last, shape=0.2):
            if weight in present:
                later, later_weight = later - 1, later_weight - weight
            # Each weight still required will make some blank heavier than this weight.
            room = self.size - (later_weight - later * weight)
            if weight not in absent:
                self._place(weight, weight in present, room)
                yield weight

    def snapshot(self) -> list[list[Integer]]:
        return [row.copy() for row in self._words]

    def fillings(self, absent: Sequence[int]) -> Iterator[list[Integer]]:
        """The ways to fill 0, 1, 2, ... blanks with the weights that are left, by total weight."""
        fill = self._filler(sorted({*range(self._handled + 1), *absent}))
        ways: list[Integer] = [self._scale, *[0] * self.size]
        while True:
            yield ways
            ways = fill(ways)

    def split(self, rungs: range, sizes: range) -> Iterator[Column]:
        """`Route.split` for the total weights `sizes`."""
        return differences(counts[sizes.start :] for counts in self._climb(rungs))

    def _climb(self, rungs: range) -> Iterator[list[Integer]]:
        yield self._finished(())
        last = rungs[-1] if rungs else 0
        for weight in tracked(range(1, last + 1), last, shape=0.2):
            self._place(weight, weight in rungs, self.size)
            if weight in rungs:
                yield self._finished(())

    def _place(self, weight: int, required: bool, room: int) -> None:
        """Fill any blanks (at least one, if required) with pieces of this weight.

        Valuing every blank at `weight`, the total does not change, and among the words of one
        total the step is a Taylor shift in the variable that marks blanks.
        """
        self._handled, words, ring = weight, self._words, self._ring
        del words[max(room // weight + 1, 0) :]
        for blanks, row in enumerate(words):
            length = room - weight * blanks + 1
            del row[length:]
            row.extend([0] * (length - len(row)))
        shifted = self._shifter(weight)
        for total in tracked(range(room + 1), room + 1, shape=3):
            slots = list(zip(words, range(total, -1, -weight), strict=False))
            before = ring.poly([row[filled] for row, filled in slots])
            if before:
                after = shifted(before) - before if required else shifted(before)
                for (row, filled), ways in zip(
                    slots, ring.coefficients(after, len(slots)), strict=True
                ):
                    row[filled] = ways

    def _finished(self, absent: Sequence[int]) -> list[Integer]:
        """Fill the blanks that are left with heavier pieces, by Horner's rule."""
        size, lightest = self.size, self._handled + 1
        fill = self._filler(sorted({*range(lightest), *absent}))
        total: list[Integer] = []
        for blanks, row in reversed(list(enumerate(self._words[: size // lightest + 1]))):
            length = size - lightest * blanks + 1
            total = fill(total + [0] * (length - len(total)))
            total[: len(row)] = map(add, total, row)
        return total + [0] * (size + 1 - len(total))

    def _shifter(self, weight: int) -> Callable[[Poly], Poly]:
        shift = self._ring.poly([self._pieces.pieces(weight), 1])
        return lambda poly: poly(shift)

    def _filler(self, without: Sequence[int]) -> Callable[[list[Integer]], list[Integer]]:
        """What fills one blank with a piece of any weight but these."""
        heavier, ring = self._pieces.piece_series(self.size, without), self._ring
        return lambda words: ring.reduced(heavier.times(words))


def meeting_cost(piece_terms: int, size: int, condition: Condition, bits: float) -> Cost:
    """Estimate `BlankWords.meeting`, for counts of up to `bits` bits."""
    present = condition.present
    last = present[-1] if present else 0
    room = min(size, size - total_weight(present) + len(present))
    shifts = _shifts_cost(room, last, bits * math.sqrt((room + 1) / (size + 1)))
    terms = piece_terms + 2 * len(condition.absent)
    return shifts + _horner_cost(size, size / (last + 1), terms, bits) + Cost(last * size * 1e-6)


def split_cost(piece_terms: int, size: int, rungs: range, bits: float) -> Cost:
    """Estimate `BlankWords.split`, for counts of up to `bits` bits."""
    last = rungs[-1] if rungs else 0
    rounds = size * (1 + math.log(len(rungs) + 1) / rungs.step)
    horner = _horner_cost(size, rounds, piece_terms, bits)
    return _shifts_cost(size, last, bits) + horner + Cost(last * size * 1e-6)


def _shifts_cost(room: int, stages: int, bits: float) -> Cost:
    if not stages:
        return cost.storage(room, bits)
    shifts = Cost(room**3 / 6 * (1.65 - 0.65 / stages) * (6e-9 + bits * 2e-12))
    if bits <= 64:  # Residues in one word have fast shifts, and nothing grows.
        shifts = Cost(min(shifts.seconds / 6, room**2 * 2e-7))
    moves = cost.additions(room**2 * (1 + math.log(stages)) * 1.5, bits / 2)
    return shifts + moves + cost.storage(room**2 * 0.7, bits / 2 + 200)


def _horner_cost(size: int, rounds: float, terms: int, bits: float) -> Cost:
    passes = cost.additions(size / 2 * terms, bits / 2)
    product = cost.series_product(size / 2, bits)
    each = passes if passes.seconds < product.seconds else product
    return (each + Cost(5e-6)) * rounds + cost.storage(4 * size, bits)
