"""Results together with the question that they answer, where the library returns bare numbers."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mexstat.engine.objects import to_text
from mexstat.engine.problem import Problem
from mexstat.model.integers import to_decimal
from mexstat.model.question import Question
from mexstat.structure import Structure


@dataclass(frozen=True)
class CountReport:
    question: Question
    size: int
    count: int


@dataclass(frozen=True)
class SequenceReport:
    sizes: range
    counts: Sequence[int]
    problem: Problem

    @property
    def question(self) -> Question:
        return self.problem.question


@dataclass(frozen=True)
class Catalogue:
    """The built-in structures, each with its aliases."""

    entries: Sequence[tuple[Structure, Sequence[str]]]

    HEADINGS = ("structure", "size", "weight", "method", "aliases")

    def rows(self) -> list[tuple[str, ...]]:
        return [
            (item.name, item.size_name, item.weight_name, item.methods[-1], " ".join(aliases))
            for item, aliases in self.entries
        ]


@dataclass(frozen=True)
class Description:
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
    entries: Sequence[Description]
    # Whether one object was named, as against a file of them.
    is_single: bool
    statistic: str = "mex"

    @property
    def headings(self) -> list[str]:
        return list(dict.fromkeys(["object", "size", "weights", "mex", self.statistic]))


@dataclass(frozen=True)
class ObjectList:
    structure: Structure
    objects: Iterable[object]

    def texts(self) -> Iterator[str]:
        # The objects are the structure's own, so they need no second check.
        return (to_text(self.structure._definition, obj) for obj in self.objects)


@dataclass(frozen=True)
class Picture:
    # A Matplotlib figure.
    figure: Any

    def save(self, path: Path, format_name: str) -> None:
        import matplotlib

        # Journals refuse Type 3 fonts, and without a date or a random salt a file is repeatable.
        metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(format_name)
        with matplotlib.rc_context({"pdf.fonttype": 42, "svg.hashsalt": "mexstat"}):
            self.figure.savefig(path, format=format_name, dpi=200, metadata=metadata)
