"""The values of arXiv:2605.29936, the OEIS and FindStat."""

from collections import Counter
from itertools import chain
from math import comb, factorial

import pytest

from mexstat import LabelledSetOf, MultisetOf, Structure, crank, get_structure
from tests.published import findstat, oeis, records

FAST = ("polynomial", "inclusion-exclusion")


def test_the_papers_table_of_compositions():
    table = get_structure("compositions").table(21)
    printed = records("compositions_by_mex.txt")
    assert len(printed) == 21
    for size, *counts in printed:
        assert list(table.row(int(size)).values()) == [int(count) for count in counts]


@pytest.mark.parametrize("method", FAST)
@pytest.mark.parametrize(
    ("name", "mex", "terms"),
    [
        ("IC", 2, [0, 1, 1, 1, 3, 6, 10, 18, 33, 59, 105, 187]),
        ("IC", 3, [0, 0, 0, 2, 3, 7, 11, 26, 50, 104, 197, 387]),
        ("SP", 1, [1, 0, 1, 1, 4, 11, 41, 162, 715, 3425, 17722, 98253]),
        ("SP", 2, [0, 1, 1, 1, 5, 16, 42, 169, 779, 3385, 16263]),
        ("SP", 3, [0, 0, 0, 3, 6, 25, 60, 336, 1246, 6777, 29070]),
        # The paper prints 1 at size 1, where the single vertex has mex 1.
        ("PT", 2, [0, 0, 1, 1, 1, 5, 16, 42, 120, 359, 1078, 3278, 10077, 31209, 97449, 306568]),
        # The paper's closed form expands to 2, 5, 17, 48, 151 from size 3; its theorem gives these.
        ("DP", 3, [0, 0, 0, 2, 5, 12, 30, 81, 229, 678, 2088, 6646, 21734]),
    ],
)
def test_the_papers_sequences(name, mex, terms, method):
    assert get_structure(name).sequence(len(terms) - 1, mex, method=method) == terms


def test_listing_confirms_each_correction_to_the_paper():
    def listed(name, n, mex):
        return get_structure(name).sequence(n, mex, method="listing")

    assert listed("DP", 7, 3)[3:] == [2, 5, 12, 30, 81]
    assert listed("PT", 6, 2)[1:] == [0, 1, 1, 1, 5, 16]
    assert listed("IC", 0, 1) == listed("IS", 0, 1) == [1]


@pytest.mark.parametrize(
    "multipliers", [[1], [2, -1], [3, -6, 1], [4, -18, 14, -1], [5, -40, 75, -30, 1]]
)
def test_the_papers_table_of_inversion_sequences(multipliers):
    mex = len(multipliers)
    expected = [
        sum(value * factorial(n - k) for k, value in enumerate(multipliers, start=1))
        for n in range(mex, 40)
    ]
    assert get_structure("IS").sequence(39, mex, first=mex) == expected


def test_the_two_term_form_for_inversion_sequences():
    table = get_structure("IS").table(70)
    for n in range(1, 71):
        for m in range(1, n + 1):
            assert table[n, m] == factorial(n - m) * ((n - m + 1) ** m - (n - m) ** m)


def test_the_papers_binomial_sums_for_plane_trees():
    def choose(top, bottom):
        return comb(top, bottom) if 0 <= bottom <= top else 0

    trees = get_structure("PT")
    for n in range(2, 40):
        no_2 = sum((-1) ** k * comb(n, k) * choose(2 * n - 3 * k - 2, n - k - 1) for k in range(n))
        no_1_2 = sum(comb(n, k) * choose(n - 2 * k - 2, k - 1) for k in range(n))
        assert n * trees.count(n, absent={2}) == no_2
        assert n * trees.count(n, absent={1, 2}) == no_1_2


@pytest.mark.parametrize(
    ("name", "n", "mex", "count"),
    [
        ("IC", 100, 10, 500908990573535096513542320),
        ("DP", 60, 25, 22730662346211475909632),
        ("PT", 100, 12, 109411092078722255704601126706651258100577141760),
        ("SP", 50, 8, 12911203019628590388342006349984716376070400000),
    ],
)
def test_large_values_from_an_independent_program(name, n, mex, count):
    structure = get_structure(name)
    assert structure.count(n, mex) == structure.count(n, mex, method="polynomial") == count
    assert structure.table(n)[n, mex] == structure.distribution(n)[mex] == count


# The last two numbers pair the entry's terms, from an index on, with the sizes from another.
ENTRIES = [
    ("A002865", "partitions", {1}, 0, 0),
    ("A027336", "partitions", {2}, 0, 0),
    ("A212804", "compositions", {1}, 0, 0),
    ("A005251", "compositions", {2}, 1, 0),
    ("A000957", "dyck-paths", {1}, 1, 0),
    ("A059019", "dyck-paths", {3}, 0, 0),
    ("A000296", "set-partitions", {1}, 0, 0),
    ("A097514", "set-partitions", {2}, 0, 0),
    ("A006505", "set-partitions", {1, 2}, 0, 0),
    ("A005043", "plane-trees", {1}, 0, 1),
    ("A102403", "plane-trees", {2}, 0, 1),
    ("A114997", "plane-trees", {1, 2}, 0, 2),
    ("A005043", "dyck-paths:ascent", {1}, 0, 0),
    ("A102403", "dyck-paths:ascent", {2}, 0, 0),
    ("A114997", "dyck-paths:ascent", {1, 2}, 0, 1),
    ("A032032", "ordered-set-partitions", {1}, 0, 0),
    ("A337058", "ordered-set-partitions", {2}, 0, 0),
    ("A000166", "permutations", {1}, 0, 0),
    ("A000266", "permutations", {2}, 0, 0),
    ("A038205", "permutations", {1, 2}, 0, 0),
    ("A025147", "distinct-partitions", {1}, 0, 0),
    ("A006129", "graphs", {1}, 0, 0),
    ("A093352", "graphs", {2}, 0, 0),
]


@pytest.mark.parametrize("method", FAST)
@pytest.mark.parametrize(("number", "name", "absent", "skipped", "first"), ENTRIES)
def test_oeis_entries_that_avoid_weights(number, name, absent, skipped, first, method):
    terms, structure = oeis(number)[skipped:], get_structure(*name.split(":"))
    last = first + len(terms) - 1
    assert structure.sequence(last, absent=absent, first=first, method=method) == terms


def test_oeis_triangles():
    partitions = chain.from_iterable(row.values() for row in get_structure("IP").table(17))
    assert list(partitions) == oeis("A264401")
    rows = list(get_structure("IS").table(10))[1:]
    assert [count for row in rows for count in reversed(row.values())] == oeis("A056151")


@pytest.mark.parametrize(
    ("number", "start", "step", "value", "first"),
    [
        ("A022567", 1, 1, lambda mex: mex, 0),
        ("A064428", 1, 1, lambda mex: mex % 2 == 1, 0),
        ("A001522", 1, 1, lambda mex: mex % 2 == 0, 1),
        ("A027187", 1, 2, lambda mex: mex % 4 == 1, 0),
        ("A260894", 3, 3, lambda mex: mex % 6 == 3, 0),
    ],
)
def test_oeis_sums_over_partitions(number, start, step, value, first):
    terms = oeis(number)
    table = get_structure("IP").table(len(terms) - 1, start=start, step=step)
    sums = [sum(value(mex) * count for mex, count in row.items()) for row in table]
    assert sums[first:] == terms[first:]


def test_oeis_compositions_without_gaps():
    def without_gaps(n):
        count = get_structure("IC").count
        return sum(count(n, present=range(1, m), absent=range(m, n + 1)) for m in range(2, 10))

    assert [without_gaps(n) for n in range(1, 36)] == oeis("A107429")


def test_findstat_mex_of_partitions():
    values = findstat("St000759")
    assert len(values) == 101
    for partition, mex in values:
        assert get_structure("IP").mex(partition) == mex


@pytest.mark.parametrize(
    ("number", "absent"), [("A006129", {0}), ("A059167", {1}), ("A100743", {0, 1})]
)
def test_oeis_graphs_by_degree(number, absent):
    assert get_structure("graphs", "degree").sequence(6, absent=absent) == oeis(number)[:7]


def test_oeis_connected_graphs():
    count, terms = get_structure("graphs").count, oeis("A001187")
    assert [count(n, present={n}) for n in range(1, len(terms))] == terms[1:]


def test_oeis_unlabelled_graphs_as_a_multiset_of_connected_ones():
    connected = oeis("A001349")
    graphs = Structure("unlabelled graphs", construction=MultisetOf(connected.__getitem__))
    assert graphs.sequence(19, mex=1) == oeis("A002494")


def test_oeis_distinct_partitions():
    table, lengths = get_structure("distinct-partitions").table(20), get_structure("IP").table(20)
    terms = [table[n, mex] for n in range(21) for mex in lengths.row(n)]
    assert terms == oeis("A343348")


def test_oeis_totals_of_the_families_that_are_only_listed():
    assert get_structure("polyominoes").sequence(9) == oeis("A001168")[:10]
    connected = oeis("A001927")
    by_component = Structure("posets", construction=LabelledSetOf(connected.__getitem__))
    assert get_structure("posets").sequence(5) == by_component.sequence(5)


def test_oeis_partitions_by_crank():
    rows = [Counter(map(crank, get_structure("IP").objects(n))) for n in range(10)]
    assert [row[k] for n, row in enumerate(rows) for k in range(-n, n + 1)] == oeis("A064391")[:100]


def test_long_columns_of_compositions_match_the_sweep_and_single_counts():
    compositions = get_structure("IC")
    column = compositions.sequence(1100, 6, method="inclusion-exclusion")
    assert column[:301] == compositions.sequence(300, 6, method="polynomial")
    modulus = 2**61 - 1
    residues = compositions.sequence(1100, 6, method="polynomial", modulus=modulus)
    assert [count % modulus for count in column] == residues
