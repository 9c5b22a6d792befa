"""What people paste gives the verdict of a clean file, and no text gives a crash."""

import io
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat import Compositions, InputError, export, get_structure
from mexstat.formats.reading.count_files import read_counts
from mexstat.formats.reading.object_files import read_objects
from mexstat.runtime import files
from mexstat.structures import every_structure
from tests.published import oeis

FINE = oeis("A000957")[1:12]
PLAIN = ", ".join(map(str, FINE))
GROUPED = [f"{term:,}" for term in FINE]


@pytest.fixture
def check(run, tmp_path):
    def check(text, options="", command="check DP"):
        (tmp_path / "pasted").write_text(text)
        return run(f"{command} {tmp_path}/pasted {options}")

    return check


@pytest.mark.parametrize(
    "text",
    [
        f"In[3]:= Table[a[n], {{n, 0, 10}}]\n\nOut[3]= {{{PLAIN}}}".replace("2120", "21\\\n>   20"),
        f"? vector(11, n, a(n - 1))\n%3 = [{PLAIN}]~".replace("2120", "21\n20"),
        f"sage: a\n[{PLAIN}]".replace(" 57", "\n 57"),
        f"> seq(a(n), n = 0..10);\n   {PLAIN}",
        f"L := [{PLAIN}]   (1)",
        f"array([{PLAIN}], dtype=object)",
        f"A000957 ,{PLAIN.replace(' ', '')},",
        f"{PLAIN}, ...",
        PLAIN.replace(",", ""),
        ", ".join(GROUPED),
        "\n".join(GROUPED),
        str(list(enumerate(FINE))),
        f"%I A000957\n%S A000957 {PLAIN}\n%O A000957 0,4".replace(" 57", "\n%T A000957 57"),
    ],
)
def test_a_list_is_read_whole(text):
    terms = read_counts(text, "").terms
    assert [(term.index, term.mex, term.count) for term in terms] == [
        (n, None, count) for n, count in enumerate(FINE)
    ]


@pytest.mark.parametrize(
    "text",
    [
        "{{1}, {0, 1},\n {1, 1}, {2, 1, 2}}",
        "%1 = [1, 0, 0; 0, 1, 0; 1, 1, 0; 2, 1, 2]",
        "%2 =\n[1 0 0]\n\n[0 1 0]\n\n[1 1 0]\n\n[2 1 2]",
        "Matrix([[1, 0, 0], [0, 1, 0], [1, 1, 0], [2, 1, 2]])",
        "[{1: 1}, {1: 0, 2: 1}, {1: 1, 2: 1}, {1: 2, 2: 1, 3: 2}]",
        "\t1\t2\t3\n0\t1\n1\t0\t1\n2\t1\t1\n3\t2\t1\t2",
        "n;mex 1;mex 2;mex 3\n0;1;;\n1;0;1;\n2;1;1;\n3;2;1;2",
        "n\\mex 1 2\n0 1\n1 0 1\n2 1 1\n3 2 1\n\nn\\mex 3\n3 2",
    ],
)
def test_a_triangle_is_compared_in_every_entry(check, text):
    assert check(text).out.startswith("Equal")
    assert check("3".join(text.rsplit("2", 1))).status == 1


def test_a_shift_is_suggested_and_can_be_given(check):
    for text, options in (("[0, 1, 2, 6, 18]", "--mex 1"), ("[[0,1],[1,1],[2,1,2]]", "")):
        assert "give --from 1" in check(text, options).out
        assert check(text, f"{options} --from 1").status == 0


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("[1, 0, 1", "", "never closed"),
        ("[1, 0,, 1]", "", "out of place"),
        ("{1, 0, <<3>>, 18}", "", "not an integer"),
        ("[1, [0, 1]]", "", "neither"),
        ("[" * 500, "", "100 deep"),
        ('{"a":' + "[" * 10**5, "", "100 deep"),
        ("0,1,0,0\n1,0,1,0", "", "begin a grid"),
        ("0 1\n1 0", "--from 1", "leave out --from"),
        ("mex share count\n1 1 1", "", "give the size as --from"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 12", "", "LFS pointer"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_unclear_is_named(check, text, options, cause):
    outcome = check(text, options)
    assert (outcome.status, cause in outcome.err) == (2, True), outcome


@pytest.mark.parametrize("form", ["text", "markdown", "tex", "tsv"])
@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("table DP 45", ""),
        (
            "table DP 9 --statistic gap:2 --without 3 --mod 7",
            "--statistic gap:2 --without 3 --mod 7",
        ),
        ("sequence DP 200 --from 198 --mex 3", "--mex 3"),
        ("sequence DP 9 --moment 2", "--moment 2"),
        ("distribution DP 30 --start 2", "--start 2 --from 30"),
    ],
)
def test_our_own_tables_are_read_back(check, output, line, options, form):
    text = output(f"{line} --format {form}")
    options = options if form in ("text", "tsv") else ""  # A caption says the rest.
    assert check(text, options).out.startswith("Equal")
    *_, digit = re.finditer(r"\d(?=\D*$)", text)
    changed = f"{text[: digit.start()]}{(int(digit[0]) + 1) % 7}{text[digit.end() :]}"
    assert check(changed, options).status == 1


@given(
    counts=st.lists(st.integers(0, 10**120), min_size=1, max_size=60),
    first=st.integers(0, 10**6),
    form=st.sampled_from(["text", "csv", "tsv", "markdown", "latex", "bfile"]),
)
def test_any_counts_that_we_write_we_read_back(counts, first, form):
    terms = read_counts(export(counts, form, first=first), "").terms
    assert [(term.index, term.count) for term in terms] == list(enumerate(counts, first))


def test_a_sequence_from_the_library_keeps_its_offset(output):
    counts = Compositions().sequence(9, 3, first=4)
    assert export(counts, "bfile") == output("sequence IC 9 --mex 3 --from 4 --format bfile")
    assert export(counts[4:], "csv") == "n,count\n8,50\n9,104\n"
    assert export(Compositions().table(4, first=3).column(3), "csv") == "n,count\n3,2\n4,3\n"
    with pytest.raises(InputError, match="integers"):
        export([1.5], "bfile")


def test_identify_takes_counts(check, output, refusal, tmp_path):
    (tmp_path / "stripped").write_text(f"A000957 ,0,{PLAIN.replace(' ', '')},\n")
    at = f"--database {tmp_path}"
    assert "A000957  " in check(f"Out[1]= {{{PLAIN}}}", at, "identify").out
    assert "A000957  " in output(f"identify '{PLAIN}' {at}")
    assert "q=0%2C1%2C1%2C1%2C2%2C1%2C2" in check("[[1],[0,1],[1,1],[2,1,2]]", "", "identify").out
    assert "leave them out" in refusal(f"identify '{PLAIN}' --mex 1")


@pytest.mark.parametrize(("piece", "cause"), [(b"1", "a line of over"), (b"1\n", "has over")])
def test_reading_stops_at_a_limit(monkeypatch, piece, cause):
    monkeypatch.setattr(files, "LONGEST_LINE", 2**21)
    monkeypatch.setattr(files, "MOST_BYTES", 2**22)
    stream = io.BytesIO(piece * 2**23)
    with pytest.raises(InputError, match=cause):
        files.read_all(stream, "")
    assert stream.tell() < 2**23


PIECES = [
    *"[]{}(),;:\t\n\n\n \"'\\|&$^#-.0112UDN~?",
    "%S ",
    "%O ",
    "Out[1]=",
    "> ",
    "n",
    "mex",
    "count",
]
PIECES += [
    " share ",
    "\\\\\n",
    "total ",
    "1,000",
    "²",
    "∅",
    r"\overline",
    '{"n": 1, "counts":',
    "٣",
]
texts = st.lists(st.sampled_from(PIECES), max_size=25).map("".join) | st.text(max_size=12)


@given(text=texts)
@settings(max_examples=600)
def test_any_text_is_counts_or_is_refused(text):
    with suppress(InputError):
        found = read_counts(text, "")
        assert found.rows or all(isinstance(term.count, int) for term in found.terms)


@given(text=texts)
@settings(max_examples=300)
def test_any_text_is_objects_that_we_read_back_or_is_refused(text):
    for structure in every_structure():
        empty = structure.to_text("∅")
        found = [structure.parse(empty)]
        with suppress(InputError):
            found = read_objects(f"{empty}\n{text}", "", structure.parse)
        for obj in found:
            assert structure.parse(structure.to_text(obj)) == obj


@pytest.mark.parametrize(
    ("name", "text", "written"),
    [
        ("IP", "3^2 1^4", "[3,3,1,1,1,1]"),
        ("IP", "1^4 3^2", "[3,3,1,1,1,1]"),
        ("IP", "(3^{2},1)", "[3,3,1]"),
        ("IP", "(4, 3^0, 1)", "[4,1]"),
        ("IP", "3²1⁴", "[3,3,1,1,1,1]"),
        ("IP", "10^2", "[10,10]"),
        ("IP", r"$\left(12^{2},\, 1\right)$", "[12,12,1]"),
        ("IC", "1^2 3 1", "[1,1,3,1]"),
        ("SP", r"$\{\{1,3\},\{2\}\}$", "{{1,3},{2}}"),
        ("SP", r"13 \mid 2", "{{1,3},{2}}"),
        ("SP", "∅", "{}"),
        ("DP", r"$\emptyset$", "[]"),
        ("DP", "NNEENE", "UUDDUD"),
        ("DP", "[1,\u22121]", "UD"),
        ("polyominoes", "[(0,0),(\u22121,0)]", "[(0,0),(1,0)]"),
        # The example of McKay's description of the format.
        ("graphs", "DQc", "([(0,2),(0,4),(1,3),(3,4)],5)"),
        ("graphs", ">>graph6<<C~", "([(0,1),(0,2),(0,3),(1,2),(1,3),(2,3)],4)"),
        ("graphs", "~??~" + "?" * 326, "([],63)"),
    ],
    ids=lambda value: value[:12],
)
def test_objects_as_papers_print_them(name, text, written):
    assert get_structure(name).to_text(text) == written


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("IP", "32^2", "may mean"),
        ("IP", "3^21^4", "unclear"),
        ("IP", "1^999999999", "too large"),
        ("IP", "1^2 3 2", "never increase"),
        ("DP", "NDUE", "only one such pair"),
        ("graphs", "DQ", "graph6"),
        ("SP", "{" * 200, "100 deep"),
    ],
    ids=lambda value: value[:12],
)
def test_an_unclear_object_is_refused(name, text, cause):
    with pytest.raises(InputError, match=cause):
        get_structure(name).parse(text)
