"""Reading counts from columns, lists or JSON. No line that may be data is passed over."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from mexstat.formats.reading.captions import CAPTION, STATISTIC, captioned
from mexstat.formats.reading.json_counts import read_json
from mexstat.formats.reading.pasted import read_pasted
from mexstat.formats.reading.terms import GROUPED, CountFile, Line, Term, index, number, rounded
from mexstat.formats.reading.text_files import content_lines, is_title, skipped_title, split_lines
from mexstat.formats.reading.typeset import untypeset
from mexstat.model.errors import InputError
from mexstat.model.integers import brief

_QUOTED = r'=?"(?:[^"]++|"")*+"'
_CORNER = re.compile(r"(n|size)(\W+[a-z]+(:\d+)?)?", re.IGNORECASE)


def read_counts(text: str, name: str, first: int | None = None) -> CountFile:
    """`first` is the size at which counts without indices begin."""
    lines = list(content_lines(text))
    try:
        opening = next((at for at in range(4) if _opens_json(lines[at : at + 2])), None)
        if opening is None:
            found = _plain(text, lines, name, first)
        else:
            found = _json(text, lines, opening, name)
        _check_order(found.terms)
    except InputError as error:
        cause = str(error)
        raise InputError(f"{name}, {cause[0].lower()}{cause[1:]}") from None
    if not (found.terms or found.rows):
        seen = (
            f"line {lines[-1][0]} is its last" if lines else "it has only blank lines or comments"
        )
        raise InputError(f"{name} has no terms ({seen}); write 'n a(n)' on each line.")
    own = min((term.index for term in found.terms), default=first)
    if found.has_indices and first not in (None, own):
        raise InputError(f"{name} says itself where it starts; leave out first=.")
    return found


def _opens_json(lines: Sequence[Line]) -> bool:
    return bool(re.match(r'\{\s*(?:"|\}?$)', "".join(line[:99] for _, line in lines)))


def _plain(text: str, lines: list[Line], name: str, first: int | None) -> CountFile:
    if found := read_pasted(lines, name, first or 0):
        return found
    raw, lines = split_lines(text), untypeset(lines)
    caption = CAPTION.fullmatch(lines[0][1][:100_000]) if lines else None
    lines = lines[bool(caption) :]
    # A grid's corner may be empty.
    for at, (row, line) in enumerate(lines[:4]):
        mark = raw[row - 1][:1]
        is_corner = mark in "\t,;" and lines[at + 1 :] and raw[lines[at + 1][0] - 1][:1] != mark
        if is_corner and _is_grid(["n", *_cells(line)]):
            lines[at] = row, f"n{mark}{line.removeprefix(mark)}"
    size = index(caption["size"], "the caption") if caption and caption["size"] else first
    found = _columns(lines, name, size)
    if not (caption or found.is_by_size or found.has_mex) and text.lstrip().startswith("#"):
        caption = CAPTION.fullmatch(text.lstrip()[:100_000].partition("\n")[0].strip())
    return captioned(found, caption) if caption else found


def _json(text: str, lines: Sequence[Line], opening: int, name: str) -> CountFile:
    notes = [_title(*line) for line in lines[:opening]]
    first, kept = lines[opening][0], {at for at, _ in lines[opening:]}
    # A name in the JSON may hold a #, so only the lines without text lose a comment.
    raw, trimmed = split_lines(text), dict(lines)
    body = (
        "" if at not in kept else line if trimmed[at].count('"') % 2 else trimmed[at]
        for at, line in enumerate(raw, start=1)
    )
    found = read_json("\n".join(body), name, first)
    return replace(found, notes=[*notes, *found.notes])


def _title(at: int, line: str) -> str:
    if not is_title(line):
        raise _malformed(at, line, ("n", "count"))
    return skipped_title(at, line)


def _malformed(at: int, line: str, columns: Sequence[str]) -> InputError:
    grid = ", or begin a grid with the line n,1,2,..." * (len(_cells(line)) > 3)
    return InputError(
        f"line {at}: {brief(line)} should be {len(columns)} numbers ({', '.join(columns)}); "
        f"mend it, or put # before it{grid or '.'}"
    )


def _cells(line: str, wraps: int = 3) -> list[str]:
    """Split at the strongest separator outside quotes, and keep the empty cells between."""
    bare = re.sub(_QUOTED, "q", line)
    separator = next((mark for mark in "\t;," if mark in bare), None)
    words = bare.split()
    if (
        separator == ","
        and len(words) > 1
        and all(w.isdigit() or GROUPED.fullmatch(w) for w in words)
    ):
        separator = None  # The commas group digits.
    if separator is None:
        # A no-break space groups digits, unless it is all that separates the columns.
        cells = re.findall(rf"{_QUOTED}|[^ ]+" if " " in bare else rf"{_QUOTED}|\S+", line)
    else:
        cell = rf"{separator} *({_QUOTED}(?= *(?:{separator}|$))|[^{separator}]*)"
        cells = re.findall(cell, separator + line)
    cells = [re.sub(r'^=?"(.*)"$', r"\1", cell.strip()).strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    is_wrapped = len(cells) == 1 and cells[0] != line and not GROUPED.fullmatch(cells[0])
    # The whole line may be in quotes, or in one cell.
    return _cells(cells[0], wraps - 1) if is_wrapped and wraps else cells


def _is_header(words: Sequence[str], line: str) -> bool:
    named = [word for word in words if word]
    if {"n", "count"} <= set(words):
        return len(named) <= 3 or " " not in line.strip() or "," in line
    return len(named) > 1 and bool(_CORNER.fullmatch(named[0])) and _is_grid(words)


def _is_grid(header: Sequence[str]) -> bool:
    """Whether the sizes run down and the mex across."""
    named = [word for word in header if word][1:]
    values = [int(word) for word in named if word.isascii() and word.isdigit() and len(word) < 99]
    return bool(named) and len(values) == len(named) and all(a < b for a, b in pairwise(values))


def _columns(lines: Sequence[Line], name: str, size: int | None) -> CountFile:
    blocks: list[Term] = []
    header: list[str] = []
    rows: list[tuple[int, str, list[str]]] = []
    notes: list[str] = []
    for at, line in lines:
        # With a decimal comma, the cells of a rounded count look like two.
        if found := re.search(r"(?<=[;\t ])[0-9],[0-9]+[eE][-+]?[0-9]+", line):
            raise rounded(found[0], f"line {at}")
        cells = _cells(line)
        words = [re.sub(r"^(?:mex|m|k) ?=? ?(?=\d+$)", "", cell.lower()) for cell in cells]
        if not (rows or header) and words[1:] == ["share", "count"]:
            spread = _distribution([one for one in lines if one[0] > at], name, size)
            return replace(spread, notes=notes, statistic=words[0])
        if not cells or words == header:
            continue
        if not (rows or header) and _is_header(words, line):
            header = words
        elif _is_grid(header) and words[0] == header[0] != "" and _is_grid(words):
            blocks += _grid(header, rows)  # A wide table goes on with further columns.
            header, rows = words, []
        elif not (rows or header) and is_title(line):
            notes.append(skipped_title(at, line))
        else:
            rows.append((at, line, cells))
    named = re.search(rf"(?:^|\W)({STATISTIC})(?: |$)", " ".join(header))
    statistic = named[1] if named else None
    if _is_grid(header):
        return CountFile(
            name, [*blocks, *_grid(header, rows)], True, notes=notes, statistic=statistic
        )
    terms, skipped = _listed(["mex" if word == statistic else word for word in header], rows)
    return CountFile(name, terms, bool(header), notes=notes + skipped, statistic=statistic)


def _distribution(lines: Sequence[Line], name: str, size: int | None) -> CountFile:
    if size is None:
        raise InputError("a distribution in text does not say its size; give it as first=.")
    terms, summary = [], dict[str, str]()
    for at, line in lines:
        place = f"line {at}"
        match line.replace("(about", "").replace(")", "").split():
            case ["total" | "mean" | "variance" as what, exact, *about] if what not in summary:
                summary[what] = exact
                summary |= {f"rounded {what}": " ".join(about)} if about else {}
            case [mex, share, count] if share != "share":
                terms.append(Term(place, size, number(mex, place), number(count, place)))
                summary[f"share of {mex}"] = share
            case [_, "share", "count"]:
                pass
            case _:
                raise _malformed(at, line, ("mex", "share", "count"))
    return CountFile(name, terms, True, rows=range(size, size + 1), summary=summary)


def _grid(header: Sequence[str], rows: Sequence[tuple[int, str, list[str]]]) -> Iterator[Term]:
    corner = next(at for at, word in enumerate(header) if word)
    for at, line, cells in rows:
        if not corner < len(cells) <= len(header):
            raise _malformed(at, line, header[corner:])
        place = f"line {at}"
        size = index(cells[corner], place)
        for mex, cell in zip(header[corner + 1 :], cells[corner + 1 :], strict=False):
            if cell:
                yield Term(place, size, number(mex, place), number(cell, place))


def _listed(
    header: Sequence[str], rows: Sequence[tuple[int, str, list[str]]]
) -> tuple[list[Term], list[str]]:
    """A term on each line, and a note on each column that holds no counts."""
    has_mex = "mex" in header if header else bool(rows) and sum(map(bool, rows[0][2])) == 3
    wanted = ("n", "mex", "count") if has_mex else ("n", "count")
    columns = header or wanted
    places, terms = [columns.index(word) for word in wanted], []
    for at, line, cells in rows:
        if len(cells) > len(columns) or not header:
            cells[:] = filter(None, cells)
        if not max(places) < len(cells) <= len(columns):
            raise _malformed(at, line, wanted)
        place, (size, *mex, count) = f"line {at}", (cells[column] for column in places)
        value = number(mex[0], place) if mex else None
        terms.append(Term(place, index(size, place), value, number(count, place)))
    is_split = has_mex and not header and all(len(cells[2]) == 3 for *_, cells in rows)
    if is_split and len({t.index for t in terms}) == len(terms) and len({t.mex for t in terms}) > 1:
        raise InputError(
            f"{terms[0].place}: the last two numbers may be one count with a thousands separator; "
            "take the separators out, or put the header n,mex,count first."
        )
    notes = []
    for column in sorted(set(range(len(header))) - set(places)):
        values = [cell for *_, cells in rows for cell in cells[column : column + 1] if cell]
        numbers = [int(value) for value in values if re.fullmatch("[0-9]{1,18}", value)]
        is_row_number = len(numbers) == len(rows) and (
            not (column or header[column]) or all(b == a + 1 for a, b in pairwise(numbers))
        )
        if not is_row_number and any(re.fullmatch(r"[-+\d][\d.,/eE+-]*", v) for v in values):
            raise InputError(
                f"the numbers in column {column + 1} cannot be compared; "
                f"keep only {', '.join(wanted)}."
            )
        if values:
            what = "which numbers the rows" if is_row_number else brief(header[column])
            notes.append(f"Column {column + 1}, {what}, was skipped.")
    return terms, notes


def _check_order(terms: Sequence[Term]) -> None:
    if terms and terms[0].mex is not None:
        seen: dict[tuple[int, int | None], Term] = {}
        for term in terms:
            if (earlier := seen.setdefault((term.index, term.mex), term)) is not term:
                raise InputError(
                    f"{term.place}: this size and mex repeat {earlier.place}; remove one."
                )
        return
    for before, term in pairwise(terms):
        if term.index != before.index + 1:
            fault = f"skips {before.index + 1}" if term.index > before.index else "does not rise"
            raise InputError(
                f"{term.place}: the index {fault}, going from {before.index} to {term.index}; "
                "list every index once, in order."
            )
