"""The theorem of arXiv:2605.29936: a signed sum of the series G_T of objects that avoid T."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, tee
from operator import add, sub

from mexstat.condition import Condition
from mexstat.cost import Cost, power_of_two
from mexstat.counting.route import INCLUSION_EXCLUSION, Column, Route
from mexstat.integers import Integer
from mexstat.progress import tracked

Forbidden = tuple[int, ...]
# Gives G_T at the sizes for each T in turn, so that it can share work between them.
Avoiding = Callable[[range, Iterable[Forbidden]], Iterator[Column]]
# Estimates one G_T from the sizes, the typical number of weights in T, and the largest of them.
TermCost = Callable[[range, float, int], Cost]


def signed_terms(condition: Condition) -> Iterator[tuple[int, Forbidden]]:
    """Each sign and set T of the sum: the absent weights and any subset of the present ones."""
    for taken in range(len(condition.present) + 1):
        for subset in combinations(condition.present, taken):
            yield (-1) ** taken, tuple(sorted((*subset, *condition.absent)))


class InclusionExclusion(Route):
    """2^k terms for k required weights: the best route for a small mex and a large size."""

    method = INCLUSION_EXCLUSION

    def __init__(self, name: str, avoiding: Avoiding, term_cost: TermCost) -> None:
        self.name, self._avoiding, self._term_cost = name, avoiding, term_cost

    def column(self, sizes: range, condition: Condition) -> Column:
        terms = tracked(signed_terms(condition), power_of_two(len(condition.present)))
        signs, sets = tee(terms)
        columns = self._avoiding(sizes, (forbidden for _, forbidden in sets))
        total: list[Integer] = [0] * len(sizes)
        for (sign, _), column in zip(signs, columns, strict=True):
            total = list(map(add if sign > 0 else sub, total, column))
        return total

    def column_cost(self, sizes: range, condition: Condition) -> Cost:
        typical = len(condition.present) / 2 + len(condition.absent)
        term = self._term_cost(sizes, typical, condition.largest) + Cost(15e-6)
        return term * power_of_two(len(condition.present))

    def split_cost(self, sizes: range, rungs: range) -> Cost:
        return self.column_cost(sizes, Condition(rungs)) * 1.5
