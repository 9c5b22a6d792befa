"""The text of a typed series: its limits, its parse tree, and errors that point into it."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path

from lark import Lark, Token, Tree, UnexpectedInput

from mexstat.model.errors import InputError
from mexstat.model.integers import brief

MOST_CHARACTERS, DEEPEST_NESTING = 20_000, 20
_DEPTH_STEPS = {**dict.fromkeys("([{⌊", 1), **dict.fromkeys(")]}⌋", -1)}
_SHOWN = 24
REQUEST = r"""gf\s*\((?:"[^"]*"|'[^']*'|\([^()]*\)|[^()"'])*\)"""
_DOTS = r"\.\.\.|…|⋯|\. \. \.|\\[cl]?dots"
EQUATION = "an equation for a series cannot be solved here, so give the series itself"
# What a text has, with why it cannot be read.
_CAUSES = (
    (
        _DOTS,
        "an ellipsis leaves the terms open, so write them with sum(n=0, inf, ...) or prod(...)",
    ),
    (r"satisf", EQUATION),
    (
        r"(\\sum|\\prod|[Σ∑Π∏])(?!\s*(_\s*\{|[\^\[{])|\([^()]*[=,])",
        "this sign needs its index and limits, as in \\sum_{n\\ge0} or Product_{k>=1}",
    ),
    (
        r"\(\s*\\[dt]?frac\{(-?\d+\}\{[a-pr-w]|[a-pr-w]\}\{\w+)\}\s*\)(?!\s*[\^_!])",
        "this may be a Legendre symbol, so write Kronecker(a, n), or a fraction without brackets",
    ),
    (r"%", "% is no known operator, so write a remainder with floor or (-1)^n"),
    (r"in powers of", "the series must be in powers of its own variable, so substitute first"),
    (
        r"\\substack|\\neq?(?![a-z])|!=|≠|\b(odd|even|prime)\b",
        "an index takes only limits, so "
        "write any other condition into the term, as with 2n+1 for an odd index",
    ),
    ("[⁰¹²³⁴-⁹]", "add brackets to show what this applies to"),
    (r"(?<=\d)\.\d", "write a fraction in place of a decimal point"),
)
_WORD = re.compile(
    rf"{REQUEST}|[\\@§]\w+|[Ii]nf[a-z]*|([Ss]um(mation)?|[Pp]rod(uct)?|add|mul|for|.?range)(?![a-z])"
    r"|(?P<unknown>[A-Za-z]\w*(?=[(\[][^][();]*,[^][();]*[)\]])|([A-Za-z]{3}|[A-Z]{2})\w*)"
)


class Text(str):
    """A rewritten text that keeps the `typed` original, and where each character came from."""

    __slots__ = ("places", "typed")
    typed: str
    places: Sequence[int]

    @staticmethod
    def of(typed: object) -> "Text":
        """Return a text as it was typed, or refuse one that is too long or too deeply nested."""
        if not isinstance(typed, str) or not typed.strip():
            raise InputError(f'A series is text, such as "f2/f1^2", unlike {brief(typed)}.')
        if len(typed) > MOST_CHARACTERS:
            raise InputError(f"A series may have {MOST_CHARACTERS:,} characters; shorten this one.")
        if isinstance(typed, Text):
            return typed
        text = Text(typed)
        text.typed, text.places = typed, range(len(typed) + 1)
        for position, depth in enumerate(accumulate(_DEPTH_STEPS.get(c, 0) for c in text)):
            if depth > DEEPEST_NESTING:
                raise refusal(text, position, f"nest brackets at most {DEEPEST_NESTING} deep")
        return text

    def with_changes(self, changes: Iterable[tuple[int, int, str]]) -> "Text":
        """Return the text with each span (start, end) replaced. The spans must be in order."""
        parts, places, done = [], list[int](), 0
        for start, end, new in changes:
            parts += [self[done:start], new]
            places += self.places[done:start]
            places += (self.places[max(min(start + at, end - 1), start)] for at in range(len(new)))
            done = end
        changed = Text("".join([*parts, self[done:]]))
        changed.typed, changed.places = self.typed, [*places, *self.places[done:]]
        return changed


def refusal(text: str, position: int, cause: str) -> InputError:
    """Return the error for the character at this position. `cause` includes the way out."""
    if isinstance(text, Text):
        position, text = text.places[position], text.typed
    rest = " ".join(text[position : position + _SHOWN].split())
    more = "..." if position + _SHOWN < len(text) else ""
    return InputError(f'At character {position + 1} of the series, "{rest}{more}": {cause}.')


def unknown_word(text: str, position: int) -> InputError:
    """Return the error that names the unknown word at this position."""
    word = next(w for w in re.finditer(r"[A-Za-z]\w*(?:@\w+)?", text) if w.end() > position)
    name = word[0].replace("@", "")[:30]
    if name == "where":
        cause = "only definitions such as F(q) = 1/(1 - q) can follow, so write each function out"
    elif re.match(r"\s*[(\[]", text[word.end() :]):
        cause = f"{name} is no known function, so write it out, or define it after where"
    else:
        cause = f"{name} is neither q, nor an index inside its own sum, nor defined after where"
    return refusal(text, word.start(), cause)


def require_known_words(text: str, position: int) -> None:
    """Refuse any unknown word up to the place where reading failed, as the likely cause."""
    for word in _WORD.finditer(text):
        if word["unknown"] and word.start() <= position:
            raise unknown_word(text, word.start())


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", propagate_positions=True, maybe_placeholders=False)


def parse_tree(text: Text) -> Tree[Token]:
    """Return the parse tree of a respelt series, or refuse the text."""
    for pattern, cause in _CAUSES:
        for found in re.finditer(rf"{REQUEST}|(?P<cause>{pattern})", text):
            if found["cause"]:
                raise refusal(text, found.start(), cause)
    try:
        return _parser().parse(text)
    except UnexpectedInput as error:
        is_short = getattr(getattr(error, "token", None), "type", "") == "$END"
        position = len(text) if is_short else error.pos_in_stream or 0
    require_known_words(text, position)
    if is_short:
        is_open = sum(_DEPTH_STEPS.get(c, 0) for c in text) > 0
        way_out = "close its brackets" if is_open else "complete its last term"
        raise InputError(f"The series ends too soon, at character {len(text.typed)}; {way_out}.")
    raise refusal(text, position, _syntax_error_advice(text[position:]))


def _syntax_error_advice(rest: str) -> str:
    if rest.startswith("="):
        return "give just one side of an equation"
    if command := re.match(r"\\[A-Za-z]+", rest):
        return f"{command[0][:_SHOWN]} is no known function or symbol, so write it out"
    return "this cannot be read here, so write as in (-q;q)_inf, f2/f1^2 or sum(n=0, inf, q^(n^2))"
