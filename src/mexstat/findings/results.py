"""What the analysis returns. Each result says whether it was derived or guessed."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle
from typing import Any

from flint import fmpz_poly

from mexstat.expressions.forms import Expr, Form, LeadingTerm
from mexstat.findings.base import SYSTEMS, Finding
from mexstat.model.errors import InputError, UnsupportedError
from mexstat.model.integers import brief, checked_integer
from mexstat.model.printers import View, printed
from mexstat.model.question import Question
from mexstat.model.results import Counts
from mexstat.proofs.results import Certificate, Congruence
from mexstat.qseries.products import EulerProduct
from mexstat.runtime import cost
from mexstat.runtime.limits import require


@dataclass(frozen=True)
class Check:
    """The counts with which a formula was compared."""

    first_size: int
    counts: Counts
    # Set if the counts asked for are out of reach, and the same formula was checked for these.
    stand_in: Question | None = None
    # Set if the counts come from the same G_T as the formula: how many sizes listing confirmed.
    listed: int | None = None


@dataclass(frozen=True, repr=False)
class WrittenFormula(Finding):
    """A formula in one or more forms, and how they were checked."""

    formats = (*Finding.formats, *SYSTEMS)

    written: tuple[Form, ...]
    check: Check

    @property
    def forms(self) -> tuple[str, ...]:
        """The names of the forms that the result holds."""
        return tuple(form.name for form in self.written)

    @property
    def expression(self) -> Expr:
        """The first form as a SymPy expression."""
        from mexstat.expressions.symbols import inlined, with_products

        return with_products(inlined(self.written[0]))

    def _latex_(self) -> str:
        """For Sage's `latex`: the first form, with the equations that define its unknown series."""
        return printed(self, View.FORMULA)

    def _symbolic_(self, ring: Any) -> Any:
        """For Sage's `SR`: the first form, if it is explicit."""
        from mexstat.expressions.symbols import equations

        if self.written[0].is_equation or equations(self.written[0]):
            raise UnsupportedError(
                "This series is defined by equations, so Sage cannot convert it to one expression; "
                "use the result's .expression and .equations instead."
            )
        return _to_sage(self.expression, ring)


def _to_sage(expression: Expr, ring: Any) -> Any:
    """Return a SymPy formula in Sage's symbolic ring, with its sums and products unevaluated."""
    import sympy

    from mexstat.expressions.evaluation import unpack_indexed

    if isinstance(expression, sympy.Sum | sympy.Product):
        term, *limits = (_to_sage(part, ring) for part in unpack_indexed(expression))
        return (term.sum if isinstance(expression, sympy.Sum) else term.prod)(*limits, hold=True)
    every = expression.atoms(sympy.Sum, sympy.Product)
    names = dict(zip(every, sympy.numbered_symbols("indexed"), strict=False))
    outer = expression.xreplace(names)
    held = {name._sage_(): _to_sage(one, ring) for one, name in names.items() if outer.has(name)}
    return ring(outer._sage_()).subs(held)


@dataclass(frozen=True, repr=False)
class GeneratingFunction(WrittenFormula):
    """The series in x of the counts, in one or more forms.

    Attributes:
        status: "derived" or "guessed".
        exponential: Whether each count is divided by n!.

    >>> from mexstat import Compositions
    >>> Compositions().generating_function(mex=1).expression.cancel().series(n=5)
    1 + x**2 + x**3 + 2*x**4 + O(x**5)
    """

    exponential: bool

    @property
    def equations(self) -> tuple[Expr, ...]:
        """The SymPy equations of the algebraic series y1, y2, ... in `expression`."""
        from mexstat.expressions.symbols import equations

        return equations(self.written[0])


@dataclass(frozen=True, repr=False)
class ClosedForm(WrittenFormula):
    """A formula in n for the count of size n. Call it with any size to evaluate it.

    Attributes:
        holds_from: The size from which the formula holds.
        exceptions: The earlier sizes whose count is not zero, each with its count.
        note: A remark that is printed with it.
        values: Sizes at which it is shown evaluated, each with its value.

    >>> from mexstat import PlaneTrees
    >>> PlaneTrees().formula(mex=2)(10)
    1078
    """

    holds_from: int
    exceptions: tuple[tuple[int, int], ...]
    note: str = ""
    values: tuple[tuple[int, int], ...] = ()

    def __call__(self, n: int) -> int:
        from mexstat.expressions.evaluation import value_at

        size = checked_integer(n, "The size")
        if size < self.holds_from:
            return dict(self.exceptions).get(size, 0)
        return int(value_at(self.written[0].expression, size).numerator)


@dataclass(frozen=True, repr=False)
class Recurrence(Finding):
    """A recurrence $p_0(n) a(n) + p_1(n) a(n - 1) + ... = 0$, for every n from `holds_from` on.

    Attributes:
        status: "derived" or "guessed".
        coefficients: For each $j$, the coefficients of $p_j$ from the constant term up.
        initial_values: The counts of the sizes below `holds_from`.
        confirmed: How many counts it matched, beyond any that a guess was fitted to.

    >>> from mexstat import Compositions
    >>> Compositions().recurrence(mex=1).sequence(7)
    [1, 0, 1, 1, 2, 3, 5, 8]
    """

    coefficients: tuple[tuple[int, ...], ...]
    initial_values: Counts
    confirmed: int

    @property
    def order(self) -> int:
        """The largest j for which it has a term a(n - j)."""
        return len(self.coefficients) - 1

    @property
    def degree(self) -> int:
        """The highest degree of a coefficient."""
        return max(map(len, self.coefficients)) - 1

    @property
    def holds_from(self) -> int:
        """The size from which it holds."""
        return len(self.initial_values)

    def sequence(self, n: int) -> Counts:
        """Return the counts of the sizes 0..n, from the recurrence."""
        last, values = checked_integer(n, "The size"), list(self.initial_values)
        # No term outgrows the largest earlier one by more than the coefficients allow.
        growth = max(abs(value) for poly in self.coefficients for value in poly).bit_length()
        bits = min(last, 10**18) * (min(growth, 4) + self.degree * last.bit_length())
        require(cost.storage(min(last, 10**18), bits / 2), "So many terms", "ask for fewer")
        lead, *others = (fmpz_poly(list(poly)) for poly in self.coefficients)
        for size in range(self.holds_from, last + 1):
            total = sum(int(p(size)) * values[-lag] for lag, p in enumerate(others, start=1) if p)
            value, remainder = divmod(-total, int(lead(size)))
            if remainder:
                raise InputError(
                    f"The guessed recurrence gives a fraction at size {brief(size)}, so it is "
                    "wrong there; use count or sequence to get that term."
                )
            values.append(value)
        return Counts(values[: last + 1])


@dataclass(frozen=True, repr=False)
class RecurrenceSystem(Finding):
    """A count as a sum of multiples of sequences, each with its own recurrence.

    Attributes:
        terms: Pairs of a multiple and a `Recurrence`.
        confirmed: How many further counts the sum matched.

    >>> from mexstat import DyckPaths
    >>> len(DyckPaths().recurrence(mex="1,2").terms)
    2
    """

    terms: tuple[tuple[int, Recurrence], ...]
    confirmed: int

    def sequence(self, n: int) -> Counts:
        """Return the counts of the sizes 0..n, from the recurrences."""
        columns = ([times * count for count in one.sequence(n)] for times, one in self.terms)
        return Counts(map(sum, zip(*columns, strict=True)))


@dataclass(frozen=True, repr=False)
class Congruences(Finding):
    """The congruences that were observed in the counts over a range of sizes, with any proofs.

    Attributes:
        sizes: The sizes that were asked for.
        max_step: The largest step that was tried.
        congruences: Each with its `step`, `residue`, `modulus` and `terms`; the strongest first.
            Each also has `proved`, and a `certificate` or None.
        refuted: The congruences that later terms refuted, each with the size at which it fails.
        exceptions: For each congruence, the early sizes in its class at which it fails.
        usual_factors: The primes that divide nearly all terms, each with that proportion.
        confirmed_on: The sizes that did not suggest the congruences, and on which they held.

    >>> from mexstat import Partitions
    >>> [one[:3] for one in Partitions().congruences(100).congruences]
    [(5, 4, 5), (7, 5, 7), (11, 6, 11)]
    """

    sizes: range
    max_step: int
    congruences: tuple[Congruence, ...]
    exceptions: tuple[tuple[int, ...], ...] = ()
    usual_factors: tuple[tuple[int, Fraction], ...] = ()
    confirmed_on: range | None = None
    refuted: tuple[tuple[Congruence, int], ...] = ()
    # The series from which the proofs start.
    derived: Form | None = None


@dataclass(frozen=True, repr=False)
class ProductForm(Finding):
    """A series as $c q^s (1 - q)^{e_1} (1 - q^2)^{e_2} ...$, as far as it was counted.

    Attributes:
        constant: The first count $c$ that is not zero.
        shift: Its size $s$.
        exponents: The integers or fractions $e_1, e_2, ...$
        period: The period of the exponents, if they repeat from the first on; else None.
        eventual_period: Their period, if they repeat from some point on; else None.
        confirmed_to: The size to which later counts bore the period out, or None.
        period_fails_at: The size at which later counts refuted a period, or None.
        proved: Whether the product was shown to equal a derived or typed series.

    >>> from mexstat import Partitions
    >>> found = Partitions().product(60, absent=[2])
    >>> found.finite_factors, found.eventual_eta
    ({2: 1}, {1: -1})
    """

    sizes: range
    constant: int
    shift: int
    exponents: tuple[int | Fraction, ...]
    period: int | None
    eventual_period: int | None = None
    confirmed_to: int | None = None
    period_fails_at: int | None = None
    proved: bool = False
    # The derived product, where these exponents are too few to show its period.
    derived: Form | None = None
    certificate: Certificate | None = None

    @property
    def cycle(self) -> tuple[int | Fraction, ...]:
        """One period of the eventually periodic exponents, from an n = 1 modulo the period."""
        if not (period := self.eventual_period or self.period):
            return ()
        last, turn = self.exponents[-period:], -len(self.exponents) % period
        return last[turn:] + last[:turn]

    @property
    def finite_factors(self) -> dict[int, int | Fraction]:
        """For each n whose exponent differs from that of the `cycle`, the difference."""
        pairs = enumerate(zip(self.exponents, cycle(self.cycle), strict=False), start=1)
        return {n: own - usual for n, (own, usual) in pairs if own != usual}

    @property
    def eventual_eta(self) -> dict[int, int] | None:
        """For an eta quotient times the `finite_factors`, the exponent of each $(q^d; q^d)$."""
        if not self.cycle or any(exponent.denominator > 1 for exponent in self.cycle):
            return None
        return EulerProduct.from_periodic_exponents(list(map(int, self.cycle))).eta

    @property
    def eta(self) -> dict[int, int] | None:
        """For an eta quotient, the exponent of each $(q^d; q^d)$."""
        return self.eventual_eta if self.period else None


@dataclass(frozen=True, repr=False)
class Asymptotics(LeadingTerm, Finding):
    """The leading term of the count of size n. Numbers are decimal strings.

    Every digit is certified if the status is "derived".

    Attributes:
        constant: For a term $c g^n n^k$, the number $c$; $g$ is `growth` and $k$ is `exponent`.
        limit: The limit of the proportion of all objects, where it is known and not zero.
        period: The term holds for n = `residue` modulo this; the other counts are zero.
        ratios: Sizes, each with the term divided by the exact count.

    >>> from mexstat import PlaneTrees
    >>> PlaneTrees().asymptotics(mex=2, digits=10).growth
    '3.484435332'
    """

    ratios: tuple[tuple[int, str], ...] = ()

    @property
    def expression(self) -> Expr:
        """The leading term as a SymPy expression in n."""
        from mexstat.expressions.symbols import inlined

        return inlined(self.term)
