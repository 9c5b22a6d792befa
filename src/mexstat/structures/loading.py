"""Loading a user's structure from `path/to/file.py:name` or `module:name`."""

import hashlib
import importlib
import os
import sys
from pathlib import Path
from types import ModuleType

from mexstat.errors import InputError
from mexstat.integers import brief
from mexstat.names import in_words
from mexstat.structure import Structure
from mexstat.text_files import read_bytes


def is_reference(name: str) -> bool:
    return ":" in name or name.endswith(".py")


def load_structure(reference: str) -> Structure:
    """Run the user's code, and return the structure that it names."""
    place, _, name = (
        reference.rpartition(":") if not reference.endswith(".py") else (reference, "", "")
    )
    is_file = place.endswith(".py") or "/" in place or os.sep in place
    module = _run_file(Path(place).expanduser()) if is_file else _import(place)
    found = getattr(module, name, None)
    if isinstance(found, type) and issubclass(found, Structure) and found is not Structure:
        found = found()  # type: ignore[call-arg]  # A subclass supplies its own definition.
    if isinstance(found, Structure):
        return found
    names = [key for key, value in vars(module).items() if isinstance(value, Structure)]
    advice = f"write {in_words(f'{place}:{key}' for key in names)}" if names else "define one there"
    raise InputError(f"{place} has no Structure named {brief(name)}; {advice}.")


def _run_file(path: Path) -> ModuleType:
    source = read_bytes(path)
    # As under `python file.py`, the file can import its neighbours.
    sys.path.append(str(path.resolve().parent))
    return module_from_source(str(path), source)


def module_from_source(filename: str, source: bytes) -> ModuleType:
    """The same source always gets the same module name, in whichever process it is run."""
    name = f"_mexstat_user_{hashlib.sha256(source).hexdigest()[:16]}"
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = filename
    # Windows' Notepad and PowerShell can save as UTF-16, which Python itself does not read.
    is_utf16 = source[:2] in (b"\xff\xfe", b"\xfe\xff")
    exec(compile(source.decode("utf-16") if is_utf16 else source, filename, "exec"), vars(module))
    return module


def _import(name: str) -> ModuleType:
    sys.path.append(os.getcwd())
    if not all(part.isidentifier() for part in name.split(".")):
        raise InputError(f"{brief(name)} is no module; write file.py:name or module:name.")
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if not f"{name}.".startswith(f"{error.name}."):
            raise
        raise InputError(
            f"There is no module {name}; install it, or write {name}.py:name."
        ) from None
