import json
import pickle

import pytest
import sympy
from hypothesis import given, settings

from mexstat import (
    ClosedForm,
    Compositions,
    DefinitionError,
    InputError,
    PlaneTrees,
    SetPartitions,
    TooLargeError,
    UnsupportedError,
    get_structure,
)
from mexstat.constructions.words import sequence_formulas as sequence_series
from mexstat.model.condition import Condition
from mexstat.structures import every_structure
from tests import oracle, own
from tests.strategies import conditions
from tests.systems import gp, gp_series, needs_gp, sympy_series

CONSTRUCTED = [s for s in (*every_structure(), *own.CONSTRUCTED) if "polynomial" in s.methods]
NO_SERIES = [
    *map(get_structure, ("inversion-sequences", "ascent-sequences")),
    get_structure("compositions", "multiplicity"),
    get_structure("graphs", "degree"),
]
# Its formula nests a sum for each weight, so it has a test of its own.
RUNS = get_structure("permutations", "run-length")
WITH_SERIES = [s for s in CONSTRUCTED if s not in (*NO_SERIES, RUNS)]
x, y, n = sympy.symbols("x y n")


@needs_gp
def test_the_series_of_runs_expands_in_pari():
    text, expected = (
        RUNS.generating_function(absent=[2, 3]).format("pari"),
        oracle.sequence(RUNS, (), (2, 3)),
    )
    assert gp_series(text, len(expected), True) == expected


@needs_gp
@pytest.mark.parametrize("structure", WITH_SERIES, ids=repr)
@given(condition=conditions(largest=5))
@settings(max_examples=8)
def test_every_form_expands_in_pari_to_the_listed_counts(structure, condition):
    options = dict(zip(("present", "absent"), condition, strict=True))
    expected = oracle.sequence(structure, *condition)[:14]
    for form in structure.generating_function(**options).forms:
        result = structure.generating_function(form=form, **options)
        text = result.format("pari")
        assert "\n" not in text
        if form == "minimal-polynomial":
            series = f"Polrev({expected}) + O(x^{len(expected)})"
            assert gp(f"print(subst({text}, y, {series}) == 0)") == ["1"]
        else:
            assert gp_series(text, len(expected), result.exponential) == expected


@needs_gp
@pytest.mark.parametrize(
    ("name", "options", "length"),
    [
        ("IC", {"mex": 9}, 90),
        ("DP", {"mex": 7}, 40),
        ("DP", {"mex": 5, "start": 2, "step": 3, "form": "continued-fraction"}, 20),
        ("PT", {"mex": 5}, 30),
        ("PT", {"mex": 2, "start": 0}, 12),
        ("SP", {"mex": 10}, 60),
        ("SP", {"mex": 17, "step": 2}, 75),
        ("IP", {"absent": range(2, 40, 2)}, 50),
    ],
)
def test_large_formulas_run_in_pari(name, options, length):
    structure = get_structure(name)
    result = structure.generating_function(**options)
    options = {key: value for key, value in options.items() if key != "form"}
    counts = structure.sequence(length - 1, method="polynomial", **options)
    assert gp_series(result.format("pari"), length, result.exponential) == counts


@pytest.mark.parametrize("name", ["IC", "DP", "SP"])
def test_the_sympy_output_is_one_expression_in_x(name):
    structure = get_structure(name)
    result = structure.generating_function(2)
    text = result.format("sympy")
    assert sympy.sympify(text).free_symbols == result.expression.free_symbols == {x}
    assert sympy_series(text, 7, result.exponential) == oracle.sequence(structure, [1], [2])[:7]


def test_a_long_numerator_is_grouped_so_that_python_can_parse_it():
    result = Compositions().generating_function(8, form="reduced")
    value = eval(result.format("sympy"), {"x": sympy.Rational(1, 3)})
    terms = Compositions().generating_function(8, form="terms").expression
    assert value == terms.subs(x, sympy.Rational(1, 3))


def test_the_equations_of_trees_determine_their_series():
    result = PlaneTrees().generating_function(2)
    expression, equations = sympy.sympify(result.format("sympy"))
    assert expression == result.expression.doit()
    solved = {}
    for symbol, equation in zip(sympy.symbols("y1 y2"), equations, strict=True):
        step, value = symbol - equation.lhs + equation.rhs, 0
        for _ in range(8):
            value = sympy.rem(sympy.expand(step.subs(symbol, value)), x**8, x)
        solved[symbol] = value
    counts = sympy.Poly(expression.subs(solved), x).all_coeffs()[::-1]
    assert counts == oracle.sequence(PlaneTrees(), [1], [2])[:8]
    assert len(result.equations) == 2


def test_the_minimal_polynomial_is_irreducible():
    poly = PlaneTrees().generating_function(2, form="minimal-polynomial").expression
    assert len(sympy.factor_list(sympy.expand(poly))[1]) == 1


def test_degrees_of_the_reduced_denominators():
    def degree(mex):
        result = Compositions().generating_function(mex, form="reduced")
        return len(json.loads(result.format("json"))["forms"][0]["denominator"]) - 1

    assert [degree(mex) for mex in range(1, 9)] == [2, 6, 16, 40, 93, 220, 501, 1116]


@pytest.mark.parametrize("name", ["IP", "SP", "IS"])
def test_any_mex(name):
    structure = get_structure(name)
    assert structure.generating_function(100).check.stand_in is None
    huge = structure.generating_function(10**12)
    assert "out of reach" in huge.format()
    assert "1000000000000" in huge.format("latex")


def test_the_series_of_inversion_sequences_diverges():
    result = get_structure("IS").generating_function(3)
    assert isinstance(result, ClosedForm)
    assert "diverges" in result.format()


def test_a_wrong_formula_is_never_returned(monkeypatch):
    right = sequence_series.signed_terms
    monkeypatch.setattr(sequence_series, "signed_terms", lambda _: right(Condition((1,), (9,))))
    with pytest.raises(DefinitionError, match="at size 9"):
        Compositions().generating_function(present={1}, absent={8})


@pytest.mark.parametrize("name", ["IC", "DP", "PT"])
@pytest.mark.parametrize("options", [{"mex": 25}, {"mex": 10**9}, {"absent": {10**12}}])
def test_a_formula_too_large_to_use_is_refused_with_its_size(name, options):
    with pytest.raises(TooLargeError, match=r"run to .* characters|memory"):
        get_structure(name).generating_function(**options)


def test_forms_and_formats_that_do_not_exist():
    with pytest.raises(InputError, match="use reduced or terms"):
        Compositions().generating_function(2, form="radical")
    with pytest.raises(InputError, match="Unknown format"):
        Compositions().generating_function(2).format("csv")


def test_results_pickle_and_display():
    for result in (
        PlaneTrees().generating_function(2),
        Compositions().formula(2),
        SetPartitions().generating_function(10**12),
        PlaneTrees().formula(2),
    ):
        assert pickle.loads(pickle.dumps(result)).format() == result.format()
        assert result._repr_latex_().startswith("$")
    assert len(Compositions().generating_function(8)._repr_latex_()) < 3000


@pytest.mark.parametrize("name", ["IP", "IC", "IS", "PT"])
@given(condition=conditions(largest=5))
@settings(max_examples=25)
def test_closed_forms_give_the_listed_counts(name, condition):
    structure = get_structure(name)
    options = dict(zip(("present", "absent"), condition, strict=True))
    expected = oracle.sequence(structure, *condition)
    for form in structure.formula(**options).forms:
        formula = structure.formula(form=form, **options)
        assert [formula(size) for size in range(len(expected))] == expected


def test_closed_forms_refuse_what_they_cannot_do():
    with pytest.raises(UnsupportedError, match="no closed form"):
        get_structure("DP").formula(2)
    with pytest.raises(UnsupportedError, match="no form in pari"):
        Compositions().formula(2).format("pari")
    for name in ("IP", "IC", "IS", "PT"):
        with pytest.raises(TooLargeError):
            get_structure(name).formula(2)(10**30)


@pytest.mark.parametrize("structure", every_structure(), ids=repr)
@pytest.mark.parametrize(
    "options",
    [{"absent": {10**400}}, {"absent": {10**15}}, {"absent": range(1, 10**12)}, {"mex": 10**17}],
)
def test_huge_weights_give_a_formula_or_a_refusal(structure, options):
    for method in (
        structure.generating_function,
        structure.formula,
        structure.recurrence,
        structure.asymptotics,
    ):
        try:
            text = method(**options).format()
        except (TooLargeError, UnsupportedError) as refusal:
            text = str(refusal)
            assert "; " in text  # The cause, and then the way out.
        else:
            assert "Derived" in text
