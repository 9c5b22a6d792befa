"""Proving congruences of a series that is S times an eta quotient, where S is 1 or sparse.

If the exponents of S lie in the classes c modulo m, a congruence of the quotient on every
m n + t - c is one of the series on m n + t. Radu's criterion decides those of the quotient.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from flint import fmpq, fmpq_poly

from mexstat.expressions.evaluation import as_fraction
from mexstat.model.integers import Integer
from mexstat.proofs.radu import finite_check
from mexstat.proofs.results import Certificate, Congruence, RaduCheck
from mexstat.qseries.normal_forms import NormalForm, Ratio
from mexstat.qseries.products import EulerProduct
from mexstat.qseries.thetas import Theta
from mexstat.series.dense import valuation
from mexstat.series.ring import Ring

RADU, SPARSE_MULTIPLE = "Radu's criterion", "sparse multiple"
# Most progressions that fail do so within their first few terms.
_FIRST_TERMS = 12


@dataclass(frozen=True)
class _Summand:
    """A term of the factor S of an `EtaMultiple`: a rational function, perhaps times a `Theta`."""

    terms: dict[int, Fraction]
    theta: Theta | None
    stride: int
    denominator: tuple[fmpq, ...]

    @classmethod
    def of(cls, ratio: Ratio, theta: Theta | None) -> "_Summand | None":
        zeros = valuation(ratio.denominator)
        lead = ratio.denominator[zeros]
        if (denominator := ratio.denominator.right_shift(zeros) / lead).denom() != 1:
            return None
        terms = {power - zeros: value for power, value in _terms(ratio.numerator / lead).items()}
        return cls(terms, theta, math.gcd(*_terms(denominator)), tuple(denominator.coeffs()))

    def residues(self, m: int) -> set[int]:
        """Return a set of residues modulo m that includes those of all its exponents."""
        theta, own = self.theta, {power % m for power in self.terms}
        # An integer-valued quadratic has the period 2m modulo m.
        more = {0}
        if theta:
            more = {theta.exponent_at(theta.residue + theta.step * j) % m for j in range(2 * m)}
        step = math.gcd(self.stride, m)
        sums = {(one + other) % step for one in own for other in more}
        return {c for residue in sums for c in range(residue, m, step)}

    def coefficients(self, degree: int) -> Iterator[tuple[Hashable, Fraction]]:
        """Yield its first coefficients, each with a key that is equal for like terms.

        A Theta's coefficients are a polynomial of at most this degree, so degree + 1 values
        suffice.
        """
        for power, value in self.terms.items():
            if not (theta := self.theta):
                yield (self.denominator, power), value
                continue
            if not (theta.residue or theta.degree):
                yield (self.denominator, power), value / 2
            for j in range(degree + 1):
                r = (theta.residue or theta.step) + theta.step * j
                key = self.denominator, power, replace(theta, degree=0), j
                yield key, value * r**theta.degree


def _terms(poly: fmpq_poly) -> dict[int, Fraction]:
    return {power: as_fraction(value) for power, value in enumerate(poly.coeffs()) if value}


class EtaMultiple:
    """A series written as S times an eta quotient, for a sum S of rational and theta series.

    `is_counts` says that the coefficients of the series are integers.
    """

    def __init__(
        self, quotient: EulerProduct, summands: Sequence[_Summand], is_counts: bool
    ) -> None:
        self.quotient, self._summands, self._is_counts = quotient, summands, is_counts
        degree = max(one.theta.degree if one.theta else 0 for one in summands)
        collected = defaultdict[Hashable, Fraction](Fraction)
        for key, value in (pair for one in summands for pair in one.coefficients(degree)):
            collected[key] += value
        values = collected.values()
        numerator = math.gcd(*(value.numerator for value in values))
        # S is this number times a series with integer coefficients.
        self.content = Fraction(numerator, math.lcm(*(value.denominator for value in values)))

    @classmethod
    def of(cls, form: NormalForm, is_counts: bool) -> "EtaMultiple | None":
        """Return a normal form as an `EtaMultiple`, or None if it is not one."""
        products = {basis.product for basis in form.terms}
        if len(products) != 1 or (quotient := products.pop()).eta is None:
            return None
        summands = []
        for (_, summed, *others), ratio in form.terms.items():
            if any(others) or not isinstance(summed, Theta | None):
                return None
            if not (one := _Summand.of(ratio, summed)):
                return None
            summands.append(one)
        return cls(quotient, summands, is_counts)

    @property
    def shift(self) -> int | None:
        """The exponent k if the series is c x^k times its eta quotient, and else None."""
        first, *others = self._summands
        is_single = not (others or first.theta or first.stride) and len(first.terms) == 1
        return min(first.terms) if is_single else None

    def needed_modulus(self, modulus: int) -> int:
        """Return Q such that a congruence of the quotient modulo Q gives one modulo `modulus`."""
        needed = (modulus / self.content).numerator
        # Other primes matter only for showing that the coefficients are integers.
        return math.gcd(needed, modulus ** needed.bit_length()) if self._is_counts else needed

    @lru_cache(maxsize=1)  # noqa: B019  # Many claims have one step.
    def _residues(self, m: int) -> list[int]:
        return sorted(set[int]().union(*(summand.residues(m) for summand in self._summands)))

    def plan_certificate(self, claim: Congruence) -> Certificate | None:
        """Return the certificate that would prove the claim if its checks hold."""
        m, modulus, eta = claim.step, self.needed_modulus(claim.modulus), self.quotient.eta or {}
        classes = self._residues(m)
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
        return self.quotient.coefficients(length, Ring(modulus), {0: 1})
