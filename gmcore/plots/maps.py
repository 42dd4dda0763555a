"""Maps of shaking."""

from collections.abc import Sequence

import numpy as np

from gmcore.attenuation.laws.lists import MODELS
from gmcore.attenuation.map_files import contour_levels, is_intensity
from gmcore.attenuation.residuals import Observation
from gmcore.attenuation.shaking import FieldMap, Shaking
from gmcore.attenuation.zoning import ShakingMap
from gmcore.errors import Array
from gmcore.fault import Fault
from gmcore.geo import Point, Region
from gmcore.language.markup import for_plotly
from gmcore.plots import style
from gmcore.plots.axes import Axis, period_axis
from gmcore.plots.basemap import Map
from gmcore.plots.chart import Chart, Props
from gmcore.signal.intensity import CLASS_LIMITS, CLASSES

_DARKEST = {"gal": 1200, "cm/s": 120, "cm": 40, "%": 100}  # the value of the darkest colour, by unit; Sa's is twice it
_MAX_DRAWN = 250  # cells along a side; a screen shows no more


def _skip(values: Array) -> int:
    return 1 + (int(max(values.shape)) - 1) // _MAX_DRAWN


def draw_contours(view: Map, lats: Array, lons: Array, values: Array, title: str) -> None:
    """A colour stands for the same value on every map of one unit, so weaker shaking is always paler."""
    first, last, step = contour_levels(values)
    levels = {"start": first, "end": last, "size": step}
    look = {"colorscale": style.SHAKING, "line": {"width": 0.5, "color": "rgba(60,30,0,0.35)"}, "autocontour": False}
    if darkest := next((value for unit, value in _DARKEST.items() if title.endswith(f"({unit})")), None):
        middles = np.arange(first - step / 2, last + step, step)  # of the bands, over which Plotly spreads the colours
        look["colorscale"] = style.by_value(middles / (2 * darkest if title.startswith("Sa") else darkest))
    trace = view.panel.field(lons, lats, values, title, "contour", contours=levels, **look)
    _thin(trace, lats, lons)


def draw_intensity(view: Map, lats: Array, lons: Array, values: Array, title: str) -> None:
    """JMA's classes in its own colours, always from 0 to 7."""
    ends = np.array([CLASS_LIMITS[0] - 0.5, *CLASS_LIMITS, CLASS_LIMITS[-1] + 0.5])
    shares = ((ends - ends[0]) / np.ptp(ends)).tolist()
    scale = [[share, colour] for k, colour in enumerate(style.INTENSITY) for share in shares[k : k + 2]]
    look = {"colorscale": scale, "zmin": ends[0], "zmax": ends[-1], "line": {"width": 0}, "autocontour": False}
    levels = {"start": ends[1], "end": ends[-2], "size": 0.5}
    trace = view.panel.field(lons, lats, values, title, "contour", contours=levels, **look)
    names = [name.replace(" lower", "−").replace(" upper", "+") for name in CLASSES]
    trace["colorbar"] |= {"tickvals": (ends[1:] + ends[:-1]) / 2, "ticktext": names}
    _thin(trace, lats, lons)


def _thin(trace: Props, lats: Array, lons: Array) -> None:
    skip = _skip(trace["z"])
    trace.update(x=lons[::skip], y=lats[::skip], z=trace["z"][::skip, ::skip])


def _draw_values(view: Map, shaking: ShakingMap | FieldMap) -> None:
    draw = draw_intensity if is_intensity(shaking) else draw_contours
    draw(view, shaking.lats, shaking.lons, shaking.values, shaking.title)


def draw_rupture(view: Map, faults: Sequence[Fault], colour: str = style.MODEL) -> None:
    """Each segment's outline, with its top edge bold."""
    for fault in faults:
        view.path(fault.outline, "Fault, top edge bold", colour, 1.5)
        view.path(fault.outline[:2], "Fault, top edge bold", colour, 4)


def _draw_field_marks(view: Map, shaking: Shaking, colour: str) -> None:
    view.ground(over_field=True)
    draw_rupture(view, shaking.faults, colour)
    if isinstance(shaking.source, Point):
        view.markers([shaking.source], "Epicentre", colour, "star", 17)
    if shaking.bias is not None:
        names, lats, lons, _, _, recorded, *_ = (column for _, column in shaking.stations().items())
        labels = [f"{name}: {style.short(value)} recorded" for name, value in zip(names, recorded, strict=True)]
        size = 9 if len(labels) < 100 else 5
        view.panel.points(view.region.local(lons), lats, "Your stations", "#2A2F36", "triangle-up", size, labels)


def field_chart(field: FieldMap, chart: Chart) -> Map:
    """A map by one of today's laws, with its source and its stations."""
    view = Map(chart, field.region)
    _draw_values(view, field)
    _draw_field_marks(view, field.cells.shaking, style.LAW if is_intensity(field) else style.MODEL)
    return view


def field_and_site(field: FieldMap, site: Point) -> Chart:
    """The map, open to a click, beside the law's spectrum at the site if it has one."""
    shaking = field.cells.shaking
    periods = MODELS[shaking.law].periods
    chart = Chart(1, (2.2, 1) if periods else 1, 480, (0.22, 0))
    view = field_chart(field, chart)
    view.markers([site], "Site", style.OTHER, "x", 13)
    view.panel.clickable()
    if periods:
        shown = np.geomspace(0.05, periods[1], 50)
        law = shaking.spectrum(site, shown)
        panel = chart.panel(period_axis(), Axis("Acceleration (gal)", True), 0, 1, "At the site, 5%")
        panel.band(shown, law.at(-1), law.at(1), "Median, 16–84%", style.LAW, legend=False)
        panel.line(shown, law.median, "Median, 16–84%", style.LAW)
    return chart


def uncertainty_and_errors(field: FieldMap) -> Chart:
    """What the stations leave uncertain, beside each one's error when it is left out."""
    shaking, chart = field.cells.shaking, Chart(1, (1.3, 1), 500, (0.19, 0))
    unit = "intensity" if shaking.measure == "intensity" else "ln"
    view = Map(chart, field.region, title="What is left uncertain")
    title = f"Standard deviation ({unit})"
    _thin(
        view.panel.field(field.lons, field.lats, field.cells.sigma, title, colorscale=style.UNCERTAINTY),
        field.lats,
        field.lons,
    )
    _draw_field_marks(view, shaking, style.RECORD)
    names, _, _, distance, *_, by_law, left_out = (column for _, column in shaking.stations().items())
    axes = Axis("Distance to the fault (km)", from_zero=True), Axis(f"Recorded − predicted ({unit})")
    panel = chart.panel(*axes, 0, 1, "Each station's error")
    panel.points(distance, by_law, "The law alone", style.NEUTRAL, "circle-open", 6, list(names))
    panel.points(distance, left_out, "The map without that station", style.MODEL, "circle", 6, list(names))
    panel.level(0)
    return chart


def vs30_chart(field: FieldMap) -> Chart:
    chart = Chart(height=500)
    view = Map(chart, field.region)
    look: Props = {"colorscale": style.SHAKING, "reversescale": True}
    _thin(view.panel.field(field.lons, field.lats, field.cells.vs30, "Vs30 (m/s)", **look), field.lats, field.lons)
    _draw_field_marks(view, field.cells.shaking, style.MODEL)
    return chart


def rupture_and_site(faults: Sequence[Fault], site: Point, region: Region) -> Chart:
    """A small map, open to a click."""
    chart = Chart(height=340)
    view = Map(chart, region)
    view.ground()
    draw_rupture(view, faults)
    view.markers([fault.hypocentre for fault in faults], "Epicentre", style.MODEL, "star", 13)
    view.markers([site], "Site", style.RECORD, "x", 13)
    view.panel.clickable()
    chart.named.clear()  # a legend would take a third of the height
    return chart


def shaking_chart(shaking: ShakingMap, chart: Chart, observations: Sequence[Observation] = ()) -> Map:
    zoning = shaking.zoning
    view = Map(chart, shaking.region)
    _draw_values(view, shaking)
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
                line["hovertemplate"] = f"{for_plotly(source.name)}, M {source.magnitude:g}<extra></extra>"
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
    chart = Chart(1, (2.2, 1), 490, (0.22, 0))
    view = shaking_chart(shaking, chart, observations)
    view.markers([site], "Site", style.OTHER, "x", 13)
    view.panel.clickable()
    periods = np.geomspace(0.1, 7, 40)
    title = f"Site's bedrock, {100 * shaking.zoning.damping:g}%"
    panel = chart.panel(period_axis((0.1, 7)), Axis("Pseudo-acceleration (gal)", True), 0, 1, title)
    panel.line(periods, shaking.zoning.spectrum(site, periods), "AMRS-B", style.LAW, legend=False)
    return chart
