"""Writing a result of the analysis in a named format."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise, zip_longest

import sympy

from mexstat.expressions.printing import code
from mexstat.expressions.symbols import Pochhammer, equations, inlined, replaced, x
from mexstat.findings.base import DERIVED, Finding
from mexstat.findings.results import WrittenFormula
from mexstat.findings.verdicts import Verdict
from mexstat.formats.escaping import latex_sentence, split_math
from mexstat.formats.findings import fields, verdicts
from mexstat.formats.findings.printers import latex
from mexstat.formats.findings.programs import checking_script, program
from mexstat.formats.findings.prose import Equation, Grid, Heading, Legend, Note, Statement, Typeset
from mexstat.formats.findings.statements import EULER, POCHHAMMER, statements
from mexstat.formats.findings.typesetting import (
    LINE_WIDTH,
    breakable_digits,
    latex_pieces,
    latex_width,
)
from mexstat.formats.json_writing import document
from mexstat.model.errors import UnsupportedError
from mexstat.model.integers import to_decimal
from mexstat.model.names import choose, one_line
from mexstat.model.question import SeriesQuestion
from mexstat.q_series import QSeries
from mexstat.qseries.pochhammers import EtaFunction, with_eta_functions
from mexstat.qseries.sources import by_name

# MathJax takes seconds over a longer formula, and nobody reads it on a screen.
_LONGEST_IN_NOTEBOOK = 3000
_MOST_IN_NOTEBOOK = 24
_ETA_FUNCTIONS = "Here fk is the product of 1 - x^(k n) over n >= 1."
_HEADINGS = {"Proof.": r"\par\noindent\textit{Proof.}", "QED": r"\hfill\rule{1ex}{1ex}"}
_LETTERS_ON_A_LINE, _PIECES_IN_PARAGRAPH = 82, 1000


def lines(result: Finding, name: str) -> Iterator[str]:
    """Return the lines of a result in a named format."""
    name = choose(name, result.formats, "format for this result")
    if name == "json":
        return document(fields.fields(result))
    if name == "text":
        return map(_text, _for_text(result))
    if name == "latex":
        return chain(map(_latex, _for_latex(result)), [r"\par"])
    if isinstance(result, Verdict):
        if not result.certificate:
            raise UnsupportedError(
                "This format writes a script that checks a proof, and this result has no proof; "
                "give --format text to see what was found."
            )
        modulus = 0 if result.is_exponential else result.question.subject.modulus or 0
        return checking_script(result.certificate, result.derived, modulus)
    assert isinstance(result, WrittenFormula)
    return iter(program(result, name))


def _for_text(result: Finding) -> Iterator[str | Equation | Grid]:
    """Yield the statements with eta quotients as f1, f2, ..., and the legends that they need."""
    if reading := getattr(question := result.question, "reading", ""):
        subject = replace(question.subject, structure=reading)
        result = replace(result, question=replace(question, subject=subject))
    shown, is_explained = sympy.Tuple(), False
    for statement in statements(result):
        if isinstance(statement, Legend):
            if statement.explanation == POCHHAMMER and shown.has(Pochhammer):
                yield POCHHAMMER
            if shown.has(EtaFunction) and not is_explained:
                yield _ETA_FUNCTIONS
                is_explained = True
        elif isinstance(statement, Equation) and isinstance(right := statement.right, sympy.Expr):
            spelt = {one: Pochhammer(*one.args * 2, sympy.oo) for one in right.atoms(EULER)}
            shown += (right := with_eta_functions(replaced(right, spelt)),)
            yield replace(statement, right=right)
        else:
            yield statement


def _for_latex(result: Finding) -> Iterator[str | Equation | Grid]:
    stated = (
        verdicts.theorem(result) if isinstance(result, Verdict) else _with_series_formula(result)
    )
    every = (one.explanation if isinstance(one, Legend) else one for one in stated)
    return filter(None, every)


def _with_series_formula(result: Finding) -> Iterator[Statement]:
    """Yield a result's statements, calling a typed series F(q) and displaying its formula."""
    question = result.question
    if not isinstance(question, SeriesQuestion):
        return statements(result)
    from mexstat.qseries.typed import formula_of

    if (series := formula_of(question.subject.structure)) is None:
        return statements(result)
    subject = replace(question.subject, structure=f"F({question.variable})")
    heading, *rest = statements(replace(result, question=replace(question, subject=subject)))
    return iter(
        [heading, Equation(sympy.Function("F")(x), series, variable=question.variable), *rest]
    )


def _text(statement: str | Equation | Grid) -> str:
    if isinstance(statement, str):
        return one_line(statement)
    if isinstance(statement, Grid):
        widths = [max(map(len, column)) for column in zip(*statement.rows, strict=True)]
        return "\n".join("    " + "  ".join(map(str.rjust, row, widths)) for row in statement.rows)
    remarks = [
        *([f"mod {to_decimal(statement.modulus)}"] if statement.modulus else []),
        statement.remark,
    ]
    remark = f"    ({'; '.join(filter(None, remarks))})" if any(remarks) else ""
    left, right = (
        code(side, variable=statement.variable) for side in (statement.left, statement.right)
    )
    return f"    {left} {'~' if statement.asymptotic else '='} {right}{remark}"


def _right_side(equation: Equation) -> str:
    if not isinstance(equation.right, str):
        return latex(equation.right, equation.variable)
    digits, _, exponent = equation.right.partition("e")
    return rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits


def _relation(equation: Equation) -> str:
    return r"\sim" if equation.asymptotic else r"\equiv" if equation.modulus else "="


def _equation_latex(equation: Equation) -> str:
    remark = rf" \qquad \text{{({latex_sentence(equation.remark)})}}" if equation.remark else ""
    right = _right_side(equation) + _modulo(equation)
    return f"{latex(equation.left, equation.variable)} {_relation(equation)} {right}{remark}"


def _modulo(equation: Equation) -> str:
    return rf" \pmod{{{to_decimal(equation.modulus)}}}" if equation.modulus else ""


def _latex(statement: str | Equation | Grid) -> str:
    if isinstance(statement, Note):
        return "% " + one_line(statement)
    if isinstance(statement, Heading):
        return _HEADINGS.get(statement) or rf"\par\medskip\noindent\textbf{{{statement}}}"
    if isinstance(statement, Grid):
        return rf"\[ {_array(statement)} \]"
    if isinstance(statement, str):
        text = statement.latex if isinstance(statement, Typeset) else latex_sentence(statement)
        # Justified lines of long numbers or names would stick out.
        is_unwieldy = len(statement) > _LETTERS_ON_A_LINE and re.search(r"[^\s$]{16}", statement)
        return _flush_left(breakable_digits(text).replace(", ", ",\n")) if is_unwieldy else text
    math = _equation_latex(statement)
    if len(math) < _LONGEST_IN_NOTEBOOK and latex_width(math) <= LINE_WIDTH:
        return rf"\[ {math} \]"
    return _flush_left("\n".join(_break_equation(statement)))


def _array(grid: Grid) -> str:
    headings, *rows = grid.rows
    lines = [" & ".join(rf"\text{{{heading}}}" for heading in headings), *map(" & ".join, rows)]
    body = "\n".join([lines[0] + r" \\ \hline", *(line + r" \\" for line in lines[1:])])
    return rf"\begin{{array}}{{{'r' * len(headings)}}} {body} \end{{array}}"


def _flush_left(text: str) -> str:
    return f"\\begin{{flushleft}}\n{text}\n\\end{{flushleft}}"


def _break_equation(equation: Equation) -> Iterator[str]:
    """Yield the source lines of a long equation, as inline mathematics that TeX breaks itself."""
    named = {x: sympy.Symbol(equation.variable)} if equation.variable != "x" else {}
    left, right = (
        side if isinstance(side, str) else replaced(side, named)
        for side in (equation.left, equation.right)
    )
    every = [
        *latex_pieces(left),
        _relation(equation),
        *(
            [breakable_digits(_right_side(equation))]
            if isinstance(right, str)
            else latex_pieces(right)
        ),
        *filter(None, [_modulo(equation)]),
    ]
    yield r"\leftskip=2em \lineskip=4pt \lineskiplimit=3pt"
    paragraph: list[str] = []
    for piece in every:
        # TeX holds a whole paragraph in its memory.
        if len(paragraph) > _PIECES_IN_PARAGRAPH and piece in ("+", "-"):
            yield _inline(paragraph) + r"\par"
            paragraph = ["{}"]
        paragraph.append(piece)
    yield _inline(paragraph)
    if equation.remark:
        yield rf"\quad ({breakable_digits(latex_sentence(equation.remark))})"


def _inline(paragraph: list[str]) -> str:
    """Return pieces as inline mathematics, in which TeX may also break between factors."""
    parts = [r"$\displaystyle " + paragraph[0]]
    for before, piece in pairwise(paragraph):
        is_between_factors = not {before, piece} & {"+", "-", "=", r"\sim"}
        parts.append((r"\allowbreak " if is_between_factors else "") + piece)
    return "\n".join(parts).replace("\n+\n", " +\n").replace("\n-\n", " -\n") + "$"


def for_notebook(result: Finding) -> str:
    """Return one block of mathematics, with what is too long to display left out."""
    rows, every = list[str](), list(_for_latex(result))
    if len(every) > _MOST_IN_NOTEBOOK:
        every[_MOST_IN_NOTEBOOK - 3 : -2] = ["(more lines; print the result to see them)"]
    for statement in every:
        if isinstance(statement, str):
            rows += _notebook_lines(statement)
        elif isinstance(statement, Grid):
            rows.append(_array(statement))
        else:
            remark = "".join(_notebook_lines(f"({statement.remark})")) if statement.remark else ""
            rows.append(
                unless_too_long(
                    rf"{_equation_latex(replace(statement, remark=''))} \qquad {remark}"
                )
            )
    return r"$\displaystyle\begin{array}{l}" + r" \\ \displaystyle ".join(rows) + r"\end{array}$"


def bare_formula(result: WrittenFormula | QSeries) -> str:
    """Return a series, or a result's first form with its equations, as LaTeX without words."""
    if isinstance(result, QSeries):
        return unless_too_long(latex(by_name(result._series.expression), result._series.variable))
    form = result.written[0]
    text = r", \quad ".join(
        unless_too_long(latex(one)) for one in (inlined(form), *equations(form))
    )
    text += " = 0" if form.is_equation else ""
    return text if result.status == DERIVED else rf"{text} \quad \text{{(guessed)}}"


def unless_too_long(math: str) -> str:
    """Return mathematics for a notebook, or a sentence in its place if it is too long."""
    is_long = len(math) > _LONGEST_IN_NOTEBOOK
    return r"\text{(too long to display; print the result)}" if is_long else math


def _notebook_lines(sentence: str) -> Iterator[str]:
    """Yield a sentence as lines for MathJax, without characters special to TeX or HTML."""
    pairs: Iterator[tuple[str, str]] = split_math(one_line(sentence))
    if isinstance(sentence, Typeset) and "\\text" not in sentence.latex:
        parts = re.split(r"(?<!\\)\$", sentence.latex)
        pairs = zip_longest(parts[::2], parts[1::2], fillvalue="")
    line, length = "", 0
    for text, math in pairs:
        for word in re.findall(r"\s*\S+\s?|\s", re.sub(r"[\\{}$<>&%#^_~]", " ", text)):
            if length > _LETTERS_ON_A_LINE:
                yield unless_too_long(line.replace(r"}\text{", ""))
                line, length = "", 0
            line, length = line + rf"\text{{{word}}}", length + len(word)
        line, length = line + (math and f" {math} "), length + len(math) // 2
    yield unless_too_long(line.replace(r"}\text{", ""))
