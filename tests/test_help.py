"""Every public name has a short signature, its parameters explained, and an example that runs."""

import doctest
import inspect
import re

import pytest

import mexstat

METHODS = {
    f"Structure.{name}": member
    for name, member in vars(mexstat.Structure).items()
    if inspect.isfunction(member) and not name.startswith("_")
}
PUBLIC = {name: getattr(mexstat, name) for name in mexstat.__all__} | METHODS
# Users get these, and never make one.
RESULTS = {
    name
    for name, thing in PUBLIC.items()
    if re.search("results|errors|verif|verdict", thing.__module__)
}


@pytest.mark.parametrize("name", PUBLIC)
def test_it_has_an_example_that_runs(name):
    thing = PUBLIC[name]
    names = dict(vars(inspect.getmodule(thing)))
    examples = doctest.DocTestParser().get_doctest(thing.__doc__, names, name, None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert (outcome.attempted > 0, outcome.failed) == (True, 0)


@pytest.mark.parametrize("name", sorted(PUBLIC.keys() - RESULTS))
def test_its_signature_is_short_and_explained(name):
    signature = inspect.signature(PUBLIC[name])
    assert len(str(signature)) < 330
    for parameter in signature.parameters.values():
        assert parameter.kind is not parameter.VAR_KEYWORD
        assert parameter.name == "self" or f"    {parameter.name}: " in PUBLIC[name].__doc__


def test_the_help_offers_no_option_that_is_always_refused(output, refusal):
    reasons = {"product": "Residues do not determine", "distribution": "a mean needs exact counts"}
    for command, reason in reasons.items():
        assert "--mod" not in output(f"help {command}")
        assert reason in refusal(f"{command} partitions 9 --mod 5")
