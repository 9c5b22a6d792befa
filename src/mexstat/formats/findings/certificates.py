"""The certificates of proved congruences, in words and as JSON."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from mexstat.formats.json_writing import Fields
from mexstat.model.integers import to_decimal
from mexstat.model.names import in_words
from mexstat.proofs.eta_multiples import RADU
from mexstat.proofs.results import NORMAL_FORM, Certificate, Congruence, RaduCheck

CRITERION = (
    "The proofs use Radu's criterion (Ramanujan J. 20, 2009) for an eta quotient Q, at the level "
    "N and with the power A of the eta function added: if u divides the coefficient of Q at "
    "mn + t for each t in R and each n from 0 to v, then it does so for all n. "
    "Those coefficients were checked."
)


def progression(step: int, residue: int) -> str:
    """Return a progression as 5n + 4."""
    return f"{step if step > 1 else ''}n" + (f" + {residue}" if residue else "")


def _set(numbers: tuple[int, ...]) -> str:
    return f"{{{', '.join(map(str, numbers))}}}"


def _numbers(check: RaduCheck) -> str:
    return (
        f"N = {check.level}, R = {_set(check.residues)}, A = {check.added_power}, v = {check.bound}"
    )


def sentences(claims: Iterable[tuple[Congruence, Certificate]]) -> Iterator[str]:
    """Yield the numbers that repeat the proofs. Claims with one proof share a sentence."""
    alike = defaultdict(list)
    for claim, proof in claims:
        alike[to_decimal(claim.modulus), _in_words(proof)].append(progression(*claim[:2]))
    for (modulus, words), progressions in alike.items():
        yield f"Certificate for {in_words(progressions, 'and')} modulo {modulus}: {words}."


def _in_words(proof: Certificate) -> str:
    parts = [f"u = {to_decimal(proof.modulus)}, m = {proof.step}", *map(_numbers, proof.checks)]
    if proof.rule != RADU:
        factor = "" if proof.content == 1 else f"{to_decimal(proof.content)} times "
        sparse = f"G/Q is {factor}a series with integer coefficients"
        powers = f" and exponents in {_set(proof.classes)} modulo {proof.step}"
        parts = [sparse + powers, *parts] if proof.checks else [sparse]
    return "; ".join(parts)


def as_fields(proof: Certificate) -> Fields:
    """Return a certificate as an object. Radu's criterion alone has its one check inline."""
    if proof.rule == NORMAL_FORM:
        return {"rule": proof.rule}
    shared = {
        "rule": proof.rule,
        "eta": proof.eta,
        "step": proof.step,
        "modulus": to_decimal(proof.modulus),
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
