"""The indices of a typed sum or product, from each way in which people and systems give limits."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy
from sympy import oo

from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import product, quotient, replaced, total

_EXAMPLE = "give each index with its limits, as in n=0..5, n>=1 or 0<=k<=n"


class LimitsError(Exception):
    """The limits cannot be read. The message has the cause and the way out."""


class Index(NamedTuple):
    """An index that runs from `first` to `last`. If `last` is None, it is not given yet."""

    symbol: Expr
    first: Expr
    last: Expr | None = None
    step: Expr = sympy.S.One
    # Whether it takes only the divisors of `last`.
    divides: bool = False


Span = list[Index]


def _plus(value: Expr, number: int) -> Expr:
    return value + number if value.is_Number else total([value, sympy.Integer(number)])


def from_comparison(values: Sequence[Expr], relations: Sequence[str], last: Expr | None) -> Span:
    """Return the indices of n = 0..5, n > 0, 0 <= k <= n or m >= n >= 0, the outermost first."""
    rises = {bool(re.match(r"<|≤|\\le", relation)) for relation in relations}
    gaps = [int(relation in ("<", ">")) for relation in relations]
    if len(values) == 2 and rises == {False}:
        return [Index(values[0], _plus(values[1], gaps[0]), last)]
    if len(rises) > 1 or "=" in relations or last is not None:
        raise LimitsError(_EXAMPLE)
    if rises == {False}:
        values, gaps = values[::-1], gaps[::-1]
    # A falling chain starts with its greatest index, and a rising one ends with an upper limit.
    is_open = rises == {False} and values[-1].is_Symbol
    if len(values) == 2 and not (is_open := values[0].is_Number):
        raise LimitsError(_EXAMPLE)
    lowest, *chain = values
    ends = pairwise([*chain, *([oo] if is_open else [])])
    return [
        Index(index, _plus(lowest, sum(gaps[: at + 1])), _plus(end, -sum(gaps[at + 1 : at + 2])))
        for at, (index, end) in enumerate(ends)
    ][::-1]


def from_list(values: Sequence[Expr]) -> Span:
    """Return the index of {k, last}, {k, first, last} or {k, first, last, step}."""
    if len(values) > 4:
        raise LimitsError(_EXAMPLE)
    return [Index(values[0], sympy.S.One, values[1]) if len(values) == 2 else Index(*values)]


def from_range(symbol: Expr, values: Sequence[Expr]) -> Span:
    """Return the index of Python's range(stop), range(start, stop) or range(start, stop, step)."""
    start, stop, *step = values if len(values) > 1 else (sympy.S.Zero, *values)
    return from_list([symbol, start, _plus(stop, -1), *step])


def from_subscript(arguments: Sequence[Expr | Span]) -> Iterator[Index]:
    """Yield the indices written below a Σ or Π. In "m, n >= 0" both have the same limits."""
    waiting = []
    for argument in arguments:
        if not isinstance(argument, list):
            waiting.append(argument)
        elif waiting and len(argument) > 1:
            raise LimitsError(_EXAMPLE)
        else:
            yield from (*(argument[0]._replace(symbol=one) for one in waiting), *argument)
            waiting = []
    if waiting:
        raise LimitsError(_EXAMPLE)


def from_call(
    name: str, arguments: Sequence[Expr | Span], is_inside_out: bool
) -> tuple[Span, Expr, list[Expr]]:
    """Return the indices of sum(...) or prod(...), its term, and PARI/GP's initial value if any.

    With `is_inside_out` the innermost index is listed first, as in SymPy but not in Mathematica.
    """
    shape = "".join("i" if isinstance(one, list) else "e" for one in arguments)
    spans = [one for one in arguments if isinstance(one, list)]
    others = [one for one in arguments if not isinstance(one, list)]
    if shape in ("iee", "ieee") and [index.last for index in spans[0]] == [None]:
        return [spans[0][0]._replace(last=others[0])], others[1], others[2:]
    if shape == "eeee":  # As Sage writes it.
        return from_list(others[1:]), others[0], []
    if not re.fullmatch("ei+|i+e", shape):
        raise LimitsError(f"write it as {name}(n=0, 5, term) or as {name}(term, n=0..5)")
    return [index for span in spans[:: -1 if is_inside_out else 1] for index in span], others[0], []


def with_unit_step(index: Index, term: Expr, is_sum: bool) -> tuple[Expr, tuple[Expr, Expr, Expr]]:
    """Return the same sum or product, as a term and limits whose index rises by 1."""
    symbol, first, last, step, divides = index
    if divides:
        times = sympy.floor(ratio := quotient(last, symbol), evaluate=False)
        below = sympy.floor(quotient(_plus(last, -1), symbol), evaluate=False)
        term, once = replaced(term, {ratio: times}), total([times, product(-1, below)])
        term = product(once, term) if is_sum else sympy.Pow(term, once, evaluate=False)
    elif step != 1:
        if not (step.is_Integer and step > 0 and first.is_finite is not False):
            raise LimitsError(
                "the index must start at a finite value and go up in steps of a positive integer"
            )
        term = replaced(term, {symbol: total([first, product(step, symbol)])})
        first, last = sympy.S.Zero, last if last == oo else sympy.floor((last - first) / step)
    return term, (symbol, first, last)
