"""Motzkin paths by peak height: levels with flat steps.

State: a polynomial in F, the series of the paths above the next height.
Step: put 1 / (q - x^2 F) for F, where q is 1 - x, or 1 - x + x^2 if the height may have no peak.
Cost: N series products for each height.
See "Walks" in docs/methods/counting.md.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, repeat

from flint import fmpz, fmpz_mat, fmpz_poly

from mexstat.algorithms.by_conditions import ByConditions, mex_differences
from mexstat.constructions.walks.known import KnownWalk
from mexstat.model.condition import Condition
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.formulas import Formulas
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.catalan import MOTZKIN
from mexstat.series.dense import coefficients, inverse


class MotzkinLevels(KnownWalk):
    """The construction of Motzkin paths: a walk that can also be counted height by height."""

    has_polynomial_tables = True

    def algorithms(self) -> Sequence[Algorithm]:
        return [*super().algorithms(), HeightByHeight()]

    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.constructions.levels.formulas import LevelFormulas

        return LevelFormulas(MOTZKIN, condition)


class _PartialPaths:
    """The series of all paths, as a polynomial in the series F of those above the current level."""

    def __init__(self, size: int) -> None:
        self._length, count = size + 1, size // 2 + 2
        self._by_power = [fmpz_poly(), fmpz_poly([1])]

        def powers(series: fmpz_poly) -> list[fmpz_poly]:
            one, factors = fmpz_poly([1]), repeat(series, count)
            return list(accumulate(factors, lambda a, b: a.mul_low(b, size + 1), initial=one))

        numbers = [fmpz(1), fmpz(1)]
        for n in range(2, size + 1):
            numbers.append(((2 * n + 1) * numbers[-1] + (3 * n - 3) * numbers[-2]) // (n + 2))
        self._free = powers(fmpz_poly(numbers))
        self._inverses = [powers(inverse(fmpz_poly([1, -1, t]), size + 1)) for t in (0, 1)]
        self._ways = [[math.comb(max(k + i - 1, 0), i) for k in range(count)] for i in range(count)]

    def _next_level(self, is_forbidden: bool) -> list[fmpz_poly]:
        """Return the polynomial for the next height.

        With q = 1 - x, plus x^2 if no peak is allowed, F^k becomes the sum over i of C(k + i - 1,
        i) x^(2i) F^i / q^(k + i).
        """
        inverses, length = self._inverses[is_forbidden], self._length
        rows = [
            coefficients(a.mul_low(b, length), length)
            for a, b in zip(self._by_power, inverses, strict=False)
        ]
        low = min((at for at in range(length) if any(row[at] for row in rows)), default=length - 1)
        ways = [row[: len(rows)] for row in self._ways[: (length - low + 1) // 2]]
        mixed = (fmpz_mat(ways) * fmpz_mat([row[low:] for row in rows])).tolist()
        return [
            fmpz_poly(row).mul_low(inverses[i], length - low - 2 * i).left_shift(low + 2 * i)
            for i, row in enumerate(mixed)
        ]

    def add_level(self, has_peak: bool | None) -> None:
        after = self._next_level(has_peak is False)
        if has_peak:
            after = [a - b for a, b in zip(after, self._next_level(True), strict=True)]
        self._by_power = after

    def counts(self) -> Column:
        terms = (
            a.mul_low(b, self._length) for a, b in zip(self._by_power, self._free, strict=False)
        )
        return coefficients(sum(terms, fmpz_poly()), self._length)


class HeightByHeight(ByConditions):
    """Adds one height at a time."""

    name = "level by level"

    def count_where(self, sizes: range, condition: Condition) -> Column:
        trees, rules = _PartialPaths(sizes[-1]), dict(condition.requirements())
        for height in tracked(range(1, condition.largest + 1), condition.largest):
            trees.add_level(rules.get(height))
        return trees.counts()[sizes.start :]

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        def with_lowest_rungs() -> Iterator[Column]:
            trees, last = _PartialPaths(sizes[-1]), rungs[-1] if rungs else 0
            yield trees.counts()[sizes.start :]
            for height in tracked(range(1, last + 1), last, exponent=0.5):
                trees.add_level(height in rungs or None)
                if height in rungs:
                    yield trees.counts()[sizes.start :]

        return mex_differences(with_lowest_rungs())

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        size = sizes[-1]
        level = cost.series_product(size, 2 * size) * size + Cost(size**2 * 1e-6 + size**4 * 8e-12)
        return level * (min(condition.largest, size) + 2) + cost.storage(4 * size**2, 2 * size)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        return self.condition_cost(sizes, Condition(rungs)) * 0.5
