"""The interface of a sampler."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom

Drawn = TypeVar("Drawn")


class EmptyClassError(Exception):
    """No object meets the condition. `Structure` words it for the user."""


@dataclass(frozen=True)
class Sampler(Generic[Drawn]):
    """A way to draw uniform objects, with the cost of its tables and of each draw.

    `prepare` builds the tables of counts, and returns the function that draws from them.
    """

    tables: Cost
    each: Cost
    prepare: Callable[[], Callable[[ExactRandom], Drawn]]

    def cost(self, count: int) -> Cost:
        """Estimate the cost of building the tables and then drawing `count` objects."""
        return self.tables + self.each * count


# Draws from a wider class, each with its weights.
WiderSampler = Sampler[tuple[Any, set[int]]]
# The exact plan, and any shortcut to try first.
Samplers = tuple[Sampler[Any], WiderSampler | None]
