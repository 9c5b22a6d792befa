import json

import pytest

from tests.published import oeis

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
    if "table DP 14 --format csv" not in export:
        outcome = check(
            request_, body[:at] + str(int(body[at]) % 9 + 1) + body[at + 1 :] + marker + tail
        )
        assert (outcome.status, "First at n =" in outcome.out) == (1, True)


def test_published_terms(check):
    assert check("IP", bfile(oeis("A264401"))).out.startswith("Equal: all 73 terms")
    assert check("DP --mex 1", bfile(FINE[1:])).status == 0


@pytest.mark.parametrize(
    ("request_", "data", "advice"),
    [
        ("DP --mex 1", bfile(FINE[1:], 1), "subtract 1 from"),
        ("PT --mex 1", bfile(oeis("A005043")), "add 1 to"),
        ("IC --mex 7", bfile([720, 2520, 9240], 1), "add 20 to"),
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
        ("-1 1\n0 1\n", "line 1"),
        ("0 1\nthe end\n", "line 2"),
        ("n,count\nNaN,1\n1,0\n", "line 2: 'NaN'"),
        ("0.0e+00 1.0e+00\n", "line 1: '0.0e+00' has been rounded"),
        ("n,count\n#REF!,1\n1,0\n", "line 2: '#REF!'"),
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
