from decimal import Decimal, localcontext
from fractions import Fraction

import flint
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings

from mexstat import InputError, TooLargeError, UnsupportedError, get_structure
from mexstat.asymptotics.certified import rounded_digits
from mexstat.constructions.levels.formulas import LevelFormulas
from mexstat.engine import asymptotics
from mexstat.series.catalan import DYCK
from tests.strategies import conditions

n = sympy.Symbol("n")


@pytest.fixture
def without_ratios(monkeypatch):
    monkeypatch.setattr(asymptotics, "_sizes_to_check", lambda problem: [])


@pytest.mark.usefixtures("without_ratios")
@pytest.mark.parametrize(
    ("name", "growth", "constant", "exponent"),
    [
        ("IC", "1.75487766624669276005", "0.41149558866264576338", "0"),
        ("PT", "3.48443533176585687519", "0.13013654214517897358", "-1.5"),
    ],
)
def test_known_constants(name, growth, constant, exponent):
    structure = get_structure(name)
    assert structure.asymptotics(2, digits=21).growth == growth
    assert (structure.asymptotics(2).constant, structure.asymptotics(2).exponent) == (
        constant,
        exponent,
    )


@pytest.mark.usefixtures("without_ratios")
def test_many_digits_are_correctly_rounded_whatever_flints_precision(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 7)
    with localcontext(prec=1100) as context:
        golden = (1 + Decimal(5).sqrt()) / 2
        context.prec = 1000
        assert get_structure("IC").asymptotics(1, digits=1000).growth == str(+golden)
    assert get_structure("PT").asymptotics(1, digits=5).growth == "3.0000"
    assert flint.ctx.prec == 7


def test_a_tie_ends_the_search_for_digits():
    assert rounded_digits(lambda: [flint.arb(3) / 20, flint.arb(10) ** -40], 1) == ["0.2", "1e-40"]


@pytest.mark.usefixtures("without_ratios")
def test_limits_for_dyck_paths():
    limits = [get_structure("DP").asymptotics(mex).limit for mex in range(1, 12)]
    assert limits[:3] == [Fraction(4, 9), Fraction(57, 484), Fraction(1829439, 36240400)]
    assert round(float(sum(limits)), 4) == 0.6955


@pytest.mark.parametrize(
    ("name", "size", "tolerance"),
    [
        ("IC", 4000, 1e-3),
        ("PT", 4000, 0.05),
        ("DP", 3000, 0.05),
        ("IS", 3000, 0.02),
        ("IP", 10**8, 0.01),
    ],
)
@given(condition=conditions(largest=4))
@settings(max_examples=6)
def test_the_leading_term_is_close_to_a_large_count(name, size, tolerance, condition):
    structure, options = get_structure(name), {"present": condition[0], "absent": condition[1]}
    count = structure.count(size, **options)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(asymptotics, "_sizes_to_check", lambda problem: [])
        if not count:
            with pytest.raises(UnsupportedError, match="beyond size 0, so there is no asymptotic"):
                structure.asymptotics(**options)
            return
        term = structure.asymptotics(**options).expression
    assert abs(term.subs(n, sympy.Float(size, 30)).evalf(30) / count - 1) < tolerance


@pytest.mark.parametrize("name", ["IP", "IC", "IS", "DP", "SP", "PT"])
def test_the_ratios_approach_1(name):
    ratios = get_structure(name).asymptotics(4).ratios
    errors = [abs(float(ratio) - 1) for _, ratio in ratios]
    assert len(errors) == 3
    assert errors[2] <= min(errors[0], 0.1)


def test_refusals():
    with pytest.raises(InputError, match="no digits"):
        get_structure("IS").asymptotics(2, digits=5)
    with pytest.raises(InputError, match="1 or more"):
        get_structure("IC").asymptotics(2, digits=0)
    for name, mex in (("DP", 60), ("IC", 10**9), ("PT", 10**9)):
        with pytest.raises(TooLargeError):
            get_structure(name).asymptotics(mex)


@pytest.mark.parametrize("name", ["IP", "IS"])
def test_a_mex_whose_counts_are_out_of_reach(name):
    assert get_structure(name).asymptotics(10**17).ratios == ()


def test_the_limits_for_dyck_paths_add_up_to_less_than_one():
    paths = get_structure("DP")

    def share(**options):
        return LevelFormulas(DYCK, paths._problem(options).condition).limit()

    for height in range(1, 40):
        assert share(absent=[height]) == fmpq(4, (height + 2) ** 2)
    # 4/k^2 < 4/(k - 1/2) - 4/(k + 1/2), which telescopes from k = 14 to 8/27.
    assert sum(share(mex=mex) for mex in range(1, 12)) + fmpq(8, 27) < fmpq(992, 1000)
