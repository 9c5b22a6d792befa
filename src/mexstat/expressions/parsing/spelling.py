"""Respelling pasted text for the grammar: OEIS lines, LaTeX, Unicode and algebra systems.

Only the spelling changes here. The result remembers where each character was typed.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator

from mexstat.expressions.parsing.functions import FUNCTIONS
from mexstat.expressions.parsing.source import EQUATION, REQUEST, Text, refusal

_Rule = tuple[str, str | Callable[[re.Match[str]], str]]
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱʲᵏᵐ", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙᵢⱼₖₘ"
_GREEK = {"φ": "phi", "ψ": "psi", "χ": "chi", "η": "eta", "θ": "theta", "τ": "tau", "π": "pi"}
# Braces with all that is between them, and a script with braces or without.
_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*+\})*+\}"
_BASE = rf"(?:\s*_\s*(?P<base>{_BRACED}|\w))?"
_POWER = r"(?:\^(?:\d+|\{\d+\}))?"
_MONTHS = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec"
_ORDINARY, _EXPONENTIAL = r"(?:[Oo]\.)?[Gg]\.\s?f[.:]", r"[Ee]\.g\.f[.:]"
OEIS_START = (
    rf"(?:%[FN] (?:A\d+)?|A\d{{6}}:? |{_EXPONENTIAL}|{_ORDINARY}|Expansion of|Euler transf)"
)


def _normalise_unicode(found: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", found[0])


def _drop_latex_comment(found: re.Match[str]) -> str:
    """Return a space for a comment or line break if the text is LaTeX, else the match itself."""
    return " " if re.search(r"\\[a-z]|&", found.string) else found[0]


def _rewrite_with_o_term(found: re.Match[str]) -> str:
    order = int(found["order"]) + found[0].rstrip().endswith("]")
    return f"({found['series']}) + O({found['variable']}^{order})"


def _gaussian(found: re.Match[str]) -> str:
    return f" QBinomial({found['n']}, {found['k']}, {found['base'] or 'q'})"


def _euler_transform(found: re.Match[str]) -> str:
    period, exponents = int(found[1]), re.findall(r"-?\d+", found[2])
    if not 0 < period <= len(exponents) or exponents[period:] != exponents[:-period]:
        raise refusal(
            found.string,
            found.start(2),
            f"an Euler transform of period {period} needs that many numbers, and any further ones "
            "must repeat them; correct the list",
        )
    first = enumerate(exponents[:period], start=1)
    return "1/(1" + "".join(f"*(x^{n};x^{period})^({e})" for n, e in first if e != "0") + ")"


# What surrounds a formula, and says nothing of its value.
LAYOUT: tuple[_Rule, ...] = (
    (r"^\s*%[FN] (A\d+)?|^\s*A\d{6}:? ", " "),
    (r"(?<!\\)%.*", _drop_latex_comment),
    (r"(?<!\S)# .*|/\*.*?\*/|\(\*.*?\*\)", " "),
    (r"(\\q?quad|\\eqno)\s*\(\d+\)(?=[\s$]*(\\\]\s*)?$)|\s\(\d+\.\d+\)\s*$", " "),
    (r"[\U0001d400-\U0001d7ff\u2124ϕϑ\N{NBSP}\N{THIN SPACE}]", _normalise_unicode),
    (rf"\\(label|tag\*?){_BRACED}|\\(nonumber|notag)", " "),
    (
        r"\\(begin|end)\{(equation|align(ed|at)?|gather|multline|split|eqnarray|displaymath)\*?\}"
        r"(?:(?<=alignat\})\{\d\}|(?<=alignat\*\})\{\d\})?",
        " ",
    ),
    (r"\\begin\{bmatrix\}([^&]*?)\\\\([^&]*?)\\end\{bmatrix\}", r"{\1 \\brack \2}"),
    (r"\\\\(\[\d*\w\w\])?", _drop_latex_comment),
    (r"(?<!\\)\\(\[(?!Infinity)|[]()]|[,;: ]|(left|right|[Bb]igg?[lr]?)\.)|[$~&]", " "),
    (r"\\(q?quad|(display|text)style|allowbreak)(?![a-z])", " "),
    (r"\\!|\\(left|right|[Bb]igg?[lrm]?|(no)?limits)(?![a-z]) ?", ""),
    (r"\\(?:text|mbox|mathrm|operatorname)\s*\{([\w\s,]*)\}", r" \1"),
    (r"(?<!\.)[.,;:]\s*$", ""),
    (r"(,|\bfor)\s*\(?\|[qx]\|\s*<\s*1\)?\s*$", ""),
)
_PROSE: tuple[_Rule, ...] = (
    (rf"\.?\s(-\s+|\[([Ff]rom\s+)?)(_[A-Z].*|[A-Z][^()=^*/]*, ({_MONTHS}) \d\d \d{{4}}.*)", ""),
    (r"\(End\)|(?<!\.)\.\s*$", " "),
    (
        r"where [\w(),\s]{1,80} (is|are) (an? |the )?(Ramanujan|Jacobi|Dedekind)('s)? "
        r"(general |two-variable )?(theta |eta )?functions?|in powers? of [qx](?![\^\w])",
        " ",
    ),
    (
        r"where\s+(q = exp\(2 Pi i t\)"
        r"|f_\{?(\w)\}?\s*:?=\s*\(q\^\{?\2\}?;\s*q\^\{?\2\}?\)_\S+\s*$)",
        " ",
    ),
    (rf"^\s*+(Expansion of( the )?)?\s*+({_EXPONENTIAL}|{_ORDINARY})?( is)?\s*[:=]?", " "),
    (r"Euler transform of period[- ](\d{1,4}) sequence:? \[([-\d, ]+)\.*\s*\]", _euler_transform),
    (r"(?<![.,])[.,]\s*$", ""),
)
_SYSTEMS: tuple[_Rule, ...] = (
    (r"^\s*x = PowerSeriesRing\(.*\)\.gen\(\)|\\\[Infinity\]", lambda m: "inf" * ("Inf" in m[0])),
    (r"^\s*(Vec|Ser)(?=\()", ""),
    (
        r"^\s*(CoefficientList\[)?Series\[(?P<series>.*),\s*\{\s*(?P<variable>\w),\s*0,"
        r"\s*(?P<order>\d{1,9})\s*\}\](?(1),\s*\w\s*\])\s*$",
        _rewrite_with_o_term,
    ),
    (
        r"^\s*+(series\()?(?P<series>.*)(?(1),|\.series\()\s*(?P<variable>\w)(\s*=\s*0|,\s*0)?,"
        r"\s*(?P<order>\d{1,9})\)\s*$",
        _rewrite_with_o_term,
    ),
    # In PARI/GP, eta has no power of q, and the precision stands for infinity.
    (r"(?<![A-Za-z\\])eta\(([^()+]+)\+\s*(A|(x\s*\*\s*)?O\([^()]*\))\s*\)", r"E(\1)"),
    (r"max\(default\(seriesprecision\), \d+\)|default\(seriesprecision\)", "inf"),
    (r"if\(x === 'x, O\(x\^inf\), 0\)|O\(x\^(inf|\(inf \+ 1\))\)", "0"),
    (r"(?<![A-Za-z])O(?:\[(\w)\](\^\d+)|\(([^()]*)\))(?!.*\bO\s*=)", r"Order(\1\2\3)"),
    (r"(?<![A-Za-z])C(?=\([^(),;]*,[^();]*\))", "binomial"),
    (r"(?<![A-Za-z])E\^(?=[-\w(])(?!\d)", "e^"),
)
_SYMBOLS: tuple[_Rule, ...] = (
    (f"(?<![\\^{_RAISED}])[{_RAISED}]++(?!\\^)", lambda found: f"^{{{_normalise_unicode(found)}}}"),
    (f"[{_LOWERED}]+", lambda found: f"_{{{_normalise_unicode(found)}}}"),
    (f"[{''.join(_GREEK)}]", lambda found: "\\" + _GREEK[found[0]]),
    (r"\) ?(\d+) ?∞", r")^{\1}∞"),
    (r"(?<=[)}]) ?∞", "_∞"),
    (r"\\mid(?![a-z])", "|"),
    (r"(\\[cdt]?frac|\\binom)\s*(\w)\s*(\w)", r"\1{\2}{\3}"),
    (r"\\(?:var)?theta_?\{?(\d)\}?", r"theta_\1"),
    (r"\\eta(?![a-z])", "Dedekind"),
    (
        rf"((?:Dedekind|eta|theta_?\d){_POWER})\s*\(\s*(\d*)\s*\*?\s*(?:[zt]|\\?tau)\s*\)",
        lambda found: f"{found[1]}(q^{found[2] or 1})",
    ),
    (r"\\genfrac\s*\{?\[\}?\{?\]\}?\{0pt\}\{\}", r"\\qbinom"),
    (
        rf"\\[dt]?(?:qbinom|binom(?=({_BRACED}){{2}}_))(?P<n>{_BRACED})(?P<k>{_BRACED}){_BASE}",
        _gaussian,
    ),
    (rf"\{{(?P<n>[^{{}}]*)\\brack(?P<k>[^{{}}]*)\}}{_BASE}", _gaussian),
    (
        rf"\[\s*\{{?(?P<n>[^][{{}},]*)(\\atop|,|choose)(?P<k>[^][{{}},]*)\}}?\s*\](?=_){_BASE}",
        _gaussian,
    ),
    # The OEIS often has no brackets around a factor 1 - x^k.
    (
        r"([Pp]rod(?:uct)?_\{[^{}]*\})\s*(1\s*[-+]\s*\w\^(?:[a-z]|\((?=[^()]*[a-z])[^()]*\)))"
        r"(?=\s*($|[),§]))",
        r"\1 (\2)",
    ),
)
# A name for the series, as in A(x) = or \sum a(n) q^n =. The formula follows it.
_HEADING = re.compile(
    rf"\s*(\\?(?P<name>[^\W\d_]+)(_\w|_{_BRACED}|[₀-₉]*)\s*"
    r"(\{?\((?P<sign>[-−]?)([qxztτ]|\\?tau) ?\)\}?\s*:?=|:=)"  # noqa: RUF001
    r"|\\?[Ss]um(_\{n\s*(>=|\\geq?|≥)\s*0\}|_\{n\s*=\s*0\}\^\{?\\infty\}?)?\s*"
    r"[A-Za-z]+(_\w)?(\(n\)|_n)\s*\*?\s*[qx]\^(n|\{n\})\s*:?=)"
)
_DEFINITION = re.compile(
    r"(?P<before>(?:[,;]\s*|\b(?:where|and|with)\s+){0,2})\\?(?P<name>[A-Za-z]+(?:_\d|\d*))"
    r"(?P<parameters>\(\s*[A-Za-z](?:\s*,\s*[A-Za-z])*\s*\))?\s*:?=\Z"
)
_LONGEST_HEAD = 60


def rewritten(text: Text, rules: Iterable[_Rule]) -> Text:
    """Return a text after each rule has replaced all its matches."""
    for pattern, new in rules:
        text = text.with_changes(
            (*found.span(), new(found) if callable(new) else found.expand(new))
            for found in re.finditer(pattern, text)
        )
    return text


def standard_spelling(typed: Text) -> Text:
    """Return a pasted series as the grammar spells it."""
    text = rewritten(typed, (*LAYOUT, *_PROSE, *_SYSTEMS))
    is_oeis = may_chain = bool(re.match(rf"\s*{OEIS_START}", typed))
    while (heading := _HEADING.match(text)) and not (is_oeis and heading["sign"]):
        if heading["name"] and re.search(
            rf"(?<![^\W\d]){heading['name']}\(", text[heading.end() :]
        ):
            raise refusal(text, heading.start("name"), EQUATION)
        text, may_chain = text.with_changes([(0, heading.end(), " ")]), True
    text = rewritten(text.with_changes(_definitions(text, may_chain)), _SYMBOLS)
    names = sorted({*FUNCTIONS, *re.findall(r"§(\w+)\(", text)}, key=len, reverse=True)
    # A function may follow a variable or an index at once, but eta is no function in zeta.
    called = rf"(?<![§_])(?<!z(?=eta))(?<!g(?=f))\\?({'|'.join(names)})(?=\s*{_POWER}\s*[(\[{{])"
    skipped = rf"{REQUEST}|§\w+|\\sqrt\[|[Ii]nf"
    return rewritten(
        text, [(rf"{skipped}|{called}|\\[A-Za-z]+", lambda m: f"@{m[1]}" if m[1] else m[0])]
    )


def is_called_exponential(text: str) -> bool:
    """Whether a text says that it is an exponential generating function."""
    return bool(re.search(_EXPONENTIAL, text))


def outside_brackets(text: str, pattern: str) -> Iterator[re.Match[str]]:
    """Yield the matches of a pattern that are in no brackets."""
    depth = 0
    for found in re.finditer(rf"{pattern}|[][(){{}}]", text):
        if found[0] in "([{)]}":
            depth += 1 if found[0] in "([{" else -1
        elif not depth:
            yield found


def _definitions(text: Text, may_chain: bool) -> Iterator[tuple[int, int, str]]:
    """Yield the edits that mark each NAME = ... as a definition, and cut A = B = C down to A."""
    chain = None
    for sign in outside_brackets(text, "="):
        head = _DEFINITION.search(text, max(sign.end() - _LONGEST_HEAD, 0), sign.end())
        is_constant = head and re.fullmatch(r"[A-DF-Z]\d*", head["name"]) and not head["parameters"]
        if head and (head["before"] or is_constant):
            parameters = "".join((head["parameters"] or "").split())
            yield chain or head.start(), head.end(), f" §{head['name']}{parameters}="
            chain = None
        elif may_chain:
            chain = chain or sign.start()
    if chain:
        yield chain, len(text), ""
