"""What counts as the same output as a release's: the same text, or JSON with further fields.

Where the prose or the layout has changed, `changes.json` has the reason and the exact new text.
"""

import json
import re
from pathlib import Path

from tests.released import record

HERE = Path(__file__).parent
RECORDS = {name: json.loads((HERE / name / "record.json").read_text()) for name in record.RELEASES}
CHANGES = json.loads((HERE / "changes.json").read_text())
_BRACES = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"
_FACTOR = r"(?:\w*\((?:[^()]|\([^()]*\))*\)|\w+)"
_CORRUPTIONS = [
    ("sign", r" - ", " + "),
    ("sign", r" \+ ", " - "),
    ("sign", r"(?<=[(=,] )-(?=\w)|(?<=\()-(?=\w)", ""),
    ("fraction", rf"\\frac({_BRACES})({_BRACES})", r"\\frac\2\1"),
    ("fraction", rf"({_FACTOR})/({_FACTOR})", r"\2/\1"),
]
_MOST_TRIED = 12


def expected(release, key, released):
    """The text that is expected today in place of a released one."""
    change = CHANGES.get(f"{release}: {key}")
    return "\n".join(change["now"]) if change else released


def keeps(then, now):
    """Whether JSON has all that it had. An object may gain fields."""
    if isinstance(then, dict):
        return all(key in now and keeps(value, now[key]) for key, value in then.items())
    if isinstance(then, list):
        return len(then) == len(now) and all(map(keeps, then, now))
    return then == now


def prints_alike(then, now):
    return keeps(json.loads(then), json.loads(now)) if then.startswith("{\n") else then == now


def corruptions(text):
    """Copies of a text with one sign flipped or one fraction inverted, each with its kind."""
    found = {}
    for kind, pattern, wrong in _CORRUPTIONS:
        matches = list(re.finditer(pattern, text))
        for match in matches[:: len(matches) // _MOST_TRIED + 1]:
            found[text[: match.start()] + match.expand(wrong) + text[match.end() :]] = kind
    found.pop(text, None)
    return found
