"""A refusal comes before the work, and an estimate sees the work. Steps are counted, not timed."""

import subprocess
import sys

import pytest

from mexstat import DyckPaths, Graphs, MotzkinPaths, Partitions, QSeries, TooLargeError
from mexstat.constructions.levels import formulas
from mexstat.constructions.products import kinds
from mexstat.expressions import evaluation


def spied(monkeypatch, owner, name):
    """The arguments of each call of a function."""
    calls, function = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: calls.append(given) or function(*given))
    return calls


def test_no_part_of_a_sum_is_worked_out_before_another_is_refused(monkeypatch):
    calls = spied(monkeypatch, formulas, "signed_terms")
    with pytest.raises(TooLargeError):
        DyckPaths().asymptotics("1..30")
    assert not calls


@pytest.mark.parametrize("term", ["q^(40n)*(n!)!", "q^(40n)*(n!)!*sqrt(1-q)"])
def test_no_long_number_is_worked_out_before_a_longer_one_is_refused(monkeypatch, term):
    series, calls = QSeries(f"sum(n=0,inf,{term})"), spied(monkeypatch, evaluation, "factorial")
    with pytest.raises(TooLargeError):
        series.count(600)
    assert max(calls) < (1000,)


@pytest.mark.parametrize(
    ("walk", "size"),
    [(MotzkinPaths(), 120), (MotzkinPaths(), 150), (Partitions("multiplicity"), 300)],
)
def test_exponentially_many_sets_of_weights_are_refused_by_their_estimate(walk, size):
    with pytest.raises(TooLargeError, match="would"):
        walk.count(size, statistic="distinct", value=3)


def test_the_ways_to_take_equal_parts_are_not_found_anew_for_each_number(monkeypatch):
    calls = spied(monkeypatch, kinds, "exp_coefficients")
    assert Partitions().sequence(3000, statistic="spt", moment=1, modulus=10**9)[5] == 14
    assert sum(count for _, count, _ in calls) < 50_000


def test_an_estimate_finds_the_totals_once(monkeypatch):
    construction = Graphs()._definition.construction
    vars(construction).pop("_growth_estimate", None)
    calls = spied(monkeypatch, construction, "scaled_series")
    assert Graphs()._problem({}).cost(range(121)).seconds < 10
    assert len(calls) <= 2


def test_a_small_table_of_trees_needs_no_numpy():
    code = "import sys, mexstat; mexstat.PlaneTrees().table(60); print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
