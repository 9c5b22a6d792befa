"""The formulas for a sum of counts under several conditions, from those for each condition."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import sympy

from mexstat.algorithms.inclusion_exclusion import signed_terms
from mexstat.asymptotics.leading_terms import Growth, sum_growth
from mexstat.engine.problem import Problem
from mexstat.expressions.collecting import sum_of_forms
from mexstat.expressions.forms import Form
from mexstat.model.condition import Condition
from mexstat.model.errors import TooLargeError, UnsupportedError
from mexstat.model.number_sets import union_with
from mexstat.protocol.construction import MOST_LISTED
from mexstat.protocol.formulas import Formulas, LazyForms, LazyFormula, NotOfferedError, as_lazy
from mexstat.runtime.cost import Cost

_MOST_REQUIRED = 6


def formulas_of(problem: Problem) -> Formulas:
    """Return the formulas of any problem, or raise NotOfferedError."""
    if problem.has_parts:
        return _SumOfParts(problem)
    if 0 < len(problem.question.present) <= _MOST_REQUIRED:
        return _SumOverAbsences(problem)
    return problem.construction.sum_formulas(problem.request(range(1)))


class _SumOfParts(Formulas):
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._possible = [(times, part) for times, part in problem.parts if not part.is_impossible]
        # Those with an object above size 0.
        self._growing = [(times, part) for times, part in problem.parts if not part.is_void]
        self.closed_from = max((part.formulas.closed_from for _, part in self._possible), default=0)

    def generating_functions(self) -> LazyForms:
        return self._summed(self._possible, lambda formulas: formulas.generating_functions())

    def closed_forms(self) -> LazyForms:
        return self._summed(self._growing, lambda formulas: formulas.closed_forms())

    def _summed(
        self, parts: Sequence[tuple[int, Problem]], ask: Callable[[Formulas], LazyForms]
    ) -> LazyForms:
        """Return the forms of a signed sum. A sum of several parts gets just one form."""
        offers = [{lazy.name: lazy for lazy in ask(part.formulas)} for _, part in parts]
        if not all(offers):
            raise NotOfferedError
        if not offers:
            return [as_lazy(Form("zero", sympy.Integer(0)))]
        if [times for times, _ in self._problem.parts] == [1]:
            return list(offers[0].values())
        name = next(name for name in offers[0] if all(name in offer for offer in offers))
        chosen = [(times, offer[name]) for (times, _), offer in zip(parts, offers, strict=True)]
        return [_lazy_sum(name, chosen)]

    def leading_term(self) -> Growth | None:
        if not self._growing:
            raise UnsupportedError(
                f"There are no {self._problem.question} beyond size 0, so there is no asymptotic "
                "formula; select another mex or other weights."
            )
        terms = {}
        # The dearest part goes first, so that any refusal comes at once.
        for _, part in sorted(self._growing, key=lambda pair: -pair[1].condition.weight_count):
            if part.construction.exponential and part.condition.last_named > MOST_LISTED:
                raise TooLargeError(
                    f"This leading term is computed only for weights up to {MOST_LISTED}; "
                    "name smaller ones."
                )
            if (term := part.formulas.leading_term()) is None:
                return None
            terms[part.condition] = term
        return sum_growth([(times, terms[part.condition]) for times, part in self._growing])


class _SumOverAbsences(Formulas):
    """Writes a series with required weights as a signed sum of series with absent ones."""

    def __init__(self, problem: Problem) -> None:
        question, self._parts = problem.question, []
        for sign, absent in signed_terms(Condition(question.present)):
            other = replace(question, present=(), absent=union_with(question.absent, absent))
            part = replace(problem, question=other, condition=other.condition)
            self._parts.append((sign, formulas_of(part)))
        self.extra_checked_counts = sum(question.present) + max(
            f.extra_checked_counts for _, f in self._parts
        )

    def generating_functions(self) -> LazyForms:
        firsts = [(sign, formulas.generating_functions()[0]) for sign, formulas in self._parts]
        return [_lazy_sum(firsts[0][1].name, firsts)]


def _lazy_sum(name: str, terms: Sequence[tuple[int, LazyFormula[Form]]]) -> LazyFormula[Form]:
    def build(name: str) -> Form:
        return sum_of_forms(name, [(times, lazy.build(name)) for times, lazy in terms])

    work = sum((lazy.work for _, lazy in terms), Cost())
    return LazyFormula(name, sum(lazy.length for _, lazy in terms), build, work=work)
