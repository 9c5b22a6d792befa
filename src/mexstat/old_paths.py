"""The modules that stored pickles name, which have since moved."""

import sys
from importlib import import_module
from types import ModuleType

_MOVED = {
    "analysis": (),
    "analysis.multinomial": ("expressions.multinomial",),
    "analysis.results": ("findings.results", "expressions.forms", "proofs.results"),
    "analysis.symbols": ("expressions.symbols",),
    "counting": (),
    "counting.construction": ("protocol.construction",),
    "counting.labelled": ("constructions.labelled",),
    "counting.labelled_sequences": ("constructions.words",),
    "counting.labelled_sets": ("constructions.products",),
    "counting.multisets": ("constructions.products", "constructions.products.multisets"),
    "counting.sequences": ("constructions.words",),
    "counting.trees": ("constructions.words",),
    "definition": ("engine.definition",),
    "errors": ("model.errors",),
    "formulas": (),
    "formulas.forms": ("expressions.forms",),
    "formulas.multinomial": ("expressions.multinomial",),
    "formulas.results": ("findings.results", "proofs.results"),
    "formulas.symbols": ("expressions.symbols",),
    "games": ("model.games",),
    "integers": ("model.integers",),
    "ladder": ("model.ladder",),
    "output": ("formats",),
    "output.pictures": ("formats.pictures",),
    "results": ("model.results", "model.question"),
    "structures.overpartitions": ("structures.ruled_partitions",),
    "verification": ("model.verification",),
}
_RENAMED = {("expressions.forms", "Definition"): "NamedValue"}


class _MovedModule(ModuleType):
    """An old module's name, which imports the moved classes only when one is asked for."""

    def __getattr__(self, name: str) -> object:
        for home in () if name.startswith("_") else _MOVED[self.__name__.partition(".")[2]]:
            if hasattr(
                module := import_module(f"mexstat.{home}"), new := _RENAMED.get((home, name), name)
            ):
                return getattr(module, new)
        raise AttributeError(name)


sys.modules.update({f"mexstat.{old}": _MovedModule(f"mexstat.{old}") for old in _MOVED})
