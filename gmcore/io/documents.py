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

from gmcore.errors import Array, InputError, located, one_of
from gmcore.io.output import check_format
from gmcore.io.text import decode

Built = TypeVar("Built")
_END = "end"  # an empty table, without which a file that is cut short would open with the usual values
_NAMES: dict[type, str] = {
    float: "a number",
    int: "a whole number",
    str: "text in quotes",
    bool: "true or false",
    dict: "a table",
    datetime: "a date and time",
}


def is_document(data: bytes) -> bool:
    return re.search(r"^\s*gmcore\s*=", decode(data[:4000]), re.MULTILINE) is not None


def dump(kind: str, version: int, content: Mapping[str, Any], note: str) -> bytes:
    text = tomli_w.dumps(_plain({"gmcore": kind, "format": version, **content}))
    return f"# {note}\n{text}\n[{_END}]\n".encode(errors="replace")


def _plain(value: Any) -> Any:
    """Data as TOML can hold it, which has no None: such a key is left out, and such text in a list is empty."""
    if is_dataclass(value):
        value = {each.name: getattr(value, each.name) for each in fields(value)}
    if isinstance(value, Mapping):
        return {key: _plain(part) for key, part in value.items() if part is not None}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return ["" if part is None else _plain(part) for part in value]
    return value


def load(data: bytes, kind: str, newest: int, closed_from: int) -> dict[str, Any]:
    """A document's content, once it is found whole and of a known version. It has a closing line from `closed_from`."""
    try:
        content = tomllib.loads(decode(data, widths=False))
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not sound TOML: {error}.") from None
    if (found := content.pop("gmcore", None)) != kind:
        raise InputError(f'it does not say gmcore = "{kind}"' + (f", but {found!r:.40}." if found else "."))
    version = content.pop("format", None)
    check_format(version, newest)
    if version >= closed_from and (closing := content.pop(_END, None)) != {}:
        cause = "has been cut short" if closing is None else "has keys after its end"
        raise InputError(f"it {cause}: its last line must be [{_END}]. Nothing was opened.")
    return content


def check_keys(table: Mapping[str, Any], known: Collection[str], required: Collection[str] = ()) -> None:
    for key in table:
        if key not in known:
            close = get_close_matches(key[:60], known, 1)
            advice = f"Did you mean {close[0]!r}?" if close else f"The keys here are: {', '.join(known)}."
            raise InputError(f"the key {key!r:.60} is unknown. {advice}")
    for key in required:
        if key not in table:
            raise InputError(f"the key {key!r} is missing.")


def choose(table: dict[str, Any], key: str, options: Collection[str]) -> str:
    """Take out the key that says which variant a table is."""
    check_keys(table, table, [key])
    return one_of(f"The key {key!r}", typed(key, table.pop(key), str), options)


def typed(key: str, value: Any, hint: Any) -> Any:
    """`value` as the type `hint`, or a refusal that names the key."""
    origin, parts = typing.get_origin(hint) or hint, typing.get_args(hint)
    if origin in (types.UnionType, typing.Union):
        return None if value == "" and parts[0] is str else typed(key, value, parts[0])
    if hint == Array:
        return np.array(typed(key, value, tuple[float, ...]))
    if is_dataclass(hint):
        with located(key):
            return build(typing.cast(type, hint), typed(key, value, dict))
    if origin is tuple:
        if not isinstance(value, list) or (parts[-1] is not ... and len(value) != len(parts)):
            raise InputError(
                f"the key {key!r} must be a list" + ("." if parts[-1] is ... else f" of {len(parts)} values.")
            )
        return tuple(typed(key, each, parts[0]) for each in value)
    if type(value) is not origin and not (origin is float and type(value) is int and abs(value) < 1e300):
        raise InputError(f"the key {key!r} must be {_NAMES[origin]}, not {value!r:.40}.")
    return float(value) if origin is float else value


def build(kind: type[Built], table: Mapping[str, Any], **ready: Any) -> Built:
    """A dataclass from a table of its fields, apart from those that are `ready`."""
    wanted = [each for each in fields(typing.cast(Any, kind)) if each.name not in ready]
    required = [each.name for each in wanted if each.default is MISSING and each.default_factory is MISSING]
    check_keys(table, [each.name for each in wanted], required)
    hints = typing.get_type_hints(kind)
    return kind(**{key: typed(key, value, hints[key]) for key, value in table.items()}, **ready)
