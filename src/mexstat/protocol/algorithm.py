"""The one kind of algorithm: whether it takes a request, at what cost, and the counts."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from mexstat.protocol.request import Columns, Request
from mexstat.runtime.cost import Cost

Owner = TypeVar("Owner")
LISTING = "listing"
INCLUSION_EXCLUSION = "inclusion-exclusion"
POLYNOMIAL = "polynomial"
METHODS = (LISTING, INCLUSION_EXCLUSION, POLYNOMIAL)


class Algorithm(ABC):
    """One way to answer some requests. The engine runs the cheapest that takes a request."""

    # What `method=` calls its kind, and what `verify` calls it.
    method = POLYNOMIAL
    name: str
    # Whether it hands tasks to an executor.
    is_parallel = False
    # Whether its cost is only extrapolated from small sizes, and if so, whether it is safe to try.
    is_extrapolated, may_be_tried = False, True

    @abstractmethod
    def takes(self, request: Request) -> bool:
        """Whether it can answer the request."""

    @abstractmethod
    def cost(self, request: Request) -> Cost:
        """Estimate the cost of `counts` on one core. This must be quick for any sizes."""

    @abstractmethod
    def counts(self, request: Request) -> Columns:
        """Return the columns of counts asked for, perhaps unreduced, and perhaps without 0 ones."""


class AlgorithmOf(Algorithm, Generic[Owner]):
    """An algorithm that holds the construction whose objects it counts."""

    def __init__(self, construction: Owner) -> None:
        self._construction = construction
