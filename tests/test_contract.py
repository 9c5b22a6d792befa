"""What every structure promises, whatever its construction."""

import pickle
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat.condition import Condition
from mexstat.ladder import Ladder
from mexstat.planning import ColumnRequest, TableRequest
from mexstat.structures import every_structure
from tests import oracle
from tests.strategies import conditions, starts, steps

STRUCTURES = every_structure()

pytestmark = pytest.mark.parametrize(
    "structure", STRUCTURES, ids=[f"{s.name}:{s.weight_name}" for s in STRUCTURES]
)


def fast_routes(structure):
    routes = [route for route in structure._routes() if route.method != "listing"]
    if not routes:
        pytest.skip("listing is this structure's only method")
    return routes


def test_objects_are_distinct_and_as_many_as_the_known_total(structure):
    for n in range(oracle.reach(structure) + 1):
        objects = list(structure.objects(n))
        assert len(set(objects)) == len(objects) == structure.count(n)
        if structure._total:
            assert len(objects) == structure._total(n)


def test_each_piece_has_one_weight(structure):
    for obj in structure.objects(4):
        assert len(structure.pieces(obj)) == len(structure.weights(obj))


@given(condition=conditions())
@settings(max_examples=20)
def test_methods_agree_with_the_definition_on_any_weights(structure, condition):
    present, absent = condition
    expected, n = oracle.sequence(structure, present, absent), oracle.reach(structure)
    for method in ("auto", *structure.methods):
        options = {"present": present, "absent": absent, "method": method}
        assert structure.sequence(n, **options) == expected
        assert structure.count(n, **options) == expected[-1]


@given(start=starts, step=steps)
@settings(max_examples=12)
def test_methods_agree_with_the_definition_on_any_ladder(structure, start, step):
    expected, n = oracle.rows(structure, start, step), oracle.reach(structure)
    for method in ("auto", *structure.methods):
        options = {"start": start, "step": step, "method": method}
        assert [oracle.without_zeros(row) for row in structure.table(n, **options)] == expected
        assert oracle.without_zeros(structure.distribution(n, **options)) == expected[-1]
        for mex in range(start, start + 4 * step, step):
            assert structure.count(n, mex, **options) == expected[-1].get(mex, 0)


@given(condition=conditions(), data=st.data())
@settings(max_examples=120)
def test_every_route_matches_the_definition_on_any_sizes(structure, condition, data):
    last = data.draw(st.integers(0, oracle.reach(structure)))
    sizes = range(data.draw(st.integers(0, last)), last + 1)
    request = ColumnRequest(structure._construction, sizes, Condition(*condition))
    expected = oracle.sequence(structure, *condition)[sizes.start : sizes.stop]
    for route in fast_routes(structure):
        assert request.answer(route) == expected, route.name


@given(start=starts, step=steps, width=st.integers(1, 9), data=st.data())
def test_every_route_splits_by_mex(structure, start, step, width, data):
    last = data.draw(st.integers(0, oracle.reach(structure)))
    sizes = range(data.draw(st.integers(0, last)), last + 1)
    ladder, rows = Ladder(start, step), oracle.rows(structure, start, step)
    expected = [[rows[n].get(mex, 0) for n in sizes] for mex in ladder.rungs(width)]
    for route in fast_routes(structure):
        columns = TableRequest(structure._construction, sizes, ladder, width).answer(route)
        assert [*columns, *[[0] * len(sizes)] * (width - len(columns))] == expected, route.name


@given(condition=conditions(), last=st.integers(50, 110))
@settings(max_examples=8)
def test_routes_agree_beyond_the_reach_of_listing(structure, condition, last):
    sizes = range(last - 2, last + 1)
    request = ColumnRequest(structure._construction, sizes, Condition(*condition))
    assert len({request.answer(route) for route in fast_routes(structure)}) == 1


@given(start=starts, step=steps)
@settings(max_examples=6)
def test_large_rows_sum_to_the_total_and_match_the_theorem(structure, start, step):
    fast_routes(structure)
    table = structure.table(60, start=start, step=step)
    total = structure._total or structure.count
    assert [sum(row.values()) for row in table] == [total(n) for n in range(61)]
    assert structure.distribution(60, start=start, step=step) == table.row(60)
    mex = start + 3 * step
    theorem = structure.sequence(60, mex, start=start, step=step, method="inclusion-exclusion")
    assert table.column(mex) == theorem


def test_a_shorter_answer_is_a_prefix_of_a_longer(structure):
    n = 24 if len(structure.methods) > 1 else oracle.reach(structure)
    rows, counts = list(structure.table(n)), structure.sequence(n, mex=2)
    for shorter in range(n):
        assert list(structure.table(shorter)) == rows[: shorter + 1]
        assert structure.sequence(shorter, mex=2) == counts[: shorter + 1]
        assert structure.sequence(n, mex=2, first=shorter) == counts[shorter:]


def test_the_smallest_sizes(structure):
    (empty,), (single,) = structure.objects(0), structure.objects(1)
    assert structure.weights(empty) == ()
    for method in structure.methods:
        assert list(structure.table(0, method=method)) == [{1: 1}]
        assert structure.distribution(0, start=0, method=method) == {0: 1}
        assert structure.count(1, structure.mex(single), method=method) == 1


def test_mean_and_variance_are_those_of_the_objects(structure):
    values = [structure.mex(obj, start=0, step=2) for obj in structure.objects(4)]
    mean = Fraction(sum(values), len(values))
    distribution = structure.distribution(4, start=0, step=2)
    assert (distribution.total, distribution.mean) == (len(values), mean)
    assert distribution.variance == sum((value - mean) ** 2 for value in values) / len(values)


def test_results_are_plain_integers_and_pickle(structure):
    table, counts, row = structure.table(4), structure.sequence(4, 2), structure.distribution(4)
    numbers = [structure.count(4, 2), table[4, 2], *table.row(4).values(), *counts, *row.values()]
    assert {type(number) for number in numbers} == {int}
    for result in (table, counts, row, structure):
        copy = pickle.loads(pickle.dumps(result))
        assert (copy, hash(copy)) == (result, hash(result))


def test_a_huge_mex_or_weight_is_settled_at_once(structure):
    for method in ("auto", *structure.methods):
        assert structure.count(4, 10**9, method=method) == 0
        assert structure.sequence(3, 10**100, method=method) == [0] * 4
        assert structure.count(4, present={10**30}, method=method) == 0
        everything = structure.count(4)
        assert structure.count(4, absent=range(99, 10**15), method=method) == everything
        assert structure.distribution(4, start=10**30, method=method) == {10**30: everything}


def test_verify_finds_no_difference(structure):
    report = structure.verify(20, seconds=0.05)
    assert report.ok
    assert {run.method for run in report.runs} == set(structure.methods)
