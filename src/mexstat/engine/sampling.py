"""Drawing objects exactly uniformly, by integer counts, from their construction."""

from collections.abc import Iterator
from typing import Any

from mexstat.model.condition import Condition
from mexstat.protocol.dice import Dice
from mexstat.protocol.plans import Samplers
from mexstat.runtime.limits import require
from mexstat.runtime.progress import tracked

_LONGEST_REJECTION = 20.0
_ADVICE = "ask for a smaller size or fewer samples, or pass force=True"


def draws(samplers: Samplers, condition: Condition, count: int, dice: Dice) -> Iterator[Any]:
    """Yield `count` independent draws, or raise EmptyClassError.

    Rejection from a wider class goes first, until its failures have cost as much as the exact
    method's tables would. Either way each draw is uniform, so the mixture is too.
    """
    exact, shortcut = samplers
    steps, done = iter(tracked(range(count), count)), 0
    if shortcut is not None:
        require(shortcut.cost(count), "Sampling", _ADVICE)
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
        require(exact.cost(count - done), "Sampling so rare a class", _ADVICE)
        draw = exact.prepare()
        yield from (draw(dice) for _ in steps)
