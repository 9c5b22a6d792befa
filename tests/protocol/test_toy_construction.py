"""A construction that the package has never heard of gets all that it offers."""

import ast
import subprocess
import sys
from collections import Counter
from itertools import product
from pathlib import Path

import pytest
import sympy

import mexstat
from mexstat import Structure, UnsupportedError
from mexstat.algorithms.inclusion_exclusion import InclusionExclusion, signed_terms
from mexstat.expressions.forms import Form
from mexstat.expressions.symbols import x
from mexstat.protocol.construction import Construction
from mexstat.protocol.formulas import FormulasOf, as_lazy
from mexstat.protocol.sampler import Sampler
from mexstat.runtime.cost import Cost

LETTERS = {1, 2, 3}


class Powers(InclusionExclusion):
    name = "powers"

    def avoiding_counts(self, sizes, sets):
        return ([len(LETTERS - set(t)) ** n for n in sizes] for t in sets)

    def term_cost(self, sizes, weights, largest):
        return Cost(1e-6)


class Words(Construction):
    """Words of length n in three letters, each of which weighs its value."""

    name = "words"

    def least_size(self, present):
        return len(present) if set(present[:4]) <= LETTERS else float("inf")

    def bits(self, size):
        return 1.6 * size

    def algorithms(self):
        return [Powers(self)]

    def samplers(self, size, condition):
        def draw(random):
            while not condition.holds(set(word := [1 + random.below(3) for _ in range(size)])):
                pass
            return word

        return Sampler(Cost(), Cost(1e-5), lambda: draw), None

    def formulas(self, condition):
        return WordFormulas(self, condition)


class WordFormulas(FormulasOf):
    def generating_functions(self):
        terms = (sign / (1 - len(LETTERS - set(t)) * x) for sign, t in signed_terms(self.condition))
        return [as_lazy(Form("terms", sum(terms)))]


WORDS = Structure("words", construction=Words(), build=lambda word, random: tuple(word))


def listed(n, mex):
    return [word for word in product(LETTERS, repeat=n) if mexstat.mex(word) == mex]


def test_it_counts():
    table = WORDS.table(6)
    for mex in range(1, 6):
        assert table.column(mex) == [len(listed(n, mex)) for n in range(7)]


def test_it_samples():
    assert Counter(WORDS.sample(3, mex=3, count=200, seed=1)).keys() == set(listed(3, 3))


def test_it_has_a_generating_function():
    series = sympy.series(WORDS.generating_function(mex=3).expression, x, 0, 7).removeO()
    assert [series.coeff(x, n) for n in range(7)] == [len(listed(n, 3)) for n in range(7)]


def test_its_rational_series_gives_asymptotics():
    found = WORDS.asymptotics(mex=3)
    estimate = float(found.constant) * float(found.growth) ** 60
    assert estimate == pytest.approx(WORDS.count(60, mex=3), rel=1e-6)


def test_what_it_does_not_offer_is_refused():
    with pytest.raises(UnsupportedError, match="no closed form"):
        WORDS.formula(mex=3)


def test_no_code_outside_the_constructions_asks_which_it_has():
    def names(kind):
        return {kind.__name__}.union(*map(names, kind.__subclasses__()))

    kinds, root = names(Construction) - {"Construction"}, Path(mexstat.__file__).parent
    paths = [p for p in root.rglob("*.py") if not p.is_relative_to(root / "constructions")]
    assert {"TreeOf", "Levels"} <= kinds
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text())):
            is_test = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "isinstance"
            if is_test or isinstance(node, ast.MatchClass):
                assert not kinds & {n.id for n in ast.walk(node) if isinstance(n, ast.Name)}, path


def test_counting_loads_no_heavy_library():
    code = (
        "import sys, mexstat.cli; mexstat.DyckPaths().table(9); "
        "print(sorted({'sympy', 'numpy', 'matplotlib', 'rich'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
