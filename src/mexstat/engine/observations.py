"""Congruences and product forms, read off the counts and then put to a proof."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from mexstat.engine import proofs
from mexstat.engine.problem import Problem
from mexstat.findings.base import OBSERVED
from mexstat.findings.results import Congruences, ProductForm
from mexstat.guessing.congruences import FEWEST_TERMS, SMALL_PRIMES, CongruenceSearch, strength
from mexstat.guessing.products import LARGE_PRIME, exponents_of, first_mismatch, period_of
from mexstat.model.errors import InputError, TooLargeError, UnsupportedError
from mexstat.model.integers import checked_integer
from mexstat.proofs.results import Congruence
from mexstat.runtime import cost, settings
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import require

_USUAL_STEP = 250
# A pattern is tried to the first of these multiples of the size that takes about these seconds.
_FARTHER, _CHEAP_SECONDS = (10, 5, 3, 2), 5


def _terms_after_zeros(problem: Problem, sizes: range) -> tuple[int, Sequence[int]]:
    """Return the first size with a count that is not 0, and the counts from there."""
    counts = problem.counts(sizes)
    if problem.question.subject.modulus:
        zeros = max(problem.least_size - sizes.start, 0)
    else:
        zeros = next((at for at, count in enumerate(counts) if count), len(counts))
    if zeros >= len(counts):
        raise UnsupportedError(
            f"The {problem.question.quantity()} is 0 at each of these sizes; raise the size."
        )
    return sizes.start + zeros, list(counts)[zeros:]


def _later_terms(problem: Problem, sizes: range, modulus: int) -> Sequence[int]:
    """Return the counts of some further sizes modulo `modulus`, as many as are cheap."""
    later, last = problem.modulo(modulus), sizes[-1]
    seconds = max(_CHEAP_SECONDS, 3 * problem.cost(sizes).seconds)
    for times in _FARTHER:
        if later.can_count(beyond := range(last + 1, times * max(last, 1) + 1), seconds):
            with suppress(TooLargeError), replace(settings.current(), force=False).applied():
                return later.counts(beyond)
            break
    return ()


def congruences(problem: Problem, sizes: range, max_step: int | None) -> Congruences:
    """Return the congruences that the terms suggest, and that hold on other terms too."""
    most = (
        _USUAL_STEP if max_step is None else checked_integer(max_step, "The largest step", least=1)
    )
    most = min(most, len(sizes) // FEWEST_TERMS)
    require(Cost(most**2 * 1e-5, most**2 * 200), "So many progressions", "lower max_step=")
    first, terms = _terms_after_zeros(problem, sizes)
    if not (most := min(most, len(terms) // FEWEST_TERMS)):
        raise InputError(
            f"A search for congruences needs at least {FEWEST_TERMS} terms after the leading "
            "zeros; raise the size."
        )
    given = problem.question.subject.modulus or 0
    modulus = given or math.lcm(
        CongruenceSearch(terms, first, len(terms), 0, False).suggested_modulus(most), SMALL_PRIMES
    )
    later = _later_terms(problem, sizes, given or modulus * LARGE_PRIME)
    early = len(terms) if later else len(terms) * 2 // 3
    search = CongruenceSearch([*terms, *later], first, early, modulus, are_residues=bool(given))
    found = search.congruences(most, sizes[-1])
    observed = Congruences(
        problem.question,
        OBSERVED,
        sizes,
        most,
        congruences=tuple(congruence for congruence, _ in found),
        exceptions=tuple(failing for _, failing in found),
        usual_factors=tuple(search.primes_dividing_most()),
        confirmed_on=range(first + early, first + len(terms) + len(later)),
    )
    return _with_proofs(problem, observed)


def _with_proofs(problem: Problem, observed: Congruences) -> Congruences:
    """Return the congruences with certificates. One that fails is dropped, or its modulus cut."""
    derived, outcomes = proofs.decide_claims(problem, observed.congruences, observed.sizes[0])
    judged = list(zip(observed.congruences, observed.exceptions, outcomes, strict=True))
    refuted = [(one, how) for one, _, how in judged if isinstance(how, proofs.Refutation)]
    kept = [
        (one.certified(how), failing)
        for one, failing, how in judged
        if not isinstance(how, proofs.Refutation)
    ]
    for one, (_, modulus) in refuted:
        if math.lcm(*(wide.modulus for wide, _ in kept if _contains(wide, one))) % modulus:
            kept.append((one._replace(modulus=modulus), ()))
    kept.sort(key=lambda pair: -strength(pair[0]))
    result = replace(
        observed,
        congruences=tuple(one for one, _ in kept),
        exceptions=tuple(failing for _, failing in kept),
        refuted=(*observed.refuted, *((one, verdict.size) for one, verdict in refuted)),
        derived=derived,
    )
    return _with_proofs(problem, result) if refuted else result


def _contains(wide: Congruence, narrow: Congruence) -> bool:
    """Whether the progression of `narrow` lies inside that of `wide`."""
    return not (narrow.step % wide.step or (narrow.residue - wide.residue) % wide.step)


def product(problem: Problem, sizes: range) -> ProductForm:
    """Return the exponents of the series as a product, with any period that later terms confirm."""
    if problem.question.subject.modulus:
        raise InputError(
            "Residues do not determine the exponents of a product; leave out modulus=."
        )
    shift, terms = _terms_after_zeros(problem, sizes)
    # Unless the series is a fine product, its exponents grow exponentially.
    trial = exponents_of(terms[:200])
    bits = max((e.numerator.bit_length() + e.denominator.bit_length() for e in trial), default=0)
    bits = bits * len(terms) // (len(trial) + 1) if bits > 40 else bits + terms[-1].bit_length()
    work = cost.series_product(len(terms), bits) * 5 + cost.storage(3 * len(terms), bits)
    require(work, "These exponents", "ask for a smaller size, or pass force=True")
    exponents = exponents_of(terms)
    result = ProductForm(problem.question, OBSERVED, sizes, terms[0], shift, exponents, None)
    from_start = period_of(exponents)
    if not (period := from_start or period_of(exponents[len(exponents) // 2 :])):
        return proofs.with_proof(problem, result)
    periodic = replace(result, period=from_start, eventual_period=period)
    later = _later_terms(problem, sizes, LARGE_PRIME)
    if later and (failure := first_mismatch(periodic, [*terms, *later])) is not None:
        return replace(result, period_fails_at=shift + failure)
    confirmed = replace(periodic, confirmed_to=sizes[-1] + len(later) if later else None)
    return proofs.with_proof(problem, confirmed)
