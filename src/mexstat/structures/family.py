"""The base of the built-in structures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import Any, ClassVar

from mexstat.constructions.piece_draws import Piece
from mexstat.model import names
from mexstat.model.errors import InputError
from mexstat.model.signatures import with_arguments
from mexstat.notation.reading import untypeset
from mexstat.structure import Structure


def row_of_weights(pieces: Sequence[Piece], random: Random) -> tuple[int, ...]:
    """Build a sampled object that is just the weights of its pieces."""
    return tuple(piece.weight for piece in pieces)


def as_drawn(obj: Any, random: Random) -> Any:
    """Return a sampled object as it is, for the constructions that draw a family's own objects."""
    return obj


class Family(Structure):
    """A named family with a choice of weights. The first weight is the default."""

    aliases: ClassVar[tuple[str, ...]] = ()
    # The objects of size n, in the words of a definition.
    in_words: ClassVar[str]
    # For each weight's name, the arguments of Structure, the weight `in_words`, and any `sketch`
    # or `least_size`.
    definitions: ClassVar[Mapping[str, Mapping[str, Any]]]

    def __init_subclass__(cls) -> None:
        """List the weights in the docstring."""
        choices = names.in_words(f'"{weight}"' for weight in cls.definitions)
        weight = (
            f"{choices}; the first is the default."
            if len(cls.definitions) > 1
            else f"Only {choices}."
        )
        cls.__doc__ = with_arguments(cls.__doc__, {"weight": weight})

    def __init__(self, weight: str | None = None) -> None:
        if weight is None:
            weight = next(iter(self.definitions))
        weight = names.choose(weight, self.definitions, f"weight of {self.name}")
        parts = dict(self.definitions[weight])
        self._wording = self.in_words, parts.pop("in_words")
        self._sketcher = parts.pop("sketch", None)
        least_size = parts.pop("least_size", None)
        super().__init__(self.name, weight_name=weight, **parts)
        self._definition = replace(self._definition, least_size=least_size)

    def _checked(self, obj: Any) -> Any:
        """Return the object read as it stands, or else without any typesetting."""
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
        return type(other) is type(self) and other.weight_name == self.weight_name

    def __hash__(self) -> int:
        return hash((self.name, self.weight_name))

    def __reduce__(self) -> tuple[type["Family"], tuple[str]]:
        return type(self), (self.weight_name,)
