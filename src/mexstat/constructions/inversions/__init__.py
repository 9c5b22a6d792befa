"""Inversion sequences: words whose letter at position i is one of 0..i-1."""

import math
from collections.abc import Sequence

from mexstat.asymptotics.boltzmann import Absence
from mexstat.constructions.inversions import counting, sampling
from mexstat.constructions.inversions.sweep import ValueSweep
from mexstat.constructions.least_sizes import least_size_above_weights
from mexstat.model.condition import Condition
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.construction import Construction
from mexstat.protocol.formulas import Formulas
from mexstat.protocol.sampler import Samplers
from mexstat.runtime.cost import factorial_bits


class Inversions(Construction):
    """Inversion sequences, weighted by their entries."""

    name = "inversion table"
    needs_zero = diverges = True

    def least_size(self, present: Sequence[int]) -> float:
        return least_size_above_weights(present)

    def bits(self, size: int) -> float:
        return factorial_bits(size)

    def algorithms(self) -> Sequence[Algorithm]:
        return [counting.LetterSieve(), counting.FactorialSums(), counting.ChoicesByPosition(self)]

    def samplers(self, size: int, condition: Condition) -> Samplers:
        return sampling.sampler(size, condition), None

    def sweep(self, size: int) -> ValueSweep:
        return ValueSweep(size)

    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.constructions.inversions.formulas import InversionFormulas

        return InversionFormulas(self, condition)

    def absence_model(self, size: int, absent: Sequence[int]) -> Absence:
        """Return, as a function of w, the probability that no entry is w. It is about w/n."""

        def chance(w: int) -> float:
            if w in absent or w >= size:
                return 1
            return (
                -math.expm1(w * math.log1p(-1 / (size - w + 1))) if w * w < 64 * size else w / size
            )

        return Absence(chance, size)
