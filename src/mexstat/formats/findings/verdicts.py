"""A verdict in words and as JSON: on a request and a typed series, or on any two series."""

from collections.abc import Iterator

import sympy

from mexstat.expressions.printing import code
from mexstat.expressions.symbols import Dissect, replaced, x
from mexstat.findings.verdicts import Verdict
from mexstat.formats.findings import certificates
from mexstat.formats.findings.fields import fields
from mexstat.formats.findings.prose import Equation, Heading, Note, Statement, caption, typeset
from mexstat.formats.findings.statements import statements
from mexstat.formats.json_writing import Fields
from mexstat.model.integers import to_decimal
from mexstat.proofs.results import NORMAL_FORM
from mexstat.qseries.pochhammers import series_text
from mexstat.qseries.sources import Computed
from mexstat.qseries.summations import TABLE


def _term_phrase(verdict: Verdict, n: int) -> str:
    return f"the coefficient of {verdict.variable}^{n}" + (
        ", times n!" if verdict.is_exponential else ""
    )


@statements.register
def _statements(verdict: Verdict) -> Iterator[Statement]:
    yield from _report_check(verdict) if verdict.is_check else _report_identity(verdict)


def _report_check(verdict: Verdict) -> Iterator[Statement]:
    first, last, question = verdict.sizes[0], verdict.sizes[-1], verdict.question
    if found := verdict.difference:
        yield f"Different, for {question}."
        yield f"First at n = {found.n} ({_term_phrase(verdict, found.n)}):"
        yield f"  series    {to_decimal(found.right)}"
        yield f"  computed  {to_decimal(found.left)}"
    elif verdict.proved:
        yield f"Proved: all sizes{f' from {first}' if first else ''}, for {question}."
        proof = verdict.certificate
        if proof and proof.rule == NORMAL_FORM and not {*proof.theorems} & {*TABLE}:
            sizes = f"sizes {first} to {last}"
            yield f"Both sides reduce to one normal form, and {sizes} were compared."
        else:
            yield from (*_proof(verdict), f"Sizes {first} to {last} were also compared.")
    else:
        yield f"Equal so far: sizes {first} to {last}, for {question}."
    yield from verdict.notes
    kind = "an exponential series: " if verdict.is_exponential else ""
    yield f"Read as {kind}{series_text(verdict.sides[1].expression, verdict.variable)}"


def _report_identity(verdict: Verdict) -> Iterator[Statement]:
    compared = f"The coefficients agree up to {verdict.variable}^{verdict.sizes[-1]}."
    if found := verdict.difference:
        yield f"Different: {verdict.question}"
        yield f"First at n = {found.n} ({_term_phrase(verdict, found.n)}):"
        yield f"  left   {to_decimal(found.left)}"
        yield f"  right  {to_decimal(found.right)}"
    elif verdict.proved:
        yield from (f"Proved: {verdict.question}", *_proof(verdict), compared)
    else:
        yield from (f"Equal so far: {verdict.question}", compared)
    yield from verdict.notes


def _proof(verdict: Verdict) -> Iterator[Statement]:
    assert verdict.certificate
    for side, derived in zip(verdict.sides, verdict.derived, strict=True):
        if side.expression.has(Computed):
            yield f"From its construction, the {side.name} side is"
            yield Equation(
                sympy.Symbol(side.name[0].upper()), derived.expression, variable=verdict.variable
            )
    yield from certificates.proof_statements(verdict.certificate, verdict.variable)


def theorem(verdict: Verdict) -> Iterator[Statement]:
    """Yield a verdict for a paper: as a theorem with its proof, a conjecture, or a false claim."""
    q, first, sides = verdict.variable, verdict.sizes.start, [s.expression for s in verdict.sides]
    yield Heading("Theorem." if verdict.proved else "Conjecture." if verdict.ok else "False claim.")
    requests = dict.fromkeys(one for side in sides for one in sympy.ordered(side.atoms(Computed)))
    names = {one: sympy.Function(f"G{at}")(x) for at, one in enumerate(requests, start=1)}
    for at, (name, *is_exponential) in enumerate((one.args[0].arguments for one in names), start=1):
        kind = "exponential " if any(is_exponential) or verdict.is_exponential else ""
        of = name.removeprefix("gf(").removesuffix(")")
        yield caption(f"Let G{at}({q}) be the {kind}generating function of {of}.")
    if any(side.has(Dissect) for side in sides):
        yield typeset(rf"Write $[mn + t]\, \sum_k a_k {q}^k$ for $\sum_n a_{{mn+t}} {q}^n$.")
    if names or any(side.has(Dissect) for side in sides):
        yield "Then"
    left, right = (replaced(side, names) for side in sides)
    modulus, remark = verdict.question.subject.modulus or 0, f"from {q}^{first} on" if first else ""
    yield Equation(left, right, remark, modulus=modulus, variable=q)
    compared = f"The coefficients agree up to {q}^{verdict.sizes[-1]}."
    if found := verdict.difference:
        values = " against ".join(map(to_decimal, found[1:]))
        yield f"The sides first differ in {_term_phrase(verdict, found.n)}: {values}."
    elif verdict.proved:
        yield from (Heading("Proof."), *_proof(verdict), Heading("QED"), Note(compared))
    else:
        yield f"{compared} There is no proof."
    yield from map(Note, verdict.notes)


@fields.register
def _fields(verdict: Verdict) -> Fields:
    left, right = (code(side.expression, variable=verdict.variable) for side in verdict.sides)
    is_check, found, difference = verdict.is_check, verdict.difference, None
    if found:
        names = ("file", "computed") if is_check else ("right", "left")
        values = dict(zip(names, map(to_decimal, (found.right, found.left)), strict=True))
        difference = {"n": found.n, "mex": None, "place": _term_phrase(verdict, found.n), **values}
    sides = {"left": left, "right": right, "modulus": verdict.question.subject.modulus}
    return {
        "ok": verdict.ok,
        "compared": len(verdict.sizes),
        "difference": difference,
        "shift": None,
        "subject": str(verdict.question),
        "proved": verdict.proved,
        **({"notes": verdict.notes} if verdict.notes else {}),
        **({"series": right, "exponential": verdict.is_exponential} if is_check else sides),
        "from": verdict.sizes[0],
        "n": verdict.sizes[-1],
        "certificate": verdict.certificate and certificates.as_fields(verdict.certificate),
    }
