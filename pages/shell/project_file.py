"""A project's file: all that a visit holds, as a zip of project.json and the arrays that it names."""

import json
import zipfile
import zlib
from dataclasses import replace
from io import BytesIO
from typing import Any

import pandas as pd

import gmcore as gm
from gmcore.errors import located, reopening
from gmcore.io.output import check_format, zipped
from gmcore.io.sources import File
from pages.shell.packing import Packer, Unpacker
from pages.shell.shelf import Shelf
from pages.shell.visit import Visit

FORMAT = 2  # version 1 has messages as plain text, and lacks a record's place and what was typed into a table
_INDEX = "project.json"
_MAX_BYTES = 1_500_000_000  # unpacked
_OF_THE_VISIT = (
    *("tables", "owners", "put_aside", "borings", "calibrations", "station_softness", "fault_bends", "law_faults"),
    *("map_segments", "vs30_map", "station_table", "coefficients", "egf_synthesis", "known_amplification"),
    *("own_target", "design_motions", "design_spectrum", "opened_scenario"),
)
_OF_THE_SHELF = ("offers", "unticked", "waiting", "events", "stations")
_DAMAGE = (LookupError, TypeError, ValueError, AttributeError, RuntimeError, EOFError, zipfile.BadZipFile, zlib.error)


def project_bytes(state: Visit) -> bytes:
    """Quick results are left out, since the same inputs give them again. Of long ones, only the names are kept."""
    content: dict[str, Any] = {name: getattr(state, name) for name in _OF_THE_VISIT}
    content |= {name: getattr(state.shelf, name) for name in _OF_THE_SHELF}
    content |= {
        "tables": {key: replace(table, read_from=None, result=None) for key, table in state.tables.items()},
        "settings": state.settings | state.newly_set,
        "records": state.shelf.kept,
        "twins": state.shelf.twins,
        "accounts": [replace(account, _question=None) for account in state.shelf.accounts],
        "pinned": state.pinned_run and state.pinned_run.scenario,
        "to_run_again": (state.to_run_again | set(state.long_results)) - {gm.site.calibrate.__qualname__},
    }
    packer = Packer()
    packed = {name: packer.pack(value) for name, value in content.items()}
    index = {"gmcore": "project", "format": FORMAT, "visit": packed, "objects": packer.objects}
    return zipped({_INDEX: json.dumps(index).encode(), **packer.parts})


def read_project(file: File) -> Visit:
    """The visit that a file holds, whole, or a refusal."""
    with located(file.name):
        try:
            with reopening():
                content = _content(file.read())
            return _visit_of(content)
        except gm.InputError:
            raise
        except _DAMAGE as error:
            raise gm.InputError("the project is damaged ({error!s:.80}). Nothing was opened.", error=error) from None


def _content(data: bytes) -> dict[str, Any]:
    if not zipfile.is_zipfile(BytesIO(data)) or _INDEX not in zipfile.ZipFile(BytesIO(data)).namelist():
        raise gm.InputError("it is no project's file, or is cut short. A scenario's file opens on the Scenario page.")
    archive, unread = zipfile.ZipFile(BytesIO(data)), _MAX_BYTES

    def read(name: str) -> bytes:
        nonlocal unread
        unread -= archive.getinfo(name).file_size
        if unread < 0:
            raise gm.InputError("it unpacks to more than {max_bytes:,} MB.", max_bytes=_MAX_BYTES // 10**6)
        return archive.read(name)

    index = json.loads(read(_INDEX))
    check_format(index.get("format"), FORMAT)
    unpacker = Unpacker(index["objects"], read)
    return {name: unpacker.unpack(value) for name, value in index["visit"].items()}


def _visit_of(content: dict[str, Any]) -> Visit:
    shelf = Shelf(**{name: content[name] for name in _OF_THE_SHELF}, accounts=content["accounts"])
    for label, record in content["records"].items():
        shelf.keep(record, label)
    shelf.twins = content["twins"]
    state = Visit(**{name: content[name] for name in _OF_THE_VISIT}, shelf=shelf)
    for code, fit in state.calibrations.items():  # an earlier release kept the station only as the key
        state.calibrations[code] = replace(fit, stations=fit.stations or (code,))
    for table in state.tables.values():
        if not table.untyped:  # version 1 did not keep what was typed
            table.untyped, table.untyped_as_shown = (
                _as_loaded(each, table.loaded) for each in (table.current, table.shown)
            )
    state.newly_set, state.to_run_again = dict(content["settings"]), set(content["to_run_again"])
    state.pinned_run = content["pinned"] and gm.scenario.run(content["pinned"])
    state.saved_work = state.work
    return state


def _as_loaded(table: pd.DataFrame, loaded: pd.DataFrame) -> list[set[str]]:
    same = table.select_dtypes("number").eq(loaded.select_dtypes("number").reindex(table.index))
    return [set(same.columns[row]) for row in same.to_numpy()]
