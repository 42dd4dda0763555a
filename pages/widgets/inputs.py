"""Inputs that live in the page's address, so that a link reopens the case."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, TypeVar

import streamlit as st
from streamlit.errors import StreamlitAPIException

import gmcore as gm
from pages.shell.frame import notice
from pages.shell.visit import visit

Number = TypeVar("Number", int, float)


def _kept(key: str, help: str | None, linked: bool = True) -> dict[str, Any]:
    """Inputs that depend on an upload are not `linked`: a link could not bring the upload with it."""
    new = visit().newly_set.pop(key, None)
    if linked and isinstance(new, str | int | float):
        with suppress(StreamlitAPIException):  # Streamlit updates the address only for inputs that it already knows
            st.query_params[key] = str(new).lower() if isinstance(new, bool) else str(new)
    return {"key": key, "help": help, "persist_state": "session", "bind": "query-params" if linked else None}


def _vetted(label: str, key: str, low: float, high: float) -> bool:
    """Whether a number may be taken from the address. Streamlit drops a bad one in silence, or fails on it."""
    if key in st.session_state:
        value = st.session_state[key]
        if value is not None and not low <= value <= high:  # set from a file or a click
            st.session_state[key] = nearest = min(max(value, low), high)
            notice(f"{label} was given as {value:g}, but this page takes {low:g} to {high:g}. It is now {nearest:g}.")
        return True
    given = st.query_params.get(key)
    with suppress(ValueError):
        if not given or low <= float(given) <= high:
            return True
    notice(f"The address gives {given!r:.30} for {label}, which must be from {low:g} to {high:g}. It was not used.")
    del st.query_params[key]
    return False


def number(
    label: str,
    key: str,
    value: Number,
    low: Number,
    high: Number,
    step: Number,
    help: str | None = None,
    linked: bool = True,
) -> Number:
    linked = _vetted(label, key, low, high) and linked
    shape = "%g" if isinstance(value, float) else None
    typed: Number = st.number_input(label, low, high, value, step, shape, **_kept(key, help, linked))
    return typed


def optional(
    label: str, key: str, low: float, high: float, step: float, placeholder: str, help: str | None = None
) -> float | None:
    """A number that may be left empty."""
    kept = _kept(key, help, _vetted(label, key, low, high))
    return st.number_input(label, low, high, None, step, "%g", placeholder=placeholder, **kept)


def optional_for(record: gm.Record, label: str, key: str, high: float, placeholder: str) -> float | None:
    """A number that belongs to one record, and may be left empty."""
    return st.number_input(
        label, 0.0, high, None, format="%g", placeholder=placeholder, **_kept(f"{key}-{record.label}", None, False)
    )


def window(key: str) -> tuple[float, float] | None:
    """A stretch of time in s, or None for the whole record."""
    left, right = st.columns(2)
    with left:
        begin = optional("From (s)", f"{key}_begin", 0.0, 1e4, 1.0, "start")
    with right:
        end = optional("To (s)", f"{key}_end", 0.0, 1e4, 1.0, "end")
    return None if begin is None and end is None else (begin or 0.0, 1e6 if end is None else end)


def choice(
    label: str,
    key: str,
    options: Sequence[str],
    help: str | None = None,
    linked: bool = True,
    tables: Sequence[str] = (),
) -> str:
    """One of a list; the first by default. `tables` are the options that stand for a table of the visitor's."""
    if key not in st.session_state and (given := st.query_params.get(key)) in tables:
        notice(f"A link or a reload does not bring tables with it: '{given}' is an example until you edit or load it.")
    return str(st.selectbox(label, options, **_kept(key, help, linked)))


def choice_in_every_link(label: str, key: str, options: Sequence[str], released: str, help: str | None = None) -> str:
    """One of a list that has a new first option. It is always written into the address, so that an address which has
    other settings but not this one is an old link, and means the option that was first when it was `released`.
    """
    if value(key) not in options:
        given = st.query_params.get(key)
        set_values(**{key: given if given in options else released if st.query_params else options[0]})
    # Back may return to the bare address, which empties the box.
    return st.selectbox(label, options, None, placeholder=options[0], required=True, **_kept(key, help)) or options[0]


def switch(label: str, key: str, options: Sequence[str], help: str | None = None) -> str:
    """One of a few, all in view; the first by default."""
    return str(
        st.segmented_control(label, options, default=options[0], required=True, **_kept(key, help)) or options[0]
    )


def several(label: str, key: str, options: Sequence[str], usual: Sequence[str], help: str | None = None) -> list[str]:
    return st.multiselect(label, options, usual, **_kept(key, help))


def text(label: str, key: str, usual: str) -> str:
    return st.text_input(label, usual, 200, **_kept(key, None)).strip() or usual


def toggle(label: str, key: str, value: bool = False, help: str | None = None) -> bool:
    return st.toggle(label, value, **_kept(key, help))


def set_values(**values: object) -> None:
    """Set inputs by key. For use as a callback, which runs before they are drawn."""
    st.session_state.update(values)
    visit().newly_set.update(values)


def site(key: str, usual: gm.Point) -> gm.Point:
    """A place, by the keys `key`_lat and `key`_lon; `usual` until one is given."""
    left, right = st.columns(2)
    with left:
        lat = optional("Site (°N)", f"{key}_lat", -90.0, 90.0, 0.01, f"{usual.lat:g}")
    with right:
        lon = optional("Site (°E)", f"{key}_lon", -180.0, 180.0, 0.01, f"{usual.lon:g}")
    return gm.Point(usual.lat if lat is None else lat, usual.lon if lon is None else lon)


def damping() -> float:
    """The oscillator's damping, typed in per cent, as a fraction."""
    return number("Damping (%)", "damping", 5.0, 0.0, 50.0, 1.0, "Of the response spectra's oscillator.") / 100


def value(key: str, usual: Any = None) -> Any:
    """An input's present value, for use before it is drawn or in a callback."""
    return st.session_state.get(key, usual)


def has_changed(group: str, owner: str) -> bool:
    """Whether a group of inputs now describes another record than when this was last asked."""
    before, visit().owners[group] = visit().owners.get(group), owner
    return before != owner


def belong_to(group: str, owner: str | None, keys: Sequence[str]) -> None:
    """Tie optional inputs, yet to be drawn, to the record that they describe.

    When another record is picked, what was typed for the last one is put aside, and comes back with it. What was
    given before any record was picked, as by a link, goes to the first.
    """
    before = visit().owners.get(group)
    if owner is None or not has_changed(group, owner) or before is None:
        return
    visit().put_aside[group, before] = {key: value(key) for key in keys}
    set_values(**visit().put_aside.pop((group, owner), dict.fromkeys(keys)))
