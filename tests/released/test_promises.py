"""Programs written for a release keep working, and what it stored still opens."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import mexstat
from tests.released import record

FOLDER = Path(__file__).parent / "v1"
RECORD = json.loads((FOLDER / "record.json").read_text())


def test_every_public_name_keeps_its_parameters():
    now = record.signatures()
    for name, parameters in RECORD["signatures"].items():
        positional = [p for p in parameters if p[1] != "KEYWORD_ONLY"]
        assert now[name][: len(positional)] == positional, name
        assert all(parameter in now[name] for parameter in parameters), name


def test_the_keywords_that_had_no_signature():
    selection = {"present": [1], "absent": [3], "start": 1, "step": 1, "force": True}
    words = mexstat.Compositions()
    assert list(words.objects(3, **selection)) == [(1, 1, 1), (1, 2), (2, 1)]
    assert words.sample(2, **selection) == [(1, 1)]
    assert words.generating_function(**selection).check.counts[:3] == [1, 1, 3]
    assert words.formula(**selection)(3) == words.recurrence(**selection).sequence(3)[3] == 3
    assert words.asymptotics(**selection).exponent == "0"
    assert mexstat.plot(words, 3, "mean", start=0, step=2, method="auto", force=True).axes
    with pytest.raises(TypeError, match="modulus"):
        words.distribution(3, modulus=2)


@pytest.mark.parametrize(
    ("construction", "count"),
    [
        (mexstat.MultisetOf(pieces=2, series=None), 10),
        (mexstat.SetOf(pieces=2, series=None), 6),
        (mexstat.SequenceOf(pieces=2), 18),
        (mexstat.LabelledSetOf(pieces=2, series=None), 22),
        (mexstat.LabelledSequenceOf(pieces=2, series=None), 74),
        (mexstat.TreeOf(pieces=2, size="edges"), 22),
    ],
)
def test_the_constructions_keep_their_arguments(construction, count):
    assert mexstat.Structure("two", construction=construction).count(3) == count


@pytest.mark.parametrize("command", RECORD["flags"])
def test_every_flag_is_still_there(output, command):
    assert set(RECORD["flags"][command]) <= set(record.flags(output(f"{command} --help")))


@pytest.mark.parametrize("line", RECORD["commands"])
def test_a_command_prints_what_it_did(run, monkeypatch, line):
    monkeypatch.chdir(FOLDER)
    status, out, err = RECORD["commands"][line]
    outcome = run(line)
    if line.startswith("verify") and "json" in line:  # A structure may gain algorithms.
        now, then = json.loads(outcome.out), json.loads(out)
        now["runs"] = [run for run in now["runs"] if run in then["runs"]]
        assert (outcome.status, now) == (status, then)
        return
    # A message may be reworded, and a verdict may gain lines of advice.
    printed = outcome.out[: len(out)] if line.startswith("check") else outcome.out
    assert (outcome.status, printed, bool(outcome.err)) == (status, out, bool(err))


@pytest.mark.parametrize("name", record.EXPORTS)
def test_a_stored_export_opens_and_is_written_alike(output, tmp_path, name):
    export, request = record.EXPORTS[name]
    structure, _, options = request.partition(" ")
    assert output(f"check {structure} {FOLDER / name} {options}").startswith("Equal")
    output(f"{export} --output {tmp_path / name}")
    assert (tmp_path / name).read_text() == (FOLDER / name).read_text()


def test_stored_pickles_open_whole():
    results = pickle.loads((FOLDER / "results.pickle").read_bytes())
    assert list(map(record.described, results)) == RECORD["results"]
    assert mexstat.DyckPaths().table(6) in results
    assert list(map(record.described, pickle.loads(pickle.dumps(results)))) == RECORD["results"]


def test_a_pickle_opens_before_mexstat_is_imported():
    code = "import pickle, sys; print(len(pickle.load(open(sys.argv[1], 'rb'))))"
    printed = subprocess.check_output([sys.executable, "-c", code, FOLDER / "results.pickle"])
    assert int(printed) == len(RECORD["results"])
