import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mexstat.algorithms.by_primes import primes_for
from mexstat.series.fields import Field
from mexstat.series.remainders import from_residues


@pytest.mark.parametrize("size", [1, 60, 1000, 20_000])
def test_the_largest_sum_is_exact(size):
    field = Field(primes_for(size, 10**9)[:2])
    row, terms = field.zeros(1, size + 2) + field.half, size + 2
    found = field.reduce(field.matmul(row, row.swapaxes(1, 2)))
    for prime, residue in zip(field.moduli, found.ravel(), strict=True):
        assert abs(residue) <= field.half
        assert (int(residue) - terms * field.half**2) % prime == 0


def test_a_longer_sum_is_stopped():
    field = Field(primes_for(1000, 1)[:1])
    with pytest.raises(AssertionError, match="rounded"):
        field.matmul(field.zeros(1, 1100), field.zeros(1100, 1))


@given(st.lists(st.integers(-(10**90), 10**90) | st.sampled_from([0, 10**90]), min_size=1))
def test_integers_come_back_from_their_residues(numbers):
    primes = primes_for(100, 10**90)
    assert from_residues(Field(primes).array(numbers).astype(np.float32), primes, 10**90) == numbers


def test_a_wrong_residue_is_noticed():
    primes = primes_for(100, 10**90)
    residues = Field(primes).array([5, 10**80])
    residues[3, 1] += 1
    with pytest.raises(ArithmeticError):
        from_residues(residues, primes, 10**90)
