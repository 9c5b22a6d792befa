"""The library's interface: arguments, results, limits and independence from global state."""

import dataclasses
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest

import mexstat
from mexstat import (
    Compositions,
    DyckPaths,
    InputError,
    InversionSequences,
    MexstatError,
    Partitions,
    Structure,
    TooLargeError,
    get_structure,
)
from mexstat.constructions.products import MultisetOf
from mexstat.constructions.words import SequenceOf
from mexstat.structures import every_structure
from mexstat.structures.compositions import compositions
from mexstat.structures.loading import load_structure
from tests.engine.test_definition import EXAMPLES


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda s: s.count(-1), "integer"),
        (lambda s: s.table(2.5), "integer"),
        (lambda s: s.table("7"), "integer"),
        (lambda s: s.table(True), "integer"),
        (lambda s: s.count(-(10**5000)), "integer"),
        (lambda s: s.count(5, mex=0), "not on the ladder"),
        (lambda s: s.count(5, mex=2, step=2), "ladder 1, 3, 5"),
        (lambda s: s.count(5, mex=1, step=0), "step"),
        (lambda s: s.count(5, present={1}, absent=[1]), "both present and absent"),
        (lambda s: s.count(5, present=3), "collection"),
        (lambda s: s.count(5, absent={-1}), "integer"),
        (lambda s: s.count(5, score=lambda mex: mex / 2), "return an integer"),
        (lambda s: s.count(5, present={1}, start=0), "only apply to a mex"),
        (lambda s: s.count(5, method="lsting"), "did you mean listing"),
        (lambda s: s.sequence(5, first=6), "above the last"),
        (lambda s: s.table(5, max_mex=0), "largest mex"),
        (lambda s: s.table(5)[6, 1], "ends at size 5"),
        (lambda s: s.table(9, max_mex=2)[9, 3], "ends at mex 2"),
        (lambda s: s.table(5)[3], "size and mex"),
        (lambda s: s.verify(5, seconds=0), "above 0"),
        (lambda s: s.verify(5, seconds=1, force=True), "one or the other"),
        (lambda s: get_structure("compositons"), "did you mean compositions"),
        (lambda s: type(s)(weight="height"), "use part"),
        (lambda s: mexstat.mex([1, "2"]), "integer"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause) as caught:
        call(Compositions())
    assert isinstance(caught.value, MexstatError)
    assert len(str(caught.value)) < 200


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: DyckPaths().table(100_000), "stay within size"),
        (lambda: Compositions().sequence(10**12, mex=1), "stay within size"),
        (lambda: Compositions().sequence(10**12, mex=10**9), "memory"),
        (lambda: Compositions().count(200, method="listing"), "leave out method="),
        (lambda: DyckPaths().table(200, method="inclusion-exclusion"), "leave out method="),
        (lambda: InversionSequences().count(10**18, mex=10**17), "smaller mex"),
        (lambda: Partitions().count(10**400, force=True), "stay within 10"),
    ],
)
def test_hopeless_requests_are_refused_with_advice(call, advice):
    with pytest.raises(TooLargeError, match=advice):
        call()


@pytest.mark.parametrize("structure", every_structure(), ids=repr)
@pytest.mark.parametrize("n", [10**15, 10**18])
def test_estimates_survive_the_largest_sizes(structure, n):
    for method in structure.methods:
        for call in (structure.table, structure.distribution):
            with pytest.raises(TooLargeError):
                call(n, method=method)
        with pytest.raises(TooLargeError):
            structure.sequence(n, mex=3, method=method)


def test_force_lifts_the_limit(monkeypatch):
    monkeypatch.setattr("mexstat.runtime.limits.Budget.allows", lambda budget, cost: False)
    with pytest.raises(TooLargeError):
        Compositions().count(21, mex=4)
    assert Compositions().count(21, mex=4, force=True) == 414718


def test_force_reaches_the_checks_inside_a_algorithm_or_a_generator(monkeypatch):
    motzkin, graphs = load_structure(f"{EXAMPLES}/motzkin.py:motzkin"), get_structure("graphs")
    monkeypatch.setattr("mexstat.runtime.limits.Budget.allows", lambda budget, cost: False)
    assert motzkin.count(4, mex=20, method="inclusion-exclusion", force=True) == 0
    assert graphs.count(3, method="listing", force=True) == 8
    assert len(list(graphs.objects(3, force=True))) == 8
    with pytest.raises(TooLargeError):
        graphs.objects(3)


def test_one_far_size_does_not_need_the_sizes_below_it():
    n, p = 10**8, lambda n: int(flint.fmpz(n).partitions_p())
    expected = [p(size - 10) - p(size - 15) for size in (n - 1, n)]
    assert Partitions().sequence(n, mex=5, first=n - 1) == expected
    assert Compositions().count(10**6, mex=1) == flint.fmpz.fib_ui(10**6 - 1)


def test_a_table_cut_short_knows_what_it_does_not_know():
    assert Compositions().table(9, max_mex=2).max_mex == 2
    whole = Compositions().table(9, max_mex=50)
    assert (whole.max_mex, whole[9, 99], whole.column(99)) == (None, 0, [0] * 10)


def test_results_cannot_be_changed():
    table, counts = Compositions().table(3), Compositions().sequence(3)
    with pytest.raises(TypeError):
        counts[0] = 5
    with pytest.raises(dataclasses.FrozenInstanceError):
        table.max_mex = 1
    table.row(3)[1] = 99
    assert table[3, 1] == 1
    assert counts[1:] == [1, 2, 4]
    assert counts != [1, 1, 2, 5]


def test_long_numbers_print_without_touching_the_interpreters_limit():
    limit, digits = sys.get_int_max_str_digits(), str(flint.fmpz.fac_ui(1699))
    assert len(digits) > 4300
    structure = InversionSequences()
    assert repr(structure.sequence(1700, 1, first=1700)) == f"[{digits}]"
    assert digits in repr(structure.table(1700, max_mex=1))
    assert digits in repr(structure.distribution(1700, step=900))
    assert sys.get_int_max_str_digits() == limit


def test_results_ignore_flints_context_and_other_threads(monkeypatch):
    jobs = [(s, m) for s in every_structure() for m in s.methods if m != "listing"]

    def run(job):
        return job[0].sequence(
            12 if job[0]._definition.effective_construction.name == "walk" else 40,
            mex=3,
            method=job[1],
        )

    expected = list(map(run, jobs))
    monkeypatch.setattr(flint.ctx, "cap", 2)
    monkeypatch.setattr(flint.ctx, "prec", 2)
    before = repr(flint.ctx)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, jobs * 3)) == expected * 3
    assert repr(flint.ctx) == before


def test_the_library_does_not_import_what_it_does_not_need():
    code = "import sys, mexstat; print({'typer', 'rich', 'sympy', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_verify_names_the_first_difference():
    wrong = Structure("wrong", objects=compositions, weights=tuple, construction=MultisetOf())
    report = wrong.verify(6)
    assert not report.ok
    assert (report.difference.size, report.difference.mex) == (3, 3)
    assert report.difference.counts == (2, 1)


def test_verify_checks_the_totals():
    wrong = Structure(
        "wrong", objects=compositions, weights=tuple, construction=SequenceOf(), total=lambda n: 1
    )
    difference = wrong.verify(6).difference
    assert (difference.size, difference.mex, difference.counts) == (2, None, (2, 1))
