"""The text within a Plotly figure, in the current language."""

from html import escape
from typing import Any

from gmcore.language import ENGLISH, Message, current, translate


def for_plotly(text: str) -> str:
    """Translated text, made safe from Plotly's markup and its hover templates, whatever a user put in it."""
    return escape(translate(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def translated_figure(part: Any) -> Any:
    """A copy of a figure's dictionaries, or of a part of them."""
    if current.get() == ENGLISH:
        return part
    if isinstance(part, dict):
        return {key: translated_figure(value) for key, value in part.items()}
    if isinstance(part, list | tuple):
        return [translated_figure(each) for each in part]
    return translate(part) if isinstance(part, Message) else part
