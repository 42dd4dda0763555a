"""Messages and cautions as plain data, so that a saved one keeps its code, its values and its translation."""

from collections.abc import Mapping
from string import Formatter
from typing import Any

import numpy as np

from gmcore.cautions import Caution, as_caution
from gmcore.errors import InputError
from gmcore.language import Message, wording
from gmcore.language.messages import filled

_LONGEST = 20_000  # characters


def as_data(text: Message) -> dict[str, Any]:
    """The English as `text`, with what it was made from."""
    if isinstance(text, Caution):
        inner = as_data(text.text) if isinstance(text.text, Message) else {}
        return {**inner, "text": str(text), "code": text.code}
    data = {"text": str(text), "template": text.template}
    return data | {"values": {name: _plain(value) for name, value in text.values.items()}} if text.values else data


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray) and not value.ndim:
        return value.item()
    if isinstance(value, int | float):
        return value
    text = wording(value)
    return as_data(text) if isinstance(text, Message) else text


def from_data(data: Mapping[str, Any]) -> str:
    """What `as_data` saved. A text that has been edited since is taken as it stands, as a user's own."""
    text, code = data.get("text"), data.get("code")
    if not isinstance(text, str) or not isinstance(code, str | None):
        raise InputError("a caution or a message must have its 'text' in quotes.")
    if code is None:
        return _remade(text, data)
    caution = as_caution(text, code)
    return Caution(caution.level, code, _remade(caution.text, data), caution.lead)


def _remade(text: str, data: Mapping[str, Any]) -> str:
    template, saved = data.get("template"), data.get("values", {})
    if not (isinstance(template, str) and isinstance(saved, dict)):
        return text
    values = {name: from_data(value) if isinstance(value, dict) else value for name, value in saved.items()}
    try:
        made = filled(template, values) if values and _is_modest(template, text) else template
    except (LookupError, TypeError, ValueError, OverflowError):
        return text
    return Message(text, template, values) if made.lower() == text.lower() else text


def _is_modest(template: str, text: str) -> bool:
    """Whether a file's template only names its values, and asks for no great width."""
    fields = [(name, spec or "") for _, name, spec, _ in Formatter().parse(template) if name is not None]
    is_plain = all(name.isidentifier() and "{" not in spec and sum(map(str.isdigit, spec)) < 3 for name, spec in fields)
    return is_plain and max(len(template), len(text)) < _LONGEST
