"""The visitor's things as JSON, with their arrays beside it as plain bytes. Unlike a pickle, it can run no code.

Each object is written once and named by its place in a list, so what was one object is one again when it is read.
"""

from collections.abc import Callable
from dataclasses import fields
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd

import gmcore as gm
from gmcore import attenuation, design, ground, scenario, site
from gmcore.io.released import completed
from gmcore.io.saved_text import as_data, from_data
from gmcore.io.sources import File
from gmcore.language import Message
from gmcore.site.calibration import Score
from gmcore.site.correction import Remainder
from gmcore.site.methods import METHODS
from pages.shell.shelf import Waiting
from pages.shell.visit import TableState

# These classes' names, and those of their fields, are part of the file's format. A new field needs a default.
_KINDS: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        *(gm.Record, gm.Station, gm.Event, gm.Point, gm.Fault, gm.io.Account, File, Waiting, TableState),
        *(ground.Boring, ground.Sample, site.Profile, site.Layer, site.Calibration, Score, Remainder),
        *(site.Linear, site.HardinDrnevich, site.Curves, site.Darendeli, *METHODS.values()),
        *(attenuation.Trace, attenuation.Earthquake, attenuation.Vs30Map),
        *(gm.emp.Coefficients, gm.egf.Source, gm.ratios.Known, design.Target, design.Criteria),
        *(scenario.Scenario, scenario.Design, scenario.DesignMotions, scenario.Recorded, scenario.LawEarthquake),
        *(scenario.PointEarthquake, scenario.FaultEarthquake, scenario.GreenEarthquake),
    )
}
_ARRAYS = ("<f8", "<f4", "<i8", "|b1")


class Packer:
    """`objects` and `parts` fill as values are packed. An object comes after all that it holds."""

    def __init__(self) -> None:
        self.objects: list[dict[str, Any]] = []
        self.parts: dict[str, bytes] = {}
        self._places: dict[int, tuple[int, object]] = {}  # the object is held, so that its id stays its own

    def pack(self, value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if isinstance(value, Message):
            return {"message": as_data(value)}
        if value is None or isinstance(value, str | int | float):
            return value
        if isinstance(value, list):
            return [self.pack(each) for each in value]
        if isinstance(value, tuple):
            return {"tuple": self.pack(list(value))}
        if isinstance(value, set):
            return {"set": sorted(value)}
        if isinstance(value, dict):
            return {"dict": [self.pack(list(item)) for item in value.items()]}
        if isinstance(value, datetime):
            return {"time": value.isoformat()}
        if isinstance(value, bytes):
            name = f"parts/{len(self.parts)}"
            self.parts[name] = value
            return {"bytes": name}
        if isinstance(value, np.ndarray):
            plain = value if value.dtype.str in _ARRAYS else value.astype("<f8")
            return {"array": [self.pack(plain.tobytes()), plain.dtype.str, list(plain.shape)]}
        if id(value) not in self._places:
            self.objects.append(self._described(value))
            self._places[id(value)] = len(self.objects) - 1, value
        return {"object": self._places[id(value)][0]}

    def _described(self, value: Any) -> dict[str, Any]:
        if isinstance(value, pd.DataFrame):
            columns = {name: self.pack(value[name].tolist()) for name in value}
            return {"kind": "Table", "fields": columns, "numbers": list(value.select_dtypes("number"))}
        kind = _KINDS[type(value).__name__]
        return {"kind": kind.__name__, "fields": {f.name: self.pack(getattr(value, f.name)) for f in fields(kind)}}


class Unpacker:
    """`read` gives a part's bytes by its name. Each object goes through its class's own checks."""

    def __init__(self, objects: list[dict[str, Any]], read: Callable[[str], bytes]) -> None:
        self._read = read
        self._objects: list[object] = []
        for described in objects:
            self._objects.append(self._built(described))

    def _built(self, described: dict[str, Any]) -> object:
        values = {name: self.unpack(value) for name, value in described["fields"].items()}
        if described["kind"] == "Table":
            return pd.DataFrame(values, dtype=object).astype(dict.fromkeys(described["numbers"], float))
        return _KINDS[described["kind"]](**completed(values))

    def unpack(self, value: Any) -> Any:
        match value:
            case list():
                return [self.unpack(each) for each in value]
            case {"message": data}:
                return from_data(data)
            case {"tuple": items}:
                return tuple(self.unpack(items))
            case {"set": items}:
                return set(items)
            case {"dict": items}:
                return dict(self.unpack(items))
            case {"time": text}:
                return datetime.fromisoformat(text)
            case {"bytes": name}:
                return self._read(name)
            case {"array": [part, kind, shape]} if kind in _ARRAYS:
                return np.frombuffer(self.unpack(part), kind).reshape(shape)
            case {"object": place}:
                return self._objects[place]
            case dict():
                raise ValueError(f"{value!r:.40} is of no known kind")
        return value
