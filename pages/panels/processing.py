"""Inputs that trim, filter and correct a record, and that part its body and surface waves."""

from dataclasses import dataclass

import streamlit as st

import gmcore as gm
from gmcore.language import message
from gmcore.plots import records
from gmcore.signal.scalars import energy_window
from pages.shell import ui
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.results import show

_USUAL_FD = 0.5
_BASELINES = {
    message("As read"): None,
    message("Remove the mean"): "mean",
    message("Remove a straight line"): "linear",
    message("End at rest"): "rest",
}


@dataclass(frozen=True)
class Steps:
    begin: float | None
    end: float | None
    low: float | None
    high: float | None
    baseline: str | None


def steps(record: gm.Record) -> Steps:
    ui.subheader(message("Process the opened record"))
    left, right = st.columns(2)
    with left:
        begin = inputs.optional_for(record, message("From (s)"), "begin", 1e6, message("start"))
        low = inputs.optional(message("Low cut (Hz)"), "low", 0.0, 100.0, 0.05, message("none"))
    with right:
        end = inputs.optional_for(record, message("To (s)"), "end", 1e6, message("end"))
        high = inputs.optional(message("High cut (Hz)"), "high", 0.0, 1000.0, 1.0, message("none"))
    baseline = inputs.choice(
        message("Baseline"), "baseline", list(_BASELINES), message("Corrected last, after trimming and filtering.")
    )
    return Steps(begin, end, low, high, _BASELINES[baseline])


def apply(record: gm.Record, steps: Steps) -> gm.Record:
    if steps.begin or steps.end is not None:
        record = gm.signal.trim(record, steps.begin or 0, steps.end)
    if steps.low or steps.high:
        record = gm.signal.bandpass(record, steps.low or None, steps.high or None)
    return gm.signal.correct_baseline(record, steps.baseline) if steps.baseline else record


def _cut(record: gm.Record) -> tuple[str, float]:
    """The key of a record's td, and its value until one is given: halfway through the energy."""
    return f"td-{record.label}", round(energy_window(record, 0.5, 0.5)[0], 1)


def parts(record: gm.Record) -> gm.signal.Separation:
    """The record's two waves, at the fd and td last given."""
    frequency, time = inputs.value("fd", _USUAL_FD), inputs.value(*_cut(record))
    return remember(gm.signal.separate_surface_waves, record, frequency, time)


def separation(record: gm.Record) -> gm.signal.Separation:
    """As `parts`, with fd and td to be typed in or clicked on the evolutionary spectrum."""
    time_key, usual = _cut(record)
    left, right, _ = st.columns([1, 1, 3])
    with left:
        inputs.number(
            "fd (Hz)",
            "fd",
            _USUAL_FD,
            0.16,
            10.0,
            0.05,
            message("Below it, late arrivals show dispersion."),
            linked=False,
        )
    with right:
        inputs.number("td (s)", time_key, usual, 0.0, 1e6, 1.0, message("When the surface wave arrives."), linked=False)
    waves = parts(record)

    def clicked(x: float, y: float) -> None:
        inputs.set_values(**{time_key: round(x, 1), "fd": min(max(round(y, 2), 0.16), 10.0)})

    figure = records.separation(record, remember(gm.signal.evolutionary_spectrum, record), waves)
    show(figure, message("Surface waves"), message("The surface wave is what lies below fd and after td."), clicked)
    return waves
