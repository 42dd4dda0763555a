"""Records as ObsPy's traces. miniSEED and SAC are written by way of these."""

from collections.abc import Sequence
from typing import Any

from gmcore.io.formats.channels import instrument
from gmcore.io.formats.traces import MARK, load_obspy
from gmcore.public import public, unusual
from gmcore.record import Event, Record, Station
from gmcore.units import gal_per, plain_unit

_LETTERS = {"NS": "N", "EW": "E", "UD": "Z"}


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
        "kuser1": MARK,
        "user0": record.peak / gal_per(unit),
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
        trace.stats[MARK] = (
            (trace.stats.station, trace.stats.channel),
            tuple(each for each in unusual(record).items() if each[0] != "acc"),
        )
        traces.append(trace)
    return obspy.Stream(traces)
