"""What we export compiles, fits the page, and has its like terms collected."""

import re

import pytest
import sympy
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

from mexstat import get_structure
from mexstat.formats.findings import typesetting
from tests.systems import compiled, needs_latex

ARTICLE = "\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n%s\n\\end{document}"


@needs_latex
@pytest.mark.parametrize(
    "line",
    [
        "gf IC --mex 5",
        "gf IC --mex 9",
        "gf DP --mex 5",
        "gf DP --mex 4 --form continued-fraction",
        "gf DP --without 25",
        "gf PT --mex 2",
        "gf PT --mex 5",
        "gf SP --mex 14 --step 2 --start 2",
        "gf graphs --mex 20",
        "gf ordered-set-partitions --mex 4",
        "gf motzkin-paths --mex 4",
        "gf carlitz-compositions --mex 3",
        "gf permutations --weight run-length --mex 2",
        "gf overpartitions --mex 20",
        "gf cubic-partitions --statistic maex --moment 1",
        "gf coloured-partitions:3 --mex 1mod5 --moment 2",
        "gf regular-partitions:25 --moment 1",
        "formula permutations --mex 5",
        "formula IC --without 3,0mod4",
        "asymptotics coloured-partitions:3 --moment 1",
        "formula IS --mex 30 --at 100",
        "formula IP --without 1..9",
        "formula PT --mex 2",
        "formula PT --mex 20",
        "recurrence DP --mex 4",
        "recurrence PT --mex 3",
        "asymptotics IC --mex 3 --digits 300",
        "asymptotics DP --mex 7",
        "asymptotics SP --without 1..9",
        "product IC 200",
        "congruences DP 300",
    ],
)
def test_a_long_formula_fits_the_page(output, tmp_path, line):
    assert compiled(ARTICLE % output(f"{line} --format latex"), tmp_path).strip()


@pytest.mark.parametrize(("name", "mex"), [("IC", 4), ("IC", 5), ("motzkin-paths", 3), ("SP", 6)])
def test_the_pieces_of_a_formula_have_its_value(name, mex, monkeypatch):
    """With pieces in plain text, the brackets, signs and slashes between them can be read back."""
    expression = get_structure(name).generating_function(mex).expression
    monkeypatch.setattr(typesetting, "latex", lambda part: f"({part})".replace("_", ""))
    monkeypatch.setattr(typesetting, "latex_width", lambda text: 12 * len(text))
    text = " ".join(typesetting.latex_pieces(expression)).replace(r"\cdot", "*").replace("^", "**")
    text = re.sub(r"\\(big[lr]?)?", "", text).replace("{", "(").replace("}", ")")
    read = parse_expr(text, transformations=(*standard_transformations, implicit_multiplication))
    at = {sympy.Symbol("x"): sympy.Rational(1, 7)}
    assert abs((read.subs(at) / expression.subs(at)).evalf(60) - 1) < 1e-30


@needs_latex
@pytest.mark.parametrize("size", ["", "--size 30x30", "--size 3x20"])
def test_the_largest_drawing_fits_one_page(output, tmp_path, size):
    stairs = ",".join(map(str, range(300)))
    pages = compiled(output(f"draw IS {stairs} {size} --format latex"), tmp_path)
    assert pages.count("\f") == 1


@pytest.mark.parametrize(
    ("line", "formula"),
    [
        ("formula IP --mex 1..4", "a(n) = p(n) - p(n - 10)\n"),
        ("formula IP --mex 1..3 --moment 1", "a(n) = p(n) + p(n - 1) + p(n - 3) - 3*p(n - 6)\n"),
        ("gf IP --mex 1..4", "G(x) = (1 - x^10)*F\n"),
        ("gf IC --mex 1..", "G(x) = (1 - x)/(1 - 2*x)\n"),
        ("gf IC --mex 1,2..", "G(x) = (1 - x)/(1 - 2*x)\n"),
        ("sequence IP 9 --mex 1..4 --format oeis", "a(n) = A000041(n) - A000041(n - 10),"),
    ],
)
def test_like_terms_are_collected(output, line, formula):
    assert formula in output(line)


def test_a_sum_over_dyck_paths_has_the_catalan_series_once(output):
    assert output("gf DP --mex 1..3").splitlines()[2].count("C") == 1


@pytest.mark.parametrize(
    ("options", "name"),
    [
        (
            "--statistic nth:2 --value 5..7,9..,2",
            "Number of partitions of n whose 2nd excludant is 2, between 5 and 7 or at least 9, "
            "where the 2nd excludant is the 2nd smallest positive integer that is not a part.",
        ),
        (
            "--statistic distinct --value 2,3 --without even,1mod5",
            "Number of partitions of n in which no number that is even or congruent to 1 modulo 5 "
            "is a part and whose number of distinct weights is 2 or 3, where the number of "
            "distinct weights is the number of positive integers that are a part.",
        ),
        (
            "--statistic gap:3 --moment 2",
            "Sum of the square of the least 3-gap over all partitions of n, where the least 3-gap "
            "is the least positive integer that is a part fewer than 3 times.",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_a_draft_is_named_in_plain_english(output, options, name):
    assert output(f"sequence IP 20 {options} --format oeis").splitlines()[0] == f"NAME      {name}"
