"""Writing a result of the analysis in a named format."""

from collections.abc import Iterator

from mexstat.formats.escaping import latex_text
from mexstat.formats.findings import fields
from mexstat.formats.findings.programs import program
from mexstat.formats.findings.statements import Equation, Statement, statements
from mexstat.formats.json_writing import document
from mexstat.formulas.printing import code, latex
from mexstat.formulas.results import Finding, Written, formats_of
from mexstat.model.names import choose, one_line

# MathJax takes seconds over a longer formula, and nobody reads it on a screen.
_LONGEST_IN_NOTEBOOK = 3000
_MOST_IN_NOTEBOOK = 24


def lines(result: Finding, name: str) -> Iterator[str]:
    name = choose(name, formats_of(type(result)), "format for this result")
    if name == "json":
        return document(fields.fields(result))
    if name == "text":
        return map(_text, statements(result))
    if name == "latex":
        return map(_latex, statements(result))
    assert isinstance(result, Written)
    return iter(program(result, name))


def _text(statement: Statement) -> str:
    if isinstance(statement, str):
        return one_line(statement)
    remark = f"    ({statement.remark})" if statement.remark else ""
    relation = "~" if statement.asymptotic else "="
    return f"    {code(statement.left)} {relation} {code(statement.right)}{remark}"


def _math(equation: Equation) -> str:
    right = equation.right
    if isinstance(right, str):
        digits, _, exponent = right.partition("e")
        right = rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits
    else:
        right = latex(right)
    remark = rf" \qquad \text{{({equation.remark})}}" if equation.remark else ""
    relation = r"\sim" if equation.asymptotic else "="
    return f"{latex(equation.left)} {relation} {right}{remark}"


def _latex(statement: Statement) -> str:
    return (
        latex_text(statement) + "\n" if isinstance(statement, str) else rf"\[ {_math(statement)} \]"
    )


def for_notebook(result: Finding) -> str:
    """One block of mathematics, with what is too long to display left out."""
    rows, every = [], list(statements(result))
    if len(every) > _MOST_IN_NOTEBOOK:
        every[_MOST_IN_NOTEBOOK - 3 : -2] = ["(more lines; print the result to see them)"]
    for statement in every:
        row = _notebook_text(statement) if isinstance(statement, str) else _math(statement)
        too_long = len(row) > _LONGEST_IN_NOTEBOOK
        rows.append(_notebook_text("(too long to display; print the result)") if too_long else row)
    return r"$\displaystyle\begin{array}{l}" + r" \\ \displaystyle ".join(rows) + r"\end{array}$"


def _notebook_text(text: str) -> str:
    """MathJax knows few escapes, so characters that mean something to it or to HTML are dropped."""
    return r"\text{" + "".join(" " if c in "\\{}$<>&%#^_~" else c for c in one_line(text)) + "}"
