"""The limiting share of the Dyck paths that meet a condition."""

from collections.abc import Iterator
from fractions import Fraction
from operator import add

from flint import arb, fmpq

from mexstat.algorithms.inclusion_exclusion import signed_terms
from mexstat.formulas import leading_terms
from mexstat.formulas.leading_terms import ByDigits
from mexstat.model.condition import Condition
from mexstat.model.integers import balanced
from mexstat.runtime.cost import Cost, power_of_two
from mexstat.runtime.limits import require
from mexstat.runtime.progress import tracked


def limiting_share(condition: Condition) -> fmpq:
    """Return the limit of the share of Dyck paths that meet the condition: B(1/4), for A + B C.

    It is the derivative of the series by C at x = 1/4, where C = 2.
    """
    terms, depth = power_of_two(len(condition.present)), min(condition.largest, 1e18)
    work = Cost(terms * depth * (3e-6 + depth * 1e-8) + (terms * depth) ** 1.3 * 1e-7, terms * 500)
    require(work, "The exact limit", "ask for fewer or smaller weights")

    def slopes() -> Iterator[fmpq]:
        for sign, forbidden in tracked(signed_terms(condition), terms):
            value, slope, banned = fmpq(2), fmpq(sign), set(forbidden)
            for level in range(max(forbidden, default=0), 0, -1):
                value = 4 / (4 + (level in banned) - value)
                slope *= value * value / 4
            yield slope

    return balanced(add, slopes(), fmpq())


def leading_term(condition: Condition) -> ByDigits:
    """Return the leading term: that share of the Catalan numbers."""
    share = limiting_share(condition)
    limit = Fraction(int(share.numerator), int(share.denominator))
    return leading_terms.exponential(
        lambda: [arb(share) / arb.pi().sqrt()], "-1.5", "4", limit=limit
    )
