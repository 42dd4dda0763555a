"""ObsPy's traces as records. miniSEED and SAC are read by way of these."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, timedelta
from math import isclose
from typing import Any

import numpy as np

from gmcore.cautions import in_doubt
from gmcore.errors import InputError, MissingScaleError, NotARecordError
from gmcore.io.account import Ledger, agree
from gmcore.io.formats.channels import direction, instrument, polarity
from gmcore.io.sense import is_whole, sensible
from gmcore.language import message
from gmcore.record import Event, Record, Station, check_length
from gmcore.units import gal_per

IN_MEMORY = "ObsPy"  # the format of a stream
_SAC_ACCELERATION = 8
_YEAR = 31_557_600  # s
_BEYOND_ANY = 20_000.0  # gal
# By the middle letter of a SEED channel: the sensors that measure no motion of the ground along a line.
_OTHER_SENSORS = {
    "D": message("pressure"),
    "K": message("temperature"),
    "J": message("rotation"),
    "A": message("tilt"),
    "S": message("strain"),
    "O": message("the water's current"),
    "T": message("the tide"),
    "W": message("the wind"),
}
_SAME_SIZE = 5.0  # times its peak, within which a trace is taken to have kept its unit
MARK = "gmcore"  # in SAC's kuser1, it says that kuser0 is the unit, and user0 the peak in that
_CHANGES_THE_UNIT = re.compile(r"\b(integrate|differentiate|normalize|remove_response|remove_sensitivity|simulate)\(")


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
    channels = [trace.id for trace in traces if MARK not in trace.stats]
    broken = [trace.id for trace in traces if np.ma.is_masked(trace.data) or channels.count(trace.id) > 1]
    if broken:
        raise InputError("channel {max} has a gap or an overlap in time.", max=broken[0])
    others = {trace.id: kind for trace in traces if (kind := _other_quantity(trace.stats))}
    if traces and all(trace.id in others for trace in traces):
        raise NotARecordError("it holds {other}, not acceleration.", other=others[traces[0].id])
    for channel, kind in others.items():
        ledger.leave_out(message("the channel {channel}, which holds {other}", channel=channel, other=kind))
    records = []
    for trace in (each for each in traces if each.id not in others):
        check_length(trace.stats.npts)
        stated = _stated_unit(trace, ledger)
        unit = ledger.gal_per(stated)
        record = _record(trace, name, unit * _calibration(trace, unit, ledger), _step(trace.stats, ledger))
        record = _as_it_left(trace, record) if MARK in trace.stats else _of_a_seismometer(trace.stats, record, ledger)
        records.append(record if MARK in trace.stats and stated else sensible(record, unit, bool(stated), ledger))
    return records


def _seed_sensor(stats: Any) -> str:
    """The middle letter of a channel with a name of SEED's; none for KiK-net's, or for what gmcore wrote."""
    found = re.fullmatch(r"[FGDCESHBMLV]([A-Z])[A-Z0-9]", stats.channel)
    is_own = stats.channel[:2] in ("EW", "DW", "DO") or stats.get("sac", {}).get("kuser1") == MARK
    return found[1] if found and not is_own else ""


def _other_quantity(stats: Any) -> str:
    """What a trace says that it holds, if that is no acceleration against time."""
    sac, steps = stats.get("sac", {}), " ".join(stats.get("processing", ()))
    if sac.get("iftype", 1) != 1:
        return message("a spectrum or other pairs of numbers")
    if not sac.get("leven", True):
        raise InputError("its samples are unevenly spaced in time. Resample it first.")
    order = {6: 2, 7: 1}.get(sac.get("idep", 0), 0) + steps.count("integrate(") - steps.count("differentiate(")
    if order > 0:
        return "velocity" if order == 1 else "displacement"
    if sac.get("idep") == 50 and not _CHANGES_THE_UNIT.search(steps):
        return message("volts")
    return _OTHER_SENSORS.get(_seed_sensor(stats), "")


def _of_a_seismometer(stats: Any, record: Record, ledger: Ledger) -> Record:
    """Its channel's name says velocity, but a program that turns that into acceleration leaves the name."""
    is_turned = re.search(r"differentiate\(|output='ACC'", " ".join(stats.get("processing", ())))
    if _seed_sensor(stats) not in ("H", "P") or is_turned or stats.get("sac", {}).get("idep") == _SAC_ACCELERATION:
        return record
    doubt = message(
        "The channel {channel} is a seismometer's, which records velocity. It is read as acceleration: check that it "
        "was converted.",
        channel=stats.channel,
    )
    ledger.warn(doubt)
    return record.cautioned([in_doubt("seismometer", doubt)])


def _step(stats: Any, ledger: Ledger) -> float:
    """ObsPy rounds SAC's step to the microsecond, and gives a trace that was made without one a step of 1 s."""
    step, in_header = float(stats.delta), np.float32(stats.get("sac", {}).get("delta", 0))
    if in_header > 0 and abs(in_header - step) < 1e-6:
        rate = max(round(1 / float(in_header), 1), 0.1)
        step = 1 / rate if isclose(1 / rate, in_header, rel_tol=3e-7) else float(str(in_header))
    if ledger.given.dt and step == 1 and "_format" not in stats:
        return ledger.step(None)
    if ledger.given.dt and not agree(ledger.given.dt, step) and ledger.format == IN_MEMORY:
        ledger.warn(message("Its own step of {own:g} s is used, and not your {dt:g} s.", own=step, dt=ledger.given.dt))
    return ledger.step(step)


def _stated_unit(trace: Any, ledger: Ledger) -> str | None:
    """Only what gmcore made states one, and only while its samples are of the size that they had."""
    sac, given = trace.stats.get("sac", {}), ledger.given.unit
    if sac.get("kuser1") == MARK and not _CHANGES_THE_UNIT.search(" ".join(trace.stats.get("processing", ()))):
        stated, then, now = str(sac.get("kuser0")), float(sac.get("user0", 0)), float(np.abs(trace.data).max(initial=0))
        is_rotated = "back_azimuth" in trace.stats  # so that it may be all but empty
        if (is_rotated or then / _SAME_SIZE <= now) and now <= then * _SAME_SIZE:
            if given and gal_per(given) != gal_per(stated):
                ledger.warn(
                    message("Its own unit, {stated}, is used, and not your {given}.", stated=stated, given=given)
                )
            return stated
    if given is None:
        usual = (
            message(" By SAC's own convention it would be nm/s2, which few files follow.")
            if ledger.format == "SAC"
            else ""
        )
        raise MissingScaleError(
            "{format} does not state its unit. Give it: gal, g or m/s2.{usual}", format=ledger.format, usual=usual
        )
    return None


def _calibration(trace: Any, unit: float, ledger: Ledger) -> float:
    """ObsPy leaves counts as they are, beside their factor. A program that applies it seldom resets it."""
    factor = float(trace.stats.calib)
    if factor in (0, 1) or ledger.format == "SAC":  # SAC's own SCALE is not in use
        return 1.0
    if is_whole(np.asarray(trace.data)) or np.abs(trace.data).max() * unit > _BEYOND_ANY:
        ledger.warn(message("Its counts were multiplied by their calib, which is taken to give your unit."))
        return factor
    ledger.warn(message("Its calib was not applied, since its samples are no longer whole counts."))
    return 1.0


def _as_it_left(trace: Any, read: Record) -> Record:
    """The record that `to_obspy` made this trace of, with what ObsPy has done to it. `read` is what the trace says."""
    stats = trace.stats
    (code, channel), kept = stats[MARK]
    facts = dict(kept)
    if not isclose(facts["dt"], read.dt, rel_tol=1e-12):
        facts["dt"] = read.dt
    facts["start"] = read.start if "start" in facts or stats.starttime.timestamp > _YEAR else None
    if stats.station != code:
        facts["station"] = replace(facts["station"], code=stats.station) if "station" in facts else read.station
    if stats.channel[-1:] != channel[-1:]:
        facts |= {"component": read.component, "azimuth": read.azimuth, "stands_in": False}
    record = Record(read.acc, **facts)
    return replace(record, history=(*record.history, *stats.get("processing", ())))


def _record(trace: Any, name: str, factor: float, dt: float) -> Record:
    stats = trace.stats
    sac = stats.get("sac") or stats.get("knet") or {}  # the two name their places alike
    if trace.data.dtype.kind not in "if" or not (abs(trace.data) < 1e30).all():
        raise InputError("channel {id} holds values that are not finite numbers.", id=trace.id)
    if not 1000 < stats.starttime.timestamp / _YEAR + 1970 < 9000:
        raise InputError("its start time is not a date.")

    def value(key: str) -> float | None:
        return float(str(sac[key])) if key in sac else None

    channel, within = stats.channel, None
    if kik := re.fullmatch(r"(NS|EW|UD)([12])", channel):
        channel, within = kik[1], kik[2] == "1"
    tilt = value("cmpinc")  # from straight up
    if "back_azimuth" in stats and channel.endswith(("R", "T")):  # ObsPy has rotated it, and left SAC's header
        channel = f"{(stats.back_azimuth + (180 if channel.endswith('R') else 270)) % 360:g}"
    elif (MARK in stats and channel[-1:] != stats[MARK][0][1][-1:]) or (
        sac.get("kuser1") == MARK and channel.endswith(tuple("RTLQ"))
    ):
        pass
    elif tilt in (0, 180) and not channel.endswith(("N", "E", "NS", "EW")):
        channel = "UP" if tilt == 0 else "DOWN"
    elif "cmpaz" in sac and (tilt == 90 or (tilt is None and _is_horizontal(channel, sac["cmpaz"]))):
        channel = f"{sac['cmpaz'] % 360:g}"
    # miniSEED cuts a code to five letters; NIED's file names keep the sixth, before the date.
    longer = re.search(rf"({re.escape(stats.station)}\d)\d{{10}}", name) if len(stats.station) == 5 else None
    depth = 0.0 if within is False else value("stdp")
    code, sensor = longer[1] if longer else stats.station, None if kik else instrument(stats.location, stats.channel)
    station = Station(code, value("stla"), value("stlo"), depth, instrument=sensor)
    start = stats.starttime.datetime.replace(tzinfo=UTC)
    is_dated = stats.get("_format", "SAC") != "SAC" or abs(stats.starttime.timestamp) > _YEAR
    event = None
    if "evla" in sac and "evlo" in sac:
        after = (value("o") or 0) - (value("b") or 0)
        time = start + timedelta(seconds=after) if is_dated and "o" in sac and abs(after) < 1e6 else None
        time = sac["evot"].datetime.replace(tzinfo=UTC) if "evot" in sac else time
        deep = value("evdp")  # km today, m in older files
        event = Event(time, value("evla"), value("evlo"), deep / 1000 if deep and deep > 800 else deep, value("mag"))
    acc = trace.data.astype(float) * factor * polarity(channel)
    origin: dict[str, Any] = {
        "station": station if station.code else None,
        "event": event,
        "start": start if is_dated else None,
        "within": within,
    }
    return Record(acc - acc.mean() if "knet" in stats else acc, dt, **origin, **direction(channel))


def _is_horizontal(channel: str, azimuth: float) -> bool:
    """Of a SAC file without its tilt. An azimuth of 0 is a vertical's too, and says nothing against a name."""
    return direction(channel)["component"] != "UD" and (azimuth != 0 or channel.endswith(("1", "2")))
