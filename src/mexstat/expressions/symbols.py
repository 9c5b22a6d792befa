"""Building SymPy expressions that keep the order and the shape in which we write them."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache

import sympy
from flint import fmpq_poly, fmpz_poly
from sympy import Add, Integer, Mul, Pow

from mexstat.expressions.forms import Expr, Form
from mexstat.model.integers import to_decimal
from mexstat.series.dense import valuation
from mexstat.series.factored import Factor, FactoredFraction, factorise
from mexstat.series.sparse import terms_of

x, y, n, k, j, i = sympy.symbols("x y n k j i")

# FLINT factors a numerator of this degree at once, and a longer one is unreadable anyway.
_MOST_FACTORED = 120
_MOST_SPELT_OUT = 6


class Root(sympy.Function):  # type: ignore[misc]
    """Root(u, v) is the power series y with y(0) = 0 and u(y) = x v(y); u and v are in y."""

    nargs = 2


class Saddle(sympy.Function):  # type: ignore[misc]
    """Saddle(f) is the positive root r of f(r) = n, for an expression f in the symbol r."""

    nargs = 1


class Solution(sympy.Function):  # type: ignore[misc]
    """Solution(f, terms) is the series y that solves y = f and begins with `terms`.

    The expression f may contain y(x), and y(x^k) for any k.
    """

    nargs = 2


class Dissect(sympy.Function):  # type: ignore[misc]
    """Dissect(f, m, t) is the sum of a(m n + t) x^n, for the coefficients a of f."""

    nargs = 3


class Stirling(sympy.Function):  # type: ignore[misc]
    """The Stirling number of the second kind, which SymPy has only for numbers."""

    nargs = 2


class O(sympy.Function):  # type: ignore[misc]  # noqa: E742
    """The error term O(x^k) of a typed series. Unlike SymPy's Order, it is never evaluated."""

    nargs = 1


class TypedSum(sympy.Sum):  # type: ignore[misc]
    """A Sum that has no terms where its limits are reversed, as in PARI/GP and in print."""


class TypedProduct(sympy.Product):  # type: ignore[misc]
    """A Product that has no factors where its limits are reversed."""


class Pochhammer(sympy.Function):  # type: ignore[misc]
    """Pochhammer(a, q, n) is the symbol (a; q)_n: the product of 1 - a q^i over 0 <= i < n."""

    nargs = 3

    @lru_cache(maxsize=1024)  # noqa: B019  # The bounds on valuations ask again and again.
    def as_product(self) -> Expr:
        """Return it as a Product, for a count that is not negative."""
        first, ratio, count = self.args
        unused = (s for s in sympy.numbered_symbols("i") if not self.has(s))
        index = next(unused) if self.has(i) else i
        base, step = ratio.as_base_exp() if ratio.is_Pow and ratio.exp.is_Integer else (ratio, 1)
        factor = sympy.powsimp(first * base ** (step * index), combine="exp")
        return sympy.Product(total([1, product(-1, factor)]), (index, 0, count - 1))


def with_products(expression: Expr) -> Expr:
    """Return an expression with a Product for each Pochhammer symbol."""
    return replaced(expression, {one: one.as_product() for one in expression.atoms(Pochhammer)})


def total(terms: Iterable[Expr]) -> Expr:
    """Return the sum of the terms in their order."""
    return Add(*(term for term in terms if term != 0), evaluate=False)


def product(*factors: Expr) -> Expr:
    """Return the product of the factors in their order, with one number in front."""
    parts = [part for factor in factors for part in Mul.make_args(sympy.sympify(factor))]
    number = Mul(*(part for part in parts if part.is_Rational))
    rest = [part for part in parts if not part.is_Rational]
    return Mul(*([number] if number != 1 else []), *rest, evaluate=False) if number else number


def power(base: Expr, exponent: Expr) -> Expr:
    """Return base^exponent, without simplifying it."""
    if exponent in (0, 1) or base.is_Number:
        return base**exponent
    return Pow(base, exponent, evaluate=False)


def quotient(numerator: Expr, denominator: Expr) -> Expr:
    """Return numerator / denominator, without simplifying it."""
    parts = (part.as_base_exp() for part in Mul.make_args(denominator))
    return product(numerator, *(power(base, -exponent) for base, exponent in parts))


def factorial(value: Expr) -> Expr:
    """Return the factorial: as a number up to 12!, and unevaluated beyond."""
    value = sympy.sympify(value)
    return sympy.factorial(value, evaluate=bool(value.is_Integer and value <= 12))


def polynomial(poly: fmpz_poly | Mapping[int, int], variable: Expr = x) -> Expr:
    """Return a polynomial in ascending powers."""
    terms = terms_of(poly) if isinstance(poly, fmpz_poly) else poly
    return total(product(Integer(terms[e]), power(variable, e)) for e in sorted(terms))


def factored(factors: Counter[Factor], variable: Expr = x) -> Expr:
    """Return the product of polynomials with these exponents, the shortest first."""
    order = sorted(factors, key=lambda factor: (len(factor), factor))
    return product(*(power(polynomial(fmpz_poly(list(f)), variable), factors[f]) for f in order))


def factored_polynomial(poly: fmpq_poly, variable: Expr = x) -> Expr:
    """Return a polynomial in factors. From a long one, take out only powers of x and 1 - x."""
    if not poly:
        return Integer(0)
    rest, factors = poly.numer(), Counter[Factor]()
    if rest.degree() <= _MOST_FACTORED:
        constant, factors = factorise(rest)
        rest = fmpz_poly([1])
    else:
        factors[0, 1], constant = valuation(rest), int(rest.content())
        rest = rest.right_shift(valuation(rest)) / constant
        while not rest(1):
            factors[1, -1] += 1
            rest /= fmpz_poly([1, -1])
    number = sympy.Rational(constant, int(poly.denom()))
    return product(number, factored(+factors, variable), polynomial(rest, variable))


def fraction(value: FactoredFraction) -> Expr:
    """Return a rational function in factors."""
    return quotient(factored_polynomial(value.numerator), factored(value.factors))


def fraction_details(value: FactoredFraction) -> dict[str, object]:
    """Return the integer coefficients of a fraction from the constant term up, for JSON."""

    def listed(poly: fmpz_poly) -> list[str]:
        return [to_decimal(coefficient) for coefficient in poly.coeffs()]

    return {
        "numerator": listed(value.numerator.numer()),
        "denominator": listed(value.denominator * value.numerator.denom()),
    }


def fraction_form(name: str, value: FactoredFraction) -> Form:
    """Return a `Form` that holds a rational function, with its coefficients for JSON."""
    return Form(name, fraction(value), details=fraction_details(value))


def is_long_range(weights: Sequence[int]) -> bool:
    """Whether the weights are better written with an index than one by one."""
    return isinstance(weights, range) and len(weights) > _MOST_SPELT_OUT


def descending(expression: Expr) -> Expr:
    """Return a polynomial in the indices, factored, with each factor in descending powers."""
    if (expression := sympy.expand(expression)).is_Number:
        return expression
    constant, factors = sympy.factor_list(expression)
    ordered = sorted(factors, key=lambda pair: (pair[0].is_Add, sympy.default_sort_key(pair[0])))
    if len(factors) == 1 and sympy.total_degree(expression) == 1:
        return total(expression.as_ordered_terms())
    return product(constant, *(power(total(f.as_ordered_terms()), times) for f, times in ordered))


def over_range(operator: Expr, weights: Sequence[int], term: Callable[[Expr], Expr]) -> Expr:
    """Return the Sum or Product of a term over a range of weights, with the index k."""
    if weights[1] - weights[0] == 1:
        return operator(term(k), (k, weights[0], weights[-1]))
    return operator(term(weights[0] + (weights[1] - weights[0]) * k), (k, 0, len(weights) - 1))


def inlined(form: Form) -> Expr:
    """Return a form's expression, with the explicit definitions substituted for their symbols."""
    explicit = {
        d.symbol: d.value
        for d in form.definitions
        if not isinstance(d.value, Root | Saddle | Solution)
    }
    return replaced(form.expression, explicit)


def replaced(expression: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """Return the expression with these parts replaced. `xreplace` would also reorder every sum."""
    if not values or not expression.args or expression in values:
        return values.get(expression, expression)
    parts = [replaced(part, values) for part in expression.args]
    if all(new is old for new, old in zip(parts, expression.args, strict=True)):
        return expression
    if isinstance(expression, sympy.Order):
        return sympy.Order(parts[0])
    if not (expression.is_Add or expression.is_Mul or expression.is_Pow or expression.is_Function):
        return expression.func(*parts)
    return product(*parts) if expression.is_Mul else expression.func(*parts, evaluate=False)


def at_argument(series: Expr, monomial: Expr) -> Expr:
    """Return a series with a monomial, such as -x^2, in place of x."""
    powers = (one for one in series.atoms(Pow) if one.base == x and one.exp.is_Integer)
    return replaced(series, {x: monomial, **{one: monomial.doit() ** one.exp for one in powers}})


def root_equation(symbol: Expr, root: Root) -> tuple[Expr, Expr]:
    """Return the two sides of the equation that defines an algebraic series."""
    left, right = (replaced(side, {y: symbol}) for side in root.args)
    return left, product(x, right)


def equations(form: Form) -> tuple[Expr, ...]:
    """Return the equations of the series that a form defines implicitly."""
    sides = (
        root_equation(d.symbol, d.value)
        if isinstance(d.value, Root)
        else (d.symbol, d.value.args[0])
        for d in form.definitions
        if isinstance(d.value, Root | Solution)
    )
    return tuple(sympy.Eq(*pair, evaluate=False) for pair in sides)
