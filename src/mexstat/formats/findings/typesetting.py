"""Breaking a long formula into pieces of LaTeX that each fit a line."""

import re
from collections.abc import Iterator

import sympy

from mexstat.expressions.evaluation import unpack_indexed
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import power, product
from mexstat.formats.findings.printers import latex
from mexstat.model.integers import to_decimal

# In points: the text width of LaTeX's article class, and what an indented line surely holds.
LINE_WIDTH, _PIECE_WIDTH = 345, 260
_MOST_TERMS_ON_A_LINE = 30

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\S")
# At 10 points, with the space around an operator. Other characters and commands get 6.
_WIDTHS = {
    **dict.fromkeys("0123456789", 5.0),
    **dict.fromkeys("+-", 12.3),
    **dict.fromkeys(["=", r"\sim", r"\geq"], 13.4),
    **dict.fromkeys("()", 4.6),
    **dict.fromkeys([r"\left", r"\right"], 1.3),
    **dict.fromkeys([r"\text", r"\operatorname", r"\substack", r"\displaystyle"], 0.0),
    **dict.fromkeys([r"\sum", r"\prod", r"\exp", r"\log", r"\cdots", r"\sqrt", r"\binom"], 16.0),
    r"\qquad": 20.0,
}
_SCRIPT_SCALE = 0.8


def latex_width(text: str) -> float:
    """Estimate how many points a formula in LaTeX takes up, erring on the high side."""
    tokens = iter(_TOKEN.findall(text))

    def group() -> float:
        """Return the width of the widest row up to the closing brace."""
        rows = [0.0]
        while (token := next(tokens, "}")) != "}":
            if token == r"\\":
                rows.append(0.0)
            else:
                rows[-1] += item(token)
        return max(rows)

    def item(token: str) -> float:
        if token == "{":
            return group()
        if token in "^_":
            return _SCRIPT_SCALE * item(next(tokens)) + 0.5
        if token in (r"\frac", r"\binom"):
            return _WIDTHS.get(token, 3.0) + max(item(next(tokens)), item(next(tokens)))
        return _WIDTHS.get(token, 6.0)

    return group()


def breakable_digits(text: str) -> str:
    """Let a long number go on in the next line, after a backslash."""
    return re.sub(r"\d{20}(?=\d{5})", r"\g<0>\\discretionary{\\hbox{$\\backslash$}}{}{}%\n", text)


def latex_pieces(expression: Expr) -> Iterator[str]:
    """Yield the LaTeX of an expression in pieces, between any two of which a line may break.

    What is too wide for a fraction bar or a root sign is written with a slash or an exponent.
    """
    if len(expression.args) <= _MOST_TERMS_ON_A_LINE and not _has_long_sum(expression):
        text = latex(expression)
        if latex_width(text) <= _PIECE_WIDTH:
            yield text
            return
    if expression.is_Rational:
        yield breakable_digits(to_decimal(expression.p))
        if expression.q != 1:
            yield "/" + breakable_digits(to_decimal(expression.q))
    elif expression.is_Add:
        yield from _sum_latex_chunks(expression)
    elif expression.is_Mul or (expression.is_Pow and expression.exp.is_negative):
        yield from _product_latex_chunks(expression)
    elif expression.is_Pow:
        yield from _bracketed(expression.base, after=f"^{{{latex(expression.exp)}}}")
    elif isinstance(expression, sympy.Sum | sympy.Product):
        term, index, first, last = unpack_indexed(expression)
        sign = r"\sum" if isinstance(expression, sympy.Sum) else r"\prod"
        yield rf"{sign}_{{{latex(index)}={latex(first)}}}^{{{latex(last)}}}"
        yield from _bracketed(term)
    elif isinstance(expression, sympy.exp | sympy.log | sympy.sinh | sympy.cosh):
        yield from _bracketed(expression.args[0], "\\" + type(expression).__name__)
    else:
        yield latex(expression)


def _has_long_sum(expression: Expr) -> bool:
    """Whether it holds a sum that is surely wider than a line."""
    return len(expression.args) > _MOST_TERMS_ON_A_LINE or any(map(_has_long_sum, expression.args))


def _sum_latex_chunks(expression: Expr) -> Iterator[str]:
    for index, term in enumerate(expression.args):
        is_negative = term.as_coeff_Mul()[0].is_negative
        if is_negative or index:
            yield "-" if is_negative else "+"
        positive = product(-1, term) if is_negative else term
        yield from _bracketed(positive) if positive.is_Add else latex_pieces(positive)


def _product_latex_chunks(expression: Expr) -> Iterator[str]:
    numerator, denominator = [], []
    for factor in sympy.Mul.make_args(expression):
        base, exponent = factor.as_base_exp()
        if factor.is_Rational:
            if factor.p != 1:
                numerator.append(sympy.Integer(factor.p))
            if factor.q != 1:
                denominator.append(sympy.Integer(factor.q))
        elif factor.is_Pow and exponent.is_negative:
            denominator.append(power(base, -exponent))
        else:
            numerator.append(factor)
    if numerator[:1] == [-1]:
        yield "-"
        del numerator[0]
    for index, factor in enumerate(numerator or [sympy.S.One]):
        if index and factor.as_base_exp()[0].is_Number:
            yield r"\cdot"
        is_open = factor.is_Add or isinstance(factor, sympy.Sum | sympy.Product)
        yield from _bracketed(factor) if is_open else latex_pieces(factor)
    if denominator:
        yield from _bracketed(product(*denominator), before=r"\big/")


def _bracketed(expression: Expr, before: str = "", after: str = "") -> Iterator[str]:
    """Yield the fragments of `latex_pieces`, with brackets around them all."""
    inside = list(latex_pieces(expression))
    inside[0] = rf"{before}\bigl({inside[0]}"
    inside[-1] += rf"\bigr){after}"
    return iter(inside)
