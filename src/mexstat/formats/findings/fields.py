"""The results of the analysis as the fields of a JSON object."""

from collections.abc import Iterator
from fractions import Fraction
from functools import singledispatch

from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.printing import code
from mexstat.findings.base import Finding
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
from mexstat.formats.findings.prose import Equation
from mexstat.formats.findings.statements import (
    definition_equation,
    exceptions,
    recurrence_equation,
    system_equation,
    system_letters,
)
from mexstat.formats.json_writing import Fields, question_fields
from mexstat.model.integers import to_decimal
from mexstat.proofs.results import Congruence


@singledispatch
def fields(result: Finding) -> Fields:
    return {**question_fields(result.question), "status": result.status}


_shared = fields.dispatch(Finding)


def _equation(equation: Equation) -> str:
    return f"{code(equation.left)} = {code(equation.right)}"


def _form(form: Form) -> Fields:
    where = [_equation(definition_equation(definition)) for definition in form.definitions]
    return {"name": form.name, "expression": code(form.expression), "where": where, **form.details}


def _formula_fields(result: WrittenFormula) -> Fields:
    check = result.check
    compared = {
        "from": check.first_size,
        "counts": [to_decimal(count) for count in check.counts],
        "stand_in": check.stand_in and question_fields(check.stand_in),
        **({} if check.listed is None else {"confirmed_by_listing": check.listed}),
    }
    return {"forms": map(_form, result.written), "checked": compared}


@fields.register
def _generating_function(result: GeneratingFunction) -> Fields:
    kind = "exponential" if result.exponential else "ordinary"
    return {**_shared(result), "kind": kind, **_formula_fields(result)}


@fields.register
def _closed_form(result: ClosedForm) -> Fields:
    return {
        **_shared(result),
        "kind": "coefficients",
        "note": result.note or None,
        "holds_from": result.holds_from,
        "exceptions": {size: to_decimal(count) for size, count in result.exceptions},
        "values": {size: to_decimal(value) for size, value in result.values},
        **_formula_fields(result),
    }


@fields.register
def _recurrence(result: Recurrence) -> Fields:
    return {
        **_shared(result),
        "order": result.order,
        "degree": result.degree,
        "holds_from": result.holds_from,
        "confirmed": result.confirmed,
        "equation": _equation(recurrence_equation(result)),
        "coefficients": (list(map(to_decimal, poly)) for poly in result.coefficients),
        "initial_values": map(to_decimal, result.initial_values),
    }


@fields.register
def _system(result: RecurrenceSystem) -> Fields:
    def term(times: int, one: Recurrence, letter: Expr) -> Fields:
        own = {key: list(v) if isinstance(v, Iterator) else v for key, v in fields(one).items()}
        equation = _equation(recurrence_equation(one, letter))
        return {"name": str(letter), "times": to_decimal(times), **own, "equation": equation}

    terms = (term(*pair, a) for pair, a in zip(result.terms, system_letters(result), strict=True))
    equation = _equation(system_equation(result))
    return {**_shared(result), "confirmed": result.confirmed, "equation": equation, "system": terms}


def _congruence(one: Congruence) -> Fields:
    return {**one._asdict(), "modulus": to_decimal(one.modulus)}


@fields.register
def _congruences(result: Congruences) -> Fields:
    found = (
        {**_congruence(one), "exceptions": list(failing), "proved": one.proved}
        | ({"certificate": certificates.as_fields(one.certificate)} if one.certificate else {})
        for one, failing in zip(result.congruences, exceptions(result), strict=True)
    )
    later = result.confirmed_on
    return {
        **_shared(result),
        "from": result.sizes[0],
        "n": result.sizes[-1],
        "max_step": result.max_step,
        "confirmed_from": later[0] if later else None,
        "confirmed_to": later[-1] if later else None,
        "usual_factors": {
            to_decimal(p): to_decimal(proportion) for p, proportion in result.usual_factors
        },
        "derived": result.derived and code(result.derived.expression),
        "refuted": [{**_congruence(one), "fails_at": size} for one, size in result.refuted],
        "congruences": found,
    }


@fields.register
def _product(result: ProductForm) -> Fields:
    return {
        **_shared(result),
        "from": result.sizes[0],
        "n": result.sizes[-1],
        "terms": len(result.exponents) + 1,
        "constant": to_decimal(result.constant),
        "shift": result.shift,
        "exponents": list(map(to_decimal, result.exponents)),
        "period": result.period,
        "eta": result.eta,
        "eventual_period": len(result.cycle) or None,
        "eventual_eta": result.eventual_eta,
        "finite_factors": {n: to_decimal(e) for n, e in result.finite_factors.items()},
        "confirmed_to": result.confirmed_to,
        "period_fails_at": result.period_fails_at,
        "proved": result.proved,
        "certificate": result.certificate and certificates.as_fields(result.certificate),
        "derived": result.derived and code(result.derived.expression),
    }


@fields.register
def _asymptotics(result: Asymptotics) -> Fields:
    limit, term = result.limit, _form(result.term)
    return {
        **_shared(result),
        "expression": term["expression"],
        # Where the symbols are c and g, the certified strings below define them.
        "where": [] if result.constant else term["where"],
        "constant": result.constant,
        "growth": result.growth,
        "exponent": result.exponent,
        "limit": to_decimal(limit) if isinstance(limit, Fraction) else limit,
        "period": result.period,
        "residue": result.residue,
        "ratios": ({"n": size, "ratio": ratio} for size, ratio in result.ratios),
    }
