"""Keeping users' text as text inside other languages."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from mexstat.model.names import one_line

_LATEX = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
_LATIN = set("àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝłŁőŐűŰčČšŠžŽ")


# The mathematics of our captions and plain sentences. It has no character that LaTeX would obey.
_MATHEMATICS = re.compile(
    r"(?<![\w^(\\])(([aFGy]\d*\(([nqxzt]|\d{1,9})\)|\d{1,9}n( \+ \d{1,9})?"
    r"|(?<=size )n|(?<=Each )y|[ny](?= = |!))"
    r"( = (-?\d{1,30}|G\(x\)))?|(1 - )?[qxzt]\^(n|\d{1,9})|G_T)(?![\w(^\\-])!?"
    r"|(?<=[\w)])\^\d{1,9}(?![\w^])"
)


def split_math(sentence: str) -> Iterator[tuple[str, str]]:
    """Yield a plain sentence as pairs: some text, and the LaTeX of any mathematics after it."""
    done = 0
    for found in _MATHEMATICS.finditer(sentence):
        math = re.sub(r"(?<=[aGy])(\d+)", r"_{\1}", re.sub(r"\^(\d+)", r"^{\1}", found[0]))
        yield sentence[done : found.start()], math
        done = found.end()
    yield sentence[done:], ""


def latex_sentence(sentence: str) -> str:
    """Return a plain sentence in LaTeX, with its a(n), x^n and n = 5 as mathematics."""
    pairs = split_math(one_line(sentence))
    return "".join(_escaped(text) + (math and f"${math}$") for text, math in pairs)


def latex_text(text: str) -> str:
    """Return a user's text on one line, so that LaTeX prints it as it is."""
    return _escaped(one_line(text))


def _escaped(text: str) -> str:
    # Plain pdflatex stops at most characters beyond Latin-1, so those go by their code points.
    return "".join(
        _LATEX.get(c, c if c.isascii() or c in _LATIN else f"(U+{ord(c):04X})") for c in text
    )


def as_document(body: Iterable[str], paper: str, packages: str) -> Iterator[str]:
    """Yield lines that compile as a document, and that another document can also input."""
    yield rf"% Compile this file alone, or \input it into a paper that loads {packages}."
    # LaTeX undefines this command where a document begins.
    yield r"\expandafter\ifx\csname @nodocument\endcsname\relax\else"
    yield r"\documentclass{article}"
    yield rf"\usepackage[{paper},margin=2cm]{{geometry}}"
    yield rf"\usepackage{{{packages.replace(' ', '')}}}"
    yield from (r"\begin{document}", r"\def\mexstatalone{\end{document}}\fi")
    yield from body
    yield r"\csname mexstatalone\endcsname"


def csv_text(text: str) -> str:
    """A quoted cell. A leading apostrophe keeps a spreadsheet from running it as a formula."""
    guard = "'" if text.lstrip().startswith(tuple("=+-@")) else ""
    return '"' + guard + one_line(text).replace('"', '""') + '"'


def markdown_text(text: str) -> str:
    return "".join("\\" + c if c in "\\`*_[]<>|#$&~!" else c for c in one_line(text))


def ascii_line(text: str) -> str:
    return unicodedata.normalize("NFKD", one_line(text)).encode("ascii", "ignore").decode()
