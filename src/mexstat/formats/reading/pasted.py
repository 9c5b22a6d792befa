"""Counts without indices: lists and triangles as programs print them, and the OEIS's entries."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from mexstat.formats.reading.terms import GROUPED, CountFile, Line, Term, index, number
from mexstat.formats.reading.text_files import is_title, skipped_title
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.runtime.files import DEEPEST, too_deep

_TYPED = re.compile(r"(?:In ?\[\d+\]:=?|(?:\([\d:]+\) )?(?:gp )?[>?]|sage:|>>>|\.\.\.\.?:)(?!\S) *")
_PRINTED = re.compile(r"(?:Out\[\d+\](?://\w+)?[=:]|%\d+ ?=|[A-Za-z]\w{0,30} ?:?=|A\d{6} ?[,:]) *")
# Names that only say what type a list or a number has.
_TYPE = re.compile(
    r"\b(?:Vec|Vecsmall|Col|Mat|Matrix|matrix|Vector|vector|List|array|Table)(?:\[row\])?(?=\()"
    r"|, *dtype=\w+|'[^']*', rows="
)
_TYPED_NUMBER = re.compile(r"\b(?:np\.\w+|mpz|fmpz|Integer)\((-?\d+)\)")
_TOKEN = re.compile(r"[][(){},;:]|[^][(){},;:]+")
_ENTRY = re.compile(r"%([A-Za-z]) A\d{6} ?(.*)|%([STUO]) (.*)|(DATA|OFFSET) +(.*)")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}

# A number as it is written, with its line.
_Item = tuple[int, str]


def read_pasted(lines: Sequence[Line], name: str, first: int) -> CountFile | None:
    """None if the lines are no such list, and so should be columns."""
    if any((found := _ENTRY.fullmatch(line)) and found[0][0] in "%D" for _, line in lines):
        return _entry(lines, name, first)
    body, notes = _without_prompts(lines)
    if not body or not (body[0][1][0] in _CLOSERS or _is_bare_list([line for _, line in body])):
        return None
    if ellipsis := re.search(r", ?(?:\.\.\.|…)(?=[])}.]*$)", body[-1][1]):
        body[-1] = body[-1][0], body[-1][1].replace(ellipsis[0], "")
    groups = _groups(body, notes)
    while len(groups) == 1 and isinstance(groups[0], list):
        groups = groups[0]
    return replace(_counts(groups, name, first, notes), notes=notes)


def _without_prompts(lines: Sequence[Line]) -> tuple[list[Line], list[str]]:
    body: list[Line] = []
    notes: list[str] = []
    has_output = any(not _TYPED.match(line) for _, line in lines)
    for at, whole in lines:
        line, typed = whole, _TYPED.match(whole)
        if typed and has_output and not body:
            notes.append(f"Line {at}, {brief(line)}, was skipped as what was typed.")
            continue
        # Mathematica goes on with a long output after a >.
        line = line[typed.end() :] if typed else line
        line = line[printed.end() :] if not body and (printed := _PRINTED.match(line)) else line
        line = _TYPE.sub("", _TYPED_NUMBER.sub(r"\1", line)).strip()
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


def _groups(body: Sequence[Line], notes: list[str]) -> list[Any]:
    """Nested lists of numbers. A semicolon ends a row, as in PARI's matrices."""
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
    elif re.search(r", (?=[-\d])", text):  # Then a comma without a space groups digits.
        text = re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "'", text)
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
                raise too_deep()
            stack.append((_CLOSERS[token], []))
        elif token == stack[-1][0]:
            stack.pop()
            stack[-1][1].append(_rows(items))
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
    return _rows([item for item in stack[0][1] if item != []])


def _words(text: str) -> Iterator[_Item]:
    return ((below, word) for below, line in enumerate(text.split("\n")) for word in line.split())


def _rows(items: list[Any]) -> list[Any]:
    if ";" not in items:
        return items
    cuts = [-1, *(at for at, item in enumerate(items) if item == ";"), len(items)]
    return [items[start + 1 : end] for start, end in pairwise(cuts)]


def _counts(groups: list[Any], name: str, first: int, notes: list[str]) -> CountFile:
    def value(item: Any) -> int:
        if not isinstance(item, tuple):
            raise InputError("this is neither a list of counts nor a list of rows; paste one such.")
        return number(item[1], f"line {item[0]}")

    def term(size: int, mex: int | None, item: Any) -> Term:
        count = value(item)
        return Term(f"line {item[0]}", size, mex, count)

    if not all(isinstance(group, list) for group in groups):
        terms = [term(size, None, item) for size, item in enumerate(groups, first)]
        return CountFile(name, terms, False, has_indices=False)
    if all(len(row) % 3 == 0 and set(map(str, row[1::3])) <= {":"} for row in groups):
        rows = (
            (size, zip(row[::3], row[2::3], strict=True)) for size, row in enumerate(groups, first)
        )
        terms = [term(size, value(mex), item) for size, pairs in rows for mex, item in pairs]
        return CountFile(name, terms, True, has_indices=False)
    if len(groups) > 3 and {*map(len, groups)} == {2}:
        sizes = [value(row[0]) for row in groups]
        if sizes[0] >= 0 and all(b == a + 1 for a, b in pairwise(sizes)):
            notes.append("The pairs were read as an index and a count.")
            return CountFile(
                name, [term(index(n[1], f"line {n[0]}"), None, c) for n, c in groups], False
            )
    entries = ((size, *entry) for size, row in enumerate(groups, first) for entry in enumerate(row))
    terms = [term(*entry) for entry in entries]
    return CountFile(name, terms, True, has_indices=False, by_column=True)


def _entry(lines: Sequence[Line], name: str, first: int) -> CountFile:
    """In the OEIS's internal format, or as our draft of one."""
    fields: dict[str, list[Line]] = {"S": [], "O": []}
    for at, line in lines:
        if found := _ENTRY.fullmatch(line):
            key, text = (part for part in found.groups() if part is not None)
            key = "S" if key in ("T", "U", "DATA") else "O" if key == "OFFSET" else key
            fields.setdefault(key, []).append((at, text))
    if len(fields["O"]) > 1 or len({line[3:10] for _, line in lines if line[:4] == "%S A"}) > 1:
        raise InputError("there are several entries; give one.")
    for at, text in fields["O"]:
        first = index(text.partition(",")[0], f"line {at}")
    items = [(at, word) for at, text in fields["S"] for word in text.split(",") if word.strip()]
    others = len(lines) - len(fields["S"]) - len(fields["O"])
    notes = [f"Only the entry's data and offset were read, not its {others} other lines."] * bool(
        others
    )
    return replace(_counts(items, name, first, []), notes=notes, has_indices=not fields["O"])
