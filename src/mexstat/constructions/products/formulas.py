"""Formulas for partitions of any kind. The generating function has a factor for each weight."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import sympy

from mexstat.asymptotics.leading_terms import Growth
from mexstat.constructions.piece_series import (
    factors_length,
    product_over_weights,
    series_of_all_objects,
    with_symbol_if_long,
)
from mexstat.constructions.products import saddles
from mexstat.constructions.products.chains import polynomial_in_power
from mexstat.constructions.products.kinds import ALL_SIZES, ONE_FREE_PART, WeightFactor
from mexstat.constructions.products.marked import MarkedPartitions
from mexstat.constructions.products.multisets import Unordered, absent_factor
from mexstat.constructions.restriction import remove_absent
from mexstat.expressions.forms import Expr, Form, NamedValue
from mexstat.expressions.symbols import (
    descending,
    is_long_range,
    k,
    n,
    over_range,
    polynomial,
    power,
    product,
    total,
    x,
)
from mexstat.model.condition import Condition, total_weight
from mexstat.model.number_sets import is_infinite, is_open_above, parts_of
from mexstat.protocol.formulas import FormulasOf, LazyForms, LazyFormula, as_lazy
from mexstat.qseries.pochhammers import as_pochhammers
from mexstat.qseries.products import EulerProduct
from mexstat.runtime.cost import power_of_two


class PartitionFormulas(FormulasOf[Unordered]):
    """The formulas for the partitions that meet a condition."""

    def generating_functions(self) -> LazyForms:
        construction, condition = self.construction, self.condition
        if is_infinite(condition.absent):
            if (allowed := construction.euler_product(condition.absent)) is None:
                return PartitionFormulas(
                    *remove_absent(construction, condition)
                ).generating_functions()
            required = _ratio_to_all(construction, Condition(condition.present))
            expression = product(required, as_pochhammer_symbols(construction, allowed))
            return [as_lazy(Form("product", expression))]

        def build(name: str) -> Form:
            every, definitions = _all_partitions(construction)
            return Form(name, product(_ratio_to_all(construction, condition), every), definitions)

        return [LazyFormula("product", factors_length(construction, condition), build)]

    def closed_forms(self) -> LazyForms:
        """Return the count as a signed sum of values p(n - s), if it is one."""
        condition = self.condition
        if not self.construction.is_ordinary or is_infinite(condition.absent):
            return _pentagonal_sum(self.construction, condition)

        def build(name: str) -> Form:
            least = total_weight(condition.present)
            factor = absent_factor(condition.absent, total_weight(condition.absent) + 1)
            numbers = ((factor[e], sympy.partition(total([n, -least - e]))) for e in sorted(factor))
            return Form(name, total(product(*term) for term in numbers))

        terms = min(power_of_two(len(condition.absent)), total_weight(condition.absent) + 1)
        return [LazyFormula("partition-numbers", 20 * terms, build)]

    def leading_term(self) -> Growth | None:
        return saddles.condition_growth(self.construction, self.condition)


def as_pochhammer_symbols(construction: Unordered, series: EulerProduct) -> Expr:
    """Return a product as q-Pochhammer symbols, preferring (-x; x) for distinct parts."""
    return as_pochhammers(series, any(kind.cap == 1 for kind in construction.kinds or ()))


def _all_partitions(construction: Unordered) -> tuple[Expr, tuple[NamedValue, ...]]:
    """Return the series of all objects: an expression, or a symbol with its definition."""
    by_sizes = defaultdict(list)
    for kind in construction.kinds or ():
        by_sizes[kind.sizes].append((kind.cap, kind.colours))
    factors = [
        (WeightFactor.of(caps), part)
        for sizes, caps in by_sizes.items()
        for part in parts_of(sizes)
    ]
    series = product(*(_factor_product(factor, part) for factor, part in factors))
    if not isinstance(objects := construction.own_objects(), MarkedPartitions):
        return series_of_all_objects(construction, lambda count: series)
    return (series, ()) if objects.is_marked else with_symbol_if_long(series)


def _factor_product(factor: WeightFactor, sizes: Sequence[int]) -> Expr:
    if is_open_above(sizes):
        step = sizes[1] - sizes[0]
        return sympy.Product(_factor_power(factor, sizes[0] - step + step * k, 1), (k, 1, sympy.oo))
    if is_long_range(sizes):
        return over_range(sympy.Product, sizes, lambda size: _factor_power(factor, size, 1))
    return product(*(_factor_power(factor, size, 1) for size in sizes))


def _factor_power(factor: WeightFactor, weight: Expr, sign: int) -> Expr:
    """Return the factor of a weight, or with sign -1 its reciprocal."""
    return product(
        *(
            power(polynomial_in_power(terms, weight), sign * times)
            for terms, times in factor.binomials
        )
    )


def _ratio_to_all(construction: Unordered, condition: Condition) -> Expr:
    """Return the series of the objects that meet the condition, divided by that of all."""
    present, absent = condition.present, condition.absent

    def factor(weight: Expr, among: Sequence[int]) -> WeightFactor:
        return construction.factor(int(weight) if weight.is_Integer else among[0])

    def required(weight: Expr, has_power: bool = True) -> Expr:
        one = factor(weight, present)
        if not (coefficient := one.linear_coefficient):
            return total([1, product(-1, _factor_power(one, weight, -1))])
        denominator = _factor_power(
            WeightFactor(tuple(pair for pair in one.caps if pair[0])), weight, -1
        )
        return product(coefficient, power(x, weight) if has_power else 1, denominator)

    lacking = product_over_weights(
        construction, absent, lambda weight: _factor_power(factor(weight, absent), weight, -1)
    )
    uniform = construction.common_factor_of(ALL_SIZES)
    if uniform is None or not uniform.linear_coefficient:
        return product(product_over_weights(construction, present, required), lacking)
    least = total_weight(present)
    if construction.is_ordinary and len(absent) == 1:
        return polynomial({least: 1, least + absent[0]: -1})
    if uniform == ONE_FREE_PART:
        return product(power(x, least), lacking)
    return product(
        power(x, least),
        product_over_weights(construction, present, partial(required, has_power=False)),
        lacking,
    )


def _pentagonal_sum(construction: Unordered, condition: Condition) -> LazyForms:
    """Return Euler's sum, where the series is a power of x times (x^d; x^d) / (x; x)."""
    series = construction.euler_product(condition.absent)
    eta = (series * EulerProduct.of_eta({1: 1})).eta if series else None
    if not eta or list(eta.values()) != [1] or not construction.has_free_pieces(condition.present):
        return ()
    exponent = descending(min(eta) * k * (3 * k - 1) / 2)
    number = sympy.partition(
        total([n, -total_weight(condition.present), product(-1, exponent)]), evaluate=False
    )
    last = sympy.floor(sympy.sqrt(n), evaluate=False)
    expression = sympy.Sum(product((-1) ** k, number), (k, -last, last))
    return [as_lazy(Form("partition-numbers", expression))]
