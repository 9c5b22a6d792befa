"""An object is read as meant, or refused."""

from collections import Counter

import pytest
from sympy.utilities.iterables import ordered_partitions, partitions

from mexstat import (
    DefinitionError,
    InputError,
    Partitions,
    Permutations,
    Structure,
    crank,
    get_structure,
    grundy,
    mex,
)


@pytest.mark.parametrize(
    "text", ["(12)(34)", "(12) (34)", " ( 12 )\t(34) ", "(12),(34)", "[(12), (34)]"]
)
def test_space_between_cycles_changes_nothing(text):
    assert Permutations().parse(text) == (2, 1, 4, 3)


def test_fixed_points_with_two_digits():
    identity = "".join(f"({element})" for element in range(1, 13))
    assert Permutations().parse(identity) == Permutations().parse("(10)(12)") == (*range(1, 13),)
    assert Permutations().parse("(1 2)(12)") == (2, 1, *range(3, 13))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("permutations", "(1 2)(34)"),
        ("permutations", "(12)(13)"),
        ("permutations", {1: 2, 2: 1}),
        ("permutations", {1, 2}),
        ("compositions", {2: 1, 1: 2}),
        ("compositions", {3, 1}),
        ("inversion-sequences", {0: 0, 1: 0}),
        ("dyck-paths", {1: "U", 0: "D"}),
        ("dyck-paths", [1, 1, 0, -1]),
        ("dyck-paths", "(U)(D)"),
        ("set-partitions", [{1: 2}]),
        ("set-partitions", {(1,): 2}),
        ("ordered-set-partitions", {frozenset({1}), frozenset({2})}),
        ("posets", ([{0, 1}], 2)),
        ("graphs", ({(0, 1): 0}, 2)),
        ("polyominoes", [{0, 1}]),
        ("polyominoes", [{0: 5, 1: 5}]),
        ("partitions", {1: 10**9}),
    ],
    ids=str,
)
def test_what_has_no_one_meaning_is_refused(name, value):
    with pytest.raises(InputError):
        get_structure(name).parse(value)


def test_sets_where_order_does_not_matter():
    assert get_structure("SP").parse({frozenset({2}), frozenset({1, 3})}) == ((1, 3), (2,))
    assert get_structure("graphs").parse(({frozenset({0, 1})}, 2)) == (((0, 1),), 2)
    assert Partitions().parse({1, 3}) == (3, 1)


def test_sympys_partitions_are_multiplicities():
    assert (Partitions().size({2: 1, 1: 2}), crank({2: 1, 1: 2})) == (4, -2)
    assert list(map(Partitions().parse, partitions(8))) == list(Partitions().objects(8))


def test_no_mapping_is_read_as_its_keys():
    with pytest.raises(InputError):
        mex({1: 0})
    with pytest.raises(InputError):
        Partitions().count(5, absent={1: False})
    with pytest.raises(InputError):
        grundy(2, lambda heap: {0: heap - 1} if heap else {})
    for parts in (
        {"objects": partitions, "weights": lambda partition: partition},
        {"objects": lambda n: Counter([(n,), (n,)]), "weights": tuple},
        {"avoiding_counts": lambda forbidden, n: dict.fromkeys(range(n + 1), 1)},
    ):
        with pytest.raises(DefinitionError):
            Structure("mapped", **parts).count(4)


def test_a_reused_list_is_not_kept():
    three = Structure("three-parts", objects=lambda n: ordered_partitions(n, 3), weights=tuple)
    assert sorted(three.objects(7)) == [[1, 1, 5], [1, 2, 4], [1, 3, 3], [2, 2, 3]]
    assert {sum(parts) for parts in three.sample(9, count=20, seed=1)} == {9}
    three.parse("1 2 4").clear()
    assert three.parse("1 2 4") == [1, 2, 4]


@pytest.mark.parametrize(
    "arguments",
    ["SP 1 3 2 4", "SP {1} {2}", "DP UD UUDD", "IC 3,1 2,1", "permutations '(1 2)' '(3 4)'"],
)
@pytest.mark.parametrize("command", ["of", "draw --output never.svg"])
def test_stray_arguments_are_not_joined(refusal, command, arguments):
    assert "quote it" in refusal(f"{command} {arguments}")


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ("IP 3 + 1", "[3,1]"),
        ("IP [3, 1]", "[3,1]"),
        ("DP 1 1 0 0", "UUDD"),
        ("SP [[1], [2]]", "{{1},{2}}"),
    ],
)
def test_an_object_that_the_shell_split_at_its_spaces(output, arguments, text):
    assert output(f"of {arguments}").split()[1] == text
