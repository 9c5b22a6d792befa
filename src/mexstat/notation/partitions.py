"""Reading a partition: by its parts, which may have marks, or by its Heinz number."""

import math
import re
from collections.abc import Callable, Hashable, Iterator, Mapping
from itertools import compress, pairwise
from typing import Any

from mexstat.model.containers import is_mapping
from mexstat.model.errors import InputError
from mexstat.model.integers import brief, checked_integer
from mexstat.model.numerals import parse_number
from mexstat.notation.reading import (
    checked_object_size,
    items,
    parse_nested,
    read_row,
    row_reader,
    unbracketed,
    untypeset,
)

Partition = tuple[int, ...]

_HEINZ = re.compile(r"heinz ?: ?(.*)", re.IGNORECASE)
_MOST_DIGITS, _LARGEST_PRIME = 1000, 10**7
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def _parts_of(multiplicities: Mapping[Any, Any]) -> list[int]:
    """Return the parts of a partition that is given as a mapping from part to multiplicity."""
    counted = [
        (checked_integer(part, "A part", least=1), checked_integer(times, "A part's multiplicity"))
        for part, times in multiplicities.items()
    ]
    checked_object_size(sum(times for _, times in counted))
    return [part for part, times in sorted(counted, reverse=True) for _ in range(times)]


def _check_parts(value: Any) -> Partition:
    if is_mapping(value):
        value = _parts_of(value)
    elif isinstance(value, set | frozenset):
        value = _parts_of(dict.fromkeys(value, 1))
    parts = read_row(value, "a partition", "[3, 1, 1]", "part", least=1)
    for position, (before, part) in enumerate(pairwise(parts), start=2):
        if part > before:
            raise InputError(
                f"The parts of a partition never increase, but {brief(part)} at position "
                f"{position} follows {brief(before)}; put the largest first."
            )
    return parts


def read_partition(
    value: Any, check: Callable[[Partition], None] = lambda parts: None
) -> Partition:
    """Return the partition that a text or a value stands for. `check` may refuse a reading."""

    def checked(row: Any) -> Partition:
        check(parts := _check_parts(row))
        return parts

    if isinstance(value, str) and (heinz := _HEINZ.fullmatch(value.strip())):
        value = _of_heinz_number(heinz[1])
    return row_reader(checked, may_ascend=True)(value)


def _of_heinz_number(text: str) -> list[int]:
    """Return the parts, where the k-th prime among the number's factors stands for a part k."""
    if len(text) > _MOST_DIGITS:
        raise InputError(f"A Heinz number may have {_MOST_DIGITS} digits; give the parts instead.")
    rest = checked_integer(parse_number(text, "A Heinz number"), "A Heinz number", least=1)
    parts = []
    for index, prime in enumerate(_primes(min(rest, _LARGEST_PRIME)), start=1):
        while not rest % prime:
            rest //= prime
            parts.append(index)
        if rest == 1:
            break
    if rest > 1:
        raise InputError(
            f"The Heinz number {brief(text)} has a prime factor above 10^7; give the parts instead."
        )
    return parts[::-1]


def _primes(last: int) -> Iterator[int]:
    """Yield the primes up to `last`, from sieves of growing length."""
    start = 2
    while start <= last:
        stop = min(start * 100, last + 1)
        is_prime = bytearray([1]) * stop
        for n in range(2, math.isqrt(stop) + 1):
            if is_prime[n]:
                is_prime[n * n :: n] = bytes(len(range(n * n, stop, n)))
        yield from compress(range(start, stop), is_prime[start:])
        start = stop


def read_marked(value: Any, labels: Mapping[str, Hashable]) -> list[tuple[int, Hashable]]:
    """Return each part's size and label, the largest first. `labels` maps marks to labels."""
    example = "[" + ",".join(f"3{mark}" for mark in reversed(list(labels)[:2])) + "]"
    example += ", or as pairs of a size and a label"
    if isinstance(value, str):
        value = _marked_parts(untypeset(value), labels)
    given = items(value, "such a partition", example)
    pairs = [one if isinstance(one, list | tuple) else (one, labels.get("", "")) for one in given]
    for pair in pairs:
        if len(pair) != 2 or not (pair[1] == "" or pair[1] in list(labels.values())):
            raise InputError(f"{brief(pair)} is not a part; write the partition like {example}.")
    read_partition([size for size, _ in pairs])
    kept = [(checked_integer(size, "A part"), label) for size, label in pairs]
    if any(not size and label != labels.get("", "") for size, label in kept):
        raise InputError(
            "A part of size 0 cannot have a mark such as an overline; remove that part."
        )
    return sorted((pair for pair in kept if pair[0]), key=lambda pair: -pair[0])


def _marked_parts(text: str, labels: Mapping[str, Hashable]) -> list[Any]:
    """Return the parts of a text: a number for one without a mark, and else a pair."""
    if "'" in labels:  # Other ways to overline a part.
        text = re.sub("[\u0304\u0305](?=[0-9]+[\u0304\u0305])", "", text)
        text = re.sub(r"\\(?:overline|bar)\s*(?:\{\s*([0-9]+)\s*\}|([0-9]+))", r"\1\2'", text)
        text = re.sub("[\u0304\u0305]" if "*" in labels else "[*\u0304\u0305]", "'", text)
    if not any(set(mark) & set("₀₁₂₃₄₅₆₇₈₉") for mark in labels):
        text = re.sub("[₀-₉]+", lambda found: "_" + found[0].translate(_SUBSCRIPTS), text)
    text = re.sub(r"_\{(\w+)\}", r"_\1", text)
    marks = sorted(filter(None, labels), key=len, reverse=True)
    part = re.compile(rf"(?<![0-9])([0-9]+)({'|'.join(map(re.escape, marks))})(?![0-9])")
    if not part.search(text) and not re.search(r"[(\[].*[(\[]", text):
        if wrong := re.search(
            r"[0-9][^\s\d,;+^)\]}][^\s,;+)\]}]*", "" if _HEINZ.match(text) else text
        ):
            raise InputError(
                f"{brief(wrong[0])} is not a valid part; write a number, alone or followed by one "
                f"of the marks {brief(marks[::-1])}."
            )
        return list(read_partition(text))
    if re.search(r"(?<![^\s,(\[])-", text):
        raise InputError("A part or a label cannot be negative; mend it.")
    # A mark becomes a negative index.
    numbered = part.sub(lambda found: f"({found[1]},{~marks.index(found[2])})", text)
    parts = unbracketed(parse_nested(f"[{numbered}]" if part.fullmatch(text.strip()) else numbered))
    by_number = {~index: labels[mark] for index, mark in enumerate(marks)}
    for one in parts:
        if isinstance(one, list) and len(one) == 2 and isinstance(one[1], int):
            one[1] = by_number.get(one[1], one[1])
    return parts
