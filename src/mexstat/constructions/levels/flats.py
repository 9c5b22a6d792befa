"""Motzkin paths by peak height: levels with flat steps.

State: a polynomial in F, the series of the paths above the next height.
Step: put 1 / (q - x^2 F) for F, where q is 1 - x, or 1 - x + x^2 if the height may have no peak.
Cost: N series products for each height.
See "Walks" in docs/methods.md.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, repeat
from typing import TYPE_CHECKING

from flint import fmpz, fmpz_mat, fmpz_poly

from mexstat.algorithms.by_conditions import ByConditions, differences
from mexstat.algorithms.inclusion_exclusion import signed_terms
from mexstat.constructions.walks.known import KnownWalk
from mexstat.expressions.forms import Form
from mexstat.model.condition import Condition
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.construction import LazyForms, LazyFormula
from mexstat.protocol.request import Column
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked
from mexstat.series.dense import coefficients, inverse
from mexstat.series.factored import FactoredFraction
from mexstat.series.recurrence import LinearRecurrence

if TYPE_CHECKING:
    from mexstat.asymptotics.leading_terms import Growth

_RADICAND = fmpz_poly([1, -2, -3])


class FlatLevels(KnownWalk):
    """The walk of Motzkin paths, with the algorithm and formulas that their levels give."""

    has_polynomial_tables = True

    def algorithms(self) -> Sequence[Algorithm]:
        return [*super().algorithms(), LevelByLevel()]

    def generating_functions(self, condition: Condition) -> LazyForms:
        from mexstat.constructions.levels.series import radical_form, reduced_length

        def build(name: str) -> Form:
            return radical_form(name, *_radical_parts(condition), _RADICAND)

        return [LazyFormula("radical", 4 * reduced_length(condition), build)]

    def recurrence(self, condition: Condition) -> LazyFormula[LinearRecurrence]:
        from mexstat.constructions.levels.series import first_order, reduced_length

        def build(name: str) -> LinearRecurrence:
            return first_order(*_radical_parts(condition), _RADICAND)

        return LazyFormula("first-order", 40 * reduced_length(condition), build)

    def leading_term(self, condition: Condition) -> "Growth":
        from mexstat.constructions.levels.asymptotics import leading_term

        return leading_term(condition, has_flats=True)


def _radical_parts(condition: Condition) -> tuple[FactoredFraction, FactoredFraction]:
    """Return the rational R and S for which the series is R + S sqrt(1 - 2x - 3x^2)."""
    plain, with_root = [], []
    for sign, forbidden in signed_terms(condition):
        # G_T is (p + q root) / (r + s root).
        p, q, r, s = map(fmpz_poly, ([1, -1], [-1], [0, 0, 2], [0]))
        for height in range(max(forbidden, default=0), 0, -1):
            head = fmpz_poly([1, -1, int(height in forbidden)])
            p, q, r, s = r, s, head * r - p.left_shift(2), head * s - q.left_shift(2)
        norm = sign * (r * r - s * s * _RADICAND)
        plain.append(FactoredFraction.of(p * r - q * s * _RADICAND, norm))
        with_root.append(FactoredFraction.of(q * r - p * s, norm))
    return FactoredFraction.sum(plain), FactoredFraction.sum(with_root)


class _PartialPaths:
    """The paths down to the current height, as a polynomial in F."""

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

    def _below(self, is_forbidden: bool) -> list[fmpz_poly]:
        """Return the polynomial for the next height.

        F^k becomes the sum over i of C(k + i - 1, i) x^(2i) F^i / q^(k + i).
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
        after = self._below(has_peak is False)
        if has_peak:
            after = [a - b for a, b in zip(after, self._below(True), strict=True)]
        self._by_power = after

    def counts(self) -> Column:
        terms = (
            a.mul_low(b, self._length) for a, b in zip(self._by_power, self._free, strict=False)
        )
        return coefficients(sum(terms, fmpz_poly()), self._length)


class LevelByLevel(ByConditions):
    """Adds one height at a time."""

    name = "level by level"

    def count_under(self, sizes: range, condition: Condition) -> Column:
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

        return differences(with_lowest_rungs())

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        size = sizes[-1]
        level = cost.series_product(size, 2 * size) * size + Cost(size**2 * 1e-6 + size**4 * 8e-12)
        return level * (min(condition.largest, size) + 2) + cost.storage(4 * size**2, 2 * size)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        return self.condition_cost(sizes, Condition(rungs)) * 0.5
