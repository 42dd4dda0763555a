"""Figures of the EMP model's own parameters."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from gmcore.attenuation.spectrum import DAMPINGS, bedrock_spectrum
from gmcore.emp.coefficients import Pulses
from gmcore.plots import style
from gmcore.plots.axes import Axis, frequency_axis
from gmcore.plots.chart import Chart
from gmcore.plots.spectra import Curve


def amrs_curves(magnitude: float, distance: float, damping: float) -> list[Curve]:
    """AMRS-B over its periods, or nothing at a damping that it does not cover."""
    if not DAMPINGS[0] <= damping <= DAMPINGS[-1]:
        return []
    periods = np.geomspace(0.1, 7, 40)
    return [Curve.single("AMRS-B law", periods, bedrock_spectrum(magnitude, distance, periods, damping))]


def parameters(named: Sequence[tuple[str, Pulses]]) -> go.Figure:
    """αm, tp and ts against frequency. Onsets are taken from their mean, as the paper does for records."""
    chart = Chart(1, 3, 380, (0.08, 0))
    band = frequency_axis((0.12, 11))
    panels = [
        chart.panel(band, Axis("αm (gal/√(rad/s))", True), 0, 0, "Strength"),
        chart.panel(band, Axis("tp (s)", True), 0, 1, "Time to the peak"),
        chart.panel(band, Axis("ts less its mean (s)"), 0, 2, "Onset"),
    ]
    for index, (name, pulses) in enumerate(named):
        for panel, values in zip(panels, (pulses.alpha, pulses.tp, pulses.ts - pulses.ts.mean()), strict=True):
            panel.line(pulses.frequencies, values, name, style.cycled(index), 1.3 if index else 2.5)
    return chart.figure()
