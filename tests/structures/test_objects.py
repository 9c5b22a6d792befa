"""Objects and weights, against definitions written a second way."""

import pickle
from itertools import accumulate, compress, permutations, product

import pytest

from mexstat import (
    Compositions,
    DyckPaths,
    InputError,
    InversionSequences,
    Partitions,
    PlaneTrees,
    SetPartitions,
    get_structure,
)
from mexstat.structures import every_structure


def words_that_sum_to(n):
    return [w for k in range(n + 1) for w in product(range(1, n + 1), repeat=k) if sum(w) == n]


def heights(path):
    return list(accumulate((1 if step == "U" else -1 for step in path), initial=0))


def forests(n):
    if not n:
        return [[]]
    return [[a, *rest] for k in range(n) for a in forests(k) for rest in forests(n - 1 - k)]


@pytest.mark.parametrize("n", range(6))
def test_objects_come_in_their_documented_order(n):
    words = words_that_sum_to(n)
    assert list(Compositions().objects(n)) == sorted(words)
    falling = {tuple(sorted(word, reverse=True)) for word in words}
    assert list(Partitions().objects(n)) == sorted(falling, reverse=True)
    assert list(InversionSequences().objects(n)) == list(product(*map(range, range(1, n + 1))))
    paths = map("".join, product("UD", repeat=2 * n))
    paths = [path for path in paths if min(heights(path)) == heights(path)[-1] == 0]
    assert list(DyckPaths().objects(n)) == paths
    growth = [
        word
        for word in product(range(n), repeat=n)
        if all(letter <= max(word[:i], default=-1) + 1 for i, letter in enumerate(word))
    ]
    assert list(SetPartitions().objects(n)) == [
        tuple(tuple(i + 1 for i in range(n) if word[i] == block) for block in sorted(set(word)))
        for word in growth
    ]


def test_peaks_are_the_local_maxima():
    for path in DyckPaths().objects(6):
        h = heights(path)
        maxima = tuple((x, h[x]) for x in range(1, 12) if h[x - 1] < h[x] > h[x + 1])
        assert DyckPaths().pieces(path) == maxima
        assert DyckPaths().weights(path) == tuple(y for _, y in maxima)


def test_trees_are_nested_lists_read_breadth_first():
    trees = forests(5)
    assert set(PlaneTrees().objects(6)) == {str(tree).replace(" ", "") for tree in trees}
    for tree in trees:
        queue = [tree]
        for vertex in queue:
            queue.extend(vertex)
        assert PlaneTrees().weights(tree) == tuple(map(len, queue))
    assert PlaneTrees().pieces([[[]], []]) == ((1, 2, 3), (2, 4), (3,), (4,))


def test_blocks_may_come_in_any_order():
    for blocks in permutations([{3, 1}, {2}, {6, 4, 5}]):
        assert SetPartitions().pieces(blocks) == ((1, 3), (2,), (4, 5, 6))


def test_deep_objects_need_no_recursion():
    nested = []
    for _ in range(20_000):
        nested = [nested]
    assert PlaneTrees().mex(nested) == PlaneTrees().mex(next(PlaneTrees().objects(20_000))) == 2
    assert DyckPaths().weights(next(DyckPaths().objects(20_000))) == (20_000,)


def infinite_tree():
    tree = []
    tree.append(tree)
    return tree


@pytest.mark.parametrize(
    ("name", "obj", "cause"),
    [
        ("IP", [1, 2, 1], "position 2"),
        ("IP", [2, 0, 1], "position 2"),
        ("IC", [1, 2.5], "position 2"),
        ("IC", None, "not a composition"),
        ("IS", [0, 2], "below 2"),
        ("DP", "UDDU", "step 3"),
        ("DP", "UUD", "height 0"),
        ("DP", "UXD", "'X'"),
        ("SP", [[1, 2], [2]], "repeated"),
        ("SP", [[1], [3]], "2 is missing"),
        ("SP", [[1], []], "empty"),
        ("PT", "[[]", "close"),
        ("PT", "[][]", "one root"),
        ("PT", [[], 3], "not a tree"),
        ("PT", infinite_tree(), "not a tree"),
    ],
)
def test_an_invalid_object_is_refused_with_its_cause(name, obj, cause):
    with pytest.raises(InputError, match=cause):
        get_structure(name).mex(obj)


@pytest.mark.parametrize("name", ["plane-trees", "Plane_Trees", "PT", "pt", "PLANAR_trees"])
def test_names_and_aliases(name):
    assert get_structure(name) == PlaneTrees()


def test_built_in_structures_pickle():
    for structure in every_structure():
        assert pickle.loads(pickle.dumps(structure)) == structure


@pytest.mark.parametrize("n", range(9))
def test_distinct_and_odd_partitions(n):
    every = list(Partitions().objects(n))
    distinct, odd = get_structure("distinct-partitions"), get_structure("odd-partitions")
    assert list(distinct.objects(n)) == [p for p in every if len(set(p)) == len(p)]
    assert list(odd.objects(n)) == [p for p in every if all(part % 2 for part in p)]


def test_posets_are_the_transitive_relations_and_weigh_their_covers():
    pairs, expected = list(permutations(range(4), 2)), set()
    for chosen in product((0, 1), repeat=len(pairs)):
        order = set(compress(pairs, chosen))
        through = {(a, d) for a, b in order for c, d in order if b == c}
        if through <= order:
            expected.add((tuple(sorted(order - through)), 4))
            poset, covers = (sorted(order), 4), [a for a, _ in order - through]
            assert get_structure("posets").weights(poset) == tuple(map(covers.count, range(4)))
    assert set(get_structure("posets").objects(4)) == expected


def test_polyominoes_grow_cell_by_cell_and_weigh_their_runs():
    polyominoes, shapes = get_structure("polyominoes"), {((0, 0),)}
    for _ in range(5):
        shapes = {
            polyominoes.parse({*shape, cell})
            for shape in shapes
            for x, y in shape
            for cell in {(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)} - set(shape)
        }
    assert set(polyominoes.objects(6)) == shapes
    for shape in shapes:
        rows = ["".join(" #"[(x, y) in shape] for x in range(6)) for y in range(6)]
        assert polyominoes.weights(shape) == tuple(map(len, " ".join(rows).split()))
