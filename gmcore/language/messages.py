"""Text that gmcore writes for people. It is an English `str` that remembers how it was made, so it can be translated.

Only such text is ever translated. Any other string, such as a user's, stays as it is, also within a message.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from string import Formatter
from typing import Any, Self

Catalogue = Mapping[str, str]  # the translation of each template
_LARGEST_WRITTEN_OUT = 1e6


class Message(str):
    """English text, with the `template` and the `values` that gave it. Make one with `message`."""

    __slots__ = ("template", "values")  # a large batch holds many messages
    template: str
    values: Mapping[str, Any]

    def __new__(cls, english: str, template: str, values: Mapping[str, Any]) -> Self:
        self = str.__new__(cls, english)
        self.template, self.values = template, values
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return str(self), self.template, self.values

    def translated(self, catalogue: Catalogue) -> str:
        template = catalogue.get(self.template, self.template)
        if not self.values:
            return template
        return filled(template, {name: _translated(value, catalogue) for name, value in self.values.items()})

    # These keep it a message where a plain str would come out. Another language has its own rules for capitals.

    def __add__(self, other: str) -> str:
        return join("", [self, other]) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> str:
        return join("", [other, self]) if isinstance(other, str) else NotImplemented

    def lower(self) -> str:
        return Message(super().lower(), self.template, self.values)

    def capitalize(self) -> str:
        return Message(super().capitalize(), self.template, self.values)


class _WrittenOut(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        one, bar, several = format_spec.partition("|")
        if bar:
            return one if value == 1 else several
        text = format(value, format_spec)
        is_short = format_spec.endswith("g") and "e+0" in text and abs(float(text)) < _LARGEST_WRITTEN_OUT
        return f"{float(text):,.0f}" if is_short else text


def filled(template: str, values: Mapping[str, Any]) -> str:
    """As `template.format_map(values)`. But 100 to two figures is 100, not 1e+02, and `{count:row|rows}` is the word
    that goes with the count.
    """
    if "|" not in template and "e+0" not in (text := template.format_map(values)):
        return text
    return _WrittenOut().vformat(template, (), values)


def wording(value: object) -> str:
    """As `str`, which would make plain text of a message, and of the one that a refusal holds."""
    if isinstance(value, Exception) and len(value.args) == 1:
        value = value.args[0]
    return value if isinstance(value, Message) else str(value)


def _translated(value: object, catalogue: Catalogue) -> object:
    text = wording(value)
    return text.translated(catalogue) if isinstance(text, Message) else value


def message(template: str, /, **values: Any) -> str:
    """Mark text for translation. `values` fill its named fields, as in `str.format`. Without any it is taken as is."""
    if values:
        return Message(filled(template, values), template, values)
    return template if isinstance(template, Message) else _fixed(template)


@lru_cache(maxsize=10_000)
def _fixed(text: str) -> Message:
    """Most messages have no values, and some are made for every row of a table."""
    return Message(text, text, {})


def term(word: str) -> str:
    """A word of gmcore's own that is held as data, such as the kind "crustal". Never give it a user's text."""
    return message(word)


def join(separator: str, parts: Iterable[str]) -> str:
    """As `separator.join(parts)`. The separator is translated too, such as a comma into the Japanese one."""
    values = {f"part{index}": part for index, part in enumerate(parts)}
    if not separator.strip() and not any(isinstance(part, Message) for part in values.values()):
        return separator.join(values.values())  # nothing in it can be translated
    template = "{separator}".join(f"{{{name}}}" for name in values)
    return Message(separator.join(values.values()), template, values | {"separator": term(separator)})


def sentences(*parts: str) -> str:
    """Those that are not empty, one after another."""
    return join(" ", filter(None, parts))


def uncapitalized(text: str) -> str:
    """A heading as it stands within a sentence: "mean PGA" for "Mean PGA"."""
    english = text[:1].lower() + text[1:]
    return Message(english, text.template, text.values) if isinstance(text, Message) else english
