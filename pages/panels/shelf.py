"""The visitor's records: uploaded on any page or computed on one, and on offer on all of them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import streamlit as st

import gmcore as gm
from gmcore.errors import MissingScaleError
from gmcore.io.reading import scan, with_sensor_depths
from gmcore.io.sources import File
from pages.shell.frame import as_text, current_page
from pages.shell.memory import Result, forget
from pages.widgets.tables import take_files

MAX_SAMPLES = 60_000_000
_MAX_RESULTS = 20_000
_MAX_WAITING_BYTES = 300_000_000
_FORMATS = "K-NET, KiK-net, JMA, PEER AT2, ESM, CSMIP V2, SMC, miniSEED, SAC, CSV or xlsx columns; zip, tar, gz."


@dataclass
class Shelf:
    """`kept` stays until it is cleared; `offers` holds each page's latest result; `waiting` lacks a unit."""

    kept: dict[str, gm.Record] = field(default_factory=dict)
    offers: dict[str, dict[str, gm.Record]] = field(default_factory=dict)
    waiting: list[tuple[File, str]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    results: dict[object, Any] = field(default_factory=dict)
    events: list[gm.Event] = field(default_factory=list)
    stations: list[gm.Station] = field(default_factory=list)
    uploads: int = 0

    def keep(self, record: gm.Record, label: str | None = None) -> str:
        """Put a record on the shelf, once, and give its label."""
        label = first = label or record.label
        copies = 1
        while label in self.kept:
            if np.array_equal(self.kept[label].acc, record.acc):
                return label
            copies += 1
            label = f"{first} ({copies})"
        if record.acc.size + sum(kept.acc.size for kept in self.kept.values()) > MAX_SAMPLES:
            raise gm.InputError(
                f"{first} was not loaded: a visit holds at most {MAX_SAMPLES:,} samples. "
                "Clear the records, or use the gmcore command for large sets."
            )
        self.kept[label] = record
        return label

    def load(self, files: Sequence[File], unit: str | None = None, dt: float | None = None) -> list[str]:
        """Keep the files' records and give their labels. A bad file is noted, and the rest go on."""
        labels: list[str] = []
        self.faults = []
        try:
            for outcome in scan(files, unit, dt):
                room = sum(len(file.read()) for file, _ in self.waiting) < _MAX_WAITING_BYTES
                if isinstance(outcome.error, MissingScaleError) and room:
                    self.waiting.append((outcome.file, str(outcome.error)))
                elif outcome.error and not outcome.is_companion:
                    self.faults.append(str(outcome.error))
                labels += [self.keep(record) for record in outcome.records]
        except gm.InputError as error:
            self.faults.append(str(error))
        if not (labels or self.faults or self.waiting):
            self.faults = [f"{file.name}: it holds no record." for file in files]
        self.complete()
        return labels

    def complete(self) -> None:
        """Fill in what the kept records' own files do not say."""
        records = gm.io.annotate(with_sensor_depths(list(self.kept.values())), self.events, self.stations)
        self.kept = dict(zip(self.kept, records, strict=True))


def shelf() -> Shelf:
    visitor: Shelf = st.session_state.setdefault("_shelf", Shelf())
    return visitor


def offer(records: Mapping[str, gm.Record]) -> None:
    """Put this page's results, by their roles, on offer to the other pages."""
    page = current_page().name
    shelf().offers[page] = {f"{page} page: {role}": record for role, record in records.items()}


def on_offer() -> dict[str, gm.Record]:
    """The kept records, then the other pages' results."""
    others = [records for page, records in shelf().offers.items() if page != current_page().name]
    return shelf().kept | {label: record for records in others for label, record in records.items()}


def uploader(select: str | None = None) -> None:
    """Take in files. The picker whose key is `select` then moves to the first new horizontal record, from
    the surface if there is one.
    """
    visitor = shelf()
    key = f"upload-{visitor.uploads}"

    def take(files: Sequence[File], unit: str | None = None, dt: float | None = None) -> None:
        new = {label: visitor.kept[label] for label in visitor.load(files, unit, dt)}
        if new and select:
            st.session_state[select] = min(new, key=lambda k: (new[k].component == "UD", bool(new[k].within)))

    def uploaded() -> None:
        visitor.uploads += 1  # a new key empties the box, and Streamlit lets go of the files
        take([File(file.name, file.getvalue()) for file in st.session_state[key]])

    def answered() -> None:
        files, visitor.waiting = [file for file, _ in visitor.waiting], []
        take(files, st.session_state["upload-unit"], st.session_state["upload-dt"])

    st.file_uploader("Add records", accept_multiple_files=True, key=key, on_change=uploaded, help=_FORMATS)
    for fault in visitor.faults[:5]:
        st.error(as_text(fault))
    if len(visitor.faults) > 5:
        with st.expander(f"{len(visitor.faults) - 5} more files were refused"):
            st.text("\n".join(visitor.faults[5:200]))
    if visitor.waiting:
        more = f" The same goes for {len(visitor.waiting) - 1} more." if len(visitor.waiting) > 1 else ""
        with st.form("upload-scale"):
            st.warning(as_text(visitor.waiting[0][1] + more))
            st.selectbox("Unit", ["gal", "g", "m/s2"], None, key="upload-unit")
            st.number_input("Time step (s), if the file has none", 1e-5, 1.0, None, format="%g", key="upload-dt")
            with st.container(horizontal=True):
                st.form_submit_button("Read", on_click=answered, type="primary")
                st.form_submit_button("Leave out", on_click=visitor.waiting.clear)


def pick_several(label: str, key: str) -> list[gm.Record]:
    records = on_offer()
    return [records[name] for name in st.multiselect(label, list(records), key=key, persist_state="session")]


def catalogue_uploaders() -> None:
    """Tables that supply the earthquakes and stations that files lack, for these records and for later ones."""
    visitor = shelf()

    def take_events(file: File) -> None:
        visitor.events = gm.io.read_events(file)
        visitor.complete()

    def take_stations(file: File) -> None:
        visitor.stations = gm.io.read_stations(file)
        visitor.complete()

    with st.expander("Supply earthquakes or stations"):
        take_files(
            "Earthquakes",
            "events",
            take_events,
            "Time (UTC) or Time (JST), Latitude, Longitude, Depth (km), Magnitude.",
        )
        take_files(
            "Stations", "stations", take_stations, "Station, Latitude, Longitude, and optionally Sensor depth (m)."
        )
        st.caption(f"Earthquakes loaded: {len(visitor.events)}. Stations: {len(visitor.stations)}.")


def pick(label: str, key: str, placeholder: str = "None", help: str | None = None) -> gm.Record | None:
    """The one record picker."""
    records = on_offer()
    chosen = st.selectbox(
        label, list(records), None, key=key, placeholder=placeholder, help=help, persist_state="session"
    )
    record = records.get(chosen or "")
    if record and (chosen not in shelf().kept or len(record.label) > 24):  # the box cuts a long name short
        st.caption(as_text(record.label))
    return record


def measured(function: Callable[..., Result], records: Sequence[gm.Record], *settings: object) -> Result:
    """`function` of some kept records, computed once: for small results about each of very many sensors."""
    results, key = shelf().results, (function.__name__, *records, *settings)
    if key not in results:
        if len(results) > _MAX_RESULTS:
            results.clear()
        results[key] = function(records, *settings)
    result: Result = results[key]
    return result


def keep_button(label: str, record: gm.Record, role: str) -> None:
    """A button that puts a result among the visitor's records, where later changes leave it alone."""

    def keep() -> None:
        try:
            st.toast(as_text(f"Kept as {shelf().keep(record, f'{record.label}, {role}')}"))
        except gm.InputError as error:
            shelf().faults = [str(error)]

    st.button(label, on_click=keep)


def clear_button() -> None:
    count = len(shelf().kept)
    if count:
        fresh = Shelf(offers=shelf().offers, uploads=shelf().uploads)

        def clear() -> None:
            st.session_state["_shelf"] = fresh
            forget()

        st.button(f"Clear the records ({count})", on_click=clear)
