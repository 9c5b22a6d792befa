"""Products of powers of 1 - x^n, where the n form finitely many progressions.

Every kind of partition has such a series, and so has every product of q-Pochhammer symbols.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial, reduce
from itertools import accumulate, islice

from flint import fmpq, fmpz_poly

from mexstat.model.integers import Integer
from mexstat.model.number_sets import is_open_above, parts_of
from mexstat.qseries.lacunary import Lacunary, lacunary_powers, multiplication_count
from mexstat.series import sparse, sparse_quotients
from mexstat.series.binary_splitting import nested_sum
from mexstat.series.dense import divide
from mexstat.series.rational import RationalSeries
from mexstat.series.ring import Poly, Ring
from mexstat.series.sparse import Terms, poly_of

# The numbers first, first + step, ... without end. With step 0, just the first.
Progression = tuple[int, int]

LARGEST_EXPONENT = 2**16
_LONGEST_PERIOD, _LONGEST_FITTED = 10**6, 12
# Up to about so many factors are quicker one by one than as a progression.
_FEW = 200
_ONE = fmpq(1)


class NoFormError(Exception):
    """A formula was not recognised as the wanted kind, though its value may be of that kind."""


@dataclass(frozen=True)
class EulerProduct:
    """A series c x^shift Product (1 - x^n)^e(n), with an exponent for each progression of n.

    The exponents of overlapping progressions add up. Only multiplying and powers use the constant
    and the shift; the other methods are about the product of the binomials.
    """

    exponents: Mapping[Progression, int] = field(default_factory=dict)
    constant: fmpq = _ONE
    shift: int = 0

    @classmethod
    def monomial(cls, constant: fmpq | int, shift: int = 0) -> "EulerProduct":
        return cls({}, fmpq(constant), shift)

    @property
    def binomials(self) -> "EulerProduct":
        """The product without its constant and its power of x."""
        return EulerProduct(self.exponents)

    @classmethod
    def of(cls, powers: Iterable[tuple[Progression, int]]) -> "EulerProduct":
        """Return the product of these powers, among which a progression may repeat."""
        exponents = Counter[Progression]()
        for progression, exponent in powers:
            exponents[progression] += exponent
        return cls({progression: e for progression, e in exponents.items() if e})

    @classmethod
    def of_eta(cls, powers: Mapping[int, int]) -> "EulerProduct":
        """Return the eta quotient with this exponent for each (x^d; x^d)."""
        return cls.of(((d, d), exponent) for d, exponent in powers.items())

    @classmethod
    def from_periodic_exponents(cls, exponents: Sequence[int]) -> "EulerProduct":
        """Return the product whose exponents e(1), e(2), ... repeat this list for ever."""
        return cls.of(((n, len(exponents)), e) for n, e in enumerate(exponents, start=1))

    @classmethod
    def from_number_set(cls, numbers: Sequence[int]) -> "EulerProduct":
        """Return the product of 1 - x^n over a set of positive numbers."""
        powers: list[tuple[Progression, int]] = []
        for part in parts_of(numbers):
            if isinstance(part, range) and len(part) > 1:
                powers.append(((part[0], part.step), 1))
                if not is_open_above(part):
                    powers.append(((part[-1] + part.step, part.step), -1))
            else:
                powers += (((n, 0), 1) for n in part)
        return cls.of(powers)

    def __hash__(self) -> int:
        return hash(frozenset(self.exponents.items()))

    def __mul__(self, other: "EulerProduct") -> "EulerProduct":
        exponents = self.of([*self.exponents.items(), *other.exponents.items()]).exponents
        return EulerProduct(exponents, self.constant * other.constant, self.shift + other.shift)

    def __pow__(self, times: int) -> "EulerProduct":
        if times < 0 and not self.constant:
            raise NoFormError
        exponents = {progression: e * times for progression, e in self.exponents.items() if times}
        constant = self.constant ** (times % 2 if abs(self.constant) == 1 else times)
        return EulerProduct(exponents, constant, self.shift * times)

    def inflated(self, by: int) -> "EulerProduct":
        """Return the product with x replaced by x^by, without its constant and its power of x."""
        return self.of(((first * by, step * by), e) for (first, step), e in self.exponents.items())

    def split(self, most: int) -> tuple["EulerProduct", "EulerProduct"]:
        """Return it as two factors: a product over complete residue classes, and the rest.

        A progression that lacks at most `most` members of its residue class is completed.
        """
        classes, rest = [], []
        for (first, step), exponent in self.exponents.items():
            if step and len(lacking := range(first - step, 0, -step)) <= most:
                classes.append(((first - step * len(lacking), step), exponent))
                rest += [((n, 0), -exponent) for n in lacking]
            else:
                rest.append(((first, step), exponent))
        return self.of(classes), self.of(rest)

    def progressions(self) -> list[tuple[int, int, int | None, int]]:
        """Return its progressions as (first, step, count or None if infinite, exponent)."""
        by_class, found = defaultdict(list), list[tuple[int, int, int | None, int]]()
        for (first, step), exponent in sorted(self.exponents.items()):
            by_class[step, first % step if step else first].append((first, exponent))
        for (step, _), starts in by_class.items():
            firsts, exponents = zip(*starts, strict=True)
            for first, end, exponent in zip(
                firsts, [*firsts[1:], None], accumulate(exponents), strict=True
            ):
                count = 1 if not step else end and (end - first) // step
                if exponent:
                    found.append((first, step, count, exponent))
        return found

    def finite_exponents(self, most: int) -> dict[int, int] | None:
        """Return the exponent of each 1 - x^n, if it has at most `most` such factors."""
        runs, exponents = self.progressions(), Counter[int]()
        if sum(most + 1 if count is None else count for _, _, count, _ in runs) > most:
            return None
        for first, step, count, exponent in runs:
            exponents.update({first + step * j: exponent for j in range(count or 0)})
        return {n: exponent for n, exponent in exponents.items() if exponent}

    def _cycle(self) -> list[int] | None:
        """Return the exponents from n = 1 over one period, for a product over complete classes."""
        period = math.lcm(*(step for _, step in self.exponents))
        if period > _LONGEST_PERIOD or not all(first <= step for first, step in self.exponents):
            return None
        cycle = [0] * period
        for (first, step), exponent in self.exponents.items():
            cycle[first - 1 :: step] = (e + exponent for e in cycle[first - 1 :: step])
        return cycle

    @cached_property
    def eta(self) -> dict[int, int] | None:
        """The exponent of each (x^d; x^d), if it is recognised as an eta quotient; else None."""
        others = self.of(power for power in self.exponents.items() if power[0][0] != power[0][1])
        if (cycle := others._cycle()) is None:
            return None
        found = Counter(_moebius_inverse(cycle))
        if any(len(cycle) % d for d in found):
            return None
        found.update({step: e for (first, step), e in self.exponents.items() if first == step})
        return {d: found[d] for d in sorted(found) if found[d]}

    @cached_property
    def by_least_period(self) -> "EulerProduct | None":
        """A product over complete classes, written by the classes modulo its least period."""
        if (cycle := self._cycle()) is None:
            return None
        periods = (p for p in range(1, len(cycle) + 1) if not len(cycle) % p)
        period = next(p for p in periods if cycle[p:] == cycle[:-p])
        return self.from_periodic_exponents(cycle[:period])

    @property
    def canonical(self) -> "EulerProduct | None":
        """The unique form of a product over residue classes, as an eta quotient if it is one."""
        return self.by_least_period if self.eta is None else self.in_etas

    @property
    def in_etas(self) -> "EulerProduct":
        """The same product, written as an eta quotient if it is one."""
        return self if self.eta is None else self.of_eta(self.eta)

    @lru_cache(maxsize=256)  # noqa: B019  # The estimates and the expansion all ask.
    def _truncated(self, length: int) -> "EulerProduct":
        """Return a simpler product with the same first `length` terms."""
        seen = self.of(power for power in self.exponents.items() if power[0][0] < length)
        classes, rest = seen.split(_FEW)
        powers: list[tuple[Progression, int]] = []
        for (first, step), exponent in (classes.in_etas * rest).exponents.items():
            if step and first != step and len(numbers := range(first, length, step)) <= _FEW:
                powers += (((n, 0), exponent) for n in numbers)
            else:
                powers.append(((first, step), exponent))
        return self.of(powers)

    def _factors(self, length: int) -> tuple[dict[Lacunary, int], dict[Progression, int]]:
        """Return the exponents of its lacunary series, and those of its other progressions."""
        others = dict(self._truncated(length).exponents)
        eta = {first: others.pop((first, step)) for first, step in list(others) if first == step}
        return lacunary_powers(eta) if eta else {}, others

    def fraction(self, length: int, ring: Ring) -> tuple[Poly, Poly]:
        """Return the first terms as a numerator, and a denominator with constant term 1."""
        (lacunary, others), sides = self._factors(length), [ring.poly([1]), ring.poly([1])]

        def multiply(poly: Poly, exponent: int) -> None:
            raised = poly.pow_trunc(abs(exponent), length)
            sides[exponent < 0] = sides[exponent < 0].mul_low(raised, length)

        for series, exponent in lacunary.items():
            multiply(ring.poly(poly_of(series.terms(length))), exponent)
        for (first, step), exponent in others.items():
            if step:
                numerator, denominator = _expand_progression(first, step, length, ring)
                multiply(numerator, exponent)
                multiply(denominator, -exponent)
            elif abs(exponent) > _FEW:
                multiply(ring.poly(poly_of({0: 1, first: -1})), exponent)
            elif first < length:
                for _ in range(abs(exponent)):
                    sides[exponent < 0] -= (
                        sides[exponent < 0].truncate(length - first).left_shift(first)
                    )
        return sides[0], sides[1]

    def coefficients(self, length: int, ring: Ring, multiplier: Terms) -> Sequence[Integer]:
        """Return the first coefficients of its product with a polynomial."""
        if sparse_quotients.beats_flint(length, ring) and (sides := self._sparse_fraction(length)):
            numerator, divisor = sides
            if len(numerator) * len(multiplier) < 2 * length:
                terms = sparse.product(numerator, multiplier, length)
                return sparse_quotients.quotient(terms, divisor, length, ring.modulus or 0)
        numerator, denominator = self.fraction(length, ring)
        numerator = numerator.mul_low(ring.poly(poly_of(multiplier)), length)
        return ring.coefficients(divide(numerator, denominator, length), length)

    def _sparse_fraction(self, length: int) -> tuple[Terms, Terms] | None:
        """Return (p, s) if it is p/s for a short polynomial p and a lacunary s; else None."""
        lacunary, others = self._factors(length)
        powers = [(series.terms(length), e) for series, e in lacunary.items()]
        powers += [({0: 1, first: -1}, e) for (first, _), e in others.items()]
        divisors = [(terms, e) for terms, e in powers if e < 0]
        bits = sum(e * math.log2(max(len(terms), 2)) for terms, e in powers if e > 0)
        if [e for _, e in divisors] != [-1] or any(step for _, step in others) or bits > 12:
            return None
        factors = (terms for terms, e in powers for _ in range(e))
        return reduce(partial(sparse.product, length=length), factors, sparse.ONE), divisors[0][0]

    def products(self, length: int) -> float:
        """Estimate the cost of `coefficients`, as a number of products of two series."""
        lacunary, others = self._factors(length)
        each = (
            2 * math.log2(abs(e)) + 9.5 if step else min(abs(e) / 150, 20)
            for (_, step), e in others.items()
        )
        return 2 + sum(each) + sum(multiplication_count(e) - 0.5 for e in lacunary.values())

    def bits(self, length: int) -> float:
        """Estimate from above the bit length of the numbers that `coefficients` computes with."""
        powers = self._truncated(length).exponents.items()
        density = sum(abs(exponent) / step for (_, step), exponent in powers if step)
        poles = sum(abs(exponent) for (_, step), exponent in powers if not step)
        by_poles = min(poles, length) * math.log2(2 + max(poles, length))
        return 3.7 * math.sqrt(density * length) + min(by_poles, 3.7 * math.sqrt(poles * length))


def _expand_progression(first: int, step: int, length: int, ring: Ring) -> tuple[Poly, Poly]:
    """Return the product of 1 - x^n over one progression, as a numerator and a denominator.

    Euler's sum for it has about sqrt(length) terms, each the last times -x^n / (1 - x^(k step)).
    """
    steps = ((1, first + (k - 1) * step, {0: -1}, {0: 1, k * step: -1}) for k in itertools.count(1))
    return nested_sum(steps, length, ring)


def fitted_product(exponents: RationalSeries) -> EulerProduct | None:
    """Return the product with these first exponents, if they are those of a short eta quotient."""
    if exponents.degree > _LONGEST_FITTED:
        return None
    first = list(map(int, islice(exponents.expand(), 1, _LONGEST_FITTED + 1)))
    eta = _moebius_inverse(first)
    numerator, denominator = fmpz_poly(), fmpz_poly([1])
    for d, exponent in eta.items():
        period = poly_of({0: 1, d: -1})
        numerator = numerator * period + poly_of({d: exponent}) * denominator
        denominator *= period
    is_equal = numerator * exponents.denominator == denominator * exponents.numerator
    return EulerProduct.of_eta(eta) if is_equal else None


def _moebius_inverse(exponents: Sequence[int]) -> dict[int, int]:
    """Return the r(d) whose sum over the divisors d of n is the n-th exponent, without zeros."""
    rest, found = list(exponents), {}
    for d in range(1, len(rest) + 1):
        if exponent := rest[d - 1]:
            found[d] = exponent
            rest[d - 1 :: d] = (e - exponent for e in rest[d - 1 :: d])
    return found
