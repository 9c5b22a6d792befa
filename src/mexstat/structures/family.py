"""The base of the built-in structures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import Any, ClassVar, NamedTuple

from mexstat.constructions.piece_draws import Piece
from mexstat.model import names
from mexstat.model.errors import InputError
from mexstat.model.integers import as_integer, brief
from mexstat.model.signatures import with_args_section
from mexstat.notation.reading import untypeset
from mexstat.structure import Structure
from mexstat.structures.catalogue import ALIASES


def row_of_weights(pieces: Sequence[Piece], random: Random) -> tuple[int, ...]:
    """Build a sampled object that is just the weights of its pieces."""
    return tuple(piece.weight for piece in pieces)


class Parameter(NamedTuple):
    """The number that picks one of several related families, as 5 in regular-partitions:5."""

    letter: str
    keyword: str
    meaning: str
    allowed: range
    # The least value that gives no other built-in family.
    example: int


class Family(Structure):
    """A named family with a choice of weights. The first weight is the default."""

    aliases: ClassVar[tuple[str, ...]] = ()
    # The objects of size n, in the words of a definition.
    in_words: str
    # For each weight's name, the arguments of Structure, the weight `in_words`, and any `sketch`,
    # `least_size` or `published`.
    definitions: ClassVar[Mapping[str, Mapping[str, Any]]]

    # For a family with a parameter: its letter in the name, what it is, and its range.
    parameter: ClassVar[Parameter | None] = None

    def __init_subclass__(cls) -> None:
        """Take the aliases from the catalogue, and list the weights in the docstring."""
        if not hasattr(cls, "definitions"):
            return
        cls.aliases = tuple(alias for alias, name in ALIASES.items() if name == cls.name)
        choices = names.in_words(f'"{weight}"' for weight in cls.definitions)
        weight = (
            f"{choices}; the first is the default."
            if len(cls.definitions) > 1
            else f"Only {choices}."
        )
        own = {cls.parameter.keyword: f"{cls.parameter.meaning}."} if cls.parameter else {}
        cls.__doc__ = with_args_section(cls.__doc__, {**own, "weight": weight})

    def __init__(self, weight: str | None = None) -> None:
        if weight is None:
            weight = next(iter(self.definitions))
        weight = names.choose(weight, self.definitions, f"weight of {self.name}")
        parts = self._parts(weight)
        self._wording = self.in_words, parts.pop("in_words")
        self._sketcher = parts.pop("sketch", None)
        private = {key: parts.pop(key) for key in ("least_size", "published") if key in parts}
        super().__init__(self.name, weight_name=weight, **parts)
        self._definition = replace(self._definition, **private)

    @property
    def usage(self) -> str:
        """The name, with a letter for any parameter."""
        return type(self).name + (f":{self.parameter.letter}" if self.parameter else "")

    def _parts(self, weight: str) -> dict[str, Any]:
        """Return the arguments of `Structure` for the weight with this name."""
        return dict(self.definitions[weight])

    def _checked(self, obj: Any) -> Any:
        """Return the checked object. A text that fails is tried again without LaTeX's marks."""
        if isinstance(obj, bytes):
            obj = obj.decode(errors="replace")
        try:
            return super()._checked(obj)
        except InputError:
            if not isinstance(obj, str) or (plain := self._untypeset(obj)) == obj.strip():
                raise
        return super()._checked(plain)

    def _untypeset(self, text: str) -> str:
        return untypeset(text)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and repr(other) == repr(self)

    def __hash__(self) -> int:
        return hash((self.name, self.weight_name))

    def __reduce__(self) -> tuple[type["Family"], tuple[Any, ...]]:
        return type(self), (self.weight_name,)


class NumberedFamily(Family):
    """A family with a parameter, which follows a colon in its name."""

    parameter: ClassVar[Parameter]

    def _init_with_parameter(self, number: int, weight: str | None) -> None:
        """Set the parameter, and then define the structure."""
        (letter, _, meaning, allowed, _), stem = self.parameter, type(self).name
        if (integer := as_integer(number)) is None or integer not in allowed:
            raise InputError(
                f"{meaning} must be from {allowed[0]} to {brief(allowed[-1])}, "
                f"not {brief(number)}; give such a {letter} in {stem}:{letter}."
            )
        self._number, self.name = integer, f"{stem}:{integer}"
        self.in_words = self.in_words.format(integer)
        super().__init__(weight)

    def __reduce__(self) -> tuple[type[Family], tuple[Any, ...]]:
        return type(self), (self._number, self.weight_name)
