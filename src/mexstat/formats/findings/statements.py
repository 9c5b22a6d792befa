"""What each result says, as sentences and equations that any format can write."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import singledispatch
from itertools import accumulate

import sympy
from flint import fmpz_poly

from mexstat.expressions.forms import Expr, Form, NamedValue
from mexstat.expressions.symbols import (
    Pochhammer,
    Root,
    Saddle,
    Solution,
    n,
    polynomial,
    power,
    product,
    root_equation,
    total,
    x,
)
from mexstat.findings.base import DERIVED, Finding
from mexstat.findings.results import (
    Asymptotics,
    ClosedForm,
    Congruences,
    GeneratingFunction,
    ProductForm,
    Recurrence,
    RecurrenceSystem,
    WrittenFormula,
)
from mexstat.formats.findings import certificates
from mexstat.formats.findings.prose import Equation, Legend, Note, Statement, caption, typeset
from mexstat.model.integers import to_decimal
from mexstat.model.names import in_words
from mexstat.model.question import SeriesQuestion
from mexstat.proofs.eta_multiples import RADU, SPARSE_MULTIPLE
from mexstat.proofs.results import Congruence

_A, _G = sympy.Function("a"), sympy.Function("G")
_MOST_DIGITS_SHOWN, _LONGEST_LIST = 120, 400
_MOST_CONGRUENCES = _MOST_FINITE_FACTORS = 20
_MOST_REFUTED = 3
EULER = sympy.Function("E")
POCHHAMMER = typeset(r"Here $(a;q)_n$ is the product of $1 - a q^i$ over $0 \le i < n$.")
_GIVEN = "Derived from the given G_T"


@singledispatch
def statements(result: Finding) -> Iterator[Statement]:
    raise TypeError(type(result))


def guess_reason(result: Finding) -> str:
    return f"Guessed, because {result.reason}"


def _status(result: Finding, sentence: str) -> str:
    """Return the sentence that states a result's status, as a `Note` if the result is derived."""
    return Note(sentence) if result.status == DERIVED else sentence


def definition_equation(definition: NamedValue) -> Equation:
    symbol, value, remark = definition.symbol, definition.value, definition.remark
    if isinstance(value, Root):
        return Equation(*root_equation(symbol, value), remark)
    if isinstance(value, Solution):
        return Equation(symbol, value.args[0], remark)
    if isinstance(value, Saddle):
        return Equation(value.args[0], n, f"{symbol} is {remark}")
    return Equation(symbol, value, remark)


def _forms(result: WrittenFormula, left: Expr) -> Iterator[Statement]:
    for form in result.written:
        yield Note(f"{form.name}:")
        if form.is_equation:
            yield Equation(form.expression, sympy.Integer(0), "for y = G(x)")
        else:
            yield Equation(left, form.expression)
        yield from map(definition_equation, form.definitions)
        yield from _legend(form)
    has_symbols = any(form.expression.has(Pochhammer) for form in result.written)
    yield Legend(POCHHAMMER if has_symbols else None)


def _legend(form: Form) -> Iterator[str]:
    if any(isinstance(definition.value, Root) for definition in form.definitions):
        yield "Each y is the one power series with y(0) = 0; its coefficients follow its equation."
    if any(one.value.has(sympy.totient) for one in form.definitions) or form.expression.has(
        sympy.totient
    ):
        yield "Here totient is Euler's function."
    if form.name == "partition-numbers":
        yield typeset("Here $p$ is the partition function, which is 0 at negative numbers.")
    if form.name == "stirling":
        yield typeset("Here $S$ is the Stirling number of the second kind.")
    if form.name == "binomial":
        yield typeset(
            "A binomial coefficient with lower index 0 is 1, also when the upper index is $-1$."
        )


def _check_notes(result: WrittenFormula) -> Iterator[str]:
    check = result.check
    sizes = f"sizes {check.first_size} to {check.first_size + len(check.counts) - 1}"
    start = "Derived" if result.status == DERIVED else guess_reason(result)
    if check.stand_in:
        start = start if check.listed is None else _GIVEN
        done = "it was not checked" if check.listed == 0 else f"it was checked for {check.stand_in}"
        yield f"{start}. Its counts are out of reach, so {done}."
        return
    if check.listed is None:
        yield _status(result, f"{start}; it matches the counts of {sizes}.")
    elif check.listed:
        yield f"{_GIVEN}; it matches the counts by listing of sizes 0 to {check.listed - 1}."
    else:
        yield f"{_GIVEN}, and not checked: the definition has no other way to count."
    shown, length = [], 0
    for digits in map(to_decimal, check.counts[:12]):
        if (length := length + len(digits)) <= _MOST_DIGITS_SHOWN:
            shown.append(digits)
    if shown:
        yield Note(f"Counts from size {check.first_size}: {', '.join(shown)}, ...")


@statements.register
def _generating_function(result: GeneratingFunction) -> Iterator[Statement]:
    kind = "Exponential" if result.exponential else "Ordinary"
    yield caption(f"{kind} generating function of {result.question}")
    yield from _forms(result, _G(x))
    yield from _check_notes(result)


@statements.register
def _closed_form(result: ClosedForm) -> Iterator[Statement]:
    yield caption(f"The {result.question.quantity('a(n)')}")
    if result.note:
        yield result.note
    yield from _forms(result, _A(n))
    if result.holds_from:
        yield f"This holds from {_valid_range_text(result)}."
    yield from _check_notes(result)
    for size, value in result.values:
        yield Equation(_A(size), sympy.Integer(value))


def _valid_range_text(result: ClosedForm) -> str:
    """From which size a closed form holds, and the counts before it."""
    parts = [f"a({size}) = {to_decimal(count)}" for size, count in result.exceptions]
    if len(parts) < result.holds_from:
        parts.append(f"{'otherwise ' if parts else ''}a(n) = 0")
    return f"n = {to_decimal(result.holds_from)}; before that, {', '.join(parts)}"


def recurrence_equation(result: Recurrence, letter: Expr = _A) -> Equation:
    def term(poly: fmpz_poly, lag: int) -> Expr:
        sign = -1 if poly.leading_coefficient() < 0 else 1
        descending = total(reversed(sympy.Add.make_args(polynomial(sign * poly, n))))
        return product(sign, descending, letter(total([n, -lag])))

    lead, *others = (fmpz_poly(list(poly)) for poly in result.coefficients)
    return Equation(term(lead, 0), total(term(-p, lag) for lag, p in enumerate(others, start=1)))


@statements.register
def _recurrence(result: Recurrence) -> Iterator[Statement]:
    yield caption(f"Recurrence for the {result.question.quantity('a(n)')}")
    yield recurrence_equation(result)
    shape = f"order {result.order} and degree {result.degree}"
    yield f"It has {shape}, and holds from n = {result.holds_from}."
    if result.initial_values:
        values = ", ".join(map(to_decimal, result.initial_values))
        yield f"Initial values from a(0): {values}"
    if result.status == DERIVED:
        further = f"{result.confirmed} further counts"
        yield Note(f"Derived from the generating function; it matches {further}.")
    else:
        yield f"Guessed, not proved; it matches {result.confirmed} counts that the fit did not use."


def system_letters(result: RecurrenceSystem) -> list[Expr]:
    return [sympy.Function(f"a{index + 1}") for index in range(len(result.terms))]


def system_equation(result: RecurrenceSystem) -> Equation:
    terms = zip(result.terms, system_letters(result), strict=True)
    return Equation(_A(n), total(product(times, letter(n)) for (times, _), letter in terms))


@statements.register
def _system(result: RecurrenceSystem) -> Iterator[Statement]:
    yield caption(f"Recurrences for the {result.question.quantity('a(n)')}")
    yield system_equation(result)
    for (_, one), letter in zip(result.terms, system_letters(result), strict=True):
        yield f"{letter}(n) is the {one.question.quantity()}. From n = {one.holds_from},"
        yield recurrence_equation(one, letter)
        yield f"Initial values from {letter}(0): {', '.join(map(to_decimal, one.initial_values))}"
    start = (
        "Derived from the generating functions"
        if result.status == DERIVED
        else guess_reason(result)
    )
    yield _status(result, f"{start}; the sum matches {result.confirmed} further counts.")


@statements.register
def _congruences(result: Congruences) -> Iterator[Statement]:
    yield caption(f"Congruences for the {result.question.quantity('a(n)')}")
    shown = result.congruences[:_MOST_CONGRUENCES]
    for one, failing in zip(shown, exceptions(result), strict=False):
        step, residue, modulus, terms = one
        remark = "proved" if one.proved else f"observed on {terms} terms"
        if failing:
            remark += (
                f"; it fails at size{'s' if len(failing) > 1 else ''} {in_words(failing, 'and')}"
            )
        yield Equation(
            _A(total([product(step, n), residue])), sympy.Integer(0), remark, modulus=modulus
        )
    if more := len(result.congruences) - len(shown):
        yield Note(f"JSON lists {more} more, which are weaker.")
    for prime, proportion in result.usual_factors:
        percent = f"{math.floor(proportion * 1000) / 10}%"
        yield (
            f"Nearly all terms, {percent}, are multiples of {to_decimal(prime)}; "
            "the progressions that show no more than that are left out."
        )
    for one, size in result.refuted[:_MOST_REFUTED]:
        claim = f"{certificates.progression(*one[:2])} modulo {to_decimal(one.modulus)}"
        yield Note(f"The terms also suggest {claim}, but that fails at size {size}.")
    proved = sum(one.proved for one in result.congruences)
    start = "Observed, not proved," if result.congruences else "None was observed"
    if result.refuted and not result.congruences:
        start = "No other was observed"
    if proved:
        rest = "" if proved == len(result.congruences) else "The others are observed, not proved. "
        yield from _proofs(result, shown)
        start = f"{rest}The search was"
    sizes = f"sizes {result.sizes[0]} to {result.sizes[-1]}"
    search = f"{start} on {sizes}, with steps up to {result.max_step}."
    yield Note(search) if 0 < proved == len(result.congruences) else search
    if proved < len(result.congruences) and (later := result.confirmed_on):
        yield Note(f"Each held on the sizes {later[0]} to {later[-1]}, which did not suggest it.")


def _proofs(result: Congruences, shown: Sequence[Congruence]) -> Iterator[Statement]:
    """Yield the statements that prove congruences: the series, its eta quotients, the checks."""
    assert result.derived
    yield f"The series, {_typed_or_derived(result)}:"
    yield Equation(_G(x), result.derived.expression)
    yield Legend()
    by_quotient, others = defaultdict(list), []
    for one in shown:
        if (proof := one.certificate) and proof.rule in (RADU, SPARSE_MULTIPLE):
            by_quotient[tuple(proof.eta.items())].append((one, proof))
        elif proof:
            others.append(certificates.valence_sentence(one, proof))
    if by_quotient:
        yield typeset(f"The proofs use {certificates.CRITERION}")
    for eta, claims in by_quotient.items():
        factors = (power(Pochhammer(x**d, x**d, sympy.oo), exponent) for d, exponent in eta)
        yield Equation(sympy.Function("Q")(x), product(*factors))
        yield Legend()
        if theorems := dict.fromkeys(one for _, proof in claims for one in proof.theorems):
            yield typeset(f"To write $G$ in terms of $Q$, we use {'; and '.join(theorems)}.")
        yield from certificates.radu_sentences(claims)
    yield from others


def _typed_or_derived(result: Finding) -> str:
    return "as typed" if isinstance(result.question, SeriesQuestion) else "as derived"


def exceptions(result: Congruences) -> Sequence[tuple[int, ...]]:
    """The early sizes at which each congruence fails. Older stored results list none."""
    return result.exceptions or [()] * len(result.congruences)


@statements.register
def _product(result: ProductForm) -> Iterator[Statement]:
    yield caption(f"Product for the series G(x) of the {result.question.quantity()}")
    front, finite = product(result.constant, power(x, result.shift)), result.finite_factors
    if (eta := result.eventual_eta) is not None and len(finite) <= _MOST_FINITE_FACTORS:
        few = (power(total([1, -(x**d)]), sympy.Rational(e)) for d, e in finite.items())
        infinite = (power(EULER(power(x, d)), exponent) for d, exponent in eta.items())
        remark = "an eta quotient" if not finite else "" if eta else "a finite product"
        yield Equation(_G(x), product(front, *few, *infinite), remark)
        if eta or not finite:
            yield Legend(Equation(EULER(x), sympy.Product(1 - x**n, (n, 1, sympy.oo))))
    elif result.derived:
        yield from (Equation(_G(x), result.derived.expression), Legend())
    else:
        factor = power(1 - x**n, sympy.Function("e")(n))
        yield Equation(_G(x), product(front, sympy.Product(factor, (n, 1, sympy.oo))))
    period, before = len(result.cycle), max(finite, default=0)
    listed = result.exponents[: before + period] if period else result.exponents
    yield Note(f"The exponents of 1 - x^n from n = 1: {_short_list(listed)}")
    shape = f"They repeat with period {period}" if period else "No period was found"
    if before:
        shape += f" from n = {before + 1}"
    if result.proved:
        shape = "They are too few to show a period" if result.derived else shape
        yield f"{shape}. Proved: the series {_typed_or_derived(result)} reduces to this product."
        if result.certificate and result.certificate.parts:
            yield from certificates.proof_statements(result.certificate, "x")
        return
    yield f"{shape}. Observed, not proved, on {len(result.exponents) + 1} terms."
    if result.confirmed_to:
        yield Note(f"The period also held to size {result.confirmed_to}, modulo a large prime.")
    if result.period_fails_at:
        yield f"The period that these terms suggest fails at size {result.period_fails_at}."


def _short_list(numbers: Sequence[int | Fraction]) -> str:
    """As many of the numbers as fit a few lines."""
    written = [to_decimal(number) for number in numbers[:_LONGEST_LIST]]
    fitting = bisect_right(list(accumulate(len(digits) + 2 for digits in written)), _LONGEST_LIST)
    rest = [f"... (JSON lists all {len(numbers)})"] if fitting < len(numbers) else []
    return ", ".join(written[:fitting] + rest) or "none"


@statements.register
def _asymptotics(result: Asymptotics) -> Iterator[Statement]:
    yield caption(f"Leading term of the {result.question.quantity('a(n)')}")
    yield Equation(_A(n), result.term.expression, asymptotic=True)
    # The certified strings are printed as they are, never through a binary float.
    digits = {"c": result.constant, "g": result.growth}
    for definition in result.term.definitions:
        text = digits.get(str(definition.symbol))
        yield Equation(definition.symbol, text) if text else definition_equation(definition)
    if result.period > 1:
        sizes = rf"$n \equiv {result.residue} \pmod{{{result.period}}}$"
        yield typeset(f"This is for {sizes}; the other counts are 0.")
    if limit := result.limit:
        proportion = to_decimal(limit) if isinstance(limit, Fraction) else limit
        yield f"Their share of all objects tends to {proportion}."
    has_digits = bool(result.constant) or isinstance(result.limit, str)
    if result.status != DERIVED:
        yield f"{guess_reason(result)}." + (
            " The digits are only as good as that guess." if has_digits else ""
        )
    else:
        yield Note("Derived." + (" The digits are certified." if has_digits else ""))
    if result.ratios:
        yield Note(
            "Estimate over count: " + ", ".join(f"{r} at n = {size}" for size, r in result.ratios)
        )
    else:
        yield Note("No count is within reach to compare it with.")
