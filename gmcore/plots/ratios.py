"""Figures of spectral ratios."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd

from gmcore.errors import Array
from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.axes import Axis, frequency_axis
from gmcore.plots.chart import MAIN_HEIGHT, Chart, Panel
from gmcore.ratios import Ratio
from gmcore.ratios.amplification import SCATTER_BAND
from gmcore.ratios.recordings import FREQUENCIES

_SPAN = (0.2, 10.0)


def _in_view(frequencies: Array) -> Array:
    return (frequencies >= 0.98 * _SPAN[0]) & (frequencies <= 1.02 * _SPAN[1])


def _each(panel: Panel, frequencies: Array, curves: Array) -> None:
    """Every earthquake's curve, faintly, as one trace."""
    shown = _in_view(frequencies)
    for number, curve in enumerate(curves[:, shown], 1):
        panel.keep(message("Earthquake {number}", number=number), frequencies[shown], curve)
    shown[1::2] = False  # smooth enough to be drawn through every other point
    broken = np.pad(curves[:200, shown], ((0, 0), (0, 1)), constant_values=np.nan).astype(np.float32)
    x = np.tile(np.append(frequencies[shown], np.nan), len(broken)).astype(np.float32)
    look = {"color": style.faded(style.NEUTRAL, 0.4), "width": 0.8}
    panel.trace(
        "scatter",
        x=x,
        y=broken.ravel(),
        mode="lines",
        line=look,
        hoverinfo="skip",
        name=message("Each earthquake"),
        showlegend=True,
    )


def ratio_figure(results: Mapping[str, Ratio], truth: Array | None = None) -> Chart:
    """Each result's mean and ±1 standard deviation in log, over the first one's earthquakes."""
    chart, first = Chart(height=MAIN_HEIGHT), next(iter(results.values()))
    title = first.title
    panel = chart.panel(frequency_axis(_SPAN), Axis(message("Amplification (–)"), True), title=title)
    _each(panel, first.frequencies, first.curves)
    for (name, result), colour in zip(results.items(), cycle(style.CYCLE), strict=False):
        shown = _in_view(result.frequencies)
        f, mean, spread = result.frequencies[shown], result.mean[shown], 10 ** result.log10_std[shown]
        label = message("{name}: mean of {count}", name=name or result.title, count=len(result.curves))
        if len(result.curves) > 1:
            label += " ±1σ"
            panel.band(f, mean / spread, mean * spread, label, colour, legend=False)
        panel.line(f, mean, label, colour, 2.5 if result is first else 1.5)
        if result is first:
            panel.mark()
    if truth is not None:
        panel.line(first.frequencies, truth, message("Built into the records"), style.LAW, dash="dash")
    panel.level(1)
    return chart


def correction_figure(result: Ratio) -> Chart:
    chart = Chart(height=380)
    panel = chart.panel(
        frequency_axis(_SPAN),
        Axis(message("Factor on the ratio (–)"), True),
        title=message("The correction for the two paths"),
    )
    _each(panel, result.frequencies, result.corrections)
    panel.line(result.frequencies, 10 ** np.log10(result.corrections).mean(axis=0), message("Mean"), style.MODEL)
    panel.level(1)
    return chart


def shrinking_figure(result: Ratio) -> Chart:
    """The mean's standard error against the number of earthquakes: σ/√n, and as found by drawing from these."""
    chart, logs = Chart(height=380), np.log10(result.curves)[:, SCATTER_BAND[: result.frequencies.size]]
    panel = chart.panel(
        Axis(message("Earthquakes (no.)"), True),
        Axis(message("Standard error of the mean (log10)"), from_zero=True),
        title=message("From 0.5 to 5 Hz"),
    )
    counts, rng = np.unique(np.geomspace(1, len(logs), 12).round().astype(int)), np.random.default_rng(0)
    panel.points(
        counts,
        [logs[rng.integers(len(logs), size=(60, n))].mean(axis=1).std(axis=0).mean() for n in counts],
        message("Drawn from these earthquakes"),
    )
    more = np.geomspace(1, 4 * len(logs), 40)
    panel.line(more, result.scatter / np.sqrt(more), "σ / √n", style.MODEL)
    return chart


def network_figure(table: pd.DataFrame) -> Chart:
    """The scatter of each pair of stations against their separation: Fig. 5 and 6 of the paper."""
    chart = Chart(height=400)
    panel = chart.panel(
        Axis(message("Separation (km)"), from_zero=True),
        Axis(message("Standard deviation, 0.5 to 5 Hz (log10)"), from_zero=True),
    )
    labels = [
        message("{first} and {second}", first=first, second=second)
        for first, second in zip(table["First"], table["Second"], strict=True)
    ]
    for case, colour, symbol in ((1, style.MODEL, "circle"), (2, style.RECORD, "diamond")):
        panel.points(
            table["Separation (km)"],
            table[message("Scatter, case {case} (log10)", case=case)],
            message("Case {case}", case=case),
            colour,
            symbol,
            9,
            labels,
        )
    return chart


def references_figure(results: Mapping[str, Mapping[str, Ratio]], known: Array) -> Chart:
    """One station's amplification from each reference, in each case, beside its own: Fig. 4 of the paper."""
    chart = Chart(2, 3, 600, (0.025, 50))
    band, up = frequency_axis(_SPAN), Axis(message("Amplification (–)"), True)
    for index, (reference, cases) in enumerate(results.items()):
        panel = chart.panel(band, up, *divmod(index, 3), message("From {reference}", reference=reference))
        for (name, result), colour in zip(cases.items(), (style.MODEL, style.RECORD), strict=False):
            shown = _in_view(result.frequencies)
            f, mean, spread = result.frequencies[shown], result.mean[shown], 10 ** result.log10_std[shown]
            if len(result.curves) > 1:
                panel.band(f, mean / spread, mean * spread, name + " ±1σ", colour, legend=False, opacity=0.15)
            panel.line(f, mean, name + " ±1σ", colour)
        panel.line(FREQUENCIES, known, message("Built into the records"), style.LAW, dash="dash")
    return chart
