"""Figures of the attenuation laws and of a boring."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from gmcore.attenuation.laws.goto import goto_law
from gmcore.attenuation.laws.law import UNITS, Law, log_sigma
from gmcore.attenuation.peaks import softness_factor
from gmcore.attenuation.residuals import Observation
from gmcore.attenuation.spectrum import bedrock_spectrum
from gmcore.ground.boring import Boring, blow_weight, depth_weight
from gmcore.plots import style
from gmcore.plots.axes import Axis, period_axis
from gmcore.plots.chart import Chart, Panel

_COLOURS = (style.MODEL, style.LAW, style.OTHER, style.GOLD, style.SKY)
_DISTANCES = np.geomspace(3, 400, 150)
_SOFTNESS = np.linspace(-0.885, 1, 60)


def _distance_axis() -> Axis:
    return Axis("Epicentral distance (km)", True, (_DISTANCES[0], _DISTANCES[-1]))


def curves(
    laws: Sequence[Law],
    magnitude: float,
    depth: float,
    kind: str,
    cov: float | None,
    observations: Sequence[Observation],
) -> Chart:
    """Laws of one quantity against distance, ±1σ where they or `cov` give it, under the observed peaks."""
    chart, quantity = Chart(height=470), laws[0].quantity
    panel = chart.panel(_distance_axis(), Axis(f"{quantity} ({UNITS[quantity]})", True), title=f"M {magnitude:g}")
    for law, colour, dash in zip(laws, _COLOURS, style.DASHES, strict=False):
        median, scatter = law.at_site(magnitude, _DISTANCES, depth, kind), law.cov or cov
        name = f"{law.name} ±1σ" if scatter else law.name
        if scatter:
            spread = np.exp(log_sigma(scatter))
            panel.band(_DISTANCES, median / spread, median * spread, name, colour, legend=False)
        panel.line(_DISTANCES, median, name, colour, dash=dash)
    if observations:
        x, y = (
            [max(each.distance, _DISTANCES[0]) for each in observations],
            [each.peak(laws[0]) for each in observations],
        )
        labels = [f"{each.label}, M {each.magnitude:g}" for each in observations]
        panel.points(x, y, "Your records", labels=labels, size=9)
        panel.x.span = (_DISTANCES[0], max(_DISTANCES[-1], 1.1 * max(x)))
    return chart


def _residual_axis() -> Axis:
    return Axis("Observed / law (–)", True)


def residuals(laws: Sequence[Law], observations: Sequence[Observation], kind: str) -> Chart:
    chart = Chart(height=380)
    panel = chart.panel(Axis("Epicentral distance (km)"), _residual_axis())
    distances, labels = [each.distance for each in observations], [each.label for each in observations]
    for law, colour, symbol in zip(laws, _COLOURS, ("circle", "square", "diamond", "triangle-up", "x"), strict=False):
        panel.points(
            distances,
            np.exp([each.residual(law, kind) for each in observations]),
            law.name,
            colour,
            symbol,
            labels=labels,
        )
    panel.level(1)
    return chart


def residuals_by_softness(observations: Sequence[Observation], softness: Mapping[str, float]) -> Chart:
    """The soil laws' residuals against Sn, over the factors that Sn predicts: Fig. 3 and 4 of the 1982 paper."""
    chart = Chart(1, 2, 380)
    known = [each for each in observations if each.code in softness]
    for column, quantity in enumerate(("PGA", "PGV")):
        panel = chart.panel(Axis("Softness index Sn (–)"), _residual_axis(), 0, column, quantity)
        panel.line(_SOFTNESS, softness_factor(quantity, _SOFTNESS), "Factor from Sn", style.LAW)
        ratios = np.exp([each.residual(goto_law(quantity, "soil")) for each in known])
        panel.points(
            [softness[each.code] for each in known], ratios, "Your records", labels=[each.label for each in known]
        )
    return chart


def spectra(magnitudes: Sequence[float], distances: Sequence[float], damping: float) -> Chart:
    """AMRS-B, in a colour for each magnitude and a dash for each distance."""
    chart, periods = Chart(height=470), np.geomspace(0.1, 7, 50)
    title = f"AMRS-B, {100 * damping:g}% damping"
    panel = chart.panel(period_axis((0.1, 7)), Axis("Pseudo-acceleration (gal)", True, decades=5), title=title)
    for (i, magnitude), (j, distance) in product(enumerate(magnitudes), enumerate(distances)):
        values = bedrock_spectrum(magnitude, distance, periods, damping)
        panel.line(periods, values, f"M {magnitude:g}, {distance:g} km", style.cycled(i), dash=style.DASHES[j % 5])
    return chart


def depth_axis(deepest: float) -> Axis:
    return Axis("Depth (m)", span=(deepest, 0))


def draw_steps(
    panel: Panel, values: Sequence[float], bottoms: Sequence[float], name: str, colour: str, dash: str = "solid"
) -> None:
    """A value that is constant in each layer, against depth."""
    panel.line(np.repeat(values, 2), np.repeat([0, *bottoms], 2)[1:-1], name, colour, dash=dash)


def boring_figure(boring: Boring) -> Chart:
    """The log, the weights whose product Sn integrates, and the factors that follow."""
    chart, depth = Chart(1, 3, 420, (0.07, 0)), depth_axis(boring.bottoms[-1])
    log = chart.panel(Axis("Blow count N (per 30 cm)", from_zero=True), depth, title="Log")
    draw_steps(log, boring.blows, boring.bottoms, "", style.RECORD)
    weights = chart.panel(Axis("Weight (–)", span=(0, 1.03)), depth, 0, 1, "What counts")
    x = np.linspace(0, boring.bottoms[-1], 400)
    soft = blow_weight(np.array(boring.blows)[np.searchsorted(boring.bottoms, x)])
    weights.line(depth_weight(x), x, "Weight of depth", style.NEUTRAL, dash="dash")
    weights.line(
        soft * depth_weight(x),
        x,
        "Times softness",
        style.MODEL,
        fill="tozerox",
        fillcolor=style.faded(style.MODEL, 0.2),
    )
    factors = chart.panel(Axis("Softness index Sn (–)"), Axis("Factor on the soil law (–)"), 0, 2, "Factors")
    for quantity, colour, dash in (("PGA", style.LAW, "solid"), ("PGV", style.OTHER, "dot")):
        factors.line(_SOFTNESS, softness_factor(quantity, _SOFTNESS), quantity, colour, dash=dash)
        factors.points(boring.softness, softness_factor(quantity, boring.softness), quantity, colour, size=11)
    return chart
