import pytest
from hypothesis import given
from hypothesis import strategies as st

from mexstat import InputError, Partitions, get_structure
from mexstat.model import number_sets
from mexstat.model.ladder import Ladder
from mexstat.model.number_sets import number_set, set_text
from mexstat.model.statistics import statistic_named

small, LIMIT = st.integers(0, 40), 3000
items = st.one_of(
    small.map(lambda a: (str(a), {a})),
    small.map(lambda a: (f"{a}..", set(range(a, LIMIT)))),
    st.tuples(small, st.integers(0, 2000)).map(
        lambda p: (f"{p[0]}..{sum(p)}", set(range(p[0], sum(p) + 1)))
    ),
    st.tuples(small, st.integers(1, 9)).map(
        lambda p: (f"{p[0]} mod {p[1]}", set(range(p[0] % p[1], LIMIT, p[1])))
    ),
    st.sampled_from([("odd", set(range(1, LIMIT, 2))), ("Even", set(range(0, LIMIT, 2)))]),
)


@given(st.lists(items, min_size=1, max_size=4), st.integers(0, 9), st.integers(0, 60))
def test_a_set_is_the_union_of_its_items(chosen, start, length):
    numbers = number_set(", ".join(text for text, _ in chosen), "mex=")
    members = sorted(set().union(*(found for _, found in chosen)))
    assert [n for n in range(LIMIT) if n in numbers] == members
    assert list(numbers[start : start + length]) == members[start : start + length]
    assert number_set(set_text(numbers), "mex=") == numbers


def test_an_infinite_set_has_no_end():
    assert 10**40 + 1 in number_set("odd", "mex=")


@given(st.text("0123456789.,modevn ^e-", max_size=12))
def test_any_text_is_read_or_refused(text):
    try:
        numbers = number_set(text, "mex=")
    except InputError:
        return
    assert numbers[0] in numbers


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("mex", 3),
        ("gap:2", 2),
        ("chain:2", 5),
        ("nth:3", 6),
        ("maex", 6),
        ("distinct", 4),
        ("holes", 3),
    ],
)
def test_each_statistic_on_one_partition(name, value):
    assert statistic_named(name).of([1, 1, 2, 4, 7], Ladder()) == value


def test_a_huge_weight_costs_nothing():
    assert statistic_named("holes").of([2, 10**30], Ladder()) == 10**30 - 3


def test_many_classes_are_cut_without_a_search_for_each_number(monkeypatch):
    calls, rank = [], number_sets._rank
    monkeypatch.setattr(number_sets, "_rank", lambda *both: calls.append(1) or rank(*both))
    counts = Partitions().sequence(13, absent="0mod2,0mod3,0mod5,0mod7")
    assert counts == [1] * 11 + [2, 2, 3]
    assert len(calls) < 20_000


@pytest.mark.parametrize("name", ["posets", "polyominoes"])
def test_a_mex_too_large_for_the_size_needs_no_listing(name):
    assert get_structure(name).count(30, mex=10**6) == 0
