"""Users' walks, and the families that rest on them."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat import (
    DefinitionError,
    InputError,
    Step,
    Structure,
    TooLargeError,
    UnsupportedError,
    WalkOf,
    get_structure,
)
from mexstat.runtime import limits
from mexstat.structures.loading import load_structure
from tests import oracle
from tests.published import oeis


def walk(steps, start=0, ends=None, **parts):
    return Structure("walk", construction=WalkOf(start, steps, ends), **parts)


MOTZKIN = load_structure("examples/walks.py:motzkin")
ARROWS = st.tuples(
    st.integers(0, 2), st.integers(0, 3), st.lists(st.integers(0, 4), max_size=2), st.integers(0, 2)
)


def every_walk(arrows, ends, state, size):
    """Each as its weights, by plain recursion."""
    found = [()] * (not size and state in ends)
    for target, length, weights, ways in arrows[state]:
        if length <= size:
            rests = every_walk(arrows, ends, target, size - length)
            found += [(*weights, *rest) for rest in rests] * ways
    return found


@given(
    arrows=st.lists(st.lists(ARROWS, max_size=3), min_size=3, max_size=3),
    ends=st.sets(st.integers(0, 2), min_size=1),
    statistic=st.sampled_from(["mex", "mex", "gap:2", "chain:2", "holes"]),
)
@settings(max_examples=40)
def test_any_automaton_is_counted_as_its_walks_are(arrows, ends, statistic):
    arrows = [[a for a in some if a[1] or a[0] > at] for at, some in enumerate(arrows)]
    structure = walk(
        lambda state, room: [Step(to, size, w, None, ways) for to, size, w, ways in arrows[state]],
        ends=ends.__contains__,
    )
    walks = [every_walk(arrows, ends, 0, size) for size in range(4)]
    rows = [Counter(oracle.value(statistic, weights) for weights in some) for some in walks]
    for method in structure.methods if statistic == "mex" else ("listing", "polynomial"):
        table = structure.table(3, statistic=statistic, method=method)
        assert list(map(oracle.without_zeros, table)) == rows
    recurrence = structure.recurrence(2)
    assert recurrence.status == "derived"
    assert recurrence.sequence(70) == structure.sequence(70, 2)


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        (lambda s, room: [Step([s])], r"state \[0\] is not hashable"),
        (lambda s, room: [Step(s + 1, 1 if s < 3 else -1)], "state 3 have the size -1"),
        (lambda s, room: [Step(s, weights=(-2,))], "state 0 have the weight -2"),
        (lambda s, room: [Step(s, weights=2)], "state 0 have the weights 2"),
        (lambda s, room: [Step(s, ways=1.5)], "state 0 have a number of ways 1.5"),
        (lambda s, room: [(s, 1)], "state 0 include"),
        (lambda s, room: Step(s), "state 0 are"),
        (lambda s, room: None, "state 0 are None"),
        (lambda s, room: [Step((s + 1) % 3, 0)], r"size 0 .* the state \d"),
        (lambda s, room: [Step(s + 1, 0)], r"size 0 never end, and pass the state \d"),
        (lambda s, room: (Step(0, size) for size in count(1)), "state 0 are too many"),
    ],
)
def test_a_faulty_step_is_named_with_its_state(steps, words, monkeypatch):
    monkeypatch.setattr("mexstat.constructions.walks.steps.MOST_STEPS", 1000)
    for ask in (lambda s: s.count(6), lambda s: list(s.objects(6)), lambda s: s.sample(6)):
        with pytest.raises(DefinitionError, match=words):
            ask(walk(steps))


def test_the_room_may_prune_but_not_choose():
    def pruned(height, room):
        return [Step(h) for h in (height + 1, height - 1) if 0 <= h < room]

    assert walk(pruned, ends=lambda h: not h).sequence(20)[::2][7:] == [429, 1430, 4862, 16796]
    with pytest.raises(DefinitionError, match="different walks for different values"):
        walk(lambda s, room: [Step(0)] * (1 + (room == 1))).count(9)


def test_a_large_request_is_refused_with_a_size():
    with pytest.raises(TooLargeError, match=r"stay within size \d\d,"):
        walk(lambda s, room: [Step((*s, k)) for k in range(3)], start=()).count(60)
    with pytest.raises(TooLargeError, match=r"stay within size \d+,"):
        MOTZKIN.table(300)
    assert MOTZKIN.count(100, mex=10**9) == 0


def test_memory_is_watched_where_the_small_sizes_mislead(monkeypatch):
    def steps(state, room):
        free.append(free[-1] - 2e4)
        return [Step((state[0] + 1, state[1] * 2 + k * (state[0] > 300))) for k in range(2)]

    free = [4e8]
    monkeypatch.setattr(limits, "available_memory", lambda: free[-1])
    with pytest.raises(TooLargeError, match=r"out of memory at size 3\d\d; stay within size 2"):
        walk(steps, start=(0, 0)).count(400)


def test_objects_are_labels_and_are_read_back():
    assert list(MOTZKIN.objects(3, mex=2)) == [("U", "D", "F"), ("F", "U", "D")]
    for path in ("UUDFDUD", "('U','U','D','F','D','U','D')", tuple("UUDFDUD")):
        assert (MOTZKIN.size(path), MOTZKIN.weights(path)) == (7, (2, 1))
    with pytest.raises(InputError, match="not a walk of this structure"):
        MOTZKIN.parse("UU")
    with pytest.raises(InputError, match="matches more than one walk"):
        walk(lambda s, room: [Step(0), Step(0, weights=[1])]).parse("0")


def test_build_makes_the_objects():
    def steps(state, room):
        return [Step(0, 1, [1], "a"), Step(0, 2, [2], "b")]

    words = walk(steps, build=lambda labels, random: "".join(labels))
    assert list(words.objects(4, mex=3)) == ["aab", "aba", "baa"]
    assert set(words.sample(4, mex=3, count=40, seed=1)) == {"aab", "aba", "baa"}
    assert words.verify(10).ok


def test_a_series_is_derived_only_from_finitely_many_steps():
    smooth = load_structure("examples/walks.py:smooth").generating_function(3)
    assert smooth.status == "derived"
    assert smooth.check.counts[:12] == [0, *(2**n - 2 for n in range(1, 12))]
    parts = walk(lambda s, room: (Step(0, k, [k]) for k in range(1, room + 1)))
    fitted, known = parts.generating_function(3), get_structure("IC").generating_function(3)
    assert (fitted.status, fitted.forms[0]) == ("guessed", known.forms[0])
    with pytest.raises(UnsupportedError, match="try a recurrence"):
        MOTZKIN.generating_function(2)


def test_a_given_series_stands_in_for_the_walks():
    given = load_structure("examples/motzkin.py:motzkin")._definition.avoiding
    both = Structure("both", construction=MOTZKIN._definition.construction, avoiding=given)
    assert both.generating_function(2).check.counts[:8] == [0, 0, 1, 2, 4, 9, 20, 45]


def test_workers_and_residues():
    expected = get_structure("motzkin-paths").sequence(60, 4, modulus=12)
    with ThreadPoolExecutor(2) as pool:
        options = {"method": "inclusion-exclusion", "executor": pool, "modulus": 12}
        assert MOTZKIN.sequence(60, 4, **options) == expected


@pytest.mark.parametrize(
    ("name", "n", "count"),
    [
        ("motzkin-paths", 100, 33427554576244212868446325707110424990256617),
        ("carlitz-compositions", 100, 55836963883984704907504),
        ("ascent-sequences", 30, 85290238988781049423357665),
    ],
)
def test_values_from_an_independent_program(name, n, count):
    for method in ("polynomial", "inclusion-exclusion"):
        assert get_structure(name).count(n, 5, method=method) == count


COMPLETE = {"statistic": "maex", "value": 0}


@pytest.mark.parametrize(
    ("number", "name", "options"),
    [
        ("A317081", "IP:multiplicity", COMPLETE),
        ("A116645", "IP:multiplicity", {"absent": [2]}),
        ("A329741", "IC:multiplicity", COMPLETE),
        ("A329766", "IC:run-length", COMPLETE),
        ("A097899", "permutations:run-length", {"mex": 1}),
        ("A022568", "overpartitions:plain-part", {"moment": 1}),
        ("A089372", "motzkin-paths", {"mex": 1}),
    ],
)
def test_published_sequences(number, name, options):
    terms, structure = oeis(number)[:30], get_structure(*name.split(":"))
    assert structure.sequence(len(terms) - 1, method="polynomial", **options) == terms


def test_published_ascent_sequences_by_their_largest_entry():
    ascent = get_structure("ascent-sequences")
    rows = (ascent.count(n, present=[k], absent=f"{k + 1}..") for n in range(10) for k in range(n))
    assert list(rows) == oeis("A218577")[:45]


def test_graphs_of_one_degree_are_the_published_regular_ones():
    """A001205 and A002829."""
    graphs = get_structure("graphs", "degree")
    assert graphs.sequence(11, absent="0,1,3..")[6:] == [70, 465, 3507, 30016, 286884, 3026655]
    assert graphs.sequence(10, absent="0..2,4..")[4::2] == [1, 70, 19355, 11180820]


@pytest.mark.parametrize(
    "name",
    [
        "motzkin-paths",
        "carlitz-compositions",
        "IP:multiplicity",
        "IC:run-length",
        "permutations:run-length",
        "overpartitions:part",
        "overpartitions:plain-part",
        "overpartitions:overlined-part",
    ],
)
def test_the_series_of_a_new_family_is_that_of_its_objects(name):
    structure = get_structure(*name.split(":"))
    expected = oracle.sequence(structure, (2,), ())
    series = structure.generating_function(present=[2])
    assert (
        series.check.counts[: len(expected) - series.check.first_size]
        == (expected[series.check.first_size :])
    )


@pytest.mark.parametrize(
    ("name", "texts", "obj"),
    [
        ("motzkin-paths", ["UFD", "uhd", "[1,0,-1]", "(.)"], "UFD"),
        (
            "overpartitions",
            ["[12',12,1]", "12+12'+1", r"\overline{12}+12+1", "1\u03052\u0305 12 1"],
            ((12, True), (12, False), (1, False)),
        ),
        ("overpartitions", ["3'", "[3']", "[(3,1)]"], ((3, True),)),
    ],
)
def test_notations(name, texts, obj):
    assert {get_structure(name).parse(text) for text in texts} == {obj}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("motzkin-paths", "DU"),
        ("motzkin-paths", "UF"),
        ("carlitz-compositions", "[1,2,2]"),
        ("ascent-sequences", "[0,0,2]"),
        ("overpartitions", "[2',2']"),
        ("overpartitions", "[1,2',1]"),
    ],
)
def test_what_is_no_object_is_refused(name, text):
    with pytest.raises(InputError):
        get_structure(name).parse(text)
