"""Time large requests on one core, and the same requests beside listing where that can follow.

    python benchmarks/beyond_listing.py [WORD ...]

WORDs select rows. Both methods run at the largest size that listing is estimated to do in a
second, and their answers must be equal.
"""

import sys
from functools import partial

from measuring import measure, rounded

from mexstat import Statistic, get_structure
from mexstat.model.integers import last_true
from mexstat.structures.loading import load_structure

SUM = {"moment": 1, "modulus": 1_000_003}
FOLD = Statistic("a fold with four states", 0, lambda state, w, pieces: (state + w * pieces**2) % 4)
TABLES = {"IP": 300, "IC": 100, "SP": 100, "DP": 60, "PT": 60, "IS": 60}
ROWS = [
    ("sequence", "IP", 10**6, {**SUM, "mex": "odd", "start": 3, "step": 2}),
    ("sequence", "IP", 10**6, {**SUM, "statistic": "gap:3"}),
    ("sequence", "IP", 10**6, {**SUM, "absent": "even", "step": 2}),
    ("congruences", "IP", 10**5, {"moment": 1, "mex": "odd"}),
    *(("table", name, size, {"statistic": "holes"}) for name, size in TABLES.items()),
    ("table", "IP", 300, {"statistic": "pieces:2..", "where": {"mex": "odd"}}),
    ("table", "IP", 100, {"statistic": "pieces:2..", "where": {"crank": "0.."}}),
    ("sequence", "IP", 150, {"where": "2*above > pieces"}),
    ("sequence", "IC", 80, {"where": "maex = largest - 1"}),
    ("sequence", "IP", 2000, {"where": "pieces=even"}),
    ("count", "IP", 10**6, {"where": "crank=0"}),
    ("table", "IP", 2000, {"statistic": "crank"}),
    ("table", "IP", 2000, {"statistic": "rank"}),
    ("sequence", "IP", 10**6, {"statistic": "crank", "value": "0..", "modulus": 1_000_003}),
    *(
        ("table", name, size, {"statistic": "pieces", "where": {"mex": 3}})
        for name, size in {"IC": 100, "SP": 100, "PT": 50, "DP": 50}.items()
    ),
    ("table", "IP", 1000, {"statistic": FOLD}),
    ("sequence", "examples/walks.py:motzkin", 1000, {"mex": 5}),
    ("sequence", "carlitz-compositions", 300, {"mex": 5}),
    ("sequence", "ascent-sequences", 80, {"mex": 5}),
    ("table", "motzkin-paths", 200, {}),
    ("table", "overpartitions", 1000, {}),
    ("table", "carlitz-compositions", 80, {}),
    ("table", "IP:multiplicity", 300, {}),
    ("table", "ascent-sequences", 20, {}),
    ("sequence", "graphs:degree", 30, {"absent": "2"}),
    ("sequence", "graphs:degree", 20, {"mex": 4}),
]


def structure_of(name):
    return load_structure(name) if ".py" in name else get_structure(*name.split(":"))


def main(words):
    print("| request | s | MB | size for listing | times faster there |")
    print("|---|--:|--:|--:|--:|")
    for request, name, size, options in ROWS:
        structure = structure_of(name)
        title = structure.name + f" by {structure.weight_name}" * (
            ":" in name and ".py" not in name
        )
        label = ", ".join([f"{request} {title} {size}", *(f"{k} {v}" for k, v in options.items())])
        if not all(word in label for word in words):
            continue
        call = partial(getattr(structure, request), **options)
        cost = structure._definition.listing.size_cost
        small = last_true(lambda n, cost=cost: cost(n).seconds < 1, 200)
        # A search for congruences confirms on as many later terms as its method can reach.
        compared = partial(structure.sequence, **options) if request == "congruences" else call
        ours, listed = (
            measure(partial(compared, small, method=method), repr, partial(compared, small - 1))
            for method in ("auto", "listing")
        )
        if ours.summary != listed.summary:
            sys.exit(f"Listing differs on {label}.")
        large = measure(partial(call, size))
        figures = (
            rounded(large.seconds, large.resident / 1e6),
            rounded(listed.seconds / ours.seconds),
        )
        print(f"| {label} | {figures[0]} | {small} | {figures[1]} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
