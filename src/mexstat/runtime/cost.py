"""Estimates of time and memory, built from the few operations that dominate every method.

The constants are fitted to `benchmarks/estimates.py`. Time aims to be right within a small factor;
memory aims never to be too low, because FLINT aborts the process when an allocation fails.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Cost:
    """Seconds on one core, and peak bytes."""

    seconds: float = 0.0
    memory: float = 0.0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, self.memory + other.memory)

    def __mul__(self, repeats: float) -> "Cost":
        """Return the cost of repeated work, which takes longer and reuses its memory."""
        return Cost(self.seconds * repeats, self.memory)


def total_cost(costs: Sequence[Cost]) -> Cost:
    """Return the cost of steps that run one after another, and so reuse their memory."""
    return Cost(sum(one.seconds for one in costs), max((one.memory for one in costs), default=0))


def power_of_two(exponent: float) -> float:
    """Return 2^exponent, capped far above anything feasible and below a float's overflow."""
    return math.pow(2, min(exponent, 400))


def factorial_bits(n: int) -> float:
    """Return log2 of n!."""
    return math.lgamma(n + 1) / math.log(2)


def storage(count: float, bits: float) -> Cost:
    """Estimate holding `count` integers of `bits` bits."""
    size = count * (80 + bits / 7)
    return Cost(size * 0.5e-9, size)


def additions(count: float, bits: float) -> Cost:
    """Estimate the cost of `count` additions of Python integers with this many bits."""
    return Cost(count * (60e-9 + bits * 3.5e-11))


def multiplications(count: float, bits: float, other_bits: float) -> Cost:
    """Estimate the cost of `count` products, or exact quotients, of two long integers."""
    short, long = sorted((bits / 64 + 1, other_bits / 64 + 1))
    # Schoolbook, Toom and FFT: whichever is least.
    per_limb = min(0.5 * short, 2.2 * math.sqrt(short), 22 * math.log2(short + 1))
    return Cost(count * (100e-9 + long * per_limb * 1e-9), memory=long * 8 * 12)


def series_product(length: float, bits: float) -> Cost:
    """Estimate one truncated product of two series whose coefficients reach `bits` bits."""
    size = (length + 1) * (bits + 32)
    return Cost(2e-6 + size * 0.35e-9 * math.log2(size), memory=size * 3.5)


def residue_series(length: float, bits: float, products: float) -> Cost:
    """Estimate the cost of `products` series products, and of listing the coefficients."""
    return (
        series_product(length, bits) * products
        + conversions(length, bits)
        + storage(3 * length, bits)
    )


def partition_number(n: int) -> Cost:
    """Estimate finding p(n) from the Hardy-Ramanujan-Rademacher series."""
    bits = 3.7 * math.sqrt(n)
    return Cost(1e-6 + bits * 1.2e-9 * math.log2(bits + 2) ** 2.25, memory=bits * 12 + 4e6)


def conversions(count: float, bits: float) -> Cost:
    """Estimate moving integers between FLINT and Python."""
    return Cost(count * (250e-9 + bits * 1.5e-10))


def decimal_output_cost(count: float, bits: float) -> Cost:
    """Estimate writing integers in decimal."""
    return multiplications(count * math.log2(bits + 2) / 4, bits, bits) + Cost(
        count * 1e-6, 3 * bits
    )
