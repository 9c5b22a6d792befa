import json
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from mexstat.structures import every_structure
from tests.published import oeis
from tests.strategies import starts, steps

FAMILIES = [(structure.name, structure.weight_name) for structure in every_structure()]
FINE = oeis("A000957")


def bfile(terms, offset=0):
    return "".join(f"{index} {term}\n" for index, term in enumerate(terms, offset))


@pytest.fixture
def check(run, tmp_path):
    def check(request, data):
        (tmp_path / "counts").write_bytes(data if isinstance(data, bytes) else data.encode())
        name, *options = request.split()
        return run(f"check {name} {tmp_path}/counts {' '.join(options)}")

    return check


@pytest.mark.parametrize(
    ("export", "request_"),
    [
        *(
            (f"sequence IS 40 --from 2 --mex 3 --format {f}", "IS --mex 3")
            for f in ("bfile", "csv", "json", "text")
        ),
        *((f"table DP 14 --from 3 --format {f}", "DP") for f in ("bfile", "csv", "json")),
        *((f"distribution SP 9 --step 2 --format {f}", "SP --step 2") for f in ("csv", "json")),
        ("table IP 90 --format bfile", "IP"),
        ("table polyominoes 7 --format bfile", "polyominoes"),
        ("table DP 14 --format csv", "DP --mex 4"),
        ("table DP 14 --max-mex 3 --format csv", "DP"),
        ("table DP 14 --start 2 --format json", "DP"),
        ("sequence IC 9 --with 2 --without 1 --format json", "IC"),
        ("count IS 1700 --mex 1 --format json", "IS"),
        ("count IC 30 --format csv", "IC"),
    ],
)
def test_our_exports_are_equal_and_one_changed_digit_is_not(output, check, export, request_):
    text = output(export)
    assert check(request_, text).status == 0
    body, marker, tail = text.partition('\n  "total"')
    at = max(body.rfind(digit) for digit in "123456789")
    changed = body[:at] + str(int(body[at]) % 9 + 1) + body[at + 1 :] + marker + tail
    outcome = check(request_, changed)
    assert (outcome.status, "First at n =" in outcome.out) == (1, True)


@st.composite
def exports(draw):
    """A command line that exports counts, and the options of it that `check` takes."""
    name, weight = draw(st.sampled_from(FAMILIES))
    command = draw(st.sampled_from(["table", "table", "sequence", "count", "distribution"]))
    last = draw(st.integers(0, 4 if name in ("posets", "graphs") else 9))
    start, step = draw(starts), draw(steps)
    ladder, shared, own = f" --start {start} --step {step}", f"--weight {weight}", ""
    statistic = draw(
        st.sampled_from(["mex", "mex", "gap:2", "nth:2", "holes", "maex"][: 5 + bool(start)])
    )
    narrowing = draw(st.sampled_from(["", "", " --with 1", " --without 1mod3,2"]))
    if command in ("table", "distribution"):
        shared += f"{ladder} --statistic {statistic}{narrowing}"
    elif statistic != "mex" or narrowing:
        chosen = draw(st.sampled_from(["--value 2..", "--moment 2", "--moment 1 --value 0..6"]))
        shared += f"{ladder} --statistic {statistic}{narrowing} {chosen}"
    elif draw(st.booleans()):
        shared += f"{ladder} --mex {start + step * draw(st.integers(0, 2))}"
    else:
        shared += draw(st.sampled_from([" --with 1", " --without 0,2", " --with 2,3 --without 1"]))
    if command != "distribution":
        shared += draw(st.sampled_from(["", "", " --mod 2", " --mod 7"]))
    if command in ("table", "sequence"):
        own += f" --from {draw(st.integers(0, last))}"
    if command == "table" and draw(st.booleans()):
        own += f" --max-mex {start + draw(st.integers(0, 6))}"
    formats = ["csv", "json", *["bfile"] * (command in ("table", "sequence"))]
    format_name = draw(st.sampled_from(formats))
    given = "" if format_name != "csv" and draw(st.booleans()) else shared
    return f"{command} {name} {last} {shared}{own} --format {format_name}", f"{name} {given}"


@given(export=exports(), data=st.data())
@settings(max_examples=50, suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_whatever_we_export_is_equal_and_a_changed_count_is_not(output, check, export, data):
    text = output(export[0])
    assert check(export[1], text).out.startswith("Equal"), text
    counts = list(re.finditer(r'(?m)(?<=[ ,])\d+$|(?<!"modulus": )"\d+(?=[/"][^:])', text))
    counts = [count for count in counts if not re.search(r'"\w+": $', text[: count.start()])]
    for count in data.draw(st.permutations(counts))[:1]:
        digit = str((int(text[count.end() - 1]) + 1) % 9)
        outcome = check(export[1], text[: count.end() - 1] + digit + text[count.end() :])
        assert outcome.status == 1, text


@pytest.mark.parametrize(
    ("export", "old", "new"),
    [
        ("distribution DP 5", '"total": "42"', '"total": "43"'),
        ("distribution DP 5", '"mean": "', '"mean": "1'),
        ("distribution DP 5", '"variance": "', '"variance": "1'),
        ("distribution DP 5", ', "4": "4"', ""),
        ("table DP 5", '"n": 5,\n', '"n": 6,\n'),
        ("table DP 5", '    {"n": 2, "counts": {"1": "1", "2": "1"}},\n', ""),
        ("table DP 5", ', "4": "4"', ""),
        ("table DP 5", '"4": "4"', '"4": "5", "4": "4"'),
        ("table DP 5", '"max_mex": null', '"max_mex": 2'),
        ("table DP 5", '"max_mex": null', '"max_mex": null, "total": 7'),
        ("table DP 5 --max-mex 2", '"max_mex": 2', '"max_mex": 3'),
        ("table DP 5", "peak-height", "ascent"),
        ("table DP 5", '"dyck-paths",\n  "weight": "peak-height"', '"partitions"'),
        ("sequence DP 5 --mex 2", '"mex": 2', '"mex": 3'),
        ("sequence DP 5 --mex 2 --mod 5", '"3"', '"8"'),
        ("sequence DP 5 --mex 2", "{", "5 8\n{"),
    ],
)
def test_all_that_json_states_is_compared(output, check, export, old, new):
    text, selection = output(f"{export} --format json"), "--mex 2" * ("--mex 2" in export)
    assert old in text
    assert check(f"DP {selection}", text.replace(old, new, 1)).status in (1, 2)


@pytest.mark.parametrize(
    ("export", "request_", "reading"),
    [
        ("table IP 12 --max-mex 2", "IP", "rows that end at mex 2"),
        ("table IP 70 --max-mex 3", "IP", "rows that end at mex 3"),
        ("table polyominoes 5 --max-mex 30", "polyominoes", "rows that end at mex 30"),
        ("table distinct-partitions 30", "distinct-partitions --mod 5", "modulo 5, read by rows"),
        ("table odd-partitions 9", "odd-partitions --mod 5", "the largest mex that occurs"),
    ],
)
@pytest.mark.parametrize("first_line", [0, 1], ids=["captioned", "bare"])
def test_the_verdict_says_how_rows_were_read(output, check, export, request_, reading, first_line):
    lines = output(f"{export} --format bfile").splitlines()[first_line:]
    outcome = check(request_, "\n".join(lines))
    assert (outcome.status, reading in outcome.out) == (0, True)


def test_other_layouts_and_selections(check):
    assert "padded with zeros" in check("distinct-partitions", bfile(oeis("A343348"))).out
    assert "Equal: all 8 terms" in check("IC", bfile([1, 1, 2, 4, 8, 16, 32, 64])).out
    assert "give --mex 1." in check("IC", bfile(oeis("A212804"))).out
    assert "give --mex 3." in check("IC", "n,count\n" + bfile([0, 0, 0, 2, 3, 7, 11])).out
    assert "give --mex 1.\nA shift" in check("DP", bfile(FINE)).out


@pytest.mark.parametrize(
    ("request_", "data", "note"),
    [
        ("IC --mex 1", "18 1,597\n19 2,584\n", "2 terms"),
        ("IC --mex 1", "18;1 597\n19;2 584\n", "2 terms"),
        ("IC", "n,1,2\n1,0,1\n2,1,1\n", "4 terms"),
        ("IC", "n\\mex  1  2\n0  1\n1  0  1\n", "3 terms"),
        ("IC --mex 1", ",n,count\n0,2,1\n1,3,1\n", "Column 1, which numbers the rows, was skipped"),
        ("IC --mex 1", "My counts\n2 1\n", "Line 1, 'My counts', was skipped"),
    ],
)
def test_an_equal_file_says_what_was_read(check, request_, data, note):
    outcome = check(request_, data)
    assert (outcome.status, note in outcome.out) == (0, True)


def test_published_terms(check):
    assert check("IP", bfile(oeis("A264401"))).out.startswith("Equal: all 73 terms")
    assert check("DP --mex 1", bfile(FINE[1:])).status == 0


@pytest.mark.parametrize(
    ("request_", "data", "advice"),
    [
        ("DP --mex 1", bfile(FINE[1:], 1), "subtract 1 from"),
        ("PT --mex 1", bfile(oeis("A005043")), "add 1 to"),
        ("IC --mex 7", bfile([720, 2520, 9240], 1), "add 20 to"),
        ("DP --mex 1", bfile(FINE), "subtract 1 from"),
        ("IP", bfile(oeis("A264401"), 1), "subtract 1 from"),
    ],
)
def test_a_shift_that_would_mend_it(check, request_, data, advice):
    outcome = check(request_, data)
    assert (outcome.status, f"{advice} every index" in outcome.out) == (1, True)


def test_the_first_difference(check):
    found = json.loads(check("DP --mex 1 --format json", "# c\n" + bfile([1, 0, 1, 3, 7])).out)
    assert (found["ok"], found["shift"]) == (False, None)
    assert found["difference"] == {
        "n": 3,
        "mex": None,
        "place": "line 5",
        "file": "3",
        "computed": "2",
    }
    assert "no line" in check("IC", "n,mex,count\n0,1,1\n1,2,1\n2,2,1\n").out
    assert "spreadsheet" in check("IS --mex 1", "23 1124000727777610000000\n").out


@pytest.mark.parametrize(
    "data",
    [
        bfile(FINE[1:]).encode("utf-16"),
        bfile(FINE[1:]).replace("\n", "\r\n").encode("utf-8-sig"),
        bfile(FINE[1:]).replace(" ", "\t").rstrip(),
        bfile(FINE[1:]).replace(" ", "    ").replace("\n", "  # note\n\n"),
        "Fine numbers, 2026\nn;count\n" + bfile(FINE[1:]).replace(" ", ";"),
        "```\nn,count,note\n" + bfile(FINE[1:]).replace(" ", ",").replace("\n", ",ok\n") + "```",
        "count,n\n" + "".join(f'"{term:,}",{n},\n' for n, term in enumerate(FINE[1:])),
    ],
)
def test_files_as_people_save_them(check, data):
    assert check("DP --mex 1", data).out.startswith("Equal: all 30 terms")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("0 1\n1 0\n2 1.23E+20\n", "line 3: '1.23E+20' has been rounded"),
        ("n;count\n0;1,23E+20\n", "line 2: '1,23E+20' has been rounded"),
        ("0 1\n1 0\n3 2\n", "line 3: the index skips 2"),
        ("0 1\n0 1\n", "line 2: the index does not rise"),
        ("0 1x\n1 0\n", "line 1: '1x'"),
        ("0 1\n1\n", "line 2"),
        ("-11 1\n-10 1\n", "line 1"),
        ("0 1\nthe end\n", "line 2"),
        ("n,count\nNaN,1\n1,0\n", "line 2: 'NaN'"),
        ("0.0e+00 1.0e+00\n", "line 1: '0.0e+00' has been rounded"),
        ("n,count\n#REF!,1\n1,0\n", "line 2: '#REF!'"),
        ("n=3 999\n4 6\n5 18\n", "line 1"),
        ("0 l\n1 0\n2 1\n", "line 1"),
        ("zero 1\n1 0\n2 1\n", "line 1"),
        ("a(0) = 7\n1 0\n2 1\n", "line 1"),
        ("9 2 120\n10 7 338\n", "thousands separator"),
        ("n,count,double\n2,1,2\n3,2,9\n", "column 3"),
        ("", "no terms"),
        ("# comment\nn,count\n", "no terms"),
        (
            '{"from": 0, "n": 1, "counts": [\n"1",\n1.23E+20]}',
            "line 3: '1.23E+20' has been rounded",
        ),
        ('{"from": 0, "n": 2, "counts": ["1", "0"]}', "skipped"),
        ('{"from": 0, "n": 2, "counts": []}', "no terms"),
        ('{"rows": 3}', "not the JSON"),
        ('{\n"n": ', "line 2: this is not JSON"),
        (b"PK\x03\x04abc", "not a text file"),
        ("n,mex,count\n0,1,1\n0,1,1\n", "line 3"),
    ],
)
def test_a_faulty_file_is_never_a_match(check, data, cause):
    outcome = check("DP --mex 1", data)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err
