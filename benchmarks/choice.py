"""Check on a grid of sizes and mex values that `auto` is within a factor of 2 of the best route.

    python benchmarks/choice.py [WORD ...]

Every route that is estimated within 8 times the chosen one's time is run. WORDs select structures.
Differences under a millisecond are left out.
"""

import sys
from functools import partial

from measuring import measure

from mexstat.engine.planning import ColumnRequest, TableRequest, cheapest
from mexstat.model.condition import Condition
from mexstat.model.ladder import Ladder
from mexstat.runtime.limits import Budget
from mexstat.structures import FAMILIES

SIZES = (10, 30, 100, 300, 1000, 3000, 10_000, 100_000)
MEX_VALUES = (1, 2, 3, 5, 7, 9, 12, 20, 40)
BUDGET = Budget(seconds=0.6, memory=2e9)


def requests(shape):
    for n in SIZES:
        every, last = range(n + 1), range(n, n + 1)
        yield f"table {n}", TableRequest(shape, every, Ladder())
        yield f"distribution {n}", TableRequest(shape, last, Ladder())
        for mex in MEX_VALUES:
            condition = Condition.of_mex(mex, Ladder())
            yield f"sequence {n}, mex {mex}", ColumnRequest(shape, every, condition)
            yield f"count {n}, mex {mex}", ColumnRequest(shape, last, condition)


def seconds(request, route, repeats):
    return min(measure(partial(request.answer, route)).seconds for _ in range(repeats))


def regret(request, routes):
    """The chosen route's time over the best one's, and words for both."""
    chosen, estimate = cheapest(request, routes, BUDGET)
    if request.is_void or not BUDGET.allows(estimate):
        return None
    rivals = [route for route in routes if request.cost(route).seconds <= 8 * estimate.seconds]
    if len(rivals) == 1:
        return 1, ""
    times = {
        route: seconds(request, route, 3 if estimate.seconds < 0.05 else 1) for route in rivals
    }
    best = min(times, key=times.get)
    words = "; ".join(
        f"{route.name} {times[route]:.2g} s (estimate {request.cost(route).seconds:.2g})"
        for route in (chosen, best)
    )
    return times[chosen] / times[best] if times[chosen] - times[best] > 1e-3 else 1, words


def main(*words):
    for family in FAMILIES[:6]:
        if not words or any(word in family.name for word in words):
            definition, ratios = family()._definition, []
            for label, request in requests(definition.effective_construction):
                if found := regret(request, definition.routes):
                    ratios.append(found[0])
                    if found[0] > 1.6:
                        print(f"  {label}: {found[0]:.1f} times: {found[1]}", flush=True)
            print(
                f"{family.name}: {len(ratios)} requests, at worst {max(ratios):.2f} times the best"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
