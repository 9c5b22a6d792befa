"""Proving that a formula is 0, or is 0 modulo a number, by each rule in turn."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress

from flint import fmpq_poly

from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import product, total
from mexstat.proofs import valence
from mexstat.proofs.results import NORMAL_FORM, VALENCE, Certificate, NoProofError
from mexstat.qseries.citations import cite, collect_citations
from mexstat.qseries.conversion import Converter
from mexstat.qseries.normal_forms import NormalForm, Ratio
from mexstat.qseries.product_terms import product_or_none
from mexstat.qseries.products import NoFormError
from mexstat.qseries.thetas import Theta
from mexstat.runtime.cost import Cost
from mexstat.series.dense import valuation

_SIGNS = "that a sign makes no difference where twice the term is a multiple of the modulus"


def certificate(
    left: Expr, right: Expr, modulus: int, require: Callable[[Cost], None]
) -> Certificate:
    """Return the proof that left = right, modulo `modulus` unless 0; or raise NoProofError."""
    with suppress(NoFormError):  # Dividing spares multiplying out long finite products.
        one, other = product_or_none(left, {}), product_or_none(right, {})
        if one and other and NormalForm.of_term(one * other**-1) == NormalForm.constant(1):
            return Certificate(NORMAL_FORM)
    forms = list(_differences(total([left, product(-1, right)]), modulus))
    for form, theorems in forms:
        if not form.terms:
            return Certificate(NORMAL_FORM, theorems=theorems)
    reasons = []
    for form, theorems in sorted(forms, key=lambda pair: len(pair[0].terms)):
        try:
            with collect_citations() as further:
                parts = tuple(valence.checks(form, modulus, require))
            rule = VALENCE if parts else NORMAL_FORM
            return Certificate(rule, modulus=modulus, parts=parts, theorems=(*theorems, *further))
        except NoProofError as reason:
            reasons.append((_has_plain_sums(form), reason))
    if not reasons:
        raise NoProofError("a side has a sum, a product or a function that has no normal form")
    has_sums, best = min(reasons, key=lambda pair: pair[0])
    raise (
        NoProofError("it has an infinite sum that is not in the table of classical summations")
        if has_sums
        else best
    )


def _has_plain_sums(form: NormalForm) -> bool:
    return any(type(basis.summed) in (tuple, Theta) for basis in form.terms)


def _differences(difference: Expr, modulus: int) -> Iterator[tuple[NormalForm, tuple[str, ...]]]:
    """Yield (normal form, theorems used), where the difference vanishes if that form does."""
    seen = []
    for is_eager, drops_signs in itertools.product((False, True), {False, bool(modulus)}):
        with suppress(NoFormError):
            with collect_citations() as theorems:
                value = Converter(is_eager).value(difference, {})
                form = value.normal_form if modulus and value.numerator.terms else value.numerator
                if drops_signs and form != (form := _without_signs(form, modulus)):
                    cite(_SIGNS)
                found = form.as_products(is_thorough=True)
            if found not in seen:
                seen.append(found)
                yield found, tuple(theorems)


def _without_signs(form: NormalForm, modulus: int) -> NormalForm:
    """Return a congruent normal form, with the signs dropped that the modulus makes irrelevant."""
    terms = dict(form.terms)
    for basis, ratio in form.terms.items():
        theta, poly = basis.summed, ratio.numerator
        if not isinstance(theta, Theta) or theta.degree or any(basis[2:]):
            continue
        is_polynomial = valuation(ratio.denominator) == ratio.denominator.degree()
        # The first term of a series with residue 0 counts half.
        if is_polynomial and (poly * (2 if theta.residue else 1) / modulus).denom() == 1:
            terms[basis] = Ratio(fmpq_poly(list(map(abs, poly.coeffs()))), ratio.denominator)
    return NormalForm(terms)
