"""`help()` explains every public name, and the reference page says the same."""

import inspect
import re

import pytest

from tools import reference

PUBLIC = {
    f"{prefix}.{name}": getattr(module, name)
    for prefix, module in reference.modules().items()
    for name in module.__all__
    if inspect.isclass(getattr(module, name)) or inspect.isroutine(getattr(module, name))
}


def unexplained(function):
    text = function.__doc__ or ""
    missing = [each.name for each in reference.arguments(function) if not re.search(rf"\b{each.name}: ", text)]
    returns = inspect.isroutine(function) and inspect.signature(function).return_annotation not in (None, "None")
    if returns and reference.arguments(function) and not re.search("Returns:|Yields:", text):
        missing.append("its result")
    return missing


@pytest.mark.parametrize("prefix", reference.modules())
def test_help_names_every_argument_and_the_result(prefix):
    found = {}
    for name, public in PUBLIC.items():
        if name.rpartition(".")[0] == prefix:
            found[name] = unexplained(public)
            methods = reference.members(public) if inspect.isclass(public) else ()
            found |= {
                f"{name}.{part}": unexplained(method) for part, method in methods if reference.is_function(method)
            }
    assert found
    assert {name: missing for name, missing in found.items() if missing} == {}


def test_the_page_is_up_to_date():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page(), "Run tools/reference.py"
