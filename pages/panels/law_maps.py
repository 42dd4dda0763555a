"""The Maps page by today's laws: one earthquake, the ground's Vs30, and stations that the map learns from."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st

import gmcore as gm
from gmcore.attenuation import Earthquake, FieldMap, Shaking, StationValues, Vs30Map
from gmcore.attenuation.earthquake import likely_kind
from gmcore.attenuation.laws.model import USUAL_VS30
from gmcore.attenuation.prediction import measure_name, shifted
from gmcore.attenuation.residuals import Observation
from gmcore.cautions import in_doubt, note, ranked
from gmcore.geo import near_longitude
from gmcore.io.faults import COLUMNS as SEGMENT_COLUMNS
from gmcore.io.sources import File
from gmcore.io.tables.header import MissingColumnError
from gmcore.language import join, message, term
from gmcore.maps.layer import Mapped
from gmcore.maps.stations import observed_values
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

MEASURES = {message("Intensity"): "intensity", "PGA": "PGA", "PGV": "PGV", "Sa": ""}
ONE_VALUE, BORINGS, TABLE = message("One value"), message("From your borings"), message("Your table or grid")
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
        visit().messages.append(
            message("At {depth:g} km deep the earthquake is taken as {kind}. Check that.", depth=depth, kind=term(kind))
        )
    values = {f"{_KEY}_lat": event.point.lat, f"{_KEY}_lon": float(near_longitude(event.point.lon, 0))}
    values["margin"] = float(min(round(1.1 * max(each.distance for each in observations) + 10), 1000))
    magnitude = observations[0].magnitude
    if event.scale != "Mw" and magnitude <= 8:
        mw = Earthquake.from_jma(magnitude, kind).magnitude
        visit().messages.append(
            message(
                "Mw {mw:.2f} is converted from the records' magnitude {magnitude:g}, taken as JMA's.",
                mw=mw,
                magnitude=magnitude,
            )
        )
        magnitude = round(mw, 2)
    elif event.scale != "Mw":
        visit().messages.append(
            message(
                "The records' JMA magnitude {magnitude:g} stands in for Mw, which may be larger. Type Mw.",
                magnitude=magnitude,
            )
        )
    inputs.set_values(mw=magnitude, kind=kind, depth=float(depth), **values)


def _stations_inputs() -> list[Observation]:
    with ui.expander(message("Learn from stations"), bool(visit().shelf.kept or visit().station_table)):
        observations = observed.observations()
        if observations:
            ui.button(
                message("Use their earthquake"), on_click=_use_their_earthquake, args=(observations,), width="stretch"
            )
        why = message(
            "Latitude, Longitude, and Intensity, PGA (gal), PGV (cm/s) or Sa (gal). Station and Vs30 are optional."
        )
        take_files(message("Or a table of their values"), "station_values", _take_stations, why)
        if visit().station_table:
            ui.button(message("Clear the table"), on_click=assign, kwargs={"station_table": None})
    return observations


def _ground_inputs() -> tuple[str, float]:
    ground = inputs.choice(message("Vs30 from"), "vs30_from", [ONE_VALUE, BORINGS, TABLE])
    if ground == BORINGS:
        borings.uploader()
    elif ground == TABLE:
        why = message(
            "A table with Vs30 and Latitude and Longitude or Mesh code, as J-SHIS gives it; or an Esri ASCII grid."
        )
        take_files(message("Load Vs30"), "vs30", _take_vs30, why)
    return ground, laws.vs30(USUAL_VS30, "vs30")


def sidebar() -> Form:
    measure: str | float = MEASURES[inputs.choice(message("Show"), "field", list(MEASURES))]
    measure = measure or inputs.number(message("Period (s)"), "period", 1.0, 0.05, 10.0, 0.1)
    quake, segments = laws.earthquake(), visit().map_segments
    placed = None if segments else laws.place_fault(_KEY, _EPICENTRE, None)
    if segments:
        ui.button(
            message("Clear your fault's segments ({count})", count=len(segments)),
            on_click=assign,
            kwargs={"map_segments": ()},
        )
    ground, vs30 = _ground_inputs()
    observations = _stations_inputs()
    with ui.expander(message("Law, segments and mesh")):
        quake, law, scatter = laws.details(quake), laws.law(list(laws.NAMES), "map_law"), laws.scatter()
        columns = join(", ", (column.header for column in SEGMENT_COLUMNS if column.required))
        take_files(
            message("Load a fault's segments"),
            "map_segments",
            _take_segments,
            message("A table with {columns}.", columns=columns),
        )
        margin = inputs.number(message("Map out to (km)"), "margin", 100.0, 5.0, 1000.0, 10.0)
        cells = inputs.number(message("Cells along a side"), "cells", 120, 10, 1000, 20)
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
            message("Add borings with their positions in the sidebar.")
            if form.ground == BORINGS
            else message("Load your Vs30 in the sidebar.")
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
        text = message(
            "Your records' epicentre is {distance:.0f} km from this one, so the map does not use them.",
            distance=here.distance(there),
        )
        return None, [in_doubt("other-earthquake", "{text} Press Use their earthquake.", text=text)]
    lacking = len(form.observations) - len(stations.names)
    return stations, [
        note("missing-components", "{lacking} of your sensors lack the components for this measure.", lacking=lacking)
    ] if lacking else []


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
    remark = message(
        "16–84%: {low} to {high}\n{lat:g}°N, {lon:g}°E, Vs30 {vs30:.0f} m/s",
        low=text(low),
        high=text(high),
        lat=site.lat,
        lon=site.lon,
        vs30=here.vs30,
    )
    largest = float(field.values.max())
    cards = [
        Card(
            message("{measure_name} at the site", measure_name=measure_name(shaking.measure)),
            text(float(here.median), shaking.unit),
            remark,
        ),
        Card(
            message("Largest median on the map"),
            text(largest, shaking.unit),
            message("Class {jma_class}", jma_class=gm.signal.jma_class(largest)) if is_intensity else "",
        ),
    ]
    if shaking.bias is not None:
        *_, by_law, left_out = (column for _, column in shaking.stations().items())
        bias = f"{shaking.bias:+.2f}" if is_intensity else message("{bias:.2f} times", bias=np.exp(shaking.bias))
        cards.append(
            Card(message("The stations' bias"), bias, message("Of {count} stations, over the law", count=len(by_law)))
        )
        remark = message(
            "Rms{scale}. The law alone: {rms:.2f}",
            scale="" if is_intensity else message(", in ln"),
            rms=np.sqrt(np.mean(by_law**2)),
        )
        cards.append(Card(message("Error at a left-out station"), f"{np.sqrt(np.mean(left_out**2)):.2f}", remark))
    return cards


def _errors(field: FieldMap) -> None:
    caption = message("The uncertainty is least near the stations. A left-out error is a fair test of the map there.")
    show(plots.uncertainty_and_errors(field), message("Uncertainty"), caption)
    show_table(field.cells.shaking.stations(), message("Stations"))


def downloads(shaking: Mapped) -> None:
    with toolbar():
        download_table(message("Grid (CSV)"), "grid", partial(gm.attenuation.map_table, shaking))
        download(
            message("Contours (GeoJSON)"), "contours.geojson", lambda: gm.attenuation.map_geojson(shaking).encode()
        )


def credits() -> None:
    ui.markdown(
        message("A colour stands for the same value on every map of one unit, so that two maps can be compared.")
    )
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
                can_move
                and inputs.switch(
                    message("A click moves the"), "moved_by_click", [message("Site"), message("Epicentre")]
                )
                != "Site"
            )
        caption = message(
            "{source}, {name}. Click the map to choose a place.",
            source=gm.attenuation.MODELS[form.law].source,
            name=form.quake.name,
        )
        sliders = [*laws.sliders(form.quake), laws.vs30_slider(form.vs30)]
        move = partial(laws.move, _KEY if moves_source else _SITE_KEY)
        with stage(_cards(field, site), ranked(cautions, field.cautions), sliders):
            show(plots.field_and_site(field, site), message("Map"), caption, move)
    downloads(field)
    views: Views = {message("Uncertainty and stations"): partial(_errors, field)} if stations else {}
    if isinstance(field.cells.shaking.vs30, Vs30Map):
        views["Vs30"] = lambda: show(plots.vs30_chart(field), "Vs30", message("The ground that each cell was given."))
    tabs("maps_view", {**views, message("The map's data"): credits})
