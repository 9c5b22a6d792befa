"""The recurrence of the algebraic series y = x phi(y), for a rational phi with phi(0) != 0."""

from collections.abc import Sequence
from functools import reduce

from flint import fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from mexstat.series.dense import reverse
from mexstat.series.rational import RationalSeries
from mexstat.series.recurrence import LinearRecurrence


def tree_recurrence(phi: RationalSeries) -> LinearRecurrence:
    """Derive, never guess, a recurrence for the coefficients of y.

    With z = 1/y and s = 1/x the equation reads top(z) = s bottom(z), of some degree d in z and
    with a constant leading coefficient. So 1, y and the first d - 1 derivatives of y, all rational
    in z, lie in a space of dimension d over Q(s), and their dependency is a differential equation.
    """
    common = phi.numerator.gcd(phi.denominator)
    above, below = phi.numerator / common, (phi.denominator / common).left_shift(1)
    degree = max(above.degree(), below.degree())
    top, bottom = reverse(above, degree), reverse(below, degree)
    relation = _first_dependency(_coordinates(_derivatives(top, bottom), top, bottom))
    height = max(poly.degree() for poly in relation)
    constant, *multipliers = (reverse(poly, height) for poly in relation)
    return LinearRecurrence.from_differential_equation(multipliers, -constant)


def _derivatives(top: fmpz_poly, bottom: fmpz_poly) -> list[fmpz_poly]:
    """1, y, (x d/dx) y, ... as polynomials in z, all times one common denominator."""
    speed, wronskian = -top * bottom, top.derivative() * bottom - top * bottom.derivative()
    fractions = [(fmpz_poly([1]), fmpz_poly([1])), (fmpz_poly([1]), fmpz_poly([0, 1]))]
    while len(fractions) <= top.degree():
        above, below = fractions[-1]
        above = speed * (above.derivative() * below - above * below.derivative())
        below = wronskian * below * below
        common = above.gcd(below)
        fractions.append((above / common, below / common))
    denominator = reduce(lambda a, b: a * b / a.gcd(b), (below for _, below in fractions))
    return [above * (denominator / below) for above, below in fractions]


def _coordinates(
    polys: Sequence[fmpz_poly], top: fmpz_poly, bottom: fmpz_poly
) -> list[list[fmpz_poly]]:
    """Each polynomial in the basis 1, z, ..., z^(d-1) over Z[s], all times one common factor."""
    ring = fmpq_mpoly_ctx.get(("z", "s"), "lex")
    modulus = ring.from_dict(
        {(power, 0): value for power, value in enumerate(top.coeffs())}
        | {(power, 1): -value for power, value in enumerate(bottom.coeffs())}
    )
    vectors = []
    for poly in polys:
        vector = [fmpq_poly() for _ in range(top.degree())]
        remainder = ring.from_dict({(p, 0): v for p, v in enumerate(poly.coeffs())}) % modulus
        for (power, s_power), value in remainder.terms():
            vector[power][int(s_power)] = value
        vectors.append(vector)
    scale = reduce(fmpz.lcm, (entry.denom() for vector in vectors for entry in vector))
    return [[(entry * scale).numer() for entry in vector] for vector in vectors]


def _first_dependency(vectors: Sequence[Sequence[fmpz_poly]]) -> list[fmpz_poly]:
    """Coprime multipliers that make the shortest prefix of `vectors` sum to zero (Bareiss)."""
    width = len(vectors[0])
    reduced: list[tuple[int, list[fmpz_poly]]] = []
    for index, vector in enumerate(vectors):
        row = [*vector, *(fmpz_poly([int(i == index)]) for i in range(len(vectors)))]
        divisor = fmpz_poly([1])
        for column, earlier in reduced:
            pivot, factor = earlier[column], row[column]
            row = [(pivot * a - factor * b) / divisor for a, b in zip(row, earlier, strict=True)]
            divisor = pivot
        if not any(row[:width]):
            break
        reduced.append((next(column for column in range(width) if row[column]), row))
    relation = row[width : width + index + 1]
    common = reduce(fmpz_poly.gcd, relation)
    return [poly / common for poly in relation]
