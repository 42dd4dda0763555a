"""Figures of several sets of waves: their spectra, their envelopes with depth, and the strains on the soils' curves."""

from collections.abc import Sequence

import numpy as np

from gmcore.language import message, translate
from gmcore.plots import spectra, style
from gmcore.plots.attenuation import depth_axis
from gmcore.plots.axes import Axis, time_axis
from gmcore.plots.chart import MAIN_HEIGHT, Chart
from gmcore.plots.motions import draw_wave, strong_parts
from gmcore.scenario.submission import Part
from gmcore.signal.sets import PERIODS, response_spread
from gmcore.site import Linear, Response

_STRAINS = np.geomspace(1e-6, 0.1, 60)
SPIKES = message("Within liquefied soil, the peaks of acceleration are spikes of the model. Do not design for them.")
_LONGEST_NAME, _MOST_WAVES = 44, 8


def _name(each: Part) -> str:
    name = translate(each.name)
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME // 2]}…{name[1 - _LONGEST_NAME // 2 :]}"


def _responses(each: Part) -> list[Response]:
    runs = [wave.outcome.response for wave in each.waves if wave.outcome and wave.outcome.response]
    return [one for run in runs for one in (run, *run.others.values())]


def has_soil(parts: Sequence[Part]) -> bool:
    return any(map(_responses, parts))


def liquefies(parts: Sequence[Part]) -> bool:
    return any(run.liquefied for each in parts for run in _responses(each))


def spectra_figure(parts: Sequence[Part], height: int = MAIN_HEIGHT) -> Chart:
    """Each horizontal wave at the highest level that it has, in its set's colour, on tripartite axes."""
    chart, curves = Chart(height=height), []
    for k, each in enumerate(parts):
        for wave in (wave for wave in each.waves if wave.highest[0].component != "UD"):
            values = response_spread(wave.highest).values.max(axis=0)
            curves.append(spectra.Curve.single(_name(each), PERIODS, values, style.cycled(k), style.DASHES[k // 7 % 5]))
    spectra.draw_response(chart, curves, 0.05, "Tripartite")
    chart.top = 20 * (len(parts) // 3)
    return chart


def waves_figure(each: Part) -> Chart:
    """The first few of a set, at the highest level that each has."""
    waves = each.waves[:_MOST_WAVES]
    shown = [max(wave.highest, key=lambda motion: motion.peak) for wave in waves]
    chart, time = Chart(len(waves), 1, 120 + 80 * len(waves), (0, 26)), time_axis(strong_parts(shown))
    reach = 1.2 * max(record.peak for record in shown)
    for row, (wave, record) in enumerate(zip(waves, shown, strict=True)):
        title = message("{wave}, {level}", wave=wave.label, level=list(wave.at)[-1])
        if record is not wave.highest[0]:
            title = message("{title}, without pore pressure", title=title)
        panel = chart.panel(time, Axis("(gal)", span=(-reach, reach)), row, 0, title)
        draw_wave(panel, record.times, record.acc, title, style.MODEL, "gal")
    return chart


def envelope_figure(parts: Sequence[Part]) -> Chart:
    """The largest of each set's waves, at each depth."""
    through = {k: runs for k, each in enumerate(parts) if (runs := _responses(each))}
    chart = Chart(1, 4, 440, (0.03, 0))
    depth = depth_axis(max(next(iter(through.values()))[0].divided.depth, 1))
    titles = message("Acceleration (gal)"), message("Displacement (cm)"), message("Strain (%)"), message("Stress (kPa)")
    panels = [chart.panel(Axis(title, from_zero=True), depth, 0, k) for k, title in enumerate(titles)]
    for k, runs in through.items():
        lines = []
        for run in runs:
            tops = run.divided.tops
            middles = (tops[1:] + tops[:-1]) / 2
            on_tops = [(tops, peak) for peak in run.peaks]
            lines.append([*on_tops, (middles, 100 * run.iterations[-1].max_strain), (middles, run.max_stress)])
        for panel, alike in zip(panels, zip(*lines, strict=True), strict=True):
            if (depths := alike[0][0]).size:
                largest = np.max([np.interp(depths, *line) for line in alike], axis=0)
                panel.line(largest, depths, _name(parts[k]), style.cycled(k), dash=style.DASHES[k % 5])
    chart.top = 20 * (len(through) // 3)
    return chart


def curves_figure(parts: Sequence[Part]) -> Chart:
    """Each soil's curves, with each layer's effective strain under the wave of each set that strains the soil most."""
    chart = Chart(1, 2, 380)
    axes = [Axis(message("Effective strain (%)"), True, (100 * _STRAINS[0], 100 * _STRAINS[-1])) for _ in range(2)]
    moduli = chart.panel(axes[0], Axis("G/Gmax (–)", span=(0, 1.05)))
    dampings = chart.panel(axes[1], Axis(message("Damping (%)"), from_zero=True), column=1)
    worst = {k: max(runs, key=lambda run: run.max_strain) for k, each in enumerate(parts) if (runs := _responses(each))}
    layers = next(iter(worst.values())).divided.layers[:-1]
    for soil in dict.fromkeys(layer.soil for layer in layers if not isinstance(layer.soil, Linear)):
        for panel, curve, scale in zip((moduli, dampings), soil.at(_STRAINS), (1, 100), strict=True):
            panel.line(100 * _STRAINS, scale * curve, "", style.faded(style.NEUTRAL, 0.7), 1)
    for k, run in worst.items():
        last = run.iterations[-1]
        strains = 100 * np.clip(last.strain, _STRAINS[0], _STRAINS[-1])
        moduli.points(strains, last.modulus, _name(parts[k]), style.cycled(k), size=6)
        dampings.points(strains, 100 * last.damping, _name(parts[k]), style.cycled(k), size=6)
    chart.top = 20 * (len(worst) // 3)
    return chart
