"""A normal form for q-series. Two series with the same normal form are equal, to all orders.

It is a sum of terms. Each is a rational function, times an infinite periodic product, roots of
polynomials and an exponential, times at most one infinite sum or dissection. Series whose normal
forms differ may still be equal.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from mexstat.qseries.citations import cite
from mexstat.qseries.products import EulerProduct, NoFormError
from mexstat.qseries.thetas import Theta, theta_identities
from mexstat.runtime import progress
from mexstat.series.dense import valuation

_HIGHEST_DEGREE, MOST_TERMS, _MOST_BITS = 50_000, 2000, 10**8
_HIGHEST_FACTORED = 1000
# A polynomial by its coefficients.
Irreducible = tuple[fmpq, ...]


@dataclass(frozen=True)
class Ratio:
    """A rational function in lowest terms, with a monic denominator."""

    numerator: fmpq_poly
    denominator: fmpq_poly

    @classmethod
    def of(cls, numerator: fmpq_poly, denominator: fmpq_poly) -> "Ratio":
        progress.report_size_reached(None)
        length = len(numerator) + len(denominator)
        bits = max(poly.numer().height_bits() for poly in (numerator, denominator))
        if length > _HIGHEST_DEGREE or length * bits > _MOST_BITS:
            raise NoFormError
        common = numerator.gcd(denominator) * denominator.leading_coefficient()
        return cls(numerator // common, denominator // common)

    @classmethod
    def monomial(cls, constant: fmpq | int, shift: int = 0) -> "Ratio":
        if abs(shift) > _HIGHEST_DEGREE:
            raise NoFormError
        numerator, denominator = fmpq_poly([constant]), fmpq_poly([1])
        return cls.of(numerator.left_shift(max(shift, 0)), denominator.left_shift(max(-shift, 0)))

    def __hash__(self) -> int:
        return hash((self.numerator.degree(), self.numerator[0], self.denominator.degree()))

    def factors(self) -> tuple[fmpq, int, dict[Irreducible, int]]:
        """Return (c, s, powers), where it is c x^s times these powers of irreducibles."""
        sides = self.numerator, self.denominator
        if not self.numerator or sum(map(len, sides)) > _HIGHEST_FACTORED:
            raise NoFormError
        (low, high), powers = map(valuation, sides), {}
        for side, sign in zip(sides, (1, -1), strict=True):
            for factor, times in side.right_shift(valuation(side)).factor()[1]:
                powers[tuple((factor / factor[0]).coeffs())] = sign * times
        return sides[0][low] / sides[1][high], low - high, powers

    def __add__(self, other: "Ratio") -> "Ratio":
        numerator = self.numerator * other.denominator + other.numerator * self.denominator
        return self.of(numerator, self.denominator * other.denominator)

    def __mul__(self, other: "Ratio") -> "Ratio":
        return self.of(self.numerator * other.numerator, self.denominator * other.denominator)


class Dissection(NamedTuple):
    """The sum of a(step n + residue) x^n, for the coefficients a of a product."""

    product: EulerProduct
    step: int
    residue: int


class Logarithm(NamedTuple):
    of: Irreducible


class Basis(NamedTuple):
    """What a rational function multiplies in a normal form's term: products, sums, roots, exp."""

    # Complete residue classes, as `EulerProduct.canonical` gives them.
    product: EulerProduct
    # None, a Theta, a Dissection, a Logarithm, or a key that determines the term of a sum.
    summed: Hashable = None
    # Irreducible polynomials, each with an exponent between 0 and 1.
    roots: frozenset[tuple[Irreducible, fmpq]] = frozenset()
    # The terms of the argument of exp, which is 0 at x = 0.
    exponent: frozenset[tuple["Basis", Ratio]] = frozenset()


_PLAIN = Basis(EulerProduct())


@dataclass(frozen=True)
class NormalForm:
    """A series as a sum of rational functions times `Basis` elements. No coefficient is 0."""

    terms: dict[Basis, Ratio]

    @classmethod
    def of(cls, terms: Iterable[tuple[Basis, Ratio]]) -> "NormalForm":
        """Return the sum of these terms. Thetas of one family are first given a common step."""
        listed, steps = list(terms), dict[Basis, Fraction]()
        for basis, _ in listed:
            if isinstance(theta := basis.summed, Theta):
                known = steps.get(family := basis._replace(summed=theta.family), theta.step)
                steps[family] = known * (theta.step / known).numerator
        found: dict[Basis, Ratio] = {}
        for own, ratio in listed:
            parts = [own]
            if isinstance(theta := own.summed, Theta):
                finer = theta.split_to_step(steps[own._replace(summed=theta.family)])
                parts = [own._replace(summed=part) for part in finer]
            for basis in parts:
                found[basis] = found[basis] + ratio if basis in found else ratio
        if len(found) > MOST_TERMS:
            raise NoFormError
        return cls({basis: ratio for basis, ratio in found.items() if ratio.numerator})

    @classmethod
    def constant(cls, value: int) -> "NormalForm":
        return cls.of([(_PLAIN, Ratio.monomial(value))])

    @classmethod
    def of_term(cls, term: EulerProduct) -> "NormalForm":
        """Return the normal form of one product."""
        classes = term.split(_HIGHEST_DEGREE)[0]
        finite = (term.binomials * classes**-1).finite_exponents(_HIGHEST_DEGREE)
        if finite is None or (canonical := classes.canonical) is None:
            raise NoFormError
        if sum(n * abs(exponent) for n, exponent in finite.items()) > _HIGHEST_DEGREE:
            raise NoFormError
        sides = [fmpq_poly([1]), fmpq_poly([1])]
        for n, exponent in finite.items():
            sides[exponent < 0] *= (1 - fmpq_poly([1]).left_shift(n)) ** abs(exponent)
        return cls.of(
            [(Basis(canonical), Ratio.of(*sides) * Ratio.monomial(term.constant, term.shift))]
        )

    @property
    def as_ratio(self) -> Ratio | None:
        """The series as a rational function, if that is its normal form."""
        return self.terms.get(_PLAIN, Ratio.monomial(0)) if self.terms.keys() <= {_PLAIN} else None

    @property
    def has_sums(self) -> bool:
        return any(basis.summed is not None for basis in self.terms)

    def __add__(self, other: "NormalForm") -> "NormalForm":
        return self.of([*self.terms.items(), *other.terms.items()])

    def __mul__(self, other: "NormalForm") -> "NormalForm":
        left, right = self, other
        if left.has_sums and right.has_sums:
            left, right = left.as_products(True), right.as_products(True)
        if (left.has_sums and right.has_sums) or len(left.terms) * len(right.terms) > MOST_TERMS:
            raise NoFormError
        return self.of(
            _times(one, other) for one in left.terms.items() for other in right.terms.items()
        )

    def __sub__(self, other: "NormalForm") -> "NormalForm":
        return self + other * self.constant(-1)

    def __pow__(self, times: int | fmpq) -> "NormalForm":
        """Return a power. A negative or fractional one needs a single term without a sum."""
        if abs(times := fmpq(times)) > MOST_TERMS:
            raise NoFormError
        if times >= 0 and times.q == 1:
            return reduce(mul, [self] * int(times), self.constant(1))
        basis, ratio = self.single_term()
        if times.q == 1:
            inverse, roots = Ratio.of(ratio.denominator, ratio.numerator), dict(basis.roots)
            front = self.of([(_PLAIN, inverse)]) ** -times
        else:
            constant, shift, powers = ratio.factors()
            root = fmpq(abs(constant.p).root(int(times.q)), constant.q.root(int(times.q)))
            if root ** int(times.q) != constant or shift % times.q:
                raise NoFormError
            front = self.of_term(EulerProduct.monomial(root ** int(times.p), int(shift * times)))
            roots = {
                p: powers.get(p, 0) + dict(basis.roots).get(p, fmpq())
                for p in {*powers, *dict(basis.roots)}
            }
        if any((e * times).q != 1 for e in basis.product.exponents.values()):
            raise NoFormError
        product = EulerProduct({at: int(e * times) for at, e in basis.product.exponents.items()})
        exponent = frozenset((one, r * Ratio.monomial(times)) for one, r in basis.exponent)
        raised = _with_roots(
            Basis(product, exponent=exponent), {p: e * times for p, e in roots.items()}
        )
        return front * self.of([raised])

    def single_term(self) -> tuple[Basis, Ratio]:
        """Return its only term, or raise NoFormError if it has several, or an infinite sum."""
        if len((form := self.as_products()).terms) != 1 or form.has_sums:
            raise NoFormError
        return next(iter(form.terms.items()))

    def exp(self) -> "NormalForm":
        """Return the exponential of a series that is 0 at x = 0."""
        powers, others = {}, []
        for basis, ratio in self.terms.items():
            is_number = len(ratio.numerator) == len(ratio.denominator) == 1
            if (
                isinstance(basis.summed, Logarithm)
                and basis == _PLAIN._replace(summed=basis.summed)
                and is_number
            ):
                powers[basis.summed.of] = ratio.numerator[0]
            else:
                others.append((basis, ratio))
        return self.of([_with_roots(_PLAIN._replace(exponent=frozenset(others)), powers)])

    def log(self) -> "NormalForm":
        """Return the logarithm of a series that is 1 at x = 0."""
        basis, ratio = self.single_term()
        constant, shift, powers = ratio.factors()
        if basis.product.exponents or constant != 1 or shift:
            raise NoFormError
        every = [*((p, fmpq(e)) for p, e in powers.items()), *basis.roots]
        logarithms = ((_PLAIN._replace(summed=Logarithm(p)), Ratio.monomial(e)) for p, e in every)
        return self.of([*logarithms, *basis.exponent])

    def dissected(self, step: int, residue: int) -> "NormalForm":
        """Return the sum of a(step n + residue) x^n over all integers n, for its coefficients a."""
        if step == 1:
            return self
        terms = []
        for basis, ratio in self.terms.items():
            if basis.roots or basis.exponent or not isinstance(basis.summed, Dissection | None):
                raise NoFormError
            # A factor moves into an inner dissection, with x replaced by a power.
            inner, m, t = basis.summed or (EulerProduct(), 1, 0)
            product = _require_canonical(inner * basis.product.inflated(m))
            norm = _norm(ratio.denominator, step)
            multiple = fmpq_poly(norm.numer().inflate(step), norm.denom()) // ratio.denominator
            for power, value in enumerate((ratio.numerator * multiple).coeffs()):
                shift, first = divmod(m * (residue - power) + t, m * step)
                if value and (product.exponents or not first):
                    summed = Dissection(product, m * step, first) if product.exponents else None
                    coefficient = Ratio.monomial(value, -shift) * Ratio.of(fmpq_poly([1]), norm)
                    terms.append((_PLAIN._replace(summed=summed), coefficient))
        return self.of(terms)

    def as_products(self, is_thorough: bool = False) -> "NormalForm":
        """Return the form with each sum that a classical identity covers replaced by its product.

        With `is_thorough`, a theta series may also become a sum of several products.
        """
        families = defaultdict[Basis, dict[Theta, Ratio]](dict)
        terms = []
        for basis, ratio in self.terms.items():
            if isinstance(basis.summed, Theta):
                families[basis._replace(summed=basis.summed.family)][basis.summed] = ratio
            else:
                terms.append((basis, ratio))
        for family, ratios in families.items():
            terms += _as_products(
                family._replace(summed=None), ratios, _SPLITS if is_thorough else ()
            )
        return self.of(terms)


_Term = tuple[Basis, Ratio]
# Ever finer ways to group theta series: by their coefficient up to its sign, and in mirror pairs.
_SPLITS: Sequence[Callable[[Theta, Ratio], Hashable]] = (
    lambda theta, ratio: frozenset((ratio, ratio * Ratio.monomial(-1))),
    lambda theta, ratio: min(theta.residue, theta.step - theta.residue),
)


def _times(left: _Term, right: _Term) -> _Term:
    (one, first), (other, second) = left, right
    roots = dict(one.roots)
    roots |= {p: e + roots.get(p, 0) for p, e in other.roots}
    exponent = one.exponent or other.exponent
    if one.exponent and other.exponent:
        exponent = frozenset(NormalForm.of([*one.exponent, *other.exponent]).terms.items())
    product = _require_canonical(one.product * other.product)
    basis, ratio = _with_roots(Basis(product, one.summed or other.summed, exponent=exponent), roots)
    return basis, first * second * ratio if roots else first * second


def _with_roots(basis: Basis, powers: Mapping[Irreducible, fmpq]) -> _Term:
    """Return a basis times rational powers of polynomials, moving integer powers to the Ratio."""
    sides = [fmpq_poly([1]), fmpq_poly([1])]
    for coefficients, exponent in powers.items():
        if abs(exponent) * len(coefficients) > _HIGHEST_DEGREE:
            raise NoFormError
        sides[exponent < 0] *= fmpq_poly(list(coefficients)) ** abs(int(exponent.floor()))
    roots = frozenset((p, e - e.floor()) for p, e in powers.items() if e.q != 1)
    return basis._replace(roots=roots), Ratio.of(*sides)


def _norm(poly: fmpq_poly, step: int) -> fmpq_poly:
    """Return a polynomial N such that `poly` divides N(x^step)."""
    zeros = valuation(poly)
    if (rest := poly.right_shift(zeros)).degree() > _HIGHEST_FACTORED // 10:
        raise NoFormError
    # The roots of N are the powers of those of the polynomial: the eigenvalues of a matrix power.
    size = rest.degree()
    rows = (fmpq_poly([1]).left_shift(j + step) % rest for j in range(size))
    powers = fmpq_mat(size, size, [row[i] for row in rows for i in range(size)])
    return (powers.minpoly() if size else fmpq_poly([1])).left_shift(-(-zeros // step))


def _as_products(
    basis: Basis, ratios: dict[Theta, Ratio], splits: Sequence[Callable[[Theta, Ratio], Hashable]]
) -> list[_Term]:
    """Return a sum of Thetas of one family as products, where theta identities cover it."""
    first = min(ratios, key=lambda theta: theta.residue)
    for theorem, combination, term in theta_identities(list(ratios)):
        unit = ratios[first] * Ratio.monomial(fmpq(1, combination[first]))
        if ratios == {t: unit * Ratio.monomial(times) for t, times in combination.items() if times}:
            cite(theorem)
            return list((NormalForm({basis: unit}) * NormalForm.of_term(term)).terms.items())
    if not splits:
        return [(basis._replace(summed=theta), ratio) for theta, ratio in ratios.items()]
    groups = defaultdict[Hashable, dict[Theta, Ratio]](dict)
    for theta, ratio in ratios.items():
        groups[splits[0](theta, ratio)][theta] = ratio
    return [term for group in groups.values() for term in _as_products(basis, group, splits[1:])]


def _require_canonical(classes: EulerProduct) -> EulerProduct:
    if (canonical := classes.canonical) is None:
        raise NoFormError
    return canonical
