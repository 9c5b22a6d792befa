"""Exports and formulas at the edges: values far apart, deep cancellation, high precision."""

import math
import re
import subprocess
from collections import Counter
from itertools import accumulate

import pytest
import sympy

from mexstat import (
    Compositions,
    Partitions,
    Statistic,
    Structure,
    TooLargeError,
    export,
    get_structure,
)
from tests.systems import gp_series, needs_gp

FAR_APART = """from mexstat import Statistic
norm = Statistic("norm", start=1, step=lambda state, weight, pieces: state * weight**pieces)
signed = Statistic("signed", start=1, step=lambda state, w, pieces: state * (-w * w) ** pieces)
"""


def rows(value_of, last):
    """The rows by listing: from 0 or the least value up to the largest, with every zero."""
    for size in range(last + 1):
        counts = Counter(map(value_of, Partitions().objects(size)))
        yield [counts[value] for value in range(min(0, *counts), max(counts) + 1)]


@pytest.mark.parametrize(
    ("name", "last", "value_of"),
    [("norm", 25, math.prod), ("signed", 12, lambda parts: math.prod(-w * w for w in parts))],
)
@pytest.mark.parametrize("modulus", [None, 3])
def test_values_far_apart_keep_their_zeros(output, tmp_path, name, last, value_of, modulus):
    (tmp_path / "own.py").write_text(FAR_APART)
    options = f"--statistic {tmp_path}/own.py:{name}" + (f" --mod {modulus}" if modulus else "")
    terms = [count % (modulus or 10**9) for row in rows(value_of, last) for count in row]
    output(f"table partitions {last} {options} -o {tmp_path}/n.bfile")
    lines = (tmp_path / "n.bfile").read_text().splitlines()[1:]
    assert lines == [f"{at} {term}" for at, term in enumerate(terms)]
    assert output(f"check partitions {tmp_path}/n.bfile {options}").startswith("Equal")
    draft = output(f"table partitions {last} {options} --format oeis")
    assert ", ".join(map(str, terms[:60])) in draft


def test_rows_that_are_too_long_to_write_are_refused():
    table = Partitions().table(4, statistic=Statistic("huge", step=lambda s, w, n: s + 10**14 * w))
    with pytest.raises(TooLargeError, match="write CSV"):
        export(table, "bfile")


@pytest.mark.parametrize("start", [30, 50, 70, 400])
def test_a_series_whose_first_terms_cancel_is_not_called_wrong(start):
    found = Partitions().generating_function(start=start, moment=1)
    # No part is a rung yet, so the mex is the first.
    assert found.check.counts[:7] == [start * count for count in (1, 1, 2, 3, 5, 7, 11)]


def test_a_given_series_may_cancel_far():
    late = Structure(
        "late", avoiding=lambda _, x: (1 / (1 - x) - (1 - x**2000) / (1 - x)) / x**2000
    )
    assert late.sequence(5) == [1] * 6


SUMS = [
    ("overpartitions", {"moment": 1}),
    ("partitions", {"moment": 1, "statistic": "maex"}),
    ("distinct-partitions", {"value": "0..4,7..", "statistic": "maex"}),
    ("partitions", {"moment": 1, "start": 200, "step": 200}),
    ("capped-partitions:2", {"moment": 2, "mex": "odd"}),
    ("coloured-partitions:2", {"moment": 1, "statistic": "gap:2"}),
]


@pytest.mark.parametrize(("name", "keywords"), SUMS)
def test_maple_gets_numbers_as_the_limits_of_add_and_mul(name, keywords):
    text = get_structure(name).generating_function(**keywords).format("maple")
    assert "sum(" in text
    for call in re.finditer(r"(mul|add)\(", text):
        depths = accumulate({"(": 1, ")": -1}.get(c, 0) for c in text[call.end() - 1 :])
        end = call.end() + list(depths).index(0)
        assert re.search(r"= \d+ \.\. \d+\)$", text[:end])


@needs_gp
@pytest.mark.parametrize(("name", "keywords"), SUMS)
def test_pari_gives_the_precision_that_is_set_within_its_default_stack(name, keywords):
    structure, terms = get_structure(name), 60 if "maex" in keywords.values() else 150
    text = structure.generating_function(**keywords).format("pari")
    script = f"default(seriesprecision, {terms});\ng = {text};\nprint(Vecrev(Pol(g), {terms}))"
    done = subprocess.run(["gp", "-qf", "-s", "8M"], input=script, text=True, capture_output=True)
    assert not done.stderr
    assert done.stdout.strip() == str(structure.sequence(terms - 1, **keywords))


@needs_gp
@pytest.mark.parametrize(
    ("structure", "keywords", "holds"),
    [
        (
            Partitions(),
            {"mex": "odd", "where": {"largest": "..5"}},
            lambda parts: max(parts, default=0) <= 5 and Partitions().mex(parts) % 2,
        ),
        (
            Compositions(),
            {"absent": "even", "where": {"largest": "3..5"}},
            lambda parts: max(parts, default=0) in (3, 5) and all(w % 2 for w in parts),
        ),
        (
            Partitions(),
            {"statistic": "smallest", "value": "2,3", "present": [4]},
            lambda parts: 4 in parts and min(parts) in (2, 3),
        ),
    ],
)
def test_a_bound_on_the_weights_has_the_series_of_absent_weights(structure, keywords, holds):
    text = structure.generating_function(**keywords).format("pari")
    assert gp_series(text, 13) == [sum(map(holds, structure.objects(n))) for n in range(13)]


def test_a_formula_without_a_selection_is_for_all_objects(output):
    assert "a(n) ~ sqrt(3)*exp(pi*sqrt(2*n/3))/(12*n)" in output("asymptotics partitions")
    assert output("gf compositions --mex 1.. --format pari") == "(1 - x)/(1 - 2*x)\n"
    assert "a(n) = 2*a(n - 1)" in output("recurrence compositions")
    assert "a(n) = p(n)" in output("formula partitions")


def test_a_series_of_sage_is_converted():
    class OfSage:
        def __init__(self, value):
            self._sympy_ = lambda: sympy.sympify(value)

    words = Structure("words", avoiding=lambda T, x: OfSage(1 / (1 - len({1, 2, 3} - T) * x)))  # noqa: N803
    assert words.count(10, mex=3) == 2**10 - 2
