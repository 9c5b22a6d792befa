"""The rules of a specification as LaTeX, in the notation of Flajolet and Sedgewick."""

import re

from mexstat.constructions.specified.algebra import (
    Collection,
    Name,
    Node,
    PieceMark,
    System,
    Terminal,
    Union,
)
from mexstat.model.number_sets import set_text


def rules_in_latex(system: System) -> str:
    """Return the rules, one below the other. A piece is underlined, with its weight beside it."""
    rules = (f"{_name(name)} &= {_latex(rule)}" for name, rule in system.rules.items())
    universe = rf"&\text{{({'labelled' if system.is_labelled else 'unlabelled'})}}"
    return r"\begin{aligned}" + r" \\ ".join([*rules, universe]) + r"\end{aligned}"


def _name(name: str) -> str:
    return (
        rf"\mathcal{{{name}}}"
        if re.fullmatch("[A-Z]", name)
        else rf"\mathit{{{name.replace('_', '-')}}}"
    )


def _latex(node: Node, is_factor: bool = False) -> str:
    if isinstance(node, Name):
        return _name(node.name)
    if isinstance(node, Terminal):
        return _name("Z") if node.size else str(node.number)
    if isinstance(node, PieceMark):
        return _piece(_latex(node.parts[0]), "size" if node.weight is None else node.weight)
    if isinstance(node, Collection):
        counts = re.sub(r"^(\d+)\.\.$", r"\\ge \1", set_text(node.counts))
        counts = re.sub(r"[a-z]{3,}", r"\\,\\mathrm{\g<0>}\\,", counts)
        limits = "" if counts == r"\ge " + str(int(node.operator == "Cyc")) else f"_{{{counts}}}"
        text = rf"\operatorname{{{node.operator}}}{limits}({_latex(node.parts[0])})"
        return _piece(text, "count") if node.is_piece else text
    if isinstance(node, Union):
        text = " + ".join(map(_latex, node.parts))
        return f"({text})" if is_factor else text
    return r" \times ".join(_latex(part, is_factor=True) for part in node.parts)


def _piece(text: str, weight: object) -> str:
    return rf"\underline{{{text}}}_{{\,\mathrm{{{weight}}}}}"
