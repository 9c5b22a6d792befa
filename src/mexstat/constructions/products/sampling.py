"""Sampling multisets, sets and labelled sets: first the required weights, then the rest."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any

from flint import fmpq_poly

from mexstat.constructions.factors import exp_coefficients
from mexstat.constructions.piece_draws import independent_pieces, piece_coefficient
from mexstat.constructions.products.kinds import ONE_FREE_PART, ONE_PART_ONCE
from mexstat.constructions.products.labelled_sets import LabelledSets
from mexstat.constructions.products.multisets import Unordered
from mexstat.model.condition import Condition, total_weight
from mexstat.model.integers import Integer, factorial
from mexstat.protocol.sampler import EmptyClassError, Sampler
from mexstat.protocol.sweep import Ways
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.exact_random import ExactRandom

AnyProduct = Unordered | LabelledSets


def sampler(construction: AnyProduct, size: int, condition: Condition) -> Sampler[Any]:
    surplus, required = size - total_weight(condition.present), len(condition.present)
    if isinstance(construction, Unordered) and construction.widest_factor.colours == 1:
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
        tables, each + Cost(2e-6 * size), lambda: _draw_function(construction, size, condition)
    )


def factor_terms(construction: AnyProduct, weight: int, size: int) -> Iterable[Ways]:
    """Return the coefficients of a weight's factor, for the 0, 1, 2, ... pieces that fit a size."""
    if isinstance(construction, Unordered):
        return construction.factor(weight).ways(size // weight + 1)
    return exp_coefficients(piece_coefficient(construction, weight), size // weight + 1)


def _draw_function(
    construction: AnyProduct, size: int, condition: Condition
) -> Callable[[ExactRandom], Any]:
    surplus = size - total_weight(condition.present)
    # Where a weight has one piece, requiring it leaves no choice to be tabulated.
    factors = {
        w: construction.factor(w) for w in condition.present if isinstance(construction, Unordered)
    }
    forced = {w for w, factor in factors.items() if factor in (ONE_FREE_PART, ONE_PART_ONCE)}
    free = {w for w in forced if factors[w] == ONE_FREE_PART}
    staged = [weight for weight in condition.present if weight not in forced]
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
    further = {w: list(factor_terms(construction, w, surplus + w))[1:] for w in staged}
    for weight in staged:
        factor = fmpq_poly()
        for used, value in enumerate(further[weight]):
            factor[used * weight] = value
        stages.append(stages[-1].mul_low(factor, surplus + 1))
    if not stages[-1][surplus]:
        raise EmptyClassError

    def draw(random: ExactRandom) -> Any:
        left, uses = surplus, Counter(forced)
        for index, weight in reversed(list(enumerate(staged))):
            before = stages[index]
            extras = zip(range(0, left + 1, weight), further[weight], strict=False)
            odds = ((extra, value * before[left - extra] * scale) for extra, value in extras)
            extra = random.pick(stages[index + 1][left] * scale, odds)
            uses[weight], left = 1 + extra // weight, left - extra
        if isinstance(construction, Unordered):
            uses += draw_multiplicities(construction, rest[: left + 1], set(named), random)
        else:
            uses += _draw_by_least_label(construction, rest, left, set(named), random)
        return draw_object(construction, uses, size, random)

    return draw


def draw_multiplicities(
    construction: Unordered, counts: Sequence[Integer], skipped: set[int], random: ExactRandom
) -> Counter[int]:
    """Choose the multiplicity of each weight in turn, dividing the series by its factor."""
    uses, series, weight = Counter[int](), list(map(int, counts)), 0
    while (weight := weight + 1) <= (left := len(series) - 1):
        if weight in skipped or not construction.pieces(weight):
            continue
        heavier = construction.without_weight(series, weight)
        each = factor_terms(construction, weight, left)
        odds = ((used, value * heavier[left - used * weight]) for used, value in enumerate(each))
        uses[weight] = random.pick(series[left], odds)
        series = heavier[: left + 1 - uses[weight] * weight]
    return uses


def _draw_by_least_label(
    construction: LabelledSets,
    scaled: Sequence[Integer],
    left: int,
    skipped: set[int],
    random: ExactRandom,
) -> Counter[int]:
    """Draw the multiplicity of each weight, by choosing the piece of the least unused label."""
    uses = Counter[int]()
    while left:
        allowed = (weight for weight in range(1, left + 1) if weight not in skipped)
        odds = ((w, w * piece_coefficient(construction, w) * scaled[left - w]) for w in allowed)
        weight = random.pick(left * scaled[left], odds)
        uses[weight] += 1
        left -= weight
    return uses


def draw_object(
    construction: AnyProduct, uses: Counter[int], size: int, random: ExactRandom
) -> Any:
    """Return a uniform object in which each weight has the number of pieces given in `uses`."""
    if isinstance(construction, LabelledSets):
        return independent_pieces(construction, list(uses.elements()), random)
    return construction.draw_object(uses, size - sum(uses.elements()), random)
