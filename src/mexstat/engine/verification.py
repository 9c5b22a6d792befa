"""The public self-check: run every method as far as it can go, and compare."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, starmap
from operator import mul

from mexstat.algorithms.no_construction import NoConstruction
from mexstat.engine.estimates import estimate
from mexstat.engine.planning import Answer, answer, answer_in_time, applicable_algorithms, cheapest
from mexstat.engine.problem import Problem
from mexstat.engine.tables import cut_above, table_of
from mexstat.model.errors import InputError
from mexstat.model.integers import Integer, brief, last_true
from mexstat.model.names import normalise
from mexstat.model.results import Table
from mexstat.model.verification import Difference, Run, Verification
from mexstat.protocol.algorithm import INCLUSION_EXCLUSION, LISTING, Algorithm
from mexstat.protocol.request import Power, Request
from mexstat.runtime import settings
from mexstat.runtime.limits import Budget
from mexstat.runtime.overruns import OverrunError, abort_on_overrun
from mexstat.runtime.progress import tracked
from mexstat.runtime.settings import AUTO

# Inclusion-exclusion cannot finish a large table, but it can check these first columns.
_NARROW_WIDTH = 5


def verify(
    problem: Problem, sizes: range, total: Callable[[int], Integer] | None, seconds: float | None
) -> Verification:
    """Compute each algorithm's table, and compare it with the others and with `total`."""
    usual, generous = _budgets(seconds, settings.current().force)
    subject, request = problem.question.subject, problem.table_request(sizes)
    chosen = applicable_algorithms(request, problem.algorithms, problem.name)
    statistic = str(subject.statistic)
    algorithms = [one for one in problem.algorithms if one in chosen or one.method == LISTING]
    quickest, _ = cheapest(request, algorithms, generous)
    plans = [
        (algorithm, part, budget)
        for algorithm in algorithms
        for budget in [generous if algorithm is quickest else usual]
        for part in _affordable_tables(request, algorithm, budget)
    ]
    runs, tables = [], []
    for algorithm, planned, budget in tracked(plans, len(plans)):
        table = table_of(problem.question, *_answer_in(budget.seconds, planned, algorithm))
        runs.append(Run(algorithm.method, algorithm.name, table.sizes[-1], table.max_mex))
        tables.append((f"{algorithm.method} ({algorithm.name})", table))
    found = [next(_table_errors(*one, *other), None) for one, other in combinations(tables, 2)]
    whole = [(source, table) for source, table in tables if table.max_mex is None]
    totals_size = None
    if total is not None and whole and not problem.question.is_narrowed:
        totals_size = max(table.sizes[-1] for _, table in whole)
        totals = [int(total(size)) for size in range(totals_size + 1)]
        found += [next(_total_errors(source, table, totals), None) for source, table in whole]
    for algorithm, reach, difference in _check_sums(problem, request, whole, usual):
        runs.append(Run(algorithm.method, f"{algorithm.name}, for the sum", reach, None))
        found.append(difference)
    first = min(filter(None, found), key=_sort_key, default=None)
    first = first and replace(first, statistic=statistic)
    return Verification(subject.structure, sizes[-1], tuple(runs), totals_size, first, statistic)


def _check_sums(
    problem: Problem, request: Request, tables: Sequence[tuple[str, Table]], budget: Budget
) -> Iterator[tuple[Algorithm, int, Difference | None]]:
    """Check the algorithms that give only sums, against the sums that the tables imply.

    Yield (algorithm, size reached, first difference or None) for each.
    """
    summing = replace(request, is_table=False, score=Power(1))
    known = [
        (source, [sum(starmap(mul, row.items())) for row in table]) for source, table in tables
    ]
    method = settings.current().method
    for algorithm in problem.algorithms:
        if algorithm.takes(request) or not algorithm.takes(summing):
            continue
        for planned in (
            _affordable_tables(summing, algorithm, budget)
            if normalise(method) in (AUTO, algorithm.method)
            else ()
        ):
            done, found = _answer_in(budget.seconds, planned, algorithm)
            source = f"{algorithm.method} ({algorithm.name})"
            sums = found.get(0, [0] * len(done.sizes))
            differences = (
                Difference(size, None, (source, other), counts, is_sum=True)
                for other, earlier in known
                for size, counts in enumerate(zip(sums, earlier, strict=False))
                if counts[0] != counts[1]
            )
            yield algorithm, done.sizes[-1], min(differences, key=_sort_key, default=None)
            known.append((source, list(sums)))


def _answer_in(seconds: float, request: Request, algorithm: Algorithm) -> tuple[Request, Answer]:
    """Return (request, answer). If it takes too long, answer for smaller sizes instead."""
    with suppress(OverrunError), abort_on_overrun(seconds, limit=3 * seconds + 1):
        return request, answer(request, algorithm)
    return answer_in_time(request, algorithm, seconds)


def _budgets(seconds: float | None, force: bool) -> tuple[Budget, Budget]:
    """Return two budgets: for an ordinary algorithm, and a larger one for the quickest."""
    if seconds is None:
        if force:
            return Budget(math.inf, math.inf), Budget(math.inf, math.inf)
        return Budget.of_machine(3), Budget.of_machine(60)
    if force:
        raise InputError("force=True lifts the limit that seconds= sets; give one or the other.")
    if not (hasattr(seconds, "__float__") and (seconds := float(seconds)) > 0):
        raise InputError(f"seconds= must be a number above 0, not {brief(seconds)}.")
    return Budget.of_machine(seconds), Budget.of_machine(seconds)


def _sort_key(difference: Difference) -> tuple[int, bool, int]:
    return difference.size, difference.mex is None, difference.mex or 0


def _affordable_tables(request: Request, algorithm: Algorithm, budget: Budget) -> Iterator[Request]:
    """Yield the largest requests for tables that the algorithm can answer in the budget."""

    def reach(wanted: Request) -> int:
        return last_true(
            lambda n: budget.allows(estimate(wanted.up_to(n), algorithm)), wanted.sizes[-1]
        )

    if algorithm.method == LISTING:  # The definition must not lean on the construction under test.
        request = replace(request, bounds=NoConstruction(request.bounds.bits))
    whole = max(reach(request), 0)
    if estimate(request.up_to(whole), algorithm).seconds < math.inf:
        yield request.up_to(whole)
    if algorithm.method == INCLUSION_EXCLUSION:
        narrow = cut_above(request, request.selection.scale.rung(_NARROW_WIDTH - 1))
        if (size := reach(narrow)) > whole:
            yield narrow.up_to(size)


def _table_errors(
    source: str, table: Table, other_source: str, other: Table
) -> Iterator[Difference]:
    """Yield the entries in which two tables differ."""
    limits = [limit for limit in (table.max_mex, other.max_mex) if limit is not None]
    for size, row, other_row in zip(table.sizes, table, other, strict=False):
        for mex in max(row, other_row, key=len):
            counts = row.get(mex, 0), other_row.get(mex, 0)
            if counts[0] != counts[1] and mex <= min(limits, default=mex):
                yield Difference(size, mex, (source, other_source), counts)


def _total_errors(source: str, table: Table, totals: Sequence[int]) -> Iterator[Difference]:
    """Yield the sizes at which a table's row does not add up to the known total."""
    for size, row in enumerate(table):
        counts = sum(row.values()), totals[size]
        if counts[0] != counts[1]:
            yield Difference(size, None, (source, "the formula for the total"), counts)
