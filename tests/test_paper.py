"""The formulas printed in arXiv:2605.29936, compared with ours as expressions."""

from math import factorial, prod

import pytest
import sympy
from sympy import exp, sqrt
from sympy.utilities.iterables import partitions

from mexstat import get_structure

x, n, k = sympy.symbols("x n k")
C = (1 - sqrt(1 - 4 * x)) / (2 * x)

DYCK_MEX_3_AS_PRINTED = (
    x**3 * (2 - x - 5 * x**3 - 2 * x**4 - x**6)
    - x**4 * (2 + x - 2 * x**3 - 2 * x**4 - 3 * x**5) * C
) / (
    (1 - 3 * x - x**2 + 3 * x**3 + 2 * x**4 + 2 * x**5 + x**6 - x**7)
    - x * (1 - 2 * x - 2 * x**2 + x**3 + x**4 + 2 * x**5 + x**6 + x**7) * C
)


def ours(name, **options):
    return sympy.sympify(get_structure(name).generating_function(**options).format("sympy"))


def same_in_x_and_the_root(one, other):
    """With x = (1 - t^2)/4 the square root is t, and both sides are rational."""
    t = sympy.Symbol("t", positive=True)
    return sympy.cancel(sympy.together((one - other).subs(x, (1 - t**2) / 4))) == 0


@pytest.mark.parametrize("m", [1, 2, 5, 1000])
def test_partitions(m):
    product = sympy.Product(1 / (1 - x**k), (k, 1, sympy.oo))
    assert ours("IP", mex=m) == (x ** (m * (m - 1) // 2) - x ** (m * (m + 1) // 2)) * product


@pytest.mark.parametrize(
    ("m", "printed"),
    [
        (1, "(1-x)/(1-x-x**2)"),
        (2, "x*(1-x)**2/((1-2*x+x**2-x**3)*(1-x-x**3))"),
        (
            3,
            "x**3*(1-x)**3*(2-3*x+x**3-2*x**4)/((1-x+x**2)*(1-x-x**2)*(1-2*x+x**3-x**4)"
            "*(1-x-x**2+x**3-x**4)*(1-x-x**4))",
        ),
    ],
)
def test_compositions(m, printed):
    assert ours("IC", mex=m) == sympy.sympify(printed)
    assert sympy.cancel(ours("IC", mex=m, form="terms") - sympy.sympify(printed)) == 0


@pytest.mark.parametrize("m", [1, 2, 4])
def test_the_multinomial_sum_for_compositions(m):
    formula = get_structure("IC").formula(m)
    for extra in range(12):
        printed = sum(
            factorial(m - 1 + sum(alpha.values()))
            // prod(factorial(alpha.get(i, 0) + (i < m)) for i in range(1, extra + m))
            for alpha in partitions(extra)
            if m not in alpha
        )
        assert formula(m * (m - 1) // 2 + extra) == printed


@pytest.mark.parametrize(
    "multipliers", [[1], [2, -1], [3, -6, 1], [4, -18, 14, -1], [5, -40, 75, -30, 1]]
)
def test_inversion_sequences_in_factorials(multipliers):
    printed = sum(c * sympy.factorial(n - drop) for drop, c in enumerate(multipliers, start=1))
    formula = get_structure("IS").formula(len(multipliers), form="factorials")
    assert sympy.sympify(formula.format("sympy")).args[-1].expr == printed


@pytest.mark.parametrize("form", ["catalan", "radical", "continued-fraction"])
@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ({"mex": 1}, 1 / (1 + x - x * C)),
        ({"mex": 2}, (x * (1 - x) + 3 * x**2 * C) / (1 + x + x**2 * C)),
        ({"absent": {2}}, 1 + x * C),
        ({"absent": {1, 2}}, (1 + x * C) / (1 + x + x**2 * C)),
    ],
)
def test_dyck_paths(options, printed, form):
    assert same_in_x_and_the_root(ours("DP", form=form, **options), printed)


def expanded(expression):
    """The first eight coefficients, with the square root cut off far beyond them."""
    root = sum(sympy.binomial(sympy.S.Half, i) * (-4 * x) ** i for i in range(14))
    above, below = sympy.fraction(sympy.cancel(expression.subs(sqrt(1 - 4 * x), root)))
    series = sympy.rem(sympy.expand(above * sympy.invert(below, x**8)), x**8)
    return [series.coeff(x, i) for i in range(8)]


def test_the_printed_form_for_dyck_paths_of_mex_3_differs():
    assert not same_in_x_and_the_root(ours("DP", mex=3), DYCK_MEX_3_AS_PRINTED)
    assert expanded(DYCK_MEX_3_AS_PRINTED)[3:] == [2, 5, 17, 48, 151]
    assert expanded(ours("DP", mex=3)) == get_structure("DP").sequence(7, 3, method="listing")


@pytest.mark.parametrize("m", [1, 2, 3, 9])
def test_set_partitions(m):
    factors = (1 - exp(-(x**i) / factorial(i)) for i in range(1, m))
    assert ours("SP", mex=m).doit() == exp(exp(x) - 1 - x**m / factorial(m)) * prod(factors)


def test_plane_trees():
    printed = (3 * (1 + x) - sqrt(1 - 2 * x - 3 * x**2)) / (2 * (1 + x))
    assert sympy.simplify(ours("PT", mex=1) - printed) == 0
    y = sympy.Symbol("y")
    quadratic = (1 + x) * y**2 - 3 * (1 + x) * y + 2 + 3 * x
    assert sympy.expand(ours("PT", mex=1, form="minimal-polynomial") - quadratic) == 0
    formula = get_structure("PT").formula(2)
    assert [formula(size) for size in range(9)] == [0, 0, 1, 1, 1, 5, 16, 42, 120]
