"""Recurrences: derived from the generating function where it gives one, and guessed otherwise."""

from collections.abc import Sequence
from functools import reduce

from flint import fmpz, fmpz_poly

from mexstat.engine.checking import require_usable
from mexstat.engine.planning import largest
from mexstat.engine.problem import Problem
from mexstat.formulas.guessing import Window, candidates
from mexstat.formulas.results import GUESSED, Recurrence
from mexstat.model.errors import DefinitionError, InputError, UnsupportedError
from mexstat.model.integers import whole_number
from mexstat.model.results import Counts
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import require
from mexstat.series.recurrence import LinearRecurrence

_CONFIRMING_TERMS = 30
_USUAL_TERMS = 300
_FEWEST_TERMS = _CONFIRMING_TERMS + 10
_USUAL_SECONDS = 20


def recurrence(problem: Problem, terms: int | None) -> Recurrence:
    derived = _derived(problem)
    if derived is None:
        return _guessed(problem, terms)
    if terms is not None:
        raise InputError("This recurrence is derived, not fitted to terms; leave out terms=.")
    lags = range(max(derived.factors) + 1)
    coefficients = _normalised([derived.factors.get(lag, fmpz_poly()) for lag in lags])
    proved_from = max(len(derived.source), _first_usable(coefficients))
    counts = problem.counts(range(proved_from + _CONFIRMING_TERMS))
    if not all(_holds(coefficients, counts, size) for size in range(proved_from, len(counts))):
        raise DefinitionError(
            f"The recurrence for {problem.question} differs from the counts; check the "
            "structure's definition or, if it is built in, report this fault."
        )
    return _result(problem, problem.status, coefficients, counts, proved_from, _CONFIRMING_TERMS)


def _derived(problem: Problem) -> LinearRecurrence | None:
    if problem.is_impossible:
        return LinearRecurrence.from_differential_equation([fmpz_poly([1])], fmpz_poly())
    if (recipe := problem.construction.recurrence(problem.condition)) is None:
        return None
    require_usable("The recurrence", recipe.length, problem)
    require(recipe.work, "The recurrence", "name smaller weights")
    return recipe.build(recipe.name)


def _guessed(problem: Problem, terms: int | None) -> Recurrence:
    # Up to the size that holds every named weight, the counts may follow another law.
    condition = problem.condition
    first = problem.least_size + (condition.largest if condition.absent else 0) + 2
    if terms is None:
        reach = largest(
            lambda t: problem.can_count(range(first + t + 1), _USUAL_SECONDS), _USUAL_TERMS
        )
        terms = max(reach, _FEWEST_TERMS)
    terms = whole_number(terms, "The number of terms", least=_FEWEST_TERMS)
    size = float(min(terms, 10**9))
    work = Cost(size**2.5 * 1e-6 + size**4 * 3e-10, size**3 * 4)
    require(work, "Fitting so many terms", "lower terms=")
    counts = problem.counts(range(first + terms))
    if not any(counts[first:]):
        raise UnsupportedError(
            f"The counts of {problem.question} are 0 from size {first} to {len(counts) - 1}, "
            "which leaves nothing to guess from; raise terms= if they are not all 0."
        )
    # Without a construction, only the counts show how many zeros lead.
    if (nonzero := next(size for size, count in enumerate(counts) if count)) > first:
        first, counts = nonzero, problem.counts(range(nonzero + terms))
    window = Window(first, counts[first:-_CONFIRMING_TERMS])
    for found, fitted in candidates(window):
        coefficients = _normalised(found)
        # A weight w can change the law at each multiple of w, and each unit of order can hide
        # one such change.
        needed = max(first + (len(coefficients) + 1) * condition.largest, len(counts))
        needed = max(needed, _first_usable(coefficients) + _CONFIRMING_TERMS)
        counts = problem.counts(range(needed)) if needed > len(counts) else counts
        if all(_holds(coefficients, counts, size) for size in range(fitted, len(counts))):
            return _result(problem, GUESSED, coefficients, counts, fitted, len(counts) - fitted)
    degrees = [d for d in (1, 2, 5, 10) if d < window.largest_degree] + [window.largest_degree]
    tried = ", ".join(f"order {window.largest_order(d)} with degree {d}" for d in degrees)
    raise UnsupportedError(
        f"No linear recurrence was found for {terms} terms of {problem.question}, having tried up "
        f"to order {window.largest_order(0)} with constant coefficients, {tried}; "
        "raise terms= to try more."
    )


def _normalised(coefficients: Sequence[fmpz_poly]) -> list[fmpz_poly]:
    """Without zero ends or a common integer factor, and with a positive leading coefficient."""
    lags = [lag for lag, poly in enumerate(coefficients) if poly]
    kept = [poly(fmpz_poly([lags[0], 1])) for poly in coefficients[lags[0] : lags[-1] + 1]]
    content = reduce(fmpz.gcd, (poly.content() for poly in kept))
    return [poly / (content if kept[0].leading_coefficient() > 0 else -content) for poly in kept]


def _first_usable(coefficients: Sequence[fmpz_poly]) -> int:
    """From this size on, the recurrence looks back to no negative size and never divides by 0."""
    return max([len(coefficients) - 1, *(int(root) + 1 for root, _ in coefficients[0].roots())])


def _holds(coefficients: Sequence[fmpz_poly], counts: Sequence[int], size: int) -> bool:
    earlier = reversed(counts[size + 1 - len(coefficients) : size + 1])
    return not sum(int(p(size)) * count for p, count in zip(coefficients, earlier, strict=True))


def _result(
    problem: Problem,
    status: str,
    coefficients: Sequence[fmpz_poly],
    counts: Counts,
    known_from: int,
    confirmed: int,
) -> Recurrence:
    usable = _first_usable(coefficients)
    start = max(known_from, usable)
    while start > usable and _holds(coefficients, counts, start - 1):
        start -= 1
    listed = tuple(tuple(map(int, poly.coeffs())) for poly in coefficients)
    return Recurrence(problem.question, status, listed, counts[:start], confirmed)
