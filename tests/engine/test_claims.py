"""Nothing is called zero, checked or certified unless it was established."""

import json
from math import comb, factorial, isqrt

import pytest
import sympy

from mexstat import (
    DefinitionError,
    Graphs,
    LabelledSequenceOf,
    LabelledSetOf,
    Polyominoes,
    SequenceOf,
    Step,
    Structure,
    TreeOf,
    UnsupportedError,
    get_structure,
)
from tests import oracle
from tests.engine.test_definition import MOTZKIN
from tests.walks import walk, with_rare_step

FACTORIALS = {factorial(n) for n in range(1, 13)}


def is_prime(weight):
    return weight > 1 and all(weight % d for d in range(2, isqrt(weight) + 1))


@pytest.mark.parametrize("structure", [MOTZKIN, Graphs("degree"), Polyominoes()], ids=repr)
def test_a_missing_weight_0_is_not_taken_for_no_objects(structure):
    assert oracle.sequence(structure, absent=[0])[4]
    for method in (structure.formula, structure.asymptotics):
        with pytest.raises(UnsupportedError, match="mexstat has no"):
            method(absent={0})


def test_a_draft_has_no_false_zero(output):
    draft = output("sequence examples/motzkin.py:motzkin 24 --with 9 --without 0 --format oeis")
    assert ", 188," in draft
    assert "a(n) = 0." not in draft


@pytest.mark.parametrize(("size", "at_9"), [("vertices", 2**9), ("edges", 2**9)])
def test_trees_that_are_paths_grow(size, at_9):
    paths = Structure("coloured", construction=TreeOf(lambda w: 2 * (w <= 2), size=size))
    result = paths.asymptotics(absent={2}, digits=3)
    assert (result.constant, result.growth, result.exponent) == ("1.00", "2.00", "0")
    assert paths.count(9, absent={2}) == at_9


def test_a_guess_is_tested_on_far_weights():
    parts = Structure("factorials", construction=SequenceOf(lambda w: w in FACTORIALS))
    assert parts.count(720, absent={1, 2, 6}) == 1 + sum(comb(30 - 4 * k, k) for k in range(7))
    assert "O(x^16)" in parts.generating_function(absent={1, 2, 6}).format("pari")
    with pytest.raises(UnsupportedError, match="no short rational series"):
        parts.asymptotics(absent={1, 2, 6})


def test_a_guess_certifies_nothing():
    result = Structure("odd", construction=SequenceOf(lambda w: w % 2)).asymptotics(3, step=2)
    assert result.status == "guessed"
    assert "certified" not in result.format() + result.format("latex") + result._repr_latex_()


def test_a_wrong_closed_series_certifies_nothing():
    wrong = Structure(
        "faulty", construction=LabelledSetOf(lambda w: 1, series=lambda x: 1 / (1 - x))
    )
    with pytest.raises(DefinitionError, match="number of objects of size 3"):
        wrong.asymptotics(1)


@pytest.mark.parametrize("kind", [SequenceOf, LabelledSequenceOf, TreeOf])
def test_a_truncated_formula_is_checked_as_far_as_it_says(kind):
    primes = Structure("primes", construction=kind(lambda w: not w or is_prime(w)))
    result = primes.generating_function(present={23})
    first = 23 + (kind is TreeOf)
    assert f"O({'y1' if kind is TreeOf else 'x'}^{first + 16})" in result.format()
    assert f"sizes {first} to {first + 15 + (kind is TreeOf)}." in result.format()


def test_a_given_series_is_checked_by_listing_or_not_at_all():
    assert "matches the counts by listing of sizes 0 to" in MOTZKIN.generating_function(2).format()
    alone = Structure("alone", avoiding=lambda _, x: 1 / sympy.sqrt(1 - 4 * x))
    result = alone.generating_function(absent={99})
    assert ("not checked" in result.format(), "matches" in result.format()) == (True, False)
    assert json.loads(result.format("json"))["checked"]["confirmed_by_listing"] == 0
    wrong = Structure(
        "wrong", avoiding=lambda _, x: 1 / (1 - x), objects=range, weights=lambda _: ()
    )
    with pytest.raises(DefinitionError, match="at size 0"):
        wrong.generating_function(1)


def swallowing(room):
    try:
        return room >= 50
    except TypeError:
        return False


@pytest.mark.parametrize(
    "has_room",
    [
        lambda room: room // 50 > 0,
        lambda room: room - 50 >= 0,
        lambda room: room not in range(50),
        lambda room: isinstance(room, int) and room >= 50,
        lambda room: type(room) is int and room >= 50,
        lambda room: f"{room:03}" >= "050",
        lambda room: all(room != small for small in range(50)),
        swallowing,
    ],
)
def test_steps_that_look_at_the_room_give_the_right_guess(has_room):
    coins = walk(lambda _, room: [Step(0, 1, (1,)), *[Step(0, 50, (50,))] * has_room(room)])
    result = coins.generating_function(absent=[2])
    assert (result.status, result.format("pari").split(" /*")[0]) == ("guessed", "1/(1 - x - x^50)")
    assert "finitely many rooms" in result.format()
    assert coins.recurrence(absent=[2]).status == "guessed"


def test_steps_that_ignore_the_room_give_a_derived_formula():
    result = with_rare_step(50).generating_function(absent=[3])
    assert (result.status, result.format("pari")) == ("derived", "1/(1 - x - x^50)")


def test_a_valid_use_of_the_room_is_no_fault():
    pairs = walk(lambda _, room: (Step(0, 2 * k, (k,)) for k in (1, 2, 3) if k <= room // 2))
    x = sympy.Symbol("x")
    difference = pairs.generating_function(2).expression - (1 / (1 - x**2 - x**6) - 1 / (1 - x**6))
    assert sympy.cancel(difference) == 0


def test_a_fit_to_infinitely_many_steps_is_tried_on_large_rooms():
    parts = walk(lambda _, room: (Step(0, k, (k,)) for k in range(1, room + 1) if k != 300))
    with pytest.raises(UnsupportedError, match="no rational function of low degree"):
        parts.generating_function(absent=[2])


def test_a_users_closed_series_is_a_claim_and_no_proof():
    def pieces(weight):
        return factorial(weight - 1) * (weight < 200)

    short = Structure("short", construction=LabelledSetOf(pieces, series=lambda x: 1 / (1 - x)))
    for result in (short.generating_function(2), short.asymptotics(2)):
        assert result.status == "guessed"
        assert "the given series" in result.format()
    assert get_structure("permutations").asymptotics(2).status == "derived"
