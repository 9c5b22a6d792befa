"""Formulas for sequences. The generating function is a signed sum of reciprocals."""

from collections.abc import Iterator, Sequence

import sympy
from flint import fmpq_poly

from mexstat.algorithms.inclusion_exclusion import dense_cost, factoring_cost, signed_terms
from mexstat.asymptotics.leading_terms import Growth
from mexstat.constructions.piece_series import (
    number_of_shown_terms,
    piece_term,
    series_of_all_objects,
    with_o_term,
)
from mexstat.constructions.pieces import PieceConstruction
from mexstat.constructions.restriction import FiniteAbsenceFormulas
from mexstat.constructions.words import closed_forms, growth
from mexstat.constructions.words.labelled_sequences import LabelledSequences
from mexstat.constructions.words.sequences import Sequences
from mexstat.expressions import symbols
from mexstat.expressions.forms import Expr, Form, NamedValue
from mexstat.expressions.symbols import polynomial, power, product, quotient, total
from mexstat.model.condition import Condition
from mexstat.protocol.formulas import LazyForms, LazyFormula, LazyRecurrence
from mexstat.runtime.cost import power_of_two
from mexstat.series.factored import FactoredFraction
from mexstat.series.rational import RationalSeries
from mexstat.series.recurrence import LinearRecurrence


class SequenceFormulas(FiniteAbsenceFormulas[Sequences]):
    """The formulas for unlabelled sequences, which are rational if the pieces are."""

    def generating_functions(self) -> LazyForms:
        construction, condition = self.finite
        if construction.rational_pieces is None:
            return [LazyFormula("terms", _terms_length(condition), self._by_first_terms)]

        def reduced(name: str) -> Form:
            return symbols.fraction_form(name, self._fraction())

        def summed(name: str) -> Form:
            return Form(
                name, total(product(s, _as_expression(series)) for s, series in self._terms())
            )

        is_short = 0 < len(condition.present) <= 6
        return [
            LazyFormula("reduced", self._length, reduced, work=factoring_cost(condition)),
            LazyFormula("terms", _terms_length(condition), summed, is_short, dense_cost(condition)),
        ]

    @property
    def _length(self) -> float:
        """Estimate how many characters the fraction takes in lowest terms."""
        (construction, condition), terms = self.finite, power_of_two(len(self.condition.present))
        assert construction.rational_pieces
        degree = min(condition.largest, 1e18) + construction.rational_pieces.degree
        return terms * degree * (0.4 * terms + 20)

    def _terms(self) -> Iterator[tuple[int, RationalSeries]]:
        construction, condition = self.finite
        assert construction.rational_pieces
        for sign, forbidden in signed_terms(condition):
            taken = {weight: -construction.pieces(weight) for weight in forbidden}
            yield sign, construction.rational_pieces.plus(taken).quasi_inverse()

    def _fraction(self) -> FactoredFraction:
        terms = self._terms()
        return FactoredFraction.sum(
            FactoredFraction.of(sign * one.numerator, one.denominator) for sign, one in terms
        )

    def _by_first_terms(self, name: str) -> Form:
        construction, symbol = self.finite[0], sympy.Symbol("H")
        values = [0, *map(construction.pieces, range(1, number_of_shown_terms(*self.finite)))]
        pieces = NamedValue(symbol, with_o_term(values), "the series of the pieces")
        return Form(name, _signed_sum((1, -symbol), *self.finite), (pieces,))

    def closed_forms(self) -> LazyForms:
        is_plain = self.construction.pieces_per_weight == 1
        return closed_forms.lazy_forms(self.condition, is_tree=False) if is_plain else ()

    def recurrence(self) -> LazyRecurrence | None:
        def build(name: str) -> LinearRecurrence:
            return LinearRecurrence.of_fraction(self._fraction())

        if self.finite[0].rational_pieces is None:
            return None
        return LazyFormula("linear", 3 * self._length, build, work=factoring_cost(self.finite[1]))

    def leading_term(self) -> Growth:
        return growth.sequence_growth(*self.finite)


class LabelledSequenceFormulas(FiniteAbsenceFormulas[LabelledSequences]):
    """The formulas for labelled sequences, in terms of the series of all of them."""

    def generating_functions(self) -> LazyForms:
        def build(name: str) -> Form:
            every, definitions = series_of_all_objects(
                self.finite[0], _fubini_series, number_of_shown_terms(*self.finite)
            )
            base, exponent = every.as_base_exp()
            reciprocal = sympy.Add.make_args(power(base, -exponent))
            return Form(name, _signed_sum(reciprocal, *self.finite), definitions)

        return [LazyFormula("terms", _terms_length(self.finite[1]), build)]

    def leading_term(self) -> Growth | None:
        return growth.labelled_growth(self.construction, self.condition.absent)


def _terms_length(condition: Condition) -> float:
    return power_of_two(len(condition.present)) * 12 * (condition.weight_count + 2)


def _as_expression(series: RationalSeries) -> Expr:
    return quotient(
        symbols.factored_polynomial(fmpq_poly(series.numerator)), polynomial(series.denominator)
    )


def _signed_sum(reciprocal: Sequence[Expr], words: PieceConstruction, condition: Condition) -> Expr:
    """Return the signed sum of G_T = 1/(1/F + P_T); F counts words, P_T pieces of weight in T."""
    return total(
        quotient(sign, total([*reciprocal, *(piece_term(words, w) for w in forbidden)]))
        for sign, forbidden in signed_terms(condition)
    )


def _fubini_series(count: int) -> Expr:
    return power(total([1 + count, product(-count, sympy.exp(symbols.x))]), -1)
