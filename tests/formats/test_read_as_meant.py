"""Ordinary input is read as meant, and what is in doubt is refused."""

import io
import tracemalloc
from math import comb

import numpy as np
import pandas as pd
import pytest
import sympy

from mexstat import Compositions, Graphs, InputError, Partitions, Step, get_structure, mex
from mexstat.formats.reading.count_files import read_counts
from tests.published import oeis
from tests.walks import walk

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(60)]


def saved(array):
    np.savetxt(stream := io.StringIO(), array)
    return stream.getvalue()


@pytest.fixture
def check(run, tmp_path):
    def check(request, text):
        (tmp_path / "pasted").write_text(text)
        structure, _, options = request.partition(" ")
        return run(f"check {structure} {tmp_path}/pasted {options}")

    return check


@pytest.mark.parametrize(
    ("asked", "text", "terms"),
    [
        ("DP", "[1, 1, 2, 5, 14, 42,132, 429]", 8),
        ("DP", "[1, 1, 2, 5, 14, 42, 132,429]", 8),
        ("DP", "[1, 1, 2, 5, 14, 42, 132, 429, 1,430]", 9),
        ("DP --mex 1", ",n,a(n)\n0,1,0\n1,2,1\n2,3,2\n3,4,6", 4),
        ("DP --mex 1", '"","n","a"\n"1",1,0\n"2",2,1\n"3",3,2', 3),
        ("DP --mex 1", str(pd.DataFrame({"n": [2, 3, 4], "a(n)": [1, 2, 6]})), 3),
        ("DP", ",n,k,T\n0,4,1,6\n1,4,2,3\n2,4,3,5", 3),
        ("DP", "[(4,1,6),(4,2,3),(4,3,5)]", 3),
        ("DP --mex 1", "[(2, 1), (3, 2), (4, 6)]", 3),
        ("DP --mex 1", "{2: 1, 3: 2, 4: 6}", 3),
        ("DP", "{(4, 1): 6, (4, 2): 3}", 2),
        ("DP", "{3: {1: 2}, 4: {1: 6}}", 2),
        ("DP --mex 1 --from 3", "%S A000001 2,6,18,57,186\n%O A000001 3,1", 5),
        ("DP --mex 1 --from 3", "%S A000001 2,6,18,57,186", 5),
        ("DP --mex 1", "%S A000001 0,1,0,1,2,6\n%O A000001 -1,5", 6),
        ("DP", "? v\n\x1b[0m%1 = \x1b[1;33m[1, 1, 2, 5, 14]\x1b[0m", 5),
        ("DP", "? v\ntime = 12 ms.\n%1 = [1, 1, 2, 5, 14]", 5),
        ("DP", "%1 = [1, 1, 2, 5, 14]\ncpu time = 1,200 ms, real time = 1,203 ms.", 5),
        ("DP", "Vecsmall([1, 1, 2, 5])", 4),
        ("IS --from 1", "1;\n1, 1;\n2, 3, 1;", 6),
        ("IS --from 1", "Triangle begins:\n  1;\n  1, 1;\n  2, 3, 1;\n  ...", 6),
        ("DP", saved(CATALAN[:30]), 30),
        ("DP", saved(list(enumerate(CATALAN[:30]))), 30),
        ("DP", "58 {}\\\n{}\n59 {}".format(*divmod(CATALAN[58], 10**20), CATALAN[59]), 2),
    ],
)
def test_counts_are_read_as_meant(check, asked, text, terms):
    assert check(asked, text).out.startswith(f"Equal: all {terms} terms")


@pytest.mark.parametrize(
    ("asked", "text", "cause"),
    [
        ("DP --mex 1 --from 7", "%S A000001 2,6,18,57,186\n%O A000001 3,1", "has its own indices"),
        ("DP --from 2", "{0: 1, 1: 1}", "has its own indices"),
        ("DP", saved([float(count) for count in CATALAN]), "line"),
        ("DP", "n,a(n),b(n)\n1,1,0\n2,2,1", "two sequences"),
        ("DP", "n,count\n0,\n1,\n2,", "line 2"),
        ("DP", "n,count\n,1\n1,1", "line 2: '' is not"),
    ],
)
def test_counts_in_doubt_are_refused(check, asked, text, cause):
    outcome = check(asked, text)
    assert (outcome.status, cause in outcome.err) == (2, True)


def test_the_signed_terms_of_an_old_entry_count(check):
    outcome = check("DP", "%S A000001 1,1,2,5,14\n%V A000001 1,-1,2,-5,14\n%O A000001 0,3")
    assert (outcome.status, "file      -1" in outcome.out) == (1, True)


def test_a_negative_offset_gets_its_shift(check):
    assert "add 1 to every index" in check("DP --mex 1", "-1 1\n0 0\n1 1\n2 2\n3 6\n4 18").out


@pytest.mark.parametrize("options", ["--without 3", "--with 1", "--without even --mod 3"])
@pytest.mark.parametrize("command", ["table", "sequence"])
def test_our_own_draft_is_equal(run, check, command, options):
    draft = run(f"{command} partitions 9 {options} --format oeis").out
    assert check(f"partitions {options}", draft).status == 0


def test_check_gives_the_hints_of_identify(check):
    reversed_rows = "\n".join(f"{at} {term}" for at, term in enumerate(oeis("A056151"), start=1))
    outcome = check("IS", reversed_rows)
    assert (outcome.status, "read by reversed rows" in outcome.out) == (1, True)
    assert "but not the first 1 term" in check("DP --mex 1", "7, 0, 1, 2, 6, 18, 57, 186, 622").out
    assert "Arranged" not in check("DP --mex 1", "1, 0, 1, 2, 6, 18, 57, 186, 623").out


def test_columns_take_a_few_times_their_size():
    text = "n,count\n" + "".join(f"{n},{n * 10**20 + 7}\n" for n in range(20_000))
    tracemalloc.start()
    terms = read_counts(text, "big").terms
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(terms) == 20_000
    assert peak < 3 * len(text)


@pytest.mark.parametrize(
    ("name", "given", "meant"),
    [
        ("IP", sympy.sympify({3: 2, 1: 1}), "[3,3,1]"),
        ("IP", pd.Series([3, 3, 1]).value_counts(), "[3,3,1]"),
        ("IP", pd.Series([3, 3, 1]), "[3,3,1]"),
        ("IP", "[1, 2, 4]", "[4,2,1]"),
        ("IP", [4, 2, 0, 0], "[4,2]"),
        ("IP", "Vecsmall([1, 2, 4])", "[4,2,1]"),
        ("IP", "[np.int64(3), np.int64(1)]", "[3,1]"),
        ("IP", "[221]", "[221]"),
        ("IP", "(221,)", "[221]"),
        ("IP", "12", "[12]"),
        ("IP", "10", "[10]"),
        ("overpartitions", "[1,2',3]", "[3,2',1]"),
        ("IS", "(001)", "[0,0,1]"),
        ("permutations", "Vecsmall([2, 3, 1])", "[2,3,1]"),
        ("DP", "{1,1,0,0}", "UUDD"),
        ("graphs", b"Bw\n", "([(0,1),(0,2),(1,2)],3)"),
        ("graphs", (np.array([[0, 1], [1, 2]]), 3), "([(0,1),(1,2)],3)"),
    ],
)
def test_an_object_is_read_as_meant(name, given, meant):
    assert get_structure(name).to_text(given) == meant


@pytest.mark.parametrize(
    ("name", "given", "cause"),
    [
        ("IP", "(221)", "may mean"),
        ("IC", "(12)", "may mean"),
        ("overpartitions", "(221)", "may mean"),
        ("IP", pd.DataFrame({3: [2], 1: [1]}), "A labelled array"),
        ("IP", pd.Series({3: 2, 1: 1}), "A labelled array"),
        ("graphs", "Bw~", "no graph in graph6"),
        ("graphs", "~Bw", "no graph in graph6"),
        ("graphs", ":Fa@x^", "sparse6"),
        ("graphs", "&DI?AO?", "digraph6"),
        ("graphs", np.array([[0, 1], [1, 2], [0, 2]]), "its size"),
        ("graphs", np.array([[0, 1], [1, 2]]), "its size"),
    ],
)
def test_an_object_in_doubt_is_refused(name, given, cause):
    with pytest.raises(InputError, match=cause):
        get_structure(name).parse(given)


def test_no_mapping_is_taken_for_its_keys_or_values():
    for mapping in (sympy.sympify({3: 2}), pd.Series([3, 3]).value_counts()):
        for read in (mex, Compositions().parse):
            with pytest.raises(InputError):
                read(mapping)
    assert Partitions().size(sympy.sympify({3: 2, 1: 1})) == 7
    assert Graphs().size(r"\emptyset") == 0


def test_a_walk_is_read_whatever_its_ways_and_sizes():
    many_ways = walk(lambda state, room: [Step(0, 1, (1,), "a", ways=10**9)])
    long_step = walk(lambda state, room: [Step(0, 5_000_000, (1,), "a")])
    assert many_ways.mex([("a", 4096)]) == many_ways.mex("('a', 999999999)") == 2
    assert long_step.mex(["a"]) == 2
    with pytest.raises(InputError, match="not a walk of this structure of size up to"):
        many_ways.mex([("a", 10**9)])
