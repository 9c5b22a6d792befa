"""A script that worked on a released PARI/GP or SymPy export gives the same on today's."""

import json
import subprocess
from pathlib import Path

import pytest
import sympy
from sympy.abc import n, x

from tests.released import record
from tests.released.comparing import corruptions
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
        return [spelt_out(value, {n: sympy.Integer(size)}) for size in range(3, 12)]
    cut = value.xreplace({sympy.oo: sympy.Integer(12)})
    return spelt_out(cut, {x: sympy.Rational(1, 10)}).evalf(40).round(25)


def spelt_out(value, bound):
    """SymPy's own `doit` looks for a closed form of each inner sum, which takes minutes."""
    if not isinstance(value, sympy.Sum | sympy.Product):
        parts = [spelt_out(part, bound) for part in value.args]
        return value.func(*parts) if parts else bound.get(value, value)
    *inner, (index, *ends) = value.limits
    term = value.func(value.function, *inner) if inner else value.function
    first, last = (spelt_out(end, bound) for end in ends)
    assert last >= first - 1
    terms = (spelt_out(term, {**bound, index: sympy.Integer(i)}) for i in range(first, last + 1))
    return sympy.Add(*terms) if isinstance(value, sympy.Sum) else sympy.Mul(*terms)


@pytest.mark.parametrize(("line", "then"), EXPORTS)
def test_sympy_scripts_give_what_they_gave(output, line, then):
    assert evaluated(output(f"{line} --format sympy")) == evaluated(then["sympy"])


def test_a_flipped_sign_or_an_inverted_fraction_is_noticed():
    texts = EXPORTS[4].values[1]
    assert set(corruptions(texts["sympy"]).values()) == {"sign", "fraction"}
    assert evaluated(texts["sympy"]) not in map(evaluated, corruptions(texts["sympy"]))


@needs_gp
def test_a_flipped_sign_or_an_inverted_fraction_is_noticed_in_pari():
    text, script = EXPORTS[4].values[1]["pari"].strip(), SERIES_SCRIPTS[2]
    assert set(corruptions(text).values()) == {"sign", "fraction"}
    assert printed(script.format(text)) not in (
        printed(script.format(c)) for c in corruptions(text)
    )
