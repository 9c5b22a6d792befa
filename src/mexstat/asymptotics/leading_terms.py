"""The shapes of a leading term, and the leading term of a sum."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self

import sympy
from flint import arb

from mexstat.asymptotics.certified import refine_until, rounded_digits
from mexstat.expressions.forms import Expr, Form, LeadingTerm, NamedValue
from mexstat.expressions.symbols import n, power, product, total

NAME = "leading-term"
_C, _G = sympy.symbols("c g")


@dataclass(frozen=True, kw_only=True)
class Growth(ABC):
    """A leading asymptotic term whose constants are not rounded yet."""

    # The limit of the proportion of all objects, if it is a known fraction.
    limit: Fraction | None = None
    # It holds for the sizes n = residue (mod period), and the other counts are 0.
    period: int = 1
    residue: int = 0
    # What it rests on that was not checked, to follow 'because'.
    assumption: str = ""

    @abstractmethod
    def rounded(self, digits: int) -> LeadingTerm:
        """Return the term with its constants rounded to `digits` significant digits."""

    @abstractmethod
    def compare_growth(self, other: Self) -> int | None:
        """Return 1 if it grows faster than `other`, 0 if alike, -1 if slower; None if unknown."""

    @abstractmethod
    def linear_combination(self, terms: Sequence[tuple[int, Self]]) -> Self | None:
        """Return a linear combination of terms of equal growth, or None unless it is positive."""

    def _term(self, expression: Expr, *definitions: NamedValue, **digits: Any) -> LeadingTerm:
        known = {"limit": self.limit, "period": self.period, "residue": self.residue}
        return LeadingTerm(Form(NAME, expression, definitions), **{**known, **digits})


@dataclass(frozen=True)
class ExactGrowth(Growth):
    """A leading term with an exact constant. The larger its `order`, the faster it grows."""

    shape: Expr
    constant: Expr
    order: tuple[Any, ...]
    definitions: tuple[NamedValue, ...] = ()

    def rounded(self, digits: int) -> LeadingTerm:
        return self._term(product(self.constant, self.shape), *self.definitions)

    def compare_growth(self, other: Self) -> int:
        return 0 if self.order == other.order else 1 if self.order > other.order else -1

    def linear_combination(self, terms: Sequence[tuple[int, Self]]) -> Self | None:
        constant = sympy.sympify(sum(times * term.constant for times, term in terms))
        return replace(self, constant=constant) if constant.is_positive else None


@dataclass(frozen=True)
class Exponential(Growth):
    """The term c g^n n^exponent. If `exponent` is None, the term is c g^n n!."""

    # Gives c and g at Arb's current precision.
    enclose: Callable[[], Sequence[arb]]
    exponent: str | None
    # An integer g, or else a value that is the same only for terms with the same g.
    source: Hashable

    def rounded(self, digits: int) -> LeadingTerm:
        constant, rate = rounded_digits(self.enclose, digits)
        rate = str(self.source) if isinstance(self.source, int) else rate
        rest = power(n, sympy.Rational(self.exponent)) if self.exponent else sympy.factorial(n)
        values = NamedValue(_C, _decimal(constant)), NamedValue(_G, _decimal(rate))
        term = product(_C, power(_G, n), rest)
        return self._term(term, *values, constant=constant, growth=rate, exponent=self.exponent)

    def compare_growth(self, other: Self) -> int | None:
        if (self.source, self.exponent) == (other.source, other.exponent):
            return 0
        return refine_until(lambda: self.enclose()[1] - other.enclose()[1])

    def linear_combination(self, terms: Sequence[tuple[int, Self]]) -> Self | None:
        def enclose() -> Sequence[arb]:
            balls = [(times, term.enclose()) for times, term in terms]
            return sum((times * ball[0] for times, ball in balls), arb()), balls[0][1][1]

        return replace(self, enclose=enclose) if refine_until(lambda: enclose()[0]) == 1 else None


@dataclass(frozen=True)
class FactorialMultiple(Growth):
    """The term c n!. The constant c has an exact `formula`, and is a limiting probability."""

    formula: Expr
    enclose: Callable[[], arb]
    is_probability: bool = True

    def rounded(self, digits: int) -> LeadingTerm:
        (probability,) = rounded_digits(lambda: [self.enclose()], digits)
        term = product(_C, sympy.factorial(n))
        return self._term(
            term, NamedValue(_C, self.formula), limit=probability if self.is_probability else None
        )

    def compare_growth(self, other: Self) -> int:
        return 0

    def linear_combination(self, terms: Sequence[tuple[int, Self]]) -> Self | None:
        def enclose() -> arb:
            return sum((times * term.enclose() for times, term in terms), arb())

        formula = total(product(times, term.formula) for times, term in terms)
        combined = replace(
            self, formula=formula, enclose=enclose, is_probability=_are_counts(terms)
        )
        return combined if refine_until(enclose) == 1 else None


def _are_counts(terms: Sequence[tuple[int, Growth]]) -> bool:
    return all(times == 1 for times, _ in terms)


def sum_growth(terms: Sequence[tuple[int, Growth]]) -> Growth | None:
    """Return the leading term of a linear combination; None if unknown, or if it cancels."""
    if len(terms) == 1 and _are_counts(terms):
        return terms[0][1]
    if len({(type(term), term.period, term.residue) for _, term in terms}) != 1:
        return None
    largest = [terms[0]]
    for times, term in terms[1:]:
        if (sign := term.compare_growth(largest[0][1])) is None:
            return None
        if sign > 0:
            largest = [(times, term)]
        elif sign == 0:
            largest.append((times, term))
    limits = [term.limit for _, term in largest if term.limit]
    limit = sum(limits, Fraction()) if len(limits) == len(largest) and _are_counts(terms) else None
    combined = largest[0][1].linear_combination(largest)
    return combined and replace(combined, limit=limit)


def _decimal(text: str) -> Expr:
    return sympy.Integer(text) if text.isdigit() else sympy.Float(text, "")
