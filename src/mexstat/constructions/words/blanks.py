"""Words of pieces, built weight by weight from words of blank slots.

State: the words by their number of blanks and the weight of their filled slots.
Step: fill some blanks with the next weight, which is a Taylor shift.
Cost: N^3 in all, since at most N / w blanks fit at weight w.
See "Sequences" in docs/methods/counting.md.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain, repeat
from operator import add, mul
from typing import Any

from mexstat.algorithms.by_conditions import ByConditionsOf, mex_differences
from mexstat.constructions.pieces import PieceConstruction
from mexstat.model.condition import Condition, total_weight
from mexstat.model.integers import Integer
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.ring import INTEGERS, Poly, Ring


class BlankWords:
    """Words in which some slots are still blank, to be filled later with larger weights.

    Entry s of row k counts the words with k blanks whose filled slots weigh s in all. All rows are
    stored in one flat list.
    """

    # Every entry is multiplied by this.
    _scale: Integer = 1

    def __init__(
        self,
        pieces: PieceConstruction,
        size: int,
        lengths: Sequence[Integer],
        ring: Ring = INTEGERS,
    ) -> None:
        """Start from lengths[k] words of k blanks. Total weights go up to `size`."""
        self._pieces, self.size, self._handled = pieces, size, 0
        self._ring = ring
        # The filled slots of every word weigh at least this.
        self._least = 0
        # No weight that is placed is above the size, so a slice always steps forward.
        self._stride, self._lengths = size + 1, lengths
        self._words: list[Integer] = []
        # How much of each row is in use.
        self._used = [1] * len(lengths)

    def counts_under_condition(self, condition: Condition) -> list[Integer]:
        """Count the finished words that meet the condition, by total weight."""
        for _ in self.sweep(condition):
            pass
        return self._fill_remaining_blanks(condition.absent)

    def sweep(self, condition: Condition) -> Iterator[int]:
        """Place the weights up to the last required one, and yield each when it is done."""
        present, absent = set(condition.present), set(condition.absent)
        last = max(present, default=0)
        later, later_weight = len(present), total_weight(condition.present)
        if later_weight > self.size:
            self._trim_rows([])
            return
        for weight in tracked(range(1, last + 1), last, exponent=0.2):
            if weight in present:
                later, later_weight = later - 1, later_weight - weight
            # Each weight still required will make some blank heavier than this weight.
            room = self.size - (later_weight - later * weight)
            if weight not in absent:
                self._place(weight, weight in present, room)
                yield weight

    def snapshot(self) -> list[list[Integer]]:
        """Return a copy of the rows as they are now."""
        if not self._words:  # Most rows may never be needed, so the first stage lays them out.
            return [[self._scale * ways] for ways in self._lengths[: len(self._used)]]
        starts = range(0, len(self._words), self._stride)
        return [self._words[at : at + used] for at, used in zip(starts, self._used, strict=True)]

    def fillings(self, absent: Sequence[int]) -> Iterator[list[Integer]]:
        """Yield, for k = 0, 1, ..., the ways to fill k blanks with allowed weights, by sum."""
        fill = self._heavier_filler(absent)
        ways: list[Integer] = [self._scale, *[0] * self.size]
        while True:
            yield ways
            ways = fill(ways)

    def counts(self, entries: Column, sizes: range) -> Column:
        """Return the counts at these sizes, from a list of entries indexed by total weight."""
        return entries[sizes.start :]

    def totals(self) -> Column:
        """Return the numbers of all words without blanks, by total weight."""
        return self._fill_remaining_blanks(())

    def count_by_mex(self, rungs: range, sizes: range) -> Iterator[Column]:
        """Yield the columns of `ByConditions.count_by_mex`, for the total weights in `sizes`."""
        fitting = rungs[: bisect_right(rungs, self.size)]
        with_lowest_rungs = chain([self.totals()], self._with_lowest_rungs(fitting))
        return mex_differences(self.counts(entries, sizes) for entries in with_lowest_rungs)

    def _with_lowest_rungs(self, rungs: range) -> Iterator[Column]:
        """Yield the counts of the finished words with the lowest 1, 2, ... rungs present."""
        last = rungs[-1] if rungs else 0
        for weight in tracked(range(1, last + 1), last, exponent=0.2):
            self._place(weight, weight in rungs, self.size)
            if weight in rungs:
                yield self._fill_remaining_blanks(())

    def _place(self, weight: int, required: bool, room: int) -> None:
        """Fill any number of blanks with pieces of this weight; at least one if `required`."""
        self._handled = weight
        # A word must fit the room with its blanks at this weight, and the size at the next.
        rows = min(room // weight + 1, self.size // (weight + 1) + 1, len(self._used))
        used = [min(room, self.size - k) - weight * k + 1 for k in range(rows)]
        if self._words:
            self._fill_by_taylor_shift(weight, required, room)
        else:
            self._fill_first_weight(weight, required, used)
        self._trim_rows(used)
        self._least += weight * required

    def _fill_by_taylor_shift(self, weight: int, required: bool, room: int) -> None:
        """Fill any number of blanks with this weight.

        Words are grouped by their sum plus this weight for each blank. Filling a blank stays within
        a group, and is the Taylor shift y -> y + pieces in the variable y that marks blanks.
        """
        words, ring, least, rows = self._words, self._ring, self._least, len(self._used)
        shifted, step = self._taylor_shift_function(weight), self._stride - weight
        for total in tracked(range(least, room + 1), room + 1 - least, exponent=3):
            count = min((total - least) // weight + 1, rows)
            slots = slice(total, total + count * step, step)
            if before := ring.poly(words[slots]):
                after = shifted(before) - before if required else shifted(before)
                words[slots] = ring.coefficients(after, count)

    def _fill_first_weight(self, weight: int, required: bool, used: list[int]) -> None:
        """Fill blanks with the very first weight, for which Pascal's rule is enough."""
        ring, stride, lengths = self._ring, self._stride, self._lengths
        self._words = [0] * (stride * len(used))
        fills = ring.reduced(self._fill_counts(weight, (used[0] - 1) // weight + 1))
        is_plain = all(factor == 1 for factor in (*fills, *lengths))
        choices = ring.coefficients(ring.poly([1] * len(lengths)), len(lengths))
        for k, length in enumerate(tracked(used, len(used), exponent=0.5)):
            row = choices = choices[: min((length - 1) // weight + 1, len(lengths) - k)]
            if not is_plain:
                row = ring.reduced(map(mul, map(mul, choices, fills), lengths[k:]))
            at = k * stride
            self._words[at + weight * required : at + weight * len(row) : weight] = row[required:]
            choices = ring.reduced(accumulate(choices))

    def _trim_rows(self, used: list[int]) -> None:
        """Cut row k to its first used[k] entries, and drop the later rows."""
        words, stride = self._words, self._stride
        del words[stride * len(used) :]
        for at, now, before in zip(range(0, len(words), stride), used, self._used, strict=False):
            if now < before:
                words[at + now : at + before] = [0] * (before - now)
        self._used = used

    def _fill_remaining_blanks(self, absent: Sequence[int]) -> list[Integer]:
        """Fill the blanks that are left with heavier pieces, by Horner's rule."""
        least, lightest = self._least, self._handled + 1
        if (spare := self.size - least) < 0:
            return [0] * (self.size + 1)
        fill = self._heavier_filler(absent)
        total: list[Integer] = []
        for blanks, row in reversed(list(enumerate(self.snapshot()[: spare // lightest + 1]))):
            length = spare - lightest * blanks + 1
            total = fill(total + [0] * (length - len(total)))
            filled = row[least:]
            total[: len(filled)] = map(add, total, filled)
        return [*[0] * least, *total, *[0] * (spare + 1 - len(total))]

    def _fill_counts(self, weight: int, count: int) -> Iterable[Integer]:
        """Yield the ways to fill 0, 1, ..., count - 1 given blanks with pieces of this weight."""
        pieces = self._pieces.pieces(weight)
        return accumulate(repeat(pieces, count - 1), self._ring.times, initial=self._scale)

    def _taylor_shift_function(self, weight: int) -> Callable[[Poly], Poly]:
        shift = self._ring.poly([self._pieces.pieces(weight), 1])
        return lambda poly: poly(shift)

    def _heavier_filler(self, absent: Sequence[int]) -> Callable[[list[Integer]], list[Integer]]:
        return self._fill_function(sorted({*range(self._handled + 1), *absent}))

    def _fill_function(self, without: Sequence[int]) -> Callable[[list[Integer]], list[Integer]]:
        """Return the function that fills one blank with a piece of any weight but these."""
        heavier, ring = self._pieces.piece_series(self.size, without), self._ring
        return lambda words: ring.reduced(heavier.times(words))


class BlankWordsAlgorithm(ByConditionsOf[Any]):
    """Counts through the `BlankWords` that its construction gives as `words(size, ring)`."""

    name = "blank slots"

    def __init__(self, construction: Any, is_division_free: bool = False) -> None:
        self._construction, self.is_division_free = construction, is_division_free

    def count_where(self, sizes: range, condition: Condition) -> Column:
        words: BlankWords = self._construction.words(sizes[-1], self.ring)
        return words.counts(words.counts_under_condition(condition), sizes)

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        words: BlankWords = self._construction.words(sizes[-1], self.ring)
        return words.count_by_mex(rungs, sizes)

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        return blanks_cost(self._construction, sizes[-1], condition, self.ring)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        size, last = sizes[-1], rungs[-1] if rungs else 0
        bits = entry_bits(self._construction, size, self.ring)
        rounds = size * (1 + math.log(len(rungs) + 1) / rungs.step)
        horner = _horner_cost(size, rounds, self._construction.piece_term_count(size), bits)
        return _shifts_cost(size, last, bits) + horner + Cost(last * size * 1e-6)


def entry_bits(pieces: PieceConstruction, size: int, ring: Ring = INTEGERS) -> float:
    """Estimate the length of an entry of `BlankWords`."""
    if pieces.exponential:
        return 2 * max(pieces.bits(size), cost.factorial_bits(size))
    return ring.bits(pieces.bits(size))


def blanks_cost(
    pieces: PieceConstruction, size: int, condition: Condition, ring: Ring = INTEGERS
) -> Cost:
    """Estimate `BlankWords.counts_under_condition`."""
    present, bits = condition.present, entry_bits(pieces, size, ring)
    last = present[-1] if present else 0
    room = min(size, size - total_weight(present) + len(present))
    shifts = _shifts_cost(room, last, bits * math.sqrt((room + 1) / (size + 1)))
    terms = pieces.piece_term_count(size) + 2 * len(condition.absent)
    rows = Cost(memory=8.0 * size * room * bool(present))
    horner = _horner_cost(size, size / (last + 1), terms, bits)
    return shifts + rows + horner + Cost(last * size * 1e-6)


def _shifts_cost(room: int, stages: int, bits: float) -> Cost:
    if not stages:
        return cost.storage(room, bits)
    shifts = Cost(room**3 / 6 * (1.1 - 1.05 / stages) * (6e-9 + bits * 2e-12))
    if bits <= 64:  # Residues in one word have fast shifts, and nothing grows.
        shifts = Cost(min(shifts.seconds / 6, room**2 * 2e-7))
    moves = cost.additions(room**2 * (0.4 + math.log(stages)) * 1.5, bits / 2)
    return shifts + moves + cost.storage(room**2 * 0.7, bits / 2 + 200)


def _horner_cost(size: int, rounds: float, terms: int, bits: float) -> Cost:
    passes = cost.additions(size / 2 * terms, bits / 2)
    product = cost.series_product(size / 2, bits)
    each = passes if passes.seconds < product.seconds else product
    return (each + Cost(5e-6)) * rounds + cost.storage(4 * size, bits)
