"""Sampling multisets, sets and labelled sets: first the required weights, then the rest."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import reduce

from flint import fmpq, fmpq_poly

from mexstat.constructions.factors import powers
from mexstat.constructions.piece_draws import Piece, independent_pieces, piece_coefficient
from mexstat.constructions.products.labelled_sets import LabelledSets
from mexstat.constructions.products.multisets import Multisets, Unordered
from mexstat.model.condition import Condition, total_weight
from mexstat.model.integers import Integer, factorial
from mexstat.model.number_sets import BEYOND_REACH
from mexstat.protocol.sampler import EmptyClassError, Sampler
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom

Product = Unordered | LabelledSets


def sampler(construction: Product, size: int, condition: Condition) -> Sampler[list[Piece]]:
    surplus, required = size - total_weight(condition.present), len(condition.present)
    if isinstance(construction, Unordered) and construction.pieces_per_weight == 1:
        required = 0
    if isinstance(construction, Unordered):
        bits = construction.bits(surplus)
        tables = construction.totals_cost(surplus)
        tables += construction.step_cost(surplus) * min(condition.weight_count, surplus)
        each = construction.step_cost(surplus) * math.sqrt(surplus) + Cost(20e-6 * math.sqrt(size))
    else:
        bits, tables = construction.scaled_bits(surplus), construction.series_cost(surplus)
        each = cost.multiplications(2 * surplus + required, *[construction.scaled_bits(size)] * 2)
    tables += cost.series_product(surplus, bits) * required
    tables += cost.storage((required + 4) * (surplus + 1), bits)
    return Sampler(
        tables, each + Cost(2e-6 * size), lambda: _prepare(construction, size, condition)
    )


def repeats(construction: Product) -> int:
    """How taking a piece changes the choice for the next: by 1, by -1, or not at all."""
    return -construction.sign if isinstance(construction, Unordered) else 0


def _ways(construction: Product, weight: int) -> Iterator[fmpq]:
    """The coefficients of this weight's factor: for 0, 1, 2, ... pieces."""
    return map(
        fmpq, powers(piece_coefficient(construction, weight), BEYOND_REACH, repeats(construction))
    )


def _prepare(
    construction: Product, size: int, condition: Condition
) -> Callable[[ExactRandom], list[Piece]]:
    surplus = size - total_weight(condition.present)
    # Where a weight has one piece, requiring it leaves no choice to be tabulated.
    is_forced = isinstance(construction, Unordered)
    forced = {w for w in condition.present if is_forced and construction.pieces(w) == 1}
    staged = [weight for weight in condition.present if weight not in forced]
    free = forced if isinstance(construction, Multisets) else set()
    named = tuple(w for w, _ in condition.requirements() if w <= surplus and w not in free)
    scale = factorial(size if construction.exponential else 0)
    rest: Sequence[Integer]
    if isinstance(construction, Unordered):
        totals = list(map(int, construction.totals(surplus)))
        rest = list(reduce(construction.without_weight, named, totals))
    else:
        rest = construction.scaled_series(surplus, named)
    # stages[j] counts by surplus, with the lowest j required weights and the unnamed ones.
    stages = [fmpq_poly(list(rest)) / rest[0]]
    for weight in staged:
        factor, ways = fmpq_poly(), _ways(construction, weight)
        next(ways)
        for extra in range(0, surplus + 1, weight):
            factor[extra] = next(ways)
        stages.append(stages[-1].mul_low(factor, surplus + 1))
    if not stages[-1][surplus]:
        raise EmptyClassError

    def draw(random: ExactRandom) -> list[Piece]:
        left, uses = surplus, Counter(forced)
        for index, weight in reversed(list(enumerate(staged))):
            before, ways = stages[index], _ways(construction, weight)
            next(ways)
            odds = ((e, next(ways) * before[left - e] * scale) for e in range(0, left + 1, weight))
            extra = random.pick(stages[index + 1][left] * scale, odds)
            uses[weight], left = 1 + extra // weight, left - extra
        if isinstance(construction, Unordered):
            uses += _peeled(construction, rest[: left + 1], set(named), random)
        else:
            uses += _size_biased(construction, rest, left, set(named), random)
        return arranged(construction, uses, random)

    return draw


def _peeled(
    construction: Unordered, counts: Sequence[Integer], skipped: set[int], random: ExactRandom
) -> Counter[int]:
    """Take the factors off the series one at a time, and choose how often each weight is used."""
    uses, series, weight = Counter[int](), list(map(int, counts)), 0
    while left := len(series) - 1:
        weight += 1
        if weight in skipped or not construction.pieces(weight):
            continue
        heavier, ways = construction.without_weight(series, weight), _ways(construction, weight)
        odds = ((u, next(ways) * heavier[left - u * weight]) for u in range(left // weight + 1))
        uses[weight] = random.pick(series[left], odds)
        series = heavier[: left + 1 - uses[weight] * weight]
    return uses


def _size_biased(
    construction: LabelledSets,
    scaled: Sequence[Integer],
    left: int,
    skipped: set[int],
    random: ExactRandom,
) -> Counter[int]:
    """Choose the weight of the piece that holds the least label left, again and again."""
    uses = Counter[int]()
    while left:
        allowed = (weight for weight in range(1, left + 1) if weight not in skipped)
        odds = ((w, w * piece_coefficient(construction, w) * scaled[left - w]) for w in allowed)
        weight = random.pick(left * scaled[left], odds)
        uses[weight] += 1
        left -= weight
    return uses


def arranged(construction: Product, uses: Counter[int], random: ExactRandom) -> list[Piece]:
    """A uniform object with so many pieces of each weight."""
    if isinstance(construction, LabelledSets):
        return independent_pieces(construction, list(uses.elements()), random)
    pieces = []
    for weight, used in sorted(uses.items(), reverse=True):
        again = construction.sign < 0
        # A multiset of kinds is a set of positions among stars and bars.
        chosen = random.subset(construction.pieces(weight) + again * (used - 1), used)
        pieces += [Piece(weight, kind - again * index) for index, kind in enumerate(chosen)]
    return pieces
