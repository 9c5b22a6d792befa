"""Typed series are read as meant or refused, and are expanded exactly."""

import json
import pickle
from fractions import Fraction
from math import isqrt

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from mexstat import InputError, QSeries, TooLargeError, get_structure
from mexstat.expressions.expansion import expanded_to
from mexstat.expressions.forms import Form
from mexstat.expressions.printing import code
from mexstat.formats.findings.printers import latex
from mexstat.qseries.typed import TypedSeries
from mexstat.series.ring import Ring
from tests.systems import gp, needs_gp

N = 30


def times(left, right):
    return [sum(left[k] * right[n - k] for k in range(n + 1)) for n in range(N + 1)]


def with_parts(sizes, sign=1, most=N):
    """The product over the sizes of 1 + sign q^size + ..., with at most so many of each."""
    series = [1] + [0] * N
    for size in sizes:
        factor = [sign ** (n // size) * (not n % size and n <= most * size) for n in range(N + 1)]
        series = times(series, factor)
    return series


ALL = range(1, N + 1)
EULER, DISTINCT = with_parts(ALL, -1, 1), with_parts(ALL, 1, 1)
OVER = times(with_parts(ALL), DISTINCT)
ROGERS = with_parts([n for n in ALL if n % 5 in (1, 4)])
SQUARES = [1] + [2 * (isqrt(n) ** 2 == n) for n in ALL]
DIVISORS = [sum(not n % d for d in range(1, n + 1)) for n in range(N + 1)]
MEANINGS = {
    **dict.fromkeys(
        [
            *("f1", "f_1", "f_{1}", "E(q)", "(q;q)", "(x;x)_inf", "(q;q)_∞", r"(q)_\infty"),
            *("(q,q^2;q^2)", "prod(n=1, inf, 1-q^n)", "prod(n=1, 10^6, 1-q**n)", "(q;q)_{99}"),
            "sum(n=-inf, inf, (-1)^n q^(n(3n-1)/2))",
            r"\sum_{n\in\mathbb{Z}}(-1)^nq^{n(3n+1)/2}",
            r"$\displaystyle\prod\limits_{n\geq 1}\left(1-q^{n}\right)$.",
            r"\sum_{n>-\infty}(-1)^n q^{n^2+\binom{n}{2}}",
            "G(x) = F^2/f1, where F = Product_{k>=1} (1 - x^k)",
        ],
        EULER,
    ),
    **dict.fromkeys(
        [
            *("f2/f1^2", "f^{-2}_1 f_2", "f1^-2f2", "E(q^2)/E(q)²", "(-q;q)/(q;q)"),
            r"\frac{(-q;q)_\infty}{(q;q)_\infty}",
            r"\prod_{n=1}^\infty (1+q^n) \prod_{n=1}^{\infty} \frac1{1-q^n}",
            "sum(n=0, inf, (-1;q)_n q^(n(n+1)/2)/(q;q)_n^2) * (q;q)_0 f1/f1",
        ],
        OVER,
    ),
    **dict.fromkeys(
        ["1/(q,q^4;q^5)", r"\sum_{n\ge 0}\frac{q^{n^2}}{(q;q)_n}", "Sum_{k>=0} x^(k^2)/(x;x)_k"],
        ROGERS,
    ),
    **dict.fromkeys(
        [
            *("1/(q;q^2)", "1/E(-q) * f2^4/(f1^2 f4)"),
            "1 + sum(n=1, inf, q^n prod(k=1, n-1, 1+q^k))",
            "sum(n=0, inf, q^n prod(k=1, n-1, 1+q^k))",
        ],
        DISTINCT,
    ),
    **dict.fromkeys([r"\sum^\infty_{n=-\infty} q^{n^2}", "f2^5/(f1^2f4^2)"], SQUARES),
    **dict.fromkeys(["sum(n=1, inf, q^n/(1-q^n))", r"\sum_{m,n\ge1} q^{mn}"], DIVISORS),
    # The identity of Andrews and Gordon for the modulus 7.
    r"\sum_{n_1,n_2\ge0} \frac{q^{(n_1+n_2)^2+n_2^2}}{(q)_{n_1}(q)_{n_2}}": with_parts(
        [n for n in ALL if n % 7 not in (0, 3, 4)]
    ),
    "2q^3 (1-q)": [0, 0, 0, 2, -2] + [0] * (N - 4),
    "(f1 - f1)^0": [1] + [0] * N,
    "sum(n=-inf, inf, (-1)^(abs(n)!) q^abs(n))": [-1, -2] + [2] * (N - 1),
    # The Borweins' cubic theta function.
    r"\sum_{m,n\in\mathbb{Z}} q^{m^2+mn+n^2}": [
        sum(m * m + m * n + n * n == size for m in range(-9, 10) for n in range(-9, 10))
        for size in range(N + 1)
    ],
    "sum(n=5, 2, q^n)": [0] * (N + 1),
}


@pytest.mark.parametrize("text", MEANINGS)
def test_it_is_read_as_meant(text):
    series = QSeries(text)
    assert series.sequence(N) == MEANINGS[text]
    assert series.sequence(N, modulus=12, first=3) == [count % 12 for count in MEANINGS[text][3:]]
    assert QSeries(str(series)).sequence(N) == MEANINGS[text]


def test_a_sum_with_negative_powers_in_its_denominators():
    """Watson's two forms of the mock theta function f(q), which is A000025."""
    lerch = QSeries("2/f1 sum(n=-inf, inf, (-1)^n q^(n(3n+1)/2)/(1+q^n))").sequence(200)
    assert lerch[:10] == [1, 1, -2, 3, -3, 3, -5, 7, -6, 6]
    assert lerch == QSeries("sum(n=0, inf, q^(n^2)/(-q;q)_n^2)").sequence(200)


def test_the_reading_is_said_back():
    assert str(QSeries("f1^2f2")) == "(q;q)_inf^2*(q^2;q^2)_inf"
    assert repr(pickle.loads(pickle.dumps(QSeries("2x(1-x)")))) == "QSeries('2*x*(1 - x)')"


@pytest.mark.parametrize(
    ("text", "character", "words"),
    [
        ("1/2q", 4, "above or below"),
        ("f2/f1f4", 6, "above or below"),
        ("sum(n=0,inf,q^2n)", 16, "exponent or subscript"),
        ("sum(n=0,inf,q^n(n+1)/2)", 16, "exponent or subscript"),
        ("sum(n=0,inf,q^n (q;q)_2n)", 24, "exponent or subscript"),
        (r"\prod_{n=1}^3 (1-q^n) q", 23, "inside the product"),
        (r"\sum_{n\ge0} q^n + q^{2n}", 16, "inside its own sum"),
        ("sum(n=0,3,sum(n=0,3,q^n))", 1, "used twice"),
        ("sum(q=0,3,q)", 1, "no other meaning"),
        ("sum(N=0,3,q^N), N = 3", 1, "no other meaning"),
        ("q^F, F = 1+q", 3, "numbers and indices"),
        ("q2", 1, r"q\^2 or 2q"),
        ("1 000q", 3, "two numbers"),
        ("1+q+x", 5, "one variable"),
        ("1+sin(q)", 3, "sin is no known function"),
        (r"\rho(q)", 1, "rho is no known function"),
        ("1+q+...", 5, "ellipsis"),
        ("1.5q", 2, "decimal point"),
        ("(1+q", 4, "close its brackets"),
        ("q^(1/24) f1", 3, "integer powers"),
        ("2^q", 3, "numbers and indices"),
        ("q^inf", 3, "limit or a subscript"),
        ("1/0", 3, "zero"),
        ("__import__('os')", 1, "cannot be read"),
        ("(" * 21 + "q" + ")" * 21, 21, "20 deep"),
        ("9^9^9", 3, "within 10,000"),
        ("((2+q)^1000)^1000", 14, "within 10"),
        ("q^10000000000", 3, "within 1,000,000,000"),
        ("1" * 1001, 1, "1,000 digits"),
        ("99999!", 1, "1,000 digits"),
    ],
)
def test_a_refusal_points_at_the_character(text, character, words):
    with pytest.raises(InputError, match=rf"character {character}\b.*{words}"):
        QSeries(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "A series is text"),
        (None, "A series is text"),
        ("q+" * 10_000 + "q", "20,000 characters"),
        ("sum(n=0,inf,1)", r"Sum_\{n>=0\} 1; its late terms"),
        ("sum(n=0,inf,q^(n(100-n)))", "provably rise"),
        ("sum(m=0,inf,sum(n=0,inf,q^(m^2-2m n+n^2)))", "provably rise"),
        ("prod(n=1,inf,2+q^n)", "tend to 1"),
        ("sum(n=0,inf,q^n/(1-q^n))", "divides by zero"),
        ("1/(f1-f1)", "denominator that is 0"),
        ("1/(q^2 f1)", r"multiply it by q\^2"),
        ("1+q^50/2", r"q\^50 .* no integer"),
        ("sum(n=0,inf,q^n (n^9)!)", "too much work"),
    ],
)
def test_what_is_no_power_series_is_refused_by_name(text, words):
    with pytest.raises(InputError, match=words):
        QSeries(text).sequence(60)


def test_an_infinite_sum_is_not_cut_where_its_terms_seem_to_end():
    assert QSeries("sum(n=0, inf, q^((n-500)^2))").sequence(N) == SQUARES
    assert QSeries("sum(n=0, inf, q^(n^2 (n-300)^2))").sequence(5) == [2, 0, 0, 0, 0, 0]


def test_too_many_terms_are_refused_with_a_size():
    with pytest.raises(TooLargeError, match="stay within size"):
        QSeries("sum(n=0, inf, q^(n^2)/(q;q)_n)").count(10**9)


PIECES = [
    *"qqxnnkfE0123()(){}^^_;,+-*/! =",
    *("f1", "inf", "(q;q)", "sum(n=0,inf,", "prod(k=1,n,", r"\frac", r"\sum_{n\ge0}", "sqrt("),
    *(r"\prod_{k=1}^", "exp(", "binomial(", "floor(", "F=", "..", "²", "log(", "abs("),
]


def outcome(text):
    try:
        return QSeries(text).sequence(8)
    except InputError as error:
        assert "\n" not in str(error)  # noqa: PT017
        return None


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12))
def test_any_text_gives_a_series_or_an_input_error(text):
    assert outcome(text) is None or len(outcome(text)) == 9


def formulas(indices=""):
    """Texts that follow the grammar, with these indices in use."""
    numbers = st.sampled_from(["0", "1", "2", "3", "-1", *indices, *(f"2{i}+1" for i in indices)])
    powers = st.builds("{}q^({})".format, st.sampled_from(["", "", "-", "2"]), numbers)
    bases = st.sampled_from(["q", "q^2", "-q", "q^3"])
    leaves = st.one_of(
        numbers,
        powers,
        st.sampled_from(["f1", "f2", "f3"]),
        st.builds("({};{})_({})".format, powers, bases, numbers | st.just("inf")),
    )
    return st.recursive(
        leaves,
        lambda parts: (
            st.builds("({}){}({})".format, parts, st.sampled_from("+-*/ "), parts)
            | st.builds("({})^({})".format, parts, numbers)
        ),
        max_leaves=5,
    )


SERIES = st.one_of(
    formulas(),
    st.builds(
        "({}) sum(n={}, q^({}) ({}))".format,
        formulas(),
        st.sampled_from(["0,inf", "1,inf", "-inf,inf", "1,5"]),
        st.sampled_from(["n", "n^2", "n(n+1)/2", "2n^2-n"]),
        formulas("n"),
    ),
    st.builds("prod(n=1, inf, 1 + q^n ({}))".format, formulas("n")),
)


@settings(max_examples=250)
@given(SERIES)
@example("prod(n=1, inf, 1 + q^n (q^(-1)))")
def test_the_shortcuts_agree_with_the_plain_expander_and_the_reading_with_the_text(text):
    try:
        series = TypedSeries.read(text)
    except InputError:
        return  # It is no power series, as it may be: any other error fails the test.
    values, plain = series.values(range(14), Ring()), expanded_to(Form("", series.expression), 14)
    assert plain.precision >= 14
    assert values == [plain[n] for n in range(14)]
    assert TypedSeries.read(series.reading).values(range(14), Ring()) == values
    if all(Fraction(str(value)).denominator == 1 for value in values):
        assert series.values(range(14), Ring(8)) == [value % 8 for value in values]


@pytest.mark.parametrize(
    ("text", "program"),
    [
        (
            "sum(n=0, inf, q^(n(n+1)/2)/(-q;q)_n)",
            "g=sum(n=0, 40, q^(n*(n+1)/2)/prod(k=1, n, 1+q^k, 1+O(q^600)))",
        ),
        (
            "sum(n=1, inf, (n-3) (-q)^n (q;q^2)_n/(1+q^(2n)))",
            "t=1+O(q^600); g=sum(n=1, 600, t*=1-q^(2*n-1); (n-3)*(-q)^n*t/(1+q^(2*n)))",
        ),
        (
            "f2^5 f3/(f1^7 (-q^2;q^7))",
            "t=q+O(q^601); g=eta(t^2)^5*eta(t^3)/eta(t)^7/prod(k=0, 90, 1+t^(2+7*k))",
        ),
    ],
)
@needs_gp
def test_long_expansions_agree_with_pari(text, program):
    theirs = list(map(int, gp(f"{program};\nfor(n=0, 599, print(polcoef(g, n)))")))
    assert QSeries(text).sequence(599) == theirs
    assert QSeries(text).sequence(599, modulus=10**20) == [count % 10**20 for count in theirs]


KINDS = "partitions distinct-partitions odd-partitions overpartitions coloured-partitions:3"
KINDS += " regular-partitions:3 capped-partitions:2 cubic-partitions pod-partitions ped-partitions"
SELECTIONS = [
    {"mex": 3},
    {"mex": 9},
    {"mex": "2,3"},
    {"absent": "even"},
    {"absent": "4.."},
    {"moment": 1},
    {"moment": 2, "mex": "odd"},
    {"moment": 1, "start": 2, "step": 3, "absent": [3]},
    {"moment": 1, "statistic": "gap:2"},
    {"value": 0, "statistic": "maex"},
    {"moment": 1, "statistic": "maex"},
]


@pytest.mark.parametrize("name", KINDS.split())
def test_every_q_series_that_gf_prints_is_read_back(name):
    structure = get_structure(name)
    for keywords in SELECTIONS:
        counts = structure.sequence(40, **keywords)
        for form in json.loads(structure.generating_function(**keywords).format("json"))["forms"]:
            text = ", ".join([form["expression"], *form["where"]])
            assert QSeries(text).sequence(40) == counts, text


@settings(max_examples=40)
@given(
    st.sampled_from(KINDS.split()),
    st.sampled_from([None, "odd", "1mod3", "3.."]),
    st.integers(1, 3),
    st.sampled_from([(1, 1), (2, 2), (1, 2), (3, 1)]),
)
def test_its_latex_is_read_back_too(name, mex, moment, ladder):
    structure, keywords = (
        get_structure(name),
        {"moment": moment, "start": ladder[0], "step": ladder[1]},
    )
    mex = None if ladder == (2, 2) and mex == "odd" else mex
    found = structure.generating_function(mex, **keywords)
    counts = structure.sequence(30, mex, **keywords)
    for form in found.written:
        assert QSeries(latex(form.expression)).sequence(30) == counts
        assert QSeries(code(form.expression)).sequence(30) == counts
