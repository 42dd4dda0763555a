"""Iran's BHRC, Volume 1: for each component 13 lines of text, 14 of numbers, and the samples in tenths of g."""

import re
from datetime import UTC

from gmcore.errors import InputError, number
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import UNCORRECTED, direction
from gmcore.io.formats.csmip import channels
from gmcore.io.text import NUMBER, promised, split_header, to_number, to_samples, to_time
from gmcore.language import message
from gmcore.record import Event, Record, Station

NAME = "BHRC"

_COMPONENT = re.compile(r"^(?=\* *VOL1DS)", re.IGNORECASE | re.MULTILINE)
_POSITION = r" +(\d+\.\d+) *N +(\d+\.\d+) *E"
_TEXT_LINES, _HEADER_LINES = 13, 27


def recognises(head: str) -> bool:
    return _COMPONENT.match(head) is not None


def parse(text: str, ledger: Ledger) -> list[Record]:
    return channels(_COMPONENT.split(text)[1:], _component, ledger)


def _component(block: str, line: int, ledger: Ledger) -> Record:
    lines, body = split_header(block, _HEADER_LINES)
    text = "\n".join(lines[:_TEXT_LINES])
    size = re.search(rf"(?i)no\. of points *= *(\d{{1,12}}) +duration *= *({NUMBER})", text)
    named = re.search(r"(?im)^comp +([LTV])", text)
    if not (size and named and re.search(r"(?i)\bg/10\b", text)):
        raise InputError("its header lacks the number of points, the duration, the component or the unit G/10.")
    count = number("The number of points", int(size[1]), 2)
    acc = promised(to_samples(body.partition("/&")[0], line + _HEADER_LINES, 13), count) * ledger.gal_per("g") / 10
    azimuth = re.search(rf"(?i)azimuth.*\b{named[1]} +(\d{{1,3}})\b", text)
    site = re.search(rf"(?im)^(.*?) *station(?:{_POSITION})?", text)
    places = [float(each) if each else None for each in site.groups()[1:]] if site else []
    return Record(
        acc,
        to_number(size[2], message("The duration")) / count,
        station=Station(site[1].strip(), places[0], places[1]) if site and site[1].strip() else None,
        event=_event(text),
        **UNCORRECTED,
        **direction(azimuth[1] if azimuth else named[1].upper()),
    )


def _event(text: str) -> Event | None:
    source = re.search(rf"(?i)epicenter{_POSITION}(?: +FD +(\d+) *km)?", text)
    if source is None:
        return None
    time = re.search(r"(?i)origin time *: *(\d{4}/\d+/\d+ +\d+:\d+:\d+)", text)
    origin = to_time(time[1], "%Y/%m/%d %H:%M:%S", UTC, message("The origin time")) if time else None
    sizes = ((scale, re.search(rf"\b{scale} ?(\d\.\d)", text)) for scale in ("Mw", "Ms", "ML", "mb"))
    scale, magnitude = next(((scale, float(found[1])) for scale, found in sizes if found), (None, None))
    return Event(origin, float(source[1]), float(source[2]), float(source[3]) if source[3] else None, magnitude, scale)
