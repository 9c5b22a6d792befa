"""Generating functions of multisets, sets and labelled sets: a factor for each weight."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial

import sympy

from mexstat.constructions.piece_series import all_objects, named_whole, piece_term
from mexstat.constructions.products.kinds import ALL_SIZES, ONE_FREE_PART, WeightFactor
from mexstat.constructions.products.labelled_sets import LabelledSets
from mexstat.constructions.products.multisets import Unordered, absent_factor
from mexstat.constructions.products.ruled import RuledPartitions
from mexstat.formulas.forms import Definition, Expr, Form
from mexstat.formulas.symbols import is_long_range, k, n, over, polynomial, power, product, total, x
from mexstat.model.condition import Condition, total_weight
from mexstat.model.number_sets import is_open_above, parts_of
from mexstat.protocol.construction import LazyForms, LazyFormula
from mexstat.runtime.cost import power_of_two

Product = Unordered | LabelledSets


def lazy_forms(construction: Product, condition: Condition) -> LazyForms:
    """Return the generating function: the condition's factors times the series of all objects."""
    listed = (w for w in (condition.present, condition.absent) if not _indexed(construction, w))

    def build(name: str) -> Form:
        if isinstance(construction, LabelledSets):
            whole, definitions = all_objects(construction, _exponential)
            return Form(name, labelled_product(construction, condition, whole), definitions)
        whole, definitions = _all_partitions(construction)
        return Form(name, product(_unlabelled(construction, condition), whole), definitions)

    return [LazyFormula("product", 30 * sum(map(len, listed)), build)]


def _exponential(count: int) -> Expr:
    return sympy.exp(total([product(count, sympy.exp(x)), -count]), evaluate=False)


def _all_partitions(construction: Unordered) -> tuple[Expr, tuple[Definition, ...]]:
    """Return the series of all objects: an expression, or a symbol with its definition."""
    by_sizes = defaultdict(list)
    for kind in construction.kinds or ():
        by_sizes[kind.sizes].append((kind.cap, kind.colours))
    factors = [
        (WeightFactor.of(caps), part)
        for sizes, caps in by_sizes.items()
        for part in parts_of(sizes)
    ]
    whole = product(*(_over_sizes(factor, part) for factor, part in factors))
    if not isinstance(construction, RuledPartitions):
        return all_objects(construction, lambda count: whole)
    return (whole, ()) if construction.own_objects().is_marked else named_whole(whole)


def _over_sizes(factor: WeightFactor, sizes: Sequence[int]) -> Expr:
    if is_open_above(sizes):
        step = sizes[1] - sizes[0]
        return sympy.Product(_share(factor, sizes[0] - step + step * k, 1), (k, 1, sympy.oo))
    if is_long_range(sizes):
        return over(sympy.Product, sizes, lambda size: _share(factor, size, 1))
    return product(*(_share(factor, size, 1) for size in sizes))


def _share(factor: WeightFactor, weight: Expr, sign: int) -> Expr:
    """Return the factor of a weight, or with sign -1 its reciprocal."""

    def binomial(term: int, times: int, exponent: int) -> Expr:
        return power(total([1, product(term, power(x, times * weight))]), sign * exponent)

    capped = (
        binomial(1, 1, n) if cap == 1 else binomial(-1, cap + 1, n) for cap, n in factor.caps if cap
    )
    return product(*capped, binomial(-1, 1, -factor.poles))


def _indexed(construction: Product, weights: Sequence[int]) -> bool:
    """Whether the weights are many and alike, and so are written with an index."""
    if not is_long_range(weights):
        return False
    if isinstance(construction, Unordered) and construction.kinds is not None:
        return construction.factor_on(weights) is not None and not construction.others
    return construction.pieces_per_weight is not None


def _each(construction: Product, weights: Sequence[int], factor: Callable[[Expr], Expr]) -> Expr:
    if _indexed(construction, weights):
        return over(sympy.Product, weights, factor)
    return product(*(factor(sympy.Integer(weight)) for weight in weights))


def _unlabelled(construction: Unordered, condition: Condition) -> Expr:
    """Return the share of all objects that meets the condition."""
    present, absent = condition.present, condition.absent

    def factor(weight: Expr, among: Sequence[int]) -> WeightFactor:
        return construction.factor(int(weight) if weight.is_Integer else among[0])

    def required(weight: Expr, has_power: bool = True) -> Expr:
        one = factor(weight, present)
        if not (coefficient := one.monomial_when_present):
            return total([1, product(-1, _share(one, weight, -1))])
        below = _share(WeightFactor(tuple(pair for pair in one.caps if pair[0])), weight, -1)
        return product(coefficient, power(x, weight) if has_power else 1, below)

    lacking = _each(construction, absent, lambda weight: _share(factor(weight, absent), weight, -1))
    uniform = construction.factor_on(ALL_SIZES)
    if uniform is None or not uniform.monomial_when_present:
        return product(_each(construction, present, required), lacking)
    least = total_weight(present)
    if construction.is_ordinary and len(absent) == 1:
        return polynomial({least: 1, least + absent[0]: -1})
    if uniform == ONE_FREE_PART:
        return product(power(x, least), lacking)
    return product(
        power(x, least), _each(construction, present, partial(required, has_power=False)), lacking
    )


def labelled_product(construction: LabelledSets, condition: Condition, whole: Expr) -> Expr:
    """Return the series `whole` of all objects, times the factors of the condition."""

    def minus(weight: Expr) -> Expr:
        return product(-1, piece_term(construction, weight))

    def required(weight: Expr) -> Expr:
        return total([1, product(-1, sympy.exp(minus(weight), evaluate=False))])

    if _indexed(construction, condition.absent):
        exponent = [over(sympy.Sum, condition.absent, minus)]
    else:
        exponent = [minus(sympy.Integer(weight)) for weight in condition.absent]
    if isinstance(whole, sympy.exp):
        whole, exponent = sympy.Integer(1), [*sympy.Add.make_args(whole.args[0]), *exponent]
    absent = sympy.exp(total(exponent), evaluate=False) if exponent else 1
    return product(absent, _each(construction, condition.present, required), whole)


def partition_numbers(condition: Condition) -> LazyFormula[Form]:
    """Return the count of partitions under a condition as a signed sum of values p(n - s)."""

    def build(name: str) -> Form:
        least = total_weight(condition.present)
        factor = absent_factor(condition.absent, total_weight(condition.absent) + 1)
        numbers = ((factor[e], sympy.partition(total([n, -least - e]))) for e in sorted(factor))
        return Form(name, total(product(*term) for term in numbers))

    terms = min(power_of_two(len(condition.absent)), total_weight(condition.absent) + 1)
    return LazyFormula("partition-numbers", 20 * terms, build)
