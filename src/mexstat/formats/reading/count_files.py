"""Reading counts from columns, lists or JSON. No line that may be data is passed over."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, dropwhile, islice, pairwise
from typing import NamedTuple

from mexstat.engine.comparing.count_file import CountFile, FileCount, FileCounts
from mexstat.formats.reading.captions import CAPTION, STATISTIC, apply_caption
from mexstat.formats.reading.json_counts import read_json
from mexstat.formats.reading.numbers import (
    GROUPED,
    LOWEST_OFFSET,
    Line,
    read_index,
    read_int,
    rounded_error,
    with_exact_floats,
)
from mexstat.formats.reading.pasted import is_pasted, read_pasted
from mexstat.formats.reading.text_files import content_lines, is_title, skipped_title, split_lines
from mexstat.formats.reading.typeset import untypeset
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import require

_QUOTED = r'=?"(?:[^"]++|"")*+"'
_ROUNDED_WITH_COMMA = re.compile(r"(?<=[;\t ])[0-9],[0-9]+[eE][-+]?[0-9]+")
_TEXT_HEADER = re.compile(r"(n\\\S[^\t]{0,200}?)((?:  ++-?[0-9]++)++)")
# So many lines show how a file is laid out.
_HEAD = 60
_CORNER = re.compile(r"(n|size)(\W+[a-z]+(:\S+)?|[\\/].+)?", re.IGNORECASE)


def read_counts(text: str, name: str, first: int | None = None) -> CountFile:
    """The counts that a text states. `first` is the size at which those without indices begin."""
    head = list(islice(_lines(text), _HEAD))
    try:
        opening = next((at for at in range(4) if _opens_json(head[at : at + 2])), None)
        has_header = any({"n", "count"} <= set(_cells(line[:200])) for _, line in head[:1])
        is_list = not has_header and is_pasted(head)
        if opening is not None:
            found = _json(text, _all_lines(text, name), opening, name)
        elif is_list and (pasted := read_pasted(_all_lines(text, name), name, first or 0)):
            found = pasted
        else:
            found = _read_columns(text, head, name, first)
        _check_order(found.terms)
    except InputError as error:
        cause = str(error)
        raise InputError(f"{name}, {cause[0].lower()}{cause[1:]}") from None
    if not (found.terms or found.rows):
        last = max((at for at, _ in _lines(text)), default=0)
        seen = f"line {last} is its last" if last else "it has only blank lines or comments"
        raise InputError(f"{name} has no terms ({seen}); write 'n a(n)' on each line.")
    own = min((term.index for term in found.terms), default=first)
    if found.has_indices and first not in (None, own):
        if found.other_reading and not found.other_reading.has_indices:
            return found.other_reading
        raise InputError(
            f"{name} has its own indices, which say where it starts; leave out first=."
        )
    return found


def _lines(text: str) -> Iterator[Line]:
    has_floats = "e+" in text or "E+" in text
    for at, line in content_lines(text):
        yield at, with_exact_floats(line) if has_floats else line


def _all_lines(text: str, name: str) -> list[Line]:
    """Return all lines of a list or of JSON, or refuse a file that memory cannot hold."""
    numbers = text.count(",") + text.count("\n")
    advice = "give the counts in columns, as CSV or a b-file"
    require(Cost(memory=8 * len(text) + 600 * numbers), f"Reading {name}", advice)
    return list(_lines(text))


def _opens_json(lines: Sequence[Line]) -> bool:
    return bool(re.match(r'\{\s*(?:"|\}?$)', "".join(line[:99] for _, line in lines)))


def _read_columns(text: str, head: Sequence[Line], name: str, first: int | None) -> CountFile:
    """Return the counts of a file that has them in columns."""
    memory = 2 * len(text) + 150 * (text.count("\n") + text.count(","))
    require(Cost(memory=memory), f"Reading {name}", "split it, or give a part")
    rest = untypeset(_lines(text), head)
    lines = list(islice(rest, _HEAD))
    raw = list(islice(split_lines(text), lines[-1][0])) if lines else []
    caption = CAPTION.fullmatch(lines[0][1][:100_000]) if lines else None
    lines = lines[bool(caption) :]
    # A grid's corner may be empty.
    for at, (row, line) in enumerate(lines[:4]):
        if "count" in _cells(line[:200]):  # Below such a header, an empty cell is damage.
            break
        mark = raw[row - 1][:1]
        is_corner = mark in "\t,;" and lines[at + 1 :] and raw[lines[at + 1][0] - 1][:1] != mark
        if is_corner and _is_grid(["n", *_cells(line)]):
            lines[at] = row, f"n{mark}{line.removeprefix(mark)}"
    size = read_index(caption["size"], "the caption") if caption and caption["size"] else first
    found = _parse_column_rows(chain(lines, rest), name, size)
    opening = text[:100_000].lstrip()
    if not (caption or found.is_by_size or found.has_mex) and opening.startswith("#"):
        caption = CAPTION.fullmatch(opening.partition("\n")[0].strip())
    return apply_caption(found, caption) if caption else found


def _json(text: str, lines: Sequence[Line], opening: int, name: str) -> CountFile:
    notes = [_skipped_title_note(*line) for line in lines[:opening]]
    first, kept = lines[opening][0], {at for at, _ in lines[opening:]}
    # A name in the JSON may hold a #, so only the lines without text lose a comment.
    raw, trimmed = split_lines(text), dict(lines)
    body = (
        "" if at not in kept else line if trimmed[at].count('"') % 2 else trimmed[at]
        for at, line in enumerate(raw, start=1)
    )
    found = read_json("\n".join(body), name, first)
    return replace(found, notes=[*notes, *found.notes])


def _skipped_title_note(at: int, line: str) -> str:
    if not is_title(line):
        raise _malformed(at, line, ("n", "count"))
    return skipped_title(at, line)


def _malformed(at: int, line: str, columns: Sequence[str]) -> InputError:
    grid = ", or begin a grid with the line n,1,2,..." if len(_cells(line)) > 3 else ""
    return InputError(
        f"line {at}: {brief(line)} should be {len(columns)} numbers ({', '.join(columns)}); "
        f"mend it, or put # before it{grid or '.'}"
    )


def _cells(line: str, wraps: int = 3) -> list[str]:
    """Split a line at its tabs, or else semicolons, commas or spaces, outside quotes."""
    if plain := re.fullmatch(r"([0-9]+)([ ,])(?:([0-9]+)\2)?([0-9]+)", line):
        return [cell for cell in plain.group(1, 3, 4) if cell]  # Most lines, and much quicker.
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
    values = [int(word) for word in named if re.fullmatch("-?[0-9]{1,99}", word)]
    return bool(named) and len(values) == len(named) and all(a < b for a, b in pairwise(values))


class _CellRow(NamedTuple):
    line: int
    text: str
    cells: list[str]

    @property
    def words(self) -> list[str]:
        """The cells in lower case, with a heading such as 'mex 3' reduced to '3'."""
        return [re.sub(r"^(?:mex|m|k) ?=? ?(?=\d+$)", "", cell.lower()) for cell in self.cells]


def _rows(lines: Iterable[Line]) -> Iterator[_CellRow]:
    for at, line in lines:
        # With a decimal comma, the cells of a rounded count look like two.
        if found := _ROUNDED_WITH_COMMA.search(line):
            raise rounded_error(found[0], f"line {at}")
        if corner := _TEXT_HEADER.fullmatch(line):  # A statistic's name may hold any separator.
            yield _CellRow(at, line, [corner[1], *corner[2].split()])
        elif cells := _cells(line):
            yield _CellRow(at, line, cells)


def _parse_column_rows(lines: Iterable[Line], name: str, size: int | None) -> CountFile:
    rows, header, titles = _rows(lines), list[str](), list[_CellRow]()
    for row in rows:
        if row.words[1:] == ["share", "count"]:
            spread = _distribution(((one.line, one.text) for one in rows), name, size)
            notes = [skipped_title(one.line, one.text) for one in titles]
            return replace(spread, notes=notes, statistic=row.words[0])
        if _is_header(row.words, row.text):
            header = row.words
            break
        if not is_title(row.text):
            rows = chain([row], rows)
            break
        titles.append(row)
    notes = [skipped_title(one.line, one.text) for one in titles]
    statistic = _statistic_in(header)
    if _is_grid(header):
        return CountFile(
            name, FileCounts(_grid_counts(header, rows)), True, notes=notes, statistic=statistic
        )
    data = (row for row in rows if not header or row.cells[-1].isdigit() or row.words != header)
    columns = ["mex" if word.lstrip("'") == statistic else word for word in header]
    terms, skipped = _line_terms(columns, data, titles[-1].words if titles else [])
    return CountFile(name, terms, bool(header), notes=notes + skipped, statistic=statistic)


def _statistic_in(header: list[str]) -> str | None:
    """Return the statistic that a header names. A user's is found only in mexstat's headers."""
    if named := re.search(rf"(?:^|[^\w*-])({STATISTIC})(?: |$)", " ".join(header)):
        return named[1]
    if len(header) == 3 and header[::2] == ["n", "count"]:
        return header[1] or None
    corner = re.fullmatch(r"n[\\/](.{2,})", header[0]) if header else None
    return corner[1] if corner else None


def _distribution(lines: Iterable[Line], name: str, size: int | None) -> CountFile:
    if size is None:
        raise InputError(
            "this file holds a distribution, but does not say for which size; "
            "give the size as first=."
        )
    terms, summary = [], dict[str, str]()
    for at, line in lines:
        place = f"line {at}"
        match line.replace("(about", "").replace(")", "").split():
            case ["total" | "mean" | "variance" as what, exact, *about] if what not in summary:
                summary[what] = exact
                summary |= {f"rounded {what}": " ".join(about)} if about else {}
            case [mex, share, count] if share != "share":
                terms.append(FileCount(at, size, read_int(mex, place), read_int(count, place)))
                summary[f"share of {mex}"] = share
            case [_, "share", "count"]:
                pass
            case _:
                raise _malformed(at, line, ("mex", "share", "count"))
    return CountFile(name, terms, True, rows=range(size, size + 1), summary=summary)


def _grid_counts(header: list[str], rows: Iterable[_CellRow]) -> Iterator[FileCount]:
    corner = next(at for at, word in enumerate(header) if word)
    for row in rows:
        (at, line, cells), is_number = row, row.cells[0].isdigit()
        if (
            not is_number
            and row.words[: corner + 1] == header[: corner + 1]
            and _is_grid(row.words)
        ):
            header = row.words  # A wide table goes on with further columns.
            continue
        if not corner < len(cells) <= len(header):
            raise _malformed(at, line, header[corner:])
        place = f"line {at}"
        size = read_index(cells[corner], place)
        entries = zip(header[corner + 1 :], cells[corner + 1 :], strict=False)
        for mex, cell in dropwhile(lambda entry: entry[1] == "." and entry[0][0] == "-", entries):
            if cell:
                yield FileCount(at, size, read_int(mex, place), read_int(cell, place))


def _line_terms(
    header: list[str], rows: Iterator[_CellRow], title: list[str]
) -> tuple[FileCounts, list[str]]:
    """Return the counts of a file that has one count per line, and notes on skipped columns."""
    head = list(islice(rows, 1))
    width = sum(map(bool, head[0].cells)) if head else 2
    columns = header or _implied_header(width, title)
    wanted = [word for word in ("n", "mex", "count") if word in columns]
    places = [columns.index(word) for word in wanted]
    others = {at: _OtherColumn(at, columns[at]) for at in range(len(columns)) if at not in places}
    lowest, count_lengths = 0 if "mex" in wanted else LOWEST_OFFSET, set[int]()

    def term(row: _CellRow) -> FileCount:
        at, line, cells = row
        if len(cells) > len(columns) or not header:
            cells = list(filter(None, cells))
        if not max(places) < len(cells) <= len(columns):
            raise _malformed(at, line, wanted)
        for column, other in others.items():
            other.add(cells[column] if column < len(cells) else "")
        place, (size, *mex, count) = f"line {at}", (cells[column] for column in places)
        count_lengths.add(len(count))
        value = read_int(mex[0], place) if mex else None
        return FileCount(at, read_index(size, place, lowest), value, read_int(count, place))

    terms = FileCounts(map(term, chain(head, rows)))
    is_table = "mex" in wanted and not header and count_lengths == {3}
    if is_table and len({t.index for t in terms}) == len(terms) and len({t.mex for t in terms}) > 1:
        raise InputError(
            f"{terms[0].place}: the last two numbers may be one count with a thousands separator; "
            "take the separators out, or put the header n,mex,count first."
        )
    return terms, [other.note(wanted) for other in others.values() if other.has_cells]


def _implied_header(width: int, title: list[str]) -> list[str]:
    """The columns of a file without one of our headers, from its first row and any title."""
    named = list(filter(None, title))
    has_size_first = named[:1] in (["n"], ["size"])
    # pandas and R number the rows in a column that has no name.
    if has_size_first and len(named) == width - 1 and width in (3, 4):
        return ["", *_implied_header(width - 1, named)]
    if has_size_first and len(named) == width == 3 and named[1].endswith("(n)"):
        raise InputError(f"there are two sequences, {named[1]} and {named[2]}; keep one of them.")
    return ["n", "mex", "count"] if width == 3 else ["n", "count"]


class _OtherColumn:
    """An extra column, which is skipped only if it holds words or the row numbers."""

    def __init__(self, place: int, name: str) -> None:
        self._place, self._name = place, name
        self._last: int | None = None
        self.has_cells, self._has_numbers, self._numbers_rows = False, False, True

    def add(self, cell: str) -> None:
        self.has_cells |= bool(cell)
        self._has_numbers |= bool(re.fullmatch(r"[-+\d][\d.,/eE+-]*", cell))
        value = int(cell) if re.fullmatch("[0-9]{1,18}", cell) else None
        follows = self._last is None or value == self._last + 1
        is_index = not (self._place or self._name)  # That of a DataFrame may skip rows.
        self._numbers_rows &= value is not None and (is_index or follows)
        self._last = value

    def note(self, wanted: Sequence[str]) -> str:
        if self._has_numbers and not self._numbers_rows:
            raise InputError(
                f"column {self._place + 1} holds extra numbers that mexstat cannot check; "
                f"keep only the columns {', '.join(wanted)}."
            )
        what = "which numbers the rows" if self._numbers_rows else brief(self._name)
        return f"Column {self._place + 1}, {what}, was skipped."


def _check_order(terms: Sequence[FileCount]) -> None:
    if terms and terms[0].mex is not None:
        if all(a < b for a, b in pairwise((term.index, term.mex or 0) for term in terms)):
            return
        lines: dict[tuple[int, int | None], int] = {}
        for term in terms:
            if (key := (term.index, term.mex)) in lines:
                raise InputError(
                    f"{term.place}: this size and mex repeat line {lines[key]}; remove one."
                )
            lines[key] = term.line
        return
    for before, term in pairwise(terms):
        if term.index != (expected := before.index + 1):
            fault = f"skips {expected}" if term.index > expected else "does not rise"
            raise InputError(
                f"{term.place}: the index {fault}, going from {before.index} to "
                f"{term.index}; list every index once, in order."
            )
