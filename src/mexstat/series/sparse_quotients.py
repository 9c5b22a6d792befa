"""Dividing by a series with few terms modulo a small number, by its recurrence in NumPy.

A block of coefficients takes one sum over earlier windows, and one product with the inverse.
"""

from mexstat.series.dense import inverse
from mexstat.series.ring import Ring
from mexstat.series.sparse import Terms, poly_of

_BLOCK = 512
# A block's product stays exact in doubles. Outside these lengths FLINT is as quick,
# given the time to load NumPy.
_LARGEST_MODULUS, _LENGTHS = 2**22, range(80_000, 2_500_000)


def beats_flint(length: int, ring: Ring) -> bool:
    """Whether `quotient` applies, and beats FLINT for a divisor with about sqrt(length) terms."""
    return length in _LENGTHS and 0 < (ring.modulus or 0) <= _LARGEST_MODULUS


def quotient(numerator: Terms, divisor: Terms, length: int, modulus: int) -> list[int]:
    """Return the first residues of a quotient, where the divisor has constant term 1."""
    import numpy as np
    from numpy.lib.stride_tricks import sliding_window_view

    half, ring = modulus // 2, Ring(modulus)
    lags = np.array(sorted(divisor)[1:])
    factors = np.array([(divisor[lag] + half) % modulus - half for lag in lags.tolist()])
    kind = np.int32 if int(abs(factors).sum()) * (half + 1) < 2**31 else np.int64
    start = ring.poly(poly_of({power: c for power, c in divisor.items() if power < _BLOCK}))
    reciprocal = np.array(ring.coefficients(inverse(start, _BLOCK), _BLOCK), float)
    given = np.zeros(length + _BLOCK, np.int64)
    given[list(numerator)] = [value % modulus for value in numerator.values()]
    # The residues are centred on 0. They follow a block of zeros, and those to come are zeros.
    found, factors = np.zeros(length + 2 * _BLOCK, kind), factors.astype(kind)
    windows = sliding_window_view(found, _BLOCK)
    for end in range(_BLOCK, length + _BLOCK, _BLOCK):
        used = lags.searchsorted(end)
        earlier = np.einsum("i,ij->j", factors[:used], windows[end - lags[:used]])
        block = np.convolve((given[end - _BLOCK : end] - earlier) % modulus, reciprocal)[:_BLOCK]
        found[end : end + _BLOCK] = (block.astype(np.int64) + half) % modulus - half
    return list((found[_BLOCK : _BLOCK + length] % modulus).tolist())
