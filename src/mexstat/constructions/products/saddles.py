"""Leading terms of partitions of any kind, from their series at x = exp(-t) for small t.

See "Products" in docs/methods/asymptotics.md.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import sympy
from sympy import Integer, Rational, gamma, pi

from mexstat.asymptotics.leading_terms import ExactGrowth
from mexstat.constructions.products.kinds import common_period
from mexstat.constructions.products.multisets import Unordered
from mexstat.constructions.products.rungs import MOST_IRREGULAR, Rungs
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import n, power, product, quotient
from mexstat.model.condition import Condition
from mexstat.model.errors import TooLargeError
from mexstat.model.number_sets import is_infinite
from mexstat.protocol.formulas import NotOfferedError
from mexstat.qseries.products import EulerProduct

_HALF, _MOST_SPLIT = Rational(1, 2), 200
_UNCHECKED = "Ingham's theorem needs the counts to rise, and that was not shown"


class AsymptoticForm(NamedTuple):
    """The behaviour `constant` * t^`power` * exp(pi^2 `rate` / t) of a series at x = e^-t."""

    constant: Expr
    power: Expr
    rate: Expr = sympy.S.Zero

    def times(self, other: "AsymptoticForm") -> "AsymptoticForm":
        return AsymptoticForm(
            self.constant * other.constant, self.power + other.power, self.rate + other.rate
        )


def _form_near_one(avoiding: EulerProduct) -> AsymptoticForm:
    """Return the asymptotic form of a product at x = e^-t, where 1 - x^n is about n t."""
    classes, rest = avoiding.split(_MOST_SPLIT)
    near = AsymptoticForm(Integer(1), Integer(0))
    for first, step, count, exponent in (classes.in_etas * rest).progressions():
        if max(count or 0, first // step if count is None else 0) > MOST_IRREGULAR:
            raise TooLargeError(
                "The request involves too many weights, or too large ones, for an asymptotic "
                "formula; ask for a smaller mex, or for fewer or smaller weights."
            )
        if count:
            one = AsymptoticForm(
                Integer(math.prod(first + step * j for j in range(count))), Integer(count)
            )
        else:
            order = _HALF - Rational(first, step)
            constant = sympy.sqrt(2 * pi) * step**order / gamma(Rational(first, step))
            one = AsymptoticForm(constant, order, Rational(-1, 6 * step))
        near = near.times(
            AsymptoticForm(one.constant**exponent, one.power * exponent, one.rate * exponent)
        )
    return near


def _parts_gcd(partitions: Unordered, absent: Sequence[int]) -> int:
    """Return the gcd d of the allowed parts; or 0 if only finitely many parts are allowed.

    The dominant singularities are the d-th roots of unity.
    """
    kinds = partitions.kinds or ()
    start, period = common_period([absent, *(kind.sizes for kind in kinds)])
    if start + period > MOST_IRREGULAR:
        raise TooLargeError(
            "The absent weights or part sizes involve numbers or moduli too large for an "
            "asymptotic formula; use smaller ones."
        )
    others = partitions.non_pieces
    allowed = [
        weight
        for weight in range(1, start + 2 * period)
        if (partitions.pieces(weight) and weight not in absent)
        or (others and others.pieces(weight))
    ]
    if (late := math.gcd(*(weight for weight in allowed if weight >= start))) not in (
        0,
        math.gcd(*allowed),
    ):
        raise NotOfferedError(f"all but a few of its parts are multiples of {late}")
    return late


def _ingham_term(
    partitions: Unordered, near: AsymptoticForm, period: int, assumption: str = ""
) -> ExactGrowth:
    """Return the leading term of the coefficients, as in Ingham's theorem."""
    constant, order, rate = near
    scale = period * pi ** (order + _HALF) * rate ** (order / 2 + _HALF / 2) / (2 * sympy.sqrt(pi))
    growth = sympy.exp(product(pi, power(4 * rate * n, _HALF)), evaluate=False)
    shape, limit = quotient(growth, power(n, order / 2 + Rational(3, 4))), None
    every = _form_near_one(partitions.euler_product() or EulerProduct())
    probability = constant / every.constant
    if (
        (order, rate) == every[1:]
        and period == 1
        and probability.is_Rational
        and 0 < probability < 1
    ):
        limit = Fraction(probability.p, probability.q)
    return ExactGrowth(
        shape, constant * scale, (rate, -order), limit=limit, period=period, assumption=assumption
    )


def condition_growth(partitions: Unordered, condition: Condition) -> ExactGrowth | None:
    """Return the leading term under a condition, unless only finitely many parts are allowed."""
    avoiding, absent = partitions.euler_product(condition.absent), condition.absent
    if avoiding is None or not (
        period := 1
        if partitions.is_ordinary and not is_infinite(absent)
        else _parts_gcd(partitions, absent)
    ):
        return None
    near = _form_near_one(avoiding)
    if len(condition.present) > MOST_IRREGULAR and not partitions.is_ordinary:
        raise TooLargeError(
            "Too many weights must be present for mexstat to find an asymptotic formula; "
            "ask for a smaller mex, or give fewer in present=."
        )
    for weight in () if partitions.is_ordinary else condition.present:
        order, ways = partitions.factor(weight).singularity_at_one
        near = near if order else near.times(AsymptoticForm(1 - Rational(1, ways), 0))
    return _ingham_term(partitions, near, period)


def _stopping_chance(rungs: Rungs, repeats: int, index: int) -> tuple[int, Expr]:
    """Return (d, h) such that P(the rung w has under `repeats` pieces) ~ h (w t)^d as t -> 0."""
    factor = rungs.factor(index)
    order, ways = factor.singularity_at_one
    return order, Rational(sum(factor.ways(repeats)), ways)


def _mean_scores(rungs: Rungs, repeats: int) -> Iterator[tuple[Expr, Expr]]:
    """Yield (e, c) for terms c t^e that add up, asymptotically, to the moment at x = e^-t."""
    moment = rungs.moment
    irregular = rungs.all_regular
    period = rungs.common_period
    rung = rungs.ladder.rung
    reached, stops, wanted = Integer(1), [], []
    for index in range(irregular + period):
        order, chance = _stopping_chance(rungs, repeats, index)
        if index == irregular:
            reached_head = reached
        if index >= irregular:
            stops.append((order, chance))
            if rungs.is_wanted(index):
                wanted.append((index, order, chance, reached))
        elif rungs.is_wanted(index):
            yield order, reached * chance * rung(index) ** (moment + order)
        reached *= 1 if order else 1 - chance
        if not reached and index < irregular:
            return
    least, stride = min(order for order, _ in stops), period * rungs.ladder.step
    hazard = sum(chance for order, chance in stops if order == least) / stride
    for index, order, chance, reaching in wanted:
        if least:  # A Weibull law: the sum over the rungs becomes an integral.
            exponent = Rational(moment + order + 1, least + 1)
            integral = gamma(exponent) / (least + 1) * ((least + 1) / hazard) ** exponent
            yield order - least * exponent, reaching * chance / stride * integral
        else:  # A geometric law.
            values = [
                (rung(index) + stride * j) ** (moment + order) for j in range(moment + order + 1)
            ]
            yield order, reaching * chance * _geometric_sum(values, reached / reached_head)


def _geometric_sum(values: list[int], ratio: Expr) -> Expr:
    """Return Sum_{j>=0} p(j) ratio^j, for the polynomial p with these first values."""
    result, probability = Integer(0), 1 / (1 - ratio)
    while values:
        result, probability = result + values[0] * probability, probability * ratio / (1 - ratio)
        values = [after - before for before, after in pairwise(values)]
    return result


def moment_growth(rungs: Rungs, repeats: int) -> ExactGrowth | None:
    """Return the leading term for a moment, or a set of values, of gap:R with R = `repeats`."""
    partitions, selection = rungs.product, rungs.selection
    if not (period := _parts_gcd(partitions, selection.condition.absent)):
        return None
    means = defaultdict[Expr, Expr](int)
    for order, constant in _mean_scores(rungs, repeats):
        means[order] += constant
    if not (orders := [order for order, constant in means.items() if constant]):
        raise NotOfferedError("no object has a selected value")
    order = sympy.sympify(min(orders))
    # Finitely many values give a rational multiple of the product. Otherwise, adding a part 1 that
    # may repeat freely keeps the value with probability about 1 - t.
    is_rational = selection.largest_value is not None or any(
        rungs.factor(index).max_parts < repeats for index in range(rungs.regular + rungs.period)
    )
    is_inert = (
        partitions.non_pieces is not None and partitions.non_pieces.factor(1).max_parts == math.inf
    )
    is_free = partitions.factor(1).max_parts == math.inf and 1 not in selection.condition.absent
    rises = is_inert or (is_free and (order < 1 or 1 not in rungs.ladder))
    near = _form_near_one(rungs.avoiding).times(AsymptoticForm(means[order], order))
    found = _ingham_term(partitions, near, period, "" if is_rational or rises else _UNCHECKED)
    return replace(found, limit=None) if rungs.moment else found
