"""`prove` proves theorems as they are printed, and nothing that is false."""

import itertools
import json
import pickle
import random
from inspect import signature

import pytest
from flint import fmpz_mat, nmod_mat

import mexstat
from mexstat import InputError, QSeries, get_structure, prove
from mexstat.proofs import valence
from mexstat.proofs.results import ModularTerm
from mexstat.qseries import summations
from mexstat.qseries.products import EulerProduct
from mexstat.series.ring import Ring
from tests.systems import compiled, gp, needs_gp, needs_latex

RR = "(q,q^4;q^5)/(q^2,q^3;q^5)"
MODULAR = [
    "f1^2 = f2 f8^5/(f4^2 f16^2) - 2 q f2 f16^2/f8",
    f"f1/(q f25) = 1/(q R(q^5)) - 1 - q R(q^5), where R = {RR}",
    f"f25/f1 = 1/(1/R(q^5) - q - q^2 R(q^5)), where R = {RR}",
    "[5n+4] 1/f1 = 5 f5^5/f1^6",
    "[7n+5] 1/f1 = 7 f7^3/f1^4 + 49 q f7^7/f1^8",
    "[5n] f1 = f5 (q^2,q^3;q^5)/(q,q^4;q^5)",
    "[3n+2] f2/f1^2 = 4 f2^2 f6^3/f1^6",
    "[5n+9] 1/f1 = (5 f5^5/f1^6 - 5)/q",
    "[13n+6] 1/f1 ≡ 11 f1^11 (mod 13)",
    "[25n+24] 1/f1 = 0 mod 5^2",
    "f1^3 = f3 mod 3",
    "[4n+1] gf(partitions --moment 1 --mex odd) = 0 mod 8",
    "(-q;q)^3 = Sum_{n>=0} q^(n(n+1)/2) mod 2",
    "(Sum_{n>=0} (-1)^n q^(3n(n+1)/2))/f1 = Sum_{n in Z} q^(n(3n+2)) mod 2",
    "sum(n=-inf, inf, q^(n^2))^2 = sum(n=-inf, inf, q^(2n^2))^2 + 4q sum(n=0, inf, q^(2n(n+1)))^2",
]
ALGEBRAIC = [
    "gf(partitions --mex odd) = gf(partitions --where crank=0..)",
    "gf(partitions --mex even) = gf(partitions --where crank=1..) + q",
    "gf(partitions --start 3 --step 3 --mex 3mod6) = gf(partitions --where rank=-1..)",
    "gf(partitions --step 2 --mex 1mod4) = gf(partitions --where pieces=even)",
    "gf(partitions --with 3 --start 4 --mex even) = gf(partitions --where crank=3..)",
    "gf(DP --mex 1) = 2/(1 + 2x + sqrt(1 - 4x))",
    "gf(SP --mex 3) = exp(exp(x) - 1 - x^3/6) prod(i=1, 2, 1 - exp(-x^i/i!))",
    "gf(PT --mex 1) = 3/2 - sqrt((1 - 3x)/(1 + x))/2",
    "gf(ordered-set-partitions --mex 1) = exp(-x)/((2 + x) exp(-x) - 1)",
    "gf('labelled: P = Set(Piece(Cyc(Z)))' --mex 1) = exp(-x)/(1 - x)",
    "[2n] 1/(1 - q - q^2) = (1 - q)/(1 - 3q + q^2)",
    "Sum_{n>=0} q^(n^2)/(q;q)_n^2 = 1/f1",
    "1 + Sum_{n>=1} q^(n^2 + n)/(q;q)_n = 1/(q^2,q^3;q^5)",
    "Sum_{n>=0} (-q;q^2)_n q^(n^2)/(q^2;q^2)_n = 1/(q,q^4,q^7;q^8)",
    "Sum_{n in Z} (6n + 1) q^(n(3n + 1)/2) = f1^5/f2^2",
    "Sum_{n in Z} (-1)^n (3n + 1) q^(n(3n + 2)) = f2^5/f1^2",
]


@pytest.mark.parametrize("statement", MODULAR + ALGEBRAIC)
def test_a_theorem_is_proved(statement):
    verdict = prove(statement, to=60)
    assert (verdict.status, verdict.notes) == ("proved", ())
    assert json.loads(pickle.loads(pickle.dumps(verdict)).format("json"))["certificate"]["rule"]


@pytest.mark.parametrize(
    "statement",
    [
        "f1^2 = f2 f8^5 f600/(f4^2 f16^2) - 2 q f2 f16^2/f8",
        "f1^2 = f2 f8^5/(f4^2 f16^2) - 2 q f2 f16^2/f8 + q^900",
        "f1^2 = f2 f8^5/(f4^2 f16^2) - 2 q f2 (q^16;q^16)_60^2/f8",
        "[5n+4] 1/f1 = 5 f5^5 (q^700;q^2100)/f1^6",
        "[5n+4] 1/(q;q)_4000 = 0 mod 5",
        "[5n+4] f3001/f1 = 0 mod 5",
        "f1^3 = f3 + q^800/2 mod 3",
        "f1^2 = f2 + 2 q^700 mod 4",
        "sqrt(1 - 4x + x^900) = sqrt(1 - 4x)",
        "exp(x + x^900) = exp(x)",
        "Sum_{n>=0} q^(n^2)/(q;q)_n = (1 - q^901)/(q,q^4;q^5)",
    ],
)
def test_a_near_miss_is_not_proved(statement):
    assert not prove(statement, to=1).proved


def test_a_far_difference_is_found_and_a_long_proof_is_priced():
    assert prove("f2/f1 = (-q;q) + q^900").difference.n == 900
    (note,) = prove("[14641n+14031] 1/f1 = 0 mod 14641", to=0).notes
    assert "--force" in note


def coefficients(term, length):
    outer = EulerProduct(term.outer).coefficients(length, Ring(), {term.shift: 1})
    inner = EulerProduct(term.inner).coefficients(length * term.step, Ring(), {0: 1})
    ring = Ring()
    product = ring.poly(outer).mul_low(ring.poly(inner[term.residue :: term.step]), length)
    return ring.coefficients(product, length)


@pytest.mark.parametrize(("period", "modulus"), [*itertools.product([4, 5, 6, 7, 8], [0, 2, 3])])
def test_no_combination_vanishes_up_to_the_bound_and_fails_beyond(period, modulus):
    draw, by_class = random.Random(period), {}
    for _ in range(1500):
        half = [draw.randint(-2, 2) for _ in range(period // 2 + 1)]
        product = EulerProduct.from_periodic_exponents(
            [half[min(n, period - n)] for n in range(1, period + 1)]
        )
        step = draw.choice([1, 1, 2])
        exponents = product.canonical.exponents
        outer, inner = (exponents, {}) if step == 1 else ({}, exponents)
        term = ModularTerm(1, 0, outer, inner, step, draw.randrange(step))
        shift, offset = divmod(valence._offset(term), 1)
        weight = valence._weight(term) % 1 if modulus else valence._weight(term)
        if abs(shift) < 3 and exponents:
            by_class.setdefault((offset, weight), {})[str(term)] = term._replace(shift=3 - shift)
    dependent = 0
    for found in sorted(by_class.values(), key=len)[-4:]:
        terms = list(found.values())[:25]
        length = max(valence._plan_check(terms, modulus).last + 1, 1)
        rows = [coefficients(term, 2 * length + 40) for term in terms]
        matrix = (lambda part: nmod_mat(fmpz_mat(part), modulus)) if modulus else fmpz_mat
        assert matrix([row[:length] for row in rows]).rank() == matrix(rows).rank()
        dependent += matrix(rows).rank() < len(rows)
    assert dependent or period in (5, 7, 8)


@pytest.mark.parametrize("source", summations.TABLE)
def test_each_summation_holds_for_many_parameters(source):
    def text(monomial):
        return f"({monomial.constant})*q^({monomial.shift})"

    identity, checked = summations.TABLE[source], 0
    values = [EulerProduct.monomial(*pair) for pair in ((1, 1), (-1, 1), (1, 3), (-1, 2))]
    count = len(signature(identity).parameters) - 1
    for base, parameters in itertools.product(
        (2, 4), list(itertools.product(values, repeat=count))[:: 5 if count > 2 else 1]
    ):
        q = EulerProduct.monomial(1, base)
        one = identity(q, *parameters)
        tops = "".join(f"*({text(a)};{text(q)})_n" for a in one.tops)
        bottoms = "".join(f"/({text(b)};{text(q)})_n" for b in (q, *one.bottoms))
        left = f"sum(n=0, 30, ({text(one.z)})^n*q^({one.k * base}*n*(n-1)/2){tops}{bottoms})"
        right = "1" + "".join(f"*({text(a)};{text(b)})" for a, b in one.numerator)
        right += "".join(f"/({text(a)};{text(b)})" for a, b in one.denominator)
        assert QSeries(left).sequence(25) == QSeries(right).sequence(25)
        checked += 1
    assert checked > 1


@pytest.mark.parametrize("name", ["DP", "SP", "PT", "IC", "permutations", "motzkin-paths"])
def test_what_gf_prints_is_proved(name):
    mex = 1 if name == "PT" else 3
    fields = json.loads(get_structure(name).generating_function(mex).format("json"))
    explicit = [form for form in fields["forms"] if "y" not in form["expression"]]
    for form in explicit:
        where = "".join(f", where {one}" for one in form["where"][:1]) + "".join(
            f", {one}" for one in form["where"][1:]
        )
        assert prove(f"gf({name} --mex {mex}) = {form['expression']}{where}", to=20).proved
    assert explicit


def test_the_commands_use_the_same_rules(run, output):
    assert [
        run(f"prove '{one}'").status for one in ("f1 = (q;q)", "f1 = f2", "f1^2 = f1^2 + q^9000000")
    ] == [0, 1, 3]
    assert "Proved" in output("product '[5n+4] 1/f1' 100")
    assert "Sturm" in output("check IP --moment 1 --mod 2 --series f2")
    for parity in ("odd", "even"):
        found = get_structure("IP").congruences(200, parity, moment=1).congruences
        assert [one.proved for one in found] == [True] * len(found) != []


@needs_gp
@pytest.mark.parametrize("statement", MODULAR + ALGEBRAIC[:1] + ALGEBRAIC[5:8] + ALGEBRAIC[10:12])
def test_the_script_repeats_the_check(statement):
    script = prove(statement, to=10).format("pari")
    assert gp(script) == ["1"]
    spoilt = script.replace("vanishes(f, ", "vanishes(f + x^-9, ").replace(
        "(f + x^-9, last", "(f, last"
    )
    assert gp(
        spoilt.replace("vanishes(dissect", "vanishes(1 + dissect").replace(
            "(f + O(x^20", "(f + 1 + O(x^20"
        )
    ) == ["0"]


@needs_latex
def test_proofs_compile(tmp_path):
    body = "\n".join(
        prove(one, to=10).format("latex")
        for one in [*MODULAR[:4], *MODULAR[8:12], ALGEBRAIC[0], ALGEBRAIC[13]]
    )
    document = (
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    assert compiled(document, tmp_path).count("Theorem") == 10


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("f1", "0 signs of equality"),
        ("f1 = f1 = f1", "2 signs of equality"),
        ("f1^2 ≡ f2", "needs its modulus"),
        ("f1 = f1 mod 1", "2 or more"),
        ("gf(partitions --mux 1) = 1", "option of gf"),
        ("gf(partitions --mex) = 1", "with a value"),
        ("gf(nothing) = 1", "structure"),
        ("[0n+1] f1 = 0", "step 0"),
    ],
)
def test_refusals(statement, words):
    with pytest.raises(InputError, match=words):
        prove(statement)


@pytest.mark.parametrize(
    "statement",
    [
        "sum(n=0,inf,(-q)^n/(-q;-q)_n) = 1/(-q;-q)",
        "sum(n=0,inf,(-q)^(n^2)/(-q;-q)_n) = 1/(-q,q^4;-q^5)",
        "sum(n=0,inf,q^(n^2)/prod(k=1,n,1-q^k)) = 1/(q,q^4;q^5)",
        "sum(n>=0, q^(n^2) prod(k=1..n, (1+q^(2k-1))/(1-q^(2k)))) = 1/(q,q^4,q^7;q^8)",
    ],
)
def test_a_classical_sum_is_known_at_minus_q_and_with_products(statement):
    assert prove(statement).proved
    assert not prove(statement + " + q^900", to=30).proved


def test_a_product_with_reversed_limits_is_not_taken_for_a_symbol():
    assert not prove("sum(n=0,inf,q^(n+700)/prod(k=1,n-2,1-q^k)) = q^702/f1", to=30).proved


def test_a_certificate_cites_what_it_uses_and_nothing_else():
    def cited(statement):
        return " ".join(prove(statement).certificate.theorems)

    assert not cited("gf(partitions --mex odd) = gf(partitions --where crank=0..)")
    assert cited("sum(n=-inf,inf,q^(n^2)) = phi(q)") == "Jacobi's triple product"
    plain = "gf(overpartitions --weight plain-part --moment 1)"
    assert cited(f"[3n+1] {plain} = 0 mod 3") == "Jacobi's triple product"
    assert "triple product" in str(mexstat.Overpartitions("plain-part").congruences(60, moment=1))
    assert "is 1 modulo 2" in cited("f1^24 = sum(n=0,inf,q^(4n^2+4n)) mod 2")


def test_a_late_difference_of_a_congruence_is_found():
    assert prove("q^600 f1^2 = q^600 f2 mod 4").difference.n == 601
