"""Importing the optional libraries."""

import importlib
from types import ModuleType

from mexstat.model.errors import UnsupportedError


def import_optional(module: str, extra: str, purpose: str) -> ModuleType:
    """Import a module. If it is missing, the error says which extra to install for `purpose`."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise UnsupportedError(
            f"{purpose} needs {module.split('.')[0]}; in your clone of mexstat, "
            f'run pip install ".[{extra}]".'
        ) from None
