"""Limit laws of the mex, as plots show them."""

from collections.abc import Callable

# A name, and the probabilities of the lowest rungs, which are never normalised.
Law = tuple[str, list[float]]


def independent_law(name: str, rungs: range, missing: Callable[[int], float]) -> Law:
    """Return the law of the mex where each weight is missing independently, with this
    probability.
    """
    shares, reached = [], 1.0
    for rung in rungs:
        shares.append(reached * missing(rung))
        reached -= shares[-1]
    return name, shares
