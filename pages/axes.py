"""Axes: the orbit of a three-component motion, its principal axes, and the paper's study over many stations."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

import gmcore as gm
from gmcore.axes import Axes, MovingAxes
from gmcore.axes.principal import LONG_BAND, MOTIONS, SHORT_BAND, Band
from gmcore.axes.stations import try_station
from gmcore.examples.records import earthquake
from gmcore.plots import orbits
from gmcore.plots.motions import waveform_chart
from gmcore.record import epicentres
from gmcore.signal.sensors import by_sensor, combine, earthquakes
from pages.panels import shelf
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.cards import Card, Slider, quantity, show_cautions, stage
from pages.widgets.results import Views, download_menu, download_motions, show, show_table, tabs

BANDS = {"Periods of 1/12 to 3 s": SHORT_BAND, "Periods of 2 to 20 s": LONG_BAND, "Your own": None}
Sensor = list[gm.Record]


@dataclass(frozen=True)
class Form:
    sensors: list[Sensor]
    chosen: Sensor
    motion: str
    band: Band
    window: Band | None
    length: float


def band_input() -> Band:
    if band := BANDS[inputs.choice("Band", "axes_band", list(BANDS), "The first two are the paper's.")]:
        return band
    left, right = st.columns(2)
    with left:
        low = inputs.number("From (Hz)", "axes_low", 0.5, 0.01, 50.0, 0.1)
    with right:
        return low, inputs.number("To (Hz)", "axes_high", 2.0, 0.05, 100.0, 0.5)


def sidebar() -> Form:
    shelf.uploader()
    sensors = by_sensor(shelf.kept() or earthquake(12))
    named = {f"{number}. {sensor[0].sensor}": sensor for number, sensor in enumerate(sensors, 1)}
    chosen = named[inputs.choice("Sensor", "axes_sensor", list(named), linked=False)]
    motion = inputs.choice("Motion", "orbit", list(MOTIONS), "The paper reports on displacement.")
    band, window = band_input(), inputs.window("axes")
    length = inputs.number("Moving window (s)", "axes_length", 5.0, 0.5, 100.0, 1.0)
    return Form(sensors, chosen, motion, band, window, length)


def cards(axes: Axes) -> list[Card]:
    _, middle, minor = axes.variances / axes.variances[0]
    theta = "Epicentre unknown" if axes.theta is None else f"θ = {axes.theta:.0f}° from the epicentre's direction"
    return [
        Card("Major axis", f"N{axes.azimuth:.0f}°E", theta),
        Card("Dip α", f"{axes.dip:.0f}°", "From the horizontal"),
        Card("Variances", f"1 : {middle:.2f} : {minor:.2f}", "The paper's mean: 1 : 0.53 : 0.19"),
        Card("Peak ratio", quantity(axes.peak_ratio), "Major axis over largest component"),
    ]


def alike(form: Form, every_earthquake: bool) -> list[Sensor]:
    """The sensors that are, as the chosen one is, at the surface or in a borehole; by default, of its earthquake."""
    sensors = [sensor for sensor in form.sensors if bool(sensor[0].within) == bool(form.chosen[0].within)]
    if every_earthquake:
        return sensors
    groups = earthquakes([sensor[0] for sensor in sensors])
    return [sensors[k] for k in sorted(next(group for group in groups if sensors.index(form.chosen) in group))]


def whole_study(form: Form) -> None:
    pooled = inputs.switch("Study", "axes_study", ["This sensor's earthquake", "All earthquakes"]) == "All earthquakes"
    sensors = alike(form, pooled)
    study = gm.axes.Study.of([shelf.measured(try_station, sensor, form.motion, form.band) for sensor in sensors])
    show_cautions(study.cautions[:10])
    where = "in boreholes" if form.chosen[0].within else "at the surface"
    caption = (
        f"{len(sensors)} of {len(form.sensors)} sensors, all {where}. "
        "θ is the angle from the major axis to the direction of the epicentre. Whole records are used."
    )
    show(orbits.study_figure(study, epicentres([sensor[0] for sensor in sensors])), "Study", caption)
    left, right = st.columns(2)
    with left:
        show_table(study.summary(), "Beside the paper", "The paper finds θ mostly above 50°.")
    with right:
        idea = "The paper's opening idea: the peak along the major axis should scatter less."
        show_table(study.scatter(), "Scatter about the law", idea)
    show_table(study.stations, "Stations")


def rotated(axes: Axes) -> None:
    radial = inputs.switch("Rotate to", "rotate", ["Principal axes", "Radial and transverse"]) != "Principal axes"
    turned = remember(gm.axes.radial_transverse, axes.triaxial) if radial else remember(axes.rotated)
    shelf.offer({str(record.component): record for record in turned})
    show(waveform_chart(*turned), "Rotated motion")
    download_motions(turned, f"{axes.triaxial.label} rotated", "rotated_format")


def moving(axes: Axes, length: float) -> MovingAxes:
    return remember(gm.axes.moving_axes, axes.triaxial, length, axes.motion, axes.band)


def answer_and_views(form: Form) -> Views:
    axes = remember(gm.axes.principal_axes, remember(combine, form.chosen), form.motion, form.band, form.window)
    shelf.offer({f"{record.component} axis": record for record in remember(axes.rotated)})
    caption = "" if shelf.kept() else "These records are synthetic: EMP-IB motions in the paper's ratios of variance."
    length = int(form.chosen[0].duration)
    begin, end = form.window or (0, length)
    sliders = [
        Slider("From (s)", "axes_begin", begin, 0, length, 1),
        Slider("To (s)", "axes_end", min(end, length), 0, length, 1),
    ]
    with stage(cards(axes), axes.cautions, sliders):
        show(orbits.orbit_figure(axes), "Orbit", caption)
    with download_menu():
        download_motions(remember(axes.rotated), f"{axes.triaxial.label} along its axes")
    shelf.use_in(remember(axes.rotated)[:1], "major axis")
    ellipsoid = "The ellipsoid is that of the variances, scaled to reach the peak."
    return {
        "Against time": lambda: show(orbits.moving_figure(axes, moving(axes, form.length)), "Moving axes"),
        "Animation": lambda: show(remember(orbits.orbit_animation, axes, moving(axes, form.length)), "Orbit animation"),
        "In 3D": lambda: show(orbits.ellipsoid_figure(axes), "Orbit in 3D", ellipsoid),
        "Rotated motion": partial(rotated, axes),
    }


def main() -> None:
    frame("Axes")
    with st.sidebar:
        form = sidebar()
    views: Views = {}
    with refusals(stop=False):
        views = answer_and_views(form)
    tabs("axes_view", views | {"All stations": partial(whole_study, form)})


main()
