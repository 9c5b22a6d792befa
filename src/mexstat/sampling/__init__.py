"""Drawing objects exactly uniformly, by integer counts, from their construction."""

from collections.abc import Iterator
from typing import Any

from mexstat.condition import Condition
from mexstat.counting.construction import Construction
from mexstat.counting.inversions import Inversions
from mexstat.counting.labelled_sequences import LabelledSequenceOf
from mexstat.counting.labelled_sets import LabelledSetOf
from mexstat.counting.levels import Levels
from mexstat.counting.multisets import Unordered
from mexstat.counting.sequences import SequenceOf
from mexstat.counting.trees import TreeOf
from mexstat.limits import require
from mexstat.progress import tracked
from mexstat.sampling import inversions, levels, products, words
from mexstat.sampling.dice import Dice
from mexstat.sampling.plans import Plan, Shortcut

_LONGEST_REJECTION = 20.0
_ADVICE = "ask for a smaller size or fewer samples, or pass force=True"


def draws(
    construction: Construction, size: int, condition: Condition, count: int, dice: Dice, force: bool
) -> Iterator[Any]:
    """Yield `count` independent draws, or raise EmptyClassError.

    Rejection from a wider class goes first, until its failures have cost as much as the exact
    method's tables would. Either way each draw is uniform, so the mixture is too.
    """
    exact, shortcut = _plans(construction, size, condition)
    steps, done = iter(tracked(range(count), count)), 0
    if shortcut is not None:
        require(shortcut.cost(count), "Sampling", _ADVICE, force)
        attempt = shortcut.prepare()
        allowance = (
            min(exact.cost(count).seconds, _LONGEST_REJECTION * count) / shortcut.each.seconds
        )
        while done < count and (allowance >= 0 or not condition.weight_count):
            drawn, weights = attempt(dice)
            if condition.holds(weights):
                done += 1
                next(steps)
                yield drawn
            else:
                allowance -= 1
    if done < count:
        require(exact.cost(count - done), "Sampling so rare a class", _ADVICE, force)
        draw = exact.prepare()
        yield from (draw(dice) for _ in steps)


def _plans(
    construction: Construction, size: int, condition: Condition
) -> tuple[Plan[Any], Shortcut | None]:
    match construction:
        case Unordered() | LabelledSetOf():
            return products.plan(construction, size, condition), None
        case SequenceOf() | LabelledSequenceOf():
            return words.sequence_plans(construction, size, condition)
        case TreeOf():
            return words.tree_plans(construction, size, condition)
        case Levels():
            return levels.plans(size, condition)
    assert isinstance(construction, Inversions)
    return inversions.plan(size, condition), None
