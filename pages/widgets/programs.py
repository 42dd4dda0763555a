"""The Code tab: the few lines of Python, in public names, that give a page's numbers."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from functools import partial, singledispatchmethod
from io import BytesIO
from pathlib import Path
from textwrap import fill, indent
from typing import Any

import numpy as np

import gmcore as gm
from gmcore.io.writing import contents
from gmcore.public import is_usual, public_name, unusual

_WIDTH = 100
_MOST_INLINE = 400  # numbers of an array


class Code(str):
    """Text that stands in a program as it is, such as a variable's name."""


def _bracketed(opening: str, parts: Sequence[str], closing: str) -> str:
    line = ", ".join(parts)
    if len(opening + line) < _WIDTH - 12 and "\n" not in line:
        return opening + line + closing
    body = fill(line, _WIDTH - 12) if all(" " not in part for part in parts) else ",\n".join(parts)
    return f"{opening}\n{indent(body, '    ')},\n{closing.lstrip(',')}"


def _npy(values: np.ndarray[Any, Any]) -> bytes:
    np.save(stream := BytesIO(), values)
    return stream.getvalue()


class Program:
    """Its lines are written from the very objects that the page computed with. `files` are those that it reads."""

    def __init__(self) -> None:
        self.imports = {"import gmcore as gm"}
        self.lines: list[str] = []
        self.files: dict[str, Callable[[], bytes]] = {}
        self._known: list[tuple[object, str]] = [(gm.emp.PAPER, "gm.emp.PAPER")]

    def __str__(self) -> str:
        return "\n".join([*sorted(self.imports, key=len), "", *self.lines, ""])

    def add(self, *lines: str) -> None:
        self.lines += lines

    def knows(self, thing: object, code: str) -> None:
        """From now on, that is how the thing is written."""
        self._known.append((thing, code))

    def let(self, name: str, value: object) -> Code:
        self.add(f"{name} = {self.written(value)}")
        if is_dataclass(value):
            self.knows(value, name)
        return Code(name)

    def call(self, function: Callable[..., object], *args: object, on: str = "", **kwargs: object) -> Code:
        """A call of a public function, or of a method `on` a variable, without the arguments that are as usual."""
        parameters = list(inspect.signature(function).parameters.values())
        parameters = parameters[1:] if parameters and parameters[0].name == "self" else parameters
        given = dict(zip((each.name for each in parameters), args, strict=False)) | kwargs
        parts = []
        for each in (each for each in parameters if each.name in given):
            if each.default is each.empty and each.kind is not each.KEYWORD_ONLY:
                parts.append(self.written(given[each.name]))
            elif not is_usual(given[each.name], each.default):
                parts.append(f"{each.name}={self.written(given[each.name])}")
        on = on or (public_name(function.__self__) if inspect.ismethod(function) else "")
        return Code(_bracketed(f"{on}.{function.__name__}(" if on else f"{public_name(function)}(", parts, ")"))

    def prints(self, numbers: Mapping[str, str]) -> None:
        """A line that prints each expression under its name."""
        self.add(*(f"print({self.written(name + ':')}, {code})" for name, code in numbers.items()))

    def ends(self, result: str, plotted: str = "") -> "Program":
        self.add(f"print(gm.verdict({result}))", f"figure = gm.plot({plotted or result})  # figure.show() opens it")
        return self

    def written(self, value: object) -> str:
        return next((code for thing, code in reversed(self._known) if thing is value), None) or self._literal(value)

    def _attached(self, suffix: str, content: Callable[[], bytes]) -> str:
        name = f"data-{len(self.files) + 1}{suffix}"
        self.files[name] = content
        return f'"{name}"'

    @singledispatchmethod
    def _literal(self, value: object) -> str:
        if not is_dataclass(value):
            return repr(value)
        given = unusual(value)
        return self.call(
            type(value),
            **{each.name: given[each.name] for each in fields(value) if each.name in given and each.compare},
        )

    @_literal.register
    def _(self, value: Code) -> str:
        return str(value)

    @_literal.register
    def _(self, value: str) -> str:
        text = repr(str(value))
        return text if '"' in value or "'" in value else f'"{text[1:-1]}"'

    @_literal.register(float)
    @_literal.register(np.number)
    def _(self, value: Any) -> str:
        if isinstance(value, np.integer):
            return str(value)
        return f"{value:.10g}" if math.isfinite(value) else f'float("{value}")'

    @_literal.register(list)
    @_literal.register(tuple)
    def _(self, value: Any) -> str:
        is_new = all(
            isinstance(each, gm.Record) and not any(each is thing for thing, _ in self._known) for each in value
        )
        if len(value) > 1 and is_new:
            return f"gm.read({self._attached('.zip', partial(contents, value, Path('a.zip'), 'csv', 'gal'))})"
        parts = [self.written(each) for each in value]
        if isinstance(value, list):
            return _bracketed("[", parts, "]")
        return _bracketed("(", parts, ",)" if len(parts) == 1 else ")")

    @_literal.register
    def _(self, value: gm.Record) -> str:
        return f"gm.read({self._attached('.csv', partial(contents, [value], Path('a.csv'), 'csv', 'gal'))})[0]"

    @_literal.register(np.ndarray)
    def _(self, value: Any) -> str:
        self.imports.add("import numpy as np")
        if value.size > _MOST_INLINE:
            return f"np.load({self._attached('.npy', partial(_npy, value))})"
        return f"np.array({self.written(value.tolist())})"
