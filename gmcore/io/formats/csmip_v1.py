"""CSMIP's Volume 1: uncorrected channels in g, under the same text as Volume 2's.

Its older layout, which Chile's RENADIC has too, gives pairs of time and value.
"""

import re
from dataclasses import replace
from datetime import timedelta

import numpy as np

from gmcore.errors import UnknownFormatError, number
from gmcore.io.account import Ledger
from gmcore.io.formats import csmip
from gmcore.io.formats.channels import UNCORRECTED
from gmcore.io.text import NUMBER, promised, split_header, to_number, to_samples
from gmcore.language import message
from gmcore.record import Record, Station

NAME = message("CSMIP and RENADIC V1")

_CHANNEL = re.compile(r"^(?=uncorrected accelerogram)", re.IGNORECASE | re.MULTILINE)
_DATA = re.compile(
    rf"^ *(\d{{1,12}}) accel\w* (?:points|pts) at +({NUMBER}) +(?:pts|points|samples)/sec\.?,? +in +(?:units of +)?"
    r"([\w/]+).*\n",
    re.IGNORECASE | re.MULTILINE,
)
_TEXT_LINES, _HEADER_LINES = 13, 27
_ROUNDING = 0.0011  # s, of times that are written to the millisecond


def recognises(head: str) -> bool:
    return _CHANNEL.match(head) is not None


def parse(text: str, ledger: Ledger) -> list[Record]:
    return csmip.channels(_CHANNEL.split(text)[1:], _channel, ledger)


def _channel(block: str, line: int, ledger: Ledger) -> Record:
    data = _DATA.search(block)
    if data is None and csmip.OPENING.search(block):
        return csmip.channel(block, line, ledger, usual_width=9, **UNCORRECTED)
    if data is None:
        return _of_pairs(block, line, ledger)
    acc = csmip.samples_after(data, line, 9) * ledger.gal_per(data[3])
    rate = number("The sampling rate", to_number(data[2], message("The sampling rate")), above=0)
    return csmip.record_under(block[: min(data.start(), 4000)], acc, 1 / rate, **UNCORRECTED)


def _of_pairs(block: str, line: int, ledger: Ledger) -> Record:
    lines, body = split_header(block, _HEADER_LINES)
    header = "\n".join(lines[:_TEXT_LINES])
    points, unit = (
        re.search(r"(?i)no\. of points *= *(\d{1,12})", header),
        re.search(r"(?i)\bsec\w* and g(/10)?\b", header),
    )
    if not (points and unit):
        raise UnknownFormatError(
            "it is an uncorrected Volume 1, but has no line that opens evenly spaced samples. Use the V2 file."
        )
    values = to_samples(body.partition("/&")[0], line + _HEADER_LINES, 7)
    times, acc = promised(values, 2 * int(points[1])).reshape(-1, 2).T
    dt = float(np.ptp(times)) / (times.size - 1) if times.size > 1 else 0.0
    if not dt or np.abs(times - times[0] - dt * np.arange(times.size)).max() > _ROUNDING:
        raise UnknownFormatError("its samples are unevenly spaced, as those digitised from film are. Use the V2 file.")
    record = csmip.record_under(header, acc * ledger.gal_per("g") / (10 if unit[1] else 1), round(dt, 7), **UNCORRECTED)
    name = " ".join(lines[5].split())  # RENADIC's stations have no number
    start = record.start and record.start + timedelta(seconds=float(times[0]))
    return replace(record, station=record.station or (Station(name) if name else None), start=start)
