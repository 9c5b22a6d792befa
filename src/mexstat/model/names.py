"""Names as people type them, and words for messages."""

from collections.abc import Collection, Iterable

from mexstat.model.errors import InputError
from mexstat.model.integers import brief


def normalise(name: str) -> str:
    """Fold the letter case and the choice between `_` and `-`."""
    return name.strip().lower().replace("_", "-")


def in_words(items: Iterable[object], conjunction: str = "or") -> str:
    """Join items as a sentence does: 'a, b or c'."""
    *others, last = map(str, items)
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def choose(name: object, choices: Collection[str], what: str) -> str:
    """Return the choice that `name` spells, or refuse it and suggest the nearest."""
    if isinstance(name, str) and normalise(name) in choices:
        return normalise(name)
    raise unknown_name(name, choices, what)


def unknown_name(name: object, choices: Collection[str], what: str) -> InputError:
    """Return the error for a name that is none of the choices, with the nearest of them."""
    import difflib  # Only a mistake pays for this import.

    typed = normalise(name) if isinstance(name, str) else ""
    nearest = [choice for choice in choices if typed and choice.startswith(typed)]
    nearest = nearest or difflib.get_close_matches(typed, choices, n=1)
    advice = f"did you mean {in_words(nearest)}?" if nearest else f"use {in_words(choices)}."
    return InputError(f"Unknown {what} {brief(name)}; {advice}")


def one_line(text: str) -> str:
    """Return the text without line breaks or other control characters."""
    return "".join(character if character.isprintable() else " " for character in text)
