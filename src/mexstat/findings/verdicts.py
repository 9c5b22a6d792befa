"""The verdict on a statement that two series are equal, or congruent."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from mexstat.expressions.forms import Form
from mexstat.findings.base import Finding
from mexstat.model.question import SeriesQuestion
from mexstat.proofs.results import Certificate

PROVED, REFUTED = "proved", "refuted"


class Discrepancy(NamedTuple):
    """The first power at which two series differ, and their coefficients there."""

    n: int
    left: int | Fraction
    right: int | Fraction


@dataclass(frozen=True, repr=False)
class Verdict(Finding):
    """The result of comparing two series. As a truth value it is true only if proved equal.

    Attributes:
        status: "proved", "observed" or "refuted".
        sizes: The powers whose coefficients were to be compared.
        difference: None, or the first power `n` whose coefficients `left` and `right` differ.
        certificate: The proof, or None.
        notes: Why there is no proof, or what might mend a difference.

    >>> from mexstat import prove
    >>> prove("(-q;q)", "1/(q;q^3)").difference
    Discrepancy(n=3, left=2, right=1)
    """

    formats = ("text", "json", "latex", "pari")

    sides: tuple[Form, Form]
    sizes: range
    difference: Discrepancy | None = None
    certificate: Certificate | None = None
    notes: tuple[str, ...] = ()
    variable: str = "q"
    # Whether the coefficients were multiplied by n! to compare them with counts.
    is_exponential: bool = False
    # The formulas for the two sides from which the proof starts.
    derived: tuple[Form, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether no difference was found."""
        return self.difference is None

    @property
    def proved(self) -> bool:
        """Whether the statement holds for all powers."""
        return self.certificate is not None

    @property
    def is_check(self) -> bool:
        """Whether it comes from `check`, and not from `prove`."""
        return not isinstance(self.question, SeriesQuestion)

    def __bool__(self) -> bool:
        return self.proved
