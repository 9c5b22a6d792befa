"""Exported code runs as pasted, and is right at every size from 0."""

from math import comb

import pytest
import sympy
from hypothesis import given, settings
from sympy import Product, Rational, Sum, binomial, factorial, floor, oo
from sympy.abc import j, k, n, x

from mexstat import SequenceOf, Structure, TreeOf, UnsupportedError, get_structure
from tests import oracle
from tests.engine.test_definition import MOTZKIN
from tests.strategies import conditions
from tests.systems import gp, gp_series, needs_gp, sympy_series

SYSTEMS = ("sympy", "pari", "sage", "maple", "mathematica")


def closed_forms(name, condition):
    structure, options = get_structure(name), {"present": condition[0], "absent": condition[1]}
    names = [form for form in structure.formula(**options).forms if form != "multinomial"]
    expected = oracle.sequence(structure, *condition)
    return [structure.formula(form=form, **options) for form in names], expected


@needs_gp
@pytest.mark.parametrize("name", ["IP", "IS", "PT"])
@given(condition=conditions(largest=5))
@settings(max_examples=12)
def test_closed_forms_run_from_size_0(name, condition):
    formulas, expected = closed_forms(name, condition)
    for formula in formulas:
        lines = gp(f"{formula.format('pari')}\nfor(n = 0, {len(expected) - 1}, print(a(n)))")
        assert list(map(int, lines)) == expected
        expression = sympy.sympify(formula.format("sympy"))
        assert [expression.subs(n, size).doit() for size in range(len(expected))] == expected


@needs_gp
@pytest.mark.parametrize(
    ("name", "condition"), [("IS", ([], [5])), ("IS", ([1, 2], [3])), ("PT", ([1], [2]))]
)
def test_each_kind_of_closed_form_runs(name, condition):
    test_closed_forms_run_from_size_0.hypothesis.inner_test(name, condition)


def test_the_small_sizes_are_spelt_out_in_every_system():
    formula = get_structure("IS").formula(absent={3})
    assert formula.format("sage").startswith(
        "a = lambda n: {0: 1, 1: 1, 2: 2, }.get(n, 0) if n < 3"
    )
    assert "`if`(n < 3, piecewise(n = 0, 1, n = 1, 1, n = 2, 2, true, 0)," in formula.format(
        "maple"
    )
    assert "n == 2, 2, n < 3, 0, True," in formula.format("mathematica")


@needs_gp
@pytest.mark.parametrize(
    ("structure", "options"),
    [
        (get_structure("PT"), {"mex": 7}),
        (get_structure("DP", "ascent"), {"mex": 7}),
        (get_structure("DP"), {"mex": 8}),
        (get_structure("DP"), {"mex": 7, "form": "radical"}),
        (get_structure("DP"), {"mex": 8, "form": "continued-fraction"}),
        (get_structure("ordered-set-partitions"), {"mex": 7}),
        (get_structure("SP"), {"mex": 8}),
        (get_structure("IP"), {"mex": 8}),
        (get_structure("graphs"), {"mex": 7}),
        (MOTZKIN, {"mex": 6}),
    ],
    ids=str,
)
def test_a_late_series_shows_its_counts_at_the_default_precision(structure, options):
    result, counts = (
        structure.generating_function(**options),
        structure.sequence(45, options["mex"]),
    )
    last = next(size for size, count in enumerate(counts) if count) + 9
    scale = "n!" if result.exponential else "1"
    lines = gp(f"g = {result.format('pari')};\nfor(n = 0, {last}, print({scale} * polcoef(g, n)))")
    assert list(map(int, lines)) == counts[: last + 1]


def test_the_other_systems_get_enough_terms_too():
    result = get_structure("PT").generating_function(7)
    assert result.format("maple").startswith("Order := 42:\n")
    assert "default_prec=42" in result.format("sage")
    assert "{x, 0, 42}" in result.format("mathematica")


@pytest.mark.parametrize("kind", [SequenceOf, TreeOf])
def test_a_guess_is_labelled_in_every_format(kind):
    guess = Structure("even", construction=kind(lambda w: 1 - w % 2)).generating_function(
        absent={2}
    )
    for name in ("text", "latex", "json", *SYSTEMS):
        assert "guessed" in guess.format(name).lower()
    assert sympy.sympify(guess.format("sympy")) is not None


def test_a_labelled_guess_still_runs():
    odd = Structure("odd", construction=SequenceOf(lambda w: w % 2)).generating_function(absent={2})
    assert sympy_series(odd.format("sympy"), 7) == [1, 1, 1, 2, 3, 5, 8]


def exported(series, name, **options):
    given = Structure("given", avoiding=lambda *_: series, **options)
    return given.generating_function(absent={99}).format(name)


@needs_gp
@pytest.mark.parametrize(
    ("series", "counts"),
    [
        (
            Product(1 / (1 - x ** floor(k / 2)), (k, 2, oo)),
            [1, 2, 5, 10, 20, 36, 65, 110, 185, 300],
        ),
        (Sum(x ** (k - 40), (k, 40, oo)), [1] * 15),
        (Sum(x ** (j + k), (j, 0, oo), (k, 0, oo)), list(range(1, 16))),
        (Sum(x ** (k**2), (k, -oo, oo)), [1, 2, 0, 0, 2, 0, 0, 0, 0, 2]),
        (
            Sum(binomial(Rational(-1, 2), k) * (-4 * x) ** k, (k, 0, oo)),
            [comb(2 * size, size) for size in range(30)],
        ),
    ],
    ids=str,
)
def test_a_users_infinite_series_runs_in_pari(series, counts):
    assert gp_series(exported(series, "pari"), len(counts)) == counts
    assert exported(series, "sympy").startswith(("Sum(", "Product("))


def test_code_that_would_not_run_is_refused():
    with pytest.raises(UnsupportedError, match="factorial of a negative"):
        exported(Sum(x**k / factorial(k - 1), (k, 0, oo)), "pari", exponential=True)
    with pytest.raises(UnsupportedError, match="cannot write catalan"):
        exported(Sum(sympy.catalan(k) * x**k, (k, 0, oo)), "mathematica")


@pytest.mark.parametrize(
    ("series", "text"),
    [
        (1 / sympy.sqrt(1 - 4 * x), "1/Sqrt[1 - 4*x]"),
        (x / sympy.sqrt(1 - 4 * x), "x/Sqrt[1 - 4*x]"),
        ((1 - 4 * x) ** Rational(-3, 2), "(1 - 4*x)^(-3/2)"),
        (Sum(x ** sympy.Symbol("N"), (sympy.Symbol("N"), 0, oo)), "Sum[x^i1, {i1, 0, Infinity}]"),
    ],
    ids=str,
)
def test_mathematica_gets_its_own_notation(series, text):
    assert exported(series, "mathematica") == text


@needs_gp
def test_an_index_that_pari_reserves_is_renamed():
    index = sympy.Symbol("I")
    assert gp_series(exported(Sum(x ** (2 * index), (index, 0, oo)), "pari"), 4) == [1, 0, 1, 0]
