"""Japanese beside English, for pages, figures, cautions, refusals and reports.

All of gmcore works in English, and a message is translated only as it is shown. A link, a caution and a saved file
thus mean the same in both languages.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.resources import files

from gmcore.language.messages import Message, join, message, sentences, term, wording

__all__ = [
    "ENGLISH",
    "LANGUAGES",
    "SOIL_HEADING",
    "Message",
    "current",
    "join",
    "message",
    "sentences",
    "term",
    "translate",
    "wording",
]

ENGLISH = "en"
LANGUAGES = {ENGLISH: "English", "ja": "日本語"}
SOIL_HEADING = Message("Soil", message("Kind of soil"), {})  # Japanese has another word for this than for the ground
current = ContextVar("language", default=ENGLISH)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Translate into this language inside the block."""
    token = current.set(language)
    try:
        yield
    finally:
        current.reset(token)


@cache
def translations(name: str) -> dict[str, str]:
    """What a .po file in this folder has translated."""
    from babel.messages.pofile import read_po

    with files("gmcore.language").joinpath(f"{name}.po").open("rb") as stream:
        return {str(entry.id): str(entry.string) for entry in read_po(stream) if entry.id and entry.string}


@cache
def catalogue(language: str) -> dict[str, str]:
    return translations(f"terms.{language}") | translations(language)


def translate(text: str) -> str:
    """A message in the current language, as plain text. Any other string stays as it is."""
    if isinstance(text, Message) and current.get() != ENGLISH:
        text = text.translated(catalogue(current.get()))
    return str(text)
