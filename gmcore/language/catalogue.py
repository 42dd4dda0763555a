"""A gettext catalogue that translates finished text, by finding the messages that it was made from.

A message is one sentence or label, with {0}, {1} and so on for its values. A value is translated in its turn, unless
the translation writes it as {0!s}, as it does for names that come from the user.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from gmcore.language.sentences import sentences, words

_VALUE = re.compile(r"\{(\d+)(!s)?\}")
_SEPARATORS = {" | ": " | ", ": ": "：", "; ": "、", ", ": "、", " and ": "と", " or ": "または", " / ": " / "}
_LONGEST = 700  # characters: no message gives a longer sentence
_FEW_LETTERS = 8


class Translation(NamedTuple):
    """`unknown` counts the English words that are left in the `text`, and `pieces` the messages that it is made of."""

    text: str
    unknown: int = 0
    pieces: int = 0


def _together(text: str, parts: Sequence[Translation], pieces: int = 0) -> Translation:
    return Translation(text, sum(part.unknown for part in parts), pieces + sum(part.pieces for part in parts))


class Template(NamedTuple):
    """A message with values. One that `is_loose`, as "{0} at {1}" is, would also fit text that is not gmcore's."""

    fixed: list[str]
    pattern: re.Pattern[str]
    translation: str
    is_loose: bool


def _template(message: str, translation: str) -> Template:
    fixed = _VALUE.split(message)[::3]
    is_loose = not fixed[0] and sum(map(str.isalpha, "".join(fixed))) < _FEW_LETTERS
    pattern = re.compile("(.*?)".join(map(re.escape, fixed)), re.DOTALL)
    return Template(sorted(fixed, key=len, reverse=True), pattern, translation, is_loose)


class Catalogue:
    """Messages with their translations. One that ends with a full stop also serves without it."""

    def __init__(self, messages: Mapping[str, str]) -> None:
        given = {message: text for message, text in messages.items() if text}
        bare = {message.removesuffix("."): text.removesuffix("。") for message, text in given.items()}
        self._whole = {message: text for message, text in (bare | given).items() if not _VALUE.search(message)}
        templates = [_template(message, text) for message, text in bare.items() if _VALUE.search(message)]
        self._templates = sorted(templates, key=lambda each: -len("".join(each.fixed)))
        self.translate = lru_cache(20_000)(self._translate)

    def _translate(self, text: str) -> Translation:
        if text in self._whole:
            return Translation(self._whole[text], 0, 1)
        if not words(text):
            return Translation(text)
        if "\n" in text:
            return self._joined(text.split("\n"), "\n")
        if text != text.strip(" :"):
            return self._within(text, len(text) - len(text.lstrip(" :")), len(text.rstrip(" :")))
        if len(parts := sentences(text)) > 1:
            whole = self._joined(parts, " ")
            return whole._replace(text=whole.text.replace("。 ", "。"))
        best = Translation(text, len(words(text)))  # the reading that knows the most words, in the fewest pieces
        for reading in self._readings(text) if len(text) <= _LONGEST else ():
            if (reading.unknown, reading.pieces) < (best.unknown, best.pieces):
                best = reading
            if not best.unknown and best.pieces <= 2:
                break
        return best

    def _readings(self, text: str) -> Iterator[Translation]:
        """The ways to understand one sentence, the likeliest first."""
        if text.endswith("."):
            bare = self.translate(text[:-1])
            yield bare._replace(text=f"{bare.text}。")
            return
        if (other_case := text[0].swapcase() + text[1:]) in self._whole:
            yield Translation(self._whole[other_case], 0, 1)
        for template in self._templates:
            if template.fixed[0] in text and all(part in text for part in template.fixed):
                found = template.pattern.fullmatch(text)
                if found and not ((reading := self._filled(template, found.groups())).unknown and template.is_loose):
                    yield reading
        if bracketed := re.fullmatch(r"(.+) \(([^()]+)\)", text):
            name, unit = map(self.translate, bracketed.groups())
            yield _together(f"{name.text} ({unit.text})", [name, unit])
        for separator, sign in _SEPARATORS.items():
            if separator in text:
                yield self._joined(text.split(separator, 1), sign)
                yield self._joined(text.rsplit(separator, 1), sign)
        first, last = words(text)[0], words(text)[-1]
        for begin, end in ((first.start(), len(text)), (0, last.end()), (first.start(), last.end())):
            if end - begin < len(text) and not (reading := self._within(text, begin, end)).unknown:
                yield reading

    def _within(self, text: str, begin: int, end: int) -> Translation:
        """Only a stretch of the text is translated, since what is around it holds no word."""
        inner = self.translate(text[begin:end])
        return inner._replace(text=text[:begin] + inner.text + text[end:])

    def _joined(self, parts: list[str], sign: str) -> Translation:
        each = [self.translate(part) for part in parts]
        return _together(sign.join(part.text for part in each), each, 1)

    def _filled(self, template: Template, values: tuple[str, ...]) -> Translation:
        used: list[Translation] = []

        def fill(place: re.Match[str]) -> str:
            value = values[int(place[1])]
            count = len(words(value))
            as_it_is = Translation(value, count if template.is_loose else 0, count)
            used.append(as_it_is if place[2] else self.translate(value))
            return used[-1].text

        text = _VALUE.sub(fill, template.translation)
        strays = sum(value.count("; ") for value in values)  # a value seldom holds a list, so the message was shorter
        return _together(text, used, 1 + template.is_loose + strays)


@cache
def messages(name: str) -> dict[str, str]:
    """What a .po file in this folder holds."""
    from babel.messages.pofile import read_po

    with files("gmcore.language").joinpath(f"{name}.po").open("rb") as stream:
        return {str(entry.id): str(entry.string) for entry in read_po(stream) if entry.id}


@cache
def catalogue(language: str) -> Catalogue:
    return Catalogue(messages(language) | messages(f"composed.{language}"))
