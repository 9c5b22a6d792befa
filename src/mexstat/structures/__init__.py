"""The built-in families, by their names."""

from contextlib import suppress
from importlib import import_module
from typing import Any

from mexstat.model.errors import InputError
from mexstat.model.names import choose
from mexstat.model.numerals import parse_number
from mexstat.structure import Structure
from mexstat.structures.catalogue import MODULES, class_name, standard_name
from mexstat.structures.family import Family


def _family(name: str) -> Any:
    return getattr(import_module(f"{__name__}.{MODULES[name]}"), class_name(name))


def get_structure(name: str, weight: str | None = None) -> Structure:
    """Return the built-in structure with this name or alias, as the command spells it.

    Args:
        name: Such as "dyck-paths", "DP" or "regular-partitions:5", in any letter case.
        weight: Which weight the pieces have; by default the family's first.

    >>> get_structure("DP")
    <Structure dyck-paths, weighted by peak-height>
    """
    stem, colon, number = name.partition(":") if isinstance(name, str) else (name, "", "")
    known = standard_name(stem) if isinstance(stem, str) else None
    family = _family(known or choose(stem, MODULES, "structure"))
    structure: Structure = family(*_parameters(family, number if colon else None), weight)
    return structure


def _parameters(family: type[Family], text: str | None) -> list[object]:
    """Return the parameter of a family, such as [5] for the text "5"; or [] if it takes none."""
    if not (parameter := family.parameter):
        if text is None:
            return []
        raise InputError(f"{family.name} has no parameter; leave out the colon and what follows.")
    if not (text and text.strip()):
        raise InputError(
            f"{parameter.meaning} is missing; give it as in {family.name}:{parameter.example}."
        )
    with suppress(InputError):
        return [parse_number(text, "")]
    return [text]  # The family words the refusal.


def every_structure() -> list[Family]:
    """Return each built-in family under each of its weights, with an example of any parameter."""
    return [
        family(*[family.parameter.example] if family.parameter else [], weight)
        for family in map(_family, MODULES)
        for weight in family.definitions
    ]
