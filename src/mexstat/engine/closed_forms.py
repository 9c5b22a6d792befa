"""Closed forms for the count of size n."""

import math
from collections.abc import Sequence

import sympy
from sympy import Integer, Sum, binomial, floor

from mexstat.constructions.inversions.counting import Inversions
from mexstat.constructions.products.multisets import MultisetOf, absent_factor
from mexstat.constructions.words.sequences import SequenceOf
from mexstat.constructions.words.trees import TreeOf
from mexstat.engine.checking import Recipe, checked, chosen_forms, mismatch
from mexstat.engine.problem import Problem
from mexstat.formulas.evaluation import value_at
from mexstat.formulas.multinomial import MultinomialSum
from mexstat.formulas.results import DERIVED, Check, ClosedForm, Expr, Form
from mexstat.formulas.symbols import Stirling, k, n, power, product, quotient, total
from mexstat.model.condition import Condition, total_weight
from mexstat.protocol.inclusion_exclusion import Forbidden, signed_terms
from mexstat.runtime.cost import Cost, factorial_bits, power_of_two

_TERMS_CHECKED = 18


def closed_form(problem: Problem, form: str | None) -> ClosedForm:
    def build(problem: Problem) -> tuple[Form, ...]:
        return chosen_forms(_recipes(problem), form, problem)

    forms, check = checked(problem, _TERMS_CHECKED, build, _compare, _first_checked)
    start = _holds_from(problem)
    earlier = range(problem.least_size, start)
    counts = zip(earlier, problem.counts(earlier) if earlier else (), strict=True)
    exceptions = tuple((size, count) for size, count in counts if count)
    return ClosedForm(problem.question, DERIVED, forms, check, start, exceptions)


def _holds_from(problem: Problem) -> int:
    construction, condition = problem.construction, problem.condition
    if isinstance(construction, Inversions):
        return max(condition.largest, min(condition.weight_count, 1))
    return int(isinstance(construction, TreeOf) and not problem.is_impossible)


def _first_checked(problem: Problem) -> int:
    # Where it costs little, start at once, so that the zeros and the first size are checked too.
    start, least = _holds_from(problem), problem.least_size
    return start if least - start < 4 else least


def _compare(form: Form, problem: Problem, check: Check) -> int:
    for size, count in enumerate(check.counts, start=check.first_size):
        if value_at(form.expression, size) != count:
            raise mismatch(form, problem, size)
    return len(check.counts)


def _recipes(problem: Problem) -> Sequence[Recipe]:
    construction, condition = problem.construction, problem.condition
    is_tree = isinstance(construction, TreeOf)
    if problem.is_void:
        return [Recipe("zero", 1, lambda name: Form(name, Integer(0)))]
    match construction:
        case Inversions():
            return _inversions(condition)
        case MultisetOf(pieces_per_weight=1):
            return [_partition_numbers(condition)]
        case SequenceOf(pieces_per_weight=1) | TreeOf(pieces_per_weight=1, by_edges=False):
            present = condition.present[1:] if 0 in condition.present else condition.present

            def build(name: str) -> Form:
                weights = sympy.Tuple(*present), sympy.Tuple(*condition.absent)
                return Form(name, MultinomialSum(*weights, Integer(is_tree)))

            binomials = _binomial_sums(Condition(present, condition.absent)) if is_tree else []
            return [*binomials, Recipe("multinomial", 50 * condition.weight_count, build)]
    raise problem.unsupported("closed form", "try the generating function or a recurrence")


def _partition_numbers(condition: Condition) -> Recipe:
    def build(name: str) -> Form:
        least = total_weight(condition.present)
        factor = absent_factor(condition.absent, total_weight(condition.absent) + 1)
        numbers = ((factor[e], sympy.partition(total([n, -least - e]))) for e in sorted(factor))
        return Form(name, total(product(*term) for term in numbers))

    terms = min(power_of_two(len(condition.absent)), total_weight(condition.absent) + 1)
    return Recipe("partition-numbers", 20 * terms, build)


def _factorial(shift: int) -> Expr:
    return sympy.factorial(total([n, -shift]), evaluate=False)


def _inversions(condition: Condition) -> list[Recipe]:
    def factorials(name: str) -> Form:
        # Forbidding t after d smaller values turns (n - d)! into (t - d) (n - d - 1)!.
        multipliers = [1]
        for value, required in condition.rules():
            avoiding = [0, *((value - drop) * old for drop, old in enumerate(multipliers))]
            every = zip([*multipliers, 0], avoiding, strict=True)
            multipliers = [old - new for old, new in every] if required else avoiding
        return Form(name, total(product(m, _factorial(d)) for d, m in enumerate(multipliers)))

    mex, count = condition.largest, condition.weight_count
    digits = count * math.log10(mex + 2) + 200
    # The counts below the largest weight are listed with the formula.
    listed = max(min(mex, 1e18) - max(condition.present[-1:], default=0), 0)
    length = count * digits + listed * factorial_bits(min(mex, 10**18)) / 6 * (listed > 1)
    expanded = Recipe("factorials", length, factorials, shown=count <= 30)
    below = condition.present[1:] if 0 in condition.present else condition.present
    if not (len(condition.absent) == 1 and condition.absent[0] == mex == len(below) + 1):
        return [expanded]

    def two_term(name: str) -> Form:
        powers = [power(total([n, shift - mex]), mex) for shift in (1, 0)]
        difference = total([powers[0], product(-1, powers[1])]) if mex > 1 else 1
        return Form(name, product(_factorial(mex), difference))

    def stirling(name: str) -> Form:
        blocks = total([mex + 1, -k])
        free = sympy.factorial(total([n, -k]))
        term = product((-1) ** (k + 1), blocks, Stirling(mex, blocks), free)
        return Form(name, Sum(term, (k, 1, mex)))

    return [
        Recipe("two-term", 50, two_term),
        Recipe("stirling", 80, stirling, mex <= 100, Cost(min(mex, 1e18) ** 3 * 1e-7)),
        expanded,
    ]


def _binomial_sums(condition: Condition) -> list[Recipe]:
    """One sum for each G_T, where every T is a single weight or the weights 1..t."""
    if len(condition.present) > 2 or not all(
        map(_has_sum, (t for _, t in signed_terms(condition)))
    ):
        return []

    def build(name: str) -> Form:
        sums = (product(sign, _trees_times_size(t)) for sign, t in signed_terms(condition))
        return Form(name, quotient(total(sums), n))

    return [Recipe("binomial", 400, build)]


def _has_sum(forbidden: Forbidden) -> bool:
    return len(forbidden) <= 1 or forbidden[-1] == len(forbidden)


def _trees_times_size(forbidden: Forbidden) -> Expr:
    """[t^(n-1)] phi^n. The lower index n - 1 - ... keeps the term k = 0 right at n = 1."""
    if not forbidden:
        return binomial(2 * n - 2, n - 1)
    top = forbidden[-1]
    if len(forbidden) == 1:
        sign, upper, stride = (-1) ** k, total([2 * n, -2, -(top + 1) * k]), top
    else:
        sign, upper, stride = 1, total([n, -2, -top * k]), top + 1
    term = product(sign, binomial(n, k), binomial(upper, total([n, -1, -stride * k])))
    last = total([n, -1])
    return Sum(
        term, (k, 0, floor(quotient(last, Integer(stride)), evaluate=False) if stride > 1 else last)
    )
