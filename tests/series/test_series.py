"""Random identities for the series operations."""

from itertools import islice

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from mexstat.series import dense, sparse
from mexstat.series.algebraic import tree_recurrence
from mexstat.series.rational import RationalSeries
from mexstat.series.recurrence import power_terms

tails = st.lists(st.integers(-5, 5), max_size=4)
long_lists = st.lists(st.integers(-9, 9), min_size=1, max_size=90)
units = tails.map(lambda tail: fmpz_poly([1, *tail]))


def expanded(series, length):
    return fmpz_poly(list(islice(series.expand(), length)))


@given(long_lists, st.integers(1, 100))
def test_inverse(tail, length):
    series = fmpz_poly([1, *tail])
    assert series.mul_low(dense.inverse(series, length), length) == 1


@given(tails, st.integers(1, 25))
def test_exponential_is_the_sum_of_powers(tail, length):
    series, term, total = fmpq_poly([0, *tail], 3), fmpq_poly([1]), fmpq_poly()
    for k in range(1, length + 1):
        total, term = total + term, term.mul_low(series, length) * fmpq(1, k)
    assert dense.exponential(series, length) == total


@given(long_lists, st.integers(1, 200))
def test_a_series_is_recovered_from_its_logarithmic_derivative(tail, length):
    series = fmpz_poly([1, *tail])
    slope = series.derivative().left_shift(1).mul_low(dense.inverse(series, length), length)
    found = dense.from_logarithmic_derivative(dense.coefficients(slope, length))
    assert found == dense.coefficients(series, length)


@given(long_lists, st.sampled_from([1, -1, 2]), long_lists)
def test_quotient_undoes_multiply(values, lead, tail):
    poly = fmpz_poly([lead, *tail])
    product = sparse.multiply(values, sparse.terms_of(poly))
    assert product == dense.coefficients(fmpz_poly(values) * poly, len(values))
    assert list(sparse.quotient(product, sparse.terms_of(poly))) == values


@given(tails, units, st.integers(0, 300))
def test_one_far_coefficient_of_a_rational_series(above, below, n):
    series = RationalSeries(fmpz_poly(above), below)
    assert series.coefficient(n) == (series.numerator * dense.inverse(below, n + 1))[n]


@given(units, units, st.integers(1, 12))
def test_powers_from_their_differential_equation(above, below, exponent):
    base = RationalSeries(above, below)
    expected = expanded(base, 30).pow_trunc(exponent, 30)
    assert fmpz_poly(list(islice(power_terms(base, exponent), 30))) == expected


@given(st.integers(1, 3), tails, units)
def test_the_derived_recurrence_solves_the_tree_equation(leaves, tail, below):
    phi = RationalSeries(fmpz_poly([leaves, *tail]), below)
    series = expanded(phi, 70)
    expected = [fmpz(0), *(series.pow_trunc(n, n)[n - 1] / n for n in range(1, 70))]
    left_open = []
    terms = tree_recurrence(phi).terms(lambda n: left_open.append(n) or expected[n])
    assert list(islice(terms, 70)) == expected
    assert len(left_open) < 8


@given(long_lists, st.lists(st.integers(-3, 3), min_size=2, max_size=26))
def test_a_long_expansion_of_a_rational_series(above, tail):
    series = RationalSeries(fmpz_poly(above), fmpz_poly([1, *tail]))
    assert expanded(series, 500).mul_low(series.denominator, 500) == series.numerator
