"""Permutations by the lengths of their maximal increasing runs."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from operator import mul
from random import Random
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from mexstat.constructions.walks.known import KnownWalk
from mexstat.constructions.walks.steps import Rules, Step
from mexstat.engine.definition import as_drawn
from mexstat.model.errors import TooLargeError
from mexstat.runtime.exact_random import ExactRandom
from mexstat.series.dense import inverse


def runs(images: Sequence[int]) -> list[tuple[int, ...]]:
    cuts = [at for at in range(len(images)) if not at or images[at] < images[at - 1]]
    return [tuple(images[start:end]) for start, end in pairwise([*cuts, len(images)])]


def _steps(state: tuple[int, int, int] | None, room: int) -> Iterator[Step]:
    """Yield the steps from a state (number of entries, rank of the last, length of its run)."""
    if state:
        placed, last, run = state
        yield Step(None, 0, (run,) if run > 0 else ())
        for rank in range(1, placed + 2):
            ended = (run,) if rank <= last else ()
            yield Step((placed + 1, rank, 1 if ended else run + 1), 1, ended, rank)


def _permutation_from_ranks(steps: list[Step], random: Random) -> tuple[int, ...]:
    left = list(range(1, len(steps)))
    return tuple([left.pop(step.label - 1) for step in steps[-2::-1]][::-1])


def _random_permutation(n: int, random: ExactRandom) -> tuple[tuple[int, ...], Iterator[int]]:
    images = tuple(random.shuffled(range(1, n + 1)))
    return images, map(len, runs(images))


def _counts(forbidden: frozenset[int], n: int) -> list[fmpz]:
    """Return the coefficients of G_T, by Gessel's run theorem."""
    signs = inverse(fmpz_poly([int(not at or at not in forbidden) for at in range(n + 1)]), n + 1)
    orders = list(accumulate(range(1, n + 1), mul, initial=fmpz(1)))
    series = inverse(fmpq_poly([fmpq(signs[at], order) for at, order in enumerate(orders)]), n + 1)
    return [(series[at] * order).numerator for at, order in enumerate(orders)]


def _series(forbidden: frozenset[int], x: Any) -> Any:
    """Return G_T as a formula, by Gessel's run theorem.

    It expands (1 - x) / (1 - (1 - x) t), where t is the sum of x^l over T, by the multinomial
    theorem, and divides each power x^k by k!.
    """
    from sympy import Sum, binomial, factorial, oo, symbols

    lengths = sorted(filter(None, forbidden))
    if len(lengths) > 3:
        raise TooLargeError(
            "This formula needs one nested sum for each run length that must be present or "
            "absent, and allows three; ask for a smaller mex, or for fewer weights."
        )
    uses, j = symbols(f"i1:{len(lengths) + 1}"), symbols("j")
    power = j + sum(use * length for use, length in zip(uses, lengths, strict=True))
    term = factorial(sum(uses)) * binomial(sum(uses) + 1, j) * (-1) ** j * x**power
    for use in uses:
        term /= factorial(use)
    limits = [(j, 0, sum(uses) + 1), *((use, 0, oo) for use in uses)]
    return 1 / Sum(term / factorial(power), *limits) if lengths else 1 / (1 - x)


BY_RUN_LENGTH = {
    "in_words": "the length of a maximal increasing run",
    "pieces": runs,
    "weights": lambda images: map(len, runs(images)),
    "construction": KnownWalk(
        Rules((0, 0, 0), _steps, lambda state: state is None),
        build=_permutation_from_ranks,
        series=_series,
        exponential=True,
        shortcut=_random_permutation,
    ),
    "avoiding_counts": _counts,
    "build": as_drawn,
}
