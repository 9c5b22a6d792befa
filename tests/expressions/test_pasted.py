"""Formulas as the OEIS, LaTeX, a PDF or an algebra system has them are read right or refused."""

# ruff: noqa: RUF001

import warnings
from fractions import Fraction
from math import comb, factorial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat import InputError, QSeries, get_structure, prove
from mexstat.expressions.parsing.functions import FUNCTIONS
from mexstat.qseries.typed import TypedSeries
from mexstat.series.ring import Ring
from tests.expressions.test_typed import (
    ALL,
    DISTINCT,
    DIVISORS,
    EULER,
    OVER,
    ROGERS,
    SQUARES,
    N,
    times,
    with_parts,
)


def powers(exponents):
    """The series of signed exponents: pairs of a power and its coefficient."""
    pairs = list(exponents)
    return [sum(c for e, c in pairs if e == n) for n in range(N + 1)]


def alternating(series):
    return [(-1) ** n * c for n, c in enumerate(series)]


Z = range(-N, N + 1)
CUBE = times(DISTINCT, times(DISTINCT, DISTINCT))
TRIANGLES = powers((k * (k + 1) // 2, 1) for k in range(N))
# Partitions into at most two parts of at most three.
BOX = powers((a + b, 1) for a in range(4) for b in range(a + 1))
PASTED = [
    (
        CUBE,
        [
            "G.f.: Product_{k>0} (1 + x^k)^3. - _A. Name_, Jan 01 2020",
            "%F A000000 G.f.: Product_{k>=1} (1+x^k)^3. - A. Name, Jan 01 2020",
            "O.g.f.: A(x) = (Product_{k>=1} 1+x^k)^3. [From _A. Name_, Feb 02 2009]",
            "Expansion of q^(-1/8) * eta(q^2)^3 / eta(q)^3 in powers of q.",
            "Expansion of q^(-1/8) * (eta(q^2) / eta(q))^3 in powers of q.",
            "Expansion of chi(-x)^(-3) = psi(x)^3 / f(-x^2)^3 in powers of x "
            "where chi(), psi(), f() are Ramanujan theta functions.",
            "Euler transform of period 2 sequence [3, 0, ...].",
            "eta(x^2 + A)^3 / eta(x + A)^3",
            "(eta(x^2 + x*O(x^n)) / eta(x + O(x^50)))^3",
            r"q^{-1/8} \frac{\eta^3(2\tau)}{\eta(\tau)^3}",
            "q^(-1/8) η(2z)³/η(z)³",
            "QPochhammer[-q, q]^3",
            "(QPochhammer[q^2]/QPochhammer[q, q, Infinity])^3",
            "Product[1 + x^k, {k, 1, Infinity}]^3",
            r"Product[1/(1 - x^k), {k, 1, \[Infinity], 2}]^3",
            "mul(1+x^k, k=1..infinity)^3;",
            "(etaq(q,2,50)/etaq(q,1,50))^3",
            "aqprod(-q,q,infinity)^3",
            "Product((1 + x**k)**3, (k, 1, oo))",
            "prod((1+x^k)^3 for k in range(1, 40)) + O(x^40)",
            "prod((1+x^k)^3 for k in (1..40))",
            "product((1+x^k)^3, k, 1, oo)",
            "q_pochhammer(40, -q, q)^3",
            "prod(k=1, 40, 1 + x^k, 1 + O(x^40))^3",
            "prod(k>=1, 1+z^k)^3",
            "G.f: f(x) = prod(k>=1, 1+x^k)^3. [A. Name, Mar 23 2011]",
            r"\sum_{n=0}^{\infty} c_3(n)\, q^n = \frac{f_2^3}{f_1^3} = (-q;q)^3 \qquad (12)",
            "ψ(−q) = (−q; q)³∞ (1.2)",
            "G := mul(1+t^k, k=1..infinity)^3:",
            "q^(-1/8) (eta(2*t)/eta(t))^3",
            "CoefficientList[Series[Product[1 + x^k, {k, 40}]^3, {x, 0, 30}], x]",
            "series(mul(1+x^k, k=1..40)^3, x, 31);",
            "Vec(prod(k=1, 40, 1+x^k)^3)",
            "(−q; q)³∞",
            "(−q; q)3∞",
            "f₂³/f₁³",
            "∏_{n≥1} (1+qⁿ)³",
            "(−𝑞;𝑞)^3",
            r"\frac{(q^2;q^2)^3_\infty}{(q)^3_\infty}",
            r"\begin{equation}\label{a} F(t) = \prod_{n \geq 1} \bigl(1+t^n\bigr)^3.\end{equation}",
            "(s(2)/s(1))^3, where s(k) = (q^k;q^k)",
            "(P(q^2)/P(q))^3, where P(q) = F, F = f1",
            "g(x^2)^3/h(x), where g(t) := Product_{k>=1} 1-t^k and h(x) = g(x)^3",
            r"\frac{f_2^3}{f_1^3}, \quad\text{where } f_k := (q^k;q^k)_\infty",
        ],
    ),
    (
        SQUARES,
        [
            *("phi(q)", r"\varphi(q)", "φ(q)", "f(q, q)", "theta_3(q)", "theta_3(0, x)"),
            *(r"\vartheta_{3}(q)", "θ₃(q)", "EllipticTheta[3, 0, q]", "JacobiTheta4(0, -q)"),
            *("Sum_{n in Z} x^(n^2)", "Sum[q^(n^2), {n, -Infinity, Infinity}]", "theta_3(z)"),
            *("eta(q^2)^5/(eta(q)*eta(q^4))^2", "1 + 2 add(q^(n^2), n=1..infinity)"),
            r"\frac{\varphi^2(q)}{\varphi(q)}",
            "Expansion of theta_3(q) in powers of q.",
        ],
    ),
    (alternating(SQUARES), ["theta_4(q)", r"\varphi(-q)", "EllipticTheta[4, 0, x]"]),
    (
        TRIANGLES,
        ["psi(q)", "f(q, q^3)", "f(1, q)/2", "sum(n>=0, x^C(n+1,2))", "sum{n=0..9, x^(n(n+1)/2)}"],
    ),
    (powers((k * k + k, 2) for k in range(N)), ["theta_2(q)/q^(1/4)"]),
    (powers((k * k, 2) for k in range(1, N, 2)), ["theta_2(q^4)", "EllipticTheta[2, 0, q^4]"]),
    (powers((k * (3 * k + 1) // 2, 1) for k in Z), ["f(x, x^2)"]),
    (EULER, ["f(-q)", "f(-q, -q^2)", "q^(-1/24) eta(q)", "(q;q)∞"]),
    (alternating(EULER), ["f(q)", "QPochhammer[-q]"]),
    (with_parts(ALL[::2], 1, 1), ["chi(q)"]),
    ([0, *times(EULER, EULER)[:N]], [r"q^{11/12}\eta(q)^2"]),
    (
        ROGERS,
        [
            "Sum_{k>=0} x^(k^2) / (Product_{i=1..k} 1-x^i)",
            "sum(n>=0, q^(n^2)/prod(k=1..n, 1-q^k))",
            "Sum[q^(n^2)/QPochhammer[q, q, n], {n, 0, Infinity}]",
            "add(q^(n^2)/aqprod(q,q,n), n=0..infinity)",
            r"\sum_{n \ge 0} {q^{n^2} \over (q)_n}",
            r"\sum_{n=0}^{\infty} \frac{q^{n^2}}{(q;q)_n} + 1/(q;q)_{-1}",
            "Sum_{n=-3..9} q^(n^2)/(q;q)_n",
        ],
    ),
    (with_parts([n for n in ALL if n % 3]), ["P(x^3)/P(x) where P(x) = Product_{k>=1} 1-x^k"]),
    (
        with_parts([n for n in ALL if n % 7 not in (0, 3, 4)]),
        [r"\sum_{n_1\ge n_2\ge 0} \frac{q^{n_1^2+n_2^2}}{(q)_{n_1-n_2}(q)_{n_2}}"],
    ),
    (
        powers((a + b, 1) for a in ALL for b in range(1, a)),
        [
            r"\sum_{m>n>0} q^{m+n}",
            r"\sum_{1\le i<j\le 40} q^{i+j}",
            "Sum_{i>=1, j>i} q^(i+j)",
            "Sum(q**(i+j), (i, 1, j-1), (j, 1, 40))",
            "Sum[q^(i+j), {j, 40}, {i, j-1}]",
        ],
    ),
    (
        DIVISORS,
        [r"\sum_{n\ge1} q^n \sum_{d\mid n} 1", "Sum_{k>=1} g(x^k) where g(x) = Sum_{k>=1} x^k"],
    ),
    (times(SQUARES, SQUARES), ["1 + 4 Sum_{n>=1} Kronecker(-4, n) q^n/(1-q^n)"]),
    (with_parts(ALL), ["exp(Sum_{n>=1} sigma(n)*x^n/n)"]),
    (powers([(1, 1)]), ["Sum_{n>=1} moebius(n) x^n/(1-x^n)"]),
    (DISTINCT, ["exp(Sum_{n>=1} x^n/n * Sum_{d|n} (-1)^(n/d+1) * d)"]),
    (
        BOX,
        [
            *(r"{5 \brack 2}", r"{5 \brack 2}_q", r"\binom{5}{2}_q", "QBinomial[5, 2, q]"),
            *(r"\begin{bmatrix} 5 \\ 2 \end{bmatrix}_{q}", r"\genfrac{[}{]}{0pt}{}{5}{3}"),
            *(r"\left[{5 \atop 2}\right]_q", "[5,2]_q", "qbin(q,2,5)", "q_binomial(5, 2, q)"),
            r"{5 \brack 2} + {5 \brack 6} + {5 \brack -1}",
        ],
    ),
    (with_parts(range(1, 7), 1, 1), [r"\sum_{k=0}^6 q^{\binom{k+1}{2}} \binom{6}{k}_q"]),
    (OVER, [r"\frac12 \cdot \frac{2}{\varphi(-q)}", r"\sqrt[3]{f_2^3/f_1^6}"]),
    ([comb(2 * n, n) for n in range(N + 1)], ["1/Sqrt[1 - 4 x]", "(1-4*x)**Rational(-1, 2)"]),
    ([factorial(n) for n in range(N + 1)], ["E.g.f.: 1/(1-x).", "Expansion of e.g.f. 1/(1-x)"]),
    ([1] * (N + 1), ["E.g.f.: E^x", "E.g.f.: sinh(x) + Cosh[x]", "E.g.f.: A(x) = exp(x)"]),
]


@pytest.mark.parametrize(
    ("text", "meaning"), [(text, meaning) for meaning, texts in PASTED for text in texts]
)
def test_it_is_read_as_meant_and_so_is_its_reading(text, meaning):
    series = QSeries(text)
    assert series.sequence(N) == meaning
    assert series.sequence(N, modulus=12) == [count % 12 for count in meaning]
    assert QSeries(str(series)).sequence(N) == meaning


def test_an_exponential_series_keeps_its_fractions_unless_it_is_called_one():
    values = TypedSeries.read("e^{e^x-1}").values(range(5), Ring())
    bell = [1, 1, 2, 5, 15]
    assert [Fraction(str(v)) for v in values] == [Fraction(bell[n], factorial(n)) for n in range(5)]
    assert QSeries("E.g.f.: e^{e^x-1}").sequence(4) == bell


def test_the_counts_of_an_exponential_series_are_not_called_its_coefficients(run):
    heading = run("sequence 'E.g.f.: exp(x + x^2/2)' 3 --format bfile").out.splitlines()[0]
    assert heading.startswith("# The coefficient of x^n/n! in exp(x + x^2/2),")


def test_a_progression_of_an_exponential_series_takes_its_counts():
    series = QSeries("[2n+1] E.g.f.: 1/(1-x)")
    assert series.sequence(2) == QSeries(str(series)).sequence(2) == [1, 6, 120]


def test_check_reads_the_oeis_prefix_of_an_exponential_series(run):
    assert run("check set-partitions --series 'E.g.f.: exp(exp(x)-1).'").out.startswith("Proved")
    assert run("check permutations --series 'E.g.f.: sum(n=0,inf,n!*x^n)' --to 9").status == 1
    assert run("check IS --series 'E.g.f.: 1/(1-x)' --from 1 --to 9").status == 0


def test_eta_loses_its_factor_only_where_that_alone_gives_a_power_series():
    with pytest.warns(UserWarning, match="without its factor"):
        assert QSeries("eta(q^2)^3/eta(q)^3").sequence(N) == CUBE
    tau = [0, 1, -24, 252, -1472, 4830]
    assert QSeries(r"\eta(q)^{24}").sequence(5) == tau
    assert QSeries("Expansion of eta(q)^24 in powers of q.").sequence(5) == tau
    assert QSeries("eta(q)^24/q").sequence(4) == tau[1:]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("eta(q)^24", "character 1 .*two readings"),
        (r"\eta(q)^2", "integer powers"),
        (r"\eta(q) + 1", "integer powers"),
        ("Expansion of (eta(q)/eta(q^2))^24 in powers of q.", r"multiply it by q\^1"),
        ("Expansion of phi(q^2) in powers of q^2.", "its own variable"),
        ("1/JAC(1,5,infinity)", "character 3 .*JAC is no known function"),
        ("zeta(z)", "zeta is no known function"),
        ("beta(q)", "beta is no known function"),
        ("Sum_{n>=1} tau(n)*x^n", "tau is no known function"),
        ("Sum_{n>=1} sigma(n^999 + 7)*x^n", "can be factored"),
        ("1/cos(x**2)", "cos is no known function"),
        ("(QP[q^4]/QP[q])^5", "QP is no known function"),
        (r"\Theta(q)^2", r"\\Theta is no known"),
        ("G.f.: f(x) = 1 + x*f(x)^2.", "cannot be solved"),
        (r"\sum_{n\ge1} \left(\frac{n}{3}\right) \frac{q^n}{1-q^n}", "Legendre"),
        (r"\sum_{n\ge1} \left(\frac{12}{n}\right) q^{n^2}", "Legendre"),
        ("(q; q)∞\n(−q; q)∞", "may be a denominator"),
        ("(q; q)∞ (2)", "number of an equation"),
        ("Sum_{n>=0} x^n * n%2", "no known operator"),
        (r"\sum_{n\ge0} q^n/[n]!", "q-integer"),
        (r"(1+x)^3 \\ 2021", "cannot be read"),
        (r"\sum_n q^{n^2}", "index and limits"),
        ("Π(1+q^k)", "index and limits"),
        ("Sum_{n>=1} phi(n)*x^n", "phi needs a power"),
        ("Sum_{n>=0} A000041(n)*x^n", "A000041 is no known function"),
        ("Expansion of a(q) * b(q) where a(), b() are cubic AGM theta functions.", "function"),
        (r"\omega(q)", r"\\omega is no known function"),
        ("G.f. = 1 + 3*x + x^2 + ...", "character 24 .*ellipsis"),
        (r"1/((1-q)(1-q^2)\cdots)", "ellipsis"),
        ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^2.", "cannot be solved"),
        ("A(x), where A(x) = 1 + x*A(x)^2", "defined by itself"),
        ("Product[1 - x^k, {k, 1, nmax}]", "nmax is neither"),
        (r"\sum_{n\ne0} q^{n^2}", "only limits"),
        ("Sum_{k odd} x^k", "only limits"),
        (r"\sum_{n} q^{n^2}", "with its limits"),
        ("sum(q^n)", r"write it as sum\(n=0"),
        ("EllipticTheta[3, 1, q]", "z equal to 0"),
        ("QPochhammer[q, q, 1, 2]", "give QPochhammer 1, 2 or 3 arguments"),
        ("Euler transform of period 3 sequence [1, 2, ...].", "period 3 needs that many numbers"),
        ("1 + x + O(x^5)", r"known only up to x\^4"),
        ("q²^3", "add brackets"),
        ("𝑞 + 𝑞² + 1/2𝑞", "character 13 .*above or below"),
    ],
)
def test_a_refusal_names_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        QSeries(text).sequence(9)


@pytest.mark.parametrize("text", ["G.f.: x", "q", r"\omega", "f₁", "G.f.: foo", "x+y: 1"])
def test_a_series_is_never_an_unknown_structure(run, text):
    assert "structure" not in run(f"sequence '{text}' 3").err


@pytest.mark.parametrize(
    "statement",
    [
        r"\[ \sum_{n\ge0} p(5n+4) q^n = 5 \frac{(q^5;q^5)_\infty^5}{(q;q)_\infty^6}. \]",
        r"\begin{align*} p(7n+5) &\equiv 0 \pmod{7}. \tag{1.2} \end{align*}",
        r"$$\overline{p}(4n+3) \equiv 0 \ (\mathrm{mod}\ 8),$$",
        r"\begin{equation}\label{x}\varphi(q) &= \varphi(q^4) \\ &+ 2q\psi(q^8)\end{equation}",
        r"\[ f_1^2 \equiv f_2 \pmod 2 \qquad \text{where } f_k = (q^k;q^k)_\infty \]",
        r"\[ \psi(q) = \frac{f_2^2}{f_1}, \qquad |q|<1 \qquad (2) \]",
        r"\begin{alignat}{2} \psi(q) &= \frac{f_2^2}{f_1} \end{alignat}",
        "theta_3(q)^4 = theta_2(q)^4 + theta_4(q)^4",
        "G(q) H(q) = f5/f1, where G(q) = 1/(q,q^4;q^5) and H(q) = 1/(q^2,q^3;q^5)",
    ],
)
def test_a_displayed_equation_is_proved(statement):
    assert prove(statement).proved


def test_a_fractional_power_must_be_the_same_on_both_sides():
    with pytest.warns(UserWarning, match=r"divided by q\^\(1/8\)"):
        assert prove("eta(q)^3 = q^(1/8) sum(n>=0, (-1)^n (2n+1) q^(n(n+1)/2))").proved
    with pytest.raises(InputError, match="1/12 modulo 1 on the left, but 1/24"):
        prove("eta(q)^2 = eta(q) f1")


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("F(q^2) = F, where F = gf(partitions)", "takes no argument"),
        ("M(q) - M(-q) = 0, where M(q) = gf(partitions --mex odd)", "takes no argument"),
        ("F(-q) = q sqrt(1+4q), where F = sqrt(q^2-4q^3)", "may change its sign"),
        ("F(-q) = q sqrt(1+4q), where F(q) = sqrt(q^2-4q^3)", "may change its sign"),
    ],
)
def test_an_argument_that_the_formula_would_lose_is_refused(statement, words):
    with pytest.raises(InputError, match=words):
        prove(statement)
    assert prove("F(-q) = sqrt(1+4q), where F(q) = sqrt(1-4q)").proved


def test_a_series_with_an_o_term_is_never_proved():
    assert not prove("1/(1-q) + O(q^30)", "1/(1-q) + O(q^30)", to=9).proved
    verdict = prove("f1 = 1 - q - q^2 + q^5 + O(q^7)")
    assert (verdict.status, verdict.sizes) == ("observed", range(7))


REQUESTS = [
    ("partitions", {"mex": 3}),
    ("partitions", {"mex": 9}),
    ("partitions", {"moment": 1, "mex": "odd"}),
    ("partitions", {"moment": 1, "statistic": "maex"}),
    ("overpartitions", {"moment": 1}),
    ("distinct-partitions", {"mex": 2}),
    ("compositions", {"mex": 3}),
    ("dyck-paths", {"mex": 3}),
    ("motzkin-paths", {"mex": 2}),
    ("set-partitions", {"mex": 6}),
    ("set-partitions", {"absent": "odd"}),
    ("permutations", {"mex": 3}),
]


@pytest.mark.parametrize("system", ["pari", "sage", "maple", "mathematica", "sympy"])
@pytest.mark.parametrize(("name", "keywords"), REQUESTS)
def test_what_gf_prints_for_a_system_is_read_back(name, keywords, system):
    structure = get_structure(name)
    found = structure.generating_function(**keywords)
    series = TypedSeries.read(found.format(system))
    last = 19 if system == "sage" else 45  # Sage's series have 20 terms.
    values = series.values(range(last + 1), Ring(), found.exponential)
    assert list(values) == structure.sequence(last, **keywords)


WORDS = [
    *"qqxzn()()[]{},,^_+-/=|<>120 ",
    *(f"{name}(" for name in FUNCTIONS),
    *("Sum[", "sum(", "Sum_{", "..", ">=", " for n in range(", " where g(n) = ", "g(", "inf"),
    *("G.f.: ", "E.g.f.: ", r"\eta(", "^(1/2)", "O(", "²", "₂", r"\brack", "q)", "q,", "@", "§"),
]


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(WORDS), max_size=10).map("".join), st.integers(0, 2))
def test_any_text_gives_a_series_or_one_sentence(text, closing):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        try:
            assert len(QSeries(text + ")" * closing).sequence(5)) == 6
        except InputError as error:
            assert "\n" not in str(error)  # noqa: PT017
