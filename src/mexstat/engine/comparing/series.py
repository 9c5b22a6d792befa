"""Comparing two series, or a request with a series, and then trying to prove them equal."""

from collections.abc import Sequence
from dataclasses import replace
from operator import eq
from typing import Any

from flint import fmpq

from mexstat.engine import proofs
from mexstat.engine.comparing.shifts import least_shift
from mexstat.engine.problem import Problem, sizes_between
from mexstat.expressions.evaluation import as_fraction
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.parsing.spelling import is_called_exponential
from mexstat.findings.base import OBSERVED
from mexstat.findings.verdicts import PROVED, REFUTED, Discrepancy, Verdict
from mexstat.model.integers import checked_integer, last_true
from mexstat.model.ladder import Ladder
from mexstat.model.question import SeriesQuestion, Subject
from mexstat.proofs.results import NoProofError
from mexstat.qseries.sources import Computed, Source, by_name
from mexstat.qseries.typed import TypedSeries
from mexstat.runtime.limits import require
from mexstat.runtime.overruns import OverrunError, abort_on_overrun
from mexstat.series.ring import Ring

# The first terms are compared first, since most differences show there.
_FIRST_TERMS = 24
_FEWEST_FOR_A_HINT = 5
# Without a last size, the comparison goes so far, or as far as takes so long.
USUAL_LAST, _USUAL_SECONDS = 500, 2


def compare(
    left: TypedSeries, right: TypedSeries, modulus: int | None, last: int | None
) -> Verdict:
    """Return the verdict on left = right, taken modulo `modulus` unless that is None."""
    sides, variable = (left, right), left.variable
    subject = Subject(" = ".join(side.reading for side in sides), "", Ladder())
    subject = SeriesQuestion.asked(subject, {"modulus": modulus}).subject
    ring = Ring(subject.modulus)

    def is_quick(size: int) -> bool:
        return sum(side.cost(size, ring).seconds for side in sides) < _USUAL_SECONDS

    sizes = sizes_between(
        0,
        right.last_known(left.last_known(max(last_true(is_quick, USUAL_LAST), 1)))
        if last is None
        else checked_integer(last, "The last power"),
    )
    forms = Form("left", by_name(left.expression)), Form("right", by_name(right.expression))
    question = SeriesQuestion(subject, None, variable=variable)
    verdict = Verdict(question, OBSERVED, forms, sizes, variable=variable)
    for part in dict.fromkeys((sizes[:_FIRST_TERMS], sizes)):
        if not (
            verdict := _compare_terms(verdict, *(_expand(side, part, ring) for side in sides))
        ).ok:
            return verdict
    try:
        return _with_proof(verdict, *(proofs.with_formulas(side.expression) for side in sides))
    except NoProofError as reason:
        far = reason.suspect + _FIRST_TERMS if reason.suspect else 0
        if last is None and far > sizes[-1] and is_quick(far):
            return compare(left, right, modulus, far)
        return _with_reason(verdict, reason)


def check_series(problem: Problem, text: str, sizes: range) -> Verdict:
    """Return the verdict on whether the typed series has the problem's counts as coefficients."""
    series = TypedSeries.read(text, as_counts=not problem.construction.exponential)
    ring = Ring(problem.question.subject.modulus)
    sides = (
        Form("left", Computed.of(Source(f"gf({problem.question})"))),
        Form("right", by_name(series.expression)),
    )
    asked = Verdict(problem.question, OBSERVED, sides, sizes, variable=series.variable)

    def compared(part: range, counts: Sequence[int], is_exponential: bool) -> Verdict:
        theirs = _expand(series, part, ring, is_exponential)
        verdict = _compare_terms(replace(asked, is_exponential=is_exponential), counts, theirs)
        hints = () if verdict.ok else _hints(list(theirs), list(counts), part, series.variable)
        return replace(verdict, sizes=part, notes=hints)

    counts = problem.counts(early := sizes[:_FIRST_TERMS])
    # A labelled structure has both kinds of series. The one that fits longer is meant.
    kinds = (True, False) if problem.construction.exponential else (False,)
    trials = [compared(early, counts, kind) for kind in kinds[: 2 - is_called_exponential(text)]]
    verdict = max(trials, key=lambda one: one.difference.n if one.difference else sizes.stop)
    if verdict.ok and sizes != early:
        verdict = compared(sizes, problem.counts(sizes), verdict.is_exponential)

    try:
        if verdict.ok:
            derived = proofs.derived_series(problem, verdict.is_exponential)
            return _with_proof(verdict, derived, proofs.with_formulas(series.expression))
    except NoProofError as reason:
        return _with_reason(verdict, reason)
    return verdict


def _expand(
    series: TypedSeries, sizes: range, ring: Ring, is_exponential: bool = False
) -> Sequence[Any]:
    work = series.cost(sizes[-1], Ring() if is_exponential else ring)
    require(work, "Expanding the series", "lower --to, or pass force=True")
    try:
        with abort_on_overrun(work.seconds, is_rough=True):
            return series.values(sizes, ring, is_exponential)
    except OverrunError as overrun:
        raise overrun.refusal("Expanding the series") from None


def _compare_terms(verdict: Verdict, left: Sequence[Any], right: Sequence[Any]) -> Verdict:
    """Return the verdict with the first difference of these coefficients, if they have one."""
    modulus = verdict.question.subject.modulus
    for n, pair in enumerate(zip(left, right, strict=True), start=verdict.sizes.start):
        if pair[0] != pair[1] and not (modulus and (fmpq(pair[0] - pair[1]) / modulus).q == 1):
            values = (int(one.p) if one.q == 1 else as_fraction(one) for one in map(fmpq, pair))
            return replace(verdict, status=REFUTED, difference=Discrepancy(n, *values))
    return verdict


def _with_proof(verdict: Verdict, left: Expr, right: Expr) -> Verdict:
    """Return the verdict with the proof that these formulas for its sides agree."""
    modulus = verdict.question.subject.modulus or 0
    # The coefficients of an exponential series are congruent only after multiplying by n!.
    found = proofs.certificate(
        left, right, 0 if verdict.is_exponential else modulus, verdict.sizes.start
    )
    return replace(
        verdict,
        status=PROVED,
        certificate=found,
        derived=(Form("left", left), Form("right", right)),
    )


def _with_reason(verdict: Verdict, reason: NoProofError) -> Verdict:
    return replace(verdict, notes=(f"That is no proof: {reason}.",))


def _hints(theirs: list[int], counts: list[int], sizes: range, variable: str) -> tuple[str, ...]:
    """Return a hint at a common mistake: another convention for the first sizes, or an offset."""

    def is_equal(shift: int) -> bool:
        return all(map(eq, theirs[max(-shift, 0) :], counts[max(shift, 0) :]))

    shift = least_shift((1, -1, 2, -2, 3, -3), is_equal, counts[1:-1], _FEWEST_FOR_A_HINT)
    for lead in range(1, abs(shift or 3) + 1):
        if (
            theirs[lead:] == counts[lead:]
            and sum(map(bool, counts[lead:-lead])) >= _FEWEST_FOR_A_HINT
        ):
            return (f"The sizes {sizes[lead]} to {sizes[-1]} agree; give --from {sizes[lead]}.",)
    if not shift:
        return ()
    verb = "multiplied" if shift > 0 else "divided"
    return (f"Its first terms would agree if it were {verb} by {variable}^{abs(shift)}.",)
