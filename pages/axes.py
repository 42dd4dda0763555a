"""Axes: the orbit of a three-component motion, its principal axes, and the paper's study over many stations."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.axes import Axes, MovingAxes
from gmcore.axes.principal import LONG_BAND, MOTIONS, SHORT_BAND, Band
from gmcore.axes.stations import try_station
from gmcore.examples.records import earthquake
from gmcore.ground.files import free_name
from gmcore.language import join, message, term, wording
from gmcore.plots import orbits
from gmcore.plots.chart import Chart
from gmcore.plots.motions import waveform_chart
from gmcore.project.inputs import Choice
from gmcore.record import epicentres
from gmcore.signal.sensors import by_sensor, combine, earthquakes
from pages.panels import code_tabs, shelf
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember, remember_figure
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.cards import Card, quantity, show_cautions
from pages.widgets.results import (
    Views,
    answer,
    download_animation,
    download_menu,
    download_motions,
    show,
    show_table,
    tabs,
)

BANDS = {
    message("Periods of 1/12 to 3 s"): SHORT_BAND,
    message("Periods of 2 to 20 s"): LONG_BAND,
    message("Your own"): None,
}
Sensor = list[gm.Record]


@dataclass(frozen=True)
class SensorChoice(Choice):
    def vetted(self, given: Any, complaints: list[str]) -> str:
        """A project of format 1 has the sensor's number in the list before its name."""
        name = given if given in self.options else re.sub(r"^\d+\. ", "", str(given))
        if name not in self.options and name in {record.sensor for record in study().shelf.kept.values()}:
            complaints.append(
                message("{before} is no longer ticked, so it is not used here. Pick another record.", before=name)
            )
        return super().vetted(name, complaints)


@dataclass(frozen=True)
class Form:
    sensors: list[Sensor]
    name: str
    chosen: Sensor
    motion: str
    band: Band
    window: Band | None
    length: float


def band_input() -> Band:
    if band := BANDS[
        inputs.choice(message("Band"), "axes_band", list(BANDS), message("The first two are the paper's."))
    ]:
        return band
    left, right = st.columns(2)
    with left:
        low = inputs.number(message("From (Hz)"), "axes_low", 0.5, 0.01, 50.0, 0.1)
    with right:
        return low, inputs.number(message("To (Hz)"), "axes_high", 2.0, 0.05, 100.0, 0.5)


def sidebar() -> Form:
    shelf.uploader()
    own, copies = shelf.kept(), Counter[str]()
    named: dict[str, Sensor] = {}
    sensors = by_sensor(own or earthquake(12))
    for sensor in sensors:
        named[free_name(sensor[0].sensor, named, copies)] = sensor
    name = inputs.draw(SensorChoice(message("Sensor"), "axes_sensor", named, linked=not own))
    reader().belong_to("axes", name, ["axes_begin", "axes_end"])
    motion = inputs.choice(
        message("Motion"), "orbit", [*map(term, MOTIONS)], message("The paper reports on displacement.")
    )
    band, window = band_input(), inputs.window("axes", named[name][0].duration)
    length = inputs.number(message("Moving window (s)"), "axes_length", 5.0, 0.5, 100.0, 1.0)
    return Form(sensors, name, named[name], motion, band, window, length)


def cards(axes: Axes, name: str) -> list[Card]:
    _, middle, minor = axes.variances / axes.variances[0]
    theta = (
        message("Epicentre unknown")
        if axes.theta is None
        else message("θ = {theta:.0f}° from the epicentre's direction", theta=axes.theta)
    )
    return [
        Card(message("Major axis"), f"N{axes.azimuth:.0f}°E", join("\n", [name, theta])),
        Card(message("Dip α"), f"{axes.dip:.0f}°", message("From the horizontal")),
        Card(message("Variances"), f"1 : {middle:.2f} : {minor:.2f}", message("The paper's mean: 1 : 0.53 : 0.19")),
        Card(message("Peak ratio"), quantity(axes.peak_ratio), message("Major axis over largest component")),
    ]


def alike(form: Form, every_earthquake: bool) -> list[Sensor]:
    """The sensors that are, as the chosen one is, at the surface or in a borehole; by default, of its earthquake."""
    sensors = [sensor for sensor in form.sensors if bool(sensor[0].within) == bool(form.chosen[0].within)]
    if every_earthquake:
        return sensors
    groups = earthquakes([sensor[0] for sensor in sensors])
    return [sensors[k] for k in sorted(next(group for group in groups if sensors.index(form.chosen) in group))]


def whole_study(form: Form) -> None:
    pooled = (
        inputs.switch(message("Study"), "axes_study", [message("This sensor's earthquake"), message("All earthquakes")])
        == "All earthquakes"
    )
    sensors = alike(form, pooled)
    found = gm.axes.Study.of([shelf.measured(try_station, sensor, form.motion, form.band) for sensor in sensors])
    show_cautions(found.cautions[:10])
    where = message("in boreholes") if form.chosen[0].within else message("at the surface")
    caption = message(
        "{count} of {total} {total:sensor|sensors}, all {where}. θ is the angle from the major axis to the direction "
        "of the "
        "epicentre. Whole records are used.",
        count=len(sensors),
        total=len(form.sensors),
        where=where,
    )
    show(orbits.study_figure(found, epicentres([sensor[0] for sensor in sensors])), message("Study"), caption)
    left, right = st.columns(2)
    with left:
        show_table(found.summary(), message("Beside the paper"), message("The paper finds θ mostly above 50°."))
    with right:
        idea = message("The paper's opening idea: the peak along the major axis should scatter less.")
        show_table(found.scatter(), message("Scatter about the law"), idea)
    show_table(found.stations, message("Stations"))


def rotated(axes: Axes) -> None:
    radial = (
        inputs.switch(message("Rotate to"), "rotate", [message("Principal axes"), message("Radial and transverse")])
        != "Principal axes"
    )
    turned = remember(gm.axes.radial_transverse, axes.triaxial) if radial else remember(axes.rotated)
    shelf.offer({wording(record.component): record for record in turned})
    show(waveform_chart(*turned), message("Rotated motion"))
    download_motions(turned, message("{label} rotated", label=axes.triaxial.label), "rotated_format")


def moving(axes: Axes, length: float) -> MovingAxes:
    return remember(gm.axes.moving_axes, axes.triaxial, length, axes.motion, axes.band)


def animation(axes: Axes, length: float) -> Chart:
    return orbits.orbit_animation(axes, gm.axes.moving_axes(axes.triaxial, length, axes.motion, axes.band))


def answer_and_views(form: Form, axes: Axes) -> Views:
    shelf.offer({message("{component} axis", component=record.component): record for record in remember(axes.rotated)})
    caption = (
        ""
        if shelf.kept()
        else message(
            "These records are synthetic: EMP-IB motions in the paper's ratios of variance, and plainer at the "
            "first station."
        )
    )
    answer(cards(axes, form.name), axes.cautions, orbits.orbit_figure(axes), message("Orbit"), caption)
    with download_menu():
        download_motions(remember(axes.rotated), message("{label} along its axes", label=axes.triaxial.label))
        download_animation(partial(animation, axes, form.length), message("Orbit animation"), "orbit")
    shelf.use_in(remember(axes.rotated)[:1], message("major axis"))
    ellipsoid = message("The ellipsoid is that of the variances, scaled to reach the peak.")
    return {
        message("Against time"): lambda: show(
            orbits.moving_figure(axes, moving(axes, form.length)), message("Moving axes")
        ),
        message("Animation"): lambda: show(remember_figure(animation, axes, form.length), message("Orbit animation")),
        message("In 3D"): lambda: show(orbits.ellipsoid_figure(axes), message("Orbit in 3D"), ellipsoid),
        message("Rotated motion"): partial(rotated, axes),
    }


def main() -> None:
    with st.sidebar:
        form = sidebar()
    views: Views = {}
    code = None
    with refusals(stop=False):
        axes = remember(gm.axes.principal_axes, remember(combine, form.chosen), form.motion, form.band, form.window)
        views, code = answer_and_views(form, axes), partial(code_tabs.principal_axes, axes, form.chosen)
    tabs("axes_view", views | {message("All stations"): partial(whole_study, form)}, code=code)


with frame("Axes"):
    main()
