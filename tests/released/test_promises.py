"""Programs written for a release keep working, and what it stored still opens."""

import json
import pickle
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
import sympy

import mexstat
from mexstat.cli.app import app
from tests.released import record

HERE = Path(__file__).parent
RECORDS = {name: json.loads((HERE / name / "record.json").read_text()) for name in record.RELEASES}
# These printed a sum whose like terms were not collected.
COLLECTED = {"gf IC --mex 2,3 --format json"}
each_release = pytest.mark.parametrize("release", RECORDS)


def each(items_of):
    pairs = [(release, item) for release in RECORDS for item in items_of(release)]
    return pytest.mark.parametrize(("release", "item"), pairs)


def keeps(then, now):
    """Whether JSON has all that it had. An object may gain fields."""
    if isinstance(then, dict):
        return all(key in now and keeps(value, now[key]) for key, value in then.items())
    if isinstance(then, list):
        return len(then) == len(now) and all(map(keeps, then, now))
    return then == now


def prints_alike(then, now):
    if then.startswith("{\n"):
        return keeps(json.loads(then), json.loads(now))
    if "Observed, not proved" in then and "not proved" not in now:  # The same findings, proved.
        findings = then.partition("Observed, not proved")[0]
        return now.startswith(re.sub(r"observed on \d+ terms", "proved", findings))
    if "flushleft" in now:  # Lines that were too wide for a page are now broken.
        return symbols(then) == symbols(now)
    if then.startswith(("Congruences for", "Product for")):  # They now say how far they held.
        return now.startswith(then)
    return then == now


def symbols(latex):
    """The words and numbers of LaTeX, without its layout. A wide root becomes a power."""
    layout = r"\\leftskip.*|\\(begin|end){flushleft}|\^\{\\frac\{1\}\{2\}\}|\\[a-z]+"
    return Counter(re.findall(r"[A-Za-z]+|\d+", re.sub(layout, " ", latex)))


@each_release
def test_every_public_name_keeps_its_parameters(release):
    now = record.signatures()
    for name, parameters in RECORDS[release]["signatures"].items():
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


@each(lambda release: RECORDS[release]["flags"])
def test_every_flag_is_still_there(output, release, item):
    command = app.commands.get(item, app)
    hidden = [flag for p in command.params if getattr(p, "hidden", False) for flag in p.opts]
    now = {*record.flags(output(f"{item} --help")), *hidden}
    assert set(RECORDS[release]["flags"][item]) <= now


@each(lambda release: RECORDS[release]["commands"])
def test_a_command_prints_what_it_did(run, monkeypatch, release, item):
    monkeypatch.chdir(HERE / release)
    status, out, err = RECORDS[release]["commands"][item]
    outcome = run(item)
    if item.startswith("verify") and "json" in item:  # A structure may gain algorithms.
        now, then = json.loads(outcome.out), json.loads(out)
        now["runs"] = [run for run in now["runs"] if run in then["runs"]]
        assert (outcome.status, now) == (status, then)
        return
    if item in COLLECTED:
        then, now = (json.loads(text) for text in (out, outcome.out))
        sums = (sympy.sympify(one["forms"][0].pop("expression")) for one in (then, now))
        assert sympy.cancel(next(sums) - next(sums)) == 0
        assert keeps(then, now)
        return
    # A message may be reworded, and a verdict may gain lines of advice.
    is_verdict = item.startswith("check") and not out.startswith("{")
    printed = outcome.out[: len(out)] if is_verdict else outcome.out
    assert (outcome.status, bool(outcome.err)) == (status, bool(err))
    assert prints_alike(out, printed), printed


@each(lambda release: record.RELEASES[release].exports)
def test_a_stored_export_opens_and_is_written_alike(output, tmp_path, release, item):
    export, request = record.RELEASES[release].exports[item]
    structure, _, options = request.partition(" ")
    assert output(f"check {structure} {HERE / release / item} {options}").startswith("Equal")
    output(f"{export} --output {tmp_path / item}")
    assert (tmp_path / item).read_text() == (HERE / release / item).read_text()


@each_release
def test_stored_pickles_open_whole(release):
    results = pickle.loads((HERE / release / "results.pickle").read_bytes())
    for loaded in (results, pickle.loads(pickle.dumps(results))):
        for then, result in zip(RECORDS[release]["results"], loaded, strict=True):
            for pair in zip(then, record.described(result), strict=True):
                assert prints_alike(*pair), pair


@pytest.mark.parametrize(
    ("release", "table"),
    [
        ("v1", lambda: mexstat.DyckPaths().table(6)),
        ("v2", lambda: mexstat.Partitions().table(7, statistic="gap:2")),
    ],
)
def test_a_stored_table_equals_a_new_one(release, table):
    assert table() in pickle.loads((HERE / release / "results.pickle").read_bytes())


@each_release
def test_a_pickle_opens_before_mexstat_is_imported(release):
    code = "import pickle, sys; print(len(pickle.load(open(sys.argv[1], 'rb'))))"
    path = HERE / release / "results.pickle"
    printed = subprocess.check_output([sys.executable, "-c", code, path])
    assert int(printed) == len(RECORDS[release]["results"])
