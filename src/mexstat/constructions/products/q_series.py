"""The q-series of a moment or a class of the mex, of `gap:R` or of the maex, over a product.

See "Formulas for sums over products" in docs/methods/statistics.md.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property, reduce
from operator import mul, sub

import sympy
from flint import fmpq_poly

from mexstat.asymptotics.leading_terms import Growth
from mexstat.constructions.products.chains import Rung, RungSumWriter
from mexstat.constructions.products.formulas import as_pochhammer_symbols
from mexstat.constructions.products.kinds import WeightFactor
from mexstat.constructions.products.multisets import Unordered, absent_factor
from mexstat.constructions.products.rungs import MOST_IRREGULAR, Rungs
from mexstat.constructions.products.saddles import moment_growth
from mexstat.expressions.evaluation import as_rational
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.symbols import descending, j, k, n, power, product, total, x
from mexstat.model.number_sets import (
    BEYOND_REACH,
    intersect,
    is_open_above,
    last_named,
    parts_of,
    progression,
    set_text,
)
from mexstat.protocol.formulas import Formulas, LazyForms, NotOfferedError, OneSeries, as_lazy
from mexstat.protocol.request import Request
from mexstat.qseries.conversion import normal_form
from mexstat.qseries.monomials import Monomial, TermReader
from mexstat.qseries.pochhammers import as_eta_quotients, as_pochhammers, pochhammer
from mexstat.qseries.products import EulerProduct, NoFormError
from mexstat.series.sparse import Terms

_FIRST = Rung(0, 0)


def _nonempty_factor(factor: WeightFactor, least: int = 1) -> list[tuple[Terms, int]]:
    """Return the terms z^j of a factor with j >= `least`."""
    return [(factor.numerator(range(least, BEYOND_REACH), BEYOND_REACH), 1), factor.binomials[-1]]


class RungSumFormulas(Formulas):
    """The formulas over partitions for a moment, or a set of values, of mex, gap:R or maex."""

    def __init__(self, product: Unordered, request: Request) -> None:
        self._rungs, self._statistic = Rungs(product, request), request.selection.statistic
        self._chains = RungSumWriter(self._rungs)

    @cached_property
    def extra_checked_counts(self) -> int:  # type: ignore[override]
        """How many more sizes to check, so that some selected object is among them."""
        rungs, repeats = self._rungs, self._statistic.first_rung_below
        every = range(rungs.all_regular + rungs.common_period)
        first = next(filter(rungs.is_wanted, every), 0)
        if repeats:
            return repeats * sum(rungs.ladder.rungs(first))
        return 0 if rungs.selection.wants(0) else rungs.ladder.rung(first + 1)

    def _score(self, place: Rung, like: int | None = None) -> Expr:
        """Return w^moment for this rung's weight w, or 0 if the value w is not selected."""
        is_wanted = self._rungs.is_wanted(place.like if like is None else like)
        return self._chains.weight(place) ** self._rungs.moment if is_wanted else 0

    @cached_property
    def _quotient_by_gt(self) -> Expr:
        """The generating function divided by G_T. It is a telescoping sum over the rungs."""
        rungs, repeats = self._rungs, self._statistic.first_rung_below or 1
        regular, period = rungs.all_regular, rungs.common_period
        before = Rung(regular - 1, regular - 1)
        regular += self._score(before) != self._score(before, before.like + period)
        alternates = (rungs.period, period) == (1, 2)

        def rise(place: Rung) -> Expr:
            if isinstance(place.position, int):
                return self._score(place) - self._score(place.shifted_by(-1))
            own, other = (
                self._score(place, like) - self._score(place.shifted_by(-1), like - 1)
                for like in (place.like + period, place.like + period + 1)
            )
            if not alternates:
                return descending(own)
            sign = (-1) ** ((place.position - k + place.like) % 2 + k)
            return _alternating((own + other) / 2, (own - other) / 2, sign)

        @cache
        def reached(factor: WeightFactor) -> list[tuple[Terms, int]]:
            capped = ((terms, -times) for terms, times in factor.binomials[:-1])
            return [_nonempty_factor(factor, repeats)[0], *capped]

        return self._chains.rung_sum(reached, rise, _FIRST, k, regular, 1 if alternates else period)

    def _ratio_by_maex(self) -> Expr:
        """Return the generating function for the maex, divided by that of the objects with no rung.

        Rungs below the maex are unrestricted. The maex is absent, the next one or more rungs are
        present, and all later rungs are absent.
        """
        rungs, chains, present = self._rungs, self._chains, cache(_nonempty_factor)

        def present_from(first: Rung, index: Expr) -> Expr:
            return chains.rung_sum(present, lambda place: 1, first, index, 0, rungs.period)

        def at_maex(place: Rung) -> Expr:
            if self._score(place) == 0 or chains.is_zero(present, place.like + 1):
                return 0
            rest = product(descending(self._score(place)), present_from(place.shifted_by(2), j))
            return chains.ratio_product(present, place.shifted_by(1), 1).times(rest)

        complete = present_from(_FIRST, k) if rungs.selection.wants(0) and not rungs.moment else 0
        repeating = rungs.all_regular, rungs.common_period
        others = chains.rung_sum(lambda factor: factor.binomials, at_maex, _FIRST, k, *repeating)
        return total([*sympy.Add.make_args(sympy.sympify(complete)), *sympy.Add.make_args(others)])

    @cached_property
    def _expression(self) -> Expr:
        rungs, absent = self._rungs, self._rungs.selection.condition.absent
        if self._statistic.first_rung_below:
            return product(
                as_pochhammer_symbols(rungs.product, rungs.avoiding), self._quotient_by_gt
            )
        ladder = progression(rungs.ladder.start, rungs.ladder.step)
        on_ladder = (rungs.product.absence_ratio(part) for part in intersect(ladder, absent))
        avoiding = reduce(
            mul,
            (part**-1 for part in on_ladder),
            rungs.avoiding * rungs.product.absence_ratio(ladder),
        )
        return product(as_pochhammer_symbols(rungs.product, avoiding), self._ratio_by_maex())

    def generating_functions(self) -> LazyForms:
        """Return the q-series, and any sum of eta quotients that an identity turns it into."""
        expressions = {"q-series": self._expression}
        with suppress(NoFormError):
            if self._expression.has(sympy.Sum):
                expressions["eta-quotient"] = as_eta_quotients(
                    normal_form(self._expression).as_products()
                )
        return [as_lazy(Form(name, one)) for name, one in expressions.items() if one is not None]

    def closed_forms(self) -> LazyForms:
        """Return the nth coefficient as a finite sum of values p(n - k), where that is possible."""
        rungs, absent = self._rungs, self._rungs.selection.condition.absent
        if not (rungs.product.is_ordinary and self._statistic.first_rung_below) or len(absent) > 8:
            return ()
        factor = absent_factor([w for w in absent if w], sum(absent) + 1)

        def convolved(expression: Expr) -> Expr:
            monomials = TermReader(k, 0, 1, {}).monomials(expression)
            return total(_partition_numbers(monomials, factor))

        # The exponent at k is at least k (k - 1) / 2.
        last = total([sympy.floor(sympy.sqrt(2 * n, evaluate=False), evaluate=False), 1])
        terms = []
        for term in sympy.Add.make_args(self._quotient_by_gt):
            front, infinite = term.as_independent(sympy.Sum, as_Add=False)
            if infinite == 1:
                terms += sympy.Add.make_args(convolved(term))
            else:
                first = infinite.limits[0][1]
                inner = convolved(product(front, infinite.function))
                terms.append(sympy.Sum(inner, (k, first, total([*last.args[:1], max(first, 1)]))))
        return [as_lazy(Form("partition-numbers", total(terms)))]

    def leading_term(self) -> Growth | None:
        """Return the leading term for the mex and for `gap:R`."""
        repeats = self._statistic.first_rung_below
        return moment_growth(self._rungs, repeats) if repeats else None


def _alternating(plain: Expr, signed: Expr, sign: Expr) -> Expr:
    """Return plain + sign * signed, where `plain` and `signed` are polynomials in k."""
    return total([descending(plain), product(sign, descending(signed))])


def _partition_numbers(monomials: Sequence[Monomial], factor: Terms) -> Iterator[Expr]:
    """Yield the coefficient of x^n in each monomial times `factor` over (x; x)."""

    def in_k(poly: fmpq_poly) -> Expr:
        return sum((as_rational(c) * k**e for e, c in enumerate(poly.coeffs())), sympy.S.Zero)

    coefficients = defaultdict[Expr, list[Expr]](lambda: [0, 0])
    for one, (shift, times) in itertools.product(monomials, factor.items()):
        sign = -1 if int(one.sign[0]) % 2 else 1
        coefficients[in_k(one.exponent + shift)][int(one.sign[1]) % 2] += (
            sign * times * in_k(one.coefficient)
        )
    for exponent, (plain, signed) in coefficients.items():
        number = sympy.partition(total([n, product(-1, descending(exponent))]), evaluate=False)
        yield product(_alternating(plain, signed, (-1) ** k), number)


def dyson_series(request: Request) -> Expr:
    """Return the series of the partitions whose rank or crank is in a few intervals."""
    values, quadratic = request.selection.values or (), request.selection.statistic.dyson_quadratic
    has_classes = any(is_open_above(part) and part[1] - part[0] > 1 for part in parts_of(values))
    if has_classes or last_named(values) > MOST_IRREGULAR:
        raise NotOfferedError("the selected values include a residue class or a very large number")
    # The partitions with the value m, or with -m, are the tail from |m| less that from |m| + 1.
    scores = [sum(v in values for v in {m, -m}) for m in range(last_named(values) + 2)]
    tails = (
        product(
            change,
            sympy.Sum(
                (-1) ** (k + 1) * x ** (k * (quadratic * k - 1) / 2 + m * k), (k, 1, sympy.oo)
            ),
        )
        for m, change in enumerate(map(sub, scores, [0, *scores]))
        if change
    )
    # That series misses the empty partition for the rank, and the partition 1 for the crank.
    correction = int(0 in values) if quadratic == 3 else (int(0 in values) - int(1 in values)) * x
    return total([product(total(tails), power(pochhammer(x, x), -1)), correction])


def series_by_parity(partitions: Unordered, is_odd: bool) -> Expr:
    """Return the series of the objects with an odd or an even number of pieces."""
    signed = EulerProduct()
    for kind in partitions.kinds or ():
        own = EulerProduct.from_number_set(kind.sizes)
        factor = own * own.inflated(2) ** -1
        if kind.cap is not None:  # The sum of (-z)^j up to the cap.
            top = own.inflated(kind.cap + 1)
            factor *= top if kind.cap % 2 else top.inflated(2) * top**-1
        signed *= factor**kind.colours if kind.is_piece else kind.product(kind.sizes)
    halves = (
        as_pochhammers(partitions.euler_product() or signed),
        product(-1 if is_odd else 1, as_pochhammers(signed)),
    )
    return product(sympy.S.Half, total(halves))


def rank_or_parity_formulas(partitions: Unordered, request: Request) -> Formulas | None:
    """Return the series for a class of the rank or the crank, or for the parity of `pieces`."""
    selection = request.selection
    if (
        not (request.is_count and selection.values)
        or selection.where
        or selection.condition.weight_count
    ):
        return None
    if partitions.is_ordinary and selection.statistic.dyson_quadratic:
        return OneSeries(Form("q-series", dyson_series(request)))
    parity = {"even": False, "0mod2": False, "odd": True, "1mod2": True}.get(
        set_text(selection.values)
    )
    if partitions.kinds and str(selection.statistic) == "pieces" and parity is not None:
        return OneSeries(Form("q-series", series_by_parity(partitions, parity)))
    return None
