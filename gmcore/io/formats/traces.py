"""Records as ObsPy's traces, and back. miniSEED and SAC are read and written by way of these."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, timedelta
from math import isclose
from typing import Any

import numpy as np

from gmcore.errors import InputError, MissingScaleError, NotARecordError
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import direction, instrument, polarity
from gmcore.io.sense import is_whole, sensible
from gmcore.language import message
from gmcore.public import public, unusual
from gmcore.record import Event, Record, Station, check_length
from gmcore.units import gal_per, plain_unit

_SAC_OTHER_KINDS = {6: "displacement", 7: "velocity"}
_MARK = "gmcore"  # in SAC's kuser1, it says that kuser0 is the unit
_CHANGES_THE_UNIT = re.compile(r"\b(integrate|differentiate|normalize|remove_response|remove_sensitivity|simulate)\(")
_LETTERS = {"NS": "N", "EW": "E", "UD": "Z"}


def load_obspy() -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # ObsPy's own use of deprecated interfaces
            import obspy
    except ImportError:
        raise InputError(
            'miniSEED and SAC need ObsPy. Install it with `pip install obspy`, or `pip install ".[obspy]"` '
            "in gmcore's folder."
        ) from None
    return obspy


def records_of(traces: Sequence[Any], name: str, ledger: Ledger) -> list[Record]:
    """`name` is that of their file, if they are from one."""
    channels = [trace.id for trace in traces if _MARK not in trace.stats]
    broken = [trace.id for trace in traces if np.ma.is_masked(trace.data) or channels.count(trace.id) > 1]
    if broken:
        raise InputError("channel {max} has a gap or an overlap in time.", max=broken[0])
    records = []
    for trace in traces:
        check_length(trace.stats.npts)
        stated = _stated_unit(trace.stats, ledger)
        unit, calib = ledger.gal_per(stated), _calibration(trace, ledger)
        factor = unit * calib
        records.append(_as_it_left(trace, factor) or sensible(_record(trace, name, factor), unit, bool(stated), ledger))
    return records


def _stated_unit(stats: Any, ledger: Ledger) -> str | None:
    """Only what gmcore made states one."""
    sac = stats.get("sac", {})
    if step := _CHANGES_THE_UNIT.search(" ".join(stats.get("processing", ()))):
        if step[1] == "integrate" and sac.get("kuser1") == _MARK and "differentiate(" not in " ".join(stats.processing):
            raise NotARecordError("it holds {other}, not acceleration.", other="velocity")
    elif sac.get("kuser1") == _MARK:
        return str(sac.get("kuser0"))
    if ledger.given.unit is None:
        usual = (
            message(" By SAC's own convention it would be nm/s2, which few files follow.")
            if ledger.format == "SAC"
            else ""
        )
        raise MissingScaleError(
            "{format} does not state its unit. Give it: gal, g or m/s2.{usual}", format=ledger.format, usual=usual
        )
    return None


def _calibration(trace: Any, ledger: Ledger) -> float:
    """ObsPy leaves counts as they are, beside their factor. A program that applies it seldom resets it."""
    factor = float(trace.stats.calib)
    if factor in (0, 1) or ledger.format == "SAC":  # SAC's own SCALE is not in use
        return 1.0
    if is_whole(np.asarray(trace.data)):
        ledger.warn(message("Its counts were multiplied by their calib, which is taken to give your unit."))
        return factor
    ledger.warn(message("Its calib was not applied, since its samples are no longer whole counts."))
    return 1.0


def _as_it_left(trace: Any, factor: float) -> Record | None:
    """The record that `to_obspy` made this trace of, with what ObsPy has done to it. None once it is renamed."""
    stats = trace.stats
    if _MARK not in stats or stats[_MARK][0] != trace.id:
        return None
    facts = dict(stats[_MARK][1])
    if not isclose(facts["dt"], stats.delta, rel_tol=1e-12):
        facts["dt"] = stats.delta
    if "start" in facts:
        facts["start"] = stats.starttime.datetime.replace(tzinfo=UTC)
    record = Record(np.asarray(trace.data, float) * factor, **facts)
    return replace(record, history=(*record.history, *stats.get("processing", ())))


def _record(trace: Any, name: str, factor: float) -> Record:
    stats = trace.stats
    sac = stats.get("sac") or stats.get("knet") or {}  # the two name their places alike
    if other := _SAC_OTHER_KINDS.get(sac.get("idep", 0)):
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
        time = sac["evot"].datetime.replace(tzinfo=UTC) if "evot" in sac else time
        deep = value("evdp")  # km today, m in older files
        event = Event(time, value("evla"), value("evlo"), deep / 1000 if deep and deep > 800 else deep, value("mag"))
    acc = trace.data.astype(float) * factor * polarity(channel)
    origin = {"station": station if station.code else None, "event": event, "start": start, "within": within}
    return Record(acc, stats.delta, **origin, **direction(channel))


def _codes(record: Record) -> dict[str, str]:
    """SEED's names. A borehole's channels without such a name have KiK-net's, as ObsPy gives them."""
    station, component = record.station or Station(""), record.component or ""
    location, _, kind = (station.instrument or "").rpartition(".")
    if not instrument("", f"{kind}Z"):
        location, kind = kind[:2], "HN" if record.dt <= 1 / 80 else "BN"
    channel = kind + _LETTERS.get(component, "1" if (record.azimuth or 0) % 180 < 90 else "2")
    if record.within and component in _LETTERS and not station.instrument:
        channel = f"{component}1"
    return {"station": station.code.encode("ascii", "replace").decode(), "location": location, "channel": channel}


def _sac_header(record: Record, unit: str) -> dict[str, object]:
    station, event = record.station or Station(""), record.event or Event()
    is_vertical = record.component == "UD"
    header = {
        "stla": station.lat,
        "stlo": station.lon,
        "stel": station.elevation,
        "stdp": station.sensor_depth,
        "evla": event.lat,
        "evlo": event.lon,
        "evdp": event.depth,
        "mag": event.magnitude,
        "o": (event.time - record.start).total_seconds() if event.time and record.start else None,
        "cmpaz": 0.0 if is_vertical else record.azimuth,
        "cmpinc": 0.0 if is_vertical else None if record.azimuth is None else 90.0,
        "kuser0": plain_unit(unit),
        "kuser1": _MARK,
    }
    return {key: value for key, value in header.items() if value is not None}


@public
def to_obspy(records: Sequence[Record], unit: str = "m/s2") -> Any:
    """Hand records to ObsPy. `gm.read` takes the stream back, with its unit and all that ObsPy has no place for.

    Args:
        records: One record or several.
        unit: That of the traces' samples, such as "m/s2" or "gal".

    Returns:
        An obspy.Stream, with a trace for each record. The station and the earthquake stand in `stats.sac`. A record
        without a start time begins at ObsPy's zero, in 1970.
    """
    obspy, traces = load_obspy(), []
    for record in records:
        header = {"delta": record.dt, "starttime": obspy.UTCDateTime(record.start or 0), **_codes(record)}
        trace = obspy.Trace(record.acc / gal_per(unit), header | {"sac": _sac_header(record, unit)})
        trace.stats[_MARK] = trace.id, tuple(each for each in unusual(record).items() if each[0] != "acc")
        traces.append(trace)
    return obspy.Stream(traces)
