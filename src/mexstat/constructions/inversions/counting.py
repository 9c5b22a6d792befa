"""Inversion sequences: words whose letter at position i is one of 0..i-1, and is its own weight.

State: the counts F(n) of the words that meet the condition on the letters below t.
Step: for n > t, those that also use the letter t number (n - t) F(n - 1).
Cost: N products for each letter; one size needs only a few factorials.
See "Inversion sequences" in docs/methods/counting.md.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, groupby
from operator import itemgetter, mul, sub

from flint import fmpz

from mexstat.algorithms.by_conditions import (
    OneSizeAlgorithm,
    mex_differences,
    relative_cost_of_sizes,
)
from mexstat.algorithms.inclusion_exclusion import Forbidden, InclusionExclusion
from mexstat.constructions.sieve import CountSieve
from mexstat.model.condition import Condition
from mexstat.model.integers import Integer, factorial, tree_reduce
from mexstat.protocol.construction import Construction
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost, factorial_bits
from mexstat.runtime.progress import tracked
from mexstat.series.ring import INTEGERS, Ring


class ChoicesByPosition(InclusionExclusion[Construction]):
    """Multiplies the numbers of letters that are allowed at each position."""

    name, is_division_free = "choices by position", True

    def avoiding_counts(self, sizes: range, sets: Iterable[Forbidden]) -> Iterator[Column]:
        for banned in map(set, sets):
            choices = list(accumulate(int(letter not in banned) for letter in range(sizes[-1])))
            first = _product(choices[: sizes.start], self.ring)
            yield list(accumulate(choices[sizes.start :], self.ring.times, initial=first))

    def term_cost(self, sizes: range, weights: float, largest: int) -> Cost:
        bits = self.ring.bits(factorial_bits(sizes[-1]))
        held = cost.storage(3 * len(sizes), bits) + cost.storage(2 * sizes[-1], 0)
        return _product_cost(sizes[-1], bits) + cost.additions(3 * len(sizes), bits / 3) + held


def _product(factors: Sequence[int], ring: Ring = INTEGERS) -> fmpz:
    runs = (fmpz(math.prod(factors[at : at + 16])) for at in range(0, len(factors), 16))
    return (
        tree_reduce(mul, runs, fmpz(1))
        if ring.modulus is None
        else reduce(ring.times, runs, fmpz(1))
    )


def _factorial(n: int, ring: Ring) -> fmpz:
    if ring.modulus is None:
        return factorial(n)
    return _product(range(1, n + 1), ring) if n < ring.modulus else fmpz(0)


def _product_cost(factors: float, bits: float) -> Cost:
    products = cost.multiplications(math.log2(factors + 2) / 3, bits / 2, bits / 2)
    return products + cost.additions(2 * factors, 0) + cost.storage(4, bits)


class LetterSieve(CountSieve):
    """Requires or forbids each value in turn, for all sizes at once."""

    def initial_state(self, size: int) -> list[int]:
        return list(accumulate(range(1, size + 1), self.ring.times, initial=1))

    def with_weight(self, state: list[int], weight: int) -> list[int]:
        return [0] * (weight + 1) + self.ring.reduced(
            map(mul, range(1, len(state)), state[weight:-1])
        )

    def without_weight(self, state: list[int], weight: int) -> list[int]:
        return list(map(sub, state, self.with_weight(state, weight)))

    def sweep_cost(self, sizes: range, weights: int, readings: int) -> Cost:
        size = sizes[-1]
        bits = self.ring.bits(factorial_bits(size) / 2)
        return cost.additions(size * (2 * weights + 1), bits) + cost.storage(4 * size, bits)


class FactorialSums(OneSizeAlgorithm):
    """Writes the count as a short sum of factorials, taking the largest value first."""

    name = "closed form"
    is_division_free = True  # But for `row`, which ignores the ring and is exact.

    def count(self, size: int, condition: Condition) -> Integer:
        # The count is the sum of multipliers[i] F(length - i), for F under the rules still to come.
        length, multipliers = size, [fmpz(1)]
        for required, rules in groupby(reversed(condition.requirements()), key=itemgetter(1)):
            letters = [letter for letter, _ in rules]
            if required:
                multipliers = [
                    value
                    * _product(
                        [max(length - i - k - t, 0) for k, t in enumerate(letters)], self.ring
                    )
                    for i, value in enumerate(multipliers)
                ]
                length -= len(letters)
                continue
            for letter in letters:
                using = [max(length - i - letter, 0) * value for i, value in enumerate(multipliers)]
                multipliers = list(map(sub, [*multipliers, 0], [0, *using]))
        total = fmpz(0)
        multipliers = multipliers[: max(length + 1, 0)]
        for i, value in enumerate(multipliers):
            total = total * (length - i + 1) + value
        return total * _factorial(length + 1 - len(multipliers), self.ring) if multipliers else 0

    def counts_of_size_by_mex(self, size: int, rungs: range) -> Sequence[Integer]:
        def with_lowest_rungs() -> Iterator[Column]:
            free = factorial(size)
            yield [free]
            for k, top in enumerate(tracked(rungs, len(rungs))):
                if top >= size:
                    return
                free //= size - k
                # The factors of `count` form an arithmetic progression on a ladder.
                first, gap = size - top, rungs.step - 1
                if gap:
                    yield [free * _product(range(first, first + gap * (k + 1), gap))]
                else:
                    yield [free * fmpz(first) ** (k + 1)]

        return [column[0] for column in mex_differences(with_lowest_rungs())]

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        size, present, terms = sizes[-1], len(condition.present), len(condition.absent) + 1
        scale = math.log2(size + 2)
        work = (
            _product_cost(present, present * scale) * terms
            + cost.additions(2 * terms**2 + 8 * present + 100, terms * scale)
            + cost.storage(2 * present, 0)
            + cost.storage(4 * terms, (present + terms) * scale)
            + self._factorial_cost(size)
        )
        return work * relative_cost_of_sizes(sizes)

    def _factorial_cost(self, size: int) -> Cost:
        if self.ring.modulus is None:
            return _product_cost(0, factorial_bits(size)) * math.log2(size + 2)
        return cost.additions(min(size, self.ring.modulus), self.ring.bits(math.inf))

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        bits = factorial_bits(sizes[-1])
        each = _product_cost(len(rungs) / 2 if rungs.step > 1 else 16, bits) + Cost(1e-6)
        entries = (len(rungs) + 1) * relative_cost_of_sizes(sizes)
        # Rows that are to become residues are all held exactly first.
        return each * entries + cost.storage(entries if self.ring.modulus else len(rungs), bits)
