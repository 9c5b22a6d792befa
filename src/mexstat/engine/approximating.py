"""The approximate law of a statistic at any size, from the chance that each weight is absent."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count

from mexstat.asymptotics.boltzmann import Absence, NoLawError
from mexstat.engine.problem import Problem
from mexstat.model.condition import Condition
from mexstat.model.errors import MexstatError, TooLargeError, UnsupportedError
from mexstat.model.ladder import Ladder
from mexstat.model.results import Approximation, Distance, mean_and_variance
from mexstat.model.selection import Selection
from mexstat.model.statistics.base import SETTLED
from mexstat.runtime import progress, settings

# The exact law is compared at the first of these sizes that takes at most so long.
_COMPARED_SIZES, _COMPARED_SECONDS = (240, 120, 60, 30, 15, 8), 1.0
_NEGLIGIBLE, _LARGEST_DISTANCE, _MOST_STEPS = 1e-15, 0.3, 2_000_000
# The expected number of pieces above half the size that the statistic may still depend on.
_MOST_GIANTS = 0.1
# Each further limit doubles the work.
MOST_LIMITS, _HIGHEST_LIMIT = 12, 200
Law = dict[int, float]


def approximation(problem: Problem, size: int) -> Approximation:
    """Return the approximate distribution, with its distance from the exact one at a small size."""
    try:
        law, rest = approximate_law(problem, size, _MOST_GIANTS)
        compared, (near, exact) = problem, _exact_law(problem, size)
        if near < size and len(exact) <= 1 < len(law):  # Its rungs or weights need larger objects.
            subject = replace(problem.question.subject, ladder=Ladder())
            question = replace(problem.question, subject=subject, present=())
            compared = replace(problem, question=question, condition=question.condition)
            near, exact = _exact_law(compared, size)
        if not exact:
            raise NoLawError(
                f"the small sizes suggest that no object of size {size} meets the condition"
            )
        ours = law if near == size else approximate_law(compared, near)[0]
        distance = _distance(near, ours, exact, bool(rest))._replace(
            is_plain=compared is not problem
        )
        if distance.total_variation > _LARGEST_DISTANCE and (
            near == size or (near > 15 and not rest)
        ):
            raise NoLawError(
                f"in a check at size {near}, it was too far from the exact law (total variation "
                f"distance {distance.total_variation:.2f})"
            )
    except NoLawError as reason:
        raise UnsupportedError(
            f"There is no approximate law for {problem.question.table_caption()}, since {reason}; "
            "leave out approximate=True, and lower the size if the exact law is too slow."
        ) from None
    return Approximation(problem.question, size, law, distance, rest)


def _distance(size: int, ours: Law, exact: Law, is_cut: bool) -> Distance:
    """Return the distance between two laws. With `is_cut`, lump the values that `ours` lacks."""
    gaps = [abs(p - exact.get(value, 0)) for value, p in ours.items()]
    left_out = 1 - math.fsum(exact.get(value, 0) for value in ours)
    variation = math.fsum([*gaps, abs(1 - math.fsum(ours.values()) - left_out)]) / 2
    if is_cut:
        return Distance(size, variation)
    (mean, variance), (true_mean, true_variance) = mean_and_variance(ours), mean_and_variance(exact)
    return Distance(size, variation, mean - true_mean, variance - true_variance)


def has_approximate_law(problem: Problem) -> bool:
    """Whether the problem's statistic has an approximate law."""
    with suppress(MexstatError):
        return bool(approximate_law(problem, _COMPARED_SIZES[2], _MOST_GIANTS))
    return False


@contextmanager
def suggest_if_refused(problem: Problem) -> Iterator[None]:
    """Add "pass approximate=True" to a TooLargeError from the block, if that would work."""
    try:
        yield
    except TooLargeError as error:
        if not has_approximate_law(problem):
            raise
        way_out = "; pass approximate=True for floating point, "
        raise TooLargeError(str(error).replace("; ", way_out, 1)) from None


def _exact_law(problem: Problem, size: int) -> tuple[int, Law]:
    """Return (n, exact law) for a small n congruent to `size` modulo the period; else (0, {})."""
    for most in _COMPARED_SIZES:
        sizes = range(min(size, most), min(size, most) + 1)
        if problem.can_answer(problem.table_request(sizes), _COMPARED_SECONDS):
            break
    narrowed = problem.restricted_to(problem.condition)
    filled = [
        n for n, total in enumerate(narrowed.counts(range(sizes.stop))) if total and (n or not size)
    ]
    period = math.gcd(*(n - filled[0] for n in filled)) or size + 1
    if not (alike := [n for n in filled if n == size or (size > most and not (size - n) % period)]):
        return 0, {}
    row = problem.table(range(alike[-1], alike[-1] + 1))._distribution()
    return alike[-1], {value: number / row.total for value, number in row.items()}


def approximate_law(
    problem: Problem, size: int, most_giants: float = math.inf
) -> tuple[Law, float]:
    """Return the probability of each value, and the total probability of any values left out."""
    selection, construction = problem.question.selection, problem.construction
    if selection.where:
        raise NoLawError("the condition in where= makes the weights depend on each other")
    if not selection.statistic.ignores_repeats:
        raise NoLawError(f"{selection.statistic} depends on how often a weight occurs")
    if not selection.is_by_mex or construction.limit_probability(Condition()) is None:
        if not size:
            raise NoLawError("the approximation does not apply at size 0")
        absence = construction.absence_model(size, selection.condition.absent)
        return _independent_law(absence, selection, size, most_giants), 0
    base, law = selection.condition, Law()
    if base.largest > _HIGHEST_LIMIT or len(base.present) > 2:
        raise NoLawError(
            "the approximation allows at most two weights in present=, and no weight above "
            f"{_HIGHEST_LIMIT} in present= or absent="
        )
    for mex in selection.ladder.rungs(MOST_LIMITS - len(base.present)):
        rule = base.joined(Condition.of_mex(mex, selection.ladder))
        if mex <= _HIGHEST_LIMIT:
            is_possible = {*rule.present}.isdisjoint(rule.absent) and 0 not in rule.present
            law[mex] = is_possible and (construction.limit_probability(rule) or 0) / (
                construction.limit_probability(base) or 1
            )
    return law, max(1 - math.fsum(law.values()), _NEGLIGIBLE)


def _independent_law(absence: Absence, selection: Selection, size: int, most_giants: float) -> Law:
    """Run the statistic's automaton on weights that are absent independently."""
    statistic, ladder, present = selection.statistic, selection.ladder, selection.condition.present
    last = max([absence.last, *present[-1:]])
    weights = count(ladder.start, ladder.step) if statistic.is_on_rungs else count()
    runs, steps = defaultdict[tuple[Hashable, int], float](float), 0
    for start in statistic.starts(ladder):
        runs[start] += 1

    def moves(state: Hashable, weight: int, absent: float) -> list[tuple[Hashable, int, float]]:
        if not statistic.threshold(weight, ladder):
            return [(state, 0, 1)]
        cases = ((pieces, chance) for pieces, chance in enumerate((absent, 1 - absent)) if chance)
        return [
            (*to, p) for pieces, p in cases for to in statistic.read(state, weight, pieces, ladder)
        ]

    # A run whose value is final leaves the others. A pass backwards finds its chance of acceptance.
    layers, finals = [], set[Hashable]()
    for weight in weights:
        absent = 0 if weight in present else absence.chance(weight) if weight <= last else 1
        earlier, runs, done = runs, defaultdict(float), []
        for (state, value), probability in earlier.items():
            if statistic.is_final(state) or state is SETTLED:
                done.append((state, value, probability))
                finals.add(state)
            elif probability > _NEGLIGIBLE:
                for after, added, chance in moves(state, weight, absent):
                    runs[after, value + added] += probability * chance
        if (
            2 * weight > size
            and (most_giants := most_giants - (1 - absent) * sum(runs.values())) < 0
        ):
            raise NoLawError(
                "it depends on pieces of over half the size, which cannot occur together"
            )
        finals |= {to[0] for state in finals - {SETTLED} for to in moves(state, weight, absent)}
        layers.append((weight, absent, done))
        if weight > last or not (runs or finals - {SETTLED}):
            break
        progress.report_size_reached(None)
        steps += (len(earlier) + 1) * (1 + 4 * len(getattr(statistic, "terms", ())))
        if steps > _MOST_STEPS and not settings.current().force:
            raise TooLargeError(
                f"At this size {statistic} has too many values to approximate; "
                "ask for a smaller size, or pass force=True."
            )
    law = defaultdict[int, float](float)
    for (state, value), probability in runs.items():
        if (ending := 0 if state is SETTLED else statistic.finish(state)) is not None:
            law[value + ending] += probability
    accepted = {s: float(statistic.finish(s) is not None) for s in finals - {SETTLED}}
    for weight, absent, done in reversed(layers):
        accepted = {
            state: sum(
                p * accepted.get(to, to is SETTLED) for to, _, p in moves(state, weight, absent)
            )
            for state in accepted
        }
        for state, value, probability in done:
            law[value] += probability * accepted.get(state, 1)
    return {value: law[value] for value in sorted(law) if law[value] > _NEGLIGIBLE}
