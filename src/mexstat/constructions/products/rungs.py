"""The rungs of a ladder in a product. From some rung on, their factors repeat."""

import math
from collections.abc import Sequence

from mexstat.constructions.products.kinds import NO_PARTS, WeightFactor, common_period
from mexstat.constructions.products.multisets import Unordered
from mexstat.model.errors import TooLargeError
from mexstat.protocol.formulas import NotOfferedError
from mexstat.protocol.request import Power, Request

MOST_IRREGULAR, _MOST_COLOURS, _HIGHEST_MOMENT = 10**5, 1000, 100


class Rungs:
    """For each rung, numbered from 0: its factor in the product, and whether it is selected."""

    def __init__(self, product: Unordered, request: Request) -> None:
        selection, score = request.selection, request.score
        if (
            product.kinds is None
            or (avoiding := product.euler_product(selection.condition.absent)) is None
        ):
            raise NotOfferedError(
                "the numbers of its pieces come from a function, and not from a formula"
            )
        if selection.where or selection.condition.present or not isinstance(score, Power | None):
            raise NotOfferedError("the request also uses present=, where= or score=")
        self.product, self.selection, self.ladder = product, selection, selection.ladder
        # G_T, and the power of the value that an object adds.
        self.avoiding, self.moment = avoiding, score.exponent if score else 0
        weights = [selection.condition.absent, *(kind.sizes for kind in product.kinds)]
        # From these indices on, and with these periods, the factors repeat; and the selection too.
        self.regular, self.period = self._periodicity(weights)
        self.all_regular, self.common_period = self._periodicity([*weights, selection.values or ()])
        if (
            max(self.all_regular + self.common_period, selection.statistic.number) > MOST_IRREGULAR
            or sum(kind.colours for kind in product.kinds) > _MOST_COLOURS
            or self.moment > _HIGHEST_MOMENT
        ):
            raise TooLargeError(
                "A weight, selected value, moment, number of colours or parameter of the statistic "
                "is too large for a formula; use a smaller one."
            )

    def _periodicity(self, sets: list[Sequence[int]]) -> tuple[int, int]:
        start, period = common_period(sets)
        return self.ladder.count_up_to(start - 1), period // math.gcd(period, self.ladder.step)

    def factor(self, index: int) -> WeightFactor:
        """Return the factor of a rung's pieces, among the selected objects."""
        weight = self.ladder.rung(index)
        is_allowed = weight and weight not in self.selection.condition.absent
        return self.product.factor(weight) if is_allowed else NO_PARTS

    def is_wanted(self, index: int) -> bool:
        """Whether a rung is among the selected values."""
        return index >= 0 and self.selection.wants(self.ladder.rung(index))
