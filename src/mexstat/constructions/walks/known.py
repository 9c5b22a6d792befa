"""The walks of built-in families, of which more is known than their steps."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from mexstat.constructions.least_sizes import least_size_by_sum
from mexstat.constructions.walks import SampledWalks
from mexstat.constructions.walks.steps import Rules, Step
from mexstat.model.condition import Condition
from mexstat.protocol.formulas import Formulas
from mexstat.protocol.sampler import Sampler, Samplers
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom


def step_labels(steps: list[Any], random: Random) -> Any:
    """Return the tuple of the steps' labels. For most built-in walks that is the object."""
    return tuple(step.label for step in steps)


@dataclass(eq=False)
class KnownWalk(SampledWalks):
    """A walk with a bound on its weights, and perhaps a formula for G_T and a quick sampler."""

    walk: Rules
    least: Callable[[Sequence[int]], float] = least_size_by_sum
    # A uniform object among those that the steps stand for.
    build: Callable[[list[Step], Random], Any] = step_labels
    # G_T from T and a SymPy symbol.
    series: Callable[[frozenset[int], Any], Any] | None = None
    exponential: bool = False
    # A uniform object of a size with its weights, where that needs no tables.
    shortcut: Callable[[int, ExactRandom], tuple[Any, Iterable[int]]] | None = None

    def rules(self, top: int) -> Rules:
        return self.walk

    def least_size(self, present: Sequence[int]) -> float:
        return self.least(present)

    def most_rungs(self, size: int) -> float:
        return 1 + bisect_right(range(500), False, key=lambda k: self.least(range(1, k + 1)) > size)

    def assemble(self, steps: list[Step], random: ExactRandom) -> Any:
        return self.build(steps, random)

    def samplers(self, size: int, condition: Condition) -> Samplers:
        exact, by_tables = super().samplers(size, condition)
        if (shortcut := self.shortcut) is None:
            return exact, by_tables

        def draw(random: ExactRandom) -> tuple[Any, set[int]]:
            drawn, weights = shortcut(size, random)
            return drawn, set(weights)

        each = Cost(10e-6 + self.bits(size) * 1e-6, self.bits(size) * 200)
        return exact, Sampler(Cost(), each, lambda: draw)

    def formulas(self, condition: Condition) -> Formulas:
        from mexstat.algorithms.given_series import GivenFormulas

        return GivenFormulas(self.series, condition) if self.series else Formulas()
