"""Formulas as data, which can be named without loading SymPy."""

import io
import pickle
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

# A SymPy expression. SymPy has no type annotations.
Expr = Any


@dataclass(frozen=True)
class NamedValue:
    """What a symbol in a formula stands for."""

    symbol: Expr
    value: Expr
    remark: str = ""


@dataclass(frozen=True)
class Form:
    """One way to write a formula."""

    name: str
    expression: Expr
    definitions: tuple[NamedValue, ...] = ()
    # If set, the expression is a polynomial in x and y that vanishes when y is the series.
    is_equation: bool = False
    # Exact parts of the formula, for JSON.
    details: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def __getstate__(self) -> bytes:
        """Pickle it as written. A plain pickle would reorder sums and evaluate factorials."""
        stream = io.BytesIO()
        _AsWritten(stream).dump(vars(self))
        return stream.getvalue()

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state))


class _AsWritten(pickle.Pickler):
    def reducer_override(self, node: Expr) -> Expr:
        from sympy import Add, Function, Mul, Pow

        kind: Expr = type(node)
        if isinstance(node, Add | Mul | Pow | Function):
            return partial(kind, evaluate=False), node.args
        return NotImplemented


@dataclass(frozen=True, repr=False)
class LeadingTerm:
    """The fields of `Asymptotics` that a construction supplies."""

    term: Form
    constant: str | None = None
    growth: str | None = None
    exponent: str | None = None
    # The limit of the proportion of all objects, where it is known and not zero.
    limit: Fraction | str | None = None
    # The term holds for the sizes n = residue (mod period); the other counts are zero.
    period: int = 1
    residue: int = 0
