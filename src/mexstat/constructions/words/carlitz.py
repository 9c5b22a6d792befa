"""The leading term for compositions in which neighbours differ."""

from collections.abc import Iterator
from itertools import count

from flint import arb

from mexstat.algorithms.given_series import GivenFormulas
from mexstat.asymptotics.leading_terms import Exponential, Growth
from mexstat.asymptotics.poles import simple_pole_constants
from mexstat.model.errors import TooLargeError

_MOST_ABSENT = 200


class CarlitzFormulas(GivenFormulas):
    """The formulas for Carlitz compositions. Only the absent weights affect the leading term."""

    def leading_term(self) -> Growth:
        if len(absent := self.condition.absent) > _MOST_ABSENT:
            raise TooLargeError(
                f"This leading term is computed only for up to {_MOST_ABSENT} absent weights; "
                "name fewer."
            )

        def terms(point: arb) -> Iterator[tuple[arb, arb, arb]]:
            power = arb(1)
            for part in count(1):
                slope, power = part * power, power * point
                is_allowed, rest = int(part not in absent), (part + 1) * power / (1 - point) ** 2
                yield is_allowed * power / (1 + power), is_allowed * slope / (1 + power) ** 2, rest

        return Exponential(
            lambda: simple_pole_constants(terms, (1 - 0.7**e for e in count(1))), "0", absent
        )
