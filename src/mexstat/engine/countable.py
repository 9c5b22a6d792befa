"""The base of `Structure` and `QSeries`: whatever has one count for each size."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from mexstat.engine.problem import Problem, sizes_between
from mexstat.model.keywords import Keywords, Mex
from mexstat.model.results import Counts
from mexstat.runtime.settings import Settings

if TYPE_CHECKING:
    from mexstat.findings.results import Congruences, ProductForm


class Countable:
    """Something with a count for each size. A subclass declares the keywords that it takes."""

    def _problem(self, keywords: Keywords, is_table: bool = False) -> Problem:
        """Return the problem that the keywords ask. `is_table` asks for all values at once."""
        raise NotImplementedError

    @contextmanager
    def _problem_context(
        self, keywords: Keywords, mex: Mex = None, is_table: bool = False
    ) -> Iterator[Problem]:
        with Settings.of(keywords).applied():
            yield self._problem({**keywords, "mex": mex}, is_table)

    def _count(self, n: int, keywords: Keywords, mex: Mex = None) -> int:
        with self._problem_context(keywords, mex) as problem:
            return int(problem.counts(sizes_between(n, n))[0])

    def _sequence(self, n: int, keywords: Keywords, mex: Mex = None) -> Counts:
        with self._problem_context(keywords, mex) as problem:
            sizes = sizes_between(keywords["first"], n)
            return problem.counts(sizes)._placed(sizes.start, problem.question.quantity())

    def _congruences(
        self, n: int, max_step: int | None, keywords: Keywords, mex: Mex = None
    ) -> "Congruences":
        from mexstat.engine import observations

        with self._problem_context(keywords, mex) as problem:
            return observations.congruences(problem, sizes_between(keywords["first"], n), max_step)

    def _product(self, n: int, keywords: Keywords, mex: Mex = None) -> "ProductForm":
        from mexstat.engine import observations

        with self._problem_context(keywords, mex) as problem:
            return observations.product(problem, sizes_between(keywords["first"], n))
