"""The one object that holds a construction's formulas for a count or a sum."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

from mexstat.expressions.forms import Form
from mexstat.model.condition import Condition
from mexstat.model.errors import UnsupportedError
from mexstat.runtime.cost import Cost
from mexstat.series.recurrence import LinearRecurrence

if TYPE_CHECKING:
    from mexstat.asymptotics.leading_terms import Growth

T = TypeVar("T")


class NotOfferedError(UnsupportedError):
    """A construction has no such formula. Any message is a clause that gives the reason."""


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
LazyRecurrence = LazyFormula[LinearRecurrence]


def as_lazy(form: Form) -> LazyFormula[Form]:
    """Return a form that is already built, as a lazy one."""
    return LazyFormula(form.name, 0, lambda _: form)


class Formulas:
    """The formulas that a construction offers. By default there are none."""

    # The closed forms hold from this size on.
    closed_from = 0
    # The first counts that are compared with a formula are followed by so many more.
    extra_checked_counts = 0

    def generating_functions(self) -> LazyForms:
        """Return the forms of the generating function."""
        raise NotOfferedError("no formula for its series G_T is known")

    def closed_forms(self) -> LazyForms:
        """Return the forms of a formula in n for the count of size n."""
        return ()

    def recurrence(self) -> LazyRecurrence | None:
        """Return a derived recurrence, or None to have the engine guess one."""
        return None

    def term_recurrence(self) -> LazyRecurrence | None:
        """Return a derived recurrence for one G_T, for use where `recurrence` gives None."""
        return None

    def leading_term(self) -> "Growth | None":
        """Return the leading asymptotic term. The engine finds that of a rational series itself."""
        return None


@dataclass
class FormulasOf(Formulas, Generic[T]):
    """The formulas for the objects of a construction that meet a condition."""

    construction: T
    condition: Condition


@dataclass
class OneSeries(Formulas):
    """A generating function in one form, and nothing else."""

    form: Form

    def generating_functions(self) -> LazyForms:
        return [as_lazy(self.form)]
