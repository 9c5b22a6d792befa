"""Partitions with rules, and their long sums."""

import pickle
from collections import Counter
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat import (
    ColouredPartitions,
    MexstatError,
    Partitions,
    Parts,
    ProductOf,
    Structure,
    get_structure,
)
from mexstat.engine.planning import answer
from mexstat.series import binary_splitting
from mexstat.structures import published_sums
from tests import oracle
from tests.published import oeis
from tests.structures.test_statistics import readings

SIZES = {
    "1..": lambda w: True,
    "odd": lambda w: w % 2,
    "even": lambda w: not w % 2,
    "3..": lambda w: w > 2,
    "2..4": lambda w: 2 <= w <= 4,
    "1,5": lambda w: w in (1, 5),
    "1mod5,4mod5": lambda w: w % 5 in (1, 4),
    "0mod3,1": lambda w: w == 1 or not w % 3,
}
MARKS = ["", "'", "_2"]
kinds = st.tuples(st.sampled_from([*SIZES]), st.sampled_from([None, 1, 2, 3]), st.booleans())
rules = st.lists(kinds, min_size=1, max_size=3)


def structure_of(rule):
    parts = (
        Parts(s, most, mark, piece) for (s, most, piece), mark in zip(rule, MARKS, strict=False)
    )
    return Structure("ruled", construction=ProductOf(*parts))


def by_definition(rule, n):
    """Every choice of how often each part occurs, as sorted pairs of a size and a kind."""
    found = [()]
    for size, (kind, (sizes, most, _)) in product(range(1, n + 1), enumerate(rule)):
        for parts in found.copy() if SIZES[sizes](size) else ():
            room = (n - sum(part for part, _ in parts)) // size
            found += (((size, kind),) * j + parts for j in range(1, min(room, most or n) + 1))
    return [parts for parts in found if sum(part for part, _ in parts) == n]


def as_object(rule, parts):
    return tuple((size, MARKS[kind]) if rule[1:] else size for size, kind in parts)


@given(rule=rules, n=st.integers(0, 7))
def test_the_objects_are_those_of_the_definition(rule, n):
    structure, expected = structure_of(rule), by_definition(rule, n)
    assert Counter(structure.objects(n)) == Counter(as_object(rule, one) for one in expected)
    for parts in expected[::5]:
        obj = as_object(rule, parts)
        assert structure.parse(structure.to_text(obj)) == structure.parse(obj[::-1]) == obj
        assert structure.weights(obj) == tuple(size for size, kind in parts if rule[kind][2])


@given(rule=rules, reading=readings(), moment=st.integers(0, 2), modulus=st.sampled_from([0, 12]))
@settings(max_examples=150)
def test_every_algorithm_adds_up_the_definition(rule, reading, moment, modulus):
    def summand(parts):
        weights = [size for size, kind in parts if rule[kind][2]]
        value = oracle.value(reading["statistic"], weights, reading["start"], reading["step"])
        return value**moment * oracle.meets(weights, reading["present"], reading["absent"])

    sums = [sum(map(summand, by_definition(rule, n))) for n in range(8)]
    problem = structure_of(rule)._problem({**reading, "moment": moment, "modulus": modulus or None})
    request = problem.request(range(8))
    for way in (way for way in problem.algorithms if way.takes(request)):
        found = answer(request, way).get(0, [0] * 8)
        assert found == [one % modulus if modulus else one for one in sums], way.name


@given(rule=rules, selection=st.sampled_from([{}, {"present": [2]}, {"where": {"pieces": "odd"}}]))
@settings(max_examples=25)
def test_samples_are_uniform(rule, selection):
    structure = structure_of(rule)
    listed = list(structure.objects(4, **selection))
    seen = Counter(
        structure.sample(4, count=30 * len(listed), seed=1, **selection) if listed else ()
    )
    assert seen.keys() == set(listed)
    assert sum((count - 30) ** 2 / 30 for count in seen.values()) < 2 * len(listed) + 25


@given(rule=rules, mex=st.sampled_from([1, 3, 9]), step=st.integers(1, 2))
@settings(max_examples=30)
def test_the_generating_function_passes_its_check(rule, mex, step):
    structure = structure_of(rule)
    found = structure.generating_function(mex, step=step)
    first, counts = found.check.first_size, found.check.counts
    assert found.status == "derived"
    assert structure.sequence(first + len(counts) - 1, mex, step=step, first=first) == counts


@given(
    rule=rules,
    reading=readings(),
    absent=st.sampled_from([(), "5mod7", "20..", "9..40,6mod11"]),
    where=st.sampled_from([None, {"mex": "0mod5,1mod5,3mod5"}]),
    modulus=st.sampled_from([None, 10**6, 2**70]),
)
@settings(max_examples=60)
def test_halving_agrees_with_the_sweep(rule, reading, absent, where, modulus):
    if reading["statistic"] in ("mex", "gap:2", "gap:3", "chain:2", "nth:3"):
        size, options = 150, {"where": where}
    else:
        size, options = 40, {}
    options |= {**reading, "absent": absent, "moment": 2, "modulus": modulus}
    problem = structure_of(rule)._problem(options)
    request, ways = problem.request(range(size + 1)), {a.name: a for a in problem.algorithms}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(binary_splitting, "_SHORT_RUN", 1)
        found = answer(request, ways["fractions by halves"])
    assert found == answer(request, ways["sweep modulo primes"])


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("coloured-partitions:2", [66, 157, 160, 82, 16]),
        ("Colored_Partitions:2", [66, 157, 160, 82, 16]),
        ("regular-partitions:3", [6, 7, 9]),
        ("capped-partitions:2", [10, 6, 4, 1, 1]),
        ("cubic-partitions", [45, 23, 35, 11, 4]),
        ("pod-partitions", [9, 3, 2, 1, 1]),
    ],
)
def test_the_known_rows_of_size_ten(name, counts):
    assert list(get_structure(name).distribution(10).values()) == counts


@pytest.mark.parametrize(
    ("name", "statistic", "size", "residue"),
    [  # From PARI/GP, modulo 1000003.
        ("distinct-partitions", "mex", 10**5, 811814),
        ("capped-partitions:1", "mex", 10**5, 811814),
        ("overpartitions", "mex", 10**5, 467993),
        ("coloured-partitions:3", "mex", 10**5, 20488),
        ("partitions", "chain:2", 10**5, 821606),
        ("partitions", "maex", 20_000, 640458),
    ],
)
def test_long_sums(name, statistic, size, residue):
    options = {"statistic": statistic, "moment": 1, "modulus": 1_000_003}
    assert get_structure(name).count(size, **options) == residue


@pytest.mark.parametrize(
    "name",
    [
        "coloured-partitions:1",
        "coloured-partitions:24",
        "regular-partitions:49",
        "capped-partitions:5",
    ],
)
def test_other_parameters_have_their_totals_and_pickle(name):
    structure = get_structure(name)
    assert structure.sequence(120) == [structure._definition.total(n) for n in range(121)]
    assert pickle.loads(pickle.dumps(structure)) == structure != ColouredPartitions(2)


def test_verify_compares_a_published_series(monkeypatch):
    report = Partitions().verify(20, statistic="maex")
    assert report.ok
    assert "Chern's series, for the sum" in [run.algorithm for run in report.runs]
    wrong = published_sums.SIGMA.multiple
    monkeypatch.setitem(vars(published_sums.CHERN), "multiple", wrong)
    assert "the sum of maex" in str(Partitions().verify(20, statistic="maex").difference)


def test_heinz_numbers():
    partitions, values = Partitions(), oeis("A257993")
    assert partitions.parse("heinz:84") == (4, 2, 1, 1)
    assert partitions.parse("Heinz: 9999991") == (664579,)
    assert [partitions.mex(f"heinz:{n}") for n in range(1, len(values) + 1)] == values


@pytest.mark.parametrize(
    ("name", "texts", "obj"),
    [
        (
            "coloured-partitions:12",
            ["[3_1,1_12]", "3₁+1₁₂", "$1_{12} + 3_{1}$", "[(3,1),(1,12)]"],
            ((3, 1), (1, 12)),
        ),
        ("cubic-partitions", ["2+2_2+1", "[2_2,2,1]"], ((2, 2), (2, 1), (1, 1))),
        ("cubic-partitions", ["2 1^2", "heinz:12"], ((2, 1), (1, 1), (1, 1))),
        ("pod-partitions", ["3 2^2", "heinz:45", "[2,2,3]"], (3, 2, 2)),
    ],
)
def test_notations(name, texts, obj):
    assert set(map(get_structure(name).parse, texts)) == {obj}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("count coloured-partitions 5", "as in coloured-partitions:2"),
        ("count coloured-partitions:0 5", "from 1 to 1000, not 0"),
        ("count coloured-partitions:K 5", "from 1 to 1000, not 'K'"),
        ("count regular-partitions:1 5", "from 2 to 1000"),
        ("count capped-partitions:-2 5", "not '-2'"),
        ("count capped-partitions:1.5 5", "not '1.5'"),
        ("count partitions:2 5", "has no parameter"),
        ("count colored-partition:2 5", "did you mean coloured-partitions"),
        ("of coloured-partitions:2 3_3", "followed by one of the marks"),
        ("of coloured-partitions:2 3+1", "write 3_1 or 3_2"),
        ("of cubic-partitions 3_2", "write 3"),
        ("of capped-partitions:2 1+1+1", "only 2 times"),
        ("of regular-partitions:3 heinz:5", "not allowed"),
        ("of partitions heinz:0", "A Heinz number"),
        ("of partitions heinz:10000019", "above 10^7"),
    ],
)
def test_refusals(refusal, line, words):
    assert words in refusal(line)


@pytest.mark.parametrize(
    "define",
    [
        lambda: ProductOf(),
        lambda: ProductOf([Parts()]),
        lambda: ProductOf(Parts(), Parts("even")),
        lambda: Parts(most=0),
        lambda: Parts("0"),
        lambda: Parts("prime"),
        lambda: Parts(len),
        lambda: Parts(mark="2"),
        lambda: Parts(mark="a,"),
        lambda: Parts(is_piece="no"),
    ],
)
def test_a_bad_definition_gets_one_sentence(define):
    with pytest.raises(MexstatError):
        define()
