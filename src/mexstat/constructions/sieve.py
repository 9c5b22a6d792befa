"""The sieve: strike one weight at a time out of the series of all objects.

State: the series of the objects that meet the condition on the weights so far.
Step: divide out the next weight; subtract that if the weight is required.
Cost: one step for each weight, and one pass gives the whole table.
See "Multisets, sets and labelled sets" in docs/methods/counting.md.
"""

from abc import abstractmethod
from collections.abc import Iterator
from operator import sub
from typing import Generic, TypeVar

from mexstat.algorithms.by_conditions import ByConditions
from mexstat.model.condition import Condition
from mexstat.protocol.request import Column
from mexstat.runtime.cost import Cost
from mexstat.runtime.progress import tracked

Entry = TypeVar("Entry")


class Sieve(ByConditions, Generic[Entry]):
    """An algorithm that starts from all objects, and requires or forbids each weight in turn.

    The state has one entry for each size and depends linearly on the set of objects left, so
    requiring a weight is a subtraction: all objects minus those that lack it.
    """

    name = "one weight at a time"

    @abstractmethod
    def initial_state(self, size: int) -> list[Entry]:
        """Return the state of all objects up to `size`."""

    @abstractmethod
    def without_weight(self, state: list[Entry], weight: int) -> list[Entry]:
        """Return the state of those objects that have no piece of this weight."""

    @abstractmethod
    def counts_from_state(self, state: list[Entry], sizes: range) -> Column:
        """Return the counts that a state stands for."""

    @abstractmethod
    def sweep_cost(self, sizes: range, weights: int, readings: int) -> Cost:
        """Estimate the cost of `weights` sieve steps and `readings` readings of the counts."""

    def with_weight(self, state: list[Entry], weight: int) -> list[Entry]:
        """Return the state of those objects that have a piece of this weight."""
        return list(map(sub, state, self.without_weight(state, weight)))

    def count_where(self, sizes: range, condition: Condition) -> Column:
        state = self.initial_state(sizes[-1])
        for weight, required in tracked(
            condition.requirements(), condition.weight_count, exponent=0.6
        ):
            state = (
                self.with_weight(state, weight) if required else self.without_weight(state, weight)
            )
        return self.counts_from_state(state, sizes)

    def count_by_mex(self, sizes: range, rungs: range) -> Iterator[Column]:
        state = self.initial_state(sizes[-1])
        for rung in tracked(rungs, len(rungs), exponent=0.6):
            missing = self.without_weight(state, rung)
            yield self.counts_from_state(missing, sizes)
            state = list(map(sub, state, missing))
            if not any(state):
                return
        yield self.counts_from_state(state, sizes)

    def condition_cost(self, sizes: range, condition: Condition) -> Cost:
        return self.sweep_cost(sizes, condition.weight_count, 1)

    def by_mex_cost(self, sizes: range, rungs: range) -> Cost:
        return self.sweep_cost(sizes, len(rungs), len(rungs) + 1)


class CountSieve(Sieve[int]):
    """A sieve whose state is simply the counts."""

    is_division_free = True

    def counts_from_state(self, state: list[int], sizes: range) -> Column:
        return state[sizes.start :]
