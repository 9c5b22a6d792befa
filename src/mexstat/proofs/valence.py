"""The valence formula: a sum of eta and theta quotients that vanishes far enough is 0.

It also takes dissections, and congruences. See docs/methods/proofs.md.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from functools import reduce

from flint import fmpz

from mexstat.proofs.cusps import (
    INFINITY,
    Group,
    dissected_order,
    divisors_of,
    order,
    primes_of,
    weight,
)
from mexstat.proofs.results import CuspOrders, ModularTerm, NoProofError, ValenceCheck
from mexstat.qseries.citations import cite
from mexstat.qseries.normal_forms import Dissection, NormalForm
from mexstat.qseries.products import EulerProduct
from mexstat.runtime import cost, progress
from mexstat.runtime.cost import Cost
from mexstat.series.dense import valuation
from mexstat.series.ring import Ring

_HIGHEST_LEVEL, _MOST_GROUPS, _FIRST_TERMS = 200_000, 5000, 10
# It is 1 modulo 2, and has weight 1/2.
_PHI = EulerProduct.of_eta({1: 2, 2: -1})
_HALF_WEIGHT = (
    "that $(q;q)_\\infty^2/(q^2;q^2)_\\infty$ is 1 modulo 2, so that it may multiply "
    "any term whose double is a multiple of the modulus"
)


def _outer(term: ModularTerm) -> EulerProduct:
    return EulerProduct(term.outer)


def _inner_quotient(term: ModularTerm, divisor: EulerProduct) -> EulerProduct:
    """Return the product H for which term / divisor is a dissection of H."""
    return EulerProduct(term.inner) * (_outer(term) * divisor**-1).inflated(term.step)


def _weight(term: ModularTerm) -> Fraction:
    return weight(_inner_quotient(term, EulerProduct()))


def _offset(term: ModularTerm) -> Fraction:
    """Return the r for which a term is q^r times a modular form."""
    return (
        term.shift
        - (term.residue + order(_inner_quotient(term, EulerProduct()), INFINITY)) / term.step
    )


def _odd_part(product: EulerProduct) -> EulerProduct | None:
    """Return the product divided by its mirror image, which has each class a as -a."""
    mirror = EulerProduct.of(
        ((-first % step or step, step), -e) for (first, step), e in product.exponents.items()
    )
    return (product * mirror).canonical


def _group_terms(form: NormalForm, modulus: int) -> tuple[list[list[ModularTerm]], int]:
    """Clear denominators. Return the terms grouped by offset, and the modulus scaled alike."""
    common = reduce(lambda a, b: a * (b // a.gcd(b)), (r.denominator for r in form.terms.values()))
    zeros = valuation(common)
    common /= common[zeros]
    if modulus and common.denom() != 1:
        raise NoProofError(
            "the reciprocal of one of its denominators has fractions for coefficients"
        )
    polys = {basis: r.numerator * (common // r.denominator) for basis, r in form.terms.items()}
    scale = math.lcm(*(int(poly.denom()) for poly in polys.values()))
    groups = defaultdict[Hashable, list[ModularTerm]](list)
    references = {EulerProduct(): EulerProduct()}
    for basis, poly in polys.items():
        is_dissected = isinstance(basis.summed, Dissection)
        inner, step, residue = (
            basis.summed if isinstance(basis.summed, Dissection) else (EulerProduct(), 1, 0)
        )
        rest = basis._replace(product=EulerProduct(), summed=None if is_dissected else basis.summed)
        if (odd := _odd_part(basis.product)) is None or _odd_part(inner) != EulerProduct():
            raise NoProofError("it has a product that is not an eta or theta quotient")
        if modulus and any(rest[1:]):
            raise NoProofError(
                "congruences are proved only for products, and it has a sum, root or exponential"
            )
        # A factor that is not modular is divided out of all the terms that share it.
        outer = (basis.product * references.setdefault(odd, basis.product) ** -1).in_etas.exponents
        for power, value in enumerate((poly * scale).numer().coeffs()):
            if value % (modulus * scale) if modulus else value:
                term = ModularTerm(int(value), power - zeros, outer, inner.exponents, step, residue)
                if len(groups) > _MOST_GROUPS:
                    raise NoProofError("it has too many terms")
                groups[rest, odd, _offset(term)].append(term)
    return list(groups.values()), modulus * scale


def checks(form: NormalForm, modulus: int, require: Callable[[Cost], None]) -> list[ValenceCheck]:
    """Return the checks that prove a series 0, modulo `modulus` unless 0; or raise NoProofError.

    `require` is given the cost of each long expansion, and may refuse it.
    """
    groups, modulus = _group_terms(form, modulus)
    ring, parts = Ring(modulus or None), []
    for group in groups:
        splits = [_by_weight(one, modulus) for one in _congruent_variants(group, modulus)]
        early = ([_first_nonzero(part, None, ring) for part in split] for split in splits)
        failures = [next((n for n in found if n is not None), None) for found in early]
        if None not in failures:
            raise _no_proof(failures[0])
        parts += splits[chosen := failures.index(None)]
        if chosen < len(splits) - 1:
            cite(_HALF_WEIGHT)
    planned = [_plan_check(part, modulus) for part in parts]
    require(cost.total_cost([_cost(term, one.last, ring) for one in planned for term in one.terms]))
    for check in planned:
        if (power := _first_nonzero(check.terms, check.last, ring)) is not None:
            raise _no_proof(power)
    return planned


def _no_proof(power: int | None) -> NoProofError:
    error = NoProofError(
        "the two sides do not reduce to one normal form, and the valence formula does not apply, "
        "since the terms of some modular weight in their difference do not cancel"
    )
    error.suspect = power
    return error


def _congruent_variants(
    group: Sequence[ModularTerm], modulus: int
) -> Iterator[Sequence[ModularTerm]]:
    """Yield lists of terms whose sums are all congruent to that of the given terms.

    In each but the last, the terms of integer weight, or those of half-integer weight, are
    multiplied by f1^2/f2, which is 1 modulo 2 and has weight 1/2. The last is the given list.
    """
    for half in {_weight(term) % 1 for term in group} if modulus else ():
        moved = [term for term in group if _weight(term) % 1 == half]
        if len(moved) < len(group) and not any(2 * term.constant % modulus for term in moved):
            yield [
                t._replace(outer=(_outer(t) * _PHI).exponents) if t in moved else t for t in group
            ]
    yield group


def _by_weight(terms: Sequence[ModularTerm], modulus: int) -> list[list[ModularTerm]]:
    parts = defaultdict(list)
    for term in terms:
        parts[_weight(term) % 1 if modulus else _weight(term)].append(term)
    return list(parts.values())


def _plan_check(terms: Sequence[ModularTerm], modulus: int) -> ValenceCheck:
    """Return the check on the group of least index, among some choices of the divisor."""
    plain = [term._replace(constant=1) for term in terms if term.step == 1]
    options = [
        (_modular_group(terms, _outer(one), modulus), one) for one in plain[:20] or _divisors(terms)
    ]
    if not options or min(group.level for group, _ in options) > _HIGHEST_LEVEL:
        raise NoProofError(
            "the proof by the valence formula needs a modular group of level at most "
            f"{_HIGHEST_LEVEL:,}, and none was found"
        )
    group, divisor = min(options, key=lambda option: option[0].index)
    quotients = [(_inner_quotient(term, _outer(divisor)), term.step) for term in terms]
    cusps = tuple(
        CuspOrders(*cusp, width, count, tuple(dissected_order(*one, cusp) for one in quotients))
        for cusp, width, count in progress.tracked(group.cusps(), group.level)
        if cusp != (1, group.level)
    )
    greatest = int(max(weight(product) for product, _ in quotients))
    poles = sum(cusp.count * cusp.width * min(cusp.orders) for cusp in cusps)
    bound = math.floor(Fraction(greatest * group.index, 12) - poles)
    return ValenceCheck(
        tuple(terms), divisor, group.subscript, group.level, greatest, cusps, bound, modulus
    )


def _modular_group(terms: Sequence[ModularTerm], divisor: EulerProduct, modulus: int) -> Group:
    """Return a group on which each term over the divisor is modular, by Newman and Robins."""
    quotients = [_inner_quotient(term, divisor).in_etas for term in terms]
    has_weights = any(map(weight, quotients))
    level = math.lcm(
        *(step for one in quotients for _, step in one.exponents),
        *(prime for term in terms for prime in primes_of(term.step)),
        # A form of weight 1 on this level is 1 modulo the modulus.
        modulus * (2 if modulus % 4 == 2 else 1) if has_weights else 1,
    )
    sums = (sum(e * (level // step) for (_, step), e in one.exponents.items()) for one in quotients)
    level *= 24 // math.gcd(24, *sums)
    level *= 2 if has_weights and level <= 4 else 1
    is_newman = not has_weights and all(
        one.eta is not None and fmpz(math.prod(d for d, e in one.eta.items() if e % 2)).is_square()
        for one in quotients
    )
    return Group(level, int(not is_newman))


def _divisors(terms: Sequence[ModularTerm]) -> Iterator[ModularTerm]:
    """Yield eta and theta quotients with the weight and offset of these terms, to divide by."""
    offset, doubled = _offset(terms[0]), int(2 * _weight(terms[0]))
    thetas, least = [EulerProduct()], (24 * offset).denominator
    if least > 1:
        pairs = (
            EulerProduct.of([((1, p), 1), ((p - 1, p), 1)]) for p in (least, 2 * least, 4 * least)
        )
        thetas = [pair**times for pair in pairs for times in range(-least, least + 1)]
    periods = (step for term in terms for _, step in (*term.outer, *term.inner, (0, term.step)))
    steps = divisors_of(2 * math.lcm(*periods))[1:25]
    for theta in thetas:
        if (needed := 24 * (offset + order(theta, INFINITY))).denominator == 1:
            for d, times in itertools.product(steps, range(-11, 13)):
                shift, rest = divmod(int(needed) + doubled + times * (d - 1), 24)
                if not rest:
                    eta = EulerProduct.of_eta({1: doubled - times, d: times})
                    yield ModularTerm(1, shift, (eta * theta).exponents, {})


def _precisions(term: ModularTerm, last: int) -> tuple[int, int]:
    """Return how many coefficients of a term's `outer` and `inner` are needed up to q^last."""
    length = max(last - term.shift + 1, 0)
    return length, term.step * length if term.inner else 0


def _cost(term: ModularTerm, last: int, ring: Ring) -> Cost:
    pairs = zip(map(EulerProduct, (term.outer, term.inner)), _precisions(term, last), strict=True)
    return cost.total_cost(
        [cost.residue_series(n, ring.bits(one.bits(n)), one.products(n)) for one, n in pairs]
    )


def _first_nonzero(terms: Sequence[ModularTerm], last: int | None, ring: Ring) -> int | None:
    """Return the lowest power of q in the sum up to q^last, or in a few terms if `last` is None."""
    lowest, total = min(term.shift for term in terms), ring.poly()
    for term in progress.tracked(terms, len(terms)):
        length, inner = _precisions(term, lowest + _FIRST_TERMS if last is None else last)
        if length:
            series = ring.poly(_outer(term).coefficients(length, ring, {0: term.constant}))
            if inner:
                values = EulerProduct(term.inner).coefficients(inner, ring, {0: 1})
                series = series.mul_low(ring.poly(values[term.residue :: term.step]), length)
            total += series.left_shift(term.shift - lowest)
    return lowest + valuation(total) if total else None
