"""A structure from one line of the symbolic method."""

import re
from operator import attrgetter
from typing import Annotated, Any

from mexstat.engine.problem import Problem
from mexstat.model.declarations import library_keyword
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.keywords import Keywords
from mexstat.model.signatures import documented
from mexstat.structure import Structure

# One that lacks its universe is taken too, so that the message can ask for that.
_START = re.compile(
    r"(?is:\s*(un)?labell?ed\b.*=)"
    r"|\s*\[\s*[A-Za-z][\w\[\]]*\s*,\s*\{|\s*\w+\s*=.*\bZ\b(?<!in Z)(?!\})"
)


def is_specification(argument: str) -> bool:
    """Whether an argument is a specification, and not a name or a series."""
    return _START.match(argument) is not None


@documented
class Specification(Structure):
    """A structure given by rules of the symbolic method, in which Piece marks the pieces.

    The text is parsed and never evaluated. Maple's combstruct notation is read too.

    >>> trees = Specification("unlabelled: T = Z * Piece(MSet(T), count)")
    >>> trees.count(20, mex=3)
    2985929
    >>> list(trees.objects(3))
    [(Z,{(Z,{}),(Z,{})}), (Z,{(Z,{(Z,{})})})]
    """

    def __init__(
        self, text: Annotated[str, library_keyword("labelled: or unlabelled:, and then the rules.")]
    ) -> None:
        from mexstat.constructions.specified import construction_of
        from mexstat.constructions.specified.reading import read

        self.text, self._system = text, read(text)
        construction = construction_of(self._system)
        rules = (line.partition("#")[0].strip() for line in text.splitlines())
        super().__init__(
            " ".join(
                re.sub(r"(?<![;:,{])\n(?=\w+ ?=)", "; ", "\n".join(filter(None, rules))).split()
            ),
            construction=construction,
            objects=construction.objects.objects,
            weights=attrgetter("weights"),
            size=attrgetter("size"),
            build=construction.build,  # type: ignore[arg-type]
        )

    @property
    def _wording(self) -> tuple[str, str]:  # type: ignore[override]
        return f'objects of size n of the specification "{self.name}"', "the weight of a piece"

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Specification, (self.text,)

    def __repr__(self) -> str:
        return f"Specification({self.name!r})"

    def _latex_(self) -> str:
        from mexstat.constructions.specified.typesetting import rules_in_latex

        return rules_in_latex(self._system)

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def _problem(self, keywords: Keywords, is_table: bool = False) -> Problem:
        problem, system = super()._problem(keywords, is_table), self._system
        if not system.pieces(system.root) and (
            is_table or problem.question.is_selection or problem.question.is_sum
        ):
            raise InputError(
                f"The rule for {system.start} has no pieces, so only its totals can be counted; "
                "mark some with Piece(...)."
            )
        return problem

    def _checked(self, obj: Any) -> Any:
        from mexstat.constructions.specified.objects import SpecifiedObject

        if not isinstance(obj, SpecifiedObject | str):
            raise InputError(
                f"{brief(obj)} is not an object of {self.name}; give an object that this structure "
                "listed or sampled, or the text of one."
            )
        return self.parse(obj) if isinstance(obj, str) else obj
