"""Walks: objects that are built step by step."""

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from typing import Annotated, Any

from mexstat.constructions.walks import sampling, series
from mexstat.constructions.walks.counting import Walks
from mexstat.constructions.walks.objects import Walk, WalkObjects
from mexstat.constructions.walks.steps import Rules, Step, check_state
from mexstat.findings.base import FITTED
from mexstat.model.condition import Condition
from mexstat.model.declarations import library_keyword
from mexstat.model.errors import DefinitionError
from mexstat.model.integers import brief
from mexstat.model.selection import Selection
from mexstat.model.signatures import documented
from mexstat.protocol.formulas import Formulas
from mexstat.protocol.sampler import Sampler, Samplers
from mexstat.runtime.exact_random import ExactRandom

__all__ = ["SampledWalks", "Step", "WalkOf"]


_Steps = Annotated[
    Callable[[Any, int], Iterable[Step]],
    library_keyword(
        "steps(state, room) yields each Step. The room is the most size that is left: it may end "
        "an infinite choice, or leave out steps that cannot end within it."
    ),
]
_Ends = Annotated[
    Callable[[Any], object] | None,
    library_keyword("ends(state) says whether a walk may end there; by default it may anywhere."),
]


class SampledWalks(Walks):
    """Walks that can also be sampled."""

    def assemble(self, steps: list[Step], random: ExactRandom) -> Any:
        """Return the sampled object for a walk with these steps."""
        return Walk.of([(step, random.below(step.ways)) for step in steps])

    def samplers(self, size: int, condition: Condition) -> Samplers:
        def weighed(steps: list[Step], random: ExactRandom) -> tuple[Any, set[int]]:
            return self.assemble(steps, random), {w for step in steps for w in step.weights}

        exact = sampling.sampler(self, size, Selection(condition), self.assemble)
        return exact, sampling.sampler(
            self, size, Selection(), weighed
        ) if condition.present else None

    def sampler_by_value(self, size: int, selection: Selection) -> Sampler[Any]:
        return sampling.sampler(self, size, selection, self.assemble)


@documented
class WalkOf(SampledWalks):
    """Objects that are built step by step, from one state to the next.

    >>> from mexstat import Structure
    >>> def steps(last, room):
    ...     return [Step(part, size=part, weights=[part]) for part in range(last + 1, room + 1)]
    >>> Structure("increasing", construction=WalkOf(0, steps)).sequence(8, mex=2)
    [0, 1, 0, 0, 1, 1, 1, 1, 2]
    """

    bounds_sizes = False

    def __init__(
        self,
        start: Annotated[Hashable, library_keyword("The first state.")],
        steps: _Steps,
        ends: _Ends = None,
    ) -> None:
        if not callable(steps) or not (ends is None or callable(ends)):
            given = brief(ends if callable(steps) else steps)
            raise DefinitionError(f"A walk's steps and ends must be functions, not {given}.")
        self._rules = Rules(check_state(start), steps, ends)

    def rules(self, top: int) -> Rules:
        return self._rules

    def own_objects(self) -> WalkObjects:
        return WalkObjects(self._rules)

    def least_size(self, present: object) -> float:
        return 0

    @cached_property
    def _finite_steps(self) -> series.FiniteSteps | None:
        self.bits(64)  # A fault in the steps is reported from here.
        return series.finite_steps(self._rules)

    @property
    def guess(self) -> str:
        if self._finite_steps is None:
            return FITTED
        return "" if self._finite_steps.is_proved else "its steps were tried in finitely many rooms"

    def formulas(self, condition: Condition) -> Formulas:
        return series.WalkFormulas(self._rules, condition, self._finite_steps)
