"""Structure, the one public abstraction: a family of objects made of weighted pieces."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Annotated, Any, Unpack

from mexstat.engine import objects
from mexstat.engine.countable import Countable
from mexstat.engine.definition import Definition, DefinitionParts
from mexstat.engine.problem import Problem, sizes_between
from mexstat.model import keywords as kw
from mexstat.model.containers import snapshot
from mexstat.model.declarations import library_keyword
from mexstat.model.integers import checked_integer
from mexstat.model.keywords import Keywords
from mexstat.model.ladder import Ladder
from mexstat.model.names import unknown_name
from mexstat.model.question import Question, Subject
from mexstat.model.results import Approximation, Counts, Distribution, Table
from mexstat.model.signatures import documented, with_keywords
from mexstat.model.sketch import Sketch
from mexstat.model.statistics import statistic_named
from mexstat.model.verification import Verification
from mexstat.protocol.algorithm import METHODS
from mexstat.q_series import QSeries
from mexstat.runtime.exact_random import ExactRandom

if TYPE_CHECKING:
    from mexstat.findings.results import (
        Asymptotics,
        ClosedForm,
        Congruences,
        GeneratingFunction,
        ProductForm,
        Recurrence,
        RecurrenceSystem,
    )


@documented
class Structure(Countable):
    """A family of objects, each made of weighted pieces.

    Define one by its `objects` and their `weights`, by the series $G_T$ in `avoiding`, or by a
    `construction`. You may give several, which `verify` then compares. The rest is optional.

    >>> from mexstat import SequenceOf
    >>> odd = Structure("odd-compositions", construction=SequenceOf(lambda part: part % 2))
    >>> odd.sequence(8, mex=3, step=2)
    [0, 1, 1, 1, 1, 1, 3, 4, 7]
    """

    name: str
    # A built-in family has words that define it, and may have a drawing.
    _wording: tuple[str, str] | None = None
    _sketcher: Callable[[Sketch, Any], None] | None = None

    def __init__(
        self,
        name: Annotated[str, library_keyword("What captions and messages call it.")],
        *,
        size_name: Annotated[str, library_keyword("A word for the size.")] = "size",
        weight_name: Annotated[str, library_keyword("A word for the weight.")] = "weight",
        **parts: Unpack[DefinitionParts],
    ) -> None:
        if unknown := parts.keys() - DefinitionParts.__annotations__.keys():
            raise unknown_name(
                min(unknown), DefinitionParts.__annotations__, "part of a definition"
            )
        self._definition = Definition.of(name, parts)
        self.name, self.size_name, self.weight_name = name, str(size_name), str(weight_name)

    def __repr__(self) -> str:
        return f"<Structure {self.name}, weighted by {self.weight_name}>"

    @property
    def methods(self) -> tuple[str, ...]:
        """The names of the methods that apply."""
        offered = {algorithm.method for algorithm in self._definition.algorithms}
        return tuple(method for method in METHODS if method in offered)

    @with_keywords
    def objects(
        self, n: kw.Size, mex: kw.Mex = None, **keywords: Unpack[kw.SelectionKeywords]
    ) -> Iterator[Any]:
        """Yield the objects of size n, one at a time: all, or those selected as in `count`.

        >>> from mexstat import Partitions
        >>> list(Partitions().objects(4, mex=2))
        [(3, 1), (1, 1, 1, 1)]
        """
        with self._problem_context(keywords, mex) as problem:
            return objects.list_selected(self._definition, problem, sizes_between(n, n)[0])

    @with_keywords
    def sample(
        self,
        n: kw.Size,
        mex: kw.Mex = None,
        *,
        count: kw.Count = 1,
        seed: kw.Seed = None,
        **keywords: Unpack[kw.SelectionKeywords],
    ) -> list[Any]:
        """Draw `count` objects of size n, independently and exactly uniformly among those selected.

        >>> from mexstat import DyckPaths
        >>> [DyckPaths().mex(path) for path in DyckPaths().sample(100, mex=45, count=2)]
        [45, 45]
        """
        from mexstat.engine.sampling import sample

        number = checked_integer(count, "The number of samples", least=1)
        random = ExactRandom(None if seed is None else checked_integer(seed, "The seed"))
        with self._problem_context(keywords, mex) as problem:
            return sample(self._definition, problem, sizes_between(n, n)[0], number, random)

    @documented
    def parse(self, value: kw.Object) -> Any:
        """Check an object, or read it from text, and return it in its standard form.

        >>> from mexstat import SetPartitions
        >>> SetPartitions().parse("2|13")
        ((1, 3), (2,))
        """
        if self._definition.read or not isinstance(value, str):
            return self._checked(value)
        return objects.find_by_text(self._definition, value)[0]

    @documented
    def to_text(self, obj: kw.Object) -> str:
        """Write an object on one line, in a notation that `parse` reads.

        >>> from mexstat import Partitions
        >>> Partitions().to_text((3, 1, 1))
        '[3,1,1]'
        """
        return objects.to_text(self._definition, self._checked(obj))

    @documented
    def size(self, obj: kw.Object) -> int:
        """Return the size of an object.

        >>> from mexstat import DyckPaths
        >>> DyckPaths().size("UDUUDD")
        3
        """
        if self._definition.size:
            return checked_integer(self._definition.size(self._checked(obj)), "An object's size")
        return objects.find_by_text(self._definition, self.to_text(obj))[1]

    @documented
    def pieces(self, obj: kw.Object) -> tuple[Any, ...]:
        """Return the pieces of an object.

        >>> from mexstat import DyckPaths
        >>> DyckPaths().pieces("UDUUDD")
        ((1, 1), (4, 2))
        """
        pieces = self._definition.pieces
        return tuple(map(snapshot, pieces(self._checked(obj)))) if pieces else self.weights(obj)

    @documented
    def weights(self, obj: kw.Object) -> tuple[int, ...]:
        """Return the weight of each piece of an object, in the order of `pieces`.

        >>> from mexstat import SetPartitions
        >>> SetPartitions().weights("13|2")
        (2, 1)
        """
        return self._definition.weights_of(self._checked(obj))

    @with_keywords
    def mex(self, obj: kw.Object, **keywords: Unpack[kw.LadderKeywords]) -> int:
        """Return the least weight on the ladder that no piece of the object has.

        >>> from mexstat import DyckPaths
        >>> DyckPaths().mex("UDUUDD")
        3
        """
        return Ladder(**keywords).first_missing(set(self.weights(obj)))

    @with_keywords
    def value(self, obj: kw.Object, **keywords: Unpack[kw.StatisticKeywords]) -> int:
        """Return the value of a statistic on the object.

        >>> from mexstat import Partitions
        >>> Partitions().value([7, 4, 2, 1, 1], statistic="maex")
        6
        """
        ladder = Ladder(keywords["start"], keywords["step"])
        return statistic_named(keywords["statistic"]).on(
            self._checked(obj), self.weights(obj), ladder
        )

    @with_keywords
    def count(self, n: kw.Size, mex: kw.Mex = None, **keywords: Unpack[kw.CountKeywords]) -> int:
        """Count the selected objects of size n, or all of them; or add up their statistic.

        >>> from mexstat import Compositions
        >>> Compositions().count(21, mex=4)
        414718
        """
        return self._count(n, keywords, mex)

    @with_keywords
    def sequence(
        self, n: kw.Size, mex: kw.Mex = None, **keywords: Unpack[kw.SequenceKeywords]
    ) -> Counts:
        """Return `count` for each size from `first` to n.

        >>> from mexstat import Compositions
        >>> Compositions().sequence(6, mex=3)
        [0, 0, 0, 2, 3, 7, 11]
        """
        return self._sequence(n, keywords, mex)

    @with_keywords
    def series(self, mex: kw.Mex = None, **keywords: Unpack[kw.SequenceKeywords]) -> QSeries:
        """Return the generating function of `sequence`; for labelled objects the exponential one.

        >>> from mexstat import Partitions
        >>> (Partitions().series(mex=2) / Partitions().series()).sequence(4)
        [0, 1, 0, -1, 0]
        """
        from mexstat.engine.counted import CountSeries
        from mexstat.qseries.typed import TypedSeries

        counted = CountSeries(self._problem, {**keywords, "mex": mex})
        return QSeries._of(TypedSeries.of(counted))

    @with_keywords
    def table(
        self, n: kw.Size, max_mex: kw.MaxMex = None, **keywords: Unpack[kw.TableKeywords]
    ) -> Table:
        """Count the objects of each size from `first` to n by mex, up to any `max_mex`.

        >>> from mexstat import DyckPaths
        >>> DyckPaths().table(30)[7, 4]
        83
        """
        with self._problem_context(keywords, is_table=True) as problem:
            return problem.table(sizes_between(keywords["first"], n), max_mex)

    @with_keywords
    def distribution(
        self, n: kw.Size, **keywords: Unpack[kw.ApproximationKeywords]
    ) -> Distribution | Approximation:
        """Count the objects of size n by mex, as a `Distribution` with an exact mean and variance.

        With `approximate`, return an `Approximation` in floating point, for sizes up to $10^{18}$.

        >>> from mexstat import DyckPaths
        >>> DyckPaths().distribution(3).mean
        Fraction(2, 1)
        """
        from mexstat.engine import approximating

        with self._problem_context(keywords, is_table=True) as problem:
            if keywords["approximate"]:
                return approximating.approximation(problem, sizes_between(n, n)[0])
            with approximating.suggest_if_refused(problem):
                return problem.table(sizes_between(n, n))._distribution()

    @with_keywords
    def verify(
        self, n: kw.Size, *, seconds: kw.Seconds = None, **keywords: Unpack[kw.DistributionKeywords]
    ) -> Verification:
        """Compute the table up to size n by every algorithm, and check that all agree.

        Row sums are compared with the number of all objects. Each algorithm goes as far as it can
        in an estimated `seconds`, or to size n with `force`. By default the quickest gets 60
        seconds and the others 3. A named `method` is compared with listing alone.

        >>> from mexstat import PlaneTrees
        >>> PlaneTrees().verify(8).ok
        True
        """
        from mexstat.engine.verification import verify

        with self._problem_context(keywords, is_table=True) as problem:
            return verify(problem, sizes_between(0, n), self._definition.total, seconds)

    @with_keywords
    def generating_function(
        self, mex: kw.Mex = None, *, form: kw.FormName = None, **keywords: Unpack[kw.SumKeywords]
    ) -> "GeneratingFunction | ClosedForm":
        """Derive the generating function, in every useful form or in the one named.

        Each form is expanded and compared with the counts. Where the series diverges, the result
        is the closed form of its coefficients.

        >>> from mexstat import Compositions
        >>> Compositions().generating_function(mex=1).format("pari")
        '(1 - x)/(1 - x - x^2)'
        """
        from mexstat.engine.advice import advise_if_not_offered
        from mexstat.engine.generating import generating_function

        with (
            self._problem_context(keywords, mex) as problem,
            advise_if_not_offered(problem, "generating function", "generating_functions"),
        ):
            return generating_function(problem, form)

    @with_keywords
    def formula(
        self, mex: kw.Mex = None, *, form: kw.FormName = None, **keywords: Unpack[kw.SumKeywords]
    ) -> "ClosedForm":
        """Give a closed form for the count of size n, which can be called with a size.

        >>> from mexstat import InversionSequences
        >>> InversionSequences().formula(mex=3)(5)
        38
        """
        from mexstat.engine.advice import advise_if_not_offered
        from mexstat.engine.closed_forms import closed_form

        with (
            self._problem_context(keywords, mex) as problem,
            advise_if_not_offered(problem, "closed form", "closed_forms"),
        ):
            return closed_form(problem, form)

    @with_keywords
    def recurrence(
        self, mex: kw.Mex = None, *, terms: kw.GuessTerms = None, **keywords: Unpack[kw.SumKeywords]
    ) -> "Recurrence | RecurrenceSystem":
        """Derive a linear recurrence, or else guess one from `terms` counts (by default 300).

        >>> from mexstat import Compositions
        >>> Compositions().recurrence(mex=1).coefficients
        ((1,), (-1,), (-1,))
        """
        from mexstat.engine.recurrences import recurrence

        with self._problem_context(keywords, mex) as problem:
            return recurrence(problem, terms)

    @with_keywords
    def asymptotics(
        self, mex: kw.Mex = None, *, digits: kw.Digits = None, **keywords: Unpack[kw.SumKeywords]
    ) -> "Asymptotics":
        """Give the leading term of the counts, with `digits` certified digits (by default 20).

        >>> from mexstat import DyckPaths
        >>> DyckPaths().asymptotics(mex=2).limit
        Fraction(57, 484)
        """
        from mexstat.engine.advice import advise_if_not_offered
        from mexstat.engine.asymptotics import asymptotics

        with (
            self._problem_context(keywords, mex) as problem,
            advise_if_not_offered(problem, "asymptotics", "leading_term"),
        ):
            return asymptotics(problem, digits)

    @with_keywords
    def congruences(
        self,
        n: kw.Size,
        mex: kw.Mex = None,
        *,
        max_step: kw.MaxStep = None,
        **keywords: Unpack[kw.SequenceKeywords],
    ) -> "Congruences":
        """Find the progressions along which the terms of `sequence` have a common factor.

        Each is then proved, where the series is derived and a rule of `prove` applies.

        >>> from mexstat import Partitions
        >>> Partitions().congruences(100).congruences[0]
        Congruence(step=5, residue=4, modulus=5, terms=20)
        """
        return self._congruences(n, max_step, keywords, mex)

    @with_keywords
    def product(
        self, n: kw.Size, mex: kw.Mex = None, **keywords: Unpack[kw.SequenceKeywords]
    ) -> "ProductForm":
        """Write the series of `sequence` as a product of powers of $1 - q^n$, and try to prove it.

        >>> from mexstat import Partitions
        >>> Partitions().product(40, moment=1).eta
        {1: -2, 2: 2}
        """
        return self._product(n, keywords, mex)

    def _problem(self, keywords: Keywords, is_table: bool = False) -> Problem:
        subject = Subject(
            self.name, self.weight_name, Ladder(), self.size_name, None, self._wording
        )
        question, definition = Question.asked(subject, keywords, is_table), self._definition
        if question.selection.needs_object and definition.without_build is not definition:
            raise definition.missing_error("weights=", "be listed for a function of the object")
        construction, algorithms = definition.effective_construction, definition.algorithms
        return Problem(
            question, construction, algorithms, question.condition, given=definition.given_formula
        )

    def _checked(self, obj: Any) -> Any:
        return self._definition.read(obj) if self._definition.read else obj
