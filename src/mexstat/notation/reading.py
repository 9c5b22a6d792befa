"""Reading objects as people type them. Nothing is evaluated, and nothing recurses."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from mexstat.model.containers import is_collection, is_keyed, snapshot
from mexstat.model.errors import InputError
from mexstat.model.integers import as_integer, brief, checked_integer, to_decimal
from mexstat.model.numerals import without_type_names
from mexstat.runtime.files import DEEPEST, nesting_error

T = TypeVar("T")

# A few characters can name a huge object, as (1 1000000000) does.
LARGEST_IMPLIED = 10**6

_MOST_DIGITS = 1000
_TOKEN = re.compile(r"-?[0-9]+|\S")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_POWER = re.compile(r"(?<![0-9])([0-9]+) ?\^ ?(?:\{ ?([0-9]+) ?\}|([0-9]+)(?![0-9^]))")
_TYPESET = (
    (r"^\$\$?|\$\$?$|^\\[([]|\\[])]$|\\(?:left|right|[bB]igg?[lr]?)\b", ""),
    (r"\\(?:math(?:rm|tt|sf|it)|text(?:tt)?)\{([^{}]*)\}", r"\1"),
    (r"\\[,;:! ]|\\q?quad\b|\\cdot\b|[·~]", " "),
    (r"^\s*(?:[∅εϵØ]|\\(?:emptyset|varnothing|(?:var)?epsilon))\s*$", ""),
    (r"\\mid\b", "|"),
    (r"\\langle\b|⟨", "("),
    (r"\\rangle\b|⟩", ")"),
    (r"\\(?=[{}])", ""),
    ("[\u2212\u2013]", "-"),
    ("[\u2032\u2019]", "'"),
)


def untypeset(text: str) -> str:
    """Return plain text for what was copied from LaTeX, a page or a program."""
    text = text.strip()
    if (untyped := without_type_names(text)) != text:
        text = re.sub(r"^\((\[.*\])\)$", r"\1", untyped)
    for pattern, plain in _TYPESET:
        text = re.sub(pattern, plain, text)
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: f"^{{{m[0].translate(_SUPERSCRIPTS)}}}", text)


def parse_nested(text: str) -> list[Any]:
    """Read numbers and brackets as nested lists, with commas, spaces or plus signs between them."""
    stack: list[tuple[str, list[Any]]] = [("", [])]
    after_item = False
    for match in _TOKEN.finditer(text):
        token, place = match[0], f"at character {match.start() + 1}"
        if token[-1] in "0123456789":
            if len(token) > _MOST_DIGITS:
                raise InputError(f"The number {place} is too long; separate the numbers by commas.")
            stack[-1][1].append(int(token))
        elif token in _CLOSERS:
            if len(stack) > DEEPEST:
                raise nesting_error()
            stack.append((_CLOSERS[token], []))
        elif token == stack[-1][0]:
            closed = stack.pop()[1]
            stack[-1][1].append(closed)
        elif token not in ",;+" or not after_item:
            raise InputError(f"{token!r} {place} does not belong there; take it out or mend it.")
        after_item = token not in "[({,;+"
    if len(stack) > 1:
        raise InputError(f"A bracket is never closed; add {stack[-1][0]!r} where it ends.")
    if text.rstrip().endswith("+"):
        raise InputError("The text ends in '+'; add the missing number.")
    return stack[0][1]


def unbracketed(values: list[Any]) -> list[Any]:
    """Return the values without the brackets around the whole, if they have them."""
    return values[0] if len(values) == 1 and isinstance(values[0], list) else values


def is_digits(text: str) -> bool:
    return text.isascii() and text.isdigit()


def unique_parse(text: str, readings: Iterable[Callable[[], T]], write: Callable[[T], str]) -> T:
    """Return the one valid reading of a text. If there is none, raise the first reading's fault."""
    found: list[T] = []
    faults = []
    for reading in readings:
        try:
            if (value := reading()) not in found:
                found.append(value)
        except InputError as fault:
            faults.append(fault)
    if len(found) > 1:
        one, other = (brief(write(value)) for value in found[:2])
        raise InputError(f"{brief(text)} may mean {one} or {other}; write the one that you mean.")
    if not found:
        raise faults[0]
    return found[0]


def row_reader(
    check: Callable[[Any], tuple[int, ...]], may_ascend: bool = False
) -> Callable[[Any], tuple[int, ...]]:
    """Wrap a check on a row of numbers, so that it also reads [3,1,1], 3+1+1 or 3 1^2.

    With `may_ascend`, as for a partition, a row may also start at its smallest number, or end in
    zeros. Neither is allowed of digits that are run together, or 12 and 10 would be ambiguous.
    """

    def separated(row: Any) -> tuple[int, ...]:
        is_row = may_ascend and is_collection(row, ordered=True)
        return check(_descending_without_zeros(list(row)) if is_row else row)

    def with_powers(text: str, by_digit: bool) -> tuple[int, ...]:
        row = unbracketed(parse_nested(_expand_powers(text, by_digit)))
        return check(row) if by_digit and 0 in row else separated(row)

    def read(value: Any) -> tuple[int, ...]:
        if not isinstance(value, str):
            return separated(value)
        text = value.strip()
        readings = [lambda: separated(unbracketed(parse_nested(text)))]
        if digits := run_of_digits(text):
            by_digit = [lambda: check(list(map(int, digits)))]
            readings = by_digit if digits.startswith("0") else by_digit + readings
        elif "^" in text:
            ways = [False] if re.search(r"[\s,+]", text) else [False, True]
            readings = [partial(with_powers, text, way) for way in ways]
        return unique_parse(text, readings, write_row)

    return read


def run_of_digits(text: str) -> str:
    """Return the digits of a text such as 221 or (221), or nothing for any other text."""
    inner = text[1:-1].strip() if text[:1] + text[-1:] == "()" else text
    return inner if is_digits(inner) else ""


def _descending_without_zeros(row: list[Any]) -> list[Any]:
    """Return a monotone row in descending order without zeros, and any other unchanged."""
    values = [value for item in row if (value := as_integer(item)) is not None]
    if len(values) < len(row) or sorted(values) not in (values, values[::-1]):
        return row
    return sorted(filter(None, values), reverse=True)


def _expand_powers(text: str, by_digit: bool) -> str:
    """Expand each power into copies. With `by_digit`, each digit of a base is one part."""
    powers = [(m[1], m[2] or m[3]) for m in _POWER.finditer(text)]
    if len(powers) < text.count("^") or any(len(times) > 9 for _, times in powers):
        raise InputError(f"The exponents of {brief(text)} are unclear; write it like 3^2 1^4.")
    checked_object_size(sum(int(times) * (len(base) // 8 + 1) for base, times in powers))
    plain = _POWER.sub(
        lambda m: m[1][:-1] * by_digit + f" {m[1][-1] if by_digit else m[1]} " * int(m[2] or m[3]),
        text,
    )
    return (
        re.sub(r"(?<=\d)(?=\d)", " ", plain)
        if by_digit
        else re.sub(r",\s*(?=,)|(?<=[(\[])\s*,", "", plain)
    )


def write_row(row: Iterable[int], brackets: str = "[]") -> str:
    return brackets[0] + ",".join(map(to_decimal, row)) + brackets[1]


def write_pairs(pairs: Iterable[Sequence[int]]) -> str:
    return "[" + ",".join(write_row(pair, "()") for pair in pairs) + "]"


def items(value: Any, what: str, example: str, ordered: bool = True) -> list[Any]:
    """Return the items of a sequence, or of a set if their order does not matter."""
    if ordered and isinstance(value, set | frozenset) and len(value) > 1:
        raise InputError(f"A set has no order, so it is not {what}; write it like {example}.")
    if not is_collection(value):
        if is_keyed(value) and hasattr(value, "ndim"):
            raise InputError(
                "A labelled array, such as a pandas Series or DataFrame, cannot be read as "
                f"{what}; give a plain list like {example}."
            )
        raise InputError(f"{brief(value)} is not {what}; write it like {example}.")
    return list(map(snapshot, value)) if isinstance(value, Iterator) else list(value)


def path_steps(value: Any, what: str, example: str) -> list[Any]:
    """Return the steps of a path that is given as text or as a list."""
    if not isinstance(value, str):
        return items(value, what, example)
    text = value.strip()
    if text.strip("(). ") and text[0] + text[-1] in ("[]", "()", "{}"):
        text = text[1:-1]
    return re.findall(r"[+-]1|[^\s,]", text)


def read_row(
    value: Any, what: str, example: str, item: str, least: int, ordered: bool = True
) -> tuple[int, ...]:
    """Return a checked row of integers, each `least` or more."""
    return tuple(
        checked_integer(number, f"The {item} at position {position}", least)
        for position, number in enumerate(items(value, what, example, ordered), start=1)
    )


def checked_object_size(size: int) -> int:
    """Return the size of an object such as 1^500, or refuse it if it is too large to hold."""
    if size > LARGEST_IMPLIED:
        raise InputError(f"The size {brief(size)} is too large for one object; stay within 10^6.")
    return size


Pairs = tuple[tuple[int, int], ...]


def read_pairs(value: Any, what: str, pair: str, ordered: bool) -> tuple[Pairs, int]:
    """Read FindStat's notation for graphs and posets: pairs of the numbers 0..n-1, then n."""
    example = "([(0,2),(1,2)],3)"
    if isinstance(value, str) and not value:
        return (), 0
    parts = items(
        unbracketed(parse_nested(value)) if isinstance(value, str) else value, what, example
    )
    if len(parts) != 2 or isinstance(parts[1], Iterable):
        raise InputError(
            f"{brief(value)} is not {what}; give its pairs and then its size, as in {example}."
        )
    size = checked_object_size(checked_integer(parts[1], f"The size of {what}"))
    pairs = items(parts[0], "a list of pairs", example, ordered=False)
    return tuple(_pairs(pairs, size, pair, ordered)), size


def _pairs(given: list[Any], size: int, pair: str, ordered: bool) -> Iterator[tuple[int, int]]:
    for position, item in enumerate(given, start=1):
        place = f"{pair} {position}"
        ends = read_row(item, f"a pair ({place})", "(0,2)", f"end of {place}", 0, ordered)
        if len(ends) != 2 or ends[0] == ends[1] or max(ends) >= size:
            raise InputError(
                f"Each {pair} joins two different numbers from 0 to {size - 1}, "
                f"but {pair} {position} is {brief(ends)}."
            )
        yield ends[0], ends[1]


def write_with_size(obj: tuple[Pairs, int]) -> str:
    return f"({write_pairs(obj[0])},{obj[1]})"
