"""What is asked: one immutable value, which goes down to the engine and out to every format."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from mexstat.model.condition import Condition
from mexstat.model.containers import is_collection
from mexstat.model.errors import InputError, TooLargeError
from mexstat.model.integers import as_integer, brief, checked_integer, integer, to_decimal
from mexstat.model.keywords import Keywords
from mexstat.model.ladder import Ladder
from mexstat.model.number_sets import (
    NumberSet,
    intersect,
    is_infinite,
    number_set,
    parts_of,
    set_text,
)
from mexstat.model.selection import Filter, Selection
from mexstat.model.statistics import MEX, BaseStatistic, filter_of, statistic_named

_MOST_IN_JSON, _HIGHEST_MOMENT = 10**5, 10_000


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
    statistic: BaseStatistic = MEX

    def __str__(self) -> str:
        return f"{self.structure} (by {self.weight})"

    @property
    def scale(self) -> Ladder:
        """The values that the statistic can take."""
        return self.statistic.scale(self.ladder)

    @property
    def in_prose(self) -> str:
        """The structure and its weight as the title of a picture."""
        words = f"{self.structure} by {self.weight}".replace("-", " ")
        return words[0].upper() + words[1:]

    @property
    def on_ladder(self) -> str:
        """The words that a caption adds for a ladder other than 1, 2, 3, ..., and for a modulus."""
        return ("" if self.ladder == Ladder() else f" on the ladder ({self.ladder})") + self.modulo

    @property
    def modulo(self) -> str:
        return f", modulo {to_decimal(self.modulus)}" if self.modulus else ""


@dataclass(frozen=True)
class Question:
    """What is to be counted: a structure's objects, selected by weights and by a statistic."""

    subject: Subject
    mex: int | None
    present: Sequence[int] = ()
    absent: Sequence[int] = ()
    # For a set of values, or another statistic than the mex.
    values: Sequence[int] | None = None
    # If either is set, each object adds a function of its value, in place of 1.
    moment: int | None = None
    score: Callable[[int], int] | None = None
    where: tuple[Filter, ...] = ()

    @classmethod
    def asked(cls, subject: Subject, keywords: Keywords, is_table: bool = False) -> "Question":
        """Return the question that a call's keywords ask, or refuse them."""
        ladder = Ladder(keywords.get("start", 1), keywords.get("step", 1))
        statistic = statistic_named(keywords.get("statistic", "mex"))
        modulus = keywords.get("modulus")
        modulus = None if modulus is None else checked_integer(modulus, "The modulus", least=2)
        subject = replace(subject, ladder=ladder, modulus=modulus, statistic=statistic)
        mex, values = _selected_values(subject, keywords)
        where = _parse_filters(keywords.get("where"), ladder)
        question = cls(
            subject, mex, *_weight_sets(keywords), values, *_moment_and_score(keywords), where
        )
        if not (is_table or question.reads_statistic):
            if statistic != MEX:
                raise InputError("statistic= needs value= or moment= beside it; add one of them.")
            if ladder != Ladder() and not where:
                raise InputError(
                    "start= and step= only apply to a mex; add mex= or leave them out."
                )
        return question

    def __getstate__(self) -> dict[str, Any]:
        """Pickle the score by value: it is often a lambda, which a plain pickle refuses."""
        return {**vars(self), "score": self.score and _ByValuePickle(self.score)}

    @property
    def is_sum(self) -> bool:
        """Whether it asks for the sum of a function of the objects' values, and not a count."""
        return self.moment is not None or self.score is not None

    @property
    def reads_statistic(self) -> bool:
        """Whether it selects by the statistic, or adds it up."""
        return self.mex is not None or self.values is not None or self.is_sum

    @property
    def is_narrowed(self) -> bool:
        """Whether it names weights that must be present or absent, or has filters."""
        return bool(self.present or self.absent or self.where)

    @property
    def is_selection(self) -> bool:
        return self.reads_statistic or self.is_narrowed

    @property
    def is_table(self) -> bool:
        """Whether `check` and `identify` should take it as a table, and not as a sequence."""
        is_plain = (self.subject.statistic, self.subject.ladder) == (MEX, Ladder())
        return not self.reads_statistic and not (self.is_narrowed and is_plain)

    @property
    def is_condition(self) -> bool:
        """Whether it just counts the objects that meet `condition`."""
        is_mixed = self.mex is not None and self.is_narrowed
        return self.values is None and not (self.is_sum or is_mixed or self.where)

    @property
    def condition(self) -> Condition:
        """What every selected object meets."""
        if self.mex is None or self.is_narrowed:
            return Condition(self.present, self.absent)
        return Condition.of_mex(self.mex, self.subject.ladder)

    @property
    def selected(self) -> Sequence[int] | None:
        return self.values if self.mex is None else (self.mex,)

    @property
    def selection(self) -> Selection:
        """The objects that the question selects, with the statistic by which they are counted."""
        subject, condition = self.subject, Condition(self.present, self.absent)
        return Selection(condition, subject.statistic, subject.ladder, self.selected, self.where)

    def checked_score(self, value: int) -> int:
        """Return score(value), for the function that the user gave as score=, checked as an int."""
        given = self.score(value) if self.score else 1
        if (score := int(given) if isinstance(given, bool) else as_integer(given, False)) is None:
            raise InputError(f"score= gave {brief(given)} for {brief(value)}; return an integer.")
        return score

    def keywords(self, is_table: bool = False) -> dict[str, Any]:
        """Return the keywords that would ask it again, for JSON."""
        weights = {"present": _for_json(self.present), "absent": _for_json(self.absent)}
        # A statistic that is named twice has a list of sets, all of which apply.
        sets: dict[str, list[object]] = {}
        for statistic, values in self.where:
            sets.setdefault(str(statistic), []).append(set_text(values))
        where = {name: texts if texts[1:] else texts[0] for name, texts in sets.items()}
        if not (is_table or self.reads_statistic):
            return {**vars(self.subject.ladder), **weights, "where": where} if where else weights
        is_mex = self.subject.statistic == MEX
        named = {
            **vars(self.subject.ladder),
            "statistic": None if is_mex else str(self.subject.statistic),
            "mex" if is_mex else "value": None
            if self.selected is None
            else _for_json(self.selected, True),
            "moment": self.moment,
            "score": self.score and "a function",
            **(weights if self.is_narrowed else {}),
            "where": where or None,
        }
        return {name: value for name, value in named.items() if value is not None}

    def __str__(self) -> str:
        return f"the {self.quantity()}" if self.is_sum else self._objects_phrase

    def quantity(self, symbol: str = "") -> str:
        """Return a phrase such as "number of partitions with mex 3", without an article."""
        words = (
            ("sum", symbol, "of", self.summed, "over") if self.is_sum else ("number", symbol, "of")
        )
        return " ".join(filter(None, (*words, self._objects_phrase)))

    @property
    def summed(self) -> str:
        name = str(self.subject.statistic)
        if self.moment in (None, 1):
            return ("a score of " if self.score else "") + name
        return f"{f'({name})' if ':' in name or ' ' in name else name}^{self.moment}"

    def table_caption(self, by: str = "") -> str:
        """Return the caption of its table, with `by` before the name of the statistic."""
        subject = self.subject
        return f"{subject}{self.narrowing} {by or 'by'} {subject.statistic}{subject.on_ladder}"

    @property
    def narrowing(self) -> str:
        """Words for the weights that must be present or absent, and for the filters."""
        by_weights = " and".join(
            f" {word} {'weights' if len(weights) > 1 else 'weight'} {set_text(weights)}"
            for word, weights in (("with", self.present), ("without", self.absent))
            if weights
        )
        filters = (f" where {statistic} = {set_text(values)}" for statistic, values in self.where)
        return by_weights + " and".join(filters)

    @property
    def _objects_phrase(self) -> str:
        subject, words = self.subject, self.narrowing
        if self.selected is not None:
            words += f"{' and' if words else ''} with {subject.statistic} {set_text(self.selected)}"
        has_ladder = self.reads_statistic or self.where
        return f"{subject}{words}{subject.on_ladder if has_ladder else subject.modulo}"


@dataclass(frozen=True)
class SeriesQuestion(Question):
    """A question for the coefficients of a typed series, whose text is `subject.structure`."""

    variable: str = "q"
    # The series as plain text shows it, if that differs from its name.
    reading: str = field(default="", compare=False)
    # The text of F, if the counts are n! times the coefficients of F.
    exponential: str = field(default="", compare=False)

    @property
    def is_table(self) -> bool:
        return False

    def __str__(self) -> str:
        return f"{self.subject.structure}{self.subject.modulo}"

    def quantity(self, symbol: str = "") -> str:
        power = f"{self.variable}^n/n!" if self.exponential else f"{self.variable}^n"
        series = f"of {power} in {self.exponential or self.subject.structure}{self.subject.modulo}"
        return " ".join(filter(None, ("coefficient", symbol, series)))


@dataclass(frozen=True)
class _ByValuePickle:
    """A function that pickles by value."""

    function: Callable[[int], int]

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        return cloudpickle.loads, (cloudpickle.dumps(self.function),)


def _for_json(numbers: Sequence[int], may_be_single: bool = False) -> object:
    if isinstance(numbers, NumberSet) or len(numbers) > _MOST_IN_JSON:
        return set_text(numbers)
    return numbers[0] if may_be_single and len(numbers) == 1 else list(numbers)


def _selected_values(
    subject: Subject, keywords: Keywords
) -> tuple[int | None, Sequence[int] | None]:
    statistic, scale, mex = subject.statistic, subject.scale, keywords.get("mex")
    if mex is not None and (statistic != MEX or keywords.get("value") is not None):
        raise InputError(
            "mex= cannot be combined with value= or with another statistic; "
            f"leave out mex=, and select values of {statistic} with value=."
        )
    if (given := keywords.get("value") if mex is None else mex) is None:
        return None, None
    values = _value_set(given, scale, "value" if mex is None else "mex")
    return (values[0], None) if len(values) == 1 and statistic == MEX else (None, values)


def _value_set(given: Any, scale: Ladder, name: str, keyword: str = "") -> Sequence[int]:
    """Return the given number or set as a set, or refuse it if no member is on `scale`."""
    keyword = keyword or f"{name}="
    if isinstance(given, str) or (isinstance(given, Iterable) and as_integer(given) is None):
        values = number_set(given, keyword, scale.is_signed)
    else:
        values = ((integer if scale.is_signed else checked_integer)(given, f"The {name}"),)
    if not values:
        raise InputError(f"{keyword} selects nothing; give it at least one number.")
    if len(values) == 1 or not any(_has_possible_value(part, scale) for part in parts_of(values)):
        scale.index(values[0], name)  # This words the refusal.
    return values


def _parse_filters(where: Any, ladder: Ladder) -> tuple[Filter, ...]:
    """Return the filters of a mapping, a text, or a list of texts and pairs."""
    pairs = where.items() if isinstance(where, Mapping) else () if where is None else where
    pairs = list(pairs) if is_collection(pairs) else [pairs]
    pairs = [filter_of(pair) if isinstance(pair, str) else pair for pair in pairs]
    if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in pairs):
        raise InputError(
            f'where= maps statistics to values, as {{"crank": "0.."}} does, unlike {brief(where)}.'
        )
    named = ((statistic_named(name), given) for name, given in pairs)
    return tuple(
        Filter(one, _value_set(given, one.scale(ladder), str(one), "where="))
        for one, given in named
    )


def _has_possible_value(part: Sequence[int], scale: Ladder) -> bool:
    if not isinstance(part, range):
        return any(value in scale for value in part)
    return part[0] in scale or not (part.start - scale.start) % math.gcd(part.step, scale.step)


def _weight_sets(keywords: Keywords) -> tuple[Sequence[int], Sequence[int]]:
    present, absent = (number_set(keywords.get(name), f"{name}=") for name in ("present", "absent"))
    if is_infinite(present):
        raise InputError(
            "present= names infinitely many weights, and no object has them all; "
            "give a finite set, such as 1..9."
        )
    if shared := intersect(present, absent):
        raise InputError(
            f"The weight {brief(min(part[0] for part in shared))} cannot be both present and "
            "absent; take it out of present= or absent=."
        )
    return present, absent


def _moment_and_score(keywords: Keywords) -> tuple[int | None, Callable[[int], int] | None]:
    moment, score = keywords.get("moment"), keywords.get("score")
    if score is not None and (moment is not None or not callable(score)):
        raise InputError(
            "score= must be a function from a value to an integer, and cannot go with moment=; "
            "give one or the other."
        )
    if moment is not None and (moment := checked_integer(moment, "The moment")) > _HIGHEST_MOMENT:
        raise TooLargeError(
            f"The powers for so high a moment are too large; keep moment= within {_HIGHEST_MOMENT}."
        )
    return moment, score
