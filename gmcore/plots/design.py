"""Figures of design motions."""

import numpy as np

from gmcore.design.results import MotionSet, subject_of
from gmcore.design.scaling import judged_spectrum
from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.axes import Axis, period_axis, time_axis
from gmcore.plots.chart import Chart
from gmcore.plots.motions import waveform_chart
from gmcore.record import Record
from gmcore.signal import husid, integrate

_DASHES = {"EW": "dash", "UD": "dot"}
_COLOURS = (style.MODEL, style.RECORD, style.OTHER, style.GOLD, style.SKY)


def spectra_figure(made: MotionSet) -> Chart:
    """Every component's spectrum over the target, and their ratios. A scaled suite also has its mean."""
    target, periods = made.target, made.periods
    chart, across = Chart(1, (1.2, 1) if target else 1, 460, (0.11, 80)), period_axis((periods[0], periods[-1]))
    title = message("{damping:g}% damping", damping=100 * (target.damping if target else 0.05))
    spectrum = chart.panel(across, Axis(message("Pseudo-acceleration (gal)"), True), title=title)
    ratio = (
        chart.panel(across, Axis(message("Motion / target (–)")), 0, 1, message("Ratio to the target"))
        if target
        else None
    )
    rows = iter(made.psa)
    for index, motion in enumerate(made.components):
        for record, psa in zip(motion, rows, strict=False):
            name, colour = f"No. {index + 1}", _COLOURS[index % len(_COLOURS)]
            dash = _DASHES.get(record.component or "", "solid")
            spectrum.line(periods, psa, subject_of(index, record), colour, 1.2, dash, legend=len(made.records) <= 9)
            share = made.vertical if record.component == "UD" else 1.0
            if ratio and target and share:
                ratio.line(periods, psa / (share * np.array(target.values)), name, colour, 1.2, dash, legend=False)
    if ratio is None or target is None:
        return chart
    spectrum.line(periods, target.values, message("Target"), style.LAW, 3)
    spectrum.mark(message("Target"))
    if made.factors:
        mean = np.mean([judged_spectrum(motion, target) for motion in made.components], axis=0)
        name = message("Mean RotD100") if target.criteria.rotd100 else message("Mean")
        spectrum.line(periods, mean, name, style.NEUTRAL, 3.5)
        ratio.line(periods, mean / target.values, name, style.NEUTRAL, 3.5)
    ratio.rule(y=1, colour=style.LAW, dash="solid")
    ratio.level(target.criteria.suite_lowest if made.factors else target.criteria.lowest)
    return chart


def before_and_after(made: MotionSet, index: int, component: int) -> Chart:
    """One component's acceleration, velocity and displacement, beside those of what it was made from."""
    after, before = made.components[index][component], made.originals[index][component]
    titles = [message("Before"), message("After: {subject_of}", subject_of=subject_of(index, after))]
    if not made.factors:  # only its shape counts
        before = before.derive(before.acc * after.peak / before.peak, message("Scaled"))
        titles[0] = message("Before, scaled to the same PGA")
    colours = (style.NEUTRAL, style.MODEL)
    return waveform_chart(before, after, titles=titles, colours=colours, whole=True)


def husid_and_orbit(made: MotionSet, index: int) -> Chart:
    """How one motion's energy builds up, before and after; and the orbit of its horizontals, if it has two."""
    motion = made.components[index]
    chart = Chart(1, (1.5, 1) if len(motion) > 1 else 1, 380)
    energy = chart.panel(
        time_axis(), Axis(message("Share of ∫a² dt (%)"), span=(-2, 102)), title=message("Husid curves")
    )
    for record, original, colour in zip(motion, made.originals[index], _COLOURS, strict=False):
        energy.line(original.times, 100 * husid(original), message("Before"), style.NEUTRAL, 1.2, "dot")
        energy.line(record.times, 100 * husid(record), subject_of(index, record), colour)
    if len(motion) > 1:
        _draw_orbit(chart, motion[0], motion[1], made.low_cut)
    return chart


def _draw_orbit(chart: Chart, ns: Record, ew: Record, low_cut: float | None) -> None:
    north, east = (integrate(each, low_cut)[1][:: max(round(0.02 / each.dt), 1)] for each in (ns, ew))
    reach = 1.1 * max(np.abs(north).max(), np.abs(east).max())
    x, y = (
        Axis(message("{name} (cm)", name=name), span=(-reach, reach), props={"constrain": "domain"})
        for name in ("EW", "NS")
    )
    panel = chart.panel(x, y, 0, 1, message("Orbit of the displacement"))
    y.props["scaleanchor"] = f"x{panel.suffix}"
    panel.line(east, north, "", style.MODEL, 1)
