"""Every statistic on every structure, by every algorithm, against the definition."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat import InputError, Partitions, get_structure
from mexstat.engine.planning import answer
from mexstat.engine.sampling import exact_sampler
from mexstat.engine.tables import table_of
from mexstat.runtime.exact_random import ExactRandom
from tests import oracle
from tests.published import oeis
from tests.strategies import conditions, steps
from tests.structures.test_contract import constructed, every

STATISTICS = [
    *("mex", "gap:2", "gap:3", "chain:2", "nth:3", "maex", "maex:2", "distinct", "holes"),
    *("pieces", "pieces:2..", "pieces:0,3", "largest", "smallest", "spt", "rank", "crank"),
    *("above", "above:2"),
]
SETS = {
    "odd": lambda v: v % 2,
    "0..2,5": lambda v: 0 <= v <= 2 or v == 5,
    "..1": lambda v: v <= 1,
    "-1..": lambda v: v >= -1,
    "3..": lambda v: v >= 3,
    "0mod3,1mod4,2": lambda v: v % 3 == 0 or v % 4 == 1 or v == 2,
}


@st.composite
def readings(draw):
    statistic, (present, absent) = draw(st.sampled_from(STATISTICS)), draw(conditions(4))
    start = draw(st.integers("maex" in statistic, 3))
    weights = {"present": present[:1], "absent": absent[:2]}
    return {"statistic": statistic, "start": start, "step": draw(steps), **weights}


def answers(structure, request):
    """No estimate has a say in which algorithms run."""
    able = [way for way in structure._definition.algorithms if way.takes(request)]
    assert {way.method for way in able} >= {"listing", structure.methods[-1]}
    return [(way.name, answer(request, way)) for way in able]


@every
@pytest.mark.parametrize("statistic", STATISTICS[1:])
def test_each_table_is_that_of_the_definition(structure, statistic):
    rows = oracle.rows(structure, statistic=statistic)
    table = structure.table(len(rows) - 1, statistic=statistic, method=structure.methods[-1])
    assert list(map(oracle.without_zeros, table)) == rows


@every
@given(reading=readings(), last=st.integers(0, 7))
@settings(max_examples=30)
def test_every_algorithm_tallies_a_narrowed_class(structure, reading, last):
    rows = oracle.rows(structure, **reading)[: last + 1]
    problem, sizes = structure._problem(reading, is_table=True), range(last // 3, len(rows))
    request = problem.table_request(sizes)
    for name, columns in answers(structure, request):
        table = table_of(problem.question, request, columns)
        assert list(map(oracle.without_zeros, table)) == rows[sizes.start :], name


@constructed
@given(reading=readings(), text=st.sampled_from([*SETS]), modulus=st.sampled_from([None, 6, 10007]))
@settings(max_examples=20)
def test_every_algorithm_adds_up_a_score(structure, reading, text, modulus):
    reading |= {"step": 1, "start": min(reading["start"], 1) if text == "..1" else reading["start"]}
    rows = oracle.rows(structure, **reading)[:8]
    sums = [sum((3 - v * v) * n for v, n in row.items() if SETS[text](v)) for row in rows]
    options = {"value": text, "score": lambda v: 3 - v * v, "modulus": modulus, **reading}
    for name, found in answers(structure, structure._problem(options).request(range(len(rows)))):
        expected = [total % modulus if modulus else total for total in sums]
        assert found.get(0, [0] * len(rows)) == expected, name


@constructed
@given(reading=readings(), moment=st.integers(0, 7), modulus=st.sampled_from([None, 6, 10007]))
@settings(max_examples=15)
def test_every_algorithm_adds_up_a_moment(structure, reading, moment, modulus):
    rows = oracle.rows(structure, **reading)[:8]
    sums = [sum(v**moment * n for v, n in row.items()) for row in rows]
    problem = structure._problem({"moment": moment, "modulus": modulus, **reading})
    for name, found in answers(structure, problem.request(range(len(rows)))):
        assert found.get(0, [0] * len(rows)) == [s % modulus if modulus else s for s in sums], name


@every
@pytest.mark.parametrize("absent", ["even", "3..", "1mod3,2"])
def test_infinitely_many_weights_may_be_absent(structure, absent):
    test = {"even": lambda w: not w % 2, "3..": lambda w: w > 2}.get(
        absent, lambda w: w % 3 == 1 or w == 2
    )
    listed, n = list(filter(test, range(40))), min(oracle.reach(structure), 8)
    for method in structure.methods:
        found = structure.sequence(n, absent=absent, method=method)
        assert found == oracle.sequence(structure, absent=listed)[: n + 1]
    rows = oracle.rows(structure, statistic="distinct", absent=listed)[: n + 1]
    table = structure.table(n, statistic="distinct", absent=absent, method=structure.methods[-1])
    assert list(map(oracle.without_zeros, table)) == rows


@every
@pytest.mark.parametrize("statistic", ["mex", "gap:2", "maex", "holes"])
def test_listing_and_sampling_select_by_the_value(structure, statistic):
    n, options = min(oracle.reach(structure), 5), {"statistic": statistic, "value": "even"}
    wanted = [
        o for o in structure.objects(n) if not oracle.value(statistic, structure.weights(o)) % 2
    ]
    assert list(structure.objects(n, **options)) == wanted
    assert all(structure.value(obj, statistic=statistic) % 2 == 0 for obj in wanted)
    if wanted:
        assert set(structure.sample(n, count=20, seed=1, **options)) <= set(wanted)
    else:
        with pytest.raises(InputError, match="There are no"):
            structure.sample(n, **options)


@constructed
@pytest.mark.parametrize("statistic", ["gap:2", "holes"])
def test_retracing_is_uniform(structure, statistic):
    rows = oracle.rows(structure, statistic=statistic)
    n, value = max((n, v) for n, row in enumerate(rows) for v in row if row[v] <= 30)
    options, random = {"statistic": statistic, "value": value}, ExactRandom(1)
    request, definition = (
        structure._problem(options).request(range(n, n + 1)),
        structure._definition,
    )
    draw, size = (
        exact_sampler(definition, request).prepare(),
        rows[n][value],
    )
    seen = Counter(definition.build(draw(random), random) for _ in range(25 * size))
    assert seen.keys() == set(structure.objects(n, **options))
    assert sum((count - 25) ** 2 / 25 for count in seen.values()) < 2 * size + 20


def test_a_rare_class_is_sampled():
    for options in ({"statistic": "maex", "value": 0}, {"mex": "14..", "absent": [20]}):
        for parts in Partitions().sample(120, count=3, seed=1, **options):
            assert sum(parts) == 120
            found = oracle.value(options.get("statistic", "mex"), parts)
            assert found == 0 if "value" in options else found >= 14 and 20 not in parts


@pytest.mark.parametrize(
    ("name", "n", "maex", "gap"),
    [
        ("IP", 60, 5252, 238882),
        ("IC", 30, 30023604, 206736483),
        ("SP", 30, 27545281247928346917210, 127079820633044449318365),
        ("PT", 25, 107002644608, 590482243322),
        ("DP", 18, 44262729, 28175374),
        ("IS", 20, 4387439427590520, 599153218422951168),
    ],
)
def test_values_from_an_independent_program(name, n, maex, gap):
    structure = get_structure(name)
    assert structure.count(n, statistic="maex", value=3) == maex
    assert structure.table(n, statistic="gap:2")[n, 3] == gap


COMPLETE, GAP_FREE = {"statistic": "maex", "value": 0}, {"statistic": "holes", "value": 0}
ODD = {"absent": "even", "step": 2}


@pytest.mark.parametrize(
    ("number", "name", "first", "options"),
    [
        ("A022567", "IP", 0, {"moment": 1}),
        ("A064428", "IP", 0, {"mex": "odd"}),
        ("A027187", "IP", 0, {"mex": "1mod4", "step": 2}),
        ("A027193", "IP", 0, {"mex": "3mod4", "step": 2}),
        ("A260894", "IP", 0, {"mex": "3mod6", "start": 3, "step": 3}),
        ("A000701", "IP", 0, {"mex": "6mod8", "start": 2, "step": 4}),
        ("A002107", "IP", 0, {"score": lambda m: m if m % 2 else -m}),
        ("A098613", "IP", 0, {"statistic": "gap:2", "moment": 1}),
        ("A107429", "IC", 1, COMPLETE),
        ("A107428", "IC", 1, GAP_FREE),
        ("A264396", "IP", 1, {**GAP_FREE, "absent": [1]}),
        ("A356737", "IP", 0, {**GAP_FREE, **ODD}),
        ("A053251", "IP", 0, {**COMPLETE, **ODD, "present": [1]}),
        ("A336875", "IC", 0, {"statistic": "distinct", "moment": 1}),
    ],
)
def test_published_sequences(number, name, first, options):
    terms = oeis(number)
    assert get_structure(name).sequence(first + len(terms) - 1, first=first, **options) == terms


def test_published_sequences_that_differ_at_the_start():
    even, crank = oeis("A001522"), oeis("A064410")
    assert Partitions().sequence(len(even) - 1, "even") == [0, *even[1:]]
    difference = Partitions().sequence(len(crank), first=2, score=lambda m: 1 if m % 2 else -1)
    assert difference == crank[1:]


@pytest.mark.parametrize(
    ("number", "name", "statistic", "first", "columns"),
    [
        (
            "A116608",
            "IP",
            "distinct",
            1,
            lambda n: [k for k in range(1, n + 1) if k * (k + 1) <= 2 * n],
        ),
        (
            "A208437",
            "SP",
            "distinct",
            1,
            lambda n: [k for k in range(1, n + 1) if k * (k + 1) <= 2 * n],
        ),
        ("A240185", "IP", "holes", 0, lambda n: range(max(n - 3, 0) + 1)),
        ("A339737", "IP", "maex", 0, lambda n: range(n + 1)),
    ],
)
def test_published_triangles(number, name, statistic, first, columns):
    terms, table = oeis(number), get_structure(name).table(40, statistic=statistic)
    assert [table[n, k] for n in range(first, 41) for k in columns(n)][: len(terms)] == terms


@pytest.mark.parametrize("name", ["partitions", "distinct-partitions"])
@pytest.mark.parametrize("absent", ["even", "2mod5,3mod5", "7..90", "1mod3,40..", range(3, 200, 2)])
def test_a_long_run_of_absent_parts(name, absent):
    structure = get_structure(name)
    listed = tuple(
        w for w in range(401) if w in structure._problem({"absent": absent}).condition.absent
    )
    expected = [1] + [0] * 400
    for part in set(range(1, 401)) - set(listed):
        for n in range(part, 401) if name == "partitions" else range(400, part - 1, -1):
            expected[n] += expected[n - part]
    assert structure.sequence(400, absent=absent, method="polynomial") == expected
    residues = structure.sequence(400, absent=absent, method="polynomial", modulus=12)
    assert residues == [count % 12 for count in expected]


@pytest.mark.parametrize("method", ["polynomial", "inclusion-exclusion"])
def test_absent_weights_above_the_size_still_settle_a_statistic(method):
    """The empty partition misses 0 and then 1."""
    options = {"start": 0, "statistic": "nth:2", "absent": "1,2", "method": method}
    assert get_structure("IP").table(1, **options).row(0) == {0: 0, 1: 1}
