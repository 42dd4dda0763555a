"""A lesson on records: the directions in which the ground moves."""

import numpy as np

import gmcore as gm
from gmcore.axes import Axes
from gmcore.examples.records import earthquake
from gmcore.language import message
from gmcore.plots import orbits, style
from gmcore.plots.axes import Axis
from gmcore.plots.chart import Chart
from pages.lessons.steps import HEIGHT, Lesson, Step


def _axes() -> Axes:
    return gm.axes.principal_axes(gm.triaxial(earthquake())[0])


def along_a_bearing(bearing: float) -> Chart:
    axes, chart, bearings = _axes(), Chart(1, 2, HEIGHT), np.arange(181)
    north, east, _ = axes.orbit
    plan, reach = orbits.plane(chart, axes, 1, 0, message("Plan")), np.abs(axes.orbit).max() * np.array([-1.1, 1.1])
    plan.line(east, north, message("Orbit"), style.NEUTRAL, 1)
    plan.line(
        reach * np.sin(np.radians(bearing)),
        reach * np.cos(np.radians(bearing)),
        message("Your direction"),
        style.RECORD,
        3,
    )
    rms = (np.outer(np.cos(np.radians(bearings)), north) + np.outer(np.sin(np.radians(bearings)), east)).std(axis=1)
    panel = chart.panel(
        Axis(message("Azimuth (°)"), span=(0, 180), props={"dtick": 30}),
        Axis(message("Rms displacement (cm)"), from_zero=True),
        0,
        1,
    )
    panel.line(bearings, rms, "", style.MODEL)
    panel.points(bearing, rms[int(bearing)], message("Your direction"), style.RECORD, size=14)
    return chart


def moving_window(length: float) -> Chart:
    axes = _axes()
    return orbits.moving_figure(axes, gm.axes.moving_axes(axes.triaxial, length), HEIGHT)


LESSONS = (
    Lesson(
        "axes",
        message("Directions of shaking"),
        message("Axes"),
        (
            Step(
                message(
                    "The grey tangle is the ground's path, seen from above. Turn the line until the motion along it "
                    "is largest."
                ),
                message("Azimuth (°)"),
                tuple(range(0, 181, 15)),
                along_a_bearing,
                message("How far apart are the strongest and the weakest direction?"),
                message(
                    "Always by a right angle. They are the major and the minor axis in plan. A sensor that points "
                    "north and east usually records neither."
                ),
            ),
            Step(
                message("Now find the axes within a window that moves through time. Shorten the window."),
                message("Moving window (s)"),
                (20, 10, 5, 2, 1),
                moving_window,
                message("Does the major axis hold still?"),
                message(
                    "Only on average. In a short window it wanders through every direction, so a structure meets "
                    "strong pulses from all sides."
                ),
            ),
        ),
    ),
)
