"""Series that stand in a formula by name, since only a computation gives their coefficients."""

import itertools
from collections.abc import Sequence
from typing import Any

import sympy

from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import replaced, x
from mexstat.runtime.cost import Cost
from mexstat.series.ring import Ring

_serials = itertools.count()


class Source(sympy.AtomicExpr):  # type: ignore[misc]
    """A series that is known by a way to compute its coefficients, and not by a formula."""

    is_commutative = True

    def __new__(cls, *arguments: Any) -> "Source":
        source: Source = super().__new__(cls)
        source.arguments, source.serial = arguments, next(_serials)
        return source

    def _hashable_content(self) -> tuple[int]:
        return (self.serial,)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return type(self), self.arguments

    def _sympystr(self, printer: Any) -> str:
        return str(self.arguments[0])

    def by_name(self) -> Expr:
        """Return a placeholder that prints like this series but computes nothing, for pickling."""
        return Computed.of(Source(str(self)))

    def values(self, length: int, ring: Ring) -> Sequence[Any]:
        """Return the first coefficients. Integers are reduced to the ring; fractions stay."""
        raise NotImplementedError

    def bits(self, size: int) -> float:
        """Estimate the bit length of the coefficients up to this power."""
        raise NotImplementedError

    def cost(self, size: int, ring: Ring) -> Cost:
        """Estimate the cost of `values` up to this power."""
        raise NotImplementedError


class Computed(sympy.Function):  # type: ignore[misc]
    """Computed(source, x) is the series whose coefficients the source gives."""

    nargs = 2

    @classmethod
    def of(cls, source: Source) -> Expr:
        return cls(source, x)


def by_name(expression: Expr) -> Expr:
    """Return a formula whose computed series keep only their names, so that it can be stored."""
    computed = expression.atoms(Computed)
    return replaced(expression, {one: one.args[0].by_name() for one in computed})
