"""PEER's AT2: four header lines, then acceleration in g."""

import re

import numpy as np

from gmcore.errors import InputError, MissingScaleError, NotARecordError
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import direction, polarity
from gmcore.io.formats.origin import from_provenance
from gmcore.io.text import NUMBER, in_rows, promised, split_header, to_number, to_samples
from gmcore.language import message, term
from gmcore.record import Event, Record, Station
from gmcore.units import GAL_PER, GAL_PER_G, plain_unit

NAME = "PEER AT2"

_OWN = "gmcore: "
_NO_DATE = "00/00/0000"
_EXACT_STEP = re.compile(r" \| Exact step (\S+) s", re.IGNORECASE)  # for one that the 8 characters of DT cannot hold
_NETWORK = re.compile(r",? *\([^()]*\)?[^,]*$")  # in brackets after the component
_BEFORE_THEIR_NAMES = re.compile(rf"^\s*(\d{{1,12}})[\s,]+({NUMBER})\s+NPTS\s*,\s*DT", re.IGNORECASE)
_COUNT = re.compile(r"NPTS\s*[=:]?\s*(\d{1,12})", re.IGNORECASE)
_STEP = re.compile(rf"DT\s*[=:]?\s*({NUMBER})\s*(MS)?", re.IGNORECASE)
# Line 2: earthquake, date, station, component. Older files have no comma before the date, and a time after it.
_TITLE = re.compile(r"(.*?),?\s*(\d\d?/\d\d?/\d{2,4})[^,]*,\s*(?:(?:\d\d?:\d\d|M\d\.\d),\s*)*(.*),([^,]*)")


def recognises(head: str) -> bool:
    if head[:11].upper().startswith(("PEER ", "PACIFIC ENG", _OWN.upper())):
        return True
    lines = head.upper().split("\n", 4)
    return len(lines) > 3 and "NPTS" in lines[3] and re.search("ACCEL|VELOCITY|DISPLACEMENT", lines[2]) is not None


def parse(text: str, ledger: Ledger) -> list[Record]:
    (maker, title, kind, size), body = split_header(text, 4)
    if other := re.search("VELOCITY|DISPLACEMENT", kind.upper()):
        raise NotARecordError("it holds {other}, not acceleration. Use the AT2 file.", other=term(other[0].lower()))
    unit = _unit(kind)
    if unit is None and not ledger.given.unit:
        raise MissingScaleError("the unit is missing. It should read ACCELERATION TIME SERIES IN UNITS OF G.").at(
            message("line {number}", number=3)
        )
    count, dt = _sizes(size)
    # Fortran leaves no space before a negative number that fills its field.
    acc = promised(to_samples(re.sub(r"-(?<=\d-)", " -", body), 5), count) * ledger.gal_per(unit)

    own = {}
    if maker.lower().startswith(_OWN):
        exact = _EXACT_STEP.search(maker)
        dt = to_number(exact[1], message("The step")) if exact else dt
        own = from_provenance(_EXACT_STEP.sub("", maker[len(_OWN) :]))
    title = _NETWORK.sub("", title.strip()[:300])
    if parts := _TITLE.fullmatch(title):
        channel = parts[4].strip()
        event = None if parts[2] == _NO_DATE else Event(name=f"{parts[1]}, {parts[2]}")
        station = Station(parts[3].strip())
        return [Record(acc * polarity(channel), dt, event=event, station=station, **direction(channel), **own)]
    return [Record(acc, dt, **direction(title.rpartition(",")[2] if "," in title else ""), **own)]


def _unit(line: str) -> str | None:
    """What follows UNITS OF, whatever that is; or else the last word that is a unit of acceleration."""
    if stated := re.search(r"UNITS (?:OF|ARE)\s+\(?([\w/^*%]+)", line, re.IGNORECASE):
        return stated[1]
    return next((word for word in re.findall(r"[\w/^*%]+", line)[::-1] if plain_unit(word) in GAL_PER), None)


def _sizes(line: str) -> tuple[int, float]:
    """The number of samples, and their step in s."""
    if old := _BEFORE_THEIR_NAMES.search(line):
        return int(old[1]), to_number(old[2], "DT")
    count, step = _COUNT.search(line), _STEP.search(line)
    if count is None or step is None:
        raise InputError("{line!r} should read like NPTS= 3000, DT= .0100 SEC.", line=line.strip()[:40]).at(
            message("line {number}", number=4)
        )
    return int(count[1]), to_number(step[1], "DT") / (1000 if step[2] else 1)


def write(record: Record, note: str) -> str:
    """Line 2 names the sensor as the station, so that its components come together again."""
    event = record.event or Event()
    time = event.time or record.start
    earthquake = re.sub(r",? *\d\d?/\d\d?/\d+", "", event.name or "") or "Earthquake"
    date = f"{time:%m/%d/%Y}" if time else next(iter(re.findall(r"\d\d?/\d\d?/\d+", event.name or "")), _NO_DATE)
    channel = re.sub("[,()]", " ", record.component or "") if record.azimuth is None else f"{record.azimuth:g}"
    if record.azimuth is None and channel.isdecimal():  # it would be read as a bearing
        channel = f"H{channel}"
    step = f"{record.dt:.7f}".lstrip("0")[:8]
    step = step.rstrip("0").ljust(step.index(".") + 5, "0")
    if float(step) != record.dt:
        note += f" | Exact step {record.dt!r} s"
    title = message(
        "{earthquake}, {date}, {sensor}, {channel}",
        earthquake=earthquake,
        date=date,
        sensor=record.sensor,
        channel=channel,
    )
    header = [_OWN + note, title, "ACCELERATION TIME SERIES IN UNITS OF G"]
    size = f"NPTS={record.acc.size:7d}, DT={step:>8} SEC"
    in_g = np.where(np.abs(record.acc) < 1e-90, 0, record.acc / GAL_PER_G)  # a longer exponent would not fit
    fields = [f"{value:15.7E}" for value in in_g.tolist()]
    return "\n".join([*(" ".join(line.split()) for line in header), size, *in_rows(fields, 5), ""])
