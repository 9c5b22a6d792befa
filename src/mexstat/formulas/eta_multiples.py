"""Proving congruences of a series that is S times an eta quotient, where S is 1 or sparse.

If the exponents of S lie in the classes c modulo m, a congruence of the quotient on every
m n + t - c is one of the series on m n + t. Radu's criterion decides those of the quotient.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq_poly

from mexstat.formulas.evaluation import as_fraction
from mexstat.formulas.normal_forms import NormalForm, Ratio
from mexstat.formulas.radu import finite_check
from mexstat.formulas.results import Certificate, Congruence, RaduCheck
from mexstat.formulas.thetas import Theta
from mexstat.model.integers import Integer
from mexstat.series.dense import valuation
from mexstat.series.euler import EulerProduct
from mexstat.series.ring import Ring

RADU, SPARSE_MULTIPLE = "Radu's criterion", "sparse multiple"
# Most progressions that fail do so within their first few terms.
_FIRST_TERMS = 12


@dataclass(frozen=True)
class _Summand:
    """A term of S: a polynomial, times any Theta, over an integer series 1 + ... in x^stride."""

    terms: dict[int, Fraction]
    theta: Theta | None
    stride: int

    @classmethod
    def of(cls, ratio: Ratio, theta: Theta | None) -> "_Summand | None":
        zeros = valuation(ratio.below)
        lead = ratio.below[zeros]
        if (below := ratio.below.right_shift(zeros) / lead).denom() != 1:
            return None
        terms = {power - zeros: value for power, value in _terms(ratio.above / lead).items()}
        return cls(terms, theta, math.gcd(*_terms(below)))

    def classes(self, m: int) -> set[int]:
        """Return residues modulo m among which are those of its exponents."""
        theta, own = self.theta, {power % m for power in self.terms}
        # An integer-valued quadratic has the period 2m modulo m.
        more = {0}
        if theta:
            more = {theta.power(theta.residue + theta.step * j) % m for j in range(2 * m)}
        step = math.gcd(self.stride, m)
        sums = {(one + other) % step for one in own for other in more}
        return {c for residue in sums for c in range(residue, m, step)}

    def coefficients(self) -> Iterator[Fraction]:
        """Yield numbers of which each of its coefficients is an integer combination."""
        factors = [Fraction(1)]
        if theta := self.theta:
            places = (theta.residue + theta.step * j for j in range(theta.degree + 1))
            factors = [r**theta.degree / (1 if r else 2) for r in places]
        return (value * factor for value in self.terms.values() for factor in factors)


def _terms(poly: fmpq_poly) -> dict[int, Fraction]:
    return {power: as_fraction(value) for power, value in enumerate(poly.coeffs()) if value}


class EtaMultiple:
    """A series as S times an eta quotient."""

    def __init__(self, quotient: EulerProduct, summands: Sequence[_Summand]) -> None:
        self.quotient, self._summands = quotient, summands
        values = [value for summand in summands for value in summand.coefficients()]
        above = math.gcd(*(value.numerator for value in values))
        # S is this number times a series with integer coefficients.
        self.content = Fraction(above, math.lcm(*(value.denominator for value in values)))

    @classmethod
    def of(cls, form: NormalForm) -> "EtaMultiple | None":
        """Return a normal form in this shape, if it has it."""
        products = {basis.product for basis in form.terms}
        if len(products) != 1 or (quotient := products.pop()).eta is None:
            return None
        summands = []
        for (_, summed), ratio in form.terms.items():
            if not isinstance(summed, Theta | None) or not (one := _Summand.of(ratio, summed)):
                return None
            summands.append(one)
        return cls(quotient, summands)

    @property
    def shift(self) -> int | None:
        """If S is a single term, its power."""
        first, *others = self._summands
        is_single = not (others or first.theta or first.stride) and len(first.terms) == 1
        return min(first.terms) if is_single else None

    def needed_modulus(self, modulus: int) -> int:
        """Return the modulus for the quotient that gives this one for the series."""
        needed = (modulus / self.content).numerator
        return math.gcd(needed, modulus ** needed.bit_length())

    def plan(self, claim: Congruence) -> Certificate | None:
        """Return the certificate that would prove the claim if its checks hold."""
        m, modulus, eta = claim.step, self.needed_modulus(claim.modulus), self.quotient.eta or {}
        classes = sorted(set[int]().union(*(summand.classes(m) for summand in self._summands)))
        residues = sorted({(claim.residue - c) % m for c in classes}) if modulus > 1 else []
        if residues:
            first = self.coefficients(_FIRST_TERMS * m, modulus)
            if any(any(first[t::m]) for t in residues):
                return None
        checks: list[RaduCheck] = []
        for t in residues:
            if not any(t in check.residues for check in checks):
                if (check := finite_check(eta, m, t)) is None:
                    return None
                checks.append(check)
        rule = RADU if self.shift == 0 and self.content == 1 else SPARSE_MULTIPLE
        return Certificate(rule, eta, m, modulus, tuple(classes), self.content, tuple(checks))

    def coefficients(self, length: int, modulus: int) -> Sequence[Integer]:
        """Return the first coefficients of the quotient, modulo a number."""
        ring = Ring(modulus)
        return ring.coefficients(self.quotient.series(length, ring), length)
