"""The sources and the view of a map: a built-in case, an epicentre, or the visitor's faults."""

from dataclasses import replace

import streamlit as st

import gmcore as gm
from gmcore.attenuation import Trace
from gmcore.attenuation.residuals import Observation
from gmcore.examples.maps import CASES, MapCase
from gmcore.geo import near_longitude
from gmcore.io.sources import File
from gmcore.language import message
from gmcore.maps.traces import COLUMNS
from pages.panels import earthquakes
from pages.shell import ui
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.tables import Editor, Rows
from pages.widgets.uploads import take_files

EPICENTRE, OWN = message("An epicentre"), message("Your faults")
BUILT_IN = {message("Kyoto, six faults"): CASES["kyoto"], message("Sendai, 1978"): CASES["sendai"]}


def _rows(traces: tuple[Trace, ...]) -> Rows:
    rows = []
    for trace in traces:
        first, last = trace.points[0], trace.points[-1]
        end = (last.lat, last.lon) if len(trace.points) > 1 else (None, None)
        rows.append((trace.name, first.lat, first.lon, *end, trace.magnitude))
    return rows


def editor() -> Editor:
    return Editor("faults", COLUMNS, lambda: _rows(CASES["kyoto"].sources))


def stamp() -> tuple[str, ...]:
    """The caution on a map of the visitor's faults, while the table still holds Kyoto's."""
    return editor().stamp(message("table of faults"), message("Load yours, or type them into it."))


def uploader() -> None:
    def take(file: File) -> None:
        traces = tuple(gm.attenuation.read_traces(file))
        editor().replace(_rows(traces))
        visit().fault_bends = {(t.points[0], t.points[-1]): t for t in traces if len(t.points) > 2}

    take_files(
        message("Load faults"),
        "faults",
        take,
        message("GeoJSON with a magnitude property, or a table like that under the map."),
    )
    ui.caption(editor().receipt())


def edit_faults() -> None:
    editor().draw()
    ui.caption(
        message(
            "Leave the second end empty for an epicentre. A line from GeoJSON keeps its bends while its ends are "
            "unchanged."
        )
    )


def epicentre_inputs() -> Trace:
    left, right = st.columns(2)
    with left:
        lat = inputs.number(message("Latitude (°N)"), "lat", 35.0, -90.0, 90.0, 0.1, message("South is negative."))
    with right:
        lon = inputs.number(message("Longitude (°E)"), "lon", 139.3, -180.0, 180.0, 0.1, message("West is negative."))
    return Trace((gm.Point(lat, lon),), earthquakes.magnitude(), message("Epicentre"))


def epicentre_from(observations: list[Observation]) -> None:
    """A button that maps the earthquake of the visitor's records, far enough to show its stations."""
    event = observations[0].record.event
    assert event and event.point  # noqa: PT018
    reach = min(round(1.1 * max(each.distance for each in observations) + 10), 1000)
    values = {
        "case": EPICENTRE,
        "lat": event.point.lat,
        "lon": float(near_longitude(event.point.lon, 0)),
        "margin": float(reach),
    }
    values["M"] = min(max(observations[0].magnitude, 3.0), 9.5)
    ui.button(message("Map their earthquake"), on_click=inputs.set_values, kwargs=values, width="stretch")


def _with_bends(straight: Trace) -> Trace:
    """A row's trace with the bends and strands that it was loaded with, while its ends are unchanged."""
    loaded = visit().fault_bends.get((straight.points[0], straight.points[-1]), straight)
    return replace(straight, points=loaded.points, breaks=loaded.breaks)


def own_case(epicentre: Trace | None, margin: float) -> MapCase:
    """The case of an epicentre or, without one, of the table of faults."""
    if epicentre:
        sources: tuple[Trace, ...] = (epicentre,)
    else:
        sources = tuple(map(_with_bends, editor().read(gm.attenuation.read_traces)))
    region = gm.Region.around([point for source in sources for point in source.points], margin)
    lats, lons = region.cells(4, 4)
    return MapCase(sources, region, gm.Point(round(lats[2], 3), round(float(near_longitude(lons[2], 0)), 3)), ())
