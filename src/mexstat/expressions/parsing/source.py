"""The text of a typed series: its limits, its parse tree, and errors that point into it."""

import re
from functools import cache
from itertools import accumulate
from pathlib import Path

from lark import Lark, Token, Tree, UnexpectedInput

from mexstat.model.errors import InputError
from mexstat.model.integers import brief

MOST_CHARACTERS, DEEPEST_NESTING = 20_000, 20
_DEPTH_STEPS = {**dict.fromkeys("([{⌊", 1), **dict.fromkeys(")]}⌋", -1)}
_SHOWN = 24


def refusal(text: str, position: int, cause: str) -> InputError:
    """Return the error for the character at this position. `cause` includes the way out."""
    rest = " ".join(text[position : position + _SHOWN].split())
    more = "..." if position + _SHOWN < len(text) else ""
    return InputError(f'At character {position + 1} of the series, "{rest}{more}": {cause}.')


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", propagate_positions=True, maybe_placeholders=False)


def parsed(text: str) -> Tree[Token]:
    """Return the parse tree of a series, or refuse the text."""
    if not isinstance(text, str) or not text.strip():
        raise InputError(f'A series is text, such as "f2/f1^2", unlike {brief(text)}.')
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"A series may have {MOST_CHARACTERS:,} characters; shorten this one.")
    for position, depth in enumerate(accumulate(_DEPTH_STEPS.get(c, 0) for c in text)):
        if depth > DEEPEST_NESTING:
            raise refusal(text, position, f"nest brackets at most {DEEPEST_NESTING} deep")
    try:
        return _parser().parse(text)
    except UnexpectedInput as error:
        if getattr(getattr(error, "token", None), "type", "") == "$END":
            way_out = "close its brackets" if depth > 0 else "complete its last term"
            raise InputError(
                f"The series ends too soon, at character {len(text)}; {way_out}."
            ) from None
        position = error.pos_in_stream or 0
        raise refusal(text, position, _unexpected(text[position:])) from None


def _unexpected(rest: str) -> str:
    if re.match(r"\.\.\.|…|\\[cl]?dots", rest):
        return "dots leave the terms open, so write them with sum(n=0, inf, ...) or prod(...)"
    if re.match(r"\.\d", rest):
        return "write a fraction in place of a decimal point"
    if rest.startswith("="):
        return "give just one side of an equation"
    if command := re.match(r"\\[A-Za-z]+", rest):
        return f"{command[0][:_SHOWN]} cannot be read here, so use sums, products and (a;q)_n"
    return "this cannot be read here, so write as in (-q;q)_inf, f2/f1^2 or sum(n=0, inf, q^(n^2))"
