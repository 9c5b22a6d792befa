"""The parts that define a structure, checked once, and the algorithms that they allow."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from random import Random
from typing import Annotated, Any, TypedDict

from mexstat.algorithms.given_counts import GivenConstruction, GivenSeries
from mexstat.algorithms.inclusion_exclusion import Forbidden
from mexstat.algorithms.listing import (
    Lister,
    Listing,
    Shard,
    WeightFunction,
    objects_of,
    weights_of,
)
from mexstat.algorithms.no_construction import NoConstruction
from mexstat.algorithms.sweeps import SweepInIntegers, SweepModuloPrimes
from mexstat.model.containers import is_collection, snapshot
from mexstat.model.declarations import library_keyword
from mexstat.model.errors import DefinitionError, UnsupportedError
from mexstat.model.integers import Integer, as_integer, brief
from mexstat.protocol.algorithm import Algorithm
from mexstat.protocol.construction import Construction


class DefinitionParts(TypedDict, total=False):
    """The keywords with which `Structure` takes a definition."""

    objects: Annotated[
        Lister, library_keyword("objects(n) gives the objects of size n, each once.")
    ]
    shard: Annotated[
        Shard,
        library_keyword(
            "shard(n, index, count) gives one of so many shares of them, for many cores."
        ),
    ]
    weights: Annotated[
        WeightFunction, library_keyword("weights(obj) gives an integer for each piece.")
    ]
    pieces: Annotated[
        Callable[[Any], Iterable[Any]],
        library_keyword(
            "pieces(obj) gives the pieces in that order; by default they are the weights."
        ),
    ]
    avoiding: Annotated[
        Callable[[frozenset[int], Any], Any],
        library_keyword(
            "avoiding(T, x) gives, in SymPy, the series G_T of the objects with no weight in T."
        ),
    ]
    exponential: Annotated[
        bool, library_keyword("Whether that series divides each count by n!.", False)
    ]
    avoiding_counts: Annotated[
        Callable[[frozenset[int], int], Iterable[int]],
        library_keyword(
            "In place of avoiding: avoiding_counts(T, n) gives the counts of the sizes 0..n."
        ),
    ]
    construction: Annotated[
        Construction,
        library_keyword("How the pieces are put together, such as SequenceOf() or a WalkOf."),
    ]
    total: Annotated[
        Callable[[int], Integer],
        library_keyword("total(n) gives the number of objects, for verify."),
    ]
    size: Annotated[Callable[[Any], int], library_keyword("size(obj) gives the size of an object.")]
    read: Annotated[
        Callable[[Any], Any],
        library_keyword("read(value) gives a checked object from text or a value."),
    ]
    write: Annotated[
        Callable[[Any], str], library_keyword("write(obj) gives its text; by default str.")
    ]
    build: Annotated[
        Callable[[Any, Random], Any],
        library_keyword(
            "build(pieces, random) makes a sampled object from its pieces, each with a weight, a "
            "uniform kind from 0, and its labels. A tree's are its vertices in preorder, and a "
            "walk gives its labels."
        ),
    ]


_OWN_PARTS = ("objects", "weights", "size", "read", "write", "pieces")


def as_drawn(obj: Any, random: Random) -> Any:
    """Return a sampled object as it is, for a construction that draws the objects themselves."""
    return obj


def _list_built(build: Callable[[Any, Random], Any], objects: Lister, size: int) -> Iterator[Any]:
    return (build(obj, Random(0)) for obj in objects(size))


@dataclass(frozen=True, eq=False)
class Definition:
    """The parts that define a structure. `Structure` gives the meaning of each."""

    name: str
    objects: Lister | None = None
    shard: Shard | None = None
    weights: WeightFunction | None = None
    pieces: Callable[[Any], Iterable[Any]] | None = None
    avoiding: Callable[[frozenset[int], Any], Any] | None = None
    exponential: bool = False
    avoiding_counts: Callable[[frozenset[int], int], Iterable[int]] | None = None
    construction: Construction | None = None
    total: Callable[[int], Integer] | None = None
    size: Callable[[Any], int] | None = None
    read: Callable[[Any], Any] | None = None
    write: Callable[[Any], str] | None = None
    build: Callable[[Any, Random], Any] | None = None
    # For a built-in family without a construction, as `Construction.least_size`.
    least_size: Callable[[Sequence[int]], float] | None = None
    # Algorithms that a built-in family has from the literature.
    published: Sequence[Algorithm] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise DefinitionError(f"A structure's name must be text, not {brief(self.name)}.")
        for field in fields(self):
            part = getattr(self, field.name)
            is_function = field.name not in ("name", "exponential", "construction", "published")
            if is_function and part is not None and not callable(part):
                raise DefinitionError(f"{field.name}= must be a function, not {brief(part)}.")
        for is_wrong, message in (
            (
                not isinstance(self.construction, Construction | None),
                "construction= must be a construction, such as SequenceOf()",
            ),
            (self.objects and not self.weights, "objects= needs weights= beside it"),
            (self.shard and not self.objects, "shard= needs objects= beside it"),
            (self.pieces and not self.weights, "pieces= needs weights= beside it"),
            (
                self.avoiding and self.avoiding_counts,
                "give avoiding= or avoiding_counts=, not both",
            ),
            (self.exponential and not self.avoiding, "exponential= only describes avoiding="),
            (self.build and not self.construction, "build= needs a construction"),
            (
                not (self.objects or self.avoiding or self.avoiding_counts or self.construction),
                "give objects= and weights=, or avoiding=, or construction=",
            ),
        ):
            if is_wrong:
                raise DefinitionError(f"To define {self.name}, {message}.")

    @classmethod
    def of(cls, name: str, parts: DefinitionParts) -> "Definition":
        """Return the definition, taking any missing functions for objects from the construction."""
        given = cls(name, **parts)
        if given.objects or not (own := given.effective_construction.own_objects()):
            return given
        if (build := given.build) is None:
            keys = _OWN_PARTS[:-1] if given.weights else _OWN_PARTS
            filled: Any = {key: getattr(given, key) or getattr(own, key, None) for key in keys}
            return replace(given, build=as_drawn, **filled)
        if given.weights:
            return replace(given, objects=partial(_list_built, build, own.objects))
        return given

    @cached_property
    def without_build(self) -> "Definition":
        """The definition to list objects from: without `build`, if the construction lists them."""
        if self.objects or not self.construction or not self.construction.own_objects():
            return self
        return Definition.of(self.name, {"construction": self.construction})

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @cached_property
    def _given_series(self) -> GivenSeries | None:
        return GivenSeries(self._given_counts) if self.avoiding or self.avoiding_counts else None

    @cached_property
    def listing(self) -> Listing | None:
        """The algorithm that lists, if there are objects and weights."""
        if not (self.objects and self.weights):
            return None if self.without_build is self else self.without_build.listing
        known = self.construction or self._given_series
        slowness = self.construction.listing_slowness if self.construction else 1
        return Listing(
            self.objects, self.weights, known.bits if known else None, self.shard, slowness
        )

    @cached_property
    def sweep_algorithms(self) -> tuple[SweepModuloPrimes, SweepInIntegers] | None:
        """The algorithms for any statistic, if the construction has a sweep."""
        sweep: Any = self.effective_construction.sweep
        return (SweepModuloPrimes(sweep), SweepInIntegers(sweep)) if sweep(0) else None

    @cached_property
    def algorithms(self) -> Sequence[Algorithm]:
        """Every way in which the parts of the definition can count."""
        general: list[Algorithm | None] = [
            self.listing,
            self._given_series,
            *(self.sweep_algorithms or ()),
        ]
        return [*filter(None, general), *self.effective_construction.algorithms(), *self.published]

    @cached_property
    def given_formula(self) -> Construction | None:
        """The user's formula for G_T as a construction, if there is one."""
        if self._given_series and self.avoiding:
            return GivenConstruction(self._given_series, self.avoiding, self.exponential)
        return None

    @cached_property
    def effective_construction(self) -> Construction:
        """The definition's construction, or a substitute if it has none."""
        if self.construction:
            return self.construction
        if self.given_formula:
            return self.given_formula
        if self._given_series:
            return NoConstruction(self._given_series.bits, self._given_series.most_rungs)
        assert self.listing
        return NoConstruction(self.listing.bits, least_size=self.least_size)

    def _given_counts(self, forbidden: Forbidden, size: int) -> Sequence[int]:
        where = f"for T = {{{', '.join(map(brief, forbidden))}}}"
        if self.avoiding:
            from mexstat.algorithms.given_series import counts_of_formula

            return counts_of_formula(self.avoiding, forbidden, size, self.exponential, where)
        assert self.avoiding_counts
        given = self.avoiding_counts(frozenset(forbidden), size)
        values = (
            zip(range(size + 1), given, strict=False) if is_collection(given, ordered=True) else ()
        )
        counts = [n for _, value in values if (n := as_integer(value, floats=False)) is not None]
        if len(counts) <= size:
            raise DefinitionError(
                f"avoiding_counts= gave {brief(given)} {where}; "
                f"make it give a list with an integer for each size from 0 to {size}."
            )
        return counts

    def missing_error(self, part: str, purpose: str) -> UnsupportedError:
        """Return the error that says that the definition needs `part` for this purpose."""
        return UnsupportedError(f"{self.name} cannot {purpose}; add {part} to its definition.")

    def objects_of(self, size: int) -> Iterator[Any]:
        if not self.objects:
            raise self.missing_error("objects= and weights=", "list its objects")
        return map(snapshot, objects_of(self.objects, size))

    def weights_of(self, obj: Any) -> tuple[int, ...]:
        if not self.weights:
            raise self.missing_error("weights=", "weigh an object")
        return weights_of(self.weights, obj)
