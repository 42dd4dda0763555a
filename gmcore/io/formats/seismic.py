"""miniSEED and SAC, through ObsPy. Neither states its unit, but for the SAC files that gmcore writes."""

import re
import struct
import warnings
from collections.abc import Sequence
from io import BytesIO
from typing import Any

from gmcore.errors import InputError, tell
from gmcore.io.account import Ledger
from gmcore.io.formats.to_traces import to_obspy
from gmcore.io.formats.traces import load_obspy, records_of
from gmcore.language import message, wording
from gmcore.record import Record, check_length

_MINISEED = re.compile(rb"[0-9 \x00]{6}[DRQM][ \x00][\w \x00-]{12}[\x00-\xff]{4}[\x00-\x17][\x00-\x3b][\x00-\x3c]")
_SAC_HEADER = 632
_LONGEST_CODE = {"MSEED": 5, "SAC": 8}  # of a station


def recognise(data: bytes) -> str | None:
    """ObsPy's name for the format, if it is one of the two."""
    if _MINISEED.match(data):
        return "MSEED"
    return "SAC" if _sac_samples(data) else None


def _sac_samples(data: bytes) -> int:
    """The number of samples that a SAC header promises; 0 if the bytes have no such header."""
    for order in "<>" if len(data) >= _SAC_HEADER else "":
        version, count = struct.unpack_from(f"{order}i8xi", data, 304)
        if version in (6, 7) and count > 0:
            check_length(count)
            return int(count)
    return 0


def parse(data: bytes, kind: str, name: str, ledger: Ledger) -> list[Record]:
    ledger.format = kind.replace("MS", "miniS")
    obspy = load_obspy()
    if kind == "SAC":  # version 7 has a footer, which ObsPy takes for damage
        data = data[: _SAC_HEADER + 4 * _sac_samples(data)]
    # A miniSEED record is a power of two long, from 128 bytes; ObsPy drops a broken last one.
    if kind == "MSEED" and len(data) % 128:
        raise InputError("the file is cut short: it ends in the middle of a miniSEED record.")
    for trace in _traces(obspy, data, kind, headonly=True):
        check_length(trace.stats.npts)
    return records_of(_traces(obspy, data, kind, headonly=False), name, ledger)


def _traces(obspy: Any, data: bytes, kind: str, headonly: bool) -> list[Any]:
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            traces = list(obspy.read(BytesIO(data), format=kind, headonly=headonly, check_compression=False))
    except Exception as error:  # ObsPy raises bare Exceptions, among others
        raise InputError(
            "it begins as {kind} but is damaged: {error}", kind=kind, error=wording(error).strip()[:200]
        ) from None
    for warning in caught:
        if warning.category.__name__ == "InternalMSEEDWarning" and "fractional second" not in str(warning.message):
            raise InputError("it is cut short or damaged: {message}", message=warning.message)
    return traces


def write(records: Sequence[Record], kind: str, unit: str) -> bytes:
    """A SAC file holds one record."""
    stream, longest = to_obspy(records, unit), _LONGEST_CODE[kind]
    for trace, record in zip(stream, records, strict=True):
        code = trace.stats.station = trace.stats.station[:longest]
        if record.station and code != record.station.code:
            tell(message("The station {code} is written as {written}.", code=record.station.code, written=code))
        if kind == "MSEED" and record.azimuth is not None and record.component not in ("NS", "EW"):
            tell(message("miniSEED has no place for the azimuth of {label}. SAC has.", label=record.label))
    if len({trace.id for trace in stream}) < len(stream):
        raise InputError("In one miniSEED file, some of these records would have the same name. Write them to a .zip.")
    written = BytesIO()
    stream.write(written, format=kind)
    return written.getvalue()
