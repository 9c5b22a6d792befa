"""A statistic that the package has never heard of is counted rightly by all that takes it."""

from collections import Counter

import pytest

from mexstat import Partitions, UnsupportedError
from mexstat.engine.planning import answer
from mexstat.model.statistics.base import SETTLED, BaseStatistic
from tests import oracle
from tests.structures.test_contract import every


class Lightest(BaseStatistic):
    """The smallest weight, or 0. It settles as the mex does, and declares no shortcut."""

    usage = "lightest"

    def of(self, weights, ladder):
        return min(weights, default=0)

    def read(self, state, weight, pieces, ladder):
        return [(SETTLED, weight)] if pieces else [(state, 0)]


class FalselyDeclared(Lightest):
    first_rung_below = 1


@every
def test_every_algorithm_that_takes_it_gives_its_table(structure):
    rows = oracle.census(structure)[:7]
    request = structure._problem({"statistic": Lightest()}, True).table_request(range(len(rows)))
    expected = Counter()
    for size, row in enumerate(rows):
        for weights, count in row.items():
            expected[size, min(weights, default=0)] += count
    able = [one for one in structure._definition.algorithms if one.takes(request)]
    assert {one.method for one in able} == {"listing", structure.methods[-1]}
    for algorithm in able:
        columns = answer(request, algorithm).items()
        found = {(n, value): c for value, column in columns for n, c in enumerate(column) if c}
        assert found == expected, algorithm.name


def test_it_is_summed_sampled_and_verified():
    partitions, options = Partitions(), {"statistic": Lightest()}
    # A046746, the sum of the smallest parts.
    assert partitions.sequence(7, moment=1, **options) == [0, 1, 3, 5, 9, 12, 20, 25]
    assert {parts[-1] for parts in partitions.sample(60, value=12, count=5, **options)} == {12}
    assert partitions.verify(12, **options).ok


def test_no_shortcut_is_taken_that_it_did_not_declare():
    with pytest.raises(UnsupportedError, match="does not apply to this statistic"):
        Partitions().table(5, statistic=Lightest(), method="inclusion-exclusion")


def test_listing_takes_no_shortcut_and_so_exposes_a_false_one():
    options = {"statistic": FalselyDeclared(), "method": "listing"}
    assert Partitions().distribution(4, **options) == {0: 0, 1: 3, 2: 1, 3: 0, 4: 1}
    assert not Partitions().verify(6, statistic=FalselyDeclared()).ok
