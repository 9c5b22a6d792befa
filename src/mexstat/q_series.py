"""QSeries: a power series, with arithmetic and with a structure's methods for its counts."""

from collections.abc import Callable
from numbers import Rational
from os import PathLike
from typing import TYPE_CHECKING, Annotated, Any, Unpack

from mexstat.engine.countable import Countable
from mexstat.engine.problem import Problem
from mexstat.model import keywords as kw
from mexstat.model.condition import Condition
from mexstat.model.declarations import library_keyword
from mexstat.model.errors import InputError, MexstatError
from mexstat.model.integers import brief, checked_integer
from mexstat.model.keywords import Keywords
from mexstat.model.ladder import Ladder
from mexstat.model.printers import View, printed
from mexstat.model.question import SeriesQuestion, Subject
from mexstat.model.results import Counts
from mexstat.model.signatures import documented, with_keywords

if TYPE_CHECKING:
    from mexstat.engine.comparing.identify import Identification
    from mexstat.findings.results import Congruences, ProductForm
    from mexstat.qseries.typed import TypedSeries

_DatabaseKeyword = Annotated[
    str | PathLike[str] | None,
    library_keyword("The folder of the OEIS's files; by default $MEXSTAT_OEIS."),
]


class _CountKeywords(kw.ModulusKeywords, kw.ForceKeywords, total=False): ...


class _SequenceKeywords(_CountKeywords, kw.FirstSizeKeywords, total=False): ...


class _NotComparableError(MexstatError, TypeError): ...


def _operator(sign: str, is_reflected: bool = False) -> Callable[["QSeries", Any], "QSeries"]:
    def method(self: "QSeries", other: Any) -> Any:
        if not isinstance(other, QSeries | Rational):
            return NotImplemented
        operand = other._series if isinstance(other, QSeries) else other
        return self._of(self._series.apply_operator(sign, operand, is_reflected))

    return method


@documented
class QSeries(Countable):
    """A power series in q, from text as people type it or paste it from LaTeX.

    The text is parsed and never evaluated. `str` says how it was read. `+ - * / **` combine series
    and exact numbers. `==` is refused, since only `prove` can tell.

    >>> print(QSeries("f2/f1^2"))
    (q^2;q^2)_inf/(q;q)_inf^2
    >>> (1 - QSeries("f1") ** 2).sequence(4)
    [0, 2, 1, -2, -1]
    """

    def __init__(
        self, text: Annotated[str, library_keyword('The series, such as "(-q;q)_inf^2".')]
    ) -> None:
        from mexstat.qseries.typed import TypedSeries

        self._text, self._series = text, TypedSeries.read(text, as_counts=True)

    @classmethod
    def _of(cls, series: "TypedSeries") -> "QSeries":
        made = cls.__new__(cls)
        made._text, made._series = "", series
        return made

    def __str__(self) -> str:
        return self._series.text

    def __repr__(self) -> str:
        return f"QSeries({str(self)!r})"

    def _latex_(self) -> str:
        return printed(self, View.FORMULA)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return (QSeries, (self._text,)) if self._text else (QSeries._of, (self._series,))

    def __eq__(self, other: object) -> bool:
        if other is self or not isinstance(other, QSeries | Rational):
            return other is self
        raise _NotComparableError(
            "== cannot tell whether series are equal; use prove(left, right)."
        )

    __hash__ = object.__hash__

    __add__, __radd__ = _operator("+"), _operator("+", is_reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", is_reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", is_reflected=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", is_reflected=True)

    def __pow__(self, exponent: Rational | int) -> "QSeries":
        if not isinstance(exponent, Rational):
            raise InputError(f"An exponent is an integer or a Fraction, unlike {brief(exponent)}.")
        return self._of(self._series.apply_operator("^", exponent))

    def __neg__(self) -> "QSeries":
        return self._of(self._series.apply_operator("*", -1))

    @documented
    def dissect(
        self,
        m: Annotated[int, library_keyword("The step of the progression.")],
        t: Annotated[int, library_keyword("Its first term.")],
    ) -> "QSeries":
        """Return the sum of $a(mn + t) q^n$, where $a(n)$ are the coefficients.

        >>> QSeries("1/f1").dissect(5, 4).sequence(3)
        [5, 30, 135, 490]
        """
        step = checked_integer(m, "The step", least=1)
        return self._of(self._series.dissected(step, checked_integer(t, "The first term")))

    @with_keywords
    def count(self, n: kw.Size, **keywords: Unpack[_CountKeywords]) -> int:
        """Return the coefficient of $q^n$.

        >>> QSeries("1/(q;q)").count(100)
        190569292
        """
        return self._count(n, keywords)

    @with_keywords
    def sequence(self, n: kw.Size, **keywords: Unpack[_SequenceKeywords]) -> Counts:
        """Return the coefficient of each power from `first` to n.

        >>> QSeries("sum(n=0, inf, q^(n^2)/(q;q)_n)").sequence(8)
        [1, 1, 1, 1, 2, 2, 3, 3, 4]
        """
        return self._sequence(n, keywords)

    @with_keywords
    def congruences(
        self, n: kw.Size, *, max_step: kw.MaxStep = None, **keywords: Unpack[_SequenceKeywords]
    ) -> "Congruences":
        """Find progressions along which the coefficients have a common factor, and prove them.

        >>> found = QSeries("1/f1").congruences(100).congruences[0]
        >>> found[:3], found.proved
        ((5, 4, 5), True)
        """
        return self._congruences(n, max_step, keywords)

    @with_keywords
    def product(self, n: kw.Size, **keywords: Unpack[_SequenceKeywords]) -> "ProductForm":
        """Write the series as a product of powers of $1 - q^n$.

        >>> found = QSeries("sum(n=0, inf, q^(n(n+1)/2))").product(40)
        >>> found.eta, found.proved
        ({1: -1, 2: 2}, True)
        """
        return self._product(n, keywords)

    @documented
    def identify(self, database: _DatabaseKeyword = None) -> "Identification":
        """Look for the coefficients in your download of the OEIS.

        The result has a `link` to search online, and any `matches`, each with `number` and `name`.

        >>> QSeries("1/f1").identify().link[:41]
        'https://oeis.org/search?q=1%2C2%2C3%2C5%2'
        """
        from mexstat.engine.comparing.database import chosen_database
        from mexstat.engine.comparing.identify import identify

        return identify(self._problem({}), chosen_database(database))

    def _problem(self, keywords: Keywords, is_table: bool = False) -> Problem:
        from mexstat.algorithms.typed_series import SeriesConstruction

        construction = SeriesConstruction(self._series)
        subject = SeriesQuestion.asked(Subject(str(self), "", Ladder()), keywords).subject
        series, exponential = self._series, self._series.underlying_egf
        question = SeriesQuestion(
            subject,
            None,
            variable=series.variable,
            reading=series.reading,
            exponential=exponential.reading if exponential else "",
        )
        return Problem(question, construction, construction.algorithms(), Condition())
