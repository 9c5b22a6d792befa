"""What every formula and pattern has: its question, and how sure it is."""

from dataclasses import dataclass, field
from typing import ClassVar

from mexstat.model.printers import Displayed, View, printed
from mexstat.model.question import Question

SYSTEMS = ("sympy", "pari", "sage", "maple", "mathematica")
DERIVED = "derived"
GUESSED = "guessed"
OBSERVED = "observed"
# The usual reason for a guess.
FITTED = "a rational series was fitted to finitely many numbers"


@dataclass(frozen=True, repr=False)
class Finding(Displayed):
    """The base of the results of the analysis, which print as text and display in Jupyter."""

    formats: ClassVar[tuple[str, ...]] = ("text", "latex", "json")

    question: Question
    status: str
    # Why a formula that follows from a construction is only guessed.
    reason: str = field(default=FITTED, kw_only=True)

    def format(self, name: str = "text") -> str:
        """Write the result as the command's `--format` does."""
        return printed(self, name)

    def __repr__(self) -> str:
        return self.format()

    def _repr_latex_(self) -> str:
        return printed(self, View.RICH)
