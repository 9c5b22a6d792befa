"""The interface of a construction: a way to put objects together from pieces, with all
known of it.
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from mexstat.asymptotics.laws import Law
from mexstat.expressions.forms import Form
from mexstat.model.condition import Condition
from mexstat.model.errors import UnsupportedError
from mexstat.model.selection import Selection
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.bounds import Bounds
from mexstat.protocol.request import Request
from mexstat.protocol.sampler import Sampler, Samplers
from mexstat.protocol.sweep import Sweep
from mexstat.runtime.cost import Cost
from mexstat.runtime.extrapolation import GrowthEstimate
from mexstat.series.recurrence import LinearRecurrence

if TYPE_CHECKING:
    from mexstat.asymptotics.leading_terms import Growth


# No formula walks a longer list of weights, or expands a series to a higher weight.
MOST_LISTED = 10_000

T = TypeVar("T")
# Stored pickles look for it here, by this name.
GrowthProbe = GrowthEstimate


class NotOfferedError(UnsupportedError):
    """Raised in place of a formula, with any reason as a clause. The engine adds the way out."""


@dataclass(frozen=True)
class LazyFormula(Generic[T]):
    """A formula that is built only on demand, with an estimate of its length in characters."""

    name: str
    length: float
    build: Callable[[str], T]
    # Whether it is worth showing beside the first form when no form is named.
    shown: bool = True
    # Work that its length does not reflect.
    work: Cost = Cost()  # noqa: RUF009  # Immutable.


# The forms of one formula, the default first.
LazyForms = Sequence[LazyFormula[Form]]


class OwnObjects(Protocol):
    """The objects of a construction that can list, read and weigh them without a user's help.

    They may also have `write` and `pieces`, as in a definition.
    """

    def objects(self, size: int) -> Iterator[Any]: ...
    def weights(self, obj: Any) -> Sequence[int]: ...
    def size(self, obj: Any) -> int: ...
    def read(self, value: Any) -> Any: ...


class SumFormulas(Protocol):
    """The formulas for one request, as those of `Construction` are for a condition."""

    @property
    def least_size(self) -> int: ...
    def generating_functions(self) -> LazyForms: ...
    def closed_forms(self) -> LazyForms: ...
    def leading_term(self) -> "Growth | None": ...


class Construction(Bounds):
    """A way to put objects together from pieces. It must count; all else is offered or left out."""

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
    # Whether its formulas take a condition with endlessly many absent weights.
    takes_endless = False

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
        """Return its own algorithms. Listing and the general sweeps are added to them."""

    def may_have(self, weight: int) -> bool:
        """Whether a piece might have this weight. False proves that none has."""
        return self.least_size((weight,)) < math.inf

    def piece_bits(self, weight: int) -> float:
        """Bound the length of the numbers of pieces that a formula needs, up to this weight."""
        return 0

    def own_objects(self) -> OwnObjects | None:
        """Return its own objects, if it can list and read what its samplers give."""
        return None

    def samplers(self, size: int, condition: Condition) -> Samplers | None:
        """Return the samplers for the objects of one size that meet a condition, if it has any."""
        return None

    def sweep(self, size: int) -> Sweep | None:
        """Return its sweep up to this size, if it has one. That gives every statistic, with
        samples.
        """
        return None

    def sampler_by_value(self, size: int, selection: Selection) -> Sampler[Any] | None:
        """Return a sampler for any selection, if it has one but no sweep."""
        return None

    @property
    def guess(self) -> str:
        """Why its formulas are only guessed, to follow 'because'. Empty if they are derived."""
        return ""

    def generating_functions(self, condition: Condition) -> LazyForms:
        """Return the forms of the generating function. The engine expands and checks each."""
        return ()

    def closed_forms(self, condition: Condition) -> LazyForms:
        """Return the forms of a formula in n for the count of size n."""
        return ()

    def closed_from(self, condition: Condition) -> int:
        """Return the size from which the closed forms hold."""
        return 0

    def recurrence(self, condition: Condition) -> LazyFormula[LinearRecurrence] | None:
        """Return a derived recurrence, or None to have the engine guess one."""
        return None

    def term_recurrence(self, forbidden: Sequence[int]) -> LazyFormula[LinearRecurrence] | None:
        """Return a derived recurrence for one G_T, where `recurrence` has none for their sum."""
        return None

    def leading_term(self, condition: Condition) -> "Growth | None":
        """Return the leading asymptotic term, if it is known by more than a rational series."""
        return None

    def sum_formulas(self, request: Request) -> SumFormulas | None:
        """Return the formulas for a request that is no sum of a few conditions, if it has any."""
        return None

    def limit_law(self, size: int, rungs: range) -> Law | None:
        """Return the limit law of the mex on these positive rungs, for a plot, if one is known."""
        return None
