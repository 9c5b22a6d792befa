"""Looking for our counts among the entries of the OEIS, offline."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain, dropwhile, groupby, islice
from operator import not_
from typing import Protocol

from mexstat.engine import planning
from mexstat.engine.comparing.count_file import CountFile
from mexstat.engine.problem import Problem
from mexstat.engine.triangles import WITHOUT_ZERO, padded, row_paddings, triangle_rows
from mexstat.model.errors import InputError, UnsupportedError
from mexstat.model.integers import last_true, to_decimal
from mexstat.runtime.limits import Budget

# An entry's data has about 260 characters, so at most this many terms.
_MOST_TERMS = 130
_FEWEST_TERMS, _RUN = 4, 6
# Entries often start later than we do, or give size 0 a value by convention.
_RUN_STARTS, _TRIANGLE_RUN_STARTS = (0, 2, 5, 12), (2, 12)
# A run of small terms must be long, or it occurs in thousands of entries.
_RUN_BITS, _TRIANGLE_RUN_BITS = 16, 30
_MOST_EARLIER = 12
_MOST_DIFFERING = 2
_MOST_MATCHES = 30
_LINK_TERMS, _LINK_CHARACTERS = 12, 150


@dataclass(frozen=True)
class Arrangement:
    """Our counts as a flat list, such as a table read by rows. A sequence starts at `first`."""

    arrangement: str
    terms: Sequence[str]
    first: int = 0


@dataclass(frozen=True)
class Match:
    """An entry of the OEIS that agrees with our terms, and how."""

    number: str
    name: str | None
    arrangement: str
    # The index, among our terms, of the entry's first term. It is negative if that comes earlier.
    shift: int
    # How many terms agree, not counting leading zeros.
    agreeing: int
    # How many of the first terms that both have are not equal, or come before one that is not.
    differing: int
    # The entry's leading zeros minus ours.
    extra_zeros: int


@dataclass(frozen=True)
class Identification:
    """The outcome of a look-up."""

    title: str
    is_triangle: bool
    terms: Sequence[str]
    link: str
    # None if there was no database to search.
    matches: Sequence[Match] | None
    more: int = 0


class Entries(Protocol):
    """The entries of the OEIS. `link` is where to search if they cannot be read."""

    def entries_containing(
        self, runs: Iterable[Iterable[str]], link: str
    ) -> Iterator[tuple[str, list[str]]]: ...
    def names(self, numbers: Iterable[str]) -> dict[str, str]: ...


def identify(problem: Problem, database: Entries | None) -> Identification:
    """Return a search link for a problem's counts, and their matches in `database` if given."""
    is_triangle = problem.question.is_table
    candidates = _our_rows(problem) if is_triangle else [_our_terms(problem)]
    terms, question = candidates[0].terms, problem.question
    title = question.table_caption("by size and") if is_triangle else str(question)
    if len(terms) - _leading_zeros(terms) < _FEWEST_TERMS:
        raise UnsupportedError(
            f"Fewer than {_FEWEST_TERMS} counts of {title} are within reach after the leading "
            "zeros, too few to look up; choose a smaller mex or other weights."
        )
    return _look_up(title, candidates, database)


def best_match(problem: Problem, terms: Sequence[str]) -> Match | None:
    """Return how `identify` would report an entry with these terms, if at all."""
    candidates = _our_rows(problem) if problem.question.is_table else [_our_terms(problem)]
    return _align(
        "", terms, [(one, start, run) for one in candidates for start, run in _search_runs(one)]
    )


def identify_counts(file: CountFile, database: Entries | None) -> Identification:
    """Look for the counts of a file in the database, if there is one."""
    terms = sorted(file.terms, key=lambda term: (term.index, term.mex))
    digits = [to_decimal(term.count) for term in terms[: 2 * _MOST_TERMS]]
    if len(digits) - _leading_zeros(digits) < _FEWEST_TERMS:
        raise InputError(f"{file.name} has too few terms to look up; give {_FEWEST_TERMS} or more.")
    if not file.has_mex:
        return _look_up(file.name, [Arrangement("sequence", digits, terms[0].index)], database)
    # Entries that are left out are zeros.
    values = sorted({term.mex or 0 for term in terms})[: 2 * _MOST_TERMS]
    by_size = ({t.mex: t.count for t in row} for _, row in groupby(terms, lambda term: term.index))
    rows = [
        [row.get(value, 0) for value in values if value <= max(m or 0 for m in row)]
        for row in islice(by_size, _MOST_TERMS)
    ]
    trimmed = [list(dropwhile(not_, row[::-1]))[::-1] or [0] for row in rows]
    arrangements = {"rows": rows, "rows without their last zeros": trimmed}
    return _look_up(file.name, _flattened(arrangements), database)


def _look_up(
    title: str, candidates: Sequence[Arrangement], database: Entries | None
) -> Identification:
    terms, is_triangle = candidates[0].terms, candidates[0].arrangement != "sequence"
    significant = terms[_leading_zeros(terms) :]
    result = Identification(title, is_triangle, significant, _search_link(significant), None)
    if database is None:
        return result
    runs = [(ours, start, run) for ours in candidates for start, run in _search_runs(ours)]
    entries = database.entries_containing((run for _, _, run in runs), result.link)
    found = sorted(filter(None, (_align(*entry, runs) for entry in entries)), key=_match_order)
    shown = found[:_MOST_MATCHES]
    names = database.names(match.number for match in shown)
    matches = [replace(match, name=names.get(match.number)) for match in shown]
    return replace(result, matches=matches, more=len(found) - len(shown))


def _leading_zeros(terms: Sequence[str]) -> int:
    return next((index for index, term in enumerate(terms) if term != "0"), len(terms))


def _search_link(terms: Sequence[str]) -> str:
    # Without the first term, which entries so often drop or change.
    chosen = list(terms[len(terms) > _RUN :][:_LINK_TERMS])
    while len(chosen) > 1 and len(",".join(chosen)) > _LINK_CHARACTERS:
        chosen.pop()
    return "https://oeis.org/search?q=" + "%2C".join(chosen)


def _our_terms(problem: Problem) -> Arrangement:
    first = max(problem.least_size - _MOST_TERMS, 0)

    def reach(seconds: float) -> int:
        def fits(extra: int) -> bool:
            return problem.can_count(range(first, problem.least_size + extra + 1), seconds)

        return last_true(fits, _MOST_TERMS)

    extra = reach(0.3)
    extra = extra if extra >= 2 * _RUN else min(reach(1.5), 2 * _RUN)
    counts = problem.counts(range(first, problem.least_size + max(extra, 0) + 1))
    return Arrangement("sequence", list(map(to_decimal, counts)), first)


def _our_rows(problem: Problem) -> list[Arrangement]:
    subject, budget = problem.question.subject, Budget(0.3, 1e9)
    whole = problem.table_request(range(_MOST_TERMS))

    def fits(size: int) -> bool:
        return planning.fits(whole.up_to(size), problem.algorithms, budget)

    rows = list(triangle_rows(problem.table(range(max(last_true(fits, _MOST_TERMS // 2), 0) + 1))))
    arrangements = {"rows": rows, "reversed rows": [row[::-1] for row in rows]}
    if not subject.scale.rung(0):
        arrangements[WITHOUT_ZERO] = [row[1:] for row in rows]
    for words, width in row_paddings(problem.construction, subject.ladder).items():
        filled = [padded(row, width(size)) for size, row in enumerate(rows)]
        if filled not in arrangements.values():
            arrangements[words] = filled
    return _flattened(arrangements)


def _flattened(arrangements: dict[str, list[list[int]]]) -> list[Arrangement]:
    return [
        Arrangement(name, [to_decimal(term) for term in chain(*rows)][: 2 * _MOST_TERMS])
        for name, rows in arrangements.items()
    ]


def _search_runs(ours: Arrangement) -> Iterator[tuple[int, Sequence[str]]]:
    """Yield runs of our terms that are distinctive enough for a search, with their indices."""
    zeros = _leading_zeros(ours.terms)
    is_sequence = ours.arrangement == "sequence"
    for offset in _RUN_STARTS if is_sequence else _TRIANGLE_RUN_STARTS:
        rest = ours.terms[zeros + offset :]
        bits = accumulate(math.log2(abs(int(term[:9])) + 2) for term in rest)
        weak = sum(total < (_RUN_BITS if is_sequence else _TRIANGLE_RUN_BITS) for total in bits)
        if len(run := rest[: max(weak + 1, _FEWEST_TERMS)]) >= _FEWEST_TERMS:
            yield zeros + offset, run


def _align(
    number: str, terms: Sequence[str], runs: Sequence[tuple[Arrangement, int, Sequence[str]]]
) -> Match | None:
    """Return the best alignment of an entry's terms with ours, along a run that both have."""
    line = f",{','.join(terms)},"
    aligned = (
        _match_at_shift(number, terms, ours, start - line.count(",", 0, at))
        for ours, start, run in runs
        if (at := line.find(f",{','.join(run)},")) >= 0
    )
    return min(filter(None, aligned), key=_match_order, default=None)


def _match_order(match: Match) -> tuple[int, int, int]:
    return match.differing, -match.agreeing, abs(match.shift)


def _match_at_shift(
    number: str, entry: Sequence[str], ours: Arrangement, shift: int
) -> Match | None:
    """Return the match of entry[i] with terms[i + shift], if all but the first few agree."""
    our_terms = ours.terms
    common = range(max(shift, 0), min(len(our_terms), len(entry) + shift))
    if (
        our_terms[common.start + _MOST_DIFFERING : common.stop]
        != entry[common.start + _MOST_DIFFERING - shift : common.stop - shift]
    ):
        return None
    wrong = [
        index for index in common[:_MOST_DIFFERING] if our_terms[index] != entry[index - shift]
    ]
    start = wrong[-1] + 1 if wrong else common.start
    zeros = _leading_zeros(our_terms)
    agreeing = common.stop - max(start, zeros)
    extra_zeros = _leading_zeros(entry) - zeros - ours.first
    # A few terms at the far end of an entry are chance.
    if agreeing < _FEWEST_TERMS or start - shift - _leading_zeros(entry) > _MOST_EARLIER:
        return None
    shift, differing = shift + ours.first, start - common.start
    return Match(number, None, ours.arrangement, shift, agreeing, differing, extra_zeros)
