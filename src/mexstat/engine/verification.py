"""The public self-check: run every method as far as it can go, and compare."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import Any

from mexstat.algorithms.no_construction import NoConstruction
from mexstat.engine.planning import TableRequest, as_far_as_possible, cheapest, largest, routes_of
from mexstat.engine.problem import Problem
from mexstat.model.errors import InputError
from mexstat.model.integers import Integer, brief
from mexstat.model.results import Table
from mexstat.model.verification import Difference, Run, Verification
from mexstat.protocol.route import INCLUSION_EXCLUSION, LISTING, Algorithm
from mexstat.runtime import settings
from mexstat.runtime.limits import Budget
from mexstat.runtime.overruns import OverrunError, watched
from mexstat.runtime.progress import tracked

# Inclusion-exclusion cannot finish a large table, but it can check these first columns.
_NARROW_WIDTH = 5


def verify(
    problem: Problem, sizes: range, total: Callable[[int], Integer] | None, seconds: float | None
) -> Verification:
    """Compute each route's table, and compare it with the others and with `total`."""
    usual, generous = _budgets(seconds, settings.current().force)
    subject, request = problem.question.subject, problem.split(sizes)
    chosen, statistic = routes_of(request, problem.routes, problem.name), str(subject.statistic)
    routes = [route for route in problem.routes if route in chosen or route.method == LISTING]
    quickest, _ = cheapest(request, routes, generous)
    plans = [
        (route, part, budget)
        for route in routes
        for budget in [generous if route is quickest else usual]
        for part in _parts(request, route, budget)
    ]
    runs, tables = [], []
    for route, planned, budget in tracked(plans, len(plans)):
        part, columns = _within(budget.seconds, planned, route)
        max_mex = subject.scale.rung(part.width - 1) if part.is_cut else None
        runs.append(Run(route.method, route.name, part.sizes[-1], max_mex))
        table = Table(subject, part.sizes, columns, max_mex)
        tables.append((f"{route.method} ({route.name})", table))
    found = [next(_between(*one, *other), None) for one, other in combinations(tables, 2)]
    whole = [(source, table) for source, table in tables if table.max_mex is None]
    totals_size = None
    if total is not None and whole and not problem.question.is_narrowed:
        totals_size = max(table.sizes[-1] for _, table in whole)
        totals = [int(total(size)) for size in range(totals_size + 1)]
        found += [next(_from_totals(source, table, totals), None) for source, table in whole]
    first = min(filter(None, found), key=_position, default=None)
    first = first and replace(first, statistic=statistic)
    return Verification(subject.structure, sizes[-1], tuple(runs), totals_size, first, statistic)


def _within(seconds: float, request: TableRequest, route: Algorithm) -> tuple[TableRequest, Any]:
    """The request and its answer, or a smaller one if the estimate was far too low."""
    with suppress(OverrunError), watched(seconds, limit=3 * seconds + 1):
        return request, request.answer(route)
    return as_far_as_possible(request, route, seconds)


def _budgets(seconds: float | None, force: bool) -> tuple[Budget, Budget]:
    """What each route may spend, and what the one that `table` would use may."""
    if seconds is None:
        if force:
            return Budget(math.inf, math.inf), Budget(math.inf, math.inf)
        return Budget.of_machine(3), Budget.of_machine(60)
    if force:
        raise InputError("force=True lifts the limit that seconds= sets; give one or the other.")
    if not (hasattr(seconds, "__float__") and (seconds := float(seconds)) > 0):
        raise InputError(f"seconds= must be a number above 0, not {brief(seconds)}.")
    return Budget.of_machine(seconds), Budget.of_machine(seconds)


def _position(difference: Difference) -> tuple[int, bool, int]:
    return difference.size, difference.mex is None, difference.mex or 0


def _parts(request: TableRequest, route: Algorithm, budget: Budget) -> Iterator[TableRequest]:
    def reach(wanted: TableRequest) -> int:
        return largest(lambda n: budget.allows(wanted.up_to(n).cost(route)), wanted.sizes[-1])

    if route.method == LISTING:  # The definition must not lean on the construction under test.
        request = replace(request, construction=NoConstruction(request.construction.bits))
    whole = max(reach(request), 0)
    if request.up_to(whole).cost(route).seconds < math.inf:
        yield request.up_to(whole)
    if route.method == INCLUSION_EXCLUSION:
        narrow = replace(request, width=_NARROW_WIDTH)
        if (size := reach(narrow)) > whole:
            yield narrow.up_to(size)


def _between(source: str, table: Table, other_source: str, other: Table) -> Iterator[Difference]:
    limits = [limit for limit in (table.max_mex, other.max_mex) if limit is not None]
    for size, row, other_row in zip(table.sizes, table, other, strict=False):
        for mex in max(row, other_row, key=len):
            counts = row.get(mex, 0), other_row.get(mex, 0)
            if counts[0] != counts[1] and mex <= min(limits, default=mex):
                yield Difference(size, mex, (source, other_source), counts)


def _from_totals(source: str, table: Table, totals: Sequence[int]) -> Iterator[Difference]:
    for size, row in enumerate(table):
        counts = sum(row.values()), totals[size]
        if counts[0] != counts[1]:
            yield Difference(size, None, (source, "the formula for the total"), counts)
