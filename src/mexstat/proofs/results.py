"""What is claimed, and the certificate that proves it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

NORMAL_FORM, VALENCE = "normal form", "valence formula"
# The exponent of 1 - q^n for the n of each progression (first, step).
Exponents = Mapping[tuple[int, int], int]


class NoProofError(Exception):
    """A proof was not found. Its text is the reason, as a clause."""

    # A power of q at which the two sides may differ.
    suspect: int | None = None


class ModularTerm(NamedTuple):
    """A term c q^shift * outer * D, where D has the coefficients of `inner` at step n + residue."""

    constant: int
    shift: int
    outer: Exponents
    inner: Exponents
    step: int = 1
    residue: int = 0


class CuspOrders(NamedTuple):
    """A cusp a/c with its width, its number of conjugates, and each term's least order there."""

    a: int
    c: int
    width: int
    count: int  # type: ignore[assignment]
    orders: tuple[Fraction, ...]


class ValenceCheck(NamedTuple):
    """The check that a sum of terms is 0: divided by `divisor`, it vanishes through q^bound."""

    terms: tuple[ModularTerm, ...]
    divisor: ModularTerm
    # The group is Gamma_subscript(level), and the weight is the greatest of a quotient.
    subscript: int
    level: int
    weight: int
    cusps: tuple[CuspOrders, ...]
    bound: int
    modulus: int

    @property
    def last(self) -> int:
        """The power through which the sum itself was checked."""
        return self.bound + self.divisor.shift


class RaduCheck(NamedTuple):
    """The finite check for m n + `residue`: the terms m n + t, t in `residues`, n <= `bound`."""

    residue: int
    level: int
    residues: tuple[int, ...]
    # The power A of the eta function that removes the poles at the cusps.
    added_power: int
    bound: int


@dataclass(frozen=True)
class Certificate:
    """A proof, with what a referee needs to repeat it.

    The fields from `eta` to `checks` are for a congruence of a series $S Q$, where $Q$ is an eta
    quotient and $S$ a sparse series.

    Attributes:
        rule: "normal form", "valence formula", "Radu's criterion" where S is 1, or else
            "sparse multiple".
        theorems: The classical identities and other steps that led to the normal form.
        parts: For the valence formula, the sums that vanish. Each has its `terms`, the `divisor`,
            the group's `subscript` and `level`, the `cusps` with the orders there, and the `bound`.
        eta: The exponent of each $(q^d; q^d)$ in the quotient.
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
    parts: tuple[ValenceCheck, ...] = field(default=(), repr=False)
    theorems: tuple[str, ...] = field(default=(), repr=False)

    @property
    def length(self) -> int:
        """How many coefficients of the eta quotient the checks need."""
        return max((self.step * (max(check.bound, 0) + 1) for check in self.checks), default=0)


class _CongruenceFields(NamedTuple):
    step: int
    residue: int
    modulus: int
    terms: int


class Congruence(_CongruenceFields):
    """The claim that `modulus` divides a(step n + residue) for n >= 0, seen on `terms` terms.

    The residue may exceed the step, to skip early exceptions. The certificate is an attribute and
    not a field, so that the tuple keeps four items.
    """

    certificate: Certificate | None = None

    @property
    def proved(self) -> bool:
        return self.certificate is not None

    def certified(self, certificate: Certificate | None) -> "Congruence":
        """Return a copy of the congruence that carries this certificate."""
        copy = Congruence(*self)
        copy.certificate = certificate
        return copy
