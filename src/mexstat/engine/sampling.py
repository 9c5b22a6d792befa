"""Drawing objects exactly uniformly, by integer counts, from their construction."""

from collections.abc import Iterator
from typing import Any

from mexstat.constructions.inversions import sampling as inversions
from mexstat.constructions.inversions.counting import Inversions
from mexstat.constructions.levels import sampling as levels
from mexstat.constructions.levels.counting import Levels
from mexstat.constructions.products import sampling as products
from mexstat.constructions.products.labelled_sets import LabelledSetOf
from mexstat.constructions.products.multisets import Unordered
from mexstat.constructions.words import sampling as words
from mexstat.constructions.words.labelled_sequences import LabelledSequenceOf
from mexstat.constructions.words.sequences import SequenceOf
from mexstat.constructions.words.trees import TreeOf
from mexstat.model.condition import Condition
from mexstat.protocol.construction import Construction
from mexstat.protocol.dice import Dice
from mexstat.protocol.plans import Plan, Shortcut
from mexstat.runtime.limits import require
from mexstat.runtime.progress import tracked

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
