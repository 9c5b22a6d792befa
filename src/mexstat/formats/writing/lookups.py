"""The outcomes of `identify` and `check`, in words and as JSON."""

from collections.abc import Iterator

from mexstat.engine.comparing.database import WHERE_TO_GET
from mexstat.engine.comparing.identify import Identification, Match
from mexstat.engine.comparing.verdicts import Comparison, Mismatch
from mexstat.formats.json_writing import Fields, document
from mexstat.formats.writing import json_format, text
from mexstat.model.integers import to_decimal
from mexstat.model.names import one_line

_TERMS_SHOWN = 12


def _plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' if count != 1 else ''}"


def _match_text(match: Match, is_triangle: bool) -> str:
    parts = [f"{_plural(match.agreeing, 'term')} agree"]
    if is_triangle:
        parts.append(f"read by {match.arrangement}")
    if match.shift < 0:
        parts.append(f"shifted: the entry has {_plural(-match.shift, 'term')} before size 0")
    elif match.shift and is_triangle:
        parts.append(f"shifted: the entry leaves out our first {_plural(match.shift, 'term')}")
    else:
        parts.append(
            f"shifted: the entry starts at size {match.shift}" if match.shift else "no shift"
        )
    if match.extra_zeros and match.extra_zeros == -match.shift:
        parts.append("only leading zeros differ")
    if match.differing:
        parts.append(f"but not the first {_plural(match.differing, 'term')} that both have")
    return "; ".join(parts)


@text.render.register
def _identification(result: Identification, width: int | None) -> Iterator[str]:
    yield one_line(f"{result.title}: {', '.join(result.terms[:_TERMS_SHOWN])}, ...")
    if result.matches is None:
        yield f"To search offline, {WHERE_TO_GET}."
    elif not result.matches:
        yield "No entry of the database matches."
    for match in result.matches or ():
        yield one_line(f"{match.number}  {match.name or '(no name found in the file names)'}")
        yield f"         {_match_text(match, result.is_triangle)}"
    if result.more:
        yield f"... and {result.more} more."
    yield f"Search online: {result.link}"


@json_format.render.register
def _identification_json(result: Identification, width: int | None) -> Iterator[str]:
    matches = (
        {
            "id": match.number,
            "name": match.name,
            "arrangement": match.arrangement,
            "shift": match.shift,
            "terms": match.agreeing,
            "differing": match.differing,
        }
        for match in result.matches or ()
    )
    searched = result.matches is not None
    fields = {"searched": searched, "note": None if searched else f"To search, {WHERE_TO_GET}."}
    return document({**fields, "link": result.link, "matches": matches, "more": result.more})


@text.render.register
def _comparison(result: Comparison, width: int | None) -> Iterator[str]:
    if result.difference is None:
        yield one_line(f"Equal: all {_plural(result.compared, 'term')}, for {result.subject}.")
    else:
        yield one_line(f"Different, for {result.subject}.")
        yield from _mismatch(result, result.difference)
    yield from map(one_line, _notes(result))


def _notes(result: Comparison) -> list[str]:
    if (match := result.match) is None:
        return list(result.notes)
    how = _match_text(match, match.arrangement != "sequence").replace("the entry", "the file")
    return [f"Arranged otherwise, {how}.", *result.notes]


def _mismatch(result: Comparison, found: Mismatch) -> Iterator[str]:
    where = f"n = {found.index}" + (
        "" if found.mex is None else f", {result.statistic} {to_decimal(found.mex)}"
    )
    yield f"First at {where} ({found.place}):"
    yield one_line(f"  file      {found.theirs}")
    yield f"  computed  {found.ours}"
    if result.mex is not None:
        yield f"The terms are those of one column: give --mex {to_decimal(result.mex)}."
    if result.shift:
        change = f"add {result.shift} to" if result.shift > 0 else f"subtract {-result.shift} from"
        yield f"A shift of the offset would mend it: {change} every index."
    if found.looks_rounded:
        yield "The file's count is ours rounded to 15 digits, as a spreadsheet would do."


@json_format.render.register
def _comparison_json(result: Comparison, width: int | None) -> Iterator[str]:
    return document(_verdict(result))


def _verdict(result: Comparison) -> Fields:
    found = result.difference
    difference = found and {
        "n": found.index,
        "mex": found.mex,
        "place": found.place,
        "file": found.theirs,
        "computed": found.ours,
    }
    fields = {"ok": result.ok, "compared": result.compared, "difference": difference}
    remarks = {"mex": result.mex, "notes": _notes(result) or None}
    given = {name: value for name, value in remarks.items() if value is not None}
    return {**fields, "shift": result.shift, "subject": result.subject, "proved": False, **given}
