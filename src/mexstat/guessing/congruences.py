"""Finding the arithmetic progressions along which a sequence has a common factor.

The early terms suggest a congruence, and the later ones must confirm it. Many series of the field
are nearly always even, or have long runs of multiples, so chance is measured and not assumed.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from flint import fmpz

from mexstat.proofs.results import Congruence
from mexstat.runtime.progress import tracked

FEWEST_TERMS = 6
SMALL_PRIMES = 2 * 3 * 5 * 7
# The odds against luck, times the square of the step, since so many progressions are tried.
_ODDS = 20_000
# So many first terms may be exceptions, if they are at most a tenth of the early terms.
_MOST_EXCEPTIONS = 8
_NEARLY_ALL = 0.9


class SizeClass(NamedTuple):
    """The arithmetic progression of the sizes step * n + residue."""

    step: int
    residue: int

    def coarser(self) -> list["SizeClass"]:
        """Return the progressions that contain this one, with its step divided by one prime."""
        steps = (self.step // prime for prime, _ in _factors(self.step))
        return [SizeClass(step, self.residue % step) for step in steps]


class CongruenceSearch:
    """A search for congruences, suggested by the first `early` terms and confirmed by the rest.

    Unless `modulus` is 0, only its divisors are tried as moduli. An exact count of 0 is no evidence
    for a congruence, but a 0 is if the terms are already reduced (`are_residues`).
    """

    def __init__(
        self, terms: Sequence[int], first: int, early: int, modulus: int, are_residues: bool
    ) -> None:
        self._terms, self._first, self._early = terms, first, early
        self._modulus, self._are_residues = modulus, are_residues
        self._skipped = min(_MOST_EXCEPTIONS, early // 10)
        self._divisibility, self._is_usual = cache(self._term_flags), cache(self._divides_most)

    def suggested_modulus(self, max_step: int) -> int:
        """A multiple of every modulus that the terms suggest."""
        return math.lcm(*(modulus for _, modulus in self._moduli(max_step, is_strict=False)))

    def congruences(self, max_step: int, last: int) -> list[tuple[Congruence, tuple[int, ...]]]:
        """Return the confirmed congruences, the strongest first, each with its exceptions.

        A congruence's number of terms includes only the sizes up to `last`.
        """
        found = [
            self._eventual_congruence(*one, last) for one in self._moduli(max_step, is_strict=True)
        ]
        return sorted(found, key=lambda one: -strength(one[0]))

    def primes_dividing_most(self) -> list[tuple[int, Fraction]]:
        """Each prime that divides nearly all terms but not all, with that proportion."""
        flags = ((p, self._class_flags(SizeClass(1, 0), p)) for p, _ in _factors(self._modulus))
        return [(p, Fraction(sum(each), len(each))) for p, each in flags if self._is_usual(p)]

    def _moduli(self, max_step: int, is_strict: bool) -> Iterator[tuple[SizeClass, int]]:
        """Return the modulus found on each progression, without implied or accidental factors."""
        common: dict[SizeClass, int] = {}
        # The part of each common factor that is reported, for it or for a coarser progression.
        reported: dict[SizeClass, int] = {}
        for step in tracked(range(1, max_step + 1), max_step):
            for sizes in (SizeClass(step, residue) for residue in range(step)):
                coarser = sizes.coarser()
                implied = math.lcm(*(common[wide] for wide in coarser))
                known = math.lcm(*(reported[wide] for wide in coarser))
                factor = common[sizes] = self._common_factor(sizes, implied)
                new = (
                    prime**power
                    for prime, power in (_factors(factor) if factor not in (0, implied) else ())
                    if implied % prime**power
                    and self._is_suggested(sizes, prime, prime**power)
                    and not (is_strict and self._is_spurious(sizes, prime, prime**power))
                )
                reported[sizes] = math.lcm(known, *new)
                if reported[sizes] != known:
                    yield sizes, reported[sizes]

    def _indices(self, sizes: SizeClass, start: int = 0) -> range:
        """The indices of the progression's terms, from the index `start` on."""
        lead = (sizes.residue - self._first - start) % sizes.step
        return range(start + lead, len(self._terms), sizes.step)

    def _common_factor(self, sizes: SizeClass, implied: int) -> int:
        factor, places, length = self._modulus, self._indices(sizes, self._skipped), 4
        while batch := places[:length]:  # Most progressions are settled by their first terms.
            factor = math.gcd(factor, *self._terms[batch.start : batch.stop : batch.step])
            if factor == implied:
                break
            places, length = places[length:], 2 * length
        return factor

    def _term_flags(self, divisor: int) -> bytes:
        """Return for each term 1 if `divisor` divides it, 0 if not, and 2 if the term is 0."""
        zero = 1 if self._are_residues else 2
        return bytes(not term % divisor if term else zero for term in self._terms)

    def _class_flags(
        self, sizes: SizeClass, divisor: int, start: int = 0, stop: int = 2**62
    ) -> bytes:
        """Return whether `divisor` divides each term of the progression, leaving out the zeros."""
        flags = self._divisibility(divisor)[self._indices(sizes, start).start : stop : sizes.step]
        return flags.replace(b"\2", b"")

    def _is_suggested(self, sizes: SizeClass, prime: int, divisor: int) -> bool:
        """Whether the early terms hold more multiples than random residues would plausibly give."""
        count = self._class_flags(sizes, divisor, stop=self._early).count(1)
        return count >= FEWEST_TERMS and prime**count >= _ODDS * sizes.step**2

    def _is_spurious(self, sizes: SizeClass, prime: int, divisor: int) -> bool:
        """Whether a congruence is unconfirmed by later terms, or likely to hold by chance."""
        if not self._class_flags(sizes, divisor, self._early):
            return True
        if sizes.step > 1 and divisor == prime and self._is_usual(prime):
            return True
        rates = (self._chance(wide, sizes.step, divisor) for wide in sizes.coarser())
        count = sum(self._class_flags(sizes, divisor))
        return max(rates, default=0) ** count * _ODDS * sizes.step**2 > 1

    def _chance(self, wide: SizeClass, step: int, divisor: int) -> float:
        """Return the probability that a term is a multiple by chance, judged from other classes."""
        failing = self._failing_classes(wide, step, divisor)
        multiples, ends = sum(map(sum, failing)), sum(flags.count(b"\1\0") for flags in failing)
        proportion = (multiples + 1) / (sum(map(len, failing)) + 2)
        return max(proportion, (multiples - ends) / (multiples + 2))

    def _failing_classes(self, wide: SizeClass, step: int, divisor: int) -> list[bytes]:
        classes = (SizeClass(step, r) for r in range(wide.residue, step, wide.step))
        every = (self._class_flags(sizes, divisor, self._skipped) for sizes in classes)
        return [flags for flags in every if 0 in flags]

    def _divides_most(self, prime: int) -> bool:
        """Whether the prime divides nearly all terms, ignoring classes where it divides all."""
        failing = self._failing_classes(SizeClass(1, 0), min(prime, len(self._terms)), prime)
        return sum(map(sum, failing)) > _NEARLY_ALL * sum(map(len, failing))

    def _eventual_congruence(
        self, sizes: SizeClass, modulus: int, last: int
    ) -> tuple[Congruence, tuple[int, ...]]:
        """Return the congruence on a progression, starting after the last term that fails it."""
        first, terms = self._first, self._terms
        places = self._indices(sizes)
        failing = tuple(first + at for at in places[: self._skipped] if terms[at] % modulus)
        residue = failing[-1] + sizes.step if failing else sizes.residue
        held = (terms[at] for at in places if residue <= first + at <= last)
        count = sum(self._are_residues or bool(term) for term in held)
        return Congruence(sizes.step, residue, modulus, count), failing


def strength(congruence: Congruence) -> float:
    """Return log(modulus) / step, by which congruences are ranked."""
    return math.log(congruence.modulus) / congruence.step


@lru_cache(maxsize=1024)
def _factors(number: int) -> list[tuple[int, int]]:
    """The small primes with their powers, and what is left as if it were a prime."""
    return [(int(prime), int(power)) for prime, power in fmpz(number).factor_smooth(16)]
