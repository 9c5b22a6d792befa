"""Limit laws of the mex, as plots show them."""

from collections.abc import Callable

# A name, and the probabilities of the lowest rungs, which are never normalised.
Law = tuple[str, list[float]]


def independent_law(name: str, rungs: range, missing: Callable[[int], float]) -> Law:
    """Return the law of the mex if weights are absent independently, with this probability."""
    probabilities, reached = [], 1.0
    for rung in rungs:
        probabilities.append(reached * missing(rung))
        reached -= probabilities[-1]
    return name, probabilities
