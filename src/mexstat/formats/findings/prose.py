"""The parts in which a result is stated, whatever the format: sentences, equations and tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from mexstat.expressions.forms import Expr
from mexstat.formats.escaping import latex_sentence

_PLAIN = (
    (r"\\le\b", "<="),
    (r"\\ge\b", ">="),
    (r"\\equiv (.*?) \\pmod\{(\d+)\}", r"= \1 (mod \2)"),
    (r"\^\{(-?\d+)\}", r"^\1"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (r"\\(?=Gamma|eta)", ""),
    (r"\\infty", "inf"),
    (r"\\times", "*"),
    (r"\$|\\(?=[{}])", ""),
)
_SETS = (
    (r"(?<!,) (?:= )?(\d+)mod(\d+)\b(?!,\S)", r" $\\equiv \1 \\pmod{\2}$"),
    (r"(?<!,) (?:= )?(-?\d+)\.\.(?![\d,])", r" $\\ge \1$"),
    (r"(?<!,) (?:= )?\.\.(-?\d+)\b(?!,\S)", r" $\\le \1$"),
)


@dataclass(frozen=True)
class Equation:
    left: Expr
    right: Expr
    remark: str = ""
    asymptotic: bool = False
    modulus: int = 0
    variable: str = "x"


@dataclass(frozen=True)
class Legend:
    """Marks where to explain the symbols for infinite products, which differ by format."""

    explanation: str | Equation | None = None


class Note(str):
    """A sentence for the user, and not for the reader of a paper. LaTeX has it as a comment."""

    __slots__ = ()


class Heading(str):
    """A word such as Theorem, which opens a paragraph."""

    __slots__ = ()


class Typeset(str):
    """A sentence as plain text, with a version in LaTeX as the attribute `latex`."""

    __slots__ = ("latex",)
    latex: str


def typeset(source: str) -> Typeset:
    """Return a sentence of ours, in which the mathematics is LaTeX between dollar signs."""
    plain = source
    for pattern, replacement in _PLAIN:
        plain = re.sub(pattern, replacement, plain)
    sentence = Typeset(plain)
    sentence.latex = source
    return sentence


def caption(words: str) -> Typeset:
    """Return a caption whose LaTeX writes sets such as 1mod4 and 4.. as mathematics."""
    sentence = Typeset(words)
    sentence.latex = latex_sentence(words)
    for pattern, replacement in _SETS:
        sentence.latex = re.sub(pattern, replacement, sentence.latex)
    return sentence


@dataclass(frozen=True)
class Grid:
    """A small table of numbers, with a row of headings."""

    rows: Sequence[Sequence[str]]


Statement = str | Equation | Legend | Grid
