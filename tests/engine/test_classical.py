"""The classical formulas: sums over products, infinite absent sets, and leading terms."""

import re
from pathlib import Path

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat import Step, Structure, TooLargeError, UnsupportedError, WalkOf, get_structure
from mexstat.engine import asymptotics
from mexstat.engine.recurrences import _recurrent_parts
from mexstat.structures import every_structure
from tests import oracle
from tests.structures.test_ruled_partitions import by_definition, rules, structure_of
from tests.systems import gp, gp_series, needs_gp

n, x = sympy.symbols("n x")
VALUES = {
    None: lambda v: True,
    "odd": lambda v: v % 2,
    "0,1mod3": lambda v: not v or v % 3 == 1,
    "1,4": lambda v: v in (1, 4),
}
ABSENT = {
    (): lambda w: False,
    (2,): lambda w: w == 2,
    "0mod3": lambda w: not w % 3,
    "5..": lambda w: w > 4,
}


@st.composite
def sums(draw):
    return {
        "statistic": draw(st.sampled_from(["gap:1", "gap:2", "maex"])),
        "value": draw(st.sampled_from([*VALUES])),
        "absent": draw(st.sampled_from([*ABSENT])),
        "moment": draw(st.integers(0, 2)),
        "step": draw(st.sampled_from([1, 1, 2, 3])),
    }


def cut(expression, order):
    """An exported series with its infinite sums and products ended, for SymPy to multiply out."""
    return expression.xreplace({sympy.oo: sympy.Integer(order)}).doit()


@needs_gp
@given(rule=rules, options=sums())
@settings(max_examples=40)
def test_a_sum_over_a_product_runs_in_pari_and_is_the_definition(rule, options):
    def summand(parts):
        weights = [size for size, kind in parts if rule[kind][2]]
        value = oracle.value(options["statistic"], weights, 1, options["step"])
        is_selected = VALUES[options["value"]](value) and not any(
            map(ABSENT[options["absent"]], weights)
        )
        return value ** options["moment"] * is_selected

    if options["statistic"] == "maex":  # Each class of rungs has its own inner sums.
        rule = [("odd" if "mod" in sizes else sizes, *rest) for sizes, *rest in rule]
    found = structure_of(rule).generating_function(**options)
    assert found.status == "derived"
    expected = [sum(map(summand, by_definition(rule, size))) for size in range(8)]
    assert gp_series(found.format("pari"), 8) == expected


@pytest.mark.parametrize(
    ("line", "series"),
    [
        ("IP --moment 1 --form eta-quotient", "f2^2/f1^2"),
        ("IP --mex odd", "(Sum_{k>=0} (-1)^k*x^(k*(k + 1)/2))/f1"),
        ("IP --without even", "f2/f1"),
        ("IP --without 4..", "1/((1 - x)*(1 - x^2)*(1 - x^3))"),
        ("IC --without even", "(1 - x)*(1 + x)/(1 - x - x^2)"),
        ("SP --without even", "exp(sinh(x))"),
        ("IP --statistic gap:2 --value 2", "(x^2 - x^6)/f1"),
        ("IP --statistic maex --value 0", "Sum_{k>=0} x^(k*(k + 1)/2)/(x;x)_k"),
        ("distinct-partitions --moment 1", "f2*(Sum_{k>=0} x^(k*(k + 1)/2)/(-x;x)_k)/f1"),
        ("overpartitions --weight plain-part --moment 1", "f2^3/f1^3"),
    ],
)
def test_the_series_of_the_literature(output, line, series):
    assert f"    G(x) = {series}\n" in output(f"gf {line}")


@pytest.mark.parametrize("name", ["IP", "overpartitions", "coloured-partitions:3"])
def test_a_q_series_runs_in_sympy(name):
    structure = get_structure(name)
    pasted = sympy.sympify(structure.generating_function(moment=1).format("sympy"))
    above, below = sympy.fraction(sympy.together(cut(pasted, 4)))
    rows = oracle.rows(structure)[:5]
    series = sum(
        mex * count * x**size for size, row in enumerate(rows) for mex, count in row.items()
    )
    assert not sympy.rem(sympy.expand(above - below * series), x**5)


def test_a_late_value_is_checked_where_it_occurs():
    assert any(get_structure("IP").generating_function(statistic="gap:2", value=20).check.counts)


@needs_gp
@pytest.mark.parametrize("absent", ["even", "odd", "4..", "1,0mod3"])
@pytest.mark.parametrize(
    "name",
    [
        "IP",
        "pod-partitions",
        "IC",
        "PT",
        "DP:ascent",
        "SP",
        "permutations",
        "ordered-set-partitions",
    ],
)
def test_infinitely_many_absent_weights(name, absent):
    structure = get_structure(*name.split(":"))
    is_absent = {"even": lambda w: not w % 2, "odd": lambda w: w % 2, "4..": lambda w: w > 3}.get(
        absent, lambda w: w == 1 or not w % 3
    )
    present = [3 if absent == "even" else 2]
    expected = oracle.sequence(structure, present, list(filter(is_absent, range(30))))
    found = structure.generating_function(present=present, absent=absent)
    assert found.status == "derived"
    assert gp_series(found.format("pari"), len(expected), found.exponential) == expected


@needs_gp
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("IP", {"mex": "odd"}),
        ("IP", {"moment": 2, "start": 2, "step": 3, "absent": [4]}),
        ("IP", {"statistic": "gap:2", "value": "1mod3"}),
        ("IP", {"absent": "0mod3", "present": [2]}),
        ("permutations", {"mex": 1}),
        ("permutations", {"present": [1, 3], "absent": [2]}),
    ],
)
def test_the_closed_forms_run_as_pasted(name, options):
    structure = get_structure(name)
    formula, expected = (
        structure.formula(**options),
        structure.sequence(7, method="listing", **options),
    )
    assert list(map(int, gp(f"{formula.format('pari')}\nfor(n = 0, 7, print(a(n)))"))) == expected
    pasted = sympy.sympify(formula.format("sympy"))
    assert [pasted.subs(n, size).doit() for size in range(8)] == expected


@pytest.mark.parametrize(
    ("name", "options", "term"),
    [
        ("IP", {"moment": 1}, "exp(pi*sqrt(2*n/3))/(4*(6*n**3)**(1/4))"),
        ("IP", {"mex": "odd"}, "exp(pi*sqrt(2*n/3))/(8*sqrt(3)*n)"),
        ("overpartitions:plain-part", {"moment": 1}, "exp(pi*sqrt(n))/(8*n**(3/4))"),
        ("overpartitions:overlined-part", {"moment": 1}, "exp(pi*sqrt(n))/(4*n)"),
    ],
)
def test_published_leading_terms(name, options, term):
    found = get_structure(*name.split(":")).asymptotics(**options)
    assert found.status == "derived"
    assert abs((found.expression / sympy.sympify(term)).subs(n, 77).evalf(30) - 1) < 1e-20


@pytest.mark.parametrize(
    ("name", "options", "tolerance"),
    [
        ("distinct-partitions", {"mex": 3}, 0.02),
        ("distinct-partitions", {"mex": "even", "moment": 2}, 0.05),
        ("odd-partitions", {"moment": 1, "step": 2}, 0.01),
        ("overpartitions", {"mex": 2}, 0.05),
        ("ped-partitions", {"mex": "odd"}, 0.2),
        ("pod-partitions", {"moment": 1, "absent": "0mod4"}, 0.02),
        ("capped-partitions:3", {"statistic": "gap:2", "moment": 1}, 0.03),
        ("IP", {"statistic": "gap:2", "moment": 2}, 0.01),
        ("IP", {"statistic": "gap:3", "value": "2,3"}, 0.2),
        ("IP", {"absent": "0mod5,2mod5,3mod5"}, 0.01),
        ("IP", {"absent": "odd", "present": [4]}, 0.05),
        ("IP", {"absent": "5..", "moment": 1}, 0.01),
        ("ordered-set-partitions", {"mex": 3}, 1e-5),
        ("ordered-set-partitions", {"absent": "odd"}, 1e-5),
        ("ordered-set-partitions", {"absent": "3.."}, 1e-5),
        ("motzkin-paths", {"mex": "1,2"}, 0.02),
        ("carlitz-compositions", {"mex": 3}, 1e-5),
        ("graphs", {"mex": "2,3"}, 0.02),
        ("IC", {"mex": "2,3", "moment": 2}, 1e-5),
        ("IC", {"absent": "even"}, 1e-5),
        ("IC", {"statistic": "chain:2", "value": 3}, 1e-5),
        ("PT", {"absent": "3.."}, 0.01),
        ("IS", {"mex": "2,3"}, 0.01),
        ("permutations", {"mex": "1,3", "moment": 1}, 1e-5),
    ],
)
def test_the_leading_term_approaches_the_counts(name, options, tolerance):
    errors = [
        abs(float(ratio) - 1) for _, ratio in get_structure(name).asymptotics(**options).ratios
    ]
    assert errors[-1] < tolerance
    assert errors[-1] <= errors[-2] / 2


def test_an_unchecked_hypothesis_is_labelled_in_every_format():
    found = get_structure("distinct-partitions").asymptotics(moment=1)
    assert all("guessed" in found.format(name).lower() for name in ("text", "latex", "json"))


def test_a_walk_has_the_term_of_its_least_pole_unless_it_oscillates():
    def walk(*sizes):
        def steps(state, room):
            return [Step(s, s, [s], ways=2**s) for s in (sizes if state is None else [state])]

        return Structure("one part", construction=WalkOf(None, steps))

    found = walk(3).asymptotics(present=[3], digits=5)
    assert (found.constant, found.growth, found.period) == ("1.0000", "2.0000", 3)
    with pytest.raises(UnsupportedError, match="oscillate"):
        walk(2, 3).asymptotics(absent=[1])


def rows_of_the_manual():
    text = (Path(__file__).parents[2] / "docs" / "reference" / "formulas.md").read_text()
    for line in re.search(r"(?s)\| family \| gf \|.*?\n\|-.*?\n(.*?)\n\n", text)[1].splitlines():
        names, *cells = (cell.strip() for cell in line.split("|")[1:-1])
        for name, weight in re.findall(r"`([^`]+)`(?: by `([^`]+)`)?", names):
            yield get_structure(name, weight or None), cells


def is_answered(method, **options):
    try:
        return bool(method(**options))
    except (UnsupportedError, TooLargeError):
        return False


def test_the_manual_lists_every_family():
    listed = {structure.name for structure, _ in rows_of_the_manual()}
    assert listed == {structure.name for structure in every_structure()}


@pytest.mark.parametrize(("structure", "cells"), list(rows_of_the_manual()), ids=repr)
def test_each_family_gets_what_the_manual_says(structure, cells, monkeypatch):
    monkeypatch.setattr(asymptotics, "_sizes_to_check", lambda problem: [])
    methods = structure.generating_function, structure.formula, structure.asymptotics
    mex = 1 if structure.weight_name == "run-length" else "1,2"
    found = [is_answered(method, mex=mex) for method in methods]
    found.append(_recurrent_parts(structure._problem({"mex": mex})) is not None)
    assert found == [cell == "yes" for cell in cells[:4]]
    assert is_answered(methods[0], moment=1) == ("sums" in cells[4])
    assert is_answered(methods[0], absent="odd") == ("infinite" in cells[4])
