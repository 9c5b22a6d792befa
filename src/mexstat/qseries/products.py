"""Products of powers of 1 - x^n, where the n form finitely many progressions.

Every kind of partition has such a series, and so has every product of q-Pochhammer symbols.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from itertools import accumulate, islice, takewhile

from flint import fmpq, fmpz_poly

from mexstat.model.number_sets import is_open_above, parts_of
from mexstat.series.binary_splitting import nested_sum
from mexstat.series.dense import divided
from mexstat.series.rational import RationalSeries
from mexstat.series.ring import Poly, Ring
from mexstat.series.sparse import poly_of

# The numbers first, first + step, ... without end. With step 0, just the first.
Progression = tuple[int, int]

LARGEST_EXPONENT = 2**16
_LONGEST_PERIOD, _LONGEST_FITTED = 10**6, 12
# Up to about so many factors are quicker one by one than as a progression.
_FEW = 200
_ONE = fmpq(1)


class NoFormError(Exception):
    """An expression is not of the shape that is sought. That says nothing about its value."""


@dataclass(frozen=True)
class EulerProduct:
    """The series constant x^shift times (1 - x^n)^e, over the n of some progressions.

    Only multiplying and powers take notice of the constant and the shift. The other methods are
    about the product of the binomials.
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
    def of_cycle(cls, exponents: Sequence[int]) -> "EulerProduct":
        """Return the product whose exponents repeat these for ever, from n = 1."""
        return cls.of(((n, len(exponents)), e) for n, e in enumerate(exponents, start=1))

    @classmethod
    def over(cls, numbers: Sequence[int]) -> "EulerProduct":
        """Return the product of 1 - x^n over a set of positive numbers."""
        powers: list[tuple[Progression, int]] = []
        for part in parts_of(numbers):
            if isinstance(part, range) and len(part) > 1:
                powers.append(((part[0], part.step), 1))
                powers += [((part[-1] + part.step, part.step), -1)] * (not is_open_above(part))
            else:
                powers += (((n, 0), 1) for n in part)
        return cls.of(powers)

    def __hash__(self) -> int:
        return hash(frozenset(self.exponents.items()))

    def __mul__(self, other: "EulerProduct") -> "EulerProduct":
        exponents = self.of([*self.exponents.items(), *other.exponents.items()]).exponents
        return EulerProduct(exponents, self.constant * other.constant, self.shift + other.shift)

    def __pow__(self, times: int) -> "EulerProduct":
        exponents = {progression: e * times for progression, e in self.exponents.items() if times}
        constant = self.constant ** (times % 2 if abs(self.constant) == 1 else times)
        return EulerProduct(exponents, constant, self.shift * times)

    def inflated(self, by: int) -> "EulerProduct":
        """Return the binomials with x replaced by x^by."""
        return self.of(((first * by, step * by), e) for (first, step), e in self.exponents.items())

    def split(self, most: int) -> tuple["EulerProduct", "EulerProduct"]:
        """Return two factors: one over complete residue classes, and the rest.

        A progression that lacks at most `most` numbers of its class is completed.
        """
        classes, rest = [], []
        for (first, step), exponent in self.exponents.items():
            if step and len(lacking := range(first - step, 0, -step)) <= most:
                classes.append(((first - step * len(lacking), step), exponent))
                rest += [((n, 0), -exponent) for n in lacking]
            else:
                rest.append(((first, step), exponent))
        return self.of(classes), self.of(rest)

    def runs(self) -> list[tuple[int, int, int | None, int]]:
        """Return it as runs: the first number, the step, their count or None, and the exponent."""
        by_class, found = defaultdict(list), list[tuple[int, int, int | None, int]]()
        for (first, step), exponent in sorted(self.exponents.items()):
            by_class[step, first % step if step else first].append((first, exponent))
        for (step, _), starts in by_class.items():
            firsts, exponents = zip(*starts, strict=True)
            for first, end, exponent in zip(
                firsts, [*firsts[1:], None], accumulate(exponents), strict=True
            ):
                count = 1 if not step else end and (end - first) // step
                found += [(first, step, count, exponent)] * bool(exponent)
        return found

    def finite(self, most: int) -> dict[int, int] | None:
        """Return the exponent of each 1 - x^n, if its runs have at most so many numbers in all."""
        runs, exponents = self.runs(), Counter[int]()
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
        """The exponent of each (x^d; x^d), if its complete classes make an eta quotient."""
        others = self.of(power for power in self.exponents.items() if power[0][0] != power[0][1])
        if (cycle := others._cycle()) is None:
            return None
        found = Counter(_by_divisors(cycle))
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
        return self.of_cycle(cycle[:period])

    @property
    def canonical(self) -> "EulerProduct | None":
        """The unique form of a product over residue classes, as an eta quotient if it is one."""
        return self.by_least_period if self.eta is None else self.in_etas

    @property
    def in_etas(self) -> "EulerProduct":
        """The same product by its eta functions if it is an eta quotient, and else itself."""
        return self if self.eta is None else self.of_eta(self.eta)

    def factors(self, length: int) -> dict[Progression, int]:
        """Return few powers whose product has the same first terms, by eta functions if any."""
        seen = self.of(power for power in self.exponents.items() if power[0][0] < length)
        classes, rest = seen.split(_FEW)
        powers: list[tuple[Progression, int]] = []
        for (first, step), exponent in (classes.in_etas * rest).exponents.items():
            if step and first != step and len(numbers := range(first, length, step)) <= _FEW:
                powers += (((n, 0), exponent) for n in numbers)
            else:
                powers.append(((first, step), exponent))
        return dict(self.of(powers).exponents)

    def fraction(self, length: int, ring: Ring) -> tuple[Poly, Poly]:
        """Return the first terms as a numerator, and a denominator with constant term 1."""
        one = ring.poly([1])
        sides = {True: one, False: one}
        for (first, step), exponent in self.factors(length).items():
            is_above, times = exponent > 0, abs(exponent)
            if not step and times <= _FEW:
                sides[is_above] = reduce(
                    lambda poly, n: poly - poly.truncate(length - n).left_shift(n),
                    [min(first, length)] * times,
                    sides[is_above],
                )
                continue
            fraction = _progression(first, step, length, ring)
            for side, poly in zip((is_above, not is_above), fraction, strict=True):
                sides[side] = sides[side].mul_low(poly.pow_trunc(times, length), length)
        return sides[True], sides[False]

    def products(self, length: int) -> float:
        """Estimate `series`, in products of two series."""
        each = (
            2 * math.log2(abs(e)) + 0.5 + 9 * (first != step) if step else min(abs(e) / 150, 20)
            for (first, step), e in self.factors(length).items()
        )
        return 2 + sum(each)

    def bits(self, length: int) -> float:
        """Estimate the length of the largest number that `series` meets, from above."""
        powers = self.factors(length).items()
        density = sum(abs(exponent) / step for (_, step), exponent in powers if step)
        poles = sum(abs(exponent) for (_, step), exponent in powers if not step)
        by_poles = min(poles, length) * math.log2(2 + max(poles, length))
        return 3.7 * math.sqrt(density * length) + min(by_poles, 3.7 * math.sqrt(poles * length))

    def series(self, length: int, ring: Ring) -> Poly:
        """Return the first `length` terms."""
        return divided(*self.fraction(length, ring), length)


def _progression(first: int, step: int, length: int, ring: Ring) -> tuple[Poly, Poly]:
    """Return the product of 1 - x^n over one progression, as a numerator and a denominator.

    Euler's pentagonal series gives an eta function. His sum for the others has about
    sqrt(length) terms, each the last times -x^n / (1 - x^(k step)).
    """
    if step and first != step:
        steps = (
            (1, first + (k - 1) * step, {0: -1}, {0: 1, k * step: -1}) for k in itertools.count(1)
        )
        return nested_sum(steps, length, ring)
    terms = {0: 1, first: -1}
    if step:
        turns = takewhile(lambda k: step * k * (3 * k - 1) // 2 < length, itertools.count())
        terms = {step * k * (3 * k + side) // 2: (-1) ** k for k in turns for side in (-1, 1)}
    return ring.poly(poly_of({n: sign for n, sign in terms.items() if n < length})), ring.poly([1])


def fitted_product(exponents: RationalSeries) -> EulerProduct | None:
    """Return the product with the exponents that a series lists, if it is a short eta quotient."""
    if exponents.degree > _LONGEST_FITTED:
        return None
    first = list(map(int, islice(exponents.expand(), 1, _LONGEST_FITTED + 1)))
    eta = _by_divisors(first)
    numerator, denominator = fmpz_poly(), fmpz_poly([1])
    for d, exponent in eta.items():
        period = poly_of({0: 1, d: -1})
        numerator = numerator * period + poly_of({d: exponent}) * denominator
        denominator *= period
    is_equal = numerator * exponents.denominator == denominator * exponents.numerator
    return EulerProduct.of_eta(eta) if is_equal else None


def _by_divisors(exponents: Sequence[int]) -> dict[int, int]:
    """Return the r(d) whose sum over the divisors d of n is the n-th exponent, without zeros."""
    rest, found = list(exponents), {}
    for d in range(1, len(rest) + 1):
        if exponent := rest[d - 1]:
            found[d] = exponent
            rest[d - 1 :: d] = (e - exponent for e in rest[d - 1 :: d])
    return found
