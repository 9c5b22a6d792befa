"""The certificates of proofs: in words and as JSON."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import sympy

from mexstat.expressions.forms import Expr
from mexstat.expressions.printing import code
from mexstat.expressions.symbols import Dissect, power, product, total, x
from mexstat.formats.findings.prose import Equation, Grid, Statement, typeset
from mexstat.formats.json_writing import Fields
from mexstat.model.integers import to_decimal
from mexstat.model.names import in_words
from mexstat.proofs.cusps import weight
from mexstat.proofs.eta_multiples import RADU, SPARSE_MULTIPLE
from mexstat.proofs.results import (
    NORMAL_FORM,
    VALENCE,
    Certificate,
    Congruence,
    ModularTerm,
    RaduCheck,
    ValenceCheck,
)
from mexstat.qseries.pochhammers import as_pochhammers
from mexstat.qseries.products import EulerProduct

_MOST_CUSPS, _MOST_ORDERS = 30, 5
_FORM = "weakly holomorphic modular form of integer weight"
_DISSECTED = (
    "; a term $[mn + t]$ is the image of one under $U_m$, which keeps the level, "
    "and its orders are lower bounds"
)
CRITERION = (
    "Radu's criterion (Ramanujan J. 20, 2009) for an eta quotient $Q$, at the level $N$ and with "
    r"the auxiliary factor $\eta^A$: if $u$ divides the coefficient of $Q$ at $mn + t$ for each "
    r"$t$ in $R$ and $0 \le n \le v$, then it does so for all $n$. Those coefficients were checked."
)


def progression(step: int, residue: int) -> str:
    """Return a progression as text, such as 5n + 4."""
    return f"{step if step > 1 else ''}n" + (f" + {residue}" if residue else "")


def _latex_set(numbers: tuple[int, ...]) -> str:
    return rf"\{{{', '.join(map(str, numbers))}\}}"


def _radu_parameters(check: RaduCheck) -> str:
    values = check.level, _latex_set(check.residues), check.added_power, check.bound
    return ", ".join(f"${name} = {value}$" for name, value in zip("NRAv", values, strict=True))


def radu_sentences(claims: Iterable[tuple[Congruence, Certificate]]) -> Iterator[str]:
    """Yield a sentence for each different certificate, naming the congruences that it proves."""
    alike = defaultdict(list)
    for claim, proof in claims:
        alike[to_decimal(claim.modulus), _in_words(proof)].append(f"${progression(*claim[:2])}$")
    for (modulus, words), progressions in alike.items():
        yield typeset(f"Certificate for {in_words(progressions, 'and')} modulo {modulus}: {words}.")


def _in_words(proof: Certificate) -> str:
    parts = [
        f"$u = {to_decimal(proof.modulus)}$, $m = {proof.step}$",
        *map(_radu_parameters, proof.checks),
    ]
    if proof.rule != RADU:
        factor = "" if proof.content == 1 else f"{to_decimal(proof.content)} times "
        sparse = f"$G/Q$ is {factor}a series with integer coefficients"
        powers = f" and exponents in ${_latex_set(proof.classes)}$ modulo {proof.step}"
        parts = [sparse + powers, *parts] if proof.checks else [sparse]
    return "; ".join(parts)


def as_fields(proof: Certificate) -> Fields:
    """Return a certificate as JSON fields. A single check by Radu's criterion is not nested."""
    if proof.rule in (NORMAL_FORM, VALENCE):
        return {
            "rule": proof.rule,
            "theorems": proof.theorems,
            "parts": list(map(_part_fields, proof.parts)),
        }
    shared = {
        "rule": proof.rule,
        "eta": proof.eta,
        "step": proof.step,
        "modulus": to_decimal(proof.modulus),
        "theorems": proof.theorems,
    }
    checks = [check._asdict() for check in proof.checks]
    if proof.rule == RADU:
        return {**shared, **checks[0]}
    return {
        **shared,
        "classes": proof.classes,
        "content": to_decimal(proof.content),
        "checks": checks,
    }


def _part_fields(part: ValenceCheck) -> Fields:
    cusps = [
        {**cusp._asdict(), "orders": list(map(to_decimal, cusp.orders))} for cusp in part.cusps
    ]
    return {
        "terms": [code(_formula(term), variable="q") for term in part.terms],
        "divisor": code(_formula(part.divisor), variable="q"),
        "group": f"Gamma{part.subscript}({part.level})",
        "level": part.level,
        "weight": part.weight,
        "cusps": cusps,
        "bound": part.bound,
        "modulus": to_decimal(part.modulus) if part.modulus else None,
    }


def _formula(term: ModularTerm) -> Expr:
    outer, inner = (as_pochhammers(EulerProduct(one).in_etas) for one in (term.outer, term.inner))
    dissected = Dissect(inner, term.step, term.residue) if term.inner else 1
    return product(term.constant, power(x, term.shift), outer, dissected)


def _subgroup_latex(part: ValenceCheck) -> str:
    return rf"$\Gamma_{part.subscript}({part.level})$"


def valence_sentence(claim: Congruence, found: Certificate) -> str:
    """Return one sentence on the proof of a congruence by the valence formula."""
    each = (f"on {_subgroup_latex(part)} with the bound {part.bound}" for part in found.parts)
    how = f"the valence formula, {in_words(each, 'and')}" if found.parts else "its normal form"
    return typeset(
        f"Certificate for ${progression(*claim[:2])}$ modulo {to_decimal(claim.modulus)}: {how}."
    )


def proof_statements(found: Certificate, q: str) -> Iterator[Statement]:
    """Yield the sentences and equations of a proof, to follow the formulas for the two sides."""
    if found.theorems:
        yield typeset(f"We use {'; and '.join(found.theorems)}.")
    if found.rule in (RADU, SPARSE_MULTIPLE):
        quotient = as_pochhammers(EulerProduct.of_eta(found.eta))
        relation = "equals" if found.rule == RADU else "is a multiple of"
        yield typeset(f"The series $G$ that is dissected {relation} the eta quotient")
        yield Equation(sympy.Symbol("Q"), quotient, variable=q)
        yield typeset(f"We apply {CRITERION} Here {_in_words(found)}.")
    elif not found.parts:
        yield (
            "Both sides reduce to one normal form: as sums of products, series, roots and "
            "exponentials with rational functions for coefficients, they agree term by term."
        )
    for at, part in enumerate(found.parts, start=1):
        name = f"S_{at}" if found.parts[1:] else "S"
        modulo = f" modulo {to_decimal(part.modulus)}" if part.modulus else ""
        if at == 1:
            sums = "the sums below each vanish" if found.parts[1:] else "the sum below vanishes"
            yield f"Move all to one side, and clear denominators. It is enough that {sums}{modulo}."
        yield Equation(sympy.Symbol(name), total(map(_formula, part.terms)), variable=q)
        yield "Divide it by"
        yield Equation(sympy.Symbol("D"), _formula(part.divisor), variable=q)
        has_weights, poles = _has_mixed_weights(part), _pole_total(part)
        yield typeset(
            f"Each term of ${name}/D$ is a {_FORM if has_weights else 'modular function'} on "
            f"{_subgroup_latex(part)}, by {'Robins (1994)' if part.subscript else 'Newman (1959)'}"
            f"{_DISSECTED if any(term.inner for term in part.terms) else ''}. The table has their "
            f"orders in powers of ${q}$, at the cusps other than infinity. Each row stands for "
            "the given number of cusps."
        )
        rows = [
            (
                f"{c.a}/{c.c}",
                str(c.count),
                str(c.width),
                *map(to_decimal, c.orders[:_MOST_ORDERS]),
                to_decimal(min(c.orders)),
            )
            for c in part.cusps
        ]
        numbers = (f"term {j}" for j in range(1, min(len(part.terms), _MOST_ORDERS) + 1))
        yield Grid([("cusp", "number", "width", *numbers, "least"), *rows[:_MOST_CUSPS]])
        if len(rows) > _MOST_CUSPS or len(part.terms) > _MOST_ORDERS:
            yield "The table is shortened; the certificate in JSON has all of it."
        if has_weights:
            index = 1 + sum(cusp.count * cusp.width for cusp in part.cusps)
            yield (
                f"Powers of an Eisenstein series of weight 1 that is 1{modulo} bring all terms "
                f"to weight {part.weight}. The widths of all cusps add up to {index}."
            )
        source = "Sturm's bound" if part.modulus else "the valence formula"
        yield typeset(
            f"The least orders, each times its number and width, add up to ${poles}$. "
            f"So by {source}, ${name}/D$ vanishes{modulo} if it does so "
            f"through ${q}^{{{part.bound}}}$. That was checked."
        )


def _pole_total(part: ValenceCheck) -> str:
    return to_decimal(sum(cusp.count * cusp.width * min(cusp.orders) for cusp in part.cusps))


def _has_mixed_weights(part: ValenceCheck) -> bool:
    weights = {
        weight(EulerProduct(t.outer) * EulerProduct(t.inner)) for t in (*part.terms, part.divisor)
    }
    return len(weights) > 1
