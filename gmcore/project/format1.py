"""Format 1 of a project, which names the classes and the fields that the dashboard then had, and its migration.

Each object is written once, and named by its place in a list.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from gmcore import attenuation, design, egf, emp, ground, ratios, scenario, site
from gmcore.fault import Fault
from gmcore.geo import Point
from gmcore.ground.files import free_name
from gmcore.io.account import Account
from gmcore.io.released import completed
from gmcore.io.saved_text import from_data
from gmcore.io.sources import File
from gmcore.project.cases import borings, strata
from gmcore.project.shelf import Shelf, Waiting
from gmcore.project.study import LawFault, Study
from gmcore.project.tables import Table
from gmcore.record import Event, Record, Station
from gmcore.site.calibration import Score
from gmcore.site.correction import Remainder
from gmcore.site.lists import METHODS

# A class that is renamed must keep its entry here, and a new field needs a default.
_KINDS: dict[str, Any] = {"TableState": SimpleNamespace} | {
    kind.__name__: kind
    for kind in (
        *(Record, Station, Event, Point, Fault, Account, File, Waiting),
        *(ground.Boring, ground.Sample, site.Profile, site.Layer, site.Calibration, Score, Remainder),
        *(site.Linear, site.HardinDrnevich, site.Curves, site.Darendeli, *METHODS.values()),
        *(attenuation.Trace, attenuation.Earthquake, attenuation.Vs30Map),
        *(emp.Coefficients, egf.Source, ratios.Known, design.Target, design.Criteria),
        *(scenario.Scenario, scenario.Design, scenario.DesignMotions, scenario.Recorded, scenario.LawEarthquake),
        *(scenario.PointEarthquake, scenario.FaultEarthquake, scenario.GreenEarthquake),
    )
}
# Settings that had a record's label in their keys, with the group that each is now in.
_OF_A_RECORD = {"begin": "processing", "end": "processing", "cut": "cut", "td": "separation"}
_ARRAYS = ("<f8", "<f4", "<i8", "|b1")


class _Unpacker:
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


def study_of(index: dict[str, Any], read: Callable[[str], bytes]) -> Study:
    """The study in a file's project.json. Its settings keep their keys and their values."""
    unpacker = _Unpacker(index["objects"], read)
    old = SimpleNamespace(**{name: unpacker.unpack(value) for name, value in index["visit"].items()})
    shelf = Shelf(
        old.records, old.offers, old.unticked, old.twins, {}, old.waiting, old.accounts, old.events, old.stations
    )
    shelf.made_from = {
        label: label.removesuffix(", processed") for label in old.records if label.endswith(", processed")
    }
    study = Study(
        settings=old.settings,
        owners=old.owners,
        long_runs=old.to_run_again,
        shelf=shelf,
        borings=old.borings,
        traces=tuple(old.fault_bends.values()),
        segments=old.map_segments,
        law_fault=old.law_faults and LawFault(*old.law_faults),
        station_softness=old.station_softness,
        station_table=old.station_table,
        vs30_map=old.vs30_map,
        amplification=old.known_amplification,
        target=old.own_target,
        design_spectrum=old.design_spectrum,
        design_motions=old.design_motions,
        opened_scenario=old.opened_scenario,
        calibrations={code: replace(fit, stations=fit.stations or (code,)) for code, fit in old.calibrations.items()},
        coefficients=old.coefficients,
        synthesis=old.egf_synthesis,
        pinned=old.pinned,
    )
    for (group, owner), values in old.put_aside.items():
        study.put_aside.setdefault(group, {})[owner] = values
    for key, value in old.settings.items():
        name, _, label = key.partition("-")
        if name in _OF_A_RECORD and label and value is not None:
            study.put_aside.setdefault(_OF_A_RECORD[name], {}).setdefault(label, {})[name] = value
    for key, state in old.tables.items():
        _take_table(study, key, state)
    study.settings[strata.LAYERS.key] = strata.BY_ROW  # the only layers that it knew
    return study


def _take_table(study: Study, key: str, state: SimpleNamespace) -> None:
    """What a table was loaded from stood in the table, and now stands beside it."""
    untyped = getattr(state, "untyped", None) or _as_loaded(state.current, state.loaded)
    cautions = (state.original or ()) if key == "segments" else ()
    table = Table(state.loaded, state.current, tuple(map(frozenset, untyped)), state.is_example, cautions)
    is_own = state.version > 1 or table.is_edited
    if key == "profile":
        study.profile = state.original
    if key == "boring" and (boring := state.original):
        if study.borings.get(boring.name, boring) != boring:  # that of a scenario's file, which has another's name
            boring = replace(boring, name=free_name(boring.name, study.borings, Counter()))
        study.borings[boring.name] = boring
        study.settings[borings.IN_USE] = study.owners[borings.IN_USE] = boring.name
        key, is_own = borings.table_key(boring.name), table.is_edited
    if is_own:
        study.tables[key] = table


def _as_loaded(table: pd.DataFrame, loaded: pd.DataFrame) -> list[set[str]]:
    """The format did not keep which cells were typed."""
    same = table.select_dtypes("number").eq(loaded.select_dtypes("number").reindex(table.index))
    return [set(same.columns[row]) for row in same.to_numpy()]
