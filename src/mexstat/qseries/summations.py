"""The classical summations of basic hypergeometric series, each with its source.

A sum is known by its first term and the ratio of successive terms, a fraction in x and x^n.
"""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from inspect import signature
from typing import NamedTuple

import sympy
from flint import fmpq_poly

from mexstat.expressions.evaluation import unpack_indexed
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import Pochhammer, product, total
from mexstat.qseries.monomials import TermReader
from mexstat.qseries.product_terms import qpoch
from mexstat.qseries.products import EulerProduct, NoFormError

_MINUS, _MOST_CANDIDATES = EulerProduct.monomial(-1), 8
# Each (s, c, d) stands for 1 - s x^(c + d n), and has its exponent.
_Binomials = Counter[tuple[int, int, int]]
# The sign, a and b of the monomial (+-1) x^(a + b n), and the binomials.
_TermRatio = tuple[int, int, int, _Binomials]
_Symbols = Sequence[tuple[EulerProduct, EulerProduct]]


class Summation(NamedTuple):
    """An identity: Sum z^n q^(k n(n-1)/2) (tops; q)_n / (q, bottoms; q)_n equals a product."""

    k: int
    z: EulerProduct
    tops: Sequence[EulerProduct]
    bottoms: Sequence[EulerProduct]
    # Infinite q-Pochhammer symbols, by their first term and their base.
    numerator: _Symbols
    denominator: _Symbols


def _goellnitz_gordon(r: int) -> Callable[[EulerProduct], Summation]:
    """Return an identity of Göllnitz and Gordon, whose base is the square of the usual q."""

    def identity(q: EulerProduct) -> Summation:
        if q.shift % 2:
            raise NoFormError
        root = EulerProduct.monomial(1, q.shift // 2)
        return Summation(
            1, root**r, [_MINUS * root], [], [], [(root**j, q**4) for j in (r, 4, 8 - r)]
        )

    return identity


# The parameters are the base q, and any of the form +-x^k. DLMF is NIST's Digital Library of
# Mathematical Functions.
TABLE: dict[str, Callable[..., Summation]] = {
    "Euler's first summation (DLMF 17.5.4)": lambda q, z: Summation(0, z, [], [], [], [(z, q)]),
    "Euler's second summation (DLMF 17.5.1)": lambda q, z: Summation(
        1, z, [], [], [(_MINUS * z, q)], []
    ),
    "the q-binomial theorem (DLMF 17.5.2)": lambda q, a, z: Summation(
        0, z, [a], [], [(a * z, q)], [(z, q)]
    ),
    "Cauchy's limit of the q-Gauss sum (DLMF 17.6.1)": lambda q, c: Summation(
        2, c, [], [c], [], [(c, q)]
    ),
    "a limit of the q-Gauss sum (DLMF 17.5.5)": lambda q, a, z: Summation(
        1, z, [a], [_MINUS * a * z], [(_MINUS * z, q)], [(_MINUS * a * z, q)]
    ),
    "the q-Gauss sum (DLMF 17.6.1)": lambda q, a, b, z: Summation(
        0, z, [a, b], [a * b * z], [(a * z, q), (b * z, q)], [(a * b * z, q), (z, q)]
    ),
    "Lebesgue's identity (Andrews, The Theory of Partitions, Corollary 2.7)": lambda q, a: (
        Summation(1, q, [a], [], [(_MINUS * q, q), (a * q, q**2)], [])
    ),
    "the first Rogers-Ramanujan identity (DLMF 17.2.49)": lambda q: Summation(
        2, q, [], [], [], [(q, q**5), (q**4, q**5)]
    ),
    "the second Rogers-Ramanujan identity (DLMF 17.2.50)": lambda q: Summation(
        2, q**2, [], [], [], [(q**2, q**5), (q**3, q**5)]
    ),
    "the first Göllnitz-Gordon identity (Slater's list, 36)": _goellnitz_gordon(1),
    "the second Göllnitz-Gordon identity (Slater's list, 34)": _goellnitz_gordon(3),
}


def classical_sum(term: Expr, reader: TermReader) -> tuple[str, EulerProduct]:
    """Return the name of the identity that sums a term over k >= 0, and sum / first term."""
    sign, shift, slope, binomials = _term_ratio(term, reader)
    wanted = _binomial_exponents(binomials)
    bases = sorted({d // j for _, _, d in binomials for j in (1, 2) if not d % j})
    for base, (source, identity) in itertools.product(bases, TABLE.items()):
        q, z = EulerProduct.monomial(1, base), EulerProduct.monomial(sign, shift)
        powers = sorted({base, *(c // j for _, c, _ in binomials for j in (1, 2))}, key=abs)
        free = [EulerProduct.monomial(s, c) for c in powers[:_MOST_CANDIDATES] for s in (1, -1)]
        names = list(signature(identity).parameters)[1:]
        for parameters in itertools.product(*([z] if name == "z" else free for name in names)):
            with suppress(NoFormError):
                one = identity(q, *parameters)
                if (one.z, one.k * base) == (z, slope) and (one.k or shift > 0):
                    own = _Binomials((int(a.constant), a.shift, base) for a in one.tops)
                    own.subtract((int(b.constant), b.shift, base) for b in (q, *one.bottoms))
                    if _binomial_exponents(own) == wanted:
                        numerator, denominator = map(_as_product, (one.numerator, one.denominator))
                        return source, numerator * denominator**-1
    raise NoFormError


def _as_product(symbols: _Symbols) -> EulerProduct:
    return math.prod((qpoch(first, base, None) for first, base in symbols), start=EulerProduct())


def _binomial_exponents(binomials: _Binomials) -> dict[tuple[int, int], int]:
    """Return the exponent of each 1 - x^(c + d n). Raise NoFormError if a factor is ever 0."""
    found = Counter[tuple[int, int]]()
    for (sign, c, d), exponent in binomials.items():
        if sign > 0 and c <= 0 and not c % d:
            raise NoFormError
        found.update(
            {(c, d): exponent} if sign > 0 else {(2 * c, 2 * d): exponent, (c, d): -exponent}
        )
    return {binomial: exponent for binomial, exponent in found.items() if exponent}


def _term_ratio(term: Expr, reader: TermReader) -> _TermRatio:
    """Return the ratio of the term at n + 1 to that at n."""
    binomials, plain = _Binomials(), []
    for base, times in _factors(term, 1, reader):
        if isinstance(base, Pochhammer):
            (sign, c, d), (positive, step, growth) = (
                _linear_monomial(part, reader) for part in base.args[:2]
            )
            ends = [(c, d, times)]
            if base.args[2] != sympy.oo:
                count = reader.polynomial(base.args[2])
                if count.degree() > 1 or count.denom() != 1:
                    raise NoFormError
                ends.append((c + step * int(count[0]), d + step * int(count[1]), -times))
            # The symbol is a quotient of infinite ones, each of which loses its first factors.
            for first, slope, exponent in ends:
                if (
                    positive < 0
                    or growth
                    or step < 1
                    or slope % step
                    or not 0 <= slope <= 100 * step
                ):
                    raise NoFormError
                binomials.subtract(
                    {(sign, first + j, slope): exponent for j in range(0, slope, step)}
                )
        elif base.is_Add:
            sign, c, d = _linear_monomial(
                product(-1, total(a for a in base.args if a != 1)), reader
            )
            if d < 1 or base.args.count(1) != 1:
                raise NoFormError
            binomials.update({(sign, c + d, d): times, (sign, c, d): -times})
        else:
            plain.append(sympy.Pow(base, times, evaluate=False))
    monomial, *others = reader.monomials(sympy.Mul(*plain, evaluate=False))
    rise, turn = (poly(fmpq_poly([1, 1])) - poly for poly in (monomial.exponent, monomial.sign))
    is_plain = not (others or monomial.others) and len(monomial.coefficient) == 1
    if (
        not is_plain
        or rise.degree() > 1
        or rise.denom() != 1
        or ((turn - turn[0]) / 2).denom() != 1
    ):
        raise NoFormError
    return -1 if int(turn[0]) % 2 else 1, int(rise[0]), int(rise[1]), binomials


def _factors(term: Expr, times: int, reader: TermReader) -> Iterator[tuple[Expr, int]]:
    """Yield the factors of a term with their exponents, with symbols (a; q)_n for a Product."""
    if term.is_Mul:
        for factor in term.args:
            yield from _factors(factor, times, reader)
    elif term.is_Pow and term.exp.is_Integer:
        yield from _factors(term.base, times * int(term.exp), reader)
    elif isinstance(term, sympy.Product):
        body, k, first, last = unpack_indexed(term)
        # With reversed limits a Product and a symbol differ.
        if last == sympy.oo or reader.polynomial(count := last - first + 1)[0] < 0:
            raise NoFormError
        for factor, exponent in _factors(body, times, reader):
            a = (1 - factor).doit()
            if (ratio := sympy.powsimp(a.subs(k, k + 1) / a)).has(k, sympy.nan):
                raise NoFormError
            yield Pochhammer(a.subs(k, first), ratio, count), exponent
    else:
        yield term, times


def _linear_monomial(expression: Expr, reader: TermReader) -> tuple[int, int, int]:
    """Return s, c and d for an expression s x^(c + d n) with s = 1 or -1."""
    one, *others = reader.monomials(expression)
    is_unit = (one.coefficient**2).is_one() and one.sign.degree() < 1 and not (others or one.others)
    if not is_unit or one.exponent.degree() > 1 or one.exponent.denom() != 1:
        raise NoFormError
    sign = int(one.coefficient[0]) * (-1 if int(one.sign[0]) % 2 else 1)
    return sign, int(one.exponent[0]), int(one.exponent[1])
