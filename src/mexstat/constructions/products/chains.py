"""Sums over k of a coefficient times a product over k rungs, written in q-Pochhammer symbols."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import sympy

from mexstat.constructions.products.kinds import WeightFactor
from mexstat.constructions.products.rungs import Rungs
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import descending, i, power, product, total, x
from mexstat.model.errors import TooLargeError
from mexstat.qseries.pochhammers import pochhammer
from mexstat.series.sparse import Terms

# What one rung multiplies by: powers of polynomials in z = x^weight. An empty polynomial is 0.
FactorRatio = Callable[[WeightFactor], Sequence[tuple[Terms, int]]]

_MOST_TERMS = 1200


class Rung(NamedTuple):
    """A rung whose index, `position`, may be a formula such as 2k + 1.

    `like` is the integer index of any rung that has the same `WeightFactor`.
    """

    position: Expr
    like: int

    def shifted_by(self, rungs: int) -> "Rung":
        return Rung(self.position + rungs, self.like + rungs)


@dataclass(frozen=True)
class RungProduct:
    """A product over some rungs, with its powers of x collected."""

    exponent: Expr = 0
    factors: tuple[Expr, ...] = ()

    def __mul__(self, other: "RungProduct") -> "RungProduct":
        return RungProduct(self.exponent + other.exponent, self.factors + other.factors)

    def times(self, coefficient: Expr) -> Expr:
        """Return the product times a coefficient, as an expression in the order for printing."""
        parts = (
            *sympy.Mul.make_args(sympy.sympify(coefficient)),
            power(x, descending(self.exponent)),
        )
        ordered = sorted(
            (*parts, *self.factors),
            key=lambda part: (part.has(sympy.Sum), part.has(x), part.is_Add),
        )
        return product(*ordered)


def polynomial_in_power(terms: Terms, weight: Expr) -> Expr:
    """Return a polynomial with x^weight in place of its variable."""
    return total(product(terms[e], power(x, descending(e * weight))) for e in sorted(terms))


def product_of_ratios(
    ratio: Sequence[tuple[Terms, int]], weight: Expr, stride: int, count: Expr
) -> RungProduct:
    """Return the product of ratio(x^w) over `count` values w = weight, weight + stride, ..."""
    weight, count, run = sympy.sympify(weight), sympy.sympify(count), RungProduct()
    for terms, times in ratio if count != 0 else ():
        low = min(terms)
        rest = {degree - low: value for degree, value in terms.items()}
        factors: tuple[Expr, ...]
        if count == 1:
            factors = (polynomial_in_power(rest, weight),)
        elif len(rest) > 2:
            factors = (
                sympy.Product(
                    polynomial_in_power(rest, weight + stride * i), (i, 0, descending(count - 1))
                ),
            )
        else:
            first = product(
                -sympy.Rational(rest[top := max(rest)], rest[0]), power(x, descending(top * weight))
            )
            symbols = [pochhammer(first, x ** (top * stride), count)] if top else []
            factors = (sympy.Integer(rest[0]) ** count, *symbols)
        exponent = low * times * count * (2 * weight + stride * (count - 1)) / 2
        run *= RungProduct(exponent, tuple(power(factor, times) for factor in factors))
    return run


class RungSumWriter:
    """Writes series of the form Sum_k c_k r_0 ... r_(k-1), where rung k has factors c_k and r_k."""

    def __init__(self, rungs: Rungs) -> None:
        self._rungs, self._written = rungs, 0

    def weight(self, place: Rung) -> Expr:
        """Return a rung's weight."""
        return self._rungs.ladder.start + self._rungs.ladder.step * place.position

    def ratio_product(self, ratio: FactorRatio, first: Rung, count: int) -> RungProduct:
        """Return the product of `ratio` over `count` rungs from `first`. No factor may be 0."""
        run, step = RungProduct(), self._rungs.ladder.step
        for factor, alike in groupby(
            map(self._rungs.factor, range(first.like, first.like + count))
        ):
            run *= product_of_ratios(
                ratio(factor), self.weight(first), step, length := len(list(alike))
            )
            first = first.shifted_by(length)
        return run

    def is_zero(self, ratio: FactorRatio, index: int) -> bool:
        """Whether the ratio of this rung is 0."""
        return not all(terms for terms, _ in ratio(self._rungs.factor(index)))

    def rung_sum(
        self,
        ratio: FactorRatio,
        coefficient: Callable[[Rung], Expr],
        first: Rung,
        index: Expr,
        regular: int,
        period: int,
    ) -> Expr:
        """Return Sum_k coefficient(k) ratio(first) ... ratio(k - 1), over the rungs k >= first.

        From the rung `regular` on, the coefficient is one formula for each class modulo `period`.
        The infinite part is a Sum over `index`, whose term covers one period.
        """
        rungs = self._rungs
        irregular = max(rungs.regular - first.like, 0)
        blocks = -(-max(regular - first.like - irregular, 0) // period)
        spelt_out = irregular + blocks * period
        zeros = (at for at in range(spelt_out + period) if self.is_zero(ratio, first.like + at))
        if (last := next(zeros, None)) is not None:
            return total(self._terms(ratio, coefficient, first, last + 1))
        start = first.shifted_by(irregular)
        block = Rung(start.position + period * index, start.like + blocks * period)
        run, stride = RungProduct(), rungs.period * rungs.ladder.step
        for place in map(start.shifted_by, range(rungs.period)):
            count = index * (period // rungs.period)
            run *= product_of_ratios(
                ratio(rungs.factor(place.like)), self.weight(place), stride, count
            )
        inside = self._nonzero_terms(ratio, coefficient, block, period)
        if len(inside) == 1:
            term = (run * inside[0][1]).times(inside[0][0])
        else:
            term = run.times(total(partial_run.times(value) for value, partial_run in inside))
        infinite = sympy.Sum(term, (index, blocks, sympy.oo)) if inside else 0
        terms = self._terms(ratio, coefficient, first, spelt_out)
        return total([*terms, self.ratio_product(ratio, first, irregular).times(infinite)])

    def _nonzero_terms(
        self, ratio: FactorRatio, coefficient: Callable[[Rung], Expr], first: Rung, count: int
    ) -> list[tuple[Expr, RungProduct]]:
        """Return (c_k, r_0 ... r_(k-1)) for each of `count` rungs from `first` with c_k != 0."""
        pairs = []
        for at in range(count):
            if (value := coefficient(first.shifted_by(at))) != 0:
                pairs.append((value, self.ratio_product(ratio, first, at)))
                self._written += 1 + len(pairs[-1][1].factors) // 4
            if self._written > _MOST_TERMS:
                raise TooLargeError(
                    "This formula would have too many terms to be of use; "
                    "use smaller numbers in the request."
                )
        return pairs

    def _terms(
        self, ratio: FactorRatio, coefficient: Callable[[Rung], Expr], first: Rung, count: int
    ) -> list[Expr]:
        return [
            run.times(value) for value, run in self._nonzero_terms(ratio, coefficient, first, count)
        ]
