"""Leading terms of the form constant * growth^n * n^exponent.

Forbidding a further weight strictly lowers the growth of sequences and of trees. So the first term
of the inclusion-exclusion, G_T for the absent weights alone, dominates, and nothing cancels it.
"""

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import count, islice

from flint import arb, fmpq, fmpz_poly

from mexstat.asymptotics.certified import least_positive_root
from mexstat.asymptotics.leading_terms import Exponential, Growth
from mexstat.asymptotics.poles import require_small_degree, simple_pole_constants
from mexstat.constructions.restriction import allowed_weights
from mexstat.constructions.words.labelled_sequences import LabelledSequences
from mexstat.constructions.words.sequences import Sequences
from mexstat.constructions.words.trees import Trees
from mexstat.model.condition import Condition
from mexstat.protocol.formulas import NotOfferedError
from mexstat.series.rational import RationalSeries


def _allowed_pieces(
    construction: Sequences | Trees, condition: Condition
) -> tuple[RationalSeries, list[int]]:
    """Return the series of the allowed pieces, and enough of their weights to find their gcd."""
    pieces, absent = construction.rational_pieces, condition.absent
    if pieces is None:
        raise NotOfferedError("no short rational series fits the numbers of its pieces")
    degree = min(absent[-1] if absent else 0, 1e9) + pieces.degree
    require_small_degree(degree)
    series = pieces.plus({weight: -construction.pieces(weight) for weight in absent})
    # Past the absent weights a recurrence of order d holds, so 2d more terms fix the period.
    length = int(degree) + 2 * pieces.degree + 2
    weights = [weight for weight, kinds in enumerate(islice(series.expand(), length)) if kinds]
    if not weights:
        raise NotOfferedError("every piece that was found has a weight that must be absent")
    return series, weights


def _series_key(series: RationalSeries) -> Hashable:
    return tuple(series.numerator.coeffs()), tuple(series.denominator.coeffs())


def labelled_growth(construction: LabelledSequences, absent: Sequence[int]) -> Growth | None:
    """Return the leading term of 1/(1 - H), if the series H of the pieces is known to be entire."""
    few, firsts, step = allowed_weights(absent)
    if (kinds := construction.pieces_per_weight) is None and firsts:
        return None
    late = (*firsts, *(first + step for first in firsts))
    if not (period := math.gcd(*(w for w in (*few, *late) if construction.pieces(w)))):
        raise NotOfferedError("every piece that was found has a weight that must be absent")

    def terms(point: arb) -> Iterator[tuple[arb, arb, arb]]:
        term = arb(1)
        for weight in count(1):
            slope, term = term, term * point / weight
            pieces = 0 if weight in absent else construction.pieces(weight)
            # From here on each term is at most half of the last.
            is_late = weight >= few[-1] if not firsts else weight > 2 * point
            rest = 2 * term * (kinds if firsts and kinds else 0) if is_late else arb.pos_inf()
            yield pieces * term, pieces * slope, rest

    def enclose() -> Sequence[arb]:
        constant, growth = simple_pole_constants(terms, (2.0**power for power in count(-1000)))
        return period * constant, growth

    return Exponential(enclose, None, absent, period=period)


def sequence_growth(construction: Sequences, condition: Condition) -> Growth:
    """Return the leading term, from the pole where the series of the allowed pieces is 1."""
    series, weights = _allowed_pieces(construction, condition)
    numerator, denominator, period = series.numerator, series.denominator, math.gcd(*weights)

    def enclose() -> Sequence[arb]:
        root = least_positive_root(denominator - numerator)
        slope = (numerator - denominator).derivative()(root) / denominator(root)
        return period / (root * slope), 1 / root

    return Exponential(enclose, "0", _series_key(series), period=period)


def tree_growth(construction: Trees, condition: Condition) -> Growth:
    """Return the leading term, from the square-root singularity where phi(y) = y phi'(y)."""
    series, weights = _allowed_pieces(construction, condition)
    if weights == [1]:  # Only paths are left, and their series has a pole.
        kinds = construction.pieces(1)
        ratio = fmpq(construction.leaves, 1 if construction.by_edges else kinds)
        return Exponential(lambda: (arb(ratio), arb(kinds)), "0", _series_key(series))
    phi, period = series.plus({0: construction.leaves}), math.gcd(*weights)
    numerator, denominator = phi.numerator, phi.denominator
    first = numerator.derivative() * denominator - numerator * denominator.derivative()
    second = first.derivative() * denominator - 2 * first * denominator.derivative()

    def enclose() -> Sequence[arb]:
        root = least_positive_root(numerator * denominator - first * fmpz_poly([0, 1]))
        value, bend = numerator(root) / denominator(root), second(root) / denominator(root) ** 3
        constant, growth = period * (value / (2 * arb.pi() * bend)).sqrt(), value / root
        return constant * growth if construction.by_edges else constant, growth

    residue = 0 if construction.by_edges else 1 % period
    return Exponential(enclose, "-1.5", _series_key(series), period=period, residue=residue)
