"""The chance that a large object lacks a weight, in the Boltzmann model and in floating point.

See "The mex at any size" in docs/methods/asymptotics.md.
"""

import math
from collections.abc import Callable, Container, Iterator, Sequence
from typing import NamedTuple

from mexstat.model.errors import UnsupportedError

# The numbers of pieces are taken as they are up to one of these weights, and extrapolated beyond.
_EXACT_WEIGHTS, _EXACT_IF_SHORT = 360, 5040
_BLOCK_RATIO, _NEGLIGIBLE = 1.01, 1e-14


class NoLawError(UnsupportedError):
    """No approximate law applies. Its message is a clause that gives the reason."""


class Absence(NamedTuple):
    """The probability that each weight is absent, and the last weight that may be present."""

    chance: Callable[[int], float]
    last: int


class PieceSeries:
    """The terms p(w) x^w, over w! if labelled, of the allowed weights from 1 to a size."""

    def __init__(
        self, pieces: Callable[[int], int], is_labelled: bool, size: int, absent: Container[int]
    ) -> None:
        self._pieces, self._is_labelled, self._absent = pieces, is_labelled, absent
        is_short = not is_labelled and pieces(min(size, 128)).bit_length() < 32
        self._last_exact = last = min(size, _EXACT_IF_SHORT if is_short else _EXACT_WEIGHTS)
        logs = {w: log for w in range(1, last + 1) if (log := self._exact_log(w)) > -math.inf}
        self._tail: Callable[[float], float] = lambda weight: -math.inf
        # Each weight with the logarithm of its coefficient, and for how many weights it stands.
        self.terms: list[tuple[float, float, float]] = [(w, log, 1) for w, log in logs.items()]
        self.is_regular = True
        if size > last and max(logs, default=0) > last * 2 // 3:
            self.terms += self._extrapolated_blocks(logs, size)

    def _exact_log(self, weight: int) -> float:
        if weight in self._absent or not (count := self._pieces(weight)):
            return -math.inf
        return math.log(count) - (math.lgamma(weight + 1) if self._is_labelled else 0)

    def _extrapolated_blocks(
        self, logs: dict[int, float], size: int
    ) -> Iterator[tuple[float, float, float]]:
        """Yield blocks of further weights, by fitting c g^w w^a to the known coefficients."""
        last = self._last_exact
        u, v, w = (max((k for k in logs if k <= last * j // 3), default=j) for j in (1, 2, 3))
        early, late = (
            (logs.get(b, 0) - logs.get(a, 0)) / (b - a or 1) for a, b in ((u, v), (v, w))
        )
        bend = math.log(w / v) / (w - v) - math.log(v / u) / (v - u or 1)
        power = (late - early) / bend
        growth = late - power * math.log(w / v) / (w - v)
        self._tail = lambda k: logs[w] + growth * (k - w) + power * math.log(k / w)
        tail = self._tail
        middle, density = (
            sum(math.exp(min(logs[k] - tail(k), 9)) for k in logs if 0 < 3 * k - j * last <= last)
            for j in (1, 2)
        )
        self.is_regular = abs(middle - density) < 0.15 * density and abs(power) < 30
        start = last + 0.5
        while start < size:
            width = min(start * _BLOCK_RATIO, size + 0.5) - start
            yield start + width / 2, tail(start + width / 2), width * density * 3 / last
            start += width

    def log_term(self, weight: int, t: float) -> float:
        """Return the logarithm of the term of one weight, at x = e^t."""
        is_exact = weight <= self._last_exact or weight in self._absent or not self._is_long
        return (self._exact_log(weight) if is_exact else self._tail(weight)) + weight * t

    @property
    def _is_long(self) -> bool:
        return self._last_exact == _EXACT_WEIGHTS

    def moment(self, t: float, order: int, first: int = 0) -> float:
        """Return the sum of w^order term(w) over the weights w >= first, at x = e^t."""
        terms = (
            n * w**order * math.exp(min(log + w * t, 300)) for w, log, n in self.terms if w > first
        )
        return math.fsum(terms)

    def cutoff_weight(self, t: float, scale: float = 1) -> int:
        """Return a weight beyond which the sum of the terms, times `scale`, is negligible."""
        large = [
            w
            for w, log, n in self.terms
            if log + w * t + math.log(n * scale) > math.log(_NEGLIGIBLE)
        ]
        if max(large, default=0) > self._last_exact and not self.is_regular:
            raise NoLawError("its numbers of pieces grow too fast, or too irregularly")
        return math.ceil(max(large, default=0) * _BLOCK_RATIO)


def find_root(rising: Callable[[float], float], highest: float = 64) -> float:
    """Return the t up to `highest` where a rising function passes 0, by bisection."""
    low, high = -700.0, highest
    if not rising(low) < 0 < rising(high):
        raise NoLawError("its random model, a Boltzmann model, cannot be given this expected size")
    while low < (middle := (low + high) / 2) < high and high - low > 1e-13 * abs(middle) + 1e-20:
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return low


def poisson_absence(series: PieceSeries, t: float, scale: float = 1) -> Absence:
    """Return the probabilities of absence if each weight's number of pieces is Poisson."""
    return Absence(
        lambda w: math.exp(-scale * math.exp(min(series.log_term(w, t), 300))) if w else 1,
        series.cutoff_weight(t, scale),
    )


def word_absence(series: PieceSeries, size: int, leaves: int = 0) -> Absence:
    """Return the probabilities of absence for sequences; or, given `leaves`, for trees."""
    t = find_root(
        lambda t: (
            series.moment(t, 1) - series.moment(t, 0) - leaves
            if leaves
            else series.moment(t, 0) - 1
        )
    )
    if series.moment(t, 1, _EXACT_WEIGHTS) > series.moment(t, 1) / 100:
        raise NoLawError("a few giant pieces make up much of a large object")
    return poisson_absence(series, t, size / series.moment(t, 1))


def product_absence(kinds: Sequence[tuple[PieceSeries, int | None, bool]], size: int) -> Absence:
    """Return the probabilities of absence for partitions, given (series, cap, is_piece) by kind."""

    def mean_size(t: float) -> float:
        return math.fsum(
            n * w * math.exp(min(log + w * t, 300)) * _mean_repeats(w * t, cap)
            for series, cap, _ in kinds
            for w, log, n in series.terms
        )

    t = find_root(lambda t: mean_size(t) - size, -1e-19)

    def chance(w: int) -> float:
        rates = (
            math.exp(min(series.log_term(w, t), 300)) * _log_factor(w * t, cap)
            for series, cap, is_piece in kinds
            if is_piece and w
        )
        return math.exp(-sum(rates))

    return Absence(chance, max(series.cutoff_weight(t) for series, _, _ in kinds))


def _mean_repeats(s: float, cap: int | None) -> float:
    """Return m/z, where m is a part's mean multiplicity under the Boltzmann factor z = e^s."""
    if cap and s * cap > -1e-6:
        return cap / 2
    beyond = (cap + 1) * math.exp(cap * s) / math.expm1((cap + 1) * s) if cap else 0
    return beyond - 1 / math.expm1(s)


def _log_factor(s: float, cap: int | None) -> float:
    """Return log(1 + z + ... + z^cap) / z, for z = e^s."""
    if s < -20:
        return 1
    return math.log((math.expm1((cap + 1) * s) if cap else -1) / math.expm1(s)) / math.exp(s)
