"""The visitor's records as observations to hold the attenuation laws against."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.attenuation.earthquake import SATURATED, from_event, likely_kind
from gmcore.attenuation.laws.law import SOURCE_TYPES
from gmcore.attenuation.residuals import Observation, Quakes, by_earthquake, observe
from gmcore.cautions import text_of
from gmcore.language import join, message, term
from gmcore.project.inputs import Input, OptionalNumber, Pick
from gmcore.signal.sensors import by_sensor
from gmcore.tables import table_of
from pages.panels import shelf
from pages.shell import ui
from pages.widgets import inputs
from pages.widgets.results import show_table


def observations() -> list[Observation]:
    """The uploader, and the sensors that can be used, with a word on those that cannot."""
    shelf.uploader()
    sensors = by_sensor(shelf.kept())
    usable = [found for sensor in sensors if (found := shelf.measured(observe, sensor))]
    if left_out := len(sensors) - len(usable):
        ui.caption(
            message(
                "Sensors left out: {left_out}, in a borehole or without a horizontal, magnitude or position.",
                left_out=left_out,
            )
        )
        ui.caption(message("The Records page takes tables of earthquakes and stations."))
    return usable


def _inputs_of(name: str) -> tuple[Input[Any], ...]:
    """The kind, Mw and depth of the earthquake of that name."""
    return (
        Pick(message("Its kind"), f"kind-{name}", [*map(term, SOURCE_TYPES)], message("by its depth"), linked=False),
        OptionalNumber(message("Its Mw"), f"mw-{name}", 3.0, 9.7, 0.1, message("as listed"), linked=False),
        OptionalNumber(
            message("Its depth (km)"), f"depth-{name}", 0.0, 700.0, 5.0, message("the header's"), linked=False
        ),
    )


def their_earthquakes(observations: Sequence[Observation], kind: str, mw: float | None) -> Quakes:
    """Each earthquake's own kind, Mw and depth, as inputs and as a table. The sidebar's serve only if there is one."""
    groups = {_name(group[0]): group for group in by_earthquake(observations)}
    if len(groups) > 1:
        kind, mw = "crustal", None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=300):
            name = inputs.choice(message("Earthquake"), "residual_quake", list(groups), linked=False)
        for entry, width in zip(_inputs_of(name), (170, 150, 150), strict=True):
            with st.container(width=width):
                inputs.draw(entry)
    quakes: dict[Observation, gm.attenuation.Earthquake] = {}
    rows = []
    for name, group in groups.items():
        own_kind, own_mw, depth = map(inputs.value, _inputs_of(name))
        event = group[0].event if depth is None else replace(group[0].event, depth=depth)
        quake = from_event(event, own_kind or likely_kind(event.depth or 0, kind), own_mw or mw)
        quakes |= dict.fromkeys(group, quake)
        known = None if (quake.jma_magnitude or 0) > SATURATED else quake.magnitude
        rows.append((name, len(group), term(quake.kind), known, quake.depth, join(" ", map(text_of, quake.cautions))))
    columns = [
        message("Earthquake"),
        message("Sensors"),
        message("Taken as"),
        "Mw",
        message("Depth (km)"),
        message("Note"),
    ]
    show_table(
        table_of(rows, columns=columns).astype({"Mw": float}),
        message("Earthquakes"),
        message("Today's laws leave out an earthquake whose Mw is empty."),
    )
    return {each: quakes[each] for each in observations}


def _name(observation: Observation) -> str:
    event = observation.event
    when = f"{event.time:%Y-%m-%d %H:%M:%S} UTC" if event.time else event.name or observation.label
    return message("{when}, M {magnitude:g}", when=when, magnitude=observation.magnitude)


def value(observation: Observation, measure: str | float) -> float | None:
    """What a sensor recorded of a measure, computed once."""
    return shelf.measured(_value, observation.sensor, observation, measure)


def _value(sensor: Sequence[gm.Record], observation: Observation, measure: str | float) -> float | None:
    return observation.value(measure)
