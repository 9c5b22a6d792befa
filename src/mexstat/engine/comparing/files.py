"""Comparing all that a file states with our counts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from mexstat.engine.comparing.by_rows import compare_by_rows
from mexstat.engine.comparing.count_file import CountFile, FileCount, FileCounts
from mexstat.engine.comparing.identify import best_match
from mexstat.engine.comparing.shifts import FARTHEST_SHIFT, least_shift
from mexstat.engine.comparing.verdicts import Comparison, Mismatch, first_mismatch
from mexstat.engine.problem import Problem
from mexstat.model.errors import InputError, TooLargeError
from mexstat.model.integers import brief, last_true, to_decimal
from mexstat.model.number_sets import set_text
from mexstat.model.ratios import decimal_fraction, decimal_ratio
from mexstat.model.results import Distribution, Table
from mexstat.model.statistics import MEX

_HINTED_RUNGS, _HINTED_TERMS, _HINT_SECONDS = 40, 130, 5


def compare(problem: Problem, file: CountFile) -> Comparison:
    """Compare a file with the counts of a problem, and return the verdict."""
    if file.has_mex and problem.question.is_sum:
        raise InputError(
            f"{file.name} holds a table of counts by value, which cannot be compared with the sums "
            "that moment= asks for; leave out moment=."
        )
    if file.terms and file.terms[0].index < 0:
        return _compare_from_negative(problem, file)
    found = _compare_as_table(problem, file) if file.has_mex else _compare_terms(problem, file)
    is_explained = found.ok or found.shift or found.mex is not None or file.stated
    return found if is_explained else _with_arrangement(problem, file, found)


def _compare_terms(problem: Problem, file: CountFile) -> Comparison:
    """Compare terms that have no column of values: as a sequence, or as a table by rows."""
    question = problem.question
    if file.is_by_size or question.reads_statistic or not (question.is_table or file.rows):
        found = _compare_as_sequence(problem, file)
        if not (found.ok or file.is_by_size or question.reads_statistic):
            with suppress(TooLargeError):
                if (by_rows := compare_by_rows(problem, file)).ok:
                    return by_rows
    else:
        found = compare_by_rows(problem, file)
    if found.ok or found.shift or not question.is_table or file.stated:
        return found
    return _try_other_selections(problem, file, found)


def _compare_from_negative(problem: Problem, file: CountFile) -> Comparison:
    """Compare a file with a negative offset.

    No object has such a size, so those terms must be 0.
    """
    lead = -file.terms[0].index
    rest = compare(problem, replace(file, terms=file.terms[lead:])) if file.terms[lead:] else None
    difference = first_mismatch(file.terms[:lead], lambda _: 0)
    if rest and not difference:
        return replace(rest, compared=len(file.terms))
    moved = [replace(term, index=term.index + lead) for term in file.terms]
    found = compare(problem, replace(file, terms=moved))
    shift = lead + (found.shift or 0) if found.ok or found.shift else None
    return replace(found, difference=difference, shift=shift if difference else None)


def _with_arrangement(problem: Problem, file: CountFile, found: Comparison) -> Comparison:
    """Return the verdict, with a hint if the file matches our counts read in another order."""
    assert found.difference
    first_terms = file.terms[:_HINTED_TERMS]
    with suppress(TooLargeError):
        match = best_match(problem, [to_decimal(term.count) for term in first_terms])
        span = first_terms[: match.agreeing + match.differing] if match else []
        if span and found.difference.index <= span[-1].index:
            return replace(found, match=match)
    return found


def _compare_as_sequence(problem: Problem, file: CountFile) -> Comparison:
    first, last = file.terms[0].index, file.terms[-1].index
    counts = problem.counts(range(first, last + 1))
    difference = first_mismatch(file.terms, lambda term: counts[term.index - first])
    shift = _find_shift(problem, file.terms) if difference else None
    return Comparison(str(problem.question), len(file.terms), difference, shift)


def _find_shift(
    problem: Problem, terms: Sequence[FileCount], seconds: float | None = None
) -> int | None:
    """Return the shift of the indices that makes the terms equal, if a quick search finds one."""
    first, last = terms[0].index, terms[-1].index
    low = max(first - FARTHEST_SHIFT, 0)
    seconds = seconds or 5 + 3 * problem.cost(range(first, last + 1)).seconds
    # A file that drops the leading zeros is shifted by as many.
    beyond = (max(problem.least_size - first, 0) + FARTHEST_SHIFT, FARTHEST_SHIFT, 2, 1, 0)
    spans = (range(low, last + 1 + extra) for extra in beyond)
    if not (span := next((span for span in spans if problem.can_count(span, seconds)), None)):
        return None
    # An entry may have zeros before size 0.
    zeros = 0 if low else FARTHEST_SHIFT
    ours, theirs = [*[0] * zeros, *problem.counts(span)], [term.count for term in terms]
    start = first - low + zeros

    def is_equal(shift: int) -> bool:
        return all(count == ours[at] for at, count in enumerate(theirs, start + shift))

    return least_shift(range(-start, len(ours) - len(theirs) + 1 - start), is_equal, theirs)


def _try_other_selections(everything: Problem, file: CountFile, found: Comparison) -> Comparison:
    """For a file that differs from the table, try the totals and each single mex."""
    ladder, terms = everything.question.subject.ladder, file.terms
    zeros = next((at for at, term in enumerate(terms) if term.count), 0)
    # Too few terms to show a shift may still be the totals.
    is_short = len(terms) < 3 and everything.can_count(range(terms[-1].index + 1), _HINT_SECONDS)
    if is_short and (totals := _compare_as_sequence(everything, file)).ok:
        return replace(totals, subject=f"{totals.subject}, read as the totals by size")
    # The first few terms rule out nearly every candidate.
    quick = last_true(
        lambda at: everything.can_count(range(terms[at].index + 1), 0.1), len(terms) - 1
    )
    sample = terms[: min(quick + 1, zeros + 12)]
    hinted = (_HINTED_RUNGS if len(everything.algorithms) > 1 else 8) * (
        everything.question.subject.statistic == MEX
    )
    for mex in (None, *ladder.rungs(hinted)):
        question = replace(everything.question, mex=mex)
        problem = replace(everything, question=question, condition=question.condition)
        with suppress(TooLargeError):
            if sum(bool(t.count) for t in sample) > 2 and _find_shift(problem, sample, 0.2) is None:
                continue
            if (shift := _find_shift(problem, terms, _HINT_SECONDS)) is None:
                continue
            if mex is None and not shift:
                return Comparison(f"{problem.question}, read as the totals by size", len(terms))
            if mex is not None:
                return replace(found, mex=mex, shift=shift or None)
    return found


def _compare_as_table(problem: Problem, file: CountFile) -> Comparison:
    def compared(shift: int) -> Comparison:
        terms = file.terms
        if shift or file.by_column:
            rung = problem.question.subject.scale.rung if file.by_column else int
            terms = FileCounts(
                FileCount(t.line, t.index + shift, rung(t.mex or 0), t.count) for t in terms
            )
        if file.by_column and problem.question.subject.scale.is_signed:
            table = problem.table(range(terms[0].index, terms[-1].index + 1))
            least = {size: min([0, *row]) for size, row in zip(table.sizes, table, strict=True)}
            terms = FileCounts(replace(t, mex=least[t.index] + (t.mex or 0)) for t in terms)
        return _compare_by_value(problem, replace(file, terms=terms))

    if (found := compared(0)).ok or file.has_indices:
        return found
    shifts = (shift for shift in (1, -1, 2, -2) if file.terms[0].index + shift >= 0)
    counts = (term.count for term in file.terms)
    return replace(found, shift=least_shift(shifts, lambda shift: compared(shift).ok, counts))


def _compare_by_value(problem: Problem, file: CountFile) -> Comparison:
    """Compare terms by size and value. An entry that the file covers but leaves out is 0."""
    question, name = problem.question, str(problem.question.subject.statistic)
    scale, chosen = question.subject.scale, question.selected
    is_same = (file.statistic or file.stated.get("statistic") or name).lower() == name.lower()
    for term in file.terms if is_same else ():
        try:
            scale.index(term.mex, name)
        except InputError as error:
            raise InputError(f"{file.name}, {term.place}: {error}") from None
    values = {term.mex or 0 for term in file.terms}
    if chosen and not file.rows and not any(value in chosen for value in values):
        raise InputError(
            f"{file.name} has no term with {name} {set_text(chosen)}; select a value that the file "
            "has, or leave out the selection."
        )
    # The values that each size lists.
    listed: defaultdict[int, list[int | None]] = defaultdict(list)
    for term in file.terms:
        listed[term.index].append(term.mex)
    sizes = file.rows or range(min(listed), max(listed) + 1)
    top = file.max_mex if file.rows else max(values)
    # One column more shows whether the file has the whole table.
    width = None if top is None or scale.is_signed else scale.rung(scale.count_up_to(top))
    table = problem.table(sizes, width)
    covered = [m for m in table.mex_values if top is None or m <= top]
    implied = {m for m in covered if not chosen or file.rows or m in chosen}
    left_out = (FileCount(0, n, m, 0) for n in sizes for m in implied.difference(listed[n]))

    def ours(term: FileCount) -> int:
        return table[term.index, term.mex or 0] if (term.mex or 0) in scale else 0

    wrong = (term for term in chain(file.terms, left_out) if term.count != ours(term))
    first_wrong = min(wrong, key=lambda term: (term.index, term.mex or 0), default=None)
    difference = first_mismatch([first_wrong] if first_wrong else [], ours)
    difference = difference or next(_summary_mismatches(file, table), None)
    if chosen and not file.rows:
        is_all = all(value in chosen for value in values) and chosen[-1] <= (top or 0)
        words = str(question) if is_all else f"the entries given, and {question} up to {brief(top)}"
    elif len(covered) == len(table.mex_values):
        words = question.table_caption("by size and")
    else:
        subject = question.subject
        words = f"{subject}{question.narrowing} with {name} up to {brief(top)}{subject.on_ladder}"
    return Comparison(words, len(file.terms), difference, statistic=name)


def _summary_mismatches(file: CountFile, table: Table) -> Iterator[Mismatch]:
    if file.summary and table.modulus:
        raise InputError(
            f"{file.name} includes a total, mean or variance, which is compared only with exact "
            "counts; leave out --mod."
        )
    ours = table._distribution() if file.summary else None
    for name, theirs in file.summary.items():
        assert ours is not None
        value = _summary_value(ours, name) if ours.total or name == "total" else None
        if theirs != value:
            yield Mismatch(f"the {name}", ours.size, None, str(theirs), str(value))


def _summary_value(counts: Distribution, name: str) -> str:
    *kind, last = name.split()
    if kind == ["share", "of"]:
        return decimal_ratio(counts.get(int(last), 0), counts.total)
    value = Fraction(getattr(counts, last))
    return decimal_fraction(value) if kind else to_decimal(value)
