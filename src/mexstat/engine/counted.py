"""The series of a request, as a part of a formula."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from flint import fmpq

from mexstat.engine.problem import Problem, sizes_between
from mexstat.expressions.forms import Expr
from mexstat.model.errors import InputError
from mexstat.model.integers import factorial
from mexstat.model.keywords import Keywords
from mexstat.qseries.sources import Computed, Source
from mexstat.runtime import settings
from mexstat.runtime.cost import Cost
from mexstat.runtime.settings import Settings
from mexstat.series.ring import Ring


class CountSeries(Source):
    """The series whose coefficients are a request's counts, over n! if it is labelled."""

    def __init__(self, problem_of: Callable[[Keywords], Problem], keywords: Keywords) -> None:
        self.problem, self._settings = problem_of(keywords), Settings.of(keywords)
        self.first = sizes_between(keywords.get("first", 0), keywords.get("first", 0)).start
        self.is_integral = not self.problem.construction.exponential
        self.arguments = problem_of, {**keywords, "executor": None}
        if self.problem.question.subject.modulus and not self.is_integral:
            raise InputError(
                "An exponential series has fractions, and so no residues; leave out modulus=."
            )

    def _sympystr(self, printer: Any) -> str:
        question = self.problem.question
        return f"gf({question}{f', from size {self.first}' if self.first else ''})"

    def by_name(self) -> Expr:
        return Computed.of(Source(str(self), not self.is_integral))

    def _problem_in(self, ring: Ring) -> Problem:
        is_own = self.problem.question.subject.modulus or not self.is_integral
        return self.problem if is_own else self.problem.modulo(ring.modulus)

    def values(self, length: int, ring: Ring) -> Sequence[Any]:
        sizes = range(self.first, length)
        force = self._settings.force or settings.current().force
        with replace(self._settings, force=force).applied():
            counts = [
                *[0] * min(self.first, length),
                *(sizes and self._problem_in(ring).counts(sizes)),
            ]
        if self.is_integral:
            return ring.reduced(counts)
        exact = (fmpq(count, factorial(size)) for size, count in enumerate(counts))
        return [ring.times(value.p, 1) if value.q == 1 else value for value in exact]

    def bits(self, size: int) -> float:
        return self.problem.construction.bits(size)

    def cost(self, size: int, ring: Ring) -> Cost:
        with self._settings.applied():
            return self._problem_in(ring).cost(sizes_between(0, size))
