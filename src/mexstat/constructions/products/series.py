"""Generating functions of multisets, sets and labelled sets: a factor for each weight."""

from collections.abc import Callable, Sequence

import sympy

from mexstat.constructions.piece_series import all_objects, piece_count, piece_term
from mexstat.constructions.products.labelled_sets import LabelledSets
from mexstat.constructions.products.multisets import Multisets, Unordered, absent_factor
from mexstat.formulas.forms import Expr, Form
from mexstat.formulas.symbols import is_long_range, k, n, over, polynomial, power, product, total, x
from mexstat.model.condition import Condition, total_weight
from mexstat.protocol.construction import LazyForms, LazyFormula
from mexstat.runtime.cost import power_of_two

Product = Unordered | LabelledSets


def lazy_forms(construction: Product, condition: Condition) -> LazyForms:
    """Return the generating function: the factors of the condition times the series of
    all objects.
    """
    listed = (w for w in (condition.present, condition.absent) if not _indexed(construction, w))

    def closed(count: int) -> Expr:
        if isinstance(construction, LabelledSets):
            return sympy.exp(total([product(count, sympy.exp(x)), -count]), evaluate=False)
        sign = construction.sign
        return sympy.Product(power(total([1, sign * x**k]), sign * count), (k, 1, sympy.oo))

    def build(name: str) -> Form:
        whole, definitions = all_objects(construction, closed)
        if isinstance(construction, LabelledSets):
            return Form(name, labelled_product(construction, condition, whole), definitions)
        return Form(name, product(_unlabelled(construction, condition), whole), definitions)

    return [LazyFormula("product", 30 * sum(map(len, listed)), build)]


def _indexed(construction: Product, weights: Sequence[int]) -> bool:
    return is_long_range(weights) and construction.pieces_per_weight is not None


def _each(construction: Product, weights: Sequence[int], factor: Callable[[Expr], Expr]) -> Expr:
    if _indexed(construction, weights):
        return over(sympy.Product, weights, factor)
    return product(*(factor(sympy.Integer(weight)) for weight in weights))


def _unlabelled(construction: Unordered, condition: Condition) -> Expr:
    def binomial(weight: Expr) -> Expr:
        return total([1, product(construction.sign, power(x, weight))])

    def without(weight: Expr) -> Expr:
        return power(binomial(weight), -construction.sign * piece_count(construction, weight))

    def required(weight: Expr) -> Expr:
        if piece_count(construction, weight) != 1:
            return total([1, product(-1, without(weight))])
        return product(power(x, weight), without(weight) if construction.sign > 0 else 1)

    absent = _each(construction, condition.absent, without)
    if construction.pieces_per_weight != 1:
        return product(_each(construction, condition.present, required), absent)
    least = total_weight(condition.present)
    if not isinstance(construction, Multisets):
        return product(power(x, least), _each(construction, condition.present, without), absent)
    if len(condition.absent) == 1:
        return polynomial({least: 1, least + condition.absent[0]: -1})
    return product(power(x, least), absent)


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
