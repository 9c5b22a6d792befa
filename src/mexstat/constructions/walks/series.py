"""With finitely many states, each G_T is rational."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from flint import fmpz_poly

from mexstat.constructions.walks.graph import Graph
from mexstat.constructions.walks.marks import avoiding
from mexstat.constructions.walks.steps import Rules
from mexstat.model.condition import Condition
from mexstat.model.errors import DefinitionError
from mexstat.protocol.construction import NotOfferedError
from mexstat.protocol.inclusion_exclusion import signed_terms
from mexstat.runtime.cost import Cost, power_of_two
from mexstat.series.factored import FactoredFraction
from mexstat.series.rational import shortest_fraction

MOST_STATES = 2000
_FITTED_DEGREE = 24


class _Unlimited(float):
    """An endless room, which ends a loop that keeps asking whether something fits."""

    asked = 0

    def __ge__(self, other: object) -> bool:
        self.asked += 1
        if self.asked > 10**6:
            raise OverflowError
        return True

    def __lt__(self, other: object) -> bool:
        return not self >= other

    def __sub__(self, other: Any) -> float:
        return self

    __gt__, __le__, __add__ = __ge__, __lt__, __sub__


def steps_of_all(rules: Rules, room: float) -> dict[Any, list[Any]] | None:
    """The steps of every state, all with the same room, unless there are too many."""
    found, waiting = dict[Any, list[Any]](), [rules.start]
    while waiting and len(found) <= MOST_STATES and len(waiting) < 10**5:
        if (state := waiting.pop()) not in found:
            found[state] = rules.leaving(state, room)
            waiting += {step.state for step in found[state]}
    return None if waiting else found


def closed(rules: Rules) -> tuple[Rules, int] | None:
    """If an endless room leaves finitely many steps: just those, and a bound on the degree of G_T.

    By Cramer's rule, neither part of the fraction exceeds the sum of each state's longest step.
    """
    with suppress(TypeError, ValueError, OverflowError, AttributeError, DefinitionError):
        if (steps := steps_of_all(rules, _Unlimited("inf"))) is not None:
            degree = sum(max((step.size for step in some), default=0) for some in steps.values())
            return Rules(rules.start, lambda state, room: steps[state], rules.ends), degree
    return None


def seems_finite(rules: Rules) -> bool:
    few = steps_of_all(rules, 64)
    return few is not None and few.keys() == (steps_of_all(rules, 128) or {}).keys()


def _degree(bound: int | None, condition: Condition) -> float:
    return _FITTED_DEGREE + 2 * min(condition.largest, 1e9) if bound is None else min(bound, 1e9)


def work(bound: int | None, condition: Condition) -> Cost:
    degree = _degree(bound, condition)
    return Cost(degree**4 * 1e-9 + 0.01, degree**3) * power_of_two(len(condition.present))


def length(bound: int | None, condition: Condition) -> float:
    terms = power_of_two(len(condition.present))
    return terms * _degree(bound, condition) * (0.4 * terms + 20)


def fraction(rules: Rules, bound: int | None, condition: Condition) -> FactoredFraction:
    """With a bound on its degree, twice as many terms determine a fraction. Else it is a fit."""
    half = int(_degree(bound, condition)) + 1
    size = 2 * half if bound is not None else 4 * half
    graph = Graph(rules, size)

    def terms() -> Iterator[FactoredFraction]:
        for sign, forbidden in signed_terms(condition):
            counts = [layer.get(graph.start, 0) for layer in avoiding(graph, forbidden)]
            series = shortest_fraction(fmpz_poly(counts), size + 1, half)
            if series.numerator.degree() >= half:
                raise NotOfferedError("no short fraction fits the counts of its walk")
            yield FactoredFraction.of(sign * series.numerator, series.denominator)

    return FactoredFraction.sum(terms())
