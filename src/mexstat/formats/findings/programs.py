"""A formula as code for an algebra system, which runs as pasted and is right from size 0."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence

import sympy
from sympy.core.function import AppliedUndef

from mexstat.expressions.evaluation import unpack_indexed
from mexstat.expressions.expansion import Expander
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.multinomial import MultinomialSum
from mexstat.expressions.printing import Dialect, code
from mexstat.expressions.symbols import (
    Dissect,
    Root,
    Solution,
    equations,
    inlined,
    n,
    product,
    replaced,
    total,
    with_products,
    x,
)
from mexstat.findings.base import DERIVED
from mexstat.findings.results import ClosedForm, WrittenFormula
from mexstat.formats.findings.printers import DIALECTS
from mexstat.formats.findings.statements import guess_reason
from mexstat.model.errors import UnsupportedError
from mexstat.model.integers import to_decimal
from mexstat.proofs.results import Certificate, Exponents
from mexstat.qseries.products import EulerProduct

# How many counts a series shows from the first that is not zero, if it starts late.
_SHOWN, _LATE, _COMPARED = 20, 6, 20
_PARI_ORDER = "default(seriesprecision)"


def program(result: WrittenFormula, name: str) -> list[str]:
    """Return the lines of the first form, in the language of the named system."""
    if result.written[0].expression.has(MultinomialSum):
        raise UnsupportedError(
            f"The multinomial sum has no form in {name}; write it as text, latex or json."
        )
    notes = [] if result.status == DERIVED else [f"{guess_reason(result)}."]
    if isinstance(result, ClosedForm):
        lines = [_closed_form_code(result, DIALECTS[name], name)]
        notes += [result.note] if result.note else []
        notes += [f"a({size}) = {to_decimal(value)}" for size, value in result.values]
    else:
        lines = _series_code(result, name)
    if notes:
        lines[-1] += " " + DIALECTS[name].comment.format(" ".join(notes))
    return lines


def _closed_form_code(result: ClosedForm, dialect: Dialect, name: str) -> str:
    expression = result.written[0].expression
    if name == "sympy":
        nested = (one for one in expression.atoms(sympy.Sum) if len(one.limits) > 1)
        expression = replaced(expression, {one: _with_fixed_limits(one) for one in nested})
    text = code(expression, DIALECTS[name])
    if result.holds_from:
        cases = "".join(
            dialect.case.format(size, to_decimal(count)) for size, count in result.exceptions
        )
        text = dialect.cases.format(cases, to_decimal(result.holds_from), text)
    return dialect.function.format(text)


def _with_fixed_limits(nested: Expr) -> Expr:
    """Return a nested Sum with all upper limits n, and a factor that is 0 beyond the old limits.

    SymPy cannot add up a Sum whose limit depends on an outer index.
    """
    index, _, last = nested.limits[0]
    is_within = sympy.Max(0, sympy.Min(1, last - index + 1))
    return sympy.Sum(nested.function * is_within, *((*limit[:2], n) for limit in nested.limits))


def _series_code(result: WrittenFormula, name: str) -> list[str]:
    form = result.written[0]
    if name == "sympy" and (defining := equations(form)):
        listed = ", ".join(
            f"Eq({code(e.lhs, DIALECTS[name])}, {code(e.rhs, DIALECTS[name])})" for e in defining
        )
        return [f"({code(form.expression, DIALECTS[name])}, [{listed}])"]
    if any(isinstance(d.value, Solution) for d in form.definitions):
        return _iteration_program(result, name)
    roots = {d.symbol: d.value for d in form.definitions if isinstance(d.value, Root)}
    expression, terms = with_products(replaced(inlined(form), roots)), _shown_terms(result)
    if name != "sympy":
        expression = _with_plain_indices(expression)
    if name in ("pari", "sage", "maple") and expression.has(sympy.Sum, sympy.Product):
        expression = _with_finite_limits(expression, terms, name)
    if name == "pari":
        if terms == _SHOWN:
            return [code(expression, DIALECTS[name], _PARI_ORDER)]
        order = f"max({_PARI_ORDER}, {terms})"
        # A script may have set x to a number, or to a series with a precision of its own.
        precision = sympy.Symbol(f"if(x === 'x, O(x^{order}), 0)")
        return [code(_with_precision(expression, precision), DIALECTS[name], order)]
    text = code(expression, DIALECTS[name], terms)
    if name == "maple":
        return [f"Order := {terms}:", text + ";"] if expression.has(Root) else [text + ";"]
    if name == "sage" and form.is_equation:
        return ["x, y = PolynomialRing(QQ, 'x, y').gens()", text]
    if name == "sage" and expression.has(Root, sympy.Order, sympy.oo):
        return [f"x = PowerSeriesRing(QQ, 'x', default_prec={terms}).gen()", text]
    return [text]


def _iteration_program(result: WrittenFormula, name: str) -> list[str]:
    """Return a PARI/GP program that solves a system of equations by fixed-point iteration."""
    if name != "pari":
        raise UnsupportedError(f"A system of equations has no form in {name}; use pari or sympy.")
    form, order = result.written[0], f"max({_PARI_ORDER}, {result.check.first_size + _SHOWN})"

    def text(expression: Expr) -> str:
        calls = {
            call: sympy.Symbol(
                call.name if call.args == (x,) else f"subst({call.name}, x, {code(*call.args)})"
            )
            for call in expression.atoms(AppliedUndef)
        }
        return code(
            _with_precision(replaced(expression, calls), sympy.Symbol("O(x^N)")),
            DIALECTS[name],
            "N",
        )

    rules = [(d.symbol.name, *d.value.args) for d in form.definitions]
    starts = ", ".join(f"{series} = {terms[0]} + O(x^N)" for series, _, terms in rules)
    every = f"[{', '.join(series for series, _, _ in rules)}]"
    steps = [f"    {series} = {text(right)} + O(x^N);" for series, right, _ in rules]
    first = f"{{(() -> my(x = 'x, N = {order}, before, {starts});"
    return [
        first,
        f"  until(before == {every}, before = {every};",
        *steps,
        f"  ); {text(form.expression)})()}}",
    ]


def _with_plain_indices(expression: Expr) -> Expr:
    """Rename the indices that another system would misread, such as I, N or k_1."""
    indices = {i for part in expression.atoms(sympy.Sum, sympy.Product) for i in part.variables}
    odd = sorted((i for i in indices if not re.fullmatch(r"[a-w]\d*", str(i))), key=str)
    taken = set(map(str, indices))
    unused = (symbol for symbol in sympy.numbered_symbols("i", start=1) if str(symbol) not in taken)
    return replaced(expression, dict(zip(odd, unused, strict=False)))


def _with_precision(expression: Expr, precision: Expr) -> Expr:
    """Add an O term under each exp, log and root, or PARI/GP would use its default precision."""
    if not expression.has(x) or expression == x:
        return expression
    first, *others = (_with_precision(part, precision) for part in expression.args)
    if isinstance(expression, sympy.exp | sympy.log | sympy.sinh | sympy.cosh) or (
        expression.is_Pow and (expression.exp.is_integer is False or expression.exp.has(x))
    ):
        return expression.func(
            total([*sympy.Add.make_args(first), precision]), *others, evaluate=False
        )
    return replaced(expression, dict(zip(expression.args, (first, *others), strict=True)))


def _shown_terms(result: WrittenFormula) -> int:
    """Return how many terms a program must compute to show the first nonzero counts."""
    check = result.check
    if not any(factor.is_Add for factor in _numerator(result.written[0].expression)):
        return _SHOWN
    zeros = next((at for at, count in enumerate(check.counts) if count), len(check.counts))
    first = check.first_size + zeros
    return _SHOWN + first * (first > _LATE)


def _numerator(expression: Expr) -> list[Expr]:
    """Return [f] if the expression is a single factor f, perhaps divided by x; else []."""
    factors = [part for part in sympy.Mul.make_args(expression) if part != 1 / x]
    return factors if len(factors) == 1 else []


def _with_finite_limits(expression: Expr, terms: int, name: str) -> Expr:
    """Return the expression with each slowly converging infinite sum cut at a finite index.

    The other infinite sums are cut when printed, at the index that equals the precision.
    """
    expander = Expander(terms)
    expander.expand(expression, {})
    if expander.met_pole:
        raise UnsupportedError(
            f"A Sum in this series divides by the factorial of a negative number, which {name} "
            "cannot evaluate; raise its lower limit to skip those terms."
        )

    def ended(part: Expr, outer: Mapping[Expr, Expr]) -> Expr:
        if not isinstance(part, sympy.Sum | sympy.Product):
            return replaced(part, {inner: ended(inner, outer) for inner in _outer_sums(part)})
        term, index, *limits = unpack_indexed(part)
        term = ended(term, {**outer, index: limits[0]})
        if part not in expander.reach or expander.rises_with_index(part, outer):
            return part.func(term, (index, *limits))
        ends = (
            sympy.sign(end) * expander.reach[part] if end.is_infinite else end for end in limits
        )
        return total([part.func(term, (index, *ends)), sympy.Order(x**terms)])

    return expression if name == "maple" else ended(expression, {})


def _outer_sums(expression: Expr) -> list[Expr]:
    if isinstance(expression, sympy.Sum | sympy.Product):
        return [expression]
    return [found for part in expression.args for found in _outer_sums(part)]


_PRELUDE = r"""\\ P multiplies (1 - x^n)^e over n = a, a + m, ..., for each [a, m, e].
{P(v, N) = prod(i = 1, #v, my([a, m, e] = v[i]);
  if(a == m, eta(x^m + O(x^(N + m))),
    prod(k = 0, N \ m, 1 - x^(a + k*m), 1 + O(x^N)))^e,
  1 + O(x^N));}
{dissect(f, m, t) = if(type(f) != "t_SER", f += O(x^default(seriesprecision)));
  my(N = (serprec(f, x) - t + m - 1) \ m);
  sum(n = 0, N - 1, polcoef(f, m*n + t) * x^n, O(x^N));}
{vanishes(f, last, u) = serprec(f, x) > last &&
  prod(n = min(valuation(f, x), last), last,
    if(u, denominator(polcoef(f, n) / u) == 1, !polcoef(f, n)));}
ok = 1;"""


def checking_script(found: Certificate, sides: Sequence[Form], modulus: int) -> Iterator[str]:
    """Yield a PARI/GP program that repeats the finite checks, and prints 1 if all hold."""

    def series(exponents: Exponents, length: int) -> str:
        return f"P({[[*at, e] for at, e in exponents.items()]}, {length})"

    yield _PRELUDE
    for check in found.checks:
        quotient = EulerProduct.of_eta(found.eta).exponents
        length = found.step * (max(check.bound, 0) + 1)
        yield f"f = {series(quotient, length)};"
        yield from (
            f"ok *= vanishes(dissect(f, {found.step}, {t}), {check.bound}, {found.modulus});"
            for t in check.residues
        )
    for part in found.parts:
        yield f"f = O(x^{part.last + 1});"
        for term in part.terms:
            length = max(part.last - term.shift + 1, 1)
            inner = (
                f" * dissect({series(term.inner, term.step * length)}, {term.step}, {term.residue})"
            )
            outer = f"{term.constant} * x^({term.shift}) * {series(term.outer, length)}"
            yield f"f += {outer}{inner if term.inner else ''};"
        yield f"ok *= vanishes(f, {part.last}, {part.modulus});"
    if not (found.checks or found.parts):
        difference = total([sides[0].expression, product(-1, sides[1].expression)])
        length = 2 * _COMPARED * math.prod(int(one.args[1]) for one in difference.atoms(Dissect))
        yield "\\\\ This proof is algebra, with no finite check. These are just the first terms."
        ended = _with_finite_limits(_with_plain_indices(with_products(difference)), length, "pari")
        yield f"default(seriesprecision, {length}); f = {code(ended, DIALECTS['pari'], length)};"
        yield f"ok *= vanishes(f + O(x^{_COMPARED}), {_COMPARED - 1}, {modulus});"
    yield "print(ok);"
