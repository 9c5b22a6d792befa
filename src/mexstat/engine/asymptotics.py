"""The leading term of the counts, and how well it does at sizes that we can count."""

import itertools
from contextlib import suppress
from dataclasses import replace

import sympy
from sympy import Float, Integer

from mexstat.asymptotics.leading_terms import Growth
from mexstat.asymptotics.poles import rational_growth
from mexstat.engine.generating import generating_function, unchecked_series
from mexstat.engine.parts import formulas_of
from mexstat.engine.problem import Problem
from mexstat.expressions.forms import Expr, Form, LeadingTerm
from mexstat.expressions.symbols import Saddle, inlined, n
from mexstat.findings.base import GUESSED
from mexstat.findings.results import Asymptotics
from mexstat.model.errors import InputError, TooLargeError
from mexstat.model.integers import checked_integer, last_true, round_down
from mexstat.protocol.formulas import NotOfferedError
from mexstat.qseries.conversion import normal_form
from mexstat.qseries.products import NoFormError

MOST_DIGITS = 4000
_RATIO_DIGITS = 30


def asymptotics(problem: Problem, digits: int | None) -> Asymptotics:
    """Return the leading term to so many digits, with its ratios to some exact counts."""
    wanted = 20 if digits is None else checked_integer(digits, "The number of digits", least=1)
    if wanted > MOST_DIGITS:
        raise TooLargeError(f"mexstat computes at most {MOST_DIGITS} digits; lower digits=.")
    growth = formulas_of(problem).leading_term() or _growth_if_rational(problem)
    result = growth.rounded(wanted)
    if digits is not None and not (result.constant or isinstance(result.limit, str)):
        raise InputError("This leading term is exact and has no digits to set; leave out digits=.")
    ratios = _count_ratios(
        problem, result if wanted >= _RATIO_DIGITS else growth.rounded(_RATIO_DIGITS)
    )
    found = problem.with_guess_reason(
        Asymptotics(problem.question, problem.status, **vars(result), ratios=ratios)
    )
    return replace(found, status=GUESSED, reason=growth.assumption) if growth.assumption else found


def _growth_if_rational(problem: Problem) -> Growth:
    """Return the leading term from the least pole, if the series is rational."""
    ratio = None
    if not (
        problem.construction.exponential or problem.construction.diverges or problem.question.score
    ):
        with suppress(NoFormError, NotOfferedError):
            ratio = normal_form(unchecked_series(problem)).as_ratio
    if ratio is None:
        raise NotOfferedError
    generating_function(problem, None)  # This compares the series with the counts.
    if ratio.denominator.degree() < 1:
        raise NotOfferedError("only finitely many sizes have such objects")
    if (growth := rational_growth(ratio.numerator, ratio.denominator)) is None:
        raise NotOfferedError("its series has several poles nearest to 0, so the counts oscillate")
    return growth


def _count_ratios(problem: Problem, result: LeadingTerm) -> tuple[tuple[int, str], ...]:
    ratios = []
    for size in _sizes_to_check(problem):
        size += (result.residue - size) % result.period
        if count := problem.counts(range(size, size + 1))[0]:
            ratio = _evaluate_term(result.term, size) / Integer(count)
            ratios.append((size, str(Float(ratio, 7))))
    return tuple(dict(ratios).items())


def _sizes_to_check(problem: Problem) -> list[int]:
    """Return three round sizes whose counts take about a second, to test an estimate."""
    least = max(problem.least_size, 1)
    limit = 10 ** (len(str(least + problem.condition.last_named)) + 3)

    def reach(seconds: float) -> int:
        return last_true(lambda size: problem.can_count(range(size, size + 1), seconds), limit)

    top = next((size for size in map(reach, (1, 20)) if size >= least + 10), None)
    if top is None:
        return []
    if top > 100 * least:
        return [round_down(top, 1) // part for part in (100, 10, 1)]
    sizes = (least + (top - least) // part for part in (9, 3, 1))
    return [round_down(size, 1) if size > 4 * least else size for size in sizes]


def _evaluate_term(term: Form, size: int) -> Expr:
    """Return the numerical value of a leading term at one size."""
    values = {n: Float(size, _RATIO_DIGITS)}
    for definition in term.definitions:
        if isinstance(definition.value, Saddle):
            # The term is stationary at the saddle, so a root good to a few digits is plenty.
            gap, root = definition.value.args[0] - size, definition.symbol
            high = next(2**e for e in itertools.count() if gap.subs(root, Float(2**e)) > 0)
            found = sympy.nsolve(gap, root, (0, high), solver="bisect", verify=False)
            values[root] = Float(found, _RATIO_DIGITS)
    return inlined(term).xreplace(values).evalf(_RATIO_DIGITS)
