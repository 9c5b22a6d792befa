"""A user's series is expanded exactly or refused."""

from math import comb

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Product, Rational, Sum, binomial, exp, factorial, floor, log, oo, sqrt
from sympy.abc import j, k, x

from mexstat import DefinitionError, Structure
from mexstat.expressions.expansion import expanded_to
from mexstat.expressions.forms import Form
from tests.published import oeis

CATALAN = (1 - sqrt(1 - 4 * x)) / (2 * x)
TWO_COLOURS = Product(1 / (1 - x ** floor(k / 2)), (k, 2, oo))


def counted(series, **options):
    return Structure("given", avoiding=lambda forbidden, _: series, **options)


@pytest.mark.parametrize(
    ("series", "size", "count"),
    [
        (Sum(binomial(Rational(-1, 2), k) * (-4 * x) ** k, (k, 0, oo)), 7, comb(14, 7)),
        (Sum(x**k * Sum(1, (j, 0, floor(k / 2))), (k, 0, oo)), 7, 4),
        (TWO_COLOURS, 7, 110),
        (TWO_COLOURS, 100, 1843645820766),
        (Sum(x ** (k - 10), (k, 10, oo)), 7, 1),
        (Sum(x ** ((k - 300) ** 2), (k, 0, oo)), 9, 2),
        (Sum(x ** (j + k), (j, 0, oo), (k, 0, oo)), 7, 8),
        (Sum(Sum(x**j * x ** (k - j), (j, 0, k)), (k, 0, oo)), 7, 8),
        (1 / Sum((-1) ** k * x ** (k * (3 * k - 1) / 2), (k, -oo, oo)), 100, 190569292),
        (Sum(x ** (k**2) / Product(1 - x**j, (j, 1, k)) ** 2, (k, 0, oo)), 30, 5604),
        (Sum(Product(x / (1 - x**j), (j, 1, k)), (k, 0, oo)), 30, 5604),
        (Product(1 + x ** (2**k), (k, 0, oo)), 77, 1),
        (Sum((x * CATALAN) ** k, (k, 0, oo)), 9, 4862),
        (Sum(sympy.catalan(k) * x**k, (k, 0, oo)), 9, 4862),
        (Sum(sympy.Mod(k, 3) * x**k, (k, 0, oo)), 8, 2),
        (Sum(x**k * Sum(binomial(k, j), (j, 0, k - 2)), (k, 0, oo)), 5, 26),
        (x**200 / (1 / (1 - x**200) - 1), 0, 1),
    ],
    ids=str,
)
def test_series_with_known_coefficients(series, size, count):
    assert counted(series).count(size) == count


def test_exponential_series():
    shifted = counted(Sum(x**k / factorial(k - 1), (k, 0, oo)), exponential=True)
    assert shifted.sequence(7) == list(range(8))
    singletons = counted(exp(exp(x) - 1 - x), exponential=True)
    assert singletons.sequence(20) == oeis("A000296")[:21]


@pytest.mark.parametrize(
    ("series", "named"),
    [
        (Sum(x**k * Sum(1, (j, 0, k / 2)), (k, 0, oo)), "k/2"),
        (Sum(x**k * Sum(1, (j, 0, k - 2)), (k, 0, oo)), "is above its upper limit"),
        (Sum(x**k / (k - 2), (k, 0, oo)), "divides by zero"),
        (Sum(x**k * factorial(k - 1), (k, 0, oo)), r"factorial\(k - 1\)"),
        (Sum(x**k * factorial(k / 2), (k, 0, oo)), r"factorial\(k/2\)"),
        (Sum(x**k * sqrt(k), (k, 0, oo)), "a root"),
        (Sum(x ** sympy.Mod(k, 50), (k, 0, oo)), "provably rise"),
        (Sum(exp(k * x) / 2 ** (k + 1), (k, 0, oo)), "provably rise"),
        (Sum(Rational(1, 2) ** k, (k, 0, oo)) / (1 - x), "provably rise"),
        (Product(2 + x**k, (k, 1, oo)), "provably rise"),
        (Sum(x**k / (k - 10**9 + x ** (10**10)), (k, 0, oo)), "provably rise"),
        (Sum(x**k, (k, 0, 10**12)), "ten million"),
        (sympy.tan(x), r"tan\(x\)"),
        (sympy.Integral(x, x), "Integral"),
        (sympy.Piecewise((1, x > 0), (0, True)), "Piecewise"),
        (1 / (1 - j * x), "expand j"),
        (sympy.pi * x, "pi"),
        (sympy.zoo * x, "zoo"),
        (sympy.Order(1 / x, (x, oo)), r"O\(1/x"),
    ],
    ids=str,
)
def test_what_cannot_be_expanded_is_named(series, named):
    with pytest.raises(DefinitionError, match=named):
        counted(series).count(7)


TERMS = 9
_small = st.builds(Rational, st.integers(-3, 3), st.integers(1, 3))
# By index 45, each of these has passed TERMS for good.
_exponents = st.sampled_from([k, k**2, floor(k / 3) + 1, (k - 20) ** 2 + 1, k * (k + 1) / 2, 2 * k])
_factors = st.sampled_from([1, k, (-1) ** k, binomial(Rational(1, 3), k), 1 / factorial(k), 1 / k])


@st.composite
def _infinite(draw):
    term = draw(_factors) * x ** draw(_exponents)
    if draw(st.booleans()):
        return Sum(term / (1 - draw(_small) * x**k), (k, 1, oo))
    return Product((1 + term) ** draw(st.sampled_from([1, -1, 2])), (k, 1, oo)) - 1


def _combined(parts):
    """Every series here starts with 0."""
    return st.one_of(
        st.builds(lambda a, b, c: a + c * b, parts, parts, _small),
        st.builds(lambda a, b: a * (1 + b), parts, parts),
        st.builds(lambda a, e: (1 + a) ** e - 1, parts, _small),
        parts.map(lambda a: exp(a) - 1),
        parts.map(lambda a: log(1 + a)),
    )


def by_sympys_ring(series):
    """With SymPy's own series arithmetic, and 45 terms of everything infinite."""
    from sympy.polys.ring_series import rs_exp, rs_log, rs_mul, rs_trunc

    ring, t = sympy.ring("t", sympy.QQ)

    def value(part):
        if part == x:
            return t
        if part.is_Rational:
            return ring(part)
        if isinstance(part, Sum | Product):
            terms = [part.function.subs(k, index) for index in range(1, 46)]
            return value(
                (sympy.Add if isinstance(part, Sum) else sympy.Mul)(*terms, evaluate=False)
            )
        if part.is_Add:
            return sum(map(value, part.args), ring(0))
        if part.is_Mul:
            result = ring(1)
            for factor in part.args:
                result = rs_mul(result, value(factor), t, TERMS)
            return result
        inner = value(part.args[0])
        if isinstance(part, exp | log):
            return (rs_exp if isinstance(part, exp) else rs_log)(inner, t, TERMS)
        if part.exp.is_Integer and part.exp > 0:
            return rs_trunc(inner ** int(part.exp), t, TERMS)
        lead = inner.coeff(1)
        logarithm = rs_log(inner / lead, t, TERMS) * ring(part.exp)
        return rs_exp(logarithm, t, TERMS) * ring(sympy.QQ.to_sympy(lead) ** part.exp)

    return [str(value_.coeff(t**e)) for value_ in [value(series)] for e in range(TERMS)]


@given(st.recursive(st.sampled_from([x, x**2]) | _infinite(), _combined, max_leaves=4))
@settings(max_examples=60)
def test_random_series_agree_with_an_independent_expansion(series):
    series = sympy.sympify(series)
    found = expanded_to(Form("", series), TERMS)
    assert found.precision >= TERMS
    assert [str(found[e]) for e in range(TERMS)] == by_sympys_ring(series)
