"""Reading our own JSON back, with all that it states."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from mexstat.engine.comparing.count_file import CountFile, FileCount
from mexstat.formats.reading.numbers import read_index, read_int
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.runtime.files import nesting_error

_NAMES = ("structure", "weight", "statistic", "score")
_NUMBERS = ("start", "step", "modulus", "moment")
_SETS = ("mex", "value", "present", "absent")
_SUMMARY = ("total", "mean", "variance")
_AGAIN = "export it again"


def read_json(text: str, name: str, first_line: int) -> CountFile:
    """Return the counts in our JSON of a table, a sequence, a count or a distribution."""
    try:
        # Numbers stay text, so that none is rounded or refused for its length.
        fields = json.loads(
            text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_unique_keys
        )
        return _count_file(fields, name, _LineFinder(text))
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}: this is not JSON ({error.msg}); {_AGAIN}."
        ) from None
    except RecursionError:
        raise nesting_error() from None
    except (KeyError, TypeError, AttributeError):
        raise InputError(
            f"line {first_line}: this is not the JSON of a table, sequence, count or distribution; "
            "export one with --format json."
        ) from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the field {brief(key)} is given twice; remove one.")
    return fields


def _require_list(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise TypeError
    return value


def _count_file(fields: dict[str, Any], name: str, places: "_LineFinder") -> CountFile:
    """Return the counts that JSON fields state. A field that is not understood is refused."""
    stated: dict[str, Any] = {key: str(fields.pop(key)) for key in _NAMES if key in fields}
    for key in (*_NUMBERS, *_SETS):
        if isinstance(value := fields.pop(key, None), list) and key in _SETS:
            stated[key] = [read_int(item, key) for item in value]
        elif value is not None:
            stated[key] = value.strip() if key in _SETS else read_int(value, key)
    for statistic, sets in fields.pop("where", {}).items():
        texts = sets if isinstance(sets, list) else [sets]
        stated.setdefault("where", []).extend((statistic, text.strip()) for text in texts)
    rows, top, summary, rest = None, None, {}, [fields]
    if "count" in fields:
        terms = [places.term(read_index(fields.pop("n"), "n"), None, fields.pop("count"))]
    elif isinstance(fields.get("counts"), list):
        terms = _sequence(fields, places)
    else:
        if "rows" in fields:
            rest += (listed := _require_list(fields.pop("rows")))
            top = None if (cut := fields.pop("max_mex", None)) is None else read_int(cut, "max_mex")
        else:
            listed, summary = [fields], {key: fields.pop(key) for key in _SUMMARY if key in fields}
        sizes = [read_index(row.pop("n"), "n") for row in listed]
        last = read_index(fields.pop("n"), "n") if "n" in fields else max(sizes, default=0)
        if not sizes or sizes != [*(rows := range(last + 1 - len(sizes), last + 1))]:
            raise InputError(f"the rows do not run one by one up to n = {last}; {_AGAIN}.")
        terms = list(_entries(sizes, listed, places))
        if top is not None and any(term.mex is not None and term.mex > top for term in terms):
            raise InputError(f"a row goes on beyond max_mex = {brief(top)}; {_AGAIN}.")
    notes = []
    for key, value in (item for part in rest for item in part.items()):
        if not isinstance(value, str | None) or (value and not any(map(str.isalpha, value))):
            raise InputError(
                f"the field {brief(key)} holds data that mexstat cannot check; "
                "remove it from the file."
            )
        notes.append(f"The field {brief(key)} was skipped.")
    return CountFile(name, terms, True, stated, rows, top, summary, notes)


def _sequence(fields: dict[str, Any], places: "_LineFinder") -> list[FileCount]:
    first, last = (read_index(fields.pop(key), key) for key in ("from", "n"))
    terms = [places.term(n, None, count) for n, count in enumerate(fields.pop("counts"), first)]
    if terms and terms[-1].index != last:
        raise InputError(
            f"{terms[-1].place}: there are {len(terms)} counts for the sizes from {first} to "
            f"{last}, so one is skipped or repeated; export them again."
        )
    return terms


def _entries(sizes: list[int], rows: list[Any], places: "_LineFinder") -> Iterator[FileCount]:
    for size, row in zip(sizes, rows, strict=True):
        yield from (places.term(size, mex, count) for mex, count in row.pop("counts").items())


class _LineFinder:
    """Finds the line of each count in turn, since the JSON reader does not keep it."""

    def __init__(self, text: str) -> None:
        self._text, self._at = text, max(text.find('"count'), 0)
        self._line = text.count("\n", 0, self._at) + 1

    def term(self, size: int, mex: str | None, count: str) -> FileCount:
        for spelling in (f'"{count}"', count):
            if (at := self._text.find(spelling, self._at, self._at + len(count) + 500)) >= 0:
                self._line += self._text.count("\n", self._at, at)
                self._at = at + len(spelling)
                break
        place = f"line {self._line}"
        value = None if mex is None else read_int(mex, place)
        return FileCount(self._line, size, value, read_int(count, place))
