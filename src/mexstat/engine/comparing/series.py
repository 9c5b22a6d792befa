"""Comparing a request with a typed series, and proving them equal where normal forms can."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from flint import fmpq

from mexstat.engine import proofs
from mexstat.engine.comparing.verdicts import Mismatch, SeriesComparison
from mexstat.engine.problem import Problem
from mexstat.expressions.evaluation import as_fraction
from mexstat.model.integers import to_decimal
from mexstat.model.keywords import Keywords
from mexstat.qseries.typed import TypedSeries
from mexstat.runtime.limits import require
from mexstat.runtime.overruns import OverrunError, watched
from mexstat.runtime.settings import Settings
from mexstat.series.ring import Ring

# The first terms are compared first, since most differences show there.
_FIRST_TERMS = 24
_FEWEST_FOR_A_HINT = 5


def check_series(problem: Problem, text: str, sizes: range, keywords: Keywords) -> SeriesComparison:
    """Compare the counts of these sizes with a series."""
    series = TypedSeries(text)
    with Settings.of(keywords).applied():
        early = sizes[:_FIRST_TERMS]
        counts = problem.counts(early)
        # A labelled structure has both kinds of series. The one that fits longer is meant.
        kinds = (True, False) if problem.construction.exponential else (False,)
        trials = [_compared(problem, series, early, counts, kind) for kind in kinds]
        verdict = max(
            trials, key=lambda one: one.difference.index if one.difference else sizes.stop
        )
        if verdict.ok and sizes != early:
            verdict = _compared(
                problem, series, sizes, problem.counts(sizes), verdict.is_exponential
            )
        if not verdict.ok:
            return verdict
        try:
            derived = proofs.derived_series(problem, verdict.is_exponential)
            proofs.prove_equal(derived, series.expression, sizes.start)
        except proofs.NoProofError as reason:
            return replace(verdict, notes=[f"That is no proof: {reason}."])
    return replace(verdict, proved=True)


def _compared(
    problem: Problem, series: TypedSeries, sizes: range, counts: Sequence[int], is_exponential: bool
) -> SeriesComparison:
    question, ring = problem.question, Ring(problem.question.subject.modulus)
    work = series.cost(sizes[-1], Ring() if is_exponential else ring)
    require(work, "Expanding the series", "lower --to, or pass force=True")
    try:
        with watched(work.seconds, is_rough=True):
            theirs = series.values(sizes, ring, is_exponential)
    except OverrunError as overrun:
        raise overrun.refusal("Expanding the series") from None
    verdict = SeriesComparison(
        str(question),
        len(sizes),
        series=series.text,
        reading=series.reading,
        sizes=sizes,
        is_exponential=is_exponential,
    )
    if (at := next((at for at, count in enumerate(counts) if theirs[at] != count), None)) is None:
        return verdict
    place = f"the coefficient of {series.variable}^{sizes[at]}" + ", times n!" * is_exponential
    values = to_decimal(as_fraction(fmpq(theirs[at]))), to_decimal(counts[at])
    hints = list(_hints(list(theirs), list(counts), sizes, series.variable))
    return replace(verdict, difference=Mismatch(place, sizes[at], None, *values), notes=hints[:1])


def _hints(theirs: list[int], counts: list[int], sizes: range, variable: str) -> Iterator[str]:
    """Yield what would mend the usual slips: a convention for the first sizes, or an offset."""
    for lead in (1, 2, 3):
        if sum(map(bool, counts[lead:-lead])) >= _FEWEST_FOR_A_HINT:
            if theirs[lead:] == counts[lead:]:
                yield f"The sizes {sizes[lead]} to {sizes[-1]} agree; give --from {sizes[lead]}."
            if theirs[:-lead] == counts[lead:]:
                yield f"Its first terms would agree if it were multiplied by {variable}^{lead}."
            if theirs[lead:] == counts[:-lead]:
                yield f"Its first terms would agree if it were divided by {variable}^{lead}."
