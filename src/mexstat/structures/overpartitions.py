"""Overpartitions, weighted by all their parts, by the plain ones, or by the overlined ones."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise, product
from math import isqrt
from typing import Any

from flint import fmpz

from mexstat.constructions.products.overlined import Overlined
from mexstat.model.errors import InputError
from mexstat.model.integers import brief, to_decimal, whole_number
from mexstat.model.sketch import Sketch
from mexstat.notation.partitions import read_partition
from mexstat.notation.reading import items, literal, run_of_digits, unwrapped, write_row
from mexstat.structures import sketches
from mexstat.structures.family import Family, as_drawn
from mexstat.structures.partitions import partitions

Overpartition = tuple[tuple[int, bool], ...]

_BAR = re.compile(r"\\(?:overline|bar)\s*\{?\s*([0-9]+)\s*\}?|(?<![0-9])([0-9]+)['*\u0304\u0305]")
_EXAMPLE = "[3',3,1], or pairs of a part and whether it is overlined"


def overpartitions(n: int) -> Iterator[Overpartition]:
    """By their partitions, and then with the smaller parts overlined first."""
    for parts in partitions(n):
        choices = ((False, True)[: 1 + (part != before)] for before, part in pairwise((0, *parts)))
        yield from (tuple(zip(parts, bars, strict=True)) for bars in product(*choices))


def _read(value: Any) -> Overpartition:
    if isinstance(value, str):
        text = re.sub("[\u0304\u0305](?=[0-9]+[\u0304\u0305])", "", value)
        marked = _BAR.sub(lambda bar: f"({bar[1] or bar[2]},1)", text)
        if run_of_digits(text.strip()):
            marked = write_row(read_partition(text))
        value = unwrapped(literal(f"[{marked}]" if _BAR.fullmatch(text.strip()) else marked))
    given = items(value, "an overpartition", _EXAMPLE)
    pairs = [one if isinstance(one, list | tuple) else (one, False) for one in given]
    if wrong := [pair for pair in pairs if len(pair) != 2 or pair[1] not in (False, True)]:
        raise InputError(f"{brief(wrong[0])} is no part; write the whole like {_EXAMPLE}.")
    parts = read_partition([part for part, _ in pairs])
    barred = [whole_number(part, "An overlined part", least=1) for part, bar in pairs if bar]
    if len(once := set(barred)) < len(barred):
        raise InputError("Only one of several equal parts may be overlined; take a mark out.")
    return tuple((part, part != before and part in once) for before, part in pairwise((0, *parts)))


def _write(parts: Overpartition) -> str:
    return "[" + ",".join(to_decimal(part) + "'" * bar for part, bar in parts) + "]"


def _total(n: int) -> fmpz:
    """By Gauss, the reciprocal series is the sum of (-1)^k x^(k^2) over all integers k."""
    counts = [fmpz(1)]
    for size in range(1, n + 1):
        terms = (counts[-k * k] * (k % 2 * 4 - 2) for k in range(1, isqrt(size) + 1))
        counts.append(sum(terms, fmpz(0)))
    return counts[n]


def _sketch(kinds: tuple[bool, ...], sketch: Sketch, parts: Overpartition) -> None:
    """A dot ends each overlined row, and a row that is no piece is left blank."""
    sketches.rows(sketch, [(part, part if bar in kinds else None) for part, bar in parts])
    sketch.marks += [(part - 0.5, 0.5 - row) for row, (part, bar) in enumerate(parts) if bar]


def _definition(in_words: str, *kinds: bool) -> dict[str, Any]:
    return dict(
        in_words=in_words,
        size_name="sum",
        size=lambda parts: sum(part for part, _ in parts),
        objects=overpartitions,
        pieces=lambda parts: [pair for pair in parts if pair[1] in kinds],
        weights=lambda parts: [part for part, bar in parts if bar in kinds],
        read=_read,
        write=_write,
        sketch=partial(_sketch, kinds),
        construction=Overlined(plain=False in kinds, overlined=True in kinds),
        build=as_drawn,
        total=_total,
    )


class Overpartitions(Family):
    """Partitions of n in which the first of equal parts may be overlined, as pairs (part, bar).

    >>> Overpartitions().mex("[3,2',1]"), Overpartitions("plain-part").mex("[3,2',1]")
    (4, 2)
    """

    name = "overpartitions"
    in_words = "overpartitions of n"
    definitions = {
        "part": _definition("a part", False, True),
        "plain-part": _definition("a non-overlined part", False),
        "overlined-part": _definition("an overlined part", True),
    }
