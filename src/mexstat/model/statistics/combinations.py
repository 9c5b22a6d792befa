"""Integer linear combinations of statistics, and reading them and their comparisons from text."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

from mexstat.model.errors import InputError
from mexstat.model.integers import brief, integer
from mexstat.model.ladder import AllIntegers, Ladder
from mexstat.model.statistics.base import NO_STATISTIC, SETTLED, BaseStatistic, Transition
from mexstat.model.statistics.names import built_in_statistic

_GRAMMAR = r"""
start: sum (RELATION sum)?
sum: SIGN? term (SIGN term)*
term: NUMBER ("*"? _atom)? | _atom ("*" NUMBER)?
_atom: NAME | "(" sum ")"
NAME.2: /(?!\d+[-+*])[\w.\/~][\w.\/\\-]*\.py:\w+|[A-Za-z_][\w.]*(:[\w.,]+)?/
NUMBER: /[0-9]{1,18}(?![0-9])/
SIGN: /[-+−]/
RELATION: /[<>=!]=|[<>=≤≥≠]/
%ignore /\s+/
"""  # noqa: RUF001
Lookup = Callable[[str], BaseStatistic]
_RELATIONS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!="}
_SET = re.compile(r"(odd|even|mod|\de|[^a-z])+", re.IGNORECASE)
_MOST_CHARACTERS, _MOST_BRACKETS = 2000, 30
# The multiple of each statistic, and under NO_STATISTIC the constant.
Multiples = Counter[BaseStatistic]


class Linear(BaseStatistic):
    """A statistic that supports `+`, `-` and multiplication by an integer."""

    def __mul__(self, times: int) -> BaseStatistic:
        return _linear_combination((self, integer(times, "A multiple")))

    def __add__(self, other: object) -> BaseStatistic:
        return _linear_combination((self, 1), (other, 1))

    def __sub__(self, other: object) -> BaseStatistic:
        return _linear_combination((self, 1), (other, -1))

    def __rsub__(self, other: object) -> BaseStatistic:
        return _linear_combination((other, 1), (self, -1))

    __rmul__, __radd__ = __mul__, __add__


def _linear_combination(*terms: tuple[object, int]) -> BaseStatistic:
    multiples = Multiples()
    for term, times in terms:
        one = Combination(constant=term) if isinstance(term, int) else statistic_named(term)
        pairs = (
            [*one.terms, (NO_STATISTIC, one.constant)]
            if isinstance(one, Combination)
            else [(one, 1)]
        )
        multiples.update({part: n * times for part, n in pairs})
    return Combination.of_multiples(multiples)


@dataclass(frozen=True)
class Combination(Linear):
    """A constant plus multiples of statistics. Its automaton is the product of theirs."""

    terms: tuple[tuple[BaseStatistic, int], ...] = ()
    constant: int = 0

    usage = noun = ""

    @classmethod
    def of_multiples(cls, multiples: Multiples) -> BaseStatistic:
        """Return the sum of each statistic times its integer. 1*s is returned as s itself."""
        terms = tuple(
            (one, times) for one, times in multiples.items() if times and one != NO_STATISTIC
        )
        is_single = [times for _, times in terms] == [1] and not multiples[NO_STATISTIC]
        return terms[0][0] if is_single else cls(1, terms, multiples[NO_STATISTIC])

    def __str__(self) -> str:
        named = [f"{times}*{one}".replace("1*", "", abs(times) == 1) for one, times in self.terms]
        if self.constant or not named:
            named.append(str(self.constant))
        return " + ".join(named).replace("+ -", "- ")

    @property
    def needs_object(self) -> bool:  # type: ignore[override]
        return any(one.needs_object for one, _ in self.terms)

    @property
    def ignores_repeats(self) -> bool:  # type: ignore[override]
        return all(one.ignores_repeats for one, _ in self.terms)

    def of(self, weights: Collection[int], ladder: Ladder) -> int:
        return self.on(None, weights, ladder)

    def on(self, obj: Any, weights: Collection[int], ladder: Ladder) -> int:
        return self.constant + sum(
            times * one.on(obj, weights, ladder) for one, times in self.terms
        )

    def scale(self, ladder: Ladder) -> Ladder:
        for one, _ in self.terms:
            one.scale(ladder)  # Each may refuse the ladder.
        return AllIntegers(start=0)

    def starts(self, ladder: Ladder) -> Iterable[Transition]:
        return self._product((one.starts(ladder) for one, _ in self.terms), self.constant)

    def read(self, state: Any, weight: int, pieces: int, ladder: Ladder) -> Iterable[Transition]:
        return self._product(
            one.read(own, weight, pieces, ladder)
            if own is not SETTLED and one.threshold(weight, ladder)
            else [(own, 0)]
            for (one, _), own in zip(self.terms, state, strict=True)
        )

    def _product(self, options: Iterable[Iterable[Transition]], first: int = 0) -> list[Transition]:
        return [
            (
                SETTLED
                if all(own is SETTLED for own, _ in choice)
                else tuple(s for s, _ in choice),
                first
                + sum(
                    times * added for (_, times), (_, added) in zip(self.terms, choice, strict=True)
                ),
            )
            for choice in product(*options)
        ]

    def _non_final_terms(self, state: Any) -> list[tuple[BaseStatistic, int, Any]]:
        """Return (statistic, multiple, state) for each term whose value may still change."""
        pairs = () if state is SETTLED else zip(self.terms, state, strict=True)
        return [(*term, own) for term, own in pairs if own is not SETTLED]

    def finish(self, state: Any) -> int | None:
        endings = [(times, one.finish(own)) for one, times, own in self._non_final_terms(state)]
        return None if any(e is None for _, e in endings) else sum(t * (e or 0) for t, e in endings)

    def threshold(self, weight: int, ladder: Ladder) -> int:
        return max((one.threshold(weight, ladder) for one, _ in self.terms), default=0)

    def is_final(self, state: Any) -> bool:
        return all(one.is_final(own) for one, _, own in self._non_final_terms(state))

    def only_rises(self, state: Any) -> bool:
        parts = self._non_final_terms(state)
        return all(one.is_final(own) or (t > 0 and one.only_rises(own)) for one, t, own in parts)

    def weights_reaching(self, index: int, ladder: Ladder) -> Sequence[int]:
        return ()


@cache
def _parser() -> Any:
    from lark import Lark

    return Lark(_GRAMMAR, parser="lalr", maybe_placeholders=False)


def _parse(text: str, named: Lookup) -> tuple[Multiples, str]:
    """Parse a text into (multiples, relation). A comparison gives its left minus its right side."""
    from lark import UnexpectedInput

    def value(tree: Any) -> Multiples:
        if isinstance(tree, str):
            return Counter({named(str(tree)): 1})
        found, times = Multiples(), 1
        for part in tree.children:
            if getattr(part, "type", "") == "NUMBER":
                times = int(part)
            elif getattr(part, "type", "") in ("SIGN", "RELATION"):
                times = 1 if part == "+" else -1
            else:
                is_term = tree.data == "term"
                found.update({one: n * (1 if is_term else times) for one, n in value(part).items()})
        if tree.data != "term":
            return found
        return Counter({one: n * times for one, n in (found or {NO_STATISTIC: 1}).items()})

    if len(text) > _MOST_CHARACTERS or text.count("(") > _MOST_BRACKETS:
        raise InputError(f"{brief(text)} is too long for a combination of statistics; shorten it.")
    try:
        tree = _parser().parse(text)
        return value(tree), str(tree.children[1]) if tree.children[1:] else ""
    except UnexpectedInput as error:
        is_short = getattr(getattr(error, "token", ""), "type", "") == "$END"
        rest = text[error.pos_in_stream :]
    place = "ends too soon" if is_short else f"cannot be read at {brief(rest)}"
    raise InputError(
        f"{brief(text)} {place}; add and subtract integer multiples of statistics, "
        "and compare two such by one of = != < <= > >=, as in 2*above > pieces."
    )


def statistic_named(name: object, named: Lookup | None = None) -> BaseStatistic:
    """Return the statistic or the combination that is spelt so. `named` looks up its names.

    >>> from mexstat.model.ladder import Ladder
    >>> statistic_named("gap:2").of([1, 1, 2, 4, 7], Ladder())
    2
    """
    if isinstance(name, BaseStatistic):
        return name
    if isinstance(name, str) and re.search(r"[-+(<>=−]|(?<!\*)\*(?!\*)|^\s*\d", name):  # noqa: RUF001
        multiples, relation = _parse(name, named or statistic_named)
        if relation:
            raise InputError(
                f"{brief(name)} is a comparison, but a statistic is needed here; "
                "to select objects by it, give it to where=."
            )
        return Combination.of_multiples(multiples)
    return built_in_statistic(name)


def filter_of(text: str, named: Lookup = statistic_named) -> tuple[BaseStatistic, str]:
    """Return a text such as crank=0.. or 2*above > pieces as a statistic and its set of values."""
    left, _, right = text.rpartition("=")
    if left.strip() and not re.search("[<>!=]", left) and right.strip() and _SET.fullmatch(right):
        return named(left.strip()), right
    multiples, relation = _parse(text, named)
    if not relation:
        raise InputError(
            f"{brief(text)} is not a condition, since it has no =, < or >; "
            "write a comparison such as 'crank=0..' or 'mex < largest'."
        )
    relation, bound = _RELATIONS.get(relation, relation), -multiples.pop(NO_STATISTIC, 0)
    statistic = Combination.of_multiples(multiples)
    if bound < 2 and relation[0] != ">" and not statistic.scale(Ladder()).is_signed:
        # Its own values may all be larger, and a set of none of them would be refused.
        statistic = Combination(1, ((statistic, 1),))
    sets = {
        "=": "{1}",
        "!=": "..{0},{2}..",
        "<": "..{0}",
        "<=": "..{1}",
        ">": "{2}..",
        ">=": "{1}..",
    }
    return statistic, sets[relation].format(bound - 1, bound, bound + 1)
