"""The Engineering Strong Motion database's ASCII (DYNA 1.2): `KEY: value` lines, then one value a line."""

import re
from datetime import UTC, datetime

from gmcore.errors import InputError, NotARecordError
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import direction, instrument
from gmcore.io.text import optional_number, promised, to_number, to_samples, to_time
from gmcore.language import message, term
from gmcore.record import Event, Record, Station

NAME = "ESM"

_LINE = re.compile(r"([A-Za-z][\w/^]*):(.*)\n")
_FIRST_SAMPLE = "DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS"


def recognises(head: str) -> bool:
    return head[:11].upper() == "EVENT_NAME:"


def parse(text: str, ledger: Ledger) -> list[Record]:
    header, end = split(text)
    return [record(header, text, end, ledger)]


def split(text: str) -> tuple[dict[str, str], int]:
    """The header's values by their keys, and where in the text it ends."""
    header: dict[str, str] = {}
    end = 0
    while line := _LINE.match(text, end):
        header[line[1].upper()], end = re.sub("(?i)^none$", "", line[2].strip()), line.end()
    return header, end


def record(header: dict[str, str], text: str, end: int, ledger: Ledger) -> Record:
    """The record that a header and the samples from `end` on make."""
    kind = header.get("DATA_TYPE", "ACCELERATION")
    if not re.fullmatch("((UN)?PROCESSED )?ACCELERATION", kind.upper()):
        raise NotARecordError("it holds {kind}, not acceleration. Use the ACC file.", kind=term(kind[:40].lower()))
    for key in ("NDATA", "SAMPLING_INTERVAL_S", "UNITS"):
        if not header.get(key):
            raise InputError("the header has no {key}; the file may be cut short.", key=key)

    def value(key: str) -> float | None:
        return optional_number(header.get(key), key)

    samples = to_samples(text[end:], text.count("\n", 0, end) + 1)
    acc = promised(samples, to_number(header["NDATA"], "NDATA")) * ledger.gal_per(header["UNITS"])
    date, clock = header.get("EVENT_DATE_YYYYMMDD"), header.get("EVENT_TIME_HHMMSS")
    scale = next((scale for scale in ("Mw", "ML") if header.get(f"MAGNITUDE_{scale[1].upper()}")), None)
    event = Event(
        _time(f"{date} {clock}", message("The origin time")) if date and clock else None,
        value("EVENT_LATITUDE_DEGREE"),
        value("EVENT_LONGITUDE_DEGREE"),
        value("EVENT_DEPTH_KM"),
        value(f"MAGNITUDE_{scale[1].upper()}") if scale else None,
        scale,
        header.get("EVENT_NAME") or None,
    )
    lat, lon = value("STATION_LATITUDE_DEGREE"), value("STATION_LONGITUDE_DEGREE")
    channel = header.get("STREAM") or header.get("COMPONENT", "")
    sensor = value("SENSOR_DEPTH_M"), value("STATION_ELEVATION_M"), instrument(header.get("LOCATION", ""), channel)
    station = Station(header.get("STATION_CODE", ""), lat, lon, *sensor)
    start = _time(header[_FIRST_SAMPLE], message("The first sample's time")) if header.get(_FIRST_SAMPLE) else None
    dt = to_number(header["SAMPLING_INTERVAL_S"], "SAMPLING_INTERVAL_S")
    return Record(acc, dt, station=station, event=event, start=start, **direction(channel))


def _time(text: str, name: str) -> datetime:
    """A date and time in UTC, with or without marks between its parts, and with any number of decimals."""
    whole, _, fraction = text.partition(".")
    digits = re.sub(r"[-/:_ T]", "", re.sub(r"^(\d\d)/(\d\d)/(\d{4})", r"\3\2\1", whole))  # AFAD's day may come first
    if len(digits) != 14:
        raise InputError("{name} is {text!r}, which is not a date and time.", name=name, text=text[:40])
    return to_time(f"{digits}.{fraction[:6] or 0}", "%Y%m%d%H%M%S.%f", UTC, name)
