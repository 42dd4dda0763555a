"""Inputs that trim, filter and correct a record, and that part its body and surface waves."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

import gmcore as gm
from gmcore.language import message
from gmcore.plots import records
from gmcore.project.inputs import Choice, Number, OptionalNumber, Slide
from gmcore.signal.scalars import energy_window
from pages.shell import ui
from pages.shell.memory import remember
from pages.shell.visit import reader
from pages.widgets import inputs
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
_LOW = OptionalNumber(message("Low cut (Hz)"), "low", 0.0, 100.0, 0.05, message("none"), slide=Slide(0, 2, 0.05))
_HIGH = OptionalNumber(message("High cut (Hz)"), "high", 0.0, 1000.0, 1.0, message("none"), slide=Slide(0, 40, 1))
_BASELINE = Choice(
    message("Baseline"), "baseline", _BASELINES, message("Corrected last, after trimming and filtering.")
)
_FD = Number("fd (Hz)", "fd", 0.5, 0.16, 10.0, 0.05, message("Below it, late arrivals show dispersion."))


def steps(label: str) -> Steps:
    """Those of the record with this label. Each record has its own."""
    ui.subheader(message("Process the opened record"))
    reader().belong_to("processing", label, [each.key for each in (_BEGIN, _END, _LOW, _HIGH, _BASELINE)])
    begin, end, low, high = inputs.side_by_side(_BEGIN, _END, _LOW, _HIGH)
    return Steps(begin, end, low, high, _BASELINES[inputs.draw(_BASELINE)])


def calls(steps: Steps) -> list[partial[gm.Record]]:
    """Each takes a record."""
    found = []
    if steps.begin or steps.end is not None:
        found.append(partial(gm.signal.trim, begin=steps.begin or 0, end=steps.end))
    if steps.low or steps.high:
        found.append(partial(gm.signal.bandpass, low=steps.low or None, high=steps.high or None))
    return [*found, partial(gm.signal.correct_baseline, method=steps.baseline)] if steps.baseline else found


def apply(record: gm.Record, steps: Steps) -> gm.Record:
    for call in calls(steps):
        record = call(record)
    return record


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
