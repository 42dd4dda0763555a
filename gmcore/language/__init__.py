"""Japanese beside English, for pages, figures, cautions, refusals and reports.

All of gmcore works in English, and text is translated only as it is shown. A link, a caution and a saved file thus
mean the same in both languages.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from gmcore.errors import one_of
from gmcore.language.catalogue import catalogue

ENGLISH = "en"
LANGUAGES = {ENGLISH: "English", "ja": "日本語"}
current = ContextVar("language", default=ENGLISH)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Translate into this language inside the block."""
    before = current.set(one_of("The language", language, LANGUAGES))
    try:
        yield
    finally:
        current.reset(before)


def translate(text: str) -> str:
    """Finished English text in the current language. What the catalogue does not know, such as a name, stays."""
    language = current.get()
    return text if language == ENGLISH else catalogue(language).translate(text).text
