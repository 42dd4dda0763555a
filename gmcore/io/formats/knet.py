"""NIED's K-NET and KiK-net ASCII: 17 header lines, then counts, eight to a line."""

import math
import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np

from gmcore.errors import Array, InputError, number, tell
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import direction
from gmcore.io.formats.origin import from_provenance
from gmcore.io.output import check_format
from gmcore.io.text import NUMBER, in_rows, optional_number, split_header, to_number, to_samples, to_time
from gmcore.language import message
from gmcore.record import Event, Record, Station, check_length
from gmcore.units import JST

NAME = message("K-NET and KiK-net")

_KEYS = (
    *("Origin Time", "Lat.", "Long.", "Depth. (km)", "Mag."),
    *("Station Code", "Station Lat.", "Station Long.", "Station Height(m)"),
    *("Record Time", "Sampling Freq(Hz)", "Duration Time(s)", "Dir.", "Scale Factor"),
    *("Max. Acc. (gal)", "Last Correction", "Memo."),
)
_TIME = "%Y/%m/%d %H:%M:%S"
_PRE_TRIGGER = timedelta(seconds=15)
KIK_CHANNELS = ("NS", "EW", "UD")  # Dir. 1 to 3 in the borehole, 4 to 6 at the surface
_NO_HEIGHT = -9999
_FULL_SCALE = 8_000_000
_UNKNOWN_TIME = datetime(1970, 1, 1, tzinfo=UTC)
# The format has no way to say that counts carry no offset, so files that gmcore writes say it in the memo, with
# whatever else the header cannot hold.
_OWN_MEMO = re.compile(
    r"gmcore (?P<version>\d{1,6}), no offset, start \+(?P<start>0\.\d+) s"
    r'(?:, every (?P<every>[1-9]\d?))?(?:, scale "(?P<scale>[^"]*)")?(?:, station "(?P<station>[^"]*)")?'
    r'(?:, sensor "(?P<sensor>[^"]*)")?',
    re.IGNORECASE,
)
MEMO_FORMAT = 2  # version 1 lacks the magnitude's scale, the sensor's full name, and which samples were put between
_LONGEST_CODE = 7  # characters; ObsPy refuses more
_MOST_BETWEEN = 10


def recognises(head: str) -> bool:
    return head[:11].lower() == "origin time"


def parse(text: str, ledger: Ledger) -> list[Record]:
    lines, body = split_header(text, len(_KEYS))
    for index, (key, line) in enumerate(zip(_KEYS, lines, strict=True), 1):
        if not line.lower().startswith(key[:3].lower()):
            raise InputError("a K-NET header has {key!r} here, not {line!r}.", key=key, line=line[:18].strip()).at(
                message("line {number}", number=index)
            )
    header = {key: _value(key, line) for key, line in zip(_KEYS, lines, strict=True)}

    rate = to_number(header["Sampling Freq(Hz)"].lower().removesuffix("hz"), "Sampling Freq")
    rate = number("Sampling Freq", rate, above=0)
    expected = to_number(header["Duration Time(s)"], "Duration Time") * rate
    check_length(expected)
    counts = _counts(body)
    if counts.size < expected - 0.5:
        raise InputError(
            "the file is cut short: its header promises {expected:.0f} samples, but {count} follow.",
            expected=expected,
            count=counts.size,
        )
    own = _OWN_MEMO.match(header["Memo."])
    acc = (counts if own or not counts.size else counts - counts.mean()) * _scale(header["Scale Factor"])
    ledger.gal_per("gal", message("the header's scale factor"))

    channel = header["Dir."]
    within = channel in ("1", "2", "3")
    if channel in tuple("123456"):
        channel = KIK_CHANNELS[(int(channel) - 1) % 3]
    trigger = _time(header, "Record Time")
    start = trigger and trigger - _PRE_TRIGGER
    station, event = _station(header, within), _event(header)
    record = Record(acc, 1 / rate, station=station, event=event, start=start, within=within, **direction(channel))
    return [_with_memo(record, own) if own else record]


def _value(key: str, line: str) -> str:
    has_key = line[: len(key)].lower() == key.lower()
    return line[len(key) if has_key else 18 :].strip()


def _with_memo(record: Record, memo: re.Match[str]) -> Record:
    """The record with what gmcore's own memo adds to the header."""
    check_format(int(memo["version"]), MEMO_FORMAT)
    every, event, station = int(memo["every"] or 1), record.event, record.station
    if event and memo["scale"] is not None:
        event = replace(event, scale=memo["scale"] or None)
    if station and memo["station"]:
        station = replace(station, code=memo["station"])
    if station and memo["sensor"]:
        station = replace(station, instrument=memo["sensor"])
    return replace(
        record,
        name=None if station else memo["sensor"],
        acc=record.acc[::every],
        dt=record.dt if every == 1 else every / round(1 / record.dt),
        start=record.start and record.start + timedelta(seconds=float(memo["start"])),
        event=event,
        station=station,
        **from_provenance(memo.string[memo.end() :].lstrip(". ")),
    )


def _counts(body: str) -> Array:
    """Read the format's own fields of nine characters as a table of digits; anything else more slowly."""
    check_length(len(body) // 12)
    if body.isascii():
        flat = np.frombuffer(body.encode().replace(b"\n", b""), np.uint8)
        if flat.size and flat.size % 9 == 0:
            columns = np.ascontiguousarray(flat.reshape(-1, 9).T)
            digits = columns - np.uint8(ord("0"))
            is_digit, is_blank, is_minus = digits < 10, columns == ord(" "), columns == ord("-")
            in_order = is_blank[:7] | ((is_digit | is_minus)[:7] & is_digit[1:8])
            if is_blank[8].all() and is_digit[7].all() and in_order.all():
                sizes = np.einsum("i,ij->j", 10.0 ** np.arange(7, -1, -1), digits[:8] * is_digit[:8])
                return np.asarray(np.where(is_minus.any(axis=0), -sizes, sizes))
    rows = body.rsplit("\n", 2)
    if len(rows) == 3 and len(rows[1]) in (71, 72) and len(rows[2]) % 9 not in (0, 8):
        body = body[: len(body) - len(rows[2]) % 9]  # the last number is itself cut short
    return to_samples(body, len(_KEYS) + 1)


def _scale(text: str) -> float:
    match = re.fullmatch(rf"({NUMBER})\s*\(gal\)\s*/\s*({NUMBER})", text.lower())
    if match is None:
        raise InputError("Scale Factor is {text!r}; it should read like 2000(gal)/8388608.", text=text[:40])
    top, bottom = (number("Scale Factor", to_number(part, "Scale Factor"), 1e-30, 1e30) for part in match.groups())
    return top / bottom


def _time(header: dict[str, str], key: str) -> datetime | None:
    time = to_time(header[key], _TIME, JST, key) if header[key] else None
    return None if time == _UNKNOWN_TIME else time


def _position(header: dict[str, str], prefix: str) -> tuple[float | None, float | None]:
    lat, lon = (optional_number(header[prefix + key], prefix + key) for key in ("Lat.", "Long."))
    return (lat, lon) if lat or lon else (None, None)


def _station(header: dict[str, str], within: bool) -> Station | None:
    lat, lon = _position(header, "Station ")
    height = optional_number(header["Station Height(m)"], "Station Height") if lat is not None else None
    code, height = header["Station Code"], None if height == _NO_HEIGHT else height
    return Station(code, lat, lon, None if within else 0.0, height) if code.strip("-") else None


def _event(header: dict[str, str]) -> Event | None:
    time, (lat, lon) = _time(header, "Origin Time"), _position(header, "")
    magnitude = optional_number(header["Mag."], "Mag.") or None
    depth = optional_number(header["Depth. (km)"], message("Depth")) if lat is not None else None
    event = Event(time, lat, lon, depth, magnitude, "JMA" if magnitude else None)
    return None if event == Event() else event


def _at_a_whole_rate(record: Record) -> tuple[Record, int]:
    """The record at a whole number of Hz, as other readers expect, and at which of the new samples its own stand.

    Where no small multiple of its rate is whole, it is resampled for good.
    """
    rate = 1 / record.dt
    multiples = [
        every for every in range(1, _MOST_BETWEEN + 1) if abs(every * rate - round(every * rate)) < 1e-7 * rate
    ]
    if multiples and multiples[0] == 1:
        return record, 1
    from gmcore.signal.filters import resample

    if not multiples:
        text = message(
            "K-NET's format takes only whole rates, so {rate:g} Hz was resampled to {ceil} Hz.",
            rate=rate,
            ceil=math.ceil(rate),
        )
        tell(text)
        return resample(record, 1 / math.ceil(rate)), 1
    every = multiples[0]
    fine = resample(record, record.dt / every).acc
    acc = np.pad(fine, (0, every), "edge")[: every * record.acc.size]
    acc[::every] = record.acc
    return replace(record, acc=acc, dt=record.dt / every), every


def _memo(record: Record, trigger: datetime, every: int, code: str) -> str:
    event, station = record.event or Event(), record.station or Station(code)
    facts = [f"gmcore {MEMO_FORMAT}", "no offset", f"start +{trigger.microsecond / 1e6:.6f} s"]
    if every > 1:
        facts.append(f"every {every}")
    if event.magnitude and event.scale != "JMA":
        facts.append(f'scale "{_unquoted(event.scale or "")}"')
    if code != station.code:
        facts.append(f'station "{_unquoted(station.code)}"')
    if sensor := station.instrument if record.station else record.name:  # what its other components share
        facts.append(f'sensor "{_unquoted(sensor)}"')
    return ", ".join(facts)


def _unquoted(text: str) -> str:
    return text.replace('"', "'")


def write(record: Record, note: str) -> str:
    """The record in this format. What is unknown is written as zeros, and a time as 1970-01-01 UTC."""
    event, station = record.event or Event(), record.station or Station("-")
    record, every = _at_a_whole_rate(record)
    peak = max(record.peak, 1e-9) * 1.01
    numerator = math.ceil(peak)  # NIED's is whole, and ObsPy drops a fraction
    denominator = round(_FULL_SCALE * numerator / peak)
    counts = np.rint(record.acc * (denominator / numerator)).astype(int)
    trigger = record.start + _PRE_TRIGGER if record.start else _UNKNOWN_TIME
    code = "".join(station.code.split())[:_LONGEST_CODE] or "-"
    channel = record.component or "-"
    if channel in KIK_CHANNELS:
        channel = str(KIK_CHANNELS.index(channel) + 1) if record.within else "-".join(channel)
    elif channel in tuple("123456"):  # these would mean KiK-net's
        channel = f"H{channel}"
    values = (
        f"{(event.time or _UNKNOWN_TIME).astimezone(JST):{_TIME}}",
        *(f"{value or 0:.7g}" for value in (event.lat, event.lon, event.depth, event.magnitude)),
        code,
        *(f"{value or 0:.7g}" for value in (station.lat, station.lon, station.elevation)),
        f"{trigger.astimezone(JST):{_TIME}}",
        f"{1 / record.dt:.0f}Hz",
        f"{record.duration:.10g}",
        channel,
        f"{numerator}(gal)/{denominator}",
        f"{record.peak:.3f}",
        f"{trigger.astimezone(JST):{_TIME}}",
        message("{memo}. {note}", memo=_memo(record, trigger, every, code), note=note),
    )
    lines = [f"{key:<18}{' '.join(value.split())}" for key, value in zip(_KEYS, values, strict=True)]
    return "\n".join([*lines, *in_rows([f"{count:8d} " for count in counts.tolist()], 8), ""])
