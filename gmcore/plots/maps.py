"""Maps of shaking."""

from collections.abc import Sequence

import numpy as np

from gmcore.attenuation.laws.lists import MODELS
from gmcore.attenuation.residuals import Observation
from gmcore.errors import Array
from gmcore.fault import Fault
from gmcore.geo import Point, Region
from gmcore.ground import Boring
from gmcore.language import message
from gmcore.language.markup import for_plotly
from gmcore.maps.layer import Layer
from gmcore.maps.learning import Learnt, learnt_by
from gmcore.maps.shaking import FieldMap, Shaking
from gmcore.maps.vs30 import positions
from gmcore.maps.zoning import ShakingMap, Zoning
from gmcore.plots import style
from gmcore.plots.axes import Axis, period_axis
from gmcore.plots.basemap import Map
from gmcore.plots.chart import MAIN_HEIGHT, Chart, Props
from gmcore.series import Series
from gmcore.signal.intensity import CLASS_LIMITS

_MAX_DRAWN = 250  # cells along a side; a screen shows no more


def _skip(values: Array) -> int:
    return 1 + (int(max(values.shape)) - 1) // _MAX_DRAWN


def draw_layer(view: Map, layer: Layer) -> None:
    """The filled contours of any map."""
    trace = _by_class(view, layer) if layer.scale.by_class else _by_value(view, layer)
    _thin(trace, layer.lats, layer.lons)
    view.panel.marked.append(
        Series(layer.title, view.panel.x.title, view.panel.y.title, trace["x"], trace["y"], trace["z"])
    )


def _by_value(view: Map, layer: Layer) -> Props:
    first, last, step = layer.round_levels
    middles = np.arange(first - step / 2, last + step, step)  # of the bands, over which Plotly spreads the colours
    look = {
        "contours": {"start": first, "end": last, "size": step},
        "colorscale": style.by_value(middles / layer.scale.darkest),
        "line": {"width": 0.5, "color": "rgba(60,30,0,0.35)"},
    }
    return view.panel.field(layer.lons, layer.lats, layer.values, layer.title, "contour", autocontour=False, **look)


def _by_class(view: Map, layer: Layer) -> Props:
    """JMA's classes in its own colours, always from 0 to 7."""
    ends = np.array([CLASS_LIMITS[0] - 0.5, *CLASS_LIMITS, CLASS_LIMITS[-1] + 0.5])
    shares = ((ends - ends[0]) / np.ptp(ends)).tolist()
    scale = [[share, colour] for k, colour in enumerate(style.INTENSITY) for share in shares[k : k + 2]]
    look = {"colorscale": scale, "zmin": ends[0], "zmax": ends[-1], "line": {"width": 0}, "autocontour": False}
    levels = {"start": ends[1], "end": ends[-2], "size": 0.5}
    trace = view.panel.field(layer.lons, layer.lats, layer.values, layer.title, "contour", contours=levels, **look)
    names = ["0", "1", "2", "3", "4", "5−", "5+", "6−", "6+", "7"]
    trace["colorbar"] |= {"tickvals": (ends[1:] + ends[:-1]) / 2, "ticktext": names}
    return trace


def _thin(trace: Props, lats: Array, lons: Array) -> None:
    skip = _skip(trace["z"])
    trace.update(x=lons[::skip], y=lats[::skip], z=trace["z"][::skip, ::skip])


def draw_rupture(view: Map, faults: Sequence[Fault], colour: str = style.MODEL) -> None:
    """Each segment's outline, with its top edge bold."""
    for fault in faults:
        view.path(fault.outline, message("Fault, top edge bold"), colour, 1.5)
        view.path(fault.outline[:2], message("Fault, top edge bold"), colour, 4)


def _draw_field_marks(view: Map, shaking: Shaking, colour: str) -> None:
    view.ground(over_field=True)
    draw_rupture(view, shaking.faults, colour)
    if isinstance(shaking.source, Point):
        view.markers([shaking.source], message("Epicentre"), colour, "star", 17)
    if shaking._recorded:
        _draw_stations(view, shaking._recorded)


def _draw_stations(view: Map, learnt: Learnt) -> None:
    pairs = zip(learnt.names, learnt.values, strict=True)
    labels = [message("{name}: {value} recorded", name=name, value=style.short(value)) for name, value in pairs]
    lons, lats = view.region.local(learnt.kriging.lons), learnt.kriging.lats
    view.panel.points(
        lons, lats, message("Your stations"), "#2A2F36", "triangle-up", 9 if len(labels) < 100 else 5, labels
    )


def field_chart(field: FieldMap, chart: Chart) -> Map:
    """A map by one of today's laws, with its source and its stations."""
    view = Map(chart, field.region)
    draw_layer(view, field.layer)
    _draw_field_marks(view, field.cells.shaking, style.LAW if field.layer.scale.by_class else style.MODEL)
    return view


def _with_site(view: Map, site: Point) -> Chart:
    view.markers([site], message("Site"), style.OTHER, "x", 13)
    view.panel.clickable()
    return view.panel.chart


def field_and_site(field: FieldMap, site: Point, borings: Sequence[Boring] = ()) -> Chart:
    """The map with the borings that gave its ground, open to a click."""
    view = field_chart(field, Chart(height=MAIN_HEIGHT + 20))
    if borings:
        view.markers(
            positions(borings), message("Borings"), style.NEUTRAL, "circle", 5, labels=[b.name for b in borings]
        )
    return _with_site(view, site)


def law_spectrum(shaking: Shaking, site: Point) -> Chart:
    """The spectrum at a site by a law that has one. No station corrects it."""
    model, chart = MODELS[shaking.law], Chart(height=400)
    assert model.periods
    shown = np.geomspace(0.05, model.periods[1], 50)
    law, title = shaking.spectrum(site, shown), message("By the law alone, 5% damping")
    panel = chart.panel(period_axis(), Axis(message("Pseudo-acceleration (gal)"), True), title=title)
    panel.band(shown, law.at(-1), law.at(1), message("Median, 16–84%"), style.LAW, legend=False)
    panel.line(shown, law.median, message("Median, 16–84%"), style.LAW)
    return chart


def _error_unit(learnt: Learnt) -> str:
    return message("intensity") if learnt.is_intensity else "ln"


def uncertainty_chart(field: FieldMap) -> Chart:
    """What the stations leave uncertain."""
    shaking, chart = field.cells.shaking, Chart(height=500)
    view = Map(chart, field.region, title=message("What is left uncertain"))
    title = message("Standard deviation ({unit})", unit=_error_unit(learnt_by(shaking._recorded)))
    _thin(
        view.panel.field(field.lons, field.lats, field.cells.sigma, title, colorscale=style.UNCERTAINTY),
        field.lats,
        field.lons,
    )
    _draw_field_marks(view, shaking, style.RECORD)
    return chart


def errors_chart(learnt: Learnt) -> Chart:
    """Each station's error by the law, and by the map that is made without it."""
    chart, names, distances = Chart(height=400), learnt.names, learnt.distances
    across = Axis(message("Distance to the fault (km)"), from_zero=True)
    up = Axis(message("Recorded − predicted ({unit})", unit=_error_unit(learnt)))
    panel = chart.panel(across, up, title=message("Each station's error"))
    panel.points(distances, learnt.kriging.residuals, message("The law alone"), style.NEUTRAL, "circle-open", 6, names)
    panel.points(
        distances, learnt.kriging.left_out, message("The map without that station"), style.MODEL, "circle", 6, names
    )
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
    view.markers([fault.hypocentre for fault in faults], message("Epicentre"), style.MODEL, "star", 13)
    view.markers([site], message("Site"), style.RECORD, "x", 13)
    view.panel.clickable()
    chart.named.clear()  # a legend would take a third of the height
    return chart


def shaking_chart(shaking: ShakingMap, chart: Chart, observations: Sequence[Observation] = ()) -> Map:
    zoning = shaking.zoning
    view = Map(chart, shaking.region)
    draw_layer(view, shaking.layer)
    if shaking.softness is not None:
        veil = "rgba(225,228,234,0.45)"
        skip = _skip(shaking.values)
        far = np.isnan(shaking.softness[::skip, ::skip]).astype(np.uint8)
        edge = {"type": "constraint", "operation": "<", "value": 0.5}
        look = {"fillcolor": veil, "line": {"color": "#2A2F36", "width": 1, "dash": "dot"}, "hoverinfo": "skip"}
        view.panel.trace("contour", x=shaking.lons[::skip], y=shaking.lats[::skip], z=far, contours=edge, **look)
        view.panel.points([np.nan], [np.nan], message("Veiled: far from any boring"), "#D5D8DE", "square", 13)
    view.ground(over_field=True)
    for source in zoning.sources:
        if len(source.points) > 1:
            for strand in source.strands:
                line = view.path(strand, message("Faults"), style.MODEL)
                line["hovertemplate"] = f"{for_plotly(source.name)}, M {source.magnitude:g}<extra></extra>"
        else:
            view.markers(
                source.points,
                message("Epicentre"),
                style.MODEL,
                "star",
                17,
                labels=[message("{name}, M {magnitude:g}", name=source.name, magnitude=source.magnitude)],
            )
    if zoning.uses_borings:
        labels = [
            message("{name}: Sn {softness:.2f}", name=boring.name, softness=boring.softness)
            for boring in zoning.borings
        ]
        view.markers(
            [b.position for b in zoning.borings if b.position],
            message("Borings"),
            style.NEUTRAL,
            "circle",
            4,
            labels=labels,
        )
    if zoning._recorded:
        _draw_stations(view, zoning._recorded)
    elif observations:
        places = [
            each.record.station.point for each in observations if each.record.station and each.record.station.point
        ]
        labels = [
            message(
                "{label}: PGA {most} gal, PGV {most2} cm/s",
                label=each.label,
                most=style.short(each.peaks["PGA"].max()),
                most2=style.short(each.peaks["PGV"].max()),
            )
            for each in observations
        ]
        view.markers(places, message("Your stations"), style.LAW, "triangle-up", 11, labels=labels)
    return view


def map_and_site(shaking: ShakingMap, site: Point, observations: Sequence[Observation]) -> Chart:
    """The map, open to a click."""
    return _with_site(shaking_chart(shaking, Chart(height=MAIN_HEIGHT + 20), observations), site)


def bedrock_spectrum(zoning: Zoning, site: Point) -> Chart:
    chart, periods = Chart(height=400), np.geomspace(0.1, 7, 40)
    title = message("Site's bedrock, {damping:g}%", damping=100 * zoning.damping)
    panel = chart.panel(period_axis((0.1, 7)), Axis(message("Pseudo-acceleration (gal)"), True), title=title)
    panel.line(periods, zoning.spectrum(site, periods), "AMRS-B", style.LAW)
    return chart
