"""Proofs about a problem's series. Each starts from a derived or typed formula, never a fit."""

import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from mexstat.engine.counted import Counted
from mexstat.engine.generating import generating_function
from mexstat.engine.problem import Problem
from mexstat.expressions.evaluation import as_rational
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.symbols import power, product, replaced, self_contained, total, x
from mexstat.findings.base import DERIVED
from mexstat.findings.results import GeneratingFunction, ProductForm
from mexstat.model.errors import TooLargeError, UnsupportedError
from mexstat.model.integers import Integer
from mexstat.model.question import SeriesQuestion
from mexstat.proofs.eta_multiples import EtaMultiple
from mexstat.proofs.results import NORMAL_FORM, Certificate, Congruence
from mexstat.qseries.conversion import are_equal, is_product, normal_forms
from mexstat.qseries.normal_forms import NormalForm
from mexstat.qseries.pochhammers import in_symbols
from mexstat.qseries.product_terms import if_product
from mexstat.qseries.products import EulerProduct, NoFormError
from mexstat.qseries.sources import Computed, Source
from mexstat.runtime import cost, settings
from mexstat.runtime.limits import MAX_SECONDS, Budget
from mexstat.runtime.overruns import OverrunError, watched
from mexstat.runtime.settings import Settings
from mexstat.series.ring import Ring

_LONGEST_SERIES, _ALGEBRA_SECONDS, _CHECK_SECONDS = 50_000, 10, 5


class NoProofError(Exception):
    """A proof was not found. Its text is the reason, as a clause."""


@contextmanager
def _trying() -> Iterator[None]:
    """Raise NoProofError if the block's series has no usable form, or takes too long."""
    seconds = MAX_SECONDS if settings.current().force else _ALGEBRA_SECONDS
    try:
        with watched(seconds, limit=seconds):
            yield
    except (NoFormError, UnsupportedError):
        raise NoProofError("no series is derived for this request") from None
    except TooLargeError as error:
        raise NoProofError(f"its series is too large to work with. {error}".rstrip(".")) from None
    except OverrunError:
        reason = f"the algebra was stopped after {seconds:.0f} seconds"
        way_out = "" if settings.current().force else "; --force allows an hour"
        raise _TimeUpError(reason + way_out) from None


class _TimeUpError(NoProofError): ...


@contextmanager
def _if_provable() -> Iterator[None]:
    """Leave the block where it finds no proof, with a warning if more time might find one."""
    try:
        with _trying():
            yield
    except _TimeUpError as reason:
        warnings.warn(f"No proof was found, since {reason}.", stacklevel=1)
    except NoProofError:
        pass


def derived_series(problem: Problem, is_exponential: bool = False) -> Expr:
    """Return the problem's generating function of this kind, or raise NoProofError.

    A series that differs from the counts is a DefinitionError, as it is for `gf`.
    """
    construction = problem.construction
    if typed := getattr(construction, "typed", None):
        return _written_out(typed.expression)
    if construction.diverges or construction.counts_by_series:
        raise NoProofError("no series is derived for this request")
    if construction.exponential != is_exponential:
        raise NoProofError("only the exponential series is derived for this request")
    with _trying(), Settings().applied():
        exact = replace(problem.modulo(None), longest=_LONGEST_SERIES, given=None)
        found = generating_function(exact, None)
    assert isinstance(found, GeneratingFunction)
    if found.status != DERIVED:
        raise NoProofError(f"the series of this request is only guessed, because {found.reason}")
    if found.written[0].is_equation:
        raise NoProofError("no series is derived for this request")
    return self_contained(found.written[0])


def certificate(left: Expr, right: Expr, first: int = 0) -> Certificate:
    """Return the proof that two series are equal from x^first on, or raise NoProofError."""
    sides = _written_out(left), _written_out(right)
    with _trying():
        if not are_equal(*sides, first):
            raise NoProofError("the two sides do not reduce to one normal form")
    return Certificate(NORMAL_FORM)


def _written_out(series: Expr) -> Expr:
    """Return a formula with the derived series of each request in it."""

    def derived(source: Source) -> Expr:
        if not isinstance(source, Counted) or source.problem.question.subject.modulus:
            raise NoProofError(f"no series is derived for {source}")
        every = derived_series(source.problem, not source.is_integral)
        early = Counted(lambda _: source.problem, {}).values(source.first, Ring())
        terms = (product(-as_rational(fmpq(value)), power(x, n)) for n, value in enumerate(early))
        return total([every, *terms])

    return replaced(series, {one: derived(one.args[0]) for one in series.atoms(Computed)})


def with_proof(problem: Problem, found: ProductForm) -> ProductForm:
    """Return a product marked as proved, if the derived series reduces to it.

    Where the terms are too few to show a period, the derived product itself is given.
    """
    cycle, finite = found.cycle, found.finite_factors
    if any(e.denominator != 1 for e in found.exponents):
        return found
    early = EulerProduct(
        {(n, 0): int(e) for n, e in finite.items()}, fmpq(found.constant), found.shift
    )
    term = early * EulerProduct.of_cycle(list(map(int, cycle)))
    with _if_provable():
        derived = derived_series(problem)
        if cycle:
            return replace(found, proved=is_product(derived, term))
        if (own := if_product(derived, {})) and own.shift == found.shift:
            written = product(found.constant, power(x, own.shift), in_symbols(own.binomials))
            return replace(found, proved=True, derived=Form("derived", written))
    return found


class Refutation(NamedTuple):
    """The first size at which a congruence fails, and the part of its modulus that held."""

    size: int
    modulus: int


Outcome = Certificate | Refutation | None


def outcomes(
    problem: Problem, claims: Sequence[Congruence], first: int
) -> tuple[Form | None, list[Outcome]]:
    """Return the derived series, and what becomes of each claim about the sizes from `first` on."""
    found: list[Outcome] = [None] * len(claims)
    derived, forms = None, list[NormalForm]()
    with _if_provable():
        derived = derived_series(problem) if claims else None
        for form in normal_forms(derived) if claims else ():
            if form not in forms:
                forms.append(form)
    is_counts = not isinstance(problem.question, SeriesQuestion)
    for multiple in filter(None, (EtaMultiple.of(form, is_counts) for form in forms)):
        undecided = [claim for claim, verdict in zip(claims, found, strict=True) if not verdict]
        decided = iter(_decided(multiple, undecided, first))
        found = [verdict or next(decided) for verdict in found]
    return None if derived is None else Form("derived", derived), found


def _decided(multiple: EtaMultiple, claims: Sequence[Congruence], first: int) -> list[Outcome]:
    """Decide the claims whose checks are quick, from one expansion of the quotient."""
    plans = [multiple.plan(claim) for claim in claims]
    modulus = math.lcm(*(plan.modulus for plan in plans if plan))
    budget = Budget.of_machine(MAX_SECONDS if settings.current().force else _CHECK_SECONDS)

    def is_quick(length: int) -> bool:
        products = multiple.quotient.products(length)
        return budget.allows(cost.residue_series(length, modulus.bit_length(), products))

    lengths = sorted({plan.length for plan in plans if plan}, reverse=True)
    length = next(filter(is_quick, lengths), 0)
    terms = multiple.coefficients(length, modulus) if length else []
    return [
        plan and (plan if _holds(plan, terms) else _refutation(multiple, claim, terms, first))
        for claim, plan in zip(claims, plans, strict=True)
    ]


def _holds(plan: Certificate, terms: Sequence[Integer]) -> bool:
    return plan.length <= len(terms) and not any(
        terms[plan.step * n + t] % plan.modulus
        for check in plan.checks
        for t in check.residues
        for n in range(check.bound + 1)
    )


def _refutation(
    multiple: EtaMultiple, claim: Congruence, terms: Sequence[Integer], first: int
) -> Refutation | None:
    """Return a counterexample, where the terms of the quotient are those of the series."""
    if (shift := multiple.shift) is None or multiple.content.denominator != 1:
        return None
    sizes = range(claim.residue, len(terms) + shift, claim.step)
    times = multiple.content.numerator
    counts = {n: int(terms[n - shift]) * times for n in sizes if n >= max(shift, first)}
    for size, count in counts.items():
        if count % claim.modulus:
            return Refutation(size, math.gcd(claim.modulus, *counts.values()))
    return None
