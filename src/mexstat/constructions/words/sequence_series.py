"""Generating functions of sequences: a signed sum of reciprocals."""

from collections.abc import Iterator, Sequence

import sympy
from flint import fmpq_poly

from mexstat.algorithms.inclusion_exclusion import dense_cost, factoring_cost, signed_terms
from mexstat.constructions.piece_series import all_objects, piece_term, shown_terms, truncated
from mexstat.constructions.words.labelled_sequences import LabelledSequences
from mexstat.constructions.words.sequences import Sequences
from mexstat.expressions import symbols
from mexstat.expressions.forms import Definition, Expr, Form
from mexstat.expressions.symbols import polynomial, power, product, quotient, total
from mexstat.model.condition import Condition
from mexstat.protocol.construction import LazyForms, LazyFormula
from mexstat.runtime.cost import power_of_two
from mexstat.series.factored import FactoredFraction
from mexstat.series.rational import RationalSeries
from mexstat.series.recurrence import LinearRecurrence


def lazy_forms(construction: Sequences | LabelledSequences, condition: Condition) -> LazyForms:
    """Return the forms of the generating function."""
    terms_length = power_of_two(len(condition.present)) * 12 * (condition.weight_count + 2)
    if isinstance(construction, Sequences) and (pieces := construction.rational_pieces):

        def reduced(name: str) -> Form:
            value = reduced_fraction(construction, pieces, condition)
            return Form(name, symbols.fraction(value), details=symbols.fraction_details(value))

        def summed(name: str) -> Form:
            terms = _fractions(construction, pieces, condition)
            return Form(name, total(product(sign, _written(series)) for sign, series in terms))

        return [
            LazyFormula(
                "reduced",
                reduced_length(pieces, condition),
                reduced,
                work=factoring_cost(condition),
            ),
            LazyFormula(
                "terms",
                terms_length,
                summed,
                0 < len(condition.present) <= 6,
                dense_cost(condition),
            ),
        ]
    return [
        LazyFormula("terms", terms_length, lambda name: _general(name, construction, condition))
    ]


def reduced_length(pieces: RationalSeries, condition: Condition) -> float:
    """Estimate the characters of the fraction in lowest terms."""
    terms = power_of_two(len(condition.present))
    return terms * (min(condition.largest, 1e18) + pieces.degree) * (0.4 * terms + 20)


def _fractions(
    construction: Sequences, pieces: RationalSeries, condition: Condition
) -> Iterator[tuple[int, RationalSeries]]:
    for sign, forbidden in signed_terms(condition):
        yield sign, pieces.plus({w: -construction.pieces(w) for w in forbidden}).sequences()


def _written(series: RationalSeries) -> Expr:
    return quotient(symbols.tidy(fmpq_poly(series.numerator)), polynomial(series.denominator))


def reduced_fraction(
    construction: Sequences, pieces: RationalSeries, condition: Condition
) -> FactoredFraction:
    """Return the generating function in lowest terms."""
    return FactoredFraction.sum(
        FactoredFraction.of(sign * series.numerator, series.denominator)
        for sign, series in _fractions(construction, pieces, condition)
    )


def _general(name: str, construction: Sequences | LabelledSequences, condition: Condition) -> Form:
    """Return the signed sum of G_T = 1 / (1/F + the pieces in T), for the series F of
    all objects.
    """
    definitions: Sequence[Definition]
    length = shown_terms(construction, condition)
    if isinstance(construction, LabelledSequences):
        whole, definitions = all_objects(construction, _all_rows, length)
        base, exponent = whole.as_base_exp()
        start = sympy.Add.make_args(power(base, -exponent))
    else:
        symbol, values = sympy.Symbol("H"), [0, *map(construction.pieces, range(1, length))]
        definitions = [Definition(symbol, truncated(values), "the series of the pieces")]
        start = (1, -symbol)
    terms = (
        quotient(sign, total([*start, *(piece_term(construction, w) for w in forbidden)]))
        for sign, forbidden in signed_terms(condition)
    )
    return Form(name, total(terms), tuple(definitions))


def _all_rows(count: int) -> Expr:
    return power(total([1 + count, product(-count, sympy.exp(symbols.x))]), -1)


def recurrence(
    construction: Sequences, condition: Condition
) -> LazyFormula[LinearRecurrence] | None:
    """Return the recurrence of the reduced fraction, if the pieces have a rational series."""
    if (pieces := construction.rational_pieces) is None:
        return None

    def build(name: str) -> LinearRecurrence:
        return LinearRecurrence.of_fraction(reduced_fraction(construction, pieces, condition))

    return LazyFormula(
        "linear", 3 * reduced_length(pieces, condition), build, work=factoring_cost(condition)
    )
