"""Combinations and comparisons of statistics, against their definitions."""

import operator
import pickle
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mexstat import Partitions, Statistic, get_structure
from tests import oracle

NAMES = [
    "mex",
    "gap:2",
    "chain:2",
    "maex",
    "distinct",
    "pieces",
    "largest",
    "rank",
    "crank",
    "above",
    "spt",
]
RELATIONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
terms = st.lists(
    st.tuples(st.sampled_from([1, 1, -1, 2]), st.sampled_from(NAMES)), min_size=1, max_size=2
)
structures = st.sampled_from(["IP", "IC", "DP", "set-partitions"]).map(get_structure)


def text_of(pairs):
    return " ".join(f"{times:+}*{name}" for times, name in pairs)


def value_of(pairs, weights):
    return sum(times * oracle.value(name, weights) for times, name in pairs)


@given(structures, terms, st.sampled_from([*RELATIONS]), st.integers(-2, 3))
def test_a_comparison_counts_the_objects_that_pass(structure, pairs, relation, bound):
    values = [
        [value_of(pairs, structure.weights(o)) for o in structure.objects(n)] for n in range(7)
    ]
    passing = [sum(RELATIONS[relation](value, bound) for value in row) for row in values]
    where = f"{text_of(pairs)} {relation} {bound} + 0*mex"
    assert structure.sequence(6, where=where, method="polynomial") == passing
    table = structure.table(6, statistic=text_of(pairs), method="polynomial")
    assert +Counter(table.row(6)) == Counter(values[6])


@given(
    structures,
    st.sampled_from(["pieces", "rank", "largest - mex"]),
    st.sampled_from(["even", "1mod3", "0,2mod5", "1,7..", "3mod4,9..12"]),
)
def test_a_class_needs_only_a_residue(structure, name, values):
    counts = (
        structure.sequence(7, where={name: values}, method=m) for m in ("polynomial", "listing")
    )
    assert next(counts) == next(counts)


@pytest.mark.parametrize(
    ("where", "counts"),
    [
        ("chain:2 = mex", [1, 1, 1, 3, 3, 5, 8, 10, 14, 20, 27, 35, 48]),
        ("2*above > pieces", [0, 0, 1, 1, 2, 2, 4, 5, 8, 10, 15, 19, 27]),
        (["gap:2 > largest", "mex >= 0"], [1, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 6]),
    ],
)
def test_known_comparisons(where, counts):
    assert Partitions().sequence(12, where=where) == counts


def test_they_list_sample_and_take_users_statistics(output):
    odd = Statistic("odd", step=lambda state, weight, pieces: state + pieces * (weight % 2))
    listed = [p for p in Partitions().objects(9) if 2 * sum(w % 2 for w in p) == len(p) + 1]
    assert list(Partitions().objects(9, where={2 * odd - "pieces": 1})) == listed
    assert set(Partitions().sample(9, count=200, seed=1, where={2 * odd - "pieces": 1})) == {
        *listed
    }
    table = Partitions().table(5, statistic=1 - odd)
    assert pickle.loads(pickle.dumps(table)).row(5) == table.row(5)
    line = "count IP 9 --where 'examples/own_statistics.py:odd_sizes = distinct'"
    assert output(line) == "8\n"  # Euler: as many as into distinct parts.


def test_one_crank_at_a_large_size_agrees_with_its_series():
    assert (
        Partitions().count(3000, where="crank=0")
        == Partitions().sequence(3000, where="crank=0")[-1]
    )


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("--where 'mex => pieces'", "cannot be read at"),
        ("--where 'mex < lrgest'", "'lrgest' is no statistic"),
        ("--where 'mex * pieces = 2'", "integer multiples"),
        ("--where 'mex < pieces < 4'", "cannot be read at"),
        ("--where mex", "is not a condition"),
        ("--statistic 'mex > 2' --moment 1", "is a comparison"),
        ("--statistic 'mex +' --moment 1", "ends too soon"),
    ],
)
def test_refusals(refusal, option, words):
    assert words in refusal(f"count IP 5 {option}")


@pytest.mark.parametrize("ending", ["csv", "tsv", "json", "tex", "md", "txt"])
@pytest.mark.parametrize("statistic", ["largest - distinct", "-rank", "2*above - gap:2 + 1"])
def test_an_exported_table_of_a_combination_is_checked(output, tmp_path, ending, statistic):
    path, option = tmp_path / f"table.{ending}", f"'--statistic={statistic}'"
    output(f"table partitions 9 {option} -o {path}")
    for options in ("", option):
        verdict = output(f"check partitions {path} {options}")
        assert verdict.startswith("Equal")
        assert "counts by" not in verdict


def test_a_combination_may_start_with_a_file(output):
    own = Path(__file__).parents[2] / "examples" / "own_statistics.py"
    one, other = (
        output(f"count partitions 12 --statistic '{text}' --value 0")
        for text in (f"{own}:odd_sizes - mex", f"mex - {own}:odd_sizes")
    )
    assert one == other != "0\n"
