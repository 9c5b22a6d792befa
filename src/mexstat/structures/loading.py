"""Loading a user's structure or statistic from `path/to/file.py:name` or `module:name`."""

import importlib
import os
import re
import sys
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

from mexstat.model.declarations import Keyword
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.keywords import Keywords
from mexstat.model.names import in_words
from mexstat.model.statistics import KINDS, BaseStatistic, filter_of, statistic_named
from mexstat.model.statistics.user import Statistic
from mexstat.runtime.files import read_bytes
from mexstat.runtime.user_modules import UserFile
from mexstat.structure import Structure
from mexstat.structures import get_structure
from mexstat.structures.catalogue import standard_name
from mexstat.structures.specifications import Specification, is_specification

T = TypeVar("T")
WEIGHT = Keyword("--weight NAME", "Which weight the pieces have.")


def find_structure(name: str, weight: str | None) -> Structure:
    """A built-in structure or a user's, as the command names it."""
    if is_specification(name):
        if weight is not None:
            raise InputError("A specification has its weights in Piece(...); leave out --weight.")
        return Specification(name)
    place, _, rest = name.rpartition(":")
    # What follows a module's colon is a name, and what follows a family's is a number.
    is_family = not rest.isidentifier() or (standard_name(place) and not place.isidentifier())
    if not name.endswith(".py") and (":" not in name or (is_family and not _is_file(place))):
        return get_structure(name, weight)
    structure = load_structure(name)
    if weight not in (None, structure.weight_name):
        raise InputError(f"{structure.name} has only one weight; leave out --weight.")
    return structure


def find_statistic(name: str) -> BaseStatistic:
    """Return a built-in statistic, a user's or a combination, as the command names it."""
    is_built_in = re.split("[-:]", name.strip().lower())[0] in KINDS and ".py" not in name
    place, _, last = name.rpartition(":")
    # The name of a file may have such signs too.
    is_combined = re.search(r"[+*(]|\s-|:\w+-|^-", name) and not (
        last.isidentifier() and os.path.exists(place)
    )
    if is_built_in or is_combined or not (":" in name or name.endswith(".py")):
        return statistic_named(name, find_statistic)
    return _load(name, Statistic)


def load_structure(reference: str) -> Structure:
    """Run the user's code, and return the structure that it names."""
    return _load(reference, Structure)


def _is_file(place: str) -> bool:
    return place.endswith(".py") or "/" in place or os.sep in place


def _load(reference: str, kind: type[T]) -> T:
    place, _, name = (
        reference.rpartition(":") if not reference.endswith(".py") else (reference, "", "")
    )
    is_file = _is_file(place)
    if not (is_file or name.isidentifier()) and kind is Statistic:
        statistic_named(reference)  # This words the refusal of a misspelt gap:2.
    module = _run_file(Path(place).expanduser()) if is_file else _import(place)
    found = getattr(module, name, None)
    if isinstance(found, type) and issubclass(found, kind) and found is not kind:
        found = found()  # A subclass supplies its own definition.
    if isinstance(found, kind):
        return found
    names = [key for key, value in vars(module).items() if isinstance(value, kind)]
    advice = f"write {in_words(f'{place}:{key}' for key in names)}" if names else "define one there"
    raise InputError(f"{place} has no {kind.__name__} named {brief(name)}; {advice}.")


def _run_file(path: Path) -> ModuleType:
    """Return the module of a file, which runs only once however often it is named."""
    source = UserFile(str(path), str(path.resolve().parent), read_bytes(path))
    return sys.modules[source.module_name] if source.has_run else source.run()


def _import(name: str) -> ModuleType:
    UserFile(name, os.getcwd()).run()  # With no code, it only makes the folder importable.
    if not all(part.isidentifier() for part in name.split(".")):
        raise InputError(
            f"{brief(name)} is not a valid name for a Python module; "
            "write file.py:name or module:name."
        )
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if not f"{name}.".startswith(f"{error.name}."):
            raise
        raise InputError(
            f"Python finds no module {name}; install it or, if you meant a file, "
            f"write {name}.py before the colon."
        ) from None


def with_statistics(keywords: Keywords) -> dict[str, Any]:
    """Return the keywords of a command line, with the statistics that they name loaded."""
    loaded = dict(keywords)
    if "statistic" in loaded:
        loaded["statistic"] = find_statistic(loaded["statistic"])
    if "where" in loaded:
        loaded["where"] = [filter_of(text, find_statistic) for text in loaded["where"]]
    return loaded
