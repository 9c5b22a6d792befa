"""Which objects a request is about, and the statistic that tells them apart."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from mexstat.model.condition import Condition
from mexstat.model.ladder import Ladder
from mexstat.model.number_sets import is_endless
from mexstat.model.statistics import NO_STATISTIC, BaseStatistic
from mexstat.model.statistics.base import ValueCondition


@dataclass(frozen=True)
class Selection:
    """The objects that meet `condition`, and on which the statistic has one of `values`."""

    condition: Condition = field(default_factory=Condition)
    statistic: BaseStatistic = NO_STATISTIC
    ladder: Ladder = field(default_factory=Ladder)
    # Ascending. None takes every value.
    values: Sequence[int] | None = None

    @property
    def scale(self) -> Ladder:
        """The values that the statistic can take."""
        return self.statistic.scale(self.ladder)

    @property
    def largest_value(self) -> int | None:
        """The largest value that is wanted, if there is one."""
        return None if self.values is None or is_endless(self.values) else self.values[-1]

    @property
    def is_by_mex(self) -> bool:
        """Whether the statistic declares its value to be the first absent rung."""
        return self.statistic.first_rung_below == 1

    def wants(self, value: int) -> bool:
        return self.values is None or value in self.values

    def value_of(self, weights: Collection[int]) -> int | None:
        """Return the value, by its definition, on a selected object with these weights."""
        condition = self.condition
        if (condition.present or condition.absent) and not condition.holds(frozenset(weights)):
            return None
        value = self.statistic.of(weights, self.ladder)
        return value if self.values is None or value in self.values else None

    def conditions(self, may_merge: bool) -> list[ValueCondition] | None:
        """Return the selection as a few disjoint conditions, if the statistic declares them.

        With `may_merge`, one condition may stand for all values from its own on.
        """
        return _conditions(self, may_merge)


@lru_cache(maxsize=8)
def _conditions(selection: Selection, may_merge: bool) -> list[ValueCondition] | None:
    ladder, base, values = selection.ladder, selection.condition, selection.values
    return selection.statistic.conditions(ladder, base, values, may_merge)
