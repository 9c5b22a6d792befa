"""A question in plain English, as the name of an OEIS entry states it."""

from collections.abc import Iterator, Sequence

from mexstat.model.integers import to_decimal
from mexstat.model.ladder import Ladder
from mexstat.model.names import in_words
from mexstat.model.number_sets import BEYOND_REACH, NumberSet, is_open_below, items_of, set_text
from mexstat.model.question import Question, SeriesQuestion, Subject
from mexstat.model.statistics import MEX, BaseStatistic
from mexstat.model.statistics.excludants import Chain
from mexstat.model.statistics.of_pieces import Above, Pieces


def quantity(question: Question) -> str:
    """Words for what a sequence counts or adds up."""
    if isinstance(question, SeriesQuestion):
        return f"Expansion of {question.subject.structure} in powers of {question.variable}"
    selected = objects(question, _set_in_words(question.selected) if question.selected else "")
    if not question.is_sum:
        return f"Number of {selected}"
    summed = f"the {_noun(question.subject.statistic)}"
    if question.score:
        summed = f"a score of {summed}"
    elif question.moment != 1:
        powers = {2: "square", 3: "cube"}.get(question.moment or 0)
        summed = f"the {powers or _ordinal(question.moment or 0) + ' power'} of {summed}"
    return f"Sum of {summed} over all {selected}"


def objects(question: Question, value: str) -> str:
    """Return an English phrase for the selected objects, with the statistics in it defined."""
    subject, statistic = question.subject, question.subject.statistic
    clauses = [f"whose {_noun(one)} is {_set_in_words(values)}" for one, values in question.where]
    used = [one for one, _ in question.where] + ([statistic] if value or question.is_sum else [])
    if value:
        is_short = statistic == MEX and len(question.selected or ()) <= 1
        clauses.append(f"with mex {value}" if is_short else f"whose {_noun(statistic)} is {value}")
    words = _object_and_weight_nouns(subject)[0] + _condition_in_words(question)
    if clauses:
        words += (" and " if question.present or question.absent else " ") + " and ".join(clauses)
    meanings = dict.fromkeys(clause for one in used for clause in _definitions(one, subject))
    return f"{words}, where {', and '.join(meanings)}" if meanings else words


def _definitions(statistic: BaseStatistic, subject: Subject) -> Iterator[str]:
    """Yield the clauses that say what a statistic is."""
    is_usual, weight = subject.ladder == Ladder(), _object_and_weight_nouns(subject)[1]
    meaning = statistic.meaning.format(
        number=statistic.number,
        ordinal=_ordinal(statistic.number),
        rung="positive integer" if is_usual else f"term of {subject.ladder}",
        rungs="positive integers" if is_usual else f"terms of {subject.ladder}",
        weight=weight,
    )
    if meaning:
        yield f"the {_noun(statistic)} is {meaning.replace('least term of', 'least of')}"
    for part, _ in getattr(statistic, "terms", ()):
        yield f"{part} is the {_noun(part)}"
        yield from _definitions(part, subject)
    if isinstance(statistic, Above):
        yield from _definitions(Chain(statistic.number) if statistic.number > 1 else MEX, subject)
    if statistic.noun and "{weight}" not in statistic.meaning:
        is_own_weight = not weight.startswith("the ")
        yield (
            f"a piece is {weight} and weighs its value"
            if is_own_weight
            else f"a weight is {weight}"
        )


def _noun(statistic: BaseStatistic) -> str:
    if isinstance(statistic, Pieces) and statistic.weights is not None:
        return f"number of pieces of a weight that is {_set_in_words(statistic.weights)}"
    noun = statistic.noun.format(number=statistic.number, ordinal=_ordinal(statistic.number))
    return noun or str(statistic)


def _ordinal(number: int) -> str:
    endings = {} if number // 10 % 10 == 1 else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{endings.get(number % 10, 'th')}"


def _object_and_weight_nouns(subject: Subject) -> tuple[str, str]:
    """Words for the objects of size n, and for a weight."""
    if subject.wording:
        return subject.wording
    things, weight = (name.replace("-", " ") for name in (subject.structure, subject.weight))
    size = "size n" if subject.size == "size" else f"size n ({subject.size})"
    return f"{things} of {size}", f"the {weight} of a piece"


def _condition_in_words(question: Question) -> str:
    piece, rules = _object_and_weight_nouns(question.subject)[1], []
    for weights, verb, of_list, of_set in (
        (question.present, "is", "each of", "each number"),
        (question.absent, "is not", "none of", "no number"),
    ):
        if isinstance(weights, NumberSet):
            rules.append(f"{of_set} that is {_set_in_words(weights)} is {piece}")
        elif len(weights) > 1:
            rules.append(f"{of_list} {set_text(weights)} is {piece}")
        elif weights:
            rules.append(f"{set_text(weights)} {verb} {piece}")
    return f" in which {' and '.join(rules)}" if rules else ""


def _set_in_words(numbers: Sequence[int]) -> str:
    """Return the set in words that complete "the mex is ...", such as "odd" or "1 or 3"."""
    if isinstance(numbers, range) and len(numbers) > 5:
        return f"one of {set_text(numbers)}"
    return in_words(map(_item_in_words, items_of(numbers)))


def _item_in_words(item: int | range) -> str:
    if isinstance(item, int):
        return to_decimal(item)
    if item.step == 2:
        return "odd" if item.start else "even"
    if item.step > 2:
        return f"congruent to {item.start} modulo {item.step}"
    is_infinite = item.stop == BEYOND_REACH
    if is_open_below(item):
        return "any integer" if is_infinite else f"at most {item[-1]}"
    return f"at least {item.start}" if is_infinite else f"between {item.start} and {item[-1]}"
