"""Figures of pore pressure in a soil column."""

import numpy as np

from gmcore.ground import Liquefaction
from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.attenuation import depth_axis, draw_steps
from gmcore.plots.axes import Axis, time_axis
from gmcore.plots.chart import Chart, Panel, Props
from gmcore.plots.ground import MOST_SAFETY, safety_axis
from gmcore.site import Response
from gmcore.site.pore_pressure import LIQUEFIED
from gmcore.site.stresses import middles

RATIO = message("Pore-pressure ratio ru (–)")
_DEEPEST = 21.0  # m: no pore pressure rises below 20
_RED = "#D62728"


def rise_figure(run: Response, found: Liquefaction | None = None) -> Chart:
    """The ratio against depth and time; and its peak, with the spans that liquefy, beside FL."""
    chart, mesh = Chart(1, (1, 1, 2.6) if found else (1, 2.6), 440, (0.03, 0)), run.divided
    depth = depth_axis(min(mesh.depth, _DEEPEST))
    peaks = chart.panel(Axis(RATIO, span=(-0.03, 1.05)), depth, title=message("At the end"))
    draw_steps(peaks, run.pore_pressure.tolist(), mesh.tops[1:].tolist(), message("Effective stress"), style.MODEL)
    peaks.rule(x=LIQUEFIED)
    if found:
        safety = chart.panel(safety_axis(), depth, 0, 1, "FL")
        safety.line(np.minimum(found.curve["FL"], MOST_SAFETY), found.curve["Depth (m)"], "FL", _RED)
        safety.rule(x=1, dash="solid")
    for panel in chart.panels:
        _shade(panel, run.liquefied)
    times, ratios = run.pore_pressure_history()
    rise = chart.panel(time_axis((0, times[-1])), depth, 0, len(chart.panels), message("How it rises"))
    rise.field(times, middles(mesh), ratios.T, RATIO, zmin=0, zmax=1)
    return chart


def _shade(panel: Panel, spans: list[tuple[float, float]]) -> None:
    assert panel.x.span
    left, right = panel.x.span
    for top, bottom in spans:
        name = message("Liquefied")
        look: Props = {"fill": "toself", "fillcolor": style.faded(style.GOLD, 0.3)}
        panel.line([left, right, right, left], [top, top, bottom, bottom], name, style.GOLD, 0, **look)
        panel.drawn.pop()
