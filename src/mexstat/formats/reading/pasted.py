"""Counts without indices: lists and triangles as programs print them, and the OEIS's entries."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from mexstat.engine.comparing.count_file import CountFile, FileCount
from mexstat.formats.reading.numbers import GROUPED, LOWEST_OFFSET, Line, read_index, read_int
from mexstat.formats.reading.text_files import is_title, skipped_title
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.numerals import without_type_names
from mexstat.runtime.files import DEEPEST, nesting_error

_TYPED = re.compile(r"(?:In ?\[\d+\]:=?|(?:\([\d:]+\) )?(?:gp )?[>?]|sage:|>>>|\.\.\.\.?:)(?!\S) *")
_PRINTED = re.compile(r"(?:Out\[\d+\](?://\w+)?[=:]|%\d+ ?=|[A-Za-z]\w{0,30} ?:?=|A\d{6} ?[,:]) *")
_TOKEN = re.compile(r"[][(){},;:]|[^][(){},;:]+")
_ENTRY = re.compile(r"%([A-Za-z]) A\d{6} ?(.*)|%([STUVWXO]) (.*)|(DATA|OFFSET) +(.*)")
_TIGHT_COMMA = re.compile(r"(?<=\d),(?=\d{3}(?!\d))")
_TIMING = re.compile(r"(?:\*+ +last result|(?:cpu |real |wall )?times? ?[=:] ).{0,80}s\.?", re.I)
# An old entry has its terms without signs in %S, %T and %U, and with them in %V, %W and %X.
_SAME_FIELD = {"T": "S", "U": "S", "DATA": "S", "W": "V", "X": "V", "OFFSET": "O"}
_CLOSERS = {"[": "]", "(": ")", "{": "}"}

# A number as it is written, with its line.
_Item = tuple[int, str]


def is_pasted(head: Sequence[Line]) -> bool:
    """Whether a text that begins with these lines may be a list or an OEIS entry."""
    return _has_oeis_entry(head) or _is_list(_without_prompts(head)[0])


def read_pasted(lines: Sequence[Line], name: str, first: int) -> CountFile | None:
    """Return the counts in a list or an OEIS entry, or None if the lines are neither."""
    if _has_oeis_entry(lines):
        return _read_entry(lines, name, first)
    body, notes = _without_prompts(lines)
    if not _is_list(body):
        return None
    if ellipsis := re.search(r"(?:^|[,;] ?)(?:\.\.\.|…)(?=[])}.]*$)", body[-1][1]):
        body[-1] = body[-1][0], body[-1][1].replace(ellipsis[0], "")
    if _is_triangle([line for _, line in body]):
        body = [(at, f"[{line.rstrip(';.')}]") for at, line in body if line]

    def read(may_group: bool) -> CountFile:
        own_notes = list(notes)
        groups = _parse_nested(body, own_notes, may_group)
        while len(groups) == 1 and isinstance(groups[0], list):
            groups = groups[0]
        return _list_counts(groups, name, first, own_notes)

    if not any(_TIGHT_COMMA.search(line) for _, line in body):
        return read(may_group=True)
    # In 14, 42,132, 429 a space is missing, but in 622, 2,120, 7,338 the commas group digits.
    readings, faults = [], []
    for may_group in (True, False):
        try:
            readings.append(read(may_group))
        except InputError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0]
    likely, *others = sorted(readings, key=_bit_length_variation)
    return replace(likely, other_reading=others[0]) if others else likely


def _bit_length_variation(file: CountFile) -> int:
    """Return the total variation of the counts' lengths in bits, to choose between readings."""
    lengths = (term.count.bit_length() for term in file.terms)
    return sum(abs(later - earlier) for earlier, later in pairwise(lengths))


def _has_oeis_entry(lines: Sequence[Line]) -> bool:
    return any((found := _ENTRY.fullmatch(line)) and found[0][0] in "%D" for _, line in lines)


def _is_list(body: Sequence[Line]) -> bool:
    lines = [line for _, line in body]
    return bool(lines) and (lines[0][0] in _CLOSERS or _is_triangle(lines) or _is_bare_list(lines))


def _is_triangle(lines: Sequence[str]) -> bool:
    """Whether the lines are rows of different lengths, each ended by a semicolon."""
    rows = [line for line in lines if line.strip(".…")]
    return (
        all(re.fullmatch(r"[-\d, ]+;", line) for line in rows[:-1])
        and len({len(re.findall(r"\d+", line)) for line in rows}) > 1
        and any(re.search(r"\d[, ]+(?!\d{3}\b)-?\d", line) for line in rows)  # No grouped digits.
    )


def _without_prompts(lines: Sequence[Line]) -> tuple[list[Line], list[str]]:
    """Return the lines without a program's prompts and timings, and notes on what was skipped."""
    body: list[Line] = []
    notes: list[str] = []
    has_output = any(not _TYPED.match(line) for _, line in lines)
    for at, whole in lines:
        line, typed = whole, _TYPED.match(whole)
        if _TIMING.fullmatch(line):
            notes.append(f"Line {at}, {brief(line)}, was skipped as a timing.")
            continue
        if typed and has_output and not body:
            notes.append(f"Line {at}, {brief(line)}, was skipped as what was typed.")
            continue
        # Mathematica goes on with a long output after a >.
        line = line[typed.end() :] if typed else line
        line = line[printed.end() :] if not body and (printed := _PRINTED.match(line)) else line
        line = without_type_names(line).strip()
        if line and not body and line[0] not in _CLOSERS and is_title(line):
            notes.append(skipped_title(at, whole))
        elif line:
            body.append((at, line))
    return body, notes


def _is_bare_list(lines: Sequence[str]) -> bool:
    def is_one(line: str) -> bool:
        line = line.rstrip(",;").strip('"')
        return bool(re.fullmatch(r"-?\d+", line) or (" " not in line and GROUPED.fullmatch(line)))

    if all(map(is_one, lines)):
        return any("," not in line.rstrip(",") for line in lines)
    cells = len(re.findall(r"[^\s,;]+", lines[0]))
    if len(lines) == 1:  # Fewer could be a size, a mex and a count.
        return cells > 3
    is_wrapped = all(line.endswith((",", "\\")) and ",," not in line for line in lines[:-1])
    return cells > 3 and is_wrapped and not re.search("[A-Za-z]", lines[0])


def _parse_nested(body: Sequence[Line], notes: list[str], may_group: bool) -> list[Any]:
    """Read nested lists of numbers. A semicolon ends a row, as in PARI's matrices."""
    is_bare = body[0][1][0] not in _CLOSERS
    text = "\n".join(line for _, line in body)
    # Maple numbers its output, and a statement or a sentence has its own end.
    text = re.sub(r"(?<=[]}])\s+\(\d+\)$|[;:.]$|(?<=\])~", "", text)
    if is_bare and not re.search(r"\d,\s*-?\d|\\", text.replace(",\n", "\n")):
        text = text.replace(";", " ").replace(",", " ")
    elif (
        is_bare
        and len(body) > 1
        and all(len(line.split()) == 1 for _, line in body)
        and not re.search(r"[,\\]\n", text)
    ):
        text = text.replace(",", "'")  # One term a line.
    elif may_group and re.search(r", (?=[-\d])", text):
        text = _TIGHT_COMMA.sub("'", text)
    has_commas, row = "," in text, 0
    stack: list[tuple[str, list[Any]]] = [("", [])]
    previous = ","
    for token in _TOKEN.findall(text.replace('"', "")):
        start = row + token[: len(token) - len(token.lstrip())].count("\n")
        row, at, items = row + token.count("\n"), body[start][0], stack[-1][1]
        if not (token := token.strip()):
            continue
        if token in _CLOSERS:
            if len(stack) > DEEPEST:
                raise nesting_error()
            stack.append((_CLOSERS[token], []))
        elif token == stack[-1][0]:
            stack.pop()
            stack[-1][1].append(_split_at_semicolons(items))
        elif token in "])}" or (token == previous == "," and items):
            raise InputError(f"line {at}: {token!r} is out of place; mend the list.")
        elif token in ";:":
            items.append(token)
        elif token != ",":
            token = re.sub(r"\\\n", "", token)
            if has_commas and re.search(r"\d\n\d", token):
                notes.append(f"The number that line {at} breaks off was read with its rest.")
            words = [(0, token.replace("\n", ""))] if has_commas else _words(token)
            items += ((body[start + below][0], word) for below, word in words)
        previous = token
    if len(stack) > 1:
        raise InputError(f"line {body[-1][0]}: a bracket is never closed; paste the whole list.")
    return _split_at_semicolons([item for item in stack[0][1] if item != []])


def _words(text: str) -> Iterator[_Item]:
    return ((below, word) for below, line in enumerate(text.split("\n")) for word in line.split())


def _split_at_semicolons(items: list[Any]) -> list[Any]:
    if ";" not in items:
        return items
    cuts = [-1, *(at for at, item in enumerate(items) if item == ";"), len(items)]
    return [items[start + 1 : end] for start, end in pairwise(cuts)]


def _list_counts(groups: list[Any], name: str, first: int, notes: Sequence[str]) -> CountFile:
    """What nested lists say: a sequence, the rows of a table, or counts with their indices."""
    if _is_dictionary(groups):
        return _read_indexed_counts(list(_dictionary_entries(groups)), name, notes)
    if not all(isinstance(group, list) for group in groups):
        terms = [_term(size, None, item) for size, item in enumerate(groups, first)]
        return CountFile(name, terms, False, has_indices=False, notes=notes)
    rows = list(enumerate(groups, first))
    if all(not row or _is_dictionary(row) for row in groups):
        entries = (
            (n, *entry) for n, row in rows for entry in zip(row[::3], row[2::3], strict=True)
        )
        terms = [_term(size, _value(mex), item) for size, mex, item in entries]
        return CountFile(name, terms, True, has_indices=False, notes=notes)
    terms = [_term(size, column, item) for size, row in rows for column, item in enumerate(row)]
    table = CountFile(name, terms, True, has_indices=False, by_column=True, notes=notes)
    if _has_indices(groups):
        return replace(_read_indexed_counts(groups, name, notes), other_reading=table)
    return table


def _value(item: Any) -> int:
    if not isinstance(item, tuple):
        raise InputError(
            "this is neither a list of counts nor a list of rows; "
            "paste a list like [1, 2, 3] or [[1], [0, 1]]."
        )
    return read_int(item[1], f"line {item[0]}")


def _term(size: int, mex: int | None, item: Any) -> FileCount:
    count = _value(item)
    return FileCount(item[0], size, mex, count)


def _is_dictionary(items: list[Any]) -> bool:
    return bool(items) and len(items) % 3 == 0 and all(mark == ":" for mark in items[1::3])


def _dictionary_entries(items: list[Any]) -> Iterator[list[Any]]:
    """The indices and the count of each entry of {n: count}, {(n, m): count} or {n: {m: count}}."""
    for key, held in zip(items[::3], items[2::3], strict=True):
        is_nested = isinstance(held, list) and (not held or _is_dictionary(held))
        for rest in _dictionary_entries(held) if is_nested else [[held]]:
            yield [*(key if isinstance(key, list) else [key]), *rest]


def _has_indices(rows: list[Any]) -> bool:
    """Whether each row has the form (n, count) or (n, mex, count)."""
    if len(rows) < 2 or {*map(len, rows)} not in ({2}, {3}):
        return False
    keys = [list(map(_value, row[:-1])) for row in rows]
    return keys[0][0] >= 0 and all(a < b and b[0] <= a[0] + 1 for a, b in pairwise(keys))


def _read_indexed_counts(entries: list[Any], name: str, notes: Sequence[str]) -> CountFile:
    if {*map(len, entries)} not in ({2}, {3}):
        raise InputError("each count needs a size, or a size and a mex; mend the list.")
    terms = []
    for size, *mex, count in entries:
        position = read_index(str(_value(size)), f"line {size[0]}")
        terms.append(_term(position, _value(mex[0]) if mex else None, count))
    words = "triples were read as a size, a mex" if mex else "pairs were read as an index"
    return CountFile(name, terms, bool(mex), notes=[*notes, f"The {words} and a count."])


def _read_entry(lines: Sequence[Line], name: str, first: int) -> CountFile:
    """The counts of an entry in the OEIS's internal format, or of our draft of one."""
    fields: dict[str, list[Line]] = {"S": [], "V": [], "O": []}
    for at, line in lines:
        if found := _ENTRY.fullmatch(line):
            key, text = (part for part in found.groups() if part is not None)
            fields.setdefault(_SAME_FIELD.get(key, key), []).append((at, text))
    if len(fields["O"]) > 1 or len({line[3:10] for _, line in lines if line[:4] == "%S A"}) > 1:
        raise InputError("this text holds several OEIS entries; keep only one of them.")
    for at, text in fields["O"]:
        first = read_index(text.partition(",")[0], f"line {at}", LOWEST_OFFSET)
    data = fields["V"] or fields["S"]
    items = [(at, word) for at, text in data for word in text.split(",") if word.strip()]
    others = len(lines) - len(data) - len(fields["O"])
    note = f"Only the entry's data and offset were read, not its {others} other lines."
    return replace(
        _list_counts(items, name, first, [note] if others else []), has_indices=bool(fields["O"])
    )
