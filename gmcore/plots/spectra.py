"""Figures of response and Fourier spectra."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gmcore.errors import Array, InputError
from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.axes import Axis, frequency_axis, period_axis, time_axis
from gmcore.plots.chart import MAIN_HEIGHT, Chart, Panel
from gmcore.plots.motions import draw_wave, strong_part, strong_parts
from gmcore.record import Record
from gmcore.signal.rotated import rotd
from gmcore.signal.sensors import align, combine
from gmcore.signal.sets import PERIODS, Spread, fourier_spread, response_spread

# Each view's axis title, and the power of T/2π that takes pseudo-acceleration to it.
VIEWS = {
    message("Acceleration"): (message("Pseudo-acceleration (gal)"), 0),
    message("Velocity"): (message("Pseudo-velocity (cm/s)"), 1),
    message("Displacement"): (message("Displacement (cm)"), 2),
    message("Tripartite"): (message("Pseudo-velocity (cm/s)"), 1),
}


@dataclass(frozen=True, eq=False)
class Curve:
    """One spectrum, or a set of them, at the periods or frequencies `x`."""

    name: str
    x: Array
    spread: Spread
    colour: str = style.MODEL
    dash: str = "solid"

    @classmethod
    def single(cls, name: str, x: Array, values: Array, colour: str = style.LAW, dash: str = "dash") -> "Curve":
        return cls(name, x, Spread.of([values]), colour, dash)

    @classmethod
    def real(cls, name: str, x: Array, levels: tuple[Array, Array, Array], colour: str, dash: str = "solid") -> "Curve":
        """The 16, 50 and 84% levels of real shaking."""
        return cls(message("{name}, 16–84%", name=name), x, Spread(np.empty((0, x.size)), *levels), colour, dash)


def response_curve(name: str, records: Sequence[Record], damping: float = 0.05, colour: str = style.MODEL) -> Curve:
    return Curve(name, PERIODS, response_spread(records, damping), colour)


def rotd_curves(sensor: Sequence[Record], damping: float) -> list[Curve]:
    """RotD50 and RotD100 of one sensor's records, or nothing if they are not two horizontals."""
    try:
        motion = combine(sensor)
    except InputError:
        return []
    return [
        Curve.single(
            message("RotD{level}, as read", level=level),
            PERIODS,
            rotd(motion.ns, motion.ew, PERIODS, damping, level),
            colour,
            dash,
        )
        for level, colour, dash in ((50, style.LAW, "dash"), (100, style.OTHER, "dot"))
    ]


def fourier_curve(
    name: str,
    records: Sequence[Record],
    window: str = message("Konno-Ohmachi"),
    width: float = 40,
    colour: str = style.MODEL,
) -> Curve:
    return Curve(name, *fourier_spread(records, window, width), colour)


def draw_response(
    chart: Chart,
    curves: Sequence[Curve],
    damping: float,
    view: str = message("Acceleration"),
    column: int = 0,
    rows: int = 1,
    row: int = 0,
) -> Panel:
    title, power = VIEWS[view]
    heading = message("Response spectrum, {damping:g}% damping", damping=100 * damping)
    panel = chart.panel(period_axis(), Axis(title, True), row, column, heading, rows)
    for curve in curves:
        panel.spread(curve.x, curve.spread, curve.name, curve.colour, (curve.x / (2 * np.pi)) ** power, curve.dash)
        if curve is curves[0]:
            panel.mark()
    if view == "Tripartite":
        _draw_diagonals(panel)
    return panel


def _draw_diagonals(panel: Panel) -> None:
    """Lines of constant acceleration and displacement, each labelled where it leaves the panel."""
    top = 10 ** np.ceil(np.log10(max(max(series.y.max() for series in panel.drawn), 1e-9) * 1.5))
    low, ends = top / 1000, np.array(panel.x.span)
    panel.y.span = (low, top)
    for level in top * 10.0 ** np.arange(-5, 4):
        for power, unit in ((1, "gal"), (-1, "cm")):
            velocity = level * (ends / (2 * np.pi)) ** power
            if velocity.max() < 2 * low or velocity.min() > top / 2:
                continue
            look = {"color": style.faded(style.NEUTRAL, 0.5), "width": 1, "dash": "dot"}
            panel.trace("scatter", x=ends, y=velocity, mode="lines", line=look, hoverinfo="skip")
            inner = ends * [1.25, 0.8]
            period = np.clip(2 * np.pi * (top / 1.3 / level) ** power, *inner)
            font = {"size": 11, "color": style.NEUTRAL}
            panel.label(period, level * (period / (2 * np.pi)) ** power, f"{level:g} {unit}", font=font)


def response_figure(curves: Sequence[Curve], damping: float = 0.05, view: str = message("Acceleration")) -> Chart:
    chart = Chart(height=560 if view == "Tripartite" else 460)
    draw_response(chart, curves, damping, view)
    return chart


def draw_fourier(chart: Chart, curves: Sequence[Curve], column: int = 0, title: str = "") -> Panel:
    span = min(curve.x[0] for curve in curves), max(curve.x[-1] for curve in curves)
    panel = chart.panel(
        frequency_axis(span), Axis(message("Fourier amplitude (cm/s)"), True, decades=3), 0, column, title
    )
    for curve in curves:
        if curve.x.size > 1000:  # unsmoothed: a band around so rough a line would only hide it
            panel.line(curve.x, curve.spread.median, curve.name, curve.colour, 1)
        else:
            panel.spread(curve.x, curve.spread, curve.name, curve.colour, dash=curve.dash)
    return panel


def fourier_figure(curves: Sequence[Curve]) -> Chart:
    chart = Chart(height=460)
    draw_fourier(chart, curves)
    return chart


def overview(waves: Sequence[tuple[str, Record, str]], curves: Sequence[Curve], damping: float = 0.05) -> Chart:
    """A page's main figure: each (title, record, colour) as a waveform on one scale, beside the spectra."""
    chart = Chart(len(waves), (1.25, 1), max(MAIN_HEIGHT, 120 + 85 * len(waves)), (0.09, 28))
    reach = 1.2 * max(record.peak for _, record, _ in waves) or 1
    time = time_axis(strong_parts([record for _, record, _ in waves]))
    for row, (title, record, colour) in enumerate(waves):
        up = Axis(message("Acceleration (gal)") if len(waves) < 3 else "(gal)", span=(-reach, reach))
        draw_wave(chart.panel(time, up, row, 0, title), record.times, record.acc, title, colour, "gal")
    draw_response(chart, curves, damping, column=1, rows=len(waves))
    return chart


def overlay(sets: Sequence[tuple[str, Sequence[Record], str]], curves: Sequence[Curve], damping: float) -> Chart:
    """The first record of each (name, records, colour) on one time axis, beside the spectra."""
    chart = Chart(1, (1.25, 1))
    waves = align([records[0] for _, records, _ in sets])
    panel = chart.panel(
        time_axis(strong_part(waves[0])), Axis(message("Acceleration (gal)")), title=message("Waveforms")
    )
    for wave, (name, _, colour) in zip(waves, sets, strict=True):
        panel.line(wave.times, wave.acc, name, colour, 1, opacity=0.8)
    draw_response(chart, curves, damping, column=1)
    return chart
