"""Recurrences: derived from the generating function where it gives one, and guessed otherwise."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import reduce

from flint import fmpz, fmpz_poly

from mexstat.algorithms.inclusion_exclusion import signed_terms
from mexstat.engine.checking import require_short
from mexstat.engine.late_changes import largest_named, simplified_condition, size_of_first_values
from mexstat.engine.problem import Problem
from mexstat.findings.base import GUESSED
from mexstat.findings.results import Recurrence, RecurrenceSystem
from mexstat.guessing.recurrences import CountWindow, candidates
from mexstat.model.condition import Condition
from mexstat.model.errors import (
    DefinitionError,
    InputError,
    MexstatError,
    TooLargeError,
    UnsupportedError,
)
from mexstat.model.integers import brief, checked_integer, last_true
from mexstat.model.number_sets import is_infinite, union_with
from mexstat.model.results import Counts
from mexstat.protocol.formulas import LazyFormula, LazyRecurrence
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import require
from mexstat.runtime.overruns import OverrunError, abort_on_overrun
from mexstat.runtime.settings import current
from mexstat.series.recurrence import LinearRecurrence

_CONFIRMING_TERMS = 30
_USUAL_TERMS = 300
_FEWEST_TERMS = _CONFIRMING_TERMS + 10
# For deriving a recurrence, and for the counts of a guess.
_USUAL_SECONDS, _COUNTING_SECONDS = 20, 2
_MOST_IN_SYSTEM = 64


def recurrence(problem: Problem, terms: int | None) -> Recurrence | RecurrenceSystem:
    """Return a derived recurrence or system, or else one guessed from `terms` counts."""
    # With terms=, infinitely many absent weights get a guess: released programs rely on it.
    is_fitted = not problem.has_parts or (
        terms is not None and is_infinite(problem.condition.absent)
    )
    parts = [] if is_fitted else problem.parts
    if [times for times, _ in parts] == [1] and (lazy := _derive(parts[0][1])):
        if terms is not None:
            raise InputError("This recurrence is derived, not fitted to terms; leave out terms=.")
        _require_feasible(lazy, problem)
        return _confirm(problem, lazy.build(lazy.name))
    if (
        terms is not None
        or not problem.has_parts
        or (summands := _recurrent_parts(problem)) is None
    ):
        return _guess(problem, terms)
    for _, _, lazy in summands:
        _require_feasible(lazy, problem)
    derived = [(times, part, lazy.build(lazy.name)) for times, part, lazy in summands]
    if combined := LinearRecurrence.of_sum([(times, one) for times, _, one in derived]):
        return _confirm(problem, combined)
    if problem.question.is_condition:
        with suppress(UnsupportedError):  # One short recurrence is of more use than a system.
            return _guess(problem, None)
    found = tuple((times, _confirm(part, one)) for times, part, one in derived)
    system = RecurrenceSystem(problem.question, problem.status, found, _CONFIRMING_TERMS)
    last = max(problem.least_size, *(one.holds_from for _, one in found)) + _CONFIRMING_TERMS - 1
    if system.sequence(last) != problem.counts(range(last + 1)):
        raise _mismatch_error(problem)
    return problem.with_guess_reason(system)


def _recurrent_parts(problem: Problem) -> list[tuple[int, Problem, LazyRecurrence]] | None:
    """Return the count as a signed sum of parts that each have a recurrence, if it is one."""
    found, sets = [], Counter[Sequence[int]]()
    for times, part in problem.parts:
        if lazy := _derive(part):
            found.append((times, part, lazy))
        elif 2 ** len(part.condition.present[:60]) > _MOST_IN_SYSTEM:
            return None
        else:
            for sign, subset in signed_terms(Condition(part.condition.present)):
                absent = part.condition.absent
                sets[union_with(absent if is_infinite(absent) else tuple(absent), subset)] += (
                    sign * times
                )
    for forbidden, times in sets.items():
        lazy = (term := problem.restricted_to(Condition((), forbidden))).formulas.term_recurrence()
        if lazy is None or (lazy.work.seconds > _USUAL_SECONDS and not current().force):
            return None
        if times:
            found.append((times, term, lazy))
    return found


def _mismatch_error(problem: Problem) -> DefinitionError:
    return DefinitionError(
        f"The recurrence for {problem.question} differs from the counts; check the "
        "structure's definition or, if it is built in, report this fault."
    )


def _confirm(problem: Problem, derived: LinearRecurrence) -> Recurrence:
    """Return a derived recurrence as a result, after it has matched further counts."""
    lags = range(max(derived.factors) + 1)
    coefficients = _normalised([derived.factors.get(lag, fmpz_poly()) for lag in lags])
    proved_from = max(len(derived.source), _first_valid_index(coefficients))
    counts = problem.counts(range(proved_from + _CONFIRMING_TERMS))
    if not _holds_from(coefficients, counts, proved_from):
        raise _mismatch_error(problem)
    return _as_result(problem, problem.status, coefficients, counts, proved_from, _CONFIRMING_TERMS)


def _derive(problem: Problem) -> LazyRecurrence | None:
    if problem.is_impossible:
        return LazyFormula("zero", 1, lambda _: LinearRecurrence({0: fmpz_poly([1])}, fmpz_poly()))
    return problem.formulas.recurrence()


def _require_feasible(lazy: LazyRecurrence, problem: Problem) -> None:
    require_short("The recurrence", lazy.length, problem)
    require(lazy.work, "The recurrence", "name smaller weights")


def has_quick_recurrence(problem: Problem) -> bool:
    """Whether a recurrence can be found within about a second."""
    with suppress(MexstatError, OverrunError), abort_on_overrun(0, limit=0.5):
        if problem.has_parts and _recurrent_parts(problem) is not None:
            return True
        is_small = problem.has_parts and problem.question.is_condition
        return is_small and bool(_guess(problem, None, seconds=0.2, most_terms=120))
    return False


def _guess(
    problem: Problem,
    terms: int | None,
    seconds: float = _COUNTING_SECONDS,
    most_terms: int = _USUAL_TERMS,
) -> Recurrence:
    """Fit a recurrence to `terms` counts, or else to as many as take `seconds` to count."""
    question, named = problem.question, largest_named(problem)
    # Up to the size that holds every named weight, the counts may follow another law.
    is_early = question.is_condition and not simplified_condition(problem).absent
    first = problem.least_size + (0 if is_early else named) + 2
    counts = Counts()
    if terms is None:
        terms = len(counts := _quick_counts(problem, first, seconds, most_terms)) - first
    terms = checked_integer(terms, "The number of terms", least=_FEWEST_TERMS)
    size = float(min(terms, 10**9))
    work = Cost(size**2.5 * 1e-6 + size**4 * 3e-10, size**3 * 4)
    require(work, "Fitting so many terms", "lower terms=")
    counts = counts or problem.counts(range(first + terms))
    if not any(counts[first:]):
        raise UnsupportedError(
            f"The counts of {question} are 0 from size {first} to {len(counts) - 1}, "
            "which leaves nothing to guess from; raise terms= if they are not all 0."
        )
    # Without a construction, only the counts show how many zeros lead.
    if (nonzero := next(size for size, count in enumerate(counts) if count)) > first:
        first, counts = nonzero, problem.counts(range(nonzero + terms))
    window = CountWindow(first, counts[first:-_CONFIRMING_TERMS])
    for found, fitted in candidates(window):
        coefficients = _normalised(found)
        if not _holds_from(coefficients, counts, fitted):
            continue
        needed = _sizes_to_confirm(problem, coefficients, window, 10 * seconds)
        if needed > len(counts):
            if not problem.can_count(range(needed), 100 * seconds) and not current().force:
                raise TooLargeError(
                    f"A recurrence fits the first counts of {question}, but confirming it needs "
                    f"counts to size {brief(needed)}, which is too slow; use sequence for the "
                    "counts, or pass force=True."
                )
            counts = problem.counts(range(needed))
        if _holds_from(coefficients, counts, fitted):
            return _as_result(problem, GUESSED, coefficients, counts, fitted, len(counts) - fitted)
    degrees = [d for d in (1, 2, 5, 10) if d < window.largest_degree] + [window.largest_degree]
    tried = ", ".join(f"order {window.largest_order(d)} with degree {d}" for d in degrees)
    raise UnsupportedError(
        f"No linear recurrence was found for {terms} terms of {question}, having tried up "
        f"to order {window.largest_order(0)} with constant coefficients, {tried}; "
        "raise terms= to try more."
    )


def _quick_counts(problem: Problem, first: int, seconds: float, most_terms: int) -> Counts:
    """Return as many counts from `first` on as can be computed quickly."""
    reach = last_true(lambda t: problem.can_count(range(first + t + 1), seconds), most_terms)
    if current().force:
        return problem.counts(range(first + max(reach, _FEWEST_TERMS)))
    found = None
    with suppress(OverrunError, TooLargeError), abort_on_overrun(0, limit=2 * seconds):
        for terms in sorted({_FEWEST_TERMS, reach}) if reach >= _FEWEST_TERMS else ():
            found = problem.counts(range(first + terms))
    if found is None:
        raise TooLargeError(
            f"mexstat knows no recurrence for {problem.question}, and the counts for a guess are "
            f"slow to get; set terms= to {_FEWEST_TERMS} or more to try."
        )
    return found


def _sizes_to_confirm(
    problem: Problem, coefficients: Sequence[fmpz_poly], window: CountWindow, seconds: float
) -> int:
    """Return how many counts a guess must match, to include each size where a pattern may break."""
    order, fitted = len(coefficients) - 1, window.first + len(window.counts)
    # A weight w can change the law at each multiple of w, and each unit of order can hide one
    # such change.
    by_weights = window.first + (order + 2) * largest_named(problem)
    by_values = size_of_first_values(problem, fitted + _CONFIRMING_TERMS, seconds) + order
    return max(by_weights, max(by_values, _first_valid_index(coefficients)) + _CONFIRMING_TERMS)


def _holds_from(coefficients: Sequence[fmpz_poly], counts: Sequence[int], first: int) -> bool:
    return all(_holds_at(coefficients, counts, size) for size in range(first, len(counts)))


def _normalised(coefficients: Sequence[fmpz_poly]) -> list[fmpz_poly]:
    """Return the coefficients without zero ends or a common factor, the leading one positive."""
    lags = [lag for lag, poly in enumerate(coefficients) if poly]
    kept = [poly(fmpz_poly([lags[0], 1])) for poly in coefficients[lags[0] : lags[-1] + 1]]
    content = reduce(fmpz.gcd, (poly.content() for poly in kept))
    return [poly / (content if kept[0].leading_coefficient() > 0 else -content) for poly in kept]


def _first_valid_index(coefficients: Sequence[fmpz_poly]) -> int:
    """Return the least n from which all terms exist and the leading coefficient is not 0."""
    return max([len(coefficients) - 1, *(int(root) + 1 for root, _ in coefficients[0].roots())])


def _holds_at(coefficients: Sequence[fmpz_poly], counts: Sequence[int], size: int) -> bool:
    earlier = reversed(counts[size + 1 - len(coefficients) : size + 1])
    return not sum(int(p(size)) * count for p, count in zip(coefficients, earlier, strict=True))


def _as_result(
    problem: Problem,
    status: str,
    coefficients: Sequence[fmpz_poly],
    counts: Counts,
    known_from: int,
    confirmed: int,
) -> Recurrence:
    """Return the recurrence, from the earliest size at which the counts bear it out."""
    usable = _first_valid_index(coefficients)
    start = max(known_from, usable)
    while start > usable and _holds_at(coefficients, counts, start - 1):
        start -= 1
    listed = tuple(tuple(map(int, poly.coeffs())) for poly in coefficients)
    return Recurrence(problem.question, status, listed, counts[:start], confirmed)
