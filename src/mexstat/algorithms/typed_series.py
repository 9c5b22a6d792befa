"""A typed series in the place of a structure: its coefficients are the counts."""

from collections.abc import Sequence

from mexstat.algorithms.no_construction import NoConstruction
from mexstat.expressions.forms import Form
from mexstat.model.condition import Condition
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.formulas import Formulas, OneSeries
from mexstat.protocol.request import Columns, Request
from mexstat.qseries.typed import TypedSeries
from mexstat.runtime.cost import Cost


class SeriesConstruction(NoConstruction):
    """A substitute for a construction, whose counts are the coefficients of a series."""

    def __init__(self, series: TypedSeries) -> None:
        super().__init__(series.bits)
        self.typed = series

    def algorithms(self) -> Sequence[Algorithm]:
        return [_ExpansionAlgorithm(self.typed)]

    def formulas(self, condition: Condition) -> Formulas:
        return Formulas() if self.typed.sources else OneSeries(Form("typed", self.typed.expression))


class _ExpansionAlgorithm(Algorithm):
    name = "expanding the series"

    def __init__(self, series: TypedSeries) -> None:
        self._series, self.is_extrapolated = series, not series.is_product
        # Even the first term of a dissection may lie far out.
        self.may_be_tried = not series.sources

    def takes(self, request: Request) -> bool:
        return True

    def cost(self, request: Request) -> Cost:
        return self._series.cost(request.sizes[-1], request.ring)

    def counts(self, request: Request) -> Columns:
        return {0: self._series.coefficients(request.sizes, request.ring)}
