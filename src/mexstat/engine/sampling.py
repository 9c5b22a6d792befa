"""Drawing objects exactly uniformly, by integer counts, from their construction."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from mexstat.engine.definition import Definition
from mexstat.engine.objects import only_selected
from mexstat.engine.planning import solve
from mexstat.engine.problem import Problem
from mexstat.model.condition import Condition
from mexstat.model.errors import InputError
from mexstat.protocol.request import Request
from mexstat.protocol.sampler import Drawn, EmptyClassError, Sampler, Samplers
from mexstat.runtime import cost
from mexstat.runtime.exact_random import ExactRandom
from mexstat.runtime.limits import require
from mexstat.runtime.overruns import OverrunError, abort_on_overrun
from mexstat.runtime.progress import tracked

_LONGEST_REJECTION = 20.0
# An estimate for the empty object may be 0, but no draw is quicker than this.
_LEAST_SECONDS = 1e-6
_ADVICE = "ask for a smaller size or fewer samples, or pass force=True"


def _prepare(sampler: Sampler[Drawn]) -> Callable[[ExactRandom], Drawn]:
    try:
        with abort_on_overrun(sampler.tables.seconds):
            return sampler.prepare()
    except OverrunError as overrun:
        raise overrun.refusal("Sampling") from None


def _draws(
    samplers: Samplers, condition: Condition, count: int, random: ExactRandom
) -> Iterator[Any]:
    """Yield `count` independent draws, or raise EmptyClassError.

    Rejection from a wider class goes first, until its failures have cost as much as the exact
    method's tables would. Either way each draw is uniform, so the mixture is too.
    """
    exact, shortcut = samplers
    steps, done = iter(tracked(range(count), count)), 0
    if shortcut is not None:
        require(shortcut.cost(count), "Sampling", _ADVICE)
        attempt = _prepare(shortcut)
        seconds = min(exact.cost(count).seconds, _LONGEST_REJECTION * count)
        allowance = seconds / max(shortcut.each.seconds, _LEAST_SECONDS)
        while done < count and (allowance >= 0 or not condition.weight_count):
            drawn, weights = attempt(random)
            if condition.holds(weights):
                done += 1
                next(steps)
                yield drawn
            else:
                allowance -= 1
    if done < count:
        require(exact.cost(count - done), "Sampling so rare a class", _ADVICE)
        draw = _prepare(exact)
        yield from (draw(random) for _ in steps)


def sample(
    definition: Definition, problem: Problem, size: int, count: int, random: ExactRandom
) -> list[Any]:
    """Return `count` independent uniform draws from the selected objects of one size."""
    try:
        return _sample(definition, problem, size, count, random)
    except EmptyClassError:
        raise InputError(
            f"There are no {problem.question} of size {size} to sample; use distribution to see "
            "which values occur at this size."
        ) from None


def _sample(
    definition: Definition, problem: Problem, size: int, count: int, random: ExactRandom
) -> list[Any]:
    if not problem.question.is_condition and len(few := problem.summands or []) == 1:
        problem = problem.restricted_to(few[0][1])
    sizes, condition = problem.construction.feasible_part(range(size, size + 1), problem.condition)
    if not sizes:
        raise EmptyClassError
    held = cost.storage(min(count, 1e18) * (size + 1), 0)
    require(held, "So many samples", "ask for fewer or smaller ones")
    if definition.build and (
        samplers := definition.effective_construction.samplers(size, condition)
    ):
        if problem.question.is_condition:
            drawn = _draws(samplers, condition, count, random)
            return [definition.build(pieces, random) for pieces in drawn]
        if found := _sample_by_value(
            definition, replace(problem, condition=condition), size, count, random
        ):
            return found
    if definition.listing is None:
        raise definition.missing_error("objects=, or a construction with build=,", "be sampled")
    require(definition.listing.size_cost(size) * 3, "Sampling by listing", "ask for a smaller size")
    if not (total := replace(problem, algorithms=[definition.listing]).counts(sizes)[0]):
        raise EmptyClassError
    ranks = [random.below(total) for _ in range(count)]
    wanted = set(ranks)
    matching = only_selected(definition, definition.objects_of(size), problem, total)
    listed = zip(range(max(ranks) + 1), matching, strict=False)
    by_rank = {rank: obj for rank, obj in listed if rank in wanted}
    return [by_rank[rank] for rank in ranks]


def exact_sampler(definition: Definition, request: Request) -> Sampler[Any] | None:
    """Return a sampler of the selected objects that needs no rejection, if there is one."""
    if request.selection.needs_object:
        return None
    if definition.sweep_algorithms:
        return definition.sweep_algorithms[1].sampler(request)
    construction = definition.effective_construction
    return construction.sampler_by_value(request.sizes[-1], request.fitting_selection)


def _sample_by_value(
    definition: Definition, problem: Problem, size: int, count: int, random: ExactRandom
) -> list[Any]:
    """Return draws of the objects with the selected values; [] if only listing can give them.

    Rejection is tried first. Then a mex is drawn in proportion to its count, or the sweep is used.
    """
    condition = problem.condition
    build = definition.build
    construction = definition.effective_construction
    request = problem.request(range(size, size + 1))
    samplers = construction.samplers(size, condition)
    selection, exact = request.selection, exact_sampler(definition, request)
    assert build
    assert samplers
    seconds = min(
        exact.cost(count).seconds if exact else math.inf, _LONGEST_REJECTION * min(count, 30)
    )
    if exact is None and definition.listing:
        seconds = min(seconds, definition.listing.size_cost(size).seconds)
    if selection.is_by_mex:
        seconds = min(
            seconds, problem.cost(range(size, size + 1)).seconds + samplers[0].cost(count).seconds
        )
    found: list[Any] = []
    each = max((samplers[1] or samplers[0]).each.seconds, _LEAST_SECONDS)
    if definition.weights and (tries := int(seconds / each / 4)):
        tried = (build(pieces, random) for pieces in _draws(samplers, condition, tries, random))
        found += islice(only_selected(definition, tried, problem, None), count)
    if not (left := count - len(found)):
        return found
    if selection.is_by_mex:
        row = solve(replace(request, is_table=True), problem.algorithms, problem.name)
        if not (odds := [(mex, counts[0]) for mex, counts in row.items()]):
            raise EmptyClassError
        for mex, times in Counter(random.choose(odds) for _ in range(left)).items():
            rule = selection.condition.joined(Condition.of_mex(mex, selection.ladder))
            found += _sample(definition, problem.restricted_to(rule), size, times, random)
        return random.shuffled(found)
    if exact is None:
        return []
    return found + [build(one, random) for one in _draws((exact, None), condition, left, random)]
