"""Compare every route's estimate of time and memory with what it really takes.

    python benchmarks/estimates.py [SECONDS [WORD ...]]

Each route is run at the size where its estimate is SECONDS (default 1); WORDs select runs.
The ratios are measured over estimated: time should be near 1, and memory must stay below 1.
"""

import sys
from dataclasses import replace

from measuring import measure

from mexstat import to_decimal
from mexstat.engine.planning import ColumnRequest, TableRequest, largest
from mexstat.model.condition import Condition
from mexstat.model.ladder import Ladder
from mexstat.runtime.limits import RESERVE, Budget
from mexstat.series.ring import Ring
from mexstat.structures import every_structure

HUGE = 10**13


def requests(construction):
    every, last = range(HUGE + 1), range(HUGE, HUGE + 1)
    yield "table", TableRequest(construction, every, Ladder())
    yield "table step 3", TableRequest(construction, every, Ladder(2, 3))
    yield "distribution", TableRequest(construction, last, Ladder())
    yield "table mod", TableRequest(construction, every, Ladder(), ring=Ring(1000))
    for name, sizes in (("sequence", every), ("count", last)):
        request = ColumnRequest(construction, sizes, Condition.of_mex(3, Ladder()))
        yield f"{name} mod", replace(request, ring=Ring(1000))
        yield f"{name} long mod", replace(request, ring=Ring(10**40))
    conditions = {f"mex {m}": Condition.of_mex(m, Ladder()) for m in (1, 5, 30)}
    for name, condition in {**conditions, "with 2 without 60": Condition((2,), (60,))}.items():
        yield f"sequence {name}", ColumnRequest(construction, every, condition)
        yield f"count {name}", ColumnRequest(construction, last, condition)


def answer_and_print(request, route):
    answer = request.answer(route)
    for column in [answer] if isinstance(request, ColumnRequest) else answer:
        for count in column:
            to_decimal(count)


def ratios(request, route, budget):
    size = largest(lambda n: budget.allows(request.up_to(n).cost(route)), HUGE)
    request = request.up_to(max(size, 0))
    estimate = request.cost(route)
    if estimate.seconds < budget.seconds / 20 and estimate.memory < budget.memory / 20:
        return None
    seconds, memory, *_ = measure(lambda: answer_and_print(request, route))
    return size, seconds / estimate.seconds, memory / (estimate.memory + RESERVE)


def main(seconds="1", *words):
    budget = Budget(float(seconds), 6e9)
    for structure in every_structure():
        for route in structure._definition.routes:
            title = f"{structure.name} by {structure.weight_name}, {route.name}"
            times, memories = [], []
            for name, request in requests(structure._definition.effective_construction):
                wanted = route.method != "listing" or name == "distribution"
                wanted = wanted and all(word in f"{title}: {name}" for word in words)
                if wanted and (found := ratios(request, route, budget)):
                    times.append((found[1], f"{name}, n={found[0]}"))
                    memories.append((found[2], f"{name}, n={found[0]}"))
            if times:
                shown = "{:.2f} ({})".format
                print(f"{title}: time {shown(*min(times))} to {shown(*max(times))};", end=" ")
                print(f"memory up to {shown(*max(memories))}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
