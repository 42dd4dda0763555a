"""The inputs of an empirical Green's function: its source, and a setup from the visitor's records."""

from collections.abc import Callable
from dataclasses import astuple

import streamlit as st

import gmcore as gm
from gmcore.egf import Setup, Source
from gmcore.egf.fitting import BOUNDS, LABELS
from gmcore.signal.sensors import by_sensor
from pages.widgets import inputs, shelf
from pages.widgets.memory import remember

_HELP = {
    "rise_time": "The rise time.",
    "kappa": "The filter's level at high frequencies.",
    "vs": "Of shear waves.",
    "vr": "Of the rupture.",
}


def source(prefix: str, usual: Source) -> Source:
    values = []
    for column, name, value in zip([*st.columns(2), *st.columns(2)], LABELS, astuple(usual), strict=True):
        with column:
            values.append(inputs.number(LABELS[name], f"{prefix}_{name}", value, *BOUNDS[name], 0.1, _HELP[name]))
    return Source(*values)


def horizontals(record: gm.Record) -> list[gm.Record]:
    """The record, then the other horizontal of its sensor if the visitor has it."""
    sensor = next((group for group in by_sensor(shelf.on_offer().values()) if record in group), [])
    return [record, *[other for other in sensor if other is not record and other.azimuth is not None][:1]]


def _cell(label: str, key: str, known: float | None, low: float, high: float) -> float | None:
    """A number that a header may give; typing one overrides that."""
    typed = inputs.optional(label, f"egf_{key}", low, high, 0.1, "needed" if known is None else f"{known:.6g}")
    return known if typed is None else typed


def _earthquake(name: str, event: gm.Event | None) -> list[float | None]:
    event = event or gm.Event()
    cells = (
        ("°N", "lat", -90.0, 90.0),
        ("°E", "lon", -180.0, 180.0),
        ("depth (km)", "depth", 0.0, 700.0),
        ("Mw", "magnitude", 0.1, 9.5),
    )
    values = []
    for column, (label, key, low, high) in zip(st.columns(4), cells, strict=True):
        with column:
            values.append(_cell(f"{name}, {label}", f"{name.lower()}_{key}", getattr(event, key), low, high))
    return values


def geometry(small: list[gm.Record], large: gm.Record | None) -> Callable[[], Setup]:
    """Draw the inputs, filled in from the headers, and give the function that makes the setup from them."""
    lesser, greater = _earthquake("Small", small[0].event), _earthquake("Large", large.event if large else None)
    station, size = small[0].station or gm.Station(""), gm.Fault.suggested_size(greater[3] or 6)
    rows = (
        (
            ("Site, °N", "lat", station.lat, -90.0, 90.0),
            ("Site, °E", "lon", station.lon, -180.0, 180.0),
            ("Strike (°)", "strike", None, 0.0, 360.0),
            ("Dip (°)", "dip", None, 0.0, 90.0),
        ),
        (
            ("Length (km)", "length", round(size[0], 1), 0.1, 1000.0),
            ("Width (km)", "width", round(size[1], 1), 0.1, 400.0),
            ("Start, % along", "along", 50, 0.0, 100.0),
            ("Start, % down", "down", 50, 0.0, 100.0),
        ),
        (("Stress-drop ratio C", "stress", 1, 0.05, 20.0), ("Jitter (0 to 1)", "jitter", 0, 0.0, 1.0)),
    )
    values = [*lesser, *greater]
    for row in rows:
        for column, cell in zip(st.columns(4), row, strict=False):
            with column:
                values.append(_cell(*cell))
    st.caption("Grey values come from the headers, or are usual ones. A header's magnitude is taken as Mw.")

    def setup() -> Setup:
        if None in values:
            raise gm.InputError("Fill in the values marked as needed, under Earthquakes and fault.")
        v = [float(value or 0) for value in values]
        fault = gm.Fault.around(gm.Point(*v[4:7]), v[10], v[11], v[12], v[13], (v[14] / 100, v[15] / 100))
        ratio = gm.seismic_moment(v[7]) / gm.seismic_moment(v[3])
        return remember(
            Setup, tuple(small), gm.Point(*v[:3]), fault, gm.Point(*v[8:10]), ratio, stress_ratio=v[16], jitter=v[17]
        )

    return setup


def fit_options() -> dict[str, object]:
    """What a fit to real records may need, as arguments of `gm.egf.fit`."""
    misfit = inputs.switch(
        "Misfit", "misfit", ["Amplitude", "Waveform"], "Real waveforms match only at low frequencies."
    )
    names = {label.split()[0]: name for name, label in LABELS.items()}
    free = inputs.several("Free", "free", [*names, "Scale", "Shift"], ["τ", "κ", "Scale", "Shift"])
    left, right = st.columns(2)
    with left:
        low, begin = (
            inputs.number("From (Hz)", "egf_low", 0.3, 0.0, 50.0, 0.1),
            inputs.optional("From (s)", "egf_begin", 0.0, 1e4, 1.0, "start"),
        )
    with right:
        high, end = (
            inputs.number("To (Hz)", "egf_high", 10.0, 0.2, 100.0, 1.0),
            inputs.optional("To (s)", "egf_end", 0.0, 1e4, 1.0, "end"),
        )
    return {
        "misfit": misfit.lower(),
        "free": tuple(names[label] for label in free if label in names),
        "scale": "Scale" in free,
        "shift": "Shift" in free,
        "band": (low, high),
        "window": None if begin is None and end is None else (begin or 0.0, 1e6 if end is None else end),
    }
