"""The one table of the visitor's records, with its filters and tick boxes. Every page uses the ticked ones."""

from datetime import UTC, timedelta, timezone

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore import language
from gmcore.language import message, translate
from gmcore.tables import table_of, translated_cells
from pages.shell import ui
from pages.shell.visit import study, visit
from pages.widgets import inputs
from pages.widgets.results import column_looks, download_table

_ZONES = {"JST": timezone(timedelta(hours=9)), "UTC": UTC}
_TICK = message("Use")


def _row(label: str, record: gm.Record, zone: str) -> dict[str, object]:
    shelf, event = study().shelf, record.event or gm.Event()
    time = event.time or record.start
    return {
        _TICK: label not in shelf.unticked,
        message("Record"): label,
        message("Earthquake ({zone})", zone=zone): time and f"{time.astimezone(_ZONES[zone]):%Y-%m-%d %H:%M}",
        "M": event.magnitude,
        message("Sensor"): {True: message("borehole"), False: message("surface"), None: None}[record.within],
        message("Component"): record.component,
        "Δ (km)": record.distance,
        "PGA (gal)": record.peak,
        message("Duplicate of"): shelf.twins.get(label),
        message("Made from"): shelf.made_from.get(label),
    }


def _filtered() -> pd.DataFrame:
    """The filters, and the rows that pass them."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=200):
            wanted = inputs.text(message("Name or date contains"), "records_find", linked=False).casefold()
        with st.container(width=130):
            least = inputs.optional(
                message("PGA from (gal)"), "records_pga", 0.0, 1e6, 10.0, message("any"), linked=False
            )
        sensor = inputs.switch(
            message("Sensor"), "records_sensor", [message("All"), message("Surface"), message("Borehole")], linked=False
        )
        is_horizontal = (
            inputs.switch(
                message("Component"), "records_component", [message("All"), message("Horizontal")], linked=False
            )
            != "All"
        )
        zone = inputs.switch(message("Time zone"), "records_zone", list(_ZONES), linked=False)
    table = table_of([_row(label, record, zone) for label, record in study().shelf.kept.items()])
    names = (table["Record"] + " " + table[message("Earthquake ({zone})", zone=zone)].fillna("")).str.casefold()
    passes = names.str.contains(wanted, regex=False) & (table["PGA (gal)"] >= (least or 0))
    if sensor != "All":
        passes &= (table["Sensor"] == message("borehole")) == (sensor == "Borehole")
    if is_horizontal:
        passes &= table["Component"] != "UD"
    return table.dropna(axis=1, how="all")[passes].reset_index(drop=True)


def _untick(labels: set[str]) -> None:
    study().shelf.unticked = labels
    visit().browser.versions["ticks"] += 1  # a new key drops the ticks that the browser holds


def draw() -> None:
    shelf, table = study().shelf, _filtered()
    labels = list(table["Record"])
    version = visit().browser.versions["ticks"]
    key = f"ticks-{version}-{hash(tuple(labels))}"

    def ticked() -> None:
        if version != visit().browser.versions["ticks"]:  # the ticks from before a button set them all
            return
        for row, changes in inputs.held(key)["edited_rows"].items():
            (shelf.unticked.discard if changes[_TICK] else shelf.unticked.add)(labels[int(row)])

    looks = column_looks(table) | {_TICK: st.column_config.CheckboxColumn(translate(_TICK))}
    fixed = list(table.columns.drop(_TICK))
    st.data_editor(
        translated_cells(table),
        key=key,
        hide_index=True,
        column_config=looks,
        disabled=fixed,
        placeholder="–",
        on_change=ticked,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        ui.button(message("Tick all"), on_click=_untick, args=(set(),))
        ui.button(message("Tick only these"), on_click=_untick, args=(set(shelf.kept) - set(labels),))
        ui.button(
            message("Remove the unticked"),
            on_click=study().remove_records,
            args=(set(shelf.unticked),),
            disabled=not shelf.unticked,
        )
        download_table("CSV", message("Table of records"), lambda: table, "tertiary")
    ticks = message(
        "{count} of {total} {total:record|records} {count:is|are} ticked.",
        count=len(shelf.kept) - len(shelf.unticked),
        total=len(shelf.kept),
    )
    ui.caption(message("{ticks} Every page uses only those. The time in a record's name is UTC.", ticks=ticks))
    if shelf.made_from:
        ui.caption(
            message("A processed record can be picked anywhere. In a set it counts only once its original is unticked.")
        )


def button() -> None:
    """It opens the table over any page."""
    shelf = study().shelf
    if ui.button(
        message("Table of records ({count} ticked)", count=len(shelf.kept) - len(shelf.unticked)),
        icon=":material/checklist:",
    ):
        st.dialog(translate(message("Your records")), width="large", on_dismiss="rerun")(_in_a_dialog)()


def _in_a_dialog() -> None:
    with language.speaking(visit().language):  # a dialog runs again by itself, without the frame
        if study().shelf.kept:
            draw()
