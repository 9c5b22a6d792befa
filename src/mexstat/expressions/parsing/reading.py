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
from mexstat.expressions.parsing.factors import Grouping, Operator, TypedFactor
from mexstat.expressions.parsing.source import MOST_CHARACTERS, parsed, refusal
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
_VARIABLES, _ETA = ("q", "x"), sympy.Symbol("f")
_SMALL_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_OF_NUMBERS = {"binomial": sympy.binomial, "floor": sympy.floor, "abs": sympy.Abs}
_OF_SERIES: dict[str, Callable[[Expr], Expr]] = {
    "sqrt": lambda value: sympy.Pow(value, sympy.S.Half, evaluate=False),
    "exp": lambda value: sympy.exp(value, evaluate=False),
    "log": lambda value: sympy.log(value, evaluate=False),
    "E": lambda value: Pochhammer(value, value, sympy.oo),
}


# Gives the series that the text inside gf(...) asks for.
Requested = Callable[[str], Expr]


class _Symbols(NamedTuple):
    """The q-Pochhammer symbols (a, b, ...; ratio), before their subscript is known."""

    firsts: Sequence[Expr]
    ratio: Expr


class _Script(NamedTuple):
    """A superscript, a subscript or an exclamation mark. A bare one has no brackets."""

    mark: str
    value: Expr
    start: int
    is_bare: bool = False
    # The sign before the value, which applies after any further exponent.
    sign: int = 1

    @property
    def signed(self) -> Expr:
        return self.value if self.sign > 0 else _negative(self.value)


class _Limits(NamedTuple):
    indices: Sequence[Token]
    first: Expr
    last: Expr | None


@v_args(meta=True)
class _Builder(Transformer[Token, Expr]):
    """Has a method for each rule of the grammar, which gets the rule's place and its parts."""

    def __init__(self, text: str, requested: Requested | None) -> None:
        super().__init__()
        self._requested = requested
        self._text, self._terms = text, Grouping(text, self._bound)
        self.variable = ""
        self._names: list[Token] = []
        # Each defined name with its value and the length of its text, and the length so far.
        self._defined: dict[str, tuple[Expr, int]] = {}
        self._length = len(text)

    def _refusal(self, position: int | None, cause: str) -> InputError:
        return refusal(self._text, position or 0, cause)

    def start(self, meta: Meta, parts: list[Expr]) -> Expr:
        return self._closed(parts[0], meta.start_pos)

    def definition(self, meta: Meta, parts: list[Any]) -> None:
        if (name := parts[0].rstrip("=").strip()) in self._defined:
            raise self._refusal(meta.start_pos, f"define {name} only once")
        self._defined[name] = self._closed(parts[1], meta.start_pos), meta.end_pos - meta.start_pos

    def _closed(self, series: Expr, position: int) -> Expr:
        """Return a whole series, in which each name must have its meaning."""
        free = {str(symbol) for symbol in series.free_symbols}
        for name in self._names:
            if name in free:
                raise self._unknown(name)
        self._names.clear()
        return self._finite(series, position)

    def _unknown(self, name: Token) -> InputError:
        start = name.start_pos or 0
        word = next(w for w in re.finditer(r"[A-Za-z]+\d*", self._text) if w.end() > start)
        if re.fullmatch(r"[qx]\d+", name):
            return self._refusal(start, f"write {name[0]}^{name[1:]} or {name[1:]}{name[0]}")
        return self._refusal(
            word.start(),
            f"{word[0][:30]} is neither q, nor an index inside its own sum, nor a known function",
        )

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
        return self._short(sympy.Add(*terms), meta.start_pos) if is_number else total(terms)

    def term(self, meta: Meta, parts: list[Any]) -> Expr:
        for part in parts if len(parts) > 1 else ():
            if isinstance(part, TypedFactor):
                self._finite(part.value, part.start)
        items: list[Any] = []
        for part in parts:
            if (
                items
                and isinstance(items[-1], TypedFactor)
                and (call := self._called(items[-1], part))
            ):
                items[-1] = call
            else:
                items.append(part)
        return self._short(self._terms.value(items), meta.start_pos)

    def _called(
        self, left: TypedFactor, right: Token | TypedFactor | Operator
    ) -> TypedFactor | None:
        """Return a named series at its argument, as in f1(q^2); or None for two factors."""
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
            value = self._power(at_argument(left.value, argument), right.exponent, right.start)
            return replace(right, value=value, start=left.start, is_call=True)
        has_constant = not all(term.has(x) for term in sympy.Add.make_args(argument))
        is_factor = argument.is_Add and (has_constant or not is_defined)
        if is_monomial or (touches and not is_factor and (is_defined or argument.has(x))):
            cause = f"this may be a factor or the argument of {name[0]}, so write * for a factor"
            raise self._refusal(right.start, cause)
        return None

    def _short(self, value: Expr, position: int) -> Expr:
        for one in sympy.Mul.make_args(value):
            if one.is_Rational and max(abs(one.p), one.q) >= _TOO_LONG:
                raise self._refusal(position, _SHORTER)
        return value

    def _applied(self, function: Expr, arguments: Sequence[Expr], position: int) -> Expr:
        """Return a function of plain numbers. Without an index it is worked out, within limits."""
        for argument in arguments:
            self._plain(self._finite(argument, position), position, "these arguments")
        call = function(*arguments, evaluate=False)
        if not all(argument.is_Rational for argument in arguments):
            return call
        if function in (sympy.factorial, sympy.binomial) and abs(arguments[-1]) > HIGHEST_POWER:
            raise self._refusal(position, _SHORTER)
        return self._short(as_rational(number(call, {})), position)

    def _finite(self, value: Expr, position: int) -> Expr:
        if value.is_Atom and value in (sympy.oo, -sympy.oo):
            raise self._refusal(position, "inf can only be a limit or a subscript")
        return value

    def _plain(self, value: Expr, position: int, what: str) -> Expr:
        """Return a value that must be a plain number, which may depend on indices."""
        if value.has(x, sympy.Sum, sympy.Product, Pochhammer, sympy.exp, sympy.log):
            raise self._refusal(position, f"make {what} of numbers and indices alone")
        return value

    def number(self, meta: Meta, parts: list[Token]) -> Expr:
        if len(parts[0]) > MOST_DIGITS:
            raise self._refusal(meta.start_pos, _SHORTER)
        return sympy.Integer(int(parts[0]))

    digit = number

    def request(self, meta: Meta, parts: list[Token]) -> Expr:
        if self._requested is None:
            raise self._refusal(
                meta.start_pos, "gf(...) belongs in prove; use structure.series(...)"
            )
        return self._requested(parts[0].partition("(")[2][:-1])

    def infinity(self, meta: Meta, parts: list[Token]) -> Expr:
        return sympy.oo

    def name(self, meta: Meta, parts: list[Token]) -> Expr:
        (name,) = parts
        if name in _VARIABLES:
            if self.variable not in ("", name):
                raise self._refusal(name.start_pos, "use one variable, q or x, throughout")
            self.variable = str(name)
            return x
        if re.fullmatch(r"f\d+", name):
            return self._eta(self.number(meta, [name.update(value=name[1:])]), meta.start_pos)
        if name in self._defined:
            value, length = self._defined[name]
            if (length := length + self._length) > 2 * MOST_CHARACTERS:
                raise self._refusal(
                    name.start_pos, f"written out it is too long, so use {name} less"
                )
            self._length = length
            return value
        self._names.append(name)
        return sympy.Symbol(str(name))

    def _eta(self, step: Expr, position: int) -> Expr:
        if step.is_Number and not (step.is_Integer and step > 0):
            raise self._refusal(position, "give f a positive integer subscript")
        variable = self._power(x, step, position)
        return Pochhammer(variable, variable, sympy.oo)

    def braces(self, meta: Meta, parts: list[Expr]) -> Expr:
        return parts[0]

    def brackets(self, meta: Meta, parts: list[Expr]) -> Expr:
        typed = self._text[meta.start_pos : meta.end_pos]
        if typed[0] != "(" and not parts[0].has(x) and re.search(r"/|frac", typed):
            raise self._refusal(meta.start_pos, "these brackets may round, so use floor or ( )")
        return parts[0]

    def symbols(self, meta: Meta, parts: list[Expr]) -> _Symbols:
        *firsts, ratio = (self._finite(part, meta.start_pos) for part in parts)
        return _Symbols(firsts, ratio)

    def call(self, meta: Meta, parts: list[Any]) -> Expr:
        name, arguments = parts[0].lstrip("\\").replace("Abs", "abs"), parts[1:]
        if len(arguments) != (count := 1 + (name == "binomial")):
            raise self._refusal(
                meta.start_pos, f"give {name} {count} argument{'s' if count > 1 else ''}"
            )
        if name in _OF_NUMBERS:
            return self._applied(_OF_NUMBERS[name], arguments, meta.start_pos)
        return _OF_SERIES[name](self._finite(arguments[0], meta.start_pos))

    def binomial(self, meta: Meta, parts: list[Expr]) -> Expr:
        return self.call(meta, ["binomial", *parts])

    def floor(self, meta: Meta, parts: list[Expr]) -> Expr:
        return self.call(meta, ["floor", *parts])

    def fraction(self, meta: Meta, parts: list[Expr]) -> Expr:
        numerator, denominator = (self._finite(part, meta.start_pos) for part in parts)
        return self._terms.divided(numerator, denominator, meta.start_pos)

    def argument(self, meta: Meta, parts: list[Any]) -> _Script:
        value = _with_count(parts[-1], sympy.oo) if isinstance(parts[-1], _Symbols) else parts[-1]
        is_bare = self._text[meta.end_pos - 1].isalnum() and value not in (sympy.oo, -sympy.oo)
        sign = -1 if len(parts) > 1 and parts[0] != "+" else 1
        return _Script("^", value, meta.start_pos, is_bare, sign)

    def superscript(self, meta: Meta, parts: list[_Script]) -> _Script:
        return parts[0]

    def subscript(self, meta: Meta, parts: list[_Script]) -> _Script:
        return parts[0]._replace(mark="_")

    def factor(self, meta: Meta, parts: list[Any]) -> TypedFactor:
        base, scripts = parts[0], [self._script(meta, part) for part in parts[1:]]
        marks = "".join(script.mark for script in scripts)
        is_mixed = marks.count("^") > 1 and any(
            isinstance(p, Token) and p != "!" for p in parts[1:]
        )
        if len(marks) > _MOST_SCRIPTS or is_mixed or not re.fullmatch(r"_?!?\^*|\^_", marks):
            raise self._refusal(scripts[-1].start, "add brackets to show what this applies to")
        if marks == "^_" and not (isinstance(base, _Symbols) or base == _ETA):
            raise self._refusal(scripts[-1].start, "add braces to show what has this subscript")
        value = self._subscripted(base, next((s for s in scripts if s.mark == "_"), None), meta)
        if "!" in marks:
            value = self._applied(sympy.factorial, [value], meta.start_pos)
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

    def _script(self, meta: Meta, part: Token | _Script) -> _Script:
        if isinstance(part, _Script):
            return part
        if part == "!":
            return _Script("!", None, part.start_pos or 0)
        digits = part.update(value=part.translate(_SMALL_DIGITS))
        return _Script("^", self.number(meta, [digits]), part.start_pos or 0)

    def _subscripted(self, base: Expr | _Symbols, script: _Script | None, meta: Meta) -> Expr:
        if script is None:
            return _with_count(base, sympy.oo) if isinstance(base, _Symbols) else base
        value = self._plain(script.signed, script.start, "a subscript")
        if base == _ETA:
            return self._eta(self._finite(value, script.start), script.start)
        if not isinstance(base, _Symbols):
            if base.is_Symbol and base != x and value.is_Integer and value >= 0:
                name = Token("NAME", f"{base}{value}", meta.start_pos)
                return self.name(meta, [name])
            if self._text[meta.start_pos] != "(":
                raise self._refusal(script.start, "only f and (a;q) take a subscript")
            if not base.has(x) and base != -1:
                raise self._refusal(script.start, "this may be a rising factorial; write (a;q)_n")
            base = _Symbols([self._finite(base, meta.start_pos)], x)  # (a)_n is short for (a;q)_n.
        if value == -sympy.oo:
            raise self._refusal(script.start, "a symbol cannot have -inf factors, so write inf")
        return _with_count(base, value)

    def _power(self, base: Expr, exponent: Expr, position: int) -> Expr:
        base, exponent = (self._finite(part, position) for part in (base, exponent))
        if base == sympy.Symbol("e") and exponent.has(x):
            return sympy.exp(exponent, evaluate=False)
        self._plain(exponent, position, "an exponent")
        if exponent.is_Rational:
            if base == x and not exponent.is_Integer:
                raise self._refusal(position, "a power series has only integer powers of q")
            most = HIGHEST_POWER_OF_Q if base == x else HIGHEST_POWER // _degree(base)
            if abs(exponent) > most:
                raise self._refusal(position, f"keep this exponent within {most:,}")
            if exponent < 0:
                return self._terms.divided(1, self._power(base, -exponent, position), position)
        if base.is_Rational and exponent.is_Integer:
            if max(abs(base.p), base.q).bit_length() * exponent > 4 * MOST_DIGITS:
                raise self._refusal(position, _SHORTER)
            return self._short(base**exponent, position)
        return base if exponent == 1 else sympy.Pow(base, exponent, evaluate=False)

    def index(self, meta: Meta, parts: list[Token]) -> Token:
        return parts[0].update(value="".join(parts))

    def onwards(self, meta: Meta, parts: list[Any]) -> _Limits:
        at = next(
            at for at, part in enumerate(parts) if isinstance(part, Token) and part.type == "FROM"
        )
        first, *last = parts[at + 1 :]
        if parts[at] == ">" and first != -sympy.oo:
            first = total([self._finite(first, meta.start_pos), sympy.S.One])
        return _Limits(parts[:at], first, last[0] if last else None)

    def between(self, meta: Meta, parts: list[Any]) -> _Limits:
        return _Limits(parts[1:2], self.number(meta, parts[:1]), parts[2])

    def all_integers(self, meta: Meta, parts: list[Token]) -> _Limits:
        return _Limits(parts, -sympy.oo, sympy.oo)

    def operator(self, meta: Meta, parts: list[Any]) -> Operator:
        sign, (names, first, last), *raised = parts
        if raised and last is not None:
            raise self._refusal(raised[0].start, "give the upper limit once")
        if raised and raised[0].is_bare:
            # As in a limit 2n or n-1 that lacks its braces.
            going_on = r"[-+−–]|[a-pr-wyz](?![a-z]{2})" if raised[0].value.is_Number else r"[-+−–]"  # noqa: RUF001
            is_last = self._text[meta.end_pos - 1] != "}"
            if is_last and re.match(going_on, self._text[meta.end_pos :]):
                raise self._refusal(meta.end_pos, "this may belong to the limit, so add braces")
        last = raised[0].signed if raised else sympy.oo if last is None else last
        if first == sympy.oo or last == -sympy.oo:
            raise self._refusal(meta.start_pos, "give the lower limit first")
        for name in names:
            if re.fullmatch(r"[qxE]|f\d*", name) or name in self._defined:
                raise self._refusal(name.start_pos, f"{name} is taken, so name the index otherwise")
        kind = TypedSum if sign.lower().strip("\\") in ("sum", "σ", "∑") else TypedProduct  # noqa: RUF001
        first, last = (self._plain(end, meta.start_pos, "a limit") for end in (first, last))
        indices = [sympy.Symbol(str(name)) for name in names]
        return Operator(kind, indices, first, last, meta.start_pos)

    def operator_raised_first(self, meta: Meta, parts: list[Any]) -> Operator:
        return self.operator(meta, [parts[0], parts[2], parts[1]])

    def indexed(self, meta: Meta, parts: list[Any]) -> Expr:
        sign, name, relation, first, last, term = parts
        operator = self.operator(meta, [sign, self.onwards(meta, [name, relation, first, last])])
        return self._bound(operator, self._finite(term, meta.start_pos))

    def _bound(self, operator: Operator, term: Expr) -> Expr:
        """Return the Sum or Product of a term."""
        for index in reversed(operator.indices):
            inner = term.atoms(sympy.Sum, sympy.Product)
            taken = {limits[0] for one in inner for limits in one.limits}
            if index in taken or operator.first.has(index) or operator.last.has(index):
                raise self._refusal(operator.start, f"{index} is used twice, so rename one")
            if _depth(term) >= DEEPEST_SUMS:
                raise self._refusal(operator.start, f"nest at most {DEEPEST_SUMS} sums or products")
            term = operator.kind(term, (index, operator.first, operator.last))
        return term


def _negative(value: Expr) -> Expr:
    return -value if value.is_Number else product(-1, value)


def _with_count(symbols: _Symbols, count: Expr) -> Expr:
    return product(*(Pochhammer(first, symbols.ratio, count) for first in symbols.firsts))


def _degree(value: Expr) -> int:
    """Return the highest power that nested exponents make in it, other than of x alone."""
    if value.is_Pow and value.exp.is_Rational and value.base != x:
        return max(int(abs(value.exp)), 1) * _degree(value.base)
    return max(map(_degree, value.args), default=1)


def _depth(value: Expr) -> int:
    """Return how deeply sums and products are nested in it."""
    return len(getattr(value, "limits", ())) + max(map(_depth, value.args), default=0)


def read(text: str, requested: Requested | None = None) -> tuple[Expr, str]:
    """Return a typed series as a formula in x, and the letter that the text has for x."""
    tree, builder = parsed(text), _Builder(text, requested)
    try:
        while len(tree.children) > 1:  # The definitions follow the series that uses them.
            builder.transform(cast(Tree[Token], tree.children.pop()))
        return builder.transform(tree), builder.variable or "q"
    except VisitError as error:
        raise error.orig_exc from None
