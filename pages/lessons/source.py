"""Lessons on the source: directivity, and empirical Green's functions."""

from dataclasses import replace

import numpy as np

import gmcore as gm
from gmcore.examples import egf as example
from gmcore.geo import unproject
from gmcore.language import message
from gmcore.plots import egf, recipe, rupture, style
from gmcore.plots.axes import Axis, time_axis
from gmcore.plots.basemap import Map
from gmcore.plots.chart import Chart
from gmcore.plots.maps import draw_layer
from gmcore.plots.motions import draw_wave
from gmcore.plots.summing import sum_and_fit
from pages.lessons.steps import HEIGHT, Lesson, Step

# A made-up fault that runs east, with the site beyond its east end.
_FAULT, _MAGNITUDE = gm.Fault(gm.Point(33.45, 135.3, 5), 90, 30, 100, 40, (5, 20), (10, 4)), 7.9
_SITE, _REGION = gm.Point(33.3, 137.0), gm.Region(32.3, 34.3, 134.5, 137.3)
_SLIPPING = gm.Fault(gm.Point(34.6, 135.0, 2), 90, 90, 32, 16, (0, 0))
_STARTS = (20, 50, 65, 80, 95)  # km along it
_WAYS = {
    message("Gauss-Newton, the paper's"): "gauss-newton",
    message("Damped"): "damped",
    message("Widening band"): "staged",
}
_FAULTS = {message("10 × 6 km, chosen"): False, "15 × 9 km": True}


def _rupture(along: float) -> gm.emp.Rupture:
    return gm.emp.Rupture((replace(_FAULT, start=(along, 20)),), gm.seismic_moment(_MAGNITUDE))


def _wave(chart: Chart, spectrum: gm.emp.Spectrum, title: str, reach: float, row: int = 0, column: int = 0) -> None:
    (motion,) = spectrum.simulate()
    panel = chart.panel(
        time_axis((0, 60)), Axis(message("Acceleration (gal)"), span=(-reach, reach)), row, column, title
    )
    draw_wave(panel, motion.times, motion.acc, title, style.cycled(row), "gal")


def directivity(along: float) -> Chart:
    chart, breaking = Chart(1, (1.15, 1), HEIGHT, (0.19, 0)), _rupture(along)
    view, peaks = Map(chart, _REGION), gm.emp.peak_map(breaking, _REGION, 30)
    draw_layer(view, peaks.layer)
    view.ground(over_field=True)
    rupture.draw_faults(view, breaking, _SITE)
    _wave(chart, breaking.at(_SITE), message("At the site"), 900, column=1)
    return chart


def point_and_fault(along: float) -> Chart:
    chart, breaking = Chart(2, 1, HEIGHT), _rupture(along)
    _wave(chart, breaking.at(_SITE), message("EMP-IIB: the fault"), 900)
    distance = breaking.epicentre.distance(_SITE)
    _wave(
        chart,
        gm.emp.point_source(_MAGNITUDE, distance),
        message("EMP-IB: a point at the start, {distance:.0f} km away", distance=distance),
        900,
        1,
    )
    return chart


def pulse(bearing: float) -> Chart:
    """The site is 20 km from the middle of a fault that breaks from its west end."""
    source = gm.recipe.cases(gm.recipe.characterize(_SLIPPING, rake=0))[0]
    turn, middle = np.radians(90 + bearing), _SLIPPING.point(16, 0)
    site = gm.Point(*map(float, unproject(middle, 20 * np.sin(turn), 20 * np.cos(turn))))
    chart, motions = Chart(1, 2, HEIGHT), gm.recipe.simulate(source, site, count=1)
    recipe.draw_map(chart, motions, gm.Region.around([middle], 28))
    recipe.draw_velocity(chart, motions, reach=90, span=(5, 40))
    return chart


def rise_time(seconds: float) -> Chart:
    chart, observed = Chart(2, 1, HEIGHT), example.observed(example.egf_setup())
    made = gm.egf.synthesize(example.egf_setup(), replace(example.TRUTH, rise_time=seconds))
    time = time_axis((8, 30))
    for row, (title, unit) in enumerate(((message("Acceleration"), "gal"), (message("Displacement"), "cm"))):
        target, trial = ((each.acc, gm.signal.integrate(each)[1])[row] for each in (observed, made))
        reach = 1.9 * abs(target).max()
        panel = chart.panel(time, Axis(message("{title} ({unit})", title=title, unit=unit), span=(-reach, reach)), row)
        panel.line(observed.times, target, message("Observed"), style.RECORD, 1.3)
        panel.line(made.times, trial, message("Synthetic"), style.MODEL, 1.3)
    return chart


def _fit(is_large: bool, method: str, start: gm.egf.Source = example.START) -> gm.egf.Fit:
    setup = example.egf_setup(is_large)
    return gm.egf.fit(setup, example.observed(setup), start, method=method)


def the_papers_way(fault: str) -> Chart:
    return sum_and_fit(_fit(_FAULTS[fault], "gauss-newton"))


def way_to_fit(way: str) -> Chart:
    """The surface is over the two parameters in which the paper's way goes astray."""
    pair = egf.telling_pair(_fit(True, "gauss-newton"), example.TRUTH)
    surface = egf.misfit_surface(_fit(True, "damped", example.TRUTH), example.TRUTH, pair)
    return egf.fit_figure(_fit(True, _WAYS[way]), surface, pair, example.TRUTH)


LESSONS = (
    Lesson(
        "directivity",
        message("Directivity"),
        "EMP-IIB",
        (
            Step(
                message("The site lies beyond the fault's east end. Move the rupture's start from west to east."),
                message("Start along (km)"),
                _STARTS,
                directivity,
                message("Which start shakes the site harder: the far one or the near one?"),
                message(
                    "The far one. The rupture then runs toward the site, so the cells' waves arrive almost together, "
                    "in a short and strong motion. From the near end it runs away, and the same energy is spread over "
                    "a longer time."
                ),
            ),
            Step(
                message(
                    "Set the fault beside a point source of the same magnitude at its start. Move the start again."
                ),
                message("Start along (km)"),
                _STARTS,
                point_and_fault,
                message("Why do the two models change in opposite ways?"),
                message(
                    "EMP-IB knows only the distance from the epicentre, so a nearer start is stronger. EMP-IIB knows "
                    "where the whole fault lies, and which way it breaks. Near a great earthquake, that matters more."
                ),
            ),
            Step(
                message("This fault slips sideways, and breaks toward the east. Take the site around it."),
                message("Angle from the rupture's way (°)"),
                (5, 30, 60, 90, 135, 175),
                pulse,
                message("Where is there a pulse, and which way does it move the ground?"),
                message(
                    "Ahead of the rupture, and across the fault. The rupture nearly keeps up with its own S waves, so "
                    "an asperity's long periods arrive as one swing. Behind it, they are spread out."
                ),
            ),
        ),
    ),
    Lesson(
        "egf",
        message("A large earthquake from a small one"),
        "EGF",
        (
            Step(
                message(
                    "A small earthquake's record is summed over the fault. Change the rise time until the sum covers "
                    "the observed motion."
                ),
                message("Rise time τ (s)"),
                (0.4, 0.7, 1.0, 1.3, 1.6, 2.0, 2.6),
                rise_time,
                message("Which rise time fits, and which motion shows it best?"),
                message(
                    "It is 1.3 s, with which this made-up observation was built. Displacement shows it best, since "
                    "the rise time shapes the long periods."
                ),
            ),
            Step(
                message("On the longer fault, follow each way's path over the misfit toward the star."),
                message("Way to fit"),
                tuple(_WAYS),
                way_to_fit,
                message("Why does the paper's way miss the truth from this start?"),
                message(
                    "It takes each whole step, as if the misfit were a smooth bowl, and overshoots. The other ways "
                    "shorten a step that makes things worse, or begin with the smooth long periods."
                ),
            ),
            Step(
                message(
                    "Press Play: the cells add up, and then the paper's way fits the four values. Try both faults."
                ),
                message("Fault"),
                tuple(_FAULTS),
                the_papers_way,
                message("Why does the same start converge on one fault, and fail on the other?"),
                message(
                    "The paper gives no fault, and the shorter was chosen because its way converges there, in 7 steps "
                    "to the paper's 8. On the longer, the same errors in speed give longer errors in delay, so the "
                    "waves are too far out of step for a straight-line guess."
                ),
            ),
        ),
    ),
)
