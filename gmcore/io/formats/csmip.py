"""The California Strong Motion Instrumentation Program's Volume 2: corrected channels, one after another.

Volume 3, their spectra, is recognised only to be passed over.
"""

import re
from collections.abc import Callable
from datetime import datetime, timedelta, timezone
from typing import Any

from gmcore.errors import Array, InputError, NotARecordError, located
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import direction, polarity
from gmcore.io.text import NUMBER, promised, to_number, to_samples, to_time
from gmcore.language import message
from gmcore.record import Event, Record, Station

NAME = "CSMIP V2"

_CHANNEL = re.compile(r"^(?=corrected accelerogram)", re.IGNORECASE | re.MULTILINE)
_SPECTRA = "response and fourier"
OPENING = re.compile(
    rf"^ *(\d{{1,12}}) points of acc\w* data equally spaced at +({NUMBER}) +sec[.,]* +(?:in|\(units:) *([\w/]+)(.*)\n",
    re.IGNORECASE | re.MULTILINE,
)
_DATA_END = re.compile(r"^(?: *\d+ points of|/&)", re.IGNORECASE | re.MULTILINE)
_ZONES = {"UTC": 0, "GMT": 0, "PST": -8, "PDT": -7}
_POSITION = r"(\d+\.\d+) *([NS]), *(\d+\.\d+) *([EW])"


def recognises(head: str) -> bool:
    return head[:30].lower().startswith(("corrected accelerogram", _SPECTRA))


def parse(text: str, ledger: Ledger) -> list[Record]:
    if text[:30].lower().startswith(_SPECTRA):
        raise NotARecordError("it is CSMIP's Volume 3, which holds spectra. Use the V2 file.")
    return channels(_CHANNEL.split(text)[1:], channel, ledger)


def channels(blocks: list[str], read: Callable[[str, int, Ledger], Record], ledger: Ledger) -> list[Record]:
    """What `read` makes of each block of a file, given the number of its first line."""
    records, line = [], 1
    for index, block in enumerate(blocks, 1):
        with located(message("channel {index}", index=index)):
            records.append(read(block, line, ledger))
        line += block.count("\n")
    return records


def channel(block: str, line: int, ledger: Ledger, usual_width: int = 10, **more: Any) -> Record:
    data = OPENING.search(block)
    if data is None:
        raise InputError("the line that opens the acceleration data is missing; the file may be cut short.")
    if re.search(r"(?i)points of vel", block):
        ledger.pass_over(message("velocity and displacement"))
    acc = samples_after(data, line, usual_width) * ledger.gal_per(data[3])
    return record_under(block[: min(data.start(), 4000)], acc, to_number(data[2], message("The time step")), **more)


def samples_after(opening: re.Match[str], line: int, usual_width: int) -> Array:
    """The samples under the line that begins with their count, and that may end with their Fortran format."""
    block = opening.string
    end = _DATA_END.search(block, opening.end())
    width = re.search(r"\(\d+[fe]([1-9]\d?)\.", opening[0], re.IGNORECASE)
    body = block[opening.end() : end.start() if end else None]
    samples = to_samples(body, line + block.count("\n", 0, opening.end()), int(width[1]) if width else usual_width)
    return promised(samples, int(opening[1]))


def record_under(header: str, acc: Array, dt: float, **more: Any) -> Record:
    """A channel's record. Its location in a structure tells it from the station's other sensors."""
    named = re.search(r"^chan +\d+: *(\w+)(?:.*?location: *(.*))?", header, re.IGNORECASE | re.MULTILINE)
    name = named[1] if named else ""
    location = " ".join(named[2].split()) if named and named[2] else None
    site = re.search(rf"station (?:no|id)\. *(\w+) +(?:{_POSITION})?", header, re.IGNORECASE)
    station = site and Station(site[1], *_position(site.groups()[1:]), instrument=location or None)
    start = _time(header, "(?:start|trigger) time", message("The start time"))
    known = direction(name) | more
    return Record(acc * polarity(name), dt, station=station, event=_event(header), start=start, **known)


def _position(parts: tuple[str, ...]) -> tuple[float | None, float | None]:
    lat, north, lon, east = parts
    if not lat or float(lat) == float(lon) == 0:  # which stands for a place that is not known
        return None, None
    return float(lat) * (1 if north in "Nn" else -1), float(lon) * (1 if east in "Ee" else -1)


def _event(header: str) -> Event | None:
    source = re.search(rf"hypocenter.*?{_POSITION}(?:, *H *= *(\d+\.?\d*))?", header, re.IGNORECASE)
    if source is None or _position(source.groups()[:4])[0] is None:
        return None
    size = re.search(r"\b(M[wWL])\b *[:=] *(\d\.\d)", header, re.IGNORECASE)
    magnitude, scale = (float(size[2]), size[1].upper().replace("W", "w")) if size else (None, None)
    time, depth = (
        _time(header, r"origin(?:\(\w+\))?", message("The origin time")),
        float(source[5]) if source[5] else None,
    )
    return Event(time, *_position(source.groups()[:4]), depth, magnitude, scale)


def _time(header: str, key: str, name: str) -> datetime | None:
    """The time after `key`, if it names its zone."""
    pattern = rf"{key}: *(\d+/ ?\d+/(\d+)),? *([\d: ]+?)(\.\d+)? *({'|'.join(_ZONES)})"
    found = re.search(pattern, header, re.IGNORECASE)
    if found is None:
        return None
    text = f"{found[1].replace(' ', '')} {found[3].replace(' ', '0')}{found[4] or '.0'}"
    zone = timezone(timedelta(hours=_ZONES[found[5].upper()]))
    return to_time(text, f"%m/%d/%{'Y' if len(found[2]) == 4 else 'y'} %H:%M:%S.%f", zone, name)
