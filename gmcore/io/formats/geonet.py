"""New Zealand's GeoNet, V1A and V2A: for each component 16 lines of text, 10 of numbers, then the series in mm."""

import re
from datetime import UTC, datetime, timedelta

from gmcore.errors import InputError
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import UNCORRECTED, direction, polarity
from gmcore.io.formats.csmip import channels
from gmcore.io.text import NUMBER, promised, split_header, to_number, to_samples, to_time
from gmcore.language import message
from gmcore.record import Event, Record, Station, check_length

NAME = "GeoNet"

_COMPONENT = re.compile(r"^(?=(?:un)?corrected accelerogram)", re.IGNORECASE | re.MULTILINE)
_POSITION = re.compile(r"(\d+) +(\d+) +([\d.]+?)\.?([NS]) +(\d+) +(\d+) +([\d.]+?)\.?([EW])", re.IGNORECASE)
_TEXT_LINES, _HEADER_LINES = 16, 26


def recognises(head: str) -> bool:
    return re.match(r"(?i)(un)?corrected accelerogram.*\b(GNS|Geological (and|&) Nuclear)", head) is not None


def parse(text: str, ledger: Ledger) -> list[Record]:
    return channels(_COMPONENT.split(text)[1:], _component, ledger)


def _component(block: str, line: int, ledger: Ledger) -> Record:
    lines, body = split_header(block, _HEADER_LINES)
    text = "\n".join(lines[:_TEXT_LINES])
    points = re.search(r"(?i)number of points +(\d{1,12})", text)
    step = re.search(rf"(?i)(?:data at|intervals of) +({NUMBER}) +s", text)
    named = re.search(r"(?im)^component +(\S+)", text)
    unit = re.search(rf"(?im)^acceleration: +peak +{NUMBER} +(\S+)", text)
    if not (points and step and named):
        raise InputError("its header lacks the number of points, their interval or the component.")
    count = int(points[1])
    check_length(count)
    *rows, rest = body.split("\n", -(-count // 10))
    if rest.strip() and len(rows) * 10 >= count:
        ledger.pass_over(message("velocity and displacement"))
    elif rest.strip():
        rows.append(rest)
    samples = promised(to_samples("\n".join(rows), line + _HEADER_LINES, 8), count)
    factor = ledger.gal_per(unit[1]) if unit else ledger.gal_per("mm/s2", message("the format"))

    integers = [
        int(value) for value in to_samples("\n".join(lines[_TEXT_LINES : _TEXT_LINES + 4]), line + _TEXT_LINES, 8)
    ]
    site = re.match(r"(?i)site +(\S+)", lines[1])
    return Record(
        samples * factor * polarity(named[1]),
        to_number(step[1], message("The time step")),
        station=site and Station(site[1], *_position(lines[1])),
        event=_event(lines[8], integers),
        start=_start(integers),
        **(UNCORRECTED if block[:2].lower() == "un" else {}),
        **direction(named[1]),
    )


def _position(line: str) -> tuple[float | None, float | None]:
    """From degrees, minutes and seconds."""
    found = _POSITION.search(line)
    if found is None:
        return None, None
    angles = []
    for *parts, side in (found.groups()[:4], found.groups()[4:]):
        angle = sum(to_number(part, message("A position")) / 60**place for place, part in enumerate(parts))
        angles.append(-angle if side in "SsWw" else angle)
    return angles[0], angles[1]


def _event(line: str, integers: list[int]) -> Event | None:
    """The first six integers are the origin time, its seconds in tenths."""
    lat, lon = _position(line)
    if lat is None:
        return None
    depth, size = re.search(r"(?i)depth +(\d+) *km", line), re.search(r"(?i)km +M([a-z]?) *(\d\.\d+)", line)
    time = _time(integers[:5], integers[5] / 10) if len(integers) == 40 else None
    scale = {"w": "Mw", "l": "ML"}.get(size[1].lower()) if size else None
    return Event(time, lat, lon, float(depth[1]) if depth else None, float(size[2]) if size else None, scale)


def _start(integers: list[int]) -> datetime | None:
    """The first sample's time stands in the last two places of the four lines of integers, its seconds in ms."""
    if len(integers) != 40:
        return None
    year, month, day, hour, minute, milliseconds = (integers[k] for k in (8, 9, 18, 19, 38, 39))
    return _time([year, month, day, hour, minute], milliseconds / 1000)


def _time(to_the_minute: list[int], seconds: float) -> datetime | None:
    if not to_the_minute[0] or not 0 <= seconds <= 61:
        return None
    minute = to_time(" ".join(map(str, to_the_minute)), "%Y %m %d %H %M", UTC, message("A time in the header"))
    return minute + timedelta(seconds=seconds)
