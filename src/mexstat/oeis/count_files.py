"""Reading counts from a b-file, or from our own CSV or JSON, as people really save them."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from flint import fmpz

from mexstat.errors import InputError
from mexstat.integers import brief
from mexstat.limits import MAX_SIZE
from mexstat.text_files import content_lines

_CELL = re.compile(r'=?"([^"]*)"|([^ \t,;]+)')
_DATA = re.compile(r"""[\s,;="']*[-+]?\d[\d.]*(?:[eE][-+]?\d+)?["']?[\s,;]+[="']*[-+]?\d""")
_WHOLE = re.compile(r"'?\+?(-?[0-9]+)(?:\.0{1,2})?")
_GROUPED = re.compile(r"[0-9]{1,3}(?:([,' \u00a0\u202f])[0-9]{3})(?:\1[0-9]{3})*")
_ROUNDED = re.compile(r"[0-9]+(?:[.,][0-9]+)?[eE][-+]?[0-9]+")
_COLUMNS = ("n", "mex", "count")


@dataclass(frozen=True)
class Term:
    # Words for where it stands, such as "line 7".
    place: str
    index: int
    # Set in a file that lists counts by size and mex.
    mex: int | None
    count: int


@dataclass(frozen=True)
class CountFile:
    name: str
    terms: list[Term]
    # Whether a header or JSON says that the indices are sizes. In a b-file they may run along rows.
    is_by_size: bool
    # What a JSON file says of its own question.
    stated: Mapping[str, Any] = field(default_factory=dict)

    @property
    def has_mex(self) -> bool:
        return self.terms[0].mex is not None


def read_counts(text: str, name: str) -> CountFile:
    lines = list(content_lines(text))
    is_json = any(line.startswith("{") for _, line in lines[:4])
    try:
        found = _json(lines, name) if is_json else _columns(lines, name)
        _check_order(found)
    except InputError as error:
        raise InputError(f"{name}, {error}") from None
    if not found.terms:
        seen = (
            f"line {lines[-1][0]} is its last" if lines else "it has only blank lines or comments"
        )
        raise InputError(f"{name} has no terms ({seen}); write 'n a(n)' on each line.")
    return found


def _number(text: str, place: str) -> int:
    text = text.strip()
    if whole := _WHOLE.fullmatch(text):
        return int(fmpz(whole[1]))
    if _GROUPED.fullmatch(text):
        return int(fmpz(re.sub("[^0-9]", "", text)))
    if _ROUNDED.fullmatch(text):
        raise _rounded(text, place)
    raise InputError(f"{place}: {brief(text)} is not a whole number; mend or remove it.")


def _rounded(text: str, place: str) -> InputError:
    return InputError(
        f"{place}: {brief(text)} has been rounded, probably by a spreadsheet; "
        "export the counts again, as text."
    )


def _index(text: str, place: str) -> int:
    index = _number(text, place)
    if not 0 <= index <= MAX_SIZE:
        raise InputError(f"{place}: {brief(index)} is no size or mex; number the terms from 0 up.")
    return index


def _cells(line: str) -> list[str]:
    # A no-break space groups digits, unless it is all that separates the columns.
    line = line if re.search("[ \t,;]", line) else " ".join(line.split())
    return [cell for quoted, bare in _CELL.findall(line) if (cell := (quoted or bare).strip())]


def _columns(lines: list[tuple[int, str]], name: str) -> CountFile:
    terms: list[Term] = []
    header: list[str] = []
    for number, line in lines:
        place, cells = f"line {number}", _cells(line)
        if len(cells) == 1 and _DATA.match(cells[0]):  # The whole line in quotes.
            cells = _cells(cells[0])
        words = [cell.lower() for cell in cells]
        if not cells or words == header:
            continue
        if not (terms or header or _DATA.match(line)) and re.search(r"[^\W\d_]", line):  # A title.
            is_header = {"n", "count"} <= set(words) and (len(words) <= 3 or " " not in line)
            header = words if is_header else []
            continue
        # With a decimal comma, the cells of a rounded count look like two.
        if rounded := re.search(r"(?<=[;\t ])[0-9],[0-9]+[eE][-+]?[0-9]+", line):
            raise _rounded(rounded[0], place)
        has_mex = (
            "mex" in header if header else terms[0].mex is not None if terms else len(cells) == 3
        )
        wanted = _COLUMNS if has_mex else _COLUMNS[::2]
        row = dict(zip(header or wanted, cells, strict=False))
        if len(cells) > len(header or wanted) or not row.keys() >= set(wanted):
            raise InputError(
                f"{place}: {brief(line)} should be {len(wanted)} numbers ({', '.join(wanted)}); "
                "mend it, or put # before it."
            )
        mex = _index(row["mex"], place) if has_mex else None
        terms.append(Term(place, _index(row["n"], place), mex, _number(row["count"], place)))
    return CountFile(name, terms, is_by_size=bool(header))


def _json(lines: list[tuple[int, str]], name: str) -> CountFile:
    first = next(number for number, line in lines if line.startswith("{"))
    by_number = {number: line for number, line in lines if number >= first}
    text = "\n".join(by_number.get(number, "") for number in range(1, lines[-1][0] + 1))
    try:
        # Numbers stay text, so that none is rounded or refused for its length.
        stated = json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}: this is not JSON ({error.msg}); export it again."
        ) from None
    except RecursionError:
        stated = {}
    try:
        terms = list(_json_terms(stated, _Places(text)))
        question = {
            key: [_number(w, key) for w in value]
            if isinstance(value, list)
            else _number(value, key)
            for key in ("mex", "present", "absent", "start", "step", "modulus")
            if (value := stated.get(key)) is not None
        }
    except (KeyError, TypeError, AttributeError):
        raise InputError(
            f"line {first}: this is not the JSON of a table, sequence, count or distribution; "
            "export one with --format json."
        ) from None
    return CountFile(name, terms, True, question)


class _Places:
    """Finds the line of each count in turn, since the JSON reader does not keep it."""

    def __init__(self, text: str) -> None:
        self._text, self._at = text, max(text.find('"count'), 0)
        self._line = text.count("\n", 0, self._at) + 1

    def of(self, value: str) -> str:
        for spelling in (f'"{value}"', value):
            if (at := self._text.find(spelling, self._at, self._at + len(value) + 500)) >= 0:
                self._line += self._text.count("\n", self._at, at)
                self._at = at + len(spelling)
                break
        return f"line {self._line}"


def _json_terms(stated: Any, places: _Places) -> Iterator[Term]:
    def term(size: int, mex: str | None, count: str) -> Term:
        place = places.of(count)
        return Term(place, size, None if mex is None else _index(mex, place), _number(count, place))

    if "count" in stated:
        yield term(_index(stated["n"], "n"), None, stated["count"])
    elif isinstance(stated.get("counts"), list):
        sizes = range(_index(stated["from"], "from"), _index(stated["n"], "n") + 1)
        terms = [term(sizes.start + i, None, count) for i, count in enumerate(stated["counts"])]
        if terms and len(terms) != len(sizes):
            raise InputError(
                f"{terms[-1].place}: there are {len(terms)} counts for the {len(sizes)} sizes from "
                f"{sizes.start} to {sizes.stop - 1}, so one is skipped or repeated; "
                "export them again."
            )
        yield from terms
    else:
        for row in stated.get("rows", [stated]):
            size = _index(row["n"], "n")
            yield from (term(size, mex, count) for mex, count in row["counts"].items())


def _check_order(found: CountFile) -> None:
    if found.terms and found.has_mex:
        seen: dict[tuple[int, int | None], Term] = {}
        for term in found.terms:
            if (earlier := seen.setdefault((term.index, term.mex), term)) is not term:
                raise InputError(
                    f"{term.place}: this size and mex repeat {earlier.place}; remove one."
                )
        return
    for before, term in zip(found.terms, found.terms[1:], strict=False):
        if term.index != before.index + 1:
            fault = f"skips {before.index + 1}" if term.index > before.index else "does not rise"
            raise InputError(
                f"{term.place}: the index {fault}, going from {before.index} to {term.index}; "
                "list every index once, in order."
            )
