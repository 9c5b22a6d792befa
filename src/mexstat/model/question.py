"""What is asked: one immutable value, which goes down to the engine and out to every format."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from mexstat.model.condition import BEYOND_REACH, Condition
from mexstat.model.errors import InputError
from mexstat.model.integers import brief, to_decimal, whole_number
from mexstat.model.keywords import Keywords
from mexstat.model.ladder import Ladder, weight_set


@dataclass(frozen=True)
class Subject:
    """What was counted: a structure, the weight of its pieces, and the ladder of the mex."""

    structure: str
    weight: str
    ladder: Ladder
    size: str = "size"
    # Set if the counts are residues.
    modulus: int | None = None
    # Words that define the objects of size n and the weight of a piece, if the family has them.
    wording: tuple[str, str] | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return f"{self.structure} (by {self.weight})"

    @property
    def in_prose(self) -> str:
        """For the title of a picture."""
        words = f"{self.structure} by {self.weight}".replace("-", " ")
        return words[0].upper() + words[1:]

    @property
    def on_ladder(self) -> str:
        """Words for an unusual ladder, and for a modulus."""
        return ("" if self.ladder == Ladder() else f" on the ladder ({self.ladder})") + self.modulo

    @property
    def modulo(self) -> str:
        return f", modulo {to_decimal(self.modulus)}" if self.modulus else ""


@dataclass(frozen=True)
class Question:
    """The objects with a mex or, if that is None, with these weights present and absent."""

    subject: Subject
    mex: int | None
    present: Sequence[int] = ()
    absent: Sequence[int] = ()

    @classmethod
    def asked(cls, subject: Subject, keywords: Keywords, is_split: bool = False) -> "Question":
        """Check the keywords that say what to count."""
        ladder = Ladder(keywords.get("start", 1), keywords.get("step", 1))
        mex, present, absent, modulus = map(keywords.get, ("mex", "present", "absent", "modulus"))
        modulus = None if modulus is None else whole_number(modulus, "The modulus", least=2)
        subject = replace(subject, ladder=ladder, modulus=modulus)
        if mex is not None:
            if present is not None or absent is not None:
                raise InputError(
                    "mex= cannot be combined with present= or absent=; give one or the other."
                )
            return cls(subject, ladder.start + ladder.index(mex) * ladder.step)
        if ladder != Ladder() and not is_split:
            raise InputError("start= and step= only apply to a mex; add mex= or leave them out.")
        present, absent = _ascending(present, "present="), _ascending(absent, "absent=")
        fewer, more = sorted((present, absent), key=len)
        lookup = more if isinstance(more, range) else set(more)
        for weight in fewer:
            if weight in lookup:
                raise InputError(
                    f"The weight {brief(weight)} cannot be both present and absent; "
                    "take it out of present= or absent=."
                )
        return cls(subject, None, present, absent)

    @property
    def keywords(self) -> dict[str, Any]:
        """What would ask it again, for JSON."""
        if self.mex is not None:
            return {**vars(self.subject.ladder), "mex": self.mex}
        return {"present": list(self.present), "absent": list(self.absent)}

    @property
    def condition(self) -> Condition:
        if self.mex is None:
            return Condition(self.present, self.absent)
        return Condition.of_mex(self.mex, self.subject.ladder)

    @property
    def is_selection(self) -> bool:
        return bool(self.mex is not None or self.present or self.absent)

    def __str__(self) -> str:
        return f"{self.subject} {self.rule}".rstrip()

    @property
    def rule(self) -> str:
        """Words for the selection."""
        if self.mex is not None:
            return f"with mex {to_decimal(self.mex)}{self.subject.on_ladder}"
        rules = " and ".join(
            f"{word} {'weights' if len(weights) > 1 else 'weight'} {listed(weights)}"
            for word, weights in (("with", self.present), ("without", self.absent))
            if weights
        )
        return rules + self.subject.modulo


def listed(weights: Sequence[int]) -> str:
    if isinstance(weights, range) and len(weights) > 5:
        return f"{listed(weights[:2])}, ..., {to_decimal(weights[-1])}"
    return ", ".join(map(to_decimal, weights))


def _ascending(weights: Iterable[int] | None, what: str) -> Sequence[int]:
    if weights is None:
        return ()
    if isinstance(weights, range) and weights.start >= 0 and weights.step > 0:
        return weights[:BEYOND_REACH]
    return tuple(sorted(weight_set(weights, what)))
