"""Grouping the factors of a typed term: what a sum sign covers, and what a slash divides by.

A sum sign or a product sign covers the rest of its term, up to the last factor that has its index.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import sympy
from lark import Token

from mexstat.expressions.forms import Expr
from mexstat.expressions.parsing.indices import Index
from mexstat.expressions.parsing.source import Text, refusal, require_known_words
from mexstat.expressions.symbols import Pochhammer, product, x

_BELONGS = "this may belong to the {} before it, so add brackets or *"


@dataclass(frozen=True)
class TypedFactor:
    """A factor, with its place in the text."""

    value: Expr
    start: int
    end: int
    # Its last exponent or subscript, if that has no brackets and so might be meant to go on.
    open_script: Expr | None = None
    # Its marks in their order, from ^ _ and !, with its value before any exponent.
    marks: str = ""
    base: Expr = None
    exponent: Expr = sympy.S.One
    # Whether it is a function that has its argument already.
    is_call: bool = False


@dataclass(frozen=True)
class Operator:
    """A sum sign or a product sign that stands before its term."""

    kind: Expr
    indices: Sequence[Index]
    start: int


@dataclass(frozen=True)
class _JoinedPart:
    """A factor or an operator, after its `joint`: TIMES, OVER, or nothing."""

    joint: str
    sign: int
    part: TypedFactor | Operator


class FactorGrouper:
    """Computes a term's value from its typed factors and the sum or product signs among them."""

    def __init__(self, text: str, bound: Callable[[Operator, Expr], Expr]) -> None:
        self._text, self._bound = text, bound

    def value(self, parts: Sequence[Token | TypedFactor | Operator]) -> Expr:
        """Return the value of a term from its flat parts."""
        items, joint, sign = [], "", 1
        for part in parts:
            if not isinstance(part, Token):
                items.append(_JoinedPart(joint, sign, part))
                joint, sign = "", 1
            elif part.type == "SIGN":
                sign = 1 if part == "+" else -1
            else:
                joint = part.type
        for at in reversed(range(len(items))):
            if isinstance(operator := items[at].part, Operator):
                end = self._end_of_scope(operator, items, at + 1)
                value = self._bound(operator, self._multiplied(items[at + 1 : end]))
                bound = TypedFactor(value, operator.start, _factor(items[end - 1]).end)
                items[at:end] = [replace(items[at], part=bound)]
        return self._multiplied(items)

    def _end_of_scope(self, operator: Operator, items: list[_JoinedPart], start: int) -> int:
        """Return the place after the last factor that an operator covers."""
        places = range(start, len(items))
        symbols = {index.symbol for index in operator.indices}
        having = [at for at in places if _factor(items[at]).value.free_symbols & symbols]
        end = having[-1] + 1 if having else start + 1
        is_infinite = any(i.last == sympy.oo or i.first == -sympy.oo for i in operator.indices)
        # A factor inside an infinite product would make it diverge, and leaves a sum as it is.
        if end == len(items) or is_infinite or issubclass(operator.kind, sympy.Sum):
            return end
        following = _factor(items[end])
        if having and (items[end].joint or following.value.atoms(sympy.Product)):
            return end
        raise refusal(
            self._text,
            following.start,
            "add brackets to show whether this is inside the product before it",
        )

    def _multiplied(self, items: Sequence[_JoinedPart]) -> Expr:
        for before, item in pairwise(items):
            if not item.joint and (doubt := self._ambiguity(before, _factor(item))):
                require_known_words(self._text, _factor(item).start)
                raise refusal(self._text, _factor(item).start, doubt)
        factors = []
        for item in items:
            factor = _factor(item)
            is_divisor = item.joint == "OVER"
            value = self.divided(1, factor.value, factor.start) if is_divisor else factor.value
            factors += [item.sign, value]
        return factors[1] if factors[0] == 1 and len(items) == 1 else product(*factors)

    def _ambiguity(self, before: _JoinedPart, factor: TypedFactor) -> str:
        """Return why two factors with no * between them are ambiguous, or "" if they are not."""
        left, typed = _factor(before), self._text[factor.start : factor.end]
        touches, is_series = left.end == factor.start, left.value.has(x)
        if before.joint == "OVER" and not isinstance(factor.value, sympy.Sum):
            return "this may be above or below the line, so add brackets or *"
        if self._text[left.start : left.end].isdigit() and re.match(r"\d|\\.?frac", typed):
            is_mixed = typed[0].isdigit() or factor.value.is_Number
            return "two numbers meet, so join them or put * between them" if is_mixed else ""
        if "\n" in self._text[left.end : factor.start] and "\\" not in Text.of(self._text).typed:
            return "this line may be a denominator or a factor, so write / or * before it"
        if not touches and re.fullmatch(r"\(\d+\)\s*", self._text[factor.start :]):
            return "this may be the number of an equation, so leave it out, or write * before it"
        if factor.value.has(x):
            return ""
        if touches and (script := left.open_script) is not None:
            is_digits = script.is_Number and left.base.is_Number and typed[0].isalpha()
            return _BELONGS.format("exponent or subscript") if is_series or is_digits else ""
        # Text from a PDF has its exponents and subscripts on the line.
        is_number = typed.isdigit() and (is_series or self._text[left.end - 1] == ")")
        is_letter = touches and (is_series or left.value == -1)
        is_letter |= left.value == x or isinstance(left.value, Pochhammer)
        is_letter = is_letter and re.match(r"[A-Za-z](?![a-z]{2})", typed) is not None
        if (is_number and not left.marks.endswith("^")) or (is_letter and not left.marks):
            return "this may be an exponent or a subscript, so write ^, _ or * before it"
        return ""

    def divided(self, numerator: Expr, denominator: Expr, position: int) -> Expr:
        """Return the quotient, without simplifying it."""
        if denominator == 0:
            raise refusal(self._text, position, "this divides by zero, so leave it out")
        return product(numerator, *map(_reciprocal, sympy.Mul.make_args(denominator)))


def _factor(item: _JoinedPart) -> TypedFactor:
    assert isinstance(item.part, TypedFactor)
    return item.part


def _reciprocal(factor: Expr) -> Expr:
    if factor.is_Rational:
        return 1 / factor
    is_integer_power = factor.is_Pow and factor.exp.is_Integer and factor.exp > 0
    base, times = factor.args if is_integer_power else (factor, 1)
    return sympy.Pow(base, -times, evaluate=False)
