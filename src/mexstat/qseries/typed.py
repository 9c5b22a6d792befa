"""A typed series: how it was read, its coefficients, and what they cost."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpq

from mexstat.expressions.evaluation import cannot_expand, numbers_within
from mexstat.expressions.expansion import Expansion, expanded_to
from mexstat.expressions.forms import Form
from mexstat.expressions.parsing.reading import read
from mexstat.expressions.printing import READING, TEXT, code
from mexstat.model.errors import InputError, SeriesError, TooLargeError
from mexstat.model.integers import Integer, factorial, to_decimal
from mexstat.qseries.expanding import ProductExpander
from mexstat.qseries.pochhammers import with_eta_functions
from mexstat.qseries.product_terms import if_product
from mexstat.qseries.products import EulerProduct, NoFormError
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.limits import available_memory
from mexstat.runtime.overruns import OverrunError, watched
from mexstat.series.ring import Ring

# A series is tried on so many terms when it is read, within these limits.
_TRIAL_TERMS, _TRIAL_SECONDS, _TRIAL_BITS = 16, 5, 10**8
_TRIAL_NUMBER_BITS = 10**6
_STEP_SECONDS = 3e-4


class _Trial(NamedTuple):
    """The steps and the products of series that some first terms took, and their length."""

    steps: int
    products: float
    bits: int


class TypedSeries:
    """A power series from its text. Bad text is an InputError."""

    def __init__(self, text: str) -> None:
        self.variable = "q"
        with self._refusing():
            self.expression, self.variable = read(text)
            try:
                with (
                    watched(_TRIAL_SECONDS, limit=_TRIAL_SECONDS),
                    numbers_within(_TRIAL_NUMBER_BITS),
                ):
                    self._trials = [self._trial(_TRIAL_TERMS * times) for times in (1, 2)]
            except (OverrunError, TooLargeError):
                raise InputError(
                    "Even the first terms of this series are too much work; "
                    "give it fewer nested sums, smaller limits or smaller powers."
                ) from None

    @cached_property
    def text(self) -> str:
        """The series as it was read, which names it in results."""
        return code(self.expression, TEXT, variable=self.variable)

    @cached_property
    def reading(self) -> str:
        """The series for a reader: with its eta quotients in short, and with every bracket."""
        return code(with_eta_functions(self.expression), READING, variable=self.variable)

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        """Turn what the expander cannot do into bad input, in the user's notation."""
        try:
            yield
        except SeriesError as error:
            worded = cannot_expand(code(error.cause[0]), error.cause[1]) if error.cause else error
            raise InputError(re.sub(r"\bx\b", self.variable, str(worded))) from None
        except RecursionError:
            raise InputError("The series is nested too deeply; write it flatter.") from None

    def _trial(self, length: int) -> _Trial:
        expanders: list[ProductExpander] = []
        poly = self._expansion(length, _TRIAL_BITS, expanders).poly.truncate(length)
        bits = poly.numer().height_bits() + poly.denom().bit_length()
        return _Trial(sum(e.steps for e in expanders), sum(e.products for e in expanders), bits)

    def _expansion(self, length: int, most_bits: float, used: list[ProductExpander]) -> Expansion:
        def expander(terms: int) -> ProductExpander:
            used.append(ProductExpander(terms, most_bits))
            return used[-1]

        found = expanded_to(Form("typed", self.expression), length, expander=expander)
        if found.poly and found.shift < 0:
            power = f"{self.variable}^{to_decimal(-found.shift)}"
            raise InputError(f"The series has negative powers; multiply it by {power}.")
        if found.known < length:
            raise InputError(
                "The series divides by something that cancels as far as it was expanded, "
                "or by a very high power; simplify it."
            )
        return found

    def values(self, sizes: range, ring: Ring, is_exponential: bool = False) -> Sequence[Any]:
        """Return the coefficients of these powers, each times n! if the series is exponential.

        An integer is reduced to the ring, and any other stays a fraction.
        """
        with self._refusing():
            with suppress(NoFormError):
                if (ring.modulus or self.is_product) and not is_exponential:
                    poly = ProductExpander(sizes.stop, _room()).in_ring(self.expression, ring)
                    return ring.coefficients(poly, sizes.stop)[sizes.start :]
            found = self._expansion(sizes.stop, _room(), [])
        exact = (found[n] * factorial(n) if is_exponential else found[n] for n in sizes)
        return [ring.times(value.p, 1) if value.q == 1 else value for value in exact]

    def coefficients(self, sizes: range, ring: Ring) -> Sequence[Integer]:
        """Return the coefficients of these powers, which must be integers."""
        values = self.values(sizes, ring)
        for size in (n for n, value in zip(sizes, values, strict=True) if isinstance(value, fmpq)):
            raise InputError(
                f"The coefficient of {self.variable}^{size} in {self.reading} is no integer; "
                "only integers are counted, so multiply the series by any common denominator."
            )
        return values

    @cached_property
    def _product(self) -> EulerProduct | None:
        return if_product(self.expression, {})

    @property
    def is_product(self) -> bool:
        """Whether it is one product, whose cost is known without extrapolating."""
        return self._product is not None

    @cached_property
    def _has_residues(self) -> bool:
        """Whether its residues can be had without its exact coefficients."""
        with self._refusing(), suppress(NoFormError):
            ProductExpander(_TRIAL_TERMS, _room()).in_ring(self.expression, Ring(2**31 - 1))
            return True
        return False

    def bits(self, size: int) -> float:
        """Estimate the length of the coefficients up to this power."""
        if self._product is not None:
            return self._product.bits(size + 1) + self._trials[0].bits
        small, large = (trial.bits for trial in self._trials)
        # At these lengths a square root can look like a higher power.
        return _extrapolated(small, large, size, 0.5, 0.55 if large < 1.75 * small else 2)

    def cost(self, size: int, ring: Ring) -> Cost:
        """Estimate `coefficients` up to this power."""
        bits = ring.bits(self.bits(size)) if self._has_residues else self.bits(size)
        if self._product is not None:
            return cost.residue_series(size, bits, self._product.products(size + 1))
        small, large = self._trials
        steps = _extrapolated(small.steps, large.steps, size, 0, 4)
        products = _extrapolated(small.products, large.products, size, 0, 4)
        return cost.residue_series(size, bits, products) + Cost(_STEP_SECONDS * steps, 500 * size)


def _extrapolated(small: float, large: float, length: int, least: float, most: float) -> float:
    """Return a figure of the two trials at another length, by a power from `least` to `most`."""
    power = min(max(math.log2((large + 1) / (small + 1)), least), most)
    return float((large + 1) * max(length / (2 * _TRIAL_TERMS), 1) ** power)


def _room() -> float:
    """Return the bits that one series may have. A product takes several times its operands."""
    return available_memory() / 2
