"""The US Geological Survey's SMC: 11 text lines, 48 integers, 50 reals, comments, then cm/s²."""

import re
from dataclasses import replace
from datetime import UTC, timedelta

from gmcore.errors import InputError, NotARecordError, number
from gmcore.geo import Point
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import direction, polarity
from gmcore.io.text import promised, split_header, to_samples, to_time
from gmcore.language import message
from gmcore.record import Event, Record, Station

NAME = "SMC"

_KIND = re.compile(
    r"[0-5] +((?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER)", re.IGNORECASE
)
_HEADER_LINES = 27
_NO_INTEGER, _NO_REAL = -32768, 1e38


def recognises(head: str) -> bool:
    return _KIND.match(head) is not None


def parse(text: str, ledger: Ledger) -> list[Record]:
    lines, rest = split_header(text, _HEADER_LINES)
    if "ACCELEROGRAM" not in lines[0].upper():
        raise NotARecordError("it holds {lines}, not acceleration.", lines=lines[0][1:40].strip().lower())
    integers = [None if v == _NO_INTEGER else int(v) for v in to_samples("\n".join(lines[11:17]), 12, 10)]
    reals = [None if abs(v) > _NO_REAL else float(v) for v in to_samples("\n".join(lines[17:]), 18, 15)]
    if (len(integers), len(reals)) != (48, 50):
        raise InputError(
            "its header has {count} integers and {total} reals, not 48 and 50.", count=len(integers), total=len(reals)
        )
    from_up, azimuth, _, comments, count = integers[12:17]
    if reals[1] is None or count is None:
        raise InputError("its header gives no sampling rate or no length. Unevenly sampled files are not read.")
    skipped = int(number("The number of comment lines", comments or 0, 0, 1e6))
    acc = promised(to_samples(split_header(rest, skipped)[1], _HEADER_LINES + skipped + 1, 10), count)

    channel = {0: "UP", 180: "DOWN"}.get(from_up if from_up is not None else -1)
    label = re.split("(?i)component=", lines[5])
    if channel is None:
        channel = "".join(label[1:]) if azimuth is None else str(azimuth % 360)
    sizes = [(value, scale) for value, scale in zip(reals[5:8], ("Mw", "Ms", "ML"), strict=True) if value]
    magnitude, scale = sizes[0] if sizes else (None, None)
    event = Event(None, reals[2], reals[3], reals[4], magnitude, scale, " ".join(lines[3].split()))
    name = label[0].partition("=")[2].strip()
    station = _on_the_right_side(Station(name or lines[2].strip(), reals[10], reals[11]), event, reals[16])
    year, day, hour, minute, second, millisecond = integers[1:7]
    start = None
    if year and None not in (day, hour, minute):
        start = to_time(f"{year} {day} {hour} {minute} {second or 0}", "%Y %j %H %M %S", UTC, message("The start time"))
        start += timedelta(milliseconds=(millisecond or 0) % 1000)
    acc = acc * ledger.gal_per("cm/s2", message("the format"))
    dt = 1 / number("The sampling rate", reals[1], above=0)
    return [Record(acc * polarity(channel), dt, station=station, event=event, start=start, **direction(channel))]


def _on_the_right_side(station: Station, event: Event, distance: float | None) -> Station:
    """Some files write a station's western longitude without its sign. Their epicentral distance tells."""
    if not (station.point and event.point and distance):
        return station
    mirrored = Point(station.point.lat, -station.point.lon)
    errors = [abs(event.point.distance(point) - distance) for point in (station.point, mirrored)]
    return replace(station, lon=mirrored.lon) if errors[1] < 20 and errors[0] > 100 else station
