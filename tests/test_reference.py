"""`help()` explains every public name, and the examples in it give what they show."""

import doctest
import inspect
import re
from functools import cached_property

import pytest

import gmcore


def modules():
    """The public modules, by the names under which users reach them."""
    members = {name: getattr(gmcore, name) for name in gmcore.__all__}
    return {"gm": gmcore} | {f"gm.{name}": member for name, member in members.items() if inspect.ismodule(member)}


def arguments(function):
    """The arguments that a user can give to a function or a class."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # an exception class that takes only its message
        return []
    return [each for each in parameters if each.name != "self" and not each.name.startswith("_")]


def is_function(member):
    """Whether something is a function or a method."""
    return inspect.isroutine(member) and callable(member)


def members(kind):
    """A class's own public methods and properties that have a docstring."""
    for name in vars(kind):
        member = getattr(kind, name, None)
        is_code = is_function(member) or isinstance(member, property | cached_property)
        if is_code and not name.startswith("_") and member.__doc__:
            yield name, member


PUBLIC = {
    f"{prefix}.{name}": getattr(module, name)
    for prefix, module in modules().items()
    for name in module.__all__
    if inspect.isclass(getattr(module, name)) or inspect.isroutine(getattr(module, name))
}


def unexplained(function):
    text = function.__doc__ or ""
    missing = [each.name for each in arguments(function) if not re.search(rf"\b{each.name}: ", text)]
    returns = inspect.isroutine(function) and inspect.signature(function).return_annotation not in (None, "None")
    if returns and arguments(function) and not re.search("Returns:|Yields:", text):
        missing.append("its result")
    return missing


@pytest.mark.parametrize("prefix", modules())
def test_help_names_every_argument_and_the_result(prefix):
    found = {}
    for name, public in PUBLIC.items():
        if name.rpartition(".")[0] == prefix:
            found[name] = unexplained(public)
            methods = members(public) if inspect.isclass(public) else ()
            found |= {f"{name}.{part}": unexplained(method) for part, method in methods if is_function(method)}
    assert found
    assert {name: missing for name, missing in found.items() if missing} == {}


EXAMPLES = {name: public for name, public in PUBLIC.items() if ">>>" in (public.__doc__ or "")}


def test_each_model_has_an_example():
    models = {"attenuation", "axes", "design", "egf", "emp", "ground", "ratios", "scenario", "signal", "site"}
    assert models <= {name.split(".")[1] for name in EXAMPLES}


@pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_gives_what_it_shows(name):
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(EXAMPLES[name]), {"gm": gmcore}, name, None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0
