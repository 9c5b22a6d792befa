"""The integers, or the integers modulo Q, behind one interface.

Lists hold plain integers either way. Only algorithms that never divide may use a ring of residues,
since Q need not be prime.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flint import fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

from mexstat.model.integers import Integer
from mexstat.series.dense import coefficients

# One of FLINT's three polynomial types, which have the same methods and no common base.
Poly = Any

_WORD = 2**64
_long_residue_polys = lru_cache(maxsize=4)(fmpz_mod_poly_ctx)


@dataclass(frozen=True)
class Ring:
    """The integers modulo `modulus`, or all integers if that is None."""

    modulus: int | None = None

    def poly(self, values: Sequence[Integer] | fmpz_poly = ()) -> Poly:
        """Return the polynomial over this ring with these coefficients."""
        given = values if isinstance(values, (list, fmpz_poly)) else list(values)
        if self.modulus is None:
            return fmpz_poly(given)
        if self.modulus < _WORD:
            return nmod_poly(given, self.modulus)
        return _long_residue_polys(self.modulus)(given)

    def coefficients(self, poly: Poly, length: int) -> list[Integer]:
        """Return the first `length` coefficients, zeros included."""
        if self.modulus is None:
            return coefficients(poly, length)
        values: list[Integer] = list(map(int, poly.coeffs()[:length]))
        return values + [0] * (length - len(values))

    def reduced(self, values: Iterable[Any]) -> list[Any]:
        """Return the values as a list of the ring's elements."""
        modulus = self.modulus
        if modulus is None:
            return values if isinstance(values, list) else list(values)
        return [value % modulus for value in values]

    def times(self, left: Any, right: Any) -> Any:
        return left * right if self.modulus is None else left * right % self.modulus

    def bits(self, exact_bits: float) -> float:
        """Return the bits of a number in this ring, if the exact integer has `exact_bits`."""
        return exact_bits if self.modulus is None else min(exact_bits, self.modulus.bit_length())


INTEGERS = Ring()
