"""Random expression trees, printed with the fewest brackets, are read as the tree or refused.

The trees are evaluated here in plain fractions, with none of the library's code.
"""

import random
from fractions import Fraction
from math import prod

import pytest

from mexstat import InputError
from mexstat.qseries.typed import TypedSeries
from mexstat.series.ring import Ring
from tests.systems import gp, needs_gp

N = 10
# How tightly each printed form binds. A sum sign runs on to the right, and so binds loosely.
SUM, OPEN, SIGNED, TERM, POWER, ATOM = range(6)


def times(left, right):
    return [sum(left[k] * right[n - k] for k in range(n + 1)) for n in range(N)]


def monomial(power, value=1):
    return [Fraction(value * (n == power)) for n in range(N)]


def inverse(series):
    found = [1 / series[0]]
    for n in range(1, N):
        found.append(-sum(series[k] * found[n - k] for k in range(1, n + 1)) / series[0])
    return found


def number(tree, at):
    match tree:
        case int():
            return tree
        case str():
            return at[tree]
        case ("neg", one):
            return -number(one, at)
        case (sign, left, right):
            left, right = number(left, at), number(right, at)
            return {"+": left + right, "*": left * right}[sign] if sign != "^" else left**right


def value(tree, at):
    match tree:
        case "q":
            return monomial(1)
        case int() | str():
            return monomial(0, number(tree, at))
        case ("neg", one):
            return [-c for c in value(one, at)]
        case ("^", base, exponent):
            base, exponent, found = value(base, at), number(exponent, at), monomial(0)
            for _ in range(abs(exponent)):
                found = times(found, base)
            return found if exponent >= 0 else inverse(found)
        case ("sum" | "prod" as kind, index, last, term):
            found = monomial(0, kind == "prod")
            for one in (value(term, {**at, index: i}) for i in range(1, last + 1)):
                found = (
                    times(found, one) if kind == "prod" else map(sum, zip(found, one, strict=True))
                )
                found = list(found)
            return found
        case (sign, left, right):
            left, right = value(left, at), value(right, at)
            if sign in "*/":
                return times(left, right if sign == "*" else inverse(right))
            return [a + b if sign == "+" else a - b for a, b in zip(left, right, strict=True)]


def exponent_tree(draw, indices):
    small = draw.choice([1, 2, 3, *indices])
    shapes = [small, small, ("+", small, 1), ("*", 2, draw.choice([2, *indices])), ("^", small, 2)]
    return draw.choice(shapes)


def series_tree(draw, depth, indices):
    """A series. Each leaf has the constant term 1, so that most trees can be divided by."""
    kind = draw.choice("++-***//^^nspp") if depth else "leaf"
    if kind == "leaf":
        power = ("^", "q", exponent_tree(draw, indices[-1:] * 4))
        return draw.choice([("+", 1, power), ("-", 1, power), ("+", 1, ("*", 2, power)), 2])
    if kind in "sp" and len(indices) < 2:
        index = "nm"[len(indices)]
        term = series_tree(draw, depth - 1, [*indices, index])
        return "sum" if kind == "s" else "prod", index, draw.choice([2, 3]), term
    one = series_tree(draw, depth - 1, indices)
    if kind == "^":
        exponent = draw.choice([2, ("^", 2, 2), ("^", 1, 2), ("^", 2, ("^", 1, 3)), *indices])
        return "^", one, draw.choice([exponent, ("neg", exponent)])
    if kind in "nsp":
        return "neg", one
    return kind, one, series_tree(draw, depth - 1, indices)


def has(tree, index):
    if isinstance(tree, tuple) and tree[0] in ("sum", "prod"):
        return tree[1] != index and has(tree[3], index)
    return tree == index or (isinstance(tree, tuple) and any(has(part, index) for part in tree[1:]))


def last_factor(tree):
    is_joined = isinstance(tree, tuple) and tree[0] in ("*", "/", "neg")
    return last_factor(tree[-1]) if is_joined else tree


def printed(tree, dialect):
    """The text of a tree, and how tightly it binds."""

    def within(part, level):
        text, own = printed(part, dialect)
        return text if own >= level else f"({text})"

    def bare(part):
        return printed(part, dialect)[0]

    match tree:
        case int() | str():
            return str(tree), ATOM
        case ("neg", one):
            text, level = printed(one, dialect)
            return (f"-{text}", min(level, SIGNED)) if level >= TERM else (f"-({text})", SIGNED)
        case ("^", base, exponent) if dialect == "latex":
            return f"{within(base, ATOM)}^{{{bare(exponent)}}}", POWER
        case ("^", base, exponent):
            is_negative = isinstance(exponent, tuple) and exponent[0] == "neg"
            text = "-" + within(exponent[1], POWER) if is_negative else within(exponent, POWER)
            return within(base, ATOM) + ("**" if dialect == "python" else "^") + text, POWER
        case ("sum" | "prod" as kind, index, last, term) if dialect in ("pari", "python"):
            return f"{kind}({index}=1, {last}, {bare(term)})", ATOM
        case ("sum" | "prod" as kind, index, last, term):
            sign = {"sum": "Sum", "prod": "Product"}[kind] + f"_{{{index}=1..{last}}}"
            sign = rf"\{kind}_{{{index}=1}}^{{{last}}}" if dialect == "latex" else sign
            # By the manual, the sign covers its term up to the last factor that has the index.
            return f"{sign} {within(term, TERM if has(last_factor(term), index) else POWER)}", OPEN
        case ("+" | "-" as sign, left, right):
            text = within(right, OPEN)
            return f"{bare(left)} {sign} {f'({text})' if text[0] == '-' else text}", SUM
        case ("/", left, right) if dialect == "latex":
            return rf"\frac{{{bare(left)}}}{{{bare(right)}}}", POWER
        case (sign, left, right):
            joint = r" \cdot " if dialect == "latex" else sign
            (first, level), (second, other) = printed(left, dialect), printed(right, dialect)
            is_sign = [isinstance(part, tuple) and part[0] in ("sum", "prod") for part in tree[1:]]
            # What follows a sum sign stands outside it, unless it has the index.
            if level == SUM or (level == OPEN and not (is_sign[0] and has(left[3], left[1]))):
                first, level = f"({first})", TERM
            if other < POWER and not is_sign[1]:
                second, other = f"({second})", TERM
            return first + joint + second, min(level, other, TERM)


def cases(count):
    """Trees with their coefficients, from a fixed seed."""
    draw, found = random.Random(2605), []
    while len(found) < count:
        tree = series_tree(draw, draw.choice([2, 3, 3]), [])
        try:
            found.append((tree, value(tree, {})))
        except ZeroDivisionError:  # It is no power series.
            continue
    return found


CASES = cases(150)


@pytest.mark.parametrize(
    ("dialect", "signs"),
    [
        ("pari", ["prod(", "^-2^2"]),
        ("python", ["**-2**2"]),
        ("oeis", ["*Product_", "/Product_", "^-"]),
        ("latex", [r"\cdot \prod", "^{-", r"\frac"]),
    ],
)
def test_a_tree_with_the_fewest_brackets_is_read_as_the_tree(dialect, signs):
    texts = [printed(tree, dialect)[0] for tree, _ in CASES]
    assert all(any(sign in text for text in texts) for sign in signs)
    for text, (_, expected) in zip(texts, CASES, strict=True):
        series = TypedSeries.read(text)
        assert coefficients(series) == expected, text
        if dialect == "oeis":
            assert coefficients(TypedSeries.read(series.text)) == expected, text
            assert coefficients(TypedSeries.read(series.reading)) == expected, text


def coefficients(series):
    return [Fraction(str(one)) for one in series.values(range(N), Ring())]


@needs_gp
def test_pari_reads_the_trees_alike():
    lines = (f"print(Vecrev(truncate({printed(t, 'pari')[0]} + O(q^{N})), {N}))" for t, _ in CASES)
    for line, (_, expected) in zip(gp("\n".join(lines)), CASES, strict=True):
        assert list(map(Fraction, line.strip("[]").split(","))) == expected


def polynomial(*factors):
    """The product of the factors 1 + c q^n, given as pairs (c, n)."""
    found = monomial(0)
    for c, n in factors:
        found = times(found, [a + b for a, b in zip(monomial(0), monomial(n, c), strict=True)])
    return found


THREE = [(1, 1), (1, 2), (1, 3)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\prod_{n=1}^{3}(1+q^n)\cdot\prod_{m=1}^{2}(1+q^m)", polynomial(*THREE, *THREE[:2])),
        (r"\prod_{n=1}^{3}(1+q^n)*(1-q)", polynomial(*THREE, (-1, 1))),
        (r"\prod_{n=1}^{3}(1+q^n)/(1+q)", polynomial(*THREE[1:])),
        (r"\prod_{n=1}^{2}(1-q)(1+q^n)", polynomial((-1, 1), (-1, 1), *THREE[:2])),
        ("(1-q)^-2^2", [prod(range(n + 1, n + 4)) // 6 for n in range(N)]),
        ("f_1(q^2)", polynomial(*((-1, 2 * n) for n in range(1, N)))),
        (r"f_2\left(q^2\right)^2", polynomial((-1, 4), (-1, 4), (-1, 8), (-1, 8))),
        ("f1^2(-q)", polynomial(*2 * [(-((-1) ** n), n) for n in range(1, N)])),
        ("F(q^3) F, F = 1+q", polynomial((1, 3), (1, 1))),
        ("f_1((-q)^3)", polynomial((1, 3), (-1, 6), (1, 9))),
        ("f_1{(q^4)}", polynomial((-1, 4), (-1, 8))),
        ("f1(q^4)(q^9)", monomial(9)),
        ("1+-q^2^2", polynomial((-1, 4))),
        ("f9(1+q)", polynomial((1, 1), (-1, 9))),
    ],
)
def test_what_was_misread_has_its_value(text, expected):
    assert coefficients(TypedSeries.read(text)) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(−q; q)2", "exponent or a subscript"),  # noqa: RUF001
        ("(1+q) 2", "exponent or a subscript"),
        ("(q;q)_∞ 2", "exponent or a subscript"),
        ("sum(n=0,3,q^n/(1+q) * (q;q)n)", "exponent or a subscript"),
        ("prod(n=1,3,1+qn)", "exponent or a subscript"),
        ("sum(n=0,3,(-1)n q^n)", "exponent or a subscript"),
        ("sum(n=0,3,q^((n+1)2))", "exponent or a subscript"),
        ("sum(n=0,3,3^2n q^n)", "belong to the exponent"),
        (r"\sum_{n=0}^3 \sum_{k=0}^2n q^k", "part of the upper limit"),
        (r"\sum_{n=0}^3 \sum_{k=0}^n-1 q^k", "part of the upper limit"),
        (r"\prod_{n=1}^3 (1+q)*(1-q)", "inside the product"),
        ("(1+q)²^3", "add brackets"),
        ("prod(n=1,3,1/(1 - q n))", "exponent or a subscript"),
        ("f_1[q^2]", "factor or the argument"),
        ("f1(q/(1-q))", "factor or the argument"),
        ("F(1), F = 1+q", "factor or the argument"),
        ("f1 (q^2)", "factor or the argument"),
        ("F(q/(1-q)), F = 1+q", "factor or the argument"),
        ("sum(n=0,3,[n/2]*2*q^n)", "could mean rounding"),
        ("sum(n=0,3,(2)_n q^n)", "rising factorial"),
        (r"2\frac{1}{2}", "two numbers"),
    ],
)
def test_what_has_two_readings_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        TypedSeries.read(text)


def test_the_reading_shows_what_a_product_covers(run):
    series = r"\prod_{n=1}^{2}(1-q^n)^2\cdot\frac{1}{(q;q)_\infty}"
    outcome = run(f"check coloured-partitions:2 --without 1,2 --series '{series}'")
    assert outcome.status == 1
    assert "Read as (Product_{n=1..2} (1 - q^n)^2)/" in outcome.out
    shown = run(r"count '\prod_{n=1}^{2}(1+q^n)(1-q^{2n}) + q' 1").err
    assert "(Product_{n=1..2} ((1 + q^n)*(1 - q^(2*n)))) + q" in shown
