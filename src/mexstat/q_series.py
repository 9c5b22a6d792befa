"""QSeries: a typed power series, with the methods of a structure that need only its counts."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from typing import TYPE_CHECKING, Annotated, Unpack

from mexstat.engine.problem import Problem, sizes_between
from mexstat.model import keywords as kw
from mexstat.model.condition import Condition
from mexstat.model.declarations import library_keyword
from mexstat.model.keywords import Keywords
from mexstat.model.ladder import Ladder
from mexstat.model.question import SeriesQuestion, Subject
from mexstat.model.results import Counts
from mexstat.model.signatures import documented, with_keywords
from mexstat.runtime.settings import Settings

if TYPE_CHECKING:
    from mexstat.engine.comparing.identify import Identification
    from mexstat.findings.results import Congruences, ProductForm

_Database = Annotated[
    str | PathLike[str] | None,
    library_keyword("The folder of the OEIS's files; by default $MEXSTAT_OEIS."),
]


class _Counting(kw.Residues, kw.Forcing, total=False): ...


class _Sequencing(_Counting, kw.First, total=False): ...


@documented
class QSeries:
    """A power series in q, from text as people type it or paste it from LaTeX.

    The text is parsed and never evaluated. `str` says how it was read.

    >>> print(QSeries("f2/f1^2"))
    (q^2;q^2)_inf/(q;q)_inf^2
    """

    def __init__(
        self, text: Annotated[str, library_keyword('The series, such as "(-q;q)_inf^2".')]
    ) -> None:
        from mexstat.qseries.typed import TypedSeries

        self._text, self._series = text, TypedSeries(text)

    def __str__(self) -> str:
        return self._series.text

    def __repr__(self) -> str:
        return f"QSeries({str(self)!r})"

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return QSeries, (self._text,)

    @with_keywords
    def count(self, n: kw.Size, **keywords: Unpack[_Counting]) -> int:
        """Return the coefficient of q^n.

        >>> QSeries("1/(q;q)").count(100)
        190569292
        """
        with self._asking(keywords) as problem:
            return int(problem.counts(sizes_between(n, n))[0])

    @with_keywords
    def sequence(self, n: kw.Size, **keywords: Unpack[_Sequencing]) -> Counts:
        """Return the coefficient of each power from `first` to n.

        >>> QSeries("sum(n=0, inf, q^(n^2)/(q;q)_n)").sequence(8)
        [1, 1, 1, 1, 2, 2, 3, 3, 4]
        """
        with self._asking(keywords) as problem:
            sizes = sizes_between(keywords["first"], n)
            return problem.counts(sizes)._placed(sizes.start, problem.question.quantity())

    @with_keywords
    def congruences(
        self, n: kw.Size, *, max_step: kw.MaxStep = None, **keywords: Unpack[_Sequencing]
    ) -> "Congruences":
        """Find progressions along which the coefficients have a common factor, and prove them.

        >>> found = QSeries("1/f1").congruences(100).congruences[0]
        >>> found[:3], found.proved
        ((5, 4, 5), True)
        """
        from mexstat.engine import observations

        with self._asking(keywords) as problem:
            return observations.congruences(problem, sizes_between(keywords["first"], n), max_step)

    @with_keywords
    def product(self, n: kw.Size, **keywords: Unpack[_Sequencing]) -> "ProductForm":
        """Write the series as a product of powers of 1 - q^n.

        >>> found = QSeries("sum(n=0, inf, q^(n(n+1)/2))").product(40)
        >>> found.eta, found.proved
        ({1: -1, 2: 2}, True)
        """
        from mexstat.engine import observations

        with self._asking(keywords) as problem:
            return observations.product(problem, sizes_between(keywords["first"], n))

    @documented
    def identify(self, database: _Database = None) -> "Identification":
        """Look for the coefficients in your download of the OEIS.

        The result has a `link` to search online, and any `matches`, each with `number` and `name`.

        >>> QSeries("1/f1").identify().link[:41]
        'https://oeis.org/search?q=1%2C2%2C3%2C5%2'
        """
        from mexstat.engine.comparing.identify import identify
        from mexstat.formats.reading.database import chosen_database

        return identify(self._problem({}), chosen_database(database))

    def _problem(self, keywords: Keywords) -> Problem:
        from mexstat.algorithms.typed_series import SeriesConstruction

        construction = SeriesConstruction(self._series)
        subject = SeriesQuestion.asked(Subject(str(self), "", Ladder()), keywords).subject
        question = SeriesQuestion(
            subject, None, variable=self._series.variable, reading=self._series.reading
        )
        return Problem(question, construction, construction.algorithms(), Condition())

    @contextmanager
    def _asking(self, keywords: Keywords) -> Iterator[Problem]:
        with Settings.of(keywords).applied():
            yield self._problem(keywords)
