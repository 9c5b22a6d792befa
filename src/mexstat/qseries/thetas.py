"""Sums of powers of x with quadratic exponents, and the classical products among them.

Completing the square writes such a sum over a progression of rational r, with terms
r^degree x^(offset + scale r^2). In that shape two sums are equal term by term, or not at all.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from flint import fmpq, fmpq_poly, fmpz

from mexstat.expressions.evaluation import as_fmpq, as_fraction
from mexstat.qseries.monomials import Monomial
from mexstat.qseries.product_terms import qpoch
from mexstat.qseries.products import EulerProduct, NoFormError

MOST_CLASSES = 2000
# Every integer-valued polynomial up to the third degree has this period modulo 2.
_SIGN_PERIOD = 4


@dataclass(frozen=True)
class Theta:
    """The sum of r^degree x^(offset + scale r^2) over r = residue + step j, for j >= 0.

    The offset is in [0, 1), the scale is squarefree, and 0 <= residue < step. A term with r = 0
    counts half.
    """

    offset: Fraction
    scale: int
    degree: int
    step: Fraction
    residue: Fraction

    @property
    def family(self) -> "Theta":
        """A key that is equal for the Thetas which differ only in their progression."""
        return replace(self, step=Fraction(1), residue=Fraction(0))

    def exponent_at(self, r: Fraction) -> int:
        """Return the power of x in the term of r."""
        return int(self.offset + self.scale * r * r)

    def split_to_step(self, step: Fraction) -> list["Theta"]:
        """Return it as a sum of Thetas with this step, which is a multiple of its own."""
        if (count := int(step / self.step)) > MOST_CLASSES:
            raise NoFormError
        return [
            replace(self, step=step, residue=self.residue + j * self.step) for j in range(count)
        ]


def is_theta(term: Monomial) -> bool:
    """Whether the sum of this term over k >= 0 has a quadratic exponent, as a Theta does."""
    return (
        not term.others and len(term.exponent) == 3 and term.exponent[2] > 0 and len(term.sign) <= 4
    )


def as_thetas(term: Monomial) -> Iterator[tuple[Theta | None, fmpq, int]]:
    """Yield triples (T, c, s), where the term summed over k >= 0 is the total of c x^s T.

    T is a Theta, or None for the constant 1.
    """
    constant, linear, square = map(as_fraction, term.exponent.coeffs())
    if square.numerator * square.denominator > 10**18:
        raise NoFormError
    factors = fmpz(square.numerator * square.denominator).factor()
    scale = math.prod(int(prime) for prime, times in factors if times % 2)
    unit = Fraction(math.isqrt(square.numerator * square.denominator // scale), square.denominator)
    centre = linear / (2 * square)
    shift, offset = divmod(constant - square * centre**2, 1)
    in_r = term.coefficient(fmpq_poly([as_fmpq(-centre), as_fmpq(1 / unit)]))
    for k in range(_SIGN_PERIOD):
        sign = -1 if int(term.sign(k)) % 2 else 1
        first, step = unit * (k + centre), unit * _SIGN_PERIOD
        skipped, residue = divmod(first, step)
        if abs(skipped) > MOST_CLASSES:
            raise NoFormError
        for degree, coefficient in enumerate(in_r.coeffs()):
            theta = Theta(offset, scale, degree, step, residue)
            yield theta, sign * coefficient, shift
            # The progression starts at `first`, and the Theta at its residue.
            for j in range(min(skipped, 0), max(skipped, 1)):
                r = residue + j * step
                weight = (j >= skipped) - (Fraction(1, 2) if not r else int(j >= 0))
                yield (
                    None,
                    sign * coefficient * as_fmpq(weight * r**degree),
                    shift + theta.exponent_at(r),
                )


def theta_identities(thetas: list[Theta]) -> Iterator[tuple[str, dict[Theta, int], EulerProduct]]:
    """Yield the identities that might cover these sums, which differ only in their residues.

    Each is a name, a combination of Thetas, and the product that this equals. Jacobi's triple
    product includes the series of Euler and Gauss.
    """
    first = min(thetas, key=lambda theta: theta.residue)
    r = first.residue
    scale = first.scale
    front = EulerProduct.monomial(1, first.exponent_at(first.residue))
    for count in {len(thetas), len(thetas) // 2} - {0}:
        step = first.step / count
        for sign in (1, -1)[: 2 - count % 2]:
            # The sum over all integers t of sign^t (r + step t)^degree x^(offset + scale (...)^2).
            combination = dict.fromkeys(thetas, 0)
            for t in range(count):
                for side in (1, -1):
                    theta = replace(first, residue=side * (r + step * t) % first.step)
                    combination[theta] = combination.get(theta, 0) + sign**t * side**first.degree
            powers = [scale * step * (step + side * 2 * r) for side in (1, -1)]
            if not combination[first] or any(p.denominator != 1 or p < 0 for p in powers):
                continue
            base = EulerProduct.monomial(1, int(sum(powers)))
            if first.degree == 0:
                a, b = (qpoch(EulerProduct.monomial(-sign, int(p)), base, None) for p in powers)
                yield (
                    "Jacobi's triple product",
                    combination,
                    front * a * b * qpoch(base, base, None),
                )
            elif first.degree == 1 and sign < 0 and step == 2 * r:
                yield (
                    "Jacobi's series for the cube of Euler's product",
                    combination,
                    front * EulerProduct.monomial(as_fmpq(2 * r)) * qpoch(base, base, None) ** 3,
                )
            elif first.degree == 1 and (step == 3 * r or (step == 6 * r and sign > 0)):
                power, exponents = (3, (2, -1, 2)) if step == 3 * r else (24, (5, -2, 0))
                if (shift := power * scale * r * r).denominator == 1:
                    q = EulerProduct.monomial(sign, int(shift))
                    etas = (
                        qpoch(q**d, q**d, None) ** e
                        for d, e in zip((1, 2, 4), exponents, strict=True)
                    )
                    yield (
                        "a limit of the quintuple product",
                        combination,
                        math.prod(etas, start=front * EulerProduct.monomial(as_fmpq(r))),
                    )
