"""Choosing among the forms of a formula, and checking them against the counts."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from mexstat.engine.parts import formulas_of
from mexstat.engine.problem import Problem
from mexstat.expressions.forms import Form
from mexstat.findings.results import Check
from mexstat.model.condition import Condition
from mexstat.model.errors import DefinitionError, TooLargeError
from mexstat.model.integers import last_true
from mexstat.model.names import choose
from mexstat.model.number_sets import is_infinite, number_set
from mexstat.protocol.algorithm import LISTING
from mexstat.protocol.construction import MOST_LISTED
from mexstat.protocol.formulas import Formulas, LazyForms, NotOfferedError
from mexstat.runtime import settings
from mexstat.runtime.limits import require

_STAND_IN_WEIGHTS = 8
_CHECK_SECONDS = 4.0
_FEWER = "ask for fewer or smaller weights"


def require_short(what: str, length: float, problem: Problem, advice: str = _FEWER) -> None:
    """Refuse a formula that is estimated to be too long to use."""
    if length > problem.longest and not settings.current().force:
        size = "over 10^18" if length > 1e18 else f"about {float(f'{length:.1g}'):,.0f}"
        raise TooLargeError(
            f"{what} would run to {size} characters, too many to be of use; "
            f"{advice}, or pass force=True."
        )


def _chosen_forms(lazy_forms: LazyForms, form: str | None, problem: Problem) -> tuple[Form, ...]:
    """Build the named form, or else the first and those others that are worth showing."""
    if not lazy_forms:
        raise NotOfferedError
    by_name = {lazy.name: lazy for lazy in lazy_forms}
    first = (
        lazy_forms[0] if form is None else by_name[choose(form, by_name, "form of this formula")]
    )
    fitting = [lazy for lazy in lazy_forms if lazy.length <= problem.longest]
    advice = f"set form= to {fitting[0].name}" if fitting else _FEWER
    require_short(f"The {first.name} form", first.length, problem, advice)
    require(first.work, f"The {first.name} form", f"{_FEWER}, or pass force=True")
    others = [lazy for lazy in fitting if form is None and lazy.shown and lazy is not first]
    return tuple(lazy.build(lazy.name) for lazy in (first, *others))


def check_forms(
    problem: Problem,
    terms: int,
    lazy_forms: Callable[[Formulas], LazyForms],
    name: str | None,
    compare: Callable[[Form, Problem, Check], int],
    first_size: Callable[[Problem], int] = lambda problem: problem.least_size,
) -> tuple[tuple[Form, ...], Check]:
    """Build the forms, and return them with the counts that confirmed each.

    `compare` checks one form against `terms` counts, and returns how many it could check. If the
    counts are out of reach, the formula for a similar problem with small weights is checked.
    """
    forms = sample = _chosen_forms(lazy_forms(formulas_of(problem)), name, problem)
    stand_in = None
    sizes = range(first_size(problem), first_size(problem) + terms)
    if problem.question.is_condition and (
        (problem.has_parts and problem.parts[0][1].condition.last_named > MOST_LISTED)
        or not problem.can_count(sizes, _CHECK_SECONDS)
    ):
        problem = _smaller_problem(problem.parts[0][1])
        sample = _chosen_forms(lazy_forms(formulas_of(problem)), name, problem)
        stand_in = problem.question
    first = first_size(problem)
    terms += formulas_of(problem).extra_checked_counts
    check = Check(first, problem.counts(range(first, first + terms)), stand_in)
    reached = min(compare(form, problem, check) for form in sample)
    is_circular = problem.construction.counts_by_series
    listed = _confirmed_by_listing(problem, check, sample[0]) if is_circular else None
    return forms, Check(first, check.counts[:reached], stand_in, listed)


def _confirmed_by_listing(problem: Problem, check: Check, form: Form) -> int:
    """Compare the first counts with listing, and return the number of sizes compared."""
    by_listing = replace(problem, algorithms=[r for r in problem.algorithms if r.method == LISTING])
    if not by_listing.algorithms:
        return 0
    last = last_true(lambda size: by_listing.can_count(range(size + 1), 0.5), len(check.counts) - 1)
    for size, count in enumerate(by_listing.counts(range(max(last, 0) + 1))):
        if count != check.counts[size]:
            raise mismatch_error(form, problem, size)
    return size + 1


def _smaller_problem(problem: Problem) -> Problem:
    """Return a similar problem with a few small weights, whose counts can check the formula."""
    condition = problem.condition
    present = range(1, min(len(condition.present), _STAND_IN_WEIGHTS) + 1)
    absent: Sequence[int] = range(
        present.stop, present.stop + min(len(condition.absent), _STAND_IN_WEIGHTS)
    )
    if is_infinite(condition.absent):
        absent = number_set(f"{present.stop}mod{present.stop + 1}", "")
    return problem.restricted_to(Condition(present, absent))


def mismatch_error(form: Form, problem: Problem, size: int) -> DefinitionError:
    """Return the error for a form that differs from a count."""
    return DefinitionError(
        f"The {form.name} form for {problem.question} differs from the count at size {size}; "
        "check the structure's definition or, if it is built in, report this fault."
    )
