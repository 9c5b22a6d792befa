"""Leading terms of the form constant * growth^n * n^exponent.

Forbidding a further weight strictly lowers the growth of sequences and of trees. So the first term
of the inclusion-exclusion, G_T for the absent weights alone, dominates, and nothing cancels it.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from operator import add

from flint import arb, fmpq, fmpz_poly

from mexstat.constructions.words.sequences import SequenceOf
from mexstat.constructions.words.trees import TreeOf
from mexstat.engine.problem import Problem
from mexstat.formulas.certified import least_positive_root
from mexstat.model.condition import Condition
from mexstat.model.errors import UnsupportedError
from mexstat.model.integers import balanced
from mexstat.protocol.inclusion_exclusion import signed_terms
from mexstat.runtime.cost import Cost, power_of_two
from mexstat.runtime.limits import require
from mexstat.runtime.progress import tracked
from mexstat.series.rational import RationalSeries


@dataclass(frozen=True)
class Growth:
    # Encloses the constant and the growth, at Arb's current precision.
    enclose: Callable[[], Sequence[arb]]
    exponent: str
    period: int = 1
    residue: int = 0


def _allowed(
    construction: SequenceOf | TreeOf, problem: Problem
) -> tuple[RationalSeries, list[int]]:
    """The series of the allowed pieces, and enough of their weights to tell the period."""
    pieces, absent = construction.rational_pieces, problem.condition.absent
    if pieces is None:
        raise problem.unsupported(
            "asymptotics", "no short rational series fits the numbers of its pieces"
        )
    degree = min(absent[-1] if absent else 0, 1e9) + pieces.degree
    work = Cost(degree**2.6 * 2e-7, degree**2 * 50)
    require(work, "Finding the roots", "forbid smaller weights", problem.force)
    series = pieces.plus({weight: -construction.pieces(weight) for weight in absent})
    # Past the absent weights a recurrence of order d holds, so 2d more terms fix the period.
    length = int(degree) + 2 * pieces.degree + 2
    weights = [weight for weight, count in enumerate(islice(series.expand(), length)) if count]
    if not weights:
        raise _no_weight(problem)
    return series, weights


def _no_weight(problem: Problem) -> UnsupportedError:
    return UnsupportedError(
        f"No piece of an allowed positive weight was found for {problem.question}; "
        "forbid fewer weights."
    )


def of_sequences(construction: SequenceOf, problem: Problem) -> Growth:
    """A simple pole at the positive root of H = 1, for the series H of the allowed pieces."""
    series, weights = _allowed(construction, problem)
    above, below, period = series.numerator, series.denominator, math.gcd(*weights)

    def enclose() -> Sequence[arb]:
        root = least_positive_root(below - above)
        slope = (above - below).derivative()(root) / below(root)
        return period / (root * slope), 1 / root

    return Growth(enclose, "0", period)


def of_trees(construction: TreeOf, problem: Problem) -> Growth:
    """A square-root singularity, where y is the positive root of phi = y phi'."""
    series, weights = _allowed(construction, problem)
    if weights == [1]:  # Only paths are left, and their series has a pole.
        kinds = construction.pieces(1)
        share = fmpq(construction.leaves, 1 if construction.by_edges else kinds)
        return Growth(lambda: (arb(share), arb(kinds)), "0")
    phi, period = series.plus({0: construction.leaves}), math.gcd(*weights)
    above, below = phi.numerator, phi.denominator
    first = above.derivative() * below - above * below.derivative()
    second = first.derivative() * below - 2 * first * below.derivative()

    def enclose() -> Sequence[arb]:
        root = least_positive_root(above * below - first * fmpz_poly([0, 1]))
        value, bend = above(root) / below(root), second(root) / below(root) ** 3
        constant, growth = period * (value / (2 * arb.pi() * bend)).sqrt(), value / root
        return constant * growth if construction.by_edges else constant, growth

    return Growth(enclose, "-1.5", period, 0 if construction.by_edges else 1 % period)


def limiting_share(condition: Condition, force: bool = False) -> fmpq:
    """The limit of the share of Dyck paths that meet the condition: B(1/4), for A + B C.

    It is the derivative of the series by C at x = 1/4, where C = 2.
    """
    terms, depth = power_of_two(len(condition.present)), min(condition.largest, 1e18)
    work = Cost(terms * depth * (3e-6 + depth * 1e-8) + (terms * depth) ** 1.3 * 1e-7, terms * 500)
    require(work, "The exact limit", "ask for fewer or smaller weights", force)

    def slopes() -> Iterator[fmpq]:
        for sign, forbidden in tracked(signed_terms(condition), terms):
            value, slope, banned = fmpq(2), fmpq(sign), set(forbidden)
            for level in range(max(forbidden, default=0), 0, -1):
                value = 4 / (4 + (level in banned) - value)
                slope *= value * value / 4
            yield slope

    return balanced(add, slopes(), fmpq())
