"""Users' own structures."""

from itertools import product
from pathlib import Path

import pytest
import sympy
from hypothesis import given, settings

from mexstat import (
    Compositions,
    DefinitionError,
    InputError,
    LabelledSetOf,
    SequenceOf,
    SetPartitions,
    Structure,
    TooLargeError,
    TreeOf,
    UnsupportedError,
)
from mexstat.structures.loading import load_structure
from tests import oracle
from tests.published import oeis
from tests.strategies import conditions

EXAMPLES = Path(__file__).parents[2] / "examples"
MOTZKIN = load_structure(f"{EXAMPLES}/motzkin.py:motzkin")


def blocks_avoiding(forbidden, x):
    return sympy.exp(sympy.exp(x) - 1 - sum(x**w / sympy.factorial(w) for w in forbidden if w))


def compositions_avoiding(forbidden, n):
    counts = [1]
    for size in range(1, n + 1):
        counts.append(sum(counts[size - w] for w in range(1, size + 1) if w not in forbidden))
    return counts


GIVEN = [
    (MOTZKIN, MOTZKIN),
    (Structure("blocks", avoiding=blocks_avoiding, exponential=True), SetPartitions()),
    (Structure("parts", avoiding_counts=compositions_avoiding), Compositions()),
]


@pytest.mark.parametrize(("structure", "listed"), GIVEN, ids=repr)
@given(condition=conditions())
@settings(max_examples=10)
def test_a_given_series_counts_as_listing_does(structure, listed, condition):
    expected = oracle.sequence(listed, *condition)
    options = {"present": condition[0], "absent": condition[1], "method": "inclusion-exclusion"}
    assert structure.sequence(len(expected) - 1, **options) == expected


@pytest.mark.parametrize(("structure", "listed"), GIVEN, ids=repr)
@pytest.mark.parametrize(("start", "step"), [(1, 1), (0, 1), (2, 3)])
def test_a_given_series_makes_whole_tables(structure, listed, start, step):
    n, options = (
        oracle.reach(listed),
        {"start": start, "step": step, "method": "inclusion-exclusion"},
    )
    rows = structure.table(n, **options)
    assert list(map(oracle.without_zeros, rows)) == oracle.rows(listed, start, step)
    assert structure.count(n, start + step * 10**9, **options) == 0
    with pytest.raises(TooLargeError):
        structure.table(5000)


def test_a_given_formula_yields_formulas():
    assert MOTZKIN.generating_function(2).check.counts[:9] == oracle.sequence(MOTZKIN, [1], [2])[:9]
    recurrence = MOTZKIN.recurrence(1, terms=80)
    assert recurrence.sequence(150) == MOTZKIN.sequence(150, 1)


def test_a_structure_from_its_objects_alone():
    def words(n):
        return (
            w
            for w in product(range(1, n + 1), repeat=n)
            if set(w) == set(range(1, max(w, default=0) + 1))
        )

    cayley = Structure("cayley", objects=words, weights=tuple)
    table = cayley.table(6)
    assert [table[n, k + 1] for n in range(1, 7) for k in range(1, n + 1)] == oeis("A019538")[:21]
    assert cayley.parse("1 2 1") == cayley.parse("[1,2,1]") == (1, 2, 1)
    assert (cayley.size((1, 2, 1)), cayley.sample(3, 4, seed=1)[0] in set(words(3))) == (3, True)
    with pytest.raises(TooLargeError):
        cayley.count(40)
    for call in (cayley.generating_function, cayley.formula, cayley.asymptotics):
        with pytest.raises(UnsupportedError):
            call(2)
    with pytest.raises(UnsupportedError, match="use listing"):
        cayley.count(3, method="polynomial")


def test_what_a_construction_alone_cannot_do():
    forests = load_structure(f"{EXAMPLES}/forests.py:forests")
    assert forests.sequence(6) == [1, 1, 2, 7, 38, 291, 2932]
    for call in (lambda: forests.objects(3), lambda: forests.sample(3), lambda: forests.mex("1")):
        with pytest.raises(UnsupportedError, match="add"):
            call()


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({}, "give objects="),
        ({"objects": range}, "needs weights="),
        ({"objects": [1], "weights": tuple}, "must be a function"),
        ({"construction": SequenceOf}, "such as SequenceOf"),
        ({"objects": lambda n: n, "weights": tuple}, "yield them"),
        ({"objects": range, "weights": lambda obj: obj}, "collection of integers"),
        ({"objects": range, "weights": lambda obj: ["a"]}, "collection of integers"),
        ({"objects": range, "weights": lambda obj: [-1]}, "0 or more"),
        ({"construction": SequenceOf(lambda w: w / 2)}, "return an integer"),
        ({"construction": TreeOf(lambda w: w)}, "can have no leaves"),
        ({"avoiding": lambda t, x: 0.5 * x}, "exact"),
        ({"avoiding": lambda t, x: sympy.exp(x)}, "exponential=True"),
        ({"avoiding": lambda t, x: 1 / x}, "not a power series"),
        ({"avoiding": lambda t, x: (1 + len(t)) / (1 - x)}, "negative count"),
        ({"avoiding_counts": lambda t, n: [1, 1]}, "each size"),
    ],
)
def test_a_faulty_definition_is_named(parts, cause):
    with pytest.raises(DefinitionError, match=cause):
        Structure("faulty", **parts).table(4)


def test_a_misspelt_part():
    with pytest.raises(InputError, match="did you mean weights"):
        Structure("faulty", objects=range, weight=tuple)


@pytest.mark.parametrize(
    ("parts", "start", "place"),
    [
        ({"construction": SequenceOf(lambda w: w != 4)}, 1, (4, 1)),
        ({"avoiding_counts": lambda t, n: compositions_avoiding(t - {3}, n)}, 1, (6, 3)),
        ({"construction": SequenceOf(), "weights": lambda obj: [0, *obj]}, 0, (0, 0)),
    ],
)
def test_verify_catches_parts_that_disagree(parts, start, place):
    parts = {"objects": Compositions().objects, "weights": tuple, **parts}
    difference = Structure("faulty", **parts).verify(7, start=start).difference
    assert (difference.size, difference.mex) == place


def test_a_closed_series_is_checked():
    wrong = Structure("faulty", construction=LabelledSetOf(series=lambda x: 1 / (1 - x)))
    with pytest.raises(DefinitionError, match="differs from the count"):
        wrong.generating_function(1)


def test_a_fraction_that_fits_only_the_first_pieces_is_not_trusted():
    late = Structure("late", construction=SequenceOf(lambda w: w != 700))
    assert late.count(100, 2) == Compositions().count(100, 2)
    assert late.count(900, 2) == Compositions().count(900, present={1}, absent={2, 700})
    assert "O(x^17)" in late.generating_function(2).format()


@pytest.mark.parametrize(
    ("construction", "period", "residue"),
    [(SequenceOf(lambda w: w % 3 == 0), 3, 0), (TreeOf(lambda w: w in (0, 1, 2)), 2, 1)],
)
def test_periodic_asymptotics(construction, period, residue):
    result = Structure("periodic", construction=construction).asymptotics(1)
    assert (result.period, result.residue) == (period, residue)
    assert abs(float(result.ratios[-1][1]) - 1) < 0.01
