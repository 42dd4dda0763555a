"""The Japan Meteorological Agency's CSV: seven header lines, then NS, EW and UD in columns."""

import re
from datetime import datetime, timedelta

from gmcore.errors import InputError, number
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import direction
from gmcore.io.text import optional_number, split_header, to_number, to_samples, to_time
from gmcore.language import message
from gmcore.record import Event, Record, Station
from gmcore.units import JST

NAME = "JMA CSV"

_DAY_ZERO = datetime(1899, 12, 30, tzinfo=JST)  # the origin time is a spreadsheet's count of days


def recognises(head: str) -> bool:
    return head[:40].lstrip(' "').upper().startswith("SITE CODE")


def parse(text: str, ledger: Ledger) -> list[Record]:
    # A spreadsheet that saves the file again may change the delimiter, and add quotes and empty cells.
    if ";" in text[:2000] or "\t" in text[:2000]:
        text = re.sub("[;\t]", ",", text.replace(",", "."))
    text = text.replace('"', "")
    lines, body = split_header(re.sub(r"\n[, \n]*\n", "\n", text[:400]) + text[400:], 7)
    site, lat, lon, rate, unit, time = (line.partition("=")[2].strip(" ,") for line in lines[:6])
    channels = [name for name in lines[6].split(",") if name.strip()]
    rows = body.replace(",", " ")
    samples = to_samples(rows, 8)
    for line, row in enumerate(rows.split("\n"), 8):
        if (count := len(row.split())) not in (0, len(channels)):
            raise InputError(
                "it has {count} {count:value|values}, but the header names {total} channels.",
                count=count,
                total=len(channels),
            ).at(message("line {number}", number=line))
    if not samples.size:
        raise InputError("the file is cut short: no samples follow its header.")

    position = optional_number(lat, "LAT."), optional_number(lon, "LON.")
    name, *source = site.split(",")
    code = re.match(r"[0-9A-Za-z]*", name)
    station = Station((code and code[0]) or name.strip(), *(position if any(position) else (None, None)), 0.0)
    dt = 1 / number("SAMPLING RATE", to_number(rate.lower().removesuffix("hz"), "SAMPLING RATE"), above=0)
    start = to_time(time, f"%{'Y' if time[:4].isdigit() else 'y'} %m %d %H %M %S", JST, "INITIAL TIME")
    columns = samples.reshape(-1, len(channels)).T * ledger.gal_per(unit.partition("(")[0])
    return [
        Record(acc, dt, station=station, event=_event(source), start=start, **direction(channel))
        for channel, acc in zip(channels, columns, strict=True)
    ]


def _event(fields: list[str]) -> Event | None:
    """Line 1 goes on with the epicentre, the depth, the magnitude and the origin time: not the station's position."""
    if len(fields) < 4:
        return None
    lat, lon, depth, magnitude = (
        optional_number(field, message("the hypocentre"), message("line {number}", number=1)) for field in fields[:4]
    )
    days = (
        optional_number(fields[4], message("the origin time"), message("line {number}", number=1))
        if fields[4:]
        else None
    )
    time = _DAY_ZERO + timedelta(seconds=round(days * 86_400, 1)) if days and 10_000 < days < 100_000 else None
    return Event(time, lat, lon, depth, magnitude, "JMA") if lat or lon else None
