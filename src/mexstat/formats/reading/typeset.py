"""Tables in Markdown, in LaTeX or from a terminal, as plain cells between tabs."""

import re
from collections.abc import Iterator, Sequence

from mexstat.formats.reading.terms import Line

_LAYOUT = re.compile(
    r"\\(?:documentclass|usepackage|begin|end|label|centering|c?(?:top|mid|bottom)rule|hline)\b"
    r"(?:\[[^][]*\]|\{(?:[^{}]|\{[^{}]*\})*+\})*+|\\endhead|\\noindent|^%.*"
)
_IN_LATEX = (
    (r"\$n \\backslash \\mathrm\{(.{1,30})\}\$", r"n/\1"),
    (r"(?<=\d) \\cdot 10\^\{(-?\d+)\}", r"e\1"),
    (r"\\textasciicircum\{\}", "^"),
    (r"\{,\}|\\,", "'"),
    (r"\\\\$|(?<!\\)\$|\\(?=[#$%&_{}])", ""),
)
_GOES_ON = r"$\backslash$ \\"


def untypeset(lines: Sequence[Line]) -> list[Line]:
    if any(re.match(r"\\begin|.*&.*\\\\$", line[:500]) for _, line in lines[:20]):
        return list(_from_latex(lines))
    if any(line.startswith("|") for _, line in lines[:20]):
        rows = ((at, line) for at, line in lines if not re.fullmatch(r"[-:| ]+", line))
        plain = ((at, re.sub(r"\\(\W|_)", r"\1", line)) for at, line in rows)
        return [(at, line.strip("| ").replace("|", "\t")) for at, line in plain]
    return [(at, line.replace("█", " ")) for at, line in lines]


def _from_latex(lines: Sequence[Line]) -> Iterator[Line]:
    begun: list[str] = []
    for at, line in lines:
        line = line.lstrip("& ") if begun else line
        if line.endswith(_GOES_ON):
            begun.append(line.removesuffix(_GOES_ON))
            continue
        line, begun = _LAYOUT.sub("", "".join([*begun, line])).strip(), []
        line = re.sub(r"(?<!\\)&", "\t", line)
        for pattern, plain in _IN_LATEX:
            line = re.sub(pattern, plain, line)
        if line := line.strip():
            yield at, line
    if begun:
        yield lines[-1][0], "".join(begun) + "\\"
