"""The theorem of arXiv:2605.29936: a signed sum of the series G_T of objects that avoid T."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count, takewhile, tee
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
    """Each sign and set T of the sum: the absent weights and any subset of the present ones.

    The first 2^j terms are the whole sum for the lowest j present weights.
    """
    for mask in takewhile(lambda mask: mask.bit_length() <= len(condition.present), count()):
        subset = [condition.present[bit] for bit in range(mask.bit_length()) if mask >> bit & 1]
        yield (-1) ** len(subset), tuple(sorted((*subset, *condition.absent)))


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
        for done, ((sign, _), column) in enumerate(zip(signs, columns, strict=True), start=1):
            total = list(map(add if sign > 0 else sub, total, column))
            if done.bit_count() == 1 and not any(total):  # Requiring more leaves none either.
                break
        return total

    def column_cost(self, sizes: range, condition: Condition) -> Cost:
        typical = len(condition.present) / 2 + len(condition.absent)
        term = self._term_cost(sizes, typical, condition.largest) + Cost(15e-6)
        return term * power_of_two(len(condition.present))

    def split_cost(self, sizes: range, rungs: range) -> Cost:
        return self.column_cost(sizes, Condition(rungs)) * 1.5
