import json
import subprocess
import sys

import pytest

PLAIN = "[3,1,1]\n[2,1]\n"


def test_of_formats(output):
    assert output("of IP 3 1 1") == "object   [3,1,1]\nsize     5\nweights  3 1 1\nmex      2\n"
    assert json.loads(output("of DP 101100 --start 0 --format json")) == {
        "object": "UDUUDD",
        "size": 3,
        "weights": [1, 2],
        "mex": 0,
    }
    assert output("of IP 2+1 --format csv") == 'object,size,weights,mex\n"[2,1]",3,2 1,3\n'


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-le"),
        PLAIN.replace("\n", "\r\n").encode(),
        PLAIN.replace("\n", "\r").encode(),
        b"3\t1  1\n\n# comment\n2;1 # more",
        'Partitions à compter\nobject\n"[3,1,1]",,\n,,\n"[2,1]"\n'.encode("cp1252"),
    ],
)
def test_files_as_people_save_them(run, tmp_path, data):
    (tmp_path / "objects").write_bytes(data)
    outcome = run(f"of IP --file {tmp_path}/objects --format json")
    assert ("Line 1, " in outcome.err) == bool(outcome.err) == data.startswith(b"Partitions")
    found = json.loads(outcome.out)["objects"]
    assert [(one["weights"], one["mex"]) for one in found] == [([3, 1, 1], 2), ([2, 1], 3)]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("IP", "[2,1]\n\n[1,2,1]\n", "line 3"),
        ("IP", "[1,2,1]\n[2,1]\n", "line 1"),
        ("IP", "[2,1]\nsome words\n", "line 2"),
        ("DP", "UUXDD\nUD\n", "line 1"),
        ("DP", "RRLL\nRLRL\nUUDD\n", "line 1"),
        ("DP", "path UUDD\nUD\n", "line 1"),
        ("IP", "Partition([3, 1])\n[2]\n", "line 1"),
        ("IP", "# nothing\n", "holds no object"),
    ],
)
def test_a_bad_line_is_named(refusal, tmp_path, name, text, cause):
    (tmp_path / "objects").write_text(text)
    assert cause in refusal(f"of {name} --file {tmp_path}/objects")


def test_list_pipes_into_of_and_streams():
    mexstat = f"{sys.executable} -m mexstat"
    line = f"{mexstat} list DP 200 | head -3 | {mexstat} of DP - --format csv"
    done = subprocess.run(line, shell=True, capture_output=True, text=True)
    assert (done.stderr, len(done.stdout.splitlines())) == ("", 4)


@pytest.mark.parametrize(("name", "up", "down", "mex"), [("PT", "[", "]", 2), ("DP", "U", "D", 1)])
def test_an_object_10000_deep(output, name, up, down, mex):
    text = up * 10_000 + down * 10_000
    found = json.loads(output(f"of {name} {text} --format json"))
    assert (found["object"], found["size"], found["mex"]) == (text, 10_000, mex)


def test_list(output, run, monkeypatch):
    assert output("list SP 3 --mex 3") == "{{1,2},{3}}\n{{1,3},{2}}\n{{1},{2,3}}\n"
    assert output("list IC 100 --limit 1 --without 2") == f"[{'1,' * 99}1]\n"
    assert output("list IC 100 --mex 50") == output("list IC 3 --limit 0") == ""
    assert json.loads(output("list IP 2 --format json"))["objects"] == ["[2]", "[1,1]"]
    monkeypatch.setattr("mexstat.engine.objects._SEARCH_SECONDS", 0.05)
    outcome = run("list IC 100 --mex 1 --limit 1")
    assert (outcome.status, "draw a sample" in outcome.err) == (2, True)


def test_sample(output, refusal):
    assert len(output("sample PT 30 --mex 5 --count 4").splitlines()) == 4
    assert output("sample PT 30 --mex 5 --seed 3") == output("sample PT 30 --mex 5 --seed 3")
    assert "There are no" in refusal("sample odd-partitions 30 --mex 3")


HEAD = "from mexstat import Structure, SequenceOf\n"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("s = Structure('s', construction=SequenceOf(lambda w: 1 // (w - 3) ** 2))", "line 2"),
        (
            "def f(obj):\n    return obj.x\ns = Structure('s', objects=range, weights=f)",
            "line 3 (return obj.x): Attr",
        ),
        ("\ns = (", "line 3"),
        ("import no_such_module", "line 2"),
        ("s = Structure('s')", "line 2 (s = Structure('s')): To define"),
        ("raise SystemExit(3)", "line 2"),
        ("t = Structure('t', construction=SequenceOf())", "mine.py:t"),
    ],
)
def test_an_error_in_the_users_file_is_shown_at_their_line(refusal, tmp_path, source, cause):
    (tmp_path / "mine.py").write_text(HEAD + source)
    assert cause in refusal(f"table {tmp_path}/mine.py:s 5")


def test_a_structure_from_a_module(run, refusal, tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(
        HEAD + "print('hi')\ns = Structure('s', construction=SequenceOf())"
    )
    monkeypatch.chdir(tmp_path)
    assert run("count mine:s 21 --mex 4") == (0, "414718\n", "hi\n")
    assert "no module" in refusal("count absent.thing:s 3")
    assert "Cannot read" in refusal("count absent.py:s 3")
