"""One sensor's records as rows of a table of measures."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from gmcore.cautions import NO_OBJECTION, joined, parted, ranked, verdict
from gmcore.errors import InputError
from gmcore.language import message, term, wording
from gmcore.record import Event, Record, Station
from gmcore.signal.defects import record_cautions, sensor_cautions
from gmcore.signal.filters import LOW_CUT, LOW_CUT_COLUMN
from gmcore.signal.intensity import jma_class, jma_intensity
from gmcore.signal.rotated import rotd
from gmcore.signal.scalars import measures
from gmcore.signal.sensors import combine
from gmcore.tables import with_columns

if TYPE_CHECKING:
    import pandas as pd

ROTD_PERIODS = (0.2, 1.0, 3.0)
Row = dict[str, Any]


def sensor_rows(
    records: Sequence[Record], periods: Sequence[float] = ROTD_PERIODS, low_cut: float | None = LOW_CUT
) -> list[Row]:
    """A row for each record. The measures of the whole sensor stand in each of its rows."""
    shared = _sensor_measures(records, periods)
    dead, rows = sensor_cautions(records), []
    for channel, record in enumerate(records, 1):
        cautions = ranked(record_cautions(record), dead)
        row = _origin(record, channel) | measures(record, low_cut)._row() | shared
        rows.append(row | {message("Cautions"): joined(cautions) or None, LOW_CUT_COLUMN: low_cut or 0.0})
    return rows


def sensor_table(rows: "pd.DataFrame") -> "pd.DataFrame":
    """A line for each sensor from a table of `sensor_rows`, with the larger horizontal's peaks."""
    peaks = ["PGA (gal)", "PGV (cm/s)", "SI (cm/s)"]
    sensor = [
        message("Station"),
        message("Sensor"),
        message("Start (UTC)"),
        message("Magnitude"),
        message("Distance (km)"),
        message("JMA intensity"),
        message("JMA class"),
    ]
    table = rows.assign(**{name: rows[name].where(rows["Component"] != "UD") for name in peaks})
    how = {**dict.fromkeys(sensor, "first"), **dict.fromkeys(peaks, "max")}
    by_sensor = (rows.index.to_series() - rows["Channel"]).to_numpy()  # a sensor's channels count up from 1
    levels = (
        rows["Cautions"]
        .fillna("")
        .groupby(by_sensor, sort=False)
        .agg(lambda cells: verdict(parted(" | ".join(cells))).level)
    )
    sensors = table.groupby(by_sensor, sort=False).agg(how)
    return sensors if (levels == NO_OBJECTION).all() else with_columns(sensors, {"Verdict": [*map(term, levels)]})


def _origin(record: Record, channel: int) -> Row:
    station, event = record.station or Station(""), record.event or Event()
    return {
        message("Station"): station.code or record.name,
        message("Sensor"): {True: message("borehole"), False: message("surface"), None: None}[record.within],
        message("Channel"): channel,
        message("Component"): record.component,
        message("Start (UTC)"): record.start and record.start.replace(tzinfo=None).isoformat(" ", "milliseconds"),
        message("Latitude (°)"): station.lat,
        message("Longitude (°)"): station.lon,
        message("Magnitude"): event.magnitude,
        message("Distance (km)"): record.distance,
        message("Time step (s)"): record.dt,
        message("Samples"): record.acc.size,
    }


def _sensor_measures(records: Sequence[Record], periods: Sequence[float]) -> Row:
    names = {level: [f"RotD{level} {period:g} s (gal)" for period in periods] for level in (50, 100)}
    row: Row = dict.fromkeys([message("JMA intensity"), message("JMA class"), *names[50], *names[100], message("Note")])
    try:
        motion = combine(records)
        for level, columns in names.items():
            row |= zip(columns, rotd(motion.ns, motion.ew, periods, percentile=level).tolist(), strict=True)
        intensity = jma_intensity(motion)
        row |= {message("JMA intensity"): intensity, message("JMA class"): jma_class(intensity)}
    except InputError as reason:
        row[message("Note")] = wording(reason)
    return row
