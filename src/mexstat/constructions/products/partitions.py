"""What every kind of partition offers: its algorithms, sampler, sweep and formulas."""

from collections.abc import Sequence
from functools import partial

from mexstat.asymptotics.boltzmann import Absence, PieceSeries, product_absence
from mexstat.constructions.products import sampling
from mexstat.constructions.products.dyson import DysonSeries
from mexstat.constructions.products.multisets import (
    FactorSieve,
    ProductFormula,
    RademacherSeries,
    Unordered,
)
from mexstat.constructions.products.numerators import SparseNumerator
from mexstat.constructions.products.sums import SumByBinarySplitting
from mexstat.constructions.products.sweep import ProductSweep
from mexstat.model.condition import Condition
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.formulas import Formulas
from mexstat.protocol.request import Request
from mexstat.protocol.sampler import Samplers


class PartitionConstruction(Unordered):
    """The base of `MultisetOf`, `SetOf` and `ProductOf`."""

    def algorithms(self) -> Sequence[Algorithm]:
        general = [FactorSieve(self), ProductFormula(self)]
        sums = [SparseNumerator(self), SumByBinarySplitting(self)]
        if self.is_ordinary:
            return [*general, RademacherSeries(self), *sums, DysonSeries(self)]
        return [*general, *sums]

    def samplers(self, size: int, condition: Condition) -> Samplers:
        return sampling.sampler(self, size, condition), None

    def sweep(self, size: int) -> ProductSweep:
        return ProductSweep(self, size)

    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.constructions.products.formulas import PartitionFormulas

        return PartitionFormulas(self, condition)

    def sum_formulas(self, request: Request) -> Formulas:
        from mexstat.constructions.products.q_series import RungSumFormulas, rank_or_parity_formulas

        if found := rank_or_parity_formulas(self, request):
            return found
        statistic = request.selection.statistic
        has_series = statistic.first_rung_below or statistic.is_last_skipped_rung
        return RungSumFormulas(self, request) if has_series else super().sum_formulas(request)

    def absence_model(self, size: int, absent: Sequence[int]) -> Absence:
        if self.kinds is None:
            return product_absence([(self.float_piece_series(size, absent), self.cap, True)], size)
        kinds = []
        for kind in self.kinds:
            pieces = partial(lambda one, w: one.colours * (w in one.sizes), kind)
            series = PieceSeries(pieces, False, size, absent if kind.is_piece else ())
            kinds.append((series, kind.cap, kind.is_piece))
        return product_absence(kinds, size)
