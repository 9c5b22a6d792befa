"""Results together with the question that they answer, where the library returns bare numbers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from mexstat.engine.objects import to_text
from mexstat.engine.problem import Problem
from mexstat.model.errors import InputError
from mexstat.model.integers import as_integer, brief, checked_integer, to_decimal
from mexstat.model.question import Question
from mexstat.structure import Structure
from mexstat.structures.family import Family


@dataclass(frozen=True)
class CountReport:
    """One count with its question."""

    question: Question
    size: int
    count: int


@dataclass(frozen=True)
class CountSequence:
    """Counts of consecutive sizes."""

    sizes: range
    counts: Sequence[int]
    # Words for what they are, to follow 'the'.
    quantity: str

    @classmethod
    def of(cls, given: Sequence[object], first: int | None) -> "CountSequence":
        counts = [count for item in given if (count := as_integer(item, floats=False)) is not None]
        if len(counts) < len(given):
            raise InputError(
                f"Some items of {brief(given)} are not integers; convert each count to an int."
            )
        first = checked_integer(getattr(given, "_first", 0) if first is None else first, "first=")
        is_own = first == getattr(given, "_first", None)
        quantity = getattr(given, "_quantity", "") if is_own else ""
        return cls(range(first, first + len(counts)), counts, quantity or "terms of a sequence")


@dataclass(frozen=True)
class SequenceReport(CountSequence):
    """A sequence of counts, with the `Problem` that they answer."""

    problem: Problem

    @property
    def question(self) -> Question:
        return self.problem.question


@dataclass(frozen=True)
class Catalogue:
    """The built-in structures, each with its aliases."""

    entries: Sequence[tuple[Family, Sequence[str]]]

    HEADINGS = ("structure", "size", "weight", "method", "aliases", "tables")

    def rows(self, has_letters: bool = False) -> list[tuple[str, ...]]:
        """Return one row of cells for each structure. Its `method` is the quickest that it has.

        A family's parameter is shown as a letter with `has_letters`, and else as an example value.
        """
        return [
            (
                one.usage if has_letters else one.name,
                one.size_name,
                one.weight_name,
                one.methods[-1],
                " ".join(aliases),
                _table_time_label(one),
            )
            for one, aliases in self.entries
        ]


def _table_time_label(structure: Structure) -> str:
    """Return a word for the time that a whole table takes."""
    if (construction := structure._definition.construction) is None:
        return "listing"
    return "polynomial" if construction.has_polynomial_tables else "exponential"


@dataclass(frozen=True)
class Description:
    """The text, size, weights and mex of one object, as the command `mexstat of` prints them."""

    text: str
    size: int
    weights: Sequence[int]
    mex: int
    # Of another statistic, if one was named.
    value: int | None = None

    @property
    def cells(self) -> tuple[str, ...]:
        weights = " ".join(map(to_decimal, self.weights))
        values = (to_decimal(value) for value in (self.mex, self.value) if value is not None)
        return self.text, to_decimal(self.size), weights, *values


@dataclass(frozen=True)
class Descriptions:
    """The descriptions of all objects that were given to the command `mexstat of`."""

    entries: Sequence[Description]
    # Whether one object was named, as against a file of them.
    is_single: bool
    statistic: str = "mex"

    @property
    def headings(self) -> list[str]:
        has_value = self.entries[0].value is not None
        return ["object", "size", "weights", "mex", *([self.statistic] if has_value else [])]


@dataclass(frozen=True)
class ObjectList:
    """Objects to be written one a line."""

    structure: Structure
    objects: Iterable[object]

    def texts(self) -> Iterator[str]:
        # The objects are the structure's own, so they need no second check.
        return (to_text(self.structure._definition, obj) for obj in self.objects)


@dataclass(frozen=True)
class Picture:
    """A figure that is drawn only when it is saved, so that Matplotlib is imported late."""

    # Makes a Matplotlib figure.
    figure: Callable[[], Any]

    def save(self, path: Path | BinaryIO, format_name: str) -> None:
        figure = self.figure()
        import matplotlib

        # Journals refuse Type 3 fonts, and without a date or a random salt a file is repeatable.
        metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(format_name)
        with matplotlib.rc_context({"pdf.fonttype": 42, "svg.hashsalt": "mexstat"}):
            figure.savefig(path, format=format_name, dpi=200, metadata=metadata)


@dataclass(frozen=True)
class Drawing(Picture):
    """The picture of one object, which can also be written as TikZ."""

    layout: Any
