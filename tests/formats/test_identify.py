import gzip
import json

import pytest

from tests.published import oeis, records

STRIPPED = "# header\n" + "".join(f"{a} ,{terms},\n" for a, _, terms in records("oeis.txt"))
STRIPPED += "A999998 ,7,7,7,7,7,7,7,7,7,7,7,7,7,7,7,1,0,1,1,2,3,5,8,13,21,\n"
STRIPPED += f"A999999 ,{','.join(map(str, oeis('A212804')[:30]))},5,\n"
NAMES = "# header\nA000001 Not A212804 at all\nA212804 Ünë name\n"


@pytest.fixture
def matches(output, tmp_path):
    (tmp_path / "stripped.gz").write_bytes(gzip.compress(STRIPPED.encode()))
    (tmp_path / "names").write_text(NAMES)

    def matches(request):
        found = json.loads(output(f"identify {request} --database {tmp_path} --format json"))
        assert found["link"].startswith("https://oeis.org/search?q=")
        return found["matches"]

    return matches


@pytest.mark.parametrize(
    ("request_", "number", "arrangement", "shift", "terms"),
    [
        ("IC --mex 1", "A212804", "sequence", 0, 50),
        ("DP --mex 1", "A000957", "sequence", -1, 30),
        ("IP --mex 2", "A027336", "sequence", 1, 50),
        ("PT --without 1,2", "A114997", "sequence", 2, 37),
        ("IP", "A264401", "rows", 0, 73),
        ("IS", "A056151", "reversed rows", 1, 55),
        (
            "distinct-partitions",
            "A343348",
            "rows padded with zeros to the room of each size",
            0,
            91,
        ),
    ],
)
def test_matches(matches, request_, number, arrangement, shift, terms):
    (found,) = matches(request_)
    assert [found[key] for key in ("id", "arrangement", "shift", "terms")] == [
        number,
        arrangement,
        shift,
        terms,
    ]


def test_no_match(matches):
    assert matches("DP --mex 4") == []


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace(" ,", "\t,").replace(",", ";").rstrip().encode(),
        lambda text: ("A title\n\n" + text.replace(",", ", ")).encode(),
    ],
)
def test_files_as_people_save_them(output, tmp_path, monkeypatch, saved):
    (tmp_path / "stripped").write_bytes(saved(STRIPPED))
    (tmp_path / "names").write_bytes(saved(NAMES))
    monkeypatch.setenv("MEXSTAT_OEIS", str(tmp_path))
    assert "A212804  Ünë name\n         50 terms agree; no shift\nSearch" in output(
        "identify IC --mex 1"
    )


def test_an_entry_with_another_first_term_is_reported_as_such(output, tmp_path):
    (tmp_path / "stripped").write_text(f"A999999 ,5,{','.join(map(str, oeis('A212804')[1:]))},")
    assert "49 terms agree; no shift; but not the first 1 term" in output(
        f"identify IC --mex 1 --database {tmp_path}"
    )


def test_without_the_files(output, refusal, tmp_path, monkeypatch):
    monkeypatch.delenv("MEXSTAT_OEIS", raising=False)
    request = f"identify IC --mex 1 --database {tmp_path}"
    for text in (output("identify IC --mex 1"), refusal(request)):
        assert "oeis.org/stripped.gz" in text
        assert "oeis.org/search?q=0%2C1%2C1%2C2" in text
    (tmp_path / "stripped.gz").write_bytes(gzip.compress(STRIPPED.encode())[:-50])
    assert "damaged" in refusal(request)
    (tmp_path / "stripped").write_text("# nothing\n")
    assert "no line like" in refusal(request)
    (tmp_path / "stripped").write_text("#\nA212804 ,1,0,1,1,2,3,5,8,13,21,34,55,1.23E+20,\n")
    assert "line 2: '1.23E+20'" in refusal(request)
