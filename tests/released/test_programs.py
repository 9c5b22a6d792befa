"""A script that worked on a released PARI/GP or SymPy export gives the same on today's."""

import json
import subprocess
from pathlib import Path

import pytest
import sympy
from sympy.abc import n, x

from tests.released import record
from tests.systems import needs_gp

EXPORTS = [
    pytest.param(line, texts, id=f"{release} {line}")
    for release in record.RELEASES
    for line, texts in json.loads(
        (Path(__file__).parent / release / "programs.json").read_text()
    ).items()
]
SERIES_SCRIPTS = [
    "f = {};\nprint(vector(12, i, polcoef(f + O(x^12), i - 1)))",
    "f = {};\nprint(vector(27, i, polcoef(f, i - 1)))",
    "default(seriesprecision, 50);\nf = {};\nprint(vector(45, i, polcoef(f + O(x^45), i - 1)))",
    "x = 'x + O('x^90);\nf = {};\nprint(vector(80, i, polcoef(f, i - 1)))",
    "x = 1/10;\nf = {};\nprint(round(10^20 * f))",
    "f(x) = {};\nprint(round(10^20 * f(0.1)))",
]
FUNCTION_SCRIPTS = ["{}\nprint(vector(12, i, a(i + 2)))", "{}\nprint(vector(12, i, a(i - 1)))"]


def printed(script):
    """What PARI/GP prints, or None after an error."""
    done = subprocess.run(["gp", "-qf", "-s", "256M"], input=script, text=True, capture_output=True)
    return None if done.stderr else done.stdout


@needs_gp
@pytest.mark.parametrize(("line", "then"), EXPORTS)
def test_pari_scripts_give_what_they_gave(output, line, then):
    then, now = then["pari"].strip(), output(f"{line} --format pari").strip()
    scripts = FUNCTION_SCRIPTS if then.startswith("a(n)") else SERIES_SCRIPTS
    if "before that" in then:  # It said that it was wrong at the first sizes.
        scripts = scripts[:1]
    results = {script: result for script in scripts if (result := printed(script.format(then)))}
    assert results
    assert {script: printed(script.format(now)) for script in results} == results


def evaluated(text):
    """Some values of an expression, or of a sum of roots with their equations."""
    value = sympy.sympify(text)
    if isinstance(value, tuple):
        return value
    if value.has(n):
        return [value.subs(n, size).doit() for size in range(3, 12)]
    return value.subs(sympy.oo, 12).doit().subs(x, sympy.Rational(1, 10)).evalf(40).round(25)


@pytest.mark.parametrize(("line", "then"), EXPORTS)
def test_sympy_scripts_give_what_they_gave(output, line, then):
    assert evaluated(output(f"{line} --format sympy")) == evaluated(then["sympy"])
