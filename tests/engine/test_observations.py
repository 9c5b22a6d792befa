import json
from fractions import Fraction
from math import factorial
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mexstat import Compositions, Partitions, Structure
from mexstat.formulas.congruences import congruences


@pytest.mark.parametrize(
    ("options", "known"),
    [
        ({}, {(5, 4, 5), (7, 5, 7), (11, 6, 11), (25, 24, 25)}),
        ({"moment": 1, "mex": "odd"}, {(2, 1, 4), (4, 1, 8), (8, 1, 16)}),
        ({"moment": 1, "mex": "even"}, {(4, 0, 4), (8, 0, 8)}),
        ({"moment": 1, "mex": "odd", "modulus": 16}, {(2, 1, 4), (4, 1, 8), (8, 1, 16)}),
        ({"mex": "5mod10", "start": 5, "step": 5}, {(5, 4, 5)}),
        ({"mex": "11mod22", "start": 11, "step": 11}, {(11, 6, 11)}),
    ],
)
def test_published_congruences_are_found_and_no_others_fail_later(options, known):
    found = {one[:3] for one in Partitions().congruences(600, **options).congruences}
    later = Partitions().sequence(6000, **options)
    assert known <= found
    for step, residue, modulus in found:
        assert not any(term % modulus for term in later[residue::step])


def test_what_a_coarser_progression_implies_is_left_out():
    found = Partitions().congruences(1000).congruences
    # Ramanujan's three, and his refinements modulo 25 and 49.
    assert [one[:2] for one in found] == [
        *[(5, 4), (7, 5), (11, 6), (25, 24)],
        *[(49, residue) for residue in (19, 33, 40, 47)],
    ]


def test_a_sequence_without_congruences_gets_none():
    random = Random(1)
    noise = [[random.randrange(1, 10**9) for _ in range(1500)] for _ in range(5)]
    for terms in (*noise, [2**n for n in range(600)], list(map(factorial, range(300)))):
        assert list(congruences(terms, 0, 0, len(terms) // 6)) == []


def test_the_sum_of_the_mex_is_an_eta_quotient(output):
    fields = json.loads(output("product partitions 60 --moment 1 --format json"))
    assert (fields["status"], fields["period"], fields["eta"]) == ("observed", 2, {"1": -2, "2": 2})
    assert fields["exponents"] == ["-2", "0"] * 30


def test_a_period_need_not_make_an_eta_quotient():
    found = Partitions().product(60, absent="0mod5,2mod5,3mod5")
    assert (found.exponents[:5], found.period, found.eta) == ((-1, 0, 0, -1, 0), 5, None)
    assert Compositions().product(60).period is None


@given(st.lists(st.integers(0, 9), min_size=2, max_size=9).filter(any))
def test_the_product_multiplies_out_to_the_terms(terms):
    given = Structure("given", avoiding_counts=lambda _, n: (terms + [0] * 200)[: n + 1])
    found = given.product(len(terms) - 1)
    series = [Fraction(found.constant)] + [0] * len(found.exponents)
    for n, exponent in enumerate(found.exponents, start=1):
        factor = [Fraction(1)]
        for j in range(len(series)):
            factor.append(-factor[-1] * (exponent - j) / (j + 1))
        series = [
            sum(factor[j] * series[at - j * n] for j in range(at // n + 1))
            for at in range(len(series))
        ]
    assert [0] * found.shift + series == terms


@pytest.mark.parametrize("line", ["congruences IP 100", "product IP 40"])
@pytest.mark.parametrize("name", ["text", "latex", "json"])
def test_every_format_says_observed(output, line, name):
    assert "observed" in output(f"{line} --format {name}").lower()
