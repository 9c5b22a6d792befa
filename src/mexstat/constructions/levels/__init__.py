"""Dyck paths by peak height: plane trees whose leaves weigh their levels."""

import math
from collections.abc import Sequence

from mexstat.constructions.least_sizes import least_size_by_peaks
from mexstat.constructions.levels import counting, sampling
from mexstat.constructions.levels.matrices import LevelMatrices
from mexstat.constructions.levels.sweep import LevelSweep
from mexstat.model.condition import Condition
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.construction import Construction
from mexstat.protocol.formulas import Formulas
from mexstat.protocol.sampler import Samplers
from mexstat.series.catalan import DYCK


class Levels(Construction):
    """Dyck paths, weighted by the heights of their peaks."""

    name = "levels"

    def bits(self, size: int) -> float:
        return max(2 * size - 1.5 * math.log2(size + 1) - 0.8, 0)

    def least_size(self, present: Sequence[int]) -> float:
        return least_size_by_peaks(present)

    def algorithms(self) -> Sequence[Algorithm]:
        return [counting.LevelByLevel(), counting.ContinuedFraction(self), LevelMatrices(self)]

    def samplers(self, size: int, condition: Condition) -> Samplers:
        return sampling.samplers(size, condition)

    def sweep(self, size: int) -> LevelSweep:
        return LevelSweep(size, self.bits(size))

    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.constructions.levels.formulas import LevelFormulas

        return LevelFormulas(DYCK, condition)

    def limit_probability(self, condition: Condition) -> float:
        from mexstat.constructions.levels.formulas import LevelFormulas

        return float(LevelFormulas(DYCK, condition).limit())
