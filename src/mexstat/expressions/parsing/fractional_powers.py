"""Taking fractional powers of q out of a formula, as eta(q) and theta_2(q) bring them in."""

import sympy

from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import power, product, replaced, total, x


class FractionalPowerError(Exception):
    """A series cannot be written as x^r times a series in integer powers of x."""


def split_power(formula: Expr) -> tuple[Expr, Expr]:
    """Return (r, F) with formula = x^r F, where 0 <= r < 1 and F has only integer powers."""
    if not _has_fractions(formula):
        return sympy.S.Zero, formula
    shift, rest = _factor_out(formula)
    return shift % 1, product(power(x, shift // 1), rest)


def _has_fractions(formula: Expr) -> bool:
    powers = (one.exp for one in formula.atoms(sympy.Pow) if one.base == x)
    return any(exponent.is_Rational and not exponent.is_Integer for exponent in powers)


def _factor_out(formula: Expr) -> tuple[Expr, Expr]:
    """Return (r, F) with formula = x^r F, where r is rational and F has only integer powers."""
    if formula == x:
        return sympy.S.One, sympy.S.One
    is_monomial = formula.has(x) and not formula.has(sympy.Add, sympy.Function)
    if formula.is_Pow and formula.exp.is_Rational and (is_monomial or _has_fractions(formula)):
        shift, base = _factor_out(formula.base)
        return shift * formula.exp, power(base, formula.exp)
    if formula.is_Mul:
        shifts, factors = zip(*map(_factor_out, formula.args), strict=True)
        return sympy.Add(*shifts), product(*factors)
    if not _has_fractions(formula):
        return sympy.S.Zero, formula
    parts = {part: split_power(part) for part in formula.args if isinstance(part, sympy.Expr)}
    shifts = tuple({shift for shift, _ in parts.values()})
    if formula.is_Add and len(shifts) == 1:
        return shifts[0], total(parts[term][1] for term in formula.args)
    if shifts != (0,):
        raise FractionalPowerError
    return sympy.S.Zero, replaced(formula, {part: rest for part, (_, rest) in parts.items()})
