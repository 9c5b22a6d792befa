"""Keeping users' text as text inside other languages."""

import unicodedata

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


def latex_text(text: str) -> str:
    """Plain pdflatex stops at most characters beyond Latin-1, so those go by their code points."""
    return "".join(
        _LATEX.get(c, c if c.isascii() or c in _LATIN else f"(U+{ord(c):04X})")
        for c in one_line(text)
    )


def csv_text(text: str) -> str:
    """A quoted cell. A leading apostrophe keeps a spreadsheet from running it as a formula."""
    guard = "'" if text.lstrip().startswith(tuple("=+-@")) else ""
    return '"' + guard + one_line(text).replace('"', '""') + '"'


def markdown_text(text: str) -> str:
    return "".join("\\" + c if c in "\\`*_[]<>|#$&~!" else c for c in one_line(text))


def ascii_line(text: str) -> str:
    return unicodedata.normalize("NFKD", one_line(text)).encode("ascii", "ignore").decode()
