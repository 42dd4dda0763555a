"""Write docs/reference.md from the docstrings of the public names: `.venv/bin/python tools/reference.py`."""

import inspect
import re
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

import gmcore

PAGE = Path(__file__).parents[1] / "docs" / "reference.md"
INTRODUCTION = """# Reference

Every public name, with the text that `help()` gives for it. `tools/reference.py` writes this page from the docstrings.
[The library](library.md) explains the units, the errors and the cautions that they share.
"""


def modules() -> dict[str, ModuleType]:
    """The public modules, by the names under which users reach them."""
    members = {name: getattr(gmcore, name) for name in gmcore.__all__}
    return {"gm": gmcore} | {f"gm.{name}": member for name, member in members.items() if inspect.ismodule(member)}


def arguments(function: Callable[..., Any]) -> list[inspect.Parameter]:
    """The arguments that a user can give to a function or a class."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # an exception class that takes only its message
        return []
    return [each for each in parameters if each.name != "self" and not each.name.startswith("_")]


def is_function(member: object) -> bool:
    """Whether something is a function or a method."""
    return inspect.isroutine(member) and callable(member)


def members(kind: type) -> Iterator[tuple[str, Any]]:
    """A class's own public methods and properties that have a docstring."""
    for name in vars(kind):
        member = getattr(kind, name, None)
        is_code = is_function(member) or isinstance(member, property | cached_property)
        if is_code and not name.startswith("_") and member.__doc__:
            yield name, member


def signature(function: Callable[..., Any]) -> str:
    """The arguments in brackets, with their defaults where those are short, and without their types."""
    plain = []
    for each in arguments(function):
        default = each.default
        is_plain = isinstance(default, str | int | float | tuple | None) and len(repr(default)) <= 24
        if default is not each.empty and not is_plain:
            default = ...
        plain.append(each.replace(annotation=each.empty, default=default))
    return str(inspect.Signature(plain)).replace("Ellipsis", "...")


def markdown(documented: object) -> str:
    """A Google-style docstring as Markdown, with its arguments and attributes as lists."""
    text = inspect.cleandoc(documented.__doc__ or "")
    text = re.sub(r"^    ([*\w]+): ", r"- `\1`: ", text, flags=re.MULTILINE)
    text = re.sub(r"^(Args|Attributes):\n", "", text, flags=re.MULTILINE)
    text = re.sub(r"^(Returns|Yields|Raises):\n +", r"**\1:** ", text, flags=re.MULTILINE)
    return re.sub(r"\n +", " ", text)


def entry(name: str, public: Any) -> Iterator[str]:
    """The paragraphs for one function or class."""
    yield f"### {name}"
    yield f"`{name}{signature(public)}`"
    yield markdown(public)
    if inspect.isclass(public):
        for member_name, member in members(public):
            call = signature(member) if is_function(member) else ""
            yield f"**`.{member_name}{call}`** {markdown(member)}"


def page() -> str:
    """The whole page. A name that two modules offer is described under the first."""
    paragraphs = [INTRODUCTION.strip()]
    described: dict[object, str] = {}
    for prefix, module in modules().items():
        paragraphs += [f"## {prefix}", markdown(module)]
        others = []
        for short in module.__all__:
            name, public = f"{prefix}.{short}", getattr(module, short)
            if inspect.ismodule(public):
                continue
            if not (inspect.isclass(public) or is_function(public)):
                others.append(f"- `{name}` is a constant.")
            elif public in described:
                others.append(f"- `{name}` is `{described[public]}`.")
            else:
                described[public] = name
                paragraphs += entry(name, public)
        if others:
            paragraphs += [f"### Other names in {prefix}", "\n".join(others)]
    return "\n\n".join(paragraphs) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
