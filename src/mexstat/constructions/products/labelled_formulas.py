"""Formulas for labelled sets, such as set partitions and permutations."""

from collections.abc import Sequence

import sympy
from flint import arb
from sympy import Integer, exp, pi

from mexstat.asymptotics.leading_terms import ExactGrowth, FactorialMultiple, Growth
from mexstat.constructions.piece_series import (
    factors_length,
    piece_term,
    prefers_indexed_product,
    product_over_weights,
    series_of_all_objects,
)
from mexstat.constructions.products.labelled_sets import LabelledSets
from mexstat.constructions.restriction import FiniteAbsenceFormulas
from mexstat.expressions.forms import Expr, Form, NamedValue
from mexstat.expressions.symbols import (
    Saddle,
    descending,
    k,
    n,
    over_range,
    power,
    product,
    quotient,
    total,
    x,
)
from mexstat.model.condition import Condition, total_weight
from mexstat.model.errors import DefinitionError
from mexstat.model.integers import factorial
from mexstat.model.number_sets import is_infinite
from mexstat.protocol.formulas import LazyForms, LazyFormula
from mexstat.runtime.extrapolation import PROBE

# The most weights that each add a nested sum to a closed form.
_MOST_NESTED = 5


class LabelledSetFormulas(FiniteAbsenceFormulas[LabelledSets]):
    """The formulas for the labelled sets that meet a condition."""

    def generating_functions(self) -> LazyForms:
        def build(name: str) -> Form:
            every, definitions = series_of_all_objects(self.finite[0], _bell_series)
            return Form(name, _with_factors(*self.finite, every), definitions)

        return [LazyFormula("product", factors_length(*self.finite), build)]

    def closed_forms(self) -> LazyForms:
        """Return the count as n! times a sum, where all objects have the series 1 / (1 - x).

        An absent weight gives a factor exp(-c x^w), and a required one 1 - exp(-c x^w).
        """
        construction, condition = self.construction, self.condition
        if condition.weight_count > _MOST_NESTED or not counts_permutations(construction):
            return ()

        def build(name: str) -> Form:
            rules = [rule for rule in reversed(condition.requirements()) if rule[0]]
            indices = (
                [k] if len(rules) == 1 else [sympy.Symbol(f"k{weight}") for weight, _ in rules]
            )
            room, terms, limits = [n], [], list[tuple[Expr, int, Expr]]()
            for (weight, is_required), index in zip(rules, indices, strict=True):
                rate = sympy.Rational(-construction.pieces(weight), sympy.factorial(weight))
                terms.append(quotient(sympy.Pow(rate, index), sympy.factorial(index)))
                last = sympy.floor(quotient(total(room), sympy.Integer(weight)), evaluate=False)
                limits.insert(0, (index, int(is_required), last if weight > 1 else total(room)))
                room.append(-weight * index)
            inner = sympy.Sum(product(*terms), *limits) if rules else 1
            return Form(name, product((-1) ** len(condition.present), sympy.factorial(n), inner))

        return [LazyFormula("alternating-sum", 60 * condition.weight_count, build)]

    def leading_term(self) -> Growth | None:
        construction, condition = self.construction, self.condition
        if is_infinite(condition.absent):
            return None
        if count := construction.pieces_per_weight:
            return _saddle_point(construction, count, condition.absent)

        def enclose() -> arb:
            limit = arb(1)
            for weight, required in condition.requirements():
                minus_mean = -arb(construction.pieces(weight)) / factorial(weight)
                limit *= -minus_mean.expm1() if required else minus_mean.exp()
            return limit

        if not counts_permutations(construction):
            return None
        # The series is an entire function over 1 - x, so its value at 1 is the limit.
        return FactorialMultiple(
            _with_factors(construction, condition, Integer(1)).subs(x, 1), enclose
        )


def _bell_series(count: int) -> Expr:
    return exp(total([product(count, exp(x)), -count]), evaluate=False)


def _with_factors(construction: LabelledSets, condition: Condition, series: Expr) -> Expr:
    """Return the given series of all objects times one factor for each weight of the condition."""

    def minus(weight: Expr) -> Expr:
        return product(-1, piece_term(construction, weight))

    def required(weight: Expr) -> Expr:
        return total([1, product(-1, sympy.exp(minus(weight), evaluate=False))])

    if prefers_indexed_product(construction, condition.absent):
        exponent = [over_range(sympy.Sum, condition.absent, minus)]
    else:
        exponent = [minus(sympy.Integer(weight)) for weight in condition.absent]
    if isinstance(series, sympy.exp):
        series, exponent = sympy.Integer(1), [*sympy.Add.make_args(series.args[0]), *exponent]
    absent = sympy.exp(total(exponent), evaluate=False) if exponent else 1
    return product(absent, product_over_weights(construction, condition.present, required), series)


def _saddle_point(construction: LabelledSets, count: int, absent: Sequence[int]) -> Growth:
    """Return Hayman's estimate for G_T. A large object almost surely has the required weights."""
    r = sympy.Symbol("r")

    def taken(moment: int) -> list[Expr]:
        return [product(-(w**moment), piece_term(construction, w, r)) for w in absent]

    f = total([product(count, exp(r)), -count, *taken(0)])
    mean = total([product(count, r, exp(r)), *taken(1)])
    variance = total([product(count, r, total([r, 1]), exp(r)), *taken(2)])
    denominator = product(power(r, n), power(product(2, pi, variance), sympy.S.Half))
    term = quotient(product(sympy.factorial(n), exp(f, evaluate=False)), denominator)
    # The largest weight in which two sets differ makes the one that has it the rarer.
    order = (*(-weight for weight in reversed(absent)), 0)
    return ExactGrowth(term, 1, order, (NamedValue(r, Saddle(mean), "the positive root"),))


def counts_permutations(construction: LabelledSets) -> bool:
    """Whether the series of all objects is 1/(1 - x), as for permutations."""
    if construction.closed_series is None:
        return False
    value = sympy.sympify(construction.closed_series(x), strict=True)
    if not (value.is_rational_function(x) and sympy.cancel(value * (1 - x)) == 1):
        return False
    for size, count in enumerate(construction.totals(PROBE)):
        if count != factorial(size):
            raise DefinitionError(
                "The formula given as series= disagrees with the number of objects of size "
                f"{size}; correct it, or leave out series=."
            )
    return True


class GraphFormulas(LabelledSetFormulas):
    """The formulas for graphs. Almost all have the required components and one giant component."""

    def leading_term(self) -> Growth | None:
        if is_infinite(self.condition.absent):
            return None
        present, taken = self.condition.present, total_weight(self.condition.present)
        ways = (sympy.Rational(self.construction.pieces(w), int(factorial(w))) for w in present)
        edges = sympy.Pow(2, descending((n - taken) * (n - taken - 1) / 2))
        return ExactGrowth(product(power(n, taken), edges), sympy.Mul(*ways), (-taken,))
