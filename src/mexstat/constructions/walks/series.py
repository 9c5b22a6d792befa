"""Generating functions of walks. With finitely many states, each G_T is rational."""

import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from types import WrapperDescriptorType
from typing import Any, NoReturn

from flint import fmpz_poly

from mexstat.algorithms.inclusion_exclusion import signed_terms
from mexstat.constructions.walks.graph import WalkGraph
from mexstat.constructions.walks.steps import Rules
from mexstat.constructions.walks.weight_codes import avoiding_layers
from mexstat.protocol.formulas import (
    FormulasOf,
    LazyForms,
    LazyFormula,
    LazyRecurrence,
    NotOfferedError,
)
from mexstat.runtime.cost import Cost, power_of_two
from mexstat.series.factored import FactoredFraction
from mexstat.series.rational import shortest_fraction
from mexstat.series.recurrence import LinearRecurrence

MOST_STATES = 2000
_MOST_STEPS, _FITTED_DEGREE = 10**5, 24
# A function may loop over its room, so the rooms grow only while that stays quick.
_ROOMS, _SECONDS_FOR_A_ROOM = [8**power for power in range(2, 21)], 0.1
# A fit is tried on as many counts as take about so many steps, up to this size.
_STEPS_FOR_A_FIT, _LARGEST_FOR_A_FIT = 3e6, 2048


class _RoomSpy:
    """A substitute for the argument `room`, which records any attempt to use it."""

    def __init__(self, uses: list[str]) -> None:
        object.__setattr__(self, "uses", uses)

    def __getattribute__(self, name: str) -> NoReturn:
        object.__getattribute__(self, "uses").append(name)
        raise TypeError(name)


def _spying_method(name: str) -> Callable[..., Any]:
    return lambda room, *others: getattr(room, name)


# Python looks these up on the class, and so would pass `__getattribute__` by.
for _name in set(dir(int)) - {"__class__", "__new__", "__init__", "__getattribute__"}:
    if _name.startswith("__") and isinstance(getattr(int, _name), WrapperDescriptorType):
        setattr(_RoomSpy, _name, _spying_method(_name))
_RoomSpy.__format__ = _spying_method("__format__")  # type: ignore[method-assign]


@dataclass(frozen=True)
class FiniteSteps:
    """All the steps of a walk that has finitely many, or seems to."""

    rules: Rules
    # By Cramer's rule, neither part of any G_T exceeds the sum of each state's longest step.
    degree: int
    # Whether the steps never looked at the room, so that no room can add to them.
    is_proved: bool


def steps_by_state(rules: Rules, room: Any) -> dict[Any, list[Any]] | None:
    """Return steps(state, room) for each reachable state, or None if there are too many."""
    found, waiting, count = dict[Any, list[Any]](), [rules.start], 0
    while waiting and len(found) <= MOST_STATES and count < _MOST_STEPS:
        if (state := waiting.pop()) not in found:
            offered = rules.unchecked_steps(state, room, _MOST_STEPS)
            found[state] = [step for step in offered if step.ways]
            waiting += {step.state for step in found[state]}
            count += len(offered)
    return None if waiting or count >= _MOST_STEPS else found


def finite_steps(rules: Rules) -> FiniteSteps | None:
    """Return the walk's steps, or None if they change with the size left or are too many."""
    uses: list[str] = []
    blind, steps = None, _steps_if_stable(rules)
    if steps is None:
        return None
    with suppress(Exception):  # Whatever it was, the function did it to the room.
        blind = steps_by_state(rules, _RoomSpy(uses))
    degree = sum(max((step.size for step in some), default=0) for some in steps.values())
    fixed = Rules(rules.start, lambda state, room: steps[state], rules.ends)
    return FiniteSteps(
        fixed, degree, not uses and _unlabelled_steps(blind) == _unlabelled_steps(steps)
    )


def _steps_if_stable(rules: Rules) -> dict[Any, list[Any]] | None:
    """Return the steps of all states, if they stay the same as the size left grows large."""
    earlier = steps = None
    for room in _ROOMS:
        began = time.thread_time()
        try:
            earlier, steps = steps, steps_by_state(rules, room)
        except (LookupError, OverflowError, MemoryError, RecursionError):
            break  # The function was not written for so large a room.
        if steps is None or (earlier and time.thread_time() - began > _SECONDS_FOR_A_ROOM):
            break
    return steps if steps and _unlabelled_steps(steps) == _unlabelled_steps(earlier) else None


def _unlabelled_steps(steps: dict[Any, list[Any]] | None) -> dict[Any, Counter[Any]] | None:
    """Return the steps without their labels and their order, which no count depends on."""
    if steps is None:
        return None
    return {state: Counter(s._replace(label=None) for s in some) for state, some in steps.items()}


def _seems_finite(rules: Rules) -> bool:
    """Whether the walk has the same states up to size 128 as up to size 64."""
    few = steps_by_state(rules, 64)
    return few is not None and few.keys() == (steps_by_state(rules, 128) or {}).keys()


@dataclass
class WalkFormulas(FormulasOf[Rules]):
    """A walk's rational series: derived if it has finitely many known steps, and else fitted."""

    finite: FiniteSteps | None

    def generating_functions(self) -> LazyForms:
        from mexstat.expressions.symbols import fraction_form

        if not (self.finite or _seems_finite(self.construction)):
            raise NotOfferedError(
                f"its walk has over {MOST_STATES} states, or reaches new states as the size grows"
            )
        return [self._lazy("reduced", 1, lambda name: fraction_form(name, self._fraction()))]

    def recurrence(self) -> LazyRecurrence | None:
        if self.finite is None:
            return None
        return self._lazy("linear", 3, lambda _: LinearRecurrence.of_fraction(self._fraction()))

    @property
    def _degree(self) -> int:
        if self.finite:
            return min(self.finite.degree, 10**9)
        return _FITTED_DEGREE + 2 * min(self.condition.largest, 10**9)

    def _lazy(self, name: str, times: int, build: Callable[[str], Any]) -> LazyFormula[Any]:
        """Return a formula to be built on demand, about `times` times as long as the series."""
        terms, degree = power_of_two(len(self.condition.present)), self._degree
        work = Cost(degree**4 * 1e-9 + 0.01, degree**3) * terms
        return LazyFormula(name, times * terms * degree * (0.4 * terms + 20), build, work=work)

    def _fraction(self) -> FactoredFraction:
        """Return the generating function. Twice as many terms as its degree determine it."""
        half, passes = self._degree + 1, power_of_two(len(self.condition.present))
        rules = self.finite.rules if self.finite else self.construction
        graph = WalkGraph(rules, 2 * half if self.finite else 4 * half)
        while not self.finite and graph.size < _LARGEST_FOR_A_FIT:
            if 4 * graph.size * graph.edges * passes > _STEPS_FOR_A_FIT:
                break
            graph = WalkGraph(rules, 2 * graph.size)
        terms = []
        for sign, forbidden in signed_terms(self.condition):
            counts = [layer.get(graph.start, 0) for layer in avoiding_layers(graph, forbidden)]
            series = shortest_fraction(fmpz_poly(counts), graph.size + 1, half)
            if series.numerator.degree() >= half:
                raise NotOfferedError(
                    "no rational function of low degree fits the counts of its walk"
                )
            terms.append(FactoredFraction.of(sign * series.numerator, series.denominator))
        return FactoredFraction.sum(terms)
