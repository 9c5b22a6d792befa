"""Choosing the cheapest algorithm for a request, and refusing what none can do."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from mexstat.engine.estimates import estimate
from mexstat.model.errors import TooLargeError, UnsupportedError
from mexstat.model.integers import last_true, round_down
from mexstat.model.names import choose, in_words
from mexstat.model.results import Counts
from mexstat.protocol.algorithm import LISTING, METHODS, Algorithm
from mexstat.protocol.request import Request
from mexstat.runtime import settings
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import Budget
from mexstat.runtime.overruns import OverrunError, abort_on_overrun
from mexstat.runtime.settings import AUTO, Settings

Algorithms = Sequence[Algorithm]
# As `Columns`, but in plain integers of the request's ring, and without the columns of zeros.
Answer = dict[int, Counts]

# What is spent on work that only an extrapolation calls too large, and up to which size.
_TRIAL_SECONDS, _LARGEST_TRIED = 2.0, 10**6


def answer(request: Request, algorithm: Algorithm) -> Answer:
    """Answer the request by this algorithm, whatever it costs."""
    columns, found = {} if request.is_void else algorithm.counts(request), {}
    for key in sorted(columns):
        counts, modulus = Counts(map(int, columns.pop(key))), request.ring.modulus
        if modulus and not 0 <= min(counts) <= max(counts) < modulus:
            counts = Counts(request.ring.reduced(counts))
        if any(counts):
            found[key] = counts
    return found


def applicable_algorithms(request: Request, algorithms: Algorithms, structure: str) -> Algorithms:
    """Return the algorithms that can answer the request, within the chosen method."""
    method = choose(settings.current().method, (AUTO, *METHODS), "method")
    if not (able := [one for one in algorithms if one.takes(request)]):
        raise UnsupportedError(
            f"A function of the object needs the objects of {structure}; "
            "add objects= and weights= to its definition."
            if request.selection.needs_object
            else f"This statistic does not follow from the G_T of {structure}; "
            "add objects= and weights=, or a construction, to its definition."
        )
    if not (chosen := [one for one in able if method in (AUTO, one.method)]):
        others = in_words(dict.fromkeys(one.method for one in able))
        what = "this statistic of " if any(one.method == method for one in algorithms) else ""
        raise UnsupportedError(
            f"The method {method} does not apply to {what}{structure}; use {others}."
        )
    return chosen


def cheapest(request: Request, algorithms: Algorithms, budget: Budget) -> tuple[Algorithm, Cost]:
    """Return the quickest algorithm within the budget, and its cost; if none fits, the quickest."""
    options = [(one, estimate(request, one)) for one in algorithms if one.takes(request)]
    return min(options, key=lambda option: (not budget.allows(option[1]), option[1].seconds))


def fits(request: Request, algorithms: Algorithms, budget: Budget) -> bool:
    """Whether some algorithm answers the request within the budget."""
    return any(budget.allows(estimate(request, one)) for one in algorithms if one.takes(request))


def solve(request: Request, algorithms: Algorithms, structure: str) -> Answer:
    """Answer a request by the cheapest algorithm that `method=` allows, or refuse it."""
    try:
        return _solve_with_fallback(request, algorithms, structure)
    except RecursionError:
        raise TooLargeError(
            f"The definition of {structure} exceeded Python's recursion limit; "
            "ask for a smaller size, or check it for endless recursion."
        ) from None
    except MemoryError:
        raise TooLargeError(
            f"This request for {structure} ran out of memory; ask for a smaller size."
        ) from None


def _solve_with_fallback(request: Request, algorithms: Algorithms, structure: str) -> Answer:
    """Answer as `solve` does, changing the algorithm if its estimate proves wrong."""
    chosen, budget = applicable_algorithms(request, algorithms, structure), Budget.of_machine()
    estimates = {one: estimate(request, one) for one in chosen}
    quickest = min(estimates, key=lambda one: estimates[one].seconds)
    seconds = {one: work.seconds for one, work in estimates.items() if budget.allows(work)}
    if settings.current().force and not seconds:
        seconds = {quickest: estimates[quickest].seconds}
    doubtful = [a for a in chosen if a not in seconds and a.is_extrapolated and a.may_be_tried]
    stopped = None
    while seconds:
        algorithm = min(seconds, key=seconds.__getitem__)
        expected = seconds.pop(algorithm)
        rival = min(seconds.values(), default=math.inf)
        try:
            with abort_on_overrun(expected, is_rough=algorithm.is_extrapolated, rival=rival):
                return answer(request, algorithm)
        except OverrunError as overrun:
            if overrun.is_final:
                stopped = overrun.with_traceback(None)
            else:
                seconds[algorithm] = overrun.projected
    for algorithm in doubtful if request.sizes[-1] <= _LARGEST_TRIED else ():
        part, found = answer_in_time(request, algorithm, _TRIAL_SECONDS / len(doubtful))
        if part.sizes == request.sizes:
            return found
    if stopped:
        raise stopped.refusal(f"This request for {structure}")
    raise TooLargeError(
        f"This request for {structure} would {budget.excess_text(estimates[quickest])}; "
        f"{_budget_advice(request, chosen, algorithms, budget)}, or pass force=True to try anyway."
    )


def answer_in_time(
    request: Request, algorithm: Algorithm, seconds: float
) -> tuple[Request, Answer]:
    """Answer the request for growing sizes until the time is up, whatever the estimates say.

    Return the last of those requests with its answer. For listing the sizes grow slowly, because
    a user's generator cannot be interrupted between two objects.
    """
    deadline, last = time.thread_time() + seconds, request.sizes[-1]
    part = request.up_to(0)
    with Settings(force=True).applied():
        found = answer(part, algorithm)
        with suppress(OverrunError, TooLargeError, RecursionError):
            while (size := part.sizes[-1]) < last and time.thread_time() < deadline:
                stride = size // 8 if algorithm.method == LISTING and size < 64 else size
                larger = request.up_to(last if 3 * stride > last else min(size + stride + 1, last))
                with abort_on_overrun(0, limit=deadline - time.thread_time()):
                    part, found = larger, answer(larger, algorithm)
    return part, found


def _budget_advice(
    request: Request, chosen: Algorithms, algorithms: Algorithms, budget: Budget
) -> str:
    """Return words for how to bring a refused request within the budget."""
    safe = replace(budget, memory=0.9 * budget.memory)  # The next run may find less of it free.
    size = last_true(lambda size: fits(request.up_to(size), chosen, safe), request.sizes[-1])
    is_useful = size >= 0 and not request.up_to(size).is_void
    # Two digits are all that an estimate is good for.
    within = f"stay within size {round_down(max(size, 0), 2)}"
    if fits(request, algorithms, budget):
        return f"leave out method=, {within}" if is_useful else "leave out method="
    if size < 0:
        is_much = not fits(request.up_to(0), chosen, Budget(budget.seconds, 1e9))
        return "name fewer or smaller numbers" if is_much else "free some memory"
    return within if is_useful else "ask for a smaller mex and size"
