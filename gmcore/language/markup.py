"""The text within a Plotly figure or a page of HTML, in the current language."""

import re
from html import escape, unescape
from typing import Any

from gmcore.language import ENGLISH, current, translate

_SHOWN = ("name", "text", "label", "prefix", "hovertemplate", "ticktext")
_PLOTLYS = re.compile(r"(<[^>]*>|%\{[^}]*\})")
_TAGS = re.compile(r"(<script.*?</script>|<[^>]*>)", re.DOTALL)


def for_plotly(text: str) -> str:
    """Users' text, made safe from Plotly's markup and its hover templates."""
    return escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def translated_figure(part: Any, is_shown: bool = False) -> Any:
    """A copy of a figure's dictionaries, or of a part of them."""
    if current.get() == ENGLISH:
        return part
    if isinstance(part, dict):
        return {key: translated_figure(value, key in _SHOWN) for key, value in part.items()}
    if isinstance(part, list | tuple):
        return [translated_figure(each, is_shown) for each in part]
    if not (is_shown and isinstance(part, str)):
        return part
    pieces = _PLOTLYS.split(part)
    pieces[::2] = [for_plotly(translate(unescape(piece))) for piece in pieces[::2]]
    return "".join(pieces)


def translated_html(html: str) -> str:
    if current.get() == ENGLISH:
        return html
    pieces = _TAGS.split(html)
    pieces[::2] = [escape(translate(unescape(piece))) for piece in pieces[::2]]
    return "".join(pieces)


def column_heading(name: str) -> str:
    """A column headed Soil holds kinds of soil, for which Japanese has another word than for the ground."""
    return translate("Kind of soil" if name == "Soil" and current.get() != ENGLISH else name)
