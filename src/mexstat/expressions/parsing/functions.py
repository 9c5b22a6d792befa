"""The functions that a typed series may name. A new one is one row of `_TABLE`."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import sympy
from sympy import Rational, oo

from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import O, Pochhammer, power, product, quotient, total, x

# The kinds of argument: a series, a power of q, a number, a number or infinity, and 0.
SERIES, POWER, NUMBER, COUNT, ZERO = "s", "p", "n", "c", "0"


class NamedFunction(NamedTuple):
    """A function with its names, the kind of each argument, and what gives its value."""

    names: str
    kinds: str
    value: Callable[..., Expr]


def _euler(q: Expr) -> Expr:
    return Pochhammer(q, q, oo)


def _ramanujan(a: Expr, b: Expr) -> Expr:
    """Return f(a, b), by Jacobi's triple product."""
    return product(*(Pochhammer(first, a * b, oo) for first in (-a, -b, a * b)))


def _phi(q: Expr) -> Expr:
    return product(power(Pochhammer(-q, q**2, oo), 2), _euler(q**2))


def _psi(q: Expr) -> Expr:
    return quotient(_euler(q**2), Pochhammer(q, q**2, oo))


def _theta(number: Expr, q: Expr) -> Expr:
    """Return Jacobi's theta function number 1, 2, 3 or 4 at z = 0; for other numbers, nan."""
    if number == 2 and q.as_base_exp()[0] == x:
        return product(2, x ** (q.as_base_exp()[1] / 4), _psi(q**2))
    return {1: sympy.S.Zero, 3: _phi(q), 4: _phi(-q)}.get(number, sympy.nan)


def _gaussian(n: Expr, k: Expr, q: Expr) -> Expr:
    rest = total([n, product(-1, k)]).doit()
    return quotient(Pochhammer(q, q, n), product(Pochhammer(q, q, k), Pochhammer(q, q, rest)))


def _unevaluated(function: Callable[..., Expr]) -> Callable[..., Expr]:
    return partial(function, evaluate=False)


_TABLE = (
    NamedFunction("binomial Binomial", "nn", sympy.binomial),
    NamedFunction("factorial Factorial", "n", sympy.factorial),
    NamedFunction("floor Floor", "n", sympy.floor),
    NamedFunction("ceiling ceil Ceiling", "n", sympy.ceiling),
    NamedFunction("abs Abs", "n", sympy.Abs),
    NamedFunction(
        "Kronecker kronecker KroneckerSymbol kronecker_symbol", "nn", sympy.kronecker_symbol
    ),
    NamedFunction("sigma divisor_sigma", "n", sympy.divisor_sigma),
    NamedFunction("moebius mobius MoebiusMu", "n", sympy.mobius),
    NamedFunction("Rational", "nn", lambda p, q, evaluate: quotient(p, q)),
    NamedFunction("sqrt Sqrt", "s", lambda value: sympy.Pow(value, Rational(1, 2), evaluate=False)),
    NamedFunction("exp Exp", "s", _unevaluated(sympy.exp)),
    NamedFunction("log Log ln", "s", _unevaluated(sympy.log)),
    NamedFunction("sinh Sinh", "s", _unevaluated(sympy.sinh)),
    NamedFunction("cosh Cosh", "s", _unevaluated(sympy.cosh)),
    NamedFunction("Order", "p", O),
    NamedFunction("E QPochhammer", "s", _euler),
    NamedFunction("QPochhammer", "ss", lambda a, q: Pochhammer(a, q, oo)),
    NamedFunction("QPochhammer aqprod", "ssc", Pochhammer),
    NamedFunction("q_pochhammer", "css", lambda n, a, q: Pochhammer(a, q, n)),
    NamedFunction("etaq", "pnc", lambda q, k, precision: _euler(q**k)),
    NamedFunction(
        "eta Dedekind", "p", lambda q: product(x ** (q.as_base_exp()[1] / 24), _euler(q))
    ),
    NamedFunction("f", "s", lambda q: _euler(-q)),
    NamedFunction("f", "ss", _ramanujan),
    NamedFunction("phi varphi theta_3 theta3", "s", _phi),
    NamedFunction("psi", "s", _psi),
    NamedFunction("chi", "s", lambda q: Pochhammer(-q, q**2, oo)),
    NamedFunction("theta_2 theta2", "p", partial(_theta, 2)),
    NamedFunction("theta_4 theta4", "s", partial(_theta, 4)),
    NamedFunction("theta_2 JacobiTheta2", "0p", lambda z, q: _theta(2, q)),
    NamedFunction("theta_3 JacobiTheta3", "0s", lambda z, q: _theta(3, q)),
    NamedFunction("theta_4 JacobiTheta4", "0s", lambda z, q: _theta(4, q)),
    NamedFunction("EllipticTheta", "n0s", lambda number, z, q: _theta(number, q)),
    NamedFunction("QBinomial qbinomial q_binomial gaussian_binomial", "nns", _gaussian),
    NamedFunction("qbin", "snn", lambda q, k, n: _gaussian(n, k, q)),
)
# Each name, with its functions by their number of arguments.
FUNCTIONS = {
    name: {len(one.kinds): one for one in _TABLE if name in one.names.split()}
    for row in _TABLE
    for name in row.names.split()
}
