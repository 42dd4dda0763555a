"""Records: many files in a table and on a map, and one of them opened to be processed."""

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.examples.records import earthquake
from gmcore.plots import motions, records, spectra, style
from gmcore.signal.sensors import by_sensor
from gmcore.signal.summary import sensor_rows, sensor_table
from pages.panels import motion_views, processing, shelf
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.results import cautions, download_motions, headline, quantity, show, show_table, tabs

frame("Records")


def measure_all(loaded: list[gm.Record]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each record, and one for each sensor."""
    rows = pd.DataFrame([row for group in by_sensor(loaded) for row in shelf.measured(sensor_rows, group)])
    return rows, sensor_table(rows)


with st.sidebar:
    st.subheader("Your records")
    shelf.uploader(select="opened")
    shelf.clear_button()
    shelf.catalogue_uploaders()
    loaded = list(shelf.shelf().kept.values()) or list(earthquake())
    original = shelf.pick("Open", "opened", "The first in the table") or loaded[0]
    steps = processing.steps(original)
    damping = inputs.damping()

if not shelf.shelf().kept:
    st.info("These records are synthetic examples. Add your own in the sidebar.")
table, sensors = remember(measure_all, loaded)
show_table(sensors, "Sensors", "PGA, PGV and SI are those of the larger horizontal component.")

with refusals():
    record = remember(processing.apply, original, steps)
    measured = remember(gm.signal.measures, record)
shelf.offer({"opened record": record})
st.subheader("The opened record", anchor=False)
headline(
    ("PGA", quantity(measured.pga, "gal", 4), record.label),
    ("PGV", quantity(measured.pgv, "cm/s"), f"PGD {quantity(measured.pgd, 'cm')}"),
    (
        "SI",
        quantity(measured.si, "cm/s"),
        f"Arias {quantity(measured.arias, 'm/s')}, CAV {quantity(measured.cav, 'cm/s')}",
    ),
    (
        "Duration, 5–95%",
        quantity(measured.significant_duration, "s"),
        f"Td {quantity(measured.equivalent_duration, 's')}",
    ),
)
if abs(offset := record.acc.mean()) > 0.01 * record.peak:
    cautions([f"The record's mean is {offset:.3g} gal, which the measures include. Correct its baseline."])
shown = [original] if record is original else [original, record]
sets = [
    (name, [each], colour)
    for each, name, colour in zip(shown, ("As read", "Processed"), (style.RECORD, style.MODEL), strict=False)
]


def waveforms() -> None:
    filtered = inputs.toggle(
        "Leave out what lies below 0.1 Hz when integrating", "low_cut", True, "Switch off to judge the baseline."
    )
    titles, _, colours = zip(*sets, strict=True)
    show(
        motions.waveform_chart(*shown, titles=titles, colours=colours, low_cut=0.1 * filtered, whole=True), "Waveforms"
    )


def station_map() -> None:
    if figure := records.station_map(loaded):
        show(figure, "Stations")
    else:
        st.info("None of these records gives its station's position.")


def response() -> None:
    curves = motion_views.response_curves(sets, damping)
    sensor = next((group for group in by_sensor(loaded) if original in group), [original])
    motion_views.response_view(curves + remember(spectra.rotd_curves, sensor, damping), damping)


def evolutionary() -> None:
    panel = (record.label, remember(gm.signal.evolutionary_spectrum, record), motions.strong_part(record))
    show(motions.evolutionary_chart([panel], motion_views.relative_toggle()), "Evolutionary spectrum")


def surface_waves() -> None:
    parts = processing.separation(record)
    shelf.offer({"opened record": record, "body wave": parts.body, "surface wave": parts.surface})
    shelf.keep_button("Keep the body wave", parts.body, "body wave")
    download_motions([parts.body, parts.surface], "Body and surface waves")


def downloads() -> None:
    every = inputs.switch("Which", "which", ["The opened record", "All, as read"]) != "The opened record"
    download_motions(loaded if every else [record], "Records" if every else record.label)
    if record is not original:
        shelf.keep_button("Keep the processed record in the table", record, "processed")


tabs(
    "records_view",
    {
        "Waveforms": waveforms,
        "Response spectra": response,
        "Fourier spectra": lambda: motion_views.fourier_view(sets),
        "Husid plot": lambda: show(motions.husid_chart(record), "Husid plot"),
        "Evolutionary spectrum": evolutionary,
        "Surface waves": surface_waves,
        "Map": station_map,
        "All measures": lambda: show_table(table, "Measures"),
        "Download": downloads,
    },
)
