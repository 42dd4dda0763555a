"""miniSEED and SAC, through ObsPy. Neither states its unit."""

import re
import struct
import warnings
from datetime import UTC, timedelta
from io import BytesIO
from typing import Any

from gmcore.errors import InputError, MissingScaleError, NotARecordError
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import direction, instrument, polarity
from gmcore.io.sense import sensible
from gmcore.language import message, wording
from gmcore.record import Event, Record, Station, check_length

_MINISEED = re.compile(rb"[0-9 \x00]{6}[DRQM][ \x00][\w \x00-]{12}[\x00-\xff]{4}[\x00-\x17][\x00-\x3b][\x00-\x3c]")
_SAC_HEADER = 632
_SAC_OTHER_KINDS = {6: "displacement", 7: "velocity"}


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
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # ObsPy's own use of deprecated interfaces
            import obspy
    except ImportError:
        raise InputError(
            'miniSEED and SAC need ObsPy. Install it with `pip install obspy`, or `pip install ".[obspy]"` '
            "in gmcore's folder."
        ) from None
    if ledger.given.unit is None:
        usual = message(" By SAC's own convention it would be nm/s2, which few files follow.") if kind == "SAC" else ""
        raise MissingScaleError(
            "{format} does not state its unit. Give it: gal, g or m/s2.{usual}", format=ledger.format, usual=usual
        )
    if kind == "SAC":  # version 7 has a footer, which ObsPy takes for damage
        data = data[: _SAC_HEADER + 4 * _sac_samples(data)]
    # A miniSEED record is a power of two long, from 128 bytes; ObsPy drops a broken last one.
    if kind == "MSEED" and len(data) % 128:
        raise InputError("the file is cut short: it ends in the middle of a miniSEED record.")
    for trace in _traces(obspy, data, kind, headonly=True):
        check_length(trace.stats.npts)
    traces = _traces(obspy, data, kind, headonly=False)
    channels = [trace.id for trace in traces]
    if len(set(channels)) < len(channels):
        raise InputError("channel {max} has a gap or an overlap in time.", max=max(channels, key=channels.count))
    factor = ledger.gal_per(None)
    return [sensible(_record(trace, name, factor), factor, False, ledger) for trace in traces]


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


def _record(trace: Any, name: str, factor: float) -> Record:
    stats = trace.stats
    sac = stats.get("sac", {})
    if other := _SAC_OTHER_KINDS.get(sac.get("idep")):
        raise NotARecordError("it holds {other}, not acceleration.", other=other)
    if trace.data.dtype.kind not in "if" or not (abs(trace.data) < 1e30).all():
        raise InputError("channel {id} holds values that are not finite numbers.", id=trace.id)
    if not 1000 < stats.starttime.timestamp / 31_557_600 + 1970 < 9000:
        raise InputError("its start time is not a date.")

    def value(key: str) -> float | None:
        return float(str(sac[key])) if key in sac else None

    channel, within = stats.channel, None
    if kik := re.fullmatch(r"(NS|EW|UD)([12])", channel):
        channel, within = kik[1], kik[2] == "1"
    tilt = value("cmpinc")  # from straight up
    if tilt in (0, 180) and not channel.endswith(("N", "E", "NS", "EW")):
        channel = "UP" if tilt == 0 else "DOWN"
    elif "cmpaz" in sac and (tilt == 90 or (tilt is None and channel.endswith(("1", "2")))):
        channel = f"{sac['cmpaz'] % 360:g}"
    # miniSEED cuts a code to five letters; NIED's file names keep the sixth, before the date.
    longer = re.search(rf"({re.escape(stats.station)}\d)\d{{10}}", name) if len(stats.station) == 5 else None
    depth = 0.0 if within is False else value("stdp")
    code, sensor = longer[1] if longer else stats.station, None if kik else instrument(stats.location, stats.channel)
    station = Station(code, value("stla"), value("stlo"), depth, instrument=sensor)
    start = stats.starttime.datetime.replace(tzinfo=UTC)
    event = None
    if "evla" in sac and "evlo" in sac:
        after = (value("o") or 0) - (value("b") or 0)
        time = start + timedelta(seconds=after) if "o" in sac and abs(after) < 1e6 else None
        deep = value("evdp")  # km today, m in older files
        event = Event(time, value("evla"), value("evlo"), deep / 1000 if deep and deep > 800 else deep, value("mag"))
    acc = trace.data.astype(float) * factor * polarity(channel)
    origin = {"station": station if station.code else None, "event": event, "start": start, "within": within}
    return Record(acc, stats.delta, **origin, **direction(channel))
