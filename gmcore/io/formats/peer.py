"""PEER's AT2: four header lines, then acceleration in g."""

import re

from gmcore.errors import InputError, NotARecordError
from gmcore.io.formats.channels import direction, polarity
from gmcore.io.formats.origin import from_provenance
from gmcore.io.text import NUMBER, in_rows, promised, split_header, to_number, to_samples
from gmcore.record import Event, Record, Station
from gmcore.units import GAL_PER_G, gal_per

NAME = "PEER AT2"

_OWN = "gmcore: "
_SIZES = (
    re.compile(rf"NPTS\s*=\s*(\d{{1,12}})[\s,]*DT\s*=\s*({NUMBER})", re.IGNORECASE),
    re.compile(rf"^\s*(\d{{1,12}})[\s,]+({NUMBER})\s+NPTS\s*,\s*DT", re.IGNORECASE),
)
# Line 2: earthquake, date, station, component. Older files have no comma before the date, and a time after it.
_TITLE = re.compile(r"(.*?),?\s*(\d\d?/\d\d?/\d{2,4})[^,]*,\s*(?:(?:\d\d?:\d\d|M\d\.\d),\s*)*(.*),([^,]*)")


def recognises(head: str) -> bool:
    lines = head.split("\n", 4)
    return head.startswith(("PEER ", "PACIFIC ENG", _OWN)) or (len(lines) > 3 and "NPTS" in lines[3].upper())


def parse(text: str) -> list[Record]:
    (maker, title, kind, size), body = split_header(text, 4)
    if other := re.search("VELOCITY|DISPLACEMENT", kind.upper()):
        raise NotARecordError(f"it holds {other[0].lower()}, not acceleration. Use the AT2 file.")
    unit = re.search(r"UNITS (?:OF|ARE)\s+\(?([\w/^*%]+)", kind, re.IGNORECASE)
    if unit is None:
        raise InputError("line 3: the unit is missing. It should read ACCELERATION TIME SERIES IN UNITS OF G.")
    sizes = _SIZES[0].search(size) or _SIZES[1].search(size)
    if sizes is None:
        raise InputError(f"line 4: {size.strip()[:40]!r} should read like NPTS= 3000, DT= .0100 SEC.")
    # Fortran leaves no space before a negative number that fills its field.
    samples = promised(to_samples(re.sub(r"-(?<=\d-)", " -", body), 5), int(sizes[1]))
    acc, dt = samples * gal_per(unit[1]), to_number(sizes[2], "DT")

    own = from_provenance(maker.removeprefix(_OWN)) if maker.startswith(_OWN) else {}
    if parts := _TITLE.fullmatch(title.strip()[:300]):
        channel = re.sub(r"\(.*", "", parts[4])
        event, station = Event(name=f"{parts[1]}, {parts[2]}"), Station(parts[3].strip())
        return [Record(acc * polarity(channel), dt, event=event, station=station, **direction(channel), **own)]
    return [Record(acc, dt, **direction(title.rpartition(",")[2] if "," in title else ""), **own)]


def write(record: Record, note: str) -> str:
    channel = record.component or "" if record.azimuth is None else f"{record.azimuth:g}"
    header = [_OWN + note, f"{record.sensor}, {channel}", "ACCELERATION TIME SERIES IN UNITS OF G"]
    size = f"NPTS={record.acc.size:7d}, DT= {record.dt:.10g} SEC"
    fields = [f" {value:14.7E}" for value in (record.acc / GAL_PER_G).tolist()]
    return "\n".join([*(" ".join(line.split()) for line in header), size, *in_rows(fields, 5), ""])
