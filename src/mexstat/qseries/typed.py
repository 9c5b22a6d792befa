"""A series given by a formula: how it reads, its coefficients, and what they cost."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import Any, NamedTuple
from warnings import warn

import sympy
from flint import fmpq

from mexstat.expressions.evaluation import cannot_expand, number_length_limit
from mexstat.expressions.expansion import Expansion, expanded_to
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.parsing.reading import HIGHEST_POWER, NonIntegerPowerError, Requested, read
from mexstat.expressions.parsing.source import Text, refusal
from mexstat.expressions.parsing.spelling import is_called_exponential, rewritten, standard_spelling
from mexstat.expressions.printing import TEXT, code
from mexstat.expressions.symbols import Dissect, O, product, total
from mexstat.model.errors import InputError, SeriesError, TooLargeError
from mexstat.model.integers import Integer, factorial, to_decimal
from mexstat.qseries.expanding import ProductExpander, require_bits_within
from mexstat.qseries.pochhammers import series_text
from mexstat.qseries.product_terms import product_or_none
from mexstat.qseries.products import EulerProduct, NoFormError
from mexstat.qseries.sources import Computed, Source, by_name
from mexstat.runtime import cost
from mexstat.runtime.cost import Cost
from mexstat.runtime.extrapolation import extrapolated
from mexstat.runtime.limits import available_memory
from mexstat.runtime.overruns import OverrunError, abort_on_overrun
from mexstat.series.ring import Ring

# A series is tried on so many terms when it is read, within these limits.
_TRIAL_TERMS, _TRIAL_SECONDS, _TRIAL_BITS = 16, 5, 10**8
_TRIAL_NUMBER_BITS = 10**6
_STEP_SECONDS = 3e-4
_PROGRESSION = re.compile(r"\s*\[\s*(\d{1,18})?\s*\*?\s*n\s*(?:\+\s*(\d{1,18})\s*)?\]")
# As a dissection or a series of counts prints itself.
_BRACKETED = r"^\s*\(((\[\d+n\+\d+\]|E\.g\.f\.:) .*)\)$", r"\1"


class NegativePowersError(InputError):
    """A series starts at a negative power."""

    lowest = 0


class _Trial(NamedTuple):
    """The work that expanding some first terms took, and the bits of their coefficients."""

    steps: int
    products: float
    bits: int


@contextmanager
def _as_input_errors(variable: str) -> Iterator[None]:
    """Turn the expander's errors into InputErrors that use the user's variable."""
    try:
        yield
    except SeriesError as error:
        worded = cannot_expand(code(error.cause[0]), error.cause[1]) if error.cause else error
        raise InputError(re.sub(r"\bx\b", variable, str(worded))) from None
    except RecursionError:
        raise InputError("The series is nested too deeply; write it flatter.") from None


class TypedSeries:
    """A power series given by a formula in x. One that cannot be expanded is an InputError."""

    def __init__(self, expression: Expr, variable: str = "q") -> None:
        self.expression, self.variable = expression, variable
        self.sources: set[Source] = expression.atoms(Source)

    @cached_property
    def _trials(self) -> list[_Trial]:
        try:
            with (
                _as_input_errors(self.variable),
                abort_on_overrun(_TRIAL_SECONDS, limit=_TRIAL_SECONDS),
                number_length_limit(_TRIAL_NUMBER_BITS),
            ):
                return [self._trial(_TRIAL_TERMS * times) for times in (1, 2)]
        except (OverrunError, TooLargeError):
            raise InputError(
                "Even the first terms of this series are too much work; "
                "give it fewer nested sums, smaller limits or smaller powers."
            ) from None

    @classmethod
    def read(
        cls, text: str, requested: Requested | None = None, as_counts: bool = False
    ) -> "TypedSeries":
        """Return the series that a text stands for. The text may start with [5n+4] or the like.

        With `as_counts`, the terms after "E.g.f.:" are n! times the coefficients.
        """
        typed = rewritten(Text.of(text), [_BRACKETED])
        if found := _PROGRESSION.match(typed):
            if not (step := int(found[1] or 1)):
                raise InputError(
                    f"The progression {found[0].strip()} has step 0; give it 1 or more."
                )
            rest = cls.read(typed.with_changes([(0, found.end(), "")]), requested, as_counts)
            return rest.dissected(step, int(found[2] or 0))
        if as_counts and is_called_exponential(typed):
            return cls.of(Factorials(series := cls.read(typed, requested)), series.variable)
        spelt = standard_spelling(typed)
        without_factor = rewritten(spelt, [(r"@eta\b", "@E")])
        if without_factor == spelt:
            return cls._of_text(spelt, requested)
        # Dedekind's eta has a factor q^(1/24), and PARI/GP's has none.
        readings, errors = {}, []
        for one in (spelt, without_factor):
            try:
                readings[one] = cls._of_text(one, requested)
            except InputError as error:
                errors.append(error)
        # The OEIS writes "Expansion of" with Dedekind's, unless that leaves a fractional power.
        is_fractional = errors and isinstance(errors[0], NonIntegerPowerError)
        is_dedekind = "Expansion of" in typed.typed and not is_fractional
        if not readings or (is_dedekind and spelt not in readings):
            raise errors[0]
        if spelt not in readings:
            warn(
                "eta(q) was read without its factor q^(1/24), to get a power series.", stacklevel=2
            )
        elif not is_dedekind and len({one.reading for one in readings.values()}) > 1:
            cause = (
                r"this has two readings, so write \eta(q) with the factor q^(1/24), or E(q) without"
            )
            raise refusal(spelt, spelt.index("@eta"), cause)
        return next(iter(readings.values()))

    @classmethod
    def read_side(cls, text: str, requested: Requested) -> tuple["TypedSeries", Expr]:
        """Return (F, r) for a side q^r F of an identity, in which eta(q) keeps its q^(1/24)."""
        if _PROGRESSION.match(typed := Text.of(text)):
            return cls.read(typed, requested), 0
        with _as_input_errors("q"):
            if (found := read(standard_spelling(typed), requested)).fraction is sympy.nan:
                raise found.refusal
        return cls(found.expression, found.variable), found.fraction

    @classmethod
    def _of_text(cls, spelt: Text, requested: Requested | None) -> "TypedSeries":
        with _as_input_errors("q"):
            if (found := read(spelt, requested)).fraction != 0:
                raise found.refusal
            return cls(found.expression, found.variable).validated()

    def validated(self) -> "TypedSeries":
        """Return the series itself, or refuse it if its first terms cannot be expanded."""
        _ = self._trials
        return self

    @classmethod
    def of(cls, source: Source, variable: str = "q") -> "TypedSeries":
        """Return the series whose coefficients a source gives."""
        return cls(Computed.of(source), variable)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (Form("typed", self.expression), self.variable)

    @cached_property
    def text(self) -> str:
        """The series as it was read, which names it in results."""
        return code(self.expression, TEXT, variable=self.variable)

    @cached_property
    def reading(self) -> str:
        """The series as text for people, with eta quotients written as f1, f2, ..."""
        return series_text(self.expression, self.variable)

    @property
    def underlying_egf(self) -> "TypedSeries | None":
        """The series F, if this one has n! [x^n] F for its coefficients."""
        source = self.expression.args[0] if isinstance(self.expression, Computed) else None
        return source.series if isinstance(source, Factorials) else None

    def _trial(self, length: int) -> _Trial:
        """Expand `length` terms of the formula, without any `Source`, and return the work done."""
        used: list[ProductExpander] = []
        tried = total(_explicit_subexpressions(self.expression))
        found = _expansion(tried, length, _TRIAL_BITS, used)
        needed = 0 if self.expression.has(O) else length
        poly = (found if self.sources else self._require_valid(found, needed)).poly.truncate(length)
        bits = poly.numer().height_bits() + poly.denom().bit_length()
        joints = len(self.sources) and sympy.count_ops(self.expression) - sympy.count_ops(tried)
        return _Trial(sum(e.steps for e in used), sum(e.products for e in used) + joints, bits)

    def last_known(self, last: int) -> int:
        """Return `last`, or the last power before an O term if that comes earlier."""
        if not self.expression.has(O):
            return last
        with _as_input_errors(self.variable):
            return int(
                min(_expansion(self.expression, last + 1, _free_bits(), []).precision - 1, last)
            )

    def _require_valid(self, found: Expansion, length: int) -> Expansion:
        if found.poly and found.shift < 0:
            power = f"{self.variable}^{to_decimal(-found.shift)}"
            error = NegativePowersError(f"The series has negative powers; multiply it by {power}.")
            error.lowest = found.shift
            raise error
        if found.precision < length and self.expression.has(O):
            last = to_decimal(int(found.precision) - 1)
            raise InputError(
                f"The series has an O(...) term, so it is known only up to {self.variable}^{last}; "
                "ask for fewer terms, or remove the O(...) and let its sums and products run to "
                "inf."
            )
        if found.precision < length:
            raise InputError(
                "The series has a denominator that is 0 as far as it was expanded, or that starts "
                "at a very high power; check that it is not 0, and simplify it."
            )
        return found

    def values(self, sizes: range, ring: Ring, is_exponential: bool = False) -> Sequence[Any]:
        """Return the coefficients of these powers, each times n! if the series is exponential.

        An integer is reduced to the ring, and any other stays a fraction.
        """
        if isinstance(self.expression, Computed) and not is_exponential:
            return list(self.expression.args[0].values(sizes.stop, ring))[sizes.start :]
        with _as_input_errors(self.variable):
            own = self._product
            if own and own.constant.q == 1 and own.shift >= 0 and not is_exponential:
                require_bits_within(sizes.stop * ring.bits(own.bits(sizes.stop)), _free_bits())
                monomial = {min(own.shift, sizes.stop): int(own.constant)}
                return own.coefficients(sizes.stop, ring, monomial)[sizes.start :]
            with suppress(NoFormError):
                if ring.modulus and not is_exponential:
                    poly = ProductExpander(sizes.stop, _free_bits()).in_ring(self.expression, ring)
                    return ring.coefficients(poly, sizes.stop)[sizes.start :]
            found = self._require_valid(
                _expansion(self.expression, sizes.stop, _free_bits(), []), sizes.stop
            )
        exact = (found[n] * factorial(n) if is_exponential else found[n] for n in sizes)
        return [ring.times(value.p, 1) if value.q == 1 else value for value in exact]

    def coefficients(self, sizes: range, ring: Ring) -> Sequence[Integer]:
        """Return the coefficients of x^n for n in `sizes`, or refuse if one is not an integer."""
        values = self.values(sizes, ring)
        if fmpq in (kinds := list(map(type, values))):
            size = sizes[kinds.index(fmpq)]
            raise InputError(
                f"The coefficient of {self.variable}^{size} in {self.reading} is no integer; "
                "only integers are counted, so multiply by a common denominator, or put "
                '"E.g.f.:" before an exponential series.'
            )
        return values

    @cached_property
    def _product(self) -> EulerProduct | None:
        return product_or_none(self.expression, {})

    @property
    def is_product(self) -> bool:
        """Whether it is one product, whose cost is known without extrapolating."""
        return self._product is not None

    @cached_property
    def _has_residues(self) -> bool:
        """Whether it can be expanded modulo an integer without its exact coefficients."""
        with _as_input_errors(self.variable), suppress(NoFormError):
            tried = total(_explicit_subexpressions(self.expression))
            ProductExpander(_TRIAL_TERMS, _free_bits()).in_ring(tried, Ring(2**31 - 1))
            return True
        return False

    def _extrapolated(self, figure: str, size: int, least: float, most: float) -> float:
        figures = [getattr(trial, figure) + 1 for trial in self._trials]
        return extrapolated(figures, max(size / (2 * _TRIAL_TERMS), 1), least, most)

    def bits(self, size: int) -> float:
        """Estimate the bit length of the coefficients up to this power."""
        if self._product is not None:
            return self._product.bits(size + 1) + self._trials[0].bits
        small, large = (trial.bits for trial in self._trials)
        # At these lengths a square root can look like a higher power.
        own = self._extrapolated("bits", size, 0.5, 0.55 if large < 1.75 * small else 2)
        return own + sum(source.bits(size) for source in self.sources)

    def cost(self, size: int, ring: Ring) -> Cost:
        """Estimate the cost of `coefficients` up to this power."""
        bits = ring.bits(self.bits(size)) if self._has_residues else self.bits(size)
        if self._product is not None:
            return cost.residue_series(size, bits, self._product.products(size + 1))
        steps, products = (self._extrapolated(name, size, 0, 4) for name in ("steps", "products"))
        own = cost.residue_series(size, bits, products) + Cost(_STEP_SECONDS * steps, 500 * size)
        ring = ring if self._has_residues else Ring()
        return sum((source.cost(size, ring) for source in self.sources), own)

    def apply_operator(self, sign: str, other: Any, is_reflected: bool = False) -> "TypedSeries":
        """Return the result of an operation with a series or a rational number."""
        is_series = isinstance(other, TypedSeries)
        operand = (
            other.expression if is_series else sympy.Rational(other.numerator, other.denominator)
        )
        left, right = (operand, self.expression) if is_reflected else (self.expression, operand)
        if sign == "^" and abs(right) > HIGHEST_POWER:
            raise InputError(f"Keep the exponent of a series within {HIGHEST_POWER:,}.")
        if sign == "^":
            result = sympy.Pow(left, right, evaluate=False)
        elif sign in "*/":
            result = product(left, right if sign == "*" else sympy.Pow(right, -1, evaluate=False))
        else:
            result = total([*sympy.Add.make_args(left), product(1 if sign == "+" else -1, right)])
        series = TypedSeries(result, self.variable)
        return series.validated() if sign in "/^" else series

    def dissected(self, step: int, residue: int) -> "TypedSeries":
        """Return the series of its coefficients at step n + residue."""
        return self.of(Dissected(self, step, residue), self.variable)


class Factorials(Source):
    """The numbers n! a(n), for the coefficients a(n) of an exponential series."""

    def __init__(self, series: TypedSeries) -> None:
        self.series = series

    def _sympystr(self, printer: Any) -> str:
        return f"(E.g.f.: {self.series.reading})"

    def values(self, length: int, ring: Ring) -> Sequence[Any]:
        return self.series.values(range(length), ring, is_exponential=True)

    def bits(self, size: int) -> float:
        return self.series.bits(size) + cost.factorial_bits(size)

    def cost(self, size: int, ring: Ring) -> Cost:
        return self.series.cost(size, Ring())


class Dissected(Source):
    """The coefficients a(step n + residue) of a series."""

    def __init__(self, series: TypedSeries, step: int, residue: int) -> None:
        self.series, self.step, self.residue = series, step, residue

    def _sympystr(self, printer: Any) -> str:
        return f"([{self.step}n+{self.residue}] {self.series.reading})"

    def by_name(self) -> Expr:
        return Dissect(by_name(self.series.expression), self.step, self.residue)

    def _last(self, size: int) -> int:
        return self.step * size + self.residue

    def values(self, length: int, ring: Ring) -> Sequence[Any]:
        sizes = range(self.residue, self._last(length - 1) + 1)
        return self.series.values(sizes, ring)[:: self.step]

    def bits(self, size: int) -> float:
        return self.series.bits(self._last(size))

    def cost(self, size: int, ring: Ring) -> Cost:
        return self.series.cost(self._last(size), ring)


def formula_of(name: str) -> Expr | None:
    """Return the formula that a series' printed name parses to, or None if it does not parse."""
    with suppress(InputError):
        return None if is_called_exponential(name) else by_name(TypedSeries.read(name).expression)
    return None


def _unpickle(form: Form, variable: str) -> TypedSeries:
    return TypedSeries(form.expression, variable)


def _explicit_subexpressions(expression: Expr) -> Iterator[Expr]:
    """Yield the largest parts of a formula that have no computed series in them."""
    if not expression.has(Source):
        yield expression
    elif expression.is_Add or expression.is_Mul or expression.is_Pow:
        for part in expression.args:
            yield from _explicit_subexpressions(part)


def _expansion(
    series: Expr, length: int, most_bits: float, used: list[ProductExpander]
) -> Expansion:
    def expander(terms: int) -> ProductExpander:
        used.append(ProductExpander(terms, most_bits))
        return used[-1]

    return expanded_to(Form("typed", series), length, expander=expander)


def _free_bits() -> float:
    """Return the most bits that one series may take, leaving room to multiply two."""
    return available_memory() / 2
