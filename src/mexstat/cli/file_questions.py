"""The questions against which `check` compares a file: the one asked, and any that it states."""

import re
from contextlib import suppress
from dataclasses import replace

from mexstat.engine.comparing.count_file import CountFile, FileCount, FileCounts
from mexstat.engine.comparing.files import compare
from mexstat.engine.comparing.verdicts import Comparison
from mexstat.engine.problem import Problem
from mexstat.formats.reading.captions import STATISTIC
from mexstat.model.errors import InputError, TooLargeError
from mexstat.model.integers import brief
from mexstat.model.keywords import Keywords
from mexstat.model.statistics import KINDS
from mexstat.runtime.settings import Settings
from mexstat.structure import Structure
from mexstat.structures import get_structure

_SELECTORS = ("mex", "value", "present", "absent", "where", "moment")


def check(
    structure: Structure, file: CountFile, keywords: Keywords, is_weighted: bool
) -> Comparison:
    """Compare a file with the counts asked for, and with the counts that its own header names.

    Keywords that are left out are taken from the file. If the file can be parsed in two ways, it
    passes if either way agrees.
    """
    verdict = _check_reading(structure, file, keywords, is_weighted)
    if not verdict.ok and file.other_reading:
        with suppress(InputError, TooLargeError):
            if (other := _check_reading(structure, file.other_reading, keywords, is_weighted)).ok:
                return other
    return verdict


def _check_reading(
    structure: Structure, file: CountFile, keywords: Keywords, is_weighted: bool
) -> Comparison:
    stated, notes = file.stated, list(file.notes)
    own_structure = _stated_structure(structure, file) if stated.get("structure") else structure
    if own_structure is None:
        notes.append(f"The file says that it counts {stated['structure']}, which is not built in.")
    elif own_structure.name == structure.name and not is_weighted:
        structure = own_structure
    own_modulus = stated.get("modulus")
    modulus = keywords.get("modulus", own_modulus)
    if own_modulus and modulus and own_modulus % modulus:
        raise InputError(
            f"{file.name} holds residues modulo {brief(own_modulus)}; leave out --mod."
        )
    named = file.statistic or stated.get("statistic") or ("mex" if stated else None)
    asked = structure._problem(_fill_keywords(structure, file, keywords, named), is_table=True)
    problems, ours = [asked], str(asked.question.subject.statistic)
    if file.has_mex and named and ours.lower() != named.lower():
        notes.append(f"The file has counts by {named}, which were compared with those by {ours}.")
    if own_structure and stated and _has_builtin_statistics(stated):
        own = own_structure._problem({**stated, "modulus": own_modulus or modulus}, is_table=True)
        if own.question != asked.question:
            problems.append(own)
            notes.append(
                f"The file says that it has {_title(own)}, and was compared with that too."
            )
    verdicts = []
    for problem in problems:
        terms, divisor = file.terms, problem.question.subject.modulus
        if divisor and divisor != own_modulus:
            terms = FileCounts(FileCount(t.line, t.index, t.mex, t.count % divisor) for t in terms)
        with Settings.of(keywords).applied():
            verdicts.append(compare(problem, replace(file, terms=terms)))
    verdict = next((verdict for verdict in verdicts if not verdict.ok), verdicts[0])
    if verdict.shift and not file.has_indices and file.terms[0].index + verdict.shift >= 0:
        notes.insert(0, f"To do so, give --from {file.terms[0].index + verdict.shift}.")
    return replace(verdict, notes=[*verdict.notes, *notes])


def _fill_keywords(
    structure: Structure, file: CountFile, keywords: Keywords, named: str | None
) -> Keywords:
    """Return the keywords, with any that were left out taken from the file's own question."""
    stated = dict(file.stated)
    if keywords.keys() & _SELECTORS:
        stated = {"modulus": stated.get("modulus")}
    elif "statistic" in keywords or stated.get("structure") != structure.name:
        stated.pop("where", None)  # The other side of an identity has filters of its own.
    if named and "mex" not in keywords:
        stated["statistic"] = named
    if not _has_builtin_statistics({key: stated[key] for key in stated.keys() - keywords.keys()}):
        raise InputError(
            f"{file.name} names a statistic that is not built in; "
            "give it with --statistic or --where, as file.py:name."
        )
    return {**stated, **keywords}


def _has_builtin_statistics(stated: Keywords) -> bool:
    names = [stated.get("statistic", "mex"), *(name for name, _ in stated.get("where", ()))]
    return all(name.partition(":")[0] in KINDS or re.fullmatch(STATISTIC, name) for name in names)


def _title(problem: Problem) -> str:
    return problem.question.table_caption() if problem.question.is_table else str(problem.question)


def _stated_structure(given: Structure, file: CountFile) -> Structure | None:
    name, weight = file.stated["structure"], file.stated.get("weight")
    if name == given.name and weight in (None, given.weight_name):
        return given
    try:
        get_structure(name)
    except InputError:
        return None
    try:
        return get_structure(name, weight)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None
