"""Reading the text of a specification. It is parsed, and never evaluated."""

import re
from dataclasses import replace
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput
from lark.exceptions import VisitError

from mexstat.constructions.specified import algebra
from mexstat.constructions.specified.algebra import (
    CYC,
    MOST_COMPONENTS,
    MSET,
    PSET,
    SEQ,
    SET,
    Collection,
    Node,
    System,
    Terminal,
)
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.number_sets import last_named, number_set, without_zero

MOST_CHARACTERS, DEEPEST_NESTING, MOST_RULES = 20_000, 30, 100
_OPERATORS = {"seq": SEQ, "set": SET, "mse": MSET, "pse": PSET, "pow": PSET, "cyc": CYC}
_BUILT_IN = {"Z": 1, "Atom": 1, "Epsilon": 0}
_CARD = re.compile(r"(?:(\d+)(<=|<|=|>=|>))?card(?:(<=|<|=|>=|>)(\d+))?")
_EXAMPLE = "labelled: T = Z * Piece(Set(T), count)"


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", maybe_placeholders=False)


class _RuleBuilder(Transformer[Token, Node]):
    """Makes the nodes of the rule for one name. It has a method for each rule of the grammar."""

    def __init__(self, name: str, defined: list[str], is_labelled: bool, is_own: bool) -> None:
        super().__init__()
        self._name, self._defined = name, defined
        self._is_labelled, self._is_own = is_labelled, is_own

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"In the rule for {self._name}, {cause}.")

    def name(self, parts: list[Token]) -> Node:
        if parts[0] in _BUILT_IN and parts[0] not in self._defined:
            return Terminal(size=_BUILT_IN[parts[0]])
        return algebra.Name(name=str(parts[0]))

    def number(self, parts: list[Token]) -> Node:
        if not int(parts[0]):
            raise self._refusal("the number 0 is a class with no objects; leave out that term")
        return Terminal(number=int(parts[0]))

    def sum(self, parts: list[Node]) -> Node:
        return algebra.Union(tuple(parts)) if len(parts) > 1 else parts[0]

    def product(self, parts: list[Node]) -> Node:
        return algebra.Product(tuple(parts)) if len(parts) > 1 else parts[0]

    def power(self, parts: list[Any]) -> Node:
        return Collection((parts[0],), SEQ, self._counts(parts[1]))

    def collection(self, parts: list[Any]) -> Node:
        operator, counts = _OPERATORS[parts[0][:3].lower()], self._counts(*parts[2:])
        if self._is_labelled and operator in (MSET, PSET):
            if self._is_own:
                raise self._refusal(f"{operator} is for unlabelled objects; write Set")
            operator = SET
        elif not self._is_labelled and operator == SET:
            if self._is_own:
                raise self._refusal("Set is ambiguous without labels; write MSet or PSet")
            operator = MSET
        return Collection(
            (parts[1],), operator, without_zero(counts) if operator == CYC else counts
        )

    def _counts(self, text: str = "0..") -> Any:
        """Read a set of numbers of components, or combstruct's bounds on `card`."""
        if bounds := _CARD.fullmatch("".join(text.split())):
            low, high = [0], list[int]()
            mirrored = (bounds[2] or "").translate(str.maketrans("<>", "><"))
            for relation, number in ((mirrored, bounds[1]), (bounds[3], bounds[4])):
                if number and "<" not in relation:
                    low.append(int(number[:30]) + (relation == ">"))
                if number and ">" not in relation:
                    high.append(int(number[:30]) - (relation == "<"))
            if high and min(high) < max(low):
                raise self._refusal(
                    f"no number of components satisfies the limit {brief(text)}; correct the limit"
                )
            text = f"{max(low)}..{min(high, default='')}"
        counts = number_set(str(text), f"In the rule for {self._name}, the number of components")
        if last_named(counts) > MOST_COMPONENTS:
            raise self._refusal(
                f"a limit on the number of components is above {MOST_COMPONENTS:,}; "
                "use a smaller one"
            )
        return counts

    def piece(self, parts: list[Any]) -> Node:
        inner, weight = parts[0], parts[1].strip().lower() if parts[1:] else "size"
        if weight == "count":
            if not isinstance(inner, Collection) or inner.is_piece:
                raise self._refusal(
                    "the weight count applies only to a Seq, Set, MSet, PSet or Cyc; "
                    "put one directly inside Piece, as in Piece(MSet(T), count)"
                )
            return replace(inner, is_piece=True)
        if weight != "size" and not re.fullmatch(r"[0-9]{1,18}", weight):
            raise self._refusal(f"a piece cannot weigh {brief(weight)}; write count or a number")
        return algebra.PieceMark((inner,), None if weight == "size" else int(weight))


def read(text: str) -> System:
    """Return the checked rules of a specification, or refuse its text."""
    tree = _parse(text)
    is_own = tree.data == "own"
    universe = tree.children[0 if is_own else -1]
    is_labelled = isinstance(universe, Token) and universe.lower().startswith("l")
    typed = [(str(rule.children[0]), rule.children[1]) for rule in tree.children[1].children]
    names = [name for name, _ in typed]
    if len(names) > MOST_RULES:
        raise InputError(f"A specification may have at most {MOST_RULES} rules; give fewer.")
    if (start := names[0] if is_own else str(tree.children[0])) not in names:
        raise InputError(
            f"The specification names {start} as the class to count, but has no rule for it; "
            "add one, or correct the name."
        )
    rules: dict[str, Node] = {}
    for name, body in sorted(typed, key=lambda rule: rule[0] != start):
        if name in rules or (is_own and name == "Z"):
            raise InputError(f"{name} has a meaning already; give this rule another name.")
        try:
            rules[name] = _RuleBuilder(name, names, is_labelled, is_own).transform(body)
        except VisitError as error:
            raise error.orig_exc from None
    return System(rules, is_labelled)


def _parse(text: str) -> Any:
    if not isinstance(text, str):
        raise InputError(f'A specification is text, such as "{_EXAMPLE}", unlike {brief(text)}.')
    depths = accumulate((character == "(") - (character == ")") for character in text)
    if len(text) > MOST_CHARACTERS or max(depths, default=0) > DEEPEST_NESTING:
        raise InputError(
            f"A specification may have at most {MOST_CHARACTERS:,} characters, and brackets "
            f"{DEEPEST_NESTING} deep; give repeated parts rules of their own."
        )
    try:
        return _parser().parse(text)
    except UnexpectedInput as error:
        is_short = getattr(getattr(error, "token", None), "type", "") == "$END"
        at = len(text) if is_short else error.pos_in_stream or 0
    if not re.match(r"\s*(\[|(un)?labell?ed\s*:)", text, re.IGNORECASE):
        raise InputError(
            f'A specification starts with labelled: or unlabelled:, as in "{_EXAMPLE}".'
        )
    rule = re.findall(r"(\w+(?<!card)(?:\[\d+\])?)\s*=", text[:at])
    place = f"The rule for {rule[-1][:30]}" if rule else "The specification"
    if (call := re.search(r"(\w+)\s*$", text[:at])) and text[at : at + 1] == "(":
        raise InputError(
            f"{place} has {brief(call[1])} before a bracket; write Seq, Set, MSet, PSet, Cyc or "
            "Piece there, or * for a product."
        )
    fault = "ends too soon" if is_short else f"cannot be read at {brief(text[at : at + 20])}"
    raise InputError(f'{place} {fault}; write it as in "{_EXAMPLE}".')
