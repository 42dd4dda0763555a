"""The California Strong Motion Instrumentation Program's Volume 2: corrected channels, one after another."""

import re
from datetime import datetime, timedelta, timezone

from gmcore.errors import InputError, located
from gmcore.io.formats.channels import direction, polarity
from gmcore.io.text import NUMBER, promised, to_number, to_samples, to_time
from gmcore.record import Event, Record, Station
from gmcore.units import gal_per

NAME = "CSMIP V2"

_CHANNEL = re.compile(r"^(?=corrected accelerogram)", re.IGNORECASE | re.MULTILINE)
_DATA = re.compile(
    rf"^ *(\d{{1,12}}) points of acc\w* data equally spaced at +({NUMBER}) +sec[.,]* +(?:in|\(units:) *([\w/]+)(.*)\n",
    re.IGNORECASE | re.MULTILINE,
)
_DATA_END = re.compile(r"^(?: *\d+ points of|/&)", re.IGNORECASE | re.MULTILINE)
_ZONES = {"UTC": 0, "GMT": 0, "PST": -8, "PDT": -7}
_POSITION = r"(\d+\.\d+) *([NS]), *(\d+\.\d+) *([EW])"


def recognises(head: str) -> bool:
    return head.lower().startswith("corrected accelerogram")


def parse(text: str) -> list[Record]:
    records, line = [], 1
    for index, block in enumerate(_CHANNEL.split(text)[1:], 1):
        with located(f"channel {index}"):
            records.append(_channel(block, line))
        line += block.count("\n")
    return records


def _channel(block: str, line: int) -> Record:
    data = _DATA.search(block)
    if data is None:
        raise InputError("the line that opens the acceleration data is missing; the file may be cut short.")
    header, end = block[: min(data.start(), 4000)], _DATA_END.search(block, data.end())
    width = re.search(r"\(\d+[fe]([1-9]\d?)\.", data[4], re.IGNORECASE)
    body = block[data.end() : end.start() if end else None]
    samples = to_samples(body, line + block.count("\n", 0, data.end()), int(width[1]) if width else 10)
    acc = promised(samples, int(data[1])) * gal_per(data[3])

    named = re.search(r"^chan +\d+: *(\w+)", header, re.IGNORECASE | re.MULTILINE)
    channel = named[1] if named else ""
    site = re.search(rf"station (?:no|id)\. *(\w+) +(?:{_POSITION})?", header, re.IGNORECASE)
    station = site and Station(site[1], *_position(site.groups()[1:]))
    dt = to_number(data[2], "The time step")
    start = _time(header, "(?:start|trigger) time", "The start time")
    return Record(acc * polarity(channel), dt, station=station, event=_event(header), start=start, **direction(channel))


def _position(parts: tuple[str, ...]) -> tuple[float | None, float | None]:
    lat, north, lon, east = parts
    if not lat:
        return None, None
    return float(lat) * (1 if north in "Nn" else -1), float(lon) * (1 if east in "Ee" else -1)


def _event(header: str) -> Event | None:
    source = re.search(rf"hypocenter.*?{_POSITION}(?:, *H *= *(\d+\.?\d*))?", header, re.IGNORECASE)
    if source is None:
        return None
    size = re.search(r"\b(M[wWL])\b *[:=] *(\d\.\d)", header)
    magnitude, scale = (float(size[2]), size[1].replace("W", "w")) if size else (None, None)
    time, depth = _time(header, r"origin(?:\(\w+\))?", "The origin time"), float(source[5]) if source[5] else None
    return Event(time, *_position(source.groups()[:4]), depth, magnitude, scale)


def _time(header: str, key: str, name: str) -> datetime | None:
    """The time after `key`, if it names its zone."""
    pattern = rf"{key}: *(\d+/ ?\d+/(\d+)), *([\d: ]+?)(\.\d+)? *({'|'.join(_ZONES)})"
    found = re.search(pattern, header, re.IGNORECASE)
    if found is None:
        return None
    text = f"{found[1].replace(' ', '')} {found[3].replace(' ', '0')}{found[4] or '.0'}"
    zone = timezone(timedelta(hours=_ZONES[found[5].upper()]))
    return to_time(text, f"%m/%d/%{'Y' if len(found[2]) == 4 else 'y'} %H:%M:%S.%f", zone, name)
