"""Multiplying and dividing a list of coefficients by a polynomial with few terms."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from operator import add, sub

from flint import fmpz, fmpz_poly

from mexstat.model.integers import Integer
from mexstat.series.dense import coefficients

# A polynomial as {power: coefficient}, without zeros.
Terms = Mapping[int, int]
ONE: Terms = {0: 1}

# One pass over a list costs about a thirtieth of a FLINT product with its conversions.
MOST_PASSES = 30


def terms_of(poly: fmpz_poly) -> Terms:
    return {power: int(value) for power, value in enumerate(poly.coeffs()) if value}


def poly_of(terms: Terms) -> fmpz_poly:
    poly = fmpz_poly()
    for power, value in terms.items():
        poly[power] = value
    return poly


def inflated(terms: Terms, by: int) -> Terms:
    """Return the polynomial with x replaced by x^by."""
    return {power * by: value for power, value in terms.items()}


def product(left: Terms, right: Terms, length: int) -> Terms:
    """Return left * right, without the powers from `length` on."""
    result: dict[int, int] = {}
    for power, value in left.items():
        for other, factor in right.items():
            if power + other < length:
                result[power + other] = result.get(power + other, 0) + value * factor
    return {power: value for power, value in result.items() if value}


def multiply(values: Sequence[Integer], terms: Terms) -> list[Integer]:
    """Return values * terms, to as many coefficients as `values` has."""
    length = len(values)
    terms = {power: factor for power, factor in terms.items() if power < length}
    if len(terms) > MOST_PASSES:
        return coefficients(fmpz_poly(list(values)).mul_low(poly_of(terms), length), length)
    result: list[Integer] = [0] * length
    for index, (power, factor) in enumerate(terms.items()):
        part = values[: length - power]
        if index and factor == -1:
            result[power:] = map(sub, result[power:], part)
            continue
        if factor != 1:
            part = [value * factor for value in part]
        result[power:] = map(add, result[power:], part) if index else part
    return result


def plus_recurrence_step(
    total: Integer | None, terms: Terms, earlier: Sequence[Integer]
) -> Integer:
    """Return `total` plus Sum_{j>=1} terms[j] * earlier[-j], the next step of a recurrence.

    A total of None means 0, and saves adding a long integer to 0.
    """
    for power, factor in terms.items():
        if 0 < power <= len(earlier):
            value = earlier[-power] if abs(factor) == 1 else earlier[-power] * abs(factor)
            if total is None:
                total = value if factor > 0 else -value
            else:
                total = total + value if factor > 0 else total - value
    return fmpz(0) if total is None else total


def quotient(values: Iterable[Integer], terms: Terms) -> Iterator[Integer]:
    """Yield the coefficients of values / terms, one for each of `values`; they must be integers.

    It keeps only the last d coefficients, for a divisor of degree d, and so needs little memory.
    """
    if terms == {0: 1}:
        return iter(values)
    if terms == {0: 1, 1: -1}:
        return accumulate(values)
    return _long_division(values, terms)


def _long_division(values: Iterable[Integer], terms: Terms) -> Iterator[Integer]:
    lead, degree = terms[0], max(terms)
    lags = [(-power, factor) for power, factor in terms.items() if power]
    added = [lag for lag, factor in lags if factor == -1]
    taken = [lag for lag, factor in lags if factor == 1]
    scaled = [(lag, factor) for lag, factor in lags if abs(factor) != 1]
    window: deque[Integer] = deque([0] * degree, maxlen=degree)
    for value in values:
        for lag, factor in scaled:
            value -= window[lag] * factor
        for lag in added:
            value += window[lag]
        for lag in taken:
            value -= window[lag]
        if lead != 1:
            value //= lead
        window.append(value)
        yield value
