"""A normal form for q-series. Two series with the same normal form are equal, to all orders.

It is a sum of terms, each a rational function, times an infinite periodic product, times at most
one infinite sum. Series whose normal forms differ may still be equal.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from mexstat.qseries.products import EulerProduct, NoFormError
from mexstat.qseries.thetas import Theta, classical
from mexstat.runtime import progress

_HIGHEST_DEGREE, MOST_TERMS, _MOST_BITS = 50_000, 2000, 10**8


@dataclass(frozen=True)
class Ratio:
    """A rational function in lowest terms, with a monic denominator."""

    numerator: fmpq_poly
    denominator: fmpq_poly

    @classmethod
    def of(cls, numerator: fmpq_poly, denominator: fmpq_poly) -> "Ratio":
        progress.reached(None)
        length = len(numerator) + len(denominator)
        bits = max(poly.numer().height_bits() for poly in (numerator, denominator))
        if length > _HIGHEST_DEGREE or length * bits > _MOST_BITS:
            raise NoFormError
        common = numerator.gcd(denominator) * denominator.leading_coefficient()
        return cls(numerator // common, denominator // common)

    @classmethod
    def monomial(cls, constant: fmpq | int, shift: int = 0) -> "Ratio":
        if abs(shift) > _HIGHEST_DEGREE:
            raise NoFormError
        numerator, denominator = fmpq_poly([constant]), fmpq_poly([1])
        return cls.of(numerator.left_shift(max(shift, 0)), denominator.left_shift(max(-shift, 0)))

    def __add__(self, other: "Ratio") -> "Ratio":
        numerator = self.numerator * other.denominator + other.numerator * self.denominator
        return self.of(numerator, self.denominator * other.denominator)

    def __mul__(self, other: "Ratio") -> "Ratio":
        return self.of(self.numerator * other.numerator, self.denominator * other.denominator)


class Basis(NamedTuple):
    """An infinite product, times an infinite sum or else None."""

    # Complete residue classes, as `EulerProduct.canonical` gives them.
    product: EulerProduct
    # A Theta, or a key that determines the sum's term.
    summed: Hashable = None


_PLAIN = Basis(EulerProduct())


@dataclass(frozen=True)
class NormalForm:
    """The rational coefficient of each `Basis`. None is zero."""

    terms: dict[Basis, Ratio]

    @classmethod
    def of(cls, terms: Iterable[tuple[Basis, Ratio]]) -> "NormalForm":
        """Return the sum of these terms, with like Thetas over progressions of one step."""
        listed, steps = list(terms), dict[Basis, Fraction]()
        for (product, theta), _ in listed:
            if isinstance(theta, Theta):
                known = steps.get(family := Basis(product, theta.family), theta.step)
                steps[family] = known * (theta.step / known).numerator
        found: dict[Basis, Ratio] = {}
        for (product, summed), ratio in listed:
            parts: Sequence[Hashable] = [summed]
            if isinstance(summed, Theta):
                parts = summed.refined(steps[Basis(product, summed.family)])
            for part in parts:
                basis = Basis(product, part)
                found[basis] = found[basis] + ratio if basis in found else ratio
        if len(found) > MOST_TERMS:
            raise NoFormError
        return cls({basis: ratio for basis, ratio in found.items() if ratio.numerator})

    @classmethod
    def constant(cls, value: int) -> "NormalForm":
        return cls.of([(_PLAIN, Ratio.monomial(value))])

    @classmethod
    def of_term(cls, term: EulerProduct) -> "NormalForm":
        """Return the normal form of one product."""
        classes = term.split(_HIGHEST_DEGREE)[0]
        finite = (term.binomials * classes**-1).finite(_HIGHEST_DEGREE)
        if finite is None or (canonical := classes.canonical) is None:
            raise NoFormError
        if sum(n * abs(exponent) for n, exponent in finite.items()) > _HIGHEST_DEGREE:
            raise NoFormError
        sides = [fmpq_poly([1]), fmpq_poly([1])]
        for n, exponent in finite.items():
            sides[exponent < 0] *= (1 - fmpq_poly([1]).left_shift(n)) ** abs(exponent)
        return cls.of(
            [(Basis(canonical), Ratio.of(*sides) * Ratio.monomial(term.constant, term.shift))]
        )

    @property
    def ratio(self) -> Ratio | None:
        """The series as a rational function, if that is its normal form."""
        return self.terms.get(_PLAIN, Ratio.monomial(0)) if self.terms.keys() <= {_PLAIN} else None

    @property
    def has_sums(self) -> bool:
        return any(basis.summed is not None for basis in self.terms)

    def __add__(self, other: "NormalForm") -> "NormalForm":
        return self.of([*self.terms.items(), *other.terms.items()])

    def __mul__(self, other: "NormalForm") -> "NormalForm":
        left, right = self, other
        if left.has_sums and right.has_sums:
            left, right = left.as_products(), right.as_products()
        if (left.has_sums and right.has_sums) or len(left.terms) * len(right.terms) > MOST_TERMS:
            raise NoFormError
        return self.of(
            (Basis(_canonical(one.product * two.product), one.summed or two.summed), first * second)
            for one, first in left.terms.items()
            for two, second in right.terms.items()
        )

    def __pow__(self, times: int) -> "NormalForm":
        base = self
        if times < 0:
            if len((base := self.as_products()).terms) != 1 or base.has_sums:
                raise NoFormError
            ((basis, ratio),) = base.terms.items()
            base = self.of(
                [(Basis(basis.product**-1), Ratio.of(ratio.denominator, ratio.numerator))]
            )
        if abs(times) > MOST_TERMS:
            raise NoFormError
        return reduce(mul, [base] * abs(times), self.constant(1))

    def as_products(self) -> "NormalForm":
        """Return it with products in place of the sums that a classical identity covers."""
        families = defaultdict[Basis, dict[Theta, Ratio]](dict)
        terms = []
        for (product, summed), ratio in self.terms.items():
            if isinstance(summed, Theta):
                families[Basis(product, summed.family)][summed] = ratio
            else:
                terms.append((Basis(product, summed), ratio))
        for (product, _), ratios in families.items():
            terms += _as_product(product, ratios) or [
                (Basis(product, t), r) for t, r in ratios.items()
            ]
        return self.of(terms)


def _as_product(product: EulerProduct, ratios: dict[Theta, Ratio]) -> list[tuple[Basis, Ratio]]:
    """Return the product that equals these multiples of Thetas, or else nothing."""
    first = min(ratios, key=lambda theta: theta.residue)
    for combination, term in classical(list(ratios)):
        unit = ratios[first] * Ratio.monomial(fmpq(1, combination[first]))
        if ratios == {t: unit * Ratio.monomial(times) for t, times in combination.items() if times}:
            multiplied = NormalForm({Basis(product): unit}) * NormalForm.of_term(term)
            return list(multiplied.terms.items())
    return []


def _canonical(classes: EulerProduct) -> EulerProduct:
    if (canonical := classes.canonical) is None:
        raise NoFormError
    return canonical
