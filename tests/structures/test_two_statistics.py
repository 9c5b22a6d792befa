"""Filters by further statistics, users' own statistics, and identities between them."""

import json
import pickle
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from math import comb
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat import (
    Compositions,
    DefinitionError,
    InputError,
    Partitions,
    PlaneTrees,
    Statistic,
    TooLargeError,
    export,
    get_structure,
    plot,
)
from mexstat.engine.sampling import exact_sampler
from mexstat.engine.tables import table_of
from mexstat.runtime.exact_random import ExactRandom
from tests import oracle
from tests.published import oeis
from tests.structures.test_contract import constructed, every
from tests.structures.test_statistics import SETS, STATISTICS, answers
from tests.systems import compiled, needs_latex

OWN = """
from mexstat import Statistic
odd_sizes = Statistic("odd, sizes & $", step=lambda state, weight, pieces: state + weight % 2)
descents = Statistic("descents", of=lambda parts: sum(a > b for a, b in zip(parts, parts[1:])))
def step(state, weight, pieces):
    return state + 12 // (weight - 3)
broken = Statistic("broken", step=step)
"""


def random_fold(seed):
    """A statistic with a few states and signed values, and the same as a plain function."""
    random = Random(seed)
    table = [[[random.randrange(4) for _ in range(3)] for _ in range(3)] for _ in range(4)]
    values = [random.randrange(-2, 4) for _ in range(4)]

    def step(state, weight, pieces):
        return table[state][weight % 3][pieces % 3]

    def plain(weights):
        state = 0
        for weight in sorted(set(weights)):
            state = step(state, weight, weights.count(weight))
        return values[state]

    return Statistic(f"fold-{seed}", 0, step, values.__getitem__), plain


@st.composite
def statistics(draw, step):
    if draw(st.booleans()):
        return random_fold(draw(st.integers(0, 99)))
    name = draw(st.sampled_from(STATISTICS))
    return name, lambda weights: oracle.value(name, weights, 1, step)


@every
@given(data=st.data(), step=st.sampled_from([1, 1, 2]), filters=st.integers(1, 2))
@settings(max_examples=25)
def test_every_algorithm_counts_one_statistic_where_others_are_given(
    structure, data, step, filters
):
    (main, value), *others = (data.draw(statistics(step)) for _ in range(1 + filters))
    texts = [data.draw(st.sampled_from(["odd", "3..", "..1", "-1.."])) for _ in others]
    rows = [Counter() for _ in oracle.census(structure)[:8]]
    for row, census in zip(rows, oracle.census(structure), strict=False):
        for weights, count in census.items():
            if all(SETS[text](of(weights)) for text, (_, of) in zip(texts, others, strict=True)):
                row[value(weights)] += count
    where = [(name, text) for text, (name, _) in zip(texts, others, strict=True)]
    problem = structure._problem({"statistic": main, "where": where, "step": step}, is_table=True)
    request = problem.table_request(range(len(rows)))
    for name, columns in answers(structure, request):
        table = table_of(problem.question, request, columns)
        assert list(map(oracle.without_zeros, table)) == rows, name
    options, last = {"where": where, "step": step}, len(rows) - 1
    assert structure.sequence(last, **options) == [row.total() for row in rows]
    total = structure.count(last, statistic=main, moment=2, **options)
    assert total == sum(v * v * count for v, count in rows[-1].items())


@constructed
def test_samples_under_a_filter_are_uniform(structure):
    options = {"statistic": "pieces", "value": "1..", "where": {"crank": "..2", "mex": "1..3"}}
    counts = structure.sequence(min(oracle.reach(structure), 8), **options)
    n = max(range(len(counts)), key=lambda n: counts[n] * (counts[n] <= 40))
    definition, random = structure._definition, ExactRandom(1)
    draw = exact_sampler(definition, structure._problem(options).request(range(n, n + 1))).prepare()
    seen = Counter(definition.build(draw(random), random) for _ in range(25 * counts[n]))
    assert seen.keys() == set(structure.objects(n, **options))
    assert sum((count - 25) ** 2 / 25 for count in seen.values()) < 2 * counts[n] + 20
    assert set(structure.sample(n, count=9, seed=1, **options)) <= seen.keys()


@pytest.mark.parametrize(
    ("name", "n", "k", "count"),
    [
        ("IP", 60, 12, 17883),
        ("IC", 30, 15, 8360900),
        ("SP", 30, 12, 6907992028369969712175),
        ("DP", 18, 9, 10219597),
        ("PT", 25, 13, 45440637424),
        ("IS", 20, 16, 85180747908389760),
    ],
)
def test_values_from_an_independent_program(name, n, k, count):
    assert get_structure(name).count(n, statistic="pieces:1..", value=k, where={"mex": 3}) == count


@pytest.mark.parametrize("where", [{"mex": "odd"}, {"crank": "0.."}])
def test_odd_mex_and_crank_agree_by_the_parts_above_one(where):
    """arXiv:2508.17491."""
    row = Partitions().distribution(100, statistic="pieces:2..", where=where)
    assert [row[k] for k in range(1, 6)] == [2, 144, 2948, 27740, 150084]


@pytest.mark.parametrize(
    ("statistic", "sums"),
    [
        ("spt", [0, 1, 3, 5, 10, 14, 26, 35, 57, 80, 119]),
        ("maex:2", [0, 0, 0, 2, 3, 7, 14, 24, 39, 65, 99]),
        ("above", [0, 0, 1, 1, 4, 5, 11, 15, 28, 38, 62]),
    ],
)
def test_sums_over_partitions(statistic, sums):
    assert Partitions().sequence(10, statistic=statistic, moment=1, method="polynomial") == sums


@pytest.mark.parametrize(("statistic", "step", "first"), [("rank", 5, 4), ("crank", 11, 6)])
def test_dysons_statistics_split_ramanujans_classes_evenly(statistic, step, first):
    totals = Partitions().sequence(400)[first::step]
    for residue in range(step):
        counts = Partitions().sequence(400, where={statistic: f"{residue}mod{step}"})
        assert [step * count for count in counts[first::step]] == totals


def test_the_second_moment_of_the_crank_is_dysons():
    sums = Partitions().sequence(300, statistic="crank", moment=2, first=2)
    assert sums == [2 * n * p for n, p in enumerate(Partitions().sequence(300))][2:]


def test_a_comparison_is_in_the_oeis(output):
    terms = output("sequence IP 40 --from 1 --where '2*above > pieces'").split()
    assert list(map(int, terms[3::2])) == oeis("A325434")


def test_the_crank_triangle_is_in_the_oeis():
    terms, table = oeis("A064391"), Partitions().table(12, statistic="crank")
    assert [table[n, k] for n in range(13) for k in range(-n, n + 1)][: len(terms)] == terms


def test_trees_by_leaves_are_narayanas():
    row = PlaneTrees().distribution(31, statistic="pieces:0")
    assert [row[k] for k in range(1, 31)] == [
        comb(30, k) * comb(30, k - 1) // 30 for k in range(1, 31)
    ]


def test_a_row_begins_at_its_least_negative_value():
    table = Partitions().table(4, statistic="rank")
    assert list(table)[2:4] == [{-1: 1, 0: 0, 1: 1}, {-2: 1, -1: 0, 0: 1, 1: 0, 2: 1}]
    assert (table[3, -2], table[3, -50], table.column(-3)) == (1, 0, [0, 0, 0, 0, 1])
    assert Partitions().table(4, statistic="rank", modulus=7).row(3) == table.row(3)
    assert Partitions().distribution(1, statistic="crank") == {-1: 1}
    assert Partitions().table(4, -2, statistic="rank").row(4) == {-3: 1}


def test_values_far_apart_get_only_their_own_columns():
    product = Statistic("product", 1, lambda state, weight, pieces: state * weight**pieces)
    row = Partitions().distribution(60, statistic=product, absent="4..")
    assert (row[3**20], row[2**30], row.total) == (1, 1, Partitions().count(60, absent="4.."))


@pytest.mark.parametrize(
    "name", ["csv", "tsv", "json", "latex", "markdown", "bfile", "oeis", "text"]
)
@pytest.mark.parametrize(
    "options",
    [
        "--statistic crank",
        "--statistic rank --where pieces:1,3=1.. --where crank=..2",
        "--statistic pieces:1,3 --where mex=odd",
        "--statistic OWN:odd_sizes --without 4",
    ],
)
def test_every_format_is_read_back(run, output, tmp_path, name, options):
    (tmp_path / "own.py").write_text(OWN)
    options = options.replace("OWN", f"{tmp_path}/own.py")
    assert run(f"table IP 9 {options} --format {name} -o {tmp_path}/t").status == 0
    assert output(f"check IP {tmp_path}/t {options}").startswith("Equal")
    if name in ("json", "latex", "markdown", "bfile") and "own" not in options:
        assert output(f"check IP {tmp_path}/t").startswith("Equal")


@needs_latex
def test_a_users_name_stays_text(output, tmp_path):
    (tmp_path / "own.py").write_text(OWN)
    text = compiled(
        output(f"table IP 5 --statistic {tmp_path}/own.py:odd_sizes --format latex"), tmp_path
    )
    assert "odd, sizes & $" in str(text)


def test_a_filter_reaches_captions_json_and_drafts(output):
    asked = "sequence IP 9 --where crank=0.. --where pieces:2..=1,2 --format"
    assert json.loads(output(f"{asked} json"))["where"] == {"crank": "0..", "pieces:2..": "1, 2"}
    assert "where crank = 0.. and where pieces:2.. = 1, 2" in output(f"{asked} bfile")
    assert "whose crank is at least 0 and whose number of pieces of a" in output(f"{asked} oeis")


@pytest.mark.parametrize(
    ("one", "other", "status"),
    [
        (
            "IP 30 --statistic pieces:2.. --where mex=odd",
            "IP - --statistic pieces:2.. --where crank=0.. ",
            0,
        ),
        ("IP 30 --statistic pieces", "IP - --statistic largest", 0),
        ("DP 12 --statistic pieces", "DP - --weight ascent --statistic pieces", 0),
        ("IP 30 --statistic rank", "IP - --statistic crank", 1),
        ("IP 30 --statistic rank", "IP - --statistic mex", 1),
    ],
)
@pytest.mark.parametrize("name", ["csv", "json"])
def test_an_identity_is_one_pipe(output, one, other, status, name):
    text = output(f"table {one} --format {name}")
    command = [sys.executable, "-m", "mexstat", "check", *other.split()]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (status, "")
    assert ("were compared with those by" in done.stdout) == (
        "where" not in one and "DP" not in one
    )


def test_a_function_of_the_object_is_listed():
    descents = Statistic("descents", of=lambda parts: sum(a > b for a, b in zip(parts, parts[1:])))  # noqa: B905, RUF007
    assert list(get_structure("permutations").distribution(4, statistic=descents).values()) == [
        1,
        11,
        11,
        1,
    ]
    words = Compositions()
    assert words.sequence(8, where={descents: 0}) == Partitions().sequence(8)
    assert words.value((3, 1, 2), statistic=descents) == 1
    assert all(w == tuple(sorted(w)) for w in words.sample(8, count=9, where={descents: 0}))
    with ProcessPoolExecutor(2) as pool:
        assert words.count(8, where={descents: 0}, executor=pool) == 22


def test_a_result_with_a_users_statistic_pickles():
    table = Partitions().table(6, statistic=random_fold(1)[0], where={random_fold(2)[0]: "0.."})
    assert pickle.loads(pickle.dumps(table)) == table
    assert export(table, "csv").startswith("n,fold-1,count")


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"step": lambda state, weight, pieces: [weight]}, "not hashable"),
        ({"step": lambda state, weight, pieces: weight / 2}, "not an integer"),
        ({"step": lambda state, weight, pieces: 1, "value": lambda state: "a"}, "not an integer"),
        ({"step": lambda state, weight, pieces: 1 // (weight - 2)}, "ZeroDivisionError"),
        ({"step": lambda state, weight: 1}, "TypeError"),
        ({"of": lambda parts: parts[0]}, "IndexError"),
    ],
)
@pytest.mark.parametrize("name", ["IP", "carlitz-compositions"])
def test_a_fault_is_shown_at_the_users_line(parts, cause, name):
    for method in ("auto", "listing"):
        with pytest.raises(DefinitionError, match=rf"test_two_statistics.py, line \d+: .*{cause}"):
            get_structure(name).table(6, statistic=Statistic("faulty", **parts), method=method)


def test_the_command_shows_the_line_too(refusal, tmp_path):
    (tmp_path / "own.py").write_text(OWN)
    assert "own.py, line 6" in refusal(f"table IP 40 --statistic {tmp_path}/own.py:broken")
    assert "own.py:odd_sizes" in refusal(f"count IP 4 --where {tmp_path}/own.py:nothing=1")


@pytest.mark.parametrize(
    "where", ["crank", "crank=", "=1", "crank=>0", "mex=0", "crnak=1", "gpa:2=1"]
)
def test_a_bad_filter_gets_one_sentence(refusal, where):
    refusal(f"count IP 5 --where '{where}'")


@pytest.mark.parametrize("where", ["crank", ["crank"], {"crank": 0.5}, {"crank": []}, {3: 1}])
def test_a_bad_filter_in_the_library_is_an_input_error(where):
    with pytest.raises(InputError):
        Partitions().count(5, where=where)


def test_states_that_multiply_are_refused_with_a_size_that_works():
    everything = Statistic("all", (), lambda state, w, pieces: (*state, w, pieces), len)
    with pytest.raises(TooLargeError, match=r"stay within size \d+") as refusal:
        Partitions().table(1000, statistic=everything)
    assert 20 < int(str(refusal.value).split("within size ")[1].split(",")[0].strip(".")) < 130


@pytest.mark.parametrize("kind", ["distribution", "heatmap", "mean"])
def test_negative_values_are_plotted(kind):
    axes = plot("partitions", 30, kind, statistic="crank").axes[0]
    low, high = axes.get_xlim() if kind == "distribution" else axes.get_ylim()
    assert low < -5 < 5 < high
