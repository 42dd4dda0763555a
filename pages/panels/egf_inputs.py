"""The inputs of an empirical Green's function: its source, and a setup from the visitor's records."""

from collections.abc import Callable

import streamlit as st

import gmcore as gm
from gmcore.egf import Setup
from gmcore.egf.unknowns import SYMBOLS
from gmcore.language import message
from gmcore.project.cases import records
from gmcore.signal.sensors import by_sensor
from pages.shell import ui
from pages.shell.memory import remember
from pages.shell.visit import reader
from pages.widgets import inputs


def horizontals(record: gm.Record) -> list[gm.Record]:
    """The record, then the other horizontal of its sensor if the visitor has it."""
    sensor = next((group for group in by_sensor(records.on_offer(reader()).values()) if record in group), [])
    return [record, *[other for other in sensor if other is not record and other.azimuth is not None][:1]]


Cell = tuple[str, str, float | None, float, float]  # label, key, the header's or usual value, and the bounds


def _row(*cells: Cell) -> dict[str, float | None]:
    """Numbers that a header may give; typing one overrides that."""
    values = {}
    for column, (label, key, known, low, high) in zip(st.columns(4), cells, strict=False):
        with column:
            typed = inputs.optional(
                label, f"egf_{key}", low, high, 0.1, message("needed") if known is None else f"{known:.6g}"
            )
        values[key] = known if typed is None else typed
    return values


def _earthquake(name: str, event: gm.Event | None) -> dict[str, float | None]:
    event, key = event or gm.Event(), name.lower()
    return _row(
        (message("{name}, °N", name=name), f"{key}_lat", event.lat, -90.0, 90.0),
        (message("{name}, °E", name=name), f"{key}_lon", event.lon, -180.0, 180.0),
        (message("{name}, depth (km)", name=name), f"{key}_depth", event.depth, 0.0, 700.0),
        (message("{name}, Mw", name=name), f"{key}_magnitude", event.magnitude, 0.1, 9.5),
    )


def _tie_to_records(small: gm.Record, large: gm.Record | None) -> None:
    """What was typed of one earthquake or station must not pass to the next that is picked."""
    origin = ("lat", "lon", "depth", "magnitude")
    fault = ("strike", "dip", "length", "width", "along", "down")
    reader().belong_to("egf small", small.sensor, [f"egf_small_{name}" for name in origin])
    reader().belong_to("egf site", small.station.code if small.station else None, ["egf_lat", "egf_lon"])
    keys = [f"egf_large_{name}" for name in origin] + [f"egf_{name}" for name in fault]
    reader().belong_to("egf large", large.sensor if large else None, keys)


def geometry(small: list[gm.Record], large: gm.Record | None) -> Callable[[], Setup]:
    """Draw the inputs, filled in from the headers, and give the function that makes the setup from them."""
    _tie_to_records(small[0], large)
    values = _earthquake(message("Small"), small[0].event) | _earthquake(
        message("Large"), large.event if large else None
    )
    station, size = small[0].station or gm.Station(""), gm.Fault.suggested_size(values["large_magnitude"] or 6)
    values |= _row(
        (message("Site, °N"), "lat", station.lat, -90.0, 90.0),
        (message("Site, °E"), "lon", station.lon, -180.0, 180.0),
        (message("Strike (°)"), "strike", None, 0.0, 360.0),
        (message("Dip (°)"), "dip", None, 0.0, 90.0),
    )
    values |= _row(
        (message("Length (km)"), "length", round(size[0], 1), 0.1, 1000.0),
        (message("Width (km)"), "width", round(size[1], 1), 0.1, 400.0),
        (message("Start, % along"), "along", 50, 0.0, 100.0),
        (message("Start, % down"), "down", 50, 0.0, 100.0),
    )
    values |= _row(
        (message("Stress-drop ratio C"), "stress", 1, 0.05, 20.0), (message("Jitter (0 to 1)"), "jitter", 0, 0.0, 1.0)
    )
    ui.caption(message("Grey values come from the headers, or are usual ones. A header's magnitude is taken as Mw."))

    def setup() -> Setup:
        if None in values.values():
            raise gm.InputError("Fill in the values marked as needed, under Earthquakes and fault.")
        v = {key: float(value or 0) for key, value in values.items()}
        lesser, greater = (gm.Point(v[f"{n}_lat"], v[f"{n}_lon"], v[f"{n}_depth"]) for n in ("small", "large"))
        shares = v["along"] / 100, v["down"] / 100
        fault = gm.Fault.around(greater, v["strike"], v["dip"], v["length"], v["width"], shares)
        ratio = gm.seismic_moment(v["large_magnitude"]) / gm.seismic_moment(v["small_magnitude"])
        site = gm.Point(v["lat"], v["lon"])
        return remember(Setup, tuple(small), lesser, fault, site, ratio, stress_ratio=v["stress"], jitter=v["jitter"])

    return setup


def fit_options(large: gm.Record | None) -> dict[str, object]:
    """What a fit to real records may need, as arguments of `gm.egf.fit`."""
    misfit = inputs.switch(
        message("Misfit"),
        "misfit",
        [message("Amplitude"), message("Waveform")],
        message("Real waveforms match only at low frequencies."),
    )
    names = {symbol: name for name, symbol in SYMBOLS.items()}
    free = inputs.several(
        message("Free"),
        "free",
        [*names, message("Scale"), message("Shift")],
        ["τ", "κ", message("Scale"), message("Shift")],
    )
    left, right = st.columns(2)
    with left:
        low = inputs.number(message("From (Hz)"), "egf_low", 0.3, 0.0, 50.0, 0.1)
    with right:
        high = inputs.number(message("To (Hz)"), "egf_high", 10.0, 0.2, 100.0, 1.0)
    reader().belong_to("egf window", large.sensor if large else None, ["egf_begin", "egf_end"])
    return {
        "misfit": misfit.lower(),
        "free": tuple(names[label] for label in free if label in names),
        "scale": "Scale" in free,
        "shift": "Shift" in free,
        "band": (low, high),
        "window": inputs.window("egf"),
    }
