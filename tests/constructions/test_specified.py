"""Specifications against listing, against the built-in families, and against published counts."""

import pickle
import re
import shlex
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from mexstat import InputError, Specification, TooLargeError, get_structure
from mexstat.constructions.specified import OfKnownShape, Specified
from mexstat.model.condition import Condition
from tests import oracle
from tests.systems import gp_series, needs

ROOTED = "labelled: T = Z * Piece(Set(T), count)"
UNORDERED = "unlabelled: T = Z * Piece(MSet(T), count)"
# By mex at size 8, and mex 3 at size 20, from a count of the sets of weights.
KNOWN = {
    ROOTED: ([38424, 365288, 1340640, 352800], 1463517859955330512643040),
    UNORDERED: ([10, 29, 53, 23], 2985929),
    "unlabelled: T = Z * Piece(PSet(T), count)": ([0, 3, 21, 1], 179116),
    "unlabelled: B = 1 + Piece(Z * B^2)": ([0, 126, 320, 336, 312, 144, 64, 0, 128], 411704320),
    "labelled: M = Set(Piece(Cyc(T))); T = Z * Set(T)": (
        [11336753, 4300373, 983010, 157080],
        5444097251746851701448780,
    ),
    "labelled: M = Set(Piece(Cyc(T), count)); T = Z * Set(T)": (
        [5764801, 7316205, 3508610, 187600],
        20556525896233807860859220,
    ),
    "unlabelled: N = Cyc(Piece(Seq(Z, 1..)))": ([7, 10, 11, 7], 12301),
    "unlabelled: N = 1 + Piece(Seq(Z * N, 1..), count)": ([91, 359, 532, 448], 1466712904),
    "unlabelled: F = Z + S + P; S = Seq(Piece(Z + P), 2..); P = MSet(Piece(Z + S), 2..)": (
        [0, 306, 702, 657, 401, 138, 36, 16],
        4866557630,
    ),
}
FAMILIES = {
    "partitions": "unlabelled: P = MSet(Piece(Seq(Z, 1..)))",
    "distinct-partitions": "unlabelled: P = PSet(Piece(Z * Seq(Z)))",
    "odd-partitions": "unlabelled: P = MSet(Piece(Seq(Z, odd)))",
    "compositions": "unlabelled: C = Seq(Piece(Seq(Z, 1..)))",
    "set-partitions": "labelled: S = Set(Piece(Set(Z, 1..)))",
    "ordered-set-partitions": "labelled: S = Seq(Piece(Set(Z, 1..)))",
    "permutations": "[P, {P = Set(Piece(Cycle(Z)))}, labelled]",
    "plane-trees": "unlabelled: P = 1 + T\nT = Z * Piece(Seq(T), count)",
}
SHAPES = [
    *FAMILIES.values(),
    ROOTED,
    "labelled: T = Piece(Cyc(T) , 1) * Z + Z",
    "labelled: P = T + 1; T = Piece(Seq(T, 0,2,3), count) * Z",
    "unlabelled: T = Z * Piece(Seq(T, even), count)",
    "unlabelled: C = Seq(Piece(2*Z + Z*Seq(Z^2 + Z, 1,3..)))",
    "unlabelled: F = MSet(Piece(T)); T = Z * MSet(T)",
    "unlabelled: F = PSet(Piece(Z * Seq(2 * Z)))",
    "labelled: M = Set(Piece(Cyc(T))); T = Z * Set(T)",
]

ABSENT = {
    "": set(),
    "0": {0},
    "1": {1},
    "3": {3},
    "even": {*range(0, 99, 2)},
    "2..": {*range(2, 99)},
}
counts = st.sampled_from(["", "", ", 1..", ", 2..", ", odd", ", 0,2", ", 3", ", ..2", ", 1,2mod3"])


def expressions(operators):
    def larger(inner):
        collection = st.builds("{}({}{})".format, st.sampled_from(operators), inner, counts)
        return st.one_of(
            st.builds("({} + {})".format, inner, inner),
            st.builds("{} * {}".format, inner, inner),
            st.builds("Z * {}".format, collection),
            collection,
            st.builds("Piece({}, count)".format, collection),
            st.builds("Piece({}{})".format, inner, st.sampled_from(["", "", ", 2"])),
        )

    return st.recursive(st.sampled_from(["Z", "Z", "Z", "A", "B", "1", "2"]), larger, max_leaves=3)


@st.composite
def specifications(draw):
    universe = draw(st.sampled_from(["labelled", "unlabelled"]))
    rules = expressions(["Seq", "Cyc", *(["Set"] if universe == "labelled" else ["MSet", "PSet"])])
    for _ in range(20):
        text = f"{universe}: A = {draw(rules)} + Z * Piece({draw(rules)}); B = Z + {draw(rules)}"
        try:
            return Specification(text)
        except InputError:
            continue
    return assume(False)


def listed(structure, most=1500):
    """The objects of the first sizes, as far as they are few."""
    rows = []
    for size in range(9):
        row = [obj for obj, _ in zip(structure.objects(size), range(most), strict=False)]
        if len(row) == most:
            break
        rows.append(row)
    return rows


@pytest.mark.parametrize("text", KNOWN)
def test_known_counts(text):
    structure, (row, far) = Specification(text), KNOWN[text]
    assert list(structure.table(8).row(8).values()) == row
    assert structure.count(20, mex=3) == far
    assert structure.count(20, mex=3, modulus=1009) == far % 1009


def test_published_totals_across_the_blocks_of_a_product():
    assert Specification("labelled: T = Z * Set(T)").count(150) == 150**149
    assert Specification("labelled: M = Set(Cyc(T)); T = Z * Set(T)").count(97) == 97**97
    assert Specification("unlabelled: P = MSet(Seq(Z, 1..))").count(200) == 3972999029388
    late = Specification("unlabelled: W = Z^130 * Seq(1000000 * Z)")
    assert late.count(200) == 10 ** (6 * 70)


@settings(max_examples=60)
@given(specifications(), st.sets(st.integers(0, 4), max_size=2), st.sampled_from([*ABSENT]))
def test_random_specifications_agree_with_listing(structure, present, absent):
    rows = listed(structure)
    assume(rows)
    assert all(len({obj.text for obj in row}) == len(row) for row in rows)
    forbidden = ABSENT[absent]
    present = sorted(w for w in present if w not in forbidden)
    expected = [
        sum({*present} <= {*obj.weights} and not forbidden & {*obj.weights} for obj in row)
        for row in rows
    ]
    options = {"present": present, "absent": absent or None, "method": "inclusion-exclusion"}
    assert structure.sequence(len(rows) - 1, **options) == expected


@settings(max_examples=25)
@given(specifications())
def test_the_equations_of_random_specifications_hold(structure):
    has_classes = re.search("2mod3|Cyc.*odd", structure.text) and "unlabelled" in structure.text
    assume(not has_classes)  # Those have no formula.
    assert structure.generating_function(mex=2).status == "derived"


@pytest.mark.parametrize(("name", "text"), FAMILIES.items())
def test_one_line_is_the_built_in_family(name, text):
    structure, family = Specification(text), get_structure(name)
    assert isinstance(structure._definition.construction, OfKnownShape)
    assert structure.table(25).column(3) == family.table(25).column(3)
    assert structure.sequence(25, statistic="pieces", moment=2) == family.sequence(
        25, statistic="pieces", moment=2
    )


@pytest.mark.parametrize("text", SHAPES)
def test_a_shape_agrees_with_listing_and_with_the_general_method(text):
    structure = Specification(text)
    assert structure.verify(5).ok
    general = Specified(structure._system).algorithms()[0]
    for condition in Condition((1, 2), (3,)), Condition((), (2,)), Condition((0,)):
        ours = structure.sequence(60, present=condition.present, absent=condition.absent)
        assert ours == list(general.count_where(range(61), condition))


@pytest.mark.parametrize("statistic", ["chain:2", "nth:2", "largest", "pieces"])
def test_other_statistics_follow_their_definitions(statistic):
    structure = Specification(UNORDERED)
    method = "auto" if statistic == "pieces" else "inclusion-exclusion"
    table = structure.table(8, statistic=statistic, method=method, start=2)
    values = Counter(oracle.value(statistic, obj.weights, 2, 1) for obj in structure.objects(8))
    assert {value: count for value, count in table.row(8).items() if count} == values


@pytest.mark.parametrize(
    ("text", "size", "options"),
    [
        (UNORDERED, 6, {"mex": 3}),
        (ROOTED, 3, {}),
        ("labelled: N = Cyc(Piece(Set(Z, 1..)), 2..) * Seq(Z, ..1)", 3, {"absent": [3]}),
        ("unlabelled: N = Cyc(Piece(Z + Z + Z^2))", 4, {}),
        ("unlabelled: T = Z * Piece(PSet(T), count)", 8, {}),
        ("unlabelled: F = MSet(Piece(T)); T = Z * MSet(T)", 5, {}),
        ("unlabelled: F = PSet(Piece(Z * Seq(2 * Z)))", 4, {}),
        ("unlabelled: M = MSet(Piece(2 + Z + Z^2), 4)", 3, {}),
        ("unlabelled: P = MSet(Piece(Seq(Z, odd)))", 12, {}),
        ("unlabelled: P = T + 1; T = Piece(Seq(T), count) * Z", 5, {}),
        ("labelled: S = Seq(Piece(Cyc(Z)))", 3, {"mex": "odd"}),
    ],
)
def test_samples_are_uniform(text, size, options, monkeypatch):
    monkeypatch.setattr("mexstat.constructions.specified._FEW_BITS", -1)
    structure = Specification(text)
    objects = list(structure.objects(size, **options))
    drawn = Counter(structure.sample(size, count=150 * len(objects), seed=1, **options))
    assert drawn.keys() == {*objects}
    chi_square = sum((times - 150) ** 2 / 150 for times in drawn.values())
    assert chi_square < len(objects) + 4 * (2 * len(objects)) ** 0.5


def test_large_samples_and_rare_classes():
    (tall,) = Specification("unlabelled: L = 1 + Piece(Z * L, 1)").sample(1500)
    assert (tall.size, len(tall.weights)) == (1500, 1500)
    structure = Specification(UNORDERED)
    assert [structure.mex(tree) for tree in structure.sample(100, mex=4, count=2)] == [4, 4]
    with pytest.raises(TooLargeError, match="the selected objects are so rare"):
        structure.sample(40, present=[20])
    with pytest.raises(InputError, match="There are no"):
        Specification("unlabelled: T = Z * Piece(MSet(T, 0,2), count)").sample(60)


def test_it_pickles_and_splits_over_workers():
    structure = pickle.loads(pickle.dumps(Specification(UNORDERED)))
    with ProcessPoolExecutor(2) as pool:
        assert structure.count(20, mex=3, executor=pool) == KNOWN[UNORDERED][1]
        assert structure.count(8, mex=3, executor=pool, method="listing") == 53
        forests = Specification(SHAPES[-1])
        assert forests.table(20, executor=pool)[20, 3] == KNOWN[SHAPES[-1]][1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("labelled: T = Z * Set(U)", "The rule for T uses U"),
        ("labelled: T = Z + U; U = T", "is not well-founded"),
        ("unlabelled: T = Z * Seq(1 + T)", "The rule for T is not well-founded"),
        ("labelled: T = Set(1 + Z, 2)", "The rule for T is not well-founded"),
        ("labelled: S = Z + T; T = Z * T", "The rule for T produces no finite object"),
        ("unlabelled: T = PSet(Z + Z, 3)", "The rule for T produces no finite object"),
        ("unlabelled: T = Z * Set(T)", "In the rule for T, Set is ambiguous"),
        ("labelled: T = Z * MSet(T)", "In the rule for T, MSet is for unlabelled"),
        ("labelled: T = Piece(Z, count)", "In the rule for T, the weight count applies only"),
        ("labelled: T = Z * Set(T)", "The rule for T has no pieces"),
        ("labelled: T = Z * Tree(T)", "The rule for T has 'Tree' before a bracket"),
        ("T = Z * Piece(Seq(T), count)", "starts with labelled: or unlabelled:"),
        ("labelled: T = Z; T = Z", "T has a meaning already"),
        ("labelled: T = Z * Set(T, 20000)", "is above 10,000"),
        ("labelled: T = Z * Set(T, often)", "In the rule for T"),
        ("labelled: T = __import__('os')", "The rule for T cannot be read"),
        ("labelled: T = " + "(" * 31 + "Z" + ")" * 31, "30 deep"),
    ],
)
def test_bad_input_names_its_rule(refusal, text, words):
    assert words in refusal(f"table {shlex.quote(text)} 5")


@pytest.mark.parametrize(
    "text",
    [
        *KNOWN,
        "unlabelled: A = PSet(Piece(Z + Z^2 + Z^2), odd) * Cyc(Z + Z^3, 4)",
        "labelled: A = Set(Piece(Cyc(Z)), even)",
    ],
)
@needs("gp")
def test_the_equations_run_in_pari(text):
    structure = Specification(text)
    found = structure.generating_function(mex="1,3")
    terms = gp_series(found.format("pari"), 12, found.exponential)
    assert terms == structure.sequence(11, mex="1,3")


def test_weights_that_no_piece_has_hide_no_others():
    structure = Specification("unlabelled: A = Seq(Piece(Z, 9) + Piece(Z^2, 4) + Z^3)")
    assert structure.sequence(6, absent=range(10)) == [1, 0, 0, 1, 0, 0, 1]
    assert structure.sequence(3, mex=14, start=4, step=5) == [0, 0, 0, 2]


@needs("gp")
@pytest.mark.parametrize(
    "text", ["labelled: A = Z * Set(Piece(Z))", "labelled: A = Set(Piece(Z, 1)) * Cyc(Z)"]
)
def test_a_collection_of_nothing_stays_exact_in_pari(text):
    structure = Specification(text)
    program = structure.generating_function(mex=2).format("pari")
    assert gp_series(program, 8, True) == structure.sequence(7, mex=2, method="listing")
