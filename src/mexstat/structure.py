"""Structure, the one public abstraction: a family of objects made of weighted pieces."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from random import Random
from typing import Any, TypedDict, TypeVar, Unpack

from mexstat.engine import objects, planning
from mexstat.engine.definition import Definition, Parts
from mexstat.engine.listing import Listing
from mexstat.engine.planning import AUTO, ColumnRequest, Request, TableRequest
from mexstat.engine.problem import Problem
from mexstat.engine.verification import Verification, verify
from mexstat.formulas.results import Asymptotics, ClosedForm, GeneratingFunction, Recurrence
from mexstat.model.condition import BEYOND_REACH, Condition
from mexstat.model.containers import snapshot
from mexstat.model.errors import InputError, TooLargeError
from mexstat.model.integers import brief, whole_number
from mexstat.model.ladder import Ladder
from mexstat.model.names import unknown_name
from mexstat.model.results import Counts, Distribution, Question, Subject, Table
from mexstat.protocol.plans import EmptyClassError
from mexstat.protocol.route import METHODS
from mexstat.runtime import parallel
from mexstat.runtime.limits import MAX_SIZE
from mexstat.series.ring import Ring

Answer = TypeVar("Answer")


class Selection(TypedDict, total=False):
    """The keywords that select objects besides `mex`, and `force`; see `Structure`."""

    present: Iterable[int] | None
    absent: Iterable[int] | None
    start: int
    step: int
    force: bool


class Structure:
    """A family of objects, each made of weighted pieces.

    Define one in any of three ways, or in several, which `verify` then compares:

    objects(n), weights(obj)   the objects of size n, and the weight of each piece of one
    avoiding(T, x)             G_T as a SymPy expression, with `exponential` if it is; or
                               avoiding_counts(T, n), its counts for the sizes 0..n
    construction               such as SequenceOf(pieces)

    docs/own-structures.md describes the other parts, which are all optional.

    >>> from mexstat import SequenceOf
    >>> odd = Structure("odd-compositions", construction=SequenceOf(lambda part: part % 2))
    >>> odd.sequence(8, mex=3, step=2)
    [0, 1, 1, 1, 1, 1, 3, 4, 7]

    The counting methods share these arguments:

    mex              count the objects with this mex
    present, absent  instead of a mex: weights that must all occur, and weights that must not
    start, step      the mex climbs start, start + step, ... in place of 1, 2, 3, ...
    method           "auto", "listing", "inclusion-exclusion" or "polynomial"
    force            run even if the estimate of time or memory is over the limit
    modulus          give residues modulo this number
    executor         a concurrent.futures.Executor for listing and inclusion-exclusion
    """

    name: str
    _wording: tuple[str, str] | None = None

    def __init__(
        self,
        name: str,
        *,
        size_name: str = "size",
        weight_name: str = "weight",
        **parts: Unpack[Parts],
    ) -> None:
        if unknown := parts.keys() - Parts.__annotations__.keys():
            raise unknown_name(min(unknown), Parts.__annotations__, "part of a definition")
        self._definition = Definition(name, **parts)
        self.name, self.size_name, self.weight_name = name, str(size_name), str(weight_name)

    def __repr__(self) -> str:
        return f"<Structure {self.name}, weighted by {self.weight_name}>"

    @property
    def methods(self) -> tuple[str, ...]:
        """The names of the methods that apply."""
        offered = {route.method for route in self._definition.routes}
        return tuple(method for method in METHODS if method in offered)

    def objects(
        self, n: int, mex: int | None = None, **selection: Unpack[Selection]
    ) -> Iterator[Any]:
        """Yield the objects of size n, one at a time: all, or those selected as in `count`.

        >>> from mexstat import Partitions
        >>> list(Partitions().objects(4, mex=2))
        [(3, 1), (1, 1, 1, 1)]
        """
        problem = self._problem(mex, **selection)
        return objects.matching(self._definition, _size(n), problem.condition, problem.force)

    def sample(
        self,
        n: int,
        mex: int | None = None,
        *,
        count: int = 1,
        seed: int | None = None,
        **selection: Unpack[Selection],
    ) -> list[Any]:
        """Draw `count` objects of size n, independently and exactly uniformly among those selected.

        >>> from mexstat import DyckPaths
        >>> [DyckPaths().mex(path) for path in DyckPaths().sample(100, mex=45, count=2)]
        [45, 45]
        """
        problem, size = self._problem(mex, **selection), _size(n)
        number = whole_number(count, "The number of samples", least=1)
        random = Random(None if seed is None else whole_number(seed, "The seed"))
        try:
            return objects.sample(
                self._definition, size, problem.condition, number, random, problem.force
            )
        except EmptyClassError:
            raise InputError(
                f"There are no {problem.question} of size {size}; "
                "the distribution shows what occurs."
            ) from None

    def parse(self, value: Any) -> Any:
        """Check an object, or read it from text, and return it in its standard form.

        >>> from mexstat import SetPartitions
        >>> SetPartitions().parse("2|13")
        ((1, 3), (2,))
        """
        if self._definition.read or not isinstance(value, str):
            return self._checked(value)
        return objects.find(self._definition, value)[0]

    def to_text(self, obj: Any) -> str:
        """Write an object on one line, in a notation that `parse` reads."""
        return objects.to_text(self._definition, self._checked(obj))

    def size(self, obj: Any) -> int:
        """Return the size of an object."""
        if self._definition.size:
            return whole_number(self._definition.size(self._checked(obj)), "An object's size")
        return objects.find(self._definition, self.to_text(obj))[1]

    def pieces(self, obj: Any) -> tuple[Any, ...]:
        """Return the pieces of an object.

        >>> from mexstat import DyckPaths
        >>> DyckPaths().pieces("UDUUDD")
        ((1, 1), (4, 2))
        """
        pieces = self._definition.pieces
        return tuple(map(snapshot, pieces(self._checked(obj)))) if pieces else self.weights(obj)

    def weights(self, obj: Any) -> tuple[int, ...]:
        """Return the weight of each piece of an object, in the order of `pieces`."""
        return self._definition.weights_of(self._checked(obj))

    def mex(self, obj: Any, *, start: int = 1, step: int = 1) -> int:
        """Return the least weight on the ladder that no piece of the object has.

        >>> from mexstat import DyckPaths
        >>> DyckPaths().mex("UDUUDD")
        3
        """
        return Ladder(start, step).first_missing(set(self.weights(obj)))

    def count(
        self,
        n: int,
        mex: int | None = None,
        *,
        present: Iterable[int] | None = None,
        absent: Iterable[int] | None = None,
        start: int = 1,
        step: int = 1,
        method: str = AUTO,
        force: bool = False,
        modulus: int | None = None,
        executor: Executor | None = None,
    ) -> int:
        """Count the objects of size n that have the mex, or the weights, or else all of them.

        >>> from mexstat import Compositions
        >>> Compositions().count(21, mex=4)
        414718
        """
        condition = Condition.from_arguments(mex, present, absent, Ladder(start, step))
        (count,) = self._solve(
            ColumnRequest(self._definition.shape, _sizes(n, n), condition, ring=_ring(modulus)),
            method,
            force,
            executor,
        )
        return count

    def sequence(
        self,
        n: int,
        mex: int | None = None,
        *,
        present: Iterable[int] | None = None,
        absent: Iterable[int] | None = None,
        first: int = 0,
        start: int = 1,
        step: int = 1,
        method: str = AUTO,
        force: bool = False,
        modulus: int | None = None,
        executor: Executor | None = None,
    ) -> Counts:
        """Return `count` for each size from `first` to n.

        >>> from mexstat import Compositions
        >>> Compositions().sequence(6, mex=3)
        [0, 0, 0, 2, 3, 7, 11]
        """
        condition = Condition.from_arguments(mex, present, absent, Ladder(start, step))
        request = ColumnRequest(
            self._definition.shape, _sizes(first, n), condition, ring=_ring(modulus)
        )
        return self._solve(request, method, force, executor)

    def table(
        self,
        n: int,
        max_mex: int | None = None,
        *,
        first: int = 0,
        start: int = 1,
        step: int = 1,
        method: str = AUTO,
        force: bool = False,
        modulus: int | None = None,
        executor: Executor | None = None,
    ) -> Table:
        """Count the objects of each size from `first` to n by mex, up to any `max_mex`.

        >>> from mexstat import DyckPaths
        >>> DyckPaths().table(30)[7, 4]
        83
        """
        ladder, width = Ladder(start, step), BEYOND_REACH
        if max_mex is not None:
            max_mex = whole_number(max_mex, "The largest mex", least=ladder.start)
            width = (max_mex - ladder.start) // ladder.step + 1
        request = TableRequest(
            self._definition.shape, _sizes(first, n), ladder, width, ring=_ring(modulus)
        )
        columns = self._solve(request, method, force, executor)
        return request.table(self._subject(ladder), columns, max_mex)

    def distribution(
        self,
        n: int,
        *,
        start: int = 1,
        step: int = 1,
        method: str = AUTO,
        force: bool = False,
        executor: Executor | None = None,
    ) -> Distribution:
        """Count the objects of size n by mex, with the exact total, mean and variance.

        >>> from mexstat import DyckPaths
        >>> DyckPaths().distribution(3).mean
        Fraction(2, 1)
        """
        ladder = Ladder(start, step)
        request = TableRequest(self._definition.shape, _sizes(n, n), ladder)
        counts = Counts(count for (count,) in self._solve(request, method, force, executor))
        return Distribution(self._subject(ladder), request.sizes[0], counts)

    def verify(
        self,
        n: int,
        *,
        start: int = 1,
        step: int = 1,
        method: str = AUTO,
        seconds: float | None = None,
        force: bool = False,
        executor: Executor | None = None,
    ) -> Verification:
        """Compute the table up to size n by every algorithm, and compare them and the totals.

        Each algorithm goes as far as it can in an estimated `seconds` (by default 3, and 60 for
        the quickest), or to size n with `force`. A named `method` is compared with listing alone.

        >>> from mexstat import PlaneTrees
        >>> PlaneTrees().verify(8).ok
        True
        """
        ladder, routes = Ladder(start, step), self._definition.routes
        chosen = planning.routes_of(method, routes, self.name)
        routes = [route for route in routes if route in chosen or isinstance(route, Listing)]
        request = TableRequest(self._definition.shape, _sizes(0, n), ladder)
        with parallel.using(executor):
            return verify(
                self._subject(ladder), request, routes, self._definition.total, seconds, force
            )

    def generating_function(
        self,
        mex: int | None = None,
        *,
        form: str | None = None,
        **selection: Unpack[Selection],
    ) -> GeneratingFunction | ClosedForm:
        """Derive the generating function, in every useful form or in the one named.

        Each form is expanded and compared with the counts. Where the series diverges, the result
        is the closed form of its coefficients.

        >>> from mexstat import Compositions
        >>> Compositions().generating_function(mex=1).format("pari")
        '(1 - x)/(1 - x - x^2)'
        """
        problem = self._problem(mex, **selection).simplified()
        from mexstat.engine.generating import generating_function

        return generating_function(problem, form)

    def formula(
        self,
        mex: int | None = None,
        *,
        form: str | None = None,
        **selection: Unpack[Selection],
    ) -> ClosedForm:
        """Give a closed form for the count of size n, which can be called with a size.

        >>> from mexstat import InversionSequences
        >>> InversionSequences().formula(mex=3)(5)
        38
        """
        problem = self._problem(mex, **selection).simplified()
        from mexstat.engine.closed_forms import closed_form

        return closed_form(problem, form)

    def recurrence(
        self,
        mex: int | None = None,
        *,
        terms: int | None = None,
        **selection: Unpack[Selection],
    ) -> Recurrence:
        """Derive a linear recurrence, or else guess one from `terms` counts (by default 300).

        >>> from mexstat import Compositions
        >>> Compositions().recurrence(mex=1).coefficients
        ((1,), (-1,), (-1,))
        """
        problem = self._problem(mex, **selection).simplified()
        from mexstat.engine.recurrences import recurrence

        return recurrence(problem, terms)

    def asymptotics(
        self,
        mex: int | None = None,
        *,
        digits: int | None = None,
        **selection: Unpack[Selection],
    ) -> Asymptotics:
        """Give the leading term of the counts, with `digits` certified digits (by default 20).

        >>> from mexstat import DyckPaths
        >>> DyckPaths().asymptotics(mex=2).limit
        Fraction(57, 484)
        """
        problem = self._problem(mex, **selection).simplified()
        from mexstat.engine.asymptotics import asymptotics

        return asymptotics(problem, digits)

    def _problem(
        self,
        mex: int | None,
        present: Iterable[int] | None = None,
        absent: Iterable[int] | None = None,
        start: int = 1,
        step: int = 1,
        force: bool = False,
    ) -> Problem:
        ladder = Ladder(start, step)
        condition = Condition.from_arguments(mex, present, absent, ladder)
        subject = self._subject(ladder)
        if mex is None:
            question = Question(subject, None, condition.present, condition.absent)
        else:
            question = Question(subject, condition.absent[0])
        parts = self._definition
        given = (parts.avoiding, parts.exponential) if parts.avoiding else None
        return Problem(question, parts.shape, parts.routes, condition, force, given)

    def _checked(self, obj: Any) -> Any:
        return self._definition.read(obj) if self._definition.read else obj

    def _subject(self, ladder: Ladder) -> Subject:
        return Subject(self.name, self.weight_name, ladder, self.size_name, wording=self._wording)

    def _solve(
        self, request: Request[Answer], method: str, force: bool, executor: Executor | None
    ) -> Answer:
        with parallel.using(executor):
            return planning.solve(request, self._definition.routes, method, force, self.name)


def _size(n: int) -> int:
    size = whole_number(n, "The size")
    if size > MAX_SIZE:
        raise TooLargeError(f"The size {brief(size)} is beyond every method; stay within 10^18.")
    return size


def _sizes(first: int, last: int) -> range:
    last, first = _size(last), whole_number(first, "The first size")
    if first > last:
        raise InputError(f"The first size {brief(first)} is above the last, {last}; lower first=.")
    return range(first, last + 1)


def _ring(modulus: int | None) -> Ring:
    return Ring(None if modulus is None else whole_number(modulus, "The modulus", least=2))
