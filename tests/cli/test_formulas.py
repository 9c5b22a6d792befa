import json
import re
import subprocess
from pathlib import Path

import pytest

from tests.systems import needs_latex

REQUESTS = [
    "gf DP --without 1,3",
    "gf PT --mex 2",
    "gf IP --mex 2",
    "formula IC --mex 3",
    "formula IS --mex 2 --at 9",
    "recurrence PT --mex 1 --terms 60",
    "asymptotics SP --mex 2",
]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pari", "exp(exp(x) - 1 - x^2/2)*(1 - exp(-x))"),
        ("sage", "exp(exp(x) - 1 - x^2/2)*(1 - exp(-x))"),
        ("maple", "exp(exp(x) - 1 - x^2/2)*(1 - exp(-x));"),
        ("sympy", "exp(exp(x) - 1 - x**2/2)*(1 - exp(-x))"),
        ("mathematica", "Exp[Exp[x] - 1 - x^2/2]*(1 - Exp[-x])"),
    ],
)
def test_each_system_gets_its_own_syntax(output, name, expected):
    assert output(f"gf SP --mex 2 --format {name}") == expected + "\n"


@pytest.mark.parametrize("line", REQUESTS)
def test_json_says_whether_it_is_derived(output, line):
    status = json.loads(output(f"{line} --format json"))["status"]
    assert status == ("guessed" if line.startswith("recurrence") else "derived")


def test_json_of_asymptotics(output):
    found = json.loads(output("asymptotics DP --mex 2 --digits 6 --format json"))
    assert [found[key] for key in ("limit", "growth", "exponent")] == ["57/484", "4", "-1.5"]
    assert found["constant"] == "0.0664438"  # 57 / (484 sqrt(pi))


def test_a_formula_is_evaluated(output):
    assert "a(21) = 414718" in output("formula IC --mex 4 --at 21")


@needs_latex
def test_latex_compiles(output, tmp_path):
    body = "".join(output(f"{line} --format latex") for line in REQUESTS)
    preamble = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "page.tex").write_text(preamble + body + r"\end{document}")
    command = ["pdflatex", "-halt-on-error", "page.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, input="").returncode == 0


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("gf IC --mex 12", "set --form to terms"),
        ("gf IC --mex 2 --format csv", "does not write csv"),
        ("recurrence IC --mex 2 --format pari", "does not write pari"),
        ("table IC 3 --format pari", "does not write pari"),
        ("formula SP --mex 2", "no closed form"),
        ("recurrence IP --mex 2 --terms 50", "raise --terms"),
        ("asymptotics IC --with 0", "beyond size 0, so there is no asymptotic"),
    ],
)
def test_refusals(refusal, line, cause):
    assert cause in refusal(line)


def test_each_command_that_reproduces_the_paper_runs(output):
    page = (Path(__file__).parents[2] / "docs" / "paper.md").read_text()
    lines = re.findall(r"\| `(.+)` \|$", page, re.MULTILINE)
    assert len(lines) == 20
    assert all(map(output, lines))


def test_an_eta_quotient_reads_the_same_in_every_command(output):
    lines = ["gf IP --moment 1", "product IP 40 --moment 1", "product (q;q^2)^-2 40"]
    lines += [f"check IP --moment 1 --series {text}" for text in ("(-q;q)^2", "f2^2*f3/f3/f1^2")]
    assert [" f2^2/f1^2" in output(line) for line in lines] == [True] * 5
    assert "(-q;q)_inf^2" in output("check IP --moment 1 --series (-q;q)^2 --format json")
    assert r"E^{2}{\left(x^{2} \right)}" in output("product IP 40 --moment 1 --format latex")
