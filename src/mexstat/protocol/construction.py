"""The interface of a construction: a way to put objects together from pieces."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, Protocol

from mexstat.asymptotics.boltzmann import Absence, NoLawError
from mexstat.model.condition import Condition
from mexstat.model.selection import Selection
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.bounds import Bounds
from mexstat.protocol.formulas import Formulas, NotOfferedError
from mexstat.protocol.request import Request
from mexstat.protocol.sampler import Sampler, Samplers
from mexstat.protocol.sweep import Sweep
from mexstat.runtime.extrapolation import GrowthEstimate

# No formula walks a longer list of weights, or expands a series to a higher weight.
MOST_LISTED = 10_000

# Stored pickles look for it here, by this name.
GrowthProbe = GrowthEstimate


class ObjectOperations(Protocol):
    """A construction's own functions to list, read and weigh its objects.

    An implementation may also have `write` and `pieces`, which `Structure` documents.
    """

    def objects(self, size: int) -> Iterator[Any]: ...
    def weights(self, obj: Any) -> Sequence[int]: ...
    def size(self, obj: Any) -> int: ...
    def read(self, value: Any) -> Any: ...


class Construction(Bounds):
    """A way to put objects together from pieces. Only its abstract methods are required."""

    name: str
    # Whether its generating functions divide the count of size n by n!.
    exponential = False
    # Whether every object above size 0 has a piece of weight 0.
    needs_zero = False
    # Whether one of its algorithms gives the whole table of the mex in polynomial time.
    has_polynomial_tables = True
    # Whether its series diverge, so that closed forms stand in for them.
    diverges = False
    # Whether its counts are read off its series, so that they cannot check them.
    counts_by_series = False
    # Whether its formulas take a condition with infinitely many absent weights.
    takes_infinite = False
    # How many times longer than a tuple one of its objects takes to list.
    listing_slowness = 1

    def __getstate__(self) -> dict[str, Any]:
        return self._without_caches(vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Take a pickled state. Earlier releases stored their caches too."""
        vars(self).update(self._without_caches(state))

    @classmethod
    def _without_caches(cls, state: dict[str, Any]) -> dict[str, Any]:
        derived = cached_property, property
        return {k: v for k, v in state.items() if not isinstance(getattr(cls, k, None), derived)}

    @abstractmethod
    def algorithms(self) -> Sequence[Algorithm]:
        """Return this construction's algorithms. The engine adds general ones, like listing."""

    def may_have(self, weight: int) -> bool:
        """Whether a piece might have this weight. False proves that none has."""
        return self.least_size((weight,)) < math.inf

    def piece_bits(self, weight: int) -> float:
        """Bound the bit length of the number of kinds of piece of each weight up to this one."""
        return 0

    def own_objects(self) -> ObjectOperations | None:
        """Return the functions that list, read and weigh its objects, or None if it has none."""
        return None

    def samplers(self, size: int, condition: Condition) -> Samplers | None:
        """Return the samplers for the objects of one size that meet a condition, if it has any."""
        return None

    def sweep(self, size: int) -> Sweep | None:
        """Return its sweep up to this size, if it has one, which serves every statistic."""
        return None

    def sampler_by_value(self, size: int, selection: Selection) -> Sampler[Any] | None:
        """Return a sampler for any selection. A construction with a sweep does not need it."""
        return None

    @property
    def guess(self) -> str:
        """Why its formulas are only guessed, as a clause; or "" if they are derived."""
        return ""

    def formulas(self, condition: Condition) -> Formulas:
        """Return the formulas for the objects that meet a condition."""
        return Formulas()

    def sum_formulas(self, request: Request) -> Formulas:
        """Return the formulas for a request that is no finite sum of series G_T."""
        raise NotOfferedError("it cannot be written with finitely many series G_T")

    def absence_model(self, size: int, absent: Sequence[int]) -> Absence:
        """Return each weight's probability of absence, in large objects that lack `absent`."""
        raise NoLawError("its weights are not known to be nearly independent")

    def limit_probability(self, condition: Condition) -> float | None:
        """Return a condition's probability as n tends to infinity, if no `absence_model` does."""
        return None
