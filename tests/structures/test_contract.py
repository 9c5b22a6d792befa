"""What every structure promises, whatever its construction."""

import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat import InputError
from mexstat.algorithms.by_conditions import ByConditions
from mexstat.model.condition import Condition
from mexstat.model.ladder import Ladder
from mexstat.series.ring import Ring
from mexstat.structures import every_structure
from tests import oracle, own
from tests.request_makers import columns_of, count_request, mex_request
from tests.strategies import conditions, starts, steps

STRUCTURES = [*every_structure(), *own.CONSTRUCTED]


def on(structures):
    ids = [f"{structure.name}:{structure.weight_name}" for structure in structures]
    return pytest.mark.parametrize("structure", structures, ids=ids)


every, constructed = on(STRUCTURES), on([s for s in STRUCTURES if "polynomial" in s.methods])


def far(structure, size):
    """That size, or a smaller one for walks, whose tables take exponential time."""
    most = 8 if structure.name == "graphs" else 14
    return min(size, most) if structure._definition.effective_construction.name == "walk" else size


def known_totals(structure, last):
    """By a formula that shares nothing with the construction."""
    if structure.name in own.TOTALS:
        return own.TOTALS[structure.name](last)
    return [structure._definition.total(size) for size in range(last + 1)]


def answers(structure, request, leaving_out=()):
    """The answer of each algorithm but listing. No estimate has a say in which ones run."""
    fast = [
        a for a in structure._definition.algorithms if a.method != "listing" and a.takes(request)
    ]
    return {a.name: columns_of(request, a) for a in fast if a.name not in leaving_out}


# Deriving it takes minutes where the pieces have no short series, or several weights are large.
SLOW_BEYOND_LISTING = {"derived recurrence"}


@constructed
def test_every_algorithm_is_run_against_listing(structure):
    sizes, shape = range(oracle.reach(structure) + 1), structure._definition.effective_construction
    basic = [a for a in structure._definition.algorithms if isinstance(a, ByConditions)]
    names = {algorithm.name for algorithm in basic}
    assert len(names) == len(basic) >= 2
    for present, absent in (((), ()), ((1,), (2,)), ((2,), (1, 3))):
        found = answers(structure, count_request(shape, sizes, Condition(present, absent)))
        assert found == dict.fromkeys([*names, *found], oracle.sequence(structure, present, absent))


@every
def test_objects_are_distinct_and_as_many_as_the_known_total(structure):
    for n in range(oracle.reach(structure) + 1):
        objects = list(structure.objects(n))
        assert len(set(objects)) == len(objects) == structure.count(n)
        if "polynomial" in structure.methods:  # The others are compared with the OEIS.
            assert len(objects) == known_totals(structure, n)[n]


@every
def test_objects_are_read_back_from_their_text(structure):
    for n in range(min(oracle.reach(structure), 5) + 1):
        for obj in structure.objects(n):
            text = structure.to_text(obj)
            assert text.strip()
            assert (structure.parse(text), structure.size(obj)) == (obj, n)


@every
@given(condition=conditions(largest=4), data=st.data())
@settings(max_examples=25)
def test_listed_and_sampled_objects_meet_the_condition(structure, condition, data):
    n, (present, absent) = data.draw(st.integers(0, oracle.reach(structure))), condition
    options = {"present": present, "absent": absent}
    listed = list(structure.objects(n, **options))
    assert len(listed) == oracle.sequence(structure, present, absent)[n]
    if listed:
        assert set(structure.sample(n, count=10, seed=n, **options)) <= set(listed)
    else:
        with pytest.raises(InputError, match="There are no"):
            structure.sample(n, **options)


@every
def test_each_piece_has_one_weight(structure):
    for obj in structure.objects(4):
        assert len(structure.pieces(obj)) == len(structure.weights(obj))


@every
@given(condition=conditions())
@settings(max_examples=20)
def test_methods_agree_with_the_definition_on_any_weights(structure, condition):
    present, absent = condition
    expected, n = oracle.sequence(structure, present, absent), oracle.reach(structure)
    for method in ("auto", *structure.methods):
        options = {"present": present, "absent": absent, "method": method}
        assert structure.sequence(n, **options) == expected
        assert structure.count(n, **options) == expected[-1]


@every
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


@constructed
@given(condition=conditions(), data=st.data())
@settings(max_examples=60)
def test_every_algorithm_matches_the_definition_on_any_sizes(structure, condition, data):
    last = data.draw(st.integers(0, oracle.reach(structure)))
    sizes = range(data.draw(st.integers(0, last)), last + 1)
    request = count_request(
        structure._definition.effective_construction, sizes, Condition(*condition)
    )
    expected = oracle.sequence(structure, *condition)[sizes.start : sizes.stop]
    for name, counts in answers(structure, request).items():
        assert counts == expected, name


@constructed
@given(start=starts, step=steps, width=st.integers(1, 9), data=st.data())
def test_every_algorithm_splits_by_mex(structure, start, step, width, data):
    last = data.draw(st.integers(0, oracle.reach(structure)))
    sizes = range(data.draw(st.integers(0, last)), last + 1)
    ladder, rows = Ladder(start, step), oracle.rows(structure, start, step)
    expected = [[rows[n].get(mex, 0) for n in sizes] for mex in ladder.rungs(width)]
    request = mex_request(structure._definition.effective_construction, sizes, ladder, width)
    for name, columns in answers(structure, request).items():
        assert [*columns, *[[0] * len(sizes)] * (width - len(columns))] == expected, name


@constructed
@given(condition=conditions(), last=st.integers(50, 75))
@settings(max_examples=8)
def test_algorithms_agree_beyond_the_reach_of_listing(structure, condition, last):
    sizes = range(far(structure, last) - 2, far(structure, last) + 1)
    request = count_request(
        structure._definition.effective_construction, sizes, Condition(*condition)
    )
    assert len(set(answers(structure, request, SLOW_BEYOND_LISTING).values())) == 1


@constructed
@given(start=starts, step=steps)
@settings(max_examples=6)
def test_large_rows_sum_to_the_total_and_match_the_theorem(structure, start, step):
    n = far(structure, 60)
    table = structure.table(n, start=start, step=step)
    assert [sum(row.values()) for row in table] == known_totals(structure, n)
    assert structure.distribution(n, start=start, step=step) == table.row(n)
    mex = start + 3 * step
    theorem = structure.sequence(n, mex, start=start, step=step, method="inclusion-exclusion")
    assert table.column(mex) == theorem


@on([s for s in STRUCTURES if s._definition.effective_construction.name == "tree"])
@pytest.mark.parametrize("ladder", [Ladder(), Ladder(2, 1), Ladder(1, 2)])
def test_a_table_of_trees_agrees_with_the_theorem(structure, ladder):
    options = {"start": ladder.start, "step": ladder.step}
    table = structure.table(150, method="polynomial", **options)
    for mex in ladder.rungs(4):
        theorem = structure.sequence(150, mex, method="inclusion-exclusion", **options)
        assert table.column(mex) == theorem


@every
def test_a_shorter_answer_is_a_prefix_of_a_longer(structure):
    n = far(structure, 24) if len(structure.methods) > 1 else oracle.reach(structure)
    rows, counts = list(structure.table(n)), structure.sequence(n, mex=2)
    for shorter in range(n):
        assert list(structure.table(shorter)) == rows[: shorter + 1]
        assert structure.sequence(shorter, mex=2) == counts[: shorter + 1]
        assert structure.sequence(n, mex=2, first=shorter) == counts[shorter:]


@every
def test_the_smallest_sizes(structure):
    (empty,), singles = structure.objects(0), list(structure.objects(1))
    assert structure.weights(empty) == ()
    for method in structure.methods:
        assert list(structure.table(0, method=method)) == [{1: 1}]
        assert structure.distribution(0, start=0, method=method) == {0: 1}
        values = Counter(map(structure.mex, singles))
        assert oracle.without_zeros(structure.distribution(1, method=method)) == values


@every
def test_mean_and_variance_are_those_of_the_objects(structure):
    values = [structure.mex(obj, start=0, step=2) for obj in structure.objects(4)]
    mean = Fraction(sum(values), len(values))
    distribution = structure.distribution(4, start=0, step=2)
    assert (distribution.total, distribution.mean) == (len(values), mean)
    assert distribution.variance == sum((value - mean) ** 2 for value in values) / len(values)


@every
def test_results_are_plain_integers_and_pickle(structure):
    table, counts, row = structure.table(4), structure.sequence(4, 2), structure.distribution(4)
    numbers = [structure.count(4, 2), table[4, 2], *table.row(4).values(), *counts, *row.values()]
    assert {type(number) for number in numbers} == {int}
    for result in (table, counts, row):
        copy = pickle.loads(pickle.dumps(result))
        assert (copy, hash(copy)) == (result, hash(result))


@every
def test_a_huge_mex_or_weight_is_settled_at_once(structure):
    for method in ("auto", *structure.methods):
        assert structure.count(4, 10**9, method=method) == 0
        assert structure.sequence(3, 10**100, method=method) == [0] * 4
        assert structure.count(4, present={10**30}, method=method) == 0
        everything = structure.count(4)
        assert structure.count(4, absent=range(99, 10**15), method=method) == everything
        assert structure.distribution(4, start=10**30, method=method) == {10**30: everything}


@every
def test_verify_finds_no_difference(structure):
    report = structure.verify(20, seconds=0.05)
    assert report.ok
    assert {run.method for run in report.runs} == set(structure.methods)


moduli = st.sampled_from([2, 3, 4, 6, 12, 1000, 2**32 + 1, 2**63 + 9, 2**64 - 1, 2**64, 6**40])


@constructed
@given(
    condition=conditions(largest=5),
    modulus=moduli,
    last=st.integers(0, 45),
    ladder=st.tuples(starts, steps),
)
@settings(max_examples=25)
def test_every_algorithm_gives_the_residues_of_the_exact_counts(
    structure, condition, modulus, last, ladder
):
    last = far(structure, last)
    shape, sizes, ring = (
        structure._definition.effective_construction,
        range(max(last - 4, 0), last + 1),
        Ring(modulus),
    )
    exact = structure.sequence(last, first=sizes[0], present=condition[0], absent=condition[1])
    request = count_request(shape, sizes, Condition(*condition), ring=ring)
    for name, residues in answers(structure, request, SLOW_BEYOND_LISTING).items():
        assert residues == [count % modulus for count in exact], name
    ladder = Ladder(*ladder)
    table = structure.table(
        last, ladder.rungs(4)[-1], first=sizes[0], start=ladder.start, step=ladder.step
    )
    expected = [[count % modulus for count in table.column(mex)] for mex in ladder.rungs(4)]
    for name, columns in answers(
        structure, mex_request(shape, sizes, ladder, 4, ring=ring), SLOW_BEYOND_LISTING
    ).items():
        assert [*columns, *[[0] * len(sizes)] * (4 - len(columns))] == expected, name


@every
@pytest.mark.parametrize("modulus", [2, 6])
def test_a_table_of_residues_keeps_its_rows_whole(structure, modulus):
    rows = oracle.rows(structure)
    for method in structure.methods:
        table = structure.table(len(rows) - 1, modulus=modulus, method=method)
        for found, row in zip(table, rows, strict=True):
            assert found.keys() >= row.keys()
            assert found == {mex: row.get(mex, 0) % modulus for mex in found}


@every
def test_an_executor_changes_no_count(structure):
    rows = oracle.rows(structure)
    with ThreadPoolExecutor(3) as pool:
        for method in structure.methods:
            table = structure.table(len(rows) - 1, method=method, executor=pool)
            assert list(map(oracle.without_zeros, table)) == rows


@on([s for s in every_structure() if s._definition.effective_construction.name == "tree"])
def test_the_derived_recurrence_of_trees_holds_beyond_listing(structure):
    request = count_request(
        structure._definition.effective_construction, range(70), Condition((1, 2), (3,))
    )
    assert len(set(answers(structure, request).values())) == 1
