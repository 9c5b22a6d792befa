"""The recurrence of the algebraic series y = x phi(y), for a rational phi with phi(0) != 0."""

from collections.abc import Sequence

from flint import fmpz_poly

from mexstat.series.dense import coefficients, reverse
from mexstat.series.rational import RationalSeries
from mexstat.series.recurrence import LinearRecurrence

# A polynomial in z = 1/y whose coefficients are polynomials in s = 1/x, from z^0 up.
Coordinates = list[fmpz_poly]

_S = fmpz_poly([0, 1])


def tree_recurrence(phi: RationalSeries) -> LinearRecurrence:
    """Return a recurrence for the coefficients of y = x phi(y), derived from that equation.

    With z = 1/y and s = 1/x the equation reads top(z) = s bottom(z), of some degree d in z and
    with a constant leading coefficient. So 1, y and the first d - 1 derivatives of y lie in a
    field of dimension d over Q(s), and their dependency is a differential equation.
    """
    common = phi.numerator.gcd(phi.denominator)
    numerator, denominator = phi.numerator / common, (phi.denominator / common).left_shift(1)
    degree = max(numerator.degree(), denominator.degree())
    field = _FunctionField(reverse(numerator, degree), reverse(denominator, degree))
    # Each is a vector over a polynomial in s.
    derivatives = [(field.one, fmpz_poly([1])), field.quotient(field.one, field.z)]
    while len(derivatives) <= degree:
        derivatives.append(field.derivative(*derivatives[-1]))
    found = _first_dependency([vector for vector, _ in derivatives])
    relation = _primitive(
        [m * denominator for m, (_, denominator) in zip(found, derivatives, strict=False)]
    )
    height = max(poly.degree() for poly in relation)
    constant, *multipliers = (reverse(poly, height) for poly in relation)
    return LinearRecurrence.from_differential_equation(multipliers, -constant)


class _FunctionField:
    """Q(s)[z] modulo top(z) - s bottom(z), without fractions."""

    def __init__(self, top: fmpz_poly, bottom: fmpz_poly) -> None:
        self._degree, self._lead = top.degree(), top.leading_coefficient()
        tops, bottoms = (coefficients(poly, self._degree + 1) for poly in (top, bottom))
        self._modulus = [fmpz_poly([a, -b]) for a, b in zip(tops, bottoms, strict=True)]
        self.one = [fmpz_poly([1]), *[fmpz_poly()] * (self._degree - 1)]
        self.z = [fmpz_poly(), fmpz_poly([1])]
        self._slope = self.quotient(list(map(fmpz_poly, bottoms)), _derivative_by_z(self._modulus))

    def _reduced(self, vector: Coordinates) -> Coordinates:
        """Return lead^d times a vector of at most 2d entries, reduced to degree below d."""
        degree = self._degree
        rest = [entry * self._lead**degree for entry in vector] if self._lead != 1 else list(vector)
        while len(rest) > degree:
            if factor := rest.pop() / self._lead:
                for index, entry in enumerate(self._modulus[:degree], start=len(rest) - degree):
                    rest[index] -= factor * entry
        return rest + [fmpz_poly()] * (degree - len(rest))

    def quotient(
        self, numerator: Coordinates, denominator: Coordinates
    ) -> tuple[Coordinates, fmpz_poly]:
        multiples = ([fmpz_poly()] * power + denominator for power in range(self._degree))
        *vector, scale = _first_dependency([*map(self._reduced, (*multiples, numerator))])
        return vector, -scale

    def derivative(
        self, vector: Coordinates, denominator: fmpz_poly
    ) -> tuple[Coordinates, fmpz_poly]:
        """Return x f'(x) for f = vector / denominator, as a new vector and denominator."""
        slope, slope_denominator = self._slope
        through_z = [fmpz_poly()] * (2 * self._degree)
        for power, entry in enumerate(_derivative_by_z(vector)):
            for index, factor in enumerate(slope, start=power):
                through_z[index] += entry * factor
        scale = slope_denominator * self._lead**self._degree
        change = denominator.derivative()
        *numerator, denominator = _primitive(
            [
                *(
                    _S
                    * (
                        scale * (entry * change - entry.derivative() * denominator)
                        - moved * denominator
                    )
                    for entry, moved in zip(vector, self._reduced(through_z), strict=True)
                ),
                scale * denominator * denominator,
            ]
        )
        return numerator, denominator


def _derivative_by_z(vector: Coordinates) -> Coordinates:
    return [power * entry for power, entry in enumerate(vector)][1:]


def _primitive(polys: Coordinates) -> Coordinates:
    """Return the polynomials divided by their greatest common divisor."""
    first, *others = sorted(filter(None, polys), key=len)
    common = first.gcd(sum((poly * weight for weight, poly in enumerate(others, 1)), fmpz_poly()))
    while not common.is_one():
        quotients = [divmod(poly, common) for poly in polys]
        if not (rest := next((rest for _, rest in quotients if rest), None)):
            return [quotient for quotient, _ in quotients]
        common = common.gcd(rest)
    return polys


def _first_dependency(vectors: Sequence[Coordinates]) -> Coordinates:
    """Coprime multipliers that make the shortest prefix of `vectors` sum to zero."""
    width = len(vectors[0])
    reduced: list[tuple[int, Coordinates]] = []
    for index, vector in enumerate(vectors):
        row = [*vector, *(fmpz_poly([int(i == index)]) for i in range(len(vectors)))]
        for column, earlier in reduced:
            if row[column]:
                pivot, factor = _primitive([earlier[column], row[column]])
                row = _primitive(
                    [pivot * a - factor * b for a, b in zip(row, earlier, strict=True)]
                )
        if not any(row[:width]):
            break
        columns = (column for column in range(width) if row[column])
        reduced.append((min(columns, key=lambda column: len(row[column])), row))
    return row[width : width + index + 1]
