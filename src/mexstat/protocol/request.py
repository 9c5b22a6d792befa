"""The one kind of request that every algorithm is given."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import add
from typing import Self

from mexstat.model.condition import Condition
from mexstat.model.integers import Integer
from mexstat.model.number_sets import BEYOND_REACH
from mexstat.model.selection import Selection
from mexstat.model.statistics.base import ValueCondition
from mexstat.protocol.bounds import Bounds
from mexstat.series.ring import INTEGERS, Ring

# One number for each of the sizes that are asked for.
Column = Sequence[Integer]
# For a table, the column of each value. For a sum, its one column under the key 0.
Columns = dict[int, Column]
# What one object adds to a sum, from its value.
Score = Callable[[int], int]


@dataclass(frozen=True)
class Power:
    """The function value -> value^k, which a k-th moment adds up."""

    exponent: int

    def __call__(self, value: int) -> int:
        return int(value**self.exponent)


@dataclass(frozen=True)
class Request:
    """A request to count the selected objects of consecutive sizes: by value, or as one sum."""

    bounds: Bounds
    sizes: range
    selection: Selection = field(default_factory=Selection)
    is_table: bool = False
    # Without one, a sum counts each object once.
    score: Score | None = None
    ring: Ring = INTEGERS

    def up_to(self, size: int) -> Self:
        """Return the same request with another last size."""
        return replace(self, sizes=range(min(self.sizes.start, size), size + 1))

    @property
    def is_count(self) -> bool:
        """Whether it only counts objects, so that their values need not be told apart."""
        return not self.is_table and self.score is None

    @property
    def conditions(self) -> list[ValueCondition] | None:
        """The selection as a few disjoint conditions, or None if the statistic cannot give them."""
        return self.selection.conditions(may_merge=self.is_count)

    @cached_property
    def single_condition(self) -> Condition | None:
        """The condition, if the request just counts the objects that meet one; else None."""
        conditions = self.conditions if self.is_count else None
        return conditions[0][1] if conditions and len(conditions) == 1 else None

    @property
    def is_mex_table(self) -> bool:
        """Whether it is the table of all objects by their mex."""
        selection = self.selection
        return self.is_table and selection.is_by_mex and not selection.condition.weight_count

    @property
    def is_condition_or_mex(self) -> bool:
        """Whether it asks for one condition's counts or the table by mex. Any construction can."""
        return self.is_mex_table or self.single_condition is not None

    @cached_property
    def is_void(self) -> bool:
        """Whether the sizes are too small for any selected object."""
        present = (self.single_condition or self.selection.condition).present
        return self.bounds.least_size(present) > self.sizes[-1]

    @cached_property
    def fitting_selection(self) -> Selection:
        """The selection without the absent weights that cannot occur at these sizes."""
        _, condition = self.bounds.feasible_part(self.sizes, self.selection.condition)
        return replace(self.selection, condition=condition)

    @cached_property
    def value_count(self) -> int:
        """The number of the statistic's values up to the largest that is selected."""
        top = self.selection.largest_value
        return (
            BEYOND_REACH
            if top is None
            else min(self.selection.scale.count_up_to(top), BEYOND_REACH)
        )

    @cached_property
    def rungs(self) -> range:
        """The lowest rungs that can all be present in one object, at most `value_count` of them."""
        return self.bounds.fitting_rungs(self.sizes[-1], self.selection.ladder, self.value_count)

    @property
    def score_bits(self) -> float:
        """An estimate of the bit length of the most that one object adds to the sum."""
        if not isinstance(self.score, Power):
            return 0
        index = min(self.sizes[-1] + self.selection.statistic.number, self.value_count) + 2
        return self.score.exponent * math.log2(self.selection.scale.rung(index))

    def to_columns(self, by_value: Iterable[tuple[int, Column]]) -> Columns:
        """Return the answer from (value, counts) pairs: a table, or their weighted sum."""
        columns: Columns = {}
        for value, counts in by_value:
            if not (self.selection.wants(value) and any(counts)):
                continue
            if self.score and (factor := self.score(value)) != 1:
                counts = [factor * count for count in counts]
            if (key := value if self.is_table else 0) in columns:
                counts = list(map(add, columns[key], counts))
            # Converting at once keeps one copy of each count, not two.
            is_plain = isinstance(counts[-1], int) or not self.is_table
            columns[key] = counts if is_plain else list(map(int, counts))
        return columns
