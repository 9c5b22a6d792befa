"""The leading term of the counts, and how well it does at sizes that we can count."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from operator import mul

import sympy
from flint import arb, fmpq
from sympy import Float, Integer, Rational, exp, pi, sqrt

from mexstat.constructions.inversions.counting import Inversions
from mexstat.constructions.levels.counting import Levels
from mexstat.constructions.piece_series import piece_term, status_of
from mexstat.constructions.products.labelled_sets import LabelledSetOf
from mexstat.constructions.products.multisets import MultisetOf
from mexstat.constructions.products.series import labelled_product
from mexstat.constructions.words import growth
from mexstat.constructions.words.sequences import SequenceOf
from mexstat.constructions.words.trees import TreeOf
from mexstat.engine.planning import largest
from mexstat.engine.problem import MOST_LISTED, Problem
from mexstat.formulas.certified import certified
from mexstat.formulas.results import DERIVED, Asymptotics, Definition, Expr, Form
from mexstat.formulas.symbols import Saddle, n, power, product, quotient, self_contained, total, x
from mexstat.model.errors import DefinitionError, InputError, TooLargeError, UnsupportedError
from mexstat.model.integers import balanced, factorial, round_down, whole_number
from mexstat.protocol.construction import PROBE

MOST_DIGITS = 4000
_RATIO_DIGITS = 30
_NAME = "leading-term"


def asymptotics(problem: Problem, digits: int | None) -> Asymptotics:
    wanted = 20 if digits is None else whole_number(digits, "The number of digits", least=1)
    if wanted > MOST_DIGITS:
        raise TooLargeError(f"At most {MOST_DIGITS} digits are given; lower digits=.")
    if problem.is_void:
        raise UnsupportedError(
            f"There are no {problem.question} beyond size 0, so nothing grows; change the weights."
        )
    if problem.construction.exponential and problem.condition.largest > MOST_LISTED:
        raise TooLargeError(
            f"This term is given for weights up to {MOST_LISTED}; name smaller ones."
        )
    at_digits = _leading_term(problem)
    result = at_digits(wanted)
    if digits is not None and not (result.constant or result.limit):
        raise InputError("This leading term is exact and has no digits to set; leave out digits=.")
    precise = result if wanted >= _RATIO_DIGITS else at_digits(_RATIO_DIGITS)
    return replace(result, ratios=_ratios(problem, precise))


def _leading_term(problem: Problem) -> Callable[[int], Asymptotics]:
    absent = problem.condition.absent

    def exact(term: Expr, *definitions: Definition) -> Callable[[int], Asymptotics]:
        return lambda _: Asymptotics(problem.question, DERIVED, Form(_NAME, term, definitions))

    match problem.construction:
        case SequenceOf() as construction:
            found = growth.of_sequences(construction, problem)
            return lambda digits: _exponential(problem, found, digits)
        case TreeOf() as construction:
            found = growth.of_trees(construction, problem)
            return lambda digits: _exponential(problem, found, digits)
        case Levels():
            share = growth.limiting_share(problem.condition, problem.force)
            return lambda digits: _catalan_share(problem, share, digits)
        case MultisetOf(pieces_per_weight=1):
            return exact(_hardy_ramanujan(absent))
        case Inversions():
            # Requiring a value changes the count by a factor that tends to 1.
            choices = balanced(mul, (value - drop for drop, value in enumerate(absent)), 1)
            return exact(product(choices, sympy.factorial(total([n, -len(absent)]))))
        case LabelledSetOf(pieces_per_weight=int(count)) as construction if count:
            return exact(*_saddle_point(construction, count, absent))
        case LabelledSetOf() as construction if is_all_orders(construction):
            return lambda digits: _factorial_share(problem, construction, digits)
    raise problem.unsupported("asymptotics", "compare its counts at growing sizes")


def _exponential(problem: Problem, found: growth.Growth, digits: int) -> Asymptotics:
    constant, rate = certified(found.enclose, digits)
    return replace(
        _three_numbers(problem, constant, rate, found.exponent),
        period=found.period,
        residue=found.residue,
    )


def _three_numbers(problem: Problem, constant: str, rate: str, exponent: str) -> Asymptotics:
    c, g = sympy.symbols("c g")
    term = product(c, power(g, n), power(n, Rational(exponent)))
    values = Definition(c, _decimal(constant)), Definition(g, _decimal(rate))
    status = status_of(problem.construction)
    return Asymptotics(
        problem.question, status, Form(_NAME, term, values), constant, rate, exponent
    )


def _decimal(text: str) -> Expr:
    return Integer(text) if text.isdigit() else Float(text, "")


def _catalan_share(problem: Problem, share: fmpq, digits: int) -> Asymptotics:
    (constant,) = certified(lambda: [arb(share) / arb.pi().sqrt()], digits)
    limit = Fraction(int(share.numerator), int(share.denominator))
    return replace(_three_numbers(problem, constant, "4", "-1.5"), limit=limit)


def _hardy_ramanujan(absent: Sequence[int]) -> Expr:
    """Each factor 1 - x^t multiplies p(n) by t pi / sqrt(6n); a required part only shifts n."""
    constant = math.prod(absent) * (pi / sqrt(6)) ** len(absent) / (4 * sqrt(3))
    rate = exp(product(pi, power(2 * n / 3, sympy.S.Half)), evaluate=False)
    return quotient(product(constant, rate), power(n, 1 + Rational(len(absent), 2)))


def _saddle_point(
    construction: LabelledSetOf, count: int, absent: Sequence[int]
) -> tuple[Expr, Definition]:
    """Hayman's estimate for G_T = exp(f). The required weights are almost surely there."""
    r = sympy.Symbol("r")

    def taken(moment: int) -> list[Expr]:
        return [product(-(w**moment), piece_term(construction, w, r)) for w in absent]

    f = total([product(count, exp(r)), -count, *taken(0)])
    mean = total([product(count, r, exp(r)), *taken(1)])
    variance = total([product(count, r, total([r, 1]), exp(r)), *taken(2)])
    below = product(power(r, n), power(product(2, pi, variance), sympy.S.Half))
    term = quotient(product(sympy.factorial(n), exp(f, evaluate=False)), below)
    return term, Definition(r, Saddle(mean), "the positive root")


def is_all_orders(construction: LabelledSetOf) -> bool:
    """Whether its definition gives the series 1/(1 - x), and the first totals bear that out."""
    if construction.closed_series is None:
        return False
    value = sympy.sympify(construction.closed_series(x), strict=True)
    if not (value.is_rational_function(x) and sympy.cancel(value * (1 - x)) == 1):
        return False
    for size, count in enumerate(construction.totals(PROBE)):
        if count != factorial(size):
            raise DefinitionError(
                f"series= differs from the count at size {size}; mend it or leave it out."
            )
    return True


def _factorial_share(problem: Problem, construction: LabelledSetOf, digits: int) -> Asymptotics:
    """The series is an entire function over 1 - x, so the share tends to its value at 1."""
    condition = problem.condition

    def enclose() -> Sequence[arb]:
        share = arb(1)
        for weight, required in condition.rules():
            minus_mean = -arb(construction.pieces(weight)) / factorial(weight)
            share *= -minus_mean.expm1() if required else minus_mean.exp()
        return [share]

    (limit,) = certified(enclose, digits)
    c = sympy.Symbol("c")
    exact = Definition(c, labelled_product(construction, condition, Integer(1)).subs(x, 1))
    term = Form(_NAME, product(c, sympy.factorial(n)), (exact,))
    return Asymptotics(problem.question, DERIVED, term, limit=limit)


def _ratios(problem: Problem, result: Asymptotics) -> tuple[tuple[int, str], ...]:
    ratios = []
    for size in _trial_sizes(problem):
        size += (result.residue - size) % result.period
        if count := problem.counts(range(size, size + 1))[0]:
            ratio = _estimate(result.term, size) / Integer(count)
            ratios.append((size, str(Float(ratio, 7))))
    return tuple(dict(ratios).items())


def _trial_sizes(problem: Problem) -> list[int]:
    """Three round sizes, as large as a second or so of counting allows."""
    least = max(problem.least_size, 1)
    limit = 10 ** (len(str(least + problem.condition.largest)) + 3)

    def reach(seconds: float) -> int:
        return largest(lambda size: problem.can_count(range(size, size + 1), seconds), limit)

    top = next((size for size in map(reach, (1, 20)) if size >= least + 10), None)
    if top is None:
        return []
    if top > 100 * least:
        return [round_down(top, 1) // part for part in (100, 10, 1)]
    sizes = (least + (top - least) // part for part in (9, 3, 1))
    return [round_down(size, 1) if size > 4 * least else size for size in sizes]


def _estimate(term: Form, size: int) -> Expr:
    values = {n: Float(size, _RATIO_DIGITS)}
    for definition in term.definitions:
        if isinstance(definition.value, Saddle):
            # The term is stationary at the saddle, so a root good to a few digits is plenty.
            gap, root = definition.value.args[0] - size, definition.symbol
            high = next(2**e for e in itertools.count() if gap.subs(root, Float(2**e)) > 0)
            found = sympy.nsolve(gap, root, (0, high), solver="bisect", verify=False)
            values[root] = Float(found, _RATIO_DIGITS)
    return self_contained(term).xreplace(values).evalf(_RATIO_DIGITS)
