import json
import re
import shlex

import flint
import pytest

from mexstat.cli.app import app


def test_table_formats(output):
    assert output("table IC 3").splitlines() == [
        "n\\mex  1  2  3",
        "    0  1",
        "    1  0  1",
        "    2  1  1",
        "    3  1  1  2",
    ]
    assert output("table IC 2 --format csv") == "n,mex,count\n0,1,1\n1,2,1\n2,1,1\n2,2,1\n"
    assert json.loads(output("table IC 3 --max-mex 2 --format json")) == {
        "structure": "compositions",
        "weight": "part",
        "start": 1,
        "step": 1,
        "n": 3,
        "max_mex": 2,
        "rows": [
            {"n": 0, "counts": {"1": "1"}},
            {"n": 1, "counts": {"1": "0", "2": "1"}},
            {"n": 2, "counts": {"1": "1", "2": "1"}},
            {"n": 3, "counts": {"1": "1", "2": "1"}},
        ],
    }


def test_sequence_formats(output):
    request = "sequence IC 6 --from 5 --with 1 --with 2 --without 3"
    assert output(request) == "n  count\n5      7\n6     11\n"
    assert output(f"{request} --format csv") == "n,count\n5,7\n6,11\n"
    found = json.loads(output(f"{request} --format json"))
    assert (found["present"], found["from"], found["counts"]) == ([1, 2], 5, ["7", "11"])


def test_count_formats(output):
    assert output("count compositions 21 --mex 4") == "414718\n"
    assert output("count IC 21 --mex 4 --format csv") == "n,count\n21,414718\n"
    assert json.loads(output("count IC 21 --mex 4 --format json"))["count"] == "414718"
    assert output("count IC 10") == "512\n"


def test_distribution_formats(output):
    text = output("distribution IC 3")
    assert re.search(r"3 +0\.5 +2\n\ntotal +4\nmean +9/4 .*2\.25.*\nvariance +11/16", text)
    assert output("distribution IC 1 --format csv") == "n,mex,count\n1,2,1\n"
    found = json.loads(output("distribution IC 3 --start 0 --format json"))
    assert (found["counts"], found["total"], found["mean"]) == ({"0": "4"}, "4", "0")


def test_structures_formats(output):
    assert re.search(r"dyck-paths +semilength +peak-height +polynomial +DP", output("structures"))
    assert re.search(r"ascent-sequences +length +entry +exponential", output("structures"))
    assert "partitions,sum,part,polynomial,IP\n" in output("structures --format csv")
    assert json.loads(output("structures --format json"))["structures"][0]["aliases"] == ["IP"]


def test_verify_says_how_far_each_method_went(output):
    text = output("verify DP 30 --seconds 0.1")
    assert re.search(r"listing .* 0\.\.\d+ +all\npolynomial .* 0\.\.30 +all\n", text)
    assert "All agree" in text
    found = json.loads(output("verify DP 5 --method polynomial --format json"))
    assert found["ok"]
    assert [run["method"] for run in found["runs"]] == ["listing", *["polynomial"] * 4]
    assert "listing,every object,5,,true" in output("verify DP 5 --format csv")


def test_verify_exits_with_1_on_a_difference(run, monkeypatch):
    monkeypatch.setattr("mexstat.series.catalan.Paths.avoiding", _always_hills)
    outcome = run("verify DP 5")
    assert outcome.status == 1
    assert "At size 1, mex 1" in outcome.out


def _always_hills(paths, forbidden):
    from mexstat.series.catalan import CatalanForm

    return CatalanForm(flint.fmpz_poly(), flint.fmpz_poly([1]), flint.fmpz_poly([1]))


@pytest.mark.parametrize("size", ["1e3", "10^3", "10**3", "1_000", "0.1e4", "10*10^2", "1000.0"])
def test_sizes_as_people_type_them(output, size):
    assert output(f"count IP {size}") == "24061467864032622473692149727991\n"


@pytest.mark.parametrize("format_name", ["text", "csv", "json"])
@pytest.mark.parametrize(
    "request_",
    [
        "count IS 1700 --mex 1",
        "sequence IS 1700 --from 1699 --mex 1",
        "table IS 1700 --max-mex 1",
        "distribution IS 1700 --step 900",
    ],
)
def test_long_numbers_print_whole(output, request_, format_name):
    assert str(flint.fmpz.fac_ui(1699)) in output(f"{request_} --format {format_name}")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("count IC -12", "0 or more, not -12"),
        ("count IC 2.5", "integer"),
        ("count IC 1e-1", "integer"),
        ("count IC 1e999999999", "too many digits"),
        ("count IC 10^10^10", "integer"),
        ("count IC 1e30", "stay within 10^18"),
        ("count IC 5 --mex 0", "change --start and --step"),
        ("count IC 5 --mex -1", "integer"),
        ("count IC 5 --mex 2 --statistic maex", "--mex cannot be combined with --value"),
        ("count IC 5 --mex 5..2", "such as 7, 2..9"),
        ("count IC 5 --value 1mod0", "such as 7, 2..9"),
        ("count IC 5 --mex even --step 2", "not on the ladder"),
        ("count IC 5 --with odd", "infinitely"),
        ("count IC 5 --with 3 --without odd", "both present and absent"),
        ("count IC 5 --statistic gap --value 1", "as in gap:2"),
        ("count IC 5 --moment 1e9", "within 10000"),
        ("table IC 5 --statistic maex --start 0", "--start"),
        ("table DP 1000 --statistic holes", "stay within size"),
        ("table IC 5 --statistic holes --method inclusion-exclusion", "this statistic"),
        ("count IC 5 --mex 2 --mex=3", "give it once"),
        ("count IC 5 --with 1,2 --without 2", "both present and absent"),
        ("count IC 5 --with 1,,2", "--with cannot take"),
        ("count IC 5 --step 2", "only apply to a mex"),
        ("count IC 5 --method fast", "Unknown method"),
        ("count IC 5 --weight height", "use part"),
        ("count IC 5 --format xml", "Unknown format"),
        ("sequence IC 5 --statistic holes", "--value or --moment"),
        ("sequence IC 5 --mex 1 --from 6", "lower --from"),
        ("table dyck-path 5", "did you mean dyck-paths?"),
        ("table IC 5 --mex 2", "No such option"),
        ("table IC", "Missing argument"),
        ("tabel IC 5", "did you mean 'table'?"),
        ("table dyck-paths 100000", "--force"),
        ("sequence compositions 1e12 --mex 1", "stay within size"),
        ("count compositions 200 --method listing", "leave out --method"),
    ],
)
def test_refusals(refusal, line, cause):
    assert cause in refusal(line)


@pytest.mark.parametrize("command", app.commands.values(), ids=lambda command: command.name)
def test_help_has_an_example_that_works(run, output, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "b212804.txt").write_text("0 1\n1 0\n2 1\n")
    assert f"Example: mexstat {command.name}" in output(f"{command.name} --help")
    assert run(shlex.join(shlex.split(command.epilog)[2:])).status == 0
