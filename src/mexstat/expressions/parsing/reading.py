"""The meaning of a typed series: its parse tree as a formula in x, built as it was written.

The text is never evaluated. Where two readers would understand it differently, it is refused.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, cast

import sympy
from lark import Token, Transformer, Tree, v_args
from lark.exceptions import VisitError
from lark.tree import Meta

from mexstat.expressions.evaluation import as_rational, number
from mexstat.expressions.forms import Expr
from mexstat.expressions.parsing import indices
from mexstat.expressions.parsing.definitions import Definitions, arity_text
from mexstat.expressions.parsing.factors import FactorGrouper, Operator, TypedFactor
from mexstat.expressions.parsing.fractional_powers import FractionalPowerError, split_power
from mexstat.expressions.parsing.functions import COUNT, FUNCTIONS, NUMBER, POWER, ZERO
from mexstat.expressions.parsing.indices import Index, LimitsError, Span
from mexstat.expressions.parsing.source import (
    Text,
    parse_tree,
    refusal,
    require_known_words,
    unknown_word,
)
from mexstat.expressions.symbols import (
    Pochhammer,
    TypedProduct,
    TypedSum,
    at_argument,
    product,
    total,
    x,
)
from mexstat.model.errors import InputError

MOST_DIGITS, HIGHEST_POWER_OF_Q, HIGHEST_POWER, DEEPEST_SUMS = 1000, 10**9, 10**4, 4
_MOST_SCRIPTS = 3
_TOO_LONG, _SHORTER = 10**MOST_DIGITS, f"keep a number within {MOST_DIGITS:,} digits"
_ETA = sympy.Symbol("f")
_INTEGER_POWERS = "a power series has only integer powers of q"

# Gives the series that the text inside gf(...) asks for.
Requested = Callable[[str], Expr]


class NonIntegerPowerError(InputError):
    """A typed series has a fractional power of its variable."""


class _Pochhammers(NamedTuple):
    """The q-Pochhammer symbols (a, b, ...; ratio), before their subscript is known."""

    firsts: Sequence[Expr]
    ratio: Expr


class _Script(NamedTuple):
    """A superscript, a subscript or a factorial sign. It is bare if typed without brackets."""

    mark: str
    value: Expr
    start: int
    is_bare: bool = False
    # The sign before the value, which applies after any further exponent.
    sign: int = 1

    @property
    def signed(self) -> Expr:
        return self.value if self.sign > 0 else _negative(self.value)


class ParsedSeries(NamedTuple):
    """A parsed series: x^fraction times `expression`, and the letter that was typed for x."""

    expression: Expr
    variable: str
    fraction: Expr
    # The error for a caller that cannot take the fraction.
    refusal: InputError


@v_args(meta=True)
class _FormulaBuilder(Transformer[Token, Expr]):
    """Builds a formula from a parse tree, with one method for each rule of the grammar."""

    def __init__(self, text: Text, requested: Requested | None, variables: str) -> None:
        super().__init__()
        self._requested, self._variables = requested, variables
        self._text, self._terms = text, FactorGrouper(text, self._sum_or_product)
        self._variable, self._first_fraction = "", len(text)
        self._names: list[Token] = []
        self._defined = Definitions(text, variables, self._finite_value_of)

    def _refusal(self, position: int | None, cause: str) -> InputError:
        return refusal(self._text, position or 0, cause)

    def parsed_series(self, tree: Tree[Any]) -> ParsedSeries:
        """Return the meaning of the whole text."""
        series, *definitions = cast(list[Any], tree.children)
        for definition in definitions:
            self._defined.add(*definition.children)
        value = self._finite_value_of(series)
        free = {str(symbol) for symbol in value.free_symbols - {x}}
        for letter in (letter for letter in self._names if letter in free):
            if re.fullmatch(r"[qx]\d+", letter):
                cause = f"write {letter[0]}^{letter[1:]} or {letter[1:]}{letter[0]}"
                raise self._refusal(letter.start_pos, cause)
            raise unknown_word(self._text, letter.start_pos or 0)
        if free:
            raise self._refusal(
                0,
                f"a limit uses the index {min(free)} outside the sum or product that defines it, "
                "so put that one outermost",
            )
        error = NonIntegerPowerError(*self._refusal(self._first_fraction, _INTEGER_POWERS).args)
        try:
            fraction, value = split_power(value)
        except FractionalPowerError:
            return ParsedSeries(value, "", sympy.nan, error)
        return ParsedSeries(value, self._variable or "q", fraction, error)

    def _finite_value_of(self, tree: Tree[Token]) -> Expr:
        return self._finite(self.transform(tree), tree.meta.start_pos)

    def sum(self, meta: Meta, parts: list[Any]) -> Expr:
        terms, is_negative = [], False
        for part in parts:
            if isinstance(part, Token):
                is_negative ^= part != "+"
            else:
                terms.append(_negative(part) if is_negative else part)
                is_negative = False
        if len(terms) > 1:
            terms = [self._finite(term, meta.start_pos) for term in terms]
        is_number = all(term.is_Rational for term in terms)
        return self._require_short(sympy.Add(*terms), meta.start_pos) if is_number else total(terms)

    def term(self, meta: Meta, parts: list[Any]) -> Expr:
        for part in parts if len(parts) > 1 else ():
            if isinstance(part, TypedFactor):
                self._finite(part.value, part.start)
        items: list[Any] = []
        for part in parts:
            if (
                items
                and isinstance(items[-1], TypedFactor)
                and (call := self._as_series_call(items[-1], part))
            ):
                items[-1] = call
            else:
                items.append(part)
        return self._require_short(self._terms.value(items), meta.start_pos)

    def _as_series_call(
        self, left: TypedFactor, right: Token | TypedFactor | Operator
    ) -> TypedFactor | None:
        """Return left(right) if `left` names a series, as in f1(q^2); None if they are factors."""
        name = re.match(r"f(?![a-z])|[A-DF-Z]\d*(?![a-z])", self._text[left.start : left.end])
        if not (name and isinstance(right, TypedFactor) and left.value.has(x)) or left.is_call:
            return None
        opening = re.match(r"\[|(\{\s*(\\left)?)?\(", self._text[right.start : right.end])
        if not opening or "_" in right.marks or right.base.has(Pochhammer):
            return None
        argument, is_defined = right.base, name[0] != "f"
        touches = re.fullmatch(r"(\\!|\\left)*", self._text[left.end : right.start])
        inner = argument.atoms(sympy.Add, sympy.Function, sympy.Sum, sympy.Product)
        is_monomial = argument.has(x) and not any(part.has(x) for part in inner)
        if is_monomial and touches and opening[0] != "[":
            self._defined.require_substitution(left.value, argument, right.start)
            value = self._power(at_argument(left.value, argument), right.exponent, right.start)
            return replace(right, value=value, start=left.start, is_call=True)
        has_constant = not all(term.has(x) for term in sympy.Add.make_args(argument))
        is_factor = argument.is_Add and (has_constant or not is_defined)
        if is_monomial or (touches and not is_factor and (is_defined or argument.has(x))):
            cause = f"this may be a factor or the argument of {name[0]}, so write * for a factor"
            raise self._refusal(right.start, cause)
        return None

    def _require_short(self, value: Expr, position: int) -> Expr:
        for one in sympy.Mul.make_args(value):
            if one.is_Rational and max(abs(one.p), one.q) >= _TOO_LONG:
                raise self._refusal(position, _SHORTER)
        return value

    def _apply_function(self, function: Expr, arguments: Sequence[Expr], position: int) -> Expr:
        """Return a function applied to numbers, evaluated if no index occurs in them."""
        for argument in arguments:
            self._require_number(self._finite(argument, position), position, "these arguments")
        call = function(*arguments, evaluate=False)
        if not all(argument.is_Rational for argument in arguments):
            return call
        if function in (sympy.factorial, sympy.binomial) and abs(arguments[-1]) > HIGHEST_POWER:
            raise self._refusal(position, _SHORTER)
        return self._require_short(as_rational(number(call, {})), position)

    def _finite(self, value: Expr, position: int) -> Expr:
        if value.is_Atom and value in (sympy.oo, -sympy.oo):
            raise self._refusal(position, "inf can only be a limit or a subscript")
        return value

    def _require_number(self, value: Expr, position: int, what: str) -> Expr:
        """Return a value, or refuse it unless it is a number or depends on indices alone."""
        if value.has(x, sympy.Sum, sympy.Product, Pochhammer, sympy.exp, sympy.log):
            require_known_words(self._text, len(self._text))
            raise self._refusal(
                position,
                f"{what} may contain only numbers and indices, and no q, x, sum, product, exp or "
                "log",
            )
        return value

    def number(self, meta: Meta, parts: list[Token]) -> Expr:
        if len(parts[0]) > MOST_DIGITS:
            raise self._refusal(meta.start_pos, _SHORTER)
        return sympy.Integer(int(parts[0]))

    digit = number

    def request(self, meta: Meta, parts: list[Token]) -> Expr:
        if self._requested is None:
            raise self._refusal(
                meta.start_pos,
                "gf(...) can be typed only in a statement for prove; "
                "in Python, use structure.series(...) instead",
            )
        self._defined.requests.append(self._requested(parts[0].partition("(")[2][:-1]))
        return self._defined.requests[-1]

    def infinity(self, meta: Meta, parts: list[Token]) -> Expr:
        return sympy.oo

    def name(self, meta: Meta, parts: list[Token]) -> Expr:
        (name,) = parts
        if name in self._defined.letters:
            return self._defined.letters[name]
        if name in self._variables:
            if self._variable not in ("", name):
                raise self._refusal(name.start_pos, "use one variable, q or x, throughout")
            self._variable = str(name)
            return x
        if re.fullmatch(r"f\d+", name):
            return self._eta(self.number(meta, [name.update(value=name[1:])]), meta.start_pos)
        if name in self._defined.bodies:
            return self._defined.written_out(name, [], name.start_pos or 0)
        self._names.append(name)
        return sympy.Symbol(str(name))

    def _eta(self, step: Expr, position: int) -> Expr:
        if step.is_Number and not (step.is_Integer and step > 0):
            raise self._refusal(position, "give f a positive integer subscript")
        variable = self._power(self._defined.variable, step, position)
        return Pochhammer(variable, variable, sympy.oo)

    def braces(self, meta: Meta, parts: list[Expr]) -> Expr:
        return parts[0]

    def brackets(self, meta: Meta, parts: list[Expr]) -> Expr:
        typed = self._text[meta.start_pos : meta.end_pos]
        if typed[0] != "(" and not parts[0].has(x) and re.search(r"/|frac", typed):
            raise self._refusal(
                meta.start_pos,
                "these brackets around a fraction could mean rounding; "
                "write floor(...) to round down, or ( ) to group",
            )
        is_single = parts[0].is_Symbol or self._text[meta.end_pos :].startswith(("!", "_"))
        if typed[0] == "[" and is_single and not parts[0].has(x):
            raise self._refusal(
                meta.start_pos,
                "[n] could mean a q-integer or just n; write (1-q^n)/(1-q) for the first, or ( ) "
                "for the second",
            )
        return parts[0]

    def symbols(self, meta: Meta, parts: list[Expr]) -> _Pochhammers:
        *firsts, ratio = (self._finite(part, meta.start_pos) for part in parts)
        return _Pochhammers(firsts, ratio)

    def function_power(self, meta: Meta, parts: list[Token]) -> _Script:
        return _Script("^", self.number(meta, parts), meta.start_pos)

    def call(self, meta: Meta, parts: list[Any]) -> Expr:
        name, position = parts[0].lstrip("@"), meta.start_pos
        if isinstance(raised := parts[1], _Script):
            return self._power(self.call(meta, [name, *parts[2:]]), raised.value, raised.start)
        if name in self._defined.bodies:
            return self._defined.written_out(name, parts[1:], position)
        if not (function := FUNCTIONS[name].get(len(parts) - 1)):
            raise self._refusal(position, f"give {name} {arity_text(FUNCTIONS[name])}")
        if set(function.kinds) == {NUMBER}:
            return self._apply_function(function.value, parts[1:], position)
        pairs = zip(function.kinds, parts[1:], strict=True)
        value = function.value(
            *(self._checked_argument(kind, one, name, position) for kind, one in pairs)
        )
        if value == sympy.nan or (
            not any(one.has(x) for one in parts[1:]) and value.has(Pochhammer)
        ):
            raise self._refusal(position, f"{name} needs a power of the variable as its argument")
        if re.search("eta|Dedekind", name):
            self._first_fraction = min(self._first_fraction, position)
        return value

    def _checked_argument(self, kind: str, argument: Expr, name: str, position: int) -> Expr:
        """Return a function's argument, or refuse it if it is not of the expected `kind`."""
        if kind != COUNT or argument != sympy.oo:
            self._finite(argument, position)
        if kind in (NUMBER, COUNT):
            return self._require_number(argument, position, f"the numerical arguments of {name}")
        if not argument.has(sympy.Add, sympy.Function) and len(argument.free_symbols) == 1:
            argument = argument.doit()
        base, exponent = argument.as_base_exp()
        if kind == POWER and not (base == x and exponent.is_Integer and exponent > 0):
            raise self._refusal(
                position,
                "the argument of this function must be q or a fixed positive power of it, such as "
                "q^2",
            )
        if kind == ZERO and argument != 0:
            raise self._refusal(
                position, f"{name} is supported only with its argument z equal to 0"
            )
        return argument

    def binomial(self, meta: Meta, parts: list[Expr]) -> Expr:
        return self._apply_function(sympy.binomial, parts, meta.start_pos)

    def floor(self, meta: Meta, parts: list[Expr]) -> Expr:
        return self._apply_function(sympy.floor, parts, meta.start_pos)

    def root(self, meta: Meta, parts: list[Expr]) -> Expr:
        return self._power(parts[1], self.fraction(meta, [sympy.S.One, parts[0]]), meta.start_pos)

    def fraction(self, meta: Meta, parts: list[Expr]) -> Expr:
        numerator, denominator = (self._finite(part, meta.start_pos) for part in parts)
        return self._terms.divided(numerator, denominator, meta.start_pos)

    def argument(self, meta: Meta, parts: list[Any]) -> _Script:
        value = (
            _subscripted(parts[-1], sympy.oo) if isinstance(parts[-1], _Pochhammers) else parts[-1]
        )
        is_bare = self._text[meta.end_pos - 1].isalnum() and value not in (sympy.oo, -sympy.oo)
        sign = -1 if len(parts) > 1 and parts[0] != "+" else 1
        return _Script("^", value, meta.start_pos, is_bare, sign)

    def superscript(self, meta: Meta, parts: list[_Script]) -> _Script:
        return parts[0]

    def subscript(self, meta: Meta, parts: list[_Script]) -> _Script:
        return parts[0]._replace(mark="_")

    def factor(self, meta: Meta, parts: list[Any]) -> TypedFactor:
        base = parts[0]
        scripts = [_Script("!", None, p.start_pos) if p == "!" else p for p in parts[1:]]
        marks = "".join(script.mark for script in scripts)
        if len(marks) > _MOST_SCRIPTS or not re.fullmatch(r"_?!?\^*|\^_", marks):
            raise self._refusal(scripts[-1].start, "add brackets to show what this applies to")
        if marks == "^_" and not (self._text[meta.start_pos] == "(" or base == _ETA):
            raise self._refusal(scripts[-1].start, "add braces to show what has this subscript")
        value = self._subscripted(base, next((s for s in scripts if s.mark == "_"), None), meta)
        if "!" in marks:
            value = self._apply_function(sympy.factorial, [value], meta.start_pos)
        exponent = sympy.S.One
        for script in reversed([script for script in scripts if script.mark == "^"]):
            raised = script.value
            raised = raised if exponent == 1 else self._power(raised, exponent, script.start)
            exponent = script._replace(value=raised).signed
        first = next((script.start for script in scripts if script.mark == "^"), None)
        raised_value = value if first is None else self._power(value, exponent, first)
        open_script = scripts[-1].signed if scripts and scripts[-1].is_bare else None
        return TypedFactor(
            raised_value, meta.start_pos, meta.end_pos, open_script, marks, value, exponent
        )

    def _subscripted(self, base: Expr | _Pochhammers, script: _Script | None, meta: Meta) -> Expr:
        if script is None:
            return _subscripted(base, sympy.oo) if isinstance(base, _Pochhammers) else base
        value = self._require_number(script.signed, script.start, "a subscript")
        if base == _ETA:
            return self._eta(self._finite(value, script.start), script.start)
        if not isinstance(base, _Pochhammers):
            if base.is_Symbol and base != x and value.is_Integer and value >= 0:
                name = Token("NAME", f"{base}{value}", meta.start_pos)
                return self.name(meta, [name])
            if self._text[meta.start_pos] != "(":
                raise self._refusal(script.start, "only f and (a;q) take a subscript")
            if not base.has(x) and base != -1:
                raise self._refusal(
                    script.start,
                    "(a)_n could mean a rising factorial or a q-Pochhammer symbol; "
                    "write (a;q)_n for the second, or a product for the first",
                )
            base = _Pochhammers([self._finite(base, meta.start_pos)], self._defined.variable)
        if value == -sympy.oo:
            raise self._refusal(
                script.start,
                "the subscript of (a;q) cannot be -inf; write inf for the infinite product",
            )
        return _subscripted(base, value)

    def _power(self, base: Expr, exponent: Expr, position: int) -> Expr:
        base, exponent = (self._finite(part, position) for part in (base, exponent))
        if base == sympy.Symbol("e") and exponent.has(x):
            return sympy.exp(exponent, evaluate=False)
        self._require_number(exponent, position, "an exponent")
        if exponent.is_Rational:
            if base == x and not exponent.is_Integer:
                self._first_fraction = min(self._first_fraction, position)
            most = HIGHEST_POWER_OF_Q if base == x else HIGHEST_POWER // _nested_exponent(base)
            if abs(exponent) > most:
                raise self._refusal(position, f"keep this exponent within {most:,}")
            if exponent < 0:
                return self._terms.divided(1, self._power(base, -exponent, position), position)
        if base.is_Rational and exponent.is_Integer:
            if max(abs(base.p), base.q).bit_length() * exponent > 4 * MOST_DIGITS:
                raise self._refusal(position, _SHORTER)
            return self._require_short(base**exponent, position)
        return base if exponent == 1 else sympy.Pow(base, exponent, evaluate=False)

    def arguments(self, meta: Meta, parts: list[Any]) -> list[Any]:
        return parts

    def span(self, meta: Meta, parts: list[Any]) -> Span:
        last = parts.pop() if len(parts) % 2 == 0 else None
        return indices.from_comparison(parts[::2], parts[1::2], last)

    def all_integers(self, meta: Meta, parts: list[Expr]) -> Span:
        return [Index(parts[0], -sympy.oo, sympy.oo)]

    def divisors(self, meta: Meta, parts: list[Expr]) -> Span:
        return [Index(parts[0], sympy.S.One, self._finite(parts[1], meta.start_pos), divides=True)]

    def listed(self, meta: Meta, parts: list[Expr]) -> Span:
        return indices.from_list(parts)

    def generator(self, meta: Meta, parts: list[Any]) -> Span:
        return indices.from_range(self.name(meta, parts[:1]), parts[1:])

    def listed_generator(self, meta: Meta, parts: list[Any]) -> Span:
        return indices.from_list([self.name(meta, parts[:1]), *parts[1:]])

    def operator(self, meta: Meta, parts: list[Any]) -> Operator:
        sign, arguments, *raised = parts
        span = list(indices.from_subscript(arguments))
        if raised and any(index.last is not None for index in span):
            raise self._refusal(raised[0].start, "give the upper limit once")
        if raised and raised[0].is_bare:
            # As in a limit 2n or n-1 that lacks its braces.
            going_on = r"[-+−–]|[a-pr-wyz](?![a-z]{2})" if raised[0].value.is_Number else r"[-+−–]"  # noqa: RUF001
            is_last = self._text[meta.end_pos - 1] != "}"
            if is_last and re.match(going_on, self._text[meta.end_pos :]):
                raise self._refusal(
                    meta.end_pos,
                    "it is unclear whether this is part of the upper limit; "
                    "put the whole limit in braces",
                )
        return self._operator(sign, span, raised[0].signed if raised else sympy.oo)

    def _operator(self, sign: Token, span: Span, last: Expr = sympy.oo) -> Operator:
        """Return a typed Σ or Π with its checked indices. A missing upper limit is `last`."""
        start, symbols = sign.start_pos or 0, {str(index.symbol) for index in span}
        self._names = [
            one for one in self._names if one not in symbols or (one.start_pos or 0) < start
        ]
        span = [index._replace(last=last) if index.last is None else index for index in span]
        for index in span:
            if index.first == sympy.oo or index.last == -sympy.oo:
                raise self._refusal(start, "give the lower limit first")
            if not index.symbol.is_Symbol or index.symbol in (x, _ETA):
                raise self._refusal(
                    start,
                    "the index of a sum or product must be a single letter with no other meaning, "
                    "such as n or k",
                )
            for end in (index.first, index.last):
                self._require_number(end, start, "a limit")
        is_sum = re.search(r"[Ss]um|add|[Σ∑]", sign)
        return Operator(TypedSum if is_sum else TypedProduct, span, start)

    def operator_raised_first(self, meta: Meta, parts: list[Any]) -> Operator:
        return self.operator(meta, [parts[0], parts[2], parts[1]])

    def indexed(self, meta: Meta, parts: list[Any]) -> Expr:
        sign, arguments = parts
        is_inside_out = re.match(
            r"(Sum|Product|summation|product)\s*\(", self._text[meta.start_pos :]
        )
        span, term, initial = indices.from_call(sign, arguments, bool(is_inside_out))
        operator = self._operator(sign, span)
        value = self._sum_or_product(operator, self._finite(term, meta.start_pos))
        return total([*initial, value]) if operator.kind is TypedSum else product(*initial, value)

    def _sum_or_product(self, operator: Operator, term: Expr) -> Expr:
        """Return the Sum or Product of a term."""
        for index in reversed(operator.indices):
            term, (symbol, *ends) = indices.with_unit_step(index, term, operator.kind is TypedSum)
            inner = term.atoms(sympy.Sum, sympy.Product)
            taken = {limits[0] for one in inner for limits in one.limits}
            if symbol in taken or any(end.has(symbol) for end in ends):
                raise self._refusal(operator.start, f"{symbol} is used twice, so rename one")
            if _sum_depth(term) >= DEEPEST_SUMS:
                raise self._refusal(operator.start, f"nest at most {DEEPEST_SUMS} sums or products")
            term = operator.kind(term, (symbol, *ends))
        return term


def _negative(value: Expr) -> Expr:
    return -value if value.is_Number else product(-1, value)


def _subscripted(symbols: _Pochhammers, count: Expr) -> Expr:
    return product(*(Pochhammer(first, symbols.ratio, count) for first in symbols.firsts))


def _nested_exponent(value: Expr) -> int:
    """Return the product of the nested exponents in a formula, ignoring powers of x itself."""
    if value.is_Pow and value.exp.is_Rational and value.base != x:
        return max(int(abs(value.exp)), 1) * _nested_exponent(value.base)
    return max(map(_nested_exponent, value.args), default=1)


def _sum_depth(value: Expr) -> int:
    """Return how deeply sums and products are nested in a formula."""
    return len(getattr(value, "limits", ())) + max(map(_sum_depth, value.args), default=0)


def read(text: Text, requested: Requested | None = None) -> ParsedSeries:
    """Parse a text in the standard spelling. With no q or x in it, its variable may be z or t."""
    tree = parse_tree(text)
    letters = {*tree.scan_values(lambda token: getattr(token, "type", "") == "NAME")}
    others = [] if letters & {*"qx"} else [letter for letter in "zt" if letter in letters]
    for variables in ("qx", *others):
        try:
            return _FormulaBuilder(text, requested, variables).parsed_series(tree)
        except (VisitError, InputError) as caught:
            error: Any = caught
        while isinstance(error, VisitError):
            error, place = error.orig_exc, cast(Any, error.obj).meta
            if isinstance(error, LimitsError):
                error = refusal(text, place.start_pos, str(error))
    raise error
