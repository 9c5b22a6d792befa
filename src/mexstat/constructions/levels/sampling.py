"""Sampling Dyck paths by peak height: draw the levels of the tree from the deepest up."""

from collections.abc import Callable, Iterator
from itertools import accumulate, islice, pairwise

from flint import fmpz

from mexstat.constructions.levels.counting import levels_cost, levels_under_condition, widest_level
from mexstat.constructions.levels.partial_trees import Leaves, LevelCounts, count_attachments
from mexstat.model.condition import Condition
from mexstat.model.integers import Integer
from mexstat.protocol.sampler import EmptyClassError, Sampler, WiderSampler
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom


def samplers(size: int, condition: Condition) -> tuple[Sampler[str], WiderSampler]:
    """Return two samplers: an exact one for the condition, and one of all paths for rejection."""

    def any_path(random: ExactRandom) -> tuple[str, set[int]]:
        (path,) = _random_forest(1, size, random)
        heights = accumulate(1 if step == "U" else -1 for step in path)
        turns = zip(heights, pairwise(path), strict=False)
        return path, {height for height, turn in turns if turn == ("U", "D")}

    entries = widest_level(size, condition) ** 2 / 2
    tables = levels_cost(size, condition) + cost.storage(entries * (condition.largest + 3), size)
    each = cost.additions(entries, 2 * size) + cost.multiplications(
        size * (condition.largest + 1) / 4, size, size
    )
    exact = Sampler(tables, each + Cost(30e-6), lambda: _draw_function(size, condition))
    return exact, Sampler(cost.storage(4 * size, 0), Cost(10e-6 + 2e-6 * size), lambda: any_path)


def _random_forest(trees: int, edges: int, random: ExactRandom) -> list[str]:
    """Return `trees` uniformly random Dyck paths with `edges` up steps in all."""
    steps = random.cycle_lemma_rotation(random.shuffled([1] * edges + [-1] * (edges + trees)))
    word, ends = "".join("U" if step > 0 else "D" for step in steps), [0]
    for index, height in enumerate(accumulate(steps), start=1):
        if height == -len(ends):
            ends.append(index)
    return [word[start : end - 1] for start, end in pairwise(ends)]


def _draw_function(size: int, condition: Condition) -> Callable[[ExactRandom], str]:
    levels = [
        (leaves, trees.level_counts) for leaves, trees in levels_under_condition(size, condition)
    ]
    deepest_required = max(condition.present[-1:], default=1)
    # How a tree can end: its last level with a rule, the vertices there, and the edges above them.
    ends: list[tuple[tuple[int, int, int], Integer]] = []
    for depth, (leaves, tops) in enumerate(levels[:-1], start=1):
        if depth >= deepest_required and leaves is not Leaves.NONE:
            ends += [((depth, k, size - k), tops.count(k, size - k)) for k in range(1, size + 1)]
    for k, above, ways in levels[-1][1].entries():
        below = size - above - k
        forests = fmpz.bin_uiui(2 * below + k, below) * k // (2 * below + k)
        ends.append(((len(levels), k, above), ways * forests))
    total = sum(odds for _, odds in ends)
    if not total:
        raise EmptyClassError

    def draw(random: ExactRandom) -> str:
        depth, vertices, above = random.pick(total, ends)
        subtrees = _random_forest(vertices, size - above - vertices, random)
        for (_, tops), (leaves, upper) in pairwise(levels[depth - 1 :: -1]):
            odds = _parent_level_counts(upper, leaves, len(subtrees), above)
            parents = random.pick(tops.count(len(subtrees), above), odds)
            hanging = iter(subtrees)
            children_of = _children_of_level(leaves, parents, len(subtrees), random)
            subtrees = [path_of_subtrees(islice(hanging, children)) for children in children_of]
            above -= parents
        return path_of_subtrees(iter(subtrees))

    return draw


def path_of_subtrees(subtrees: Iterator[str]) -> str:
    """Return the path of the tree with these subtrees."""
    return "".join(f"U{path}D" for path in subtrees)


def _parent_level_counts(
    upper: LevelCounts, leaves: Leaves, children: int, above: int
) -> Iterator[tuple[int, Integer]]:
    """Yield each possible number of vertices on the level above, with its number of trees."""
    for parents in range(1, above + 1):
        if ways := upper.count(parents, above - parents):
            yield parents, ways * count_attachments(leaves, parents, children)


def _children_of_level(
    leaves: Leaves, parents: int, children: int, random: ExactRandom
) -> list[int]:
    """Draw the number of children of each vertex of a level, under its rule on leaves."""
    most = min(parents - (leaves is Leaves.SOME), children)
    options = range(parents if leaves is Leaves.NONE else 1, most + 1)
    odds = ((q, fmpz.bin_uiui(parents, q) * fmpz.bin_uiui(children - 1, q - 1)) for q in options)
    inner = random.pick(count_attachments(leaves, parents, children), odds)
    return draw_child_counts(parents, inner, children, random)


def draw_child_counts(parents: int, inner: int, children: int, random: ExactRandom) -> list[int]:
    """Draw the number of children of each parent, where just `inner` of them have any."""
    cuts = [-1, *random.subset(children - 1, inner - 1), children - 1] if inner else []
    children_of = [0] * parents
    for vertex, (start, end) in zip(random.subset(parents, inner), pairwise(cuts), strict=True):
        children_of[vertex] = end - start
    return children_of
