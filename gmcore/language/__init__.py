"""Japanese beside English, for pages, figures, cautions, refusals and reports.

All of gmcore works in English, and text is translated only as it is shown. A link, a caution and a saved file thus
mean the same in both languages.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from gmcore.errors import one_of
from gmcore.language.catalogue import catalogue

ENGLISH = "en"
LANGUAGES = {ENGLISH: "English", "ja": "日本語"}
current = ContextVar("language", default=ENGLISH)
_names: ContextVar[re.Pattern[str] | None] = ContextVar("names", default=None)
_FIRST_MARK, _MOST_MARKS = 0xF0000, 0xFFFD  # characters for private use, which hold the places of names


def speak(language: str, names: Iterable[str] = ()) -> None:
    """Translate into this language from now on, in this thread. The user's `names` stay, even a boring called North."""
    current.set(one_of("The language", language, LANGUAGES))
    at_risk = set()
    for name in () if language == ENGLISH else names:
        if "," in name or catalogue(language).translate(name).text != name:
            at_risk.add(re.escape(name))
    either = "|".join(sorted(at_risk, key=len, reverse=True))
    _names.set(re.compile(rf"(?<![A-Za-z])(?:{either})(?![A-Za-z])") if at_risk else None)


@contextmanager
def speaking(language: str, names: Iterable[str] = ()) -> Iterator[None]:
    """As `speak`, inside the block."""
    language_before, names_before = current.get(), _names.get()
    try:
        speak(language, names)
        yield
    finally:
        current.set(language_before)
        _names.set(names_before)


def translate(text: str) -> str:
    """Finished English text in the current language. What the catalogue does not know stays as it is."""
    language, names = current.get(), _names.get()
    if language == ENGLISH:
        return text
    kept: dict[int, str] = {}

    def marked(name: re.Match[str]) -> str:
        kept[_FIRST_MARK + len(kept)] = name[0]
        return chr(_FIRST_MARK + len(kept) - 1)

    if names:
        text = names.sub(marked, text, _MOST_MARKS)
    return catalogue(language).translate(text).text.translate(kept)
