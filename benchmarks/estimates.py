"""Compare every route's estimate of time and memory with what it really takes.

    python benchmarks/estimates.py [SECONDS [WORD ...]]

Each route is run at the size where its estimate is SECONDS (default 1); WORDs select lines.
The ratios are measured over estimated: time should be near 1, and memory must stay below 1.
"""

import sys

from measuring import measure

from mexstat import to_decimal
from mexstat.condition import Condition
from mexstat.ladder import Ladder
from mexstat.limits import RESERVE, Budget
from mexstat.planning import ColumnRequest, TableRequest, largest
from mexstat.structures import every_structure

HUGE = 10**13


def requests(construction):
    every, last = range(HUGE + 1), range(HUGE, HUGE + 1)
    yield "table", TableRequest(construction, every, Ladder())
    yield "table step 3", TableRequest(construction, every, Ladder(2, 3))
    yield "distribution", TableRequest(construction, last, Ladder())
    conditions = {f"mex {m}": Condition.of_mex(m, Ladder()) for m in (1, 5, 9, 30)}
    for name, condition in {**conditions, "with 2 without 60": Condition((2,), (60,))}.items():
        yield f"sequence {name}", ColumnRequest(construction, every, condition)
        yield f"count {name}", ColumnRequest(construction, last, condition)


def answer_and_print(request, route):
    answer = request.answer(route)
    for column in [answer] if isinstance(request, ColumnRequest) else answer:
        for count in column:
            to_decimal(count)


def compare(label, request, route, budget):
    size = largest(lambda n: budget.allows(request.up_to(n).cost(route)), HUGE)
    request = request.up_to(max(size, 0))
    estimate = request.cost(route)
    if estimate.seconds < budget.seconds / 20 and estimate.memory < budget.memory / 20:
        return
    seconds, memory = measure(lambda: answer_and_print(request, route))
    print(
        f"{label:72}{size:>12}  time {seconds / estimate.seconds:5.2f}"
        f"  memory {memory / (estimate.memory + RESERVE):5.2f} ({memory / 1e6:.0f} MB)",
        flush=True,
    )


def main(seconds="1", *words):
    budget = Budget(float(seconds), 6e9)
    for structure in every_structure():
        for route in structure._routes():
            for name, request in requests(structure._construction):
                label = f"{structure.name}, {route.name}: {name}"
                wanted = route.method != "listing" or name == "distribution"
                if wanted and all(word in label for word in words):
                    compare(label, request, route, budget)


if __name__ == "__main__":
    main(*sys.argv[1:])
