"""Congruences and product forms, read off the counts. Nothing here is proved."""

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq_poly

from mexstat.engine.problem import Problem
from mexstat.formulas import congruences as search
from mexstat.formulas.results import OBSERVED, Congruences, ProductForm
from mexstat.model.errors import InputError, UnsupportedError
from mexstat.model.integers import whole_number
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import require
from mexstat.series.dense import inverse

_USUAL_STEP = 250
# A period must recur so often, and predict so many exponents.
_REPEATS, _PREDICTED = 3, 8


def _terms(problem: Problem, sizes: range) -> tuple[int, Sequence[int]]:
    """The first size that counts, and the terms from there."""
    counts = problem.counts(sizes)
    if problem.question.subject.modulus:
        zeros = max(problem.least_size - sizes.start, 0)
    else:
        zeros = next((at for at, count in enumerate(counts) if count), len(counts))
    if zeros >= len(counts):
        raise UnsupportedError(
            f"The {problem.question.quantity()} is 0 at each of these sizes; raise the size."
        )
    return sizes.start + zeros, list(counts)[zeros:]


def congruences(problem: Problem, sizes: range, max_step: int | None) -> Congruences:
    most = _USUAL_STEP if max_step is None else whole_number(max_step, "The largest step", least=1)
    most = min(most, len(sizes) // search.FEWEST_TERMS)
    require(Cost(most**2 * 5e-6, most**2 * 150), "So many progressions", "lower max_step=")
    first, terms = _terms(problem, sizes)
    if not (most := min(most, len(terms) // search.FEWEST_TERMS)):
        raise InputError(f"A congruence takes {search.FEWEST_TERMS} terms or more; raise the size.")
    found = search.congruences(terms, first, problem.question.subject.modulus or 0, most)
    return Congruences(problem.question, OBSERVED, sizes, most, tuple(found))


def product(problem: Problem, sizes: range) -> ProductForm:
    if problem.question.subject.modulus:
        raise InputError(
            "Residues do not determine the exponents of a product; leave out modulus=."
        )
    shift, terms = _terms(problem, sizes)
    # Unless the series is a fine product, its exponents grow exponentially.
    trial = _exponents(terms[:200])
    bits = max((e.numerator.bit_length() + e.denominator.bit_length() for e in trial), default=0)
    bits = bits * len(terms) // (len(trial) + 1) if bits > 40 else bits + terms[-1].bit_length()
    work = cost.series_product(len(terms), bits) * 5 + cost.storage(3 * len(terms), bits)
    require(work, "These exponents", "ask for a smaller size, or pass force=True")
    exponents = _exponents(terms)
    periods = range(1, min(len(exponents) // _REPEATS, len(exponents) - _PREDICTED) + 1)
    starts = (
        p for p in periods if exponents[p : p + 20] == exponents[: min(20, len(exponents) - p)]
    )
    period = next((p for p in starts if exponents[p:] == exponents[:-p]), None)
    return ProductForm(problem.question, OBSERVED, sizes, terms[0], shift, exponents, period)


def _exponents(terms: Sequence[int]) -> tuple[int | Fraction, ...]:
    """The coefficient of q^n in q f'/f is minus the sum of d e_d over the divisors d of n."""
    series, length = fmpq_poly(list(terms)) / terms[0], len(terms)
    slope = series.derivative().mul_low(inverse(series, length), length - 1).left_shift(1)
    above, below = slope.numer(), int(slope.denom())
    sums = [-int(above[n]) for n in range(length)]
    for d in range(1, length // 2 + 1):
        for multiple in range(2 * d, length, d):
            sums[multiple] -= sums[d]
    exponents = (Fraction(sums[n], n * below) for n in range(1, length))
    return tuple(e.numerator if e.denominator == 1 else e for e in exponents)
