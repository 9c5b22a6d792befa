"""Check on a grid of sizes and mex values that `auto` is within a factor of 2 of the best.

    python benchmarks/choice.py [WORD ...]

Every algorithm that is estimated within 8 times the chosen one's time is run. WORDs select
structures. Differences under a millisecond are left out.
"""

import sys
from functools import partial

from measuring import measure

from mexstat.engine.estimates import estimate as estimated
from mexstat.engine.planning import answer, cheapest
from mexstat.runtime.limits import Budget
from mexstat.structures import get_structure

SIZES = (10, 30, 100, 300, 1000, 3000, 10_000, 100_000)
MEX_VALUES = (1, 2, 3, 5, 7, 9, 12, 20, 40)
BUDGET = Budget(seconds=0.6, memory=2e9)


def requests(structure):
    for n in SIZES:
        every, last = range(n + 1), range(n, n + 1)
        table = structure._problem({}, is_table=True).table_request
        yield f"table {n}", table(every)
        yield f"distribution {n}", table(last)
        for mex in MEX_VALUES:
            count = structure._problem({"mex": mex}).request
            yield f"sequence {n}, mex {mex}", count(every)
            yield f"count {n}, mex {mex}", count(last)


def seconds(request, one, repeats):
    return min(measure(partial(answer, request, one)).seconds for _ in range(repeats))


def regret(request, algorithms):
    """The chosen algorithm's time over the best one's, and words for both."""
    chosen, estimate = cheapest(request, algorithms, BUDGET)
    if request.is_void or not BUDGET.allows(estimate):
        return None
    algorithms = [one for one in algorithms if one.takes(request)]
    rivals = [one for one in algorithms if estimated(request, one).seconds <= 8 * estimate.seconds]
    if len(rivals) == 1:
        return 1, ""
    times = {one: seconds(request, one, 3 if estimate.seconds < 0.05 else 1) for one in rivals}
    best = min(times, key=times.get)
    words = "; ".join(
        f"{one.name} {times[one]:.2g} s (estimate {estimated(request, one).seconds:.2g})"
        for one in (chosen, best)
    )
    return times[chosen] / times[best] if times[chosen] - times[best] > 1e-3 else 1, words


def main(*words):
    for family in map(get_structure, ("IP", "IC", "IS", "DP", "SP", "PT")):
        if not words or any(word in family.name for word in words):
            definition, ratios = family._definition, []
            for label, request in requests(family):
                if found := regret(request, definition.algorithms):
                    ratios.append(found[0])
                    if found[0] > 1.6:
                        print(f"  {label}: {found[0]:.1f} times: {found[1]}", flush=True)
            print(
                f"{family.name}: {len(ratios)} requests, at worst {max(ratios):.2f} times the best"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
