"""Axes: the orbit of a three-component motion, its principal axes, and the paper's study over many stations."""

import streamlit as st

import gmcore as gm
from gmcore.axes.principal import LONG_BAND, MOTIONS, SHORT_BAND
from gmcore.axes.stations import try_station
from gmcore.examples.records import earthquake
from gmcore.plots import orbits
from gmcore.plots.motions import waveform_chart
from gmcore.record import epicentres
from gmcore.signal.sensors import by_sensor, combine
from pages.panels import shelf
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.results import cautions, download_motions, headline, quantity, show, show_table, tabs

frame("Axes")
BANDS = {"Periods of 1/12 to 3 s": SHORT_BAND, "Periods of 2 to 20 s": LONG_BAND, "Your own": None}

with st.sidebar:
    shelf.uploader()
    records = list(shelf.shelf().kept.values()) or list(earthquake(12))
    sensors = {f"{number}. {group[0].sensor}": group for number, group in enumerate(by_sensor(records), 1)}
    chosen = sensors[inputs.choice("Sensor", "axes_sensor", list(sensors), linked=False)]
    motion = inputs.choice("Motion", "orbit", list(MOTIONS), "The paper reports on displacement.")
    band = BANDS[inputs.choice("Band", "axes_band", list(BANDS), "The first two are the paper's.")]
    if band is None:
        left, right = st.columns(2)
        with left:
            low = inputs.number("From (Hz)", "axes_low", 0.5, 0.01, 50.0, 0.1)
        with right:
            band = low, inputs.number("To (Hz)", "axes_high", 2.0, 0.05, 100.0, 0.5)
    low, high = band
    window = inputs.window("axes")
    length = inputs.number("Moving window (s)", "axes_length", 5.0, 0.5, 100.0, 1.0)


def whole_study() -> None:
    study = gm.axes.Study.of([shelf.measured(try_station, group, motion, (low, high)) for group in sensors.values()])
    cautions(f"Left out: {reason}" for reason in study.left_out[:8])
    show(
        orbits.study_figure(study, epicentres(records)),
        "Study",
        "θ is the angle from the major axis to the direction of the epicentre. Whole records are used.",
    )
    first, second = st.columns(2)
    with first:
        show_table(study.summary(), "Beside the paper", "The paper finds θ mostly above 50°.")
    with second:
        show_table(
            study.scatter(),
            "Scatter about the law",
            "The paper's opening idea: the peak along the major axis should scatter less.",
        )
    show_table(study.stations, "Stations")


def rotated() -> None:
    radial = inputs.switch("Rotate to", "rotate", ["Principal axes", "Radial and transverse"]) != "Principal axes"
    turned = remember(gm.axes.radial_transverse, triaxial) if radial else remember(axes.rotated)
    shelf.offer({str(record.component): record for record in turned})
    show(waveform_chart(*turned), "Rotated motion")
    download_motions(turned, f"{triaxial.label} rotated")


def moving() -> gm.axes.MovingAxes:
    return remember(gm.axes.moving_axes, triaxial, length, motion, (low, high))


views = {"All stations": whole_study}
with refusals(stop=False):
    triaxial = remember(combine, chosen)
    axes = remember(gm.axes.principal_axes, triaxial, motion, (low, high), window)
    shelf.offer({f"{record.component} axis": record for record in remember(axes.rotated)})
    ratios = axes.variances / axes.variances[0]
    headline(
        (
            "Major axis",
            f"N{axes.azimuth:.0f}°E",
            "Epicentre unknown" if axes.theta is None else f"θ = {axes.theta:.0f}° from the epicentre's direction",
        ),
        ("Dip α", f"{axes.dip:.0f}°", "From the horizontal"),
        ("Variances", f"1 : {ratios[1]:.2f} : {ratios[2]:.2f}", "The paper's mean: 1 : 0.53 : 0.19"),
        ("Peak ratio", quantity(axes.peak_ratio), "Major axis over largest component"),
    )
    cautions(axes.cautions)
    show(
        orbits.orbit_figure(axes),
        "Orbit",
        "" if shelf.shelf().kept else "These records are synthetic: EMP-IB motions in the paper's ratios of variance.",
    )
    views = {
        "Against time": lambda: show(orbits.moving_figure(axes, moving()), "Moving axes"),
        "Animation": lambda: show(remember(orbits.orbit_animation, axes, moving()), "Orbit animation"),
        "In 3D": lambda: show(
            orbits.ellipsoid_figure(axes),
            "Orbit in 3D",
            "The ellipsoid is that of the variances, scaled to reach the peak.",
        ),
        "Rotated motion": rotated,
        **views,
    }
tabs("axes_view", views)
