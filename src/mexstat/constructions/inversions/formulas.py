"""Closed forms in factorials, and the leading term."""

import math
from operator import mul

import sympy
from sympy import Sum

from mexstat.asymptotics.leading_terms import ExactGrowth, Growth
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.symbols import Stirling, k, n, power, product, total
from mexstat.model.integers import tree_reduce
from mexstat.protocol.construction import Construction
from mexstat.protocol.formulas import FormulasOf, LazyForms, LazyFormula
from mexstat.runtime.cost import Cost, factorial_bits


def _factorial(shift: int) -> Expr:
    return sympy.factorial(total([n, -shift]), evaluate=False)


class InversionFormulas(FormulasOf[Construction]):
    """The formulas for the inversion sequences that meet a condition."""

    @property
    def closed_from(self) -> int:  # type: ignore[override]
        return max(self.condition.largest, min(self.condition.weight_count, 1))

    def closed_forms(self) -> LazyForms:
        """Return the count as a sum of factorials, and two shorter forms if it is for one mex."""
        condition = self.condition

        def factorials(name: str) -> Form:
            # Forbidding t after d smaller values turns (n - d)! into (t - d) (n - d - 1)!.
            multipliers = [1]
            for value, required in condition.requirements():
                avoiding = [0, *((value - drop) * old for drop, old in enumerate(multipliers))]
                every = zip([*multipliers, 0], avoiding, strict=True)
                multipliers = [old - new for old, new in every] if required else avoiding
            return Form(name, total(product(m, _factorial(d)) for d, m in enumerate(multipliers)))

        mex, count = condition.largest, condition.weight_count
        digits = count * math.log10(mex + 2) + 200
        # The counts below the largest weight are listed with the formula.
        listed = max(min(mex, 1e18) - max(condition.present[-1:], default=0), 0)
        length = count * digits + listed * factorial_bits(min(mex, 10**18)) / 6 * (listed > 1)
        expanded = LazyFormula("factorials", length, factorials, shown=count <= 30)
        below = condition.present[1:] if 0 in condition.present else condition.present
        if not (len(condition.absent) == 1 and condition.absent[0] == mex == len(below) + 1):
            return [expanded]

        def two_term(name: str) -> Form:
            powers = [power(total([n, shift - mex]), mex) for shift in (1, 0)]
            difference = total([powers[0], product(-1, powers[1])]) if mex > 1 else 1
            return Form(name, product(_factorial(mex), difference))

        def stirling(name: str) -> Form:
            blocks = total([mex + 1, -k])
            free = sympy.factorial(total([n, -k]))
            term = product((-1) ** (k + 1), blocks, Stirling(mex, blocks), free)
            return Form(name, Sum(term, (k, 1, mex)))

        return [
            LazyFormula("two-term", 50, two_term),
            LazyFormula("stirling", 80, stirling, mex <= 100, Cost(min(mex, 1e18) ** 3 * 1e-7)),
            expanded,
        ]

    def leading_term(self) -> Growth:
        absent = self.condition.absent  # A required value changes the count by a factor near 1.
        choices = tree_reduce(mul, (value - drop for drop, value in enumerate(absent)), 1)
        return ExactGrowth(sympy.factorial(total([n, -len(absent)])), choices, (-len(absent),))
