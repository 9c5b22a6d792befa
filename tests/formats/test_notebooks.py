from math import factorial
from pathlib import Path

import nbformat
import numpy as np
import pytest
import sympy
from nbclient import NotebookClient

import mexstat
from mexstat import Compositions, InversionSequences


class ForeignInteger:
    """Like Sage's: it converts by `__index__`, and is no subclass of int."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


@pytest.mark.parametrize("integer", [np.int8, np.uint64, sympy.Integer, ForeignInteger])
def test_other_libraries_integers(integer):
    one, two, four, six = map(integer, (1, 2, 4, 6))
    structure = Compositions()
    assert structure.count(integer(21), four, start=one, step=one) == 414718
    assert structure.sequence(six, absent=[one, two], first=four) == [1, 1, 2]
    table = structure.table(six, two, first=one)
    assert (table[six, two], table.row(two), table.column(two)[-1]) == (10, {1: 1, 2: 1}, 10)
    assert structure.distribution(six)[four] == 6
    assert structure.mex([one, two, four]) == mexstat.mex([one, two]) == 3
    assert structure.sample(six, four, count=two, seed=one) == structure.sample(
        6, 4, count=2, seed=1
    )
    assert structure.formula(two)(six) == structure.recurrence(two).sequence(six)[6] == 10
    assert (mexstat.to_decimal(six), mexstat.crank([six])) == ("6", 6)
    doubled = mexstat.Structure("s", construction=mexstat.SequenceOf(lambda w: two))
    assert doubled.count(100) == 2 * 3**99


def test_a_dataframe_keeps_exact_integers():
    frame = InversionSequences().table(200, first=1).to_pandas()
    assert (frame.loc[200, 1], frame.loc[3, 2], frame.loc[1, 200]) == (factorial(199), 3, 0)
    assert {type(value) for value in frame.to_numpy().ravel()} == {int}


def test_large_results_are_shortened():
    for result in (InversionSequences().table(300), InversionSequences().distribution(1800)):
        page = result._repr_html_()
        assert len(page) < 20_000
        assert "digits)" in page


def test_the_example_notebook_runs():
    notebook = nbformat.read(Path(__file__).parents[2] / "examples" / "dyck_paths.ipynb", 4)
    NotebookClient(notebook, timeout=120).execute()
    shown = [cell.outputs[-1].data for cell in notebook.cells if cell.cell_type == "code"]
    assert {"image/png", "text/html", "text/latex"} <= {kind for data in shown for kind in data}
    assert "22730662346211475909632" in [data["text/plain"] for data in shown]
    assert max(len(data["text/plain"]) for data in shown) < 12_000
