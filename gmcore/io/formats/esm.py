"""The Engineering Strong Motion database's ASCII (DYNA 1.2): `KEY: value` lines, then one value a line."""

import re
from datetime import UTC

from gmcore.errors import InputError, NotARecordError
from gmcore.io.formats.channels import direction, instrument
from gmcore.io.text import optional_number, promised, to_number, to_samples, to_time
from gmcore.record import Event, Record, Station
from gmcore.units import gal_per

NAME = "ESM"

_LINE = re.compile(r"([A-Z][A-Z0-9_/^]*):(.*)\n")
_FIRST_SAMPLE = "DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS"


def recognises(head: str) -> bool:
    return head.startswith("EVENT_NAME:")


def parse(text: str) -> list[Record]:
    header: dict[str, str] = {}
    end = 0
    while line := _LINE.match(text, end):
        header[line[1]], end = re.sub("^None$", "", line[2].strip()), line.end()
    kind = header.get("DATA_TYPE", "ACCELERATION")
    if not re.fullmatch("((UN)?PROCESSED )?ACCELERATION", kind.upper()):
        raise NotARecordError(f"it holds {kind[:40].lower()}, not acceleration. Use the ACC file.")
    for key in ("NDATA", "SAMPLING_INTERVAL_S", "UNITS"):
        if not header.get(key):
            raise InputError(f"the header has no {key}; the file may be cut short.")

    def value(key: str) -> float | None:
        return optional_number(header.get(key), key)

    samples = to_samples(text[end:], text.count("\n", 0, end) + 1)
    acc = promised(samples, to_number(header["NDATA"], "NDATA")) * gal_per(header["UNITS"])
    origin = header.get("EVENT_DATE_YYYYMMDD", "") + header.get("EVENT_TIME_HHMMSS", "")
    scale = next((scale for scale in ("Mw", "ML") if header.get(f"MAGNITUDE_{scale[1].upper()}")), None)
    event = Event(
        to_time(origin, "%Y%m%d%H%M%S", UTC, "EVENT_DATE") if len(origin) == 14 else None,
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
    first = header.get(_FIRST_SAMPLE)
    start = (
        to_time(first, "%Y%m%d_%H%M%S.%f" if "." in first else "%Y%m%d_%H%M%S", UTC, _FIRST_SAMPLE) if first else None
    )
    dt = to_number(header["SAMPLING_INTERVAL_S"], "SAMPLING_INTERVAL_S")
    return [Record(acc, dt, station=station, event=event, start=start, **direction(channel))]
