"""Writing SymPy expressions as text, in a dialect that is given by templates."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from mexstat.expressions.evaluation import unpack_indexed
from mexstat.expressions.forms import Expr
from mexstat.expressions.symbols import Pochhammer, quotient, replaced, with_products, x, y
from mexstat.model.errors import UnsupportedError
from mexstat.model.integers import to_decimal

# Parsers recurse once for each term of a flat sum, and Python's gives up near a thousand.
_TERMS_IN_A_GROUP = 100
_HALF = sympy.S.Half


@dataclass(frozen=True)
class Dialect:
    """How one system writes formulas: templates by the name of a SymPy class.

    Sums and products get the term, the index and its two limits. `order` in a template is the
    precision, where a system needs one. Templates named "inner ..." apply inside an infinite sum or
    product.
    """

    name: str
    templates: Mapping[str, str]
    power: str = "^"
    comment: str = "# {}"
    function: str = "{}"
    # One size with its count; and those cases, the size where the formula starts, and the formula.
    case: str = ""
    cases: str = ""


# These are spelt alike wherever a dialect has no template for them.
EVERYWHERE = ("exp", "log", "sqrt", "sinh", "cosh", "floor", "factorial", "binomial", "O")

TEXT = Dialect(
    "text",
    {
        "factorial": "({0})!",
        "plain factorial": "{0}!",
        "partition": "p({0})",
        "Dissect": "([{1}n+{2}] {0})",
        "Stirling": "S({0}, {1})",
        "Sum": "Sum_{{{1}={2}..{3}}} {0}",
        "Product": "Product_{{{1}={2}..{3}}} {0}",
        "infinite Sum": "Sum_{{{1}>={2}}} {0}",
        "infinite Product": "Product_{{{1}>={2}}} {0}",
    },
)
# As text, with brackets around all that a product sign covers.
READING = Dialect("reading", TEXT.templates)


def long_polynomial(expression: Expr, times: str, raised: str, variable: str) -> str | None:
    """Write a long polynomial in x directly: SymPy's general printers take five times as long."""
    if not getattr(expression, "is_Add", False) or len(expression.args) < _TERMS_IN_A_GROUP // 2:
        return None
    text = []
    for term in expression.args:
        number, rest = term.as_coeff_Mul()
        base, exponent = rest.as_base_exp() if rest != 1 else (x, sympy.S.Zero)
        if not (base == x and number.is_Integer and exponent.is_Integer):
            return None
        factors = [] if abs(number.p) == 1 and exponent else [to_decimal(abs(number.p))]
        if exponent:
            factors.append(variable if exponent == 1 else variable + raised.format(exponent.p))
        text += [" - " if number.p < 0 else " + ", times.join(factors)]
    return "".join(["-" if text[0] == " - " else "", *text[1:]])


class _Printer(StrPrinter):  # type: ignore[misc]
    def __init__(self, dialect: Dialect, order: object, variable: str) -> None:
        super().__init__({"order": "none", "full_prec": True})
        self._name, self._templates = dialect.name, dialect.templates
        self._is_for_people = self._name in ("text", "reading", "oeis")
        self._order, self._variable, self._is_inner = order, variable, False

    def _call(self, name: str, *arguments: Expr) -> str:
        template = self._templates.get(name)
        if not (template or name in EVERYWHERE or self._is_for_people or self._name == "sympy"):
            raise UnsupportedError(
                f"mexstat cannot write {name} in {self._name}; use sympy, text, latex or json."
            )
        parts = [self._print(argument) for argument in arguments]
        return (
            template.format(*parts, order=self._order)
            if template
            else f"{name}({', '.join(parts)})"
        )

    def _print(self, expression: Expr, **options: object) -> str:
        if isinstance(expression, sympy.Symbol) and expression == x:
            return self._variable
        if isinstance(expression, sympy.Rational):
            parts = to_decimal(expression.p), to_decimal(expression.q)
            template = self._templates.get("fraction", "{0}/{1}")
            return parts[0] if expression.q == 1 else template.format(*parts)
        if isinstance(expression, sympy.Sum | sympy.Product):
            return self._sum_or_product_text(expression)
        if isinstance(expression, Pochhammer):
            first, ratio, count = map(self._print, expression.args)
            count = "inf" if count == "oo" else count if count.isalnum() else f"({count})"
            return f"({first};{ratio})_{count}"
        if isinstance(expression, sympy.Order):
            if "Order" in self._templates:
                return self._call("Order", *expression.expr.as_base_exp())
            return self._call("O", expression.expr)
        if isinstance(expression, sympy.Function | sympy.Min | sympy.Max):
            return self._function(expression)
        if getattr(expression, "is_Pow", False) and expression.exp in (_HALF, -_HALF):
            return ("1/" if expression.exp < 0 else "") + self._call("sqrt", expression.base)
        if getattr(expression, "is_Pow", False) and isinstance(expression.exp, sympy.factorial):
            base = self.parenthesize(expression.base, PRECEDENCE["Pow"])
            return f"{base}**({self._print(expression.exp)})"
        if self._is_inner and "inner power" in self._templates and _is_nonlinear_power(expression):
            return self._call("inner power", expression.exp)
        if getattr(expression, "is_Add", False) and not self._is_for_people:
            return self._grouped_sum_text(expression)
        return str(super()._print(expression, **options))

    def _function(self, call: Expr) -> str:
        name, arguments = type(call).__name__, call.args
        if name == "Computed":
            return self._print(arguments[0])
        if name == "Root":
            in_y = quotient(*arguments)
            arguments = replaced(in_y, {y: x}), in_y
        if name == "factorial" and arguments[0].is_Atom and "plain factorial" in self._templates:
            name = "plain factorial"
        return self._call(name, *arguments)

    def _sum_or_product_text(self, expression: Expr) -> str:
        name = "Sum" if isinstance(expression, sympy.Sum) else "Product"
        body, index, first, last = unpack_indexed(expression)
        if last == sympy.oo and f"infinite {name}" in self._templates:
            name = f"infinite {name}"
        elif self._is_inner and f"inner {name}" in self._templates:
            name = f"inner {name}"
        if first == -sympy.oo and self._name in ("maple", "mathematica"):
            first = "-infinity" if self._name == "maple" else "-Infinity"
        is_doubtful = name.endswith("Product") and (
            _has_fixed_factor(body, index) or (body.is_Mul and self._name == "reading")
        )
        if self._is_for_people and (body.is_Add or is_doubtful):
            body = f"({self._print(body)})"
        was_inner, self._is_inner = self._is_inner, self._is_inner or last == sympy.oo
        text, self._is_inner = self._call(name, body, index, first, last), was_inner
        return text

    def _print_Add(self, expression: Expr, order: object = None) -> str:  # noqa: N802
        if self._name == "reading":
            terms = (
                sympy.Symbol(f"({self._print(term)})") if hasattr(term, "limits") else term
                for term in expression.args
            )
            expression = sympy.Add(*terms, evaluate=False)
        direct = long_polynomial(expression, "*", "**{}", self._variable)
        return direct or str(super()._print_Add(expression))

    def parenthesize(self, item: Expr, level: int, strict: bool = False) -> str:
        if self._is_for_people and isinstance(item, sympy.Sum | sympy.Product):
            return f"({self._print(item)})"
        return str(super().parenthesize(item, level, strict))

    def _grouped_sum_text(self, expression: Expr) -> str:
        terms, size = expression.args, _TERMS_IN_A_GROUP
        if len(terms) <= size:
            return str(self._print_Add(expression))
        groups = (
            sympy.Add(*terms[at : at + size], evaluate=False) for at in range(0, len(terms), size)
        )
        return " + ".join(f"({self._print(group)})" for group in groups)


def _is_nonlinear_power(power: Expr) -> bool:
    """Whether an expression is x^e, where e is not linear in the indices."""
    if not getattr(power, "is_Pow", False) or power.base != x or power.exp.is_Number:
        return False
    return not power.exp.is_polynomial() or sympy.total_degree(power.exp.expand()) > 1


def _has_fixed_factor(term: Expr, index: Expr) -> bool:
    """Whether a factor lacks the index, so that a reader may take it to be outside the product."""
    factors = sympy.Mul.make_args(term)
    return not all(part.has(index) for part in factors[factors[0].is_Integer :] or factors)


def code(
    expression: Expr, dialect: Dialect = TEXT, order: object = None, variable: str = "x"
) -> str:
    """Return an expression as text in a dialect, with series to this order and x by this name."""
    is_spelt_out = dialect not in (TEXT, READING) and isinstance(expression, sympy.Basic)
    text: str = _Printer(dialect, order, variable).doprint(
        with_products(expression) if is_spelt_out else expression
    )
    return text.replace("**", dialect.power)
