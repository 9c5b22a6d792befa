"""Sums over the multiplicities of parts, which no computer algebra system writes as a Sum."""

import sys
from collections import Counter
from collections.abc import Iterator
from operator import mul
from typing import Any

import sympy
from flint import fmpq, fmpz

from mexstat.model.integers import factorial, to_decimal, tree_reduce


class MultinomialSum(sympy.Expr):  # type: ignore[misc]
    """MultinomialSum(present, absent, trees) sums over the multiplicities a_i of the weights.

    For compositions the weights add up to n, and each choice has (sum a_i)! / prod a_i! orders.
    For trees they add up to n - 1, and the leaves are the remaining vertices.
    """

    is_commutative = True

    @property
    def _parts(self) -> tuple[list[int], list[int], bool]:
        present, absent, trees = self.args
        return list(map(int, present)), [int(w) for w in absent if w.is_Integer], bool(trees)

    @property
    def _progressions(self) -> list[range]:
        """The infinite runs of absent weights, which `absent` gives by a first one and a step."""
        return [range(w[0], sys.maxsize, w[1]) for w in self.args[1] if not w.is_Integer]

    @property
    def free_symbols(self) -> set[Any]:
        return {sympy.Symbol("n")}

    def surplus(self, size: int) -> int:
        """Return the size that remains after one part of each required weight is removed."""
        present, _, trees = self._parts
        return size - trees - sum(present)

    def value(self, size: int) -> fmpq:
        present, absent, trees = self._parts
        result, runs = fmpq(), self._progressions
        for extra in _multiplicities(self.surplus(size)):
            if extra.keys().isdisjoint(absent) and not any(w in run for run in runs for w in extra):
                uses = list((extra + Counter(present)).values())
                parts, orders = sum(uses), tree_reduce(mul, map(factorial, uses), fmpz(1))
                if trees:
                    result += fmpq(factorial(size - 1), orders * factorial(size - parts))
                else:
                    result += factorial(parts) // orders
        return result

    def _constraint_texts(self, name: str, at_least: str, in_a_row: int = sys.maxsize) -> list[str]:
        present, absent, _ = self._parts
        rules = []
        for weights, rule in ((present, f" {at_least} 1"), (absent, " = 0")):
            for start in range(0, len(weights), in_a_row):
                row = weights[start : start + in_a_row]
                rules.append(", ".join(name.format(to_decimal(w)) for w in row) + rule)
        for run in self._progressions:
            rules.append("".join(name.format(w) + ", " for w in run[:3]) + "... = 0")
        return rules

    def _sympystr(self, printer: Any) -> str:
        trees, rules = self._parts[2], self._constraint_texts("a_{}", ">=")
        parts = "a_1 + a_2 + ..."
        numerator, leaves = ("n - 1", f"(n - ({parts}))! ") if trees else (parts, "")
        where = "; ".join([f"a_1 + 2 a_2 + 3 a_3 + ... = {'n - 1' if trees else 'n'}", *rules])
        words = f"sum of ({numerator})!/({leaves}a_1! a_2! ...) over all a_i >= 0 with {where}"
        return f"({words})" if printer._print_level > 1 else words

    def _latex(self, printer: Any) -> str:
        trees, rules = self._parts[2], self._constraint_texts("a_{{{}}}", r"\geq", in_a_row=7)
        parts = r"a_1 + a_2 + \cdots"
        numerator, leaves = ("n - 1", rf"(n - ({parts}))!\, ") if trees else (parts, "")
        where = r" \\ ".join([rf"a_1 + 2 a_2 + \cdots = {'n - 1' if trees else 'n'}", *rules])
        return (
            rf"\sum_{{\substack{{{where}}}}} \frac{{({numerator})!}}{{{leaves}a_1!\, a_2! \cdots}}"
        )


def _multiplicities(weight: int) -> Iterator[Counter[int]]:
    if weight >= 0:
        yield from map(Counter, sympy.utilities.iterables.partitions(weight))
