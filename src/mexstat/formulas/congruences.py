"""Finding the arithmetic progressions along which a sequence has a common factor."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

from flint import fmpz

from mexstat.formulas.results import Congruence
from mexstat.runtime.progress import tracked

FEWEST_TERMS = 6
# These keep the many progressions that are tried from giving one by luck. The second is lenient,
# since the exceptions of a theta-like series are few, and reach each class early if at all.
_ODDS, _LENIENT_ODDS = 20_000, 2


def congruences(
    terms: Sequence[int], first: int, modulus: int, max_step: int
) -> Iterator[Congruence]:
    """Those of the terms from size `first`, less what a coarser progression or chance explains.

    For residues the modulus is given, and otherwise it is 0.
    """
    # The common factor of each progression, and the part of it that is reported or implied.
    common: dict[tuple[int, int], tuple[int, int]] = {}

    def along(step: int, residue: int) -> Sequence[int]:
        found = terms[(residue - first) % step :: step]
        return found if modulus else list(filter(None, found))  # A zero is no evidence.

    @cache
    def share(step: int, residue: int, divisor: int) -> float:
        """Many series of the field are nearly always even, so chance is measured, not assumed."""
        found = along(step, residue)
        return sum(not term % divisor for term in found) / max(len(found), 1)

    for step in tracked(range(1, max_step + 1), max_step):
        coarser = [step // int(prime) for prime, _ in fmpz(step).factor()]
        for residue in range(step):
            parents = [(wide, residue % wide) for wide in coarser]
            implied, known = (math.lcm(*(common[p][side] for p in parents)) for side in (0, 1))
            factor = modulus
            for at in range((residue - first) % step, len(terms), step):
                if (factor := math.gcd(factor, terms[at])) == implied:
                    break
            new = 1
            if factor not in (0, implied) and (count := len(along(step, residue))) >= FEWEST_TERMS:
                for prime, power in fmpz(factor).factor_smooth(16):
                    if implied % (divisor := int(prime**power)):
                        usual = max((share(*parent, divisor) for parent in parents), default=0)
                        new *= 1 if _is_chance(step, count, int(prime), usual) else divisor
            common[step, residue] = factor, math.lcm(known, new)
            if new > 1:
                yield Congruence(step, residue, math.lcm(known, new), count)


def _is_chance(step: int, count: int, prime: int, usual: float) -> bool:
    """`usual` is the share of multiples in a coarser progression."""
    is_lucky = count * math.log(prime) < math.log(_ODDS * step**2)
    return is_lucky or usual**count > 1 / (_LENIENT_ODDS * step)
