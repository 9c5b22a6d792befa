"""Exact counts of combinatorial objects by their mex, the least weight that no piece has.

>>> from mexstat import Compositions
>>> Compositions().sequence(6, mex=3)
[0, 0, 0, 2, 3, 7, 11]
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

import_module("mexstat.old_paths")

if TYPE_CHECKING:
    from mexstat.public import *  # noqa: F403
else:
    # The command needs few of the public names, and so starts sooner without them.

    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            public = import_module("mexstat.public")
            globals().update({key: getattr(public, key) for key in ["__all__", *public.__all__]})
        if name not in globals():
            raise AttributeError(f"module 'mexstat' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]
