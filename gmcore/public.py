"""The edge of the library: what every public function and class does with its arguments, and how `help` shows it."""

import inspect
import re
from collections.abc import Callable, Iterable, Sequence, Sized
from dataclasses import MISSING, dataclass, fields
from functools import wraps
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin

from gmcore.errors import InputError
from gmcore.language import message, sentences

Public = TypeVar("Public", bound=Callable[..., Any])
_KNOWN_PACKAGES = ("builtins", "gmcore", "numpy", "obspy", "pandas", "pathlib")  # a user's own class may stand in
_COLLECTIONS = (Iterable, Sequence, list, tuple)
_MADE_BY = {
    "Boring": "gm.ground.read_borings(path)[0]",
    "Coefficients": "gm.emp.read_coefficients(path)",
    "Earthquake": "gm.attenuation.Earthquake(Mw), gm.attenuation.Earthquake.from_jma(Mj)",
    "Fault": "gm.Fault.around(hypocentre, strike, dip, length, width), gm.io.read_faults(path)",
    "Liquefaction": "gm.ground.liquefaction(boring)",
    "Linear": "gm.site.SAND, gm.site.CLAY, gm.site.Linear(damping)",
    "Location": "gm.site.within(depth), gm.site.outcrop()",
    "Method": "gm.site.Goto(), gm.site.Shake(), gm.site.Nonlinear()",
    "Point": "gm.Point(lat, lon)",
    "Profile": "gm.site.read_profile(path), gm.site.profile_from_boring(boring)",
    "Record": "gm.read(source)[0], gm.Record(samples_in_gal, dt)",
    "Response": "gm.site.propagate(record, profile)",
    "Run": "gm.scenario.run(scenario)",
    "Sources": "gm.hazard.read_sources(path)",
    "Station": 'gm.Station("FKSH11", lat, lon)',
    "Target": "gm.design.Target.building(), gm.design.Target.read(path, place)",
    "Triaxial": "gm.triaxial(records)[0]",
}


class Options:
    """A dataclass that prints as the call which makes it, without the arguments that have their usual values."""

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in unusual(self).items())})"


def unusual(thing: Any) -> dict[str, Any]:
    """The fields of a dataclass that are not at their defaults."""
    found = {}
    for each in fields(thing):
        usual = each.default if each.default_factory is MISSING else each.default_factory()
        value = getattr(thing, each.name)
        if each.init and not each.name.startswith("_") and not is_usual(value, usual):
            found[each.name] = value
    return found


def is_usual(value: object, usual: object) -> bool:
    """Whether a value equals a default. An array never does."""
    return value is usual or (value == usual) is True


def records_in(things: Iterable[Any]) -> list[Any]:
    """The things in one flat list, with each list among them, and each Triaxial, in its parts."""
    flat = []
    for thing in things:
        parts = getattr(thing, "_parts", thing)
        flat += records_in(parts) if isinstance(parts, list | tuple) else [thing]
    return flat


@dataclass(frozen=True)
class _Wanted:
    """The classes of gmcore's of which an argument takes `one`, and those of which it takes `many`."""

    name: str
    one: tuple[type, ...]
    many: tuple[type, ...]

    @classmethod
    def of(cls, parameter: inspect.Parameter) -> "_Wanted | None":
        """None if the argument takes anything else, such as a number or a path. Those have their own checks."""
        one, many = [], []
        for option in _options(parameter.annotation):
            members = [each for each in get_args(option) if each is not ...]
            if get_origin(option) in _COLLECTIONS and len(members) == 1:
                many += _options(members[0])
            else:
                one.append(option)
        if parameter.kind is parameter.VAR_POSITIONAL:
            one, many = [], one
        kinds = [kind for kind in one + many if kind is not NoneType]
        is_ours = all(inspect.isclass(kind) and kind.__module__.startswith("gmcore") for kind in kinds)
        if not (kinds and is_ours) or any(getattr(kind, "_is_protocol", False) for kind in kinds):
            return None
        return cls(parameter.name, tuple(one), tuple(many))

    def taken(self, value: Any, function: str) -> Any:
        """The value itself, or what it naturally stands for."""
        if isinstance(value, self.one):
            return value
        is_several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
        if self.many:
            given = value if isinstance(value, Sequence) and is_several else list(value) if is_several else [value]
            if all(isinstance(each, self.many) for each in given):
                return given
            return [self._one(each, self.many, function) for each in records_in(given)]
        if isinstance(value, list | tuple) and value and all(isinstance(each, self.one) for each in value):
            if len(value) > 1:
                raise InputError(
                    "{function} takes one {kind} as {name}, not {count}. Give one, such as {name}s[0], or loop over "
                    "them.",
                    function=function,
                    kind=type(value[0]).__name__,
                    name=self.name,
                    count=len(value),
                )
            return value[0]
        return self._one(value, self.one, function)

    def _one(self, value: Any, kinds: tuple[type, ...], function: str) -> Any:
        is_users = type(value).__module__.partition(".")[0] not in _KNOWN_PACKAGES
        if isinstance(value, kinds) or is_users:
            return value
        wanted = next(kind for kind in kinds if kind is not NoneType)
        if (natural := getattr(wanted, "_from", lambda _: None)(value)) is not None:
            return natural
        cause = message(
            "{function} needs {kind} as {name}, but was given {given}.",
            function=function,
            kind=wanted.__name__,
            name=self.name,
            given=f"{value!r:.30}" if isinstance(value, str | int | float | None) else type(value).__name__,
        )
        made_by = _MADE_BY.get(wanted.__name__, f"{public_name(wanted)}(…)")
        raise InputError(sentences(cause, message("Make one with: {made_by}.", made_by=made_by)))


@dataclass(frozen=True)
class _Pair:
    """An argument that takes two numbers, such as a band."""

    name: str
    may_be_none: bool

    @classmethod
    def of(cls, parameter: inspect.Parameter) -> "_Pair | None":
        options = set(_options(parameter.annotation))
        return cls(parameter.name, NoneType in options) if options - {NoneType} == {tuple[float, float]} else None

    def taken(self, value: Any, function: str) -> Any:
        if (value is None and self.may_be_none) or (isinstance(value, Sized) and len(value) == 2):
            return value
        raise InputError(
            "{function} needs two numbers as {name}, such as (0.5, 10), but was given {given!r:.30}.",
            function=function,
            name=self.name,
            given=value,
        )


def _options(annotation: Any) -> list[Any]:
    return list(get_args(annotation)) if get_origin(annotation) in (Union, UnionType) else [annotation]


def public_name(thing: Any) -> str:
    """How a user's program reaches a function or a class, such as gm.site.Layer."""
    import gmcore

    name, own = thing.__name__, thing.__module__.split(".")[1]
    if name in gmcore.__all__ and getattr(gmcore, name) is thing:
        return f"gm.{name}"
    for package in sorted(gmcore.__all__, key=lambda package: package != own):
        module = getattr(gmcore, package)
        if inspect.ismodule(module) and name in module.__all__ and getattr(module, name) is thing:
            return f"gm.{package}.{name}"
    return str(name)


def _brief(signature: inspect.Signature) -> inspect.Signature:
    """Without the types, which the docstring tells better, and without the arguments that are not for users."""
    shown = [each.replace(annotation=each.empty) for each in signature.parameters.values() if each.name[0] != "_"]
    gives = signature.return_annotation
    if gives not in (None, signature.empty):
        gives = inspect.formatannotation(gives).strip("'")
        gives = re.sub(r"ndarray\[.*?dtype\[.*?\]\]", "ndarray", re.sub(r"\b(\w+\.)+", "", gives))
    return signature.replace(parameters=shown, return_annotation=gives)


def _at_the_edge(function: Any, name: str) -> Any:
    signature = inspect.signature(function)
    parameters = list(signature.parameters.values())
    checks = [
        (k, each.kind, wanted) for k, each in enumerate(parameters) if (wanted := _Wanted.of(each) or _Pair.of(each))
    ]

    @wraps(function)
    def checked(*args: Any, **kwargs: Any) -> Any:
        given = list(args)
        for place, kind, wanted in checks:
            if kind is inspect.Parameter.VAR_POSITIONAL:
                given[place:] = wanted.taken(given[place:], name)
            elif wanted.name in kwargs:
                kwargs[wanted.name] = wanted.taken(kwargs[wanted.name], name)
            elif place < len(given) and kind is not inspect.Parameter.KEYWORD_ONLY:
                given[place] = wanted.taken(given[place], name)
        return function(*given, **kwargs)

    made: Any = checked if checks else function
    made.__signature__ = _brief(signature)
    return made


def public(thing: Public) -> Public:
    """Mark a public function, or a class with its methods.

    Where an argument is annotated with classes of gmcore's, what naturally stands for them is taken: one for a list, a
    list of one for the one, a Triaxial for its records, and whatever the class's own `_from` accepts. Anything else is
    refused with what to write instead.
    """
    if not inspect.isclass(thing):
        return _at_the_edge(thing, thing.__name__)  # type: ignore[no-any-return]
    for name, member in list(vars(thing).items()):
        called = thing.__name__ if name == "__init__" else name
        if inspect.isfunction(member) and not called.startswith("_"):
            setattr(thing, name, _at_the_edge(member, called))
        elif isinstance(member, classmethod) and not called.startswith("_"):
            setattr(thing, name, classmethod(_at_the_edge(member.__func__, called)))
    return thing
