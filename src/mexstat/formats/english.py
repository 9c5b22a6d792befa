"""A question in plain English, as the name of an OEIS entry states it."""

from collections.abc import Sequence

from mexstat.model.integers import to_decimal
from mexstat.model.ladder import Ladder
from mexstat.model.names import in_words
from mexstat.model.number_sets import BEYOND_REACH, NumberSet, in_text, items_of
from mexstat.model.question import Question, Subject
from mexstat.model.statistics import MEX, BaseStatistic


def quantity(question: Question) -> str:
    """Words for what a sequence counts or adds up."""
    selected = objects(question, _any_of(question.selected) if question.selected else "")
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
    """Words that define the objects with this value, and the statistic if it matters."""
    subject, statistic = question.subject, question.subject.statistic
    words, noun = _wording(subject)[0] + _with_weights(question), _noun(statistic)
    if value:
        is_short = statistic == MEX and len(question.selected or ()) <= 1
        words += " and" * question.is_narrowed
        words += f" with mex {value}" if is_short else f" whose {noun} is {value}"
    elif not question.is_sum:
        return words
    is_usual = subject.ladder == Ladder()
    meaning = statistic.meaning.format(
        number=statistic.number,
        ordinal=_ordinal(statistic.number),
        rung="positive integer" if is_usual else f"term of {subject.ladder}",
        rungs="positive integers" if is_usual else f"terms of {subject.ladder}",
        weight=_wording(subject)[1],
    )
    return f"{words}, where the {noun} is {meaning.replace('least term of', 'least of')}"


def _noun(statistic: BaseStatistic) -> str:
    return statistic.noun.format(number=statistic.number, ordinal=_ordinal(statistic.number))


def _ordinal(number: int) -> str:
    endings = {} if number // 10 % 10 == 1 else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{endings.get(number % 10, 'th')}"


def _wording(subject: Subject) -> tuple[str, str]:
    """Words for the objects of size n, and for a weight."""
    if subject.wording:
        return subject.wording
    things, weight = (name.replace("-", " ") for name in (subject.structure, subject.weight))
    size = "size n" if subject.size == "size" else f"size n ({subject.size})"
    return f"{things} of {size}", f"the {weight} of a piece"


def _with_weights(question: Question) -> str:
    piece, rules = _wording(question.subject)[1], []
    for weights, verb, of_list, of_set in (
        (question.present, "is", "each of", "each number"),
        (question.absent, "is not", "none of", "no number"),
    ):
        if isinstance(weights, NumberSet):
            rules.append(f"{of_set} that is {_any_of(weights)} is {piece}")
        elif len(weights) > 1:
            rules.append(f"{of_list} {in_text(weights)} is {piece}")
        elif weights:
            rules.append(f"{in_text(weights)} {verb} {piece}")
    return f" in which {' and '.join(rules)}" if rules else ""


def _any_of(numbers: Sequence[int]) -> str:
    """Words for a member of the set, to follow 'is'."""
    if isinstance(numbers, range) and len(numbers) > 5:
        return f"one of {in_text(numbers)}"
    return in_words(map(_item, items_of(numbers)))


def _item(item: int | range) -> str:
    if isinstance(item, int):
        return to_decimal(item)
    if item.step == 2:
        return "odd" if item.start else "even"
    if item.step > 2:
        return f"congruent to {item.start} modulo {item.step}"
    is_endless = item.stop == BEYOND_REACH
    return f"at least {item.start}" if is_endless else f"between {item.start} and {item[-1]}"
