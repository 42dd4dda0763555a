"""Tables of earthquakes and of stations, for records whose files lack them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from gmcore.errors import InputError
from gmcore.io.sources import Readable
from gmcore.io.tables.columns import KILOMETRES, LATITUDE, LONGITUDE, MAGNITUDE, METRES, STATION, Column
from gmcore.io.tables.reader import Entry, read_table
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Event, Record, Station
from gmcore.units import JST

if TYPE_CHECKING:
    import pandas as pd

_EARLIER = 180.0  # s by which an origin may precede its record's first sample
_DATE_NAMES = ("date", "date time", "origin", "origin date", "日時", "日付", "年月日", "発生日", "地震の発生日")
_CLOCK_NAMES = (message("origin time"), "時刻", "発震時", "発生時刻", "地震の発生時刻")
_EVENT_COLUMNS = (
    Column("time", message("Time"), (*_DATE_NAMES, *_CLOCK_NAMES), with_unit=True),
    Column("clock", message("Time of day"), ("time", *_CLOCK_NAMES), required=False, with_unit=True),
    LATITUDE,
    LONGITUDE,
    Column("depth", message("Depth"), ("深さ",), KILOMETRES),
    MAGNITUDE,
    Column("scale", message("Scale"), ("magtype", "magnitude type"), required=False),
)
_STATION_COLUMNS = (
    STATION,
    LATITUDE,
    LONGITUDE,
    Column("depth", message("Sensor depth"), ("深度", "設置深度"), METRES, required=False),
)


def _time(row: Entry) -> datetime:
    """The origin time, from one column or from a date beside a time of day."""
    text, zone = row["time"]
    if row["clock"]:
        clock, clock_zone = row["clock"]
        text, zone = f"{text} {clock}", zone or clock_zone
    padded = re.sub(r"(?<![\d.])(\d)(?!\d)", r"0\1", text.strip().replace("/", "-")).upper()
    try:
        time = datetime.fromisoformat(padded)
    except ValueError:
        raise InputError("the time is {text!r}. Write it as 2021-02-13 14:07:49.", text=text[:40]) from None
    if not re.search(r"\d[ T]\d\d:?\d\d", padded):
        raise InputError("{text!r} is a date without a time of day. Write it as 2021-02-13 14:07:49.", text=text[:10])
    if time.tzinfo is None and zone not in ("utc", "jst"):
        raise InputError("the time has no zone. Head its column Time (UTC) or Time (JST).")
    return time if time.tzinfo else time.replace(tzinfo=UTC if zone == "utc" else JST)


def _event(row: Entry) -> Event:
    return Event(_time(row), row["lat"], row["lon"], row["depth"], row["m"], row["scale"])


@public
def read_events(source: "Readable | pd.DataFrame") -> list[Event]:
    """Read a table of earthquakes, for `annotate`.

    Args:
        source: A file or a data frame with the columns `Time (UTC)` or `Time (JST)`, `Latitude`, `Longitude`,
            `Depth (km)` and `Magnitude`, and optionally `Scale`. `Date` and `Time` may be two columns.

    Returns:
        An earthquake for each row, with its time in UTC.
    """
    return read_table(source, _EVENT_COLUMNS, _event)


@public
def read_stations(source: "Readable | pd.DataFrame") -> list[Station]:
    """Read a table of stations, for `annotate`.

    Args:
        source: A file or a data frame with the columns `Station`, `Latitude` and `Longitude`, and for a borehole's
            records `Sensor depth (m)`.

    Returns:
        A station for each row.
    """
    return read_table(
        source, _STATION_COLUMNS, lambda row: Station(row["station"], row["lat"], row["lon"], row["depth"])
    )


@public
def annotate(records: Iterable[Record], events: Sequence[Event] = (), stations: Sequence[Station] = ()) -> list[Record]:
    """Fill in the earthquake and the station of records whose files lack them.

    Args:
        records: The records. What they already know is kept.
        events: Earthquakes. A record gets the one nearest its start, from 3 minutes before that to its end.
        stations: Stations. One is found by its code or, for a record without one, by the start of the file's name.

    Returns:
        The records, in the same order.
    """
    return [_with_station(_with_event(record, events), stations) for record in records]


def _with_event(record: Record, events: Sequence[Event]) -> Record:
    known = record.event
    if record.start is None or (known and known.point and known.magnitude is not None):
        return record
    lags = [((event.time - record.start).total_seconds(), event) for event in events if event.time]
    near = [(abs(lag), event) for lag, event in lags if -_EARLIER <= lag <= record.duration]
    return replace(record, event=min(near, key=lambda entry: entry[0])[1]) if near else record


def _with_station(record: Record, stations: Sequence[Station]) -> Record:
    own = record.station
    matches = [s for s in stations if (s.code == own.code if own else (record.name or "").startswith(s.code))]
    if not matches:
        return record
    found = max(matches, key=lambda station: len(station.code))
    own = own or Station(found.code)
    station = own if own.point else replace(own, lat=found.lat, lon=found.lon)
    if record.within and station.sensor_depth is None:
        station = replace(station, sensor_depth=found.sensor_depth)
    return record if station == record.station else replace(record, station=station)
