"""Nothing false is proved, and the theorems of the literature are."""

import json
import pickle
import random
from functools import cache
from itertools import combinations
from math import gcd

import pytest
from flint import fmpz, fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from mexstat import (
    InputError,
    MultisetOf,
    Overpartitions,
    Partitions,
    QSeries,
    Structure,
    get_structure,
)
from mexstat.engine import proofs
from mexstat.proofs.radu import finite_check
from mexstat.proofs.results import Certificate, Congruence
from mexstat.qseries.typed import TypedSeries
from mexstat.series.ring import Ring
from tests.systems import compiled, needs_latex

LENGTH = 2400


@cache
def euler(d, sign, length):
    """(q^d; q^d) or its reciprocal, from pentagonal numbers or from FLINT's partition numbers."""
    terms = [0] * length
    if sign < 0:
        terms[::d] = [fmpz(n).partitions_p() for n in range(len(terms[::d]))]
    for k in range(-length, length) if sign > 0 else ():
        if (power := d * k * (3 * k - 1) // 2) < length:
            terms[power] = 1 - 2 * (k % 2)
    return fmpz_poly(terms)


def quotient(eta, length=LENGTH):
    series = fmpz_poly([1])
    for d, r in eta.items():
        series = series.mul_low(euler(d, r > 0 or -1, length).pow_trunc(abs(r), length), length)
    return [int(series[n]) for n in range(length)]


@pytest.mark.parametrize(
    ("eta", "step", "residue", "level", "residues", "bound"),
    [
        ({1: -1}, 11, 6, 11, (6,), 4),
        ({1: -1}, 121, 116, 11, (116,), 54),
        ({1: -2, 2: 2}, 25, 7, 10, (7, 22), 17),
        ({1: -2, 2: 1}, 40, 35, 40, (35,), 173),
        ({1: -1, 2: -1}, 3, 2, 6, (2,), 2),
        ({1: -2, 2: 2}, 106, 75, 424, (75,), 2856),
    ],
)
def test_the_numbers_of_the_criterion(eta, step, residue, level, residues, bound):
    check = finite_check(eta, step, residue)
    assert (check.level, check.residues, check.bound) == (level, residues, bound)


def test_the_criterion_is_sound_on_random_quotients():
    """The terms that it checks have the same gcd as all terms, and one fewer would not do."""
    draw, tried, tight = random.Random(22), 0, 0
    for _ in range(150):
        sizes = draw.sample([1, 1, 2, 2, 3, 4, 5, 6, 8], draw.randint(1, 3))
        eta = {d: draw.choice([-6, -4, -3, -2, -1, -1, 1, 2, 3, 5]) for d in sizes}
        terms = quotient(eta)
        for t, m in combinations(range(13), 2):
            check = finite_check(eta, m, t)
            if m * (check.bound + 1) <= LENGTH / 2:
                checked, fewer, every = (
                    gcd(*(term for r in check.residues for term in terms[r::m][: max(count, 0)]))
                    for count in (check.bound + 1, check.bound, LENGTH)
                )
                assert checked == every, (eta, m, t)
                tried, tight = tried + 1, tight + (fewer != every)
    assert tried > 6000
    assert tight > 100


def by_progression(result):
    return {one[:2]: one for one in result.congruences}


@pytest.mark.parametrize(
    ("structure", "size", "keywords", "theorems"),
    [
        (Partitions(), 1000, {}, [(5, 4, 5), (7, 5, 7), (11, 6, 11), (25, 24, 25), (49, 47, 49)]),
        (Partitions(), 3000, {"moment": 1}, [(25, 7, 16)]),
        (Overpartitions("plain-part"), 300, {"moment": 1}, [(3, 1, 3)]),
        (Partitions(), 300, {"mex": "5mod10", "start": 5, "step": 5}, [(5, 4, 5)]),
        (Overpartitions(), 300, {}, [(8, 7, 64)]),
        (Overpartitions(), 300, {"modulus": 32}, [(8, 7, 32)]),
        (get_structure("cubic-partitions"), 100, {}, [(3, 2, 3)]),
        (QSeries("f2/f1^2"), 2000, {}, [(8, 7, 64), (40, 35, 40)]),
        (QSeries("3q^2/((1-q^35) f1)"), 100, {}, [(1, 0, 3), (5, 1, 15), (7, 0, 21)]),
    ],
    ids=str,
)
def test_theorems_are_proved_with_certificates_that_can_be_repeated(
    structure, size, keywords, theorems
):
    result = structure.congruences(size, **keywords)
    written = json.loads(result.format("json"))["congruences"]
    for step, residue, modulus in theorems:
        (one,) = (c for c in written if (c["step"], c["residue"]) == (step, residue))
        assert (one["modulus"], one["proved"]) == (str(modulus), True)
        proof = one["certificate"]
        for check in proof.get("checks", [proof]):
            eta = {int(d): r for d, r in proof["eta"].items()}
            terms = quotient(eta, step * (check["bound"] + 1))
            assert not any(
                t % int(proof["modulus"]) for r in check["residues"] for t in terms[r::step]
            )
    assert pickle.loads(pickle.dumps(result)).format("json") == result.format("json")


def test_a_sum_with_no_normal_form_stays_observed():
    result = Partitions().congruences(200, statistic="spt", moment=1)
    assert by_progression(result)[5, 4].modulus == 5
    assert not any(one.proved for one in result.congruences)
    assert "Observed, not proved" in result.format()


@pytest.mark.parametrize(
    "text",
    [
        "1/f1 + q^2014",
        "(1 + q^2001)/f1",
        "1/(f1 (1 - q^2001))",
        "1/(f1 f701)",
        "1/(q;q)_2001",
        "prod(n=1, 2001, 1/(1-q^n))",
        "sum(n=0, inf, q^(2001 n^2))/f1",
        "sum(n=0, inf, q^(5n + 2001n^3))/f1",
        "(1 + q^2030/35)/f1",
        "(1 + q^3010/2)/f1",
        "(1 + sum(n=1, inf, n/3*q^(3010 n^2)))/f1",
        "1/(f1 (1 - q^2030/35))",
    ],
)
def test_a_congruence_that_fails_late_is_never_proved(text):
    series = QSeries(text)
    assert series.sequence(700) == Partitions().sequence(700)
    assert not any(one.proved for one in series.congruences(60).congruences)


@pytest.mark.parametrize(
    "front",
    ["sum(n=0, inf, (-1)^n q^(7n^2))", "sum(n=0, inf, binomial(n+2, 2) q^(7n(n+1)/2))"],
)
def test_a_series_is_seen_to_have_integer_coefficients_where_its_halves_add_up(front):
    one = by_progression(QSeries(f"({front})/f1").congruences(100, modulus=7))[7, 5]
    assert (one.proved, one.certificate.content) == (True, 1)


@pytest.mark.parametrize("text", ["1/(6-q)", "(11-q-q^2)^-2", "1/(5 + f1)", "q^3 + 1/(1+q+5)"])
def test_a_fraction_is_not_reduced_as_if_it_were_an_integer(text):
    with pytest.raises(InputError, match="no integer"):
        QSeries(text).count(3, modulus=5)


WRONG = """from mexstat import MultisetOf, Structure
wrong = Structure("wrong", construction=MultisetOf(series=lambda x: 1 / (1 - x)))"""


@pytest.mark.parametrize(
    "line", ["check {} --mex 1 --series '(1-q)/f1'", "congruences {} 60", "product {} 40"]
)
def test_a_wrong_definition_is_not_hidden_by_the_prover(refusal, tmp_path, line):
    (tmp_path / "own.py").write_text(WRONG)
    assert "differs from the count at size 2" in refusal(line.format(tmp_path / "own.py:wrong"))


def test_a_proof_that_runs_out_of_time_says_so(run, monkeypatch):
    monkeypatch.setattr(proofs, "_ALGEBRA_SECONDS", 0)
    line = "check partitions --to 20 --series '(1+sum(n=30,400,q^n/(1+n q)))/f1'"
    assert "was stopped after 0 seconds; --force allows" in run(line).out
    assert "was stopped" in run("congruences '(1+sum(n=700,999,q^n/(1+n q)))/f1' 60").err


def test_a_refuted_congruence_is_dropped_with_its_counterexample():
    result = QSeries("1/(f1 f701)").congruences(60)
    assert [(one[:3], size) for one, size in result.refuted] == [((5, 4, 5), 704), ((7, 5, 7), 705)]
    assert not result.congruences
    assert "5n + 4 modulo 5, but that fails at size 704" in result.format()


def test_the_part_of_a_modulus_that_holds_is_kept():
    """The factor f_101^5 is f_505 modulo 5, but spoils the congruence modulo 25."""
    result = QSeries("f101^5/f1").congruences(24 + 25 * 3, max_step=5)
    assert by_progression(result)[5, 4].modulus == 5
    problem = Partitions()._problem({"moment": 1})
    _, (verdict,) = proofs.decide_claims(problem, [Congruence(106, 75, 32, 0)], 0)
    assert verdict.size == 3043
    assert verdict.modulus < 32


def test_a_check_that_is_too_long_leaves_it_observed():
    (one,) = QSeries("f9999991^5/f1").congruences(60).congruences[:1]
    assert (one[:3], one.proved) == ((5, 4, 5), False)


@settings(max_examples=120)
@given(
    st.sampled_from(["1/f1", "f2/f1^2", "1/(f1 f2)", "f1^3", "f1", "f2^2/f1"]),
    st.sampled_from(["1", "2", "3q", "(1+q^{0})", "(2-4q^{0})", "1/(1-q^{0})", "1/(1+2q^{0})"])
    | st.sampled_from(["1", "(-1)^n", "n", "(2n+1)(-1)^n", "binomial(n,2)"]).flatmap(
        lambda front: st.sampled_from(["n^2", "n(n+1)/2", "n(3n-1)/2", "(n-2)^2"]).map(
            lambda power: f"sum(n=0,inf,{front} q^({{0}}({power})))"
        )
    ),
    st.sampled_from([1, 2, 3, 4, 5, 7, 10]),
)
def test_every_verdict_on_a_multiple_agrees_with_its_terms(eta, factor, stride):
    series = QSeries(f"({factor.format(stride)}) * {eta}")
    steps, moduli = (2, 3, 4, 5, 7), (2, 3, 4, 5, 7)
    claims = [Congruence(m, t, u, 0) for m in steps for t in range(m) for u in moduli]
    terms = series.sequence(1500)
    for claim, verdict in zip(
        claims, proofs.decide_claims(series._problem({}), claims, 0)[1], strict=True
    ):
        failing = [n for n in range(claim.residue, 1501, claim.step) if terms[n] % claim.modulus]
        if isinstance(verdict, Certificate):
            assert not failing
        elif verdict:
            assert verdict.size == failing[0]


def test_a_fitted_product_proves_nothing():
    """It has the partitions' pieces as far as anyone looks, and a fit cannot know the rest."""
    late = Structure("late", construction=MultisetOf(lambda weight: 1 + (weight == 5001)))
    assert by_progression(late.congruences(100))[5, 4].proved is False
    assert (late.product(100).eta, late.product(100).proved) == ({1: -1}, False)


@pytest.mark.parametrize(
    ("source", "keywords", "is_proved"),
    [
        (Partitions(), {"moment": 1}, True),
        (Partitions(), {"mex": 3}, True),
        (Partitions(), {"absent": "4.."}, True),
        (Overpartitions("plain-part"), {"moment": 1}, True),
        (QSeries("sum(n=-inf, inf, (-1)^n q^(n(5n+1)/2))/f1"), {}, True),
        (QSeries("sum(n=0, inf, q^(n^2)/(q;q)_n)"), {}, True),
        (QSeries("(1 - q^5000)/f1"), {}, False),
        (Partitions(), {"absent": [5000]}, False),
    ],
    ids=str,
)
def test_a_product_is_proved_where_it_was_derived(source, keywords, is_proved):
    found = source.product(60, **keywords)
    assert found.cycle
    assert found.proved is json.loads(found.format("json"))["proved"] is is_proved
    assert ("Proved" in found.format()) is is_proved


def test_a_derived_product_is_given_where_its_period_is_too_long_to_see():
    structure = get_structure("regular-partitions:50")
    found = json.loads(structure.product(100).format("json"))
    assert (found["period"], found["proved"]) == (None, True)
    assert QSeries(found["derived"]).sequence(300) == QSeries("f50/f1").sequence(300)
    assert not structure.product(100, first=3).proved


SIDES = [
    *("f2^2/f1", "sum(n=0,inf,q^(n(n+1)/2))", "sum(n=1,inf,q^(n(n-1)/2))", "(-q;q) f2"),
    *("sum(n=-inf,inf,q^(2n^2+n))", "(-q,-q^3,q^4;q^4)", "sum(n=0,40,q^(n(n+1)/2))"),
    *("f1", "sum(n=-inf,inf,(-1)^n q^(n(3n+1)/2))", "prod(n=1,inf,1-q^n)", "(q;q)_600", "f1 f900"),
    *("f1^3", "sum(n=0,inf,(-1)^n(2n+1)q^(n(n+1)/2))", "sum(n=-inf,inf,(4n+1)q^(2n^2+n))"),
    *("f1^2/f2", "sum(n=-inf,inf,(-q)^(n^2))", "1+2sum(n=1,inf,(-1)^n q^(n^2))"),
    *("sum(n=-inf,inf,(-1)^n q^((n+30)^2))", "sum(n=-30,inf,(-1)^n q^(n^2))"),
    *(
        "sum(n=0,inf,q^(n^2)/(q;q)_n)",
        "sum(k=0,inf,q^(k k)/(q;q)_k)",
        "sum(n=0,inf,q^(n^2)/(q;q^2)_n)",
    ),
    *("1/(q;q^2)", "(-q;q)", "prod(n=1,inf,1+q^n)", "(-q;q)_900", "(q^2;q^2)_500/(q;q)_1000"),
]


def test_two_series_are_proved_equal_only_if_they_are():
    series = [TypedSeries.read(text) for text in SIDES]
    terms = [one.values(range(1500), Ring(2**61 - 1)) for one in series]
    for one, own in zip(series, terms, strict=True):
        for other, theirs in zip(series, terms, strict=True):
            assert are_equal(one.expression, other.expression) == (own == theirs), (
                one.reading,
                other.reading,
            )


@pytest.mark.parametrize(
    ("request_", "series", "verdict"),
    [
        ("partitions --moment 1", "(-q;q)^2", "Proved"),
        ("partitions --moment 1", r"\frac{f_2^2}{f_1^2}", "Proved"),
        ("overpartitions --weight plain-part --moment 1", "(-q;q)^3", "Proved"),
        ("partitions --without 601..", "1/(q;q)_600", "Proved"),
        ("distinct-partitions", "1/(q;q^2)", "Proved"),
        ("partitions --mex odd", "sum(n=0,inf,(-1)^n q^(n(n+1)/2))/f1", "Proved"),
        ("partitions --moment 1 --from 1", "(-q;q)^2 - 1", "Proved"),
        ("compositions --mex 1", "(1-x)/(1-x-x^2)", "Proved"),
        ("permutations --to 50", "1/(1-x)", "Proved"),
        ("permutations --to 50", "sum(n=0,inf,n! q^n)", "Equal so far"),
        ("set-partitions --mex 1 --to 50", "exp(exp(x)-1-x)", "Proved"),
        ("partitions --where crank=0..", "sum(n=0,inf,(-1)^n q^(n(n+1)/2))/f1", "Proved"),
        ("partitions --moment 1", "(-q;q)^2 + q^700", "Equal so far"),
        ("partitions --moment 1", "(-q;q)_700^2", "Equal so far"),
        ("partitions --moment 1", "sum(n=0,35,q^(n(n+1)/2))/f1", "Equal so far"),
        ("partitions --without 800", "1/f1", "Equal so far"),
        ("partitions --mod 5", "1/f1 + 5q", "Proved"),
        ("partitions --moment 1 --to 700", "(-q;q)^2 + q^700", "Different"),
        ("partitions", "1/f1 + q^40/2", "Different"),
    ],
)
def test_verdicts(run, request_, series, verdict):
    outcome = run(f"check {request_} --series '{series}'")
    assert (outcome.status, outcome.err) == (verdict == "Different", "")
    assert outcome.out.startswith(verdict)
    assert "\nRead as " in outcome.out
    fields = json.loads(run(f"check {request_} --series '{series}' --format json").out)
    assert (fields["ok"], fields["proved"]) == (verdict != "Different", verdict == "Proved")


@pytest.mark.parametrize(
    ("series", "words"),
    [
        ("(-q;q)^2 + q^300", "First at n = 300"),
        ("(-q;q)^2 - 1", "give --from 1"),
        ("q^2 (-q;q)^2", "divided by q^2"),
        ("((-q;q)^2 - 1)/q", "First at n = 0"),
    ],
)
def test_a_difference_is_shown_with_a_hint(run, series, words):
    assert words in run(f"check partitions --moment 1 --series '{series}'").out


def test_equal_terms_of_a_file_are_no_proof(output, tmp_path):
    (file := tmp_path / "counts.txt").write_text("0 1\n1 1\n2 2\n3 3\n4 5\n")
    assert json.loads(output(f"check partitions {file} --format json"))["proved"] is False


@pytest.mark.parametrize("command", ["sequence", "count"])
def test_a_series_stands_for_a_structure(run, output, command):
    typed = run(f"{command} 'f2/f1^2' 30 --mod 1000 --format csv")
    assert typed.out == output(f"{command} overpartitions 30 --mod 1000 --format csv")
    assert typed.err == "mexstat: read as f2/f1^2\n"


@pytest.mark.parametrize("format_name", ["json", "bfile", "latex", "markdown"])
def test_what_it_writes_can_be_checked(run, tmp_path, format_name):
    assert not run(f"sequence 'f2/f1^2' 30 --format {format_name} -o {tmp_path}/out").status
    assert run(f"check overpartitions {tmp_path}/out").out.startswith("Equal: all 31")


def test_a_series_is_looked_up(output, tmp_path):
    (tmp_path / "stripped").write_text("A003114 ,1,1,1,1,2,2,3,3,4,5,6,7,9,10,12,14,17,19,23,26,\n")
    text = "sum(n=0, 99, q^(n^2)/(q;q)_n)"
    assert "A003114" in output(f"identify '{text}' --database {tmp_path}")
    assert QSeries(text).identify(tmp_path).matches[0].number == "A003114"
    with pytest.raises(InputError, match="path of a folder"):
        QSeries(text).identify(5)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("sequence f1 4 --mex 3", "--mex needs a structure"),
        ("congruences f1 99 --jobs 2", "--jobs needs a structure"),
        ("identify f1 --weight part", "--weight needs a structure"),
        ("table f1 4", "use sequence, count"),
        ("sequence -q^2+f1 4", "put it in brackets"),
        ("count 1/2q 4", "character 4"),
        ("check partitions", "exactly one"),
        ("check partitions - --series f1", "exactly one"),
        ("check partitions - --to 5", "leave out --to"),
        ("check partitions --series f1 --from 600", "above the last"),
    ],
)
def test_refusals(refusal, line, words):
    assert words in refusal(line)


@needs_latex
def test_certificates_compile_as_a_paragraph_that_cites_the_criterion(tmp_path):
    results = [
        QSeries("f2/f1^2").congruences(600),
        Partitions().congruences(300, "5mod10", start=5, step=5),
    ]
    body = "\n".join(result.format("latex") for result in results)
    preamble = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    page = " ".join(compiled(preamble + body + r"\end{document}", tmp_path).split())
    assert "criterion (Ramanujan J. 20, 2009)" in page
    assert "N = 5, R = {4}, A = 5, v = 0" in page


def are_equal(one, other, first=0):
    try:
        return bool(proofs.certificate(one, other, first=first))
    except proofs.NoProofError:
        return False
