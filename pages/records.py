"""Records: many files in a table and on a map, and one of them opened to be processed."""

from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.examples.records import earthquake
from gmcore.language import message
from gmcore.plots import motions, records, spectra, style
from gmcore.signal.defects import offset_cautions, sensor_cautions
from gmcore.signal.filters import LOW_CUT
from gmcore.signal.sensors import by_sensor
from gmcore.signal.summary import sensor_rows, sensor_table
from gmcore.tables import table_of
from pages.panels import code_tabs, earthquakes, motion_views, processing, record_table, shelf
from pages.shell import ui
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.shell.visit import study, visit
from pages.widgets import inputs
from pages.widgets.cards import ABOVE_LOW_CUT, Card, quantity
from pages.widgets.results import Views, answer, download, download_menu, download_motions, show, show_table, tabs

PROCESSED = message("processed")


@dataclass(frozen=True)
class Opened:
    """The opened record as it was read and as it is processed, with the other components of its sensor."""

    label: str
    original: gm.Record
    record: gm.Record
    sensor: list[gm.Record]

    @property
    def name(self) -> str:
        return (
            self.label if self.record is self.original else message("{label}, {role}", label=self.label, role=PROCESSED)
        )

    @property
    def sets(self) -> list[motion_views.Named]:
        sets: list[motion_views.Named] = [(message("As read"), [self.original], style.RECORD)]
        if self.record is not self.original:
            sets.append((message("Processed"), [self.record], style.MODEL))
        return sets


def measure_all(loaded: list[gm.Record]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each record, and one for each sensor."""
    rows = table_of([row for sensor in by_sensor(loaded) for row in shelf.measured(sensor_rows, sensor)])
    return rows, sensor_table(rows)


def sensor_of(record: gm.Record, loaded: list[gm.Record]) -> list[gm.Record]:
    return next((sensor for sensor in by_sensor(loaded) if record in sensor), [record])


def cards(opened: Opened) -> list[Card]:
    found = remember(gm.signal.measures, opened.record)
    energy = message("Arias {arias}, CAV {cav}", arias=quantity(found.arias, "m/s"), cav=quantity(found.cav, "cm/s"))
    return [
        Card("PGA", quantity(found.pga, "gal", 4), opened.name),
        Card(
            "PGV",
            quantity(found.pgv, "cm/s"),
            message("PGD {pgd}\n{above_low_cut}", pgd=quantity(found.pgd, "cm"), above_low_cut=ABOVE_LOW_CUT),
        ),
        Card("SI", quantity(found.si, "cm/s"), energy),
        Card(
            message("Duration, 5–95%"),
            quantity(found.significant_duration, "s"),
            f"Td {quantity(found.equivalent_duration, 's')}",
        ),
    ]


def waveforms(opened: Opened) -> None:
    label = message("Leave out what lies below 0.1 Hz when integrating")
    low_cut = LOW_CUT if inputs.toggle(label, "low_cut", True, message("Switch off to judge the baseline.")) else None
    titles, sets, colours = zip(*opened.sets, strict=True)
    shown = [record for (record,) in sets]
    show(
        motions.waveform_chart(*shown, titles=titles, colours=colours, low_cut=low_cut, whole=True),
        message("Waveforms"),
    )


def response(opened: Opened, damping: float) -> None:
    curves = motion_views.response_curves(opened.sets, damping)
    motion_views.response_view(curves + remember(spectra.rotd_curves, opened.sensor, damping), damping)


def evolutionary(record: gm.Record) -> None:
    panel = (record.label, remember(gm.signal.evolutionary_spectrum, record), motions.strong_part(record))
    show(motions.evolutionary_chart([panel], motion_views.relative_toggle()), message("Evolutionary spectrum"))


def surface_waves(opened: Opened) -> None:
    record = opened.record
    parts = processing.separation(record, opened.label)
    shelf.offer(
        {message("opened record"): record, message("body wave"): parts.body, message("surface wave"): parts.surface}
    )
    shelf.keep_button(message("Keep the body wave"), parts.body, opened.original, message("body wave"))
    download_motions([parts.body, parts.surface], message("Body and surface waves"), "parts_format")


def station_map(loaded: list[gm.Record]) -> None:
    if figure := records.station_map(loaded):
        show(figure, message("Stations"))
    else:
        ui.info(message("None of these records gives its station's position."))


def how_read() -> None:
    if accounts := study().shelf.accounts:
        table = table_of([account.facts() for account in accounts])
        show_table(table, message("How the files were read"), message("Double-click a cell to see all of it."))
    else:
        ui.info(
            message("Add records, and this tab says which format, unit and step each file gave, and what was not used.")
        )


def downloads(opened: Opened, loaded: list[gm.Record]) -> None:
    language = visit().language
    download(
        message("Report of the ticked records (HTML)"),
        "Recorded_shaking.html",
        lambda: gm.plots.shaking_report(loaded, language=language).encode(errors="replace"),
    )
    if (
        inputs.switch(message("Which"), "which", [message("The opened record"), message("All, as read")])
        == "The opened record"
    ):
        download_motions([opened.record], opened.name)
    else:
        download_motions(loaded, message("Records"))
    if opened.record is not opened.original:
        shelf.keep_button(message("Keep the processed record in the table"), opened.record, opened.original, PROCESSED)


def your_records(sensors: pd.DataFrame) -> None:
    show_table(
        sensors,
        message("Sensors"),
        message("PGA, PGV and SI are those of the larger horizontal component. PGV is above 0.1 Hz."),
    )
    if study().shelf.kept:
        record_table.draw()


def views(opened: Opened, damping: float) -> Views:
    return {
        message("Waveforms"): partial(waveforms, opened),
        message("Response spectra"): partial(response, opened, damping),
        message("Fourier spectra"): partial(motion_views.fourier_view, opened.sets),
        message("Husid plot"): lambda: show(motions.husid_chart(opened.record), message("Husid plot")),
        message("Evolutionary spectrum"): partial(evolutionary, opened.record),
        message("Surface waves"): partial(surface_waves, opened),
    }


def first_screen(original: gm.Record, steps: processing.Steps, loaded: list[gm.Record], damping: float) -> Views:
    record = remember(processing.apply, original, steps)
    opened = Opened(shelf.label_of(original), original, record, remember(sensor_of, original, loaded))
    cautions = [*record.cautions, *offset_cautions(record), *sensor_cautions(opened.sensor)]
    caption = "" if shelf.kept() else message("These records are synthetic examples. Add your own in the sidebar.")
    answer(
        cards(opened),
        cautions,
        motion_views.overview_chart(opened.sets, damping),
        message("The opened record"),
        caption,
    )
    with download_menu():
        downloads(opened, loaded)
    shelf.offer({message("opened record"): record})
    shelf.use_in([record], "" if record is original else PROCESSED)
    return views(opened, damping)


def main() -> None:
    with st.sidebar:
        shelf.uploader(select="opened", with_table=False)
        shelf.ask_first_toggle()
        shelf.clear_button()
        shelf.catalogue_uploaders()
        loaded = shelf.kept() or list(earthquake())
        original = shelf.pick(message("Open"), "opened", message("The first in the table")) or loaded[0]
        steps = processing.steps(shelf.label_of(original))
        damping = earthquakes.damping()
    of_the_opened: Views = {}
    with refusals(stop=False):
        of_the_opened = first_screen(original, steps, loaded, damping)
    every: Views = {
        message("Your records"): lambda: your_records(remember(measure_all, loaded)[1]),
        **of_the_opened,
        message("Map"): partial(station_map, loaded),
        message("All measures"): lambda: show_table(remember(measure_all, loaded)[0], message("Measures")),
        message("How read"): how_read,
    }
    tabs("records_view", every, code=partial(code_tabs.measured, original, processing.calls(steps)))


with frame("Records"):
    main()
