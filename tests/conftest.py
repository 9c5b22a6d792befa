import gc
import shlex
from typing import NamedTuple

import pytest
from hypothesis import settings

from mexstat.cli.app import app
from mexstat.cli.main import main

settings.register_profile(
    "mexstat", derandomize=True, deadline=None, max_examples=40, database=None
)
settings.load_profile("mexstat")


def pytest_collection_finish():
    """The command forks, and a collection in the child would copy every page."""
    gc.freeze()


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capfd):
    """Run a command line, given without the word mexstat."""

    def run(line):
        return Outcome(main(shlex.split(line)), *capfd.readouterr())

    return run


@pytest.fixture
def output(run):
    """The output of a command line that must succeed in silence."""

    def output(line):
        outcome = run(line)
        assert (outcome.status, outcome.err) == (0, "")
        return outcome.out

    return output


@pytest.fixture
def refusal(run):
    """The one sentence with which a command line must be refused."""

    def refusal(line):
        outcome = run(line)
        assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1), outcome
        return outcome.err

    return refusal


app.list_commands(None)  # Some tests look at every command, which loads them.
