"""What is claimed, and the certificate that proves it."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

NORMAL_FORM = "normal form"


class RaduCheck(NamedTuple):
    """The terms m n + t that decide m n + `residue`: t in `residues`, and 0 <= n <= `bound`."""

    residue: int
    level: int
    residues: tuple[int, ...]
    # The power A of the eta function that removes the poles at the cusps.
    added_power: int
    bound: int


@dataclass(frozen=True)
class Certificate:
    """The proof of a congruence of the series S times an eta quotient, for a referee to repeat.

    Attributes:
        rule: "Radu's criterion" where S is 1, and else "sparse multiple".
        eta: The exponent of each (q^d; q^d) in the quotient.
        step: The step m of the progressions.
        modulus: The number that divides the coefficients of the quotient on them.
        classes: The exponents of S lie in these classes modulo m.
        content: S is this number times a series with integer coefficients.
        checks: Each has the `residue` t that it proves, the `level` N, the `residues` R, the
            `added_power` A, and the `bound` v.

    >>> from mexstat import Partitions
    >>> Partitions().congruences(100).congruences[2].certificate.checks
    (RaduCheck(residue=6, level=11, residues=(6,), added_power=11, bound=4),)
    """

    rule: str
    eta: dict[int, int] = field(default_factory=dict)
    step: int = 1
    modulus: int = 0
    classes: tuple[int, ...] = ()
    content: Fraction = Fraction(1)
    checks: tuple[RaduCheck, ...] = ()

    @property
    def length(self) -> int:
        """How many first coefficients of the quotient include all that are checked."""
        return max((self.step * (max(check.bound, 0) + 1) for check in self.checks), default=0)


class _Progression(NamedTuple):
    step: int
    residue: int
    modulus: int
    terms: int


class Congruence(_Progression):
    """`modulus` divides a(step n + residue) for n >= 0, on so many `terms` of the sizes asked for.

    Where the first few terms of a progression are exceptions, the residue lies beyond them.
    Programs unpack it as four numbers, so its certificate is no field.
    """

    certificate: Certificate | None = None

    @property
    def proved(self) -> bool:
        return self.certificate is not None

    def certified(self, certificate: Certificate | None) -> "Congruence":
        """Return it with this certificate."""
        copy = Congruence(*self)
        copy.certificate = certificate
        return copy
