"""A specification as a circuit of operations on series, for several sets T at once.

No gate relies on a cancellation, so the coefficients of one power have an order to be computed in.
See docs/methods/specifications.md.
"""

from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from functools import cache, partial, reduce
from graphlib import TopologicalSorter
from typing import NamedTuple

from flint import fmpq, fmpz

from mexstat.constructions.specified import algebra
from mexstat.constructions.specified.algebra import (
    CYC,
    MSET,
    PSET,
    SEQ,
    SET,
    Collection,
    Node,
    System,
)
from mexstat.model.integers import factorial
from mexstat.model.number_sets import is_infinite, parts_of
from mexstat.runtime.extrapolation import OverBudgetError

# What a gate does with its inputs. POINT multiplies the n-th coefficient by n, and UNPOINT divides.
# SIEVE drops the sizes in T. REPEAT adds up repeats(d) times the input at x^d.
ONE, SUM, PRODUCT, POINT, UNPOINT, SIEVE, REPEAT = range(7)
_SHORT_PERIODS, _MOST_GATES = range(1, 13), 20_000


class Input(NamedTuple):
    """A gate's input: factor * x^shift * gate(x^stride), or 0 where `weight` is forbidden."""

    gate: "Gate"
    factor: int | fmpq = 1
    shift: int = 0
    stride: int = 1
    weight: int | None = None


@dataclass(eq=False)
class Gate:
    """One series of a circuit, and its operation. Its coefficients below `least` are 0."""

    kind: int
    least: float
    inputs: list[Input] = field(default_factory=list)
    repeats: Callable[[int], int] = abs

    def same_degree_inputs(self) -> Iterable["Gate"]:
        """Return the gates whose coefficient of x^n it needs for its own coefficient of x^n."""
        gates = [one.gate for one in self.inputs]
        if self.kind == PRODUCT:
            return [gate for gate, other in zip(gates, gates[::-1], strict=True) if not other.least]
        if self.kind == REPEAT:
            return gates if self.repeats(1) else []
        return [
            g
            for g, _, shift, stride, _ in self.inputs
            if not shift and (stride == 1 or not g.least)
        ]


def repeat_factor(operator: str, is_labelled: bool, d: int) -> int:
    """Return the factor of A(x^d) in the cycle index of an operator."""
    if is_labelled or operator == MSET:
        return int(d == 1 or not is_labelled)
    return (-1) ** (d - 1) if operator == PSET else int(fmpz(d).euler_phi())


class Circuit:
    """The series operations for G_T, where T is `absent` plus any subset of `varying`."""

    def __init__(
        self, system: System, size: int, absent: Container[int], varying: Container[int]
    ) -> None:
        self.system, self.size, self.absent, self.varying = system, size, absent, varying
        self.one, self._count = Gate(ONE, 0), 0
        self._gates = {
            node: Gate(SUM, system.least[node]) for node in system.descendants(system.root)
        }
        for node, gate in self._gates.items():
            gate.inputs = self._inputs(node) if gate.least <= size else []

    def sorted_gates(self, nodes: Iterable[Node]) -> tuple[list[Gate], list[Gate]]:
        """Return these nodes' gates, and all the gates that they need in topological order."""
        outputs = [self._gates[node] for node in nodes]
        needs, waiting = dict[Gate, Iterable[Gate]](), outputs.copy()
        while waiting:
            if (gate := waiting.pop()) not in needs:
                needs[gate] = gate.same_degree_inputs()
                waiting += (one.gate for one in gate.inputs)
        return outputs, list(TopologicalSorter(needs).static_order())

    def _inputs(self, node: Node) -> list[Input]:
        parts = [self._gates[part] for part in self.system.children(node)]
        if isinstance(node, algebra.Terminal):
            return [Input(self.one, node.number, node.size)]
        if isinstance(node, algebra.Product):
            return [self._product_of(node)]
        if isinstance(node, Collection):
            return _CollectionGates(self, node, parts[0]).inputs()
        if isinstance(node, algebra.PieceMark) and node.weight is None:
            return [Input(self.unary_gate(SIEVE, parts[0]))]
        return [Input(part, weight=getattr(node, "weight", None)) for part in parts]

    def _product_of(self, node: Node) -> Input:
        """Return the input for a Product node. Its monomials become a factor and a shift."""
        factor, shift, others = 1, 0, []
        for part in map(self.system.resolved, node.parts):
            if isinstance(part, algebra.Terminal):
                factor, shift = factor * part.number, shift + part.size
            else:
                others.append(self._gates[part])
        return Input(reduce(self.product, others, self.one), factor, shift)

    def product(self, left: Gate, right: Gate) -> Gate:
        if self.one in (left, right):
            return left if right is self.one else right
        if (count := self._count + 1) > _MOST_GATES:
            raise OverBudgetError
        self._count = count
        return Gate(PRODUCT, left.least + right.least, [Input(left), Input(right)])

    def sum(self, inputs: Iterable[Input]) -> Gate:
        listed = [one for one in inputs if one.factor]
        least = min((one.gate.least * one.stride for one in listed), default=self.size + 1)
        return Gate(SUM, least, listed)

    def unary_gate(self, kind: int, gate: Gate, repeats: Callable[[int], int] = abs) -> Gate:
        return Gate(kind, gate.least, [Input(gate)], repeats)


class _CollectionGates:
    """Builds the gates for collections of objects of a series A, by their number k of components.

    The allowed k are written as residue classes of k >= 2, plus or minus finitely many values.
    """

    def __init__(self, circuit: Circuit, node: Collection, component: Gate) -> None:
        self._circuit, self._node, self._component = circuit, node, component
        self._repeats = partial(repeat_factor, node.operator, circuit.system.is_labelled)
        self._power, self._inflated = cache(self._new_power), cache(self._new_gate_at_x_power)
        self._sets = [circuit.one, component]

    def inputs(self) -> list[Input]:
        circuit, node, least = self._circuit, self._node, self._component.least
        last = min(circuit.size // least if least else node.counts[-1], node.counts[-1])
        absent, varying = (circuit.absent, circuit.varying) if node.is_piece else ((), ())
        allowed = [k in node.counts and k not in absent for k in range(int(last) + 1)]
        single = [k for k, is_allowed in enumerate(allowed) if is_allowed and k in varying]

        def corrected(classes: list[bool]) -> dict[int, int]:
            usual = (k >= 2 and classes[k % len(classes)] for k in range(len(allowed)))
            return {k: int(own) for k, own in enumerate(usual) if own != allowed[k] or k in single}

        def products(classes: list[bool]) -> float:
            ks = corrected(classes)
            is_slow = node.operator in (MSET, PSET)
            return any(classes) * len(classes) ** 2 + (
                max(ks, default=0) ** 2 / 2 if is_slow else len(ks)
            )

        choices = [[False]]
        if is_infinite(node.counts) or last < node.counts[-1]:
            steps = {getattr(part, "step", 1) for part in parts_of(node.counts)}
            periods = (p for p in sorted({*_SHORT_PERIODS, *steps}) if p < last)
            choices += ([allowed[int(last - (last - r) % p)] for r in range(p)] for p in periods)
        classes = min(choices, key=products)
        found = (
            [
                Input(gate)
                for gate, is_in in zip(self._residue_gates(len(classes)), classes, strict=True)
                if is_in
            ]
            if any(classes)
            else []
        )
        for k, in_class in corrected(classes).items():
            if allowed[k]:
                found.append(Input(self._with_components(k), weight=k if k in single else None))
            if in_class:
                found.append(Input(self._with_components(k), -1))
        return found

    def _new_power(self, k: int) -> Gate:
        if k < 2:
            return self._sets[k]
        return self._circuit.product(self._power(k // 2), self._power(k - k // 2))

    def _with_components(self, k: int) -> Gate:
        """Return the collections of k components, from the cycle index."""
        circuit = self._circuit
        operator = self._node.operator
        repeats = self._repeats
        sets = self._sets
        if operator == SEQ or k < 2:
            return self._power(k)
        if operator == SET:
            return circuit.sum([Input(self._power(k), fmpq(1, factorial(k)))])
        if operator == CYC:
            divisors = (d for d in range(1, k + 1) if not k % d and repeats(d))
            return circuit.sum(
                Input(self._power(k // d), fmpq(repeats(d), k), 0, d) for d in divisors
            )
        while (count := len(sets)) <= k:  # Newton's identities.
            products = (circuit.product(self._inflated(d), sets[-d]) for d in range(1, count + 1))
            sets.append(
                circuit.sum(Input(g, fmpq(repeats(d), count)) for d, g in enumerate(products, 1))
            )
        return sets[k]

    def _new_gate_at_x_power(self, d: int) -> Gate:
        return self._circuit.sum([Input(self._component, stride=d)]) if d > 1 else self._component

    def _residue_gates(self, period: int) -> list[Gate]:
        """Return for each r the collections with k >= 2 components and k = r modulo `period`."""
        circuit, component, residues = self._circuit, self._component, range(period)
        pointed, operator = circuit.unary_gate(POINT, component), self._node.operator
        found = [Gate(SUM, 2 * component.least) for _ in residues]
        # The same with k >= 1.
        nonempty = [
            circuit.sum([Input(found[r]), Input(component, int(r == 1 % period))]) for r in residues
        ]

        def repeated(gate: Gate, r: int, times: int = 1, first: int = 1) -> Gate:
            """Return the sum of gate(x^d) over the d with d * times = r modulo the period."""
            wanted = partial(_repeats_in_class, self._repeats, first, times, r, period)
            return circuit.unary_gate(REPEAT, gate, wanted)

        if operator in (SEQ, CYC):
            for r in residues:
                found[r].inputs = [Input(circuit.product(component, nonempty[r - 1]))]
            if operator == SEQ:
                return found
            terms = [circuit.product(pointed, nonempty[j - 1]) for j in residues]
            slopes = [[repeated(terms[j], r, j) for j in residues] for r in residues]
            found = [Gate(SUM, 2 * component.least) for _ in residues]
        else:
            terms = [repeated(pointed, j) for j in residues]
            used = [j for j in residues if operator != SET or j == 1 % period]
            slopes = [[circuit.product(terms[j], nonempty[r - j]) for j in used] for r in residues]
        for r in residues:
            slope = circuit.sum(map(Input, [*slopes[r], repeated(pointed, r, first=2)]))
            found[r].inputs = [Input(circuit.unary_gate(UNPOINT, slope))]
        return found


def _repeats_in_class(
    repeats: Callable[[int], int], first: int, times: int, residue: int, period: int, d: int
) -> int:
    return repeats(d) if d >= first and d * times % period == residue else 0
