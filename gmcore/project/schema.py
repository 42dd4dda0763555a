"""Format 2 of a project: a Study as plain JSON, with its arrays and documents as further files beside it.

docs/formats.md describes it. It names no class, and nothing in it is run.
"""

import math
from collections.abc import Callable
from datetime import datetime
from functools import partial
from operator import eq
from typing import Any, get_args

import cattrs
import numpy as np
import pandas as pd
from cattrs.gen import make_dict_structure_fn, make_dict_unstructure_fn, override

from gmcore.emp import Coefficients, read_coefficients
from gmcore.emp.files import coefficients_bytes
from gmcore.errors import Array
from gmcore.io.account import Account
from gmcore.io.saved_text import as_data, from_data
from gmcore.io.sources import File
from gmcore.language import Message
from gmcore.project.inputs import Setting
from gmcore.project.study import Study
from gmcore.record import Record
from gmcore.scenario import Scenario, read_scenario
from gmcore.scenario.files import from_variant, scenario_bytes, variant
from gmcore.site import Calibration, Method, Profile
from gmcore.site.files import profile_bytes, profile_from_bytes
from gmcore.site.lists import METHODS

_SAMPLE = "<f8"
_RENAMED: dict[type, dict[str, Any]] = {
    Account: {"_question": override(omit=True)},
    Calibration: {"_remainders": override(rename="corrections")},
}


def _text(value: str) -> object:
    return as_data(value) if isinstance(value, Message) else value


def _rows(table: pd.DataFrame) -> dict[str, Any]:
    cells = table.astype(object).where(table.notna(), None).to_numpy().tolist()
    return {"columns": list(table), "numbers": list(table.select_dtypes("number")), "rows": cells}


def dumped(study: Study) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The study as data, and the files that this names."""
    names: dict[bytes, str] = {}

    def stored(content: bytes, folder: str, suffix: str = "") -> str:
        return names.setdefault(content, f"{folder}/{len(names) + 1}{suffix}")

    def by_plain_keys(hint: Any) -> Callable[[dict[str, Any]], object]:
        """A key is never a message, since JSON's keys are strings."""
        return lambda mapping: {
            str(key): converter.unstructure(each, get_args(hint)[1]) for key, each in mapping.items()
        }

    converter = cattrs.Converter()
    converter.register_unstructure_hook_factory(lambda hint: getattr(hint, "__origin__", None) is dict, by_plain_keys)
    hooks: dict[Any, Callable[[Any], object]] = {
        str: _text,
        float: lambda value: float(value) if math.isfinite(value) else str(value),
        set[str]: sorted,
        frozenset[str]: sorted,
        int: int,
        bool: bool,
        datetime: datetime.isoformat,
        pd.DataFrame: _rows,
        File: lambda file: {
            "name": file.name,
            "file": stored(file.read(), "uploads"),
            "chosen": file.chosen,
            "headers": list(file.headers.items()),
        },
        Profile: lambda profile: stored(profile_bytes(profile), "profiles", ".toml"),
        Scenario: lambda scenario: stored(scenario_bytes(scenario), "scenarios", ".toml"),
        Coefficients: lambda own: stored(coefficients_bytes(own), "coefficients", ".toml"),
        Method: lambda method: {key: value for key, value in variant(method, METHODS).items() if value is not None},
        Array: lambda array: stored(np.asarray(array, _SAMPLE).tobytes(), "arrays"),
        Setting: lambda value: value.item() if isinstance(value, np.generic) else value,
        dict[str, Record]: lambda records: [
            {"label": _text(label), **converter.unstructure(record)} for label, record in records.items()
        ],
    }
    for hint, hook in hooks.items():
        if isinstance(hint, type):
            converter.register_unstructure_hook(hint, hook)
        else:
            converter.register_unstructure_hook_func(partial(eq, hint), hook)
    for kind, changes in _RENAMED.items():
        converter.register_unstructure_hook(kind, make_dict_unstructure_fn(kind, converter, **changes))
    data = converter.unstructure(study)
    return data, {name: content for content, name in names.items()}


def _exactly(kind: Any) -> Callable[[Any], Any]:
    def checked(value: Any) -> Any:
        if not isinstance(value, kind):
            raise TypeError(f"{value!r:.40} is of the wrong type")
        return value

    return checked


def _text_from(value: Any) -> str:
    return from_data(value) if isinstance(value, dict) else str(_exactly(str)(value))


def _setting_from(value: Any) -> object:
    if isinstance(value, list):
        return [_text_from(each) for each in value]
    return _exactly(bool | int | float | str | None)(value)


def _table_from(data: dict[str, Any]) -> pd.DataFrame:
    table = pd.DataFrame(data["rows"], columns=data["columns"], dtype=object)
    return table.astype(dict.fromkeys(data["numbers"], float))


def _applied(hook: Callable[[Any], object], value: object, _: object) -> object:
    return hook(value)


def loaded(data: dict[str, Any], read: Callable[[str], bytes]) -> Study:
    """What `dumped` gave. `read` gives a file's bytes by its name. Each object goes through its class's own checks."""
    converter = cattrs.Converter(forbid_extra_keys=True, detailed_validation=False)

    def labelled(entries: list[dict[str, Any]]) -> dict[str, Record]:
        labels = [_text_from(entry.pop("label")) for entry in entries]
        return dict(zip(labels, converter.structure(entries, list[Record]), strict=True))

    hooks: dict[Any, Callable[[Any], object]] = {
        str: _text_from,
        bool: _exactly(bool),
        datetime: datetime.fromisoformat,
        pd.DataFrame: _table_from,
        File: lambda file: File(_text_from(file["name"]), read(file["file"]), file["chosen"], dict(file["headers"])),
        Profile: lambda name: profile_from_bytes(read(name)),
        Scenario: lambda name: read_scenario(File(name, read(name))),
        Coefficients: lambda name: read_coefficients(File(name, read(name))),
        Method: lambda table: from_variant(table, METHODS),
        Array: lambda name: np.frombuffer(read(name), _SAMPLE),
        Setting: _setting_from,
        dict[str, Record]: labelled,
    }
    for hint, hook in hooks.items():
        if isinstance(hint, type):
            converter.register_structure_hook(hint, partial(_applied, hook))
        else:
            converter.register_structure_hook_func(partial(eq, hint), partial(_applied, hook))
    for kind, changes in _RENAMED.items():
        converter.register_structure_hook(kind, make_dict_structure_fn(kind, converter, **changes))
    return converter.structure(data, Study)
