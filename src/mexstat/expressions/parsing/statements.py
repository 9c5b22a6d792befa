"""Splitting a statement into its two sides and any modulus."""

import re

from mexstat.expressions.parsing.source import MOST_CHARACTERS
from mexstat.model.errors import InputError
from mexstat.model.integers import brief

_RELATION = re.compile(r"&?\s*(===?|=|≡|\\equiv(?![a-z]))\s*&?|[(\[{]|[)\]}]")
_WHERE = re.compile(r",?\s*(\\q?quad\s*)?(\\text\s*\{\s*where\s*\}|(?<![-\w])where\b)")
_MODULUS = re.compile(
    r"[,(]?\s*(\\[ ,;]|\\q?quad|\s)*\(?\s*"
    r"(\\[pb]?mod|\\(text|mathrm|operatorname)\s*\{\s*mod\s*\}|(?<![\w-])mod(ulo)?)"
    r"[\s~{(\\,]*(?P<base>\d{1,300})(\s*\^\s*\{?(?P<power>\d{1,3})\}?)?[\s})]*"
    r"(?=[.,\s$]*(\\[\])]|\\end\{\w+\*?\})?\s*$)"
)
_EXAMPLE = '"[5n+4] 1/f1 = 0 mod 5"'


def sides_of(statement: object) -> tuple[str, str, int | None]:
    """Return both sides, each in its place and with any definitions; and any modulus."""
    if not isinstance(statement, str) or len(statement) > MOST_CHARACTERS:
        raise InputError(
            f"Give two sides, or a statement such as {_EXAMPLE}, not {brief(statement)}."
        )
    where = _WHERE.search(statement)
    text = statement[: where.start()] if where else statement
    definitions = f" where {statement[where.end() :]}" if where else ""
    modulus, depth, relations = None, 0, []
    if found := _MODULUS.search(text):
        text, modulus = text[: found.start()], int(found["base"]) ** int(found["power"] or 1)
    for mark in _RELATION.finditer(re.sub(r"\\[][()]", "  ", text)):
        if mark[1] and not depth:
            relations.append(mark)
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
    if len(relations) != 1 or depth:
        fault = "has an open bracket" if depth else f"has {len(relations)} signs of equality"
        raise InputError(f"The statement {fault}; write it with one, as in {_EXAMPLE}.")
    (relation,) = relations
    if modulus is None and not relation[1].startswith("="):
        raise InputError(f"A congruence needs its modulus at the end, as in {_EXAMPLE}.")
    left, right = text[: relation.start()], " " * relation.end() + text[relation.end() :]
    return left + definitions, right.rstrip(" .,") + definitions, modulus
