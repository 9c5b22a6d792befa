"""Compare every algorithm's estimate of time and memory with what it really takes.

    python benchmarks/estimates.py [SECONDS [WORD ...]]

Each algorithm is run at the size where its estimate is SECONDS (default 1); WORDs select runs.
The ratios are measured over estimated: time should be near 1, and memory must stay below 1.
"""

import sys

from measuring import measure

from mexstat import to_decimal
from mexstat.engine.estimates import estimate as estimated
from mexstat.engine.planning import answer
from mexstat.model.integers import last_true
from mexstat.runtime.limits import RESERVE, Budget
from mexstat.structures import every_structure

HUGE = 10**13


TABLES = {
    "": {},
    " step 3": {"start": 2, "step": 3},
    " mod": {"modulus": 1000},
    " of holes": {"statistic": "holes"},
}
SUMS = {
    "mod": {"mex": 3, "modulus": 1000},
    "long mod": {"mex": 3, "modulus": 10**40},
    **{f"mex {m}": {"mex": m} for m in (1, 5, 30)},
    "with 2 without 60": {"present": [2], "absent": [60]},
    "sum of chain:2": {"statistic": "chain:2", "moment": 1},
    "sum of maex": {"statistic": "maex", "moment": 1},
}


def requests(structure):
    every, last = range(HUGE + 1), range(HUGE, HUGE + 1)
    for name, options in TABLES.items():
        yield f"table{name}", structure._problem(options, is_table=True).table_request(every)
    yield "distribution", structure._problem({}, is_table=True).table_request(last)
    for name, options in SUMS.items():
        yield f"sequence {name}", structure._problem(options).request(every)
        yield f"count {name}", structure._problem(options).request(last)


def answer_and_print(request, algorithm):
    for column in answer(request, algorithm).values():
        for count in column:
            to_decimal(count)


def ratios(request, algorithm, budget):
    size = last_true(lambda n: budget.allows(estimated(request.up_to(n), algorithm)), HUGE)
    request = request.up_to(max(size, 0))
    estimate = estimated(request, algorithm)
    if estimate.seconds < budget.seconds / 20 and estimate.memory < budget.memory / 20:
        return None
    seconds, memory, *_ = measure(lambda: answer_and_print(request, algorithm))
    return size, seconds / estimate.seconds, memory / (estimate.memory + RESERVE)


def main(seconds="1", *words):
    budget = Budget(float(seconds), 6e9)
    for structure in every_structure():
        for algorithm in structure._definition.algorithms:
            title = f"{structure.name} by {structure.weight_name}, {algorithm.name}"
            times, memories = [], []
            for name, request in requests(structure):
                wanted = algorithm.method != "listing" or name == "distribution"
                wanted = wanted and all(word in f"{title}: {name}" for word in words)
                if (
                    wanted
                    and algorithm.takes(request)
                    and (found := ratios(request, algorithm, budget))
                ):
                    times.append((found[1], f"{name}, n={found[0]}"))
                    memories.append((found[2], f"{name}, n={found[0]}"))
            if times:
                shown = "{:.2f} ({})".format
                print(f"{title}: time {shown(*min(times))} to {shown(*max(times))};", end=" ")
                print(f"memory up to {shown(*max(memories))}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
