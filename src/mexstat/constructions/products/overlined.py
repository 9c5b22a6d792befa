"""Overpartitions: a multiset of plain parts beside a set of overlined ones."""

from collections.abc import Iterable, Sequence

from mexstat.algorithms.sweeps import SweepInIntegers
from mexstat.constructions.factors import FactorSweep, Term
from mexstat.constructions.products.multisets import Unordered
from mexstat.constructions.products.numerators import SparseNumerator
from mexstat.formulas.forms import Expr, Form
from mexstat.model.condition import Condition, total_weight
from mexstat.model.number_sets import parts_of
from mexstat.model.selection import Selection
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.construction import LazyForms, LazyFormula
from mexstat.protocol.request import Request
from mexstat.protocol.sampler import Samplers
from mexstat.protocol.sweep import Path, State, Ways
from mexstat.runtime.exact_random import ExactRandom
from mexstat.series import sparse


class Overlined(Unordered):
    """`plain` and `overlined` say which parts are pieces."""

    name = "overpartition"

    def __init__(self, plain: bool, overlined: bool) -> None:
        super().__init__()
        self.plain, self.overlined, self.sign = plain, overlined, 1 if overlined else -1

    def _eta_exponents(self, size: int) -> dict[int, int]:
        return {1: 2, 2: -1}

    def _runs(self, absent: Sequence[int]) -> tuple[list[range], list[Sequence[int]]]:
        is_both = self.plain and self.overlined
        return ([], list(parts_of(absent))) if is_both else super()._runs(absent)

    def without_weight(self, counts: Sequence[int], weight: int) -> list[int]:
        above = sparse.multiply(counts, {0: 1, weight: -1}) if self.plain else counts
        return list(
            map(int, sparse.quotient(above, {0: 1, weight: 1}) if self.overlined else above)
        )

    def sweep(self, size: int) -> FactorSweep:
        return _Sweep(self, size)

    def algorithms(self) -> Sequence[Algorithm]:
        return [*super().algorithms(), *([] if self.overlined else [SparseNumerator(self)])]

    def samplers(self, size: int, condition: Condition) -> Samplers:
        request = Request(self, range(size, size + 1), Selection(condition))
        return SweepInIntegers(self.sweep).sampler(request), None

    def generating_functions(self, condition: Condition) -> LazyForms:
        from sympy import Product, oo

        from mexstat.formulas.symbols import k, power, product, quotient, total, x

        def binomial(sign: int, weight: Expr) -> Expr:
            return total([1, product(sign, power(x, weight))])

        def lacking(above: Expr, weight: int) -> Expr:
            return quotient(above, binomial(1, weight)) if self.overlined else above

        def build(name: str) -> Form:
            ways = (self.plain + self.overlined) ** len(condition.present)
            least = product(ways, power(x, total_weight(condition.present)))
            present = (lacking(1, w) for w in condition.present)
            absent = (lacking(binomial(-1, w) if self.plain else 1, w) for w in condition.absent)
            whole = Product(quotient(binomial(1, k), binomial(-1, k)), (k, 1, oo))
            return Form(name, product(least, *present, *absent, whole))

        return [LazyFormula("product", 30 * condition.weight_count, build)]


class _Sweep(FactorSweep):
    def _choices(self, parts: int) -> list[tuple[int, bool]]:
        """For so many equal parts: the pieces among them, and whether one is overlined."""
        plain, overlined = self._construction.plain, self._construction.overlined
        return [
            (plain * (parts - bar) + overlined * bar, bool(bar)) for bar in range(2)[: parts + 1]
        ]

    def terms(self, weight: int) -> Iterable[Term]:
        for parts in range(self.size // weight + 1 if weight else 1):
            counts = [pieces for pieces, _ in self._choices(parts)]
            yield from ((one, 0, parts * weight, counts.count(one)) for one in sorted({*counts}))

    def ending(self, state: State) -> tuple[int, Ways]:
        return state[1], 1

    def drawn(self, path: Path, random: ExactRandom) -> tuple[tuple[int, bool], ...]:
        found: list[tuple[int, bool]] = []
        for weight in range(len(path) - 1, 0, -1):
            used, parts = path[weight][0], (path[weight][1][1] - path[weight - 1][1][1]) // weight
            bar = random.choice([bar for one, bar in self._choices(parts) if one == used])
            found += [(weight, bar and not index) for index in range(parts)]
        return tuple(found)
