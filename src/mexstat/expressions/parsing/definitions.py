"""The names that a typed series defines after `where`, and substituting arguments in them."""

import re
from collections.abc import Callable, Collection, Sequence

import sympy
from lark import Token, Tree

from mexstat.expressions.expansion import expanded_to
from mexstat.expressions.forms import Expr, Form
from mexstat.expressions.parsing.source import MOST_CHARACTERS, Text, refusal
from mexstat.expressions.symbols import x
from mexstat.model.names import in_words


class Definitions:
    """The definitions of one text. Each is read anew by `read` wherever it is used."""

    def __init__(self, text: Text, variables: str, read: Callable[[Tree[Token]], Expr]) -> None:
        self._text, self._variables, self._read = text, variables, read
        # Each name with its parameters and its parse tree.
        self.bodies: dict[str, tuple[list[str], Tree[Token]]] = {}
        # The values of the letters in the definition that is being read.
        self.letters: dict[str, Expr] = {}
        # The series that the text has asked for by gf(...).
        self.requests: list[Expr] = []
        self._being_read: list[str] = []
        self._written_length = len(text)

    @property
    def variable(self) -> Expr:
        """The value of q in short forms such as f1 = (q;q): x, or a definition's argument."""
        return next((self.letters[one] for one in self._variables if one in self.letters), x)

    def add(self, head: Token, body: Tree[Token]) -> None:
        """Add a definition, whose head has its name and any parameters."""
        name, *parameters = re.findall(r"\w+", head)
        if name in self.bodies or name in self._variables:
            raise refusal(self._text, head.start_pos or 0, f"{name} is taken, so use another name")
        self.bodies[name] = parameters, body

    def written_out(self, name: str, arguments: Sequence[Expr], position: int) -> Expr:
        """Return what a defined name stands for, at any arguments."""
        parameters, body = self.bodies[name]
        self._written_length += (
            body.meta.end_pos - body.meta.start_pos + sum(map(_node_count, arguments))
        )
        if name in self._being_read:
            cause = f"{name} is defined by itself, so solve for it first"
            raise refusal(self._text, position, cause)
        if len(arguments) != len(parameters):
            cause = f"give {name} {arity_text([len(parameters)])}"
            raise refusal(self._text, position, cause)
        if self._written_length > 2 * MOST_CHARACTERS:
            raise refusal(
                self._text,
                position,
                f"the series becomes too long once {name} is replaced by its definition, so use "
                f"{name} fewer times",
            )
        # An index of the definition must not capture one of the same name in an argument.
        clashing = {one for argument in arguments for one in argument.free_symbols} - {x}
        outer = self.letters
        self.letters = {
            **{letter: outer[letter] for letter in self._variables if letter in outer},
            **{str(one): sympy.Symbol(f"{one}0") for one in clashing},
            **dict(zip(parameters, arguments, strict=True)),
        }
        self._being_read.append(name)
        value = self._read(body)
        self._being_read.pop()
        self.letters = outer
        for argument in arguments:
            self.require_substitution(value, argument, position)
        return value

    def require_substitution(self, value: Expr, argument: Expr, position: int) -> None:
        """Refuse an argument whose substitution for x in the formula might be wrong."""
        if argument == x or not argument.has(x):
            return
        if value.has(*self.requests):
            cause = "gf(...) takes no argument, so type its formula instead"
            raise refusal(self._text, position, cause)
        roots = (one for one in value.atoms(sympy.Pow) if not one.exp.is_integer and one.has(x))
        for root in roots if argument.as_base_exp()[0] != x else ():
            if root.exp.is_Rational and not _starts_with_constant(root.base):
                cause = "a root may change its sign here, so take the powers of q out of it"
                raise refusal(self._text, position, cause)


def arity_text(counts: Collection[int]) -> str:
    """Return words such as "1 or 2 arguments"."""
    return f"{in_words(map(str, counts))} argument{'' if max(counts) == 1 else 's'}"


def _starts_with_constant(series: Expr) -> bool:
    return series.free_symbols <= {x} and bool(expanded_to(Form("", series), 1)[0])


def _node_count(value: Expr) -> int:
    return sum(1 for _ in sympy.preorder_traversal(value))
