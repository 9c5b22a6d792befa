"""Comparing the counts in a file with ours."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from mexstat.errors import InputError
from mexstat.integers import to_decimal
from mexstat.ladder import Ladder
from mexstat.oeis.count_files import CountFile, Term
from mexstat.oeis.triangles import triangle_rows
from mexstat.structure import Structure

_FARTHEST_SHIFT = 10
_FEWEST_FOR_A_SHIFT = 3
_SPREADSHEET_DIGITS = 15


@dataclass(frozen=True)
class Comparison:
    file: str
    # What the file was compared with, and how many of its terms.
    subject: str
    compared: int
    # The file's first term that differs, and our count there.
    difference: tuple[Term, int] | None = None
    # If set, adding this to every index makes the file right.
    shift: int | None = None

    @property
    def ok(self) -> bool:
        return self.difference is None

    @property
    def looks_rounded(self) -> bool:
        """Whether the file has our count as a spreadsheet would keep it."""
        if self.difference is None:
            return False
        term, count = self.difference
        unit = 10 ** max(len(to_decimal(count)) - _SPREADSHEET_DIGITS, 0)
        return bool(term.count % unit == 0 and abs(term.count - count) < unit)


def check(
    structure: Structure, file: CountFile, selection: dict[str, Any], engine: dict[str, Any]
) -> Comparison:
    """`selection` and `engine` are keywords of `Structure.sequence`. JSON fills in the rest."""
    if engine["modulus"] is None:
        engine = {**engine, "modulus": file.stated.get("modulus")}
    if modulus := engine["modulus"]:
        file = replace(
            file, terms=[replace(term, count=term.count % modulus) for term in file.terms]
        )
    keys = ("mex", "present", "absent")
    if all(selection[key] is None for key in keys):
        is_usual = Ladder(selection["start"], selection["step"]) == Ladder()
        taken = (*keys, "start", "step") if is_usual else keys
        selection = {**selection, **{key: file.stated[key] for key in taken if key in file.stated}}
    is_selected = any(selection[key] is not None for key in keys)
    options = {"start": selection["start"], "step": selection["step"], **engine}
    if file.has_mex:
        if is_selected and selection["mex"] is None:
            raise InputError(f"{file.name} has counts by mex; leave out present= and absent=.")
        return _by_mex(structure, file, selection["mex"], options)
    if is_selected or file.is_by_size:
        return _sequence(structure, file, selection, engine)
    return _triangle(structure, file, options)


def _first_difference(
    terms: Sequence[Term], ours: Callable[[Term], int]
) -> tuple[Term, int] | None:
    return next(((term, ours(term)) for term in terms if term.count != ours(term)), None)


def _mending_shift(file: CountFile, ours: Sequence[int], first: int) -> int | None:
    """The least shift under which the file agrees with `ours`, which start at index `first`."""
    theirs, start = [term.count for term in file.terms], file.terms[0].index
    if sum(map(bool, theirs)) < _FEWEST_FOR_A_SHIFT:
        return None
    places = (at for at in range(len(ours) - len(theirs) + 1) if ours[at] == theirs[0])
    shifts = [first + at - start for at in places if list(ours[at : at + len(theirs)]) == theirs]
    return min(shifts, key=abs, default=None)


def _sequence(
    structure: Structure, file: CountFile, selection: dict[str, Any], engine: dict[str, Any]
) -> Comparison:
    first, last = file.terms[0].index, file.terms[-1].index
    problem = structure._problem(**selection).modulo(engine["modulus"])
    counts = structure.sequence(last, first=first, **selection, **engine)
    difference = _first_difference(file.terms, lambda term: counts[term.index - first])
    shift = None
    if difference:
        # A file that drops the leading zeros is shifted by as many.
        low = max(first - _FARTHEST_SHIFT, 0)
        seconds = 5 + 3 * problem.seconds(range(first, last + 1))
        beyond = (max(problem.least_size - first, 0) + _FARTHEST_SHIFT, _FARTHEST_SHIFT, 2, 1, 0)
        spans = (range(low, last + 1 + extra) for extra in beyond)
        if span := next((span for span in spans if problem.can_count(span, seconds)), None):
            shift = _mending_shift(file, problem.counts(span), low)
    return Comparison(file.name, str(problem.question), len(file.terms), difference, shift)


def _by_mex(
    structure: Structure, file: CountFile, mex: int | None, options: dict[str, Any]
) -> Comparison:
    """An entry that the file leaves out is 0, up to the largest mex that it has at all."""
    ladder = Ladder(options["start"], options["step"])
    for term in file.terms:
        try:
            ladder.index(term.mex)
        except InputError as error:
            raise InputError(f"{file.name}, {term.place}: {error}") from None
    listed = {(term.index, term.mex): term for term in file.terms}
    sizes = [term.index for term in file.terms]
    top = max(term.mex or 0 for term in file.terms) if mex is None else mex
    # One column more shows whether the file has the whole table.
    table = structure.table(max(sizes), top + ladder.step, first=min(sizes), **options)
    if mex is not None:
        ladder.index(mex)
    wanted = [mex] if mex is not None else [rung for rung in table.mex_values if rung <= top]
    every = {(n, m): Term("no line", n, m, 0) for n in table.sizes for m in wanted}
    every |= {(n, m): term for (n, m), term in listed.items() if mex in (None, m) and m is not None}
    terms = [every[key] for key in sorted(every)]
    compared = sum(term.place != "no line" for term in terms)
    if not compared:
        raise InputError(f"{file.name} has no term with mex {mex}; leave out mex=, or change it.")
    is_whole = mex is None and not any(table.column(top + ladder.step))
    scope = "by size and mex" if is_whole else f"with mex {'up to ' * (mex is None)}{top}"
    difference = _first_difference(terms, lambda term: table[term.index, term.mex or 0])
    return Comparison(
        file.name, f"{table.subject} {scope}{table.subject.on_ladder}", compared, difference
    )


def _triangle(structure: Structure, file: CountFile, options: dict[str, Any]) -> Comparison:
    """The offset is the size of the first row, as in our own b-files and in the OEIS."""
    offset, needed = file.terms[0].index, len(file.terms)
    last = offset
    while True:
        table = structure.table(last, **options)
        rows = list(triangle_rows(table))
        ours = list(chain(*rows[offset:]))
        if len(ours) >= needed:
            break
        # Rows hardly ever shrink, so this many more are not too many.
        last += max(
            (needed - len(ours)) // (len(rows[-1]) + last + 1), last // 8 if last > 40 else 1
        )
    difference = _first_difference(file.terms, lambda term: ours[term.index - offset])
    theirs, shift = [term.count for term in file.terms], None
    for size in range(min(offset + _FARTHEST_SHIFT, last) + 1) if difference else ():
        common = list(chain(*rows[size:]))[:needed]
        if 2 * len(common) > needed > _FEWEST_FOR_A_SHIFT and theirs[: len(common)] == common:
            shift = size - offset
            break
    subject = f"{table.subject} by mex{table.subject.on_ladder}, read by rows"
    return Comparison(file.name, subject, needed, difference, shift)
