"""The limiting distributions of the mex that we know, as floats for a plot."""

import math
from collections.abc import Callable

from mexstat.constructions.inversions.counting import Inversions
from mexstat.constructions.levels.counting import Levels
from mexstat.constructions.products.labelled_sets import LabelledSetOf
from mexstat.constructions.products.multisets import MultisetOf, SetOf
from mexstat.constructions.words.growth import limiting_share
from mexstat.engine.asymptotics import is_all_orders
from mexstat.model.condition import Condition
from mexstat.model.integers import factorial
from mexstat.protocol.construction import Construction

# Each further limit for Dyck paths doubles the work.
_MOST_EXACT_LIMITS = 12
_HIGHEST_EXACT_LIMIT = 200


def limit_law(
    construction: Construction, size: int, rungs: range
) -> tuple[str, list[float]] | None:
    """A name, and the probability of the lowest rungs. The probabilities are never normalised."""
    if rungs.start == 0 or not size or rungs.start > size:
        return None
    match construction:
        case Levels():
            known = [rung for rung in rungs[:_MOST_EXACT_LIMITS] if rung <= _HIGHEST_EXACT_LIMIT]
            conditions = (Condition(rungs[:index], (rung,)) for index, rung in enumerate(known))
            return "limit", [float(limiting_share(condition)) for condition in conditions]
        case MultisetOf(pieces_per_weight=1):
            rate = math.pi / math.sqrt(6 * size)
            return "Rayleigh limit law", _independent(rungs, lambda w: -math.expm1(-rate * w))
        case Inversions():
            return "Rayleigh limit law", _independent(rungs, lambda w: -math.expm1(-w / size))
        case SetOf(pieces_per_weight=1):
            return "geometric limit law", _independent(rungs, lambda w: 0.5)
        case LabelledSetOf() if is_all_orders(construction):
            pieces = construction.pieces
            return "limit", _independent(rungs, lambda w: math.exp(-pieces(w) / int(factorial(w))))
    return None


def _independent(rungs: range, missing: Callable[[int], float]) -> list[float]:
    """The law where each weight is missing on its own, with this probability."""
    shares, reached = [], 1.0
    for rung in rungs:
        shares.append(reached * missing(rung))
        reached -= shares[-1]
    return shares
