"""Sampling Dyck paths by peak height: draw the levels of the tree from the deepest up."""

from collections.abc import Callable, Iterator
from itertools import accumulate, islice, pairwise

from flint import fmpz

from mexstat.constructions.levels.counting import descend_meeting, meeting_cost, meeting_width
from mexstat.constructions.levels.descent import Leaves, Tops, attachments
from mexstat.model.condition import Condition
from mexstat.model.integers import Integer
from mexstat.protocol.sampler import EmptyClassError, Plan, Shortcut
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import Dice


def plans(size: int, condition: Condition) -> tuple[Plan[str], Shortcut]:
    def any_path(dice: Dice) -> tuple[str, set[int]]:
        (path,) = _forest(1, size, dice)
        heights = accumulate(1 if step == "U" else -1 for step in path)
        turns = zip(heights, pairwise(path), strict=False)
        return path, {height for height, turn in turns if turn == ("U", "D")}

    entries = meeting_width(size, condition) ** 2 / 2
    tables = meeting_cost(size, condition) + cost.storage(entries * (condition.largest + 3), size)
    each = cost.additions(entries, 2 * size) + cost.multiplications(
        size * (condition.largest + 1) / 4, size, size
    )
    exact = Plan(tables, each + Cost(30e-6), lambda: _prepare(size, condition))
    return exact, Plan(cost.storage(4 * size, 0), Cost(10e-6 + 2e-6 * size), lambda: any_path)


def _forest(trees: int, edges: int, dice: Dice) -> list[str]:
    """So many Dyck paths with so many up steps in all."""
    steps = dice.good_rotation(dice.shuffled([1] * edges + [-1] * (edges + trees)))
    word, ends = "".join("U" if step > 0 else "D" for step in steps), [0]
    for index, height in enumerate(accumulate(steps), start=1):
        if height == -len(ends):
            ends.append(index)
    return [word[start : end - 1] for start, end in pairwise(ends)]


def _prepare(size: int, condition: Condition) -> Callable[[Dice], str]:
    levels = [(leaves, descent.tops) for leaves, descent in descend_meeting(size, condition)]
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

    def draw(dice: Dice) -> str:
        depth, vertices, above = dice.pick(total, ends)
        subtrees = _forest(vertices, size - above - vertices, dice)
        for (_, tops), (leaves, upper) in pairwise(levels[depth - 1 :: -1]):
            odds = _parents(upper, leaves, len(subtrees), above)
            parents = dice.pick(tops.count(len(subtrees), above), odds)
            hanging = iter(subtrees)
            broods = _broods(leaves, parents, len(subtrees), dice)
            subtrees, above = [joined(islice(hanging, brood)) for brood in broods], above - parents
        return joined(iter(subtrees))

    return draw


def joined(subtrees: Iterator[str]) -> str:
    return "".join(f"U{path}D" for path in subtrees)


def _parents(
    upper: Tops, leaves: Leaves, children: int, above: int
) -> Iterator[tuple[int, Integer]]:
    for parents in range(1, above + 1):
        if ways := upper.count(parents, above - parents):
            yield parents, ways * attachments(leaves, parents, children)


def _broods(leaves: Leaves, parents: int, children: int, dice: Dice) -> list[int]:
    """The number of children of each vertex of a level."""
    most = min(parents - (leaves is Leaves.SOME), children)
    options = range(parents if leaves is Leaves.NONE else 1, most + 1)
    odds = ((q, fmpz.bin_uiui(parents, q) * fmpz.bin_uiui(children - 1, q - 1)) for q in options)
    inner = dice.pick(attachments(leaves, parents, children), odds)
    return brood_sizes(parents, inner, children, dice)


def brood_sizes(parents: int, inner: int, children: int, dice: Dice) -> list[int]:
    """The same, where just so many of the vertices have children."""
    cuts = [-1, *dice.subset(children - 1, inner - 1), children - 1] if inner else []
    broods = [0] * parents
    for vertex, (start, end) in zip(dice.subset(parents, inner), pairwise(cuts), strict=True):
        broods[vertex] = end - start
    return broods
