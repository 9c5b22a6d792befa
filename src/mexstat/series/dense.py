"""Series operations that run on fast polynomial products."""

from collections.abc import Iterator, Sequence
from operator import mul
from typing import Any, TypeVar

from flint import fmpq_poly, fmpz, fmpz_poly

from mexstat.model.integers import Integer

AnyPoly = TypeVar("AnyPoly", fmpz_poly, fmpq_poly)

# Below this many terms a plain sum of products beats setting up FLINT polynomials.
_BLOCK = 32


def coefficients(poly: fmpz_poly, length: int) -> list[Integer]:
    """Return the first `length` coefficients, zeros included."""
    values: list[Any] = poly.coeffs()
    values[length:] = [0] * (length - len(values))
    return values


def valuation(poly: fmpz_poly | fmpq_poly) -> int:
    """Return the lowest power of x in a polynomial that is not zero."""
    return next(power for power in range(len(poly)) if poly[power])


def reverse(poly: fmpz_poly, degree: int) -> fmpz_poly:
    """Return x^degree poly(1/x)."""
    return fmpz_poly(coefficients(poly, degree + 1)[::-1])


def newton_steps(length: int) -> Iterator[tuple[int, int]]:
    """Yield Newton's pairs (precision, next precision), which end on `length` exactly."""
    stages = [length]
    while stages[-1] > 1:
        stages.append((stages[-1] + 1) // 2)
    return zip(stages[:0:-1], stages[-2::-1], strict=True)


def inverse(series: AnyPoly, length: int) -> AnyPoly:
    """Return 1/series to `length` terms, for a series with constant term 1."""
    result = series.truncate(1)
    for precision, wanted in newton_steps(length):
        error = series.mul_low(result, wanted).right_shift(precision)
        result -= result.mul_low(error, wanted - precision).left_shift(precision)
    return result


def divide(numerator: AnyPoly, denominator: AnyPoly, length: int) -> AnyPoly:
    """Return a quotient to `length` terms, where the denominator has constant term 1.

    By Karp and Markstein's method, it inverts the denominator to only half that length.
    """
    if denominator == 1:
        return numerator.truncate(length)
    half = (length + 1) // 2
    reciprocal = inverse(denominator, half)
    low = reciprocal.mul_low(numerator.truncate(half), half)
    error = (numerator.truncate(length) - denominator.mul_low(low, length)).right_shift(half)
    return low + reciprocal.mul_low(error, length - half).left_shift(half)


def exponential(series: fmpq_poly, length: int) -> fmpq_poly:
    """Return exp(series) to `length` terms, for a series with constant term 0."""
    result, reciprocal = fmpq_poly([1]), fmpq_poly([1])
    for precision, wanted in newton_steps(length):
        reciprocal += reciprocal.mul_low(1 - result.mul_low(reciprocal, precision), precision)
        slope = series.truncate(wanted).derivative()
        # result' - result * slope vanishes below x^(precision-1), and result' stops there.
        defect = result.mul_low(slope, wanted - 1).right_shift(precision - 1)
        error = reciprocal.mul_low(defect, wanted - precision).left_shift(precision - 1).integral()
        result += result.mul_low(error.right_shift(precision), wanted - precision).left_shift(
            precision
        )
    return result


def from_logarithmic_derivative(slope: Sequence[Integer]) -> list[Integer]:
    """Return the first len(slope) terms of the integer series f with f(0) = 1 and x f'/f = slope.

    It multiplies block by block, which avoids the denominators of exp(log f).
    """
    length, slope_poly = len(slope), fmpz_poly(list(slope))
    values: list[Integer] = [fmpz(1)]
    pushed: list[Integer] = [0] * length
    for n in range(1, length):
        inside = n % _BLOCK
        if not inside:
            span = n & -n
            end = min(2 * span, length - n + span)
            product = fmpz_poly(values[n - span :]).mul_low(slope_poly.truncate(end), end)
            for offset in range(span, end):
                pushed[n - span + offset] += product[offset]
        recent = sum(map(mul, values[n - inside :], slope[inside:0:-1]))
        values.append((pushed[n] + recent) // n)
    return values
