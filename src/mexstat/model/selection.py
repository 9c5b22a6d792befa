"""Which objects a request is about, and the statistic that tells them apart."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from mexstat.model.condition import Condition
from mexstat.model.ladder import Ladder
from mexstat.model.number_sets import is_infinite
from mexstat.model.statistics import NO_STATISTIC, BaseStatistic
from mexstat.model.statistics.base import MOST_CONDITIONS, ValueCondition


class Filter(NamedTuple):
    """A further statistic, and the ascending values that it must have."""

    statistic: BaseStatistic
    values: Sequence[int]


@dataclass(frozen=True)
class Selection:
    """The objects that meet `condition` and the filters, and whose statistic is in `values`."""

    condition: Condition = field(default_factory=Condition)
    statistic: BaseStatistic = NO_STATISTIC
    ladder: Ladder = field(default_factory=Ladder)
    # Ascending. None takes every value.
    values: Sequence[int] | None = None
    where: tuple[Filter, ...] = ()

    @property
    def scale(self) -> Ladder:
        """The values that the statistic can take."""
        return self.statistic.scale(self.ladder)

    @property
    def largest_value(self) -> int | None:
        """The largest value that is wanted, if there is one."""
        return None if self.values is None or is_infinite(self.values) else self.values[-1]

    @property
    def is_by_mex(self) -> bool:
        """Whether the statistic is the mex, and there is no filter."""
        return self.statistic.first_rung_below == 1 and not self.where

    @property
    def filter_selections(self) -> list["Selection"]:
        """One selection for each filter, with that filter's statistic and values."""
        return [Selection(self.condition, one, self.ladder, values) for one, values in self.where]

    @property
    def statistics(self) -> list[BaseStatistic]:
        """The statistic, and those of the filters."""
        return [self.statistic, *(one.statistic for one in self.where)]

    @property
    def needs_object(self) -> bool:
        """Whether some statistic needs the object itself, and not only its weights."""
        return any(statistic.needs_object for statistic in self.statistics)

    def wants(self, value: int) -> bool:
        return self.values is None or value in self.values

    def value_of(self, weights: Collection[int], obj: Any = None) -> int | None:
        """Return the statistic of an object with these weights, or None if it is not selected."""
        condition = self.condition
        if (condition.present or condition.absent) and not condition.holds(frozenset(weights)):
            return None
        for statistic, values in self.where:
            if statistic.on(obj, weights, self.ladder) not in values:
                return None
        value = self.statistic.on(obj, weights, self.ladder)
        return value if self.values is None or value in self.values else None

    def conditions(self, may_merge: bool) -> list[ValueCondition] | None:
        """Return the selection as a few disjoint conditions, if the statistic declares them.

        With `may_merge`, one condition may cover a value v and all values above v.
        """
        return _conditions(self, may_merge)


@lru_cache(maxsize=8)
def _conditions(selection: Selection, may_merge: bool) -> list[ValueCondition] | None:
    stages = [
        *((*one, True) for one in selection.where),
        (selection.statistic, selection.values, may_merge),
    ]
    found = [(0, selection.condition)]
    for statistic, values, is_merged in stages:
        earlier, found = found, []
        for _, base in earlier:
            more = statistic.conditions(selection.ladder, base, values, is_merged)
            if more is None or len(found := found + more) > MOST_CONDITIONS:
                return None
    return found
