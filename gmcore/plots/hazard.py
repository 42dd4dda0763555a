"""Figures of a hazard: the faults by their shares, the curve, the spectra, and the shares by magnitude and distance."""

from collections.abc import Mapping

import numpy as np

from gmcore.attenuation.prediction import measure_title
from gmcore.design import Target
from gmcore.errors import Array
from gmcore.geo import Region
from gmcore.hazard import Curve, Disaggregation
from gmcore.hazard.results import DISTANCE_BINS, MAGNITUDE_BIN, chance_title
from gmcore.hazard.sources import Source
from gmcore.language import message, translate
from gmcore.plots import style
from gmcore.plots.axes import Axis
from gmcore.plots.basemap import Map
from gmcore.plots.chart import MAIN_HEIGHT, Chart, Panel, Props

# The share from which each colour is used, with its name.
_CLASSES = (
    (0.0, message("Under 1%"), style.NEUTRAL),
    (0.01, "1–5%", style.SKY),
    (0.05, "5–20%", style.GOLD),
    (0.2, message("Over 20%"), "#D1353F"),
)
_REACH, _SHAPE = 60.0, 1.4  # km from the site to the map's top, and its width over its height
_LONGEST_NAME = 32
_BARS, _DOTS = 7, 45  # the second is across the map


def _grade(share: float) -> int:
    return sum(share >= least for least, _, _ in _CLASSES) - 1


def _draw_faults(view: Map, sources: list[Source], labels: list[str], grade: int) -> None:
    """One trace for all rings of a colour, and one for all dots, since each trace costs the browser time."""
    (_, name, colour), region, gap = _CLASSES[grade], view.region, np.full((1, 2), np.nan)
    rings, middles, texts, dots, dot_texts = [], [], [], [], []
    grain = (region.east - region.west) / _DOTS
    for source, label in zip(sources, labels, strict=True):
        outlines = [shape.outline for shape in source.shapes]
        for ring in (ring for outline in outlines for ring in outline.rings):
            rings += [ring, gap]
            middles.append(ring[:4].mean(axis=0))
            texts.append(label)
        if points := [each for outline in outlines for each in outline.dots]:
            every = np.concatenate(points)
            every = every[region.distance(*every.T) < _REACH]
            dots.append(every[np.unique(np.floor(every / grain) @ [1e6, 1], return_index=True)[1]])
            dot_texts += [label] * len(dots[-1])
    if rings:
        lats, lons = np.concatenate(rings).T
        fill: Props = {"fill": "toself", "fillcolor": style.faded(colour, 0.1 + 0.07 * grade), "hoverinfo": "skip"}
        view.panel.line(region.local(lons), lats, name, colour, 1 + grade, **fill).pop("hovertemplate")
        lats, lons = np.transpose(middles)
        view.panel.points(region.local(lons), lats, name, colour, size=5, labels=texts, legend=False)
    if dot_texts:
        lats, lons = np.concatenate(dots).T
        view.panel.points(region.local(lons), lats, name, colour, labels=dot_texts, marker={"color": colour, "size": 4})


def _draw_shares(panel: Panel, shares: Disaggregation) -> None:
    rows = shares.sources.head(_BARS)
    values, places = 100 * rows["share"].to_numpy(), np.arange(len(rows))
    panel.keep(message("Shares"), values, places + 1)
    colours = [_CLASSES[_grade(share)][2] for share in rows["share"]]
    look = {"orientation": "h", "width": 0.22, "marker": {"color": colours}, "hoverinfo": "skip"}
    panel.trace("bar", x=values, y=places + 1.25, **look)
    for place, row in enumerate(rows.to_dict("records"), 1):
        name = translate(row["name"])
        most = _LONGEST_NAME if name.isascii() else _LONGEST_NAME // 2
        name = name if len(name) <= most else f"{name[: most - 1]}…"
        text = f"{row['share']:.0%} · Mw {row['magnitude']:.1f} · {row['distance']:.0f} km"
        panel.label(0, place - 0.3, name, xanchor="left")
        panel.label(0, place - 0.03, text, xanchor="left", font={"size": 11})


def share_map(shares: Disaggregation, height: int = MAIN_HEIGHT) -> Chart:
    """Beside it stand the largest shares, among them those of zones and of faults beyond the map."""
    hazard, chart = shares._hazard, Chart(1, (2.6, 1), height, (0.02, 0))
    view = Map(chart, Region.around([hazard.site], _REACH, _SHAPE))
    view.ground()
    share_of = dict(zip(shares.sources["code"], shares.sources["share"], strict=True))
    faults = [each for each in hazard.sources._around(hazard.site, 2.2 * _REACH) if not each.is_zone]
    for grade in range(len(_CLASSES)):
        these = [each for each in faults if _grade(share_of.get(each.code, 0)) == grade]
        _draw_faults(
            view, these, [f"{translate(each.name)}: {share_of.get(each.code, 0):.1%}" for each in these], grade
        )
    view.markers([hazard.site], message("Site"), style.MODEL, "triangle-up", 15)
    view.panel.clickable()
    rank = Axis(message("Rank (–)"), span=(_BARS + 0.6, 0.4), props={"visible": False})
    _draw_shares(chart.panel(Axis(message("Share (%)"), from_zero=True), rank, column=1), shares)
    return chart


def curve_figure(curve: Curve, chance: float | None = None) -> Chart:
    """With a line at a `chance`, as a fraction."""
    chart, percent = Chart(), 100 * curve.probabilities
    shown: Array = (percent > 1e-3) & (np.arange(percent.size) >= np.count_nonzero(percent > 0.98 * percent[0]) - 10)
    shown = shown if shown.sum() > 1 else np.ones(percent.size, bool)
    across = Axis(measure_title(curve.measure), curve.unit != "JMA")
    if curve.unit == "JMA":
        across.title = message("JMA intensity (–)")
    panel = chart.panel(across, Axis(chance_title(curve.years), True, decades=5))
    panel.line(curve.levels[shown], percent[shown])
    panel.mark()
    if chance:
        panel.rule(y=100 * chance)
    return chart


def spectra_figure(targets: Mapping[str, Target]) -> Chart:
    chart = Chart()
    panel = chart.panel(Axis(message("Period (s)"), True), Axis(message("PSA (gal)"), True))
    for k, (name, target) in enumerate(targets.items()):
        panel.line(target.periods, target.values, name, style.cycled(k), dash=style.DASHES[k])
    return chart


def bins_figure(shares: Disaggregation) -> Chart:
    """Each bin is a circle at its middle, with an area in proportion to its share."""
    chart, bins = Chart(), shares.bins[shares.bins["share"] > 0.001]
    ends = dict(zip(DISTANCE_BINS, (*DISTANCE_BINS[1:], 2 * DISTANCE_BINS[-1]), strict=True))
    far = [(begin + ends[begin]) / 2 for begin in bins["distance"]]
    sizes = bins["magnitude"] + MAGNITUDE_BIN / 2
    across = Axis(message("Distance to the fault (km)"), True, (3, 600))
    panel = chart.panel(across, Axis(message("Mw (–)"), span=(sizes.min() - 0.6, sizes.max() + 0.6)))
    marker = {"color": style.faded(style.MODEL, 0.55), "size": (5 + 85 * np.sqrt(bins["share"])).tolist()}
    panel.points(far, sizes, "", labels=[f"{share:.1%}" for share in bins["share"]], marker=marker)
    for x, y, share in zip(far, sizes, bins["share"], strict=True):
        if share >= 0.03:
            panel.label(x, y, f"{share:.0%}")
    panel.points([max(shares.distance, 3)], [shares.magnitude], message("Mean"), style.RECORD, "x", 12)
    return chart
