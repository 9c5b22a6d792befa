import json
from fractions import Fraction
from math import lcm
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import factorint

from mexstat import Compositions, DyckPaths, Partitions, Structure
from mexstat.engine.problem import Problem
from mexstat.guessing.congruences import CongruenceSearch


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


def with_counts(term):
    return Structure("given", avoiding_counts=lambda _, n: [term(size) for size in range(n + 1)])


def test_a_sequence_without_congruences_gets_none():
    random = Random(1)
    for _ in range(5):
        terms = [random.randrange(1, 10**9) for _ in range(15_000)]
        assert CongruenceSearch(terms, 0, 1500, 0, False).suggested_modulus(250) == 1


@pytest.mark.parametrize(
    ("size", "options", "kept"),
    [
        (150, {}, {(11, 6, 11)}),
        (3000, {"moment": 1, "mex": "even"}, {(8, 0, 8)}),
        (3000, {"moment": 1}, {(25, 7, 16)}),
    ],
)
def test_no_congruence_of_partitions_fails_far_beyond_its_trial(size, options, kept):
    found = Partitions().congruences(size, **options)
    assert kept <= {one[:3] for one in found.congruences}
    assert found.confirmed_on == range(size + 1, 10 * size + 1)
    modulus = lcm(*(one.modulus for one in found.congruences))
    later = Partitions().sequence(50 * size, modulus=modulus, **options)
    for step, residue, modulus, _ in found.congruences:
        assert not any(term % modulus for term in later[residue::step])


def test_long_runs_of_multiples_are_no_congruence():
    def valuation(n, p):
        """Of the Catalan number, by Legendre's formula."""
        powers = [p**k for k in range(1, 24) if p**k <= 2 * n + 1]
        return sum(2 * n // power - n // power - (n + 1) // power for power in powers)

    found = DyckPaths().congruences(1000)
    assert (7, 6, 4) in {one[:3] for one in found.congruences}
    for step, residue, modulus, _ in found.congruences:
        for p, power in factorint(modulus).items():
            assert all(valuation(n, p) >= power for n in range(residue, 100_000, step))
    assert [prime for prime, _ in found.usual_factors] == [2, 3]
    assert len(found.format().splitlines()) < 30


def test_a_congruence_that_fails_later_is_not_printed():
    random = Random(2)
    terms = [random.randrange(10**9) * (7 if n % 5 == 3 else 1) for n in range(3001)]
    assert [one[:3] for one in with_counts(terms.__getitem__).congruences(300).congruences] == [
        (5, 3, 7)
    ]
    terms[2993] += 1
    assert (5, 3, 7) not in [
        one[:3] for one in with_counts(terms.__getitem__).congruences(300).congruences
    ]


def test_terms_are_held_back_where_later_ones_are_dear(monkeypatch):
    monkeypatch.setattr(Problem, "can_count", lambda *_: False)
    found = Partitions().congruences(300)
    assert found.confirmed_on == range(200, 301)
    assert [one[:3] for one in found.congruences] == [(5, 4, 5), (7, 5, 7), (11, 6, 11)]


def test_first_terms_that_are_exceptions_are_named(output):
    text = output("congruences overpartitions 300 --mod 2")
    assert "a(n + 1) = 0    (mod 2; observed on 300 terms; it fails at size 0)" in text
    fields = json.loads(output("congruences overpartitions 300 --format json"))
    rows = [(one["step"], one["residue"], one["modulus"]) for one in fields["congruences"]]
    assert rows[:3] == [(1, 1, "2"), (4, 3, "8"), (8, 7, "64")]
    assert (fields["congruences"][0]["exceptions"], fields["confirmed_to"]) == ([0], 3000)


def test_a_nearly_even_series_gets_one_line_for_it():
    """The sum of the mex is odd just at j(3j - 1), by Andrews and Newman."""
    found = Partitions().congruences(1000, moment=1)
    odd = {j * (3 * j - 1) for j in range(-100, 100)} & set(range(10_001))
    assert found.usual_factors == ((2, 1 - Fraction(len(odd), 10_001)),)
    assert all(one.modulus > 2 for one in found.congruences)


def test_a_series_in_a_power_keeps_its_empty_classes():
    random = Random(3)
    terms = [random.randrange(1, 10**9) * (11 if n % 11 else 1) for n in range(3001)]
    found = with_counts(terms.__getitem__).congruences(300)
    assert [one[:3] for one in found.congruences] == [(11, r, 11) for r in range(1, 11)]


@pytest.mark.parametrize(
    ("absent", "factors", "eta", "text"),
    [
        ([2], {2: 1}, {1: -1}, "(1 - x^2)/f1"),
        ("4..", {1: -1, 2: -1, 3: -1}, {}, "1/((1 - x)*(1 - x^2)*(1 - x^3))"),
        ("3,even", {3: 1}, {1: -1, 2: 1}, "(1 - x^3)*f2/f1"),
    ],
)
def test_exponents_may_repeat_only_after_the_first_few(absent, factors, eta, text):
    found = Partitions().product(61, absent=absent)
    assert (found.finite_factors, found.eventual_eta, found.eta) == (factors, eta, None)
    assert f"G(x) = {text}" in found.format()


def test_a_period_that_fails_later_is_not_printed():
    found = Partitions().product(60, absent=[100])
    assert (found.period, found.eta, found.period_fails_at) == (None, None, 100)


def test_text_gives_only_the_first_exponents(output):
    assert len(output("product partitions 2000 --moment 1 --mex odd")) < 700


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
    given = Structure("given", avoiding_counts=lambda _, n: (terms + [0] * n)[: n + 1])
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


@pytest.mark.parametrize(
    "line", ["congruences IP 100 --where rank=..999", "product IP 40 --without 999"]
)
@pytest.mark.parametrize("name", ["text", "latex", "json"])
def test_every_format_says_observed_of_what_is_not_proved(output, line, name):
    printed = " ".join(output(f"{line} --format {name}").split())
    assert ('"proved": false' if name == "json" else "Observed, not proved") in printed
    assert '"proved": true' not in printed
