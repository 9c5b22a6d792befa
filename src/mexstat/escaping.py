"""Keeping users' text as text inside other languages."""

_LATEX = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def one_line(text: str) -> str:
    """Without line breaks or other control characters, which would end a comment or a cell."""
    return "".join(character if character.isprintable() else " " for character in text)


def latex_text(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in one_line(text))


def csv_text(text: str) -> str:
    """A quoted cell. A leading apostrophe keeps a spreadsheet from running it as a formula."""
    guard = "'" if text.lstrip().startswith(tuple("=+-@")) else ""
    return '"' + guard + one_line(text).replace('"', '""') + '"'
