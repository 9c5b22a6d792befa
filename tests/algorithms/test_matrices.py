"""The matrix algorithms beside the integer algorithms, at sizes with several blocks and primes."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from threadpoolctl import threadpool_info, threadpool_limits

from mexstat import get_structure
from mexstat.algorithms.by_primes import limb_count
from mexstat.algorithms.matrices import MatrixAlgorithm
from mexstat.model.condition import Condition
from mexstat.model.ladder import Ladder
from mexstat.series.fields import LimbField
from mexstat.series.ring import Ring
from tests.request_makers import columns_of, count_request, mex_request
from tests.strategies import conditions

SIZES = {"DP": 125, "IC": 420, "PT": 170, "DP:ascent": 150, "ordered-set-partitions": 150}


def both(name):
    definition = get_structure(*name.split(":"))._definition
    (matrices,) = (
        algorithm for algorithm in definition.algorithms if isinstance(algorithm, MatrixAlgorithm)
    )
    construction = definition.effective_construction
    # The integer sweep of trees takes each size on its own.
    first = SIZES[name] - 5 if construction.name == "tree" else 0
    return construction, range(first, SIZES[name] + 1), matrices, construction.algorithms()[0]


@pytest.mark.parametrize("name", SIZES)
def test_tables_are_those_of_the_integer_sweep(name):
    shape, sizes, matrices, integers = both(name)
    for ladder in (Ladder(2, 3), Ladder(3, 2), Ladder()):
        exact = columns_of(mex_request(shape, sizes, ladder), integers)
        assert columns_of(mex_request(shape, sizes, ladder), matrices) == exact
    for modulus in (6, 1009, 2**31 - 1, 2**61 - 1, 2**64 - 59, 10**18):
        residues = columns_of(mex_request(shape, sizes, Ladder(), ring=Ring(modulus)), matrices)
        reduced = [[count % modulus for count in column] for column in exact]
        assert [*residues, *[[0] * len(sizes)] * (len(exact) - len(residues))] == reduced


@pytest.mark.parametrize("name", SIZES)
@pytest.mark.parametrize("condition", [Condition(range(1, 12), (12,)), Condition((2, 9), (1, 60))])
def test_columns_are_those_of_the_integer_sweep(name, condition):
    shape, sizes, matrices, integers = both(name)
    request = count_request(shape, sizes, condition)
    assert columns_of(request, matrices) == columns_of(request, integers)


@pytest.mark.parametrize("name", SIZES)
@given(condition=conditions(largest=14), size=st.integers(20, 40))
def test_any_weights_give_the_counts_of_the_integer_sweep(name, condition, size):
    shape, _, matrices, integers = both(name)
    request = count_request(shape, range(size + 1), Condition(*condition))
    assert columns_of(request, matrices) == columns_of(request, integers)


@given(modulus=st.integers(2**24, 2**130), signs=st.tuples(*[st.sampled_from([-1, 1])] * 8))
def test_the_largest_sums_are_reduced_exactly(modulus, signs):
    field = LimbField(modulus, limb_count(1000, Ring(modulus), divides=False))
    field.require_exact_sum(1002)
    limbs = np.array([[sign * (field.room - 1.0)] for sign in signs[: field.layers]])
    expected = field.integers(limbs)
    assert field.integers(field.reduce(limbs)) == expected
    assert abs(limbs).max() <= field.half


def test_the_callers_threads_are_left_as_they_were():
    with threadpool_limits(2):
        before = threadpool_info()
        shape, sizes, matrices, _ = both("DP")
        columns_of(mex_request(shape, sizes, Ladder()), matrices)
        assert threadpool_info() == before


def test_numpy_loads_only_for_a_large_table():
    code = "import mexstat, sys\nfor n in 30, 200:\n"
    code += "    mexstat.DyckPaths().table(n); print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code]).split() == [b"False", b"True"]
