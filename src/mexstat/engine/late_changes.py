"""The sizes at which counts may change their law, past which a guess must be confirmed."""

import math
from collections.abc import Callable, Iterator, Sequence

from mexstat.engine.problem import Problem
from mexstat.model.condition import Condition, total_weight
from mexstat.model.integers import last_true
from mexstat.model.number_sets import BEYOND_REACH, is_open_above, last_named, parts_of, progression
from mexstat.model.selection import Selection

# Of an infinite set of values, so many are searched for one that the counts in hand do not show.
_MOST_VALUES = 10**4


def simplified_condition(problem: Problem) -> Condition:
    """Return the problem's condition, without those absent weights that no piece can have."""
    is_simplified = problem.has_parts and problem.question.is_condition
    return problem.parts[0][1].condition if is_simplified else problem.condition


def largest_named(problem: Problem) -> int:
    """Return the largest weight that the question names, times R for a statistic like gap:R."""
    condition, step = simplified_condition(problem), problem.question.subject.ladder.step

    def named(selection: Selection) -> int:
        statistic = selection.statistic
        sets = (condition.present, condition.absent, selection.values or ())
        weights = max(max(map(last_named, sets)), statistic.largest_named)
        return weights * statistic.repeats_needed + (statistic.number - 1) * step

    return max(map(named, _selections(problem)))


def _selections(problem: Problem) -> list[Selection]:
    return [problem.question.selection, *problem.question.selection.filter_selections]


def size_of_first_values(problem: Problem, counted: int, seconds: float) -> int:
    """Return a size by which each selected value has occurred, if it ever does.

    Of an infinite set, values are included up to the first that needs size `counted` or more.
    """
    if problem.question.is_condition:
        return 0

    def latest(least_size: Callable[[Sequence[int]], float]) -> int:
        sizes = (_first_sizes(one, least_size, counted) for one in _selections(problem))
        return sum(max(some, default=0) for some in sizes)

    proved = latest(problem.construction.least_size)
    if problem.construction.bounds_sizes:
        return proved
    # Nothing is known of a user's weights. They often add up to the size, so go that far if it
    # is quick.
    likely = latest(total_weight)
    return max(proved, last_true(lambda size: problem.can_count(range(size + 60), seconds), likely))


def _first_sizes(
    selection: Selection, least_size: Callable[[Sequence[int]], float], counted: int
) -> Iterator[int]:
    """Yield, for each progression of selected values, a size that its last value needs."""
    statistic, scale, ladder = selection.statistic, selection.scale, selection.ladder
    narrowed = total_weight(selection.condition.present)

    def first_size(column: int) -> float:
        weights = statistic.weights_reaching(min(column, BEYOND_REACH), ladder)
        return least_size(weights) * statistic.repeats_needed + narrowed

    selected = selection.values or progression(0)
    if scale.is_signed:  # Both signs come about as early.
        selected = (last_named(selected),)
    for part in filter(None, parts_of(selected)):
        has_end = not is_open_above(part)
        values = part[-_MOST_VALUES:] if has_end else part[:_MOST_VALUES]
        sizes = []
        for value in filter(scale.__contains__, values):
            # The objects with the next value are the first that this one leaves out.
            column = scale.count_up_to(value) - 1
            sizes += [size for size in map(first_size, (column, column + 1)) if size < math.inf]
            if not has_end and sizes and first_size(column) >= counted:
                break
        yield int(max(sizes, default=0))
