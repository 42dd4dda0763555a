"""Maps of shaking."""

from collections.abc import Sequence

import numpy as np

from gmcore.attenuation.map_files import contour_levels
from gmcore.attenuation.residuals import Observation
from gmcore.attenuation.zoning import ShakingMap
from gmcore.errors import Array
from gmcore.geo import Point
from gmcore.plots import style
from gmcore.plots.axes import Axis, period_axis
from gmcore.plots.basemap import Map
from gmcore.plots.chart import Chart, plain

_MAX_DRAWN = 250  # cells along a side; a screen shows no more


def _skip(values: Array) -> int:
    return 1 + (int(max(values.shape)) - 1) // _MAX_DRAWN


def draw_contours(view: Map, lats: Array, lons: Array, values: Array, title: str) -> None:
    first, last, step = contour_levels(values)
    levels = {"start": first, "end": last, "size": step}
    look = {"colorscale": style.SHAKING, "line": {"width": 0.5, "color": "rgba(60,30,0,0.35)"}, "autocontour": False}
    trace = view.panel.field(lons, lats, values, title, "contour", contours=levels, **look)
    skip = _skip(values)
    trace.update(x=lons[::skip], y=lats[::skip], z=trace["z"][::skip, ::skip])


def shaking_chart(shaking: ShakingMap, chart: Chart, observations: Sequence[Observation] = ()) -> Map:
    zoning = shaking.zoning
    view = Map(chart, shaking.region)
    draw_contours(view, shaking.lats, shaking.lons, shaking.values, zoning.title)
    if shaking.softness is not None:
        veil = "rgba(225,228,234,0.45)"
        skip = _skip(shaking.values)
        far = np.isnan(shaking.softness[::skip, ::skip]).astype(np.uint8)
        edge = {"type": "constraint", "operation": "<", "value": 0.5}
        look = {"fillcolor": veil, "line": {"color": "#2A2F36", "width": 1, "dash": "dot"}, "hoverinfo": "skip"}
        view.panel.trace("contour", x=shaking.lons[::skip], y=shaking.lats[::skip], z=far, contours=edge, **look)
        view.panel.points([np.nan], [np.nan], "Veiled: far from any boring", "#D5D8DE", "square", 13)
    view.ground(over_field=True)
    for source in zoning.sources:
        if len(source.points) > 1:
            for strand in source.strands:
                line = view.path(strand, "Faults", style.MODEL)
                line["hovertemplate"] = f"{plain(source.name)}, M {source.magnitude:g}<extra></extra>"
        else:
            view.markers(
                source.points, "Epicentre", style.MODEL, "star", 17, labels=[f"{source.name}, M {source.magnitude:g}"]
            )
    if zoning.uses_borings:
        labels = [f"{boring.name}: Sn {boring.softness:.2f}" for boring in zoning.borings]
        view.markers(
            [b.position for b in zoning.borings if b.position], "Borings", style.NEUTRAL, "circle", 4, labels=labels
        )
    if observations:
        places = [
            each.record.station.point for each in observations if each.record.station and each.record.station.point
        ]
        labels = [
            f"{each.label}: PGA {style.short(each.peaks['PGA'].max())} gal, PGV "
            f"{style.short(each.peaks['PGV'].max())} cm/s"
            for each in observations
        ]
        view.markers(places, "Your stations", style.LAW, "triangle-up", 11, labels=labels)
    return view


def map_and_site(shaking: ShakingMap, site: Point, observations: Sequence[Observation]) -> Chart:
    """The map, open to a click, beside the bedrock spectrum at the site."""
    chart = Chart(1, (1.75, 1), 570, (0.17, 0))
    view = shaking_chart(shaking, chart, observations)
    view.markers([site], "Site", style.OTHER, "x", 13)
    view.panel.clickable()
    periods = np.geomspace(0.1, 7, 40)
    title = f"Bedrock spectrum at the site, {100 * shaking.zoning.damping:g}%"
    panel = chart.panel(period_axis((0.1, 7)), Axis("Pseudo-acceleration (gal)", True), 0, 1, title)
    panel.line(periods, shaking.zoning.spectrum(site, periods), "AMRS-B", style.LAW, legend=False)
    return chart
