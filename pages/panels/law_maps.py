"""The Maps page by today's laws: one earthquake, the ground's Vs30, and stations that the map learns from."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st

import gmcore as gm
from gmcore.attenuation import Earthquake, FieldMap, Shaking, StationValues, Vs30Map
from gmcore.attenuation.earthquake import likely_kind
from gmcore.attenuation.prediction import measure_name, shifted
from gmcore.attenuation.residuals import Observation
from gmcore.attenuation.stations import observed_values
from gmcore.attenuation.vs30 import USUAL_VS30
from gmcore.cautions import in_doubt, note, ranked
from gmcore.geo import near_longitude
from gmcore.io.faults import COLUMNS as SEGMENT_COLUMNS
from gmcore.io.sources import File
from gmcore.io.tables.header import MissingColumnError
from gmcore.plots import maps as plots
from gmcore.plots.basemap import CREDIT
from pages.panels import borings, laws, observed
from pages.shell import ui
from pages.shell.frame import refusals, toolbar
from pages.shell.memory import remember
from pages.shell.visit import assign, visit
from pages.widgets import inputs
from pages.widgets.cards import Card, quantity, stage
from pages.widgets.results import Views, download, download_table, show, show_table, tabs
from pages.widgets.uploads import take_files

MEASURES = {"Intensity": "intensity", "PGA": "PGA", "PGV": "PGV", "Sa": ""}
ONE_VALUE, BORINGS, TABLE = "One value", "From your borings", "Your table or grid"
_KEY, _SITE_KEY = "quake", "quake_site"
_EPICENTRE = gm.Point(35.3, 139.3)


@dataclass(frozen=True)
class Form:
    """What the sidebar holds. `vs30` is the one value, or that beyond the reach of the others."""

    quake: Earthquake
    source: gm.Point | tuple[gm.Fault, ...]
    measure: str | float
    law: str
    scatter: str
    ground: str
    vs30: float
    margin: float
    cells: int
    observations: tuple[Observation, ...]


def _take_vs30(file: File) -> None:
    visit().vs30_map = gm.attenuation.read_vs30(file)


def _take_segments(file: File) -> None:
    visit().map_segments = tuple(gm.io.read_faults(file))


def _take_stations(file: File) -> None:
    """The table is kept as it is, since it may hold several measures. The map turns to one that it has."""
    shown, refusal = inputs.value("field"), None
    for name in sorted(MEASURES, key=lambda name: name != shown):
        try:
            gm.attenuation.read_station_values(file, MEASURES[name] or inputs.value("period", 1.0))
        except MissingColumnError as error:
            refusal = refusal or error
        else:
            visit().station_table = file
            inputs.set_values(field=name)
            return
    assert refusal
    raise refusal


def _use_their_earthquake(observations: list[Observation]) -> None:
    event = observations[0].record.event
    assert event and event.point  # noqa: PT018
    kind, depth = inputs.value("kind", "crustal"), max(event.depth or 0.0, 0.0)
    if likely_kind(depth, kind) != kind:
        kind = likely_kind(depth, kind)
        visit().messages.append(f"At {depth:g} km deep the earthquake is taken as {kind}. Check that.")
    values = {f"{_KEY}_lat": event.point.lat, f"{_KEY}_lon": float(near_longitude(event.point.lon, 0))}
    values["margin"] = float(min(round(1.1 * max(each.distance for each in observations) + 10), 1000))
    magnitude = observations[0].magnitude
    if event.scale != "Mw" and magnitude <= 8:
        mw = Earthquake.from_jma(magnitude, kind).magnitude
        visit().messages.append(f"Mw {mw:.2f} is converted from the records' magnitude {magnitude:g}, taken as JMA's.")
        magnitude = round(mw, 2)
    elif event.scale != "Mw":
        visit().messages.append(
            f"The records' JMA magnitude {magnitude:g} stands in for Mw, which may be larger. Type Mw."
        )
    inputs.set_values(mw=magnitude, kind=kind, depth=float(depth), **values)


def _stations_inputs() -> list[Observation]:
    with ui.expander("Learn from stations", bool(visit().shelf.kept or visit().station_table)):
        observations = observed.observations()
        if observations:
            ui.button("Use their earthquake", on_click=_use_their_earthquake, args=(observations,), width="stretch")
        why = "Latitude, Longitude, and Intensity, PGA (gal), PGV (cm/s) or Sa (gal). Station and Vs30 are optional."
        take_files("Or a table of their values", "station_values", _take_stations, why)
        if visit().station_table:
            ui.button("Clear the table", on_click=assign, kwargs={"station_table": None})
    return observations


def _ground_inputs() -> tuple[str, float]:
    ground = inputs.choice("Vs30 from", "vs30_from", [ONE_VALUE, BORINGS, TABLE])
    if ground == BORINGS:
        borings.uploader()
    elif ground == TABLE:
        why = "A table with Vs30 and Latitude and Longitude or Mesh code, as J-SHIS gives it; or an Esri ASCII grid."
        take_files("Load Vs30", "vs30", _take_vs30, why)
    return ground, laws.vs30(USUAL_VS30, "vs30")


def sidebar() -> Form:
    measure: str | float = MEASURES[inputs.choice("Show", "field", list(MEASURES))]
    measure = measure or inputs.number("Period (s)", "period", 1.0, 0.05, 10.0, 0.1)
    quake, segments = laws.earthquake(), visit().map_segments
    placed = None if segments else laws.place_fault(_KEY, _EPICENTRE, None)
    if segments:
        ui.button(f"Clear your fault's segments ({len(segments)})", on_click=assign, kwargs={"map_segments": ()})
    ground, vs30 = _ground_inputs()
    observations = _stations_inputs()
    with ui.expander("Law, segments and mesh"):
        quake, law, scatter = laws.details(quake), laws.law(list(laws.NAMES), "map_law"), laws.scatter()
        columns = ", ".join(column.header for column in SEGMENT_COLUMNS if column.required)
        take_files("Load a fault's segments", "map_segments", _take_segments, f"A table with {columns}.")
        margin = inputs.number("Map out to (km)", "margin", 100.0, 5.0, 1000.0, 10.0)
        cells = inputs.number("Cells along a side", "cells", 120, 10, 1000, 20)
    source = placed.source(quake) if placed else segments
    return Form(quake, source, measure, law, scatter, ground, vs30, margin, cells, tuple(observations))


def _of_borings(placed: tuple[gm.ground.Boring, ...]) -> Vs30Map:
    return Vs30Map.of_borings(placed)


def _vs30(form: Form) -> float | Vs30Map:
    if form.ground == ONE_VALUE:
        return form.vs30
    placed = tuple(boring for boring in visit().borings.values() if boring.position)
    found = visit().vs30_map
    if form.ground == BORINGS:
        found = remember(_of_borings, placed) if placed else None
    if not found:
        raise gm.InputError(
            "Add borings with their positions in the sidebar."
            if form.ground == BORINGS
            else "Load your Vs30 in the sidebar."
        )
    return found if found.elsewhere == form.vs30 else remember(replace, found, elsewhere=form.vs30)


def _stations(form: Form) -> tuple[StationValues | None, list[str]]:
    """What the map learns from, and what to say of that."""
    if table := visit().station_table:
        return remember(_read_stations, table.name, table.read(), tuple(table.headers.items()), form.measure), []
    if not form.observations:
        return None, []
    values = tuple(observed.value(each, form.measure) for each in form.observations)
    stations = remember(observed_values, form.observations, values, form.measure)
    there = stations.event and stations.event.point
    here = form.source if isinstance(form.source, gm.Point) else form.source[0].hypocentre
    if there and here.distance(there) > max(30, form.quake.size[0]):
        text = f"Your records' epicentre is {here.distance(there):.0f} km from this one, so the map does not use them."
        return None, [in_doubt(f"{text} Press Use their earthquake.")]
    lacking = len(form.observations) - len(stations.names)
    return stations, [note(f"{lacking} of your sensors lack the components for this measure.")] if lacking else []


def _read_stations(
    name: str, data: bytes, headers: tuple[tuple[str | int, str], ...], measure: str | float
) -> StationValues:
    return gm.attenuation.read_station_values(File(name, data, headers=dict(headers)), measure)


def _mapped(form: Form, vs30: float | Vs30Map, stations: StationValues | None) -> FieldMap:
    shaking = Shaking(form.quake, form.source, form.measure, form.law, vs30, scatter=form.scatter)
    if stations:
        shaking = shaking.given(stations.points, stations.values, stations.vs30, stations.names)
    return shaking.map(gm.Region.around(shaking.outline, form.margin), form.cells)


def _cards(field: FieldMap, site: gm.Point) -> list[Card]:
    shaking = field.cells.shaking
    here, is_intensity = shaking.at(site), shaking.measure == "intensity"

    def text(value: float, unit: str = "") -> str:
        return f"{gm.signal.jma_reported(value):.1f}" if is_intensity else quantity(value, unit)

    low, high = (float(shifted(here.median, k * here.sigma, shaking.unit)) for k in (-1, 1))
    remark = f"16–84%: {text(low)} to {text(high)}\n{site.lat:g}°N, {site.lon:g}°E, Vs30 {here.vs30:.0f} m/s"
    largest = float(field.values.max())
    cards = [
        Card(f"{measure_name(shaking.measure)} at the site", text(float(here.median), shaking.unit), remark),
        Card(
            "Largest median on the map",
            text(largest, shaking.unit),
            f"Class {gm.signal.jma_class(largest)}" if is_intensity else "",
        ),
    ]
    if shaking.bias is not None:
        *_, by_law, left_out = (column for _, column in shaking.stations().items())
        bias = f"{shaking.bias:+.2f}" if is_intensity else f"{np.exp(shaking.bias):.2f} times"
        cards.append(Card("The stations' bias", bias, f"Of {len(by_law)} stations, over the law"))
        remark = f"Rms{'' if is_intensity else ', in ln'}. The law alone: {np.sqrt(np.mean(by_law**2)):.2f}"
        cards.append(Card("Error at a left-out station", f"{np.sqrt(np.mean(left_out**2)):.2f}", remark))
    return cards


def _errors(field: FieldMap) -> None:
    caption = "The uncertainty is least near the stations. A left-out error is a fair test of the map there."
    show(plots.uncertainty_and_errors(field), "Uncertainty", caption)
    show_table(field.cells.shaking.stations(), "Stations")


def downloads(shaking: gm.attenuation.ShakingMap | FieldMap) -> None:
    with toolbar():
        download_table("Grid (CSV)", "grid", partial(gm.attenuation.map_table, shaking))
        download("Contours (GeoJSON)", "contours.geojson", lambda: gm.attenuation.map_geojson(shaking).encode())


def credits() -> None:
    ui.markdown("A colour stands for the same value on every map of one unit, so that two maps can be compared.")
    ui.markdown(CREDIT)


def page() -> None:
    with st.sidebar:
        form = sidebar()
    with refusals():
        stations, cautions = _stations(form)
        field = remember(_mapped, form, _vs30(form), stations)
        lats, lons = field.region.cells(5, 5)
        usual = (
            stations.points[0] if stations else gm.Point(round(lats[3], 3), round(float(near_longitude(lons[3], 0)), 3))
        )
        with st.sidebar:
            site = inputs.site(_SITE_KEY, usual)
            can_move = not visit().map_segments
            moves_source = (
                can_move and inputs.switch("A click moves the", "moved_by_click", ["Site", "Epicentre"]) != "Site"
            )
        caption = f"{gm.attenuation.MODELS[form.law].source}, {form.quake.name}. Click the map to choose a place."
        sliders = [*laws.sliders(form.quake), laws.vs30_slider(form.vs30)]
        move = partial(laws.move, _KEY if moves_source else _SITE_KEY)
        with stage(_cards(field, site), ranked(cautions, field.cautions), sliders):
            show(plots.field_and_site(field, site), "Map", caption, move)
    downloads(field)
    views: Views = {"Uncertainty and stations": partial(_errors, field)} if stations else {}
    if isinstance(field.cells.shaking.vs30, Vs30Map):
        views["Vs30"] = lambda: show(plots.vs30_chart(field), "Vs30", "The ground that each cell was given.")
    tabs("maps_view", {**views, "The map's data": credits})
