"""Inputs that trim, filter and correct a record, and that part its body and surface waves."""

from dataclasses import dataclass

import streamlit as st

import gmcore as gm
from gmcore.language import message
from gmcore.plots import records
from gmcore.project.inputs import Choice, Number, OptionalNumber
from gmcore.signal.scalars import energy_window
from pages.shell import ui
from pages.shell.memory import remember
from pages.shell.visit import reader
from pages.widgets import inputs
from pages.widgets.cards import Slider
from pages.widgets.results import show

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


_BEGIN = OptionalNumber(message("From (s)"), "begin", 0.0, 1e6, 1.0, message("start"))
_END = OptionalNumber(message("To (s)"), "end", 0.0, 1e6, 1.0, message("end"))
_LOW = OptionalNumber(message("Low cut (Hz)"), "low", 0.0, 100.0, 0.05, message("none"))
_HIGH = OptionalNumber(message("High cut (Hz)"), "high", 0.0, 1000.0, 1.0, message("none"))
_BASELINE = Choice(
    message("Baseline"), "baseline", _BASELINES, message("Corrected last, after trimming and filtering.")
)
_FD = Number("fd (Hz)", "fd", 0.5, 0.16, 10.0, 0.05, message("Below it, late arrivals show dispersion."))
SLIDERS = (Slider(_LOW, 0, 2, 0.05), Slider(_HIGH, 0, 40, 1))


def steps(label: str) -> Steps:
    """Those of the record with this label. Each record has its own."""
    ui.subheader(message("Process the opened record"))
    reader().belong_to("processing", label, [each.key for each in (_BEGIN, _END, _LOW, _HIGH, _BASELINE)])
    begin, end, low, high = inputs.side_by_side(_BEGIN, _END, _LOW, _HIGH)
    return Steps(begin, end, low, high, _BASELINES[inputs.draw(_BASELINE)])


def apply(record: gm.Record, steps: Steps) -> gm.Record:
    if steps.begin or steps.end is not None:
        record = gm.signal.trim(record, steps.begin or 0, steps.end)
    if steps.low or steps.high:
        record = gm.signal.bandpass(record, steps.low or None, steps.high or None)
    return gm.signal.correct_baseline(record, steps.baseline) if steps.baseline else record


def _td(record: gm.Record, label: str) -> Number[float]:
    """Until one is given, it is halfway through the energy. Like fd, it belongs to the record with this label."""
    reader().belong_to("separation", label, [_FD.key, "td"])
    usual = round(energy_window(record, 0.5, 0.5)[0], 1)
    return Number("td (s)", "td", usual, 0.0, 1e6, 1.0, message("When the surface wave arrives."))


def parts(record: gm.Record, label: str) -> gm.signal.Separation:
    """The record's two waves, at the fd and td last given."""
    time = inputs.value(_td(record, label))
    return remember(gm.signal.separate_surface_waves, record, inputs.value(_FD), time)


def separation(record: gm.Record, label: str) -> gm.signal.Separation:
    """As `parts`, with fd and td to be typed in or clicked on the evolutionary spectrum."""
    with st.container(width=400):
        inputs.side_by_side(_FD, _td(record, label))
    waves = parts(record, label)

    def clicked(x: float, y: float) -> None:
        inputs.set_values(td=round(x, 1), fd=min(max(round(y, 2), _FD.low), _FD.high))

    figure = records.separation(record, remember(gm.signal.evolutionary_spectrum, record), waves)
    show(figure, message("Surface waves"), message("The surface wave is what lies below fd and after td."), clicked)
    return waves
