"""The limiting share of the Dyck or Motzkin paths that meet a condition."""

from collections.abc import Iterator, Sequence
from operator import add

from flint import arb, fmpq

from mexstat.algorithms.inclusion_exclusion import signed_terms
from mexstat.asymptotics.leading_terms import Exponential, Growth
from mexstat.expressions.evaluation import as_fraction
from mexstat.model.condition import Condition
from mexstat.model.integers import balanced
from mexstat.runtime.cost import Cost, power_of_two
from mexstat.runtime.limits import require
from mexstat.runtime.progress import tracked


def limiting_share(condition: Condition, has_flats: bool = False) -> fmpq:
    """Return the limit of the share of Dyck paths, or Motzkin paths, that meet the condition.

    It is the derivative of the series by that of all paths, at their singularity: x = 1/4 with
    the value 2, or x = 1/3 with the value 3.
    """
    # One level turns u into 1 / (head - step u), or (head + step - step u) if it has no peak.
    whole, head, step = (3, fmpq(2, 3), fmpq(1, 9)) if has_flats else (2, fmpq(1), fmpq(1, 4))
    terms, depth = power_of_two(len(condition.present)), min(condition.largest, 1e18)
    work = Cost(terms * depth * (3e-6 + depth * 1e-8) + (terms * depth) ** 1.3 * 1e-7, terms * 500)
    require(work, "The exact limit", "ask for fewer or smaller weights")

    def slopes() -> Iterator[fmpq]:
        for sign, forbidden in tracked(signed_terms(condition), terms):
            value, slope, banned = fmpq(whole), fmpq(sign), set(forbidden)
            for level in range(max(forbidden, default=0), 0, -1):
                value = 1 / (head + step * ((level in banned) - value))
                slope *= value * value * step
            yield slope

    return balanced(add, slopes(), fmpq())


def leading_term(condition: Condition, has_flats: bool = False) -> Growth:
    """Return the leading term: that share of the Catalan numbers, or of the Motzkin numbers."""
    share, growth = limiting_share(condition, has_flats), 3 if has_flats else 4

    def enclose() -> Sequence[arb]:
        return arb(share) * (arb(fmpq(27, 4) if has_flats else 1) / arb.pi()).sqrt(), arb(growth)

    return Exponential(enclose, "-1.5", growth, limit=as_fraction(share))
