"""Published values, from the files in `data`."""

from pathlib import Path

DATA = Path(__file__).parent / "data"


def records(name):
    lines = (DATA / name).read_text().splitlines()
    return [line.split() for line in lines if not line.startswith("#")]


def oeis(number):
    """The terms of an entry, from its offset."""
    (terms,) = (terms for name, _, terms in records("oeis.txt") if name == number)
    return [int(term) for term in terms.split(",")]


def findstat(number):
    """Pairs of an object, as FindStat prints it, and its value."""
    return [(obj, int(value)) for name, obj, value in records("findstat.txt") if name == number]
