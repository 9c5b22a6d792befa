from collections import Counter
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mexstat import InversionSequences, max_to_mex, mex, mex_to_max
from tests.published import oeis


@pytest.mark.parametrize("n", range(1, 8))
def test_it_is_a_bijection_that_takes_mex_to_n_minus_max(n):
    words = list(product(*map(range, range(1, n + 1))))
    images = [mex_to_max(word) for word in words]
    assert sorted(images) == words
    assert [n - max(image) for image in images] == [mex(word) for word in words]
    assert [max_to_mex(image) for image in images] == words
    by_max = Counter(map(max, images))
    assert [by_max[k] for k in range(n)] == oeis("A056151")[n * (n - 1) // 2 :][:n]


@given(st.lists(st.integers(0, 12), min_size=1, max_size=60))
def test_long_sequences(seeds):
    word = tuple(seed % (i + 1) for i, seed in enumerate(seeds))
    assert InversionSequences().mex(word) == len(word) - max(mex_to_max(word))
    assert max_to_mex(mex_to_max(word)) == mex_to_max(max_to_mex(word)) == word


def test_the_empty_sequence():
    assert mex_to_max(()) == max_to_mex(()) == ()
