"""The equations of a specification for each G_T, and their signed sum."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import count

import sympy
from sympy import Rational

from mexstat.algorithms.inclusion_exclusion import Forbidden, signed_terms
from mexstat.constructions.specified import algebra
from mexstat.constructions.specified.algebra import CYC, MSET, SEQ, SET, Collection, Node, System
from mexstat.constructions.specified.circuits import repeat_factor
from mexstat.constructions.specified.counting import node_counts
from mexstat.expressions.forms import Expr, Form, NamedValue
from mexstat.expressions.symbols import Solution, factorial, k, power, product, quotient, total, x
from mexstat.model.condition import Condition
from mexstat.model.names import in_words
from mexstat.model.number_sets import is_open_above, last_named, parts_of
from mexstat.protocol.formulas import NotOfferedError

# The terms of each series that are kept beyond the first object, for checking its equation.
_CHECKED_TERMS, _MOST_IN_CYCLE_INDEX = 64, 16


def signed_sum(name: str, system: System, condition: Condition, least: int) -> Form:
    """Return the signed sum of the G_T for a condition. No object is smaller than `least`."""
    summands, definitions = [], list[NamedValue]()
    for sign, forbidden in signed_terms(condition):
        equations = _EquationWriter(system, forbidden, least + _CHECKED_TERMS)
        summands.append(product(sign, equations.series(algebra.Name(name=system.start))))
        definitions += equations.definitions()
    return Form(name, total(summands), tuple(definitions))


def _minus(left: Expr, *right: Expr) -> Expr:
    return total([*sympy.Add.make_args(sympy.sympify(left)), *(product(-1, one) for one in right)])


class _EquationWriter:
    """Writes the equations of a specification for one set T. Only recursive rules get a symbol."""

    def __init__(self, system: System, forbidden: Forbidden, length: int) -> None:
        self._system, self._forbidden, self._named = system, forbidden, dict[Node, Expr]()
        nodes = system.descendants(system.root)
        rows = node_counts(system, nodes, range(length), Condition((), forbidden), 4 * length)
        scale = sympy.factorial if system.is_labelled else lambda _: 1
        self._terms = {
            node: [Rational(number, scale(n)) for n, number in enumerate(row)]
            for node, row in zip(nodes, rows, strict=True)
        }
        self.series = cache(self._series)

    def definitions(self) -> Iterator[NamedValue]:
        """Yield the equation of each name that was used, and of those that these use."""
        lacking = in_words(map(str, self._forbidden)) if self._forbidden else ""
        for at in count():
            if at == len(self._named):
                return
            node, function = list(self._named.items())[at]
            value = Solution(self._right_hand_side(node), sympy.Tuple(*self._terms[node]))
            remark = f"no piece weighs {lacking}" if lacking else ""
            yield NamedValue(function(x), value, "" if at else remark)

    def _function(self, node: Node) -> Expr:
        node = self._system.resolved(node)
        if node not in self._named:
            names = (name for name, rule in self._system.rules.items() if rule is node)
            stem = re.sub(r"\W|_", "", next(names, "A"))
            suffix = "".join(f"_{weight}" for weight in self._forbidden) or "_all"
            taken = {str(function) for function in self._named.values()}
            numbered = (f"{stem}{number or ''}{suffix}" for number in count())
            self._named[node] = sympy.Function(next(n for n in numbered if n not in taken))
        return self._named[node]

    def _series(self, node: Node) -> Expr:
        if isinstance(node, algebra.Name) and self._system.is_recursive(
            self._system.resolved(node)
        ):
            return self._function(node)(x)
        series = self._right_hand_side(node)
        is_zero = (
            not any(self._terms.get(node, [1]))
            and series.is_polynomial(x)
            and not series.doit().expand()
        )
        return sympy.S.Zero if is_zero else series

    def _at(self, node: Node, d: Expr) -> Expr:
        """Return the series of a node at x^d."""
        if isinstance(atom := self._system.resolved(node), algebra.Terminal):
            return atom.number * x ** (atom.size * d)
        return self._function(node)(x**d)

    def _right_hand_side(self, node: Node) -> Expr:
        if isinstance(node, algebra.Terminal):
            return node.number * x**node.size
        if isinstance(node, Collection):
            return sympy.sympify(self._collection(node))
        parts = [self.series(part) for part in self._system.children(node)]
        if isinstance(node, algebra.Product):
            return product(*parts)
        if not isinstance(node, algebra.PieceMark):
            return total(term for part in parts for term in sympy.Add.make_args(part))
        if node.weight is not None:
            return sympy.S.Zero if node.weight in self._forbidden else parts[0]
        terms = self._terms[node.parts[0]]
        return _minus(parts[0], *(product(terms[w], x**w) for w in self._forbidden))

    def _collection(self, node: Collection) -> Expr:
        """Return a collection's series, as sums over residue classes of its number of parts."""
        classes = [part for part in parts_of(node.counts) if is_open_above(part)]
        absent = self._forbidden if node.is_piece else ()
        if not any(self._terms[node.parts[0]]) and self.series(node.parts[0]) == 0:
            return int(0 in node.counts and 0 not in absent)
        terms = [self._residue_series(node, p[0] % (p[1] - p[0]), p[1] - p[0]) for p in classes]
        for number in range(int(node.operator == CYC), max([last_named(node.counts), *absent]) + 1):
            usual = sum(not (number - p[0]) % (p[1] - p[0]) for p in classes)
            if times := (number in node.counts and number not in absent) - usual:
                terms.append(product(times, self._with_components(node, number)))
        return total(term for one in terms for term in sympy.Add.make_args(one))

    def _with_components(self, node: Collection, number: int) -> Expr:
        """Return the series of the collections of `number` components, by the cycle index."""
        (part,), operator, is_labelled = node.parts, node.operator, self._system.is_labelled
        if operator == SEQ or is_labelled or number < 2:
            orders = {SEQ: 1, CYC: number}.get(operator) or factorial(number)
            return quotient(power(self.series(part), number), sympy.sympify(orders))
        if operator != CYC and number > _MOST_IN_CYCLE_INDEX:
            raise NotOfferedError(f"the cycle index for {number} components is too long to write")
        cycle_types = [{d: number // d} for d in sympy.divisors(number)]
        terms = []
        for cycles in (
            cycle_types if operator == CYC else sympy.utilities.iterables.partitions(number)
        ):
            if operator == CYC:
                factor = Rational(repeat_factor(CYC, False, *cycles), number)
            else:
                each = (
                    Rational(repeat_factor(operator, False, d), d) ** m / sympy.factorial(m)
                    for d, m in cycles.items()
                )
                factor = sympy.prod(each)
            terms.append(
                product(factor, *(power(self._at(part, d), m) for d, m in sorted(cycles.items())))
            )
        return total(reversed(terms) if operator != CYC else terms)

    def _residue_series(self, node: Collection, residue: int, period: int) -> Expr:
        """Return the collections whose number of components lies in one residue class."""
        (part,), operator = node.parts, node.operator
        if operator == SEQ:
            inner = self.series(part)
            return quotient(power(inner, residue), _minus(1, power(inner, period)))
        if self._system.is_labelled and period == 1:
            inner = self.series(part)
            return sympy.exp(inner, evaluate=False) if operator == SET else _cycles(inner)
        if self._system.is_labelled:
            number = period * k + (residue or period)
            orders = sympy.factorial(number) if operator == SET else number
            empty = int(operator == SET and not residue)
            return total([empty, sympy.Sum(self._at(part, 1) ** number / orders, (k, 0, sympy.oo))])
        if period > 1 + (operator != CYC):
            raise NotOfferedError(
                f"no formula is written for {operator} with counts modulo {period}"
            )
        if operator == CYC:
            return sympy.Sum(sympy.totient(k) * _cycles(self._at(part, k)) / k, (k, 1, sympy.oo))
        first = 1 if operator == MSET else (-1) ** (k + 1)
        signs = [first, -((-1) ** (k + 1)) if operator == MSET else -1][:period]
        sums = (sympy.Sum(sign * self._at(part, k) / k, (k, 1, sympy.oo)) for sign in signs)
        return total(
            product(Rational((-1) ** (at * residue), period), sympy.exp(one, evaluate=False))
            for at, one in enumerate(sums)
        )


def _cycles(component: Expr) -> Expr:
    return product(-1, sympy.log(_minus(1, component), evaluate=False))
