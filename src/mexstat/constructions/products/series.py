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
from mexstat.constructions.restriction import restricted
from mexstat.expressions.forms import Definition, Expr, Form
from mexstat.expressions.symbols import (
    descending,
    is_long_range,
    k,
    n,
    over,
    polynomial,
    power,
    product,
    quotient,
    total,
    x,
)
from mexstat.model.condition import Condition, total_weight
from mexstat.model.number_sets import is_endless, is_open_above, parts_of
from mexstat.protocol.construction import LazyForms, LazyFormula
from mexstat.qseries.pochhammers import in_symbols
from mexstat.qseries.products import EulerProduct
from mexstat.runtime.cost import power_of_two
from mexstat.series.sparse import Terms

Product = Unordered | LabelledSets
# The most weights that each add a nested sum to a closed form.
MOST_NESTED = 5


def lazy_forms(construction: Product, condition: Condition) -> LazyForms:
    """Return the generating function: the condition's factors times the series of all objects."""
    if is_endless(condition.absent):
        whole = isinstance(construction, Unordered) and construction.euler_product(condition.absent)
        if not (whole and isinstance(construction, Unordered)):
            return lazy_forms(*restricted(construction, condition))
        required = _unlabelled(construction, Condition(condition.present))
        expression = product(required, avoiding_in_symbols(construction, whole))
        return [LazyFormula("product", 0, lambda name: Form(name, expression))]
    listed = (w for w in (condition.present, condition.absent) if not _indexed(construction, w))

    def build(name: str) -> Form:
        if isinstance(construction, LabelledSets):
            whole, definitions = all_objects(construction, _exponential)
            return Form(name, labelled_product(construction, condition, whole), definitions)
        whole, definitions = _all_partitions(construction)
        return Form(name, product(_unlabelled(construction, condition), whole), definitions)

    return [LazyFormula("product", 30 * sum(map(len, listed)), build)]


def avoiding_in_symbols(construction: Unordered, whole: EulerProduct) -> Expr:
    """Return a product in q-Pochhammer symbols, with (-x; x) where parts may occur only once."""
    return in_symbols(whole, any(kind.cap == 1 for kind in construction.kinds or ()))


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
    return product(
        *(power(_in_power(terms, weight), sign * times) for terms, times in factor.binomials)
    )


def _in_power(terms: Terms, weight: Expr) -> Expr:
    """Return a polynomial with x^weight in place of its variable."""
    return total(product(terms[times], power(x, times * weight)) for times in sorted(terms))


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


def derangement_sum(construction: LabelledSets, condition: Condition) -> LazyFormula[Form]:
    """Return the count as n! times a sum, where all objects have the series 1 / (1 - x).

    An absent weight gives a factor exp(-c x^w), and a required one 1 less that.
    """

    def build(name: str) -> Form:
        rules = [rule for rule in reversed(condition.requirements()) if rule[0]]
        indices = [k] if len(rules) == 1 else [sympy.Symbol(f"k{weight}") for weight, _ in rules]
        room, terms, limits = [n], [], list[tuple[Expr, int, Expr]]()
        for (weight, is_required), index in zip(rules, indices, strict=True):
            rate = sympy.Rational(-construction.pieces(weight), sympy.factorial(weight))
            terms.append(quotient(sympy.Pow(rate, index), sympy.factorial(index)))
            last = sympy.floor(quotient(total(room), sympy.Integer(weight)), evaluate=False)
            limits.insert(0, (index, int(is_required), last if weight > 1 else total(room)))
            room.append(-weight * index)
        inner = sympy.Sum(product(*terms), *limits) if rules else 1
        return Form(name, product((-1) ** len(condition.present), sympy.factorial(n), inner))

    return LazyFormula("alternating-sum", 60 * condition.weight_count, build)


def partition_numbers(construction: Unordered, condition: Condition) -> LazyForms:
    """Return the count under a condition as a signed sum of values p(n - s), if it is one."""
    if not construction.is_ordinary or is_endless(condition.absent):
        return _pentagonal_sum(construction, condition)

    def build(name: str) -> Form:
        least = total_weight(condition.present)
        factor = absent_factor(condition.absent, total_weight(condition.absent) + 1)
        numbers = ((factor[e], sympy.partition(total([n, -least - e]))) for e in sorted(factor))
        return Form(name, total(product(*term) for term in numbers))

    terms = min(power_of_two(len(condition.absent)), total_weight(condition.absent) + 1)
    return [LazyFormula("partition-numbers", 20 * terms, build)]


def _pentagonal_sum(construction: Unordered, condition: Condition) -> LazyForms:
    """Return Euler's sum, where the series is a power of x times (x^d; x^d) / (x; x)."""
    whole = construction.euler_product(condition.absent)
    eta = (whole * EulerProduct({(1, 1): 1})).eta if whole else None
    if not eta or list(eta.values()) != [1] or not construction.has_free_pieces(condition.present):
        return ()
    exponent = descending(min(eta) * k * (3 * k - 1) / 2)
    number = sympy.partition(
        total([n, -total_weight(condition.present), product(-1, exponent)]), evaluate=False
    )
    last = sympy.floor(sympy.sqrt(n), evaluate=False)
    expression = sympy.Sum(product((-1) ** k, number), (k, -last, last))
    return [LazyFormula("partition-numbers", 0, lambda name: Form(name, expression))]
