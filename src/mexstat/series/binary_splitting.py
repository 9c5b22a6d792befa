"""Binary splitting for linear recursions whose coefficients are short fractions.

State: a run of layers as one matrix of polynomials, with their common denominator kept apart.
Step: multiply the matrices of two halves. A short run is applied by shifts and additions.
Cost: a few series products for each halving, if the degrees add up to about the length.
See "Sums over products" in docs/methods/statistics.md.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from mexstat.series import sparse
from mexstat.series.ring import Poly, Ring
from mexstat.series.sparse import Terms

# A series product costs as much as 100 to 250 additions, so short runs are not halved.
_SHORT_RUN = 150


class AffineMap(NamedTuple):
    """An affine map from v to u: u[i] = (x^shift Sum c v[j] + constants[i]) / denominator."""

    shift: int
    # For each i, its pairs (j, c).
    rows: Sequence[Sequence[tuple[int, Terms]]]
    constants: Sequence[Terms]
    # With constant term 1.
    denominator: Terms

    @property
    def degree(self) -> int:
        entries = (terms for row in self.rows for _, terms in row)
        return max(max(terms, default=0) for terms in (self.denominator, *self.constants, *entries))


class _Composition(NamedTuple):
    """The composition of several affine maps, as a matrix of polynomials stored by columns."""

    shift: int
    columns: list[list[Poly]]
    constants: list[Poly]
    denominator: Poly


def compose(
    layers: Sequence[AffineMap],
    length: int,
    ring: Ring,
    report: Callable[[], object] = lambda: None,
) -> tuple[list[Poly], Poly]:
    """Compose the maps, and return the resulting series as numerators and one denominator.

    They have `length` terms. The last map must be constant. `report` is called after each map.
    """
    run = _compose_split(layers, 0, length, ring, report)
    return [poly.truncate(length) for poly in run.constants], run.denominator.truncate(length)


def nested_sum(
    steps: Iterable[tuple[int, int, Terms, Terms]], length: int, ring: Ring
) -> tuple[Poly, Poly]:
    """Return c0 + r0 (c1 + r1 (c2 + ...)) to `length` terms, as a numerator and a denominator.

    A step is (c, shift, p, q), for r = x^shift p / q. The steps may be infinite.
    """
    layers, reached = [], 0
    for constant, shift, numerator, denominator in steps:
        if (reached := reached + shift) >= length:
            layers.append(AffineMap(0, [[]], [{0: constant} if constant else {}], {0: 1}))
            break
        constants = [sparse.product({0: constant}, denominator, length)]
        layers.append(AffineMap(shift, [[(0, numerator)]], constants, denominator))
    else:
        layers.append(AffineMap(0, [[]], [{}], {0: 1}))
    (numerator,), denominator = compose(layers, length, ring)
    return numerator, denominator


def _is_worth_splitting(count: float, degree: float, length: float) -> bool:
    """Whether binary splitting beats taking `count` layers of this total degree one by one."""
    return count * min(length / max(degree, 1), 1) > _SHORT_RUN


def _compose_split(
    layers: Sequence[AffineMap], width: int, length: int, ring: Ring, report: Callable[[], object]
) -> _Composition:
    """Return the composition of the affine maps, which takes a vector of `width` series."""
    degrees = list(accumulate(layer.degree for layer in layers))
    if not _is_worth_splitting(len(set(degrees)), max(degrees, default=0), length):
        return _compose_in_turn(layers, width, length, ring, report)
    cut = min(bisect_left(degrees, degrees[-1] / 2) + 1, len(layers) - 1)
    left = _compose_split(layers[:cut], len(layers[cut].rows), length, ring, report)
    right = _compose_split(layers[cut:], width, length - left.shift, ring, report)

    def applied(column: list[Poly], precision: int) -> list[Poly]:
        sums = [ring.poly()] * len(left.constants)
        for factors, entry in zip(left.columns, column, strict=True):
            sums = [s + f.mul_low(entry, precision) for s, f in zip(sums, factors, strict=True)]
        return sums

    shift, later = left.shift + right.shift, applied(right.constants, length - left.shift)
    constants = [
        own.mul_low(right.denominator, length) + more.left_shift(left.shift)
        for own, more in zip(left.constants, later, strict=True)
    ]
    columns = [applied(column, length - shift) for column in right.columns]
    return _Composition(
        shift, columns, constants, left.denominator.mul_low(right.denominator, length)
    )


def _compose_in_turn(
    layers: Sequence[AffineMap], width: int, length: int, ring: Ring, report: Callable[[], object]
) -> _Composition:
    """Return the composition of the layers, taking them one by one from the last."""
    shift = sum(layer.shift for layer in layers)
    precision = least_precision = length - shift
    zero, denominator = ring.poly(), ring.poly([1])
    columns = [[denominator if i == j else zero for i in range(width)] for j in range(width)]
    constants = [zero] * width
    for layer in reversed(layers):
        precision += layer.shift
        columns = [
            [
                _sum_products([(0, c, column[j]) for j, c in row], least_precision) or zero
                for row in layer.rows
            ]
            for column in columns
        ]
        constants = [
            _sum_products(
                [(0, own, denominator), *((layer.shift, c, constants[j]) for j, c in row)],
                precision,
            )
            or zero
            for own, row in zip(layer.constants, layer.rows, strict=True)
        ]
        denominator = _sum_products([(0, layer.denominator, denominator)], precision)
        report()
    return _Composition(shift, columns, constants, denominator)


def _sum_products(products: Iterable[tuple[int, Terms, Poly]], length: int) -> Poly | None:
    """Return the sum of x^shift * terms * poly modulo x^length, or None if it has no term.

    It uses Horner's rule, and computes each linear combination of the polynomials only once.
    """
    polys, by_power = list[Poly](), defaultdict(list)
    for shift, terms, poly in products:
        for power, factor in terms.items() if poly else ():
            if shift + power < length:
                by_power[shift + power].append((factor, len(polys)))
        polys.append(poly)
    shared: dict[tuple[tuple[int, int], ...], Poly] = {}
    parts = []
    for power, pairs in sorted(by_power.items()):
        common = math.gcd(*(factor for factor, _ in pairs)) * (1 if pairs[0][0] > 0 else -1)
        if (key := tuple((factor // common, at) for factor, at in pairs)) not in shared:
            shared[key] = None
            for factor, at in key:
                shared[key] = _add_multiple(shared[key], factor, polys[at], length - power)
        parts.append((power, common, shared[key]))
    total, last = None, 0
    for power, factor, poly in reversed(parts):
        total = _add_multiple(
            total and total.left_shift(last - power), factor, poly, length - power
        )
        last = power
    return total.left_shift(last) if total and last else total


def _add_multiple(total: Poly | None, factor: int, poly: Poly, length: int) -> Poly:
    """Return total + factor * poly, correct to `length` terms; it may have a few more."""
    poly = poly.truncate(length) if len(poly) > 1.1 * length else poly
    if total and factor == -1:
        return total - poly
    poly = poly if factor == 1 else -poly if factor == -1 else poly * factor
    return total + poly if total else poly


def addition_count(count: float, degree: float, states: float, terms: float, length: int) -> float:
    """Estimate the cost of `compose`, as a number of additions of two series of this length.

    There are `count` layers of total `degree`, each with `states` series and `terms` terms.
    """
    if not _is_worth_splitting(count, degree, length):
        return count * terms * min(degree / (length + 1), 0.6)
    filled, halvings = degree / (length + 1), math.log2(count / _SHORT_RUN) + 0.7
    products = states**2 * (states + 1) / 2 + states
    return filled * (_SHORT_RUN / 5 * terms * (states + 1) / 2 + 70 * products * halvings)
