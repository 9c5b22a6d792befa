"""The quick expansions of eta quotients, against products multiplied out factor by factor."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mexstat import Partitions, QSeries
from mexstat.qseries.lacunary import lacunary_powers
from mexstat.qseries.products import EulerProduct
from mexstat.series import sparse_quotients
from mexstat.series.ring import Ring

etas = st.dictionaries(st.sampled_from([1, 2, 3, 4, 6, 8, 12]), st.integers(-7, 7), max_size=4)


def multiplied_out(eta, length):
    terms = [1] + [0] * (length - 1)
    for d, exponent in eta.items():
        for n in list(range(d, length, d)) * abs(exponent):
            for at in range(n, length) if exponent < 0 else reversed(range(n, length)):
                terms[at] += terms[at - n] * (1 if exponent < 0 else -1)
    return terms


@given(etas)
def test_an_eta_quotient_has_the_terms_of_its_factors(eta):
    assert EulerProduct.of_eta(eta).coefficients(60, Ring(), {0: 1}) == multiplied_out(eta, 60)


@pytest.mark.parametrize(
    "eta",
    [
        {1: 3},
        {1: 2, 2: -1},
        {3: -1, 6: 2},
        {1: -2, 2: 5, 4: -2},
        {1: 1, 2: -1, 4: 1},
        {2: 5, 4: -2},
        {1: 2, 2: -1, 4: 2},
    ],
)
def test_each_lacunary_series_is_one_factor(eta):
    ((series, exponent),) = lacunary_powers(eta).items()
    terms = series.terms(200)
    assert (exponent, [terms.get(n, 0) for n in range(200)]) == (1, multiplied_out(eta, 200))


@given(
    st.dictionaries(st.integers(0, 1299), st.integers(-(10**30), 10**30), min_size=1, max_size=5),
    st.dictionaries(st.integers(1, 1299), st.integers(-(10**7), 10**7), min_size=1, max_size=40),
    st.sampled_from([2, 8, 243, 1000003, 2**22]),
)
def test_the_blocks_follow_the_recurrence(numerator, lags, modulus):
    terms = []
    for n in range(1300):
        earlier = sum(factor * terms[n - lag] for lag, factor in lags.items() if lag <= n)
        terms.append((numerator.get(n, 0) - earlier) % modulus)
    assert sparse_quotients.quotient(numerator, {0: 1, **lags}, 1300, modulus) == terms


@pytest.mark.parametrize(
    "text", ["f2/f1^2", "-3q^2 f4^2/(f1 f2)", "(1 - q)^3 f40000^5/f1^3", "f1/(1 - q)", "1/f90000"]
)
def test_a_small_modulus_gives_the_residues_of_a_large_one(text):
    large = QSeries(text).sequence(90_000, modulus=2**22 * 3)
    assert QSeries(text).sequence(90_000, modulus=2**22) == [term % 2**22 for term in large]


def test_far_partition_numbers_agree_with_rademacher():
    found = Partitions().sequence(90_000, modulus=1000003)
    assert found[-1] == Partitions().count(90_000) % 1000003
