"""Proofs about a problem's series. Each starts from a derived or typed formula, never a fit."""

import math
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

import sympy
from flint import fmpq

from mexstat.engine.counted import CountSeries
from mexstat.engine.generating import generating_function
from mexstat.engine.problem import Problem
from mexstat.expressions.evaluation import as_rational
from mexstat.expressions.expansion import Expander, TooFewTermsError, expanded_to
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.symbols import Dissect, inlined, power, product, replaced, total, x
from mexstat.findings.base import DERIVED
from mexstat.findings.results import GeneratingFunction, ProductForm
from mexstat.model.errors import TooLargeError, UnsupportedError
from mexstat.model.integers import Integer
from mexstat.model.question import SeriesQuestion
from mexstat.proofs import equality
from mexstat.proofs.eta_multiples import EtaMultiple
from mexstat.proofs.results import Certificate, Congruence, NoProofError
from mexstat.qseries.conversion import normal_forms
from mexstat.qseries.normal_forms import NormalForm
from mexstat.qseries.pochhammers import as_pochhammers
from mexstat.qseries.product_terms import product_or_none
from mexstat.qseries.products import EulerProduct, NoFormError
from mexstat.qseries.sources import Computed, Source
from mexstat.qseries.typed import Dissected
from mexstat.runtime import cost, settings
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import MAX_SECONDS, Budget
from mexstat.runtime.overruns import OverrunError, abort_on_overrun
from mexstat.runtime.settings import Settings
from mexstat.series.ring import Ring

_LONGEST_SERIES, _ALGEBRA_SECONDS, _CHECK_SECONDS = 50_000, 60, 5
_PROOF_SECONDS, _PLAIN_TERMS = 30, 150


def _time_limit(usual: float) -> float:
    """Return the seconds that a step may take: `usual`, or an hour with force=True."""
    return MAX_SECONDS if settings.current().force else usual


@contextmanager
def _proof_attempt(usual: float = 0) -> Iterator[None]:
    """Turn a timeout or a missing normal form inside the with block into a NoProofError."""
    seconds = _time_limit(usual or _ALGEBRA_SECONDS)
    try:
        with abort_on_overrun(seconds, limit=seconds):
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
def _suppress_no_proof() -> Iterator[None]:
    """End the block silently if it finds no proof, but warn if it ran out of time."""
    try:
        with _proof_attempt():
            yield
    except _TimeUpError as reason:
        warnings.warn(f"No proof was found, since {reason}.", stacklevel=1)
    except NoProofError:
        pass


def derived_series(problem: Problem, is_exponential: bool = False) -> Expr:
    """Return the problem's ordinary or exponential series, or raise NoProofError.

    A series that differs from the counts is a DefinitionError, as it is for `gf`.
    """
    construction = problem.construction
    if typed := getattr(construction, "typed", None):
        return with_formulas(typed.expression)
    if construction.diverges or construction.counts_by_series:
        raise NoProofError("no series is derived for this request")
    if construction.exponential != is_exponential:
        raise NoProofError("only the exponential series is derived for this request")
    with _proof_attempt(), Settings().applied():
        exact = replace(problem.modulo(None), longest=_LONGEST_SERIES, given=None)
        found = generating_function(exact, None)
    assert isinstance(found, GeneratingFunction)
    if found.status != DERIVED:
        raise NoProofError(f"the series of this request is only guessed, because {found.reason}")
    if found.written[0].is_equation:
        raise NoProofError("no series is derived for this request")
    return inlined(found.written[0])


def certificate(left: Expr, right: Expr, modulus: int = 0, first: int = 0) -> Certificate:
    """Return the proof that two formulas agree from x^first on, or raise NoProofError."""
    with _proof_attempt():
        if first:
            early = expanded_to(Form("", total([left, product(-1, right)])), first)
            if early.precision < first:
                raise NoFormError
            right = total([right, _as_polynomial([early[n] for n in range(first)])])
        found = _prove_by_radu(left, right, modulus) or equality.certificate(
            left, right, modulus, _require_budget
        )
        _check_by_expansion(total([left, product(-1, right)]), modulus)
    return found


def _as_polynomial(coefficients: Sequence[Any]) -> Expr:
    return total(product(as_rational(fmpq(c)), power(x, n)) for n, c in enumerate(coefficients))


def _require_budget(work: Cost) -> None:
    budget = Budget.of_machine(_PROOF_SECONDS)
    if not (settings.current().force or budget.allows(work)):
        where = "" if work.memory <= budget.memory else " on a machine with that much"
        raise NoProofError(f"its check would {budget.excess_text(work)}; --force runs it{where}")


def _prove_by_radu(left: Expr, right: Expr, modulus: int) -> Certificate | None:
    """Return a proof that one progression vanishes, where Radu's criterion gives one."""
    series, other = (left, right) if right == 0 else (right, left)
    if not (modulus and other == 0 and isinstance(series, Dissect)):
        return None
    claim = Congruence(int(series.args[1]), int(series.args[2]), modulus, 0)
    for form, theorems in normal_forms(series.args[0]):
        if (multiple := EtaMultiple.of(form, False)) and (plan := multiple.plan_certificate(claim)):
            _require_budget(_expanding_cost(multiple, plan.length, plan.modulus))
            terms = multiple.coefficients(plan.length, plan.modulus) if plan.length else ()
            if _checks_pass(plan, terms):
                return replace(plan, theorems=theorems)
    return None


def _check_by_expansion(difference: Expr, modulus: int) -> None:
    """Check the first terms of a proved statement by plain expansion, without normal forms."""
    steps = math.prod(int(one.args[1]) for one in difference.atoms(Dissect))
    if length := min(_PLAIN_TERMS // steps, _PLAIN_TERMS // 10):
        with suppress(TooFewTermsError):
            poly = Expander(length).expand(difference, {}).poly
            if (poly / modulus).denom() != 1 if modulus else poly:
                raise AssertionError(
                    "A proved statement fails on its first terms; report this fault."
                )


def with_formulas(series: Expr) -> Expr:
    """Return a series with each gf(...) replaced by its derived formula, or raise NoProofError."""

    def derived(source: Source) -> Expr:
        if isinstance(source, Dissected):
            (skipped, residue), inner = divmod(source.residue, source.step), source.series
            every = Dissect(with_formulas(inner.expression), source.step, residue)
            early = (
                inner.values(range(residue, max(source.residue, residue + 1)), Ring())[
                    :: source.step
                ][:skipped]
                if skipped
                else []
            )
            return product(total([every, product(-1, _as_polynomial(early))]), power(x, -skipped))
        if not isinstance(source, CountSeries):
            raise NoProofError(
                "no rule of proof applies to the counts n! a(n) of an exponential series"
            )
        if source.problem.question.subject.modulus:
            raise NoProofError(
                f"{source} is reduced by --mod, and a proof needs exact counts; leave out --mod"
            )
        try:
            every = derived_series(source.problem, not source.is_integral)
        except NoProofError as reason:
            raise NoProofError(str(reason).replace("this request", str(source))) from None
        early = CountSeries(lambda _: source.problem, {}).values(source.first, Ring())
        return total([every, product(-1, _as_polynomial(early))])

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
    term = early * EulerProduct.from_periodic_exponents(list(map(int, cycle)))
    with _suppress_no_proof():
        derived = derived_series(problem)
        if cycle:
            written = product(found.constant, power(x, found.shift), as_pochhammers(term.binomials))
            return replace(found, certificate=certificate(derived, written), proved=True)
        if (own := product_or_none(derived, {})) and own.shift == found.shift:
            written = product(found.constant, power(x, own.shift), as_pochhammers(own.binomials))
            return replace(found, proved=True, derived=Form("derived", written))
    return found


class Refutation(NamedTuple):
    """The first size at which a congruence fails, and a divisor of its modulus that still works."""

    size: int
    modulus: int


Outcome = Certificate | Refutation | None


def decide_claims(
    problem: Problem, claims: Sequence[Congruence], first: int
) -> tuple[Form | None, list[Outcome]]:
    """Return the derived series, and for each claim a certificate, a refutation or None."""
    found: list[Outcome] = [None] * len(claims)
    derived, forms = None, list[tuple[NormalForm, tuple[str, ...]]]()
    with _suppress_no_proof():
        derived = derived_series(problem) if claims else None
        for form, theorems in normal_forms(derived) if claims else ():
            if all(form != earlier for earlier, _ in forms):
                forms.append((form, theorems))
    is_counts = not isinstance(problem.question, SeriesQuestion)
    multiples = [(one, used) for form, used in forms if (one := EtaMultiple.of(form, is_counts))]
    for multiple, theorems in multiples:
        undecided = [claim for claim, verdict in zip(claims, found, strict=True) if not verdict]
        decided = (
            replace(one, theorems=theorems) if isinstance(one, Certificate) else one
            for one in _decide_by_radu(multiple, undecided, first)
        )
        found = [verdict or next(decided) for verdict in found]
    is_sum = len(multiples) < len(forms)
    deadline = time.thread_time() + _time_limit(_CHECK_SECONDS)
    for at, (step, residue, modulus, _) in enumerate(claims):
        if is_sum and not found[at] and residue < step and time.thread_time() < deadline:
            with suppress(NoProofError), _proof_attempt(_CHECK_SECONDS):
                dissected = Dissect(derived, step, residue)
                found[at] = equality.certificate(dissected, sympy.S.Zero, modulus, _require_quick)
    return None if derived is None else Form("derived", derived), found


def _require_quick(work: Cost) -> None:
    if not Budget.of_machine(_time_limit(_CHECK_SECONDS)).allows(work):
        raise NoProofError


def _expanding_cost(multiple: EtaMultiple, length: int, modulus: int) -> Cost:
    return cost.residue_series(length, modulus.bit_length(), multiple.quotient.products(length))


def _decide_by_radu(
    multiple: EtaMultiple, claims: Sequence[Congruence], first: int
) -> list[Outcome]:
    """Decide the claims that are quick to check, expanding the eta quotient only once."""
    plans = [multiple.plan_certificate(claim) for claim in claims]
    modulus = math.lcm(*(plan.modulus for plan in plans if plan))
    budget = Budget.of_machine(_time_limit(_CHECK_SECONDS))

    lengths = sorted({plan.length for plan in plans if plan}, reverse=True)
    length = next((n for n in lengths if budget.allows(_expanding_cost(multiple, n, modulus))), 0)
    terms = multiple.coefficients(length, modulus) if length else []
    return [
        plan and (plan if _checks_pass(plan, terms) else _refutation(multiple, claim, terms, first))
        for claim, plan in zip(claims, plans, strict=True)
    ]


def _checks_pass(plan: Certificate, terms: Sequence[Integer]) -> bool:
    return plan.length <= len(terms) and not any(
        terms[plan.step * n + t] % plan.modulus
        for check in plan.checks
        for t in check.residues
        for n in range(check.bound + 1)
    )


def _refutation(
    multiple: EtaMultiple, claim: Congruence, terms: Sequence[Integer], first: int
) -> Refutation | None:
    """Return a size at which the claim fails, if the series is c x^k times its eta quotient."""
    if (shift := multiple.shift) is None or multiple.content.denominator != 1:
        return None
    sizes = range(claim.residue, len(terms) + shift, claim.step)
    times = multiple.content.numerator
    counts = {n: int(terms[n - shift]) * times for n in sizes if n >= max(shift, first)}
    for size, count in counts.items():
        if count % claim.modulus:
            return Refutation(size, math.gcd(claim.modulus, *counts.values()))
    return None
