"""Synthetic three-component records from EMP-IB."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache

import numpy as np

from gmcore.axes.stations import PAPER
from gmcore.cautions import SYNTHETIC_RECORDS
from gmcore.emp import point_source
from gmcore.geo import KM_PER_DEGREE, Point, unproject
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Event, Record, Station
from gmcore.signal.collection import Records

_VARIANCES = (1.0, PAPER["Middle variance / major"], PAPER["Minor variance / major"])
_PLAIN = (1.0, 0.05, 0.02)  # for the first station, whose major axis is to be seen at a glance
_TIME = datetime(2000, 1, 1, tzinfo=UTC)
_EPICENTRE = Point(38.15, 142.17, 40)
_MAGNITUDE = 7.4


def three_components(
    station: Station, event: Event, azimuth: float, dip: float, seed: int, variances: Sequence[float] = _VARIANCES
) -> list[Record]:
    """NS, EW and UD whose major axis has the given azimuth and dip, and whose middle axis is level."""
    assert station.point and event.point and event.magnitude  # noqa: PT018
    motions = point_source(event.magnitude, round(event.point.distance(station.point), 1)).simulate(3, seed)
    a, d = np.radians([azimuth, dip])
    major, middle = (np.array([np.cos(a) * np.cos(d), np.sin(a) * np.cos(d), np.sin(d)]), [-np.sin(a), np.cos(a), 0])
    axes = np.column_stack([major, middle, np.cross(major, middle)])
    acc = axes * np.sqrt(variances) @ [motion.acc for motion in motions]
    return [
        replace(
            motion,
            acc=values,
            component=name,
            station=station,
            event=event,
            start=event.time,
            cautions=(SYNTHETIC_RECORDS,),
        )
        for motion, values, name in zip(motions, acc, ("NS", "EW", "UD"), strict=True)
    ]


@cache
def earthquake(stations: int = 3) -> tuple[Record, ...]:
    """An M 7.4 off Miyagi at stations inland, with major axes that tend to lie across the path."""
    rng = np.random.default_rng(1978)
    event = Event(_TIME, _EPICENTRE.lat, _EPICENTRE.lon, _EPICENTRE.depth, _MAGNITUDE, "JMA", message("Synthetic"))
    records = []
    for number in range(1, stations + 1):
        bearing, distance = np.radians(rng.uniform(250, 325)), rng.uniform(115, 185)
        lat, lon = unproject(_EPICENTRE, distance * np.sin(bearing), distance * np.cos(bearing))
        station = Station(message("Synthetic {number}", number=number), round(float(lat), 3), round(float(lon), 3), 0.0)
        azimuth, dip = np.degrees(bearing) + rng.normal(90, 30), rng.normal(0, 15)
        records += three_components(station, event, azimuth, dip, number, _PLAIN if number == 1 else _VARIANCES)
    return tuple(records)


@cache
def catalogue() -> tuple[Record, ...]:
    """One horizontal record for each of 30 earthquakes, from M 5.5 to 8 and 30 to 250 km."""
    rng, station = np.random.default_rng(1984), Station(message("Synthetic"), 38.0, 141.0, 0.0)
    records = []
    for day in range(30):
        magnitude, distance = round(rng.uniform(5.5, 8), 1), round(np.exp(rng.uniform(np.log(30), np.log(250))))
        time = _TIME + timedelta(days=day)
        event = Event(time, 38 + distance / KM_PER_DEGREE, 141, 10, magnitude, "JMA", message("Synthetic"))
        (motion,) = point_source(magnitude, distance).simulate(1, day, 0.02)
        records.append(
            replace(motion, component="NS", station=station, event=event, start=time, cautions=(SYNTHETIC_RECORDS,))
        )
    return tuple(records)


@public
def one_earthquake() -> Records:
    """Synthetic records for principal axes, whose major axes tend to lie across the path.

    Returns:
        Three components of an M 7.4 off Miyagi at each of 12 stations.
    """
    return Records(earthquake(12))


@public
def many_earthquakes() -> Records:
    """Synthetic records for a regression.

    Returns:
        One horizontal for each of 30 earthquakes, from M 5.5 to 8 and 30 to 250 km.
    """
    return Records(catalogue())
