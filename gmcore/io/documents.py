"""The files that gmcore saves: TOML that a person can edit, which states its kind and its format version."""

import re
import tomllib
import types
import typing
from collections.abc import Collection, Mapping
from dataclasses import MISSING, fields, is_dataclass
from datetime import datetime
from difflib import get_close_matches
from typing import Any, TypeVar

import numpy as np
import tomli_w

from gmcore.cautions import Caution
from gmcore.errors import Array, InputError, located, one_of
from gmcore.io.output import check_format
from gmcore.io.released import completed
from gmcore.io.saved_text import as_data, from_data
from gmcore.io.text import decode
from gmcore.language import Message, join, message

Built = TypeVar("Built")
_END = "end"  # an empty table, without which a file that is cut short would open with the usual values
_NAMES: dict[type, str] = {
    float: message("a number"),
    int: message("a whole number"),
    str: message("text in quotes"),
    bool: message("true or false"),
    dict: message("a table"),
    datetime: message("a date and time"),
}


def is_document(data: bytes) -> bool:
    return re.search(r"^\s*gmcore\s*=", decode(data[:4000]), re.MULTILINE) is not None


def dump(kind: str, version: int, content: Mapping[str, Any], note: str) -> bytes:
    text = tomli_w.dumps(_plain({"gmcore": kind, "format": version, **content}))
    return f"# {note}\n{text}\n[{_END}]\n".encode(errors="replace")


def _plain(value: Any) -> Any:
    """Data as TOML can hold it, which has no None: such a key is left out, and such text in a list is empty."""
    if isinstance(value, Message) and (isinstance(value, Caution) or value.values):
        return as_data(value)
    if is_dataclass(value):
        value = {each.name: getattr(value, each.name) for each in fields(value)}
    if isinstance(value, Mapping):
        return {key: _plain(part) for key, part in value.items() if part is not None}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return ["" if part is None else as_data(part) if isinstance(part, Message) else _plain(part) for part in value]
    return value


def load(data: bytes, kind: str, newest: int, closed_from: int) -> dict[str, Any]:
    """A document's content, once it is found whole and of a known version. It has a closing line from `closed_from`."""
    try:
        content = tomllib.loads(decode(data, widths=False))
    except (ValueError, RecursionError) as error:
        raise InputError("it is not sound TOML: {error}.", error=error) from None
    if (found := content.pop("gmcore", None)) != kind:
        raise InputError(
            message('it does not say gmcore = "{kind}", but {found!r:.40}.', kind=kind, found=found)
            if found
            else message('it does not say gmcore = "{kind}".', kind=kind)
        )
    version = content.pop("format", None)
    check_format(version, newest)
    if version >= closed_from and (closing := content.pop(_END, None)) != {}:
        cause = message("has been cut short") if closing is None else message("has keys after its end")
        raise InputError("it {cause}: its last line must be [{end}]. Nothing was opened.", cause=cause, end=_END)
    return content


def check_keys(table: Mapping[str, Any], known: Collection[str], required: Collection[str] = ()) -> None:
    for key in table:
        if key not in known:
            close = get_close_matches(key[:60], known, 1)
            advice = (
                message("Did you mean {close!r}?", close=close[0])
                if close
                else message("The keys here are: {known}.", known=join(", ", known))
            )
            raise InputError("the key {key!r:.60} is unknown. {advice}", key=key, advice=advice)
    for key in required:
        if key not in table:
            raise InputError("the key {key!r} is missing.", key=key)


def choose(table: dict[str, Any], key: str, options: Collection[str]) -> str:
    """Take out the key that says which variant a table is."""
    check_keys(table, table, [key])
    return one_of(message("The key {key!r}", key=key), typed(key, table.pop(key), str), options)


def typed(key: str, value: Any, hint: Any) -> Any:
    """`value` as the type `hint`, or a refusal that names the key."""
    origin, parts = typing.get_origin(hint) or hint, typing.get_args(hint)
    if origin in (types.UnionType, typing.Union):
        return None if value == "" and parts[0] is str else typed(key, value, parts[0])
    if hint is str and isinstance(value, dict):
        with located(key):
            return from_data(value)
    if hint == Array:
        return np.array(typed(key, value, tuple[float, ...]))
    if is_dataclass(hint):
        with located(key):
            return build(typing.cast(type, hint), typed(key, value, dict))
    if origin is tuple:
        if not isinstance(value, list) or (parts[-1] is not ... and len(value) != len(parts)):
            raise InputError(
                message("the key {key!r} must be a list.", key=key)
                if parts[-1] is ...
                else message(
                    "the key {key!r} must be a list of {count} {count:value|values}.", key=key, count=len(parts)
                )
            )
        return tuple(typed(key, each, parts[0]) for each in value)
    if type(value) is not origin and not (origin is float and type(value) is int and abs(value) < 1e300):
        raise InputError(
            "the key {key!r} must be {names}, not {value!r:.40}.", key=key, names=_NAMES[origin], value=value
        )
    return float(value) if origin is float else value


def build(kind: type[Built], table: Mapping[str, Any], **ready: Any) -> Built:
    """A dataclass from a table of its fields, apart from those that are `ready`."""
    wanted = [
        each for each in fields(typing.cast(Any, kind)) if each.name not in ready and not each.name.startswith("_")
    ]
    required = [each.name for each in wanted if each.default is MISSING and each.default_factory is MISSING]
    check_keys(table, [each.name for each in wanted], required)
    hints = typing.get_type_hints(kind)
    return kind(**completed({key: typed(key, value, hints[key]) for key, value in table.items()}), **ready)
