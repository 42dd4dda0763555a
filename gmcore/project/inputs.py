"""The kinds of input. Each knows its key, its usual value, what it accepts, and how it stands in an address."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from gmcore.language import join, message

Value = TypeVar("Value")
Size = TypeVar("Size", int, float)
Setting = bool | int | float | str | list[str] | None
_LONGEST_TEXT = 200


class _Explained:
    help: str | None  # each kind has it as a field, after its own


@dataclass(frozen=True)
class Input(ABC, _Explained, Generic[Value]):
    """One setting of a page. `key` names it in the address and in a project's file, and never changes.

    An input that names something of the user's, such as a record or a client, is not `linked`: no address holds it.
    """

    label: str
    key: str
    _: KW_ONLY
    linked: bool = True

    @property
    @abstractmethod
    def usual(self) -> Value:
        """Its value until another is given."""

    @abstractmethod
    def vetted(self, given: Any, complaints: list[str]) -> Value:
        """The nearest value that it accepts. What the user should hear of that is added to `complaints`."""

    def parsed(self, texts: Sequence[str], complaints: list[str]) -> Value:
        """The value that an address gives."""
        return self.vetted(texts[-1], complaints)

    def in_address(self, value: Value) -> list[str]:
        """The texts that give a value. The usual one needs none."""
        return [] if value == self.usual else self._texts(value)

    def _texts(self, value: Value) -> list[str]:
        return [repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)]

    def in_words(self, value: Any) -> str:
        """A value as a caption names it."""
        if isinstance(value, bool):
            return message("yes") if value else message("no")
        options = getattr(self, "options", ())
        texts = value if isinstance(value, list) else [] if value is None else [value]
        return join(", ", (_among(text, options) or str(text) for text in texts)) or message("none")

    def when_left_out(self) -> Value:
        """What an address means that has other settings, but not this one."""
        return self.usual


class Slide(NamedTuple):
    """The range and the step of a number's slider, which stands at `when_empty` while the number has no value."""

    low: float
    high: float
    step: float
    when_empty: float = 0.0


class Bounded(Input[Value]):
    """What the two kinds of number share."""

    low: Any
    high: Any
    step: Any
    placeholder: str | None
    slide: Slide | None

    def in_words(self, value: Any) -> str:
        return self.placeholder or "" if value is None else f"{value:g}"

    def vetted(self, given: Any, complaints: list[str]) -> Value:
        if not isinstance(given, int | float) or given != given:
            return self.usual
        nearest = min(max(given, self.low), self.high)
        if nearest != given:  # set from a file or a click
            complaints.append(
                message(
                    "{label} was given as {given:g}, but this page takes {low:g} to {high:g}. It is now {nearest:g}.",
                    label=self.label,
                    given=given,
                    low=self.low,
                    high=self.high,
                    nearest=nearest,
                )
            )
        value: Value = type(self.low)(nearest)
        return value

    def parsed(self, texts: Sequence[str], complaints: list[str]) -> Value:
        with suppress(ValueError):
            if not texts[-1] or self.low <= float(texts[-1]) <= self.high:
                return self.vetted(float(texts[-1]), complaints) if texts[-1] else self.usual
        complaints.append(
            message(
                "The address gives {texts!r:.30} for {label}, which must be from {low:g} to {high:g}. It was not used.",
                texts=texts[-1],
                label=self.label,
                low=self.low,
                high=self.high,
            )
        )
        return self.usual


@dataclass(frozen=True)
class Number(Bounded[Size]):
    """A number, which is whole if `low` is."""

    first: Size
    low: Size
    high: Size
    step: Size
    help: str | None = None
    slide: Slide | None = None
    placeholder = None

    @property
    def usual(self) -> Size:
        return self.first


@dataclass(frozen=True)
class OptionalNumber(Bounded[Size | None]):
    """A number that may be left empty. The `placeholder` says what then holds."""

    low: Size
    high: Size
    step: Size
    placeholder: str
    help: str | None = None
    slide: Slide | None = None

    @property
    def usual(self) -> None:
        return None


def _among(given: Any, options: Collection[str]) -> str | None:
    """The option itself, which may be a message, for the plain text that an address, a file or the browser gave."""
    return next((option for option in options if option == given), None)


@dataclass(frozen=True)
class Choice(Input[str]):
    """One of a list; the first by default.

    Where another was first when the page was released, that is `formerly`. The choice is then in every address, so
    that one without it is known to be old.
    """

    options: Collection[str]
    help: str | None = None
    formerly: str | None = None

    @property
    def usual(self) -> str:
        return next(iter(self.options))

    def vetted(self, given: Any, complaints: list[str]) -> str:
        return _among(given, self.options) or self.usual

    def parsed(self, texts: Sequence[str], complaints: list[str]) -> str:
        return _among(texts[-1], self.options) or self.when_left_out()

    def in_address(self, value: str) -> list[str]:
        return self._texts(value) if self.formerly else super().in_address(value)

    def when_left_out(self) -> str:
        return self.formerly or self.usual


@dataclass(frozen=True)
class Switch(Choice):
    """One of a few, which are all in view."""


@dataclass(frozen=True)
class Pick(Input[str | None]):
    """One of a list, or none."""

    options: Collection[str]
    placeholder: str
    help: str | None = None

    @property
    def usual(self) -> None:
        return None

    def vetted(self, given: Any, complaints: list[str]) -> str | None:
        return _among(given, self.options)


@dataclass(frozen=True)
class Several(Input[list[str]]):
    """Any of a list."""

    options: Collection[str]
    first: Sequence[str] = ()
    help: str | None = None

    @property
    def usual(self) -> list[str]:
        return list(self.first)

    def vetted(self, given: Any, complaints: list[str]) -> list[str]:
        if not isinstance(given, list):
            return self.usual
        own = {option: option for option in self.options}
        if gone := [name for name in given if name not in own]:
            complaints.append(message("{name} is no longer on offer, so it is not used here.", name=gone[0]))
        return [own[name] for name in given if name in own]

    def parsed(self, texts: Sequence[str], complaints: list[str]) -> list[str]:
        return [] if list(texts) == [""] else self.vetted(list(texts), []) or self.usual

    def _texts(self, value: list[str]) -> list[str]:
        return [str(each) for each in value] or [""]


@dataclass(frozen=True)
class Toggle(Input[bool]):
    first: bool = False
    help: str | None = None

    @property
    def usual(self) -> bool:
        return self.first

    def vetted(self, given: Any, complaints: list[str]) -> bool:
        return given if isinstance(given, bool) else self.first

    def parsed(self, texts: Sequence[str], complaints: list[str]) -> bool:
        return {"true": True, "false": False}.get(texts[-1].lower(), self.first)

    def _texts(self, value: bool) -> list[str]:
        return [str(value).lower()]


@dataclass(frozen=True)
class Text(Input[str]):
    first: str = ""
    help: str | None = None
    longest = _LONGEST_TEXT

    @property
    def usual(self) -> str:
        return self.first

    def vetted(self, given: Any, complaints: list[str]) -> str:
        typed = str(given or "")[: self.longest].strip()
        return self.first if typed in ("", self.first) else typed
