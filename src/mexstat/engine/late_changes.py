"""The sizes at which counts may change their law, past which a guess must be confirmed."""

import math
from collections.abc import Callable, Iterator, Sequence

from mexstat.engine.problem import Problem
from mexstat.model.condition import Condition, total_weight
from mexstat.model.integers import largest
from mexstat.model.number_sets import BEYOND_REACH, NumberSet, is_endless, last_named, parts_of

# Of an endless set of values, so many are searched for one that the counts in hand do not show.
_MOST_VALUES = 10**4


def condition_of(problem: Problem) -> Condition:
    """Return what every selected object meets, without the absent weights that no piece has."""
    is_simplified = problem.has_parts and problem.question.is_condition
    return problem.parts[0][1].condition if is_simplified else problem.condition


def largest_named(problem: Problem) -> int:
    """Return the largest weight that the question names, times the pieces that make it count."""
    question, condition = problem.question, condition_of(problem)
    statistic, step = question.subject.statistic, question.subject.ladder.step
    named = max(map(last_named, (condition.present, condition.absent, question.selected or ())))
    return named * statistic.repeats_needed + (statistic.number - 1) * step


def late_value_size(problem: Problem, known: int, seconds: float) -> int:
    """Return a size by which the selected values of the statistic have occurred, or been ruled out.

    Of endlessly many values, that is said of the first one that the sizes below `known` lack.
    """
    if problem.question.is_condition:
        return 0
    proved = max(_first_sizes(problem, problem.construction.least_size, known), default=0)
    if problem.construction.bounds_sizes:
        return proved
    # Nothing is known of a user's weights. They often add up to the size, so go that far if it
    # is quick.
    likely = max(_first_sizes(problem, total_weight, known), default=0)
    return max(proved, largest(lambda size: problem.can_count(range(size + 60), seconds), likely))


def _first_sizes(
    problem: Problem, least_size: Callable[[Sequence[int]], float], known: int
) -> Iterator[int]:
    """Yield, for each run of selected values, the size that `late_value_size` needs."""
    subject, narrowed = problem.question.subject, total_weight(problem.condition.present)
    statistic, scale = subject.statistic, subject.scale

    def first_size(column: int) -> float:
        weights = statistic.weights_reaching(min(column, BEYOND_REACH), subject.ladder)
        return least_size(weights) * statistic.repeats_needed + narrowed

    selected = problem.question.selected or NumberSet((range(BEYOND_REACH),))
    for part in filter(None, parts_of(selected)):
        has_end = not is_endless(NumberSet((part,)))
        values = part[-_MOST_VALUES:] if has_end else part[:_MOST_VALUES]
        sizes = []
        for value in filter(scale.__contains__, values):
            # The objects with the next value are the first that this one leaves out.
            column = scale.count_up_to(value) - 1
            sizes += [size for size in map(first_size, (column, column + 1)) if size < math.inf]
            if not has_end and sizes and first_size(column) >= known:
                break
        yield int(max(sizes, default=0))
