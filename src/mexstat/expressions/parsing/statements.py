"""Splitting a statement into its two sides and any modulus."""

import re

from mexstat.expressions.parsing.source import MOST_CHARACTERS, Text
from mexstat.expressions.parsing.spelling import LAYOUT, outside_brackets, rewritten
from mexstat.model.errors import InputError
from mexstat.model.integers import brief

_RELATION = r"===?|=|≡|\\equiv(?![a-z])"
_WHERE = re.compile(r"(?<![-\w])where\b")
_MODULUS = re.compile(
    r"[,(]?\s{0,9}\(?\s{0,9}(\\[pb]?mod|(?<![\w-])mod(ulo)?)"
    r"[\s{(]*(?P<base>\d{1,300})(\s*\^\s*\{?(?P<power>\d{1,3})\}?)?[\s}).,]*$"
)
_EXAMPLE = '"[5n+4] 1/f1 = 0 mod 5"'
# The partition function and the overpartition function, alone or as the coefficients of a sum.
_PARTITIONS = (
    r"^\s*+(?P<sum>\\?[Ss]um_\{n\s*(=\s*0\}\^\{?\\infty\}?|(>=|\\geq?|≥)\s*0\}))?\s*"
    r"(?P<over>\\(overline|bar)\s*(\{p\}|p))?(?(over)|p)\((?P<sizes>[\d *]*n[\d +]*)\)"
    r"(?(sum)\s*\*?\s*[qx]\^(n|\{n\}))\s*$"
)


def sides_of(statement: object) -> tuple[Text, Text, int | None]:
    """Return (left, right, modulus or None). Each side's text includes the definitions."""
    if not isinstance(statement, str) or not 0 < len(statement.strip()) <= MOST_CHARACTERS:
        raise InputError(
            f"Give two sides, or a statement such as {_EXAMPLE}, not {brief(statement)}."
        )
    text = rewritten(Text.of(statement), LAYOUT)
    where = found.start() if (found := _WHERE.search(text)) else len(text)
    modulus, end = None, len(text[:where].rstrip(" .,"))
    if found := _MODULUS.search(text, 0, where):
        end, modulus = found.start(), int(found["base"]) ** int(found["power"] or 1)
    relations = list(outside_brackets(text[:end], _RELATION))
    is_open = sum(map(text[:end].count, "([{")) != sum(map(text[:end].count, ")]}"))
    if len(relations) != 1 or is_open:
        fault = "has an open bracket" if is_open else f"has {len(relations)} signs of equality"
        raise InputError(
            f"The statement {fault}; write it with balanced brackets and exactly one =, as in "
            f"{_EXAMPLE}."
        )
    (relation,) = relations
    if modulus is None and not relation[0].startswith("="):
        raise InputError(f"A congruence needs its modulus at the end, as in {_EXAMPLE}.")
    left = text.with_changes([(relation.start(), where, " ")])
    right = text.with_changes([(0, relation.end(), " "), (end, where, " ")])
    if not (left.strip() and right.strip()):
        raise InputError(f"The statement has an empty side; write it as {_EXAMPLE}.")
    return rewritten(left, [(_PARTITIONS, _progression)]), right, modulus


def _progression(found: re.Match[str]) -> str:
    sizes = "" if found["sizes"].strip() == "n" else f"[{found['sizes']}] "
    if not found["sum"] and not re.search(r"mod", Text.of(found.string).typed):
        return found[0]
    return sizes + ("f2/f1^2" if found["over"] else "1/f1")
